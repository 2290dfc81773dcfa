/* Points and boxes, in pixels, with y growing downwards. Pins and wires lie on a square grid. */
#ifndef IO_DRAW_SCHEMATIC_GEOMETRY_H
#define IO_DRAW_SCHEMATIC_GEOMETRY_H

#include <stdbool.h>
#include <stdlib.h>

enum { PITCH = 20 };

typedef struct {
    int x, y;
} Spot;

typedef struct {
    int left, top, right, bottom;
} Box;

static inline int lesser(int a, int b) {
    return a < b ? a : b;
}

static inline int greater(int a, int b) {
    return a > b ? a : b;
}

static inline int sign_of(int a) {
    return (a > 0) - (a < 0);
}

static inline int grid_floor(int a) {
    return a - (a % PITCH + PITCH) % PITCH;
}

static inline int grid_ceiling(int a) {
    return -grid_floor(-a);
}

/* a + times*b */
static inline Spot spot_step(Spot a, Spot b, int times) {
    return (Spot){a.x + times * b.x, a.y + times * b.y};
}

static inline bool spot_equal(Spot a, Spot b) {
    return a.x == b.x && a.y == b.y;
}

static inline int spot_distance(Spot a, Spot b) {
    return abs(a.x - b.x) + abs(a.y - b.y);
}

/* The unit step from a towards b, which is in its row or column. */
static inline Spot spot_towards(Spot a, Spot b) {
    return (Spot){sign_of(b.x - a.x), sign_of(b.y - a.y)};
}

static inline Box box_between(Spot a, Spot b) {
    return (Box){lesser(a.x, b.x), lesser(a.y, b.y), greater(a.x, b.x), greater(a.y, b.y)};
}

static inline Box box_grown(Box a, int by) {
    return (Box){a.left - by, a.top - by, a.right + by, a.bottom + by};
}

static inline Box box_moved(Box a, Spot by) {
    return (Box){a.left + by.x, a.top + by.y, a.right + by.x, a.bottom + by.y};
}

static inline Box box_union(Box a, Box b) {
    return (Box){lesser(a.left, b.left), lesser(a.top, b.top), greater(a.right, b.right),
                 greater(a.bottom, b.bottom)};
}

/* Touching counts. */
static inline bool box_meets(Box a, Box b) {
    return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

static inline bool box_holds(Box outer, Box inner) {
    return outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top &&
           inner.bottom <= outer.bottom;
}

static inline Spot box_nearest(Box a, Spot to) {
    return (Spot){greater(a.left, lesser(a.right, to.x)), greater(a.top, lesser(a.bottom, to.y))};
}

#endif

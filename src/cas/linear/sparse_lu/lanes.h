/* Complex numbers at several points at once, one in each lane of a vector register.
 *
 * Every operation works on each lane alone, and rounds as it would on a plain double. So a compiler
 * without vectors runs the same code with one lane, and gets the same bits. */
#ifndef CAS_LINEAR_SPARSE_LU_LANES_H
#define CAS_LINEAR_SPARSE_LU_LANES_H

#include "cas/number/complex.h"

enum { MAX_LANE_COUNT = 4 };

#if defined(__GNUC__) && !defined(ELAB_NO_VECTORS)
enum { LANE_COUNT = MAX_LANE_COUNT };
typedef double Lanes __attribute__((vector_size(LANE_COUNT * sizeof(double)), aligned(8)));
#define LANE(lanes, index) ((lanes)[index])
#define LANES_INLINE static inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
#if defined(__x86_64__)
#define LANES_MAY_USE_AVX
#endif
#else
enum { LANE_COUNT = 1 };
typedef double Lanes;
#define LANE(lanes, index) ((&(lanes))[index])
#define LANES_INLINE static inline
#define PREFETCH(address) ((void)0)
#endif

typedef struct {
    Lanes re, im;
} Bundle;

LANES_INLINE Bundle bundle_add(Bundle a, Bundle b) {
    return (Bundle){a.re + b.re, a.im + b.im};
}

LANES_INLINE Bundle bundle_subtract(Bundle a, Bundle b) {
    return (Bundle){a.re - b.re, a.im - b.im};
}

LANES_INLINE Bundle bundle_multiply(Bundle a, Bundle b) {
    return (Bundle){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

LANES_INLINE Bundle bundle_scale(Bundle a, double factor) {
    return (Bundle){a.re * factor, a.im * factor};
}

LANES_INLINE Bundle bundle_times(Bundle a, Complex factor) {
    return (Bundle){a.re * factor.re - a.im * factor.im, a.re * factor.im + a.im * factor.re};
}

/* A copy of the whole struct would go in pieces too small for the next load to pick up. */
LANES_INLINE void bundle_store(Bundle *place, Bundle value) {
    place->re = value.re;
    place->im = value.im;
}

/* Reads a bundle and clears it. */
LANES_INLINE Bundle bundle_take(Bundle *place) {
    Bundle value = {place->re, place->im};
    place->re = place->im = (Lanes){0};
    return value;
}

LANES_INLINE Complex bundle_get(const Bundle *bundle, unsigned lane) {
    return (Complex){LANE(bundle->re, lane), LANE(bundle->im, lane)};
}

LANES_INLINE void bundle_set(Bundle *bundle, unsigned lane, Complex value) {
    LANE(bundle->re, lane) = value.re;
    LANE(bundle->im, lane) = value.im;
}

#endif

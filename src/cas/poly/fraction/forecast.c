/* Refusing a hopeless formula before it is multiplied out. A ladder of 40 sections has 10^16 terms,
 * and finding that out by trying would take minutes and all memory.
 *
 * Terms can be counted exactly in the variables that occur only once in the formula (written as a
 * tree), as nothing in them can meet or cancel: a/b + c/d has |a||d| + |c||b| terms above the bar,
 * and |b||d| below. Other variables count as numbers, so the forecast errs on the low side. */
#include <math.h>

#include "cas/poly/fraction/ring.h"

/* With fewer variables than this, no forecast passes a usual limit. */
enum { FEWEST_VARIABLES = 16, MANY = 2 };

typedef struct {
    double above, below;
    bool counted; /* whether it holds a variable that occurs once */
} Size;

static void add_paths(uint8_t *to, uint8_t paths) {
    *to = *to + paths > MANY ? MANY : (uint8_t)(*to + paths);
}

/* For each variable, how often it occurs: 0, 1 or MANY. */
static const uint8_t *count_occurrences(Context *ctx, const Ring *ring) {
    uint8_t *paths = NEW_ARRAY(ctx, uint8_t, ring->walk.nodes.count);
    uint8_t *occurrences = NEW_ARRAY(ctx, uint8_t, ring->variables.count);
    for (size_t i = 0; i < ring->formulas.count; i++)
        add_paths(&paths[walk_index(&ring->walk, ring->formulas.items[i])], 1);
    for (size_t i = ring->walk.nodes.count; i--;) {
        const Expr *node = ring->walk.nodes.items[i];
        for (size_t k = 0; k < ring->leaves[i].count; k++)
            add_paths(&occurrences[ring->leaves[i].items[k].variable], paths[i]);
        for (size_t k = 0; k < node->count; k++) {
            const size_t operand = walk_index(&ring->walk, node->args[k]);
            if (operand != NOT_FOUND) add_paths(&paths[operand], paths[i]);
        }
    }
    return occurrences;
}

static Size add_sizes(Size a, Size b) {
    const double left = a.above * b.below, right = b.above * a.below;
    return (Size){a.counted && b.counted ? left + right : fmax(left, right), a.below * b.below,
                  a.counted || b.counted};
}

static Size operation_size(const Ring *ring, const Size *sizes, const Expr *node, Role role) {
    Size a = sizes[walk_index(&ring->walk, node->args[0])];
    if (role == ROLE_POWER)
        return expr_has_minus(node->args[1]) ? (Size){a.below, a.above, a.counted} : a;
    for (size_t k = 1; k < node->count; k++) {
        const Size b = sizes[walk_index(&ring->walk, node->args[k])];
        a = role == ROLE_SUM ? add_sizes(a, b)
                             : (Size){a.above * b.above, a.below * b.below, a.counted || b.counted};
    }
    return a;
}

void ring_check_forecast(Context *ctx, const Ring *ring) {
    if (ring->variables.count < FEWEST_VARIABLES) return;
    const uint8_t *occurrences = count_occurrences(ctx, ring);
    Size *sizes = NEW_ARRAY(ctx, Size, ring->walk.nodes.count);
    for (size_t i = 0; i < ring->walk.nodes.count; i++) {
        const Expr *node = ring->walk.nodes.items[i];
        const Role role = ring_role(node, ring->aim);
        sizes[i] = role == ROLE_NUMBER || role == ROLE_LEAF
                       ? (Size){1, 1, false}
                       : operation_size(ring, sizes, node, role);
        for (size_t k = 0; k < ring->leaves[i].count; k++)
            sizes[i].counted |= occurrences[ring->leaves[i].items[k].variable] == 1;
        if (role == ROLE_SUM) check_term_limit(ctx, sizes[i].above); /* a product stays factored */
    }
}

/* The canonical forms. For d + (b1*s + b0)/(s^2 + a1*s + a0), the controllable one is
 *
 *     A = [0, 1; -a0, -a1],    B = [0; 1],    C = [b0, b1],    D = d,
 *
 * and the observable one is its transpose.
 *
 * Jordan's form is read off the impulse response C exp(A t) B. In a Jordan block driven at its last
 * state, the k-th state from the end is t^k/k! times exp(p*t); in a block for a complex pair there
 * are two such, with a sine and a cosine. So C holds the weights of the modes, times k!. */
#include "cas/expr/steps.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/system/state.h"
#include "cas/transform/modes.h"

static StateSpace state_new(Context *ctx, size_t n) {
    StateSpace system = {.a = matrix_new(ctx, n, n)};
    system.b = matrix_new(ctx, n, 1);
    system.c = matrix_new(ctx, 1, n);
    return system;
}

static StateSpace controllable(Context *ctx, ExprList above, ExprList below) {
    const size_t n = below.count - 1;
    const StateSpace system = state_new(ctx, n);
    const Expr *one = expr_integer(ctx, 1), *lead = coefficients_leading(below);
    for (size_t k = 0; k < n; k++) {
        const Expr *a = expr_negate(ctx, expr_divide(ctx, below.items[k], lead));
        const Expr *c = expr_divide(ctx, coefficients_get(ctx, above, k), lead);
        matrix_set(system.a, n - 1, k, expr_factor(ctx, a));
        matrix_set(system.c, 0, k, expr_factor(ctx, c));
        if (k + 1 < n) matrix_set(system.a, k, k + 1, one);
    }
    if (n) matrix_set(system.b, n - 1, 0, one);
    return system;
}

static StateSpace transposed(Context *ctx, StateSpace system) {
    StateSpace dual = {.a = matrix_transpose(ctx, system.a)};
    dual.b = matrix_transpose(ctx, system.c);
    dual.c = matrix_transpose(ctx, system.b);
    return dual;
}

/* The modes of one pole or pair. Two poles may agree in every digit shown; each has a power 0. */
typedef struct {
    const Mode *first;
    size_t start, length, width; /* `length` states, or pairs of them, from `start` on */
    ModeList modes;
} Block;

typedef LIST(Block) BlockList;

static bool belongs(const Block *block, const Mode *mode) {
    for (size_t i = 0; i < block->modes.count; i++)
        if (block->modes.items[i].power == mode->power) return false;
    return block->first->rate == mode->rate && block->first->frequency == mode->frequency;
}

static BlockList blocks_of(Context *ctx, ModeList modes) {
    BlockList blocks = {0};
    for (size_t i = 0; i < modes.count; i++) {
        const Mode *mode = &modes.items[i];
        size_t k = 0;
        while (k < blocks.count && !belongs(&blocks.items[k], mode)) k++;
        if (k == blocks.count)
            LIST_PUSH(ctx, blocks,
                      (Block){.first = mode, .width = expr_is(mode->frequency, 0) ? 1 : 2});
        Block *block = &blocks.items[k];
        LIST_PUSH(ctx, block->modes, *mode);
        if (mode->power >= block->length) block->length = mode->power + 1;
    }
    return blocks;
}

static void place_block(Context *ctx, StateSpace system, const Block *block) {
    const size_t end = block->start + block->length * block->width;
    const Expr *one = expr_integer(ctx, 1), *frequency = block->first->frequency;
    for (size_t i = block->start; i < end; i++) {
        matrix_set(system.a, i, i, block->first->rate);
        if (i + block->width < end) matrix_set(system.a, i, i + block->width, one);
        if (block->width == 1 || (i - block->start) % 2) continue;
        matrix_set(system.a, i, i + 1, frequency);
        matrix_set(system.a, i + 1, i, expr_negate(ctx, frequency));
    }
    matrix_set(system.b, end - 1, 0, one);
    for (size_t i = 0; i < block->modes.count; i++) {
        const Mode mode = block->modes.items[i];
        const Expr *factorial = one;
        for (unsigned k = 2; k <= mode.power; k++)
            factorial = expr_multiply(ctx, factorial, expr_integer(ctx, k));
        const size_t last = end - 1 - mode.power * block->width;
        matrix_set(system.c, 0, last, expr_multiply(ctx, factorial, mode.cosine));
        if (block->width == 2)
            matrix_set(system.c, 0, last - 1, expr_multiply(ctx, factorial, mode.sine));
    }
}

static StateSpace jordan(Context *ctx, const Expr *proper, const Expr *x) {
    if (expr_is(proper, 0)) return state_new(ctx, 0);
    const Piece piece =
        piece_from_ratio(ctx, formula_unround(ctx, proper), x, (Rounding){proper->digits, 0});
    const BlockList blocks = blocks_of(ctx, piece.modes);
    size_t n = 0;
    for (size_t i = 0; i < blocks.count; i++) {
        blocks.items[i].start = n;
        n += blocks.items[i].length * blocks.items[i].width;
        if (blocks.items[i].first->any_damping)
            note(ctx, "this form is real where %s is, and does not hold where that is 0",
                 expr_describe(ctx, blocks.items[i].first->frequency));
    }
    const StateSpace system = state_new(ctx, n);
    for (size_t i = 0; i < blocks.count; i++) place_block(ctx, system, &blocks.items[i]);
    return system;
}

StateSpace state_realise(Context *ctx, CoefficientRatio ratio, const Expr *x, Canonical form) {
    static const char *const how[] = {
        [CANONICAL_CONTROLLABLE] = "Its denominator gives the last row of A, and its numerator C",
        [CANONICAL_OBSERVABLE] = "Its denominator gives the last column of A, and its numerator B",
        [CANONICAL_JORDAN] = "Each pole gives a block of A, and its partial fractions give C"};
    const CoefficientDivision parts = coefficients_divide(ctx, ratio.numerator, ratio.denominator);
    const Expr *above = expr_from_coefficients(ctx, parts.remainder, x);
    const Expr *proper = expr_divide(ctx, above, expr_from_coefficients(ctx, ratio.denominator, x));
    step(ctx, proper, "Divide. The quotient is D, and what remains is");
    StateSpace system = form == CANONICAL_JORDAN
                            ? jordan(ctx, proper, x)
                            : controllable(ctx, parts.remainder, ratio.denominator);
    step(ctx, NULL, "%s", how[form]);
    if (form == CANONICAL_OBSERVABLE) system = transposed(ctx, system);
    system.d = expr_from_coefficients(ctx, parts.quotient, x);
    return system;
}

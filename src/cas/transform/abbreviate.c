/* A quadratic with symbols has the poles -alpha +- j*omega_d, or -alpha +- beta. Either width is
 * some factor times one square root, so that root is the width's name over the factor, wherever it
 * stands. alpha goes into the exponents, and into those amplitudes that it makes shorter. */
#include "cas/transform/abbreviate.h"

#include "cas/approximate/length.h"
#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"

enum { SHORTEST_NAMED = 4 }; /* symbols: w0*sqrt(1 - zeta^2) needs no name */

typedef struct {
    const Expr *centre, *width, *root;
    bool oscillates;
    const Expr *centre_name, *width_name; /* the first is -alpha, or the centre itself */
} Pair;

static double length_of(Context *ctx, const Expr *e) {
    return length_written(ctx, (Ratio){e, expr_integer(ctx, 1)});
}

static bool is_odd_root(const Expr *e) {
    return e->kind == EXPR_POWER && e->args[1]->kind == EXPR_NUMBER &&
           integer_is(e->args[1]->number->denominator, 2);
}

/* The one root in e, if that is a factor of e and the square root of a sum; or NULL. */
static const Expr *only_root(Context *ctx, const Expr *e) {
    const Walk walk = expr_walk(ctx, &e, 1);
    size_t roots = 0;
    for (size_t i = 0; i < walk.nodes.count; i++)
        roots += is_odd_root(walk.nodes.items[i]) && walk.nodes.items[i]->has_symbol;
    const ExprList factors = expr_factors(ctx, e);
    for (size_t i = 0; roots == 1 && i < factors.count; i++) {
        const Expr *factor = factors.items[i];
        if (factor->has_symbol && is_odd_root(factor) && factor->args[0]->kind == EXPR_SUM &&
            factor->args[1] == expr_fraction(ctx, 1, 2))
            return factor;
    }
    return NULL;
}

static bool find_pair(Context *ctx, const Mode *mode, Pair *pair) {
    *pair = (Pair){.centre = mode->rate, .width = mode->frequency};
    pair->root = only_root(ctx, mode->frequency);
    pair->oscillates = pair->root != NULL;
    const ExprList terms = expr_terms(ctx, mode->rate);
    for (size_t i = 0; !pair->root && i < terms.count; i++) {
        if (expr_has_minus(terms.items[i])) continue;
        pair->width = terms.items[i];
        pair->centre = expr_subtract(ctx, mode->rate, pair->width);
        pair->root = only_root(ctx, pair->width);
    }
    return pair->root && !pair->width->digits && length_of(ctx, pair->width) >= SHORTEST_NAMED;
}

static const Expr *name_root(Context *ctx, const Expr *node, const void *data) {
    const Pair *pair = data;
    if (!is_odd_root(node) || node->args[0] != pair->root->args[0]) return node;
    const Expr *root =
        expr_multiply(ctx, pair->width_name, expr_divide(ctx, pair->root, pair->width));
    return expr_power(ctx, root, expr_add(ctx, node->args[1], node->args[1]));
}

static const Expr *short_amplitude(Context *ctx, const Pair *pair, const Expr *amplitude) {
    const Expr *named = expr_rewrite(ctx, amplitude, name_root, pair);
    if (named == amplitude || pair->centre_name == pair->centre) return named;
    const ExprList terms = expr_terms(ctx, expr_without_coefficient(ctx, named));
    const Expr *sum = expr_integer(ctx, 0);
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *term = expr_multiply(ctx, expr_coefficient(ctx, named), terms.items[i]);
        const Expr *rest = expr_factor(ctx, expr_divide(ctx, term, pair->centre));
        const Expr *other = expr_multiply(ctx, rest, pair->centre_name);
        sum = expr_add(ctx, sum, length_of(ctx, other) < length_of(ctx, term) ? other : term);
    }
    return sum;
}

static void shorten_mode(Context *ctx, const Pair *pair, Mode *mode) {
    const Mode old = *mode;
    mode->rate = expr_rewrite(ctx, old.rate, name_root, pair);
    mode->frequency = expr_rewrite(ctx, old.frequency, name_root, pair);
    mode->cosine = short_amplitude(ctx, pair, old.cosine);
    mode->sine = short_amplitude(ctx, pair, old.sine);
    if (mode->rate == old.rate && mode->frequency == old.frequency) return;
    const Expr *offset = expr_subtract(ctx, mode->rate, pair->centre);
    const Expr *rate = expr_add(ctx, offset, pair->centre_name);
    if (length_of(ctx, rate) < length_of(ctx, mode->rate)) mode->rate = rate;
}

/* alpha, or where that is taken, alpha2, alpha3... */
static const Expr *define(Context *ctx, Abbreviated *result, const Expr *formula, const char *name,
                          const Expr *meaning) {
    for (unsigned k = 1;; k++) {
        const Expr *symbol = expr_symbol(ctx, k == 1 ? name : string_printf(ctx, "%s%u", name, k));
        bool taken = expr_contains(ctx, formula, symbol);
        for (size_t i = 0; i < result->names.count; i++)
            taken |= result->names.items[i].symbol == symbol;
        if (taken) continue;
        LIST_PUSH(ctx, result->names, (Abbreviation){symbol, meaning});
        return symbol;
    }
}

static void name_pair(Context *ctx, Abbreviated *result, const Expr *formula, Pair *pair) {
    const Expr *damping = expr_factor(ctx, expr_negate(ctx, pair->centre));
    pair->centre_name = length_of(ctx, damping) > 1
                            ? expr_negate(ctx, define(ctx, result, formula, "alpha", damping))
                            : pair->centre;
    const Expr *sign = expr_integer(ctx, pair->oscillates ? -1 : 1);
    const Expr *own = expr_multiply(ctx, sign, expr_raise(ctx, pair->centre, 2));
    const Expr *rest = expr_factor(ctx, expr_subtract(ctx, expr_raise(ctx, pair->width, 2), own));
    const Expr *square =
        expr_add(ctx, rest, expr_multiply(ctx, sign, expr_raise(ctx, pair->centre_name, 2)));
    pair->width_name =
        define(ctx, result, formula, pair->oscillates ? "omega_d" : "beta", expr_sqrt(ctx, square));
}

static void shorten_signal(Context *ctx, const Pair *pair, Signal *signal) {
    for (size_t i = 0; i < signal->pieces.count; i++) {
        const ModeList modes = signal->pieces.items[i].modes;
        for (size_t k = 0; k < modes.count; k++) shorten_mode(ctx, pair, &modes.items[k]);
    }
}

Abbreviated signal_abbreviate(Context *ctx, const Signal *signal) {
    Abbreviated result = {.signal.horizon = signal->horizon};
    for (size_t i = 0; i < signal->pieces.count; i++) {
        Piece piece = signal->pieces.items[i];
        piece.modes.items = COPY_ARRAY(ctx, Mode, piece.modes.items, piece.modes.count);
        LIST_PUSH(ctx, result.signal.pieces, piece);
    }
    const Expr *formula = signal_formula(ctx, signal);
    for (size_t i = 0; i < result.signal.pieces.count; i++) {
        const ModeList modes = result.signal.pieces.items[i].modes;
        for (size_t k = 0; k < modes.count; k++) {
            Pair pair;
            if (!find_pair(ctx, &modes.items[k], &pair)) continue;
            name_pair(ctx, &result, formula, &pair);
            shorten_signal(ctx, &pair, &result.signal);
        }
    }
    return result;
}

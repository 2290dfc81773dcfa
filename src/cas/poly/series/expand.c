/* The series of a formula, from those of its arguments. Each rule splits its argument into a part
 * that it can treat exactly and a part that tends to 0, for which Taylor's series serves:
 *
 *     (c h^v (1 + u))^r = c^r h^(v r) (1 + u)^r        log(c h^v (1 + u)) = log c + v log h + log(1
 * + u) exp(poles + c + u) = exp(poles) exp(c + u)
 *
 * A rule whose conditions cannot be shown to hold gives up. */
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/poly/parts.h"
#include "cas/poly/series/series.h"
#include "cas/poly/sign.h"

/* a = poles + centre + offset. */
typedef struct {
    SeriesTermList poles;
    const Expr *centre;
    Series offset;
} Pieces;

static Pieces take_apart(Expansion *x, Series a) {
    a = series_without_growth(x, a);
    if (rational_sign(a.order) <= 0) series_give_up(x);
    Pieces pieces = {.centre = expr_integer(x->ctx, 0), .offset = {.order = a.order}};
    for (size_t i = 0; i < a.terms.count; i++) {
        const SeriesTerm term = a.terms.items[i];
        SeriesTermList *side =
            rational_sign(term.exponent) < 0 ? &pieces.poles : &pieces.offset.terms;
        if (rational_sign(term.exponent))
            LIST_PUSH(x->ctx, *side, term);
        else
            pieces.centre = term.coefficient;
    }
    return pieces;
}

static bool has_logarithm(const Expansion *x, const Expr *e) {
    return expr_contains(x->ctx, e, x->log_h);
}

static SeriesTermList scale_growth(Expansion *x, SeriesTermList growth, const Expr *factor) {
    return series_scale(x, (Series){.terms = growth, .order = rational_of(0)}, factor).terms;
}

/* For a = c h^v (1 + u), gives u. */
static Series relative_rest(Expansion *x, Series a) {
    const SeriesTerm first = a.terms.items[0];
    const Series rest = {.terms = {a.terms.items + 1, a.terms.count - 1, 0}, .order = a.order};
    return series_multiply(x, rest,
                           series_monomial(x, expr_invert(x->ctx, first.coefficient),
                                           rational_negate(first.exponent)));
}

/* Whether a does not approach the cut of roots and logarithms from off the real axis. */
static bool is_off_cut(Expansion *x, Series a, bool real) {
    const Expr *c = a.terms.items[0].coefficient;
    if (has_logarithm(x, c)) return false;
    if (real || expr_signs(x->ctx, c) == SIGN_POSITIVE) return true;
    return !c->has_symbol && !expr_is_zero(x->ctx, expr_complex_parts(x->ctx, c).imaginary);
}

static Series raise_series(Expansion *x, Series a, const Expr *exponent, bool real) {
    Context *ctx = x->ctx;
    const Rational r = *exponent->number;
    Series power = {.order = rational_multiply(ctx, a.order, r)};
    if (a.terms.count) {
        if (!rational_is_integer(r) && !is_off_cut(x, a, real)) return series_give_up(x);
        const SeriesTerm first = a.terms.items[0];
        const Series rest = series_compose(x, expr_power(ctx, x->h, exponent), expr_integer(ctx, 1),
                                           relative_rest(x, a));
        power = series_multiply(x, rest,
                                series_monomial(x, expr_power(ctx, first.coefficient, exponent),
                                                rational_multiply(ctx, first.exponent, r)));
    } else if (rational_sign(r) < 0) {
        return series_give_up(x);
    }
    power.growth = scale_growth(x, a.growth, exponent);
    return power;
}

static Series invert_series(Expansion *x, Series a) {
    return raise_series(x, a, expr_integer(x->ctx, -1), false);
}

static Series logarithm(Expansion *x, Series a, bool real) {
    Context *ctx = x->ctx;
    if (!a.terms.count || !is_off_cut(x, a, real)) return series_give_up(x);
    const SeriesTerm first = a.terms.items[0];
    const Expr *slow = expr_multiply(ctx, expr_number(ctx, first.exponent), x->log_h);
    const Expr *centre = expr_add(ctx, expr_call(ctx, FUNCTION_LOG, first.coefficient), slow);
    Series sum = series_compose(x, expr_call(ctx, FUNCTION_LOG, x->h), expr_integer(ctx, 1),
                                relative_rest(x, a));
    sum = series_add(x, sum, (Series){.terms = a.growth, .order = sum.order});
    return series_add(x, sum, series_constant(x, centre));
}

/* exp(c + r log h) is exp(c) h^r. An imaginary pole only turns the phase, and leaves a bound. */
static Series exponential(Expansion *x, Series a) {
    Context *ctx = x->ctx;
    const Pieces pieces = take_apart(x, a);
    ExprList c = {0};
    if (x->stuck || !expr_polynomial_in(ctx, pieces.centre, x->log_h, &c) || c.count > 2 ||
        (c.count == 2 && c.items[1]->kind != EXPR_NUMBER))
        return series_give_up(x);
    const Expr *centre = c.count ? c.items[0] : expr_integer(ctx, 0);
    const Rational r = c.count == 2 ? *c.items[1]->number : rational_of(0);
    Series result = series_compose(x, expr_call(ctx, FUNCTION_EXP, x->h), centre, pieces.offset);
    result = series_multiply(x, result, series_monomial(x, expr_integer(ctx, 1), r));
    for (size_t i = 0; i < pieces.poles.count; i++) {
        SeriesTerm pole = pieces.poles.items[i];
        if (expr_signs(ctx, pole.coefficient) & SIGN_COMPLEX) {
            pole.coefficient = expr_complex_parts(ctx, pole.coefficient).real;
            result = (Series){.growth = result.growth, .order = r};
        }
        if (!expr_is(pole.coefficient, 0)) LIST_PUSH(ctx, result.growth, pole);
    }
    return result;
}

/* (exp(unit*a) + sign*exp(-unit*a)) / 2. */
static Series half_sum(Expansion *x, Series a, const Expr *unit, int sign) {
    const Series rising = exponential(x, series_scale(x, a, unit));
    const Series falling = exponential(x, series_scale(x, a, expr_negate(x->ctx, unit)));
    const Series sum = series_add(x, rising, series_scale(x, falling, expr_integer(x->ctx, sign)));
    return series_scale(x, sum, expr_fraction(x->ctx, 1, 2));
}

/* sin, cos, sinh or cosh. */
static Series wave(Expansion *x, Function function, Series a, bool real) {
    Context *ctx = x->ctx;
    const bool circular = function == FUNCTION_SIN || function == FUNCTION_COS;
    const bool odd = function == FUNCTION_SIN || function == FUNCTION_SINH;
    const bool large = series_growth_sign(x, a.growth) > 0 ||
                       (!a.growth.count && rational_sign(series_valuation(a)) < 0);
    if (circular && real && large) return (Series){.order = rational_of(0)};
    const Pieces pieces = take_apart(x, a);
    if (x->stuck) return a;
    if (!pieces.poles.count && !has_logarithm(x, pieces.centre))
        return series_compose(x, expr_call(ctx, function, x->h), pieces.centre, pieces.offset);
    if (circular && real) return (Series){.order = rational_of(0)};
    const Expr *unit = circular ? expr_j(ctx) : expr_integer(ctx, 1);
    const Series sum = half_sum(x, a, unit, odd ? -1 : 1);
    return odd ? series_scale(x, sum, expr_invert(ctx, unit)) : sum;
}

static Series wave_ratio(Expansion *x, Function odd, Function even, Series a, bool real) {
    const Series above = wave(x, odd, a, real);
    return series_multiply(x, above, invert_series(x, wave(x, even, a, real)));
}

/* The sign that a real series has for small h. */
static int eventual_sign(Expansion *x, Series a, bool real) {
    int sign = 0;
    if (!real || !a.terms.count || has_logarithm(x, a.terms.items[0].coefficient) ||
        !expr_known_sign(x->ctx, a.terms.items[0].coefficient, &sign))
        series_give_up(x);
    return sign;
}

/* For a large a, atan(a) is a quarter turn less atan(1/a). */
static Series arctangent(Expansion *x, Series a, bool real) {
    Context *ctx = x->ctx;
    const int growth = series_growth_sign(x, a.growth);
    if (growth > 0 || (!growth && rational_sign(series_valuation(a)) < 0)) {
        const Expr *turn =
            expr_multiply(ctx, expr_fraction(ctx, eventual_sign(x, a, real), 2), expr_pi(ctx));
        if (x->stuck) return a;
        const Series rest = arctangent(x, invert_series(x, a), real);
        return series_add(x, series_scale(x, rest, expr_integer(ctx, -1)),
                          series_constant(x, turn));
    }
    const Pieces pieces = take_apart(x, a);
    if (x->stuck || has_logarithm(x, pieces.centre) || !(real || expr_is(pieces.centre, 0)))
        return series_give_up(x);
    return series_compose(x, expr_call(ctx, FUNCTION_ATAN, x->h), pieces.centre, pieces.offset);
}

/* abs(c h^v (1 + u)) is abs(c) h^v (1 + u) on the real axis; off it, only a bound is kept. */
static Series absolute(Expansion *x, Series a, bool real) {
    if (!a.terms.count) return a;
    const Expr *c = a.terms.items[0].coefficient;
    if (has_logarithm(x, c)) return series_give_up(x);
    int sign;
    if (real && expr_known_sign(x->ctx, c, &sign))
        return series_scale(x, a, expr_integer(x->ctx, sign));
    if (!real && a.terms.count > 1) {
        a.order = a.terms.items[1].exponent;
        a.terms.count = 1;
    }
    return series_scale(x, a, expr_divide(x->ctx, expr_call(x->ctx, FUNCTION_ABS, c), c));
}

/* A step or impulse whose argument keeps its sign. The error of the series may be as small as one
 * likes, so it is made smaller than any exponential that is likely to multiply it. */
static Series switched_off(Expansion *x) {
    Series zero = series_constant(x, expr_integer(x->ctx, 0));
    LIST_PUSH(x->ctx, zero.growth, (SeriesTerm){rational_of(-x->length), expr_integer(x->ctx, -1)});
    return zero;
}

static Series call_series(Expansion *x, Function function, Series a, bool real) {
    switch (function) {
    case FUNCTION_EXP: return exponential(x, a);
    case FUNCTION_LOG: return logarithm(x, a, real);
    case FUNCTION_SIN:
    case FUNCTION_COS:
    case FUNCTION_SINH:
    case FUNCTION_COSH: return wave(x, function, a, real);
    case FUNCTION_TAN: return wave_ratio(x, FUNCTION_SIN, FUNCTION_COS, a, real);
    case FUNCTION_TANH: return wave_ratio(x, FUNCTION_SINH, FUNCTION_COSH, a, real);
    case FUNCTION_ATAN: return arctangent(x, a, real);
    case FUNCTION_ABS: return absolute(x, a, real);
    case FUNCTION_STEP:
        return eventual_sign(x, a, real) > 0 ? series_constant(x, expr_integer(x->ctx, 1))
                                             : switched_off(x);
    case FUNCTION_DELTA: return a.terms.count ? switched_off(x) : series_give_up(x);
    default: return a;
    }
}

static Series node_series(Expansion *x, const Walk *walk, const Series *known, const Expr *node) {
    if (node == x->h) return series_monomial(x, expr_integer(x->ctx, 1), rational_of(1));
    Series a = known[walk_index(walk, node->args[0])];
    if (node->kind == EXPR_SUM || node->kind == EXPR_PRODUCT) {
        for (size_t k = 1; k < node->count; k++)
            a = (node->kind == EXPR_SUM ? series_add : series_multiply)(
                x, a, known[walk_index(walk, node->args[k])]);
        return a;
    }
    const Expr *last = node->args[node->count - 1];
    const bool whole = last->kind == EXPR_NUMBER && rational_is_integer(*last->number);
    const bool real =
        (node->kind == EXPR_CALL || !whole) && !(expr_signs(x->ctx, node->args[0]) & SIGN_COMPLEX);
    if (node->kind == EXPR_CALL) return call_series(x, node->function, a, real);
    if (last->kind == EXPR_NUMBER) return raise_series(x, a, last, real);
    return exponential(x, series_multiply(x, known[walk_index(walk, last)], logarithm(x, a, real)));
}

Series series_of(Expansion *x, const Expr *e) {
    const Walk walk = expr_walk(x->ctx, &e, 1);
    Series *known = NEW_ARRAY(x->ctx, Series, walk.nodes.count);
    bool *varies = NEW_ARRAY(x->ctx, bool, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        varies[i] = node == x->h;
        for (size_t k = 0; k < node->count; k++)
            varies[i] |= varies[walk_index(&walk, node->args[k])];
        for (size_t k = 0; varies[i] && k < node->count; k++) {
            const size_t arg = walk_index(&walk, node->args[k]);
            if (!varies[arg]) known[arg] = series_constant(x, node->args[k]);
        }
        if (varies[i]) known[i] = node_series(x, &walk, known, node);
        if (x->stuck) return series_give_up(x);
    }
    return varies[walk.nodes.count - 1] ? known[walk.nodes.count - 1] : series_constant(x, e);
}

/* Limits. A rational function is cancelled and the point put in. Anything else is written in a
 * variable h that falls to 0 (x = point + h, or x = 1/h), and expanded in a series (series/) until
 * the first term survives all cancellation. That term is the answer:
 *
 *     (1 - exp(-s*T))/s = T - T^2*s/2 + ...   tends to T. */
#include "cas/poly/limit.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/poly/series/series.h"

enum { FIRST_LENGTH = 1, LAST_LENGTH = 32 };

static Limit finite(const Expr *value) {
    return (Limit){LIMIT_FINITE, value};
}

/* A coefficient is a rational function of log(h), which tends to minus infinity. */
typedef struct {
    const Expr *leading; /* it behaves as leading * (-log h)^degree */
    int64_t degree;
} Dominant;

static bool find_dominant(const Expansion *x, const Expr *coefficient, Dominant *dominant) {
    Context *ctx = x->ctx;
    *dominant = (Dominant){coefficient, 0};
    if (!expr_contains(ctx, coefficient, x->log_h)) return true;
    const Ratio ratio = expr_ratio(
        ctx, expr_replace(ctx, coefficient, x->log_h, expr_negate(ctx, x->log_h)), FORM_EXPANDED);
    ExprList above, below;
    if (!expr_polynomial_in(ctx, ratio.numerator, x->log_h, &above) ||
        !expr_polynomial_in(ctx, ratio.denominator, x->log_h, &below))
        return false;
    dominant->leading =
        expr_divide(ctx, above.items[above.count - 1], below.items[below.count - 1]);
    dominant->degree = (int64_t)above.count - (int64_t)below.count;
    return true;
}

/* False if the series is too short to tell. */
static bool read_limit(Expansion *x, Series a, Limit *limit) {
    Context *ctx = x->ctx;
    int size = series_growth_sign(x, a.growth);
    if (!size) size = -rational_sign(series_valuation(a));
    if (x->stuck) return false;
    *limit = finite(expr_integer(ctx, 0));
    if (size < 0) return true;
    Dominant dominant;
    if (!a.terms.count || !find_dominant(x, a.terms.items[0].coefficient, &dominant)) return false;
    int sign = 0;
    if (size > 0 || dominant.degree > 0) {
        expr_known_sign(ctx, dominant.leading, &sign);
        *limit = (Limit){sign > 0 ? LIMIT_PLUS_INFINITY
                         : sign   ? LIMIT_MINUS_INFINITY
                                  : LIMIT_UNBOUNDED,
                         NULL};
    } else if (!dominant.degree) {
        *limit = finite(expr_factor(ctx, dominant.leading));
    }
    return true;
}

/* The limit as x = start + sign * h^power, where the power is 1 or -1. */
static Limit approach(Context *ctx, const Expr *e, const Expr *x, const Expr *start, int sign,
                      int power) {
    /* No formula can hold these names. */
    Expansion expansion = {.ctx = ctx, .h = expr_symbol(ctx, "h'")};
    expansion.log_h = expr_symbol(ctx, "log h'");
    const Expr *step =
        expr_multiply(ctx, expr_integer(ctx, sign), expr_raise(ctx, expansion.h, power));
    const Expr *moved = expr_replace(ctx, e, x, expr_add(ctx, start, step));
    for (expansion.length = FIRST_LENGTH; expansion.length <= LAST_LENGTH; expansion.length *= 2) {
        Region *scratch = region_enter(ctx);
        Limit limit;
        expansion.stuck = false;
        const bool found = read_limit(&expansion, series_of(&expansion, moved), &limit);
        region_free(ctx, scratch);
        if (found) return limit;
    }
    if (expr_is_zero(ctx, e)) return finite(expr_integer(ctx, 0));
    fail(ctx, ERROR_UNSOLVABLE,
         "cannot find a limit of %s: it may have none, or depend on a sign that is not known",
         expr_describe(ctx, e));
}

/* Whether e is rational in x and has no pole at the point; if so, sets its value there. */
static bool substitute_rational(Context *ctx, const Expr *e, const Expr *x, const Expr *point,
                                const Expr **value) {
    const Ratio ratio = expr_ratio(ctx, e, FORM_EXPANDED);
    ExprList coefficients;
    if (!expr_polynomial_in(ctx, ratio.numerator, x, &coefficients) ||
        !expr_polynomial_in(ctx, ratio.denominator, x, &coefficients))
        return false;
    const Expr *below = expr_replace(ctx, ratio.denominator, x, point);
    if (expr_is_zero(ctx, below)) return false;
    *value =
        expr_factor(ctx, expr_divide(ctx, expr_replace(ctx, ratio.numerator, x, point), below));
    return true;
}

Limit expr_limit(Context *ctx, const Expr *e, const Expr *x, const Expr *point, Side side) {
    if (expr_contains(ctx, point, x))
        fail(ctx, ERROR_INPUT, "the point of a limit in %s cannot hold %s", x->name, x->name);
    const Expr *value;
    if (substitute_rational(ctx, e, x, point, &value)) return finite(value);
    e = expr_factor(ctx, e);
    if (side != SIDE_BOTH) return approach(ctx, e, x, point, side, 1);
    const Limit above = approach(ctx, e, x, point, 1, 1), below = approach(ctx, e, x, point, -1, 1);
    if (!above.value && !below.value)
        return above.kind == below.kind ? above : (Limit){LIMIT_UNBOUNDED, NULL};
    if (above.value && below.value &&
        expr_is_zero(ctx, expr_subtract(ctx, above.value, below.value)))
        return above;
    const char *from_below = below.value ? expr_describe(ctx, below.value) : "infinite";
    fail(ctx, ERROR_UNSOLVABLE, "the limit of %s is %s from below, but %s from above",
         expr_describe(ctx, e), from_below,
         above.value ? expr_describe(ctx, above.value) : "infinite");
}

Limit expr_limit_at_infinity(Context *ctx, const Expr *e, const Expr *x, int sign) {
    return approach(ctx, expr_factor(ctx, e), x, expr_integer(ctx, 0), sign, -1);
}

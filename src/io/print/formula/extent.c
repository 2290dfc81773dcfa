/* The widths are those of TeX's default fonts. Every level of the recursion uses up some of the
 * limit, which so bounds its depth. */
#include "io/print/formula/extent.h"

#include <math.h>
#include <string.h>

static const double LETTER = 1.6, SUBSCRIPT = 0.95, BRACKETS = 1.7, FUNCTION = 5;
static const double DIGITS_PER_BIT = 0.302, POWER_OF_TEN = 6;

double extent_of_name(const char *name) {
    return LETTER + SUBSCRIPT * ((double)strlen(name) - 1);
}

static double width_of_integer(Integer a) {
    return 1 + floor(DIGITS_PER_BIT * (double)integer_bits(a));
}

static Extent extent_of_number(const Expr *e, bool stacked) {
    double above = width_of_integer(e->number->numerator);
    if (e->digits) return (Extent){fmin(above, e->digits) + POWER_OF_TEN, false};
    if (rational_is_integer(*e->number)) return (Extent){above, false};
    double below = width_of_integer(e->number->denominator);
    return (Extent){stacked ? fmax(above, below) + 1 : above + below + 1, stacked};
}

static Extent extent_of_sum(const Sharing *sharing, const Expr *e, bool stacked, double limit) {
    Extent sum = {0, false};
    for (size_t i = 0; i < e->count && sum.width - EXTENT_OF_SIGN <= limit; i++) {
        Extent term = extent_of(sharing, e->args[i], stacked, limit - sum.width - 1);
        sum = (Extent){sum.width + term.width + EXTENT_OF_SIGN, sum.tall || term.tall};
    }
    return (Extent){sum.width - EXTENT_OF_SIGN, sum.tall};
}

/* The factor without the sign of its exponent. */
static Extent extent_of_factor(const Sharing *sharing, const Expr *e, bool stacked, double limit) {
    const Expr *base = sharing_name(sharing, e) ? e : expr_base(e);
    Extent extent = extent_of(sharing, base, stacked, limit - 1);
    const Expr *shown = sharing_unwrap(sharing, base);
    if (shown->kind == EXPR_SUM && !sharing_name(sharing, shown)) extent.width += BRACKETS;
    if (base != e && !expr_is(e->args[1], -1))
        extent.width += extent_of(sharing, e->args[1], false, limit - extent.width).width;
    return extent;
}

static Extent extent_of_factors(const Sharing *sharing, const Expr *const *factors, size_t count,
                                bool stacked, double limit) {
    double sides[2] = {0, 0};
    bool tall = false;
    for (size_t i = 0; i < count && sides[0] <= limit && sides[1] <= limit; i++) {
        const Expr *e = factors[i];
        bool below =
            e->kind == EXPR_POWER && expr_has_minus(e->args[1]) && !sharing_name(sharing, e);
        Extent factor = extent_of_factor(sharing, e, stacked, limit - sides[below]);
        sides[below] += factor.width;
        tall |= factor.tall;
    }
    if (sides[1] == 0) return (Extent){sides[0], tall};
    if (stacked) return (Extent){fmax(sides[0], sides[1]) + 1, true};
    return (Extent){sides[0] + sides[1] + BRACKETS + 1, false};
}

Extent extent_of(const Sharing *sharing, const Expr *e, bool stacked, double limit) {
    static const Extent too_wide = {HUGE_VAL, false};
    if (limit < 0) return too_wide;
    e = sharing_unwrap(sharing, e);
    const char *name = sharing_name(sharing, e);
    if (name) return (Extent){extent_of_name(name), false};
    switch ((ExprKind)e->kind) {
    case EXPR_NUMBER: return extent_of_number(e, stacked);
    case EXPR_J:
    case EXPR_PI: return (Extent){LETTER, false};
    case EXPR_SYMBOL: return (Extent){extent_of_name(e->name), false};
    case EXPR_POWER: return extent_of_factors(sharing, &e, 1, stacked, limit);
    case EXPR_PRODUCT: return extent_of_factors(sharing, e->args, e->count, stacked, limit);
    case EXPR_SUM: return extent_of_sum(sharing, e, stacked, limit);
    case EXPR_CALL: break;
    }
    if (e->function == FUNCTION_EXPANSION) return too_wide;
    return (Extent){FUNCTION + extent_of(sharing, e->args[0], false, limit - FUNCTION).width,
                    false};
}

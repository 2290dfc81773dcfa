/* Making a power. Only rules that hold for the principal value are used: (x^a)^n is x^(a*n) and
 * (x*y)^n is x^n*y^n for a whole n, but sqrt(x^2) is abs(x), and sqrt(x*y) stays as it is. */
#include <float.h>
#include <math.h>

#include "cas/expr/canonical.h"

/* Square factors are looked for by trial up to here; roots of higher index are not worked out. */
enum { TRIAL_DIVISORS = 1000, HIGHEST_INDEX = 1 << 12 };

static const Expr *make_power(Context *ctx, const Expr *base, const Expr *exponent) {
    const Expr *const args[] = {base, exponent};
    return make_node(ctx, EXPR_POWER, args, 2);
}

static bool exact_integer_root(Context *ctx, Integer a, unsigned index, Integer *root) {
    *root = integer_root(ctx, a, index);
    return integer_compare(integer_power(ctx, *root, index), a) == 0;
}

static bool exact_root(Context *ctx, Rational a, unsigned index, Rational *root) {
    return exact_integer_root(ctx, a.denominator, index, &root->denominator) &&
           exact_integer_root(ctx, a.numerator, index, &root->numerator);
}

/* n = outside^2 * inside. A large square stays inside when a large non-square is with it. */
static Integer pull_squares(Context *ctx, Integer n, Integer *inside) {
    Integer outside = integer_of(1), root;
    *inside = integer_of(1);
    for (int64_t p = 2; p < TRIAL_DIVISORS && (n.big || p * p <= n.small); p += 1 + (p > 2)) {
        bool odd = false;
        for (;; odd = !odd) {
            const IntegerDivision division = integer_divide(ctx, n, integer_of(p));
            if (integer_sign(division.remainder) != 0) break;
            n = division.quotient;
            if (odd) outside = integer_multiply(ctx, outside, integer_of(p));
        }
        if (odd) *inside = integer_multiply(ctx, *inside, integer_of(p));
    }
    if (exact_integer_root(ctx, n, 2, &root)) return integer_multiply(ctx, outside, root);
    *inside = integer_multiply(ctx, *inside, n);
    return outside;
}

/* For a > 0: sqrt(n/d) is sqrt(n*d)/d, so that only integers stand under a root. */
static const Expr *square_root(Context *ctx, Rational a) {
    Region *scratch = region_enter(ctx);
    Integer above, below;
    const Integer top = pull_squares(ctx, a.numerator, &above);
    const Integer bottom = pull_squares(ctx, a.denominator, &below);
    const Expr *root =
        expr_number(ctx, rational_new(ctx, top, integer_multiply(ctx, bottom, below)));
    const Expr *inside =
        expr_number(ctx, rational_from_integer(integer_multiply(ctx, above, below)));
    region_free(ctx, scratch);
    if (expr_is(inside, 1)) return root;
    return expr_multiply(ctx, root, make_power(ctx, inside, expr_fraction(ctx, 1, 2)));
}

/* For a > 0, to four binary digits for each decimal one, and some to spare. */
static const Expr *rounded_square_root(Context *ctx, Rational a, unsigned digits) {
    const int64_t bits = 4 * (int64_t)digits + 16;
    const Integer square = integer_multiply(ctx, a.numerator, a.denominator);
    const Integer root = integer_root(ctx, integer_shift(ctx, square, 2 * bits), 2);
    return expr_trusted_to(ctx, rational_new(ctx, root, integer_shift(ctx, a.denominator, bits)),
                           digits);
}

static const Expr *whole_power(Context *ctx, const Expr *base, int64_t n) {
    if (base->kind == EXPR_NUMBER)
        return expr_trusted_to(ctx, rational_power(ctx, *base->number, n), base->digits);
    if (base->kind == EXPR_J) {
        const Expr *unit = n % 2 ? base : expr_integer(ctx, 1);
        return (n % 4 + 4) % 4 >= 2 ? expr_negate(ctx, unit) : unit;
    }
    const Expr *exponent = expr_integer(ctx, n);
    if (base->kind == EXPR_POWER)
        return expr_power(ctx, base->args[0], expr_multiply(ctx, base->args[1], exponent));
    if (expr_is_call(base, FUNCTION_EXP))
        return expr_call(ctx, FUNCTION_EXP, expr_multiply(ctx, exponent, base->args[0]));
    if (expr_is_call(base, FUNCTION_ABS) && base->args[0]->is_real && n % 2 == 0)
        return expr_power(ctx, base->args[0], exponent);
    if (expr_is_call(base, FUNCTION_STEP) && n > 0) return base;
    if (base->kind != EXPR_PRODUCT) return make_power(ctx, base, exponent);
    Workspace work;
    workspace_open(ctx, &work, base->count);
    for (size_t i = 0; i < base->count; i++)
        work.items[i] = expr_power(ctx, base->args[i], exponent);
    const Expr *product = expr_product(ctx, work.items, base->count);
    workspace_close(ctx, &work);
    return product;
}

/* A power of rounded numbers, where a double can hold it; else NULL. */
static const Expr *floating_power(Context *ctx, const Expr *base, const Expr *exponent) {
    const unsigned digits = digits_combine(base->digits, exponent->digits);
    const double x = rational_to_double(ctx, *base->number);
    if (!digits || digits > DBL_DIG || !isnormal(x)) return NULL;
    const double value = pow(x, rational_to_double(ctx, *exponent->number));
    return isnormal(value) ? expr_trusted_to(ctx, rational_from_double(ctx, value), digits) : NULL;
}

/* base^(p/q) = base^floor(p/q) * base^(the rest). The base is not 0 or 1. */
static const Expr *power_of_numbers(Context *ctx, const Expr *base, const Expr *exponent) {
    const Rational a = *base->number, e = *exponent->number;
    const bool square = integer_is(e.denominator, 2) && !exponent->digits;
    const Expr *floating = square ? NULL : floating_power(ctx, base, exponent);
    if (floating) return floating;
    if (exponent->digits) return make_power(ctx, base, exponent);
    if (e.numerator.big && rational_is_integer(e) && expr_is(base, -1))
        return expr_integer(ctx, integer_is_odd(e.numerator) ? -1 : 1);
    const Integer whole = rational_floor(ctx, e);
    if (whole.big) fail(ctx, ERROR_LIMIT, "an exponent is past the limit of 2^63");
    const Rational rest = rational_subtract(ctx, e, rational_from_integer(whole));
    const Expr *root;
    Rational exact;
    if (square) {
        root = base->digits ? rounded_square_root(ctx, rational_abs(a), base->digits)
                            : square_root(ctx, rational_abs(a));
        if (rational_sign(a) < 0) root = expr_multiply(ctx, expr_j(ctx), root);
    } else if (rational_sign(a) > 0 && !e.denominator.big && e.denominator.small <= HIGHEST_INDEX &&
               exact_root(ctx, a, (unsigned)e.denominator.small, &exact)) {
        root = expr_trusted_to(ctx, rational_power(ctx, exact, rest.numerator.small), base->digits);
    } else {
        root = make_power(ctx, base, expr_number(ctx, rest));
    }
    return expr_multiply(ctx, expr_raise(ctx, base, whole.small), root);
}

/* Whether e is positive by its structure. */
static bool is_positive(const Expr *e) {
    if (e->kind == EXPR_NUMBER) return rational_sign(*e->number) > 0;
    return e->kind == EXPR_PI || (e->is_real && expr_is_call(e, FUNCTION_EXP));
}

/* A square coefficient comes out of a square root: sqrt(4*x) is 2*sqrt(x). Else NULL. */
static const Expr *pull_coefficient(Context *ctx, const Expr *base, const Expr *exponent) {
    if (base->kind != EXPR_PRODUCT || base->args[0]->kind != EXPR_NUMBER) return NULL;
    if (!integer_is(exponent->number->denominator, 2) || base->args[0]->digits) return NULL;
    const Expr *size = expr_number(ctx, rational_abs(*base->args[0]->number));
    Rational root;
    if (expr_is(size, 1) || !exact_root(ctx, *size->number, 2, &root)) return NULL;
    const Expr *rest = expr_power(ctx, expr_divide(ctx, base, size), exponent);
    return expr_multiply(ctx, expr_power(ctx, size, exponent), rest);
}

/* For a base that is not a number, and an exponent that is a fraction. */
static const Expr *fractional_power(Context *ctx, const Expr *base, const Expr *exponent) {
    int64_t inner;
    if (expr_is_call(base, FUNCTION_EXP) && base->is_real)
        return expr_call(ctx, FUNCTION_EXP, expr_multiply(ctx, exponent, base->args[0]));
    if (base->kind == EXPR_POWER && base->is_real) {
        const Expr *x = base->args[0], *product = expr_multiply(ctx, base->args[1], exponent);
        if (is_positive(x)) return expr_power(ctx, x, product);
        if (expr_to_int(base->args[1], &inner) && inner % 2 == 0)
            return expr_power(ctx, expr_call(ctx, FUNCTION_ABS, x), product);
    }
    const Expr *pulled = pull_coefficient(ctx, base, exponent);
    return pulled ? pulled : make_power(ctx, base, exponent);
}

const Expr *expr_power(Context *ctx, const Expr *base, const Expr *exponent) {
    int64_t n;
    if (expr_is(exponent, 0)) return expr_integer(ctx, 1);
    if (expr_is(exponent, 1) || expr_is(base, 1)) return base;
    if (expr_to_int(exponent, &n)) return whole_power(ctx, base, n);
    if (exponent->kind != EXPR_NUMBER) return make_power(ctx, base, exponent);
    if (expr_is(base, 0)) return whole_power(ctx, base, rational_sign(*exponent->number));
    if (base->kind == EXPR_NUMBER) return power_of_numbers(ctx, base, exponent);
    return fractional_power(ctx, base, exponent);
}

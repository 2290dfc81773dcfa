/* A real root is a square-free polynomial and an interval in which it changes sign once. The
 * intervals come from the certified discs, and shrink by bisection. Two roots are equal exactly
 * when the common factor of their polynomials changes sign where their intervals overlap; if they
 * are not, bisection parts them in the end. */
#include "cas/roots/real.h"

#include "cas/poly/normal.h"
#include "cas/roots/enclose.h"
#include "cas/roots/factors.h"

enum { BISECTIONS_PER_TRY = 16, GUARD_BITS = 64 };

static int sign_at(Context *ctx, ExprList p, Rational point) {
    int sign = 0;
    formula_sign(ctx, coefficients_evaluate(ctx, p, expr_number(ctx, point)), &sign);
    return sign;
}

static Rational middle_of(Context *ctx, const RealRoot *root) {
    return rational_divide(ctx, rational_add(ctx, root->low, root->high), rational_of(2));
}

static void bisect(Context *ctx, RealRoot *root) {
    progress(ctx, "isolating roots", 0, 0);
    const Rational middle = middle_of(ctx, root);
    const int at_middle = sign_at(ctx, root->factor, middle);
    const bool above = at_middle == sign_at(ctx, root->factor, root->low);
    if (at_middle == 0 || above) root->low = middle;
    if (at_middle == 0 || !above) root->high = middle;
}

/* Whether p vanishes at the root, if that lies between low and high. */
static bool vanishes(Context *ctx, const RealRoot *root, ExprList p, Rational low, Rational high) {
    const ExprList common = coefficients_gcd(ctx, root->factor, p);
    return sign_at(ctx, common, low) * sign_at(ctx, common, high) <= 0;
}

static bool overlap(Context *ctx, const RealRoot *a, const RealRoot *b) {
    return rational_compare(ctx, a->low, b->high) <= 0 &&
           rational_compare(ctx, b->low, a->high) <= 0;
}

/* For roots that differ. */
static void separate(Context *ctx, RealRoot *a, RealRoot *b) {
    while (overlap(ctx, a, b)) {
        bisect(ctx, a);
        bisect(ctx, b);
    }
}

int real_root_compare(Context *ctx, const RealRoot *a, const RealRoot *b) {
    RealRoot first = *a, second = *b;
    if (overlap(ctx, a, b)) {
        const Rational low = rational_compare(ctx, a->low, b->low) > 0 ? a->low : b->low;
        const Rational high = rational_compare(ctx, a->high, b->high) < 0 ? a->high : b->high;
        if (vanishes(ctx, a, b->factor, low, high)) return 0;
        separate(ctx, &first, &second);
    }
    return rational_compare(ctx, first.low, second.low) < 0 ? -1 : 1;
}

static ExprList real_coefficients(Context *ctx, const Expr *polynomial, const Expr *x) {
    const ExprList p = coefficients_of(ctx, formula_unround(ctx, polynomial), x);
    if (coefficients_have_symbol(p) || !coefficients_are_real(ctx, p))
        fail(ctx, ERROR_INPUT, "the coefficients of %s in %s must be real numbers; give values",
             expr_describe(ctx, polynomial), x->name);
    return p;
}

int real_root_sign_of(Context *ctx, const RealRoot *root, const Expr *polynomial, const Expr *x) {
    const ExprList p = real_coefficients(ctx, polynomial, x);
    if (vanishes(ctx, root, p, root->low, root->high)) return 0;
    RealRoot near = *root;
    for (Precision precision = {ctx, GUARD_BITS};; precision.bits += GUARD_BITS) {
        const Rational width = rational_subtract(ctx, near.high, near.low);
        Ball point = ball_from_rational(precision, near.low);
        point.radius = wide_add(point.radius, ball_centre(ball_from_rational(precision, width)));
        const Ball value = ball_horner(precision, constants_enclose(precision, p), p.count, point);
        if (!ball_may_be_zero(value)) return integer_sign(value.re);
        for (int i = 0; i < BISECTIONS_PER_TRY; i++) bisect(ctx, &near);
    }
}

Rational real_root_approximate(Context *ctx, const RealRoot *root, unsigned digits) {
    const Rational sharpness = rational_power(ctx, rational_of(10), (int64_t)digits + 1);
    for (RealRoot near = *root;; bisect(ctx, &near)) {
        const Rational width = rational_subtract(ctx, near.high, near.low);
        const Rational least = rational_multiply(ctx, width, sharpness);
        if (rational_compare(ctx, least, rational_abs(near.low)) <= 0) return middle_of(ctx, &near);
    }
}

static RealRoot root_in_ball(Context *ctx, Root root, ExprList p, Ball ball) {
    if (root.value->kind == EXPR_NUMBER && !root.value->digits)
        return (RealRoot){root, p, *root.value->number, *root.value->number};
    const Rational centre = ball_to_rational(ctx, ball);
    const Rational radius = ball_to_rational(ctx, ball_from_wide(wide_shift(ball.radius, 1)));
    return (RealRoot){root, p, rational_subtract(ctx, centre, radius),
                      rational_add(ctx, centre, radius)};
}

/* The two roots of a quadratic may agree in many digits. */
static int64_t bits_to_separate(Context *ctx, RootList roots) {
    if (roots.count < 2) return GUARD_BITS;
    const Expr *gap = expr_subtract(ctx, roots.items[0].value, roots.items[1].value);
    const Wide size = ball_centre(constant_resolve(ctx, roots.items[0].value, GUARD_BITS));
    const Wide width = ball_centre(constant_resolve(ctx, gap, GUARD_BITS));
    return GUARD_BITS + (int64_t)fmax(0, wide_log2(size) - wide_log2(width));
}

static void add_real_roots(Context *ctx, RealRootList *roots, ExprList p) {
    if (p.count <= 3) {
        const RootList found = roots_in_closed_form(ctx, p);
        for (size_t i = 0; i < found.count && root_is_real(&found.items[i]); i++) {
            const Ball ball =
                constant_resolve(ctx, found.items[i].value, bits_to_separate(ctx, found));
            LIST_PUSH(ctx, *roots, root_in_ball(ctx, found.items[i], p, ball));
        }
        return;
    }
    const Ball *balls = roots_enclose(ctx, p, bits_for_digits(ROOT_DIGITS), NULL);
    for (size_t i = 0; i + 1 < p.count; i++)
        if (integer_sign(balls[i].im) == 0)
            LIST_PUSH(ctx, *roots,
                      root_in_ball(ctx, root_from_ball(ctx, balls[i], ROOT_DIGITS), p, balls[i]));
}

RealRootList real_roots_find(Context *ctx, const Expr *polynomial, const Expr *x) {
    const ExprList p = real_coefficients(ctx, polynomial, x);
    if (p.count == 0) fail(ctx, ERROR_INPUT, "every %s is a root of 0", x->name);
    const FactorList factors = factors_split_biquadratics(ctx, factors_find(ctx, p, x));
    RealRootList roots = {0};
    for (size_t i = 0; i < factors.count; i++) {
        const size_t known = roots.count;
        add_real_roots(ctx, &roots, factors.items[i].coefficients);
        for (size_t k = known; k < roots.count; k++) {
            Root *root = &roots.items[k].root;
            root->multiplicity = factors.items[i].multiplicity;
            root->value = root->re = formula_round(ctx, root->value, polynomial->digits);
        }
    }
    for (size_t i = 1; i < roots.count; i++) {
        for (size_t k = i; k > 0; k--) {
            RealRoot *left = &roots.items[k - 1], *right = &roots.items[k];
            separate(ctx, left, right);
            if (rational_compare(ctx, left->low, right->low) < 0) break;
            const RealRoot held = *left;
            *left = *right;
            *right = held;
        }
    }
    return roots;
}

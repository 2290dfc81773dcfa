/* On the locus K = -D/N, and branches meet where dK/ds = 0, at a root of N*D' - N'*D, provided
 * that K is real there:
 *
 *     1/(s*(s + 1)*(s + 2))      3*s^2 + 6*s + 2 = 0 at -0.42 (K = 0.38) and -1.58 (K = -0.38)
 *
 * Repeated zeros (K infinite) and poles (K = 0) are roots too, and are divided out first. */
#include "cas/system/locus.h"

#include <math.h>

#include "cas/expr/steps.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"

/* At a point that is right to so many digits, a real K has an imaginary part this small. */
enum { POINT_DIGITS = 60 };
static const double NEGLIGIBLE = 1e-40;

static ExprList repeated_part(Context *ctx, ExprList p) {
    return coefficients_gcd(ctx, p, coefficients_derivative(ctx, p));
}

static ExprList slope_numerator(Context *ctx, System loop) {
    const ExprList n = loop.numerator, d = loop.denominator;
    const ExprList first = coefficients_multiply(ctx, n, coefficients_derivative(ctx, d));
    const ExprList second = coefficients_multiply(ctx, coefficients_derivative(ctx, n), d);
    return coefficients_subtract(ctx, first, second);
}

static RootList roots_of(Context *ctx, ExprList p) {
    const Expr *s = expr_s(ctx);
    return roots_find_with(ctx, expr_from_coefficients(ctx, p, s), s, POINT_DIGITS, NULL);
}

/* By Horner's rule, not simplified: balls evaluate it. */
static const Expr *value_at(Context *ctx, ExprList p, const Expr *point) {
    const Expr *sum = expr_integer(ctx, 0);
    for (size_t k = p.count; k-- > 0;)
        sum = expr_add(ctx, expr_multiply(ctx, sum, point), p.items[k]);
    return sum;
}

static Root shortened(Context *ctx, Root root) {
    if (!root.value->digits) return root;
    root.re = expr_from_double(ctx, root.number.re);
    root.im = expr_from_double(ctx, root.number.im);
    root.value = expr_add(ctx, root.re, expr_multiply(ctx, root.im, expr_j(ctx)));
    return root;
}

/* K'' = -slope'/N^2 at the point. Branches leave the axis where |K| is greatest along it. */
static MeetingKind kind_at(Context *ctx, ExprList slope, const Root *root, double gain) {
    if (root->number.im != 0 || root->multiplicity > 1) return MEETING_CROSSING;
    const Expr *bend =
        value_at(ctx, coefficients_derivative(ctx, slope), formula_unround(ctx, root->value));
    return formula_has_sign(ctx, bend, gain > 0 ? 1 : -1) ? MEETING_BREAKAWAY : MEETING_BREAK_IN;
}

static void add_if_real(Context *ctx, MeetingList *meetings, System loop, ExprList slope,
                        const Root *root) {
    const Expr *point = formula_unround(ctx, root->value);
    const Expr *below = value_at(ctx, loop.numerator, point);
    const Expr *gain =
        expr_negate(ctx, expr_divide(ctx, value_at(ctx, loop.denominator, point), below));
    const Complex number = constant_to_complex(ctx, gain);
    if (fabs(number.im) > NEGLIGIBLE * fabs(number.re)) {
        step(ctx, shortened(ctx, *root).value, "K is not real, so the locus does not pass through");
        return;
    }
    gain = root->value->digits ? expr_from_double(ctx, number.re)
                               : expr_expand(ctx, expr_cancel(ctx, gain));
    LIST_PUSH(ctx, *meetings,
              (Meeting){shortened(ctx, *root), gain, root->multiplicity + 1,
                        kind_at(ctx, slope, root, number.re)});
}

static int compare_meetings(const void *a, const void *b, const void *data) {
    const double first = ((const Meeting *)a)->point.number.re;
    const double second = ((const Meeting *)b)->point.number.re;
    (void)data;
    return (first < second) - (first > second);
}

MeetingList locus_meetings(Context *ctx, System loop) {
    system_require_no_delay(ctx, loop, "a root locus");
    system_require_numbers(ctx, loop, "a root locus");
    MeetingList meetings = {0};
    const ExprList slope = slope_numerator(ctx, loop);
    if (slope.count == 0) return meetings;
    step(ctx, expr_from_coefficients(ctx, slope, expr_s(ctx)),
         "For the loop N/D, K = -D/N. Branches meet where dK/ds = 0, at roots of N*D' - N'*D =");
    const ExprList poles = repeated_part(ctx, loop.denominator);
    const ExprList known = coefficients_multiply(ctx, poles, repeated_part(ctx, loop.numerator));
    const RootList starts = roots_of(ctx, poles);
    for (size_t i = 0; i < starts.count; i++)
        LIST_PUSH(ctx, meetings,
                  (Meeting){shortened(ctx, starts.items[i]), expr_integer(ctx, 0),
                            starts.items[i].multiplicity + 1, MEETING_START});
    const RootList others = roots_of(ctx, coefficients_divide(ctx, slope, known).quotient);
    for (size_t i = 0; i < others.count; i++)
        add_if_real(ctx, &meetings, loop, slope, &others.items[i]);
    sort(ctx, meetings.items, meetings.count, sizeof *meetings.items, compare_meetings, NULL);
    return meetings;
}

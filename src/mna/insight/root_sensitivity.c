/* A factor a0 + a1*s + a2*s^2 of the denominator is a section, with
 *
 *     w0 = sqrt(a0/a2),   Q = sqrt(a0*a2)/a1,   S(w0) = (S0 - S2)/2,   S(Q) = (S0 + S2)/2 - S1,
 *
 * where Sk is the sensitivity of ak. This holds for Q <= 1/2 too, and the poles of the section have
 * S(w0) +- S(Q)*a1/sqrt(a1^2 - 4*a0*a2).
 *
 * A denominator that does not fall into such factors gives only numbers. Near a simple pole p, log
 * H is -log(s - p) plus something smooth, so the sensitivity of H has a pole there whose residue is
 * x*dp/dx. A section is then a complex pair: w0 = |p|, Q = -|p|/(2 Re p). */
#include <math.h>

#include "cas/approximate/length.h"
#include "cas/approximate/valued.h"
#include "cas/expr/evaluate.h"
#include "cas/roots/coefficients.h"
#include "mna/insight/measure.h"
#include "mna/insight/sensitivity.h"

enum { MOST_FACTOR_TERMS = 2000 };

#define NEGLIGIBLE 1e-11 /* a sensitivity this small is rounding */
#define RADIUS 1e-3      /* of the room around a pole; the error is its fourth power */
#define LEAST_ROOM 1e-11 /* of the pole */

/* A factor of the denominator, or one of its poles. */
typedef struct {
    ExprList a;      /* the coefficients, in the variation's symbols */
    int branch;      /* for a pole of a section: the sign before the square root */
    double distance; /* from the origin; 0 without values */
} Subject;

typedef LIST(Subject) SubjectList;

static _Noreturn void refuse_nth(Context *ctx, const Transfer *transfer, Quantity quantity,
                                 size_t count) {
    const char *noun = quantity == QUANTITY_POLE ? "pole" : "second-order section";
    if (count == 0) fail(ctx, ERROR_UNSOLVABLE, "%s has no %s", transfer->label, noun);
    fail(ctx, ERROR_UNSOLVABLE, "--nth can be at most %zu: %s has no further %s", count,
         transfer->label, noun);
}

static _Noreturn void refuse_lossless(Context *ctx) {
    fail(ctx, ERROR_UNSOLVABLE, "the section has no loss, so its Q is infinite");
}

static Complex value_of(Context *ctx, const Variation *variation, const Expr *e) {
    return expr_evaluate(ctx, expr_substitute(ctx, e, &variation->values));
}

static const Expr *discriminant(Context *ctx, const Expr *const *a) {
    const Expr *const factors[] = {expr_integer(ctx, -4), a[0], a[2]};
    return expr_add(ctx, expr_raise(ctx, a[1], 2), expr_product(ctx, factors, COUNT_OF(factors)));
}

/* The root of a[0] + a[1]*s, or one of a section. */
static const Expr *pole_of(Context *ctx, const Expr *const *a, int branch) {
    if (branch == 0) return expr_negate(ctx, expr_divide(ctx, a[0], a[1]));
    const Expr *root = expr_sqrt(ctx, expr_factor(ctx, discriminant(ctx, a)));
    const Expr *above =
        expr_subtract(ctx, expr_multiply(ctx, expr_integer(ctx, branch), root), a[1]);
    return expr_divide(ctx, above, expr_multiply(ctx, expr_integer(ctx, 2), a[2]));
}

static void add_pole(Context *ctx, const Variation *variation, ExprList a, int branch,
                     SubjectList *subjects) {
    const Complex pole = variation->valued ? value_of(ctx, variation, pole_of(ctx, a.items, branch))
                                           : (Complex){0, 0};
    if (pole.im >= 0) LIST_PUSH(ctx, *subjects, (Subject){a, branch, complex_abs(pole)});
}

static int compare_subjects(const void *a, const void *b, const void *data) {
    (void)data;
    const float x = (float)((const Subject *)a)->distance,
                y = (float)((const Subject *)b)->distance;
    return (x > y) - (x < y);
}

/* False when the denominator has a factor of degree above two. */
static bool list_subjects(Context *ctx, const Variation *variation, const Expr *denominator,
                          Quantity quantity, SubjectList *subjects) {
    const ExprList factors = expr_factors(ctx, denominator);
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *factor = expr_base(factors.items[i]);
        if (length_expanded(ctx, (Ratio){factor, factor}) > MOST_FACTOR_TERMS) return false;
        const ExprList a = coefficients_of(ctx, factor, expr_s(ctx));
        if (a.count > 3) return false;
        if (a.count < 2 || expr_is(a.items[0], 0)) continue;
        if (quantity == QUANTITY_POLE) add_pole(ctx, variation, a, a.count == 3, subjects);
        if (quantity == QUANTITY_POLE && a.count == 3) add_pole(ctx, variation, a, -1, subjects);
        if (quantity == QUANTITY_POLE || a.count != 3) continue;
        const Expr *square = expr_divide(ctx, a.items[0], a.items[2]);
        const double distance =
            variation->valued ? complex_abs(value_of(ctx, variation, square)) : 0;
        LIST_PUSH(ctx, *subjects, (Subject){.a = a, .distance = distance});
    }
    sort(ctx, subjects->items, subjects->count, sizeof(Subject), compare_subjects, NULL);
    return true;
}

static const Expr *as_bound(Context *ctx, const Variation *variation, const Expr *e) {
    return expr_factor(ctx, expr_substitute(ctx, e, &variation->stand_as));
}

/* The square of w0 or Q is rational, and has twice the sensitivity. */
static Sensitivities of_section(Context *ctx, const Variation *variation, const Expr *const *a,
                                Quantity quantity) {
    if (quantity == QUANTITY_Q && expr_is(as_bound(ctx, variation, a[1]), 0)) refuse_lossless(ctx);
    const Expr *square =
        quantity == QUANTITY_FREQUENCY
            ? expr_divide(ctx, a[0], a[2])
            : expr_divide(ctx, expr_multiply(ctx, a[0], a[2]), expr_raise(ctx, a[1], 2));
    Sensitivities found = {variation,
                           .formulas = sensitivity_formulas(ctx, square, variation->symbols)};
    for (size_t k = 0; k < variation->symbols.count; k++)
        found.formulas[k] = as_bound(
            ctx, variation, expr_multiply(ctx, expr_fraction(ctx, 1, 2), found.formulas[k]));
    const Expr *bound = as_bound(ctx, variation, square);
    const Expr *damping = as_bound(ctx, variation, expr_divide(ctx, a[1], a[2]));
    int sign = 1;
    if (quantity == QUANTITY_FREQUENCY || expr_known_sign(ctx, damping, &sign)) {
        found.quantity =
            expr_multiply(ctx, expr_integer(ctx, sign), expr_positive_sqrt(ctx, bound));
        return found;
    }
    const Expr *w0 =
        expr_positive_sqrt(ctx, as_bound(ctx, variation, expr_divide(ctx, a[0], a[2])));
    found.quantity = expr_divide(ctx, w0, damping);
    return found;
}

static _Noreturn void refuse_repeated(Context *ctx) {
    fail(ctx, ERROR_UNSOLVABLE,
         "the pole is repeated, so its sensitivity is infinite; try --of w0 or --of q");
}

static Sensitivities of_pole(Context *ctx, const Variation *variation, Subject subject) {
    const Expr *const *a = subject.a.items, *bound[3];
    for (size_t k = 0; k < subject.a.count; k++) bound[k] = as_bound(ctx, variation, a[k]);
    Sensitivities found = {variation, .quantity = pole_of(ctx, bound, subject.branch)};
    if (subject.branch == 0) {
        found.formulas = sensitivity_formulas(ctx, pole_of(ctx, a, 0), variation->symbols);
        for (size_t k = 0; k < variation->symbols.count; k++)
            found.formulas[k] = as_bound(ctx, variation, found.formulas[k]);
        return found;
    }
    const Expr *square = expr_factor(ctx, discriminant(ctx, bound));
    if (expr_is(square, 0)) refuse_repeated(ctx);
    found.formulas = of_section(ctx, variation, a, QUANTITY_FREQUENCY).formulas;
    if (expr_is(a[1], 0)) return found;
    const Expr **of_q = of_section(ctx, variation, a, QUANTITY_Q).formulas;
    const Expr *weight = expr_multiply(ctx, expr_integer(ctx, subject.branch), bound[1]);
    for (size_t k = 0; k < variation->symbols.count; k++) {
        const Expr *above = expr_factor(ctx, expr_multiply(ctx, weight, of_q[k]));
        found.formulas[k] =
            expr_add(ctx, found.formulas[k], expr_divide(ctx, above, expr_sqrt(ctx, square)));
    }
    return found;
}

static Sensitivities in_numbers(Context *ctx, Sensitivities found) {
    const size_t count = found.variation->symbols.count;
    Complex *numbers = NEW_ARRAY(ctx, Complex, count);
    for (size_t k = 0; k < count; k++) numbers[k] = expr_evaluate(ctx, found.formulas[k]);
    return (Sensitivities){found.variation, .value = expr_evaluate(ctx, found.quantity),
                           .numbers = numbers};
}

static Landmarks valued_landmarks(Context *ctx, const Variation *variation,
                                  const Transfer *transfer) {
    Mna mna = *transfer->mna;
    mna.system = valued_system(ctx, &mna.system, &variation->values);
    Transfer valued = {&mna, transfer->question, transfer->label};
    valued.question.output = valued_vector(ctx, valued.question.output, &variation->values);
    valued.question.reference = valued_vector(ctx, valued.question.reference, &variation->values);
    const Ratio h = transfer_solve(ctx, &valued, (Wish){FORM_EXPANDED, false}).ratio;
    return landmarks_of(ctx, expr_divide(ctx, h.numerator, h.denominator));
}

static size_t choose_pole(Context *ctx, const Transfer *transfer, ComplexList poles,
                          Quantity quantity, size_t nth) {
    size_t count = 0;
    for (size_t i = 0; i < poles.count; i++) {
        const Complex p = poles.items[i];
        if (p.im < 0 || complex_abs(p) == 0 || (p.im == 0 && quantity != QUANTITY_POLE)) continue;
        if (++count == nth) return i;
    }
    refuse_nth(ctx, transfer, quantity, count);
}

/* The distance from a pole to the nearest other root, or to the origin. */
static double room_around(Context *ctx, const Landmarks *roots, size_t index) {
    const Complex p = roots->poles.items[index];
    double room = complex_abs(p);
    for (size_t i = 0; i < roots->poles.count; i++)
        if (i != index) room = fmin(room, complex_abs(complex_subtract(roots->poles.items[i], p)));
    if (room == 0) refuse_repeated(ctx);
    for (size_t i = 0; i < roots->zeros.count; i++)
        room = fmin(room, complex_abs(complex_subtract(roots->zeros.items[i], p)));
    if (room < LEAST_ROOM * complex_abs(p))
        fail(ctx, ERROR_LIMIT,
             "the pole lies so near another pole or zero that its sensitivity is past the limit of "
             "floating point");
    return room;
}

/* The mean of (s - p)/p * S(s) over four points of a small circle around the pole. */
static Complex *pole_sensitivities(Context *ctx, const Variation *variation,
                                   const Transfer *transfer, Complex p, double room) {
    static const Complex DIRECTIONS[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    Complex *means = NEW_ARRAY(ctx, Complex, variation->symbols.count);
    for (size_t i = 0; i < COUNT_OF(DIRECTIONS); i++) {
        const Complex s = complex_add(p, complex_scale(DIRECTIONS[i], RADIUS * room));
        const Complex weight = complex_scale(complex_divide(complex_subtract(s, p), p), 0.25);
        const Complex *around = sensitivity_at(ctx, variation, transfer, s).numbers;
        for (size_t k = 0; k < variation->symbols.count; k++)
            means[k] = complex_add(means[k], complex_multiply(weight, around[k]));
    }
    return means;
}

static Sensitivities of_numeric_pole(Context *ctx, const Variation *variation,
                                     const Transfer *transfer, Quantity quantity, size_t nth) {
    const Landmarks roots = valued_landmarks(ctx, variation, transfer);
    const size_t index = choose_pole(ctx, transfer, roots.poles, quantity, nth);
    const Complex p = roots.poles.items[index];
    if (quantity == QUANTITY_Q && p.re == 0) refuse_lossless(ctx);
    Sensitivities found = {variation, .value = p};
    found.numbers =
        pole_sensitivities(ctx, variation, transfer, p, room_around(ctx, &roots, index));
    if (quantity != QUANTITY_POLE)
        found.value = (Complex){complex_abs(p) / (quantity == QUANTITY_Q ? -2 * p.re : 1), 0};
    for (size_t k = 0; k < variation->symbols.count; k++) {
        Complex *number = &found.numbers[k];
        if (quantity == QUANTITY_FREQUENCY || p.im == 0) number->im = 0;
        *number = reading_new(*number, NEGLIGIBLE).value;
        if (quantity == QUANTITY_Q) *number = (Complex){number->im * p.im / p.re, 0};
    }
    return found;
}

static bool list_factors(Context *ctx, const Variation *variation, const Transfer *transfer,
                         Quantity quantity, SubjectList *subjects) {
    if (variation->numeric && quantity == QUANTITY_POLE) return false;
    const Answer h = transfer_solve(ctx, transfer, (Wish){FORM_FACTORED, true});
    return h.form == FORM_FACTORED &&
           list_subjects(ctx, variation, h.ratio.denominator, quantity, subjects);
}

Sensitivities sensitivity_of_root(Context *ctx, const Variation *variation,
                                  const Transfer *transfer, Quantity quantity, size_t nth) {
    if (!landmarks_exist(ctx, &transfer->mna->system))
        fail(ctx, ERROR_INPUT,
             "%s is not a ratio of polynomials in s, so its poles cannot be listed",
             transfer->label);
    SubjectList subjects = {0};
    if (list_factors(ctx, variation, transfer, quantity, &subjects)) {
        if (nth > subjects.count) refuse_nth(ctx, transfer, quantity, subjects.count);
        const Subject subject = subjects.items[nth - 1];
        if (quantity == QUANTITY_POLE) return of_pole(ctx, variation, subject);
        const Sensitivities found = of_section(ctx, variation, subject.a.items, quantity);
        return variation->numeric ? in_numbers(ctx, found) : found;
    }
    if (!variation->numeric)
        fail(ctx, ERROR_INPUT,
             "the poles of %s have no closed form; give every element a value, and use --numeric",
             transfer->label);
    return of_numeric_pole(ctx, variation, transfer, quantity, nth);
}

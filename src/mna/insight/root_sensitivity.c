/* A pole p is a root of the denominator D, so dp/dx = -D_x/D_s at s = p. A factor
 * a0 + a1*s + a2*s^2 is a section, with
 *
 *     w0 = sqrt(a0/a2),   Q = sqrt(a0*a2)/a1,   S(w0) = (S0 - S2)/2,   S(Q) = (S0 + S2)/2 - S1,
 *
 * where Sk is the sensitivity of ak. This holds for Q <= 1/2 too. Where D does not fall into such
 * factors, only numbers can be had, and a section is a complex pair: w0 = |p|, Q = -|p|/(2 Re p).
 */
#include <math.h>

#include "cas/approximate/gradient.h"
#include "cas/approximate/length.h"
#include "cas/expr/evaluate.h"
#include "cas/roots/coefficients.h"
#include "cas/roots/roots.h"
#include "mna/insight/measure.h"
#include "mna/insight/sensitivity.h"

enum { MOST_FACTOR_TERMS = 2000 };

#define NEGLIGIBLE 1e-12 /* a sensitivity this small is rounding */

/* A pole or a section, in the variation's symbols. */
typedef struct {
    const Expr *pole;
    ExprList section;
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

static Complex value_of(Context *ctx, const Variation *variation, const Expr *e) {
    return expr_evaluate(ctx, expr_substitute(ctx, e, &variation->values));
}

static void add_poles(Context *ctx, const Variation *variation, const Expr *factor,
                      SubjectList *subjects) {
    const RootList roots = roots_find(ctx, factor, expr_s(ctx));
    for (size_t i = 0; i < roots.count; i++) {
        const Expr *pole = roots.items[i].value;
        const Complex value = variation->valued ? value_of(ctx, variation, pole) : (Complex){0, 0};
        if (value.im >= 0 && !expr_is(pole, 0))
            LIST_PUSH(ctx, *subjects, (Subject){.pole = pole, .distance = complex_abs(value)});
    }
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
        if (quantity == QUANTITY_POLE) add_poles(ctx, variation, factor, subjects);
        if (quantity == QUANTITY_POLE || a.count != 3) continue;
        const Expr *square = expr_divide(ctx, a.items[0], a.items[2]);
        const double distance =
            variation->valued ? complex_abs(value_of(ctx, variation, square)) : 0;
        LIST_PUSH(ctx, *subjects, (Subject){.section = a, .distance = distance});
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
    if (quantity == QUANTITY_Q && expr_is(as_bound(ctx, variation, a[1]), 0))
        fail(ctx, ERROR_UNSOLVABLE, "the section has no loss, so its Q is infinite");
    const Expr *square =
        quantity == QUANTITY_FREQUENCY
            ? expr_divide(ctx, a[0], a[2])
            : expr_divide(ctx, expr_multiply(ctx, a[0], a[2]), expr_raise(ctx, a[1], 2));
    Sensitivities found = {variation,
                           .formulas = sensitivity_formulas(ctx, square, variation->symbols)};
    for (size_t k = 0; k < variation->symbols.count; k++)
        found.formulas[k] = as_bound(
            ctx, variation, expr_multiply(ctx, expr_fraction(ctx, 1, 2), found.formulas[k]));
    const Expr *w0 =
        expr_positive_sqrt(ctx, as_bound(ctx, variation, expr_divide(ctx, a[0], a[2])));
    found.quantity =
        quantity == QUANTITY_FREQUENCY
            ? w0
            : expr_multiply(ctx, w0, as_bound(ctx, variation, expr_divide(ctx, a[2], a[1])));
    return found;
}

static _Noreturn void refuse_repeated(Context *ctx) {
    fail(ctx, ERROR_UNSOLVABLE,
         "the pole is repeated, so its sensitivity is infinite; try --of w0 or --of q");
}

typedef struct {
    const Variation *variation;
    Sensitivities found;
} Job;

static void bind_pole(Context *ctx, void *data) {
    Job *job = data;
    for (size_t k = 0; k < job->variation->symbols.count; k++)
        job->found.formulas[k] = as_bound(ctx, job->variation, job->found.formulas[k]);
}

static Sensitivities of_pole(Context *ctx, const Variation *variation, const Expr *pole) {
    Job job = {variation,
               {variation, .quantity = expr_substitute(ctx, pole, &variation->stand_as)}};
    job.found.formulas = sensitivity_formulas(ctx, pole, variation->symbols);
    const ErrorKind error = context_try(ctx, bind_pole, &job);
    if (error == ERROR_UNSOLVABLE) refuse_repeated(ctx);
    if (error != ERROR_NONE) fail_again(ctx);
    return job.found;
}

static Sensitivities in_numbers(Context *ctx, Sensitivities found) {
    const size_t count = found.variation->symbols.count;
    Complex *numbers = NEW_ARRAY(ctx, Complex, count);
    for (size_t k = 0; k < count; k++) numbers[k] = expr_evaluate(ctx, found.formulas[k]);
    return (Sensitivities){found.variation, .value = expr_evaluate(ctx, found.quantity),
                           .numbers = numbers};
}

static Complex choose_pole(Context *ctx, const Transfer *transfer, const Expr *formula,
                           Quantity quantity, size_t nth) {
    const ComplexList poles = landmarks_of(ctx, formula).poles;
    size_t count = 0;
    for (size_t i = 0; i < poles.count; i++) {
        const Complex p = poles.items[i];
        if (p.im < 0 || complex_abs(p) == 0 || (p.im == 0 && quantity != QUANTITY_POLE)) continue;
        if (++count == nth) return p;
    }
    refuse_nth(ctx, transfer, quantity, count);
}

/* The denominator may hold the pole more often than the transfer function does. */
static void require_simple(Context *ctx, const Expr *denominator, Complex pole) {
    const RootList roots = roots_find(ctx, expr_cancel(ctx, denominator), expr_s(ctx));
    for (size_t i = 0; i < roots.count; i++)
        if (roots.items[i].multiplicity > 1 &&
            complex_abs(complex_subtract(roots.items[i].number, pole)) <=
                NEGLIGIBLE * complex_abs(pole))
            refuse_repeated(ctx);
}

/* -x*D_x/(s*D_s) at the pole, for each symbol x. */
static Complex *pole_sensitivities(Context *ctx, const Variation *variation,
                                   const Expr *denominator, Complex pole) {
    const size_t count = variation->symbols.count;
    ExprList symbols = {variation->symbols.items, count, 0};
    LIST_PUSH(ctx, symbols, expr_s(ctx));
    Complex *point = NEW_ARRAY(ctx, Complex, count + 1), *numbers = NEW_ARRAY(ctx, Complex, count);
    for (size_t k = 0; k < count; k++) point[k] = value_of(ctx, variation, symbols.items[k]);
    point[count] = pole;
    const Expr **slopes = gradient_of(ctx, denominator, symbols);
    for (size_t k = 0; k < count; k++) {
        progress(ctx, "sensitivities", k, count);
        Region *scratch = region_enter(ctx);
        const Expr *ratio = expr_divide(ctx, slopes[k], slopes[count]);
        const Complex slope =
            evaluator_run(evaluator_new(ctx, ratio, symbols.items, count + 1), point);
        region_free(ctx, scratch);
        numbers[k] = complex_multiply(slope, complex_divide(complex_scale(point[k], -1), pole));
    }
    return numbers;
}

static Sensitivities of_numeric_pole(Context *ctx, const Variation *variation,
                                     const Transfer *transfer, Ratio h, Quantity quantity,
                                     size_t nth) {
    const Expr *below = expr_substitute(ctx, h.denominator, &variation->values);
    const Expr *formula =
        expr_divide(ctx, expr_substitute(ctx, h.numerator, &variation->values), below);
    const Complex p = choose_pole(ctx, transfer, formula, quantity, nth);
    require_simple(ctx, below, p);
    if (quantity == QUANTITY_Q && p.re == 0)
        fail(ctx, ERROR_UNSOLVABLE, "the section has no loss, so its Q is infinite");
    Sensitivities found = {variation, .value = p};
    found.numbers = pole_sensitivities(ctx, variation, h.denominator, p);
    if (quantity != QUANTITY_POLE)
        found.value = (Complex){complex_abs(p) / (quantity == QUANTITY_Q ? -2 * p.re : 1), 0};
    for (size_t k = 0; k < variation->symbols.count; k++) {
        Complex *number = &found.numbers[k];
        if (quantity == QUANTITY_FREQUENCY) number->im = 0;
        if (quantity == QUANTITY_Q) *number = (Complex){number->im * p.im / p.re, 0};
        *number = reading_new(*number, NEGLIGIBLE).value;
    }
    return found;
}

Sensitivities sensitivity_of_root(Context *ctx, const Variation *variation,
                                  const Transfer *transfer, Quantity quantity, size_t nth) {
    const Ratio h = transfer_solve(ctx, transfer, (Wish){FORM_NESTED, false}).ratio;
    const Expr *formula = expr_divide(ctx, h.numerator, h.denominator);
    if (irrational_part(ctx, formula, expr_s(ctx)))
        fail(ctx, ERROR_INPUT,
             "%s is not a ratio of polynomials in s, so its poles cannot be listed",
             transfer->label);
    const Answer factored = transfer_solve(ctx, transfer, (Wish){FORM_FACTORED, true});
    SubjectList subjects = {0};
    const bool by_formula =
        !(variation->numeric && quantity == QUANTITY_POLE) && factored.form == FORM_FACTORED &&
        list_subjects(ctx, variation, factored.ratio.denominator, quantity, &subjects);
    if (by_formula) {
        if (nth > subjects.count) refuse_nth(ctx, transfer, quantity, subjects.count);
        const Subject subject = subjects.items[nth - 1];
        if (subject.pole) return of_pole(ctx, variation, subject.pole);
        const Sensitivities found = of_section(ctx, variation, subject.section.items, quantity);
        return variation->numeric ? in_numbers(ctx, found) : found;
    }
    if (!variation->numeric)
        fail(ctx, ERROR_INPUT,
             "the poles of %s have no closed form; give every element a value, and use --numeric",
             transfer->label);
    return of_numeric_pole(ctx, variation, transfer, factored.ratio, quantity, nth);
}

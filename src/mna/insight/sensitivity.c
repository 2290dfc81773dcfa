/* As formulas: H = N/D has S = x*N_x/N - x*D_x/D, and one reverse pass over the DAG of each part
 * gives its derivatives by all the elements.
 *
 * As numbers: with A x = b and the adjoint system A^T y = c, a stamp w*u*v^T changes the output
 * c . x by -(y . u)(v . x) dw. So two solves serve all elements, in a circuit of any size. */
#include "mna/insight/sensitivity.h"

#include <math.h>

#include "cas/approximate/gradient.h"
#include "cas/approximate/length.h"
#include "cas/approximate/valued.h"
#include "cas/expr/derivative.h"
#include "cas/expr/evaluate.h"
#include "mna/sweep/sweep.h"

enum { READABLE_TERMS = 60 }; /* a sensitivity has about the square of this */

#define CANCELLATION 1e-11 /* a sum this small beside its terms is rounding */

const Expr **sensitivity_formulas(Context *ctx, const Expr *e, ExprList symbols) {
    const Expr **slopes = gradient_of(ctx, e, symbols), *inverse = expr_invert(ctx, e);
    for (size_t k = 0; k < symbols.count; k++) {
        const Expr *const factors[] = {symbols.items[k], slopes[k], inverse};
        slopes[k] = expr_product(ctx, factors, COUNT_OF(factors));
    }
    return slopes;
}

static _Noreturn void refuse_zero(Context *ctx, const Transfer *transfer, const char *where) {
    fail(ctx, ERROR_UNSOLVABLE, "%s is zero%s, so it has no relative sensitivity", transfer->label,
         where);
}

Sensitivities sensitivity_of_transfer(Context *ctx, const Variation *variation,
                                      const Transfer *transfer, Wish wish) {
    Ratio h = transfer_solve(ctx, transfer, (Wish){FORM_NESTED, false}).ratio;
    const bool short_enough = length_expanded(ctx, h) <= READABLE_TERMS;
    if (expr_is_zero(ctx, expr_substitute(ctx, h.numerator, &variation->stand_as)))
        refuse_zero(ctx, transfer, "");
    const bool nested =
        wish.form == FORM_NESTED || (wish.may_nest && !short_enough && !variation->numeric);
    Sensitivities found = {variation, .nested = nested};
    const Expr **above =
        sensitivity_formulas(ctx, expr_group(ctx, h.numerator), variation->symbols);
    const Expr **below =
        sensitivity_formulas(ctx, expr_group(ctx, h.denominator), variation->symbols);
    bool renamed = false;
    for (size_t k = 0; k < variation->symbols.count; k++)
        renamed |= variation->stand_as.values.items[k] != variation->symbols.items[k];
    for (size_t k = 0; k < variation->symbols.count; k++) {
        progress(ctx, "sensitivities", k, variation->symbols.count);
        above[k] = expr_subtract(ctx, above[k], below[k]);
        if (renamed) above[k] = expr_substitute(ctx, above[k], &variation->stand_as);
        if (!nested) above[k] = expr_in_form(ctx, above[k], wish.form);
    }
    found.formulas = above;
    return found;
}

typedef struct {
    const Variation *variation;
    Complex s;
    WordMap places; /* of the variation's symbols */
    Complex *sums;  /* by symbol */
    double *sizes;  /* by symbol: of the terms of its sum */
} Tally;

static Complex value_at(Context *ctx, const Tally *tally, const Expr *e) {
    const Expr *s = expr_s(ctx), *valued = expr_substitute(ctx, e, &tally->variation->values);
    return evaluator_run(evaluator_new(ctx, valued, &s, 1), &tally->s);
}

static Complex along(Edge edge, const Complex *x) {
    return complex_subtract(x[edge.plus], x[edge.minus]);
}

/* Adds factor * x * d weight/dx to the sum of each symbol x in the weight. */
static void charge(Context *ctx, Tally *tally, const Expr *weight, Complex factor) {
    const ExprList symbols = expr_symbols(ctx, weight);
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *x = symbols.items[i];
        const size_t k = word_map_get(&tally->places, expr_key(x));
        if (k == NOT_FOUND) continue;
        const Expr *slope = expr_multiply(ctx, x, expr_differentiate(ctx, weight, x));
        const Complex term = complex_multiply(factor, value_at(ctx, tally, slope));
        tally->sums[k] = complex_add(tally->sums[k], term);
        tally->sizes[k] += complex_abs(term);
    }
}

/* Adds sign * the sensitivities of output . x, and returns that reading. */
static Complex charge_output(Context *ctx, Tally *tally, const Transfer *transfer,
                             const Mna *valued, const Complex *x, Vector output, double sign) {
    Complex reading = {0, 0};
    for (size_t i = 0; i < output.count; i++)
        reading =
            complex_add(reading, complex_multiply(value_at(ctx, tally, output.items[i].weight),
                                                  along(output.items[i].edge, x)));
    if (complex_abs(reading) == 0) refuse_zero(ctx, transfer, " or infinite at this frequency");
    const Complex scale = complex_divide((Complex){sign, 0}, reading);
    const Complex *y = sweep_unknowns(
        ctx, valued, valued_vector(ctx, output, &tally->variation->values), tally->s, true);
    const LinearSystem *system = &transfer->mna->system;
    for (size_t i = 0; i < system->stamps.count; i++) {
        const Stamp *stamp = &system->stamps.items[i];
        const Complex both = complex_multiply(along(stamp->row, y), along(stamp->column, x));
        Region *scratch = region_enter(ctx);
        charge(ctx, tally, stamp->weight, complex_multiply(both, complex_scale(scale, -1)));
        region_free(ctx, scratch);
    }
    for (size_t i = 0; i < output.count; i++)
        charge(ctx, tally, output.items[i].weight,
               complex_multiply(scale, along(output.items[i].edge, x)));
    return reading;
}

Sensitivities sensitivity_at(Context *ctx, const Variation *variation, const Transfer *transfer,
                             Complex s) {
    const size_t count = variation->symbols.count;
    Tally tally = {variation, s, .sums = NEW_ARRAY(ctx, Complex, count)};
    tally.sizes = NEW_ARRAY(ctx, double, count);
    for (size_t k = 0; k < count; k++)
        word_map_put(ctx, &tally.places, expr_key(variation->symbols.items[k]), k);
    Mna valued = *transfer->mna;
    valued.system = valued_system(ctx, &valued.system, &variation->values);
    const Question *question = &transfer->question;
    const Complex *x = sweep_unknowns(ctx, &valued, question->drive, tally.s, false);
    Complex value = charge_output(ctx, &tally, transfer, &valued, x, question->output, 1);
    if (question->reference.count > 0)
        value = complex_divide(
            value, charge_output(ctx, &tally, transfer, &valued, x, question->reference, -1));
    for (size_t k = 0; k < count; k++)
        tally.sums[k] = reading_new(tally.sums[k], CANCELLATION * tally.sizes[k]).value;
    return (Sensitivities){variation, .value = reading_new(value, 0).value, .numbers = tally.sums};
}

Spread sensitivity_spread(Context *ctx, const Variation *variation,
                          const Expr *const *sensitivities) {
    ExprList sizes = {0}, squares = {0};
    for (size_t k = 0; k < variation->symbols.count; k++) {
        const Expr *tolerance = variation->tolerances.items[k];
        if (!tolerance) continue;
        const Expr *change = expr_multiply(ctx, tolerance, sensitivities[k]);
        int sign = 0;
        LIST_PUSH(ctx, sizes,
                  expr_known_sign(ctx, change, &sign)
                      ? expr_multiply(ctx, expr_integer(ctx, sign), change)
                      : expr_call(ctx, FUNCTION_ABS, change));
        LIST_PUSH(ctx, squares, expr_raise(ctx, change, 2));
    }
    if (sizes.count == 0) return (Spread){0};
    const Expr *worst = expr_sum(ctx, sizes.items, sizes.count);
    const Expr *sum = expr_sum(ctx, squares.items, squares.count);
    return (Spread){worst, sum->has_symbol ? expr_positive_sqrt(ctx, sum) : expr_sqrt(ctx, sum)};
}

/* The diagram counts the terms whenever each element has a symbol of its own. Otherwise like terms
 * add up, and the only way to count them is to do that; so it is done where they are few. */
#include "mna/insight/size.h"

#include "cas/approximate/length.h"
#include "cas/expr/walk.h"
#include "cas/roots/coefficients.h"

enum { MOST_DEGREE = 500, MOST_TERMS_TO_ADD = 100000, FEW_SYMBOLS = 4 };

Integer size_total(Context *ctx, DensePoly counts) {
    Integer total = integer_of(0);
    for (size_t k = 0; k < counts.count; k++)
        total = integer_add(ctx, total, counts.coefficients[k]);
    return total;
}

static DensePoly count_written(Context *ctx, const Expr *polynomial, bool by_power) {
    if (expr_is(polynomial, 0)) return (DensePoly){0};
    const ExprList terms = expr_terms(ctx, polynomial);
    IndexList counts = {0};
    for (size_t i = 0; i < terms.count; i++) {
        const size_t power = by_power ? (size_t)power_of_s(terms.items[i]) : 0;
        while (counts.count <= power) LIST_PUSH(ctx, counts, 0);
        counts.items[power]++;
    }
    const DensePoly result = dense_new(ctx, counts.count);
    for (size_t k = 0; k < counts.count; k++)
        result.coefficients[k] = integer_from_word(ctx, counts.items[k]);
    return result;
}

typedef struct {
    size_t reactive, symbols;
    bool rational, plain; /* in s; plain weights hold it only as a factor */
} Survey;

static Survey survey_weights(Context *ctx, const LinearSystem *system) {
    Survey survey = {.rational = true, .plain = true};
    ExprList weights = {0};
    for (size_t i = 0; i < system->stamps.count; i++) {
        const Expr *weight = system->stamps.items[i].weight, *s = expr_s(ctx);
        LIST_PUSH(ctx, weights, weight);
        if (!expr_contains(ctx, weight, s)) continue;
        survey.reactive++;
        survey.rational &= !irrational_part(ctx, weight, s);
        survey.plain &= !expr_contains(
            ctx, expr_divide(ctx, weight, expr_raise(ctx, s, power_of_s(weight))), s);
    }
    const Walk walk = expr_walk(ctx, weights.items, weights.count);
    for (size_t i = 0; i < walk.nodes.count; i++)
        survey.symbols += walk.nodes.items[i]->kind == EXPR_SYMBOL;
    return survey;
}

TransferSize size_of_transfer(Context *ctx, const Transfer *transfer) {
    const LinearSystem *system = &transfer->mna->system;
    const Ratio nested = transfer_solve(ctx, transfer, (Wish){FORM_NESTED, false}).ratio;
    const Expr *const parts[] = {nested.numerator, nested.denominator};
    const Survey survey = survey_weights(ctx, system);
    TransferSize size = {.by_power = survey.plain && survey.reactive <= MOST_DEGREE,
                         .nodes = expr_walk(ctx, parts, COUNT_OF(parts)).nodes.count};
    if (survey.symbols > FEW_SYMBOLS) {
        linear_count_terms(ctx, system, &transfer->question, size.by_power, &size.terms);
        if (size.terms.exact || length_expanded(ctx, nested) > MOST_TERMS_TO_ADD) return size;
    }
    const Ratio ratio = expr_ratio(ctx, expr_divide(ctx, parts[0], parts[1]), FORM_EXPANDED);
    size.by_power = survey.rational;
    size.terms.numerator = count_written(ctx, ratio.numerator, size.by_power);
    size.terms.denominator = count_written(ctx, ratio.denominator, size.by_power);
    size.terms.exact = true;
    return size;
}

#include "cas/approximate/target.h"

#include <math.h>

#include "cas/expr/evaluate.h"

#define HOPELESS 1e30

double target_distance(const Target *target, const Complex *a, const Complex *b) {
    double worst = 0;
    for (size_t k = 0; k < target->count; k++) {
        const Complex gap = complex_subtract(a[k], b[k]), exact = target->exact[k];
        const double scale = 1 / (fabs(exact.re) + fabs(exact.im));
        const Complex x = complex_scale(gap, scale), y = complex_scale(exact, scale);
        const double square = (x.re * x.re + x.im * x.im) / (y.re * y.re + y.im * y.im);
        if (!(square < HOPELESS)) return INFINITY;
        if (square > worst) worst = square;
    }
    return (float)sqrt(worst);
}

void target_evaluate(Context *ctx, const Target *target, const Expr *e, Complex *values) {
    Region *scratch = region_enter(ctx);
    const Expr *s = expr_s(ctx);
    Evaluator *evaluator = evaluator_new(ctx, expr_substitute(ctx, e, target->values), &s, 1);
    for (size_t k = 0; k < target->count; k++) values[k] = evaluator_run(evaluator, &target->s[k]);
    region_free(ctx, scratch);
}

bool target_is_met(Context *ctx, const Target *target, Ratio ratio) {
    if (expr_is(expr_substitute(ctx, ratio.denominator, target->values), 0)) return false;
    Complex *values = NEW_ARRAY(ctx, Complex, target->count);
    target_evaluate(ctx, target, expr_divide(ctx, ratio.numerator, ratio.denominator), values);
    return target_error(target, values) <= target->budget;
}

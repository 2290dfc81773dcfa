/* What an approximation must match: a function of s, known at a few samples. */
#ifndef CAS_APPROXIMATE_TARGET_H
#define CAS_APPROXIMATE_TARGET_H

#include "cas/expr/walk.h"
#include "cas/number/complex.h"

typedef struct {
    const Substitution *values; /* a number for every symbol but s */
    const Complex *s, *exact;   /* by sample; no exact value is 0 */
    size_t count;
    double budget; /* the greatest |approximate/exact - 1| that is allowed */
} Target;

/* The greatest |a[k] - b[k]| / |exact[k]|; infinite where one is not a number. It is rounded to
 * single precision, so that choices between like elements do not hang on the last bits. */
double target_distance(const Target *target, const Complex *a, const Complex *b);

static inline double target_error(const Target *target, const Complex *approximate) {
    return target_distance(target, approximate, target->exact);
}

/* Fills in the value of e at each sample. */
void target_evaluate(Context *ctx, const Target *target, const Expr *e, Complex *values);

bool target_is_met(Context *ctx, const Target *target, Ratio ratio);

/* complex_divide() without its care for the ends of the range, for inner loops. */
static inline Complex quick_quotient(Complex a, Complex b) {
    return complex_scale(complex_multiply(a, complex_conjugate(b)),
                         1 / (b.re * b.re + b.im * b.im));
}

#endif

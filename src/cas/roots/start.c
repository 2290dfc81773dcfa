/* Where two terms a*x^i and b*x^k outweigh all others, k - i roots have about the modulus at which
 * the two balance. Such pairs are the edges of the upper convex hull of the points (k, log |a_k|),
 * the Newton polygon. For x^2 + 1e12*x + 1e12 it gives 1 and 1e12, however far apart they are. */
#include "cas/roots/start.h"

/* Keeps the guesses off the axes, whose symmetry an iteration could not leave. */
#define TWIST 0.7

static double slope(const double *sizes, size_t i, size_t k) {
    return (sizes[k] - sizes[i]) / (double)(k - i);
}

Wide *roots_start(Context *ctx, const double *sizes, size_t degree) {
    Wide *guesses = NEW_ARRAY(ctx, Wide, degree);
    for (size_t i = 0, next; i < degree; i = next) {
        next = degree;
        for (size_t k = degree - 1; k > i; k--)
            if (slope(sizes, i, k) > slope(sizes, i, next)) next = k;
        const double size = -slope(sizes, i, next), whole = floor(size);
        for (size_t k = i; k < next; k++) {
            const double turns = (double)(k - i) / (double)(next - i) + (double)i / (double)degree;
            const Complex guess = complex_polar(exp2(size - whole), 2 * PI * turns + TWIST);
            guesses[k] = wide_shift(wide_new(guess, 0), (int64_t)whole);
        }
    }
    return guesses;
}

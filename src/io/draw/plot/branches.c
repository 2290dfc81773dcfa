/* The root locus by continuation. At each gain the roots are found afresh, starting from those at
 * the gain before, and each is given to the branch whose last root is nearest. If any has moved
 * further than a small share of its size, the step is cut and tried again; so steps are short where
 * branches meet, and no branch jumps to another.
 *
 * The roots of f = D + K N come from Aberth's iteration, Newton's method for all of them at once,
 *
 *     x_i  <-  x_i - 1 / (f'(x_i)/f(x_i) - sum over k != i of 1/(x_i - x_k)),
 *
 *     f'/f = (sum of 1/(x - pole) + K L sum of 1/(x - zero)) / (1 + K L).
 *
 * L = N/D is taken as a product over its poles and zeros. Its coefficients would not do: rounded to
 * doubles, those of a ladder of thirty sections have quite other roots. A sweep costs n^2 for n
 * branches. The work is in x = s/unit, with the unit in the middle of the roots' sizes. */
#include "io/draw/plot/branches.h"

#include <math.h>

#include "cas/expr/evaluate.h"
#include "io/draw/plot/subject.h"

/* Moves, as a share of the root's size. */
#define LONGEST_MOVE 0.012
#define ARRIVED 0.002
#define CONVERGED 1e-13
/* How far a start is turned, so that two real roots can become a complex pair. */
#define NUDGE 1e-4
/* The shortest step in K, as a share of K. */
#define SHORTEST_STEP 1e-13

enum { MOST_TRIALS = 40000, MOST_SWEEPS = 100 };

static const Complex ONE = {1, 0};

typedef LIST(Complex) ComplexList;

/* L = weight * product(x - zero) / product(x - pole). */
typedef struct {
    ComplexList poles, zeros;
    size_t degree;
    double weight, unit;
    double floor,
        reach; /* below the first size a move counts as it is; past the second, not at all */
} Loop;

static ComplexList repeated(Context *ctx, RootList roots, double unit) {
    ComplexList list = {0};
    for (size_t i = 0; i < roots.count; i++)
        for (unsigned k = 0; k < roots.items[i].multiplicity; k++)
            LIST_PUSH(ctx, list, complex_scale(roots.items[i].number, 1 / unit));
    return list;
}

_Noreturn static void refuse(Context *ctx) {
    fail(ctx, ERROR_LIMIT, "this root locus is past the limit of floating point");
}

static Loop loop_of(Context *ctx, const ZerosAndPoles *roots, double reach) {
    double least = INFINITY, most = 0;
    const RootList all = subject_all_roots(ctx, roots);
    for (size_t k = 0; k < all.count; k++) {
        const double size = complex_abs(all.items[k].number);
        if (size > 0) least = fmin(least, size), most = fmax(most, size);
    }
    if (most == 0) least = most = 1;
    Loop loop = {.unit = sqrt(least) * sqrt(most)};
    loop.poles = repeated(ctx, roots->poles, loop.unit);
    loop.zeros = repeated(ctx, roots->zeros, loop.unit);
    loop.degree = loop.poles.count > loop.zeros.count ? loop.poles.count : loop.zeros.count;
    loop.weight = expr_evaluate(ctx, roots->gain).re *
                  pow(loop.unit, (double)loop.zeros.count - (double)loop.poles.count);
    loop.floor = least / loop.unit;
    loop.reach = reach / loop.unit;
    if (!isnormal(loop.weight)) refuse(ctx);
    return loop;
}

static Complex logarithmic_slope(const Loop *loop, double gain, Complex x) {
    Complex open = {gain * loop->weight, 0}, from_poles = {0, 0}, from_zeros = {0, 0};
    for (size_t k = 0; k < loop->degree; k++) {
        if (k < loop->poles.count) {
            const Complex inverse = complex_divide(ONE, complex_subtract(x, loop->poles.items[k]));
            from_poles = complex_add(from_poles, inverse);
            open = complex_multiply(open, inverse);
        }
        if (k < loop->zeros.count) {
            const Complex distance = complex_subtract(x, loop->zeros.items[k]);
            from_zeros = complex_add(from_zeros, complex_divide(ONE, distance));
            open = complex_multiply(open, distance);
        }
    }
    return complex_divide(complex_add(from_poles, complex_multiply(open, from_zeros)),
                          complex_add(ONE, open));
}

/* Whether the root has moved. One that is right on a pole, a zero or a root of f has not. */
static bool improve(const Loop *loop, double gain, Complex *roots, size_t i) {
    Complex pull = logarithmic_slope(loop, gain, roots[i]);
    for (size_t k = 0; k < loop->degree; k++)
        if (roots[k].re != roots[i].re || roots[k].im != roots[i].im)
            pull =
                complex_subtract(pull, complex_divide(ONE, complex_subtract(roots[i], roots[k])));
    const Complex change = complex_divide(ONE, pull);
    if (!isfinite(change.re) || !isfinite(change.im)) return false;
    roots[i] = complex_subtract(roots[i], change);
    return complex_abs(change) > CONVERGED * (loop->floor + complex_abs(roots[i]));
}

static void find_roots(const Loop *loop, double gain, const Complex *near, Complex *roots) {
    for (size_t k = 0; k < loop->degree; k++)
        roots[k] = complex_add(
            near[k], complex_polar(NUDGE * (loop->floor + complex_abs(near[k])), (double)k + 1));
    bool moved = true;
    for (int sweep = 0; moved && sweep < MOST_SWEEPS; sweep++) {
        moved = false;
        for (size_t i = 0; i < loop->degree; i++) moved |= improve(loop, gain, roots, i);
    }
}

static double move(const Loop *loop, Complex from, Complex to) {
    return complex_abs(complex_subtract(to, from)) / (loop->floor + complex_abs(from));
}

/* Reorders the roots so that each stands where the nearest of `before` does; the branches in
 * reach have their pick. Gives the longest move that counts. */
static double match(const Loop *loop, const Complex *before, Complex *roots) {
    double longest = 0;
    for (size_t i = 0; i < loop->degree; i++) {
        if (complex_abs(before[i]) > loop->reach) continue;
        size_t best = i;
        for (size_t k = 0; k < loop->degree; k++)
            if ((k > i || complex_abs(before[k]) > loop->reach) &&
                move(loop, before[i], roots[k]) < move(loop, before[i], roots[best]) - 1e-9)
                best = k;
        const Complex nearest = roots[best];
        roots[best] = roots[i];
        roots[i] = nearest;
    }
    for (size_t i = 0; i < loop->degree; i++)
        if (fmin(complex_abs(before[i]), complex_abs(roots[i])) <= loop->reach)
            longest = fmax(longest, move(loop, before[i], roots[i]));
    return longest;
}

/* Whether the roots that are still in reach are as many as the zeros, and each at one. */
static bool has_ended(const Loop *loop, const Complex *roots) {
    size_t arrived = 0;
    for (size_t i = 0; i < loop->degree; i++) {
        if (complex_abs(roots[i]) > loop->reach) continue;
        double nearest = INFINITY;
        for (size_t k = 0; k < loop->zeros.count; k++)
            nearest = fmin(nearest, move(loop, loop->zeros.items[k], roots[i]));
        if (nearest > ARRIVED) return false;
        arrived++;
    }
    return arrived >= loop->zeros.count;
}

/* With more zeros than poles, some branches come in from infinity: start where they are far out. */
static double start(Context *ctx, const Loop *loop, Complex *roots) {
    for (size_t k = 0; k < loop->poles.count; k++) roots[k] = loop->poles.items[k];
    const size_t excess = loop->degree - loop->poles.count;
    if (excess == 0) return 0;
    const double radius = 100 * loop->reach;
    for (size_t k = 0; k < excess; k++)
        roots[loop->poles.count + k] =
            complex_polar(radius, 2 * PI * (double)k / (double)excess + 1);
    const double gain = pow(radius, -(double)excess) / fabs(loop->weight);
    if (!isnormal(gain)) refuse(ctx);
    find_roots(loop, gain, roots, roots);
    return gain;
}

static Stage stage_of(Context *ctx, const Loop *loop, double gain, const Complex *roots) {
    Complex *in_s = NEW_ARRAY(ctx, Complex, loop->degree);
    for (size_t k = 0; k < loop->degree; k++) {
        in_s[k] = complex_scale(roots[k], loop->unit);
        if (fabs(in_s[k].im) < 1e-12 * fabs(in_s[k].re)) in_s[k].im = 0;
    }
    return (Stage){gain, in_s};
}

Branches branches_follow(Context *ctx, const ZerosAndPoles *roots, double reach) {
    const Loop loop = loop_of(ctx, roots, reach);
    Branches branches = {.branch_count = loop.degree};
    Complex *last = NEW_ARRAY(ctx, Complex, loop.degree),
            *next = NEW_ARRAY(ctx, Complex, loop.degree);
    double gain = start(ctx, &loop, last), step = gain > 0 ? gain : 1 / fabs(3 * loop.weight);
    LIST_PUSH(ctx, branches.stages, stage_of(ctx, &loop, gain, last));
    for (size_t trial = 0; !has_ended(&loop, last); trial++) {
        progress(ctx, "following the roots", trial, 0);
        if (trial == MOST_TRIALS || !isfinite(gain + step) || step == 0) refuse(ctx);
        find_roots(&loop, gain + step, last, next);
        const double moved = match(&loop, last, next);
        /* Where many branches meet, they move further than this for the least change of K. */
        if (moved > LONGEST_MOVE && step > SHORTEST_STEP * gain) {
            step /= 4;
            continue;
        }
        gain += step;
        for (size_t k = 0; k < loop.degree; k++) last[k] = next[k];
        LIST_PUSH(ctx, branches.stages, stage_of(ctx, &loop, gain, last));
        if (moved < LONGEST_MOVE / 2) step *= 1.7;
    }
    return branches;
}

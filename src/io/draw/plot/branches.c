/* The root locus by continuation. At each gain the roots are found afresh, starting from those at
 * the gain before, and each is given to the branch whose last root is nearest. If any has moved
 * further than a small share of its size, the step is cut and tried again; so steps are short where
 * branches meet, and no branch jumps to another. A step costs n^2 for n branches.
 *
 * The work is done in x = s/unit, with the unit in the middle of the roots' sizes, so that no
 * coefficient overflows. */
#include "io/draw/plot/branches.h"

#include <math.h>

#include "cas/expr/evaluate.h"
#include "cas/roots/quick.h"
#include "io/draw/plot/subject.h"

/* Moves, as a share of the root's size. */
#define LONGEST_MOVE 0.012
#define ARRIVED 0.002
/* A step in K that is not cut further, as a share of K: a branch is passing through infinity. */
#define SHORTEST_STEP 1e-9

enum { MOST_TRIALS = 40000 };

typedef struct {
    size_t degree;
    const double *poles, *zeros; /* coefficients in x: D + K N is poles + K*weight*zeros */
    double weight, unit;
    double floor; /* the size, in x, below which a move is judged absolutely */
    const ZerosAndPoles *loop;
} Pencil;

typedef LIST(Complex) ComplexList;

static ComplexList repeated(Context *ctx, RootList roots, double unit) {
    ComplexList list = {0};
    for (size_t i = 0; i < roots.count; i++)
        for (unsigned k = 0; k < roots.items[i].multiplicity; k++)
            LIST_PUSH(ctx, list, complex_scale(roots.items[i].number, 1 / unit));
    return list;
}

static const double *polynomial_with(Context *ctx, ComplexList roots, size_t degree) {
    Complex *p = NEW_ARRAY(ctx, Complex, degree + 1);
    p[0].re = 1;
    for (size_t i = 0; i < roots.count; i++)
        for (size_t k = i + 2; k-- > 0;)
            p[k] = complex_subtract(k ? p[k - 1] : (Complex){0, 0},
                                    complex_multiply(roots.items[i], p[k]));
    double *real = NEW_ARRAY(ctx, double, degree + 1);
    for (size_t k = 0; k <= degree; k++) real[k] = p[k].re;
    return real;
}

static Pencil pencil_of(Context *ctx, const ZerosAndPoles *loop) {
    double least = INFINITY, most = 0;
    const RootList all = subject_all_roots(ctx, loop);
    for (size_t k = 0; k < all.count; k++) {
        const double size = complex_abs(all.items[k].number);
        if (size > 0) least = fmin(least, size), most = fmax(most, size);
    }
    if (most == 0) least = most = 1;
    Pencil pencil = {.unit = sqrt(least) * sqrt(most), .loop = loop};
    const ComplexList poles = repeated(ctx, loop->poles, pencil.unit);
    const ComplexList zeros = repeated(ctx, loop->zeros, pencil.unit);
    pencil.degree = poles.count > zeros.count ? poles.count : zeros.count;
    pencil.poles = polynomial_with(ctx, poles, pencil.degree);
    pencil.zeros = polynomial_with(ctx, zeros, pencil.degree);
    pencil.weight = expr_evaluate(ctx, loop->gain).re *
                    pow(pencil.unit, (double)zeros.count - (double)poles.count);
    pencil.floor = least / pencil.unit;
    if (!isnormal(pencil.weight))
        fail(ctx, ERROR_LIMIT, "the gain of this loop is past the limit of floating point");
    return pencil;
}

static double move(const Pencil *pencil, Complex from, Complex to) {
    return complex_abs(complex_subtract(to, from)) / (pencil->floor + complex_abs(from));
}

/* Reorders the roots so that each stands where the nearest of `before` does. Gives the longest
 * move. */
static double match(const Pencil *pencil, const Complex *before, Complex *roots) {
    double longest = 0;
    for (size_t i = 0; i < pencil->degree; i++) {
        size_t best = i;
        for (size_t k = i + 1; k < pencil->degree; k++)
            if (move(pencil, before[i], roots[k]) < move(pencil, before[i], roots[best]) - 1e-12)
                best = k;
        const Complex nearest = roots[best];
        roots[best] = roots[i];
        roots[i] = nearest;
        longest = fmax(longest, move(pencil, before[i], nearest));
    }
    return longest;
}

/* NULL at a gain where a root is at infinity. */
static Complex *roots_at(Context *ctx, const Pencil *pencil, double gain, const Complex *near) {
    double *p = NEW_ARRAY(ctx, double, pencil->degree + 1);
    for (size_t k = 0; k <= pencil->degree; k++)
        p[k] = pencil->poles[k] + gain * pencil->weight * pencil->zeros[k];
    return p[pencil->degree] != 0 ? roots_quick(ctx, p, pencil->degree, near) : NULL;
}

/* Whether the roots that are still in reach are as many as the zeros, and each at one. */
static bool has_ended(const Pencil *pencil, const Complex *roots, double reach) {
    const RootList zeros = pencil->loop->zeros;
    size_t wanted = 0, arrived = 0;
    for (size_t k = 0; k < zeros.count; k++) wanted += zeros.items[k].multiplicity;
    for (size_t i = 0; i < pencil->degree; i++) {
        if (complex_abs(roots[i]) * pencil->unit > reach) continue;
        double nearest = INFINITY;
        for (size_t k = 0; k < zeros.count; k++) {
            const Complex zero = complex_scale(zeros.items[k].number, 1 / pencil->unit);
            const double blur = 2 * pow(1e-14, 1.0 / zeros.items[k].multiplicity);
            nearest = fmin(nearest, move(pencil, zero, roots[i]) - blur);
        }
        if (nearest > ARRIVED) return false;
        arrived++;
    }
    return arrived >= wanted;
}

/* With more zeros than poles, some branches come in from infinity: start where they are far out. */
static Stage first_stage(Context *ctx, const Pencil *pencil, double reach) {
    const ComplexList poles = repeated(ctx, pencil->loop->poles, pencil->unit);
    if (poles.count == pencil->degree) return (Stage){0, poles.items};
    const double excess = (double)(pencil->degree - poles.count);
    const double gain = pow(pencil->unit / (100 * reach), excess) / fabs(pencil->weight);
    const Complex *roots = roots_at(ctx, pencil, gain, NULL);
    if (!roots) fail(ctx, ERROR_LIMIT, "the root locus is past the limit of floating point");
    return (Stage){gain, roots};
}

/* A root that is m-fold is blurred by rounding, and no step is short enough to undo that. */
static double longest_move(Context *ctx, const Pencil *pencil) {
    unsigned most = 1;
    const RootList all = subject_all_roots(ctx, pencil->loop);
    for (size_t k = 0; k < all.count; k++)
        if (all.items[k].multiplicity > most) most = all.items[k].multiplicity;
    return fmax(LONGEST_MOVE, 3 * pow(1e-15, 1.0 / most));
}

static Stage in_s(Context *ctx, const Pencil *pencil, Stage stage) {
    Complex *roots = NEW_ARRAY(ctx, Complex, pencil->degree);
    for (size_t k = 0; k < pencil->degree; k++) {
        roots[k] = complex_scale(stage.roots[k], pencil->unit);
        if (fabs(roots[k].im) < 1e-12 * fabs(roots[k].re)) roots[k].im = 0;
    }
    return (Stage){stage.gain, roots};
}

Branches branches_follow(Context *ctx, const ZerosAndPoles *loop, double reach) {
    const Pencil pencil = pencil_of(ctx, loop);
    const double allowed = longest_move(ctx, &pencil);
    Branches branches = {.branch_count = pencil.degree};
    Stage last = first_stage(ctx, &pencil, reach);
    LIST_PUSH(ctx, branches.stages, in_s(ctx, &pencil, last));
    double step = last.gain > 0 ? last.gain : 1 / fabs(pencil.weight);
    for (size_t trial = 0; !has_ended(&pencil, last.roots, reach); trial++) {
        progress(ctx, "following the roots", trial, 0);
        if (trial == MOST_TRIALS || !isfinite(last.gain + step) || step == 0)
            fail(ctx, ERROR_LIMIT, "following these roots is past the limit of floating point");
        Complex *roots = roots_at(ctx, &pencil, last.gain + step, last.roots);
        const double moved = roots ? match(&pencil, last.roots, roots) : INFINITY;
        if (moved > allowed && step > SHORTEST_STEP * last.gain) {
            step /= 4;
            continue;
        }
        if (roots) {
            last = (Stage){last.gain + step, roots};
            LIST_PUSH(ctx, branches.stages, in_s(ctx, &pencil, last));
        }
        step *= moved < allowed / 2 || moved > allowed ? 1.7 : 1;
    }
    return branches;
}

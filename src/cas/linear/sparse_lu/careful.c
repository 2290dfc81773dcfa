/* Iterative refinement, and an estimate of the error that remains.
 *
 * Summing stamps into cells loses digits: beside 1 mOhm, 1 TOhm leaves no trace. But the factors
 * need only be roughly right. The residual r = b - A x is taken from the stamps themselves, in
 * extended precision, and x += (L U)^-1 r then gains the same number of digits with every pass.
 * Where that stalls, or a pivot has all but cancelled, the factors are made again in extended
 * precision.
 *
 * What is left is the rounding of the weights. Perturbing them at random by dA changes x by the
 * series
 *
 *     d1 + d2 + ...,    d1 = -A^-1 dA x,    d2 = -A^-1 dA d1.
 *
 * d1 is the error. If it is as large as the answer, the answer is 0 or infinite for all that can be
 * told, and d2 says which: at a zero the series falls off at once, and at a pole it does not.
 *
 * The cost is one factorisation, or two, and about ten solves for each drive. */
#include "cas/linear/sparse_lu/careful.h"

#include <float.h>
#include <string.h>

/* A pivot that is this much smaller than its column may be rounding error, in double precision. */
#define WEAK_PIVOT 1e-13
/* Corrections, relative to x: one that ends the refinement, and one that shows that it works. */
#define FINISHED 1e-30
#define CONVERGING 1e-20
/* The share of an answer from which its error leaves it meaningless. */
#define MEANINGLESS 1e-2
/* The ratio d2/d1 from which the series does not fall off. */
#define NOT_FALLING 1e-3
/* An error below this share of the largest unknown is no sign of a pole. */
#define FAINT 1e-12

enum { MAX_PASSES = 16 };

typedef struct {
    const Pattern *pattern;
    const Complex *shapes;
    Factors *factors;
    /* Each is indexed by unknown, with 0 for the dummy. */
    Extended *x, *right_side, *correction, *first_change, *second_change, *slope;
    Extended *free_motion; /* a solution of A x = 0 */
    double x_size;
} Refinement;

static const Terms no_terms;

static Extended weight_of(const Refinement *r, const Term *term, WeightKind kind) {
    Complex weight =
        complex_scale(r->shapes[term_shape(r->pattern, term, kind)], term->coefficient);
    if (kind == WEIGHT_NOISE)
        weight = complex_multiply(weight, (Complex){term->noise_re, term->noise_im});
    return extended_of(weight);
}

static Extended term_times(const Refinement *r, const Term *term, WeightKind kind,
                           const Extended *x) {
    Extended across = extended_subtract(x[term->column.plus], x[term->column.minus]);
    return extended_multiply(weight_of(r, term, kind), across);
}

static void move_between(Extended *rows, uint32_t to, uint32_t from, Extended amount) {
    if (to) rows[to] = extended_add(rows[to], amount);
    if (from) rows[from] = extended_subtract(rows[from], amount);
}

/* rows -= A x, where A has that kind of weight. */
static void subtract_stamps(const Refinement *r, WeightKind kind, const Extended *x,
                            Extended *rows) {
    for (size_t i = 0; i < r->pattern->stamps.count; i++) {
        const Term *term = &r->pattern->stamps.items[i];
        move_between(rows, term->row.minus, term->row.plus, term_times(r, term, kind, x));
    }
}

static size_t vector_bytes(const Refinement *r) {
    return ((size_t)r->pattern->order + 1) * sizeof(Extended);
}

/* rows = b - A x, where b and A have that kind of weight, and x may be NULL for zero. */
static void set_residual(const Refinement *r, Terms drive, WeightKind kind, const Extended *x,
                         Extended *rows) {
    memset(rows, 0, vector_bytes(r));
    for (size_t i = 0; i < drive.count; i++) {
        const Term *term = &drive.items[i];
        move_between(rows, term->row.plus, term->row.minus, weight_of(r, term, kind));
    }
    if (x) subtract_stamps(r, kind, x, rows);
}

static Complex output_of(const Refinement *r, Terms output, WeightKind kind, const Extended *x) {
    Extended sum = extended_of((Complex){0, 0});
    for (size_t i = 0; i < output.count; i++)
        sum = extended_add(sum, term_times(r, &output.items[i], kind, x));
    return sum.high;
}

/* What the output would be if nothing in it cancelled. */
static double output_bound(const Refinement *r, Terms output, const Extended *x) {
    double bound = 0;
    for (size_t i = 0; i < output.count; i++) {
        const Term *term = &output.items[i];
        bound += rough_size(weight_of(r, term, WEIGHT_VALUE).high) *
                 (rough_size(x[term->column.plus].high) + rough_size(x[term->column.minus].high));
    }
    return bound;
}

static double vector_size(const Refinement *r, const Extended *x) {
    double size = 0;
    for (size_t k = 1; k <= r->pattern->order; k++) size += rough_size(x[k].high);
    return size;
}

/* Solves A x = right_side, and improves x for as long as that goes well. Returns the last
 * correction relative to x, or infinity where there is no solution. */
static double solve_and_refine(const Refinement *r, Extended *x) {
    memcpy(x, r->right_side, vector_bytes(r));
    if (!factors_solve(r->factors, x, false)) return INFINITY;
    double size = vector_size(r, x) + DBL_MIN, last = 1;
    for (int pass = 0; pass < MAX_PASSES; pass++) {
        double before = last;
        memcpy(r->correction, r->right_side, vector_bytes(r));
        subtract_stamps(r, WEIGHT_VALUE, x, r->correction);
        factors_solve(r->factors, r->correction, false);
        for (size_t k = 1; k <= r->pattern->order; k++) x[k] = extended_add(x[k], r->correction[k]);
        last = vector_size(r, r->correction) / size;
        if (last <= FINISHED || !(last < before / 2)) break;
    }
    return last;
}

static bool is_free(const Refinement *r, Terms output) {
    return r->factors->deficiency > 0 &&
           rough_size(output_of(r, output, WEIGHT_VALUE, r->free_motion)) >
               4 * DBL_EPSILON * output_bound(r, output, r->free_motion);
}

static Reading read_output(const Refinement *r, Terms output) {
    Complex value = output_of(r, output, WEIGHT_VALUE, r->x);
    double unsettled = rough_size(output_of(r, output, WEIGHT_VALUE, r->correction));
    double first = rough_size(output_of(r, output, WEIGHT_VALUE, r->first_change));
    double second = rough_size(output_of(r, output, WEIGHT_VALUE, r->second_change));
    double diverging = unsettled + (second > NOT_FALLING * first ? first : 0);
    if (is_free(r, output) || !isfinite(rough_size(value) + diverging) ||
        (diverging > MEANINGLESS * rough_size(value) && diverging > FAINT * r->x_size))
        return reading_missing();
    double own = rough_size(output_of(r, output, WEIGHT_NOISE, r->x)) +
                 EXTENDED_EPSILON * output_bound(r, output, r->x);
    return reading_new(value, unsettled + first + own);
}

/* From A x = b follows A x' = b' - A' x. */
static void read_slopes(const Refinement *r, Terms drive, Reading *readings) {
    set_residual(r, drive, WEIGHT_SLOPE, r->x, r->right_side);
    bool exist = isfinite(solve_and_refine(r, r->slope));
    for (size_t i = 0; i < r->pattern->output_count; i++) {
        Terms output = r->pattern->outputs[i];
        readings[i].slope = exist ? complex_add(output_of(r, output, WEIGHT_VALUE, r->slope),
                                                output_of(r, output, WEIGHT_SLOPE, r->x))
                                  : reading_missing().slope;
    }
}

static void give_no_readings(Reading *readings, size_t count) {
    for (size_t i = 0; i < count; i++) readings[i] = reading_missing();
}

/* False when the refinement did not converge. */
static bool solve_drive(Refinement *r, Terms drive, Reading *readings) {
    const Pattern *pattern = r->pattern;
    set_residual(r, drive, WEIGHT_VALUE, NULL, r->right_side);
    double correction = solve_and_refine(r, r->x);
    if (!isfinite(correction)) {
        give_no_readings(readings, pattern->output_count);
        return false;
    }
    r->x_size = vector_size(r, r->x);
    set_residual(r, drive, WEIGHT_NOISE, r->x, r->first_change);
    factors_solve(r->factors, r->first_change, false);
    set_residual(r, no_terms, WEIGHT_NOISE, r->first_change, r->second_change);
    factors_solve(r->factors, r->second_change, false);
    for (size_t i = 0; i < pattern->output_count; i++)
        readings[i] = read_output(r, pattern->outputs[i]);
    if (pattern->slopes) read_slopes(r, drive, readings);
    return correction <= CONVERGING;
}

static bool solve_drives(Context *ctx, Refinement r, Reading *readings) {
    Region *scratch = region_enter(ctx);
    Extended **vectors[] = {
        &r.x,     &r.right_side, &r.correction, &r.first_change, &r.second_change,
        &r.slope, &r.free_motion};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = NEW_ARRAY(ctx, Extended, (size_t)r.pattern->order + 1);
    if (r.factors->deficiency > 0) factors_solve(r.factors, r.free_motion, true);
    bool converged = true;
    for (size_t i = 0; i < r.pattern->drive_count; i++) {
        progress(ctx, "sweeping", 0, 0);
        converged &= solve_drive(&r, r.pattern->drives[i], readings + i * r.pattern->output_count);
    }
    region_free(ctx, scratch);
    return converged;
}

static bool all_finite(const Complex *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(rough_size(values[i]))) return false;
    return true;
}

const Factors *careful_solve(Context *ctx, const Pattern *pattern, const Complex *shapes,
                             Reading *readings) {
    if (!all_finite(shapes, pattern->shapes.count)) {
        give_no_readings(readings, pattern->drive_count * pattern->output_count);
        return NULL;
    }
    Refinement r = {.pattern = pattern, .shapes = shapes};
    r.factors = factors_new(ctx, pattern, shapes, PRECISION_DOUBLE);
    bool enough = r.factors->weakest_pivot > WEAK_PIVOT && solve_drives(ctx, r, readings);
    factors_reduce_to_plan(ctx, r.factors);
    if (enough) return r.factors;
    r.factors = factors_new(ctx, pattern, shapes, PRECISION_EXTENDED);
    solve_drives(ctx, r, readings);
    return NULL;
}

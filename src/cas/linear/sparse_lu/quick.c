/* A short form of careful.c, in lanes: solve, refine once, and then solve once more for the
 * residual and random rounding errors together. That gives the error of each reading. A point
 * at which one has under ten good digits is left undone. The cost is one refactorisation, and three
 * solves for each drive. */
#include "cas/linear/sparse_lu/quick.h"

#include <string.h>

#include "cas/base/hash.h"

#define ACCURACY 1e-10
/* The most by which refinement may change a slope, which is then good to about its square. */
#define SLOPE_CHANGE 1e-5

static const Bundle zero;

Workspace workspace_new(Context *ctx, const Pattern *pattern, const Factors *plan) {
    Workspace w = {.factors = refactors_new(ctx, pattern, plan)};
    w.shapes = bundles_new(ctx, 2 * pattern->shapes.count);
    w.residual = bundles_new(ctx, (size_t)pattern->order + 1);
    w.x = bundles_new(ctx, (size_t)pattern->order + 1);
    w.slope = bundles_new(ctx, (size_t)pattern->order + 1);
    w.change = bundles_new(ctx, (size_t)pattern->order + 1);
    return w;
}

double workspace_bytes(const Factors *plan) {
    enum { BUNDLES_PER_UNKNOWN = 6 };
    double cells = (double)plan->lower.count + (double)plan->upper.count;
    return (cells + BUNDLES_PER_UNKNOWN * (double)plan->order) * sizeof(Bundle);
}

LANES_INLINE Bundle weight_of(const Workspace *w, const Term *term, WeightKind kind) {
    Bundle weight =
        bundle_scale(w->shapes[term_shape(w->factors.pattern, term, kind)], term->coefficient);
    return kind == WEIGHT_NOISE ? bundle_times(weight, (Complex){term->noise_re, term->noise_im})
                                : weight;
}

LANES_INLINE Bundle term_times(const Workspace *w, const Term *term, WeightKind kind,
                               const Bundle *x) {
    Bundle across = bundle_subtract(x[term->column.plus], x[term->column.minus]);
    return bundle_multiply(weight_of(w, term, kind), across);
}

/* Row 0 of the residual is never read. */
LANES_INLINE void move_between(Bundle *rows, uint32_t to, uint32_t from, Bundle amount) {
    bundle_store(&rows[to], bundle_add(rows[to], amount));
    bundle_store(&rows[from], bundle_subtract(rows[from], amount));
}

static void add_drive(Workspace *w, Terms drive, WeightKind kind) {
    for (size_t i = 0; i < drive.count; i++) {
        const Term *term = &drive.items[i];
        move_between(w->residual, term->row.plus, term->row.minus, weight_of(w, term, kind));
    }
}

/* residual -= A x, where A has that kind of weight. */
static void subtract_stamps(Workspace *w, WeightKind kind, const Bundle *x) {
    Terms stamps = w->factors.pattern->stamps;
    for (size_t i = 0; i < stamps.count; i++) {
        const Term *term = &stamps.items[i];
        move_between(w->residual, term->row.minus, term->row.plus, term_times(w, term, kind, x));
    }
}

/* residual += b - A x likewise. */
static void add_residual(Workspace *w, Terms drive, WeightKind kind) {
    add_drive(w, drive, kind);
    subtract_stamps(w, kind, w->x);
}

static Complex rounding_error(uint64_t bits) {
    enum { STEPS = 256 };
    double re = (double)(bits % STEPS) / STEPS, im = (double)(bits / STEPS % STEPS) / STEPS;
    return (Complex){DBL_EPSILON * (2 * re - 1), DBL_EPSILON * (2 * im - 1)};
}

/* The residual cannot see a small current that is summed with large ones. This adds what the sums
 * may have lost, to each row on its own, and what rounding may have done to the weights. */
static void add_noise(Workspace *w, Terms drive) {
    Terms stamps = w->factors.pattern->stamps;
    add_drive(w, drive, WEIGHT_NOISE);
    for (size_t i = 0; i < stamps.count; i++) {
        const Term *term = &stamps.items[i];
        Bundle amount = term_times(w, term, WEIGHT_VALUE, w->x);
        Complex noise = {term->noise_re, term->noise_im};
        uint64_t bits = hash_mix(0, i);
        move_between(w->residual, 0, term->row.plus,
                     bundle_times(amount, complex_add(noise, rounding_error(bits))));
        move_between(w->residual, term->row.minus, 0,
                     bundle_times(amount, complex_add(noise, rounding_error(bits >> 32))));
    }
}

static void add_output(const Workspace *w, Terms output, WeightKind kind, const Bundle *x,
                       Bundle *sum) {
    for (size_t i = 0; i < output.count; i++)
        *sum = bundle_add(*sum, term_times(w, &output.items[i], kind, x));
}

/* Solves A x = residual. Meanwhile `change` keeps that right-hand side. */
static void solve_and_refine(Workspace *w, Bundle *x) {
    size_t order = w->factors.pattern->order;
    memcpy(w->change + 1, w->residual + 1, order * sizeof(Bundle));
    refactors_solve(&w->factors, w->residual, x);
    memcpy(w->residual + 1, w->change + 1, order * sizeof(Bundle));
    subtract_stamps(w, WEIGHT_VALUE, x);
    refactors_solve(&w->factors, w->residual, w->change);
    for (size_t k = 1; k <= order; k++) bundle_store(&x[k], bundle_add(x[k], w->change[k]));
}

/* Writes the readings of one drive, from place `first` on. */
static void read_values(Workspace *w, Terms drive, Task *tasks, size_t count, size_t first) {
    const Pattern *pattern = w->factors.pattern;
    add_residual(w, drive, WEIGHT_VALUE);
    add_noise(w, drive);
    refactors_solve(&w->factors, w->residual, w->change);
    for (size_t i = 0; i < pattern->output_count; i++) {
        Bundle values = zero, errors = zero;
        add_output(w, pattern->outputs[i], WEIGHT_VALUE, w->x, &values);
        add_output(w, pattern->outputs[i], WEIGHT_VALUE, w->change, &errors);
        add_output(w, pattern->outputs[i], WEIGHT_NOISE, w->x, &errors);
        for (unsigned lane = 0; lane < count; lane++) {
            Complex value = bundle_get(&values, lane);
            double error = rough_size(bundle_get(&errors, lane)), size = rough_size(value);
            double allowed = ACCURACY * size + pattern->negligible + DBL_MIN;
            tasks[lane].done &= isfinite(size) && error <= allowed;
            tasks[lane].readings[first + i] = reading_new(value, error);
        }
    }
}

/* From A x = b follows A x' = b' - A' x. */
static void read_slopes(Workspace *w, Terms drive, Task *tasks, size_t count, size_t first) {
    const Pattern *pattern = w->factors.pattern;
    add_residual(w, drive, WEIGHT_SLOPE);
    solve_and_refine(w, w->slope);
    for (size_t i = 0; i < pattern->output_count; i++) {
        Bundle slopes = zero, changes = zero;
        add_output(w, pattern->outputs[i], WEIGHT_VALUE, w->change, &changes);
        add_output(w, pattern->outputs[i], WEIGHT_VALUE, w->slope, &slopes);
        add_output(w, pattern->outputs[i], WEIGHT_SLOPE, w->x, &slopes);
        for (unsigned lane = 0; lane < count; lane++) {
            Complex slope = tasks[lane].readings[first + i].slope = bundle_get(&slopes, lane);
            tasks[lane].done &= rough_size(bundle_get(&changes, lane)) <=
                                SLOPE_CHANGE * rough_size(slope) + DBL_MIN;
        }
    }
}

void quick_solve(Workspace *workspace, Task *tasks, size_t count) {
    const Pattern *pattern = workspace->factors.pattern;
    for (size_t i = 0; i < 2 * pattern->shapes.count; i++)
        for (unsigned lane = 0; lane < LANE_COUNT; lane++)
            bundle_set(&workspace->shapes[i], lane, tasks[lane < count ? lane : 0].shapes[i]);
    refactors_compute(&workspace->factors, workspace->shapes);
    for (unsigned lane = 0; lane < count; lane++) tasks[lane].done = workspace->factors.sound[lane];
    for (size_t i = 0; i < pattern->drive_count; i++) {
        size_t first = i * pattern->output_count;
        add_drive(workspace, pattern->drives[i], WEIGHT_VALUE);
        solve_and_refine(workspace, workspace->x);
        read_values(workspace, pattern->drives[i], tasks, count, first);
        if (pattern->slopes) read_slopes(workspace, pattern->drives[i], tasks, count, first);
    }
}

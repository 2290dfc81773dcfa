/* Sparse LU once the pivots are known: the arithmetic of factor.c without its searching.
 *
 * That is the same sequence of operations at every s, so each works on a bundle of points. The
 * columns are taken a panel at a time, kept densely on just the rows that they have. Neighbouring
 * columns mostly use the same columns of L, and each of those is then fetched from memory once for
 * the whole panel. Neighbouring columns of L often have the same rows too; a "run" of four such is
 * applied in one pass. Neither changes the order in which the terms of a cell are summed.
 *
 * A pivot that suited one frequency may be poor at another. So each is compared with the rest of
 * its column: far larger cells below it mean growth, and far larger ones above mean that it is
 * what is left of a cancellation. A lane in which that happens is marked unsound. */
#include "cas/linear/sparse_lu/refactor.h"

#include <string.h>

/* The least ratio of a pivot to the length of its column, with rows scaled. */
#define SOUND_PIVOT 1e-9

enum { PANEL_WIDTH = 8, RUN_LENGTH = 4, CACHE_LINE = 64, LOOK_AHEAD = 16 };

/* The columns first .. first + width - 1, and how far each has got. */
typedef struct {
    uint32_t first, width;
    size_t height;                /* the number of rows that any of them has */
    size_t next[PANEL_WIDTH];     /* its next cell of U */
    uint32_t needed[PANEL_WIDTH]; /* the column of L for that cell; at the end, its own number */
    Lanes length[PANEL_WIDTH];    /* the sum of the squares of its cells so far */
} Panel;

/* A column of the panel, and the multiple to take from it of a column of L, or of each of a run. */
typedef struct {
    Bundle *x;
    const Bundle *factor;
} Update;

/* Not zeroed, so that the thread that first writes to them bears the cost of their pages. */
static Bundle *bundles_unset(Context *ctx, size_t count) {
    char *bytes = block_resize(ctx, NULL, count + CACHE_LINE / sizeof(Bundle), sizeof(Bundle));
    return (Bundle *)(bytes + (CACHE_LINE - (uintptr_t)bytes % CACHE_LINE) % CACHE_LINE);
}

Bundle *bundles_new(Context *ctx, size_t count) {
    return memset(bundles_unset(ctx, count), 0, count * sizeof(Bundle));
}

static void give_places(const Refactors *f, Panel *panel, const uint32_t *rows, size_t from,
                        size_t to) {
    for (size_t i = from; i < to; i++) {
        uint32_t place = f->place_of_row[rows[i]];
        if (place < panel->height && f->row_at_place[place] == rows[i]) continue;
        f->row_at_place[panel->height] = rows[i];
        f->place_of_row[rows[i]] = (uint32_t)panel->height++;
    }
}

static void panel_start(const Refactors *f, Panel *panel, uint32_t first) {
    const Triangle *lower = &f->plan->lower, *upper = &f->plan->upper;
    uint32_t left = f->plan->order - first + 1;
    panel->first = first;
    panel->width = left < PANEL_WIDTH ? left : PANEL_WIDTH;
    panel->height = 0;
    give_places(f, panel, upper->rows, upper->start[first], upper->start[first + panel->width]);
    give_places(f, panel, f->plan->pivot_row, first, first + panel->width);
    give_places(f, panel, lower->rows, lower->start[first], lower->start[first + panel->width]);
}

Refactors refactors_new(Context *ctx, const Pattern *pattern, const Factors *plan) {
    Refactors f = {.pattern = pattern, .plan = plan};
    size_t size = (size_t)pattern->order + 1, tallest = 0;
    f.lower = bundles_unset(ctx, plan->lower.count + LOOK_AHEAD);
    f.upper = bundles_unset(ctx, plan->upper.count + LOOK_AHEAD) + LOOK_AHEAD;
    f.inverse_pivot = bundles_new(ctx, size);
    f.place_of_row = NEW_ARRAY(ctx, uint32_t, size);
    f.row_at_place = NEW_ARRAY(ctx, uint32_t, size);
    for (uint32_t first = 1; first <= plan->order; first += PANEL_WIDTH) {
        Panel panel;
        panel_start(&f, &panel, first);
        if (panel.height > tallest) tallest = panel.height;
    }
    f.panel = bundles_new(ctx, tallest * PANEL_WIDTH);
#ifdef LANES_MAY_USE_AVX
    f.use_avx = __builtin_cpu_supports("avx");
#endif
    return f;
}

LANES_INLINE Bundle *panel_cell(const Refactors *f, const Panel *panel, uint32_t row,
                                unsigned slot) {
    return &f->panel[slot * panel->height + f->place_of_row[row]];
}

LANES_INLINE void subtract_product(Bundle *target, Bundle a, Bundle b) {
    bundle_store(target, bundle_subtract(*target, bundle_multiply(a, b)));
}

LANES_INLINE void update_one(const Refactors *f, uint32_t k, Update update) {
    const uint32_t *rows = f->plan->lower.rows, *place_of_row = f->place_of_row;
    const Bundle *cells = f->lower, factor = *update.factor;
    for (size_t i = f->plan->lower.start[k], end = f->plan->lower.start[k + 1]; i < end; i++) {
        PREFETCH(&cells[i + LOOK_AHEAD]);
        subtract_product(&update.x[place_of_row[rows[i]]], cells[i], factor);
    }
}

LANES_INLINE Bundle less_run(Bundle x, const Bundle *const *run, size_t i, const Bundle *factors) {
    x = bundle_subtract(x, bundle_multiply(run[0][i], factors[0]));
    x = bundle_subtract(x, bundle_multiply(run[1][i], factors[1]));
    x = bundle_subtract(x, bundle_multiply(run[2][i], factors[2]));
    return bundle_subtract(x, bundle_multiply(run[3][i], factors[3]));
}

/* Takes the run that starts at k from one or two columns, in the rows below the run's own pivots.
 * Nearly all the time goes here. */
LANES_INLINE void update_by_run(const Refactors *f, uint32_t k, const Update *updates, bool two,
                                size_t pass) {
    const size_t *start = &f->plan->lower.start[k],
                 count = start[RUN_LENGTH] - start[RUN_LENGTH - 1];
    const uint32_t *rows = f->plan->lower.rows + start[RUN_LENGTH - 1],
                   *place_of_row = f->place_of_row;
    const Bundle *const run[RUN_LENGTH] = {f->lower + start[1] - count, f->lower + start[2] - count,
                                           f->lower + start[3] - count,
                                           f->lower + start[4] - count};
    /* Meanwhile each of the first passes fetches one column of what follows, which is needed next.
     */
    size_t ahead = start[RUN_LENGTH] + (pass % RUN_LENGTH) * count;
    if (ahead + count > f->plan->lower.count) ahead = start[0];
    Update a = updates[0], b = updates[two];
    for (size_t i = 0; i < count; i++) {
        size_t place = place_of_row[rows[i]];
        PREFETCH(&f->lower[ahead + i]);
        Bundle x = less_run(a.x[place], run, i, a.factor);
        if (two) bundle_store(&b.x[place], less_run(b.x[place], run, i, b.factor));
        bundle_store(&a.x[place], x);
    }
}

LANES_INLINE void look_ahead(const Refactors *f, Panel *panel, unsigned slot) {
    const Triangle *upper = &f->plan->upper;
    uint32_t column = panel->first + slot;
    size_t next = panel->next[slot];
    panel->needed[slot] =
        next < upper->start[column + 1] ? f->plan->pivot_column[upper->rows[next]] : column;
}

LANES_INLINE void load_column(const Refactors *f, Panel *panel, unsigned slot,
                              const Bundle *shapes) {
    const size_t *start = &f->pattern->column_start[panel->first + slot];
    for (size_t i = start[0]; i < start[1]; i++) {
        Entry entry = f->pattern->entries[i];
        Bundle *cell = panel_cell(f, panel, entry.row, slot);
        *cell = bundle_add(*cell, bundle_scale(shapes[entry.shape], entry.coefficient));
    }
    panel->length[slot] = (Lanes){0};
    panel->next[slot] = f->plan->upper.start[panel->first + slot];
    look_ahead(f, panel, slot);
}

/* Takes a finished cell out of the panel, and counts it towards the length of its column. */
LANES_INLINE Bundle take_cell(const Refactors *f, Panel *panel, uint32_t row, unsigned slot) {
    Bundle cell = bundle_take(panel_cell(f, panel, row, slot));
    Bundle scaled = bundle_scale(cell, f->plan->row_scale[row]);
    panel->length[slot] += scaled.re * scaled.re + scaled.im * scaled.im;
    return cell;
}

/* Finishes the cells of U in the pivot rows of the columns k .. k + length - 1, which are a run. */
LANES_INLINE Update write_upper(const Refactors *f, Panel *panel, unsigned slot, uint32_t k,
                                uint32_t length) {
    const uint32_t *pivots = &f->plan->pivot_row[k];
    Bundle *u = &f->upper[panel->next[slot]];
    for (uint32_t a = 0; a < length; a++) {
        const Bundle *below = &f->lower[f->plan->lower.start[k + a]];
        bundle_store(&u[a], take_cell(f, panel, pivots[a], slot));
        for (uint32_t b = a + 1; b < length; b++)
            subtract_product(panel_cell(f, panel, pivots[b], slot), below[b - a - 1], u[a]);
    }
    panel->next[slot] += length;
    look_ahead(f, panel, slot);
    return (Update){f->panel + slot * panel->height, u};
}

/* Applies column k of L, or the run that starts there, to those columns of the panel, from `from`
 * on, that need it. Runs start where panels do, so that all columns fall into step. */
LANES_INLINE void apply_column(const Refactors *f, Panel *panel, unsigned from, uint32_t k) {
    const bool *nested = &f->plan->holds_next[k];
    bool is_run = k < panel->first && k % RUN_LENGTH == 1 && nested[0] && nested[1] && nested[2];
    Update updates[PANEL_WIDTH];
    unsigned count = 0, done = 0;
    for (unsigned slot = from; slot < panel->width; slot++)
        if (panel->needed[slot] == k)
            updates[count++] = write_upper(f, panel, slot, k, is_run ? RUN_LENGTH : 1);
    for (; is_run && done + 2 <= count; done += 2)
        update_by_run(f, k, &updates[done], true, done / 2);
    if (is_run && done < count) update_by_run(f, k, &updates[done++], false, 0);
    for (; done < count; done++) update_one(f, k, updates[done]);
}

LANES_INLINE void finish_column(Refactors *f, Panel *panel, unsigned slot) {
    const Triangle *places = &f->plan->lower;
    uint32_t k = panel->first + slot, row = f->plan->pivot_row[k];
    Bundle pivot = bundle_scale(take_cell(f, panel, row, slot), f->plan->row_scale[row]);
    Lanes square = pivot.re * pivot.re + pivot.im * pivot.im;
    Bundle inverse = {pivot.re / square, -pivot.im / square};
    f->inverse_pivot[k] = inverse = bundle_scale(inverse, f->plan->row_scale[row]);
    for (size_t i = places->start[k]; i < places->start[k + 1]; i++)
        f->lower[i] = bundle_multiply(take_cell(f, panel, places->rows[i], slot), inverse);
    Lanes least = panel->length[slot] * (SOUND_PIVOT * SOUND_PIVOT);
    for (unsigned lane = 0; lane < LANE_COUNT; lane++)
        f->sound[lane] &= LANE(square, lane) > LANE(least, lane);
}

LANES_INLINE void factor_panel(Refactors *f, Panel *panel, const Bundle *shapes) {
    for (unsigned slot = 0; slot < panel->width; slot++) load_column(f, panel, slot, shapes);
    for (;;) {
        uint32_t k = panel->first;
        for (unsigned slot = 0; slot < panel->width; slot++)
            k = panel->needed[slot] < k ? panel->needed[slot] : k;
        if (k == panel->first) break;
        apply_column(f, panel, 0, k);
    }
    for (unsigned slot = 0; slot < panel->width; slot++) {
        finish_column(f, panel, slot);
        apply_column(f, panel, slot + 1, panel->first + slot);
    }
}

LANES_INLINE void compute(Refactors *f, const Bundle *shapes) {
    for (unsigned lane = 0; lane < LANE_COUNT; lane++) f->sound[lane] = true;
    for (uint32_t first = 1; first <= f->plan->order; first += PANEL_WIDTH) {
        Panel panel;
        panel_start(f, &panel, first);
        factor_panel(f, &panel, shapes);
    }
}

/* Each triangle is read straight through, L forwards and U backwards. */
LANES_INLINE void solve(const Refactors *f, Bundle *b, Bundle *x) {
    const Factors *plan = f->plan;
    const Triangle lower = plan->lower, upper = plan->upper;
    for (uint32_t k = 1; k <= plan->order; k++) {
        Bundle y = b[plan->pivot_row[k]];
        for (size_t i = lower.start[k], end = lower.start[k + 1]; i < end; i++) {
            PREFETCH(f->lower + i + LOOK_AHEAD);
            subtract_product(&b[lower.rows[i]], f->lower[i], y);
        }
    }
    for (uint32_t k = plan->order; k > 0; k--) {
        Bundle y = bundle_multiply(bundle_take(&b[plan->pivot_row[k]]), f->inverse_pivot[k]);
        bundle_store(&x[k], y);
        for (size_t i = upper.start[k + 1], first = upper.start[k]; i-- > first;) {
            PREFETCH(f->upper + i - LOOK_AHEAD);
            subtract_product(&b[upper.rows[i]], f->upper[i], y);
        }
    }
}

/* The same code is compiled a second time for processors with registers of four lanes. */
#ifdef LANES_MAY_USE_AVX
#define FOR_AVX __attribute__((target("avx")))
#else
#define FOR_AVX
#endif

FOR_AVX static void compute_with_avx(Refactors *f, const Bundle *shapes) {
    compute(f, shapes);
}

FOR_AVX static void solve_with_avx(const Refactors *f, Bundle *b, Bundle *x) {
    solve(f, b, x);
}

void refactors_compute(Refactors *factors, const Bundle *shapes) {
    if (factors->use_avx)
        compute_with_avx(factors, shapes);
    else
        compute(factors, shapes);
}

void refactors_solve(const Refactors *factors, Bundle *b, Bundle *x) {
    if (factors->use_avx)
        solve_with_avx(factors, b, x);
    else
        solve(factors, b, x);
}

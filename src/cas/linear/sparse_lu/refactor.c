/* Sparse LU once the pivots are known: the arithmetic of factor.c without its searching.
 *
 * That is the same sequence of operations at every s, so each works on a bundle of points. The
 * columns are taken a panel of four at a time. Neighbouring columns mostly use the same columns of
 * L, and each of those is then fetched from memory once for the four of them.
 *
 * A pivot that suited one frequency may be poor at another. So each is compared with the rest of
 * its column: far larger cells below it mean growth, and far larger ones above mean that it is
 * what is left of a cancellation. A lane in which that happens is marked unsound. */
#include "cas/linear/sparse_lu/refactor.h"

/* The least ratio of a pivot to the length of its column, with rows scaled. */
#define SOUND_PIVOT 1e-9

enum { PANEL_WIDTH = 4, CACHE_LINE = 64 };

/* The columns first .. first + width - 1, and how far each has got. */
typedef struct {
    uint32_t first, width;
    size_t next[PANEL_WIDTH];  /* its next cell of U */
    Lanes length[PANEL_WIDTH]; /* the sum of the squares of its cells so far */
} Panel;

Bundle *bundles_new(Context *ctx, size_t count) {
    char *bytes = allocate(ctx, count + CACHE_LINE / sizeof(Bundle), sizeof(Bundle));
    return (Bundle *)(bytes + (CACHE_LINE - (uintptr_t)bytes % CACHE_LINE) % CACHE_LINE);
}

Refactors refactors_new(Context *ctx, const Pattern *pattern, const Factors *plan) {
    Refactors f = {.pattern = pattern, .plan = plan};
    size_t size = (size_t)pattern->order + 1;
    f.lower = bundles_new(ctx, plan->lower.count);
    f.upper = bundles_new(ctx, plan->upper.count);
    f.inverse_pivot = bundles_new(ctx, size);
    f.panel = bundles_new(ctx, size * PANEL_WIDTH);
#ifdef LANES_MAY_USE_AVX
    f.use_avx = __builtin_cpu_supports("avx");
#endif
    return f;
}

LANES_INLINE Bundle *panel_cell(const Refactors *f, uint32_t row, unsigned slot) {
    return &f->panel[(size_t)row * PANEL_WIDTH + slot];
}

LANES_INLINE void subtract_product(Bundle *target, Bundle a, Bundle b) {
    *target = bundle_subtract(*target, bundle_multiply(a, b));
}

/* x -= factor * column k of a triangle, where row i of x is x[i * stride]. */
LANES_INLINE void subtract_column(Bundle *x, size_t stride, const Triangle *places,
                                  const Bundle *cells, uint32_t k, Bundle factor) {
    const uint32_t *rows = places->rows;
    for (size_t i = places->start[k], end = places->start[k + 1]; i < end; i++)
        subtract_product(&x[rows[i] * stride], cells[i], factor);
}

/* The same for column k of L and the whole panel. Nearly all the time goes here. */
LANES_INLINE void subtract_from_panel(const Refactors *f, uint32_t k, const Bundle *factors) {
    const Triangle *places = &f->plan->lower;
    const uint32_t *rows = places->rows;
    const Bundle *cells = f->lower;
    Bundle *panel = f->panel, a = factors[0], b = factors[1], c = factors[2], d = factors[3];
    for (size_t i = places->start[k], end = places->start[k + 1]; i < end; i++) {
        Bundle cell = cells[i], *x = panel + (size_t)rows[i] * PANEL_WIDTH;
        subtract_product(&x[0], cell, a);
        subtract_product(&x[1], cell, b);
        subtract_product(&x[2], cell, c);
        subtract_product(&x[3], cell, d);
    }
}

LANES_INLINE void load_column(const Refactors *f, Panel *panel, unsigned slot,
                              const Bundle *shapes) {
    const size_t *start = &f->pattern->column_start[panel->first + slot];
    for (size_t i = start[0]; i < start[1]; i++) {
        Entry entry = f->pattern->entries[i];
        Bundle *cell = panel_cell(f, entry.row, slot);
        *cell = bundle_add(*cell, bundle_scale(shapes[entry.shape], entry.coefficient));
    }
    panel->next[slot] = f->plan->upper.start[panel->first + slot];
}

/* Takes a finished cell out of the panel, and counts it towards the length of its column. */
LANES_INLINE Bundle take_cell(const Refactors *f, Panel *panel, uint32_t row, unsigned slot) {
    Bundle cell = bundle_take(panel_cell(f, row, slot));
    Bundle scaled = bundle_scale(cell, f->plan->row_scale[row]);
    panel->length[slot] += scaled.re * scaled.re + scaled.im * scaled.im;
    return cell;
}

/* The column of L that a column of the panel needs next; its own number when it needs no more. */
LANES_INLINE uint32_t next_needed(const Refactors *f, const Panel *panel, unsigned slot) {
    const Triangle *upper = &f->plan->upper;
    uint32_t column = panel->first + slot;
    if (panel->next[slot] == upper->start[column + 1]) return column;
    return f->plan->pivot_column[upper->rows[panel->next[slot]]];
}

/* Applies column k of L to those columns of the panel, from `from` on, that need it. */
LANES_INLINE void apply_column(const Refactors *f, Panel *panel, unsigned from, uint32_t k) {
    Bundle factors[PANEL_WIDTH];
    unsigned slots[PANEL_WIDTH], count = 0;
    for (unsigned slot = from; slot < panel->width; slot++) {
        if (next_needed(f, panel, slot) != k) continue;
        factors[count] = take_cell(f, panel, f->plan->pivot_row[k], slot);
        f->upper[panel->next[slot]++] = factors[count];
        slots[count++] = slot;
    }
    if (count == PANEL_WIDTH)
        subtract_from_panel(f, k, factors);
    else
        for (unsigned i = 0; i < count; i++)
            subtract_column(f->panel + slots[i], PANEL_WIDTH, &f->plan->lower, f->lower, k,
                            factors[i]);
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
            if (next_needed(f, panel, slot) < k) k = next_needed(f, panel, slot);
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
        uint32_t left = f->plan->order - first + 1;
        Panel panel = {.first = first, .width = left < PANEL_WIDTH ? left : PANEL_WIDTH};
        factor_panel(f, &panel, shapes);
    }
}

LANES_INLINE void solve(const Refactors *f, Bundle *b, Bundle *x) {
    const Factors *plan = f->plan;
    for (uint32_t k = 1; k <= plan->order; k++)
        subtract_column(b, 1, &plan->lower, f->lower, k, b[plan->pivot_row[k]]);
    for (uint32_t k = plan->order; k > 0; k--) {
        x[k] = bundle_multiply(bundle_take(&b[plan->pivot_row[k]]), f->inverse_pivot[k]);
        subtract_column(b, 1, &plan->upper, f->upper, k, x[k]);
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

/* Sparse LU, one column at a time (Gilbert and Peierls).
 *
 * With the first j - 1 columns of L known, column j of both factors is the solution x of
 * L x = A(:, j). The part of x in rows that have been pivots is U(:, j). The pivot is chosen from
 * the rest, and the rest divided by it is L(:, j):
 *
 *     4 2       1   .     4 2
 *     2 3   =   1/2 1  *  . 2        x = (2, 3 - 1/2 * 2)
 *
 * Only the columns of L that x reaches are used: a cell in the pivot row of column k brings in the
 * rows of L(:, k). Once a later pivot row lies in L(:, k), and that later column uses k, it holds
 * all the remaining rows of L(:, k), so the search need not follow them again (Eisenstat and Liu).
 * The cost is then that of the arithmetic: about n^1.5 for a plane grid, and n for a ladder.
 *
 * The pivot is the diagonal cell, which keeps the order's promise of little fill, unless it is much
 * smaller than another, with each row measured against its own largest entry. A column with nothing
 * left depends on earlier ones; it is passed over, and so singular systems can be solved too. */
#include "cas/linear/sparse_lu/factor.h"

#include <string.h>

#include "cas/base/hash.h"

/* How much smaller than the best a diagonal pivot may be. In a large system nearly any will do:
 * refinement wins the digits back, while leaving the diagonal can fill a mesh of inductors solid.
 */
#define PIVOT_TOLERANCE 1e-2
#define LARGE_PIVOT_TOLERANCE 1e-12
/* In extended precision, a sum that cancels to this fraction of its terms is zero. */
#define CANCELLED (64 * EXTENDED_EPSILON)
#define PROGRESS_INTERVAL 1e6

enum { LARGE_ORDER = 1000 };

typedef struct {
    const Pattern *pattern;
    const Complex *shapes;
    Factors *factors;
    uint32_t column;      /* the one in hand */
    uint32_t *seen_in;    /* by row: the last column that reached it */
    uint32_t *candidates; /* the rows reached that have not been pivots */
    uint32_t *waiting;    /* a heap of the columns of L that are reached and not yet used */
    size_t candidate_count, waiting_count;
    size_t *search_end; /* by column: where its cells that the search must follow end */
    bool *pruned;
    uint32_t *diagonal_row, *diagonal_column; /* the pivots hoped for, by column and by row */
} Elimination;

static Extended triangle_get(const Triangle *triangle, size_t cell) {
    const Complex zero = {0, 0};
    return (Extended){triangle->high ? triangle->high[cell] : zero,
                      triangle->low ? triangle->low[cell] : zero};
}

static void triangle_set(Triangle *triangle, size_t cell, uint32_t row, Extended value) {
    triangle->rows[cell] = row;
    if (triangle->high) triangle->high[cell] = value.high;
    if (triangle->low) triangle->low[cell] = value.low;
}

/* Makes room for one more column. */
static void triangle_reserve(Context *ctx, Triangle *triangle, const Factors *factors) {
    if (triangle->count + factors->order <= triangle->capacity) return;
    size_t capacity = triangle->count + triangle->count / 2 + 2 * (size_t)factors->order;
    triangle->rows = block_resize(ctx, triangle->rows, capacity, sizeof(uint32_t));
    if (factors->precision != PRECISION_NONE)
        triangle->high = block_resize(ctx, triangle->high, capacity, sizeof(Complex));
    if (factors->precision == PRECISION_EXTENDED)
        triangle->low = block_resize(ctx, triangle->low, capacity, sizeof(Complex));
    triangle->capacity = capacity;
}

static Extended product(const Factors *factors, Extended a, Extended b) {
    return factors->precision == PRECISION_EXTENDED ? extended_multiply(a, b)
                                                    : extended_of(complex_multiply(a.high, b.high));
}

static void accumulate(Accumulator x, uint32_t row, Extended value) {
    if (!x.low) {
        x.high[row] = complex_add(x.high[row], value.high);
        return;
    }
    Extended sum = extended_add((Extended){x.high[row], x.low[row]}, value);
    x.high[row] = sum.high;
    x.low[row] = sum.low;
    x.size[row] += rough_size(value.high);
}

static Extended peek(Accumulator x, uint32_t row) {
    if (!x.low) return extended_of(x.high[row]);
    bool cancelled = rough_size(x.high[row]) < CANCELLED * x.size[row];
    return cancelled ? extended_of((Complex){0, 0}) : (Extended){x.high[row], x.low[row]};
}

/* Reads a cell and clears it. */
static Extended take(Accumulator x, uint32_t row) {
    Extended value = peek(x, row);
    x.high[row] = (Complex){0, 0};
    if (x.low) {
        x.low[row] = (Complex){0, 0};
        x.size[row] = 0;
    }
    return value;
}

/* x -= factor * column k of the triangle. Nearly all the time goes here. */
static void subtract_column(Accumulator x, const Triangle *triangle, uint32_t k, Extended factor) {
    size_t end = triangle->start[k + 1];
    const uint32_t *rows = triangle->rows;
    const Complex *cells = triangle->high;
    Extended minus = {complex_scale(factor.high, -1), complex_scale(factor.low, -1)};
    if (factor.high.re == 0 && factor.high.im == 0) return;
    if (x.low)
        for (size_t i = triangle->start[k]; i < end; i++)
            accumulate(x, rows[i], extended_multiply(triangle_get(triangle, i), minus));
    else
        for (size_t i = triangle->start[k]; i < end; i++)
            x.high[rows[i]] = complex_add(x.high[rows[i]], complex_multiply(cells[i], minus.high));
}

static void waiting_push(Elimination *e, uint32_t column) {
    size_t place = e->waiting_count++;
    for (; place > 0 && column < e->waiting[(place - 1) / 2]; place = (place - 1) / 2)
        e->waiting[place] = e->waiting[(place - 1) / 2];
    e->waiting[place] = column;
}

static uint32_t waiting_pop(Elimination *e) {
    uint32_t first = e->waiting[0], last = e->waiting[--e->waiting_count];
    size_t place = 0;
    for (size_t child; (child = 2 * place + 1) < e->waiting_count; place = child) {
        child += child + 1 < e->waiting_count && e->waiting[child + 1] < e->waiting[child];
        if (last < e->waiting[child]) break;
        e->waiting[place] = e->waiting[child];
    }
    e->waiting[place] = last;
    return first;
}

static void reach(Elimination *e, uint32_t row) {
    if (e->seen_in[row] == e->column) return;
    e->seen_in[row] = e->column;
    if (e->factors->pivot_column[row])
        waiting_push(e, e->factors->pivot_column[row]);
    else
        e->candidates[e->candidate_count++] = row;
}

static Complex entry_value(const Entry *entry, const Complex *shapes) {
    return complex_scale(shapes[entry->shape], entry->coefficient);
}

static void load_column(Elimination *e) {
    const size_t *start = &e->pattern->column_start[e->column];
    e->candidate_count = 0;
    for (size_t i = start[0]; i < start[1]; i++) {
        const Entry *entry = &e->pattern->entries[i];
        if (e->factors->precision != PRECISION_NONE)
            accumulate(e->factors->accumulator, entry->row,
                       extended_of(entry_value(entry, e->shapes)));
        reach(e, entry->row);
    }
}

/* Solves with L, writes the column of U, and returns the size of its largest cell. */
static double write_upper(Elimination *e) {
    Factors *f = e->factors;
    double largest = 0;
    while (e->waiting_count > 0) {
        uint32_t k = waiting_pop(e), row = f->pivot_row[k];
        Extended u = take(f->accumulator, row);
        double size = rough_size(u.high) * f->row_scale[row];
        if (size > largest) largest = size;
        triangle_set(&f->upper, f->upper.count++, row, u);
        for (size_t i = f->lower.start[k]; i < e->search_end[k]; i++) reach(e, f->lower.rows[i]);
        subtract_column(f->accumulator, &f->lower, k, u);
        f->multiplications += (double)(f->lower.start[k + 1] - f->lower.start[k]);
    }
    f->upper.start[e->column + 1] = f->upper.count;
    return largest;
}

static double scaled_size(const Factors *f, uint32_t row) {
    return rough_size(peek(f->accumulator, row).high) * f->row_scale[row];
}

/* 0 when the column has none. `largest` is the size of its largest cell in U. */
static uint32_t choose_pivot(const Elimination *e, double largest) {
    Factors *f = e->factors;
    uint32_t pivot = 0, diagonal = e->diagonal_row[e->column];
    if (f->precision == PRECISION_NONE) return e->seen_in[diagonal] == e->column ? diagonal : 0;
    double best = 0, tolerance = f->order > LARGE_ORDER ? LARGE_PIVOT_TOLERANCE : PIVOT_TOLERANCE;
    for (size_t i = 0; i < e->candidate_count; i++) {
        double size = scaled_size(f, e->candidates[i]);
        if (!(size > best)) continue;
        best = size;
        pivot = e->candidates[i];
    }
    if (scaled_size(f, diagonal) > tolerance * best) pivot = diagonal;
    double strength = pivot ? scaled_size(f, pivot) / fmax(best, largest) : 0;
    if (!(strength >= f->weakest_pivot)) f->weakest_pivot = isnan(strength) ? 0 : strength;
    return pivot;
}

/* The column that hoped for this row gets the one that was passed over. */
static void record_pivot(Elimination *e, uint32_t row) {
    Factors *f = e->factors;
    uint32_t other = e->diagonal_column[row], spare = e->diagonal_row[e->column];
    e->diagonal_row[other] = spare;
    e->diagonal_column[spare] = other;
    f->pivot_row[e->column] = row;
    f->pivot_column[row] = e->column;
    Extended pivot = take(f->accumulator, row);
    f->inverse_pivot[e->column] = f->precision == PRECISION_EXTENDED
                                      ? extended_invert(pivot)
                                      : extended_of(complex_divide((Complex){1, 0}, pivot.high));
}

static void write_lower(Elimination *e, uint32_t pivot) {
    Factors *f = e->factors;
    for (size_t i = 0; i < e->candidate_count; i++) {
        uint32_t row = e->candidates[i];
        Extended cell = take(f->accumulator, row);
        if (pivot && row != pivot)
            triangle_set(&f->lower, f->lower.count++, row,
                         product(f, cell, f->inverse_pivot[e->column]));
    }
    e->search_end[e->column] = f->lower.start[e->column + 1] = f->lower.count;
}

/* If column k of L holds the new pivot row, moves its rows that have been pivots to the front, and
 * lets the search end there. */
static void prune(Elimination *e, uint32_t k, uint32_t pivot) {
    Triangle *lower = &e->factors->lower;
    size_t front = lower->start[k], end = lower->start[k + 1], found = front;
    while (found < end && lower->rows[found] != pivot) found++;
    if (found == end) return;
    for (size_t i = front; i < end; i++) {
        uint32_t row = lower->rows[i];
        if (!e->factors->pivot_column[row]) continue;
        Extended value = triangle_get(lower, i);
        triangle_set(lower, i, lower->rows[front], triangle_get(lower, front));
        triangle_set(lower, front++, row, value);
    }
    e->search_end[k] = front;
    e->pruned[k] = true;
}

static void eliminate_column(Context *ctx, Elimination *e) {
    Factors *f = e->factors;
    triangle_reserve(ctx, &f->lower, f);
    triangle_reserve(ctx, &f->upper, f);
    load_column(e);
    uint32_t pivot = choose_pivot(e, write_upper(e));
    if (pivot)
        record_pivot(e, pivot);
    else
        f->deficiency++;
    write_lower(e, pivot);
    for (size_t i = f->upper.start[e->column]; pivot && i < f->upper.count; i++) {
        uint32_t k = f->pivot_column[f->upper.rows[i]];
        if (!e->pruned[k]) prune(e, k, pivot);
    }
}

static double *row_scales(Context *ctx, const Pattern *pattern, const Complex *shapes) {
    double *scale = NEW_ARRAY(ctx, double, (size_t)pattern->order + 1);
    for (size_t i = 0; i < pattern->column_start[pattern->order + 1]; i++) {
        const Entry *entry = &pattern->entries[i];
        scale[entry->row] = fmax(scale[entry->row], rough_size(entry_value(entry, shapes)));
    }
    for (size_t row = 1; row <= pattern->order; row++)
        scale[row] = isnormal(scale[row]) ? 1 / scale[row] : 1;
    return scale;
}

static Factors *factors_empty(Context *ctx, uint32_t order, Precision precision) {
    size_t size = (size_t)order + 2;
    Factors *f = NEW(ctx, Factors);
    *f = (Factors){.order = order, .precision = precision, .weakest_pivot = 1};
    f->lower.start = NEW_ARRAY(ctx, size_t, size);
    f->upper.start = NEW_ARRAY(ctx, size_t, size);
    f->pivot_row = NEW_ARRAY(ctx, uint32_t, size);
    f->pivot_column = NEW_ARRAY(ctx, uint32_t, size);
    f->inverse_pivot = NEW_ARRAY(ctx, Extended, size);
    f->accumulator.high = NEW_ARRAY(ctx, Complex, size);
    if (precision == PRECISION_EXTENDED) {
        f->accumulator.low = NEW_ARRAY(ctx, Complex, size);
        f->accumulator.size = NEW_ARRAY(ctx, double, size);
    }
    return f;
}

static void elimination_start(Context *ctx, Elimination *e) {
    size_t size = (size_t)e->pattern->order + 1;
    e->seen_in = NEW_ARRAY(ctx, uint32_t, size);
    e->candidates = NEW_ARRAY(ctx, uint32_t, size);
    e->waiting = NEW_ARRAY(ctx, uint32_t, size);
    e->search_end = NEW_ARRAY(ctx, size_t, size);
    e->pruned = NEW_ARRAY(ctx, bool, size);
    e->diagonal_row = NEW_ARRAY(ctx, uint32_t, size);
    e->diagonal_column = NEW_ARRAY(ctx, uint32_t, size);
    for (uint32_t k = 0; k < size; k++) e->diagonal_row[k] = e->diagonal_column[k] = k;
}

Factors *factors_new(Context *ctx, const Pattern *pattern, const Complex *shapes,
                     Precision precision) {
    Factors *f = factors_empty(ctx, pattern->order, precision);
    f->row_scale = row_scales(ctx, pattern, shapes);
    Elimination e = {.pattern = pattern, .shapes = shapes, .factors = f};
    elimination_start(ctx, &e);
    double reported = 0;
    for (e.column = 1; e.column <= f->order; e.column++) {
        eliminate_column(ctx, &e);
        if (f->multiplications < reported + PROGRESS_INTERVAL) continue;
        reported = f->multiplications;
        progress(ctx, "choosing pivots", e.column, f->order);
    }
    return f;
}

/* Whether the equations that gave no pivot have come down to 0 = 0. */
static bool take_leftovers(const Factors *f) {
    bool consistent = true;
    for (uint32_t row = 1; f->deficiency > 0 && row <= f->order; row++)
        if (!f->pivot_column[row] && rough_size(take(f->accumulator, row).high) != 0)
            consistent = false;
    return consistent;
}

static Extended arbitrary_number(uint32_t seed) {
    enum { STEPS = 1 << 30 };
    return extended_of((Complex){1 + (double)(hash_mix(0, seed) % STEPS) / STEPS, 0});
}

bool factors_solve(Factors *factors, Extended *vector, bool vary_free) {
    Accumulator x = factors->accumulator;
    for (uint32_t row = 1; row <= factors->order; row++) accumulate(x, row, vector[row]);
    for (uint32_t k = 1; k <= factors->order; k++)
        subtract_column(x, &factors->lower, k, peek(x, factors->pivot_row[k]));
    bool consistent = take_leftovers(factors);
    for (uint32_t k = factors->order; k > 0; k--) {
        uint32_t row = factors->pivot_row[k];
        vector[k] = product(factors, take(x, row), factors->inverse_pivot[k]);
        if (!row && vary_free) vector[k] = arbitrary_number(k);
        subtract_column(x, &factors->upper, k, vector[k]);
    }
    return consistent;
}

/* Where column k + 1 uses column k, it has all that one's rows, so that counting them is enough. */
static bool holds_next(const Factors *f, uint32_t k) {
    const size_t *lower = &f->lower.start[k], *upper = &f->upper.start[k];
    if (upper[2] == upper[1] || f->upper.rows[upper[2] - 1] != f->pivot_row[k]) return false;
    return lower[1] - lower[0] == lower[2] - lower[1] + 1;
}

static void drop_values(Context *ctx, Triangle *triangle) {
    block_free(ctx, triangle->high);
    block_free(ctx, triangle->low);
    triangle->high = triangle->low = NULL;
}

void factors_reduce_to_plan(Context *ctx, Factors *factors) {
    drop_values(ctx, &factors->lower);
    drop_values(ctx, &factors->upper);
    factors->holds_next = NEW_ARRAY(ctx, bool, (size_t)factors->order + 1);
    for (uint32_t next = factors->order; next > 1 && factors->deficiency == 0; next--) {
        if (!holds_next(factors, next - 1)) continue;
        const size_t *start = &factors->lower.start[next - 1];
        uint32_t *rows = factors->lower.rows;
        factors->holds_next[next - 1] = true;
        rows[start[0]] = factors->pivot_row[next];
        memcpy(rows + start[0] + 1, rows + start[1], (start[2] - start[1]) * sizeof *rows);
    }
}

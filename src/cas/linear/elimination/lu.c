/* Left-looking elimination (Gilbert and Peierls, 1988): each column in turn is reduced by the
 * columns of L before it, and only by those that it reaches. The time is in proportion to the
 * multiplications, and the order of the columns keeps those few: O(n) for a ladder, O(n^1.5) for a
 * grid. Modular arithmetic has no rounding, so any pivot that is not 0 will do, and the diagonal is
 * kept where it can be. */
#include "cas/linear/elimination/lu.h"

#include "cas/base/partition.h"
#include "cas/linear/sparse_lu/order.h"
#include "cas/poly/image.h"

typedef struct {
    Addend addend;
    uint32_t column;
} Placed;

/* The up to four cells of a stamp. */
static size_t place_stamp(const Stamp *stamp, uint32_t index, Placed *placed) {
    const uint32_t rows[] = {stamp->row.plus, stamp->row.minus};
    const uint32_t columns[] = {stamp->column.plus, stamp->column.minus};
    size_t count = 0;
    for (size_t i = 0; i < 2; i++)
        for (size_t j = 0; j < 2; j++)
            if (rows[i] && columns[j])
                placed[count++] = (Placed){{rows[i], index, i != j}, columns[j]};
    return count;
}

/* Sorts the addends by column, and returns the order of the columns, numbered from 0. */
static const uint32_t *lay_out(Context *ctx, ModularLu *lu, const LinearSystem *system) {
    size_t *start = NEW_ARRAY(ctx, size_t, lu->order + 2), total = 0;
    Placed *placed = block_resize(ctx, NULL, system->stamps.count, 4 * sizeof *placed);
    for (uint32_t i = 0; i < system->stamps.count; i++)
        total += place_stamp(&system->stamps.items[i], i, placed + total);
    for (size_t k = 0; k < total; k++) start[placed[k].column]++;
    for (size_t c = 0; c <= lu->order; c++) start[c + 1] += start[c];
    Addend *addends = NEW_ARRAY(ctx, Addend, total);
    LinkList links = {0};
    for (size_t k = total; k-- > 0;) {
        addends[--start[placed[k].column]] = placed[k].addend;
        if (placed[k].addend.row != placed[k].column)
            LIST_PUSH(ctx, links, (Link){placed[k].addend.row - 1, placed[k].column - 1});
    }
    lu->addends = addends;
    lu->addends_start = start;
    block_free(ctx, placed);
    const uint32_t *columns = order_for_elimination(ctx, lu->order, links);
    block_free(ctx, links.items);
    return columns;
}

static void load_column(ModularLu *lu, uint32_t column, const uint64_t *weights) {
    for (size_t k = lu->addends_start[column]; k < lu->addends_start[column + 1]; k++) {
        const Addend addend = lu->addends[k];
        uint64_t *cell = &lu->work[addend.row];
        *cell = addend.negative ? modular_subtract(&lu->modulus, *cell, weights[addend.stamp])
                                : modular_add(&lu->modulus, *cell, weights[addend.stamp]);
    }
}

/* vector -= factor * (the cells from `first` to `end`). This is where the time goes, so the
 * quotient by p is estimated from one division of the factor (Shoup). */
static void subtract_cells(const ModularLu *lu, uint64_t *vector, size_t first, size_t end,
                           uint64_t factor) {
    if (factor == 0 || first == end) return;
    const uint64_t p = lu->modulus.p, *values = lu->values.items;
    const uint32_t *rows = lu->rows.items;
    uint64_t unused;
    const uint64_t ratio = word_divide((DoubleWord){factor, 0}, &lu->modulus.divisor, &unused);
    for (size_t k = first; k < end; k++) {
        uint64_t product = values[k] * factor - word_multiply(values[k], ratio).high * p;
        product = product >= p ? product - p : product;
        const uint64_t old = vector[rows[k]];
        vector[rows[k]] = old - product + (old < product ? p : 0);
    }
}

/* Reduces the loaded column by the earlier stages that its rows of U name. */
static void reduce_column(ModularLu *lu, const Stage *stage) {
    for (size_t k = stage->first; k < stage->middle; k++) {
        const uint32_t row = lu->rows.items[k];
        const Stage *earlier = &lu->stages[lu->stage_of_row[row]];
        lu->values.items[k] = lu->work[row];
        subtract_cells(lu, lu->work, earlier->middle + 1, earlier->end, lu->work[row]);
        lu->work[row] = 0;
    }
}

/* Moves the pivot and the cells below it out of the work vector, and returns the pivot. */
static uint64_t store_column(ModularLu *lu, Stage *stage) {
    const uint64_t pivot = lu->work[stage->pivot_row];
    stage->inverse = modular_inverse(&lu->modulus, pivot);
    for (size_t k = stage->middle; k < stage->end; k++) {
        uint64_t *cell = &lu->work[lu->rows.items[k]];
        lu->values.items[k] = modular_multiply(&lu->modulus, *cell, stage->inverse);
        *cell = 0;
    }
    return pivot;
}

/* The rows that one column reaches. */
typedef struct {
    uint32_t *visited_in; /* by row: the last column that reached it */
    bool *column_done;
    uint32_t *heap, *below; /* the stages of the rows that have a pivot; the other rows */
    size_t heap_count, below_count;
} Reach;

static void heap_push(Reach *reach, uint32_t stage) {
    size_t at = reach->heap_count++;
    for (; at > 0 && reach->heap[(at - 1) / 2] > stage; at = (at - 1) / 2)
        reach->heap[at] = reach->heap[(at - 1) / 2];
    reach->heap[at] = stage;
}

static uint32_t heap_pop(Reach *reach) {
    const uint32_t least = reach->heap[0], moved = reach->heap[--reach->heap_count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < reach->heap_count; at = child) {
        child += child + 1 < reach->heap_count && reach->heap[child + 1] < reach->heap[child];
        if (moved <= reach->heap[child]) break;
        reach->heap[at] = reach->heap[child];
    }
    reach->heap[at] = moved;
    return least;
}

static inline void visit(const ModularLu *lu, Reach *reach, uint32_t row, uint32_t column) {
    if (reach->visited_in[row] == column) return;
    reach->visited_in[row] = column;
    if (lu->stage_of_row[row] == NO_STAGE)
        reach->below[reach->below_count++] = row;
    else
        heap_push(reach, lu->stage_of_row[row]);
}

static void add_cell(Context *ctx, ModularLu *lu, uint32_t row) {
    LIST_PUSH(ctx, lu->rows, row);
    LIST_PUSH(ctx, lu->values, 0);
}

/* Adds the column's cells of U, and leaves its other rows in `below`. */
static void find_pattern(Context *ctx, ModularLu *lu, Reach *reach, uint32_t column) {
    reach->below_count = 0;
    for (size_t k = lu->addends_start[column]; k < lu->addends_start[column + 1]; k++)
        visit(lu, reach, lu->addends[k].row, column);
    while (reach->heap_count > 0) {
        const Stage earlier = lu->stages[heap_pop(reach)];
        add_cell(ctx, lu, earlier.pivot_row);
        for (size_t k = earlier.middle + 1; k < earlier.end; k++)
            visit(lu, reach, lu->rows.items[k], column);
        lu->multiplications += (double)(earlier.end - earlier.middle);
    }
}

/* The diagonal; else a row that has lost its own column; else one whose column is short. */
static uint32_t choose_pivot(const ModularLu *lu, const Reach *reach, uint32_t column) {
    uint32_t best = 0;
    size_t least = SIZE_MAX;
    for (size_t k = 0; k < reach->below_count; k++) {
        const uint32_t row = reach->below[k];
        if (lu->work[row] == 0) continue;
        if (row == column) return row;
        const size_t length = lu->addends_start[row + 1] - lu->addends_start[row];
        const size_t cost = reach->column_done[row] ? 0 : length;
        if (cost < least) best = row, least = cost;
    }
    return best;
}

static void eliminate_column(Context *ctx, ModularLu *lu, Reach *reach, uint32_t index,
                             const uint64_t *weights) {
    Stage *stage = &lu->stages[index];
    stage->first = lu->rows.count;
    find_pattern(ctx, lu, reach, stage->column);
    stage->middle = stage->end = lu->rows.count;
    load_column(lu, stage->column, weights);
    reduce_column(lu, stage);
    stage->pivot_row = choose_pivot(lu, reach, stage->column);
    reach->column_done[stage->column] = true;
    if (stage->pivot_row == 0) return;
    add_cell(ctx, lu, stage->pivot_row);
    for (size_t k = 0; k < reach->below_count; k++)
        if (reach->below[k] != stage->pivot_row) add_cell(ctx, lu, reach->below[k]);
    stage->end = lu->rows.count;
    store_column(lu, stage);
    lu->stage_of_row[stage->pivot_row] = index;
    lu->rank++;
}

static Image image_of_weights(Context *ctx, const LinearSystem *system, uint64_t seed) {
    const Expr **weights = NEW_ARRAY(ctx, const Expr *, system->stamps.count);
    for (size_t i = 0; i < system->stamps.count; i++) weights[i] = system->stamps.items[i].weight;
    return expr_image(ctx, weights, system->stamps.count, seed);
}

ModularLu lu_new(Context *ctx, const LinearSystem *system, uint64_t seed) {
    const size_t n = system->order;
    const Image image = image_of_weights(ctx, system, seed);
    ModularLu lu = {.order = n, .modulus = image.modulus, .stages = NEW_ARRAY(ctx, Stage, n)};
    lu.stage_of_row = NEW_ARRAY(ctx, uint32_t, n + 1);
    lu.work = NEW_ARRAY(ctx, uint64_t, n + 1);
    for (size_t row = 0; row <= n; row++) lu.stage_of_row[row] = NO_STAGE;
    Reach reach = {.visited_in = NEW_ARRAY(ctx, uint32_t, n + 1)};
    reach.column_done = NEW_ARRAY(ctx, bool, n + 1);
    reach.heap = NEW_ARRAY(ctx, uint32_t, n);
    reach.below = NEW_ARRAY(ctx, uint32_t, n);
    const uint32_t *columns = lay_out(ctx, &lu, system);
    for (uint32_t k = 0; k < n; k++) {
        if (k % 64 == 0) progress(ctx, "eliminating", k, n);
        lu.stages[k].column = columns[k] + 1;
        eliminate_column(ctx, &lu, &reach, k, image.values);
    }
    return lu;
}

uint64_t lu_repeat(ModularLu *lu, const Modulus *m, const uint64_t *weights) {
    uint64_t product = 1;
    lu->modulus = *m;
    for (Stage *stage = lu->stages; stage < lu->stages + lu->order && product != 0; stage++) {
        load_column(lu, stage->column, weights);
        reduce_column(lu, stage);
        product = modular_multiply(m, product, store_column(lu, stage));
    }
    return product;
}

bool lu_is_odd(Context *ctx, const ModularLu *lu) {
    const Partition cycles = partition_new(ctx, lu->order + 1);
    bool odd = false;
    for (size_t k = 0; k < lu->order; k++)
        odd ^= partition_join(cycles, lu->stages[k].column, lu->stages[k].pivot_row);
    return odd;
}

void lu_solve(const ModularLu *lu, uint64_t *b, uint64_t *x) {
    for (const Stage *stage = lu->stages; stage < lu->stages + lu->order; stage++)
        if (stage->pivot_row)
            subtract_cells(lu, b, stage->middle + 1, stage->end, b[stage->pivot_row]);
    for (size_t k = lu->order; k-- > 0;) {
        const Stage *stage = &lu->stages[k];
        if (stage->pivot_row)
            x[stage->column] = modular_multiply(&lu->modulus, b[stage->pivot_row], stage->inverse);
        subtract_cells(lu, b, stage->first, stage->middle, x[stage->column]);
    }
}

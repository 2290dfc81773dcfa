/* A maximum matching of rows with columns, by augmenting paths.
 *
 * An order of elimination is chosen for pivots on the diagonal, but the equation of a voltage
 * source has nothing there. Exchanging rows first puts that right:
 *
 *     G  1        1  0
 *     1  0   ->   G  1
 *
 * Start from the diagonal cells that exist. From a row without a column, search breadth first: to a
 * column that it meets, on to the row that holds that column, and so on until a free column turns
 * up. Then every row on the path moves over by one. A search may visit every cell, but in a circuit
 * nearly all end after two steps. */
#include "cas/linear/sparse_lu/matching.h"

#define UNMATCHED UINT32_MAX

enum { PROGRESS_INTERVAL = 1024 };

typedef struct {
    size_t *row_start;
    uint32_t *columns; /* of the cells, row by row */
    uint32_t *column_of_row, *row_of_column;
    uint32_t *reached_from; /* by column: the row from which the search came */
    uint32_t *searched_for; /* by column: the row whose search came last */
    uint32_t *queue;
} Matching;

static uint32_t *all_unmatched(Context *ctx, size_t order) {
    uint32_t *items = NEW_ARRAY(ctx, uint32_t, order);
    for (size_t i = 0; i < order; i++) items[i] = UNMATCHED;
    return items;
}

static void pair(Matching *matching, uint32_t row, uint32_t column) {
    matching->column_of_row[row] = column;
    matching->row_of_column[column] = row;
}

static void index_rows(Context *ctx, Matching *matching, size_t order, LinkList cells) {
    size_t *start = matching->row_start = NEW_ARRAY(ctx, size_t, order + 2);
    matching->columns = NEW_ARRAY(ctx, uint32_t, cells.count);
    for (size_t i = 0; i < cells.count; i++) start[cells.items[i].a + 2]++;
    for (size_t row = 0; row < order; row++) start[row + 2] += start[row + 1];
    for (size_t i = 0; i < cells.count; i++)
        matching->columns[start[cells.items[i].a + 1]++] = cells.items[i].b;
}

/* The nearest free column, or UNMATCHED. */
static uint32_t search(Matching *matching, uint32_t root) {
    size_t count = 0;
    matching->queue[count++] = root;
    for (size_t next = 0; next < count; next++) {
        uint32_t row = matching->queue[next];
        for (size_t i = matching->row_start[row]; i < matching->row_start[row + 1]; i++) {
            uint32_t column = matching->columns[i];
            if (matching->searched_for[column] == root) continue;
            matching->searched_for[column] = root;
            matching->reached_from[column] = row;
            if (matching->row_of_column[column] == UNMATCHED) return column;
            matching->queue[count++] = matching->row_of_column[column];
        }
    }
    return UNMATCHED;
}

static void augment(Matching *matching, uint32_t root) {
    for (uint32_t column = search(matching, root); column != UNMATCHED;) {
        uint32_t row = matching->reached_from[column], given_up = matching->column_of_row[row];
        pair(matching, row, column);
        column = given_up;
    }
}

/* Only a singular matrix has any. */
static void pair_leftovers(Matching *matching, size_t order) {
    for (uint32_t row = 0, column = 0; row < order; row++) {
        if (matching->column_of_row[row] != UNMATCHED) continue;
        while (matching->row_of_column[column] != UNMATCHED) column++;
        pair(matching, row, column);
    }
}

const uint32_t *matching_find(Context *ctx, size_t order, LinkList cells) {
    Matching matching = {.column_of_row = all_unmatched(ctx, order)};
    Region *scratch = region_enter(ctx);
    matching.row_of_column = all_unmatched(ctx, order);
    matching.searched_for = all_unmatched(ctx, order);
    matching.reached_from = NEW_ARRAY(ctx, uint32_t, order);
    matching.queue = NEW_ARRAY(ctx, uint32_t, order);
    index_rows(ctx, &matching, order, cells);
    for (size_t i = 0; i < cells.count; i++)
        if (cells.items[i].a == cells.items[i].b)
            pair(&matching, cells.items[i].a, cells.items[i].b);
    for (uint32_t row = 0; row < order; row++) {
        if (row % PROGRESS_INTERVAL == 0) progress(ctx, "ordering the equations", 0, 0);
        if (matching.column_of_row[row] == UNMATCHED) augment(&matching, row);
    }
    pair_leftovers(&matching, order);
    region_free(ctx, scratch);
    return matching.column_of_row;
}

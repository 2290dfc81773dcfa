#include "mna/equations.h"

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"

enum { MOST_UNKNOWNS = 1000, MOST_IN_STEPS = 60 };

/* Row and column 0 are the dummy. */
static void add_to(Context *ctx, Matrix m, size_t row, size_t column, const Expr *term) {
    if (row && column)
        matrix_set(m, row - 1, column - 1, expr_add(ctx, matrix_get(m, row - 1, column - 1), term));
}

static void add_stamp(Context *ctx, Matrix m, Edge row, Edge column, const Expr *weight) {
    const Expr *negated = expr_negate(ctx, weight);
    add_to(ctx, m, row.plus, column.plus, weight);
    add_to(ctx, m, row.plus, column.minus, negated);
    add_to(ctx, m, row.minus, column.plus, negated);
    add_to(ctx, m, row.minus, column.minus, weight);
}

/* A symbol for each unknown, unlike all those of the circuit. */
static Matrix name_unknowns(Context *ctx, const Mna *mna) {
    ExprList formulas = {0};
    circuit_gather_formulas(ctx, mna->circuit, &formulas);
    Walk taken = expr_walk(ctx, formulas.items, formulas.count);
    const Matrix x = matrix_new(ctx, mna->system.order, 1);
    for (size_t k = 1; k <= x.rows; k++) {
        const size_t subject = mna->subject[k];
        const char *name =
            k <= mna->node_count
                ? string_printf(ctx, "v_%s", mna->circuit->nodes.items[subject])
                : string_printf(ctx, "i%s_%s", mna->of_branch[subject] == k ? "" : "2",
                                mna->circuit->elements.items[subject].name);
        const Expr *symbol = element_symbol(ctx, name);
        while (walk_index(&taken, symbol) != NOT_FOUND)
            symbol = expr_symbol(ctx, string_printf(ctx, "%s_", symbol->name));
        word_map_put(ctx, &taken.index, expr_key(symbol), 0);
        x.cells[k - 1] = symbol;
    }
    return x;
}

Equations mna_equations(Context *ctx, const Mna *mna, Vector drive) {
    const size_t order = mna->system.order;
    if (order > MOST_UNKNOWNS)
        fail(ctx, ERROR_LIMIT, "the system has %zu unknowns; the limit for writing it out is %d",
             order, MOST_UNKNOWNS);
    Equations equations = {.a = matrix_new(ctx, order, order), .z = matrix_new(ctx, order, 1)};
    equations.x = name_unknowns(ctx, mna);
    for (size_t i = 0; i < mna->system.stamps.count; i++) {
        const Stamp stamp = mna->system.stamps.items[i];
        add_stamp(ctx, equations.a, stamp.row, stamp.column, stamp.weight);
    }
    for (size_t i = 0; i < drive.count; i++)
        add_stamp(ctx, equations.z, drive.items[i].edge, (Edge){1, 0}, drive.items[i].weight);
    return equations;
}

void mna_record_equations(Context *ctx, const Mna *mna, Vector drive) {
    if (!steps_wanted(ctx)) return;
    if (mna->system.order > MOST_IN_STEPS) {
        step(ctx, NULL, "Write the %zu equations of modified nodal analysis", mna->system.order);
        return;
    }
    const Equations equations = mna_equations(ctx, mna, drive);
    const Matrix left = matrix_multiply(ctx, equations.a, equations.x);
    for (size_t k = 1; k <= left.rows; k++) {
        const Expr *balance = expr_subtract(ctx, left.cells[k - 1], equations.z.cells[k - 1]);
        const size_t subject = mna->subject[k];
        if (k <= mna->node_count)
            step(ctx, balance, "The currents that leave node %s add up to zero",
                 mna->circuit->nodes.items[subject]);
        else
            step(ctx, balance, "By the law of %s, this is zero",
                 mna->circuit->elements.items[subject].name);
    }
}

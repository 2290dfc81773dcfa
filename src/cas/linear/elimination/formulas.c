/* Gaussian elimination in which no formula is ever multiplied out. Each cell is a new node,
 *
 *     a[i][j] - sum over earlier pivots k of  a[i][k] * a[k][j] / a[k][k],
 *
 * that refers to the cells before it. The result is a program for the solution, as long as the
 * elimination has multiplications: about 10 n^1.5 for a grid of n nodes, where a diagram needs
 * 4^sqrt(n). A symmetric matrix takes half of that, since equal cells are one node.
 *
 * The price is the divisions. The pivots are those of an elimination modulo a prime, so none is
 * zero as a formula; but one may vanish at special values, where the solution itself is fine. */
#include "cas/linear/elimination/formulas.h"

enum { MAX_OPEN_FACTORS = 4 };

/* Adds up what has gathered in a row. */
static const Expr *settle(Context *ctx, const FormulaLu *lu, uint32_t row) {
    ExprList *terms = &lu->terms[row];
    const Expr *sum = expr_sum(ctx, terms->items, terms->count);
    terms->count = 0;
    return sum->kind == EXPR_SUM || sum->count > MAX_OPEN_FACTORS ? expr_group(ctx, sum) : sum;
}

static void subtract_cells(Context *ctx, const FormulaLu *lu, size_t first, size_t end,
                           const Expr *factor) {
    if (expr_is(factor, 0)) return;
    const Expr *negated = expr_negate(ctx, factor);
    for (size_t k = first; k < end; k++)
        LIST_PUSH(ctx, lu->terms[lu->plan->rows.items[k]],
                  expr_multiply(ctx, negated, lu->cells[k]));
}

/* Settles the pivot's row of a stage, and clears it from the rows below. */
static const Expr *sweep_down(Context *ctx, const FormulaLu *lu, size_t index) {
    const Stage *stage = &lu->plan->stages[index];
    const Expr *value = settle(ctx, lu, stage->pivot_row);
    subtract_cells(ctx, lu, stage->middle + 1, stage->end,
                   expr_multiply(ctx, value, lu->inverses[index]));
    return value;
}

static void eliminate_column(Context *ctx, const FormulaLu *lu, const LinearSystem *system,
                             size_t index) {
    const ModularLu *plan = lu->plan;
    const Stage stage = plan->stages[index];
    for (size_t k = plan->addends_start[stage.column]; k < plan->addends_start[stage.column + 1];
         k++) {
        const Addend addend = plan->addends[k];
        const Expr *weight = system->stamps.items[addend.stamp].weight;
        LIST_PUSH(ctx, lu->terms[addend.row], addend.negative ? expr_negate(ctx, weight) : weight);
    }
    for (size_t k = stage.first; k < stage.middle; k++)
        lu->cells[k] = sweep_down(ctx, lu, plan->stage_of_row[plan->rows.items[k]]);
    for (size_t k = stage.middle; k < stage.end; k++)
        lu->cells[k] = settle(ctx, lu, plan->rows.items[k]);
    lu->inverses[index] = expr_invert(ctx, lu->cells[stage.middle]);
}

FormulaLu formulas_eliminate(Context *ctx, const LinearSystem *system, const ModularLu *plan) {
    FormulaLu lu = {.plan = plan, .cells = NEW_ARRAY(ctx, const Expr *, plan->rows.count)};
    lu.inverses = NEW_ARRAY(ctx, const Expr *, plan->order);
    lu.terms = NEW_ARRAY(ctx, ExprList, plan->order + 1);
    for (size_t k = 0; k < plan->order; k++) {
        progress(ctx, "eliminating", k, plan->order);
        eliminate_column(ctx, &lu, system, k);
    }
    return lu;
}

const Expr *formulas_determinant(Context *ctx, const FormulaLu *lu) {
    ExprList factors = {0};
    LIST_PUSH(ctx, factors, expr_integer(ctx, lu_is_odd(ctx, lu->plan) ? -1 : 1));
    for (size_t k = 0; k < lu->plan->order; k++)
        LIST_PUSH(ctx, factors, lu->cells[lu->plan->stages[k].middle]);
    return expr_product(ctx, factors.items, factors.count);
}

const Expr *const *formulas_solve(Context *ctx, const FormulaLu *lu, Vector drive) {
    const ModularLu *plan = lu->plan;
    for (size_t i = 0; i < drive.count; i++) {
        const Component c = drive.items[i];
        if (c.edge.plus) LIST_PUSH(ctx, lu->terms[c.edge.plus], c.weight);
        if (c.edge.minus) LIST_PUSH(ctx, lu->terms[c.edge.minus], expr_negate(ctx, c.weight));
    }
    for (size_t k = 0; k < plan->order; k++) {
        const Expr *value = sweep_down(ctx, lu, k);
        LIST_PUSH(ctx, lu->terms[plan->stages[k].pivot_row], value);
    }
    const Expr **x = NEW_ARRAY(ctx, const Expr *, plan->order + 1);
    x[0] = expr_integer(ctx, 0);
    for (size_t k = plan->order; k-- > 0;) {
        const Stage stage = plan->stages[k];
        const Expr *value = expr_multiply(ctx, settle(ctx, lu, stage.pivot_row), lu->inverses[k]);
        x[stage.column] = expr_group(ctx, value);
        subtract_cells(ctx, lu, stage.first, stage.middle, x[stage.column]);
    }
    return x;
}

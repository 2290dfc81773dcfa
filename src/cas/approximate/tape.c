/* A forward pass gives every cell's value, and a backward pass the derivative of the numerator N by
 * every cell. N is linear in a sum that it does not square, so without a term t of that sum it is
 * N - t * dN/dsum. Two passes thus price every term at once:
 *
 *     N = a*(b + c),   dN/d(b + c) = a,   without c:  N - c*a. */
#include "cas/approximate/tape.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { MOST_REPEATS = 16 }; /* a higher power is a leaf */

static void add_operand(Context *ctx, Tape *tape, const Walk *walk, const Expr *node) {
    LIST_PUSH(ctx, tape->operands, (Operand){walk_index(walk, node), tape->cells.count, 1, false});
}

static CellKind add_operands(Context *ctx, Tape *tape, const Walk *walk, const Expr *node) {
    int64_t power = 0;
    if (node->kind == EXPR_POWER) {
        if (!expr_to_int(node->args[1], &power) || power < 0 || power > MOST_REPEATS)
            return CELL_LEAF;
        while (power-- > 0) add_operand(ctx, tape, walk, node->args[0]);
        return CELL_PRODUCT;
    }
    if (node->kind != EXPR_SUM && node->kind != EXPR_PRODUCT && !expr_is_call(node, FUNCTION_GROUP))
        return CELL_LEAF;
    for (size_t k = 0; k < node->count; k++) add_operand(ctx, tape, walk, node->args[k]);
    return node->kind == EXPR_SUM ? CELL_SUM : CELL_PRODUCT;
}

static void fill_leaf(Context *ctx, const Target *target, Cell *cell) {
    target_evaluate(ctx, target, cell->node, cell->values);
    double largest = 0;
    for (size_t k = 0; k < target->count; k++)
        largest = fmax(largest, complex_abs(cell->values[k]));
    if (isfinite(largest)) (void)frexp(largest, &cell->exponent);
    for (size_t k = 0; k < target->count; k++)
        cell->values[k] = complex_scale(cell->values[k], ldexp(1, -cell->exponent));
    cell->length = cell->node->has_symbol && cell->node != expr_s(ctx);
}

static void choose_unit(Tape *tape, Cell *cell) {
    cell->exponent = cell->kind == CELL_SUM ? INT_MIN : 0;
    for (size_t i = cell->first; i < cell->end; i++) {
        const int exponent = tape->cells.items[tape->operands.items[i].cell].exponent;
        if (cell->kind == CELL_PRODUCT)
            cell->exponent += exponent;
        else if (exponent > cell->exponent)
            cell->exponent = exponent;
    }
    for (size_t i = cell->first; i < cell->end && cell->kind == CELL_SUM; i++) {
        Operand *term = &tape->operands.items[i];
        term->scale = ldexp(1, tape->cells.items[term->cell].exponent - cell->exponent);
    }
}

Tape tape_new(Context *ctx, Ratio ratio, const Target *target) {
    const Expr *const parts[] = {ratio.numerator, ratio.denominator};
    const Walk walk = expr_walk(ctx, parts, COUNT_OF(parts));
    const size_t samples = target->count;
    Tape tape = {target, .roots = {walk_index(&walk, parts[0]), walk_index(&walk, parts[1])}};
    tape.quotient = NEW_ARRAY(ctx, Complex, samples);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        Cell cell = {.node = walk.nodes.items[i], .first = tape.operands.count, .uses = 1};
        cell.kind = add_operands(ctx, &tape, &walk, cell.node);
        cell.end = tape.operands.count;
        cell.values = NEW_ARRAY(ctx, Complex, 3 * samples);
        cell.slopes[0] = cell.values + samples;
        cell.slopes[1] = cell.values + 2 * samples;
        if (cell.kind == CELL_LEAF)
            fill_leaf(ctx, target, &cell);
        else
            choose_unit(&tape, &cell);
        LIST_PUSH(ctx, tape.cells, cell);
    }
    return tape;
}

static void evaluate_cell(const Tape *tape, Cell *cell) {
    const size_t samples = tape->target->count;
    Complex *values = cell->values;
    for (size_t k = 0; k < samples; k++) values[k] = (Complex){cell->kind == CELL_PRODUCT, 0};
    cell->length = 0;
    for (size_t i = cell->first; i < cell->end; i++) {
        const Operand operand = tape->operands.items[i];
        if (operand.dropped) continue;
        const Complex *from = tape->cells.items[operand.cell].values;
        cell->length += tape->cells.items[operand.cell].length;
        if (cell->kind == CELL_SUM)
            for (size_t k = 0; k < samples; k++)
                values[k] = complex_add(values[k], complex_scale(from[k], operand.scale));
        else
            for (size_t k = 0; k < samples; k++) values[k] = complex_multiply(values[k], from[k]);
    }
    if (expr_is_call(cell->node, FUNCTION_GROUP)) cell->length = 1;
}

static double quotient_unit(const Tape *tape) {
    const Cell *cells = tape->cells.items;
    return ldexp(1, cells[tape->roots[0]].exponent - cells[tape->roots[1]].exponent);
}

double tape_forward(Tape *tape) {
    Cell *cells = tape->cells.items;
    for (size_t i = 0; i < tape->cells.count; i++)
        if (cells[i].kind != CELL_LEAF && cells[i].uses > 0) evaluate_cell(tape, &cells[i]);
    const Complex *above = cells[tape->roots[0]].values, *below = cells[tape->roots[1]].values;
    const double unit = quotient_unit(tape);
    for (size_t k = 0; k < tape->target->count; k++)
        tape->quotient[k] = complex_scale(complex_divide(above[k], below[k]), unit);
    return target_error(tape->target, tape->quotient);
}

/* The derivative of a cell by one of its operands. */
static void local_slope(const Tape *tape, const Cell *cell, size_t operand, Complex *slope) {
    const size_t samples = tape->target->count;
    for (size_t k = 0; k < samples; k++)
        slope[k] = (Complex){tape->operands.items[operand].scale, 0};
    for (size_t i = cell->first; cell->kind == CELL_PRODUCT && i < cell->end; i++) {
        const Complex *other = tape->cells.items[tape->operands.items[i].cell].values;
        for (size_t k = 0; k < samples && i != operand; k++)
            slope[k] = complex_multiply(slope[k], other[k]);
    }
}

static void pass_down(Tape *tape, const Cell *cell, Complex *slope) {
    for (size_t i = cell->first; i < cell->end; i++) {
        if (tape->operands.items[i].dropped) continue;
        Cell *child = &tape->cells.items[tape->operands.items[i].cell];
        child->uses += expr_is_call(cell->node, FUNCTION_GROUP) ? 1 : cell->uses;
        if (child->kind == CELL_LEAF) continue;
        local_slope(tape, cell, i, slope);
        for (size_t part = 0; part < 2; part++)
            for (size_t k = 0; k < tape->target->count; k++)
                child->slopes[part][k] = complex_add(
                    child->slopes[part][k], complex_multiply(cell->slopes[part][k], slope[k]));
    }
}

void tape_backward(Context *ctx, Tape *tape) {
    const size_t samples = tape->target->count;
    Cell *cells = tape->cells.items;
    for (size_t i = 0; i < tape->cells.count; i++) {
        if (cells[i].uses > 0) memset(cells[i].slopes[0], 0, 2 * samples * sizeof(Complex));
        cells[i].uses = 0;
    }
    for (size_t part = 0; part < 2; part++) {
        cells[tape->roots[part]].uses++;
        for (size_t k = 0; k < samples; k++) cells[tape->roots[part]].slopes[part][k].re = 1;
    }
    Complex *slope = block_resize(ctx, NULL, samples, sizeof(Complex));
    for (size_t i = tape->cells.count; i-- > 0;)
        if (cells[i].uses > 0) pass_down(tape, &cells[i], slope);
    block_free(ctx, slope);
}

void tape_without(const Tape *tape, const Operand *term, Complex *quotient) {
    const Cell *cells = tape->cells.items, *sum = &cells[term->owner];
    const double unit = quotient_unit(tape);
    for (size_t k = 0; k < tape->target->count; k++) {
        const Complex value = complex_scale(cells[term->cell].values[k], term->scale);
        Complex parts[2];
        for (size_t part = 0; part < 2; part++)
            parts[part] = complex_subtract(cells[tape->roots[part]].values[k],
                                           complex_multiply(sum->slopes[part][k], value));
        quotient[k] = complex_scale(complex_divide(parts[0], parts[1]), unit);
    }
}

Ratio tape_rebuild(Context *ctx, const Tape *tape) {
    const Expr **rebuilt = NEW_ARRAY(ctx, const Expr *, tape->cells.count);
    ExprList args = {0};
    for (size_t i = 0; i < tape->cells.count; i++) {
        const Cell *cell = &tape->cells.items[i];
        rebuilt[i] = cell->node;
        if (cell->kind == CELL_LEAF || cell->uses == 0) continue;
        args.count = 0;
        for (size_t k = cell->first; k < cell->end; k++)
            if (!tape->operands.items[k].dropped)
                LIST_PUSH(ctx, args, rebuilt[tape->operands.items[k].cell]);
        rebuilt[i] =
            (cell->kind == CELL_SUM ? expr_sum : expr_product)(ctx, args.items, args.count);
        if (expr_is_call(cell->node, FUNCTION_GROUP)) rebuilt[i] = expr_group(ctx, rebuilt[i]);
    }
    return (Ratio){rebuilt[tape->roots[0]], rebuilt[tape->roots[1]]};
}

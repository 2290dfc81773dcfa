/* A stamp is w * u * v^T, so by Sherman and Morrison a change d in its weight turns the inverse X
 * into
 *
 *     X - (X u)(v^T X) / (1/d + v^T X u).
 *
 * For d = -w the stamp is gone, and for 1/d = 0 its weight is infinite. For a resistor, v^T X u is
 * the impedance across it, and the two are an open and a short. As u and v are edges, the new
 * answer costs a few operations, and the new inverse n^2. */
#include "cas/approximate/inverse.h"

#include "cas/approximate/valued.h"
#include "cas/linear/elimination/lu.h"
#include "cas/linear/sparse_lu/numeric.h"
#include "cas/poly/image.h"

enum { SEED = 1 };

static Edge drive_column(const Inverse *x) {
    return (Edge){(uint32_t)x->columns - 1, 0};
}

/* Row 0 of the border is the output's, and row 1 the reference's. */
static Edge border_row(const Inverse *x, size_t which) {
    return (Edge){(uint32_t)(x->rows - 2 + which), 0};
}

static Complex *cell(const Inverse *x, size_t row, size_t column) {
    return &x->cells[(row * x->columns + column) * x->samples];
}

/* v^T X u. */
static inline Complex between(const Inverse *x, Edge v, Edge u, size_t k) {
    return complex_subtract(
        complex_subtract(cell(x, v.plus, u.plus)[k], cell(x, v.plus, u.minus)[k]),
        complex_subtract(cell(x, v.minus, u.plus)[k], cell(x, v.minus, u.minus)[k]));
}

static uint64_t residue_between(const Inverse *x, Edge v, Edge u) {
    const Modulus *m = &x->modulus;
    const uint64_t *plus = &x->residues[v.plus * x->columns];
    const uint64_t *minus = &x->residues[v.minus * x->columns];
    return modular_subtract(m, modular_subtract(m, plus[u.plus], plus[u.minus]),
                            modular_subtract(m, minus[u.plus], minus[u.minus]));
}

static NumericProblem whole_inverse(Context *ctx, const Inverse *x, const Question *question,
                                    const Target *target) {
    LinearSystem *valued = NEW(ctx, LinearSystem);
    *valued = valued_system(ctx, x->system, target->values);
    const size_t order = valued->order;
    Vector *drives = NEW_ARRAY(ctx, Vector, order + 1),
           *outputs = NEW_ARRAY(ctx, Vector, order + 2);
    for (size_t i = 0; i < order; i++) {
        LIST_PUSH(ctx, drives[i], (Component){{(uint32_t)i + 1, 0}, expr_integer(ctx, 1)});
        outputs[i] = drives[i];
    }
    drives[order] = valued_vector(ctx, question->drive, target->values);
    outputs[order] = valued_vector(ctx, question->output, target->values);
    outputs[order + 1] = valued_vector(ctx, question->reference, target->values);
    return (NumericProblem){valued, drives, outputs, order + 1, order + 2, false, 0};
}

static void fill_cells(Context *ctx, Inverse *x, const Question *question, const Target *target) {
    const NumericProblem problem = whole_inverse(ctx, x, question, target);
    for (size_t k = 0; k < x->samples; k++) {
        Region *scratch = region_enter(ctx);
        const Points point = {&target->s[k], 1, 1, false};
        const Reading *reading = numeric_solve(ctx, &problem, point).readings;
        for (size_t column = 1; column < x->columns; column++)
            for (size_t row = 1; row < x->rows; row++) cell(x, row, column)[k] = (reading++)->value;
        region_free(ctx, scratch);
    }
}

/* The weights of the stamps, and then those of the drive, the output and the reference. */
static Image image_of_weights(Context *ctx, const LinearSystem *system, const Question *question) {
    const Vector *const vectors[] = {&question->drive, &question->output, &question->reference};
    ExprList weights = {0};
    for (size_t i = 0; i < system->stamps.count; i++)
        LIST_PUSH(ctx, weights, system->stamps.items[i].weight);
    for (size_t v = 0; v < COUNT_OF(vectors); v++)
        for (size_t i = 0; i < vectors[v]->count; i++)
            LIST_PUSH(ctx, weights, vectors[v]->items[i].weight);
    return expr_image(ctx, weights.items, weights.count, SEED);
}

/* A vector as an array by unknown. It takes its weights from the front of `*weights`. */
static uint64_t *spread(Context *ctx, const Inverse *x, Vector vector, const uint64_t **weights) {
    uint64_t *dense = NEW_ARRAY(ctx, uint64_t, x->rows);
    for (size_t i = 0; i < vector.count; i++, ++*weights) {
        const Edge edge = vector.items[i].edge;
        dense[edge.plus] = modular_add(&x->modulus, dense[edge.plus], **weights);
        dense[edge.minus] = modular_subtract(&x->modulus, dense[edge.minus], **weights);
    }
    return dense;
}

static void fill_residues(Context *ctx, Inverse *x, const Question *question) {
    const size_t order = x->system->order;
    const Image image = image_of_weights(ctx, x->system, question);
    const Modulus *m = &x->modulus;
    x->modulus = image.modulus;
    x->weight_residues = image.values;
    const uint64_t *weights = image.values + x->system->stamps.count;
    uint64_t *drive = spread(ctx, x, question->drive, &weights), *borders[2];
    borders[0] = spread(ctx, x, question->output, &weights);
    borders[1] = spread(ctx, x, question->reference, &weights);
    ModularLu lu = lu_new(ctx, x->system, SEED);
    lu_repeat(&lu, m, image.values);
    uint64_t *unit = NEW_ARRAY(ctx, uint64_t, x->rows),
             *solution = NEW_ARRAY(ctx, uint64_t, x->rows);
    for (size_t column = 1; column < x->columns; column++) {
        for (size_t row = 0; row <= order; row++) unit[row] = row == column;
        lu_solve(&lu, column <= order ? unit : drive, solution);
        for (size_t row = 1; row <= order; row++) {
            x->residues[row * x->columns + column] = solution[row];
            for (size_t which = 0; which < 2; which++) {
                uint64_t *sum = &x->residues[border_row(x, which).plus * x->columns + column];
                *sum =
                    modular_add(m, *sum, modular_multiply(m, borders[which][row], solution[row]));
            }
        }
    }
}

Inverse inverse_new(Context *ctx, const LinearSystem *system, const Question *question,
                    const Target *target) {
    Inverse x = {system, system->order + 3, system->order + 2, target->count,
                 .has_reference = question->reference.count > 0};
    x.cells = NEW_ARRAY(ctx, Complex, x.rows * x.columns * x.samples);
    x.residues = NEW_ARRAY(ctx, uint64_t, x.rows * x.columns);
    x.weights = NEW_ARRAY(ctx, Complex, system->stamps.count * x.samples);
    for (size_t i = 0; i < system->stamps.count; i++)
        target_evaluate(ctx, target, system->stamps.items[i].weight, &x.weights[i * x.samples]);
    fill_cells(ctx, &x, question, target);
    fill_residues(ctx, &x, question);
    return x;
}

Inverse inverse_copy(Context *ctx, const Inverse *inverse) {
    Inverse x = *inverse;
    x.cells = COPY_ARRAY(ctx, Complex, x.cells, x.rows * x.columns * x.samples);
    x.residues = COPY_ARRAY(ctx, uint64_t, x.residues, x.rows * x.columns);
    return x;
}

/* 1/(1/d + v^T X u). */
static inline Complex update_factor(const Inverse *x, size_t index, Limit limit, size_t k) {
    const Stamp *stamp = &x->system->stamps.items[index];
    const Complex across = between(x, stamp->column, stamp->row, k), one = {1, 0};
    if (limit == LIMIT_INFINITE) return quick_quotient(one, across);
    const Complex w = x->weights[index * x->samples + k];
    return quick_quotient(w, complex_subtract(complex_multiply(w, across), one));
}

typedef struct {
    uint64_t above, below;
} ResidueFactor;

static ResidueFactor residue_factor(const Inverse *x, size_t index, Limit limit) {
    const Stamp *stamp = &x->system->stamps.items[index];
    const uint64_t across = residue_between(x, stamp->column, stamp->row);
    const uint64_t w = x->weight_residues[index];
    if (limit == LIMIT_INFINITE) return (ResidueFactor){1, across};
    return (ResidueFactor){
        w, modular_subtract(&x->modulus, modular_multiply(&x->modulus, w, across), 1)};
}

/* A limit that makes the output or the reference zero counts as singular. */
static Effect effect_of(const Inverse *x, size_t index, Limit limit) {
    const Stamp *stamp = &x->system->stamps.items[index];
    const Modulus *m = &x->modulus;
    const ResidueFactor factor = residue_factor(x, index, limit);
    if (factor.below == 0) return EFFECT_SINGULAR;
    const uint64_t driven =
        modular_multiply(m, factor.above, residue_between(x, stamp->column, drive_column(x)));
    Effect effect = EFFECT_NONE;
    for (size_t which = 0; which <= x->has_reference; which++) {
        const Edge row = border_row(x, which);
        const uint64_t change = modular_multiply(m, driven, residue_between(x, row, stamp->row));
        if (change == modular_multiply(m, factor.below, residue_between(x, row, drive_column(x))))
            return EFFECT_SINGULAR;
        if (change != 0) effect = EFFECT_SOME;
    }
    return effect;
}

void inverse_answers(const Inverse *x, Complex *answers) {
    for (size_t k = 0; k < x->samples; k++) {
        answers[k] = between(x, border_row(x, 0), drive_column(x), k);
        if (x->has_reference)
            answers[k] =
                complex_divide(answers[k], between(x, border_row(x, 1), drive_column(x), k));
    }
}

Effect inverse_foresee(const Inverse *x, size_t index, Limit limit, Complex *answers) {
    const Stamp *stamp = &x->system->stamps.items[index];
    const Effect effect = effect_of(x, index, limit);
    if (effect == EFFECT_NONE) inverse_answers(x, answers);
    for (size_t k = 0; k < x->samples && effect == EFFECT_SOME; k++) {
        const Complex driven = complex_multiply(update_factor(x, index, limit, k),
                                                between(x, stamp->column, drive_column(x), k));
        for (size_t which = 0; which <= x->has_reference; which++) {
            const Edge row = border_row(x, which);
            const Complex change = complex_multiply(driven, between(x, row, stamp->row, k));
            const Complex value = complex_subtract(cell(x, row.plus, x->columns - 1)[k], change);
            answers[k] = which ? complex_divide(answers[k], value) : value;
        }
    }
    return effect;
}

/* Rows and columns whose residue is zero are left alone, which keeps rounding out of them. */
void inverse_apply(Context *ctx, Inverse *x, size_t index, Limit limit) {
    const Stamp *stamp = &x->system->stamps.items[index];
    const Modulus *m = &x->modulus;
    const size_t samples = x->samples;
    Region *scratch = region_enter(ctx);
    Complex *right = NEW_ARRAY(ctx, Complex, x->columns * samples);
    Complex *left = NEW_ARRAY(ctx, Complex, samples), *factors = NEW_ARRAY(ctx, Complex, samples);
    uint64_t *right_residues = NEW_ARRAY(ctx, uint64_t, x->columns);
    const ResidueFactor parts = residue_factor(x, index, limit);
    const uint64_t factor = modular_multiply(m, parts.above, modular_inverse(m, parts.below));
    for (size_t k = 0; k < samples; k++) factors[k] = update_factor(x, index, limit, k);
    for (uint32_t j = 1; j < x->columns; j++) {
        right_residues[j] =
            modular_multiply(m, factor, residue_between(x, stamp->column, (Edge){j, 0}));
        for (size_t k = 0; k < samples; k++)
            right[j * samples + k] =
                complex_multiply(factors[k], between(x, stamp->column, (Edge){j, 0}, k));
    }
    for (uint32_t i = 1; i < x->rows; i++) {
        const uint64_t left_residue = residue_between(x, (Edge){i, 0}, stamp->row);
        if (left_residue == 0) continue;
        for (size_t k = 0; k < samples; k++) left[k] = between(x, (Edge){i, 0}, stamp->row, k);
        for (size_t j = 1; j < x->columns; j++) {
            if (right_residues[j] == 0) continue;
            uint64_t *residue = &x->residues[i * x->columns + j];
            *residue =
                modular_subtract(m, *residue, modular_multiply(m, left_residue, right_residues[j]));
            Complex *values = cell(x, i, j);
            for (size_t k = 0; k < samples; k++)
                values[k] = *residue == 0
                                ? (Complex){0, 0}
                                : complex_subtract(
                                      values[k], complex_multiply(left[k], right[j * samples + k]));
        }
    }
    region_free(ctx, scratch);
}

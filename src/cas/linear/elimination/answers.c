/* One elimination modulo a prime fixes the pivots. The system is then solved once for each drive,
 * and the answers are read off the unknowns. */
#include "cas/linear/elimination/answers.h"

#include "cas/linear/elimination/formulas.h"
#include "cas/linear/elimination/interpolate.h"
#include "cas/poly/image.h"

enum { MAX_IMAGES = 8 };

static ModularLu find_pivots(Context *ctx, const LinearSystem *system) {
    ModularLu plan = lu_new(ctx, system, 1);
    for (uint64_t seed = 2; plan.rank < system->order; seed++) {
        if (seed > MAX_IMAGES)
            fail(ctx, ERROR_UNSOLVABLE, "the equations are singular at every point that was tried");
        plan = lu_new(ctx, system, seed);
    }
    return plan;
}

static const Expr *dot(Context *ctx, Vector vector, const Expr *const *x) {
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, vector.count);
    for (size_t i = 0; i < vector.count; i++) {
        const Component c = vector.items[i];
        terms[i] =
            expr_multiply(ctx, c.weight, expr_subtract(ctx, x[c.edge.plus], x[c.edge.minus]));
    }
    return expr_sum(ctx, terms, vector.count);
}

/* Judged as a singular system is, by two images: multiplying out may take for ever. */
static bool vanishes(Context *ctx, const Expr *e) {
    return expr_image(ctx, &e, 1, 1).values[0] == 0 && expr_image(ctx, &e, 1, 2).values[0] == 0;
}

/* The answer where the unknowns are x / denominator. */
static const Expr *read_off(Context *ctx, const Question *question, const Expr *const *x,
                            const Expr *denominator) {
    if (question->reference.count > 0) {
        denominator = dot(ctx, question->reference, x);
        if (vanishes(ctx, denominator)) return NULL;
    }
    return expr_divide(ctx, dot(ctx, question->output, x), denominator);
}

static bool same_vector(Vector a, Vector b) {
    if (a.count != b.count) return false;
    for (size_t i = 0; i < a.count && a.items != b.items; i++) {
        const Component x = a.items[i], y = b.items[i];
        if (x.weight != y.weight || x.edge.plus != y.edge.plus || x.edge.minus != y.edge.minus)
            return false;
    }
    return true;
}

static void want(bool *wanted, Vector vector) {
    for (size_t i = 0; i < vector.count; i++)
        wanted[vector.items[i].edge.plus] = wanted[vector.items[i].edge.minus] = true;
}

static const bool *wanted_unknowns(Context *ctx, size_t order, const Question *questions,
                                   size_t count) {
    bool *wanted = NEW_ARRAY(ctx, bool, order + 1);
    for (size_t i = 0; i < count; i++) {
        want(wanted, questions[i].output);
        want(wanted, questions[i].reference);
    }
    return wanted;
}

void elimination_answer(Context *ctx, const Pairing *pairing, const Extent *extent,
                        const Question *questions, size_t count, const Expr **formulas) {
    const LinearSystem system = pairing_to_system(ctx, pairing);
    ModularLu plan = find_pivots(ctx, &system);
    const FormulaLu lu = extent ? (FormulaLu){0} : formulas_eliminate(ctx, &system, &plan);
    for (size_t first = 0, end = 0; first < count; first = end) {
        const Vector drive = questions[first].drive;
        while (end < count && same_vector(drive, questions[end].drive)) end++;
        const bool *wanted = wanted_unknowns(ctx, system.order, questions + first, end - first);
        const Solution x = extent
                               ? interpolate_solution(ctx, &system, extent, &plan, drive, wanted)
                               : (Solution){formulas_solve(ctx, &lu, drive), expr_integer(ctx, 1)};
        for (size_t i = first; i < end; i++)
            formulas[i] = read_off(ctx, &questions[i], x.numerators, x.denominator);
    }
}

const Expr *elimination_determinant(Context *ctx, const Pairing *pairing, const Extent *extent) {
    const LinearSystem system = pairing_to_system(ctx, pairing);
    ModularLu plan = find_pivots(ctx, &system);
    if (extent) return interpolate_determinant(ctx, extent, &plan);
    const FormulaLu lu = formulas_eliminate(ctx, &system, &plan);
    return formulas_determinant(ctx, &lu);
}

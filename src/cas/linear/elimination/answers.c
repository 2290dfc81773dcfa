/* One elimination modulo a prime fixes the pivots. The system is then solved once for each drive,
 * and the answers are read off the unknowns. */
#include "cas/linear/elimination/answers.h"

#include <string.h>

#include "cas/linear/elimination/formulas.h"
#include "cas/linear/elimination/interpolate.h"
#include "cas/poly/image.h"

enum { MAX_IMAGES = 8, MAX_KEPT_SOLUTIONS = 32 };

typedef struct {
    Vector drive;
    const bool *wanted; /* NULL for a nested solution, which has every unknown */
    Solution x;
} Solved;

struct Elimination {
    LinearSystem system;
    ModularLu plan;
    FormulaLu formulas; /* without cells until it is needed */
    LIST(Solved) solved;
};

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
        if (x.weight != y.weight || !edge_equal(x.edge, y.edge)) return false;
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

Elimination *elimination_new(Context *ctx, const Pairing *pairing) {
    Elimination *elimination = NEW(ctx, Elimination);
    elimination->system = pairing_to_system(ctx, pairing);
    elimination->plan = find_pivots(ctx, &elimination->system);
    return elimination;
}

static const FormulaLu *eliminated(Context *ctx, Elimination *e) {
    if (!e->formulas.cells) e->formulas = formulas_eliminate(ctx, &e->system, &e->plan);
    return &e->formulas;
}

static bool serves(const Solved *solved, Vector drive, const bool *wanted, size_t order) {
    if (!solved->wanted != !wanted || !same_vector(solved->drive, drive)) return false;
    return !wanted || memcmp(solved->wanted, wanted, (order + 1) * sizeof *wanted) == 0;
}

static Solution solve_once(Context *ctx, Elimination *e, const Extent *extent, Vector drive,
                           const bool *wanted) {
    for (size_t i = 0; i < e->solved.count; i++)
        if (serves(&e->solved.items[i], drive, wanted, e->system.order))
            return e->solved.items[i].x;
    Solved solved = {.wanted = wanted};
    solved.drive = (Vector){COPY_ARRAY(ctx, Component, drive.items, drive.count), drive.count, 0};
    if (extent)
        solved.x = interpolate_solution(ctx, &e->system, extent, &e->plan, drive, wanted);
    else
        solved.x = (Solution){formulas_solve(ctx, eliminated(ctx, e), drive), expr_integer(ctx, 1)};
    if (e->solved.count < MAX_KEPT_SOLUTIONS) LIST_PUSH(ctx, e->solved, solved);
    return solved.x;
}

void elimination_answer(Context *ctx, Elimination *elimination, const Extent *extent,
                        const Question *questions, size_t count, const Expr **formulas) {
    const size_t order = elimination->system.order;
    for (size_t first = 0, end = 0; first < count; first = end) {
        const Vector drive = questions[first].drive;
        while (end < count && same_vector(drive, questions[end].drive)) end++;
        const bool *wanted =
            extent ? wanted_unknowns(ctx, order, questions + first, end - first) : NULL;
        const Solution x = solve_once(ctx, elimination, extent, drive, wanted);
        for (size_t i = first; i < end; i++)
            formulas[i] = read_off(ctx, &questions[i], x.numerators, x.denominator);
    }
}

const Expr *elimination_determinant(Context *ctx, Elimination *elimination, const Extent *extent) {
    if (extent) return interpolate_determinant(ctx, extent, &elimination->plan);
    return formulas_determinant(ctx, eliminated(ctx, elimination));
}

static void gather(Context *ctx, const Expr *const *formulas, size_t count, ExprList *roots) {
    for (size_t i = 0; formulas && i < count; i++) LIST_PUSH(ctx, *roots, formulas[i]);
}

void elimination_gather(Context *ctx, const Elimination *elimination, ExprList *roots) {
    const LinearSystem *system = &elimination->system;
    for (size_t i = 0; i < system->stamps.count; i++)
        LIST_PUSH(ctx, *roots, system->stamps.items[i].weight);
    gather(ctx, elimination->formulas.cells, elimination->plan.rows.count, roots);
    gather(ctx, elimination->formulas.inverses, system->order, roots);
    for (size_t i = 0; i < elimination->solved.count; i++) {
        const Solved *solved = &elimination->solved.items[i];
        for (size_t k = 0; k < solved->drive.count; k++)
            LIST_PUSH(ctx, *roots, solved->drive.items[k].weight);
        gather(ctx, solved->x.numerators, system->order + 1, roots);
        LIST_PUSH(ctx, *roots, solved->x.denominator);
    }
}

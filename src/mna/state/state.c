/* Hold each capacitor at its voltage and each inductor at its current (network.h). Solving that
 * network for the derivatives p and the output, with one state or the input at 1 and the rest at 0,
 * gives A, B, C and D column by column.
 *
 * It is singular where stores are tied: by a loop of capacitors, a cut of inductors, a perfect
 * coupling, an op-amp's virtual short. One of their equations is then a consequence of the others,
 *
 *     q3 = a*q1 + b*q2 + c*u,      and gives way to its derivative,      p3 = a*p1 + b*p2 + c*u'.
 *
 * That may uncover further ties, so it is repeated until the network is regular. Derivatives of the
 * input leave the state equation by a shift: if x' = A x + B u + E u', then w = x - E u obeys
 * w' = A w + (B + A E) u. */
#include "mna/state/state.h"

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "mna/diagnose.h"
#include "mna/state/network.h"

enum { SHORT_FORMULA = 120 }; /* nodes */

typedef LIST(Store) StoreList;

typedef struct {
    Context *ctx;
    const Mna *mna;
    LinearSystem system; /* without the equations of the states */
    StoreList states;
    LIST(Vector) inputs; /* items[k] is the right-hand side for the k-th derivative of u */
} Reduction;

static Vector unit_vector(Context *ctx, Edge edge) {
    Vector vector = {0};
    if (edge.plus != edge.minus) LIST_PUSH(ctx, vector, (Component){edge, expr_integer(ctx, 1)});
    return vector;
}

static void add_stamp(Context *ctx, LinearSystem *system, uint32_t row, Edge column,
                      const Expr *weight) {
    if (column.plus != column.minus && !expr_is(weight, 0))
        LIST_PUSH(ctx, system->stamps, (Stamp){{row, 0}, column, weight, 0});
}

/* The network in which each of `held` is set by its equation. */
static LinearSystem holding(const Reduction *r, StoreList held) {
    LinearSystem system = r->system;
    system.stamps.capacity = 0;
    for (size_t i = 0; i < held.count; i++)
        add_stamp(r->ctx, &system, held.items[i].index, held.items[i].reading,
                  expr_integer(r->ctx, 1));
    return system;
}

/* A row for each output; a column for each state, and then for each derivative of the input. */
static Matrix responses(const Reduction *r, const LinearSystem *system, const Vector *outputs,
                        size_t count) {
    Context *ctx = r->ctx;
    const size_t n = r->states.count;
    const Matrix m = matrix_new(ctx, count, n + r->inputs.count);
    Question *questions = NEW_ARRAY(ctx, Question, m.rows * m.columns);
    for (size_t k = 0; k < m.columns; k++) {
        const Vector drive =
            k < n ? unit_vector(ctx, (Edge){r->states.items[k].index, 0}) : r->inputs.items[k - n];
        for (size_t i = 0; i < count; i++)
            questions[i * m.columns + k] = (Question){.drive = drive, .output = outputs[i]};
    }
    const Answer *answers =
        linear_solve(ctx, system, questions, m.rows * m.columns, (Wish){FORM_FACTORED, true});
    if (!answers) mna_explain(ctx, r->mna);
    for (size_t i = 0; i < m.rows * m.columns; i++)
        m.cells[i] = expr_divide(ctx, answers[i].ratio.numerator, answers[i].ratio.denominator);
    return m;
}

/* Lets the last tied state go, and in its place pins an unknown that the tie had left free. Each
 * such exchange raises the rank by one. Gives the states that were let go. */
static StoreList release_tied(Reduction *r, LinearSystem *regular) {
    StoreList held = {COPY_ARRAY(r->ctx, Store, r->states.items, r->states.count), r->states.count,
                      0};
    bool *released = NEW_ARRAY(r->ctx, bool, held.count);
    for (;;) {
        *regular = holding(r, held);
        const Singularity singularity = linear_singularity(r->ctx, regular);
        if (singularity.deficiency == 0) break;
        size_t last = held.count;
        while (last > 0 && !singularity.tied_row[held.items[last - 1].index]) last--;
        if (last == 0) mna_explain(r->ctx, r->mna);
        uint32_t unknown = (uint32_t)regular->order;
        while (!singularity.free_column[unknown]) unknown--;
        held.items[last - 1].reading = (Edge){unknown, 0};
        released[last - 1] = true;
    }
    StoreList kept = {0}, tied = {0};
    for (size_t i = 0; i < held.count; i++) {
        StoreList *list = released[i] ? &tied : &kept;
        LIST_PUSH(r->ctx, *list, r->states.items[i]);
    }
    r->states = kept;
    return tied;
}

/* "u", "u'"... times a weight, as a term of a formula for people. */
static const Expr *input_term(Context *ctx, const Expr *weight, size_t derivative) {
    Text name = {0};
    text_add(ctx, &name, "u");
    text_repeat(ctx, &name, '\'', derivative);
    return expr_multiply(ctx, weight, expr_symbol(ctx, text_string(ctx, &name)));
}

static void explain_row(const Reduction *r, Matrix m, size_t row, const char *text) {
    Context *ctx = r->ctx;
    ExprList terms = {0};
    for (size_t k = 0; k < m.columns; k++) {
        const Expr *weight = matrix_get(m, row, k);
        LIST_PUSH(ctx, terms,
                  k < r->states.count
                      ? expr_multiply(ctx, weight, expr_symbol(ctx, r->states.items[k].name))
                      : input_term(ctx, weight, k - r->states.count));
    }
    step(ctx, expr_sum(ctx, terms.items, terms.count), "%s", text);
}

static void differentiate_ties(Reduction *r, const LinearSystem *regular, StoreList tied) {
    Context *ctx = r->ctx;
    Vector *readings = NEW_ARRAY(ctx, Vector, tied.count);
    for (size_t i = 0; i < tied.count; i++) readings[i] = unit_vector(ctx, tied.items[i].reading);
    const Matrix ties = responses(r, regular, readings, tied.count);
    const size_t n = r->states.count;
    LIST_PUSH(ctx, r->inputs, (Vector){0});
    for (size_t i = 0; i < tied.count; i++) {
        const Store store = tied.items[i];
        if (steps_wanted(ctx))
            explain_row(r, ties, i,
                        string_printf(ctx, "%s is no state, being tied to", store.name));
        add_stamp(ctx, &r->system, store.index, (Edge){store.index, 0}, expr_integer(ctx, 1));
        for (size_t k = 0; k < ties.columns; k++) {
            const Expr *weight = matrix_get(ties, i, k);
            if (k < n)
                add_stamp(ctx, &r->system, store.index, (Edge){0, r->states.items[k].index},
                          weight);
            else if (!expr_is(weight, 0))
                LIST_PUSH(ctx, r->inputs.items[k - n + 1], (Component){{store.index, 0}, weight});
        }
    }
}

/* What the solver has left nested, or is long, would take too long to multiply out. */
static const Expr *simplified(Context *ctx, const Expr *e) {
    const ExprList nodes = expr_walk(ctx, &e, 1).nodes;
    bool is_short = nodes.count <= SHORT_FORMULA;
    for (size_t i = 0; i < nodes.count; i++)
        is_short &= !expr_is_call(nodes.items[i], FUNCTION_GROUP);
    if (is_short) return expr_factor(ctx, e);
    return expr_is_zero(ctx, e) ? expr_integer(ctx, 0) : e;
}

/* m is [A, B0, B1...; C, D0, D1...]. Takes column `from` of B into the states, whose shifts grow.
 */
static void shift_states(Context *ctx, Matrix m, size_t from, const Expr **shifts) {
    const size_t n = m.rows - 1;
    for (size_t i = 0; i <= n; i++) {
        const Expr *const before = matrix_get(m, i, from - 1), *sum = before;
        for (size_t k = 0; k < n; k++)
            sum =
                expr_add(ctx, sum, expr_multiply(ctx, matrix_get(m, i, k), matrix_get(m, k, from)));
        if (sum != before) matrix_set(m, i, from - 1, simplified(ctx, sum));
        if (i < n)
            shifts[i] =
                expr_add(ctx, shifts[i], input_term(ctx, matrix_get(m, i, from), from - n - 1));
    }
}

static const char *shifted_name(Context *ctx, const char *name, const Expr *shift) {
    if (expr_is(shift, 0)) return name;
    const bool minus = expr_has_minus(shift);
    const char *text = expr_describe(ctx, minus ? expr_negate(ctx, shift) : shift);
    return string_printf(ctx, shift->kind == EXPR_SUM ? "%s %c (%s)" : "%s %c %s", name,
                         minus ? '+' : '-', text);
}

static StateSpace assemble(const Reduction *r, Matrix m) {
    Context *ctx = r->ctx;
    const size_t n = r->states.count;
    const Matrix shifts = matrix_new(ctx, n, 1);
    for (size_t from = m.columns - 1; from > n; from--) shift_states(ctx, m, from, shifts.cells);
    StateSpace system = {.a = matrix_new(ctx, n, n), .c = {1, n, m.cells + n * m.columns}};
    system.b = matrix_new(ctx, n, 1);
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < n; k++) matrix_set(system.a, i, k, matrix_get(m, i, k));
        matrix_set(system.b, i, 0, matrix_get(m, i, n));
        LIST_PUSH(ctx, system.names, shifted_name(ctx, r->states.items[i].name, shifts.cells[i]));
    }
    const ExprList direct = {system.c.cells + n, m.columns - n, 0};
    system.d = expr_from_coefficients(ctx, direct, expr_s(ctx));
    return system;
}

StateSpace state_of_circuit(Context *ctx, const Transfer *transfer) {
    mna_check(ctx, transfer->mna);
    const StaticNetwork network = static_network_new(ctx, transfer);
    Reduction r = {
        ctx, transfer->mna, network.system, {network.stores.items, network.stores.count, 0}, {0}};
    LIST_PUSH(ctx, r.inputs, transfer->question.drive);
    step(ctx, NULL,
         "Call the input u. Hold each capacitor at its voltage and each inductor at its current, "
         "and solve for their rates of change");
    LinearSystem regular;
    for (StoreList tied; (tied = release_tied(&r, &regular)).count > 0;)
        differentiate_ties(&r, &regular, tied);
    const size_t n = r.states.count;
    Vector *outputs = NEW_ARRAY(ctx, Vector, n + 1);
    for (size_t i = 0; i < n; i++)
        outputs[i] = unit_vector(ctx, (Edge){r.states.items[i].index, 0});
    outputs[n] = network.output;
    const Matrix m = responses(&r, &regular, outputs, n + 1);
    for (size_t i = 0; steps_wanted(ctx) && i <= n; i++)
        explain_row(&r, m, i,
                    i < n ? string_printf(ctx, "The derivative of %s is", r.states.items[i].name)
                          : "The output is");
    return assemble(&r, m);
}

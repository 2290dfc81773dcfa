/* From the DAG to fractions: one pass over the nodes, each computed once from its operands. A deep
 * DAG leaves a long trail of values that nothing needs any more, so whenever memory has doubled,
 * the values still needed move to a fresh region and the old one is freed. */
#include "cas/poly/fraction/ring.h"

enum { LEAST_GARBAGE = 8 << 20, PROGRESS_NODES = 16 };

typedef struct {
    Ring *ring;
    Fraction *values;
    size_t *last_use; /* for each node, the last one that reads it */
    Region *home, *work;
    size_t held_before, sweep_at; /* bytes of the context */
} Evaluation;

static Fraction value_of(const Evaluation *run, const Expr *node) {
    return run->values[walk_index(&run->ring->walk, node)];
}

static void mark_inner(Context *ctx, Ring *ring, Fraction radicand) {
    for (size_t i = 0; i < radicand.monomial.count; i++)
        ring->variables.items[radicand.monomial.items[i].variable].inner = true;
    for (size_t i = 0; i < radicand.factors.count; i++) {
        const uint32_t *degrees = poly_degrees(ctx, radicand.factors.items[i].poly);
        for (size_t k = 0; k < ring->variables.count; k++)
            ring->variables.items[k].inner |= degrees[k] > 0;
    }
}

static void meet_radical(Context *ctx, const Evaluation *run, size_t k) {
    Ring *ring = run->ring;
    Variable *radical = &ring->variables.items[k];
    region_switch(ctx, run->home);
    radical->radicand = radical->base->kind == EXPR_NUMBER
                            ? fraction_constant(ring->variables.count, *radical->base->number)
                            : fraction_copy(ctx, value_of(run, radical->base));
    radical->inner = true;
    LIST_PUSH(ctx, ring->radicals, k);
    region_switch(ctx, run->work);
    mark_inner(ctx, ring, radical->radicand);
}

static Fraction evaluate_leaf(Context *ctx, const Evaluation *run, Monomial monomial) {
    for (size_t i = 0; i < monomial.count; i++) {
        const Variable *variable = &run->ring->variables.items[monomial.items[i].variable];
        if (variable->index && !variable->inner) meet_radical(ctx, run, monomial.items[i].variable);
    }
    const Fraction f = {run->ring->variables.count, rational_of(1), monomial, {0}};
    return ring_reduce_monomial(ctx, run->ring, f);
}

static Fraction add_at_once(Context *ctx, const Ring *ring, const Fraction *terms, size_t count) {
    if (count == 1) return terms[0];
    const FractionSum sum = fraction_sum(ctx, terms, count);
    return ring_reduce_monomial(
        ctx, ring, fraction_multiply(ctx, sum.common, ring_reduce(ctx, ring, sum.rest)));
}

static Fraction add_by_halves(Context *ctx, const Ring *ring, const Fraction *terms, size_t count) {
    if (count == 1) return terms[0];
    Fraction halves[2];
    halves[0] = add_by_halves(ctx, ring, terms, count / 2);
    halves[1] = add_by_halves(ctx, ring, terms + count / 2, count - count / 2);
    return add_at_once(ctx, ring, halves, 2);
}

static bool has_long_denominator(Fraction f) {
    for (size_t i = 0; i < f.factors.count; i++)
        if (f.factors.items[i].exponent < 0) return true;
    return false;
}

/* Terms with polynomials below the bar are added by halves, so that each is multiplied by few of
 * the other denominators, and what cancels does so early. */
static Fraction evaluate_sum(Context *ctx, const Evaluation *run, const Expr *sum) {
    Fraction *terms = NEW_ARRAY(ctx, Fraction, sum->count);
    size_t plain = 0, rest = sum->count;
    for (size_t i = 0; i < sum->count; i++) {
        const Fraction term = ring_condense(ctx, run->ring, value_of(run, sum->args[i]));
        terms[has_long_denominator(term) ? --rest : plain++] = term;
    }
    if (plain) terms[--rest] = add_at_once(ctx, run->ring, terms, plain);
    return add_by_halves(ctx, run->ring, terms + rest, sum->count - rest);
}

static Fraction multiply_by_halves(Context *ctx, const Evaluation *run, const Expr *const *factors,
                                   size_t count) {
    if (count == 1) return value_of(run, factors[0]);
    const Fraction left = multiply_by_halves(ctx, run, factors, count / 2);
    return fraction_multiply(ctx, left,
                             multiply_by_halves(ctx, run, factors + count / 2, count - count / 2));
}

static Fraction evaluate_node(Context *ctx, const Evaluation *run, size_t index) {
    const Ring *ring = run->ring;
    const Expr *node = ring->walk.nodes.items[index];
    switch (ring_role(node, ring->aim)) {
    case ROLE_NUMBER: return fraction_constant(ring->variables.count, *node->number);
    case ROLE_LEAF: return evaluate_leaf(ctx, run, ring->leaves[index]);
    case ROLE_SUM: return evaluate_sum(ctx, run, node);
    case ROLE_PRODUCT:
        return ring_reduce_monomial(ctx, ring,
                                    multiply_by_halves(ctx, run, node->args, node->count));
    case ROLE_POWER:
        return ring_reduce_monomial(ctx, ring,
                                    fraction_power(ctx, value_of(run, node->args[0]),
                                                   node->args[1]->number->numerator.small));
    default: return value_of(run, node->args[0]);
    }
}

static size_t *find_last_uses(Context *ctx, const Ring *ring) {
    size_t *last_use = NEW_ARRAY(ctx, size_t, ring->walk.nodes.count);
    for (size_t i = 0; i < ring->walk.nodes.count; i++)
        for (size_t k = 0; k < ring->walk.nodes.items[i]->count; k++) {
            const size_t operand = walk_index(&ring->walk, ring->walk.nodes.items[i]->args[k]);
            if (operand != NOT_FOUND) last_use[operand] = i;
        }
    for (size_t i = 0; i < ring->formulas.count; i++)
        last_use[walk_index(&ring->walk, ring->formulas.items[i])] = SIZE_MAX;
    return last_use;
}

static void sweep(Context *ctx, Evaluation *run, size_t done) {
    Region *old = run->work;
    region_switch(ctx, run->home);
    run->work = region_enter(ctx);
    if (old) {
        for (size_t i = 0; i < done; i++)
            if (run->last_use[i] >= done) run->values[i] = fraction_copy(ctx, run->values[i]);
        region_free(ctx, old);
    }
    run->sweep_at = ctx->bytes_held + (ctx->bytes_held - run->held_before) + LEAST_GARBAGE;
}

Fraction *ring_evaluate(Context *ctx, Ring *ring) {
    ring_check_forecast(ctx, ring);
    const size_t count = ring->walk.nodes.count;
    Evaluation run = {.ring = ring, .home = ctx->current, .held_before = ctx->bytes_held};
    run.values = NEW_ARRAY(ctx, Fraction, count);
    run.last_use = find_last_uses(ctx, ring);
    for (size_t i = 0; i < count; i++) {
        if ((i + 1) % PROGRESS_NODES == 0) progress(ctx, "multiplying out", i, count);
        if (ctx->bytes_held >= run.sweep_at) sweep(ctx, &run, i);
        run.values[i] = evaluate_node(ctx, &run, i);
    }
    region_switch(ctx, run.home);
    Fraction *results = NEW_ARRAY(ctx, Fraction, ring->formulas.count);
    for (size_t i = 0; i < ring->formulas.count; i++)
        results[i] = value_of(&run, ring->formulas.items[i]);
    return results;
}

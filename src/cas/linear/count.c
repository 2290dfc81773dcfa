/* Put 1 for every symbol but s, and drop the signs: the diagram's value is then a polynomial that
 * counts its paths by their power of s. A ladder of two sections gives s^2 + 3*s + 1. A node needs
 * only the level below it, so two levels are held at a time. */
#include "cas/linear/count.h"

#include "cas/linear/diagram/cramer.h"

enum { MAX_STATES = 10000000 };

static _Noreturn void refuse(Context *ctx) {
    fail(ctx, ERROR_LIMIT, "the circuit is too wide: its diagram is past the limit of %d states",
         MAX_STATES);
}

/* p * s^power; a negative power drops coefficients. */
static DensePoly shift(Context *ctx, DensePoly p, int64_t power) {
    if (power <= 0) return (DensePoly){p.count - (size_t)-power, p.coefficients - power};
    const DensePoly shifted = dense_new(ctx, p.count ? p.count + (size_t)power : 0);
    for (size_t k = 0; k < p.count; k++)
        shifted.coefficients[k + (size_t)power] = p.coefficients[k];
    return shifted;
}

static DensePoly count_way(Context *ctx, const DensePoly *counts, Way way, const Expr *weight,
                           bool by_power) {
    const int64_t power = by_power ? power_of_s(weight) : 0;
    return shift(ctx, counts[way_node(way)], power > 0 ? power : 0);
}

DensePoly diagram_count_terms(Context *ctx, const Diagram *diagram, bool by_power) {
    Region *scratch = region_enter(ctx);
    DensePoly *counts = NEW_ARRAY(ctx, DensePoly, diagram->nodes.count);
    counts[NODE_ONE] = dense_constant(ctx, integer_of(1));
    Region *below = NULL;
    for (size_t i = FIRST_NODE; i < diagram->nodes.count;) {
        progress(ctx, "counting terms", i, diagram->nodes.count);
        Region *level = region_enter(ctx);
        const uint32_t index = diagram->nodes.items[i].pair;
        const Pair *pair = &diagram->pairing.pairs.items[index];
        for (; i < diagram->nodes.count && diagram->nodes.items[i].pair == index; i++) {
            const DiagramNode node = diagram->nodes.items[i];
            const DensePoly skipped = count_way(ctx, counts, node.skip, pair->skip, by_power);
            const DensePoly taken = count_way(ctx, counts, node.take, pair->take, by_power);
            counts[i] = dense_copy(ctx, dense_add(ctx, skipped, taken));
        }
        region_leave(ctx, level);
        if (below) region_free(ctx, below);
        below = level;
    }
    return dense_keep(ctx, scratch, counts[way_node(diagram->root)]);
}

static int64_t lowest_power(DensePoly p) {
    int64_t power = 0;
    while (integer_sign(p.coefficients[power]) == 0) power++;
    return power;
}

static TermCounts count_quotient(Context *ctx, const Quotient *quotient, bool by_power) {
    const DensePoly one = dense_constant(ctx, integer_of(1));
    if (expr_is(quotient->scale, 0)) return (TermCounts){.denominator = one, .exact = true};
    DensePoly parts[PART_COUNT];
    int64_t power = by_power ? power_of_s(quotient->scale) : 0;
    for (size_t p = 0; p < PART_COUNT; p++) {
        parts[p] = one;
        for (size_t i = 0; i < quotient->parts[p].count; i++) {
            const Diagram *diagram = &quotient->parts[p].items[i]->diagram;
            parts[p] = dense_multiply(ctx, parts[p], diagram_count_terms(ctx, diagram, by_power));
        }
        const int64_t lowest = lowest_power(parts[p]);
        parts[p] = shift(ctx, parts[p], -lowest);
        power += p == ABOVE ? lowest : -lowest;
    }
    return (TermCounts){shift(ctx, parts[ABOVE], power > 0 ? power : 0),
                        shift(ctx, parts[BELOW], power < 0 ? -power : 0),
                        quotient_is_generic(ctx, quotient)};
}

bool linear_count_terms(Context *ctx, const LinearSystem *system, const Question *question,
                        bool by_power, TermCounts *counts) {
    if (linear_singularity(ctx, system).deficiency > 0) return false;
    const Pairing pairing = pairing_from_system(ctx, system);
    Cramer *cramer = cramer_new(ctx, &pairing);
    cramer_start(cramer, (Budget){MAX_STATES, MAX_STATES});
    Quotient quotient;
    if (!cramer_answer(ctx, cramer, question, &quotient)) refuse(ctx);
    *counts =
        quotient.scale ? count_quotient(ctx, &quotient, by_power) : (TermCounts){.exact = true};
    return true;
}

DiagramRatio linear_diagrams(Context *ctx, const LinearSystem *system, const Question *question) {
    Pairing below = pairing_from_system(ctx, system);
    pairing_arrange(ctx, &below);
    const Pairing above = pairing_border(ctx, &below, question->drive, question->output);
    if (question->reference.count > 0)
        below = pairing_border(ctx, &below, question->drive, question->reference);
    DiagramRatio ratio;
    size_t budget = MAX_STATES;
    if (!diagram_build(ctx, &below, &budget, &ratio.denominator) ||
        !diagram_build(ctx, &above, &budget, &ratio.numerator))
        refuse(ctx);
    return ratio;
}

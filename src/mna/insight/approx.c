/* The search for a short formula has three stages, each judged at a few samples of the band:
 *
 *     before solving    short or open elements                      cas/approximate/reduce.c
 *     while solving     take the largest terms, if there are many   cas/approximate/dominant.c
 *     after solving     drop terms, cancel, factor and match        cas/approximate/shorten.c
 *
 * The first stage offers several circuits, and each leads to a formula. These are measured over the
 * whole band, shortest first. Where one fails between the samples, its worst frequency becomes a
 * sample, and the search runs again. */
#include "mna/insight/approx.h"

#include <math.h>

#include "cas/approximate/assume.h"
#include "cas/approximate/dominant.h"
#include "cas/approximate/length.h"
#include "cas/approximate/reduce.h"
#include "cas/approximate/shorten.h"
#include "cas/base/text.h"
#include "cas/linear/count.h"
#include "circuit/edit/draft.h"

enum {
    MOST_UNKNOWNS = 400,
    MOST_ROUNDS = 6,
    MOST_NODES = 50000,         /* of a nested form that is pruned */
    SEARCH_EFFORT = 20000,      /* in terms and nodes of the formulas that one round starts from */
    MOST_ASSUMED_TERMS = 200000 /* --assume needs them all */
};

/* Of the error allowed, what the samples may use: the error is a little greater between them. */
#define SAMPLED_SHARE 0.99

typedef struct {
    Ratio ratio;
    double length;
    const Limit *limits; /* NULL where the circuit is whole */
    MatchList matches;
} Candidate;

typedef LIST(Candidate) CandidateList;

static bool has_weight(Vector vector, const Expr *weight) {
    for (size_t i = 0; i < vector.count; i++)
        if (vector.items[i].weight == weight) return true;
    return false;
}

/* A stamp can go if it alone holds its element's value, and no probe reads through that value. */
static const bool *movable_stamps(Context *ctx, const Transfer *transfer) {
    const LinearSystem *system = &transfer->mna->system;
    const Circuit *circuit = transfer->mna->circuit;
    const size_t *links = circuit_link_counts(ctx, circuit);
    bool *movable = NEW_ARRAY(ctx, bool, system->stamps.count);
    for (size_t i = 0; i < system->stamps.count; i++) {
        const Stamp *stamp = &system->stamps.items[i];
        const ElementKind kind = circuit->elements.items[stamp->owner].kind;
        const bool coupled = kind == ELEMENT_INDUCTOR && links[stamp->owner] > 0;
        movable[i] = stamp->weight->has_symbol && !coupled && kind != ELEMENT_TRANSFORMER &&
                     kind != ELEMENT_COUPLING && kind != ELEMENT_LINE &&
                     !has_weight(transfer->question.output, stamp->weight) &&
                     !has_weight(transfer->question.reference, stamp->weight);
    }
    return movable;
}

static DropKind drop_kind(const Element *element, const Stamp *stamp, Limit limit) {
    switch (element->kind) {
    case ELEMENT_RESISTOR:
    case ELEMENT_IMPEDANCE:
        if (stamp->weight == element->value)
            limit = limit == LIMIT_ZERO ? LIMIT_INFINITE : LIMIT_ZERO;
        return limit == LIMIT_ZERO ? DROP_OPENED : DROP_SHORTED;
    case ELEMENT_INDUCTOR: return limit == LIMIT_ZERO ? DROP_SHORTED : DROP_OPENED;
    case ELEMENT_CAPACITOR:
    case ELEMENT_ADMITTANCE: return limit == LIMIT_ZERO ? DROP_OPENED : DROP_SHORTED;
    default: return limit == LIMIT_ZERO ? DROP_ZERO_GAIN : DROP_INFINITE_GAIN;
    }
}

/* Whether the element has symbols, and the formula none of them. */
static bool has_vanished(Context *ctx, const Element *element, const Walk *formula) {
    if (!nominal_has_figure(element)) return false;
    const ExprList symbols = expr_symbols(ctx, element->value);
    size_t absent = 0;
    for (size_t i = 0; i < symbols.count; i++) {
        if (symbols.items[i] == expr_s(ctx)) continue;
        if (walk_index(formula, symbols.items[i]) != NOT_FOUND) return false;
        absent++;
    }
    return absent > 0;
}

static bool is_matched(MatchList matches, const Expr *value) {
    for (size_t i = 0; i < matches.count; i++)
        if (matches.items[i].gone == value) return true;
    return false;
}

static Approximation describe(Context *ctx, const Mna *mna, Candidate candidate,
                              Measurement measurement) {
    const Circuit *circuit = mna->circuit;
    Approximation result = {
        .ratio = candidate.ratio, .measurement = measurement, .matches = candidate.matches};
    const Expr *const parts[] = {candidate.ratio.numerator, candidate.ratio.denominator};
    const Walk formula = expr_walk(ctx, parts, COUNT_OF(parts));
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t i = 0, k = 0; i < order.count; i++) {
        const Element *element = &circuit->elements.items[order.items[i]];
        DropKind kind = has_vanished(ctx, element, &formula) ? DROP_WITH_TERMS : DROP_KIND_COUNT;
        for (; k < mna->system.stamps.count && mna->system.stamps.items[k].owner == order.items[i];
             k++)
            if (candidate.limits && candidate.limits[k] != LIMIT_NONE)
                kind = drop_kind(element, &mna->system.stamps.items[k], candidate.limits[k]);
        if (kind != DROP_KIND_COUNT && !is_matched(candidate.matches, element->value))
            LIST_PUSH(ctx, result.dropped[kind], element->name);
    }
    return result;
}

/* The largest terms of both determinants. */
static Ratio dominant_ratio(Context *ctx, const LinearSystem *system, const Question *question,
                            const Target *target) {
    const DiagramRatio diagrams = linear_diagrams(ctx, system, question);
    const ExprList above = dominant_terms(ctx, &diagrams.numerator, target, SHORTEN_MOST_TERMS);
    const ExprList below = dominant_terms(ctx, &diagrams.denominator, target, SHORTEN_MOST_TERMS);
    const Expr *numerator = expr_sum(ctx, above.items, above.count);
    return (Ratio){numerator, expr_sum(ctx, below.items, below.count)};
}

static void offer(Context *ctx, CandidateList *candidates, Ratio ratio, const Limit *limits) {
    if (ratio.numerator) LIST_PUSH(ctx, *candidates, (Candidate){.ratio = ratio, .limits = limits});
}

/* Adds the formulas that one reduced circuit leads to, and returns the effort. */
static double follow(Context *ctx, const Transfer *transfer, const Limit *limits,
                     const Target *target, CandidateList *candidates) {
    const Question *question = &transfer->question;
    const LinearSystem system = reduce_apply(ctx, &transfer->mna->system, limits);
    const Answer *answer = linear_solve(ctx, &system, question, 1, (Wish){FORM_NESTED, false});
    if (!answer || !answer->ratio.numerator) return 0;
    const Ratio exact = answer->ratio;
    const Expr *const parts[] = {exact.numerator, exact.denominator};
    const size_t nodes = expr_walk(ctx, parts, COUNT_OF(parts)).nodes.count;
    const double terms = length_expanded(ctx, exact);
    if (nodes > MOST_NODES) return SEARCH_EFFORT;
    offer(ctx, candidates, shorten_ratio(ctx, exact, target), limits);
    if (terms <= SHORTEN_MOST_TERMS) return 2 * terms;
    const Ratio largest = dominant_ratio(ctx, &system, question, target);
    if (target_is_met(ctx, target, largest))
        offer(ctx, candidates, shorten_ratio(ctx, largest, target), limits);
    return (double)nodes + 4 * SHORTEN_MOST_TERMS;
}

/* Only transistors are taken to be matched: two resistors of one value are still two choices. */
static ExprList transconductances(Context *ctx, const Circuit *circuit) {
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    ExprList symbols = {0};
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &circuit->elements.items[order.items[i]];
        if (element->kind == ELEMENT_VCCS && element->value->kind == EXPR_SYMBOL &&
            element->value != expr_s(ctx))
            LIST_PUSH(ctx, symbols, element->value);
    }
    return symbols;
}

static void finish(Context *ctx, Candidate *candidate, ExprList matchable, const Target *target) {
    candidate->ratio = match_symbols(ctx, candidate->ratio, matchable, target, &candidate->matches);
    const Ratio shorter =
        candidate->matches.count > 0 ? shorten_ratio(ctx, candidate->ratio, target) : (Ratio){0};
    if (shorter.numerator) candidate->ratio = shorter;
    candidate->length = length_written(ctx, candidate->ratio);
}

static int compare_lengths(const void *a, const void *b, const void *data) {
    (void)data;
    const double x = ((const Candidate *)a)->length, y = ((const Candidate *)b)->length;
    return (x > y) - (x < y);
}

static CandidateList candidates_for(Context *ctx, const Transfer *transfer, const Target *target) {
    const ReductionList reductions = reduce_search(ctx, &transfer->mna->system, &transfer->question,
                                                   movable_stamps(ctx, transfer), target);
    CandidateList candidates = {0};
    double effort = 0;
    for (size_t i = 0; i < reductions.count && effort < SEARCH_EFFORT; i++)
        effort += follow(ctx, transfer, reductions.items[i].limits, target, &candidates);
    const ExprList matchable = transconductances(ctx, transfer->mna->circuit);
    for (size_t i = 0; i < candidates.count; i++)
        finish(ctx, &candidates.items[i], matchable, target);
    sort(ctx, candidates.items, candidates.count, sizeof(Candidate), compare_lengths, NULL);
    return candidates;
}

static Measurement measure(Context *ctx, const Nominal *nominal, const Yardstick *yardstick,
                           Ratio ratio) {
    const Expr *above = expr_substitute(ctx, ratio.numerator, &nominal->values);
    const Expr *below = expr_substitute(ctx, ratio.denominator, &nominal->values);
    if (expr_is_zero(ctx, below)) return (Measurement){INFINITY, yardstick->band.high, 1};
    return yardstick_measure(ctx, yardstick, expr_divide(ctx, above, below));
}

typedef struct {
    const Nominal *nominal;
    const Transfer *transfer;
    const Yardstick *yardstick;
    double error;
    HertzList samples;
    Candidate best;
    Measurement measurement; /* of the best */
} Search;

static void add_sample(Context *ctx, HertzList *samples, double hertz) {
    for (size_t k = 0; k < samples->count; k++)
        if (samples->items[k] == hertz) return;
    LIST_PUSH(ctx, *samples, hertz);
}

/* Returns whether another round may do better. */
static bool search_once(Context *ctx, Search *search) {
    enum { MOST_NEW_SAMPLES = 4 };
    Target target = yardstick_target(ctx, search->yardstick, search->samples);
    target.values = &search->nominal->values;
    target.budget = SAMPLED_SHARE * search->error;
    const CandidateList candidates = candidates_for(ctx, search->transfer, &target);
    const size_t known = search->samples.count;
    for (size_t i = 0; i < candidates.count && candidates.items[i].length < search->best.length;
         i++) {
        const Measurement measurement =
            measure(ctx, search->nominal, search->yardstick, candidates.items[i].ratio);
        if (measurement.error <= search->error) {
            search->best = candidates.items[i];
            search->measurement = measurement;
        } else if (search->samples.count < known + MOST_NEW_SAMPLES) {
            add_sample(ctx, &search->samples, measurement.hertz);
        }
    }
    return search->samples.count > known && candidates.items[0].length < search->best.length;
}

Approximation approx_search(Context *ctx, const Nominal *nominal, const Transfer *transfer,
                            const Yardstick *yardstick, double error) {
    enum { ROUNDS_TO_IMPROVE = 2 };
    Search search = {nominal,
                     transfer,
                     yardstick,
                     error,
                     yardstick_samples(ctx, yardstick),
                     .best.length = INFINITY};
    for (size_t round = 1; search_once(ctx, &search); round++)
        if (round >= (search.best.ratio.numerator ? ROUNDS_TO_IMPROVE : MOST_ROUNDS)) break;
    if (!search.best.ratio.numerator)
        fail(ctx, ERROR_LIMIT,
             "no formula within this error was found before the limit of the search; allow a "
             "greater --error or a narrower --band, or use tf for the exact one");
    return describe(ctx, transfer->mna, search.best, search.measurement);
}

void approx_check_size(Context *ctx, const Transfer *transfer) {
    if (transfer->mna->system.order > MOST_UNKNOWNS)
        fail(ctx, ERROR_LIMIT,
             "the circuit has %zu unknowns, past the limit of %d for approx; simplify it, or take "
             "one stage at a time",
             transfer->mna->system.order, MOST_UNKNOWNS);
}

static void check_assumed_symbols(Context *ctx, const Nominal *nominal, ExprList large) {
    for (size_t i = 0; i < large.count; i++) {
        const ExprList symbols = expr_symbols(ctx, large.items[i]);
        for (size_t k = 0; k < symbols.count; k++) {
            const Expr *symbol = symbols.items[k];
            if (symbol == expr_s(ctx) || substitution_get(&nominal->values, symbol)) continue;
            fail(ctx, ERROR_INPUT, "--assume names %s, which is no symbol of the circuit%s",
                 symbol->name,
                 name_suggestion(ctx, symbol->name, circuit_element_names(ctx, nominal->symbolic)));
        }
    }
}

Approximation approx_assuming(Context *ctx, const Nominal *nominal, const Transfer *transfer,
                              const Yardstick *yardstick, ExprList large) {
    check_assumed_symbols(ctx, nominal, large);
    const Ratio nested = transfer_solve(ctx, transfer, (Wish){FORM_NESTED, false}).ratio;
    if (length_expanded(ctx, nested) > MOST_ASSUMED_TERMS)
        fail(ctx, ERROR_LIMIT,
             "%s is past the limit of %d terms for --assume; give the elements values, and use "
             "--error",
             transfer->label, MOST_ASSUMED_TERMS);
    const Ratio exact =
        expr_ratio(ctx, expr_divide(ctx, nested.numerator, nested.denominator), FORM_FACTORED);
    const Ratio assumed = assume_apply(ctx, exact, large);
    if (assumed.numerator == exact.numerator && assumed.denominator == exact.denominator)
        note(ctx, "the assumptions make no term negligible, so the formula is exact");
    const Ratio ratio = shorten_exactly(ctx, assumed);
    const Measurement measurement =
        yardstick ? measure(ctx, nominal, yardstick, ratio) : (Measurement){NAN, NAN, 0};
    return describe(ctx, transfer->mna, (Candidate){.ratio = ratio}, measurement);
}

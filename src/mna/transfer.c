#include "mna/transfer.h"

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/poly/minus.h"
#include "mna/diagnose.h"
#include "mna/equations.h"

const Answer *mna_solve(Context *ctx, const Mna *mna, const Question *questions, size_t count,
                        Wish wish) {
    const Answer *answers = linear_solve(ctx, &mna->system, questions, count, wish);
    if (!answers) mna_explain(ctx, mna);
    Answer *shown = COPY_ARRAY(ctx, Answer, answers, count);
    for (size_t i = 0; i < count; i++)
        if (shown[i].ratio.numerator && shown[i].form != FORM_NESTED)
            shown[i].ratio = ratio_with_fewer_minuses(ctx, shown[i].ratio);
    return shown;
}

/* Whether the probe reads the source's own level. */
static bool reads_source(const Circuit *circuit, Probe probe, const Element *source) {
    if (probe.kind == PROBE_CURRENT)
        return source->kind == ELEMENT_CURRENT_SOURCE &&
               probe.element == circuit_index_of(circuit, source);
    return source->kind == ELEMENT_VOLTAGE_SOURCE && source->pins[0] == probe.plus &&
           source->pins[1] == probe.minus;
}

/* How good a claim a source has to drive a ratio of two probes. Those with the best claim do. */
typedef enum { CLAIM_NONE, CLAIM_SUPPLY, CLAIM_SIGNAL, CLAIM_AT_INPUT, CLAIM_AC } Claim;

static Claim claim_of(Context *ctx, const Circuit *circuit, Probe in, const Element *source) {
    const Expr *ac = element_ac_level(ctx, source);
    if (ac && !expr_is(ac, 0)) return CLAIM_AC;
    if (reads_source(circuit, in, source)) return CLAIM_AT_INPUT;
    if (source->mode == SOURCE_UNMARKED || element_is_signal(ctx, source)) return CLAIM_SIGNAL;
    return source->value && expr_is(source->value, 0) ? CLAIM_NONE : CLAIM_SUPPLY;
}

static IndexList driving_sources(Context *ctx, const Circuit *circuit, Probe in) {
    IndexList drivers = {0};
    Claim best = CLAIM_SUPPLY;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        if (!element_is_source(&circuit->elements.items[i])) continue;
        const Claim claim = claim_of(ctx, circuit, in, &circuit->elements.items[i]);
        if (claim > best) drivers.count = 0, best = claim;
        if (claim == best) LIST_PUSH(ctx, drivers, i);
    }
    if (drivers.count <= 1) return drivers;
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    StringList names = {0};
    drivers.count = 0;
    for (size_t i = 0; i < order.count; i++) {
        const Element *e = &circuit->elements.items[order.items[i]];
        if (!element_is_source(e) || claim_of(ctx, circuit, in, e) != best) continue;
        LIST_PUSH(ctx, drivers, order.items[i]);
        LIST_PUSH(ctx, names, e->name);
    }
    if (best != CLAIM_AC)
        fail(ctx, ERROR_INPUT,
             "no source is marked AC, and %s could each drive %s; name one of them as the input, "
             "or mark it AC",
             string_enumerate(ctx, names, "or"), in.label);
    return drivers;
}

static Transfer from_source(Context *ctx, const Circuit *circuit, const Element *source,
                            Probe out) {
    Transfer transfer = {.mna = mna_build(ctx, circuit, &out, 1)};
    transfer.label = string_printf(ctx, "%s/%s", out.label, source->name);
    mna_drive_source(ctx, transfer.mna, &transfer.question.drive, circuit_index_of(circuit, source),
                     expr_integer(ctx, 1));
    transfer.question.output = mna_probe(ctx, transfer.mna, out);
    return transfer;
}

static const Circuit *with_test_source(Context *ctx, const Circuit *circuit, Probe in) {
    if (in.kind == PROBE_CURRENT)
        fail(ctx, ERROR_INPUT, "no source drives %s; add one, or take a voltage as the input",
             in.label);
    const Element source = {.name = "V_test",
                            .kind = ELEMENT_VOLTAGE_SOURCE,
                            .pins = {in.plus, in.minus},
                            .mode = SOURCE_AC,
                            .value = expr_integer(ctx, 1)};
    return circuit_with_element(ctx, circuit, source);
}

static _Noreturn void zero_input(Context *ctx, const char *label) {
    fail(ctx, ERROR_UNSOLVABLE,
         "%s has no value, since its input is zero: the AC sources do not reach it; name a source "
         "as the input",
         label);
}

static Transfer from_probe(Context *ctx, const Circuit *circuit, Probe in, Probe out) {
    const char *label = string_printf(ctx, "%s/%s", out.label, in.label);
    if (in.kind == PROBE_VOLTAGE && in.plus == in.minus) zero_input(ctx, label);
    IndexList drivers = driving_sources(ctx, circuit, in);
    if (drivers.count == 0) {
        circuit = with_test_source(ctx, circuit, in);
        LIST_PUSH(ctx, drivers, circuit->elements.count - 1);
    }
    Probe probes[2];
    probes[0] = in;
    probes[1] = out;
    Transfer transfer = {.mna = mna_build(ctx, circuit, probes, COUNT_OF(probes)), .label = label};
    for (size_t i = 0; i < drivers.count; i++) {
        const Element *source = &circuit->elements.items[drivers.items[i]];
        mna_drive_source(ctx, transfer.mna, &transfer.question.drive, drivers.items[i],
                         drivers.count == 1 ? expr_integer(ctx, 1) : element_ac_level(ctx, source));
    }
    transfer.question.output = mna_probe(ctx, transfer.mna, out);
    if (drivers.count == 1 && reads_source(circuit, in, &circuit->elements.items[drivers.items[0]]))
        return transfer;
    transfer.question.reference = mna_probe(ctx, transfer.mna, in);
    if (transfer.question.reference.count == 0) zero_input(ctx, label);
    return transfer;
}

Transfer transfer_prepare(Context *ctx, const Circuit *circuit, const char *in, const char *out) {
    const Element *source = circuit_element_not_node(circuit, in);
    if (source && element_is_source(source))
        return from_source(ctx, circuit, source, probe_read(ctx, circuit, out));
    const Probe input = probe_read(ctx, circuit, in);
    return from_probe(ctx, circuit, input, probe_read(ctx, circuit, out));
}

Answer transfer_solve(Context *ctx, const Transfer *transfer, Wish wish) {
    step(ctx, NULL, "Drive the input, and turn the other sources off");
    mna_record_equations(ctx, transfer->mna, transfer->question.drive);
    const Answer answer = mna_solve(ctx, transfer->mna, &transfer->question, 1, wish)[0];
    if (!answer.ratio.numerator) zero_input(ctx, transfer->label);
    step(ctx, NULL, "Solve for %s by Cramer's rule, and cancel common factors", transfer->label);
    return answer;
}

#include "mna/analyze.h"

#include "mna/equations.h"
#include "mna/transfer.h"
#include "mna/transient.h"

ProbeList analysis_probes(Context *ctx, const Circuit *circuit) {
    const IndexList nodes = circuit_sorted_nodes(ctx, circuit);
    const IndexList elements = circuit_sorted_elements(ctx, circuit);
    ProbeList probes = {0};
    for (size_t i = 0; i < nodes.count; i++)
        LIST_PUSH(ctx, probes, probe_between(ctx, circuit, (Node)nodes.items[i], GROUND));
    for (size_t i = 0; i < elements.count; i++) {
        const size_t index = elements.items[i];
        if (circuit->elements.items[index].kind == ELEMENT_COUPLING) continue;
        LIST_PUSH(ctx, probes, probe_across(ctx, circuit, index));
        LIST_PUSH(ctx, probes, probe_through(ctx, circuit, index));
    }
    return probes;
}

bool analysis_is_transient(Context *ctx, const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        if (element_is_signal(ctx, element) || element_setting(element, SETTING_IC)) return true;
    }
    return false;
}

Vector analysis_drive(Context *ctx, const Mna *mna) {
    if (analysis_is_transient(ctx, mna->circuit)) return transient_drive(ctx, mna, false);
    const IndexList order = circuit_sorted_elements(ctx, mna->circuit);
    Vector drive = {0};
    for (size_t i = 0; i < order.count; i++) {
        const Element *source = &mna->circuit->elements.items[order.items[i]];
        if (!element_is_source(source)) continue;
        const Expr *ac = element_ac_level(ctx, source);
        mna_drive_source(ctx, mna, &drive, order.items[i],
                         ac && !expr_is(ac, 0) ? ac : source->value);
    }
    return drive;
}

const Answer *analysis_solve(Context *ctx, const Circuit *circuit, ProbeList probes, Wish wish) {
    const Mna *mna = mna_build(ctx, circuit, probes.items, probes.count);
    const Vector drive = analysis_drive(ctx, mna);
    mna_record_equations(ctx, mna, drive);
    Question *questions = NEW_ARRAY(ctx, Question, probes.count);
    for (size_t i = 0; i < probes.count; i++)
        questions[i] = (Question){.drive = drive, .output = mna_probe(ctx, mna, probes.items[i])};
    return mna_solve(ctx, mna, questions, probes.count, wish);
}

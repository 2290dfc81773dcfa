#include "circuit/edit/regime.h"

#include "cas/expr/steps.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/naming.h"
#include "circuit/model/steady.h"

static void decide(Context *ctx, Draft *draft, size_t index, Fate fate) {
    const Element *element = &draft->original->elements.items[index];
    const char *verb = element->kind == ELEMENT_COUPLING ? "Remove"
                       : fate == FATE_SHORTED            ? "Short"
                                                         : "Open";
    draft->fates[index] = fate;
    step(ctx, NULL, "%s the %s %s", verb, element_type(element->kind)->noun, element->name);
}

static void switch_off(Context *ctx, Draft *draft, size_t source) {
    bool voltage = draft->elements[source].kind == ELEMENT_VOLTAGE_SOURCE;
    decide(ctx, draft, source, voltage ? FATE_SHORTED : FATE_OPENED);
}

static const Circuit *finish(Context *ctx, Draft *draft) {
    draft->drop_idle = true;
    return draft_finish(ctx, draft);
}

/* A line with one return for both ends is a plain joint. */
static void line_at_dc(Context *ctx, Draft *draft, size_t index, Namer *namer) {
    Element *line = &draft->elements[index];
    if (line->pins[1] == line->pins[3]) {
        line->pins[1] = line->pins[2];
        decide(ctx, draft, index, FATE_SHORTED);
        return;
    }
    const char *name = namer_claim(ctx, namer, name_of_part(ctx, "N", line->name));
    step(ctx, NULL, "The line %s becomes the transformer %s, of ratio 1", line->name, name);
    line->name = name;
}

const Circuit *regime_dc(Context *ctx, const Circuit *circuit) {
    Draft draft = draft_new(ctx, circuit);
    Namer namer = namer_new(ctx, circuit);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *old = &circuit->elements.items[i];
        Steady steady = element_at_dc(ctx, &draft.elements[i]);
        if (steady != STEADY_SAME)
            decide(ctx, &draft, i, steady == STEADY_SHORT ? FATE_SHORTED : FATE_OPENED);
        else if (old->kind == ELEMENT_LINE)
            line_at_dc(ctx, &draft, i, &namer);
        else if (draft.elements[i].value && draft.elements[i].value != old->value)
            step(ctx, draft.elements[i].value, "At DC, %s is", old->name);
    }
    return finish(ctx, &draft);
}

const Circuit *regime_ac(Context *ctx, const Circuit *circuit, bool midband) {
    Draft draft = draft_new(ctx, circuit);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *old = &circuit->elements.items[i];
        if (element_is_source(old)) {
            draft.elements[i] = source_without_dc(ctx, old);
            if (!source_varies(ctx, old) && !element_setting(old, SETTING_PORT))
                switch_off(ctx, &draft, i);
            else if (draft.elements[i].value != old->value)
                step(ctx, NULL, "%s loses its DC level", old->name);
        } else if (midband && old->kind == ELEMENT_COUPLING) {
            fail(ctx, ERROR_INPUT,
                 "%s couples inductors, which cannot be opened at midband; use a transformer N",
                 old->name);
        } else if (midband && old->kind == ELEMENT_CAPACITOR) {
            decide(ctx, &draft, i, FATE_SHORTED);
        } else if (midband && old->kind == ELEMENT_INDUCTOR) {
            decide(ctx, &draft, i, FATE_OPENED);
        }
    }
    return finish(ctx, &draft);
}

const Circuit *regime_without_sources(Context *ctx, const Circuit *circuit, StringList spared) {
    Draft draft = draft_new(ctx, circuit);
    bool *stays = NEW_ARRAY(ctx, bool, circuit->elements.count);
    for (size_t i = 0; i < spared.count; i++) {
        const Element *source = circuit_require_element(ctx, circuit, spared.items[i]);
        if (!element_is_source(source))
            fail(ctx, ERROR_INPUT, "%s is not an independent source", source->name);
        stays[circuit_index_of(circuit, source)] = true;
    }
    for (size_t i = 0; i < circuit->elements.count; i++)
        if (element_is_source(&draft.elements[i]) && !stays[i]) switch_off(ctx, &draft, i);
    return draft_finish(ctx, &draft);
}

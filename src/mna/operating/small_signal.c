#include "mna/operating/small_signal.h"

#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/naming.h"
#include "circuit/model/hybrid_pi.h"
#include "circuit/model/steady.h"
#include "mna/operating/operating.h"

/* With more symbols than this the bias is unlikely to give a number, and may take long. */
enum { MOST_SYMBOLS = 12 };

static Walk written_formulas(Context *ctx, const Circuit *circuit) {
    ExprList formulas = {0};
    circuit_gather_formulas(ctx, circuit, &formulas);
    return expr_walk(ctx, formulas.items, formulas.count);
}

/* Whether a binding may use the name for this circuit. */
static bool knows(Context *ctx, const Circuit *circuit, const char *name) {
    if (circuit_find_element(circuit, name)) return true;
    for (size_t i = 0; i < circuit->parameters.count; i++)
        if (string_equal_caseless(circuit->parameters.items[i].symbol->name, name)) return true;
    Walk written = written_formulas(ctx, circuit);
    return walk_index(&written, element_symbol(ctx, name)) != NOT_FOUND;
}

/* Takes out of the binding the names that `before` knows and `after` does not. */
static void forget_lost_names(Context *ctx, Binding *binding, const Circuit *before,
                              const Circuit *after) {
    Binding old = *binding;
    binding->keep = (StringList){0};
    binding->set.count = binding->set.capacity = 0;
    for (size_t i = 0; i < old.keep.count; i++)
        if (knows(ctx, after, old.keep.items[i]) || !knows(ctx, before, old.keep.items[i]))
            LIST_PUSH(ctx, binding->keep, old.keep.items[i]);
    for (size_t i = 0; i < old.set.count; i++)
        if (knows(ctx, after, old.set.items[i].name) || !knows(ctx, before, old.set.items[i].name))
            LIST_PUSH(ctx, binding->set, old.set.items[i]);
}

static bool is_listed(StringList names, const char *name) {
    for (size_t i = 0; i < names.count; i++)
        if (string_equal_caseless(names.items[i], name)) return true;
    return false;
}

static bool is_set(const Binding *binding, const char *name) {
    for (size_t i = 0; i < binding->set.count; i++)
        if (string_equal_caseless(binding->set.items[i].name, name)) return true;
    return false;
}

/* Every value goes into the bias, also those that the answer keeps as symbols. */
static const Circuit *with_all_values(Context *ctx, const Circuit *circuit,
                                      const Binding *binding) {
    Binding all = {.mode = BIND_NUMERIC};
    for (size_t i = 0; i < binding->set.count; i++)
        if (knows(ctx, circuit, binding->set.items[i].name))
            LIST_PUSH(ctx, all.set, binding->set.items[i]);
    return circuit_with_values(ctx, circuit, &all);
}

typedef struct {
    const Circuit *circuit;
    OperatingQuestion question;
    OperatingPoint point;
} Bias;

static void find_bias(Context *ctx, void *data) {
    Bias *bias = data;
    bias->point = operating_point(ctx, bias->circuit, &bias->question);
}

static bool is_worth_biasing(Context *ctx, const Circuit *circuit) {
    bool supplied = false;
    ExprList symbolic = {0};
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *element = &circuit->elements.items[i];
        const Expr *value = element_value_or_name(ctx, element);
        if (element_is_source(element)) value = source_dc_level(ctx, element);
        supplied |= element_is_source(element) && !expr_is(value, 0);
        bool matters = element_type(element->kind)->has_value &&
                       element->kind != ELEMENT_CAPACITOR && element->kind != ELEMENT_INDUCTOR &&
                       element->kind != ELEMENT_OPAMP;
        if (matters && value->has_symbol) LIST_PUSH(ctx, symbolic, value);
    }
    return supplied && symbolic.count <= MOST_SYMBOLS;
}

static bool holds_number(const Expr *e) {
    return e && !e->has_symbol;
}

/* No devices where there is no bias to be had. */
static OperatingPoint bias_of(Context *ctx, const Circuit *valued, StringList assumptions) {
    Bias bias = {valued, .question.assumptions = assumptions};
    if (assumptions.count > 0) {
        find_bias(ctx, &bias);
    } else if (is_worth_biasing(ctx, valued)) {
        ErrorKind error = context_try(ctx, find_bias, &bias);
        if (error != ERROR_NONE && error != ERROR_UNSOLVABLE) fail_again(ctx);
        if (error) note(ctx, "there is no bias point to give the models values: %s", ctx->message);
    }
    bool used = false;
    for (size_t i = 0; i < bias.point.devices.count; i++)
        used |= holds_number(bias.point.devices.items[i].current);
    if (used) operating_report(ctx, &bias.point);
    return bias.point;
}

typedef struct {
    Modelling how;
    const Binding *binding;
    StringList inactive, in_triode, with_capacitance, without_early;
} Modeller;

/* One device: as written, with values put in, and at its bias point if it has one. */
typedef struct {
    const Element *written, *valued;
    const DevicePoint *point;
} Subject;

static const Expr *number_or_null(Context *ctx, const Expr *e) {
    return holds_number(e) ? expr_factor(ctx, e) : NULL;
}

static const Expr *ratio_if_known(Context *ctx, const Expr *a, const Expr *b) {
    return a && b && !expr_is(b, 0) ? expr_divide(ctx, a, b) : NULL;
}

static void put(Context *ctx, SmallSignal *model, Part part, const Expr *given, const Expr *found) {
    model->has[part] = true;
    model->values[part] = given ? given : number_or_null(ctx, found);
}

/* Whether a part that has no value should stand as a symbol rather than be left out. */
static bool wants_symbol(Context *ctx, const Modeller *modeller, Subject subject, Part part) {
    const char *name = hybrid_pi_name(ctx, subject.written, part);
    return modeller->binding->mode != BIND_NUMERIC || is_set(modeller->binding, name) ||
           is_listed(modeller->binding->keep, name);
}

/* Without a bias point, a given gm or rpi still tells the rest. */
static const Expr *transconductance(Context *ctx, Subject subject) {
    const Expr *gm = element_setting(subject.valued, SETTING_GM);
    if (!gm && subject.point) gm = subject.point->gm;
    if (holds_number(gm) || subject.valued->kind != ELEMENT_BJT) return gm;
    return ratio_if_known(ctx, subject.valued->value, element_setting(subject.valued, SETTING_RPI));
}

static void model_output(Context *ctx, Modeller *modeller, Subject subject, const Expr *gm,
                         SmallSignal *model) {
    bool bjt = subject.written->kind == ELEMENT_BJT;
    const Expr *given = element_setting(subject.written, SETTING_RO);
    const Expr *early = element_setting(subject.valued, bjt ? SETTING_VA : SETTING_LAMBDA);
    const Expr *found = subject.point ? subject.point->r_o : NULL;
    bool triode = subject.point && subject.point->state == STATE_TRIODE;
    if (modeller->how.no_early && !triode) return;
    if (bjt && !holds_number(found) && gm)
        found = ratio_if_known(
            ctx, early, expr_multiply(ctx, gm, device_setting(ctx, subject.valued, SETTING_VT)));
    if (!given && !triode && (!early || expr_is(early, 0))) {
        if (early || !wants_symbol(ctx, modeller, subject, PART_OUTPUT_RESISTANCE)) return;
        if (holds_number(gm))
            LIST_PUSH(ctx, modeller->without_early,
                      hybrid_pi_name(ctx, subject.written, PART_OUTPUT_RESISTANCE));
    }
    put(ctx, model, PART_OUTPUT_RESISTANCE, given, found);
}

/* cpi = cje + gm*tf. A .model card without a capacitance means that there is none. */
static void model_capacitances(Context *ctx, Modeller *modeller, Subject subject, const Expr *gm,
                               SmallSignal *model) {
    bool bjt = subject.written->kind == ELEMENT_BJT;
    const Expr *input = element_setting(subject.written, bjt ? SETTING_CPI : SETTING_CGS);
    const Expr *feedback = element_setting(subject.written, bjt ? SETTING_CMU : SETTING_CGD);
    const Expr *cje = element_setting(subject.valued, SETTING_CJE);
    const Expr *tf = element_setting(subject.valued, SETTING_TF);
    if (!modeller->how.high_frequency) {
        if (input || feedback || cje || tf)
            LIST_PUSH(ctx, modeller->with_capacitance, subject.written->name);
        return;
    }
    const Expr *found = tf ? (gm ? expr_multiply(ctx, gm, tf) : NULL) : cje;
    if (tf && found && cje) found = expr_add(ctx, found, cje);
    bool native = !subject.written->from_model;
    if (input || cje || tf || native ||
        wants_symbol(ctx, modeller, subject, PART_INPUT_CAPACITANCE))
        put(ctx, model, PART_INPUT_CAPACITANCE, input, found);
    if (feedback || native || wants_symbol(ctx, modeller, subject, PART_FEEDBACK_CAPACITANCE))
        put(ctx, model, PART_FEEDBACK_CAPACITANCE, feedback, NULL);
}

static SmallSignal transistor_model(Context *ctx, Modeller *modeller, Subject subject) {
    const Element *written = subject.written;
    SmallSignal model = {.reversed = subject.point && subject.point->reversed};
    const Expr *given = element_setting(written, SETTING_GM), *gm = transconductance(ctx, subject);
    if (subject.point && !given && subject.point->state == STATE_TRIODE)
        LIST_PUSH(ctx, modeller->in_triode, written->name);
    else if (subject.point && !given && !device_amplifies(written, subject.point->state))
        LIST_PUSH(
            ctx, modeller->inactive,
            string_printf(ctx, "%s (%s)", written->name, device_state_name(subject.point->state)));
    put(ctx, &model, PART_GM, given, gm);
    if (written->kind == ELEMENT_BJT)
        put(ctx, &model, PART_INPUT_RESISTANCE, element_setting(written, SETTING_RPI),
            ratio_if_known(ctx, subject.valued->value, gm));
    const Expr *rb = element_setting(written, SETTING_RB);
    if (rb && !expr_is(rb, 0)) put(ctx, &model, PART_BASE_RESISTANCE, rb, NULL);
    model_output(ctx, modeller, subject, gm, &model);
    model_capacitances(ctx, modeller, subject, gm, &model);
    return model;
}

/* A diode of unknown state is a resistance without a value. */
static SmallSignal diode_model(Subject subject) {
    SmallSignal model = {0};
    model.has[PART_OUTPUT_RESISTANCE] = !subject.point || subject.point->r_o;
    model.values[PART_OUTPUT_RESISTANCE] = subject.point ? subject.point->r_o : NULL;
    return model;
}

static void report(Context *ctx, const Modeller *modeller) {
    if (modeller->inactive.count > 0)
        warn(ctx,
             "the bias leaves %s outside the amplifying region, so the model has no values and "
             "does not describe the circuit as it stands",
             string_enumerate(ctx, modeller->inactive, "and"));
    if (modeller->in_triode.count > 0)
        warn(ctx, "the bias leaves %s in the triode region; the model has the values there",
             string_enumerate(ctx, modeller->in_triode, "and"));
    if (modeller->with_capacitance.count > 0)
        note(ctx, "the capacitances of %s are left out; --model hf puts them in",
             string_enumerate(ctx, modeller->with_capacitance, "and"));
    if (modeller->without_early.count > 0 && modeller->how.for_netlist)
        note(ctx,
             "no va or lambda gives %s a value, so numeric analyses leave it out, as --no-early "
             "does",
             string_enumerate(ctx, modeller->without_early, "and"));
}

/* To keep a device as a symbol is to keep its parts. */
static void keep_parts(Context *ctx, const Element *device, const SmallSignal *model,
                       Binding *binding) {
    if (!is_listed(binding->keep, device->name) || device->kind == ELEMENT_DIODE) return;
    for (size_t p = 0; p < PART_COUNT; p++)
        if (model->has[p]) LIST_PUSH(ctx, binding->keep, hybrid_pi_name(ctx, device, (Part)p));
}

const Circuit *small_signal_models(Context *ctx, const Circuit *circuit, Modelling how,
                                   Binding *binding) {
    circuit = circuit_with_device_values(ctx, circuit);
    const Circuit *valued = with_all_values(ctx, circuit, binding);
    OperatingPoint point = bias_of(ctx, valued, how.assumptions);
    Modeller modeller = {.how = how, .binding = binding};
    SmallSignal *models = NEW_ARRAY(ctx, SmallSignal, circuit->elements.count);
    IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t k = 0, devices = 0; k < order.count; k++) {
        size_t i = order.items[k];
        Subject subject = {&circuit->elements.items[i], &valued->elements.items[i], NULL};
        if (!element_is_device(subject.written)) continue;
        if (point.devices.count > 0) subject.point = &point.devices.items[devices++];
        models[i] = subject.written->kind == ELEMENT_DIODE
                        ? diode_model(subject)
                        : transistor_model(ctx, &modeller, subject);
        keep_parts(ctx, subject.written, &models[i], binding);
    }
    report(ctx, &modeller);
    const Circuit *linear = hybrid_pi_apply(ctx, circuit, models);
    forget_lost_names(ctx, binding, circuit, linear);
    return linear;
}

/* A value from --set is a DC level like any other, and must not come back with the binding. */
static void settle_sources(Context *ctx, Draft *draft, Binding *binding) {
    Binding old = *binding;
    binding->set.count = binding->set.capacity = 0;
    for (size_t i = 0; i < old.set.count; i++) {
        const Element *element = circuit_find_element(draft->original, old.set.items[i].name);
        if (!element || !element_is_source(element) || element->mode == SOURCE_AC ||
            element->mode == SOURCE_STEP) {
            LIST_PUSH(ctx, binding->set, old.set.items[i]);
            continue;
        }
        Element *source = &draft->elements[circuit_index_of(draft->original, element)];
        source->value = old.set.items[i].value;
        source->waveform = NULL;
    }
}

static bool touches(const Circuit *circuit, const Element *source, const char *name) {
    Node node;
    return name && circuit_find_node(circuit, name, &node) && node != GROUND &&
           (source->pins[0] == node || source->pins[1] == node);
}

const Circuit *small_signal_sources(Context *ctx, const Circuit *circuit, StringList named,
                                    const char *input, Binding *binding) {
    Draft draft = draft_new(ctx, circuit);
    settle_sources(ctx, &draft, binding);
    const size_t *link_counts = circuit_link_counts(ctx, circuit);
    bool driven = false;
    for (size_t i = 0; i < circuit->elements.count; i++)
        driven |= element_is_source(&draft.elements[i]) && source_varies(ctx, &draft.elements[i]);
    for (size_t i = 0; i < circuit->elements.count; i++) {
        Element *source = &draft.elements[i];
        if (!element_is_source(source)) continue;
        bool varies = source_varies(ctx, source);
        *source = source_without_dc(ctx, source);
        if (varies || element_setting(source, SETTING_PORT)) continue;
        if (!driven && touches(circuit, source, input)) {
            source->mode = SOURCE_AC;
            source->value = expr_integer(ctx, 1);
            element_set(ctx, source, SETTING_AC, NULL);
        } else if (is_listed(named, source->name)) {
            continue;
        } else if (source->kind == ELEMENT_VOLTAGE_SOURCE) {
            *source = (Element){source->name,
                                ELEMENT_WIRE,
                                {source->pins[0], source->pins[1]},
                                .origin = source->origin};
        } else if (link_counts[i] == 0) {
            draft.fates[i] = FATE_OPENED;
        }
    }
    const Circuit *result = draft_finish(ctx, &draft);
    forget_lost_names(ctx, binding, circuit, result);
    return result;
}

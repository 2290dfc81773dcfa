#include "circuit/model/steady.h"

#include "cas/expr/derivative.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"

enum { MOST_DERIVATIVES = 8 };

static bool holds_s(Context *ctx, const Expr *value) {
    return value && value->has_symbol && expr_contains(ctx, value, expr_s(ctx));
}

/* In lowest terms only a function can give 0/0, as in (1 - exp(-s))/s: l'Hopital's rule. */
const Expr *value_at_dc(Context *ctx, const Expr *value) {
    if (!holds_s(ctx, value)) return value;
    const Expr *s = expr_s(ctx), *zero = expr_integer(ctx, 0);
    Ratio ratio = expr_ratio(ctx, value, FORM_EXPANDED);
    for (int k = 0; k < MOST_DERIVATIVES; k++) {
        const Expr *top = expr_replace(ctx, ratio.numerator, s, zero);
        const Expr *bottom = expr_replace(ctx, ratio.denominator, s, zero);
        if (!expr_is_zero(ctx, bottom)) return expr_factor(ctx, expr_divide(ctx, top, bottom));
        if (!expr_is_zero(ctx, top)) return NULL;
        ratio.numerator = expr_differentiate(ctx, ratio.numerator, s);
        ratio.denominator = expr_differentiate(ctx, ratio.denominator, s);
    }
    fail(ctx, ERROR_UNSOLVABLE, "cannot find the value of %s at s = 0", expr_describe(ctx, value));
}

/* Whether the k-th argument of a waveform is a level, rather than a time or an amplitude. */
static bool is_level(const Waveform *waveform, size_t k) {
    if (waveform->kind == WAVEFORM_PWL) return k % 2 == 1;
    return k == 0 || (k == 1 && waveform->kind != WAVEFORM_SIN);
}

static const Expr *resting_level(Context *ctx, const Waveform *waveform) {
    for (size_t k = 0; k < waveform->arguments.count; k++)
        if (is_level(waveform, k)) return waveform->arguments.items[k];
    return expr_integer(ctx, 0);
}

const Expr *source_dc_level(Context *ctx, const Element *source) {
    const Expr *zero = expr_integer(ctx, 0), *value = source->value;
    bool constant = source->mode == SOURCE_DC || source->mode == SOURCE_UNMARKED;
    if (source->waveform && !(value && constant)) return resting_level(ctx, source->waveform);
    if (!constant) return zero;
    if (!value) return element_symbol(ctx, source->name);
    if (value->has_symbol && expr_contains(ctx, value, expr_t(ctx))) return zero;
    if (!holds_s(ctx, value)) return value;
    /* An equivalent source is a DC level times a transfer function. */
    const Expr *level = source->mode == SOURCE_DC ? value_at_dc(ctx, value) : NULL;
    return level ? level : zero;
}

bool source_varies(Context *ctx, const Element *source) {
    const Expr *ac = element_setting(source, SETTING_AC);
    if ((ac && !expr_is(ac, 0)) || source->mode == SOURCE_AC) return true;
    return element_is_signal(ctx, source) || (source->mode == SOURCE_UNMARKED && !source->value);
}

static const Waveform *lowered(Context *ctx, const Waveform *waveform, const Expr *level) {
    Waveform *result = NEW(ctx, Waveform);
    result->kind = waveform->kind;
    for (size_t k = 0; k < waveform->arguments.count; k++) {
        const Expr *argument = waveform->arguments.items[k];
        LIST_PUSH(ctx, result->arguments,
                  is_level(waveform, k) ? expr_subtract(ctx, argument, level) : argument);
    }
    return result;
}

Element source_without_dc(Context *ctx, const Element *source) {
    Element result = *source;
    const Expr *ac = element_setting(source, SETTING_AC);
    if (!source_varies(ctx, source)) {
        result.value = expr_integer(ctx, 0);
    } else if (source->waveform) {
        result.waveform = lowered(ctx, source->waveform, source_dc_level(ctx, source));
        if (source->value && source->mode != SOURCE_AC) result.value = expr_integer(ctx, 0);
    } else if (ac && !element_is_signal(ctx, source)) {
        result.mode = SOURCE_AC;
        result.value = ac;
        element_set(ctx, &result, SETTING_AC, NULL);
    }
    return result;
}

static Steady source_at_dc(Context *ctx, Element *source) {
    const Expr *level = source_dc_level(ctx, source);
    if (expr_is(level, 0) && source_varies(ctx, source))
        return source->kind == ELEMENT_VOLTAGE_SOURCE ? STEADY_SHORT : STEADY_OPEN;
    if (source->value || source->waveform) source->value = level;
    if (source->waveform) source->mode = SOURCE_DC;
    source->waveform = NULL;
    element_set(ctx, source, SETTING_AC, NULL);
    element_set(ctx, source, SETTING_PHASE, NULL);
    return STEADY_SAME;
}

/* `zero` and `infinite` are what the element is when its immittance is so. */
static Steady immittance_at_dc(Context *ctx, Element *element, const Expr *immittance, Steady zero,
                               Steady infinite) {
    if (!holds_s(ctx, immittance)) return STEADY_SAME;
    element->value = value_at_dc(ctx, immittance);
    if (!element->value) return infinite;
    return expr_is(element->value, 0) ? zero : STEADY_SAME;
}

/* An L or C whose value has a pole at s = 0 is more than a short or a gap. */
static Steady storage_at_dc(Context *ctx, Element *element, Steady usual) {
    if (holds_s(ctx, element->value) && !value_at_dc(ctx, element->value))
        fail(ctx, ERROR_INPUT, "%sthe value of %s is infinite at DC; write it as a Z or a Y",
             origin_prefix(ctx, element->origin), element->name);
    return usual;
}

static Steady gain_at_dc(Context *ctx, Element *element) {
    if (!element->value) return STEADY_SAME;
    element->value = value_at_dc(ctx, element->value);
    if (!element->value && element->kind != ELEMENT_OPAMP)
        fail(ctx, ERROR_UNSOLVABLE, "%sthe gain of %s is infinite at DC; an op-amp O may have one",
             origin_prefix(ctx, element->origin), element->name);
    return STEADY_SAME;
}

Steady element_at_dc(Context *ctx, Element *element) {
    switch (element->kind) {
    case ELEMENT_INDUCTOR: return storage_at_dc(ctx, element, STEADY_SHORT);
    case ELEMENT_CAPACITOR: return storage_at_dc(ctx, element, STEADY_OPEN);
    case ELEMENT_COUPLING: return STEADY_OPEN;
    case ELEMENT_RESISTOR:
    case ELEMENT_IMPEDANCE:
        return immittance_at_dc(ctx, element, element->value, STEADY_SHORT, STEADY_OPEN);
    case ELEMENT_ADMITTANCE:
        return immittance_at_dc(ctx, element, element->value, STEADY_OPEN, STEADY_SHORT);
    case ELEMENT_VOLTAGE_SOURCE:
    case ELEMENT_CURRENT_SOURCE: return source_at_dc(ctx, element);
    case ELEMENT_LINE:
        element->kind = ELEMENT_TRANSFORMER;
        element->value = expr_integer(ctx, 1);
        element->setting_count = 0;
        return STEADY_SAME;
    default: return gain_at_dc(ctx, element);
    }
}

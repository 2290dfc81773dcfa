/* The element table. */
#include "circuit/element.h"

#include <string.h>

#include "cas/base/character.h"
#include "cas/expr/walk.h"

#define TAKES(key) (UINT32_C(1) << SETTING_##key)

enum {
    PLAIN = TAKES(TOL),
    STORING = TAKES(TOL) | TAKES(IC),
    SOURCE = TAKES(TOL) | TAKES(AC) | TAKES(PHASE) | TAKES(PORT) | TAKES(Z0),
    LINE = TAKES(Z0) | TAKES(TD),
    DIODE = TAKES(RON) | TAKES(ROFF),
    BJT = TAKES(VBE) | TAKES(VT) | TAKES(VA) | TAKES(RB) | TAKES(RPI) | TAKES(RO) | TAKES(GM) |
          TAKES(CPI) | TAKES(CMU) | TAKES(CJE) | TAKES(TF),
    MOSFET = TAKES(VTH) | TAKES(LAMBDA) | TAKES(RO) | TAKES(GM) | TAKES(CGS) | TAKES(CGD)
};

/* clang-format off */
static const ElementType types[ELEMENT_KIND_COUNT] = {
    /* letter, noun, pins, their number, links, has a value, two-terminal, unit, settings */
    {'R', "resistor",                          "a b",                    2, 0, true,  true,  "ohm",   PLAIN},
    {'L', "inductor",                          "a b",                    2, 0, true,  true,  "H",     STORING},
    {'C', "capacitor",                         "a b",                    2, 0, true,  true,  "F",     STORING},
    {'Z', "impedance",                         "a b",                    2, 0, true,  true,  "ohm",   PLAIN},
    {'Y', "admittance",                        "a b",                    2, 0, true,  true,  "S",     PLAIN},
    {'W', "wire",                              "a b",                    2, 0, false, true,  "",      0},
    {'V', "voltage source",                    "a b",                    2, 0, true,  true,  "V",     SOURCE},
    {'I', "current source",                    "a b",                    2, 0, true,  true,  "A",     SOURCE},
    {'E', "voltage-controlled voltage source", "a b c+ c-",              4, 0, true,  true,  "",      PLAIN},
    {'G', "voltage-controlled current source", "a b c+ c-",              4, 0, true,  true,  "S",     PLAIN},
    {'H', "current-controlled voltage source", "a b",                    2, 1, true,  true,  "ohm",   PLAIN},
    {'F', "current-controlled current source", "a b",                    2, 1, true,  true,  "",      PLAIN},
    {'O', "op-amp",                            "in+ in- out",            3, 0, true,  false, "",      PLAIN},
    {'N', "transformer",                       "p+ p- s+ s-",            4, 0, true,  false, "",      PLAIN},
    {'K', "coupling",                          "",                       0, 2, true,  false, "",      PLAIN},
    {'T', "transmission line",                 "a+ a- b+ b-",            4, 0, false, false, "",      LINE},
    {'D', "diode",                             "anode cathode",          2, 0, true,  true,  "V",     DIODE},
    {'Q', "bipolar transistor",                "base collector emitter", 3, 0, true,  false, "",      BJT},
    {'M', "MOSFET",                            "gate drain source",      3, 0, true,  false, "A/V^2", MOSFET},
};
/* clang-format on */

static const char *const setting_names[SETTING_KEY_COUNT] = {
    "ic", "ac",  "phase", "portnum", "tol", "z0",  "td",  "ron", "roff", "vbe",    "vt",  "va",
    "rb", "rpi", "ro",    "gm",      "cpi", "cmu", "cje", "tf",  "vth",  "lambda", "cgs", "cgd"};

const ElementType *element_type(ElementKind kind) {
    return &types[kind];
}

bool element_kind_of_letter(char letter, ElementKind *kind) {
    for (*kind = 0; *kind < ELEMENT_KIND_COUNT; ++*kind)
        if (to_lower(types[*kind].letter) == to_lower(letter)) return true;
    return false;
}

bool element_is_source(const Element *element) {
    return element->kind == ELEMENT_VOLTAGE_SOURCE || element->kind == ELEMENT_CURRENT_SOURCE;
}

bool element_is_transistor(const Element *element) {
    return element->kind == ELEMENT_BJT || element->kind == ELEMENT_MOSFET;
}

bool element_is_signal(Context *ctx, const Element *element) {
    if (!element_is_source(element)) return false;
    if (element->waveform || element->mode == SOURCE_STEP) return true;
    const Expr *value = element->value;
    return value && value->has_symbol &&
           (expr_contains(ctx, value, expr_t(ctx)) || expr_contains(ctx, value, expr_s(ctx)));
}

const Expr *element_ac_level(Context *ctx, const Element *source) {
    const Expr *magnitude = element_setting(source, SETTING_AC);
    if (!magnitude && source->mode == SOURCE_AC) magnitude = source->value;
    const Expr *degrees = element_setting(source, SETTING_PHASE);
    if (!magnitude || !degrees) return magnitude;
    const Expr *const angle[] = {expr_j(ctx), expr_pi(ctx), degrees, expr_fraction(ctx, 1, 180)};
    const Expr *turn = expr_call(ctx, FUNCTION_EXP, expr_product(ctx, angle, COUNT_OF(angle)));
    return expr_multiply(ctx, magnitude, turn);
}

const char *setting_name(SettingKey key) {
    return setting_names[key];
}

bool setting_find(const char *name, SettingKey *key) {
    for (*key = 0; *key < SETTING_KEY_COUNT; ++*key)
        if (string_equal_caseless(setting_names[*key], name)) return true;
    return false;
}

const Expr *element_setting(const Element *element, SettingKey key) {
    for (size_t i = 0; i < element->setting_count; i++)
        if (element->settings[i].key == key) return element->settings[i].value;
    return NULL;
}

/* Settings are kept in the order of their keys. */
void element_set(Context *ctx, Element *element, SettingKey key, const Expr *value) {
    Setting *settings = NEW_ARRAY(ctx, Setting, element->setting_count + 1);
    uint32_t count = 0;
    for (SettingKey k = 0; k < SETTING_KEY_COUNT; k++) {
        const Expr *kept = k == key ? value : element_setting(element, k);
        if (kept) settings[count++] = (Setting){k, kept};
    }
    element->settings = settings;
    element->setting_count = count;
}

static bool is_reserved(const char *name) {
    if (name[0] && !name[1] && strchr("stznj", name[0])) return true;
    return string_equal(name, "pi") || string_equal(name, "sqrt") || function_find(name);
}

const Expr *element_symbol(Context *ctx, const char *name) {
    Text text = {0};
    if (is_digit(*name)) text_add_char(ctx, &text, '_');
    for (const char *at = name; *at;) {
        const bool inner_dot = *at == '.' && at > name && is_letter(at[1]);
        const size_t kept = inner_dot ? 1 : character_in_name(at);
        text_add_bytes(ctx, &text, kept ? at : "_", kept ? kept : 1);
        const size_t length = character_read(at).length;
        at += length ? length : 1;
    }
    if (text.length == 0 || is_reserved(name)) text_add_char(ctx, &text, '_');
    const Expr *symbol = expr_symbol(ctx, text_string(ctx, &text));
    block_free(ctx, text.bytes);
    return symbol;
}

const char *origin_prefix(Context *ctx, Origin origin) {
    return origin.file ? string_printf(ctx, "%s:%u: ", origin.file, (unsigned)origin.line) : "";
}

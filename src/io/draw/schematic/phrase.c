#include "io/draw/schematic/phrase.h"

#include <math.h>
#include <string.h>

#include "cas/expr/evaluate.h"
#include "io/print/escape.h"
#include "io/print/name.h"
#include "io/print/numeral.h"
#include "io/print/print.h"
#include "io/print/typeset.h"
#include "io/print/unicode.h"

enum { DIGITS = 4, LONGEST_FORMULA = 32, FIRST_WIDE_CHARACTER = 0x500 };

/* In hundredths of the font's size. */
static int character_width(uint32_t code) {
    if (code >= FIRST_WIDE_CHARACTER) return 110;
    if (code > '~') return 80;
    if (strchr(" .,:;'!|()[]/-ijlftrI", (int)code)) return 41;
    if (strchr("mwMW%@", (int)code)) return 100;
    return is_digit((char)code) || (code >= 'a' && code <= 'z') ? 64 : 80;
}

static void add_span(Context *ctx, Phrase *phrase, const char *text, SpanStyle style) {
    int width = 0;
    for (const char *rest = text; *rest;) width += character_width(unicode_next(&rest));
    phrase->width += (width * (style == SPAN_SUBSCRIPT ? SUBSCRIPT_SIZE : FONT_SIZE) + 99) / 100;
    LIST_PUSH(ctx, phrase->spans, (Span){text, style});
}

static void add_latex(Context *ctx, Phrase *phrase, const char *latex) {
    phrase->latex = string_printf(ctx, "%s%s", phrase->latex ? phrase->latex : "", latex);
}

static void add_text(Context *ctx, Phrase *phrase, const char *text) {
    Text latex = {0};
    escape_latex(ctx, &latex, text);
    add_span(ctx, phrase, text, SPAN_UPRIGHT);
    add_latex(ctx, phrase, text_string(ctx, &latex));
}

static void add_sign(Context *ctx, Phrase *phrase, const char *sign, const char *latex) {
    add_span(ctx, phrase, sign, SPAN_UPRIGHT);
    add_latex(ctx, phrase, latex);
}

static void add_times(Context *ctx, Phrase *phrase) {
    add_sign(ctx, phrase, "·", "$\\cdot$");
}

static void add_name(Context *ctx, Phrase *phrase, const char *name) {
    NameParts parts = name_split(ctx, name);
    add_span(ctx, phrase, name_part_in_unicode(ctx, parts.stem), SPAN_ITALIC);
    for (size_t i = 0; i < parts.subscripts.count; i++) {
        const char *part = name_part_in_unicode(ctx, parts.subscripts.items[i]);
        add_span(ctx, phrase, string_printf(ctx, "%s%s", i ? "," : "", part), SPAN_SUBSCRIPT);
    }
    add_latex(ctx, phrase, string_printf(ctx, "$%s$", name_to_latex(ctx, name)));
}

static bool is_name_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || (unsigned char)c > '~';
}

/* A formula as it is typed, but with its names typeset, and cut short when long. */
static void add_formula(Context *ctx, Phrase *phrase, const Expr *formula) {
    const char *text = formula_describe(ctx, formula), *rest = text;
    while (*rest && rest - text < LONGEST_FORMULA) {
        size_t length = 1;
        while (is_name_character(*rest) && is_name_character(rest[length])) length++;
        const char *word = string_slice(ctx, rest, length);
        if (length > LONGEST_FORMULA) break;
        if (*word == '*')
            add_times(ctx, phrase);
        else if (is_letter(*word) && rest[length] != '(')
            add_name(ctx, phrase, word);
        else
            add_text(ctx, phrase, word);
        rest += length;
    }
    if (*rest) add_text(ctx, phrase, "...");
}

/* Without a unit a number takes no prefix: a gain of 0.5 is not 500m. */
static void add_quantity(Context *ctx, Phrase *phrase, const Expr *value, const char *unit) {
    Complex number = value->has_symbol ? (Complex){NAN, 0} : expr_evaluate(ctx, value);
    if (!isfinite(number.re) || number.im != 0 || (number.re == 0 && !expr_is(value, 0))) {
        add_formula(ctx, phrase, value);
        return;
    }
    if (number.re < 0) add_sign(ctx, phrase, "−", "$-$");
    add_text(ctx, phrase,
             *unit ? double_to_engineering(ctx, fabs(number.re), DIGITS, unit)
                   : double_to_string(ctx, fabs(number.re), DIGITS));
}

static const char *unit_of(const Element *element) {
    const char *unit = element_type(element->kind)->unit;
    return !unit ? "" : string_equal(unit, "ohm") ? "Ω" : unit;
}

static void add_gain(Context *ctx, Phrase *phrase, const Element *source) {
    bool bracketed = source->value && source->value->kind == EXPR_SUM;
    if (bracketed) add_text(ctx, phrase, "(");
    if (source->value)
        add_quantity(ctx, phrase, source->value, unit_of(source));
    else
        add_name(ctx, phrase, source->name);
    if (bracketed) add_text(ctx, phrase, ")");
    add_times(ctx, phrase);
}

static void add_control(Context *ctx, Phrase *phrase, const Circuit *circuit,
                        const Element *source) {
    add_name(ctx, phrase, source->link_count ? "i" : "v");
    add_text(ctx, phrase, "(");
    if (source->link_count) {
        add_name(ctx, phrase, source->links[0]);
    } else {
        add_text(ctx, phrase, circuit->nodes.items[source->pins[2]]);
        if (source->pins[3] != GROUND)
            add_text(ctx, phrase,
                     string_printf(ctx, ", %s", circuit->nodes.items[source->pins[3]]));
    }
    add_text(ctx, phrase, ")");
}

static void add_source(Context *ctx, Phrase *phrase, const Element *source) {
    static const char *const waveforms[] = {"sine", "pulse", "piecewise", "exponential"};
    const Expr *ac = element_setting(source, SETTING_AC);
    if (source->waveform)
        add_text(ctx, phrase, waveforms[source->waveform->kind]);
    else if (source->value)
        add_quantity(ctx, phrase, source->value, unit_of(source));
    if (source->mode == SOURCE_STEP) add_text(ctx, phrase, phrase->width ? " step" : "step");
    if (source->mode == SOURCE_AC && source->value) add_text(ctx, phrase, " AC");
    if (!ac) return;
    if (phrase->width) add_text(ctx, phrase, ", ");
    add_quantity(ctx, phrase, ac, unit_of(source));
    add_text(ctx, phrase, " AC");
}

static void add_line(Context *ctx, Phrase *phrase, const Element *line) {
    const Expr *impedance = element_setting(line, SETTING_Z0);
    const Expr *delay = element_setting(line, SETTING_TD);
    if (impedance) add_quantity(ctx, phrase, impedance, "Ω");
    if (impedance && delay) add_text(ctx, phrase, ", ");
    if (delay) add_quantity(ctx, phrase, delay, "s");
}

static void add_plain_value(Context *ctx, Phrase *phrase, const Element *element) {
    const char *symbol = element->kind == ELEMENT_BJT      ? "beta"
                         : element->kind == ELEMENT_MOSFET ? "k"
                         : element->kind == ELEMENT_OPAMP  ? "A"
                                                           : NULL;
    if (symbol) {
        add_name(ctx, phrase, symbol);
        add_text(ctx, phrase, " = ");
    }
    add_quantity(ctx, phrase, element->value,
                 element->kind == ELEMENT_MOSFET ? "A/V²" : unit_of(element));
    if (element->kind == ELEMENT_TRANSFORMER) add_text(ctx, phrase, " : 1");
}

const Phrase *phrase_of_value(Context *ctx, const Circuit *circuit, const Element *element) {
    Phrase *phrase = NEW(ctx, Phrase);
    switch (element->kind) {
    case ELEMENT_VCVS:
    case ELEMENT_VCCS:
    case ELEMENT_CCVS:
    case ELEMENT_CCCS:
        add_gain(ctx, phrase, element);
        add_control(ctx, phrase, circuit, element);
        break;
    case ELEMENT_VOLTAGE_SOURCE:
    case ELEMENT_CURRENT_SOURCE: add_source(ctx, phrase, element); break;
    case ELEMENT_LINE: add_line(ctx, phrase, element); break;
    default:
        if (element->value) add_plain_value(ctx, phrase, element);
    }
    return phrase->width ? phrase : NULL;
}

const Phrase *phrase_of_name(Context *ctx, const Element *element) {
    Phrase *phrase = NEW(ctx, Phrase);
    add_name(ctx, phrase, element->name);
    return phrase;
}

/* A node keeps its spelling: with subscripts, a_1 and a1 would look like one node. */
const Phrase *phrase_of_node(Context *ctx, const Circuit *circuit, Node node) {
    Phrase *phrase = NEW(ctx, Phrase);
    add_text(ctx, phrase, circuit->nodes.items[node]);
    return phrase;
}

const Phrase *phrase_of_coupling(Context *ctx, const Element *coupling, bool whole) {
    Phrase *phrase = NEW(ctx, Phrase);
    add_name(ctx, phrase, coupling->name);
    if (coupling->value) {
        add_text(ctx, phrase, " = ");
        add_quantity(ctx, phrase, coupling->value, "");
    }
    for (size_t i = 0; whole && i < coupling->link_count; i++) {
        add_text(ctx, phrase, !i ? " couples " : i + 1 < coupling->link_count ? ", " : " and ");
        add_name(ctx, phrase, coupling->links[i]);
    }
    return phrase;
}

Label phrase_place(const Phrase *phrase, Spot top, Alignment alignment) {
    int left = top.x - phrase->width * (int)alignment / 2;
    return (Label){phrase, {left, top.y, left + phrase->width, top.y + LINE_HEIGHT}, alignment};
}

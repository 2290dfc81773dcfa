#include "io/read/netlist/sources.h"

#include <string.h>

#include "io/read/netlist/line.h"
#include "io/read/netlist/value.h"

#define WAVEFORMS "sin sine pulse pu pwl exp"
#define OTHER_WAVEFORMS "sffm am fm trnoise trrandom pat prbs lfsr pl external"
#define PART_KEYWORDS                                                                              \
    "dc ac acphase step portnum port z0 distof1 distof2 " WAVEFORMS " " OTHER_WAVEFORMS

typedef struct {
    SourceMode mode; /* of `value` */
    bool has_value, has_ac;
    const Expr *value, *magnitude, *phase;
    Waveform *waveform;
    bool lost_waveform;
} Parts;

static bool is_spice(const Line *line) {
    return line->in.source->dialect == DIALECT_SPICE;
}

static bool names_time(Context *ctx, const char *text) {
    for (const char *name; (name = next_name(ctx, &text)) != NULL;)
        if (string_equal(name, "t")) return true;
    return false;
}

/* exp(-t/tau) is a formula, and EXP(0 1 2m) a waveform: only that has two values side by side. */
static bool sees_formula_call(Scanner in) {
    if (in.source->dialect == DIALECT_SPICE || !scan_keyword(&in, "sin exp") || *in.at != '(')
        return false;
    Scanner whole = in;
    if (names_time(in.faults->ctx, scan_value(&whole).text)) return true;
    scan_character(&in, '(');
    Word first = scan_value(&in);
    if (!first.text || strchr("+-*/^", first.text[first.length - 1])) return true;
    const char *next = in.at + strspn(in.at, " ");
    return strchr(")*/^", *next) || (strchr("+-", *next) && next[1] == ' ');
}

static bool sees_value(Scanner in) {
    if (scan_at_end(&in) || scan_sees_setting(in) || *in.at == '*') return false;
    return is_digit(*in.at) || sees_formula_call(in) || !scan_keyword(&in, PART_KEYWORDS " load");
}

static Word scan_optional_value(Line *line) {
    scan_character(&line->in, '=');
    return sees_value(line->in) ? scan_value(&line->in) : (Word){0};
}

static void refuse_repeat(Line *line, bool given, Word at, const char *what) {
    if (given) reject(line->faults, at, "%s has two %s", line->name.text, what);
}

static void read_level(Line *line, Parts *parts, SourceMode mode, Word at) {
    if (parts->has_value && mode == SOURCE_UNMARKED) scan_finish(&line->in);
    refuse_repeat(line, parts->has_value && (parts->value || mode != parts->mode), at, "values");
    parts->has_value = true;
    parts->mode = mode;
    Word word = scan_optional_value(line);
    if (!word.text && mode == SOURCE_UNMARKED) reject(line->faults, at, "expected a value");
    parts->value = read_signal(line, word);
}

/* HSPICE's AC=1,90. */
static bool read_ac_pair(Line *line, Parts *parts) {
    Scanner ahead = line->in;
    if (!is_spice(line) || !scan_character(&ahead, '=') || !sees_value(ahead)) return false;
    Word both = scan_value(&ahead);
    size_t comma = both.text ? strcspn(both.text, ",{'(") : 0;
    if (!comma || both.text[comma] != ',') return false;
    Word phase = word_part(line->ctx, both, comma + 1, both.length - comma - 1);
    parts->magnitude = read_value(line, word_part(line->ctx, both, 0, comma));
    parts->phase = read_value(line, phase);
    remark(line->faults, NOTICE_WARNING, both,
           "'%s' is read as in HSPICE, with a phase of %s degrees and no decimal comma", both.text,
           phase.text);
    line->in = ahead;
    return true;
}

static void read_ac(Line *line, Parts *parts, Word at) {
    const Expr *earlier = parts->magnitude;
    parts->has_ac = true;
    if (!earlier && read_ac_pair(line, parts)) return;
    /* SPICE 2 allows AC(1 90). */
    bool enclosed = is_spice(line) && scan_character(&line->in, '(');
    parts->magnitude = read_signal(line, scan_optional_value(line));
    /* KiCad may write both ac=1 and AC 1. */
    refuse_repeat(line, earlier && earlier != parts->magnitude, at, "AC parts");
    if (!parts->magnitude || !sees_value(line->in)) return;
    Scanner before = line->in;
    Word phase = scan_value(&line->in);
    bool is_unit = is_among(phase.text, "v mv uv kv a ma ua k m u n");
    if (is_unit && !enclosed && !parameter_exists(line, phase.text)) scan_finish(&before);
    if (phase.text && phase.length > 3 && is_among(phase.text + phase.length - 3, "deg") &&
        word_is_number(line, phase))
        phase = word_part(line->ctx, phase, 0, phase.length - 3);
    parts->phase = read_value(line, phase);
}

/* The transfer function needs no waveform, so one that we cannot hold is no error. */
static void lose_waveform(Line *line, Parts *parts, Word at, const char *what) {
    remark(line->faults, NOTICE_WARNING, at,
           "%s: %s is not supported, so the source has no waveform", line->name.text, what);
    parts->lost_waveform = true;
}

/* In PWL(0 0 +1m 5), LTspice counts a time with a '+' from the one before. */
static void add_argument(Line *line, Waveform *waveform, Word word) {
    ExprList *arguments = &waveform->arguments;
    const Expr *value = read_value(line, word);
    if (value->has_symbol && (expr_contains(line->ctx, value, expr_t(line->ctx)) ||
                              expr_contains(line->ctx, value, expr_s(line->ctx))))
        reject(line->faults, word, "the figures of a waveform cannot depend on t or s");
    bool is_later_time =
        waveform->kind == WAVEFORM_PWL && arguments->count && arguments->count % 2 == 0;
    if (is_later_time && word.text[0] == '+' && line->reader->deck.from_ltspice)
        value = expr_add(line->ctx, value, arguments->items[arguments->count - 2]);
    LIST_PUSH(line->ctx, *arguments, value);
}

/* SIN(0 1,5 1k) has a decimal comma, and SIN(0,1,5) has none. */
static Word scan_argument(Line *line, const Waveform *waveform) {
    if (waveform->kind != WAVEFORM_PWL) return scan_value(&line->in);
    scan_at_end(&line->in);
    return scan_value(&line->in);
}

static bool sees_pair(Scanner in) {
    if (!scan_character(&in, '(')) return false;
    scan_at_end(&in);
    scan_value(&in);
    in.at += strspn(in.at, " ");
    return *in.at && !strchr(")+-*/", *in.at) ? true : *in.at == '-' && is_digit(in.at[1]);
}

static bool sees_pwl_option(Scanner in) {
    if (scan_sees_setting(in) && scan_keyword(&in, "r td")) return true;
    return scan_keyword(&in, "repeat file time_scale_factor value_scale_factor trigger") ||
           (scan_keyword(&in, "r") && scan_at_end(&in) && in.at[-1] != ')');
}

/* False where they hold more than numbers. PWL's points may each stand in parentheses. */
static bool read_arguments(Line *line, Waveform *waveform) {
    Scanner *in = &line->in;
    size_t depth = scan_character(in, '(');
    bool enclosed = depth;
    for (;;) {
        while (depth && scan_character(in, ')')) depth--;
        if (sees_pair(*in)) depth += scan_character(in, '(');
        if (enclosed && !depth) return true;
        if (waveform->kind == WAVEFORM_PWL && sees_pwl_option(*in)) return false;
        if (!sees_value(*in)) return true;
        Word word = scan_argument(line, waveform);
        if (!word.text) scan_finish(in);
        add_argument(line, waveform, word);
    }
}

static void skip_arguments(Line *line) {
    Scanner ahead = line->in;
    while (!scan_at_end(&ahead) && !scan_keyword(&ahead, "dc ac rser rpar cpar")) {
        if (!scan_path(&ahead).text) break;
        line->in = ahead;
    }
}

static void check_arguments(Line *line, const Waveform *waveform, Word at) {
    static const size_t most[] = {
        [WAVEFORM_SIN] = 7, [WAVEFORM_PULSE] = 8, [WAVEFORM_PWL] = SIZE_MAX, [WAVEFORM_EXP] = 6};
    size_t count = waveform->arguments.count;
    if (waveform->kind == WAVEFORM_PWL && count % 2)
        reject(line->faults, at, "PWL takes pairs of a time and a value");
    if (count < 2 || count > most[waveform->kind])
        reject(line->faults, at, "%s takes from 2 to %zu values, not %zu", at.text,
               most[waveform->kind], count);
}

static void read_waveform(Line *line, Parts *parts) {
    Word name = scan_name(&line->in);
    refuse_repeat(line, parts->waveform != NULL, name, "waveforms");
    scan_character(&line->in, '=');
    Waveform *waveform = NEW(line->ctx, Waveform);
    waveform->kind = is_among(name.text, "sin sine")   ? WAVEFORM_SIN
                     : is_among(name.text, "pulse pu") ? WAVEFORM_PULSE
                     : is_among(name.text, "pwl")      ? WAVEFORM_PWL
                                                       : WAVEFORM_EXP;
    bool known = is_among(name.text, WAVEFORMS), plain = known && read_arguments(line, waveform);
    if (plain && waveform->kind == WAVEFORM_PWL) plain = !sees_pwl_option(line->in);
    if (!plain) {
        skip_arguments(line);
        lose_waveform(line, parts, name,
                      known ? "a waveform that repeats, shifts or comes from a file" : name.text);
    } else if (waveform->arguments.count || !is_spice(line)) {
        /* LTspice leaves SINE() where its fields were emptied. */
        if (waveform->arguments.count == 1 && is_spice(line) && waveform->kind != WAVEFORM_PWL)
            LIST_PUSH(line->ctx, waveform->arguments, expr_integer(line->ctx, 0));
        check_arguments(line, waveform, name);
        parts->waveform = waveform;
    }
}

/* ngspice's "portnum 1 z0 50" and "acphase 90" may do without the '='. */
static void keep_setting(Line *line) {
    CardField field = {.name = scan_name(&line->in)};
    scan_character(&line->in, '=');
    field.value = scan_value(&line->in);
    if (!field.value.text) reject(line->faults, field.name, "%s needs a value", field.name.text);
    LIST_PUSH(line->ctx, line->fields, field);
}

static bool sees_keyword(Scanner in, const char *keywords) {
    return scan_keyword(&in, keywords);
}

static void read_part(Line *line, Parts *parts) {
    Scanner *in = &line->in;
    Word at = scan_place(in);
    if (scan_keyword(in, "dc")) {
        read_level(line, parts, SOURCE_DC, at);
    } else if (!is_spice(line) && scan_keyword(in, "step")) {
        read_level(line, parts, SOURCE_STEP, at);
    } else if (scan_keyword(in, "ac")) {
        read_ac(line, parts, at);
    } else if (is_spice(line) && strncmp(in->at, "\"\"", 2) == 0) {
        in->at += 2; /* LTspice's value that was left empty */
    } else if (scan_keyword(in, "distof1 distof2")) {
        while (sees_value(*in) && scan_value(in).text) continue;
    } else if (sees_keyword(*in, WAVEFORMS " " OTHER_WAVEFORMS) && !sees_formula_call(*in)) {
        read_waveform(line, parts);
    } else if (scan_sees_setting(*in) || sees_keyword(*in, "portnum z0 acphase")) {
        keep_setting(line);
    } else {
        read_level(line, parts, SOURCE_UNMARKED, at);
    }
}

/* ahkab: type=vdc vdc=5 vac=1. Its waveforms have settings of their own. */
static void read_ahkab_settings(Line *line, Parts *parts) {
    const Expr *level = line_setting(line, "vdc idc"), *magnitude = line_setting(line, "vac iac");
    if (level) *parts = (Parts){.mode = SOURCE_DC, .has_value = true, .value = level};
    if (magnitude) {
        parts->has_ac = true;
        parts->magnitude = magnitude;
    }
    for (size_t i = 0; i < line->fields.count; i++) {
        CardField *field = &line->fields.items[i];
        bool other_type = is_among(field->name.text, "type") &&
                          !is_among(field->value.text, "vdc idc vac iac dc ac");
        if (other_type || is_among(field->name.text, "wavefile stimulus"))
            lose_waveform(line, parts, field->name,
                          string_printf(line->ctx, "%s=%s", field->name.text, field->value.text));
    }
    fields_take(&line->fields, "type");
    if (parts->lost_waveform)
        fields_take(&line->fields,
                    "wavefile chan stimulus v1 v2 i1 i2 td tr tf pw per vo va io ia freq "
                    "theta phi td1 td2 tau1 tau2 fc mdi fs sa fm oc");
}

static void fill_in_spice_defaults(Line *line, Parts *parts) {
    Context *ctx = line->ctx;
    read_ahkab_settings(line, parts);
    const Expr *magnitude = line_setting(line, "acmag"), *phase = line_setting(line, "acphase");
    if (magnitude) parts->magnitude = magnitude;
    if (phase) parts->phase = phase;
    parts->has_ac |= magnitude != NULL;
    if (parts->has_ac && !parts->magnitude) parts->magnitude = expr_integer(ctx, 1);
    bool is_bare = !parts->has_ac && !parts->waveform && !parts->lost_waveform;
    if (!parts->value && (parts->has_value || is_bare)) {
        parts->has_value = true;
        parts->value = expr_integer(ctx, 0);
    }
}

/* DC 0 AC 1 is a plain AC source. Beside any other value, the AC part is a setting. */
static void store_parts(Context *ctx, Parts parts, Element *source) {
    bool no_level =
        !parts.has_value || (parts.mode != SOURCE_STEP && parts.value && expr_is(parts.value, 0));
    bool no_magnitude = parts.magnitude && expr_is(parts.magnitude, 0) && parts.has_value;
    source->waveform = parts.waveform;
    if (parts.has_ac && no_level && !no_magnitude && !parts.waveform) {
        source->mode = SOURCE_AC;
        source->value = parts.magnitude;
    } else {
        source->mode = parts.mode;
        source->value = parts.value;
        if (parts.has_ac)
            element_set(ctx, source, SETTING_AC,
                        parts.magnitude ? parts.magnitude : expr_integer(ctx, 1));
    }
    if (parts.phase) element_set(ctx, source, SETTING_PHASE, parts.phase);
}

void read_source_parts(Line *line, Element *source) {
    Parts parts = {0};
    for (Scanner ahead = line->in; !scan_at_end(&ahead) && *ahead.at != '*'; ahead = line->in) {
        if (is_spice(line) && scan_keyword(&line->in, "load"))
            remark(line->faults, NOTICE_WARNING, line->name,
                   "%s is read as a source, not as a load", line->name.text);
        else
            read_part(line, &parts);
    }
    scan_finish(&line->in);
    if (is_spice(line)) fill_in_spice_defaults(line, &parts);
    store_parts(line->ctx, parts, source);
}

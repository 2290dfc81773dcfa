/* .model NAME [AKO: OTHER] TYPE (name=value ...) */
#include <string.h>

#include "io/read/netlist/spice.h"

enum { MAX_DERIVATIONS = 20 };

bool model_exists(const Line *line, Word name) {
    return name.text && block_find_model(line->scope->block, name.text);
}

/* What a card that will do says after its name. */
static const char *sample_card(const Line *line) {
    if (strchr(line->name.text, ' ')) return NULL; /* it is a model that names another */
    switch (to_lower(line->name.text[0])) {
    case 'q': return "NPN(BF=100)' (or PNP)";
    case 'm': return "NMOS(KP=100u VTO=0.7)' (or PMOS, with VTO below 0)";
    default: return NULL;
    }
}

static const Model *require_model(const Line *line, Word name) {
    const Model *model = block_find_model(line->scope->block, name.text);
    if (model) return model;
    StringList missing = line->reader->deck.missing_files;
    Text remedy = {0};
    if (missing.count)
        text_printf(line->ctx, &remedy,
                    " (%s could not be found); put its library beside the deck, or",
                    string_enumerate(line->ctx, missing, "and"));
    text_add(line->ctx, &remedy, missing.count ? " add that card" : "; add that card");
    if (sample_card(line))
        text_printf(line->ctx, &remedy, ", such as '.model %s %s", name.text, sample_card(line));
    reject(line->faults, name, "there is no .model %s%s", name.text,
           text_string(line->ctx, &remedy));
}

/* Any parenthesis is a separator here, and the '=' may be left out. */
static void scan_parameters(Line *line, Scanner in) {
    while (!scan_at_end(&in)) {
        if (scan_character(&in, '(')) continue;
        CardField field = {.name = scan_name(&in)};
        bool has_sign = scan_character(&in, '=');
        char next = in.at[strspn(in.at, " ")];
        if (has_sign || is_digit(next) || next == '-' || next == '.' || next == '{') {
            scan_at_end(&in);
            field.value = scan_value(&in);
        }
        if (!field.value.text) field = (CardField){.value = field.name};
        if (field.value.text) LIST_PUSH(line->ctx, line->fields, field);
    }
}

/* "A kind of" another model has that one's parameters, and then its own. */
static void scan_model(OpenModel *open, Word name, unsigned depth) {
    if (depth > MAX_DERIVATIONS)
        reject(open->line.faults, name, "model %s is derived from itself", name.text);
    Scanner in = require_model(&open->line, name)->rest;
    scan_at_end(&in);
    if (bytes_among(in.at, strnlen(in.at, 4), "ako:")) {
        in.at += 4;
        Word base = scan_name(&in);
        if (!base.text) reject(in.faults, base, "AKO: needs the name of a model");
        scan_model(open, base, depth + 1);
    }
    Word type = scan_sees_setting(in) ? (Word){0} : scan_name(&in);
    if (type.text) open->type = type;
    scan_parameters(&open->line, in);
}

OpenModel model_open(const Line *line, Word name, const char *types) {
    require_model(line, name);
    OpenModel open = {.name = name, .line = *line};
    open.line.fields = (CardFields){0};
    open.line.name = name;
    open.line.name.text = string_printf(line->ctx, "model %s", name.text);
    scan_model(&open, name, 0);
    if (types && !is_among(open.type.text, types))
        reject(line->faults, name, "model %s is of type %s, which %s cannot use", name.text,
               open.type.text ? open.type.text : "none", line->name.text);
    return open;
}

void model_close(OpenModel *model, const char *harmless) {
    Line *line = &model->line;
    StringList unused = {0};
    for (size_t i = 0; i < line->fields.count; i++) {
        const CardField *field = &line->fields.items[i];
        const char *name = field->name.text ? field->name.text : field->value.text;
        if (!field->taken && !is_among(name, harmless)) LIST_PUSH(line->ctx, unused, name);
    }
    if (unused.count) {
        remark(line->faults, NOTICE_NOTE, model->type,
               "model %s: the hand-analysis model makes no use of %s", model->name.text,
               string_enumerate(line->ctx, unused, "and"));
        block_free(line->ctx, unused.items);
    }
    fields_free(line->ctx, &line->fields);
}

const Expr *scaled_by(Context *ctx, const Expr *a, const Expr *b) {
    return a && b ? expr_multiply(ctx, a, b) : a;
}

const Expr *divided_by(Context *ctx, const Expr *a, const Expr *b) {
    return a && b ? expr_divide(ctx, a, b) : a;
}

const Expr *unless_zero(const Expr *value) {
    return value && expr_is(value, 0) ? NULL : value;
}

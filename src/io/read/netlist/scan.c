#include "io/read/netlist/scan.h"

#include <string.h>

enum { MAX_FIELDS = 100000 };

bool bytes_among(const char *bytes, size_t length, const char *words) {
    while (*words) {
        size_t i = 0;
        while (i < length && words[i] && words[i] == to_lower(bytes[i])) i++;
        if (i == length && (words[i] == ' ' || !words[i])) return length > 0;
        while (*words && *words++ != ' ') continue;
    }
    return false;
}

bool is_among(const char *word, const char *words) {
    return word && bytes_among(word, strlen(word), words);
}

bool is_name_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || (unsigned char)c >= 0x80;
}

static bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

static const char *past_spaces(const char *p) {
    while (*p == ' ') p++;
    return p;
}

static void skip_separators(Scanner *in) {
    while (*in->at == ' ' || *in->at == ',' || *in->at == ')') in->at++;
}

static Word word_between(const Scanner *in, const char *start, const char *end) {
    size_t length = (size_t)(end - start);
    return (Word){length ? string_slice(in->faults->ctx, start, length) : NULL, in->source,
                  (uint32_t)(start - in->source->clean), (uint32_t)length};
}

static Word take_until(Scanner *in, const char *end) {
    Word word = word_between(in, in->at, end);
    in->at = end;
    return word;
}

Word word_part(Context *ctx, Word word, size_t start, size_t length) {
    return (Word){string_slice(ctx, word.text + start, length), word.source,
                  word.offset + (uint32_t)start, (uint32_t)length};
}

Scanner scanner_new(Faults *faults, Card card) {
    return (Scanner){faults, card.source, card.source->clean + card.start};
}

Word scan_place(Scanner *in) {
    skip_separators(in);
    return (Word){NULL, in->source, (uint32_t)(in->at - in->source->clean),
                  (uint32_t)strcspn(in->at, " ")};
}

bool scan_at_end(Scanner *in) {
    skip_separators(in);
    return !*in->at;
}

bool scan_character(Scanner *in, char c) {
    const char *p = in->at;
    while (*p == ' ' || *p == ',') p++;
    if (*p == c) in->at = p + 1;
    return *p == c;
}

bool scan_keyword(Scanner *in, const char *keywords) {
    Scanner ahead = *in;
    skip_separators(&ahead);
    size_t length = strcspn(ahead.at, " ,=(){'\"");
    if (!bytes_among(ahead.at, length, keywords)) return false;
    in->at = ahead.at + length;
    return true;
}

static const char *end_of_name(const char *p) {
    while (*p && *p != ' ' && *p != ',' && *p != '=' && *p != '(' && *p != ')') p++;
    return p;
}

static void skip_to_name(Scanner *in) {
    while (*in->at == ' ' || *in->at == ',' || *in->at == '(' || *in->at == ')') in->at++;
}

Word scan_name(Scanner *in) {
    skip_to_name(in);
    return take_until(in, end_of_name(in->at));
}

/* No netlist could hold some of what stands within quotes, so that is spelled with '_'. */
static Word scan_quoted_node(Scanner *in, const char *close) {
    in->at++;
    Word word = take_until(in, close);
    in->at++;
    if (!word.text) return word;
    char *plain = duplicate(in->faults->ctx, word.text, word.length + 1, 1);
    for (char *p = plain; *p; p++)
        if (is_one_of(*p, " ,;=(){'")) *p = '_';
    word.text = plain;
    return word;
}

/* A native node is any word, even =1+1. In SPICE that sign parts words. */
static bool starts_odd_node(const Scanner *in, const char *p) {
    return in->source->dialect == DIALECT_NATIVE && *p == '=' && p[-1] == ' ' &&
           end_of_name(p + 1) > p + 1;
}

Word scan_node(Scanner *in) {
    skip_to_name(in);
    const char *close = *in->at == '"' ? strchr(in->at + 1, '"') : NULL;
    if (close) return scan_quoted_node(in, close);
    if (*in->at == '{' || *in->at == '\'') return take_until(in, in->at);
    const char *end = end_of_name(in->at + starts_odd_node(in, in->at));
    while (*end == '(' && *end_of_name(end + 1) == ')') end = end_of_name(end_of_name(end + 1) + 1);
    return take_until(in, end);
}

static const char *end_of_value(Scanner *in, const char *p) {
    const char *opened = p;
    size_t depth = 0;
    char quote = '\0';
    for (; *p; p++) {
        if (quote) {
            if (*p == quote) quote = '\0';
        } else if (!depth && (*p == ' ' || *p == ',' || *p == ')' || *p == ']' || *p == '=')) {
            break;
        } else if (*p == '(' || *p == '{' || *p == '[') {
            if (!depth++) opened = p;
        } else if (*p == '\'' || *p == '"') {
            quote = *p;
            if (!depth) opened = p;
        } else if (depth && (*p == ')' || *p == '}' || *p == ']')) {
            depth--;
        }
    }
    if (depth || quote)
        reject(in->faults, word_between(in, opened, opened + 1), "this %c is never closed",
               *opened);
    return p;
}

/* 1,5 stays in one piece, for the reader of numbers to refuse: as two values it would go unnoticed
 * where a second may follow, as after AC. */
static const char *past_decimal_comma(Scanner *in, const char *end) {
    bool splits_number = end > in->at && is_digit(end[-1]) && end[0] == ',' && is_digit(end[1]);
    const char *further = splits_number ? end_of_value(in, end + 1) : end;
    return *further == ',' ? end : further;
}

Word scan_value(Scanner *in) {
    bool after_space = *in->at == ' ' || in->at[-1] == '=';
    skip_separators(in);
    const char *end = end_of_value(in, in->at);
    return take_until(in, after_space ? past_decimal_comma(in, end) : end);
}

static const char *end_of_formula(Scanner *in, const char *start) {
    const char *end = end_of_value(in, start);
    while (end > start) {
        const char *next = past_spaces(end);
        bool compares = *next == '=' && (next[1] == '=' || is_one_of(next[-1], "<>!="));
        if (compares) {
            end = next + 1;
            continue;
        }
        bool joined = is_one_of(end[-1], "+-*/^?:<>&|=") || is_one_of(*next, "+-*/^?:<>&|!(");
        const char *further = joined ? end_of_value(in, next) : next;
        if (further == next) break;
        end = further;
    }
    return end;
}

Word scan_formula(Scanner *in) {
    skip_separators(in);
    return take_until(in, past_decimal_comma(in, end_of_formula(in, in->at)));
}

Word scan_path(Scanner *in) {
    in->at = past_spaces(in->at);
    const char *close = is_one_of(*in->at, "\"'") ? strchr(in->at + 1, *in->at) : NULL;
    if (!close) return take_until(in, in->at + strcspn(in->at, " "));
    Word word = word_between(in, in->at + 1, close);
    in->at = close + 1;
    return word;
}

Word scan_rest(Scanner *in) {
    in->at = past_spaces(in->at);
    return take_until(in, in->at + strlen(in->at));
}

bool scan_sees_setting(Scanner in) {
    skip_to_name(&in);
    const char *end = in.at;
    while (is_name_character(*end) || *end == '.') end++;
    return end > in.at && *past_spaces(end) == '=' && past_spaces(end)[1] != '=';
}

bool scan_sees_odd_node_second(Scanner in) {
    scan_node(&in);
    return starts_odd_node(&in, past_spaces(in.at));
}

/* A formula, and any more that commas join to it. */
static Word scan_list(Scanner *in) {
    in->at = past_spaces(in->at);
    const char *end = end_of_formula(in, in->at);
    for (Scanner ahead = *in; *past_spaces(end) == ',';) {
        ahead.at = past_spaces(end);
        if (scan_at_end(&ahead) || scan_sees_setting(ahead)) break;
        const char *further = end_of_value(in, ahead.at);
        if (further == ahead.at) break;
        end = further;
    }
    return take_until(in, end);
}

static CardField scan_field(Scanner *in) {
    CardField field = {0};
    if (!scan_sees_setting(*in)) {
        field.value = scan_value(in);
        if (!field.value.text) reject(in->faults, scan_place(in), "unexpected '%c'", *in->at);
        return field;
    }
    field.name = scan_name(in);
    scan_character(in, '=');
    bool empty = scan_sees_setting(*in) && *in->at == ' ';
    if (!empty) field.value = scan_list(in);
    if (!field.value.text) reject(in->faults, field.name, "%s= needs a value", field.name.text);
    return field;
}

/* SPICE passes over what follows the value, so people write comments there. */
static bool skip_star_comment(Scanner *in) {
    if (in->source->dialect != DIALECT_SPICE || *in->at != '*') return false;
    char first = in->at[strspn(in->at, "* ")];
    if (first && !is_letter(first)) return false;
    Word comment = scan_rest(in);
    remark(in->faults, NOTICE_WARNING, comment,
           "'%.40s' is taken as a comment; a product needs braces", comment.text);
    return true;
}

CardFields scan_fields(Scanner *in) {
    CardFields fields = {0};
    for (Scanner ahead = *in; !scan_at_end(&ahead) && !skip_star_comment(&ahead); ahead = *in) {
        if (fields.count == MAX_FIELDS)
            reject_past_limit(in->faults, scan_place(in), "a card is past the limit of %d fields",
                              MAX_FIELDS);
        CardField field = scan_field(in);
        LIST_PUSH(in->faults->ctx, fields, field);
    }
    return fields;
}

void fields_free(Context *ctx, CardFields *fields) {
    if (fields->capacity) block_free(ctx, fields->items);
    *fields = (CardFields){0};
}

static _Noreturn void reject_extra(Faults *faults, Word word) {
    bool joins = is_one_of(word.text[0], "+-*/^");
    const char *hint = joins ? "; a formula with spaces goes in braces" : "";
    if (is_among(word.text,
                 "t g meg k m u n p f \xc2\xb5 ohm ohms kohm uf nf pf mh uh v mv a ma h"))
        hint = "; a suffix or unit follows its number without a space";
    reject(faults, word, "unexpected '%s'%s", word.text, hint);
}

void scan_finish(Scanner *in) {
    if (scan_at_end(in) || skip_star_comment(in)) return;
    reject_extra(in->faults, take_until(in, in->at + strcspn(in->at, " ")));
}

Word fields_take(CardFields *fields, const char *names) {
    Word value = {0};
    for (CardField *field = fields->items; field && field < fields->items + fields->count; field++)
        if (field->name.text && bytes_among(field->name.text, field->name.length, names)) {
            field->taken = true;
            value = field->value;
        }
    return value;
}

Word fields_take_value(CardFields *fields) {
    for (size_t i = 0; i < fields->count; i++)
        if (!fields->items[i].name.text && !fields->items[i].taken) {
            fields->items[i].taken = true;
            return fields->items[i].value;
        }
    return (Word){0};
}

bool fields_take_flag(CardFields *fields, const char *flags) {
    bool found = false;
    for (size_t i = 0; i < fields->count; i++)
        if (!fields->items[i].name.text && is_among(fields->items[i].value.text, flags))
            found = fields->items[i].taken = true;
    return found;
}

void fields_finish(Faults *faults, const CardFields *fields, const char *owner,
                   const char *harmless) {
    for (size_t i = 0; i < fields->count; i++) {
        const CardField *field = &fields->items[i];
        if (field->taken || is_among(field->name.text, harmless)) continue;
        if (!field->name.text) reject_extra(faults, field->value);
        reject(faults, field->name,
               "%s has no setting '%s' that is known here, and it may change the answer; remove it "
               "if it does not",
               owner, field->name.text);
    }
}

CardFields word_items(Faults *faults, Word word) {
    CardFields items = {0};
    const char *start = word.source->clean + word.offset, *end = start + word.length;
    bool enclosed = (*start == '(' && end[-1] == ')') || (*start == '[' && end[-1] == ']');
    Scanner in = {faults, word.source, start + enclosed};
    end -= enclosed;
    while (!scan_at_end(&in) && in.at < end) {
        CardField item = {.value = take_until(&in, end_of_value(&in, in.at))};
        if (!item.value.text) reject(faults, scan_place(&in), "unexpected '%c'", *in.at);
        LIST_PUSH(faults->ctx, items, item);
    }
    return items;
}

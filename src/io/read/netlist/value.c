#include "io/read/netlist/value.h"

#include <string.h>

enum { MAX_FORMULA_DEPTH = 16, MOST_KNOWN_VALUES = 1 << 14 };

static NumberDialect numbers_of(Word word) {
    Dialect dialect = word.source->dialect;
    return dialect == DIALECT_SPICE   ? NUMBERS_SPICE
           : dialect == DIALECT_LCAPY ? NUMBERS_LCAPY
                                      : NUMBERS_NATIVE;
}

bool word_is_number(const Line *line, Word word) {
    return word.text && number_read(line->ctx, word.text, word.length, numbers_of(word)).length;
}

/* A name that nothing defines is a symbol here, and an error in SPICE: perhaps its .param is in a
 * file that is missing. */
static const Expr *free_symbol(const Evaluation *evaluation, const char *name) {
    Reader *reader = evaluation->line->reader;
    size_t index = name_map_get(&reader->free_index, name);
    remark(&reader->faults, NOTICE_WARNING, evaluation->word,
           "no .param defines %s, so it stays a symbol", name);
    if (index != NOT_FOUND) return reader->free_symbols.items[index];
    const Expr *symbol = element_symbol(reader->ctx, name);
    name_map_put(reader->ctx, &reader->free_index, string_copy(reader->ctx, name),
                 reader->free_symbols.count);
    LIST_PUSH(reader->ctx, reader->free_symbols, symbol);
    return symbol;
}

static const Expr *spice_name(Context *ctx, const Evaluation *evaluation, const char *name) {
    if (is_among(name, "s")) return expr_s(ctx);
    if (is_among(name, "pi \xcf\x80")) return expr_pi(ctx);
    if (is_among(name, "twopi")) return expr_multiply(ctx, expr_integer(ctx, 2), expr_pi(ctx));
    if (is_among(name, "e")) return expr_call(ctx, FUNCTION_EXP, expr_integer(ctx, 1));
    if (is_among(name, "temp temper")) return evaluation->line->reader->temperature;
    if (is_among(name, "time") && evaluation->is_signal) return expr_t(ctx);
    if (is_among(name, "time hertz freq frequency"))
        fail(ctx, ERROR_INPUT, "a value that depends on %s cannot be analysed; write it in s",
             name);
    return free_symbol(evaluation, name);
}

static const Expr *lcapy_name(Context *ctx, const Evaluation *evaluation, const char *name) {
    if (!evaluation->is_transfer) return NULL;
    const Expr *omega = expr_divide(ctx, expr_s(ctx), expr_j(ctx));
    if (string_equal(name, "omega")) return omega;
    return string_equal(name, "jomega") || string_equal(name, "jw") ? expr_s(ctx) : NULL;
}

static const Expr *evaluate_name(Context *ctx, const Evaluation *evaluation, const char *name) {
    Dialect dialect = evaluation->word.source->dialect;
    for (size_t i = 0; i < evaluation->formals.count; i++) {
        const char *formal = evaluation->formals.items[i];
        if (dialect == DIALECT_SPICE ? string_equal_caseless(formal, name)
                                     : string_equal(formal, name))
            return evaluation->actuals[i];
    }
    if (evaluation->is_transfer && is_among(name, "s") && dialect == DIALECT_SPICE)
        return expr_s(ctx);
    const Expr *value = parameter_value(evaluation, name);
    if (value || dialect == DIALECT_NATIVE) return value;
    return dialect == DIALECT_SPICE ? spice_name(ctx, evaluation, name)
                                    : lcapy_name(ctx, evaluation, name);
}

/* 2N2222 would pass for 2.2222n. */
static bool is_part_number(const char *text) {
    return text[0] >= '1' && text[0] <= '3' && text[1] == 'N' &&
           strspn(text + 2, "0123456789") >= 3;
}

static bool is_ascii(const char *text) {
    while (*text && (unsigned char)*text < 0x80) text++;
    return !*text;
}

/* SPICE passes over letters that it does not know, but not every SPICE knows the same. */
static void check_spice_suffix(const Line *line, Word word, NumberReading number) {
    const char *suffix = word.text + strspn(word.text, "+-.0123456789");
    if (!*suffix) return;
    if (is_among(suffix, "x"))
        reject(line->faults, word, "'%s' is mega in HSPICE and Xyce, and not in others; write meg",
               word.text);
    if (is_among(suffix, "af ah") || (is_among(suffix, "a") && to_lower(line->name.text[0]) == 'c'))
        reject(line->faults, word, "'%s' is atto in some SPICEs only; write e-18", word.text);
    if (!number.odd_unit || is_among(suffix + (to_lower(*suffix) == 'm'), "vdc vac adc aac deg"))
        return;
    if (!is_ascii(word.text))
        reject(line->faults, word,
               "the suffix of '%s' is unknown, and may be a garbled one; micro is u", word.text);
    remark(line->faults, NOTICE_WARNING, word,
           "the last letters of '%s' are no unit, and are passed over as in SPICE", word.text);
}

static const Expr *evaluate_number(const Line *line, Word word, NumberReading number) {
    if (number.fault && number.past_limit)
        reject_past_limit(line->faults, word, "%s", number.fault);
    if (number.fault) reject(line->faults, word, "%s", number.fault);
    if (word.source->dialect == DIALECT_NATIVE && is_part_number(word.text))
        reject(line->faults, word, "%s looks like the name of a SPICE model; try --dialect spice",
               word.text);
    if (word.source->dialect == DIALECT_SPICE) check_spice_suffix(line, word, number);
    if (number.capital_m && to_lower(line->name.text[0]) == 'r')
        remark(line->faults, NOTICE_WARNING, word, "in SPICE the M of '%s' is milli; mega is meg",
               word.text);
    return expr_number(line->ctx, number.value);
}

/* A formula's syntax tree is garbage, but what the hooks allocate must last. */
typedef struct {
    Evaluation *evaluation;
    Region *lasting;
} Hooks;

static const Expr *name_hook(Context *ctx, void *data, const char *name) {
    const Hooks *hooks = data;
    Region *scratch = region_switch(ctx, hooks->lasting);
    const Expr *value = evaluate_name(ctx, hooks->evaluation, name);
    region_switch(ctx, scratch);
    return value;
}

static const Expr *call_hook(Context *ctx, void *data, const FormulaCall *call) {
    const Hooks *hooks = data;
    Region *scratch = region_switch(ctx, hooks->lasting);
    const Expr *value = evaluate_call(ctx, hooks->evaluation, call);
    region_switch(ctx, scratch);
    return value;
}

static const Expr *evaluate_formula(Evaluation evaluation) {
    Reader *reader = evaluation.line->reader;
    Word word = evaluation.word;
    if (reader->formula_depth == MAX_FORMULA_DEPTH)
        reject_past_limit(&reader->faults, word,
                          "past the limit of %d nested functions; does one call itself?",
                          MAX_FORMULA_DEPTH);
    Hooks hooks = {&evaluation, reader->ctx->current};
    FormulaOptions options = {
        .numbers = numbers_of(word), .data = &hooks, .name = name_hook, .call = call_hook};
    options.probes = word.source->dialect == DIALECT_SPICE;
    FormulaFault fault = {0};
    Region *scratch = region_enter(reader->ctx);
    reader->formula_depth++;
    const Expr *value = formula_try(reader->ctx, word.text, &options, &fault);
    reader->formula_depth--;
    region_leave(reader->ctx, scratch);
    if (value) {
        region_free(reader->ctx, scratch);
        return value;
    }
    Word at = {NULL, word.source, word.offset + fault.span.offset, fault.span.length};
    if (reader->faults.located) at = reader->faults.blame;
    if (fault.kind == ERROR_LIMIT) reject_past_limit(&reader->faults, at, "%s", fault.cause);
    reject(&reader->faults, at, "%s", fault.cause);
}

static bool is_wrapped(Word word, char open, char close) {
    return word.length > 2 && word.text[0] == open &&
           strchr(word.text + 1, close) == word.text + word.length - 1;
}

const Expr *evaluate_word(Evaluation evaluation) {
    Word *word = &evaluation.word;
    const Line *line = evaluation.line;
    if (!word->text) return NULL;
    if (is_wrapped(*word, '"', '"') || is_wrapped(*word, '\'', '\''))
        *word = word_part(line->ctx, *word, 1, word->length - 2);
    NumberReading number = number_read(line->ctx, word->text, word->length, numbers_of(*word));
    return number.length ? evaluate_number(line, *word, number) : evaluate_formula(evaluation);
}

/* In a subcircuit, most values are one of its parameters in braces, which needs no parsing. */
static const Expr *passed_value(const Line *line, Word word) {
    if (!line->scope->caller || !is_wrapped(word, '{', '}')) return NULL;
    const char *name = word_part(line->ctx, word, 1, word.length - 2).text;
    size_t index = block_find_definition(line->scope->block, name, false, word.source->dialect);
    return index == NOT_FOUND ? NULL : line->scope->slots[index].value;
}

/* A formula hangs on its scope, and on the temperature until the elements are read. Some suffixes
 * of a number draw a message on one kind of element only. */
static bool always_reads_alike(const Line *line, Word word) {
    const Reader *reader = line->reader;
    if (word.source != reader->deck.main || !reader->cards_read || reader->faults.quiet)
        return false;
    if (word.text[0] == '{') return !line->scope->caller;
    return is_digit(word.text[0]) && !word.text[strspn(word.text, "0123456789.kKuUnNpPfFHm")];
}

/* A large netlist has few distinct values, so each is worked out once. */
const Expr *read_value(const Line *line, Word word) {
    if (!word.text) return NULL;
    Reader *reader = line->reader;
    bool alike = always_reads_alike(line, word);
    size_t index = alike ? name_map_get(&reader->known_index, word.text) : NOT_FOUND;
    if (index != NOT_FOUND) return reader->known_values.items[index];
    const Expr *value = passed_value(line, word);
    if (!value)
        value = evaluate_word((Evaluation){.line = line, .scope = line->scope, .word = word});
    if (alike && reader->known_values.count < MOST_KNOWN_VALUES) {
        name_map_put(line->ctx, &reader->known_index, word.text, reader->known_values.count);
        LIST_PUSH(line->ctx, reader->known_values, value);
    }
    return value;
}

const Expr *read_signal(const Line *line, Word word) {
    return evaluate_word(
        (Evaluation){.line = line, .scope = line->scope, .word = word, .is_signal = true});
}

/* LTspice writes its tolerances in per cent, without the sign. */
const Expr *read_tolerance(const Line *line, Word word) {
    if (!word.text) return NULL;
    Context *ctx = line->ctx;
    bool marked = word.length > 1 && word.text[word.length - 1] == '%';
    const Expr *value = read_value(line, marked ? word_part(ctx, word, 0, word.length - 1) : word);
    bool in_percent = marked || word.source->dialect == DIALECT_SPICE;
    return in_percent ? expr_divide(ctx, value, expr_integer(ctx, 100)) : value;
}

#include "io/print/result.h"

#include "cas/expr/walk.h"
#include "io/print/netlist.h"

enum { DEEPEST_VALUE = 50 };

Ratio result_formula(const Value *value) {
    if (value->kind == VALUE_RATIO) return value->ratio;
    bool has_formula = value->kind == VALUE_FORMULA || value->kind == VALUE_COMPLEX;
    return (Ratio){has_formula ? value->formula : NULL, NULL};
}

bool result_is_rounded(Ratio formula) {
    return formula.numerator->digits || (formula.denominator && formula.denominator->digits);
}

const char *result_string(Context *ctx, const Value *value) {
    if (value->kind != VALUE_CIRCUIT) return value->string;
    Text netlist = {0};
    print_netlist(ctx, &netlist, value->circuit);
    return text_string(ctx, &netlist);
}

static void gather(Context *ctx, Contents *contents, const Value *value, Audience audience,
                   size_t depth) {
    if (depth > DEEPEST_VALUE)
        fail(ctx, ERROR_LIMIT,
             "the value is past the limit of %d lists and records, one inside "
             "the other, that can be shown",
             DEEPEST_VALUE);
    if (value->label) LIST_PUSH(ctx, contents->words, value->label);
    if (audience == FOR_PEOPLE && value->view) {
        gather(ctx, contents, value->view, audience, depth + 1);
        return;
    }
    if (result_formula(value).numerator) LIST_PUSH(ctx, contents->formulas, result_formula(value));
    if (value->kind == VALUE_MATRIX)
        for (size_t i = 0; i < value->matrix.rows * value->matrix.columns; i++)
            if (!expr_is(value->matrix.cells[i], 0) || i == 0)
                LIST_PUSH(ctx, contents->formulas, (Ratio){value->matrix.cells[i], NULL});
    for (size_t i = 0; value_is_container(value) && i < value->fields.count; i++) {
        Field field = value->fields.items[i];
        if (field.key && result_formula(field.value).numerator)
            LIST_PUSH(ctx, contents->words, field.key);
        gather(ctx, contents, field.value, audience, depth + 1);
    }
}

Contents result_contents(Context *ctx, const Value *result, Audience audience) {
    Contents contents = {0};
    for (size_t i = 0; i < result->steps.count; i++)
        if (result->steps.items[i].formula)
            LIST_PUSH(ctx, contents.formulas, (Ratio){result->steps.items[i].formula, NULL});
    gather(ctx, &contents, result, audience, 0);
    return contents;
}

/* R1 and R_1 are typeset alike. The first keeps that look, and the others are shown as spelt. */
static void tell_symbols_apart(Writer *writer) {
    NameMap looks = {0};
    for (size_t i = 0; i < writer->sharing.symbols.count; i++) {
        const Expr *symbol = writer->sharing.symbols.items[i];
        Text text = {0};
        writer->notation->name(writer->ctx, &text, symbol->name);
        const char *look = text_string(writer->ctx, &text);
        if (name_map_get(&looks, look) == NOT_FOUND)
            name_map_put(writer->ctx, &looks, look, i);
        else
            word_map_put(writer->ctx, &writer->literal_symbols, expr_key(symbol), i);
    }
}

Writer result_writer(Context *ctx, Text *out, const Value *result, const Notation *notation,
                     Audience audience) {
    Contents contents = result_contents(ctx, result, audience);
    SharingRules rules = {.line_width = notation->is_typeset ? notation->line_width : 0,
                          .for_code = notation->longest_chain != 0};
    Writer writer = {.ctx = ctx, .out = out, .notation = notation};
    writer.sharing = sharing_find(ctx, &contents, rules);
    if (notation->literal) tell_symbols_apart(&writer);
    return writer;
}

void result_progress(Context *ctx, size_t done, size_t total) {
    enum { INTERVAL = 1024 };
    if ((done + 1) % INTERVAL == 0) progress(ctx, "writing", done, total);
}

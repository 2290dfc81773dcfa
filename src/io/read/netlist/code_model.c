/* The linear code models of XSPICE, which is part of ngspice, between voltages:
 *
 *     A1 in out filter           .model filter s_xfer(num_coeff=[1] den_coeff=[1 1.4 1])
 *     A2 %vd(a b) out amplifier  .model amplifier gain(gain=10)
 *     A3 [a b] out adder         .model adder summer(in_gain=[1 -1])
 */
#include <string.h>

#include "io/read/netlist/linear.h"
#include "io/read/netlist/spice.h"

static Node take_node(Line *line, WordList words, size_t *next) {
    if (*next == words.count)
        reject(line->faults, line->name, "%s needs an input, an output and a model",
               line->name.text);
    return line_node(line, words.items[(*next)++].text);
}

/* A node, "%v node", or "%vd plus minus". */
static Control take_port(Line *line, WordList words, size_t *next) {
    Word type = *next < words.count && words.items[*next].text[0] == '%' ? words.items[(*next)++]
                                                                         : (Word){0};
    if (type.text && !is_among(type.text, "%v %vd"))
        reject(line->faults, type, "of a code model's ports, only %%v and %%vd are supported");
    Node plus = take_node(line, words, next);
    return voltage_control(line->ctx, plus,
                           is_among(type.text, "%vd") ? take_node(line, words, next) : GROUND);
}

static WordList scan_unbracketed_words(Line *line) {
    WordList words = {0};
    for (Word word = scan_name(&line->in); word.text; word = scan_name(&line->in)) {
        size_t start = strspn(word.text, "["), length = strcspn(word.text + start, "]");
        if (length) LIST_PUSH(line->ctx, words, word_part(line->ctx, word, start, length));
    }
    scan_finish(&line->in);
    return words;
}

static ExprList take_vector(Line *model, const char *name) {
    ExprList values = {0};
    Word word = fields_take(&model->fields, name);
    CardFields items = word.text ? word_items(model->faults, word) : (CardFields){0};
    for (size_t i = 0; i < items.count; i++)
        LIST_PUSH(model->ctx, values, read_value(model, items.items[i].value));
    return values;
}

/* The highest power comes first. */
static const Expr *take_polynomial(Line *model, const char *name, const Expr *x) {
    Context *ctx = model->ctx;
    ExprList terms = take_vector(model, name);
    if (!terms.count) reject(model->faults, model->name, "%s needs %s", model->name.text, name);
    for (size_t k = 0; k < terms.count; k++)
        terms.items[k] =
            expr_multiply(ctx, terms.items[k], expr_raise(ctx, x, (int64_t)(terms.count - 1 - k)));
    return expr_sum(ctx, terms.items, terms.count);
}

static const Expr *take_gain(OpenModel *open) {
    Line *model = &open->line;
    Context *ctx = model->ctx;
    const Expr *gain = scaled_by(ctx, expr_integer(ctx, 1), line_setting(model, "gain out_gain"));
    if (!is_among(open->type.text, "s_xfer")) return gain;
    const Expr *x = divided_by(ctx, expr_s(ctx), line_setting(model, "denormalized_freq"));
    gain = expr_multiply(ctx, gain, take_polynomial(model, "num_coeff", x));
    return expr_divide(ctx, gain, take_polynomial(model, "den_coeff", x));
}

static void require_zeros(Line *model, const char *name) {
    ExprList values = take_vector(model, name);
    for (size_t i = 0; i < values.count; i++)
        if (!expr_is(values.items[i], 0))
            reject(model->faults, model->name, "%s: %s is supported only where it is 0",
                   model->name.text, name);
}

void read_spice_code_model(Line *line) {
    Context *ctx = line->ctx;
    WordList words = scan_unbracketed_words(line);
    Word name = words.count ? words.items[--words.count] : (Word){0};
    OpenModel model = model_exists(line, name) ? model_open(line, name, NULL) : (OpenModel){0};
    if (!is_among(model.type.text, "gain s_xfer summer"))
        reject(line->faults, line->name,
               "%s cannot be analysed: of the code models, only gain, summer and s_xfer can",
               line->name.text);
    TermList terms = {0};
    for (size_t next = 0; next < words.count || terms.count < 2;)
        LIST_PUSH(ctx, terms, (Term){.control = take_port(line, words, &next)});
    Control output = terms.items[--terms.count].control;
    const Expr *gain = take_gain(&model);
    ExprList weights = take_vector(&model.line, "in_gain");
    if (is_among(model.type.text, "summer") ? weights.count && weights.count != terms.count
                                            : terms.count > 1)
        reject(line->faults, line->name, "the inputs of %s do not match its model",
               line->name.text);
    for (size_t i = 0; i < terms.count; i++)
        terms.items[i].gain = scaled_by(ctx, gain, i < weights.count ? weights.items[i] : NULL);
    require_zeros(&model.line, "in_offset");
    require_zeros(&model.line, "out_offset");
    require_zeros(&model.line, "int_ic");
    line_finish(&model.line, "");
    add_linear_source(line, (LinearSource){true, output.plus, output.minus, terms});
}

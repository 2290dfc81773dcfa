/* The transfer function goes to the page as a straight-line program, with a step for each node of
 * its DAG. A step names its operands by their places, and the last step is the result:
 *
 *     1/(R*C*s + 1)     [["x",0], ["x",1], ["s"], ["*",0,1,2], ["n",1,0], ["+",3,4],
 *                        ["n",-1,0], ["^",5,6]]
 *
 * ["x", k] is the value of slider k, and ["n", re, im] a number. Some values of the response go
 * with it, by which the page checks its own arithmetic. */
#include "io/report/sliders.h"

#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "io/print/escape.h"
#include "io/print/numeral.h"

enum { MOST_SLIDERS = 120, MOST_STEPS = 20000, CHECKS = 7 };

typedef struct {
    const Element *element;
    double value;
} Slider;

typedef struct {
    LIST(Slider) list;
    WordMap place; /* by symbol */
} Sliders;

/* The circuit with a symbol for each value that is a real number other than 0. */
static const Circuit *with_symbols(Context *ctx, const Circuit *circuit, Sliders *sliders) {
    Circuit *revised = circuit_revise(ctx, circuit);
    const IndexList order = circuit_sorted_elements(ctx, circuit);
    for (size_t i = 0; i < order.count; i++) {
        const Element *e = &circuit->elements.items[order.items[i]];
        if (element_is_source(e) || !e->value || e->value->has_symbol) continue;
        const Complex value = expr_evaluate(ctx, e->value);
        if (value.im != 0 || !isnormal(value.re)) continue;
        const Expr *symbol = expr_symbol(ctx, string_printf(ctx, "x%zu", sliders->list.count));
        revised->elements.items[order.items[i]].value = symbol;
        word_map_put(ctx, &sliders->place, expr_key(symbol), sliders->list.count);
        LIST_PUSH(ctx, sliders->list, (Slider){e, value.re});
    }
    if (sliders->list.count == 0)
        fail(ctx, ERROR_INPUT, "no element has a plain number as its value");
    if (sliders->list.count > MOST_SLIDERS)
        fail(ctx, ERROR_LIMIT, "%zu values are past the limit of %d", sliders->list.count,
             MOST_SLIDERS);
    return revised;
}

static void write_numbers(Context *ctx, Text *out, const double *numbers, size_t count) {
    for (size_t k = 0; k < count; k++) {
        if (!isfinite(numbers[k])) fail(ctx, ERROR_LIMIT, "a number is past the limit of a double");
        text_printf(ctx, out, "%s%s", k ? "," : "",
                    double_to_string(ctx, numbers[k], DIGITS_ROUND_TRIP));
    }
}

static const char *operation_of(Context *ctx, const Expr *node) {
    if (node->kind != EXPR_CALL)
        return node->kind == EXPR_POWER ? "^" : node->kind == EXPR_PRODUCT ? "*" : "+";
    switch ((Function)node->function) {
    case FUNCTION_GROUP:
    case FUNCTION_EXPANSION: return "+";
    case FUNCTION_EXP:
    case FUNCTION_SINH:
    case FUNCTION_COSH:
    case FUNCTION_TANH: return function_name((Function)node->function);
    default:
        fail(ctx, ERROR_INPUT, "the page cannot work out %s",
             function_name((Function)node->function));
    }
}

static void write_step(Context *ctx, Text *out, const Walk *walk, const Sliders *sliders,
                       const Expr *node) {
    if (!node->has_symbol) {
        const Complex value = expr_evaluate(ctx, node);
        text_add(ctx, out, "[\"n\",");
        write_numbers(ctx, out, (double[]){value.re, value.im}, 2);
    } else if (node == expr_s(ctx)) {
        text_add(ctx, out, "[\"s\"");
    } else if (node->kind == EXPR_SYMBOL) {
        text_printf(ctx, out, "[\"x\",%zu", word_map_get(&sliders->place, expr_key(node)));
    } else {
        text_printf(ctx, out, "[\"%s\"", operation_of(ctx, node));
        for (size_t k = 0; k < node->count; k++)
            text_printf(ctx, out, ",%zu", walk_index(walk, node->args[k]));
    }
    text_add_char(ctx, out, ']');
}

static void write_program(Context *ctx, Text *out, const Expr *formula, const Sliders *sliders) {
    const Walk walk = expr_walk(ctx, &formula, 1);
    if (walk.nodes.count > MOST_STEPS)
        fail(ctx, ERROR_LIMIT, "the formula is past the limit of %d steps", MOST_STEPS);
    text_add(ctx, out, "\"program\":[");
    for (size_t i = 0; i < walk.nodes.count; i++) {
        if (i) text_add(ctx, out, i % 8 ? "," : ",\n");
        write_step(ctx, out, &walk, sliders, walk.nodes.items[i]);
    }
    text_add(ctx, out, "],\n");
}

static void write_sliders(Context *ctx, Text *out, const Sliders *sliders) {
    text_add(ctx, out, "\"sliders\":[");
    for (size_t i = 0; i < sliders->list.count; i++) {
        const Slider slider = sliders->list.items[i];
        text_add(ctx, out, i ? ",\n{\"name\":" : "{\"name\":");
        escape_json(ctx, out, slider.element->name);
        text_add(ctx, out, ",\"unit\":");
        escape_json(ctx, out, subject_unit_of(slider.element));
        text_add(ctx, out, ",\"value\":");
        write_numbers(ctx, out, &slider.value, 1);
        text_add(ctx, out, slider.element->kind == ELEMENT_COUPLING ? ",\"most\":1}" : "}");
    }
    text_add(ctx, out, "],\n");
}

/* At odd places in the band, since a notch is apt to be at a round one. */
static void write_checks(Context *ctx, Text *out, const Subject *response, Band band) {
    text_add(ctx, out, "\"checks\":[");
    for (int k = 0; k < CHECKS; k++) {
        const double hertz = band.low * pow(band.high / band.low, (k + 0.03) / (CHECKS - 0.93));
        const Complex value = subject_tone(ctx, response, hertz).value;
        text_add(ctx, out, k ? ",[" : "[");
        write_numbers(ctx, out, (double[]){hertz, value.re, value.im}, 3);
        text_add_char(ctx, out, ']');
    }
    text_add(ctx, out, "],\n");
}

const char *sliders_export(Context *ctx, const Circuit *circuit, const char *in, const char *out,
                           const Subject *response, const Span *span) {
    Sliders sliders = {0};
    const Transfer transfer = transfer_prepare(ctx, with_symbols(ctx, circuit, &sliders), in, out);
    const Ratio ratio = transfer_solve(ctx, &transfer, (Wish){FORM_FACTORED, true}).ratio;
    const double high = span->grid.hertz[span->grid.count - 1];
    const Band band = {span->grid.hertz[0] > 0 ? span->grid.hertz[0] : high / 1000, high};
    Text json = {0};
    text_add(ctx, &json, "{\"label\":");
    escape_json(ctx, &json, response->name);
    text_add(ctx, &json, ",\n");
    write_sliders(ctx, &json, &sliders);
    write_program(ctx, &json, expr_divide(ctx, ratio.numerator, ratio.denominator), &sliders);
    write_checks(ctx, &json, response, band);
    text_add(ctx, &json, "\"band\":[");
    write_numbers(ctx, &json, (double[]){band.low, band.high}, 2);
    text_add(ctx, &json, "]}");
    return text_string(ctx, &json);
}

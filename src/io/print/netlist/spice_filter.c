/* A value in s, built from capacitors and controlled sources, which every SPICE has. For
 *
 *     H(s) = (b0 + b1*s + ... + bn*s^n)/(a0 + a1*s + ... + an*s^n)
 *
 * take nodes x0 ... xn. A capacitor at xk that is fed the current x(k+1) makes x(k+1) = s*xk. The
 * currents at xn say that a0*x0 + ... + an*xn is the input, so b0*x0 + ... + bn*xn is the output.
 * Either polynomial may be the longer. To keep the figures near 1, s is counted in a unit near the
 * frequencies of the poles. */
#include <math.h>

#include "cas/expr/evaluate.h"
#include "cas/poly/normal.h"
#include "circuit/bind.h"
#include "io/print/netlist/deck.h"

typedef struct {
    ExprList above, below;
} Coefficients;

static Coefficients coefficients_of(Context *ctx, const Element *element) {
    Ratio ratio = expr_ratio(ctx, element->value, FORM_EXPANDED);
    Coefficients c = {0};
    if (!expr_polynomial_in(ctx, ratio.numerator, expr_s(ctx), &c.above) ||
        !expr_polynomial_in(ctx, ratio.denominator, expr_s(ctx), &c.below))
        fail(ctx, ERROR_INPUT, "SPICE cannot hold the value of %s, which is not rational in s",
             element->name);
    return element->kind == ELEMENT_IMPEDANCE ? (Coefficients){c.below, c.above} : c;
}

static size_t lowest_power(ExprList coefficients) {
    size_t k = 0;
    while (k + 1 < coefficients.count && expr_is(coefficients.items[k], 0)) k++;
    return k;
}

/* A power of ten near the geometric mean of the roots, or 1. */
static const Expr *frequency_unit(DeckWriter *writer, size_t index) {
    enum { FARTHEST = 20 };
    Context *ctx = writer->ctx;
    if (!writer->numeric) writer->numeric = circuit_bind_values(ctx, writer->circuit);
    Coefficients c = coefficients_of(ctx, &writer->numeric->elements.items[index]);
    ExprList p = lowest_power(c.below) + 1 < c.below.count ? c.below : c.above;
    size_t low = lowest_power(p);
    if (low + 1 >= p.count) return expr_integer(ctx, 1);
    const Expr *product = expr_divide(ctx, p.items[low], p.items[p.count - 1]);
    if (product->has_symbol) return expr_integer(ctx, 1);
    double power = log10(complex_abs(expr_evaluate(ctx, product))) / (double)(p.count - 1 - low);
    return expr_raise(ctx, expr_integer(ctx, 10),
                      fabs(power) < FARTHEST ? (int64_t)floor(power + 0.25) : 0);
}

typedef struct {
    DeckWriter *writer;
    const char *owner;
    const char **states;
    const Expr *unit, *divisor;
} Filter;

static void write_transconductance(const Filter *f, const char *role, size_t k, const char *from,
                                   const char *to, const Expr *gain) {
    Context *ctx = f->writer->ctx;
    const char *name =
        deck_helper_name(f->writer, 'G', string_printf(ctx, "%s%zu", role, k), f->owner);
    const char *value = deck_value(f->writer, gain);
    text_printf(ctx, &f->writer->cards, "%s %s %s %s 0 %s\n", name, from, to, f->states[k], value);
}

static void write_sum(const Filter *f, const char *role, ExprList coefficients, const char *from,
                      const char *to) {
    Context *ctx = f->writer->ctx;
    for (size_t k = 0; k < coefficients.count; k++) {
        const Expr *gain =
            expr_multiply(ctx, coefficients.items[k], expr_raise(ctx, f->unit, (int64_t)k));
        if (!expr_is(gain, 0))
            write_transconductance(f, role, k, from, to, expr_divide(ctx, gain, f->divisor));
    }
}

const char *deck_write_filter(DeckWriter *writer, size_t index, char letter, const char *input) {
    Context *ctx = writer->ctx;
    const Element *element = &writer->circuit->elements.items[index];
    Coefficients c = coefficients_of(ctx, element);
    if (!c.below.count) fail(ctx, ERROR_INPUT, "%s is zero; make it a wire", element->name);
    size_t count = c.above.count > c.below.count ? c.above.count : c.below.count,
           low = lowest_power(c.below);
    Filter f = {writer, element->name, NEW_ARRAY(ctx, const char *, count), NULL, NULL};
    f.unit = frequency_unit(writer, index);
    f.divisor = expr_multiply(ctx, c.below.items[low], expr_raise(ctx, f.unit, (int64_t)low));
    for (size_t k = 0; k < count; k++)
        f.states[k] = deck_helper_node(writer, string_printf(ctx, "x%zu", k), f.owner);
    const char *output = deck_helper_node(writer, "y", f.owner), *top = f.states[count - 1];
    text_printf(ctx, &writer->cards, "* %s is %s\n", f.owner, expr_describe(ctx, element->value));
    text_printf(ctx, &writer->cards, "%s 0 %s %s 1\n",
                deck_helper_name(writer, letter, "in", f.owner), top, input);
    for (size_t k = 0; k + 1 < count; k++) {
        const char *name = deck_helper_name(writer, 'C', string_printf(ctx, "x%zu", k), f.owner);
        text_printf(ctx, &writer->cards, "%s %s 0 %s\n", name, f.states[k],
                    deck_value(writer, expr_invert(ctx, f.unit)));
        write_transconductance(&f, "x", k + 1, "0", f.states[k], expr_integer(ctx, 1));
    }
    write_sum(&f, "a", c.below, top, "0");
    write_sum(&f, "b", c.above, "0", output);
    text_printf(ctx, &writer->cards, "%s %s 0 1\n", deck_helper_name(writer, 'R', "y", f.owner),
                output);
    return output;
}

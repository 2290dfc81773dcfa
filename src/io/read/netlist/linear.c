/* A formula f(x1, ..., xn) is linear when no derivative df/dxk holds an x. Then the derivatives are
 * the gains, and f(0, ..., 0) is the constant:
 *
 *     B1 out 0 V = 2*v(a) + 50*i(V1) + 1     E_1_B1 out  B1.1 a 0 2
 *                                            H_2_B1 B1.1 B1.2 V1  50
 *                                            V_3_B1 B1.2 0        1
 */
#include "io/read/netlist/linear.h"

#include "cas/expr/derivative.h"
#include "io/read/netlist/line.h"

enum { MAX_CONTROLS = 1000 };

Control voltage_control(Context *ctx, Node plus, Node minus) {
    return (Control){.symbol = expr_integer(ctx, 1), .plus = plus, .minus = minus};
}

Control current_control(Context *ctx, Word element) {
    return (Control){.symbol = expr_integer(ctx, 1), .element = element};
}

/* k*v(a) - k*v(b) is k*v(a,b). */
static bool merge_difference(Context *ctx, Term *last, Term next) {
    bool grounded = !last->control.element.text && !next.control.element.text &&
                    last->control.minus == GROUND && next.control.minus == GROUND;
    if (!grounded || last->gain != expr_negate(ctx, next.gain)) return false;
    last->control.minus = next.control.plus;
    return true;
}

static _Noreturn void reject_nonlinear(Line *line, Word formula, const char *fault) {
    reject(line->faults, formula, "%s %s, and only linear sources can be analysed", line->name.text,
           fault);
}

/* Each control once, and a substitution that sets them all to zero. */
static Substitution keep_distinct(Context *ctx, ControlList *controls) {
    Substitution at_rest = {0};
    size_t count = 0;
    for (size_t i = 0; i < controls->count; i++) {
        if (substitution_get(&at_rest, controls->items[i].symbol)) continue;
        substitution_put(ctx, &at_rest, controls->items[i].symbol, expr_integer(ctx, 0));
        controls->items[count++] = controls->items[i];
    }
    controls->count = count;
    return at_rest;
}

static void check_gain(Line *line, Word formula, const Expr *gain, const Substitution *at_rest) {
    ExprList symbols = expr_symbols(line->ctx, gain);
    for (size_t i = 0; i < symbols.count; i++) {
        if (substitution_get(at_rest, symbols.items[i]))
            reject_nonlinear(line, formula, "is non-linear");
        if (symbols.items[i] == expr_t(line->ctx))
            reject_nonlinear(line, formula, "has a gain that varies in time");
    }
}

TermList read_terms(Line *line, Word formula) {
    Context *ctx = line->ctx;
    ControlList controls = {0};
    const Expr *output = evaluate_word((Evaluation){.line = line,
                                                    .scope = line->scope,
                                                    .word = formula,
                                                    .controls = &controls,
                                                    .is_signal = true});
    if (!output) reject(line->faults, scan_place(&line->in), "%s needs a formula", line->name.text);
    Substitution at_rest = keep_distinct(ctx, &controls);
    if (controls.count > MAX_CONTROLS)
        reject_past_limit(line->faults, formula,
                          "past the limit of %d voltages and currents in one source", MAX_CONTROLS);
    TermList terms = {0};
    for (size_t i = 0; i < controls.count; i++) {
        Term term = {controls.items[i], expr_differentiate(ctx, output, controls.items[i].symbol)};
        check_gain(line, formula, term.gain, &at_rest);
        if (!terms.count || !merge_difference(ctx, &terms.items[terms.count - 1], term))
            LIST_PUSH(ctx, terms, term);
    }
    const Expr *constant = expr_substitute(ctx, output, &at_rest);
    if (controls.count && expr_contains(ctx, constant, expr_s(ctx)))
        reject(line->faults, formula, "%s takes a derivative or an integral of a constant",
               line->name.text);
    if (!terms.count || !expr_is(constant, 0)) LIST_PUSH(ctx, terms, (Term){.gain = constant});
    return terms;
}

static ElementKind kind_of_term(Term term, bool is_voltage) {
    if (!term.control.symbol) return is_voltage ? ELEMENT_VOLTAGE_SOURCE : ELEMENT_CURRENT_SOURCE;
    if (term.control.element.text) return is_voltage ? ELEMENT_CCVS : ELEMENT_CCCS;
    return is_voltage ? ELEMENT_VCVS : ELEMENT_VCCS;
}

void add_linear_source(Line *line, LinearSource source) {
    Node from = source.plus;
    for (size_t i = 0; i < source.terms.count; i++) {
        Term term = source.terms.items[i];
        ElementKind kind = kind_of_term(term, source.is_voltage);
        const char *number = source.terms.count > 1 ? string_printf(line->ctx, "%zu", i + 1) : NULL;
        Element element = number ? line_helper(line, kind, number) : line_element(line, kind);
        /* Sources in series all carry the card's current. */
        if (number && i == 0 && source.is_voltage) line_alias(line, element.name);
        if (term.control.element.text) line_link(line, &element, &term.control.element, 1);
        element.pins[2] = term.control.plus;
        element.pins[3] = term.control.minus;
        Node to = source.is_voltage && i + 1 < source.terms.count ? line_inner_node(line, number)
                                                                  : source.minus;
        line_add_between(line, element, from, to, term.gain);
        if (source.is_voltage) from = to;
    }
    if (source.terms.capacity) block_free(line->ctx, source.terms.items);
}

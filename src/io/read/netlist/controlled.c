/* SPICE's controlled sources, in the spellings of each simulator:
 *
 *     E1 a b c d 10                      E1 a b VALUE={10*v(c,d)}     B1 a b V=10*v(c,d)
 *     E1 a b POLY(1) c d 0 10            E1 a b VCVS c d 10           E1 a b VOL='10*v(c,d)'
 *     E1 a b c d laplace=1/(1+s)         E1 a b LAPLACE {v(c,d)} = {1/(1+s)}
 *     E1 a b LAPLACE c d 1 / 1,1
 */
#include <string.h>

#include "io/read/netlist/linear.h"
#include "io/read/netlist/spice.h"

enum { MAX_DIMENSION = 1000 };

static bool is_controlled_by_voltage(const Line *line) {
    return strchr("eg", to_lower(line->name.text[0])) != NULL;
}

static Control scan_control(Line *line) {
    if (is_controlled_by_voltage(line)) {
        Node pins[2];
        line_scan_pins(line, pins, 2, "c+ c-, after its own two");
        return voltage_control(line->ctx, pins[0], pins[1]);
    }
    Word name = scan_sees_setting(line->in) ? scan_place(&line->in) : scan_name(&line->in);
    if (!name.text)
        reject(line->faults, name, "%s needs the source whose current controls it",
               line->name.text);
    return current_control(line->ctx, name);
}

static const Expr *read_transfer(Line *line, Word word) {
    return evaluate_word(
        (Evaluation){.line = line, .scope = line->scope, .word = word, .is_transfer = true});
}

static void filter_terms(Line *line, TermList *terms, const Expr *transfer) {
    for (size_t i = 0; transfer && i < terms->count; i++) {
        if (!terms->items[i].control.symbol &&
            expr_contains(line->ctx, transfer, expr_s(line->ctx)))
            reject(line->faults, line->name,
                   "the input of %s's transfer function must be made of "
                   "voltages and currents alone",
                   line->name.text);
        terms->items[i].gain = expr_multiply(line->ctx, terms->items[i].gain, transfer);
    }
}

static ExprList scan_numbers(Line *line) {
    ExprList numbers = {0};
    while (!scan_at_end(&line->in) && !scan_sees_setting(line->in) && *line->in.at != '/') {
        Word word = scan_value(&line->in);
        if (!word.text) scan_finish(&line->in);
        CardFields items = word_items(line->faults, word);
        for (size_t i = 0; i < items.count; i++)
            LIST_PUSH(line->ctx, numbers, read_value(line, items.items[i].value));
        fields_free(line->ctx, &items);
    }
    return numbers;
}

/* The coefficients are the constant, one for each control, and then those of higher powers. With
 * one control and one coefficient, that is the gain. */
static void read_coefficients(Line *line, TermList *terms) {
    ExprList numbers = scan_numbers(line);
    size_t count = terms->count, first = count == 1 && numbers.count == 1 ? 0 : 1;
    if (!numbers.count)
        reject(line->faults, scan_place(&line->in), "%s needs coefficients", line->name.text);
    for (size_t i = first + count; i < numbers.count; i++)
        if (!expr_is(numbers.items[i], 0))
            reject(line->faults, line->name,
                   "%s is a non-linear polynomial, and only linear sources can be analysed",
                   line->name.text);
    for (size_t i = 0; i < count; i++)
        terms->items[i].gain =
            first + i < numbers.count ? numbers.items[first + i] : expr_integer(line->ctx, 0);
    if (first && !expr_is(numbers.items[0], 0))
        LIST_PUSH(line->ctx, *terms, (Term){.gain = numbers.items[0]});
}

static TermList read_polynomial(Line *line) {
    Word word = scan_name(&line->in);
    int64_t dimension = 0;
    if (!word.text || !expr_to_int(read_value(line, word), &dimension) || dimension < 1 ||
        dimension > MAX_DIMENSION)
        reject(line->faults, word,
               "POLY takes the number of its controls, from 1 to the limit of %d", MAX_DIMENSION);
    TermList terms = {0};
    while (dimension--) LIST_PUSH(line->ctx, terms, (Term){.control = scan_control(line)});
    read_coefficients(line, &terms);
    return terms;
}

static const Expr *scan_polynomial_in_s(Line *line) {
    Context *ctx = line->ctx;
    ExprList terms = scan_numbers(line);
    if (!terms.count)
        reject(line->faults, scan_place(&line->in), "LAPLACE takes k0, k1, ... / d0, d1, ...");
    for (size_t k = 0; k < terms.count; k++)
        terms.items[k] =
            expr_multiply(ctx, terms.items[k], expr_raise(ctx, expr_s(ctx), (int64_t)k));
    return expr_sum(ctx, terms.items, terms.count);
}

static TermList read_laplace(Line *line) {
    TermList terms = {0};
    scan_at_end(&line->in);
    if (*line->in.at == '{') {
        /* The two formulas may touch: {v(a)}{1/s}. */
        Word input = scan_value(&line->in);
        const char *seam = strstr(input.text, "}{");
        if (seam) input = word_part(line->ctx, input, 0, (size_t)(seam + 1 - input.text));
        line->in.at = input.source->clean + input.offset + input.length;
        terms = read_terms(line, input);
        scan_character(&line->in, '=');
        Word transfer = scan_formula(&line->in);
        if (!transfer.text)
            reject(line->faults, transfer, "LAPLACE takes {INPUT} = {FORMULA IN s}");
        filter_terms(line, &terms, read_transfer(line, transfer));
        return terms;
    }
    Term term = {.control = scan_control(line)};
    const Expr *numerator = scan_polynomial_in_s(line);
    scan_character(&line->in, '/');
    term.gain = expr_divide(line->ctx, numerator, scan_polynomial_in_s(line));
    LIST_PUSH(line->ctx, terms, term);
    return terms;
}

static bool sees_several_numbers(const Line *line) {
    Scanner ahead = line->in;
    if (scan_sees_setting(ahead) || !scan_value(&ahead).text || scan_sees_setting(ahead))
        return false;
    return word_is_number(line, scan_value(&ahead));
}

static TermList read_plain(Line *line) {
    TermList terms = {0};
    LIST_PUSH(line->ctx, terms, (Term){.control = scan_control(line)});
    if (sees_several_numbers(line)) {
        read_coefficients(line, &terms);
        return terms;
    }
    Scanner ahead = line->in;
    if (scan_keyword(&ahead, "table tbl"))
        reject(line->faults, scan_place(&line->in),
               "%s is a table, so it is non-linear and cannot be analysed", line->name.text);
    if (!scan_sees_setting(line->in) && scan_keyword(&ahead, "laplace")) {
        line->in = ahead;
        terms.items[0].gain = read_transfer(line, scan_formula(&line->in));
        return terms;
    }
    if (scan_sees_setting(line->in) && scan_keyword(&ahead, "gain value")) {
        scan_character(&ahead, '=');
        line->in = ahead;
    }
    if (!scan_sees_setting(line->in))
        terms.items[0].gain = read_transfer(line, scan_value(&line->in));
    return terms;
}

/* A node may be called "poly" or "table", so a keyword counts only if no plain card follows. */
static bool scan_form(Line *line, const char *keywords) {
    Scanner ahead = line->in, rest;
    if (!scan_keyword(&ahead, keywords)) return false;
    rest = ahead;
    bool is_node = is_controlled_by_voltage(line) &&
                   !strchr("=({'\"", rest.at[strspn(rest.at, " ")]) && scan_node(&rest).text &&
                   scan_value(&rest).text && scan_at_end(&rest) && !is_among(keywords, "opamp");
    if (!is_node) line->in = ahead;
    return !is_node;
}

static TermList read_formula(Line *line) {
    scan_character(&line->in, '=');
    return read_terms(line, scan_formula(&line->in));
}

static TermList read_any_form(Line *line) {
    Word at = scan_place(&line->in);
    if (scan_form(
            line,
            "table tbl freq chebyshev pwl npwl ppwl pole foster vcr vccap delay and nand or nor"))
        reject(line->faults, at,
               "%s is given by %.*s, which is non-linear or has no formula in s, and cannot be "
               "analysed",
               line->name.text, (int)strcspn(at.source->clean + at.offset, " ({="),
               at.source->clean + at.offset);
    if (scan_form(line, "value vol cur")) return read_formula(line);
    scan_form(line, "vcvs vccs ccvs cccs");
    if (scan_form(line, "poly")) return read_polynomial(line);
    if (scan_form(line, "laplace")) return read_laplace(line);
    return read_plain(line);
}

/* HSPICE's ideal op-amp, and its ideal transformer: v(c,d) = k*v(a,b). */
static bool read_ideal(Line *line, Node a, Node b) {
    bool is_opamp = scan_form(line, "opamp");
    if (!is_opamp && !scan_form(line, "transformer")) return false;
    Element element = line_element(line, is_opamp ? ELEMENT_OPAMP : ELEMENT_TRANSFORMER);
    line_scan_pins(line, element.pins, 2, "c+ c-, after its own two");
    if (is_opamp && b != GROUND)
        reject(line->faults, line->name, "the output of the op-amp %s must be taken against ground",
               line->name.text);
    element.pins[2] = a;
    element.pins[3] = b;
    if (!is_opamp) element.value = read_value(line, scan_value(&line->in));
    scan_finish(&line->in);
    line_add(line, element);
    return true;
}

static void read_settings(Line *line, LinearSource *source) {
    line_scan_fields(line);
    Word transfer = fields_take(&line->fields, "laplace");
    if (transfer.text && !source->terms.items[0].gain)
        source->terms.items[0].gain = expr_integer(line->ctx, 1);
    if (!source->terms.items[0].gain)
        reject(line->faults, scan_place(&line->in), "%s needs a gain", line->name.text);
    filter_terms(line, &source->terms, read_transfer(line, transfer));
    filter_terms(line, &source->terms, line_setting(line, "scale"));
    line->copies = line_setting(line, "m");
    if (fields_take(&line->fields, "max min abs").text)
        reject(line->faults, line->name,
               "%s is limited or rectified, so it is non-linear and cannot be analysed",
               line->name.text);
    const Expr *shunt = source->is_voltage ? NULL : unless_zero(line_setting(line, "rpar"));
    if (shunt)
        line_add_between(line, line_helper(line, ELEMENT_RESISTOR, "par"), source->plus,
                         source->minus, shunt);
    line_finish(line, "ic window nfft mtol tripdv tripdt");
}

void read_spice_controlled(Line *line) {
    char letter = to_lower(line->name.text[0]);
    Node pins[2];
    line_scan_pins(line, pins, 2, "a b");
    LinearSource source = {letter == 'e' || letter == 'h', pins[0], pins[1], {0}};
    if (letter == 'e' && read_ideal(line, pins[0], pins[1])) return;
    if (letter == 'b') {
        source.is_voltage = scan_sees_setting(line->in) && scan_keyword(&line->in, "v");
        if (!source.is_voltage && !(scan_sees_setting(line->in) && scan_keyword(&line->in, "i")))
            reject(line->faults, scan_place(&line->in), "%s needs V= or I= and a formula",
                   line->name.text);
    }
    source.terms = letter == 'b' ? read_formula(line) : read_any_form(line);
    read_settings(line, &source);
    add_linear_source(line, source);
}

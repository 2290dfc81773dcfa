#include "io/command/sweep_inputs.h"

#include <string.h>

#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "io/print/numeral.h"
#include "io/read/formula.h"

/* Leaves room for a factor of 2 pi, and for the decades on either side. */
#define LARGEST_NUMBER 1e300

enum { MOST_JOBS = 1024, MOST_STEPS = 10000 };

static double real_number(Context *ctx, const Expr *formula, const char *option) {
    Complex value = formula->has_symbol ? (Complex){NAN, 0} : expr_evaluate(ctx, formula);
    if (!isfinite(value.re) || value.im != 0)
        fail(ctx, ERROR_USAGE, "--%s takes real numbers, but not %s", option,
             expr_describe(ctx, formula));
    if (fabs(value.re) > LARGEST_NUMBER)
        fail(ctx, ERROR_USAGE, "--%s: %g is past the limit of %g", option, value.re,
             LARGEST_NUMBER);
    return value.re;
}

static double read_real(Context *ctx, const char *text, const char *option) {
    return real_number(ctx, formula_read(ctx, text), option);
}

static size_t whole_number(Context *ctx, double value, double most, const char *what) {
    if (value < 1 || value != floor(value) || value > most)
        fail(ctx, ERROR_USAGE, "%s must be a whole number from 1 to the limit of %.0f, not %.9g",
             what, most, value);
    return (size_t)value;
}

static Band read_band(Context *ctx, StringList parts, const char *option) {
    Band band = {read_real(ctx, parts.items[0], option), 0};
    band.high = read_real(ctx, parts.items[1], option);
    if (band.low < 0 || band.low >= band.high)
        fail(ctx, ERROR_USAGE, "--%s needs 0 <= LOW < HIGH, but has %s:%s", option, parts.items[0],
             parts.items[1]);
    return band;
}

bool input_band(Context *ctx, const Call *call, const char *name, Band *band) {
    const char *text = call_text(ctx, call, name);
    if (!text) return false;
    StringList parts = string_split(ctx, text, ':');
    if (parts.count != 2) fail(ctx, ERROR_USAGE, "--%s takes LOW:HIGH, not '%s'", name, text);
    *band = read_band(ctx, parts, name);
    return true;
}

static Frequencies read_list(Context *ctx, const Call *call) {
    StringList words = call_words(ctx, call, "freq");
    double *hertz = NEW_ARRAY(ctx, double, words.count);
    bool positive = true;
    for (size_t k = 0; k < words.count; k++) {
        hertz[k] = read_real(ctx, words.items[k], "freq");
        if (hertz[k] < 0) fail(ctx, ERROR_USAGE, "the frequency %s is negative", words.items[k]);
        positive &= hertz[k] > 0;
    }
    if (words.count == 0) fail(ctx, ERROR_USAGE, "--freq needs at least one frequency");
    return (Frequencies){hertz, words.count, positive && !call_flag(call, "linear")};
}

Frequencies input_frequencies(Context *ctx, const Call *call, size_t count) {
    const char *sweep = call_text(ctx, call, "sweep");
    if (sweep && call_value(call, "freq"))
        fail(ctx, ERROR_USAGE, "give --freq or --sweep, not both");
    if (call_value(call, "freq")) return read_list(ctx, call);
    if (!sweep || string_equal(sweep, "auto")) return (Frequencies){0};
    StringList parts = string_split(ctx, sweep, ':');
    if (parts.count < 2 || parts.count > 3)
        fail(ctx, ERROR_USAGE, "--sweep takes LOW:HIGH, LOW:HIGH:POINTS or auto, not '%s'", sweep);
    Band band = read_band(ctx, parts, "sweep");
    if (parts.count == 3)
        count =
            whole_number(ctx, read_real(ctx, parts.items[2], "sweep"), MOST_FREQUENCIES, "POINTS");
    return frequencies_spread(ctx, band, count, band.low > 0 && !call_flag(call, "linear"));
}

static Frequencies announced(Context *ctx, Frequencies frequencies, const char *reason) {
    if (frequencies.count == 0) return frequencies;
    const char *low = double_to_engineering(ctx, frequencies.hertz[0], DIGITS_FOR_PEOPLE, "Hz");
    double high = frequencies.hertz[frequencies.count - 1];
    note(ctx, "sweeping from %s to %s, %s; --sweep LOW:HIGH changes that", low,
         double_to_engineering(ctx, high, DIGITS_FOR_PEOPLE, "Hz"), reason);
    return frequencies;
}

Frequencies input_card_frequencies(Context *ctx, const Call *call, const Circuit *circuit) {
    Frequencies card = frequencies_of_card(ctx, &circuit->defaults);
    if (card.count > 1 && card.logarithmic && call_flag(call, "linear"))
        card = frequencies_spread(ctx, (Band){card.hertz[0], card.hertz[card.count - 1]},
                                  card.count, false);
    return announced(ctx, card, "as the deck says");
}

Frequencies input_spread(Context *ctx, const Call *call, Band band, size_t count) {
    return announced(ctx, frequencies_spread(ctx, band, count, !call_flag(call, "linear")),
                     "a range chosen for this circuit");
}

Frequencies input_frequencies_for(Context *ctx, const Call *call, const Transfer *transfer,
                                  size_t count) {
    Frequencies frequencies = input_frequencies(ctx, call, count);
    if (frequencies.count == 0)
        frequencies = input_card_frequencies(ctx, call, transfer->mna->circuit);
    if (frequencies.count > 0) return frequencies;
    return input_spread(ctx, call, band_of_transfer(ctx, transfer), count);
}

Points input_points(Context *ctx, const Call *call, Frequencies frequencies) {
    Points points = frequencies_as_points(ctx, frequencies);
    if (call_value(call, "jobs"))
        points.jobs =
            (unsigned)whole_number(ctx, call_number(ctx, call, "jobs", 1), MOST_JOBS, "--jobs");
    return points;
}

/* LOW:HIGH:POINTS, in equal steps. */
static ExprList read_step_range(Context *ctx, StringList parts) {
    if (parts.count != 3) fail(ctx, ERROR_USAGE, "a range for --step is LOW:HIGH:POINTS");
    const Expr *low = formula_read(ctx, parts.items[0]);
    const Expr *span = expr_subtract(ctx, formula_read(ctx, parts.items[1]), low);
    int64_t count =
        (int64_t)whole_number(ctx, read_real(ctx, parts.items[2], "step"), MOST_STEPS, "POINTS");
    ExprList values = {0};
    for (int64_t k = 0; k < count; k++) {
        const Expr *share = expr_fraction(ctx, k, count > 1 ? count - 1 : 1);
        LIST_PUSH(ctx, values, expr_add(ctx, low, expr_multiply(ctx, share, span)));
    }
    return values;
}

static ExprList read_step_values(Context *ctx, const char *text) {
    if (strchr(text, ':')) return read_step_range(ctx, string_split(ctx, text, ':'));
    StringList words = string_split(ctx, text, ',');
    ExprList values = {0};
    for (size_t k = 0; k < words.count; k++)
        LIST_PUSH(ctx, values, formula_read(ctx, words.items[k]));
    return values;
}

static Binding binding_with(Context *ctx, Binding binding, const char *name, const Expr *value) {
    for (size_t i = 0; i < binding.set.count; i++)
        if (string_equal(binding.set.items[i].name, name))
            fail(ctx, ERROR_USAGE, "%s is given to both --set and --step", name);
    binding.set.capacity = 0;
    LIST_PUSH(ctx, binding.set, (Assignment){name, value});
    return binding;
}

const char *input_step_values(Context *ctx, const Call *call, ExprList *values) {
    const char *text = call_text(ctx, call, "step"), *equals = text ? strchr(text, '=') : NULL;
    if (!text) return NULL;
    if (!equals || equals == text || !equals[1 + strspn(equals + 1, " ,")])
        fail(ctx, ERROR_USAGE, "--step takes NAME=VALUE,VALUE... or NAME=LOW:HIGH:POINTS, not '%s'",
             text);
    *values = read_step_values(ctx, equals + 1);
    return string_slice(ctx, text, (size_t)(equals - text));
}

Stepping input_stepping(Context *ctx, const Call *call) {
    ExprList formulas = {0};
    const char *name = input_step_values(ctx, call, &formulas);
    if (!name) {
        const Circuit *only = input_linear_circuit(ctx, call, BIND_NUMERIC);
        return (Stepping){.count = 1, .circuits = COPY_ARRAY(ctx, const Circuit *, &only, 1)};
    }
    const Circuit *written = input_circuit(ctx, call);
    Binding binding = input_binding(ctx, call, BIND_NUMERIC);
    double *values = NEW_ARRAY(ctx, double, formulas.count);
    const Circuit **circuits = NEW_ARRAY(ctx, const Circuit *, formulas.count);
    for (size_t k = 0; k < formulas.count; k++) {
        progress(ctx, "stepping", k, formulas.count);
        values[k] = real_number(ctx, formulas.items[k], "step");
        circuits[k] =
            input_bind(ctx, call, written, binding_with(ctx, binding, name, formulas.items[k]));
    }
    return (Stepping){name, formulas.count, values, circuits};
}

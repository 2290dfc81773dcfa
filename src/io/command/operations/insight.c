/* Making large circuits readable: their size, short formulas, sensitivity and noise. */
#include <string.h>

#include "cas/approximate/assume.h"
#include "circuit/model/device.h"
#include "io/command/insight_values.h"
#include "io/command/sweep_inputs.h"
#include "io/read/formula.h"

#define DEFAULT_ERROR 0.1
#define LEAST_ERROR 1e-6 /* the search works in floating point */

static Transfer transfer_of(Context *ctx, const Call *call, const Circuit *circuit) {
    const char *in = call_text(ctx, call, "in");
    return transfer_prepare(ctx, circuit, in, call_text(ctx, call, "out"));
}

static const Circuit *made_linear(Context *ctx, const Call *call, const Circuit *circuit,
                                  Binding *binding) {
    return circuit_has_devices(circuit) ? input_linearised(ctx, call, circuit, binding) : circuit;
}

static const Value *run_size(Context *ctx, const Call *call) {
    const Transfer transfer = transfer_of(ctx, call, input_linear_circuit(ctx, call, BIND_DEFAULT));
    const TransferSize size = size_of_transfer(ctx, &transfer);
    if (!size.terms.exact)
        note(ctx, "elements share symbols or stand as numbers, so these count products of element "
                  "values before like ones are added up; --names gives exact counts");
    return insight_size_value(ctx, &size);
}

/* The monomials that --assume makes large. A >> B >> C is two assumptions. */
static ExprList read_assumptions(Context *ctx, const Call *call) {
    const StringList words = call_words(ctx, call, "assume");
    ExprList large = {0};
    for (size_t i = 0; i < words.count; i++) {
        const char *text = words.items[i], *sign = strstr(text, ">>") ? ">>" : "<<";
        const StringList sides = string_split(ctx, text, sign[0]);
        bool sound =
            sides.count >= 3 && sides.count % 2 == 1 && !strchr(text, '<') != !strchr(text, '>');
        for (size_t k = 0; k < sides.count; k++) sound &= !*sides.items[k] == (k % 2 == 1);
        if (!sound) fail(ctx, ERROR_USAGE, "--assume takes 'A >> B' or 'A << B', not '%s'", text);
        for (size_t k = 0; k + 2 < sides.count; k += 2) {
            const Expr *left = formula_read(ctx, sides.items[k]);
            const Expr *right = formula_read(ctx, sides.items[k + 2]);
            assume_add(ctx, &large, sign[0] == '>' ? left : right, sign[0] == '>' ? right : left);
        }
    }
    return large;
}

static double read_error(Context *ctx, const Call *call) {
    const double error = call_number(ctx, call, "error", DEFAULT_ERROR);
    if (!(error >= LEAST_ERROR && error < 1))
        fail(ctx, ERROR_USAGE,
             "--error takes a fraction from 1e-6 to below 1, such as 0.1 for 10%%");
    if (call_value(call, "error") && call_value(call, "assume"))
        fail(ctx, ERROR_USAGE, "--error cannot go with --assume, which says itself what to drop");
    return error;
}

static _Noreturn void ask_for_values(Context *ctx, const Nominal *nominal) {
    const Walk walk = expr_walk(ctx, nominal->values.values.items, nominal->values.values.count);
    StringList names = {0};
    for (size_t i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.items[i]->kind == EXPR_SYMBOL)
            LIST_PUSH(ctx, names, walk.nodes.items[i]->name);
    fail(ctx, ERROR_INPUT,
         "approx weighs terms by their values, but %s %s none; give them with --set, or say what "
         "is large with --assume 'A >> B'",
         string_enumerate(ctx, names, "and"), names.count == 1 ? "has" : "have");
}

static const Yardstick *yardstick_for(Context *ctx, const Call *call, const Nominal *nominal) {
    const Transfer numeric = transfer_of(ctx, call, nominal->numeric);
    approx_check_size(ctx, &numeric);
    Band band;
    if (!input_band(ctx, call, "band", &band)) {
        band = band_of_transfer(ctx, &numeric);
        note(ctx, "the band is that of all the poles and zeros; a narrower --band gives a shorter "
                  "formula");
    }
    Yardstick *yardstick = NEW(ctx, Yardstick);
    *yardstick = yardstick_new(ctx, numeric, band);
    return yardstick;
}

static const Value *run_approx(Context *ctx, const Call *call) {
    const double error = read_error(ctx, call);
    const ExprList large = read_assumptions(ctx, call);
    Binding binding = input_binding(ctx, call, large.count > 0 ? BIND_DEFAULT : BIND_NUMERIC);
    const Circuit *linear = made_linear(ctx, call, input_circuit(ctx, call), &binding);
    const Nominal nominal = nominal_new(ctx, linear, &binding);
    if (!nominal.complete && large.count == 0) ask_for_values(ctx, &nominal);
    const Transfer transfer = transfer_of(ctx, call, nominal.symbolic);
    const Yardstick *yardstick = nominal.complete ? yardstick_for(ctx, call, &nominal) : NULL;
    const Approximation found = large.count > 0
                                    ? approx_assuming(ctx, &nominal, &transfer, yardstick, large)
                                    : approx_search(ctx, &nominal, &transfer, yardstick, error);
    const Features features =
        features_of(ctx, found.ratio, &nominal.values, yardstick ? &yardstick->landmarks : NULL,
                    large.count > 0 ? 0 : error);
    return insight_approx_value(ctx, transfer.label, &found, &features,
                                yardstick ? &yardstick->band : NULL);
}

static size_t read_nth(Context *ctx, const Call *call, Quantity quantity) {
    const double nth = call_number(ctx, call, "nth", 1);
    if (!(nth >= 1 && nth <= UINT16_MAX) || nth != (double)(size_t)nth)
        fail(ctx, ERROR_USAGE, "--nth takes a whole number from 1");
    if (call_value(call, "nth") && quantity == QUANTITY_TRANSFER)
        fail(ctx, ERROR_USAGE, "--nth chooses a pole or a section; add --of pole, w0 or q");
    return (size_t)nth;
}

static const Value *run_sensitivity(Context *ctx, const Call *call) {
    const Quantity quantity = (Quantity)call_choice(ctx, call, "of", QUANTITY_TRANSFER);
    const size_t nth = read_nth(ctx, call, quantity);
    const bool at_frequency = call_value(call, "freq") != NULL;
    const double hertz = call_number(ctx, call, "freq", 0);
    if (at_frequency && (quantity != QUANTITY_TRANSFER || hertz < 0))
        fail(ctx, ERROR_USAGE,
             hertz < 0 ? "--freq cannot be negative"
                       : "a pole does not depend on --freq; --numeric gives numbers");
    Binding binding = input_binding(ctx, call, at_frequency ? BIND_NUMERIC : BIND_DEFAULT);
    const Circuit *linear = made_linear(ctx, call, input_circuit(ctx, call), &binding);
    const Variation variation = variation_new(ctx, linear, &binding);
    const Transfer transfer = transfer_of(ctx, call, variation.circuit);
    const Wish wish = input_wish(ctx, call);
    const Sensitivities found =
        at_frequency ? sensitivity_at(ctx, &variation, &transfer, (Complex){0, 2 * PI * hertz})
        : quantity == QUANTITY_TRANSFER
            ? sensitivity_of_transfer(ctx, &variation, &transfer, wish)
            : sensitivity_of_root(ctx, &variation, &transfer, quantity, nth);
    if (found.nested && wish.form != FORM_NESTED) note_nesting(ctx);
    static const char *const labels[] = {NULL, "pole", "w0", "Q"};
    return insight_sensitivity_value(ctx, labels[quantity] ? labels[quantity] : transfer.label,
                                     &found);
}

static const Expr *read_temperature(Context *ctx, const Call *call) {
    const Expr *kelvin = call_formula(ctx, call, "temperature");
    if (kelvin && call_number(ctx, call, "temperature", 0) <= 0)
        fail(ctx, ERROR_USAGE, "--temperature is in kelvin, and must be above 0");
    return kelvin;
}

static const Value *run_noise(Context *ctx, const Call *call) {
    Band band;
    const bool banded = input_band(ctx, call, "band", &band);
    const Frequencies frequencies = input_frequencies(ctx, call, 0);
    if (call_value(call, "sweep") && frequencies.count == 0)
        fail(ctx, ERROR_USAGE, "noise needs --sweep LOW:HIGH[:POINTS]");
    const bool numbers = banded || frequencies.count > 0;
    const Binding binding = input_binding(ctx, call, numbers ? BIND_NUMERIC : BIND_DEFAULT);
    NoiseQuestion question = {
        .written = input_circuit(ctx, call), .as_given = binding, .numbers = numbers};
    question.linear = input_bind(ctx, call, question.written, binding);
    question.out = call_text(ctx, call, "out");
    question.in = call_text(ctx, call, "in");
    question.noiseless = call_words(ctx, call, "noiseless");
    question.temperature = read_temperature(ctx, call);
    const NoiseSetup setup = noise_prepare(ctx, &question);
    if (!numbers) {
        const NoiseFormulas formulas = noise_formulas(ctx, &setup);
        return insight_noise_formulas_value(ctx, &formulas, &setup);
    }
    Value *result = value_record(ctx);
    if (frequencies.count > 0) insight_put_noise_spectrum(ctx, result, &setup, frequencies);
    if (banded) insight_put_noise_band(ctx, result, &setup, band);
    return result;
}

static const Argument size_arguments[] = {FILE_ARGUMENT, IN_ARGUMENT, OUT_ARGUMENT, {0}};
static const Argument approx_arguments[] = {
    FILE_ARGUMENT,
    IN_ARGUMENT,
    OUT_ARGUMENT,
    {ARGUMENT_OPTION, "band", "LOW:HIGH", "the range in hertz where the formula must hold"},
    {ARGUMENT_OPTION, "error", "FRACTION", "the complex relative error allowed; 0.1 if left out"},
    {ARGUMENT_REPEATED, "assume", "'A >> B'", "drop what this makes negligible, without values"},
    {0}};

static const Argument sensitivity_arguments[] = {
    FILE_ARGUMENT,
    IN_ARGUMENT,
    OUT_ARGUMENT,
    {ARGUMENT_OPTION, "of", "tf|pole|w0|q",
     "the transfer function, a pole, or a section's frequency or Q"},
    {ARGUMENT_OPTION, "nth", "N",
     "which pole or section, counted from the origin; a pair counts once"},
    {ARGUMENT_OPTION, "freq", "F", "give ranked numbers at this frequency, in hertz"},
    {0}};
static const Argument noise_arguments[] = {
    FILE_ARGUMENT,
    OUT_ARGUMENT,
    {ARGUMENT_OPTIONAL, "in", "IN", "a source or a probe to refer the noise to"},
    {ARGUMENT_REPEATED, "freq", "F,F...", "give numbers at these frequencies, in hertz"},
    {ARGUMENT_OPTION, "sweep", "LOW:HIGH[:POINTS]", "the same over a range, in equal ratios"},
    {ARGUMENT_OPTION, "band", "LOW:HIGH", "integrate over this range in hertz"},
    {ARGUMENT_OPTION, "temperature", "KELVIN",
     "put in T, k_B and q; numbers are for 300.15 K otherwise"},
    {ARGUMENT_REPEATED, "noiseless", "NAME,NAME...", "elements or transistors that make no noise"},
    {0}};

static const Operation operations[] = {
    {"size", "how many terms a transfer function has, without expanding it",
     "The terms of numerator and denominator are counted in lowest terms, in all and by power of "
     "s. "
     "The DAG is the nested form that tf gives.",
     "elab size examples/sallen_key.circ in out", size_arguments, USES_ANALYSIS, run_size},
    {"approx", "a short formula that stays within an error over a band",
     "Elements and terms that matter little at the netlist's values are dropped. The error shown "
     "is "
     "measured on the final formula against the exact circuit, and holds for those values. Poles, "
     "zeros, DC gain and gain-bandwidth product come with errors of their own. What --set gives a "
     "value stays a symbol.",
     "elab approx examples/common_emitter.circ V_i out --band 1:1k", approx_arguments,
     USES_NETLIST | USES_SET | USES_MODEL, run_approx},
    {"sensitivity", "(x/H) dH/dx for each element x",
     "H is the transfer function, one of its poles, or the natural frequency or Q of a "
     "second-order "
     "section. Numbers are ranked by size. Elements with tol= give the worst-case and "
     "root-sum-square spread, to first order.",
     "elab sensitivity examples/sallen_key.circ in out --of q", sensitivity_arguments,
     USES_ANALYSIS | USES_FORM, run_sensitivity},
    {"noise", "the noise density at OUT, by contributor, and its integral",
     "Resistors give thermal noise, junctions shot noise and MOSFETs channel noise. Densities are "
     "one-sided, as formulas in f, k_B, T and q, or as numbers with --freq, --sweep or --band.",
     "elab noise examples/rc_lowpass.circ out", noise_arguments, USES_ANALYSIS, run_noise},
};

const OperationGroup insight_operations = {"Insight", operations, COUNT_OF(operations)};

/* Numbers over frequency: phasors and ac. */
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "io/command/sweep_inputs.h"
#include "io/command/sweep_values.h"
#include "mna/sweep/phasors.h"

static const Expr *asked_omega(Context *ctx, const Call *call, const Circuit *circuit) {
    const Expr *hertz = call_formula(ctx, call, "freq"), *omega = call_formula(ctx, call, "omega");
    if (hertz && omega) fail(ctx, ERROR_USAGE, "give --freq or --omega, not both");
    if (!hertz && !omega) return phasors_own_omega(ctx, circuit);
    if (hertz)
        omega = expr_product(ctx, (const Expr *[]){expr_integer(ctx, 2), expr_pi(ctx), hertz}, 3);
    Complex number = omega->has_symbol ? (Complex){0, 0} : expr_evaluate(ctx, omega);
    if (!isfinite(number.re) || number.re < 0 || number.im != 0 ||
        expr_contains(ctx, omega, expr_s(ctx)) || expr_contains(ctx, omega, expr_j(ctx)))
        fail(ctx, ERROR_USAGE, "a frequency must be real and not negative, unlike %s",
             expr_describe(ctx, hertz ? hertz : omega));
    return omega;
}

static const Value *run_phasors(Context *ctx, const Call *call) {
    const Circuit *circuit = input_linear_circuit(ctx, call, BIND_NUMERIC);
    SteadyState state = phasors_prepare(ctx, circuit, asked_omega(ctx, call, circuit));
    Amplitude amplitude = call_flag(call, "rms") ? AMPLITUDE_RMS : AMPLITUDE_PEAK;
    if (!phasors_have_symbols(ctx, &state) && !call_value(call, "form"))
        return phasor_numbers_value(ctx, &state, phasors_numbers(ctx, &state), amplitude);
    Wish wish = input_wish(ctx, call);
    return phasor_formulas_value(ctx, &state, phasors_formulas(ctx, &state, wish), wish, amplitude);
}

static const Value *run_ac(Context *ctx, const Call *call) {
    Stepping stepping = input_stepping(ctx, call);
    const char *in = call_text(ctx, call, "in"), *out = call_text(ctx, call, "out");
    Value *result = value_record(ctx), *table = value_list(ctx);
    Frequencies frequencies = {0};
    for (size_t i = 0; i < stepping.count; i++) {
        Transfer transfer = transfer_prepare(ctx, stepping.circuits[i], in, out);
        if (i == 0) frequencies = input_frequencies_for(ctx, call, &transfer, 0);
        Points points = input_points(ctx, call, frequencies);
        points.slopes = true;
        const Reading *readings = sweep_question(ctx, transfer.mna, transfer.question, points);
        const Value *step =
            stepping.name ? value_labelled(value_number(ctx, stepping.values[i]), stepping.name)
                          : NULL;
        response_append(ctx, table, step, frequencies, readings);
        table->label = transfer.label;
    }
    if (stepping.name && call_format(ctx, call) != FORMAT_CSV)
        value_put(ctx, result, "stepped", value_string(ctx, stepping.name));
    value_put(ctx, result, "points", table);
    result->view = table;
    return result;
}

static const Argument phasors_arguments[] = {
    FILE_ARGUMENT,
    {ARGUMENT_OPTION, "freq", "F", "the frequency in hertz: a number or a formula"},
    {ARGUMENT_OPTION, "omega", "W", "the angular frequency in rad/s: a number or a formula"},
    {ARGUMENT_FLAG, "rms", NULL, "amplitudes are RMS values, so power is V*conj(I), without 1/2"},
    {0}};

static const Argument ac_arguments[] = {
    FILE_ARGUMENT,
    IN_ARGUMENT,
    OUT_ARGUMENT,
    FREQUENCY_ARGUMENTS,
    STEP_ARGUMENT,
    {ARGUMENT_FLAG, "numeric", NULL, "changes nothing: a sweep always puts in the values"},
    {0}};

static const Operation operations[] = {
    {"phasors", "every voltage, current and complex power in the sinusoidal steady state",
     "Sources with an AC value drive the circuit, and so do sinusoids of that frequency; without "
     "--freq or --omega the frequency is theirs. The results are numbers, or formulas where "
     "symbols "
     "remain or --form is given. Phases are against a cosine.",
     "elab phasors examples/rlc.circ --freq 50", phasors_arguments, USES_ANALYSIS | USES_FORM,
     run_phasors},
    {"ac", "the frequency response, in floating point",
     "Gives OUT over IN as real and imaginary parts, magnitude, decibels, unwrapped phase and "
     "group "
     "delay. Without --freq or --sweep, the range is that of the deck's .ac card, or else "
     "surrounds "
     "the poles and zeros. It suits circuits of 100,000 nodes.",
     "elab ac examples/lc_lowpass.cir V1 out --sweep 10meg:1g:21", ac_arguments,
     USES_NETLIST | USES_SET | USES_MODEL, run_ac},
};

const OperationGroup sweeps_operations = {"Frequency response and ports", operations,
                                          COUNT_OF(operations)};

/* Time responses, poles and periods. */
#include <math.h>

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/coefficients.h"
#include "cas/system/system.h"
#include "cas/transform/laplace.h"
#include "cas/transform/period.h"
#include "io/command/inputs.h"
#include "io/command/signal_values.h"
#include "mna/transient.h"

enum { DEFAULT_SAMPLES = 201, MAX_SAMPLES = 1000001 };

/* clang-format off */
#define SAMPLES_ARGUMENT                                                                           \
    {ARGUMENT_OPTION, "samples", "N", "give so many samples in place of the formula"}
/* clang-format on */

static bool wants_samples(Context *ctx, const Call *call) {
    return call_value(call, "samples") || call_format(ctx, call) == FORMAT_CSV;
}

/* Samples need numbers, so they use the values unasked. */
static BindMode usual_mode(Context *ctx, const Call *call) {
    return wants_samples(ctx, call) ? BIND_NUMERIC : BIND_DEFAULT;
}

static const Value *show_in_time(Context *ctx, const Call *call, Transient response,
                                 const char *label, double until) {
    const double count = call_number(ctx, call, "samples", DEFAULT_SAMPLES);
    if (!(count >= 2 && count <= MAX_SAMPLES) || count != floor(count))
        fail(ctx, ERROR_USAGE, "--samples needs a whole number from 2 to %d", MAX_SAMPLES);
    const Signal signal = laplace_invert(ctx, response.transform, until);
    if (!wants_samples(ctx, call)) return signal_value(ctx, &signal, label, response.before);
    return signal_samples_value(ctx, &signal, label, until, (size_t)count);
}

static const Value *run_transient(Context *ctx, const Call *call) {
    const Circuit *given = input_circuit(ctx, call);
    const Circuit *circuit =
        input_bind(ctx, call, given, input_binding(ctx, call, usual_mode(ctx, call)));
    transient_check(ctx, given);
    const Probe probe = probe_read(ctx, circuit, call_text(ctx, call, "out"));
    const double until = input_until(ctx, call, circuit->defaults.stop_time);
    const Transient response = transient_solve(ctx, circuit, probe, call_flag(call, "from-rest"));
    return show_in_time(ctx, call, response, probe.label, until);
}

/* `preferred`, unless only `other` occurs in e. */
static const Expr *variable_of(Context *ctx, const Expr *e, const Expr *preferred,
                               const char *other) {
    const Expr *second = expr_symbol(ctx, other);
    return !expr_contains(ctx, e, preferred) && expr_contains(ctx, e, second) ? second : preferred;
}

static const Value *run_response(Context *ctx, const Call *call) {
    const double until = input_until(ctx, call, 0);
    const Expr *system = input_system(ctx, call, usual_mode(ctx, call));
    if (variable_of(ctx, system, expr_s(ctx), "z") != expr_s(ctx))
        fail(ctx, ERROR_INPUT, "response needs a system in s, and %s is in z",
             expr_describe(ctx, system));
    const Expr *transform = expr_multiply(ctx, system, input_excitation(ctx, call));
    step(ctx, transform, "Times the system, the transform of the response is");
    return show_in_time(ctx, call, (Transient){transform, expr_integer(ctx, 0)}, "y(t)", until);
}

static const Value *run_poles(Context *ctx, const Call *call) {
    const Delayed system = system_split_delay(ctx, input_system(ctx, call, BIND_DEFAULT));
    const Expr *x = variable_of(ctx, system.weight, expr_s(ctx), "z");
    const ZerosAndPoles found = roots_of_ratio(ctx, system.weight, x);
    Value *record = value_record(ctx);
    value_put(ctx, record, "poles", roots_value(ctx, found.poles, "p"));
    value_put(ctx, record, "zeros", roots_value(ctx, found.zeros, "z"));
    value_put(ctx, record, "gain", readable_value(ctx, found.gain));
    if (system.delay) value_put(ctx, record, "delay", value_formula(ctx, system.delay));
    return record;
}

static const Value *run_period(Context *ctx, const Call *call) {
    const Expr *signal = input_set_in(ctx, call, call_formula(ctx, call, "signal"));
    const Period found = period_find(ctx, signal, variable_of(ctx, signal, expr_t(ctx), "n"));
    Value *record = value_record(ctx);
    if (!found.period) {
        value_put(ctx, record, "period", value_nothing(ctx));
        value_put(ctx, record, "reason", value_string(ctx, found.reason));
        return record;
    }
    value_put(ctx, record, "period", value_formula(ctx, found.period));
    value_put(ctx, record, "expression", value_formula(ctx, found.period));
    record->view = value_labelled(value_formula(ctx, found.period), "period");
    return record;
}

static const Operation operations[] = {
    {"transient", "a voltage or current in time, in closed form",
     "DC sources have always been on. STEP sources, signals and sources without a value start at "
     "t = 0, and an ic overrides a starting value. With numbers, a response that settles also gets "
     "its rise time, overshoot and settling time. --samples and --format csv give a table.",
     "elab transient examples/rlc_step.circ out --numeric",
     (const Argument[]){
         FILE_ARGUMENT, OUT_ARGUMENT, FROM_REST_ARGUMENT, UNTIL_ARGUMENT, SAMPLES_ARGUMENT, {0}},
     USES_ANALYSIS | USES_STEPS, run_transient},
    {"response", "the response of a system at rest to a step or any other signal",
     "The input `sine` is sin(omega*t); for a number in place of omega, write the formula.",
     "elab response '4/(s^2 + 2*s + 4)' --input step",
     (const Argument[]){SYSTEM_ARGUMENTS, INPUT_ARGUMENT, UNTIL_ARGUMENT, SAMPLES_ARGUMENT, {0}},
     USES_ANALYSIS | USES_STEPS, run_response},
    {"poles", "the poles, zeros and gain of a system",
     "Roots are exact where they are rational or come from a quadratic, and otherwise right to "
     "every digit shown. The system is the gain times the product of s - zero over the product of "
     "s - pole. A formula may be in z in place of s.",
     "elab poles '(s + 3)/(s^3 + 2*s^2 + 3*s + 1)'", (const Argument[]){SYSTEM_ARGUMENTS, {0}},
     USES_ANALYSIS | USES_STEPS, run_poles},
    {"period", "the fundamental period of a signal in t or a sequence in n", NULL,
     "elab period 'sin(2*t)*cos(5*t) + cos(t/3)'",
     (const Argument[]){{ARGUMENT_REQUIRED, "signal", "FORMULA", "a formula in t, or in n"}, {0}},
     USES_SET | USES_STEPS, run_period},
};

const OperationGroup signals_operations = {"Signals and systems", operations, COUNT_OF(operations)};

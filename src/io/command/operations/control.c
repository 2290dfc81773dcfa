/* Stability and feedback. */
#include <string.h>

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "io/command/control_values.h"
#include "io/command/inputs.h"
#include "io/read/formula.h"

static bool is_circuit(const Call *call) {
    return call_value(call, "in") != NULL;
}

static Call call_without(Context *ctx, const Call *call, const char *name) {
    Call rest = {.operation = call->operation};
    for (size_t i = 0; i < call->given.count; i++)
        if (!string_equal(call->given.items[i].key, name))
            LIST_PUSH(ctx, rest.given, call->given.items[i]);
    return rest;
}

static System input_loop(Context *ctx, const Call *call, BindMode otherwise) {
    return system_from_formula(ctx, input_system(ctx, call, otherwise));
}

/* A SYSTEM, or a characteristic equation: "s^2 + 3*s = -2". */
static const Expr *input_system_or_equation(Context *ctx, const Call *call) {
    const char *text = call_value(call, "file")->string;
    if (is_circuit(call) || !text || !strchr(text, '='))
        return input_system(ctx, call, BIND_DEFAULT);
    const Expr *left = formula_read_equation(ctx, text, &(FormulaOptions){0});
    return input_set_in(ctx, call, expr_ratio(ctx, left, FORM_EXPANDED).numerator);
}

/* Whether the argument is a polynomial, whose own roots are in question, and not a system. */
static bool is_polynomial(Context *ctx, const Call *call, const Expr *formula, ExprList *p) {
    return !is_circuit(call) &&
           expr_polynomial_in(ctx, formula_unround(ctx, formula), expr_s(ctx), p);
}

static void require_variable(Context *ctx, ExprList p) {
    if (p.count < 2) fail(ctx, ERROR_INPUT, "there are no roots or poles, as s does not occur");
}

static const Value *run_routh(Context *ctx, const Call *call) {
    const Expr *formula = input_system_or_equation(ctx, call);
    const System system = system_from_formula(ctx, formula);
    const unsigned options = ROUTH_TEXTBOOK | (is_circuit(call) ? ROUTH_POSITIVE : 0);
    ExprList p = {0};
    const bool polynomial = is_polynomial(ctx, call, formula, &p);
    if (polynomial) {
        p = coefficients_new(ctx, p.items, p.count);
        require_variable(ctx, p);
    } else {
        p = system.denominator;
        if (p.count < 2) system_require_no_delay(ctx, system, "routh");
        step(ctx, expr_from_coefficients(ctx, p, expr_s(ctx)), "The poles are the roots of");
    }
    if (is_circuit(call) && coefficients_have_symbol(p))
        note(ctx, "every symbol is taken as positive");
    if (!polynomial && system.numerator.count > p.count)
        warn(ctx, "the verdict is on the poles alone; with more zeros than poles, the gain grows "
                  "without bound with the frequency");
    const RouthArray array = routh_array(ctx, p, options);
    return routh_value(ctx, &array, options, system.digits);
}

/* The system of a circuit, with every value put in but that of the gain. */
static const Expr *circuit_system(Context *ctx, const Call *call, const Expr **gain) {
    const Circuit *circuit = input_circuit(ctx, call);
    const Element *element = circuit_find_element(circuit, (*gain)->name);
    bool known = element != NULL;
    for (size_t i = 0; i < circuit->parameters.count; i++)
        known |= circuit->parameters.items[i].symbol == *gain;
    Call kept = call_without(ctx, call, "file");
    LIST_PUSH(ctx, kept.given, (Field){"file", value_circuit(ctx, circuit)});
    if (known && !call_flag(call, "names"))
        LIST_PUSH(ctx, kept.given, (Field){"keep", value_string(ctx, (*gain)->name)});
    if (element) *gain = element_symbol(ctx, element->name);
    const Expr *formula = input_system(ctx, &kept, BIND_NUMERIC);
    if (known && !expr_contains(ctx, formula, *gain))
        fail(ctx, ERROR_INPUT, "the transfer function does not depend on %s", (*gain)->name);
    return formula;
}

static bool holds(Context *ctx, ExprList p, const Expr *symbol) {
    return expr_contains(ctx, expr_from_coefficients(ctx, p, expr_s(ctx)), symbol);
}

/* The one symbol of a polynomial besides s, which is then its gain whatever its name. */
static const Expr *sole_symbol(Context *ctx, const Expr *formula, const Expr *otherwise) {
    const ExprList symbols = expr_symbols(ctx, formula);
    ExprList coefficients;
    if (symbols.count != 2 || !expr_contains(ctx, formula, expr_s(ctx)) ||
        !expr_polynomial_in(ctx, formula, expr_s(ctx), &coefficients))
        return otherwise;
    return symbols.items[symbols.items[0] == expr_s(ctx)];
}

/* The system whose poles move with the gain: the one given, or else the loop closed round it. */
static System with_moving_poles(Context *ctx, const Call *call, const Expr *formula,
                                const Expr *gain) {
    System system = system_from_formula(ctx, formula);
    const bool has_gain = expr_contains(ctx, formula, gain);
    ExprList p = {0};
    if (is_polynomial(ctx, call, formula, &p)) {
        if (!has_gain)
            fail(ctx, ERROR_INPUT, "the polynomial has no symbol %s; see --gain", gain->name);
        require_variable(ctx, p);
        return (System){{0}, p, NULL, system.digits};
    }
    const ExprList monic = coefficients_monic(ctx, system.denominator);
    if (holds(ctx, monic, gain) || (has_gain && is_circuit(call))) return system;
    system_require_no_delay(ctx, system, "critical");
    if (!has_gain) system.numerator = coefficients_scale(ctx, system.numerator, gain);
    note(ctx, "the system%s%s is taken as a loop gain under unity feedback",
         has_gain ? "" : " times ", has_gain ? "" : gain->name);
    return system_close(ctx, system);
}

static const Value *run_critical(Context *ctx, const Call *call) {
    const Expr *gain =
        call_value(call, "gain") ? call_formula(ctx, call, "gain") : expr_symbol(ctx, "K");
    if (gain->kind != EXPR_SYMBOL || expr_is_variable(gain))
        fail(ctx, ERROR_USAGE, "--gain takes the name of a symbol or an element, not %s",
             expr_describe(ctx, gain));
    const Expr *formula =
        is_circuit(call) ? circuit_system(ctx, call, &gain) : input_system_or_equation(ctx, call);
    if (!call_value(call, "gain") && !is_circuit(call)) gain = sole_symbol(ctx, formula, gain);
    const System system = with_moving_poles(ctx, call, formula, gain);
    const Expr *polynomial = expr_from_coefficients(ctx, system.denominator, expr_s(ctx));
    step(ctx, polynomial, "The characteristic polynomial is");
    const ExprList symbols = expr_symbols(ctx, polynomial);
    for (size_t i = 0; i < symbols.count; i++) {
        if (symbols.items[i] == gain || symbols.items[i] == expr_s(ctx)) continue;
        note(ctx, "%s has no value, so these are Routh's conditions; --set gives intervals of %s",
             symbols.items[i]->name, gain->name);
        const RouthArray array = routh_array(ctx, system.denominator, ROUTH_TEXTBOOK);
        return routh_value(ctx, &array, ROUTH_TEXTBOOK, system.digits);
    }
    const size_t zeros = system.numerator.count ? system.numerator.count - 1 : 0;
    return intervals_value(ctx, critical_gains(ctx, system.denominator, gain, zeros), gain,
                           system.digits);
}

/* A factor K is the gain of the locus itself. */
static const Value *run_breakaway(Context *ctx, const Call *call) {
    const Expr *formula = input_system(ctx, call, BIND_NUMERIC), *gain = expr_symbol(ctx, "K");
    const Expr *rest = expr_divide(ctx, formula, gain);
    const System loop = system_from_formula(ctx, expr_contains(ctx, rest, gain) ? formula : rest);
    return meetings_value(ctx, locus_meetings(ctx, loop), loop.digits);
}

static const Value *run_errors(Context *ctx, const Call *call) {
    return tracking_value(ctx, input_loop(ctx, call, BIND_DEFAULT));
}

static const Value *run_damp(Context *ctx, const Call *call) {
    const Expr *formula = input_system_or_equation(ctx, call);
    System system = system_from_formula(ctx, formula);
    ExprList p = {0};
    if (is_polynomial(ctx, call, formula, &p)) system.denominator = system.numerator;
    return dampings_value(ctx, damping_find(ctx, system));
}

static const Value *run_margins(Context *ctx, const Call *call) {
    return margins_value(ctx, input_loop(ctx, call, BIND_NUMERIC));
}

/* --set reaches both paths. It is for the circuit to know the names, or else for the two together.
 */
static const Expr *closed_loop(Context *ctx, const Call *call, const Expr *back) {
    if (is_circuit(call)) {
        const Binding binding = input_binding(ctx, call, BIND_DEFAULT);
        for (size_t i = 0; i < binding.set.count; i++)
            back = expr_replace(ctx, back, expr_symbol(ctx, binding.set.items[i].name),
                                binding.set.items[i].value);
        return system_feedback(ctx, input_system(ctx, call, BIND_DEFAULT), back);
    }
    const Call plain = call_without(ctx, call, "set");
    const Expr *forward = input_system(ctx, &plain, BIND_DEFAULT);
    return input_set_in(ctx, call, system_feedback(ctx, forward, back));
}

static const Value *run_feedback(Context *ctx, const Call *call) {
    const Expr *back = call_formula(ctx, call, "through");
    if (!back) back = expr_integer(ctx, 1);
    const Expr *closed =
        closed_loop(ctx, call, call_flag(call, "positive") ? expr_negate(ctx, back) : back);
    Value *ratio = value_ratio(ctx, expr_ratio(ctx, closed, input_wish(ctx, call).form));
    Value *record = value_record(ctx);
    value_put(ctx, record, "expression", ratio);
    value_put(ctx, record, "ratio", ratio);
    record->view = ratio;
    return record;
}

static const Operation operations[] = {
    {"routh", "Routh's array, and how many roots lie on each side of the imaginary axis",
     "It takes a polynomial, or a system for its denominator. With symbols it gives the conditions "
     "for stability. In a formula they may have any sign; in a circuit they count as positive.",
     "elab routh 's^3 + 10*s^2 + 31*s + 1030'", (const Argument[]){SYSTEM_ARGUMENTS, {0}},
     USES_ANALYSIS | USES_STEPS, run_routh},
    {"critical", "the values of a gain for which a system is stable",
     "It takes a characteristic polynomial, or a system whose poles move with the gain. Any other "
     "system is a loop gain under unity feedback, times the gain if it lacks it. In a circuit the "
     "gain may be any element, and the others have their values.",
     "elab critical 's^3 + 18*s^2 + 77*s + K' --gain K",
     (const Argument[]){SYSTEM_ARGUMENTS,
                        {ARGUMENT_OPTION, "gain", "NAME",
                         "what varies; by default K, or a polynomial's only symbol"},
                        {0}},
     USES_ANALYSIS | USES_STEPS, run_critical},
    {"breakaway", "where the branches of a root locus meet",
     "The locus is that of 1 + K*SYSTEM = 0, for K of either sign.",
     "elab breakaway '1/(s*(s + 1)*(s + 2))'", (const Argument[]){SYSTEM_ARGUMENTS, {0}},
     USES_ANALYSIS | USES_STEPS, run_breakaway},
    {"errors", "the order, type, error constants and steady-state errors of a loop",
     "SYSTEM is the loop gain, under unity feedback. The errors are those after the inputs 1, t "
     "and "
     "t^2/2, and are given only if the closed loop can be stable.",
     "elab errors '10*(s + 2)/(s*(s + 5))'", (const Argument[]){SYSTEM_ARGUMENTS, {0}},
     USES_ANALYSIS | USES_STEPS, run_errors},
    {"damp", "the dominant poles, with their natural frequency, damping ratio and Q",
     "The dominant poles are the rightmost. Both poles of a second-order system count, so its "
     "damping ratio may be above 1.",
     "elab damp examples/rlc.circ 1 3", (const Argument[]){SYSTEM_ARGUMENTS, {0}},
     USES_ANALYSIS | USES_STEPS, run_damp},
    {"margins", "the gain and phase margins of a loop, its crossovers and its bandwidth",
     "SYSTEM is the loop gain, and may have a delay exp(-s*T). Of several margins the one nearest "
     "to zero comes first. Whether the closed loop is stable is worked out apart from them. "
     "Frequencies are in rad/s, and bandwidths are at half power.",
     "elab margins '2/(s*(s + 1)*(s + 2))'", (const Argument[]){SYSTEM_ARGUMENTS, {0}},
     USES_ANALYSIS | USES_STEPS, run_margins},
    {"feedback", "a system with a loop closed round it: G/(1 + G*H)", NULL,
     "elab feedback 'K/(s*(s + 2))' --through '1/(s + 10)'",
     (const Argument[]){SYSTEM_ARGUMENTS,
                        {ARGUMENT_OPTION, "through", "FORMULA", "H, the return path; 1 by default"},
                        {ARGUMENT_FLAG, "positive", NULL, "add what returns: G/(1 - G*H)"},
                        {0}},
     USES_ANALYSIS | USES_FORM | USES_STEPS, run_feedback},
};

const OperationGroup control_operations = {"Stability and feedback", operations,
                                           COUNT_OF(operations)};

/* A condition on voltages and currents becomes an equation when their formulas are put in; one that
 * must hold for every s gives an equation for each power of s.
 *
 * The poles are the roots of the determinant D(s). It has the wanted poles p_k just when the
 * product of the (s - p_k) divides it, so each coefficient of the remainder is an equation:
 *
 *     D = R C s + 1,  p = -1000:   remainder 1 - 1000 R C.
 *
 * No solution may make D vanish altogether, for the circuit would then have no solution itself. */
#include "mna/design/conditions.h"

#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/roots/coefficients.h"
#include "circuit/edit/naming.h"
#include "circuit/model/steady.h"
#include "mna/diagnose.h"

static const Wish FACTORED = {FORM_FACTORED, false};

/* A device or an ideal op-amp never stands as its name, unless it is set to it. */
static Binding binding_for(Context *ctx, const Circuit *circuit,
                           const Specification *specification) {
    Binding binding = {.mode = BIND_NUMERIC, .set = specification->binding.set};
    binding.set.capacity = 0;
    for (size_t i = 0; i < specification->wanted.count; i++) {
        const char *name = specification->wanted.items[i];
        const Element *element = circuit_find_element(circuit, name);
        for (size_t k = 0; k < specification->binding.set.count; k++)
            if (string_equal(specification->binding.set.items[k].name, name))
                fail(ctx, ERROR_USAGE, "%s cannot be both set and solved for", name);
        if (element && !element_type(element->kind)->has_value)
            fail(ctx, ERROR_INPUT, "the %s %s has no value to solve for",
                 element_type(element->kind)->noun, element->name);
        if (element && (element_is_device(element) || element->kind == ELEMENT_OPAMP))
            LIST_PUSH(ctx, binding.set,
                      (Assignment){element->name, element_symbol(ctx, element->name)});
        else
            LIST_PUSH(ctx, binding.keep, name);
    }
    return binding;
}

static const Expr *unknown_for(Context *ctx, const Circuit *written, const Circuit *bound,
                               const char *name) {
    const Element *element = circuit_find_element(bound, name);
    const Expr *symbol = element_symbol(ctx, name);
    for (size_t i = 0; i < written->parameters.count; i++) {
        const Expr *parameter = written->parameters.items[i].symbol;
        if (parameter == symbol && !(element && string_equal(element->name, name))) return symbol;
        if (!element && string_equal_caseless(parameter->name, name)) symbol = parameter;
    }
    if (element && !element->value) return element_symbol(ctx, element->name);
    return element && element->value->kind == EXPR_SYMBOL ? element->value : symbol;
}

/* The formulas ride along as the values of extra elements, so that names in them are bound too. */
static const Circuit *with_formulas(Context *ctx, const Circuit *circuit, ExprList formulas,
                                    const char *noun) {
    for (size_t i = 0; i < formulas.count; i++) {
        Element carrier = {.name = string_printf(ctx, "%s %zu", noun, i + 1),
                           .kind = ELEMENT_IMPEDANCE,
                           .value = formulas.items[i]};
        circuit = circuit_with_element(ctx, circuit, carrier);
    }
    return circuit;
}

Problem problem_new(Context *ctx, const Circuit *circuit, const Specification *specification) {
    circuit = circuit_with_device_values(ctx, circuit);
    const Circuit *loaded = with_formulas(ctx, circuit, specification->conditions, "condition");
    loaded = with_formulas(ctx, loaded, specification->poles, "pole");
    Binding binding = binding_for(ctx, circuit, specification);
    const Circuit *bound = circuit_with_values(ctx, loaded, &binding);
    Circuit *plain = circuit_outline(ctx, bound);
    Problem problem = {.circuit = plain, .probes = specification->probes};
    for (size_t i = 0; i < bound->elements.count; i++) {
        const Element *element = &bound->elements.items[i];
        if (i < circuit->elements.count)
            circuit_add(ctx, plain, *element);
        else if (problem.conditions.count < specification->conditions.count)
            LIST_PUSH(ctx, problem.conditions, element->value);
        else
            LIST_PUSH(ctx, problem.poles, element->value);
    }
    for (size_t i = 0; i < specification->wanted.count; i++) {
        const Expr *unknown = unknown_for(ctx, circuit, plain, specification->wanted.items[i]);
        for (size_t k = 0; k < i; k++)
            if (problem.unknowns.items[k] == unknown)
                fail(ctx, ERROR_USAGE, "%s is asked for twice", unknown->name);
        LIST_PUSH(ctx, problem.unknowns, unknown);
    }
    return problem;
}

static bool is_at_dc(Context *ctx, const Problem *problem) {
    for (size_t i = 0; i < problem->conditions.count; i++)
        if (expr_contains(ctx, problem->conditions.items[i], expr_s(ctx))) return false;
    if (circuit_has_devices(problem->circuit)) return true;
    bool supplied = false;
    for (size_t i = 0; i < problem->circuit->elements.count; i++) {
        const Element *source = &problem->circuit->elements.items[i];
        if (!element_is_source(source)) continue;
        if (source_varies(ctx, source) &&
            (source->mode != SOURCE_UNMARKED || source->value || source->waveform))
            return false;
        supplied = true;
    }
    return supplied;
}

static void add_equation(Context *ctx, Equations *equations, const Expr *equation) {
    if (expr_is(equation, 0)) return;
    LIST_PUSH(ctx, equations->equations, equation);
    step(ctx, equation, "This must be 0");
}

static void add_coefficients(Context *ctx, Equations *equations, ExprList p) {
    for (size_t k = p.count; k-- > 0;) add_equation(ctx, equations, p.items[k]);
}

static void add_conditions(Context *ctx, const Problem *problem, const Expr *const *readings,
                           Equations *equations) {
    Substitution values = {0};
    for (size_t i = 0; i < problem->probes.count; i++) {
        const char *label = problem->probes.items[i].label;
        substitution_put(ctx, &values, expr_symbol(ctx, label), readings[i]);
        step(ctx, readings[i], "The circuit gives %s", label);
    }
    for (size_t i = 0; i < problem->conditions.count; i++) {
        const Expr *condition = expr_substitute(ctx, problem->conditions.items[i], &values);
        if (!expr_contains(ctx, condition, expr_s(ctx))) {
            add_equation(ctx, equations, condition);
            continue;
        }
        Ratio ratio = expr_ratio(ctx, condition, FORM_EXPANDED);
        step(ctx, ratio.numerator, "For every s, and so power by power, this must vanish");
        add_coefficients(ctx, equations, coefficients_of(ctx, ratio.numerator, expr_s(ctx)));
        LIST_PUSH(ctx, equations->nonzero, ratio.denominator);
    }
}

static const Expr *const *readings_in_s(Context *ctx, const Problem *problem,
                                        const Circuit *bound) {
    const Answer *answers = analysis_solve(ctx, bound, problem->probes, FACTORED);
    const Expr **readings = NEW_ARRAY(ctx, const Expr *, problem->probes.count);
    for (size_t i = 0; i < problem->probes.count; i++)
        readings[i] = expr_divide(ctx, answers[i].ratio.numerator, answers[i].ratio.denominator);
    return readings;
}

static const Expr *characteristic_polynomial(Context *ctx, const Circuit *bound) {
    const Mna *mna = mna_build(ctx, bound, NULL, 0);
    mna_check(ctx, mna);
    return linear_determinant(ctx, &mna->system, FACTORED).ratio.numerator;
}

static const Expr *conjugate(Context *ctx, const Expr *e) {
    return expr_cancel(ctx, expr_replace(ctx, e, expr_j(ctx), expr_negate(ctx, expr_j(ctx))));
}

static const Expr *polynomial_with_poles(Context *ctx, ExprList poles) {
    ExprList factors = {0};
    bool *paired = NEW_ARRAY(ctx, bool, poles.count);
    for (size_t i = 0; i < poles.count; i++) {
        const Expr *pole = expr_cancel(ctx, poles.items[i]), *mirror = conjugate(ctx, pole);
        if (expr_contains(ctx, pole, expr_s(ctx)))
            fail(ctx, ERROR_INPUT, "a pole cannot depend on s, as %s does",
                 expr_describe(ctx, pole));
        if (paired[i]) continue;
        LIST_PUSH(ctx, factors, expr_subtract(ctx, expr_s(ctx), pole));
        if (mirror == pole) continue;
        LIST_PUSH(ctx, factors, expr_subtract(ctx, expr_s(ctx), mirror));
        size_t k = i + 1;
        while (k < poles.count && (paired[k] || expr_cancel(ctx, poles.items[k]) != mirror)) k++;
        if (k < poles.count) paired[k] = true;
    }
    return expr_product(ctx, factors.items, factors.count);
}

static void add_poles(Context *ctx, ExprList poles, const Expr *determinant, Equations *equations) {
    const Expr *s = expr_s(ctx), *wanted = polynomial_with_poles(ctx, poles);
    ExprList has = coefficients_of(ctx, determinant, s), divisor = coefficients_of(ctx, wanted, s);
    if (has.count < divisor.count)
        fail(ctx, ERROR_UNSOLVABLE,
             "there is no solution: %zu poles are wanted, and the circuit has %zu",
             divisor.count - 1, has.count - 1);
    step(ctx, determinant, "The poles are the roots of");
    step(ctx, wanted, "That must leave no remainder on division by");
    add_coefficients(ctx, equations, coefficients_divide(ctx, has, divisor).remainder);
}

Equations problem_equations(Context *ctx, const Problem *problem, StringList assumptions) {
    Equations equations = {0};
    bool at_dc = is_at_dc(ctx, problem) && problem->probes.count > 0;
    bool in_s = problem->poles.count > 0 || (!at_dc && problem->probes.count > 0);
    if (in_s && circuit_has_devices(problem->circuit))
        fail(ctx, ERROR_INPUT,
             "poles and conditions in s need a linear circuit; apply 'hybrid-pi' first");
    const Circuit *bound = circuit_bind_values(ctx, problem->circuit);
    const Expr *const *readings = NULL;
    if (at_dc) {
        OperatingQuestion question = {problem->probes, assumptions, FACTORED, .unsolved = true};
        equations.point = operating_point(ctx, problem->circuit, &question);
        readings = equations.point.readings;
        equations.inner_unknowns = equations.point.unknowns;
        for (size_t i = 0; i < equations.point.equations.count; i++)
            add_equation(ctx, &equations, equations.point.equations.items[i]);
        LIST_PUSH(ctx, equations.nonzero, equations.point.determinant);
    } else if (problem->probes.count > 0) {
        readings = readings_in_s(ctx, problem, bound);
    }
    add_conditions(ctx, problem, readings, &equations);
    if (!in_s) return equations;
    const Expr *determinant = characteristic_polynomial(ctx, bound);
    LIST_PUSH(ctx, equations.nonzero, determinant);
    if (problem->poles.count > 0) add_poles(ctx, problem->poles, determinant, &equations);
    return equations;
}

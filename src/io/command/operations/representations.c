/* From any representation of a system to any other, through cas/system/description.h. */
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/transform/laplace.h"
#include "cas/transform/ztransform.h"
#include "io/command/inputs.h"
#include "io/command/representation_values.h"
#include "io/command/signal_values.h"
#include "io/read/system/system.h"
#include "mna/state/state.h"

#define TARGETS "sd|td|tf|zp|ss|de|ce|zd|nd"

/* In the order of the choices. */
typedef enum { SD, TD, TF, ZP, SS, DE, CE, ZD, ND, EC, NOT_GIVEN } Representation;

typedef struct {
    Context *ctx;
    const Call *call;
    Representation from, to;
    const Expr *variable; /* s or z */
    Binding binding;
    bool *used; /* for each --set, whether the text has its name */
    FormulaOptions options;
} Conversion;

static bool is_discrete(Representation r) {
    return r == ZD || r == ND;
}

/* Lists and matrices serve for both kinds of time. */
static bool is_continuous(Representation r) {
    return r == SD || r == TD || r == DE || r == EC;
}

static const Expr *value_of_name(Context *ctx, void *data, const char *name) {
    const Conversion *c = data;
    (void)ctx;
    for (size_t i = c->binding.set.count; i-- > 0;) {
        if (!string_equal(c->binding.set.items[i].name, name)) continue;
        c->used[i] = true;
        return c->binding.set.items[i].value;
    }
    return NULL;
}

static void check_settings_used(const Conversion *c) {
    for (size_t i = 0; i < c->binding.set.count; i++) {
        const char *name = c->binding.set.items[i].name;
        bool used = false;
        for (size_t k = i; k < c->binding.set.count; k++)
            used |= c->used[k] && string_equal(c->binding.set.items[k].name, name);
        if (!used) fail(c->ctx, ERROR_INPUT, "the system has no symbol %s", name);
    }
}

/* A script may give the parts of tf, zp and ss as a list. */
static const char *text_of(const Conversion *c) {
    const Value *given = call_value(c->call, "file");
    return given->kind == VALUE_LIST ? parts_as_text(c->ctx, given)
                                     : call_text(c->ctx, c->call, "file");
}

/* A formula in the wrong variable would pass for a constant. */
static const Expr *formula_in(const Conversion *c, const char *variable) {
    static const struct {
        const char *variable, *choice;
    } domains[] = {{"s", "sd"}, {"t", "td"}, {"z", "zd"}, {"n", "nd"}};
    Context *ctx = c->ctx;
    const Expr *e = input_system(ctx, c->call, BIND_DEFAULT);
    for (size_t i = 0; i < COUNT_OF(domains); i++)
        if (!expr_contains(ctx, e, expr_symbol(ctx, variable)) &&
            expr_contains(ctx, e, expr_symbol(ctx, domains[i].variable)))
            fail(ctx, ERROR_INPUT, "%s is in %s and not in %s; say --from %s",
                 expr_describe(ctx, e), domains[i].variable, variable, domains[i].choice);
    return e;
}

static Description read_characteristic(const Conversion *c) {
    Context *ctx = c->ctx;
    const Expr *left = formula_read_equation(ctx, text_of(c), &c->options);
    const Expr *z = expr_symbol(ctx, "z"), *one = expr_integer(ctx, 1);
    const bool in_z = !is_continuous(c->to) && !expr_contains(ctx, left, expr_s(ctx)) &&
                      expr_contains(ctx, left, z);
    const Expr *x = in_z ? z : c->variable;
    const ExprList p = coefficients_of_ratio(ctx, left, x).numerator;
    if (p.count < 2)
        fail(ctx, ERROR_INPUT, "the characteristic equation does not hold %s", x->name);
    if (c->to != CE)
        note(ctx, "a characteristic equation gives only poles; the numerator is taken as 1");
    ExprList written = p;
    if (!expr_polynomial_in(ctx, left, x, &written)) written = p;
    return description_of_coefficients(
        ctx, (CoefficientRatio){coefficients_new(ctx, &one, 1), written}, x);
}

static void add_initial_values(const Conversion *c, Differential *equation) {
    Context *ctx = c->ctx;
    const StringList words = call_words(ctx, c->call, "initial");
    const size_t order = equation->output.count - 1;
    if (words.count && equation->initial.count)
        fail(ctx, ERROR_USAGE, "the equation has initial values already; leave out --initial");
    if (words.count && words.count != order)
        fail(ctx, ERROR_USAGE, "an equation of order %zu needs as many initial values, not %zu",
             order, words.count);
    for (size_t k = 0; k < words.count; k++)
        LIST_PUSH(ctx, equation->initial, formula_read_with(ctx, words.items[k], &c->options));
    for (size_t k = 0; k < equation->initial.count; k++) {
        const Expr *value = equation->initial.items[k];
        if (expr_contains(ctx, value, expr_s(ctx)) || expr_contains(ctx, value, expr_t(ctx)))
            fail(ctx, ERROR_INPUT, "the initial value %s is not constant",
                 expr_describe(ctx, value));
    }
}

static Differential read_differential(const Conversion *c) {
    const bool to_be_solved = c->to == TD || call_value(c->call, "initial");
    Differential equation = system_read_differential(c->ctx, text_of(c), &c->options, to_be_solved);
    add_initial_values(c, &equation);
    if (c->to == DE || c->to == CE) return equation;
    const bool driven = equation.initial.count || !expr_is(equation.forcing, 0);
    if (equation.input.count && driven)
        note(c->ctx, "this is the whole solution, with a unit impulse for the input; for another "
                     "input, write its formula in t into the equation");
    if (!equation.input.count && !driven)
        note(c->ctx, "with no input and no initial values the solution is 0; see --initial");
    return equation;
}

static Description read_circuit(const Conversion *c) {
    Context *ctx = c->ctx;
    const char *in = call_text(ctx, c->call, "in"), *out = call_text(ctx, c->call, "out");
    if (!in || !out) fail(ctx, ERROR_USAGE, "a circuit needs FILE, IN and OUT");
    const Circuit *circuit = input_linear_circuit(ctx, c->call, BIND_DEFAULT);
    const Transfer transfer = transfer_prepare(ctx, circuit, in, out);
    if (c->to == SS && !call_value(c->call, "canonical")) {
        if (transfer.question.reference.count == 0) {
            const StateSpace states = state_of_circuit(ctx, &transfer);
            return description_of_states(COPY_ARRAY(ctx, StateSpace, &states, 1), c->variable);
        }
        note(ctx, "%s is not a source, so these states are not the circuit's own", in);
    }
    const Ratio ratio = transfer_solve(ctx, &transfer, (Wish){FORM_FACTORED, false}).ratio;
    return description_of_transform(expr_divide(ctx, ratio.numerator, ratio.denominator),
                                    c->variable);
}

static Description read_transform(const Conversion *c) {
    Context *ctx = c->ctx;
    const Expr *waveform = c->from == TD ? input_waveform(ctx, c->call, "file") : NULL;
    if (waveform)
        return description_of_transform(input_set_in(ctx, c->call, waveform), c->variable);
    const Expr *transform = c->from == TD   ? laplace_transform(ctx, formula_in(c, "t"))
                            : c->from == ND ? z_transform(ctx, formula_in(c, "n"))
                                            : formula_in(c, c->variable->name);
    return description_of_transform(transform, c->variable);
}

static Description read_lists(const Conversion *c) {
    if (c->from == CE) return read_characteristic(c);
    return (c->from == TF   ? system_read_coefficients
            : c->from == ZP ? system_read_roots
                            : system_read_states)(c->ctx, text_of(c), &c->options, c->variable);
}

static Value *write_states(const Conversion *c, const Description *d, Format format) {
    const int form = call_choice(c->ctx, c->call, "canonical", -1);
    if (d->states && form < 0) return states_value(c->ctx, d->states, d->variable, format);
    const StateSpace states =
        state_realise(c->ctx, description_coefficients(c->ctx, d), d->variable,
                      form < 0 ? CANONICAL_CONTROLLABLE : (Canonical)form);
    if (d->states && states.a.rows < d->states->a.rows)
        note(c->ctx, "states that are not both controllable and observable are left out");
    return states_value(c->ctx, &states, d->variable, format);
}

static Value *write_differential(const Conversion *c, const Description *d) {
    const CoefficientRatio r = description_coefficients(c->ctx, d);
    step(c->ctx, NULL, "Multiply Y/U out, and read each power of s as a derivative");
    Differential equation = {r.denominator, r.numerator, expr_integer(c->ctx, 0), {0}};
    add_initial_values(c, &equation);
    return differential_value(c->ctx, &equation);
}

/* A sum over delays stays as the transform left it, unless a form is asked for. */
static Value *write_transform(const Conversion *c, const Description *d) {
    Context *ctx = c->ctx;
    const Expr *transform = description_transform(ctx, d);
    if (irrational_part(ctx, transform, d->variable) && !call_value(c->call, "form"))
        return value_formula(ctx, transform);
    return value_formula(ctx, expr_in_form(ctx, transform, input_wish(ctx, c->call).form));
}

static Value *write_description(const Conversion *c, const Description *d) {
    Context *ctx = c->ctx;
    const Format format = call_format(ctx, c->call);
    const Expr *x = d->variable;
    if (d->transform && c->from != SD && c->from != ZD && c->to != SD && c->to != ZD)
        step(ctx, d->transform, "As a formula in %s, the system is", x->name);
    switch (c->to) {
    case TD: return value_formula(ctx, laplace_inverse(ctx, description_transform(ctx, d)));
    case ND: return value_formula(ctx, z_inverse(ctx, description_transform(ctx, d)));
    case TF:
        step(ctx, NULL, "List the coefficients above and below the line, from the highest power");
        return coefficients_value(ctx, description_coefficients(ctx, d), x, format);
    case ZP: return zeros_and_poles_value(ctx, description_roots(ctx, d), x, format);
    case SS: return write_states(c, d, format);
    case DE: return write_differential(c, d);
    case CE:
        step(ctx, NULL, "Set %s to zero", d->states ? "the determinant" : "the denominator");
        return characteristic_value(ctx, description_characteristic(ctx, d), x, format);
    default: return write_transform(c, d);
    }
}

static const Value *convert_differential(const Conversion *c) {
    const Differential equation = read_differential(c);
    check_settings_used(c);
    if (c->to == DE) return differential_value(c->ctx, &equation);
    if (c->to == CE)
        return characteristic_value(c->ctx, equation.output, c->variable,
                                    call_format(c->ctx, c->call));
    const Description description = description_of_differential(c->ctx, &equation);
    return write_description(c, &description);
}

static void check_call(const Conversion *c) {
    Context *ctx = c->ctx;
    if (c->to == NOT_GIVEN) fail(ctx, ERROR_USAGE, "transmute needs --to " TARGETS);
    if (c->from != EC && call_value(c->call, "in"))
        fail(ctx, ERROR_USAGE, "only a circuit takes IN and OUT; put the system in quotes");
    if (call_value(c->call, "initial") && c->from != DE && c->to != DE)
        fail(ctx, ERROR_USAGE, "--initial goes with --from de or --to de");
    if (call_value(c->call, "canonical") && c->to != SS)
        fail(ctx, ERROR_USAGE, "--canonical goes with --to ss");
    if ((is_discrete(c->from) && is_continuous(c->to)) ||
        (is_continuous(c->from) && is_discrete(c->to)))
        fail(ctx, ERROR_USAGE,
             "nd and zd are in discrete time, so they convert only to and from each other, tf, zp, "
             "ss and ce");
}

static Representation usual_source(const Call *call, Representation to) {
    if (call_value(call, "in")) return EC;
    return to == ND ? ZD : to == ZD ? ND : SD;
}

static const Value *run_transmute(Context *ctx, const Call *call) {
    Conversion c = {.ctx = ctx, .call = call, .binding = input_binding(ctx, call, BIND_DEFAULT)};
    c.to = (Representation)call_choice(ctx, call, "to", NOT_GIVEN);
    c.from = (Representation)call_choice(ctx, call, "from", (int)usual_source(call, c.to));
    check_call(&c);
    c.variable = expr_symbol(ctx, is_discrete(c.from) || is_discrete(c.to) ? "z" : "s");
    c.used = NEW_ARRAY(ctx, bool, c.binding.set.count);
    c.options = (FormulaOptions){.data = &c, .name = value_of_name};
    if (c.from == DE) return convert_differential(&c);
    const bool is_formula = is_discrete(c.from) || c.from == SD || c.from == TD;
    const Description d = c.from == EC ? read_circuit(&c)
                          : is_formula ? read_transform(&c)
                                       : read_lists(&c);
    if (c.from != EC && !is_formula) check_settings_used(&c);
    return write_description(&c, &d);
}

static const Operation operations[] = {
    {"transmute", "a system or signal in another representation",
     "ec is a circuit, sd a formula in s, td one in t, tf coefficient lists ([1 3], [1 3 2]), zp "
     "zeros, poles and gain ([-3], [-1 -2], 1), ss state equations ([0 1; -2 -3], [0; 1], [3 1], "
     "0), de a differential equation (y'' + 3y' + 2y = u' + 3u), ce a characteristic equation, nd "
     "a sequence in n, and zd a formula in z. In td and nd a system is its impulse response. With "
     "--format matlab or python, tf, zp and ss are calls of a control toolbox.",
     "elab transmute examples/rlc.circ 1 3 --from ec --to ss",
     (const Argument[]){
         {ARGUMENT_REQUIRED, "file", "TEXT", "the system, or a netlist with IN and OUT"},
         {ARGUMENT_OPTIONAL, "in", "IN", "a source, or a probe"},
         {ARGUMENT_OPTIONAL, "out", "OUT", "a probe"},
         {ARGUMENT_OPTION, "from", TARGETS "|ec",
          "what is given; by default sd, ec with IN and OUT, zd for nd, nd for zd"},
         {ARGUMENT_OPTION, "to", TARGETS, "what is wanted"},
         {ARGUMENT_OPTION, "initial", "Y0,Y1", "y(0), y'(0)... of a differential equation"},
         {ARGUMENT_OPTION, "canonical", "controllable|observable|jordan",
          "the form of the state equations"},
         {0}},
     USES_ANALYSIS | USES_FORM | USES_STEPS, run_transmute},
};

const OperationGroup representations_operations = {NULL, operations, COUNT_OF(operations)};

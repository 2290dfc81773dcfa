/* Independent sources add in power. One of density S, heard through H(s), gives S*|H(j*2*pi*f)|^2:
 *
 *     R with C:   4*k_B*T/R * |R/(1 + s*R*C)|^2  =  4*k_B*T*R/(1 + (2*pi*f*R*C)^2),
 *
 * whose integral over all frequencies is k_B*T/C. */
#include "mna/insight/noise.h"

#include "cas/approximate/length.h"
#include "cas/approximate/power.h"
#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "cas/roots/coefficients.h"

enum {
    READABLE_TERMS = 24,   /* of a transfer function whose square is multiplied out */
    INTEGRABLE_TERMS = 40, /* of one with symbols whose integral is worked out */
    MOST_SYMBOLIC_DEGREE = 4
};

static const char *input_unit(Context *ctx, const Circuit *circuit, const char *in) {
    const Element *source = circuit_element_not_node(circuit, in);
    if (source && element_is_source(source))
        return source->kind == ELEMENT_CURRENT_SOURCE ? "A" : "V";
    return probe_read(ctx, circuit, in).kind == PROBE_CURRENT ? "A" : "V";
}

NoiseSetup noise_prepare(Context *ctx, const NoiseQuestion *question) {
    const Probe out = probe_read(ctx, question->linear, question->out);
    NoiseSetup setup = {.referred = question->in != NULL, .direct = NOT_FOUND};
    setup.out_unit = out.kind == PROBE_CURRENT ? "A" : "V";
    if (question->in) {
        setup.transfer = transfer_prepare(ctx, question->linear, question->in, question->out);
        setup.in_unit = input_unit(ctx, question->linear, question->in);
    } else {
        setup.transfer = (Transfer){mna_build(ctx, question->linear, &out, 1), .label = out.label};
        setup.transfer.question.output = mna_probe(ctx, setup.transfer.mna, out);
    }
    const Mna *mna = setup.transfer.mna;
    setup.sources = noise_sources(ctx, question);
    Vector *drives = NEW_ARRAY(ctx, Vector, setup.sources.count);
    for (size_t k = 0; k < setup.sources.count; k++) {
        const size_t index = setup.sources.items[k].element;
        const Element *element = &mna->circuit->elements.items[index];
        /* The law of a resistor with a current of its own is v = R*(i - noise). */
        const bool by_voltage = mna->of_branch[index] && element->kind == ELEMENT_RESISTOR;
        mna_drive_source(ctx, mna, &drives[k], index,
                         by_voltage ? expr_negate(ctx, element->value) : expr_integer(ctx, 1));
        if (out.kind == PROBE_CURRENT && out.element == index && !mna->of_branch[index])
            setup.direct = k;
    }
    setup.drives = drives;
    return setup;
}

/* A transfer function from a source of noise, or from the input. */
typedef struct {
    const Expr *formula;
    bool rational, numeric;
    double terms;
} Path;

static Path path_of(Context *ctx, Answer answer, bool direct) {
    Path path = {.formula = expr_divide(ctx, answer.ratio.numerator, answer.ratio.denominator)};
    if (direct) path.formula = expr_add(ctx, path.formula, expr_integer(ctx, 1));
    const ExprList symbols = expr_symbols(ctx, path.formula);
    path.rational = !irrational_part(ctx, path.formula, expr_s(ctx));
    path.numeric = symbols.count == 0 || (symbols.count == 1 && symbols.items[0] == expr_s(ctx));
    path.terms = length_expanded(ctx, answer.ratio);
    return path;
}

static bool is_readable(Path path) {
    return path.rational && (path.numeric || path.terms <= READABLE_TERMS);
}

static const Expr *power_gain(Context *ctx, Path path) {
    const Expr *const factors[] = {expr_integer(ctx, 2), expr_pi(ctx), expr_symbol(ctx, "f")};
    const Expr *omega = expr_product(ctx, factors, COUNT_OF(factors));
    if (is_readable(path)) return power_on_axis(ctx, path.formula, omega);
    const Expr *on_axis =
        expr_replace(ctx, path.formula, expr_s(ctx), expr_multiply(ctx, expr_j(ctx), omega));
    return expr_raise(ctx, expr_call(ctx, FUNCTION_ABS, on_axis), 2);
}

/* The integral of |H|^2, or NULL and why. `*if_stable` is set where stability was not shown. */
static const Expr *integral_of(Context *ctx, Path path, const char *name, const char **why,
                               bool *if_stable) {
    *why = "there is no closed form for a circuit with delays; integrate with --band";
    if (!path.rational) return NULL;
    *why = "the closed form is too long to work out; try --numeric, or integrate with --band";
    if (!path.numeric && path.terms > INTEGRABLE_TERMS) return NULL;
    const CoefficientRatio h = coefficients_of_ratio(ctx, path.formula, expr_s(ctx));
    const bool falls = h.numerator.count < h.denominator.count;
    if (falls && !path.numeric && h.denominator.count > MOST_SYMBOLIC_DEGREE + 1) return NULL;
    const PowerIntegral integral = power_integral(ctx, h);
    *if_stable |= integral.verdict == POWER_IF_STABLE;
    *why = string_printf(
        ctx,
        falls ? "the integral has no finite value: the noise of %s meets a pole that does not decay"
              : "the integral diverges: the noise of %s does not fall off with frequency; "
                "integrate with --band",
        name);
    return integral.value;
}

static void add_totals(Context *ctx, const NoiseSetup *setup, const Path *paths,
                       NoiseFormulas *noise) {
    bool if_stable = false;
    for (size_t k = 0; k < setup->sources.count; k++) {
        progress(ctx, "integrating", k, setup->sources.count);
        const NoiseSource source = setup->sources.items[k];
        const char *why = NULL;
        const Expr *integral = integral_of(ctx, paths[k], source.name, &why, &if_stable);
        if (integral)
            noise->totals[k] = expr_factor(ctx, expr_multiply(ctx, source.density, integral));
        if (!integral && !noise->why_no_total) noise->why_no_total = why;
    }
    if (!noise->why_no_total)
        noise->total = expr_factor(ctx, expr_sum(ctx, noise->totals, setup->sources.count));
    if (if_stable) note(ctx, "the integrals hold only for values that make the circuit stable");
}

static Path *solve_paths(Context *ctx, const NoiseSetup *setup, Wish wish) {
    const size_t count = setup->sources.count;
    Question *questions = NEW_ARRAY(ctx, Question, count + 1);
    for (size_t k = 0; k < count; k++)
        questions[k] =
            (Question){.drive = setup->drives[k], .output = setup->transfer.question.output};
    questions[count] = setup->transfer.question;
    const Answer *answers = mna_solve(ctx, setup->transfer.mna, questions, count + 1, wish);
    const Expr *gain = answers[count].ratio.numerator;
    if (setup->referred && (!gain || expr_is(gain, 0)))
        fail(ctx, ERROR_UNSOLVABLE,
             "%s is zero or has no value, so no noise can be referred to the input",
             setup->transfer.label);
    Path *paths = NEW_ARRAY(ctx, Path, count + 1);
    for (size_t k = 0; k < count + setup->referred; k++)
        paths[k] = path_of(ctx, answers[k], k == setup->direct);
    return paths;
}

/* The sum, or the same over one denominator where that is shorter. */
static const Expr *shorter_sum(Context *ctx, const Expr *const *terms, size_t count) {
    const Expr *sum = expr_sum(ctx, terms, count), *factored = expr_factor(ctx, sum);
    const double apart = length_written(ctx, expr_split_quotient(ctx, sum));
    return apart < length_written(ctx, expr_split_quotient(ctx, factored)) ? sum : factored;
}

static const Expr *referred_density(Context *ctx, const NoiseFormulas *noise, size_t count,
                                    Path gain, bool readable) {
    const Expr *power = power_gain(ctx, gain);
    if (!readable) return expr_divide(ctx, noise->density, power);
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, count);
    for (size_t k = 0; k < count; k++)
        terms[k] = expr_factor(ctx, expr_divide(ctx, noise->densities[k], power));
    return shorter_sum(ctx, terms, count);
}

NoiseFormulas noise_formulas(Context *ctx, const NoiseSetup *setup) {
    const size_t count = setup->sources.count;
    const Path *paths = solve_paths(ctx, setup, (Wish){FORM_FACTORED, true});
    NoiseFormulas noise = {.densities = NEW_ARRAY(ctx, const Expr *, count)};
    noise.totals = NEW_ARRAY(ctx, const Expr *, count);
    add_totals(ctx, setup, paths, &noise);
    bool readable = true;
    for (size_t k = 0; k < count + setup->referred; k++) readable &= is_readable(paths[k]);
    const Path *nested = readable ? paths : solve_paths(ctx, setup, (Wish){FORM_NESTED, false});
    for (size_t k = 0; k < count; k++) {
        progress(ctx, "adding up noise", k, count);
        const Path path = is_readable(paths[k]) ? paths[k] : nested[k];
        noise.densities[k] =
            expr_multiply(ctx, setup->sources.items[k].density, power_gain(ctx, path));
        if (is_readable(path)) noise.densities[k] = expr_factor(ctx, noise.densities[k]);
    }
    noise.density = (readable ? shorter_sum : expr_sum)(ctx, noise.densities, count);
    if (setup->referred)
        noise.input_density = referred_density(ctx, &noise, count, nested[count], readable);
    return noise;
}

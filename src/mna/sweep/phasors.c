#include "mna/sweep/phasors.h"

#include "cas/base/text.h"
#include "cas/expr/derivative.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "mna/diagnose.h"
#include "mna/transfer.h"

/* Frequencies this close are one: 314.159 rad/s is meant to be 50 Hz. */
#define SAME_FREQUENCY 1e-5

typedef struct {
    const Expr *omega, *phasor; /* both NULL for what is no sinusoid */
} Sinusoid;

static const Expr *times_j(Context *ctx, const Expr *e) {
    return expr_multiply(ctx, expr_j(ctx), e);
}

/* SIN(offset amplitude frequency delay damping degrees). */
static Sinusoid sinusoid_of_waveform(Context *ctx, const Waveform *waveform) {
    enum { AMPLITUDE = 1, FREQUENCY, DELAY, DAMPING, DEGREES, COUNT };
    const Expr *given[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        given[i] =
            i < waveform->arguments.count ? waveform->arguments.items[i] : expr_integer(ctx, 0);
    if (waveform->kind != WAVEFORM_SIN || expr_is(given[FREQUENCY], 0) ||
        !expr_is(given[DAMPING], 0))
        return (Sinusoid){0};
    const Expr *omega = expr_product(
        ctx, (const Expr *[]){expr_integer(ctx, 2), expr_pi(ctx), given[FREQUENCY]}, 3);
    const Expr *lead = expr_product(
        ctx, (const Expr *[]){expr_fraction(ctx, 1, 180), expr_pi(ctx), given[DEGREES]}, 3);
    const Expr *angle = expr_subtract(ctx, lead, expr_multiply(ctx, omega, given[DELAY]));
    const Expr *turned =
        expr_multiply(ctx, given[AMPLITUDE], expr_call(ctx, FUNCTION_EXP, times_j(ctx, angle)));
    return (Sinusoid){omega, expr_negate(ctx, times_j(ctx, turned))};
}

static const Expr *at_start(Context *ctx, const Expr *signal) {
    return expr_replace(ctx, signal, expr_t(ctx), expr_integer(ctx, 0));
}

/* A constant plus a sinusoid has x''' = -omega^2 x', and the phasor -x''(0)/omega^2 - j
 * x'(0)/omega. */
static Sinusoid sinusoid_of_formula(Context *ctx, const Expr *signal) {
    const Expr *t = expr_t(ctx), *x[4] = {signal};
    signal = x[0] =
        expr_replace(ctx, signal, expr_call(ctx, FUNCTION_STEP, t), expr_integer(ctx, 1));
    if (!expr_contains(ctx, signal, t)) return (Sinusoid){0};
    for (size_t k = 1; k < COUNT_OF(x); k++) x[k] = expr_differentiate(ctx, x[k - 1], t);
    if (expr_is_zero(ctx, x[1])) return (Sinusoid){0};
    const Expr *square = expr_cancel(ctx, expr_negate(ctx, expr_divide(ctx, x[3], x[1])));
    int sign;
    if (expr_contains(ctx, square, t) || !expr_known_sign(ctx, square, &sign) || sign <= 0)
        return (Sinusoid){0};
    const Expr *omega = expr_positive_sqrt(ctx, square);
    const Expr *real = expr_divide(ctx, at_start(ctx, x[2]), square);
    const Expr *imaginary = expr_divide(ctx, at_start(ctx, x[1]), omega);
    return (Sinusoid){omega, expr_negate(ctx, expr_add(ctx, real, times_j(ctx, imaginary)))};
}

static Sinusoid sinusoid_of(Context *ctx, const Element *source) {
    if (source->waveform) return sinusoid_of_waveform(ctx, source->waveform);
    return source->value ? sinusoid_of_formula(ctx, source->value) : (Sinusoid){0};
}

static bool same_frequency(Context *ctx, const Expr *a, const Expr *b) {
    if (a->has_symbol || b->has_symbol) return expr_is_zero(ctx, expr_subtract(ctx, a, b));
    double first = expr_evaluate(ctx, a).re, second = expr_evaluate(ctx, b).re;
    return fabs(first - second) <= SAME_FREQUENCY * fabs(first);
}

static IndexList sorted_sources(Context *ctx, const Circuit *circuit) {
    IndexList order = circuit_sorted_elements(ctx, circuit), sources = {0};
    for (size_t i = 0; i < order.count; i++)
        if (element_is_source(&circuit->elements.items[order.items[i]]))
            LIST_PUSH(ctx, sources, order.items[i]);
    return sources;
}

const Expr *phasors_own_omega(Context *ctx, const Circuit *circuit) {
    IndexList sources = sorted_sources(ctx, circuit);
    const Expr *omega = NULL;
    for (size_t i = 0; i < sources.count; i++) {
        const Expr *own = sinusoid_of(ctx, &circuit->elements.items[sources.items[i]]).omega;
        if (own && omega && !same_frequency(ctx, own, omega))
            fail(ctx, ERROR_USAGE,
                 "the sources have several frequencies; choose one with --freq or --omega");
        if (!omega) omega = own;
    }
    if (!omega)
        fail(ctx, ERROR_USAGE, "give the frequency, with --freq in hertz or --omega in rad/s");
    return omega;
}

/* NULL for a source that is silent. */
static const Expr *ac_level(Context *ctx, const Element *source) {
    const Expr *level = element_ac_level(ctx, source);
    if (!level && source->mode == SOURCE_UNMARKED && !element_is_signal(ctx, source))
        level = source->value;
    return level && !expr_is(level, 0) ? level : NULL;
}

static const Expr *signal_level(Context *ctx, const Element *source, const Expr *omega) {
    Sinusoid own = sinusoid_of(ctx, source);
    return own.omega && same_frequency(ctx, own.omega, omega) ? own.phasor : NULL;
}

/* Where no source is meant for AC, a lone constant one is taken to be. */
static void drive_lone_source(Context *ctx, const Mna *mna, IndexList sources, Vector *drive) {
    const Element *source =
        sources.count == 1 ? &mna->circuit->elements.items[sources.items[0]] : NULL;
    if (!source || !source->value || expr_is(source->value, 0) || element_is_signal(ctx, source))
        fail(ctx, ERROR_INPUT,
             "no source has an AC value, or is a sinusoid of this frequency; write one as in "
             "'V1 1 0 AC 10 45', with its amplitude and its phase in degrees");
    note(ctx, "%s has no AC value, so its value is taken as the amplitude", source->name);
    mna_drive_source(ctx, mna, drive, sources.items[0], source->value);
}

/* A source's AC value comes first, and then its signal. */
static Vector drive_of(Context *ctx, const Mna *mna, const Expr *omega) {
    IndexList sources = sorted_sources(ctx, mna->circuit);
    Vector drive = {0};
    StringList off = {0};
    bool driven = false;
    for (size_t i = 0; i < sources.count; i++) {
        const Element *source = &mna->circuit->elements.items[sources.items[i]];
        const Expr *level = ac_level(ctx, source);
        if (!level) level = signal_level(ctx, source, omega);
        if (level) mna_drive_source(ctx, mna, &drive, sources.items[i], level);
        if (!level && element_is_signal(ctx, source)) LIST_PUSH(ctx, off, source->name);
        driven |= level != NULL;
    }
    if (!driven) drive_lone_source(ctx, mna, sources, &drive);
    if (off.count > 0)
        note(ctx, "%s %s off, being no sinusoid of this frequency",
             string_enumerate(ctx, off, "and"), off.count == 1 ? "is" : "are");
    return drive;
}

SteadyState phasors_prepare(Context *ctx, const Circuit *circuit, const Expr *omega) {
    SteadyState state = {.omega = omega, .probes = analysis_probes(ctx, circuit)};
    state.mna = mna_build(ctx, circuit, state.probes.items, state.probes.count);
    state.drive = drive_of(ctx, state.mna, omega);
    return state;
}

bool phasors_have_symbols(Context *ctx, const SteadyState *state) {
    ExprList formulas = {0};
    LIST_PUSH(ctx, formulas, state->omega);
    for (size_t i = 0; i < state->mna->system.stamps.count; i++)
        LIST_PUSH(ctx, formulas, state->mna->system.stamps.items[i].weight);
    for (size_t i = 0; i < state->drive.count; i++)
        LIST_PUSH(ctx, formulas, state->drive.items[i].weight);
    ExprList nodes = expr_walk(ctx, formulas.items, formulas.count).nodes;
    for (size_t i = 0; i < nodes.count; i++)
        if (nodes.items[i]->kind == EXPR_SYMBOL && nodes.items[i] != expr_s(ctx)) return true;
    return false;
}

static void check_gaps(Context *ctx, const SteadyState *state, const Reading *readings, Complex s) {
    StringList open = {0};
    for (size_t i = 0; i < state->probes.count; i++) {
        if (reading_exists(readings[i])) continue;
        if (state->probes.items[i].kind == PROBE_VOLTAGE)
            sweep_explain(ctx, state->mna, s, sweep_point_name(ctx, s));
        LIST_PUSH(ctx, open, state->probes.items[i].label);
    }
    if (open.count > 0)
        warn(ctx, "the circuit is singular at %s, and does not determine %s",
             sweep_point_name(ctx, s), string_enumerate(ctx, open, "or"));
}

const Reading *phasors_numbers(Context *ctx, const SteadyState *state) {
    size_t count = state->probes.count;
    Vector *outputs = NEW_ARRAY(ctx, Vector, count);
    for (size_t i = 0; i < count; i++)
        outputs[i] = mna_probe(ctx, state->mna, state->probes.items[i]);
    NumericProblem problem = {&state->mna->system, &state->drive, outputs, 1, count, false, 0};
    Complex s = {0, expr_evaluate(ctx, state->omega).re};
    Points point = {.s = &s, .count = 1};
    NumericSolution solution = numeric_solve(ctx, &problem, point);
    if (solution.near_singular) mna_check(ctx, state->mna);
    check_gaps(ctx, state, solution.readings, s);
    sweep_warn_of_errors(ctx, solution.readings, count, point, 0);
    return solution.readings;
}

/* A constant omega can make the denominator zero, or let more cancel than does for every s. */
static Answer at_frequency(Context *ctx, Answer answer, const Expr *omega) {
    const Expr *s = expr_s(ctx), *point = times_j(ctx, omega);
    Ratio ratio = {expr_replace(ctx, answer.ratio.numerator, s, point), NULL};
    ratio.denominator = expr_replace(ctx, answer.ratio.denominator, s, point);
    if (!omega->has_symbol && expr_is_zero(ctx, ratio.denominator))
        fail(ctx, ERROR_UNSOLVABLE, "the circuit is singular at omega = %s: it has a pole there",
             expr_describe(ctx, omega));
    if (!omega->has_symbol && answer.form != FORM_NESTED)
        ratio = expr_ratio(ctx, expr_divide(ctx, ratio.numerator, ratio.denominator), answer.form);
    return (Answer){ratio, answer.form};
}

const Answer *phasors_formulas(Context *ctx, const SteadyState *state, Wish wish) {
    size_t count = state->probes.count;
    Question *questions = NEW_ARRAY(ctx, Question, count);
    for (size_t i = 0; i < count; i++)
        questions[i] = (Question){.drive = state->drive,
                                  .output = mna_probe(ctx, state->mna, state->probes.items[i])};
    Answer *answers =
        COPY_ARRAY(ctx, Answer, mna_solve(ctx, state->mna, questions, count, wish), count);
    for (size_t i = 0; i < count; i++) answers[i] = at_frequency(ctx, answers[i], state->omega);
    return answers;
}

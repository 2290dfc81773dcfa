/* Sinusoids of different frequencies are independent, so a sum of them repeats exactly when each
 * does: the period is the least common multiple of theirs. Products and powers are multiplied out
 * first, and what cancels is dropped; sin(t)^2 is (1 - cos(2*t))/2, of period pi. In a sequence,
 * frequencies count modulo 2*pi, and one of 2*pi*k/N in lowest terms has period N.
 *
 * Other functions of sinusoids, such as abs(sin(t)), repeat with the sinusoids in them, or a whole
 * number of times within that. Those numbers are tried by evaluation to 60 digits. */
#include "cas/transform/period.h"

#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/number/modular.h"
#include "cas/poly/normal.h"
#include "cas/roots/coefficients.h"
#include "cas/roots/constant.h"
#include "cas/transform/terms.h"

enum { TRIAL_BITS = 200, TRIAL_POINTS = 48, TRIAL_RANGE = 1000003, LARGEST_DIVISOR = 100 };

static Period none(Context *ctx, const char *why, const Expr *part) {
    return (Period){NULL, string_printf(ctx, "%s %s", expr_describe(ctx, part), why)};
}

static const Expr *full_turn(Context *ctx) {
    return expr_multiply(ctx, expr_integer(ctx, 2), expr_pi(ctx));
}

/* Whether a/b is a fraction; if so, sets it. */
static bool commensurate(Context *ctx, const Expr *a, const Expr *b, Rational *ratio) {
    const Expr *quotient = expr_cancel(ctx, expr_divide(ctx, a, b));
    if (quotient->kind == EXPR_NUMBER) *ratio = *quotient->number;
    return quotient->kind == EXPR_NUMBER;
}

/* Brings a sequence's frequency into 0 .. pi, where it is a rational part of a turn. */
static Mode fold(Context *ctx, Mode mode) {
    Rational turns;
    if (!commensurate(ctx, mode.frequency, full_turn(ctx), &turns)) return mode;
    const Rational half = rational_new(ctx, integer_of(1), integer_of(2));
    const Integer whole = rational_floor(ctx, rational_add(ctx, turns, half));
    turns = rational_subtract(ctx, turns, rational_from_integer(whole));
    if (rational_sign(turns) < 0) mode.sine = expr_negate(ctx, mode.sine);
    turns = rational_abs(turns);
    if (rational_sign(turns) == 0 || rational_equal(turns, half)) mode.sine = expr_integer(ctx, 0);
    mode.frequency = expr_multiply(ctx, expr_number(ctx, turns), full_turn(ctx));
    return mode;
}

/* ratio^n is exp(n*log|ratio|), and half a turn a sample where the ratio is negative. */
static Mode absorb_ratio(Context *ctx, Mode mode, const Expr *ratio) {
    if (expr_contains(ctx, ratio, expr_j(ctx)) || expr_contains(ctx, mode.frequency, expr_j(ctx)))
        fail(ctx, ERROR_INPUT, "cannot find the period: write complex waves as exp(j*w*t)");
    if (formula_has_sign(ctx, ratio, -1)) {
        ratio = expr_negate(ctx, ratio);
        mode.frequency = expr_add(ctx, mode.frequency, expr_pi(ctx));
    }
    mode.rate =
        coefficient_cancel(ctx, expr_add(ctx, mode.rate, expr_call(ctx, FUNCTION_LOG, ratio)));
    return mode;
}

static void merge(Context *ctx, ModeList *modes, Mode mode) {
    for (size_t i = 0; i < modes->count; i++) {
        Mode *like = &modes->items[i];
        if (like->rate != mode.rate || like->frequency != mode.frequency ||
            like->power != mode.power)
            continue;
        like->cosine = expr_add(ctx, like->cosine, mode.cosine);
        like->sine = expr_add(ctx, like->sine, mode.sine);
        return;
    }
    LIST_PUSH(ctx, *modes, mode);
}

/* e with its symbols, but for x, at values in general position. */
static const Expr *at_random(Context *ctx, const Expr *e, const Expr *x) {
    const ExprList symbols = expr_symbols(ctx, e);
    Substitution point = {0};
    for (size_t i = 0; i < symbols.count; i++) {
        const int64_t draw = (int64_t)(hash_mix(symbols.items[i]->hash, 0) % TRIAL_RANGE);
        if (symbols.items[i] != x)
            substitution_put(ctx, &point, symbols.items[i],
                             expr_fraction(ctx, TRIAL_RANGE + draw, TRIAL_RANGE));
    }
    return expr_substitute(ctx, e, &point);
}

static bool vanishes(Context *ctx, const Expr *e) {
    return formula_has_sign(ctx, at_random(ctx, coefficient_cancel(ctx, e), NULL), 0);
}

/* The least time in which each frequency makes whole turns; a whole number for a sequence. */
static Period common_period(Context *ctx, ExprList frequencies, bool sequence) {
    if (frequencies.count == 0) return (Period){NULL, "it is constant"};
    const Expr *unit = sequence ? full_turn(ctx) : frequencies.items[0];
    Integer multiple = integer_of(1);
    for (size_t i = 0; i < frequencies.count; i++) {
        Rational ratio;
        step(ctx, frequencies.items[i], "It holds a sinusoid of the angular frequency");
        if (!commensurate(ctx, frequencies.items[i], unit, &ratio)) {
            const char *other = expr_describe(ctx, unit);
            const char *why =
                frequencies.items[i]->has_symbol || unit->has_symbol ? "in general " : "";
            return (Period){NULL,
                            string_printf(ctx, "the frequency %s is %sno rational multiple of %s",
                                          expr_describe(ctx, frequencies.items[i]), why, other)};
        }
        multiple = integer_lcm(ctx, multiple, ratio.denominator);
    }
    const Expr *turns = expr_number(ctx, rational_from_integer(multiple));
    const Expr *period = expr_divide(ctx, expr_multiply(ctx, turns, full_turn(ctx)), unit);
    period = expr_factor(ctx, period);
    step(ctx, period, "Each makes a whole number of turns in");
    return (Period){period, NULL};
}

static Period period_of_terms(Context *ctx, TermList terms, const Expr *x) {
    const Expr *zero = expr_integer(ctx, 0);
    ModeList modes = {0};
    for (size_t i = 0; i < terms.count; i++) {
        const Term *term = &terms.items[i];
        if (vanishes(ctx, term->weight)) continue;
        if (term->gate != GATE_NONE)
            return (Period){NULL, string_printf(ctx, "it switches at %s = %s", x->name,
                                                expr_describe(ctx, term->time))};
        const ModeList own = term_modes(ctx, term, zero);
        for (size_t k = 0; k < own.count; k++) {
            const Mode mode = absorb_ratio(ctx, own.items[k], term->ratio);
            merge(ctx, &modes, x == expr_t(ctx) ? mode : fold(ctx, mode));
        }
    }
    ExprList frequencies = {0};
    for (size_t i = 0; i < modes.count; i++) {
        const Mode mode = modes.items[i];
        if (vanishes(ctx, mode.cosine) && vanishes(ctx, mode.sine)) continue;
        if (mode.power > 0 || !expr_is(mode.rate, 0)) {
            const Expr *growth = expr_call(ctx, FUNCTION_EXP, expr_multiply(ctx, mode.rate, x));
            return none(ctx, "does not repeat",
                        expr_multiply(ctx, expr_raise(ctx, x, mode.power), growth));
        }
        if (!expr_is(mode.frequency, 0)) LIST_PUSH(ctx, frequencies, mode.frequency);
    }
    return common_period(ctx, frequencies, x != expr_t(ctx));
}

/* The frequencies of the sines, cosines and tangents in e, if t occurs only in those, e has no
 * jumps that evaluation could miss, and one of them is inside more than sums and products. */
static bool is_function_of_waves(Context *ctx, const Expr *e, ExprList *frequencies) {
    const Walk walk = expr_walk(ctx, &e, 1);
    Substitution hidden = {0};
    const Expr *wave = expr_symbol(ctx, "a wave");
    bool tangent = false;
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        ExprList line = {0};
        if (expr_is_call(node, FUNCTION_STEP) || expr_is_call(node, FUNCTION_DELTA)) return false;
        if (node->kind != EXPR_CALL || node->function < FUNCTION_SIN ||
            node->function > FUNCTION_TAN)
            continue;
        if (!expr_polynomial_in(ctx, node->args[0], expr_t(ctx), &line) || line.count != 2)
            continue;
        const Expr *w = line.items[1];
        LIST_PUSH(ctx, *frequencies, formula_has_sign(ctx, w, -1) ? expr_negate(ctx, w) : w);
        substitution_put(ctx, &hidden, node,
                         expr_add(ctx, wave, expr_fraction(ctx, 1, (int64_t)i + 2)));
        tangent = tangent || node->function == FUNCTION_TAN;
    }
    const Expr *outside = expr_substitute(ctx, e, &hidden);
    ExprList powers = {0};
    return !expr_contains(ctx, outside, expr_t(ctx)) &&
           (tangent || !expr_polynomial_in(ctx, outside, wave, &powers));
}

static bool repeats_after(Context *ctx, const Expr *e, const Expr *period, const Expr *shift) {
    const Expr *t = expr_t(ctx);
    const Expr *change = expr_subtract(ctx, expr_replace(ctx, e, t, expr_add(ctx, t, shift)), e);
    for (int64_t i = 1; i <= TRIAL_POINTS; i++) {
        const Expr *part =
            expr_fraction(ctx, i * (TRIAL_RANGE / TRIAL_POINTS) - i * i, TRIAL_RANGE);
        const Expr *there = expr_replace(ctx, change, t, expr_multiply(ctx, part, period));
        const Precision p = {ctx, TRIAL_BITS};
        if (!ball_may_be_zero(constant_enclose(p, at_random(ctx, there, NULL)))) return false;
    }
    return true;
}

static Period period_by_trial(Context *ctx, const Expr *e, ExprList frequencies) {
    Period found = common_period(ctx, frequencies, false);
    if (!found.period) return found;
    const Expr *any_shift = expr_multiply(ctx, found.period, expr_fraction(ctx, 1, TRIAL_RANGE));
    if (repeats_after(ctx, e, found.period, any_shift)) return (Period){NULL, "it is constant"};
    for (int64_t k = 2; k < LARGEST_DIVISOR; k++) {
        while (is_prime((uint64_t)k)) {
            const Expr *shorter = expr_multiply(ctx, found.period, expr_fraction(ctx, 1, k));
            if (!repeats_after(ctx, e, found.period, shorter)) break;
            found.period = shorter;
            step(ctx, shorter, "The signal already repeats after");
        }
    }
    return found;
}

Period period_find(Context *ctx, const Expr *e, const Expr *x) {
    if (e->digits) fail(ctx, ERROR_INPUT, "a period needs exact numbers, not rounded ones");
    ExprList frequencies = {0};
    if (x == expr_t(ctx) && is_function_of_waves(ctx, e, &frequencies))
        return period_by_trial(ctx, e, frequencies);
    return period_of_terms(ctx, terms_read(ctx, e, x, "find the period"), x);
}

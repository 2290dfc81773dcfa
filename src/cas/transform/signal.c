#include "cas/transform/signal.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"

enum { LARGEST_EXPONENT = 600 };

static const Expr *call_of_product(Context *ctx, Function function, const Expr *a, const Expr *b) {
    return expr_call(ctx, function, expr_multiply(ctx, a, b));
}

/* A sum of terms that are all negative, as minus a sum: -(5*t + 1) times the other factor. */
static const Expr *multiply_sum(Context *ctx, const Expr *sum, const Expr *factor) {
    bool negative = sum->kind == EXPR_SUM;
    for (size_t i = 0; negative && i < sum->count; i++) negative = expr_has_minus(sum->args[i]);
    if (!negative) return expr_multiply(ctx, sum, factor);
    const Expr *positive = expr_subtract(ctx, expr_integer(ctx, 0), sum);
    return expr_negate(ctx, expr_multiply(ctx, positive, factor));
}

/* a + b, with the factors that they share, and a minus sign, in front. */
static const Expr *add_with_common_factors(Context *ctx, const Expr *a, const Expr *b) {
    const ExprList of_a = expr_factors(ctx, a), of_b = expr_factors(ctx, b);
    const Expr *common = expr_integer(ctx, expr_has_minus(a) && expr_has_minus(b) ? -1 : 1);
    for (size_t i = 0; i < of_a.count; i++)
        for (size_t k = 0; k < of_b.count; k++)
            if (of_a.items[i] == of_b.items[k] && of_a.items[i]->kind != EXPR_NUMBER)
                common = expr_multiply(ctx, common, of_a.items[i]);
    a = expr_divide(ctx, a, common);
    return expr_multiply(ctx, common, expr_add(ctx, a, expr_divide(ctx, b, common)));
}

/* Long before its delay, exp(-a*(t - T)) overflows, and the step's 0 cannot mend that in floating
 * point. There exp(-a*abs(t - T)) stands in, which is the same wherever the step is 1. */
static const Expr *decay_formula(Context *ctx, const Expr *rate, const Expr *since) {
    const Expr *at_zero =
        expr_multiply(ctx, rate, expr_replace(ctx, since, expr_t(ctx), expr_integer(ctx, 0)));
    if (!at_zero->has_symbol && constant_to_complex(ctx, at_zero).re > LARGEST_EXPONENT)
        since = expr_call(ctx, FUNCTION_ABS, since);
    return call_of_product(ctx, FUNCTION_EXP, rate, since);
}

/* The modes that share the rate and frequency of mode `first`, which are then marked as done. */
static const Expr *family_formula(Context *ctx, ModeList modes, size_t first, const Expr *t,
                                  bool *done) {
    const Mode head = modes.items[first];
    const Expr *cosine = expr_integer(ctx, 0), *sine = cosine;
    for (size_t i = first; i < modes.count; i++) {
        const Mode *mode = &modes.items[i];
        if (mode->rate != head.rate || mode->frequency != head.frequency) continue;
        const Expr *power = expr_raise(ctx, t, mode->power);
        cosine = expr_add(ctx, cosine, expr_multiply(ctx, mode->cosine, power));
        sine = expr_add(ctx, sine, expr_multiply(ctx, mode->sine, power));
        done[i] = true;
    }
    cosine = multiply_sum(ctx, cosine, call_of_product(ctx, FUNCTION_COS, head.frequency, t));
    sine = multiply_sum(ctx, sine, call_of_product(ctx, FUNCTION_SIN, head.frequency, t));
    const Expr *decay = decay_formula(ctx, head.rate, t);
    return multiply_sum(ctx, add_with_common_factors(ctx, cosine, sine), decay);
}

/* Beside rounded modes, a level that is a fraction of hundreds of digits is rounded like them. */
static ModeList shorten_level(Context *ctx, ModeList modes) {
    unsigned digits = 0;
    for (size_t i = 0; i < modes.count; i++)
        if (modes.items[i].rate->digits > digits) digits = modes.items[i].rate->digits;
    modes.items = COPY_ARRAY(ctx, Mode, modes.items, modes.count);
    for (size_t i = 0; i < modes.count; i++)
        if (expr_is(modes.items[i].rate, 0))
            modes.items[i].cosine = constant_shorten(ctx, modes.items[i].cosine, digits);
    return modes;
}

const Expr *signal_formula(Context *ctx, const Signal *signal) {
    ExprList terms = {0};
    for (size_t i = 0; i < signal->pieces.count; i++) {
        const Piece *piece = &signal->pieces.items[i];
        const Expr *since = expr_subtract(ctx, expr_t(ctx), piece->delay);
        bool *done = NEW_ARRAY(ctx, bool, piece->modes.count);
        const ModeList modes =
            signal->pieces.count == 1 ? shorten_level(ctx, piece->modes) : piece->modes;
        ExprList families = {0};
        for (size_t k = 0; k < piece->modes.count; k++)
            if (!done[k]) LIST_PUSH(ctx, families, family_formula(ctx, modes, k, since, done));
        const Expr *sum = expr_sum(ctx, families.items, families.count);
        if (!expr_is(piece->delay, 0))
            sum = expr_multiply(ctx, sum, expr_call(ctx, FUNCTION_STEP, since));
        LIST_PUSH(ctx, terms, sum);
        for (unsigned k = 0; k < piece->impulses.count; k++)
            LIST_PUSH(ctx, terms,
                      expr_multiply(ctx, piece->impulses.items[k], expr_delta(ctx, since, k)));
    }
    return expr_sum(ctx, terms.items, terms.count);
}

void signal_note_conditions(Context *ctx, const Signal *signal) {
    WordMap noted = {0};
    for (size_t i = 0; i < signal->pieces.count; i++) {
        const ModeList modes = signal->pieces.items[i].modes;
        for (size_t k = 0; k < modes.count; k++) {
            const Expr *frequency = modes.items[k].frequency;
            if (!modes.items[k].any_damping ||
                word_map_get(&noted, expr_key(frequency)) != NOT_FOUND)
                continue;
            word_map_put(ctx, &noted, expr_key(frequency), 0);
            note(ctx,
                 "where %s is imaginary, the formula still holds, as cos(j*x) = cosh(x) and "
                 "sin(j*x) = j*sinh(x); where it is 0, take the limit",
                 expr_describe(ctx, frequency));
        }
    }
    if (signal->horizon)
        note(ctx, "the signal goes on repeating or echoing; the formula holds for t < %s",
             expr_describe(ctx, signal->horizon));
}

const Expr *signal_initial_value(Context *ctx, const Signal *signal) {
    for (size_t i = 0; i < signal->pieces.count; i++)
        if (expr_is(signal->pieces.items[i].delay, 0)) return signal->pieces.items[i].onset;
    return expr_integer(ctx, 0);
}

/* What does not decay must be a polynomial in t, and those of all pieces must sum to a constant. */
const Expr *signal_final_value(Context *ctx, const Signal *signal) {
    if (signal->horizon) return NULL;
    ExprList terms = {0};
    for (size_t i = 0; i < signal->pieces.count; i++) {
        const Piece *piece = &signal->pieces.items[i];
        const Expr *since = expr_subtract(ctx, expr_t(ctx), piece->delay);
        for (size_t k = 0; k < piece->modes.count; k++) {
            const Mode *mode = &piece->modes.items[k];
            if (mode->decays) continue;
            bool done = false;
            LIST_PUSH(
                ctx, terms,
                family_formula(ctx, (ModeList){piece->modes.items + k, 1, 0}, 0, since, &done));
        }
    }
    const Expr *lasting = expr_sum(ctx, terms.items, terms.count);
    if (signal->pieces.count > 1 || !expr_contains(ctx, lasting, expr_t(ctx)))
        lasting = expr_factor(ctx, lasting);
    return expr_contains(ctx, lasting, expr_t(ctx)) ? NULL : lasting;
}

const Expr *signal_free_symbol(Context *ctx, const Signal *signal) {
    const ExprList symbols = expr_symbols(ctx, signal_formula(ctx, signal));
    for (size_t i = 0; i < symbols.count; i++)
        if (symbols.items[i] != expr_t(ctx)) return symbols.items[i];
    return NULL;
}

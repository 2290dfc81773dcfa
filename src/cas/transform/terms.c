/* The terms of terms.h are closed under multiplication: exponents add, the later of two steps wins,
 * and a product of waves is a sum of two,
 *
 *     2*cos(a)*cos(b) = cos(a - b) + cos(a + b)       2*sin(a)*cos(b) = sin(a - b) + sin(a + b).
 *
 * So one pass from the leaves up turns any sum and product of them into a list. Phases stay inside
 * the waves, so that sin(w*(t - T))*u(t - T), seen from T, is plain sin(w*t) again. */
#include "cas/transform/terms.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/poly/parts.h"
#include "cas/roots/coefficients.h"
#include "cas/roots/constant.h"
#include "cas/transform/delays.h"

enum { MAX_TERMS = 10000, MAX_POWER = 1000 };

typedef struct {
    Context *ctx;
    const Expr *x;
    const char *task;
    bool sequence;
    const Expr *node; /* the one being read */
    Term one;
} Reader;

static _Noreturn void refuse(const Reader *r, const char *why) {
    fail(r->ctx, ERROR_INPUT, "cannot %s because of %s: %s", r->task,
         expr_describe(r->ctx, r->node), why);
}

static Line line_combine(Context *ctx, Line a, int sign, Line b) {
    const Expr *factor = expr_integer(ctx, sign);
    a.slope = coefficient_cancel(ctx, expr_add(ctx, a.slope, expr_multiply(ctx, factor, b.slope)));
    a.offset =
        coefficient_cancel(ctx, expr_add(ctx, a.offset, expr_multiply(ctx, factor, b.offset)));
    return a;
}

static Line line_of(const Reader *r, const Expr *e) {
    ExprList p = {0};
    if (!expr_polynomial_in(r->ctx, e, r->x, &p) || p.count > 2)
        refuse(r,
               r->sequence ? "it needs a linear function of n" : "it needs a linear function of t");
    return (Line){coefficients_get(r->ctx, p, 1), coefficients_get(r->ctx, p, 0)};
}

static bool are_alike(const Term *a, const Term *b) {
    return a->time == b->time && a->power == b->power && a->ratio == b->ratio &&
           a->exponent.slope == b->exponent.slope && a->exponent.offset == b->exponent.offset &&
           a->wave == b->wave && a->angle.slope == b->angle.slope &&
           a->angle.offset == b->angle.offset && a->gate == b->gate &&
           a->derivative == b->derivative;
}

/* Gives a wave a positive frequency, or where that is 0, makes it part of the weight. */
static Term settle_wave(const Reader *r, Term term) {
    Context *ctx = r->ctx;
    if (term.wave == WAVE_NONE) return term;
    const Line mirrored = line_combine(ctx, r->one.angle, -1, term.angle);
    int sign;
    if (!formula_sign(ctx, term.angle.slope, &sign))
        sign = expr_compare(term.angle.slope, mirrored.slope) > 0 ? 1 : -1;
    if (sign == 0) {
        const Function function = term.wave == WAVE_SINE ? FUNCTION_SIN : FUNCTION_COS;
        term.weight = expr_multiply(ctx, term.weight, expr_call(ctx, function, term.angle.offset));
        term.wave = WAVE_NONE;
        term.angle = r->one.angle;
    } else if (sign < 0) {
        term.angle = mirrored;
        if (term.wave == WAVE_SINE) term.weight = expr_negate(ctx, term.weight);
    }
    return term;
}

static void add_term(const Reader *r, TermList *terms, Term term) {
    term = settle_wave(r, term);
    for (size_t i = 0; i < terms->count; i++) {
        if (!are_alike(&terms->items[i], &term)) continue;
        terms->items[i].weight = expr_add(r->ctx, terms->items[i].weight, term.weight);
        return;
    }
    if (terms->count >= MAX_TERMS || term.power > MAX_POWER)
        fail(r->ctx, ERROR_LIMIT, "the signal is past the limit of %d terms, or of degree %d",
             MAX_TERMS, MAX_POWER);
    LIST_PUSH(r->ctx, *terms, term);
}

static TermList alone(const Reader *r, Term term) {
    TermList terms = {0};
    add_term(r, &terms, term);
    return terms;
}

/* Puts the product of the two gates in a; false if it is 0. */
static bool multiply_gates(const Reader *r, Term *a, const Term *b) {
    if (b->gate == GATE_NONE) return true;
    bool take = a->gate == GATE_NONE;
    if (!take) {
        const int order = delay_compare(r->ctx, a->time, b->time);
        if (a->gate == GATE_IMPULSE && b->gate == GATE_IMPULSE && order == 0 && !r->sequence)
            refuse(r, "the square of an impulse has no meaning");
        if ((a->gate == GATE_IMPULSE && order < 0) || (b->gate == GATE_IMPULSE && order > 0))
            return false;
        take = order < 0 || b->gate == GATE_IMPULSE;
    }
    if (take) a->gate = b->gate, a->time = b->time, a->derivative = b->derivative;
    return true;
}

static void add_product(const Reader *r, TermList *terms, Term a, const Term *b) {
    Context *ctx = r->ctx;
    if (!multiply_gates(r, &a, b)) return;
    a.weight = expr_multiply(ctx, a.weight, b->weight);
    a.power += b->power;
    a.ratio = expr_multiply(ctx, a.ratio, b->ratio);
    a.exponent = line_combine(ctx, a.exponent, 1, b->exponent);
    if (a.wave == WAVE_NONE || b->wave == WAVE_NONE) {
        if (a.wave == WAVE_NONE) a.wave = b->wave, a.angle = b->angle;
        add_term(r, terms, a);
        return;
    }
    for (int side = -1; side <= 1; side += 2) {
        const bool minus = b->wave == WAVE_SINE && side == (a.wave == WAVE_SINE ? 1 : -1);
        Term half = a;
        half.weight = expr_multiply(ctx, a.weight, expr_fraction(ctx, minus ? -1 : 1, 2));
        half.wave = a.wave == b->wave ? WAVE_COSINE : WAVE_SINE;
        half.angle = line_combine(ctx, a.angle, side, b->angle);
        add_term(r, terms, half);
    }
}

static TermList multiply(const Reader *r, TermList a, TermList b) {
    TermList product = {0};
    for (size_t i = 0; i < a.count; i++) {
        progress(r->ctx, "multiplying out the signal", 0, 0);
        for (size_t k = 0; k < b.count; k++) add_product(r, &product, a.items[i], &b.items[k]);
    }
    return product;
}

static TermList constant(const Reader *r, const Expr *weight) {
    Term term = r->one;
    term.weight = weight;
    return alone(r, term);
}

/* weight*exp(line), by Euler's formula where the line is complex. */
static void add_exponential(const Reader *r, TermList *terms, const Expr *weight, Line line) {
    Term term = r->one;
    term.weight = weight;
    term.exponent = line;
    if (expr_contains(r->ctx, line.slope, expr_j(r->ctx))) {
        const ComplexParts slope = expr_complex_parts(r->ctx, line.slope);
        const ComplexParts offset = expr_complex_parts(r->ctx, line.offset);
        term.exponent = (Line){slope.real, offset.real};
        term.angle = (Line){slope.imaginary, offset.imaginary};
        term.wave = WAVE_COSINE;
        add_term(r, terms, term);
        term.wave = WAVE_SINE;
        term.weight = expr_multiply(r->ctx, weight, expr_j(r->ctx));
    }
    add_term(r, terms, term);
}

/* The time at which the line is 0, and in `sign`, the way it goes through. */
static const Expr *crossing(const Reader *r, Line line, int *sign) {
    if (!formula_sign(r->ctx, line.slope, sign) || *sign == 0)
        refuse(r, "its argument must be known to rise or to fall");
    return coefficient_cancel(r->ctx,
                              expr_negate(r->ctx, expr_divide(r->ctx, line.offset, line.slope)));
}

/* The first whole number at or after the time; or with `strictly`, after it. */
static const Expr *next_sample(const Reader *r, const Expr *time, bool strictly) {
    Context *ctx = r->ctx;
    if (time->has_symbol) return strictly ? expr_add(ctx, time, expr_integer(ctx, 1)) : time;
    const Rational at = time->kind == EXPR_NUMBER
                            ? *time->number
                            : ball_to_rational(ctx, constant_resolve(ctx, time, MAX_POWER));
    const Integer up = integer_of(strictly || !rational_is_integer(at));
    return expr_number(ctx, rational_from_integer(integer_add(ctx, rational_floor(ctx, at), up)));
}

/* A falling argument gives u(T - x) = 1 - u(x - T). */
static TermList read_step(const Reader *r, Line line) {
    int sign;
    Term term = r->one;
    term.gate = GATE_STEP;
    term.time = crossing(r, line, &sign);
    if (r->sequence) term.time = next_sample(r, term.time, sign < 0);
    term.weight = expr_integer(r->ctx, sign);
    TermList terms = alone(r, term);
    if (sign < 0) add_term(r, &terms, r->one);
    return terms;
}

/* delta(a*x, k) = delta(x, k)/(|a|*a^k); a unit sample does not scale. */
static TermList read_impulse(const Reader *r, Line line) {
    int sign;
    int64_t derivative = 0;
    Term term = r->one;
    term.gate = GATE_IMPULSE;
    term.time = crossing(r, line, &sign);
    if (r->node->count > 1) expr_to_int(r->node->args[1], &derivative);
    if (derivative > (r->sequence ? 0 : MAX_POWER)) refuse(r, "it has no such derivative");
    term.derivative = (unsigned)derivative;
    if (r->sequence)
        return next_sample(r, term.time, false) == term.time ? alone(r, term) : (TermList){0};
    const Expr *scale = expr_raise(r->ctx, line.slope, -derivative - 1);
    term.weight = sign < 0 ? expr_negate(r->ctx, scale) : scale;
    return alone(r, term);
}

/* abs(y) = y*(2*u(y) - 1). */
static TermList read_modulus(const Reader *r, Line line, TermList argument) {
    TermList sign = multiply(r, read_step(r, line), constant(r, expr_integer(r->ctx, 2)));
    add_term(r, &sign, constant(r, expr_integer(r->ctx, -1)).items[0]);
    return multiply(r, argument, sign);
}

static TermList read_call(const Reader *r, TermList argument) {
    const Function function = (Function)r->node->function;
    if (function >= FUNCTION_GROUP) return argument;
    if (function == FUNCTION_LOG || function == FUNCTION_TAN || function == FUNCTION_ATAN ||
        function == FUNCTION_TANH)
        refuse(r, "the functions allowed are exp, sin, cos, sinh, cosh, abs, u and delta");
    const Line line = line_of(r, r->node->args[0]);
    if (function == FUNCTION_STEP) return read_step(r, line);
    if (function == FUNCTION_DELTA) return read_impulse(r, line);
    if (function == FUNCTION_ABS) return read_modulus(r, line, argument);
    if (function == FUNCTION_SIN || function == FUNCTION_COS) {
        Term term = r->one;
        term.wave = function == FUNCTION_SIN ? WAVE_SINE : WAVE_COSINE;
        term.angle = line;
        return alone(r, term);
    }
    TermList terms = {0};
    add_exponential(r, &terms, expr_fraction(r->ctx, 1, function == FUNCTION_EXP ? 1 : 2), line);
    if (function == FUNCTION_EXP) return terms;
    const Line mirrored = line_combine(r->ctx, r->one.exponent, -1, line);
    add_exponential(r, &terms, expr_fraction(r->ctx, function == FUNCTION_COSH ? 1 : -1, 2),
                    mirrored);
    return terms;
}

/* base^line, for a base free of x. */
static TermList read_geometric(const Reader *r, const Expr *base, Line line) {
    Context *ctx = r->ctx;
    if (r->sequence && base != expr_j(ctx)) {
        Term term = r->one;
        term.weight = expr_power(ctx, base, line.offset);
        term.ratio = expr_power(ctx, base, line.slope);
        return alone(r, term);
    }
    if (formula_has_sign(ctx, base, -1) || expr_is(base, 0)) refuse(r, "its base must be positive");
    const Expr *right_angle = expr_multiply(ctx, expr_fraction(ctx, 1, 2), expr_pi(ctx));
    const Expr *logarithm = base == expr_j(ctx) ? expr_multiply(ctx, base, right_angle)
                                                : expr_call(ctx, FUNCTION_LOG, base);
    line.slope = coefficient_cancel(ctx, expr_multiply(ctx, line.slope, logarithm));
    line.offset = coefficient_cancel(ctx, expr_multiply(ctx, line.offset, logarithm));
    TermList terms = {0};
    add_exponential(r, &terms, r->one.weight, line);
    return terms;
}

static TermList read_power(const Reader *r, TermList base) {
    if (!expr_contains(r->ctx, r->node->args[0], r->x))
        return read_geometric(r, r->node->args[0], line_of(r, r->node->args[1]));
    int64_t exponent;
    if (!expr_to_int(r->node->args[1], &exponent) || exponent < 0 || exponent > MAX_POWER)
        refuse(r, "its exponent must be a whole number from 0 to 1000");
    TermList power = alone(r, r->one);
    while (exponent-- > 0) power = multiply(r, power, base);
    return power;
}

typedef struct {
    bool has_x;
    TermList terms; /* where it has */
} Reading;

static TermList operand(const Reader *r, const Walk *walk, const Reading *readings, const Expr *e) {
    const Reading *reading = &readings[walk_index(walk, e)];
    return reading->has_x ? reading->terms : constant(r, e);
}

static TermList read_node(const Reader *r, const Walk *walk, const Reading *readings) {
    const Expr *node = r->node;
    if (node == r->x) {
        Term term = r->one;
        term.power = 1;
        return alone(r, term);
    }
    if (node->kind == EXPR_CALL) return read_call(r, operand(r, walk, readings, node->args[0]));
    if (node->kind == EXPR_POWER) return read_power(r, operand(r, walk, readings, node->args[0]));
    TermList terms = node->kind == EXPR_PRODUCT ? alone(r, r->one) : (TermList){0};
    for (size_t k = 0; k < node->count; k++) {
        const TermList next = operand(r, walk, readings, node->args[k]);
        if (node->kind == EXPR_PRODUCT) terms = multiply(r, terms, next);
        for (size_t i = 0; node->kind == EXPR_SUM && i < next.count; i++)
            add_term(r, &terms, next.items[i]);
    }
    return terms;
}

/* Beside a factor u(y), abs(y) is y. */
static const Expr *drop_gated_modulus(Context *ctx, const Expr *node, const void *data) {
    (void)data;
    for (size_t i = 0; node->kind == EXPR_PRODUCT && i < node->count; i++) {
        if (!expr_is_call(node->args[i], FUNCTION_STEP)) continue;
        const Expr *y = node->args[i]->args[0];
        if (y->kind == EXPR_SUM) return expr_replace(ctx, node, expr_call(ctx, FUNCTION_ABS, y), y);
    }
    return node;
}

TermList terms_read(Context *ctx, const Expr *e, const Expr *x, const char *task) {
    const Expr *zero = expr_integer(ctx, 0), *one = expr_integer(ctx, 1);
    Reader r = {.ctx = ctx, .x = x, .task = task, .sequence = x != expr_t(ctx)};
    r.one = (Term){.weight = one, .ratio = one, .exponent = {zero, zero}, .angle = {zero, zero}};
    e = expr_rewrite(ctx, e, drop_gated_modulus, NULL);
    const Walk walk = expr_walk(ctx, &e, 1);
    Reading *readings = NEW_ARRAY(ctx, Reading, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        r.node = walk.nodes.items[i];
        readings[i].has_x = r.node == x;
        for (size_t k = 0; k < r.node->count; k++)
            readings[i].has_x |= readings[walk_index(&walk, r.node->args[k])].has_x;
        if (readings[i].has_x) readings[i].terms = read_node(&r, &walk, readings);
    }
    return operand(&r, &walk, readings, e);
}

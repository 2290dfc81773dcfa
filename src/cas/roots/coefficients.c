/* Schoolbook arithmetic on polynomials whose coefficients are formulas. Each coefficient is
 * cancelled as it is made, so a leading one is never zero in disguise. */
#include "cas/roots/coefficients.h"

#include "cas/base/hash.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"

enum { TRIAL_BITS = 256, TRIAL_BITS_PER_DEGREE = 32, TRIAL_RANGE = 1 << 30 };

const Expr *coefficient_cancel(Context *ctx, const Expr *e) {
    if (e->kind == EXPR_NUMBER) return e;
    e = expr_cancel(ctx, e);
    return !e->has_symbol && formula_has_sign(ctx, e, 0) ? expr_integer(ctx, 0) : e;
}

static bool is_zero(const Expr *e) {
    return e->kind == EXPR_NUMBER && rational_sign(*e->number) == 0;
}

ExprList coefficients_new(Context *ctx, const Expr *const *items, size_t count) {
    ExprList p = {NEW_ARRAY(ctx, const Expr *, count), count, 0};
    for (size_t k = 0; k < count; k++) p.items[k] = coefficient_cancel(ctx, items[k]);
    while (p.count > 0 && is_zero(coefficients_leading(p))) p.count--;
    return p;
}

const Expr *irrational_part(Context *ctx, const Expr *e, const Expr *x) {
    const Walk walk = expr_walk(ctx, &e, 1);
    bool *has_x = NEW_ARRAY(ctx, bool, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        has_x[i] = node == x;
        for (size_t k = 0; k < node->count; k++)
            has_x[i] |= has_x[walk_index(&walk, node->args[k])];
        if (!has_x[i]) continue;
        int64_t whole;
        if (node->kind == EXPR_POWER && !expr_to_int(node->args[1], &whole)) return node;
        if (node->kind == EXPR_CALL && node->function < FUNCTION_GROUP) return node;
    }
    return NULL;
}

static _Noreturn void refuse(Context *ctx, const Expr *e, const Expr *x, const char *kind) {
    const Expr *part = irrational_part(ctx, e, x);
    const char *whole = expr_describe(ctx, e);
    if (!part || part == e) fail(ctx, ERROR_INPUT, "%s is not a %s in %s", whole, kind, x->name);
    fail(ctx, ERROR_INPUT, "%s is not a %s in %s, because of %s", whole, kind, x->name,
         expr_describe(ctx, part));
}

ExprList coefficients_of(Context *ctx, const Expr *e, const Expr *x) {
    ExprList p = {0};
    if (!expr_polynomial_in(ctx, e, x, &p)) refuse(ctx, e, x, "polynomial");
    return coefficients_new(ctx, p.items, p.count);
}

CoefficientRatio coefficients_of_ratio(Context *ctx, const Expr *e, const Expr *x) {
    const Ratio ratio = expr_ratio(ctx, e, FORM_EXPANDED);
    if (irrational_part(ctx, ratio.numerator, x) || irrational_part(ctx, ratio.denominator, x))
        refuse(ctx, e, x, "ratio of polynomials");
    CoefficientRatio r;
    r.numerator = coefficients_of(ctx, ratio.numerator, x);
    r.denominator = coefficients_of(ctx, ratio.denominator, x);
    if (r.denominator.count == 0) fail(ctx, ERROR_UNSOLVABLE, "division by zero");
    if (coefficients_are_plain(ctx, r.numerator) && coefficients_are_plain(ctx, r.denominator))
        return r;
    const ExprList common = coefficients_gcd(ctx, r.numerator, r.denominator);
    r.numerator = coefficients_divide(ctx, r.numerator, common).quotient;
    r.denominator = coefficients_divide(ctx, r.denominator, common).quotient;
    return r;
}

const Expr *coefficients_get(Context *ctx, ExprList p, size_t k) {
    return k < p.count ? p.items[k] : expr_integer(ctx, 0);
}

bool coefficients_have_symbol(ExprList p) {
    for (size_t k = 0; k < p.count; k++)
        if (p.items[k]->has_symbol) return true;
    return false;
}

bool coefficients_are_numbers(ExprList p) {
    for (size_t k = 0; k < p.count; k++)
        if (p.items[k]->kind != EXPR_NUMBER) return false;
    return true;
}

bool coefficients_are_plain(Context *ctx, ExprList p) {
    const Walk walk = expr_walk(ctx, p.items, p.count);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        int64_t whole;
        if (node->kind == EXPR_J || node->kind == EXPR_CALL) return false;
        if (node->kind == EXPR_POWER && !expr_to_int(node->args[1], &whole)) return false;
    }
    return true;
}

bool coefficients_are_real(Context *ctx, ExprList p) {
    for (size_t k = 0; k < p.count; k++) {
        int sign;
        if (p.items[k]->has_symbol ? expr_contains(ctx, p.items[k], expr_j(ctx))
                                   : !formula_sign(ctx, p.items[k], &sign))
            return false;
    }
    return true;
}

ExprList coefficients_subtract(Context *ctx, ExprList a, ExprList b) {
    const size_t count = a.count > b.count ? a.count : b.count;
    const Expr **items = NEW_ARRAY(ctx, const Expr *, count);
    for (size_t k = 0; k < count; k++)
        items[k] = expr_subtract(ctx, coefficients_get(ctx, a, k), coefficients_get(ctx, b, k));
    return coefficients_new(ctx, items, count);
}

ExprList coefficients_scale(Context *ctx, ExprList p, const Expr *factor) {
    return coefficients_multiply(ctx, p, (ExprList){&factor, 1, 0});
}

ExprList coefficients_multiply(Context *ctx, ExprList a, ExprList b) {
    if (a.count == 0 || b.count == 0) return (ExprList){0};
    const size_t count = a.count + b.count - 1;
    const Expr **items = NEW_ARRAY(ctx, const Expr *, count);
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, a.count);
    for (size_t k = 0; k < count; k++) {
        size_t used = 0;
        for (size_t i = k < b.count ? 0 : k - b.count + 1; i < a.count && i <= k; i++)
            terms[used++] = expr_multiply(ctx, a.items[i], b.items[k - i]);
        items[k] = expr_sum(ctx, terms, used);
    }
    return coefficients_new(ctx, items, count);
}

ExprList coefficients_power(Context *ctx, ExprList p, unsigned exponent) {
    const Expr *one = expr_integer(ctx, 1);
    ExprList power = coefficients_new(ctx, &one, 1);
    for (unsigned k = 0; k < exponent; k++) power = coefficients_multiply(ctx, power, p);
    return power;
}

ExprList coefficients_derivative(Context *ctx, ExprList p) {
    ExprList slope = {0};
    for (size_t k = 1; k < p.count; k++)
        LIST_PUSH(ctx, slope, expr_multiply(ctx, expr_integer(ctx, (int64_t)k), p.items[k]));
    return coefficients_new(ctx, slope.items, slope.count);
}

ExprList coefficients_monic(Context *ctx, ExprList p) {
    return p.count ? coefficients_scale(ctx, p, expr_invert(ctx, coefficients_leading(p))) : p;
}

CoefficientDivision coefficients_divide(Context *ctx, ExprList a, ExprList b) {
    if (a.count < b.count) return (CoefficientDivision){.remainder = a};
    const Expr **rest = COPY_ARRAY(ctx, const Expr *, a.items, a.count);
    ExprList quotient = {.count = a.count - b.count + 1};
    quotient.items = NEW_ARRAY(ctx, const Expr *, quotient.count);
    for (size_t k = quotient.count; k-- > 0;) {
        progress(ctx, "dividing polynomials", 0, 0);
        const Expr *top = rest[k + b.count - 1];
        const Expr *q = coefficient_cancel(ctx, expr_divide(ctx, top, coefficients_leading(b)));
        quotient.items[k] = q;
        for (size_t i = 0; i + 1 < b.count; i++)
            rest[k + i] = expr_subtract(ctx, rest[k + i], expr_multiply(ctx, q, b.items[i]));
    }
    return (CoefficientDivision){quotient, coefficients_new(ctx, rest, b.count - 1)};
}

/* The coefficients at a random point. */
static Ball *sample(Precision precision, ExprList p) {
    Context *ctx = precision.ctx;
    ExprList values = {0};
    for (size_t k = 0; k < p.count; k++) {
        const ExprList symbols = expr_symbols(ctx, p.items[k]);
        Substitution point = {0};
        for (size_t i = 0; i < symbols.count; i++) {
            const int64_t draw = (int64_t)(hash_mix(symbols.items[i]->hash, 0) % TRIAL_RANGE);
            substitution_put(ctx, &point, symbols.items[i],
                             expr_fraction(ctx, TRIAL_RANGE + draw, TRIAL_RANGE));
        }
        LIST_PUSH(ctx, values, expr_substitute(ctx, p.items[k], &point));
    }
    return constants_enclose(precision, values);
}

/* Euclid's algorithm on balls. If it gets down to a constant that is not 0, there is no common
 * factor. That is the usual case, and the exact remainders would be very long. */
static bool surely_coprime(Context *ctx, ExprList first, ExprList second) {
    const Precision p = {ctx, TRIAL_BITS + TRIAL_BITS_PER_DEGREE * (int64_t)second.count};
    Region *scratch = region_enter(ctx);
    Ball *a = sample(p, first), *b = sample(p, second);
    size_t a_count = first.count, b_count = second.count;
    while (b_count > 1 && !ball_may_be_zero(b[b_count - 1])) {
        for (; a_count >= b_count; a_count--) {
            const Ball q = ball_divide(p, a[a_count - 1], b[b_count - 1]);
            Ball *top = a + a_count - b_count;
            for (size_t i = 0; i + 1 < b_count; i++)
                top[i] = ball_subtract(p, top[i], ball_multiply(p, q, b[i]));
        }
        Ball *rest = a;
        const size_t rest_count = a_count;
        a = b, a_count = b_count;
        b = rest, b_count = rest_count;
    }
    const bool coprime = b_count == 1 && !ball_may_be_zero(b[0]);
    region_free(ctx, scratch);
    return coprime;
}

ExprList coefficients_gcd(Context *ctx, ExprList a, ExprList b) {
    if (a.count > 0 && b.count > 0 && surely_coprime(ctx, a, b))
        return coefficients_power(ctx, a, 0);
    while (b.count > 0) {
        const ExprList rest = coefficients_divide(ctx, a, b).remainder;
        a = b;
        b = coefficients_monic(ctx, rest);
    }
    return coefficients_monic(ctx, a);
}

/* Euclid's algorithm, with u*a = r (modulo m) for each remainder r. */
ExprList coefficients_invert(Context *ctx, ExprList a, ExprList m) {
    ExprList r0 = m, r1 = coefficients_divide(ctx, a, m).remainder;
    ExprList u0 = {0}, u1 = coefficients_power(ctx, a, 0);
    while (r1.count > 1) {
        const CoefficientDivision division = coefficients_divide(ctx, r0, r1);
        const ExprList u2 =
            coefficients_subtract(ctx, u0, coefficients_multiply(ctx, division.quotient, u1));
        r0 = r1, r1 = division.remainder;
        u0 = u1, u1 = u2;
    }
    return coefficients_scale(ctx, u1, expr_invert(ctx, coefficients_get(ctx, r1, 0)));
}

const Expr *coefficients_evaluate(Context *ctx, ExprList p, const Expr *point) {
    const Expr *value = expr_integer(ctx, 0);
    for (size_t k = p.count; k-- > 0;)
        value = expr_add(ctx, expr_multiply(ctx, value, point), p.items[k]);
    return coefficient_cancel(ctx, value);
}

/* From fractions back to expressions, as an engineer writes them: each bracket starts with a plus,
 * the sign stands in front of the numerator, exponentials stay above the bar, and rounded
 * polynomials are monic, since their integer form would be an accident of the rounding. */
#include <math.h>

#include "cas/poly/fraction/ring.h"
#include "cas/poly/order.h"

static const Expr *write_number(Context *ctx, const Ring *ring, Rational value) {
    const bool unit = rational_equal(rational_abs(value), rational_of(1));
    return expr_trusted_to(ctx, value, unit ? 0 : ring->digits);
}

/* Exponentials join in a product, and the joint exponent needs its normal form again. */
static const Expr *tidy_exponential(Context *ctx, const Expr *term) {
    enum { TALLEST_EXPONENT = 24 }; /* bounds the recursion through nested exponentials */
    const ExprList factors = expr_factors(ctx, term);
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *factor = factors.items[i];
        if (!expr_is_call(factor, FUNCTION_EXP)) continue;
        if (factor->height <= 2 || factor->height > TALLEST_EXPONENT) break;
        const Expr **others = COPY_ARRAY(ctx, const Expr *, factors.items, factors.count);
        others[i] = expr_call(ctx, FUNCTION_EXP, argument_form(ctx, factor->args[0]));
        return expr_product(ctx, others, factors.count);
    }
    return term;
}

static const Expr *write_term(Context *ctx, const Ring *ring, Rational coefficient,
                              Monomial monomial) {
    const Expr **factors = NEW_ARRAY(ctx, const Expr *, monomial.count + 1);
    bool exponential = false;
    for (size_t k = 0; k < monomial.count; k++) {
        const Variable *variable = &ring->variables.items[monomial.items[k].variable];
        factors[k] = variable_power(ctx, variable, monomial.items[k].exponent);
        exponential |= !variable->base;
    }
    factors[monomial.count] = write_number(ctx, ring, coefficient);
    const Expr *term = expr_product(ctx, factors, monomial.count + 1);
    return exponential ? tidy_exponential(ctx, term) : term;
}

/* The terms of scale * shift * p. */
static ExprList write_poly(Context *ctx, const Ring *ring, Poly p, Rational scale, Monomial shift) {
    enum { TERMS_AT_ONCE = 1 << 10 };
    const ExprList terms = {NEW_ARRAY(ctx, const Expr *, p.count), p.count, 0};
    Monomial own = {NEW_ARRAY(ctx, VariablePower, ring->variables.count), 0, 0};
    for (size_t i = 0; i < p.count;) {
        if (i) progress(ctx, "writing terms", i, p.count);
        Region *scratch = region_enter(ctx);
        for (const size_t end = i + TERMS_AT_ONCE; i < end && i < p.count; i++) {
            own.count = poly_powers(p, i, own.items);
            const Rational c =
                rational_multiply(ctx, rational_from_integer(p.coefficients[i]), scale);
            terms.items[i] = write_term(ctx, ring, c, monomial_multiply(ctx, own, shift));
        }
        region_free(ctx, scratch);
    }
    return terms;
}

static bool is_in_symbols(const Ring *ring) {
    for (size_t k = 0; k < ring->variables.count; k++) {
        const Variable *variable = &ring->variables.items[k];
        if (variable->multiplier || variable->base->kind != EXPR_SYMBOL) return false;
    }
    return true;
}

/* The coefficient of the term of p that is printed first. Symbols are numbered in that order. */
static Integer printed_leading(Context *ctx, const Ring *ring, Poly p) {
    if (p.count == 1 || is_in_symbols(ring)) return p.coefficients[0];
    const ExprList terms = write_poly(ctx, ring, p, rational_of(1), (Monomial){0});
    const Expr *leading = order_leading_term(ctx, terms);
    size_t i = 0;
    while (terms.items[i] != leading) i++;
    return p.coefficients[i];
}

/* What to divide p by before it is shown in a bracket or below the bar. */
static Rational bracket_divisor(Context *ctx, const Ring *ring, Poly p) {
    const Integer leading = printed_leading(ctx, ring, p);
    return ring->digits ? rational_from_integer(leading) : rational_of(integer_sign(leading));
}

static const Expr *write_sum(Context *ctx, const Ring *ring, Poly p, Rational divisor,
                             Monomial shift) {
    const ExprList terms = write_poly(ctx, ring, p, rational_power(ctx, divisor, -1), shift);
    return expr_sum(ctx, terms.items, terms.count);
}

/* The total degree of the leading terms on both sides of the bar. */
static double weight_of(Context *ctx, Fraction f) {
    VariablePower *powers = NEW_ARRAY(ctx, VariablePower, f.variables);
    double weight = 0;
    for (size_t i = 0; i < f.monomial.count; i++)
        weight += fabs((double)f.monomial.items[i].exponent);
    for (size_t i = 0; i < f.factors.count; i++)
        for (size_t k = poly_powers(f.factors.items[i].poly, 0, powers); k--;)
            weight += (double)powers[k].exponent * fabs((double)f.factors.items[i].exponent);
    return weight;
}

/* A root crosses the bar when its whole radicand then cancels: sqrt(L*C)/(L*C) is 1/sqrt(L*C). */
static Fraction absorb_radicands(Context *ctx, const Ring *ring, Fraction f) {
    for (size_t i = ring->radicals.count; i--;) {
        const size_t y = ring->radicals.items[i];
        const Variable *radical = &ring->variables.items[y];
        const int64_t exponent = monomial_exponent(f.monomial, y), times = exponent > 0 ? 1 : -1;
        if (!exponent || !radical->base->has_symbol) continue;
        const Fraction rest =
            fraction_multiply(ctx, f, fraction_power(ctx, radical->radicand, times));
        if (weight_of(ctx, rest) + weight_of(ctx, radical->radicand) == weight_of(ctx, f))
            f = ring_shift_radical(ctx, ring, f, y, times);
    }
    return f;
}

/* Takes the exponentials out of f, and returns them. */
static Monomial take_exponentials(Context *ctx, const Ring *ring, Fraction *f) {
    Monomial taken = {0}, kept = {0};
    for (size_t i = 0; i < f->monomial.count; i++) {
        const VariablePower power = f->monomial.items[i];
        Monomial *side = ring->variables.items[power.variable].multiplier ? &taken : &kept;
        LIST_PUSH(ctx, *side, power);
    }
    f->monomial = kept;
    return taken;
}

static bool is_constant(Fraction f) {
    return !f.monomial.count && !f.factors.count;
}

static Ratio write_constant(Context *ctx, const Ring *ring, Rational value) {
    return expr_split_quotient(ctx, expr_trusted_to(ctx, value, ring->digits));
}

Ratio ring_write_expanded(Context *ctx, const Ring *ring, Fraction f) {
    if (ring->radicals.count)
        f = ring_expand(ctx, ring, ring_orient(ctx, ring, ring_expand_both(ctx, ring, f)));
    f = absorb_radicands(ctx, ring, f);
    if (is_constant(f)) return write_constant(ctx, ring, f.scale);
    const Monomial exponentials = take_exponentials(ctx, ring, &f);
    const Poly below = fraction_expand(ctx, fraction_denominator(ctx, f));
    const Rational divisor = bracket_divisor(ctx, ring, below);
    const Expr *numerator = write_sum(ctx, ring, fraction_expand(ctx, f), divisor, exponentials);
    return (Ratio){numerator, write_sum(ctx, ring, below, divisor, (Monomial){0})};
}

const Expr *ring_write_terms(Context *ctx, const Ring *ring, Fraction f) {
    f = ring_expand(ctx, ring, f);
    if (is_constant(f)) return expr_trusted_to(ctx, f.scale, ring->digits);
    Fraction brackets = fraction_constant(f.variables, rational_of(1));
    brackets.factors = f.factors;
    const ExprList terms =
        write_poly(ctx, ring, fraction_expand(ctx, brackets), f.scale, f.monomial);
    const Fraction below = fraction_denominator(ctx, brackets);
    if (below.factors.count) {
        const Ratio inverse = ring_write_factored(ctx, ring, fraction_power(ctx, below, -1));
        const Expr *factor = expr_divide(ctx, inverse.numerator, inverse.denominator);
        for (size_t i = 0; i < terms.count; i++)
            terms.items[i] = expr_multiply(ctx, terms.items[i], factor);
    }
    return expr_sum(ctx, terms.items, terms.count);
}

/* Delays of 1 and 1.237 make a polynomial of high degree in exp(-s/1000), whose factors would be
 * dear and tell nothing. Only its content in such a variable is factored. */
static FactorList factor_within_reason(Context *ctx, const Ring *ring, Poly p) {
    enum { HIGHEST_ARTIFICIAL_DEGREE = 32 };
    const uint32_t *degrees = poly_degrees(ctx, p);
    for (size_t k = 0; k < ring->variables.count; k++) {
        const Variable *variable = &ring->variables.items[k];
        const bool artificial = variable->multiplier || !rational_is_integer(variable->unit);
        if (!artificial || degrees[k] <= HIGHEST_ARTIFICIAL_DEGREE) continue;
        const Poly content = poly_content_in(ctx, p, k);
        FactorList factors = factor_within_reason(ctx, ring, content);
        LIST_PUSH(ctx, factors, (Factor){poly_quotient(ctx, p, content), 1});
        return factors;
    }
    return poly_factor(ctx, p);
}

/* A polynomial in exp(2*x) is not split into ones in exp(x), nor x - 1 into ones in sqrt(x). */
static FactorList split_factor(Context *ctx, const Ring *ring, Poly p) {
    uint32_t *steps = NEW_ARRAY(ctx, uint32_t, ring->variables.count);
    poly_gather_steps(ctx, p, steps);
    for (size_t k = 0; k < ring->variables.count; k++) {
        const Variable *variable = &ring->variables.items[k];
        const Integer root = variable->unit.denominator;
        if (!steps[k] || (!variable->multiplier && root.big))
            steps[k] = 1;
        else if (!variable->multiplier)
            steps[k] = (uint32_t)word_gcd(steps[k], (uint64_t)root.small);
    }
    const FactorList factors = factor_within_reason(ctx, ring, poly_deflate(ctx, p, steps));
    for (size_t i = 0; i < factors.count; i++)
        factors.items[i].poly = poly_inflate(ctx, factors.items[i].poly, steps);
    return factors;
}

/* The brackets of a polynomial side; what they were divided by goes into `scale`. */
static ExprList write_brackets(Context *ctx, const Ring *ring, Fraction side, Rational *scale) {
    ExprList brackets = {0};
    *scale = side.scale;
    for (size_t i = 0; i < side.factors.count; i++) {
        const FactorList pieces = split_factor(ctx, ring, side.factors.items[i].poly);
        for (size_t k = 0; k < pieces.count; k++) {
            const Fraction piece = fraction_power(ctx, fraction_from_factor(ctx, pieces.items[k]),
                                                  side.factors.items[i].exponent);
            const Factor factor = piece.factors.items[0];
            const Rational divisor = bracket_divisor(ctx, ring, factor.poly);
            const Expr *sum = write_sum(ctx, ring, factor.poly, divisor, (Monomial){0});
            *scale = rational_multiply(ctx, *scale, rational_power(ctx, divisor, factor.exponent));
            LIST_PUSH(ctx, brackets, expr_raise(ctx, sum, factor.exponent));
        }
    }
    return brackets;
}

Ratio ring_write_factored(Context *ctx, const Ring *ring, Fraction f) {
    f = absorb_radicands(ctx, ring, f);
    if (is_constant(f)) return write_constant(ctx, ring, f.scale);
    const Monomial exponentials = take_exponentials(ctx, ring, &f);
    const Fraction above = fraction_numerator(ctx, f), below = fraction_denominator(ctx, f);
    Rational top, bottom;
    ExprList numerator = write_brackets(ctx, ring, above, &top);
    ExprList denominator = write_brackets(ctx, ring, below, &bottom);
    top = rational_divide(ctx, top, bottom);
    bottom = ring->digits ? rational_of(1) : rational_from_integer(top.denominator);
    top = rational_multiply(ctx, top, bottom);
    LIST_PUSH(ctx, numerator,
              write_term(ctx, ring, top, monomial_multiply(ctx, above.monomial, exponentials)));
    LIST_PUSH(ctx, denominator, write_term(ctx, ring, bottom, below.monomial));
    return (Ratio){expr_product(ctx, numerator.items, numerator.count),
                   expr_product(ctx, denominator.items, denominator.count)};
}

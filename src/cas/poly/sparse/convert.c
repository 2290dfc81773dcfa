#include "cas/poly/sparse/convert.h"

#include "cas/poly/fraction/ring.h"

static size_t place_of(ExprList symbols, const Expr *symbol) {
    for (size_t k = 0; k < symbols.count; k++)
        if (symbols.items[k] == symbol) return k;
    return NOT_FOUND;
}

/* Renumbers the variables of p as the symbols; false if it holds anything else. */
static bool renumber(Context *ctx, const Ring *ring, ExprList symbols, Poly *p) {
    const size_t n = ring->variables.count;
    const uint32_t *degrees = poly_degrees(ctx, *p);
    size_t *places = NEW_ARRAY(ctx, size_t, n);
    uint32_t highest = 0;
    for (size_t k = 0; k < n; k++) {
        if (!degrees[k]) continue;
        const Variable *variable = &ring->variables.items[k];
        places[k] = variable->multiplier ? NOT_FOUND : place_of(symbols, variable->base);
        if (places[k] == NOT_FOUND) return false;
        if (degrees[k] > highest) highest = degrees[k];
    }
    PolyBuilder builder = builder_new(ctx, packing_new(ctx, symbols.count, highest), p->count);
    VariablePower *powers = NEW_ARRAY(ctx, VariablePower, n);
    for (size_t i = 0; i < p->count; i++) {
        uint64_t *monomial = builder_add(ctx, &builder, p->coefficients[i], NULL);
        for (size_t k = poly_powers(*p, i, powers); k--;) {
            const Integer root = ring->variables.items[powers[k].variable].unit.denominator;
            if (root.big || powers[k].exponent % root.small) return false;
            monomial_set(builder.poly.packing, monomial, places[powers[k].variable],
                         (uint32_t)(powers[k].exponent / root.small));
        }
    }
    *p = builder_sort(ctx, &builder);
    return true;
}

bool poly_from_expr(Context *ctx, const Expr *e, ExprList symbols, Poly *p, Rational *scale) {
    Region *scratch = region_enter(ctx);
    Ring *ring = ring_new(ctx, &e, 1, AIM_CANONICAL);
    const Fraction f =
        ring_expand_both(ctx, ring, ring_settle(ctx, ring, *ring_evaluate(ctx, ring)));
    const Fraction below = fraction_denominator(ctx, f);
    bool polynomial = !below.monomial.count && !below.factors.count;
    Poly whole = polynomial ? fraction_expand(ctx, f) : (Poly){0};
    polynomial = polynomial && renumber(ctx, ring, symbols, &whole);
    if (polynomial) {
        const Integer content = whole.count ? poly_content(ctx, whole) : integer_of(1);
        whole = poly_unscale(ctx, whole, content);
        region_leave(ctx, scratch);
        *p = poly_copy(ctx, whole);
        *scale = rational_copy(ctx, (Rational){content, f.scale.denominator});
    }
    region_free(ctx, scratch);
    return polynomial;
}

const Expr *poly_to_expr(Context *ctx, Poly p, ExprList variables) {
    Region *scratch = region_enter(ctx);
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, p.count);
    const Expr **factors = NEW_ARRAY(ctx, const Expr *, variables.count + 1);
    VariablePower *powers = NEW_ARRAY(ctx, VariablePower, variables.count);
    for (size_t i = 0; i < p.count; i++) {
        const size_t count = poly_powers(p, i, powers);
        for (size_t k = 0; k < count; k++)
            factors[k] = expr_raise(ctx, variables.items[powers[k].variable], powers[k].exponent);
        factors[count] = expr_number(ctx, rational_from_integer(p.coefficients[i]));
        terms[i] = expr_product(ctx, factors, count + 1);
    }
    const Expr *sum = expr_sum(ctx, terms, p.count);
    region_free(ctx, scratch);
    return sum;
}

bool dense_from_expr(Context *ctx, const Expr *e, const Expr *x, DensePoly *p, Rational *scale) {
    Poly sparse;
    Rational unwanted;
    if (!poly_from_expr(ctx, e, (ExprList){&x, 1, 0}, &sparse, scale ? scale : &unwanted))
        return false;
    *p = poly_to_dense(ctx, sparse, 0);
    return true;
}

const Expr *dense_to_expr(Context *ctx, DensePoly p, const Expr *x) {
    return poly_to_expr(ctx, poly_from_dense(ctx, p, 1, 0), (ExprList){&x, 1, 0});
}

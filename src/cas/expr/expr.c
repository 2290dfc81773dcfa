/* The leaves, the constructors that are shorthand for others, and looking at one node. */
#include "cas/expr/expr.h"

#include <float.h>
#include <string.h>

#include "cas/base/text.h"
#include "cas/expr/store.h"

const Expr *expr_trusted_to(Context *ctx, Rational value, unsigned digits) {
    if (rational_sign(value) == 0) digits = 0;
    if (digits > UINT16_MAX) digits = UINT16_MAX;
    return store_intern(ctx, &(Blueprint){.kind = EXPR_NUMBER, .number = &value, .digits = digits});
}

const Expr *expr_number(Context *ctx, Rational value) {
    return expr_trusted_to(ctx, value, 0);
}

const Expr *expr_integer(Context *ctx, int64_t value) {
    return expr_number(ctx, rational_of(value));
}

const Expr *expr_fraction(Context *ctx, int64_t numerator, int64_t denominator) {
    return expr_number(ctx, rational_new(ctx, integer_of(numerator), integer_of(denominator)));
}

const Expr *expr_rounded(Context *ctx, Rational value, unsigned digits) {
    if (digits) value = rational_from_decimal(ctx, rational_round(ctx, value, digits));
    return expr_trusted_to(ctx, value, digits);
}

const Expr *expr_from_double(Context *ctx, double value) {
    return expr_rounded(ctx, rational_from_double(ctx, value), DBL_DIG);
}

const Expr *expr_symbol(Context *ctx, const char *name) {
    return store_intern(ctx, &(Blueprint){.kind = EXPR_SYMBOL, .name = name});
}

const Expr *expr_pi(Context *ctx) {
    return store_intern(ctx, &(Blueprint){.kind = EXPR_PI});
}

const Expr *expr_j(Context *ctx) {
    return store_intern(ctx, &(Blueprint){.kind = EXPR_J});
}

const Expr *expr_s(Context *ctx) {
    return expr_symbol(ctx, "s");
}

const Expr *expr_t(Context *ctx) {
    return expr_symbol(ctx, "t");
}

const Expr *expr_add(Context *ctx, const Expr *a, const Expr *b) {
    const Expr *const terms[] = {a, b};
    return expr_sum(ctx, terms, 2);
}

const Expr *expr_subtract(Context *ctx, const Expr *a, const Expr *b) {
    return expr_add(ctx, a, expr_negate(ctx, b));
}

const Expr *expr_multiply(Context *ctx, const Expr *a, const Expr *b) {
    const Expr *const factors[] = {a, b};
    return expr_product(ctx, factors, 2);
}

const Expr *expr_divide(Context *ctx, const Expr *a, const Expr *b) {
    return expr_multiply(ctx, a, expr_invert(ctx, b));
}

const Expr *expr_negate(Context *ctx, const Expr *a) {
    return expr_multiply(ctx, expr_integer(ctx, -1), a);
}

const Expr *expr_invert(Context *ctx, const Expr *a) {
    return expr_raise(ctx, a, -1);
}

const Expr *expr_raise(Context *ctx, const Expr *base, int64_t exponent) {
    return expr_power(ctx, base, expr_integer(ctx, exponent));
}

const Expr *expr_sqrt(Context *ctx, const Expr *a) {
    return expr_power(ctx, a, expr_fraction(ctx, 1, 2));
}

const Expr *expr_rebuild(Context *ctx, const Expr *e, const Expr *const *args) {
    if (e->count == 0 || memcmp(args, e->args, e->count * sizeof *args) == 0) return e;
    if (e->kind == EXPR_SUM) return expr_sum(ctx, args, e->count);
    if (e->kind == EXPR_PRODUCT) return expr_product(ctx, args, e->count);
    if (e->kind == EXPR_POWER) return expr_power(ctx, args[0], args[1]);
    /* What has been changed need no longer be a polynomial that can be streamed. */
    if (e->function == FUNCTION_EXPANSION) return args[0];
    if (e->count == 2)
        return expr_delta(ctx, args[0], (unsigned)e->args[1]->number->numerator.small);
    return expr_call(ctx, e->function, args[0]);
}

bool expr_to_int(const Expr *e, int64_t *value) {
    if (e->kind != EXPR_NUMBER || e->digits) return false;
    if (!rational_is_integer(*e->number) || e->number->numerator.big) return false;
    *value = e->number->numerator.small;
    return true;
}

bool expr_is(const Expr *e, int64_t value) {
    int64_t found;
    return expr_to_int(e, &found) && found == value;
}

bool expr_is_call(const Expr *e, Function function) {
    return e->kind == EXPR_CALL && e->function == function;
}

bool expr_is_variable(const Expr *e) {
    return e->kind == EXPR_SYMBOL && e->name[0] && !e->name[1] && strchr("stzn", e->name[0]);
}

static const Expr *leading_number(const Expr *e) {
    if (e->kind == EXPR_PRODUCT) e = e->args[0];
    return e->kind == EXPR_NUMBER ? e : NULL;
}

bool expr_has_minus(const Expr *e) {
    const Expr *number = leading_number(e);
    return number && rational_sign(*number->number) < 0;
}

static ExprList parts_of(Context *ctx, const Expr *e, ExprKind kind) {
    const size_t count = e->kind == kind ? e->count : 1;
    return (ExprList){COPY_ARRAY(ctx, const Expr *, e->kind == kind ? e->args : &e, count), count,
                      0};
}

ExprList expr_terms(Context *ctx, const Expr *e) {
    return parts_of(ctx, e, EXPR_SUM);
}

ExprList expr_factors(Context *ctx, const Expr *e) {
    return parts_of(ctx, e, EXPR_PRODUCT);
}

const Expr *expr_coefficient(Context *ctx, const Expr *e) {
    const Expr *number = leading_number(e);
    return number ? number : expr_integer(ctx, 1);
}

const Expr *expr_without_coefficient(Context *ctx, const Expr *e) {
    if (!leading_number(e)) return e;
    if (e->kind == EXPR_NUMBER) return expr_integer(ctx, 1);
    if (e->count == 2) return e->args[1];
    return store_intern(
        ctx, &(Blueprint){.kind = EXPR_PRODUCT, .args = e->args + 1, .count = e->count - 1});
}

const Expr *expr_base(const Expr *e) {
    return e->kind == EXPR_POWER ? e->args[0] : e;
}

const Expr *expr_exponent(Context *ctx, const Expr *e) {
    return e->kind == EXPR_POWER ? e->args[1] : expr_integer(ctx, 1);
}

Ratio expr_split_quotient(Context *ctx, const Expr *e) {
    const ExprList factors = expr_factors(ctx, e);
    ExprList above = {0}, below = {0};
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *factor = factors.items[i];
        if (factor->kind == EXPR_NUMBER && !factor->digits) {
            const Rational number = *factor->number;
            LIST_PUSH(ctx, above, expr_number(ctx, rational_from_integer(number.numerator)));
            LIST_PUSH(ctx, below, expr_number(ctx, rational_from_integer(number.denominator)));
        } else if (factor->kind == EXPR_POWER && expr_has_minus(factor->args[1])) {
            LIST_PUSH(ctx, below, expr_invert(ctx, factor));
        } else {
            LIST_PUSH(ctx, above, factor);
        }
    }
    Ratio ratio = {expr_product(ctx, above.items, above.count), NULL};
    ratio.denominator = expr_product(ctx, below.items, below.count);
    block_free(ctx, above.items);
    block_free(ctx, below.items);
    return ratio;
}

const char *expr_describe(Context *ctx, const Expr *e) {
    if (ctx->host.describe) return ctx->host.describe(ctx, e);
    if (e->kind == EXPR_NUMBER) return rational_to_string(ctx, *e->number);
    return e->kind == EXPR_SYMBOL ? e->name : "the formula";
}

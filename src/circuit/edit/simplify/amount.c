#include "circuit/edit/simplify/amount.h"

#include <string.h>

static Amount exactly(Rational number) {
    return (Amount){.number = number};
}

Amount amount_of(const Expr *value) {
    if (value->kind == EXPR_NUMBER && !value->digits) return exactly(*value->number);
    return (Amount){.formula = value};
}

const Expr *amount_formula(Context *ctx, Amount a) {
    return a.formula ? a.formula : expr_number(ctx, a.number);
}

bool amount_is_zero(Amount a) {
    if (!a.formula) return rational_sign(a.number) == 0;
    return a.formula->kind == EXPR_NUMBER && rational_sign(*a.formula->number) == 0;
}

Amount amount_add(Context *ctx, Amount a, Amount b) {
    if (!a.formula && !b.formula) return exactly(rational_add(ctx, a.number, b.number));
    return amount_of(expr_add(ctx, amount_formula(ctx, a), amount_formula(ctx, b)));
}

Amount amount_multiply(Context *ctx, Amount a, Amount b) {
    if (!a.formula && !b.formula) return exactly(rational_multiply(ctx, a.number, b.number));
    return amount_of(expr_multiply(ctx, amount_formula(ctx, a), amount_formula(ctx, b)));
}

Amount amount_negate(Context *ctx, Amount a) {
    return a.formula ? amount_of(expr_negate(ctx, a.formula)) : exactly(rational_negate(a.number));
}

Amount amount_invert(Context *ctx, Amount a) {
    if (a.formula || amount_is_zero(a)) return amount_of(expr_invert(ctx, amount_formula(ctx, a)));
    Rational inverse = {a.number.denominator, integer_abs(a.number.numerator)};
    return exactly(rational_sign(a.number) < 0 ? rational_negate(inverse) : inverse);
}

static size_t size_of(Integer a) {
    return a.big ? sizeof(Magnitude) + a.big->count * sizeof(uint64_t) : 0;
}

static Integer copy_to(void *place, Integer a) {
    if (a.big) a.big = memcpy(place, a.big, size_of(a));
    return a;
}

Amount amount_keep(Context *ctx, Region *home, Amount a) {
    size_t top = size_of(a.number.numerator), bottom = size_of(a.number.denominator);
    a.block = NULL;
    if (top + bottom == 0) return a;
    a.block = block_new_in(ctx, home, top + bottom, 1);
    a.number.numerator = copy_to(a.block, a.number.numerator);
    a.number.denominator = copy_to((char *)a.block + top, a.number.denominator);
    return a;
}

void amount_release(Context *ctx, Amount *a) {
    if (a->block) block_free(ctx, a->block);
    *a = exactly(rational_of(0));
}

/* Complex parts, rounding, and order. */
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/poly/parts.h"
#include "cas/roots/constant.h"
#include "io/script/builtin.h"
#include "io/script/operators.h"
#include "io/script/rounding.h"

enum { DEFAULT_DIGITS = 6, MAX_DIGITS = 1000, MAX_RANGE_ITEMS = 10000000 };

static const Expr *real_part(Context *ctx, const Expr *e, const void *unused) {
    (void)unused;
    return expr_complex_parts(ctx, e).real;
}

static const Expr *imaginary_part(Context *ctx, const Expr *e, const void *unused) {
    (void)unused;
    return expr_complex_parts(ctx, e).imaginary;
}

static const Expr *conjugated(Context *ctx, const Expr *e, const void *unused) {
    (void)unused;
    return expr_conjugate(ctx, e);
}

static const Value *run_re(Context *ctx, const Arguments *arguments) {
    return value_map(ctx, arguments->values[0], real_part, NULL);
}

static const Value *run_im(Context *ctx, const Arguments *arguments) {
    return value_map(ctx, arguments->values[0], imaginary_part, NULL);
}

static const Value *run_conjugate(Context *ctx, const Arguments *arguments) {
    return value_map(ctx, arguments->values[0], conjugated, NULL);
}

static const Expr *squared_magnitude(Context *ctx, ComplexParts z) {
    const Expr *square = expr_raise(ctx, z.real, 2);
    return expr_factor(ctx, expr_add(ctx, square, expr_raise(ctx, z.imaginary, 2)));
}

static const Value *run_magnitude(Context *ctx, const Arguments *arguments) {
    ComplexParts z = expr_complex_parts(ctx, argument_formula(ctx, arguments, 0));
    return value_formula(ctx, expr_sqrt(ctx, squared_magnitude(ctx, z)));
}

/* That of a phasor is worked out; that of a real formula, or one in s or z, stays as written. */
static const Value *run_abs(Context *ctx, const Arguments *arguments) {
    const Expr *e = argument_formula(ctx, arguments, 0);
    if (expr_contains(ctx, e, expr_j(ctx)) && !expr_contains(ctx, e, expr_s(ctx)) &&
        !expr_contains(ctx, e, expr_symbol(ctx, "z")))
        return run_magnitude(ctx, arguments);
    return value_formula(ctx, expr_call(ctx, FUNCTION_ABS, e));
}

static const Expr *common_logarithm(Context *ctx, const Expr *e) {
    if (e->kind == EXPR_NUMBER && !e->digits) {
        Decimal leading = rational_round(ctx, *e->number, 1);
        if (integer_is(leading.digits, 1) &&
            rational_equal(rational_from_decimal(ctx, leading), *e->number))
            return expr_integer(ctx, leading.exponent);
    }
    const Expr *ten = expr_call(ctx, FUNCTION_LOG, expr_integer(ctx, 10));
    return expr_divide(ctx, expr_call(ctx, FUNCTION_LOG, e), ten);
}

static const Value *run_log10(Context *ctx, const Arguments *arguments) {
    return value_formula(ctx, common_logarithm(ctx, argument_formula(ctx, arguments, 0)));
}

static const Value *run_db(Context *ctx, const Arguments *arguments) {
    ComplexParts z = expr_complex_parts(ctx, argument_formula(ctx, arguments, 0));
    const Expr *bels = common_logarithm(ctx, squared_magnitude(ctx, z));
    return value_formula(ctx, expr_multiply(ctx, expr_integer(ctx, 10), bels));
}

/* atan(y/x) is right only in the right half-plane. Where the side is not known, the half-angle
 * formula 2*atan(y/(|z| + x)) holds everywhere but on the negative real axis. */
static const Value *run_angle(Context *ctx, const Arguments *arguments) {
    ComplexParts z = expr_complex_parts(ctx, argument_formula(ctx, arguments, 0));
    int side = 0, half = 0;
    bool known_side = formula_sign(ctx, z.real, &side);
    bool known_half = formula_sign(ctx, z.imaginary, &half);
    if (known_half && !half && (!known_side || !side))
        fail(ctx, ERROR_UNSOLVABLE,
             known_side ? "0 has no angle" : "the angle is 0 or pi, by a sign that is not known");
    if (known_side && known_half && !side)
        return value_formula(ctx, expr_multiply(ctx, expr_fraction(ctx, half, 2), expr_pi(ctx)));
    if (known_side && (side > 0 || known_half)) {
        const Expr *slope = expr_factor(ctx, expr_divide(ctx, z.imaginary, z.real));
        const Expr *turn = expr_integer(ctx, side > 0 ? 0 : half < 0 ? -1 : 1);
        turn = expr_multiply(ctx, turn, expr_pi(ctx));
        return value_formula(ctx, expr_add(ctx, turn, expr_call(ctx, FUNCTION_ATAN, slope)));
    }
    const Expr *reach = expr_add(ctx, expr_sqrt(ctx, squared_magnitude(ctx, z)), z.real);
    const Expr *half_angle = expr_call(ctx, FUNCTION_ATAN, expr_divide(ctx, z.imaginary, reach));
    return value_formula(ctx, expr_add(ctx, half_angle, half_angle));
}

static const Value *run_numeric(Context *ctx, const Arguments *arguments) {
    int64_t wanted = DEFAULT_DIGITS;
    if (arguments->count > 1) wanted = value_to_integer(ctx, arguments->values[1]);
    if (wanted < 1 || wanted > MAX_DIGITS)
        fail(ctx, ERROR_INPUT, "the number of digits is from 1 to %d", MAX_DIGITS);
    return value_rounded(ctx, arguments->values[0], (unsigned)wanted);
}

static const Value *run_floor(Context *ctx, const Arguments *arguments) {
    const Expr *e = argument_formula(ctx, arguments, 0);
    if (e->kind != EXPR_NUMBER)
        fail(ctx, ERROR_INPUT, "floor needs a fraction or a decimal: use numeric() first");
    return value_formula(ctx,
                         expr_number(ctx, rational_from_integer(rational_floor(ctx, *e->number))));
}

static const Value *extreme(Context *ctx, const Arguments *arguments, int direction) {
    ValueList items = argument_items(ctx, arguments);
    if (!items.count) fail(ctx, ERROR_INPUT, "the list is empty");
    const Value *best = items.items[0];
    for (size_t i = 1; i < items.count; i++)
        if (values_order(ctx, items.items[i], best) * direction > 0) best = items.items[i];
    return best;
}

static const Value *run_min(Context *ctx, const Arguments *arguments) {
    return extreme(ctx, arguments, -1);
}

static const Value *run_max(Context *ctx, const Arguments *arguments) {
    return extreme(ctx, arguments, 1);
}

static const Value *run_sum(Context *ctx, const Arguments *arguments) {
    ValueList items = argument_items(ctx, arguments);
    ExprList terms = {0};
    for (size_t i = 0; i < items.count; i++)
        LIST_PUSH(ctx, terms, value_scalar(ctx, items.items[i]));
    return value_formula(ctx, expr_sum(ctx, terms.items, terms.count));
}

enum { RANGE_FIRST, RANGE_LAST, RANGE_STEP, RANGE_PART_COUNT };

const Value *range_new(Context *ctx, const Arguments *arguments) {
    Value *range = value_list(ctx);
    for (size_t i = 0; i < RANGE_PART_COUNT; i++) {
        const Expr *part =
            i < arguments->count ? argument_formula(ctx, arguments, i) : expr_integer(ctx, 1);
        if (part->kind != EXPR_NUMBER)
            fail(ctx, ERROR_INPUT, "a range needs numbers, and %s is not one",
                 expr_describe(ctx, part));
        if (i == RANGE_STEP && !rational_sign(*part->number))
            fail(ctx, ERROR_INPUT, "the step of a range cannot be 0");
        value_add(ctx, range, NULL, value_formula(ctx, part));
    }
    return range;
}

const Value *range_item(Context *ctx, const Value *range, size_t index) {
    const Field *parts = range->fields.items;
    const Expr *stride = parts[RANGE_STEP].value->formula;
    const Expr *way = expr_multiply(ctx, stride, expr_integer(ctx, (int64_t)index));
    const Expr *item = expr_add(ctx, parts[RANGE_FIRST].value->formula, way);
    int order = rational_compare(ctx, *item->number, *parts[RANGE_LAST].value->formula->number);
    return order * rational_sign(*stride->number) > 0 ? NULL : value_formula(ctx, item);
}

static const Value *run_range(Context *ctx, const Arguments *arguments) {
    const Value *range = range_new(ctx, arguments), *item;
    if (range_item(ctx, range, MAX_RANGE_ITEMS))
        fail(ctx, ERROR_LIMIT, "the range is past the limit of %d items", MAX_RANGE_ITEMS);
    Value *list = value_list(ctx);
    while ((item = range_item(ctx, range, list->fields.count)) != NULL)
        value_add(ctx, list, NULL, item);
    return list;
}

static const Builtin builtins[] = {
    {"numeric", "f[, digits]", 1, 2, NULL, run_numeric, "with its numbers rounded, to 6 digits"},
    {"re", "f", 1, 1, NULL, run_re, "the real part"},
    {"im", "f", 1, 1, NULL, run_im, "the imaginary part"},
    {"conjugate", "f", 1, 1, NULL, run_conjugate, "with -j for j"},
    {"abs", "f", 1, 1, NULL, run_abs, "the absolute value, or the magnitude of a phasor"},
    {"magnitude", "f", 1, 1, NULL, run_magnitude, "sqrt(re(f)^2 + im(f)^2)"},
    {"angle", "f", 1, 1, NULL, run_angle, "in radians, from -pi to pi"},
    {"db", "f", 1, 1, NULL, run_db, "20*log10(magnitude(f))"},
    {"log10", "f", 1, 1, NULL, run_log10, "the common logarithm"},
    {"floor", "x", 1, 1, NULL, run_floor, "rounded down to a whole number"},
    {"min", "x...", 1, ANY_NUMBER, NULL, run_min, "the least of them, or of a list"},
    {"max", "x...", 1, ANY_NUMBER, NULL, run_max, "the greatest"},
    {"sum", "x...", 1, ANY_NUMBER, NULL, run_sum, "their sum"},
    {"range", "first, last[, step]", 2, 3, NULL, run_range, "a list that includes both ends"},
};

const BuiltinGroup number_builtins = {"Numbers", builtins, COUNT_OF(builtins)};

/* Routh's array is Euclid's algorithm on the even and odd parts of a polynomial. Each row is the
 * remainder of the two above it, and by Sturm's theorem the first column changes sign once for each
 * root in the right half-plane:
 *
 *     s^3 + 10*s^2 + 31*s + 1030        s^3 |    1    31
 *                                       s^2 |   10  1030
 *                                       s^1 |  -72            two changes
 *                                       s^0 | 1030
 *
 * A row of zeros: the row above divides both parts. That auxiliary polynomial has its roots in
 * pairs r, -r, among them all those on the axis. Its derivative takes the place of the zeros; the
 * changes from there down count its roots on the right, and twice that leaves those on the axis.
 * Any that a second auxiliary polynomial has on the axis are repeated.
 *
 * A zero first entry: textbooks put in a small epsilon. That moves every root a little, so it is
 * sound only when none is on the axis, and only once. Otherwise a row that starts with k zeros is
 * multiplied by 1 + (-s^2)^k. On the axis this is 1 + w^(2k) > 0, so no root crosses or leaves it.
 *
 * The cost is n^2/4 operations on formulas. */
#include "cas/system/routh.h"

#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"

/* Past this degree, formulas in epsilon are too long to be of use to a reader. */
enum { MOST_DEGREE_FOR_EPSILON = 10 };

typedef struct {
    Context *ctx;
    unsigned options;
    const Expr *epsilon; /* once it is in use */
    bool may_use_epsilon;
} Builder;

static bool explains(const Builder *b) {
    return (b->options & ROUTH_TEXTBOOK) && steps_wanted(b->ctx);
}

static ExprList row_new(Context *ctx, size_t power) {
    return (ExprList){NEW_ARRAY(ctx, const Expr *, power / 2 + 1), power / 2 + 1, 0};
}

static ExprList row_of_coefficients(Context *ctx, ExprList p, size_t power) {
    const ExprList row = row_new(ctx, power);
    for (size_t i = 0; i < row.count; i++) row.items[i] = p.items[power - 2 * i];
    return row;
}

static ExprList row_polynomial(Context *ctx, ExprList row, size_t power) {
    const Expr **p = NEW_ARRAY(ctx, const Expr *, power + 1);
    for (size_t k = 0; k <= power; k++)
        p[power - k] = k % 2 ? expr_integer(ctx, 0) : row.items[k / 2];
    return coefficients_new(ctx, p, power + 1);
}

/* With symbols the entries swell from row to row. A new row costs about the product of the sizes of
 * the two above it, so it is refused before that time is spent. */
static void check_row_size(Context *ctx, ExprList upper, ExprList lower, size_t power) {
    if (!coefficients_have_symbol(upper) || !coefficients_have_symbol(lower)) return;
    const double work = (double)expr_walk(ctx, upper.items, upper.count).nodes.count *
                        (double)expr_walk(ctx, lower.items, lower.count).nodes.count;
    if (work <= (double)ctx->limits.terms) return;
    fail(ctx, ERROR_LIMIT,
         "with so many symbols, row s^%zu of Routh's array is more work than the limit of %llu "
         "terms allows; put in values with --numeric or --set, or raise --max-terms",
         power, (unsigned long long)ctx->limits.terms);
}

static ExprList row_remainder(Context *ctx, ExprList upper, ExprList lower, size_t power) {
    const ExprList row = row_new(ctx, power);
    if (power == 0) { /* there is nothing to take away */
        row.items[0] = upper.items[1];
        return row;
    }
    check_row_size(ctx, upper, lower, power);
    const Expr *ratio = coefficient_cancel(ctx, expr_divide(ctx, upper.items[0], lower.items[0]));
    for (size_t i = 0; i < row.count; i++) {
        const Expr *taken = expr_multiply(ctx, ratio, coefficients_get(ctx, lower, i + 1));
        row.items[i] = coefficient_cancel(ctx, expr_subtract(ctx, upper.items[i + 1], taken));
    }
    return row;
}

static RouthRow replace_zero_row(const Builder *b, ExprList above, size_t power) {
    Context *ctx = b->ctx;
    const ExprList auxiliary = row_polynomial(ctx, above, power + 1);
    if (explains(b))
        step(ctx, expr_from_coefficients(ctx, auxiliary, expr_s(ctx)),
             "Row s^%zu is all zero: put in the derivative of the auxiliary polynomial", power);
    const ExprList derivative = coefficients_derivative(ctx, auxiliary);
    return (RouthRow){row_of_coefficients(ctx, derivative, power), ROW_DERIVATIVE, 0};
}

static bool epsilon_is_sound(const Builder *b, ExprList above, ExprList row, size_t power) {
    if (!b->may_use_epsilon || b->epsilon) return false;
    const ExprList upper = row_polynomial(b->ctx, above, power + 1);
    return coefficients_gcd(b->ctx, upper, row_polynomial(b->ctx, row, power)).count == 1;
}

static RouthRow replace_zero_entry(Builder *b, ExprList above, ExprList row, size_t power,
                                   size_t zeros) {
    Context *ctx = b->ctx;
    if (epsilon_is_sound(b, above, row, power)) {
        row.items[0] = b->epsilon = expr_symbol(ctx, "epsilon");
        step(ctx, NULL, "Row s^%zu starts with zero: put in a small positive epsilon", power);
        return (RouthRow){row, ROW_EPSILON, 0};
    }
    if (explains(b)) {
        const Expr *minus_square = expr_negate(ctx, expr_raise(ctx, expr_s(ctx), 2));
        const Expr *raised = expr_raise(ctx, minus_square, (int64_t)zeros);
        step(ctx, expr_add(ctx, expr_integer(ctx, 1), raised),
             "Row s^%zu starts with zero. An epsilon could move roots off the axis, so multiply "
             "the row by what is positive all along it",
             power);
    }
    for (size_t i = 0; i + zeros < row.count; i++) {
        const Expr *sum =
            (zeros % 2 ? expr_subtract : expr_add)(ctx, row.items[i], row.items[i + zeros]);
        row.items[i] = coefficient_cancel(ctx, sum);
    }
    return (RouthRow){row, ROW_SHIFTED, 0};
}

static size_t leading_zeros(ExprList row) {
    size_t zeros = 0;
    while (zeros < row.count && expr_is(row.items[zeros], 0)) zeros++;
    return zeros;
}

static RouthRow repair(Builder *b, ExprList above, ExprList row, size_t power) {
    const size_t zeros = leading_zeros(row);
    if (zeros == 0) return (RouthRow){row, ROW_REGULAR, 0};
    return zeros == row.count ? replace_zero_row(b, above, power)
                              : replace_zero_entry(b, above, row, power, zeros);
}

static int known_sign(Context *ctx, const Expr *e, unsigned options) {
    int sign = 0;
    if (e->has_symbol && !(options & ROUTH_POSITIVE)) return 0;
    return formula_sign(ctx, e, &sign) ? sign : 0;
}

/* As epsilon goes to zero from above, the lowest powers decide. */
static int entry_sign(const Builder *b, const Expr *entry) {
    if (!b->epsilon) return known_sign(b->ctx, entry, b->options);
    const CoefficientRatio r = coefficients_of_ratio(b->ctx, entry, b->epsilon);
    const Expr *lowest = expr_divide(b->ctx, r.numerator.items[leading_zeros(r.numerator)],
                                     r.denominator.items[leading_zeros(r.denominator)]);
    return known_sign(b->ctx, lowest, b->options);
}

static size_t changes_from(const RouthArray *array, size_t first) {
    size_t changes = 0;
    int last = 0;
    for (size_t i = first; i < array->rows.count; i++) {
        const int sign = array->rows.items[i].sign;
        changes += sign * last < 0;
        if (sign) last = sign;
    }
    return changes;
}

/* The roots on the axis of the first auxiliary polynomial (0) or the second (1). */
static size_t auxiliary_axis_roots(const RouthArray *array, size_t which) {
    for (size_t i = 1; i < array->rows.count; i++)
        if (array->rows.items[i].kind == ROW_DERIVATIVE && which-- == 0)
            return array->rows.count - i - 2 * changes_from(array, i - 1);
    return 0;
}

/* A stable polynomial has a regular array, and all its coefficients have one sign. */
static Stability judge_with_symbols(const Builder *b, const RouthArray *array, ExprList p) {
    bool positive = false, negative = false, missing = false;
    for (size_t k = 0; k < p.count; k++) {
        const int sign = known_sign(b->ctx, p.items[k], b->options);
        positive |= sign > 0;
        negative |= sign < 0;
        missing |= expr_is(p.items[k], 0);
    }
    if (positive && negative) return STABILITY_UNSTABLE;
    return missing || !array->regular || changes_from(array, 0) ? STABILITY_NOT_STABLE
                                                                : STABILITY_CONDITIONAL;
}

static void count_roots(RouthArray *array) {
    array->right = changes_from(array, 0);
    array->axis = auxiliary_axis_roots(array, 0);
    array->left = array->rows.count - 1 - array->right - array->axis;
    array->stability = array->right || auxiliary_axis_roots(array, 1) ? STABILITY_UNSTABLE
                       : array->axis                                  ? STABILITY_MARGINAL
                                                                      : STABILITY_STABLE;
}

static void explain_count(Context *ctx, const RouthArray *array) {
    step(ctx, NULL, "Each change of sign in the first column is a root on the right: %zu in all",
         array->right);
    if (array->axis)
        step(ctx, NULL,
             "The degree of the auxiliary polynomial, less twice the changes from its row down, "
             "leaves %zu on the axis",
             array->axis);
}

RouthArray routh_array(Context *ctx, ExprList p, unsigned options) {
    if (p.count == 0) fail(ctx, ERROR_INPUT, "every s is a root of 0");
    const size_t degree = p.count - 1;
    Builder b = {ctx, options, NULL,
                 (options & ROUTH_TEXTBOOK) && degree <= MOST_DEGREE_FOR_EPSILON &&
                     !coefficients_have_symbol(p)};
    if (explains(&b))
        step(ctx, NULL,
             "Deal the coefficients into two rows. Under the rows (a, b, ...) and (c, d, ...) "
             "comes (b - a*d/c, ...)");
    RouthArray array = {.regular = true, .counted = true};
    for (size_t i = 0; i <= degree; i++) {
        progress(ctx, "building Routh's array", i, degree + 1);
        const RouthRow *rows = array.rows.items;
        const size_t power = degree - i;
        const ExprList raw =
            i < 2 ? row_of_coefficients(ctx, p, power)
                  : row_remainder(ctx, rows[i - 2].entries, rows[i - 1].entries, power);
        RouthRow row = repair(&b, i ? rows[i - 1].entries : raw, raw, power);
        row.sign = entry_sign(&b, row.entries.items[0]);
        array.regular &= row.kind == ROW_REGULAR;
        array.counted &= row.sign != 0 || degree == 0;
        LIST_PUSH(ctx, array.rows, row);
    }
    if (array.counted)
        count_roots(&array);
    else
        array.stability = judge_with_symbols(&b, &array, p);
    if (array.counted && explains(&b)) explain_count(ctx, &array);
    return array;
}

/* Making a product: open the products among the factors, multiply the numbers, sort the rest, and
 * add the exponents of like bases.
 *
 *     (2*x*sqrt(y)) * (3*sqrt(y)/x)   is   6*y
 *
 * Exponentials join into one, and so do square roots of numbers. Joining may give a number or a
 * product (j*j, sqrt(2)*sqrt(6)), so after it the whole is made again, from fewer factors. */
#include "cas/expr/canonical.h"

/* Place 0 of the workspace is kept for the coefficient. */
enum { FIRST = 1 };

static void gather(Context *ctx, Workspace *work, Tally *coefficient, const Expr *factor) {
    if (factor->kind == EXPR_PRODUCT) {
        for (size_t i = 0; i < factor->count; i++) gather(ctx, work, coefficient, factor->args[i]);
    } else if (factor->kind == EXPR_NUMBER) {
        const bool one = rational_equal(coefficient->value, rational_of(1));
        coefficient->value =
            one ? *factor->number : rational_multiply(ctx, coefficient->value, *factor->number);
        coefficient->digits = digits_combine(coefficient->digits, factor->digits);
    } else {
        work->items[work->count++] = factor;
    }
}

static int compare_items(const void *a, const void *b, const void *data) {
    (void)data;
    return compare_factors(*(const Expr *const *)a, *(const Expr *const *)b);
}

static bool is_exponential(const Expr *e) {
    return expr_is_call(e, FUNCTION_EXP);
}

static const Expr *join_exponentials(Context *ctx, const Expr *a, const Expr *b) {
    return expr_call(ctx, FUNCTION_EXP, expr_add(ctx, a->args[0], b->args[0]));
}

/* sqrt(g*x) * sqrt(g*y) = g * sqrt(x*y). */
static const Expr *join_surds(Context *ctx, const Expr *a, const Expr *b) {
    const Integer m = a->args[0]->number->numerator, n = b->args[0]->number->numerator;
    const Integer g = integer_gcd(ctx, m, n), x = integer_quotient(ctx, m, g);
    const Integer rest = integer_multiply(ctx, x, integer_quotient(ctx, n, g));
    const Expr *root = expr_sqrt(ctx, expr_number(ctx, rational_from_integer(rest)));
    return expr_multiply(ctx, expr_number(ctx, rational_from_integer(g)), root);
}

/* Joins the factors of one class in pairs. Returns whether there was a pair. */
static bool join_class(Context *ctx, Workspace *work, bool (*belongs)(const Expr *),
                       const Expr *(*join)(Context *, const Expr *, const Expr *)) {
    size_t kept = FIRST, waiting = 0;
    for (size_t i = FIRST; i < work->count; i++) {
        const Expr *factor = work->items[i];
        if (waiting && belongs(factor)) {
            work->items[waiting] = join(ctx, work->items[waiting], factor);
            waiting = 0;
            continue;
        }
        if (belongs(factor)) waiting = kept;
        work->items[kept++] = factor;
    }
    const bool joined = kept < work->count;
    work->count = kept;
    return joined;
}

/* Returns whether any two factors had one base. */
static bool join_like_bases(Context *ctx, Workspace *work) {
    size_t kept = FIRST;
    for (size_t first = FIRST, end; first < work->count; first = end) {
        const Expr *factor = work->items[first], *base = expr_base(factor);
        for (end = first + 1; end < work->count && expr_base(work->items[end]) == base;) end++;
        if (end - first > 1) {
            for (size_t i = first; i < end; i++)
                work->items[i] = expr_exponent(ctx, work->items[i]);
            factor = expr_power(ctx, base, expr_sum(ctx, work->items + first, end - first));
        }
        work->items[kept++] = factor;
    }
    const bool joined = kept < work->count;
    work->count = kept;
    return joined;
}

static const Expr *finish(Context *ctx, Workspace *work, Tally coefficient) {
    if (rational_sign(coefficient.value) == 0) return expr_integer(ctx, 0);
    sort(ctx, work->items + FIRST, work->count - FIRST, sizeof *work->items, compare_items, NULL);
    const bool joined = join_class(ctx, work, is_exponential, join_exponentials) ||
                        join_class(ctx, work, is_surd, join_surds) || join_like_bases(ctx, work);
    const Expr **factors = work->items + FIRST;
    size_t count = work->count - FIRST;
    if (count == 0 || coefficient.digits || !rational_equal(coefficient.value, rational_of(1))) {
        *--factors = expr_trusted_to(ctx, coefficient.value, coefficient.digits);
        count++;
    }
    if (count == 1) return factors[0];
    return joined ? expr_product(ctx, factors, count)
                  : make_node(ctx, EXPR_PRODUCT, factors, count);
}

const Expr *expr_product(Context *ctx, const Expr *const *factors, size_t count) {
    if (count == 1) return factors[0];
    size_t capacity = FIRST;
    for (size_t i = 0; i < count; i++)
        capacity += factors[i]->kind == EXPR_PRODUCT ? factors[i]->count : 1;
    Workspace work;
    workspace_open(ctx, &work, capacity);
    work.count = FIRST;
    Tally coefficient = {rational_of(1), 0};
    for (size_t i = 0; i < count; i++) gather(ctx, &work, &coefficient, factors[i]);
    const Expr *product = finish(ctx, &work, coefficient);
    workspace_close(ctx, &work);
    return product;
}

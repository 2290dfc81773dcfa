/* Making a sum: open the sums among the terms, sort, and add the coefficients of like terms.
 *
 *     x + (2*x + y) - (y + 1)   is   -1 + 3*x
 *
 * It costs n log n for n terms. */
#include "cas/expr/canonical.h"

/* The sum of which e is a multiple, or NULL. */
static const Expr *inner_sum(const Expr *e) {
    if (e->kind == EXPR_PRODUCT && e->count == 2 && e->args[0]->kind == EXPR_NUMBER) e = e->args[1];
    return e->kind == EXPR_SUM ? e : NULL;
}

static void gather(Context *ctx, Workspace *work, const Expr *term) {
    const Expr *sum = inner_sum(term);
    if (!sum && !expr_is(term, 0)) work->items[work->count++] = term;
    for (size_t i = 0; sum && i < sum->count; i++)
        work->items[work->count++] =
            sum == term ? sum->args[i] : expr_multiply(ctx, term->args[0], sum->args[i]);
}

static int compare_items(const void *a, const void *b, const void *data) {
    (void)data;
    return compare_terms(*(const Expr *const *)a, *(const Expr *const *)b);
}

static const Expr *add_like_terms(Context *ctx, const Expr *const *terms, size_t count) {
    Tally total = {rational_of(0), 0};
    for (size_t i = 0; i < count; i++) {
        const Expr *coefficient = expr_coefficient(ctx, terms[i]);
        total.value = rational_add(ctx, total.value, *coefficient->number);
        total.digits = digits_combine(total.digits, coefficient->digits);
    }
    const Expr *coefficient = expr_trusted_to(ctx, total.value, total.digits);
    if (terms[0]->kind == EXPR_NUMBER) return coefficient;
    return expr_multiply(ctx, coefficient, expr_without_coefficient(ctx, terms[0]));
}

static void merge_like_terms(Context *ctx, Workspace *work) {
    size_t kept = 0;
    for (size_t first = 0, end; first < work->count; first = end) {
        const Expr *term = work->items[first];
        for (end = first + 1; end < work->count && compare_terms(term, work->items[end]) == 0;)
            end++;
        if (end - first > 1) term = add_like_terms(ctx, work->items + first, end - first);
        if (!expr_is(term, 0)) work->items[kept++] = term;
    }
    work->count = kept;
}

const Expr *expr_sum(Context *ctx, const Expr *const *terms, size_t count) {
    if (count == 1) return terms[0];
    size_t capacity = 0;
    for (size_t i = 0; i < count; i++) {
        const Expr *sum = inner_sum(terms[i]);
        capacity += sum ? sum->count : 1;
    }
    Workspace work;
    workspace_open(ctx, &work, capacity);
    for (size_t i = 0; i < count; i++) gather(ctx, &work, terms[i]);
    sort(ctx, work.items, work.count, sizeof *work.items, compare_items, NULL);
    merge_like_terms(ctx, &work);
    const Expr *sum = work.count == 0   ? expr_integer(ctx, 0)
                      : work.count == 1 ? work.items[0]
                                        : make_node(ctx, EXPR_SUM, work.items, work.count);
    workspace_close(ctx, &work);
    return sum;
}

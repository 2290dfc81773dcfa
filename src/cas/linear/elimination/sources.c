#include "cas/linear/elimination/sources.h"

#include "cas/expr/walk.h"

static void clear_denominators(Context *ctx, Source *source) {
    Integer common = integer_of(1), sum = integer_of(0);
    for (size_t i = 0; i < source->vector.count; i++)
        common = integer_lcm(ctx, common, source->vector.items[i].weight->number->denominator);
    const Expr *scale = expr_number(ctx, rational_from_integer(common));
    for (size_t i = 0; i < source->vector.count; i++) {
        Component *c = &source->vector.items[i];
        c->weight = expr_multiply(ctx, c->weight, scale);
        sum = integer_add(ctx, sum, integer_abs(c->weight->number->numerator));
    }
    source->factor = expr_divide(ctx, source->factor, scale);
    source->bits = integer_bits(sum);
}

SourceList sources_of(Context *ctx, Vector drive) {
    SourceList sources = {0};
    WordMap index = {0};
    for (size_t i = 0; i < drive.count; i++) {
        const Expr *number = expr_coefficient(ctx, drive.items[i].weight);
        const Expr *factor = expr_without_coefficient(ctx, drive.items[i].weight);
        factor = expr_multiply(ctx, factor, expr_rounded(ctx, rational_of(1), number->digits));
        size_t place = word_map_get(&index, expr_key(factor));
        if (place >= sources.count) {
            word_map_put(ctx, &index, expr_key(factor), place = sources.count);
            LIST_PUSH(ctx, sources, (Source){.factor = factor});
        }
        LIST_PUSH(ctx, sources.items[place].vector, (Component){drive.items[i].edge, number});
    }
    for (size_t k = 0; k < sources.count; k++) clear_denominators(ctx, &sources.items[k]);
    return sources;
}

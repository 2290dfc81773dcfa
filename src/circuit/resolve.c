/* A depth-first search over symbols, with a stack of its own, since chains may be long. A symbol is
 * begun when those in its definition are pushed, and finished when they all are. */
#include "circuit/resolve.h"

/* Pushes the symbols of `formula` that are not finished. `owner` is the symbol that it defines. */
static void push_needs(Context *ctx, Resolver *resolver, ExprList *stack, const Expr *formula,
                       const Expr *owner) {
    const ExprList symbols = expr_symbols(ctx, formula);
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *symbol = symbols.items[i];
        if (symbol == owner || substitution_get(&resolver->finished, symbol)) continue;
        if (owner && substitution_get(&resolver->begun, symbol))
            fail(ctx, ERROR_INPUT, "the values of %s and %s depend on each other", symbol->name,
                 owner->name);
        LIST_PUSH(ctx, *stack, symbol);
    }
    block_free(ctx, symbols.items);
}

static const Expr *meaning(Context *ctx, const Resolver *resolver, const Expr *symbol,
                           Definition definition) {
    if (!definition.formula) return symbol;
    const Expr *value = expr_substitute(ctx, definition.formula, &resolver->finished);
    return definition.reluctant && value == definition.formula ? symbol : value;
}

const Expr *resolve(Context *ctx, Resolver *resolver, const Expr *formula) {
    if (!formula || !formula->has_symbol) return formula;
    ExprList stack = {0};
    push_needs(ctx, resolver, &stack, formula, NULL);
    while (stack.count > 0) {
        const Expr *symbol = stack.items[stack.count - 1];
        if (substitution_get(&resolver->finished, symbol)) {
            stack.count--;
            continue;
        }
        const Definition definition = resolver->define(ctx, resolver->data, symbol);
        if (definition.formula && !substitution_get(&resolver->begun, symbol)) {
            substitution_put(ctx, &resolver->begun, symbol, symbol);
            push_needs(ctx, resolver, &stack, definition.formula, symbol);
        } else {
            const Expr *value = meaning(ctx, resolver, symbol, definition);
            substitution_put(ctx, &resolver->finished, symbol, value);
        }
    }
    block_free(ctx, stack.items);
    return expr_substitute(ctx, formula, &resolver->finished);
}

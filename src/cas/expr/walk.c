#include "cas/expr/walk.h"

enum { PROGRESS_NODES = 1 << 12 };

/* A node whose arguments up to `next` have been listed. */
typedef struct {
    const Expr *node;
    size_t next;
} Visit;

/* Depth first, with a stack of our own: the height of the root says how deep it can get. */
static void walk_from(Context *ctx, Walk *walk, const Expr *root) {
    if (walk_index(walk, root) != NOT_FOUND) return;
    Visit *stack = block_resize(ctx, NULL, (size_t)root->height + 1, sizeof *stack);
    size_t depth = 0;
    stack[depth++] = (Visit){root, 0};
    while (depth > 0) {
        Visit *top = &stack[depth - 1];
        if (top->next < top->node->count) {
            const Expr *arg = top->node->args[top->next++];
            if (walk_index(walk, arg) == NOT_FOUND) stack[depth++] = (Visit){arg, 0};
            continue;
        }
        word_map_put(ctx, &walk->index, expr_key(top->node), walk->nodes.count);
        LIST_PUSH(ctx, walk->nodes, top->node);
        depth--;
    }
    block_free(ctx, stack);
}

Walk expr_walk(Context *ctx, const Expr *const *roots, size_t count) {
    Walk walk = {0};
    for (size_t i = 0; i < count; i++) walk_from(ctx, &walk, roots[i]);
    return walk;
}

bool expr_contains(Context *ctx, const Expr *e, const Expr *part) {
    if (e->height <= part->height || (part->has_symbol && !e->has_symbol)) return e == part;
    if (e->height <= 2) {
        for (size_t i = 0; i < e->count; i++)
            if (expr_contains(ctx, e->args[i], part)) return true;
        return false;
    }
    Region *scratch = region_enter(ctx);
    const Walk walk = expr_walk(ctx, &e, 1);
    const bool found = walk_index(&walk, part) != NOT_FOUND;
    region_free(ctx, scratch);
    return found;
}

ExprList expr_symbols(Context *ctx, const Expr *e) {
    if (!e->has_symbol) return (ExprList){0};
    Region *scratch = region_enter(ctx);
    const Walk walk = expr_walk(ctx, &e, 1);
    region_leave(ctx, scratch);
    ExprList symbols = {0};
    for (size_t i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.items[i]->kind == EXPR_SYMBOL) LIST_PUSH(ctx, symbols, walk.nodes.items[i]);
    region_free(ctx, scratch);
    expr_sort(ctx, symbols.items, symbols.count);
    return symbols;
}

void substitution_put(Context *ctx, Substitution *substitution, const Expr *from, const Expr *to) {
    LIST_PUSH(ctx, substitution->values, to);
    word_map_put(ctx, &substitution->index, expr_key(from), substitution->values.count - 1);
}

const Expr *substitution_get(const Substitution *substitution, const Expr *from) {
    const size_t index = word_map_get(&substitution->index, expr_key(from));
    return index == NOT_FOUND ? NULL : substitution->values.items[index];
}

/* Each node becomes its replacement, or else is rebuilt and passed through the rule, if any. The
 * rule runs in the caller's region, as it may keep what it allocates. */
static const Expr *transform(Context *ctx, const Expr *e, const Substitution *substitution,
                             RewriteRule *rule, const void *data) {
    Region *scratch = region_enter(ctx);
    const Walk walk = expr_walk(ctx, &e, 1);
    const Expr **results = NEW_ARRAY(ctx, const Expr *, walk.nodes.count);
    size_t widest = 0;
    for (size_t i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.items[i]->count > widest) widest = walk.nodes.items[i]->count;
    const Expr **args = NEW_ARRAY(ctx, const Expr *, widest);
    if (rule) region_leave(ctx, scratch);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        if ((i + 1) % PROGRESS_NODES == 0) progress(ctx, "substituting", i, walk.nodes.count);
        const Expr *node = walk.nodes.items[i];
        results[i] = substitution_get(substitution, node);
        if (results[i]) continue;
        for (size_t k = 0; k < node->count; k++)
            args[k] = results[walk_index(&walk, node->args[k])];
        results[i] = expr_rebuild(ctx, node, args);
        if (rule) results[i] = rule(ctx, results[i], data);
    }
    const Expr *result = results[walk.nodes.count - 1];
    region_free(ctx, scratch);
    return result;
}

const Expr *expr_substitute(Context *ctx, const Expr *e, const Substitution *substitution) {
    const Expr *replacement = substitution_get(substitution, e);
    if (replacement) return replacement;
    if (e->count == 0 || substitution->values.count == 0) return e;
    return transform(ctx, e, substitution, NULL, NULL);
}

const Expr *expr_replace(Context *ctx, const Expr *e, const Expr *from, const Expr *to) {
    Region *scratch = region_enter(ctx);
    Substitution substitution = {0};
    substitution_put(ctx, &substitution, from, to);
    e = expr_substitute(ctx, e, &substitution);
    region_free(ctx, scratch);
    return e;
}

const Expr *expr_rewrite(Context *ctx, const Expr *e, RewriteRule *rule, const void *data) {
    const Substitution none = {0};
    return transform(ctx, e, &none, rule, data);
}

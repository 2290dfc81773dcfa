/* The solvers wrap every partial result in a group, and a printer gives each group a name:
 *
 *     x1 = C2*R2*s + 1,  x2 = C1*x1 + C2,  x3 = R1*s*x2 + x1
 *
 * Only x1 needs one. Two passes over the DAG count the uses of each group and open the others. */
#include "cas/linear/nest.h"

#include "cas/expr/walk.h"

enum { MANY = 2, LINE_LEAVES = 16 };

typedef struct {
    const Expr *tidied;
    size_t leaves; /* that are written where it is used */
    uint8_t uses;  /* how often it is written, up to MANY */
    bool is_root;
} Tally;

static void add_uses(Tally *tally, unsigned uses) {
    tally->uses = (uint8_t)(tally->uses + uses < MANY ? tally->uses + uses : MANY);
}

static void count_uses(const Walk *walk, Tally *tallies) {
    for (size_t i = walk->nodes.count; i-- > 0;) {
        const Expr *e = walk->nodes.items[i];
        const unsigned uses = expr_is_call(e, FUNCTION_GROUP) ? 1 : tallies[i].uses;
        for (size_t k = 0; k < e->count; k++)
            if (e->args[k]->count > 0) add_uses(&tallies[walk_index(walk, e->args[k])], uses);
    }
}

static void tidy_node(Context *ctx, const Walk *walk, Tally *tallies, size_t index,
                      ExprList *args) {
    const Expr *e = walk->nodes.items[index];
    Tally *tally = &tallies[index];
    bool changed = false;
    args->count = 0;
    for (size_t k = 0; k < e->count; k++) {
        const Expr *old = e->args[k];
        const Tally arg = old->count ? tallies[walk_index(walk, old)] : (Tally){old, 1, 0, false};
        LIST_PUSH(ctx, *args, arg.tidied);
        tally->leaves += arg.leaves;
        changed |= arg.tidied != old;
    }
    const bool is_group = expr_is_call(e, FUNCTION_GROUP);
    if (is_group && tally->uses < MANY && (tally->is_root || tally->leaves <= LINE_LEAVES)) {
        tally->tidied = args->items[0];
        return;
    }
    tally->tidied = changed ? expr_rebuild(ctx, e, args->items) : e;
    if (is_group) tally->leaves = 1;
}

void nest_tidy(Context *ctx, const Expr **formulas, size_t count) {
    Region *scratch = region_enter(ctx);
    const Walk walk = expr_walk(ctx, formulas, count);
    Tally *tallies = NEW_ARRAY(ctx, Tally, walk.nodes.count);
    for (size_t i = 0; i < count; i++) {
        Tally *root = &tallies[walk_index(&walk, formulas[i])];
        add_uses(root, 1);
        root->is_root = true;
    }
    count_uses(&walk, tallies);
    ExprList args = {0};
    for (size_t i = 0; i < walk.nodes.count; i++) {
        if (i % 4096 == 0) progress(ctx, "nesting", i, walk.nodes.count);
        tidy_node(ctx, &walk, tallies, i, &args);
    }
    for (size_t i = 0; i < count; i++) formulas[i] = tallies[walk_index(&walk, formulas[i])].tidied;
    region_free(ctx, scratch);
}

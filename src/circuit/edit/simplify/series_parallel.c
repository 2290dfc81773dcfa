/* Series and parallel merging, to a fixed point.
 *
 * A branch from the queue looks for a partner among those that have left it: in a hash table under
 * its two nodes, and along its chain of nodes that join two branches and nothing else. Without one
 * it settles; with one, their merger goes to the back of the queue. So n like branches merge as a
 * balanced tree, and the whole takes a few constant-time moves for each element.
 *
 * Values either add, or add as reciprocals: a b / (a + b). Initial conditions add in the first
 * case weighted by the values, which keeps the charge or flux, and in the second plainly. */
#include "cas/base/hash.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/immittance.h"
#include "circuit/edit/simplify/moves.h"

/* How far a chain is followed each way: more than the sorts of branch that can settle in one. */
enum { REACH = 16 };

typedef struct {
    bool parallel;
    bool opposed; /* whether the two point different ways */
} Joint;

/* The second branch's setting in the direction of the first; 0 when it is not set. */
static const Expr *directed_setting(Context *ctx, const Branch *b, SettingKey key, bool opposed) {
    const Expr *value = element_setting(&b->element, key);
    if (!value) return expr_integer(ctx, 0);
    return opposed ? expr_negate(ctx, value) : value;
}

/* NULL when neither has the setting. `total` is the sum of the values, for a weighted mean. */
static const Expr *merged_setting(Context *ctx, const Branch *a, const Branch *b, SettingKey key,
                                  Joint joint, const Amount *total) {
    if (!element_setting(&a->element, key) && !element_setting(&b->element, key)) return NULL;
    const Expr *x = directed_setting(ctx, a, key, false);
    const Expr *y = directed_setting(ctx, b, key, joint.opposed);
    if (!total) return expr_add(ctx, x, y);
    if (x == y) return x;
    x = expr_multiply(ctx, x, amount_formula(ctx, a->amount));
    y = expr_multiply(ctx, y, amount_formula(ctx, b->amount));
    return value_tidied(ctx, expr_divide(ctx, expr_add(ctx, x, y), amount_formula(ctx, *total)));
}

/* False where the two make no element: two voltage sources in parallel, R and -R. */
static bool merged_amount(Context *ctx, const Branch *a, const Branch *b, ElementKind kind,
                          Joint joint, Amount *result) {
    Amount x = branch_amount_as(ctx, a, kind), y = branch_amount_as(ctx, b, kind);
    bool source = element_is_source(&a->element);
    if (kind_adds_in_parallel(kind) == joint.parallel) {
        *result = amount_add(ctx, x, source && joint.opposed ? amount_negate(ctx, y) : y);
        return !amount_is_zero(*result) || (!element_setting(&a->element, SETTING_IC) &&
                                            !element_setting(&b->element, SETTING_IC));
    }
    if (source || (amount_is_zero(x) && amount_is_zero(y))) return false;
    if (amount_is_zero(x) || amount_is_zero(y)) {
        *result = amount_is_zero(x) ? x : y;
        return true;
    }
    Amount sum = amount_add(ctx, amount_invert(ctx, x), amount_invert(ctx, y));
    if (amount_is_zero(sum)) return false;
    *result = amount_invert(ctx, sum);
    return true;
}

static void merge_settings(Context *ctx, Branch *a, const Branch *b, ElementKind kind, Joint joint,
                           Amount merged) {
    if (a->element.setting_count == 0 && b->element.setting_count == 0) return;
    const Amount *total = kind_adds_in_parallel(kind) == joint.parallel ? &merged : NULL;
    const Expr *ic =
        kind == ELEMENT_IMPEDANCE ? NULL : merged_setting(ctx, a, b, SETTING_IC, joint, total);
    const Expr *ac = merged_setting(ctx, a, b, SETTING_AC, joint, NULL);
    element_set(ctx, &a->element, SETTING_IC, ic);
    element_set(ctx, &a->element, SETTING_AC, ac);
    element_set(ctx, &a->element, SETTING_TOL, NULL);
}

/* Makes branch `kept` stand for both, and removes the other. */
static bool absorb(Context *ctx, Graph *graph, size_t kept, size_t gone, Joint joint) {
    Branch *a = &graph->branches.items[kept], *b = &graph->branches.items[gone];
    ElementKind kind = a->element.kind == b->element.kind ? a->element.kind : ELEMENT_IMPEDANCE;
    Amount merged;
    Region *scratch = region_enter(ctx);
    bool possible = merged_amount(ctx, a, b, kind, joint, &merged);
    if (possible) merged = amount_keep(ctx, graph->home, merged);
    region_free(ctx, scratch);
    if (!possible) return false;
    merge_settings(ctx, a, b, kind, joint, merged);
    amount_release(ctx, &a->amount);
    a->amount = merged;
    a->element.kind = kind;
    if (b->line < a->line) a->line = b->line;
    graph_remove(ctx, graph, gone);
    graph_enqueue(ctx, graph, kept);
    return true;
}

static void record(Context *ctx, Graph *graph, size_t kept, size_t gone, const char *how) {
    size_t labels[] = {graph->branches.items[kept].label, graph->branches.items[gone].label};
    graph_record(ctx, graph, kept, how, (IndexList){labels, 2, 0});
}

static bool comes_first(const Graph *graph, size_t a, size_t b) {
    return graph->branches.items[a].rank <= graph->branches.items[b].rank;
}

/* Passive branches that may mix share a key. `attempt` steps past those that would not merge. */
static uint64_t parallel_key(const Graph *graph, const Branch *branch, uint64_t attempt) {
    Node a = branch->element.pins[0], b = branch->element.pins[1];
    uint64_t nodes = a < b ? (uint64_t)a << 32 | b : (uint64_t)b << 32 | a;
    bool mixes = graph->mix_kinds && element_is_passive(&branch->element);
    return hash_mix(hash_mix(nodes, mixes ? ELEMENT_IMPEDANCE : branch->element.kind), attempt);
}

static bool is_settled_beside(const Branch *other, const Branch *branch) {
    const Node *p = other->element.pins, *q = branch->element.pins;
    return other != branch && other->alive && !other->waiting &&
           ((p[0] == q[0] && p[1] == q[1]) || (p[0] == q[1] && p[1] == q[0]));
}

/* Without a partner, the branch is entered in the first stale place under its nodes. */
static bool merge_in_parallel(Context *ctx, Graph *graph, WordMap *parallels, size_t index) {
    const Branch *branch = &graph->branches.items[index];
    uint64_t vacant = REACH;
    for (uint64_t attempt = 0; attempt < REACH; attempt++) {
        size_t found = word_map_get(parallels, parallel_key(graph, branch, attempt));
        if (found == NOT_FOUND || !is_settled_beside(&graph->branches.items[found], branch)) {
            if (vacant == REACH) vacant = attempt;
            if (found == NOT_FOUND) break;
            continue;
        }
        const Branch *other = &graph->branches.items[found];
        Joint joint = {true, other->element.pins[0] != branch->element.pins[0]};
        size_t kept = comes_first(graph, found, index) ? found : index, gone = found + index - kept;
        if (graph_alike(graph, other, branch) && absorb(ctx, graph, kept, gone, joint)) {
            record(ctx, graph, kept, gone, "in parallel");
            return true;
        }
    }
    word_map_put(ctx, parallels, parallel_key(graph, branch, vacant), index);
    return false;
}

/* Branches in series, each given by the end at which the chain enters it. */
typedef struct {
    End entries[2 * REACH + 1];
    size_t count;
} Chain;

/* The end of the settled branch that follows in series beyond `end`, or NOT_FOUND. */
static End end_beyond(const Graph *graph, const Chain *chain, End end) {
    const Vertex *vertex = &graph->vertices[graph_node_at(graph, end)];
    if (vertex->anchored || vertex->degree != 2) return NOT_FOUND;
    End beyond = vertex->first == end ? graph_next_end(graph, end) : vertex->first;
    for (size_t i = 0; i < chain->count; i++)
        if (chain->entries[i] / 2 == beyond / 2) return NOT_FOUND;
    return graph_branch_at(graph, beyond)->waiting ? NOT_FOUND : beyond;
}

static void extend_chain(const Graph *graph, Chain *chain) {
    for (size_t k = 0; k < REACH; k++) {
        End next = end_beyond(graph, chain, opposite_end(chain->entries[chain->count - 1]));
        if (next == NOT_FOUND) return;
        chain->entries[chain->count++] = next;
    }
}

static Chain reversed(const Chain *chain) {
    Chain result = {.count = chain->count};
    for (size_t i = 0; i < chain->count; i++)
        result.entries[i] = opposite_end(chain->entries[chain->count - 1 - i]);
    return result;
}

/* Merges link j of the chain into link i < j. The branch before j closes the gap. */
static bool merge_links(Context *ctx, Graph *graph, const Chain *chain, size_t i, size_t j) {
    End kept = chain->entries[i], gone = chain->entries[j], before = chain->entries[j - 1];
    Node far = graph_node_at(graph, opposite_end(gone));
    if (graph_node_at(graph, before) == far) return false;
    if (!absorb(ctx, graph, kept / 2, gone / 2, (Joint){false, kept % 2 != gone % 2})) return false;
    for (size_t k = i + 1; k < j; k++)
        graph->vertices[graph_node_at(graph, chain->entries[k])].shifted = true;
    graph_move_end(graph, opposite_end(before), far);
    graph_enqueue(ctx, graph, before / 2);
    record(ctx, graph, kept / 2, gone / 2, "in series");
    return true;
}

static bool merge_pair(Context *ctx, Graph *graph, const Chain *chain, size_t i, size_t j) {
    End first = chain->entries[i], second = chain->entries[j];
    if (!graph_alike(graph, graph_branch_at(graph, first), graph_branch_at(graph, second)))
        return false;
    if (comes_first(graph, first / 2, second / 2)) return merge_links(ctx, graph, chain, i, j);
    Chain back = reversed(chain);
    return merge_links(ctx, graph, &back, chain->count - 1 - j, chain->count - 1 - i);
}

/* The branch may have joined two settled chains, so any pair may be new. Near ones go first. */
static void merge_in_series(Context *ctx, Graph *graph, size_t index) {
    Chain chain = {{2 * index + 1}, 1};
    extend_chain(graph, &chain);
    chain = reversed(&chain);
    extend_chain(graph, &chain);
    for (size_t distance = 1; distance < chain.count; distance++)
        for (size_t i = 0; i + distance < chain.count; i++)
            if (merge_pair(ctx, graph, &chain, i, i + distance)) {
                graph_enqueue(ctx, graph, index);
                return;
            }
}

void merge_series_parallel(Context *ctx, Graph *graph, WordMap *parallels) {
    enum { REPORT_EVERY = 256 };
    while (graph->head < graph->queue.count) {
        size_t index = graph->queue.items[graph->head++];
        Branch *branch = &graph->branches.items[index];
        branch->waiting = false;
        if (graph->head % REPORT_EVERY == 0) progress(ctx, "merging elements", 0, 0);
        if (!branch->alive) continue;
        if (branch->fixed || !merge_in_parallel(ctx, graph, parallels, index))
            merge_in_series(ctx, graph, index);
    }
    graph->head = graph->queue.count = 0;
}

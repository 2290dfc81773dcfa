/* The star-mesh transformation. A node with arms of admittance y_1 .. y_d is replaced by a branch
 *
 *     y_i y_k / (y_1 + ... + y_d)
 *
 * between each two of its neighbours. It is one step of Gauss's elimination; for d = 3 it is the
 * wye-delta transformation, which keeps the number of branches and so is always made. A greater d
 * adds branches at first, so it is made only within a part of the circuit that is sure to end up
 * smaller. Nodes of low degree go first, which keeps the meshes small. */
#include "cas/base/text.h"
#include "circuit/edit/draft.h"
#include "circuit/edit/immittance.h"
#include "circuit/edit/simplify/moves.h"

enum { WYE = 3 };

static bool is_star(const Graph *graph, Node node) {
    const Vertex *vertex = &graph->vertices[node];
    if (vertex->anchored || vertex->degree < 2) return false;
    const Branch *first = graph_branch_at(graph, vertex->first);
    for (End end = vertex->first; end != NOT_FOUND; end = graph_next_end(graph, end)) {
        const Branch *arm = graph_branch_at(graph, end);
        const Expr *ic = element_setting(&arm->element, SETTING_IC);
        if (!graph_alike(graph, first, arm) || !element_is_passive(&arm->element) || arm->traits ||
            (ic && !expr_is(ic, 0)) || amount_is_zero(arm->amount))
            return false;
    }
    return true;
}

typedef struct {
    Node tip;
    size_t branch;
    Amount admittance; /* but for a factor common to all the arms, such as s */
} Arm;

typedef struct {
    Arm *arms;
    size_t count;
    ElementKind kind;
    const char *how;
    IndexList labels;
} Star;

static int compare_arms(const void *a, const void *b, const void *data) {
    const Branch *branches = data;
    size_t x = branches[((const Arm *)a)->branch].rank, y = branches[((const Arm *)b)->branch].rank;
    return (x > y) - (x < y);
}

static Star star_at(Context *ctx, const Graph *graph, Node node) {
    const Vertex *vertex = &graph->vertices[node];
    Star star = {.arms = NEW_ARRAY(ctx, Arm, vertex->degree),
                 .kind = graph_branch_at(graph, vertex->first)->element.kind};
    for (End end = vertex->first; end != NOT_FOUND; end = graph_next_end(graph, end)) {
        star.arms[star.count++] =
            (Arm){.tip = graph_node_at(graph, opposite_end(end)), .branch = end / 2};
        if (graph_branch_at(graph, end)->element.kind != star.kind) star.kind = ELEMENT_IMPEDANCE;
    }
    sort(ctx, star.arms, star.count, sizeof(Arm), compare_arms, graph->branches.items);
    for (size_t i = 0; i < star.count; i++) {
        const Branch *branch = &graph->branches.items[star.arms[i].branch];
        Amount value = branch_amount_as(ctx, branch, star.kind);
        star.arms[i].admittance =
            kind_adds_in_parallel(star.kind) ? value : amount_invert(ctx, value);
        LIST_PUSH(ctx, star.labels, branch->label);
    }
    return star;
}

static Amount tidied(Context *ctx, Amount a) {
    return a.formula ? amount_of(value_tidied(ctx, a.formula)) : a;
}

static void add_side(Context *ctx, Graph *graph, const Star *star, const Arm *a, const Arm *b,
                     Amount admittance) {
    const Branch *parent = &graph->branches.items[a->branch];
    Amount value = kind_adds_in_parallel(star->kind) ? admittance : amount_invert(ctx, admittance);
    Branch side = {.element = {.kind = star->kind, .pins = {a->tip, b->tip}},
                   .amount = amount_keep(ctx, graph->home, tidied(ctx, value)),
                   .rank = parent->rank,
                   .line = parent->line};
    Region *scratch = region_switch(ctx, graph->home);
    graph_record(ctx, graph, graph_add(ctx, graph, side), star->how, star->labels);
    region_switch(ctx, scratch);
}

/* False when the admittances add up to 0. */
static bool replace_star(Context *ctx, Graph *graph, const Star *star) {
    Amount total = star->arms[0].admittance;
    for (size_t i = 1; i < star->count; i++)
        total = amount_add(ctx, total, star->arms[i].admittance);
    total = tidied(ctx, total);
    if (amount_is_zero(total)) return false;
    for (size_t i = 0; i < star->count; i++) {
        const Arm *a = &star->arms[i];
        Amount share = amount_multiply(ctx, a->admittance, amount_invert(ctx, total));
        for (const Arm *b = a + 1; b < star->arms + star->count; b++)
            if (a->tip != b->tip)
                add_side(ctx, graph, star, a, b, amount_multiply(ctx, share, b->admittance));
    }
    for (size_t i = 0; i < star->count; i++) graph_remove(ctx, graph, star->arms[i].branch);
    return true;
}

static bool remove_star(Context *ctx, Graph *graph, Node node) {
    const char *how = string_printf(ctx, "in a %s at node %s",
                                    graph->vertices[node].degree == WYE ? "wye" : "star",
                                    graph->circuit->nodes.items[node]);
    Region *scratch = region_enter(ctx);
    Star star = star_at(ctx, graph, node);
    star.how = how;
    bool removed = replace_star(ctx, graph, &star);
    region_free(ctx, scratch);
    return removed;
}

/* Gathers the stars that branches join to `start`. Removing them all leaves at most a branch for
 * each two of the other nodes that they touch; returns whether that is no more than there are. */
static bool gather_part(Context *ctx, const Graph *graph, Node start, size_t *seen_by,
                        IndexList *part) {
    size_t ends = 0, border = 0;
    seen_by[start] = start;
    LIST_PUSH(ctx, *part, start);
    for (size_t i = 0; i < part->count; i++)
        for (End end = graph->vertices[part->items[i]].first; end != NOT_FOUND;
             end = graph_next_end(graph, end)) {
            Node tip = graph_node_at(graph, opposite_end(end));
            bool inner = is_star(graph, tip);
            ends += inner ? 1 : 2;
            if (seen_by[tip] == start) continue;
            seen_by[tip] = start;
            border += !inner;
            if (inner) LIST_PUSH(ctx, *part, tip);
        }
    return border < 2 || border - 1 <= ends / border;
}

/* For each node, whether it may go whatever its degree. Ground is never a star, so 0 is unseen. */
static const bool *find_doomed(Context *ctx, const Graph *graph) {
    size_t count = graph->circuit->nodes.count;
    bool *doomed = NEW_ARRAY(ctx, bool, count);
    size_t *seen_by = NEW_ARRAY(ctx, size_t, count);
    for (Node node = 0; node < count; node++) {
        if (seen_by[node] || !is_star(graph, node)) continue;
        IndexList part = {0};
        bool shrinks = gather_part(ctx, graph, node, seen_by, &part);
        for (size_t i = 0; i < part.count; i++) doomed[part.items[i]] = shrinks;
    }
    return doomed;
}

void remove_stars(Context *ctx, Graph *graph, WordMap *parallels) {
    IndexList order = circuit_sorted_nodes(ctx, graph->circuit);
    const bool *doomed = find_doomed(ctx, graph);
    /* Each round takes the stars up to `limit`, which rises only when there were none. */
    for (size_t limit = WYE; limit != SIZE_MAX;) {
        size_t next_limit = SIZE_MAX, left = 0;
        for (size_t i = 0; i < order.count; i++) {
            Node node = (Node)order.items[i];
            size_t degree = graph->vertices[node].degree;
            if (degree > 0) order.items[left++] = node;
            if (degree < WYE || (degree > WYE && !doomed[node]) || !is_star(graph, node)) continue;
            if (degree > limit && degree < next_limit) next_limit = degree;
            if (degree > limit || !remove_star(ctx, graph, node)) continue;
            progress(ctx, "removing nodes", 0, 0);
            merge_series_parallel(ctx, graph, parallels);
            next_limit = WYE;
        }
        order.count = left;
        limit = next_limit;
    }
}

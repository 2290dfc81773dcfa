/* Finding a base is the intersection of two matroids (Edmonds, Lawler). Pairs are first taken
 * greedily. While the set is too small, a shortest chain of exchanges
 *
 *     in, out, in, ..., out, in
 *
 * is sought, whose first pair closes no cycle of columns and whose last closes none of rows. Making
 * those exchanges gains one pair. Where there is no chain, there is no larger set.
 *
 * Listing every cycle would take quadratic time on a long ladder. So each vertex of a tree has a
 * jump to an ancestor (Myers, 1983), with a relay that stands for all the pairs it passes over, and
 * any cycle is O(log n) jumps. A round costs O(pairs * log n); most circuits need few rounds. */
#include "cas/linear/diagram/base.h"

#include "cas/base/partition.h"

#define NONE UINT32_MAX

/* A vertex of a rooted forest. */
typedef struct {
    uint32_t parent, jump, depth;
    uint32_t pair; /* whose edge leads to the parent; NONE at a root */
    bool seen;
} Branch;

static void attach(Branch *forest, uint32_t v, uint32_t parent, uint32_t pair) {
    const Branch up = forest[parent], far = forest[up.jump];
    const bool twins = up.depth - far.depth == far.depth - forest[far.jump].depth;
    forest[v] = (Branch){parent, twins ? far.jump : parent, up.depth + 1, pair, true};
}

/* From each vertex to the chosen pairs that touch it. */
static Digraph incidence(Context *ctx, const Pairing *pairing, size_t graph, const bool *chosen) {
    ArcList arcs = {0};
    for (uint32_t i = 0; i < pairing->pairs.count; i++) {
        if (!chosen[i]) continue;
        LIST_PUSH(ctx, arcs, (Arc){pairing->pairs.items[i].edges[graph].plus, i});
        LIST_PUSH(ctx, arcs, (Arc){pairing->pairs.items[i].edges[graph].minus, i});
    }
    return digraph_new(ctx, pairing->order + 1, arcs);
}

/* Each tree is rooted at its least vertex. */
static const Branch *grow_forest(Context *ctx, const Pairing *pairing, size_t graph,
                                 const bool *chosen) {
    const Digraph touching = incidence(ctx, pairing, graph, chosen);
    Branch *forest = NEW_ARRAY(ctx, Branch, touching.count);
    uint32_t *stack = NEW_ARRAY(ctx, uint32_t, touching.count);
    for (uint32_t root = 0; root < touching.count; root++) {
        if (forest[root].seen) continue;
        forest[root] = (Branch){root, root, 0, NONE, true};
        stack[0] = root;
        for (size_t height = 1; height > 0;) {
            const uint32_t v = stack[--height];
            for (size_t k = touching.start[v]; k < touching.start[v + 1]; k++) {
                const Edge edge = pairing->pairs.items[touching.heads[k]].edges[graph];
                const uint32_t other = edge.plus == v ? edge.minus : edge.plus;
                if (!forest[other].seen)
                    attach(forest, stack[height++] = other, v, touching.heads[k]);
            }
        }
    }
    return forest;
}

/* Give each pair the vertex below its edge. The sign is that of the permutation from rows to
 * columns, changed for each edge that points up. */
bool base_is_negative(Context *ctx, const Pairing *pairing, const bool *base) {
    Region *scratch = region_enter(ctx);
    const Branch *rows = grow_forest(ctx, pairing, ROW_GRAPH, base);
    const Branch *columns = grow_forest(ctx, pairing, COLUMN_GRAPH, base);
    const Partition cycles = partition_new(ctx, pairing->order + 1);
    bool negative = false;
    for (uint32_t row = 1; row <= pairing->order; row++) {
        const Pair *pair = &pairing->pairs.items[rows[row].pair];
        const Edge edge = pair->edges[COLUMN_GRAPH];
        const bool down = columns[edge.plus].pair == rows[row].pair;
        negative ^= down != (pair->edges[ROW_GRAPH].plus == row);
        negative ^= partition_join(cycles, row, down ? edge.plus : edge.minus);
    }
    region_free(ctx, scratch);
    return negative;
}

/* The arcs that one of the two graphs contributes. */
typedef struct {
    ArcList *arcs;
    const Branch *forest;
    uint32_t first_relay;
    bool backwards;
} Wiring;

static void wire(Context *ctx, const Wiring *wiring, uint32_t from, uint32_t to) {
    LIST_PUSH(ctx, *wiring->arcs, wiring->backwards ? (Arc){to, from} : (Arc){from, to});
}

/* Wires `from` to the step or the jump above v, and returns where that ends. */
static uint32_t climb(Context *ctx, const Wiring *wiring, uint32_t from, uint32_t v, bool leap) {
    const Branch branch = wiring->forest[v];
    leap = leap && branch.jump != branch.parent;
    wire(ctx, wiring, from, leap ? wiring->first_relay + v : branch.pair);
    return leap ? branch.jump : branch.parent;
}

static void wire_relay(Context *ctx, const Wiring *wiring, uint32_t v) {
    const uint32_t relay = wiring->first_relay + v, end = wiring->forest[v].jump;
    if (end == wiring->forest[v].parent) return;
    for (v = climb(ctx, wiring, relay, v, false); v != end;) v = climb(ctx, wiring, relay, v, true);
}

static void wire_cycle(Context *ctx, const Wiring *wiring, uint32_t pair, Edge edge) {
    const Branch *forest = wiring->forest;
    const bool plus_deeper = forest[edge.plus].depth > forest[edge.minus].depth;
    uint32_t a = plus_deeper ? edge.plus : edge.minus, b = plus_deeper ? edge.minus : edge.plus;
    const size_t before = wiring->arcs->count;
    while (forest[a].depth > forest[b].depth)
        a = climb(ctx, wiring, pair, a, forest[forest[a].jump].depth >= forest[b].depth);
    while (a != b && forest[a].depth > 0) {
        const bool leap = forest[a].jump != forest[b].jump;
        a = climb(ctx, wiring, pair, a, leap);
        b = climb(ctx, wiring, pair, b, leap);
    }
    if (a != b) wiring->arcs->count = before; /* two trees: it closes no cycle */
}

Digraph base_exchanges(Context *ctx, const Pairing *pairing, const bool *chosen) {
    const size_t vertices = pairing->order + 1, count = pairing->pairs.count;
    ArcList arcs = {0};
    for (size_t g = 0; g < GRAPH_COUNT; g++) {
        const Wiring wiring = {&arcs, grow_forest(ctx, pairing, g, chosen),
                               (uint32_t)(count + g * vertices), g == COLUMN_GRAPH};
        for (uint32_t v = 0; v < vertices; v++) wire_relay(ctx, &wiring, v);
        for (uint32_t i = 0; i < count; i++)
            if (!chosen[i]) wire_cycle(ctx, &wiring, i, pairing->pairs.items[i].edges[g]);
    }
    return digraph_new(ctx, count + GRAPH_COUNT * vertices, arcs);
}

/* Which vertices a set of pairs connects, in each graph. */
typedef struct {
    Partition trees[GRAPH_COUNT];
} Connections;

static bool closes_cycle(const Connections *connections, const Pair *pair, size_t graph) {
    return partition_find(connections->trees[graph], pair->edges[graph].plus) ==
           partition_find(connections->trees[graph], pair->edges[graph].minus);
}

static void connect_pair(const Connections *connections, const Pair *pair) {
    for (size_t g = 0; g < GRAPH_COUNT; g++)
        partition_join(connections->trees[g], pair->edges[g].plus, pair->edges[g].minus);
}

static Connections connections_of(Context *ctx, const Pairing *pairing, const bool *chosen) {
    Connections connections;
    for (size_t g = 0; g < GRAPH_COUNT; g++)
        connections.trees[g] = partition_new(ctx, pairing->order + 1);
    for (size_t i = 0; i < pairing->pairs.count; i++)
        if (chosen[i]) connect_pair(&connections, &pairing->pairs.items[i]);
    return connections;
}

/* A breadth-first search over pairs, which passes through relays at no cost. */
typedef struct {
    Digraph graph;
    size_t pair_count, queued;
    uint32_t *queue, *relays;
    uint32_t *previous; /* the pair from which a vertex was reached, plus 1; a start has itself */
} Search;

static void spread(Search *search, uint32_t pair) {
    search->relays[0] = pair;
    for (size_t height = 1; height > 0;) {
        const uint32_t v = search->relays[--height];
        for (size_t k = search->graph.start[v]; k < search->graph.start[v + 1]; k++) {
            const uint32_t head = search->graph.heads[k];
            if (search->previous[head]) continue;
            search->previous[head] = pair + 1;
            if (head < search->pair_count)
                search->queue[search->queued++] = head;
            else
                search->relays[height++] = head;
        }
    }
}

static bool gain_one(Context *ctx, const Pairing *pairing, bool *chosen) {
    const Pair *pairs = pairing->pairs.items;
    const Connections connections = connections_of(ctx, pairing, chosen);
    Search search = {.graph = base_exchanges(ctx, pairing, chosen),
                     .pair_count = pairing->pairs.count};
    search.queue = NEW_ARRAY(ctx, uint32_t, search.pair_count);
    search.relays = NEW_ARRAY(ctx, uint32_t, search.graph.count);
    search.previous = NEW_ARRAY(ctx, uint32_t, search.graph.count);
    for (uint32_t i = 0; i < search.pair_count; i++) {
        if (closes_cycle(&connections, &pairs[i], COLUMN_GRAPH)) continue;
        search.queue[search.queued++] = i;
        search.previous[i] = i + 1;
    }
    for (size_t next = 0; next < search.queued; next++) {
        uint32_t pair = search.queue[next];
        if (closes_cycle(&connections, &pairs[pair], ROW_GRAPH)) {
            spread(&search, pair);
            continue;
        }
        for (; search.previous[pair] != pair + 1; pair = search.previous[pair] - 1)
            chosen[pair] = !chosen[pair];
        return chosen[pair] = true;
    }
    return false;
}

/* Pairs that are sure or likely to be needed go first. */
typedef enum {
    RANK_ALONE,
    RANK_BORDER,
    RANK_HINTED,
    RANK_UNIT,
    RANK_PASSIVE,
    RANK_OTHER,
    RANK_COUNT
} Rank;

static Rank rank_of(const Pair *pair, const bool *hint) {
    if (pair->stamp == NOT_FOUND) return RANK_BORDER;
    if (hint && hint[pair->stamp]) return RANK_HINTED;
    const Edge row = pair->edges[ROW_GRAPH], column = pair->edges[COLUMN_GRAPH];
    if ((row.plus == column.plus && row.minus == column.minus) ||
        (row.plus == column.minus && row.minus == column.plus))
        return RANK_PASSIVE;
    return pair->take == pair->skip ? RANK_UNIT : RANK_OTHER;
}

static const Rank *rank_pairs(Context *ctx, const Pairing *pairing, const bool *hint) {
    const Pair *pairs = pairing->pairs.items;
    Rank *ranks = NEW_ARRAY(ctx, Rank, pairing->pairs.count);
    for (size_t i = 0; i < pairing->pairs.count; i++) ranks[i] = rank_of(&pairs[i], hint);
    for (size_t g = 0; g < GRAPH_COUNT; g++) {
        uint32_t *degree = NEW_ARRAY(ctx, uint32_t, pairing->order + 1);
        for (size_t i = 0; i < pairing->pairs.count; i++) {
            degree[pairs[i].edges[g].plus]++;
            degree[pairs[i].edges[g].minus]++;
        }
        for (size_t i = 0; i < pairing->pairs.count; i++)
            if (degree[pairs[i].edges[g].plus] == 1 || degree[pairs[i].edges[g].minus] == 1)
                ranks[i] = RANK_ALONE;
    }
    return ranks;
}

static size_t choose_greedily(Context *ctx, const Pairing *pairing, const bool *hint,
                              bool *chosen) {
    const Connections connections = connections_of(ctx, pairing, chosen);
    const Rank *ranks = rank_pairs(ctx, pairing, hint);
    size_t size = 0;
    for (Rank rank = RANK_ALONE; rank < RANK_COUNT; rank++) {
        for (size_t i = 0; i < pairing->pairs.count; i++) {
            const Pair *pair = &pairing->pairs.items[i];
            if (ranks[i] != rank || closes_cycle(&connections, pair, ROW_GRAPH) ||
                closes_cycle(&connections, pair, COLUMN_GRAPH))
                continue;
            connect_pair(&connections, pair);
            chosen[i] = true;
            size++;
        }
    }
    return size;
}

const bool *base_find(Context *ctx, const Pairing *pairing, const bool *hint) {
    bool *chosen = NEW_ARRAY(ctx, bool, pairing->pairs.count);
    for (size_t size = choose_greedily(ctx, pairing, hint, chosen); size < pairing->order; size++) {
        progress(ctx, "finding a spanning tree", size, pairing->order);
        Region *scratch = region_enter(ctx);
        const bool gained = gain_one(ctx, pairing, chosen);
        region_free(ctx, scratch);
        if (!gained) return NULL;
    }
    return chosen;
}

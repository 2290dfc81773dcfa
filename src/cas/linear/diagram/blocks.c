/* Take one base, and write the edges of all other pairs in terms of its two trees. The determinant
 * becomes that of a matrix with one row and column for each pair, the weights on its diagonal, and
 * off the diagonal a constant wherever one pair can take the place of another. Such a determinant
 * factors exactly as its graph falls into strong components, which put the matrix in block
 * triangular form. So the components of the graph of exchanges are the irreducible factors.
 *
 * Two stages with a buffer between them give two blocks, C1*R1*s + 1 and C2*R2*s + 1.
 *
 * The pairing of a block is what is left when the base's other pairs are contracted and the rest
 * removed. A cycle of rows only leads to earlier components, and one of columns to later ones, so
 * one pass through each graph serves all the blocks. The whole costs O(pairs * log n). */
#include "cas/linear/diagram/blocks.h"

#include "cas/base/partition.h"
#include "cas/linear/diagram/base.h"

/* From each component to its pairs. */
static Digraph gather_members(Context *ctx, const Pairing *pairing, const bool *base) {
    const Digraph exchanges = base_exchanges(ctx, pairing, base);
    const uint32_t *component = digraph_components(ctx, &exchanges);
    ArcList arcs = {0};
    for (uint32_t i = 0; i < pairing->pairs.count; i++)
        LIST_PUSH(ctx, arcs, (Arc){component[i], i});
    return digraph_new(ctx, exchanges.count, arcs);
}

/* One graph, as its components are contracted in turn. */
typedef struct {
    size_t graph;
    Partition merged;
    uint32_t *label; /* by vertex: its number in the block that merged it away */
} Contraction;

/* Numbers a block's vertices as they appear. The one that survives in each connected piece is 0:
 * gluing the pieces together at one vertex changes no cycle. */
static uint32_t relabel(Contraction *c, uint32_t vertex, uint32_t *count) {
    if (partition_find(c->merged, vertex) == vertex) return 0;
    if (c->label[vertex] == 0) c->label[vertex] = ++*count;
    return c->label[vertex];
}

/* Gives the members the edges that they have in their block, and contracts them. */
static void contract(Contraction *c, Pair *pairs, const uint32_t *members, size_t count,
                     const bool *base) {
    for (size_t k = 0; k < count; k++) {
        Edge *edge = &pairs[members[k]].edges[c->graph];
        edge->plus = (uint32_t)partition_find(c->merged, edge->plus);
        edge->minus = (uint32_t)partition_find(c->merged, edge->minus);
    }
    for (size_t k = 0; k < count; k++) {
        const Edge edge = pairs[members[k]].edges[c->graph];
        if (base[members[k]]) partition_join(c->merged, edge.plus, edge.minus);
    }
    uint32_t labels = 0;
    for (size_t k = 0; k < count; k++) {
        Edge *edge = &pairs[members[k]].edges[c->graph];
        edge->plus = relabel(c, edge->plus, &labels);
        edge->minus = relabel(c, edge->minus, &labels);
    }
}

static const Pair *localise(Context *ctx, const Pairing *pairing, const Digraph *members,
                            const bool *base) {
    Pair *pairs = COPY_ARRAY(ctx, Pair, pairing->pairs.items, pairing->pairs.count);
    for (size_t g = 0; g < GRAPH_COUNT; g++) {
        Contraction contraction = {.graph = g, .merged = partition_new(ctx, pairing->order + 1)};
        contraction.label = NEW_ARRAY(ctx, uint32_t, pairing->order + 1);
        for (size_t k = 0; k < members->count; k++) {
            const size_t *range = &members->start[g == ROW_GRAPH ? k : members->count - 1 - k];
            contract(&contraction, pairs, members->heads + range[0], range[1] - range[0], base);
        }
    }
    return pairs;
}

static void add_block(Context *ctx, Blocks *blocks, const Pair *pairs, const uint32_t *members,
                      size_t count, const bool *base) {
    Pairing block = {.pairs = {NEW_ARRAY(ctx, Pair, count), count, 0}};
    bool *own_base = NEW_ARRAY(ctx, bool, count);
    for (size_t k = 0; k < count; k++) {
        block.pairs.items[k] = pairs[members[k]];
        own_base[k] = base[members[k]];
        block.order += own_base[k];
    }
    blocks->negative ^= base_is_negative(ctx, &block, own_base);
    LIST_PUSH(ctx, blocks->blocks, block);
}

Blocks blocks_find(Context *ctx, const Pairing *pairing, const bool *base) {
    Blocks blocks = {.negative = base_is_negative(ctx, pairing, base)};
    Region *scratch = region_enter(ctx);
    const Digraph members = gather_members(ctx, pairing, base);
    const Pair *pairs = localise(ctx, pairing, &members, base);
    region_leave(ctx, scratch);
    for (size_t k = 0; k < members.count; k++) {
        const uint32_t *first = members.heads + members.start[k];
        const size_t count = members.start[k + 1] - members.start[k];
        if (count > 1) add_block(ctx, &blocks, pairs, first, count, base);
        if (count != 1) continue;
        const Expr *weight = base[*first] ? pairs[*first].take : pairs[*first].skip;
        if (!expr_is(weight, 1)) LIST_PUSH(ctx, blocks.loose, weight);
    }
    region_free(ctx, scratch);
    return blocks;
}

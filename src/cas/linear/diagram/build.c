/* Building the diagram, by deletion and contraction.
 *
 * Take the pairs in order. A base either skips a pair, or takes it; to take it is to merge the two
 * ends of its edge in each graph. What remains to be decided depends only on how the open vertices,
 * those with pairs both behind and ahead, have been merged. That is the state. A ladder has two or
 * three states at each step, however many ways lead to them.
 *
 * Vertices are numbered in the order in which they close. A state lists, for each open vertex, the
 * slot of the last one that it has been merged with:
 *
 *     open: 4 5 7 9      {4, 7} {5} {9}      state: 2 1 2 3
 *
 * A vertex that closes while it is the last of its set is cut off from the tree: that way is ZERO.
 * Merging set a into a later set b strikes row a from the determinant, so the sign is that of the
 * edge at a, changed once for each set before a.
 *
 * One pass down finds the states, and one pass up merges those that are equal or lead nowhere. Time
 * and memory are in proportion to the number of states. */
#include <string.h>

#include "cas/base/hash.h"
#include "cas/linear/diagram/base.h"
#include "cas/linear/diagram/diagram.h"
#include "cas/number/word.h"

enum { MAX_WIDTH = 120, MAX_STATES = 1 << 30 };

/* The open vertices of one graph, as the current pair finds and leaves them. */
typedef struct {
    uint32_t *number; /* by vertex: its place in the order of closing */
    size_t *last;     /* by number: the last pair that touches it */
    uint32_t root;    /* the highest number, which never closes */
    uint32_t closed;  /* how many have */
    uint32_t open[MAX_WIDTH];
    uint8_t moved[MAX_WIDTH]; /* the slots of those that were open before this pair */
    size_t inherited, width, closing;
    uint8_t plus, minus; /* the slots of the pair's ends */
} Frontier;

/* The distinct states at one step. */
typedef struct {
    uint64_t *states;
    uint32_t *table; /* open addressing; holds indices plus 1 */
    size_t words, count, table_size;
} Level;

typedef struct {
    Frontier frontiers[GRAPH_COUNT];
    Level current, next;
    /* For each state of each level, where skipping and taking lead: to ZERO, or to a state of the
     * next level, numbered from 1. */
    LIST(DiagramNode) moves;
    size_t *level_start;
} Builder;

/* False when a vertex has no pair. */
static bool number_vertices(Context *ctx, const Pairing *pairing, size_t graph,
                            Frontier *frontier) {
    size_t left = pairing->order + 1;
    frontier->root = (uint32_t)pairing->order;
    frontier->number = NEW_ARRAY(ctx, uint32_t, left);
    frontier->last = NEW_ARRAY(ctx, size_t, left);
    bool *seen = NEW_ARRAY(ctx, bool, left);
    for (size_t i = pairing->pairs.count; i-- > 0;) {
        const Edge edge = pairing->pairs.items[i].edges[graph];
        const uint32_t ends[] = {edge.plus, edge.minus};
        for (size_t k = 0; k < COUNT_OF(ends); k++) {
            if (seen[ends[k]]) continue;
            seen[ends[k]] = true;
            frontier->number[ends[k]] = (uint32_t)--left;
            frontier->last[left] = i;
        }
    }
    return left == 0 || pairing->order == 0;
}

static uint8_t slot_of(const Frontier *frontier, uint32_t number) {
    uint8_t slot = 0;
    while (slot < frontier->width && frontier->open[slot] < number) slot++;
    return slot;
}

static void open_vertex(Frontier *frontier, uint32_t number) {
    const uint8_t slot = slot_of(frontier, number);
    if (slot < frontier->width && frontier->open[slot] == number) return;
    for (size_t k = frontier->width++; k > slot; k--) frontier->open[k] = frontier->open[k - 1];
    frontier->open[slot] = number;
    for (size_t k = 0; k < frontier->inherited; k++)
        if (frontier->moved[k] >= slot) frontier->moved[k]++;
}

/* False when too many vertices are open. */
static bool frontier_advance(Frontier *f, size_t pair, Edge edge) {
    f->closed += (uint32_t)f->closing;
    f->inherited = f->width -= f->closing;
    if (f->width + 2 > MAX_WIDTH) return false;
    for (size_t k = 0; k < f->width; k++) {
        f->open[k] = f->open[k + f->closing];
        f->moved[k] = (uint8_t)k;
    }
    open_vertex(f, f->number[edge.plus]);
    open_vertex(f, f->number[edge.minus]);
    f->plus = slot_of(f, f->number[edge.plus]);
    f->minus = slot_of(f, f->number[edge.minus]);
    f->closing = 0;
    while (f->closing < f->width && f->open[f->closing] != f->root &&
           f->last[f->open[f->closing]] == pair)
        f->closing++;
    return true;
}

/* Adds the vertices that have just opened, each as a set of its own. */
static void widen(const Frontier *f, const uint8_t *state, uint8_t *sets) {
    for (size_t k = 0; k < f->width; k++) sets[k] = (uint8_t)k;
    for (size_t k = 0; k < f->inherited; k++) sets[f->moved[k]] = f->moved[state[k]];
}

/* False when the edge would close a cycle. */
static bool merge(const Frontier *f, uint8_t *sets, bool *negative) {
    const uint8_t plus = sets[f->plus], minus = sets[f->minus];
    if (plus == minus) return false;
    const uint8_t low = plus < minus ? plus : minus, high = plus < minus ? minus : plus;
    size_t sets_before = f->open[low] - f->closed;
    for (size_t k = 0; k < low; k++) sets_before -= sets[k] != k;
    for (size_t k = 0; k <= low; k++) sets[k] = sets[k] == low ? high : sets[k];
    *negative ^= (low == minus) != (sets_before % 2 == 1);
    return true;
}

/* Drops the vertices that close. False when one of them is cut off. */
static bool narrow(const Frontier *f, const uint8_t *sets, uint8_t *state) {
    for (size_t k = 0; k < f->closing; k++)
        if (sets[k] == k) return false;
    for (size_t k = f->closing; k < f->width; k++)
        state[k - f->closing] = (uint8_t)(sets[k] - f->closing);
    return true;
}

static void level_reset(Context *ctx, Level *level, size_t bytes, size_t capacity) {
    level->words = bytes / sizeof(uint64_t) + 1;
    level->count = 0;
    level->table_size = (size_t)1 << word_bits(capacity + capacity / 2);
    level->states = block_resize(ctx, level->states, capacity + 1, level->words * sizeof(uint64_t));
    level->table = block_resize(ctx, level->table, level->table_size, sizeof *level->table);
    memset(level->table, 0, level->table_size * sizeof *level->table);
}

/* The number, from 1, of the state that has been written just past the level's end. */
static uint32_t level_intern(Level *level) {
    const uint64_t *state = level->states + level->count * level->words;
    uint64_t hash = 0;
    for (size_t k = 0; k < level->words; k++) hash = hash_mix(hash, state[k]);
    for (size_t slot = (size_t)hash;; slot++) {
        uint32_t *entry = &level->table[slot & (level->table_size - 1)];
        if (*entry == 0) return *entry = (uint32_t)++level->count;
        const uint64_t *other = level->states + (*entry - 1) * level->words;
        size_t same = 0;
        while (same < level->words && other[same] == state[same]) same++;
        if (same == level->words) return *entry;
    }
}

static Way arrive(Builder *builder, const uint8_t *rows, const uint8_t *columns, bool negative) {
    const Frontier *first = &builder->frontiers[ROW_GRAPH];
    uint64_t *words = builder->next.states + builder->next.count * builder->next.words;
    words[builder->next.words - 1] = 0;
    uint8_t *state = (uint8_t *)words;
    if (!narrow(first, rows, state) ||
        !narrow(&builder->frontiers[COLUMN_GRAPH], columns, state + first->width - first->closing))
        return NODE_ZERO;
    return level_intern(&builder->next) << 1 | negative;
}

static DiagramNode decide(Builder *builder, size_t pair, const uint8_t *state) {
    const Frontier *first = &builder->frontiers[ROW_GRAPH];
    const Frontier *second = &builder->frontiers[COLUMN_GRAPH];
    uint8_t rows[MAX_WIDTH], columns[MAX_WIDTH];
    widen(first, state, rows);
    widen(second, state + first->inherited, columns);
    DiagramNode move = {(uint32_t)pair, arrive(builder, rows, columns, false), NODE_ZERO};
    bool negative = false;
    if (merge(first, rows, &negative) && merge(second, columns, &negative))
        move.take = arrive(builder, rows, columns, negative);
    return move;
}

static bool explore_level(Context *ctx, Builder *builder, size_t index, const Pair *pair) {
    size_t bytes = 0;
    for (size_t g = 0; g < GRAPH_COUNT; g++) {
        if (!frontier_advance(&builder->frontiers[g], index, pair->edges[g])) return false;
        bytes += builder->frontiers[g].width - builder->frontiers[g].closing;
    }
    const Level level = builder->current;
    level_reset(ctx, &builder->next, bytes, 2 * level.count);
    for (size_t k = 0; k < level.count; k++) {
        const uint8_t *state = (const uint8_t *)(level.states + k * level.words);
        LIST_PUSH(ctx, builder->moves, decide(builder, index, state));
    }
    builder->level_start[index + 1] = builder->moves.count;
    builder->current = builder->next;
    builder->next = level;
    return true;
}

static bool explore(Context *ctx, Builder *builder, const Pairing *pairing, size_t *budget) {
    builder->level_start = NEW_ARRAY(ctx, size_t, pairing->pairs.count + 1);
    level_reset(ctx, &builder->current, 0, 1);
    builder->current.count = 1;
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        const size_t states = builder->current.count;
        if (states > *budget || builder->moves.count + 2 * states > MAX_STATES) return false;
        *budget -= states;
        if (i % 64 == 0 || states > 64)
            progress(ctx, "building the diagram", i, pairing->pairs.count);
        if (!explore_level(ctx, builder, i, &pairing->pairs.items[i])) return false;
    }
    return true;
}

static Way with_sign(Way way, bool negative) {
    return way == NODE_ZERO ? way : way ^ negative;
}

/* The one node for this decision. Its first way that is not ZERO has no minus. */
static Way intern_node(Context *ctx, Diagram *diagram, WordMap *known, DiagramNode node) {
    if (node.skip == NODE_ZERO && node.take == NODE_ZERO) return NODE_ZERO;
    const bool negative = way_is_negative(node.skip != NODE_ZERO ? node.skip : node.take);
    node = (DiagramNode){node.pair, with_sign(node.skip, negative), with_sign(node.take, negative)};
    const uint64_t key = (uint64_t)node.skip << 32 | node.take;
    size_t index = word_map_get(known, key);
    if (index == NOT_FOUND) {
        word_map_put(ctx, known, key, index = diagram->nodes.count);
        LIST_PUSH(ctx, diagram->nodes, node);
    }
    return (Way)index << 1 | negative;
}

/* Once a state has its node, the way to that node replaces its move's `skip`. */
static Way resolve(const Builder *builder, size_t level, size_t level_count, Way move) {
    if (move == NODE_ZERO) return move;
    if (level == level_count) return with_sign(NODE_ONE << 1, way_is_negative(move));
    const size_t state = builder->level_start[level] + way_node(move) - 1;
    return with_sign(builder->moves.items[state].skip, way_is_negative(move));
}

static void reduce(Context *ctx, Builder *builder, Diagram *diagram) {
    const size_t levels = diagram->pairing.pairs.count;
    WordMap known = {0};
    for (size_t k = builder->moves.count; k-- > 0;) {
        DiagramNode node = builder->moves.items[k];
        node.skip = resolve(builder, node.pair + 1, levels, node.skip);
        node.take = resolve(builder, node.pair + 1, levels, node.take);
        builder->moves.items[k].skip = intern_node(ctx, diagram, &known, node);
    }
    diagram->root = resolve(builder, 0, levels, 1 << 1);
}

/* Renumbering the vertices may have changed the sign of the whole. One path tells. */
static void settle_sign(Context *ctx, Diagram *diagram) {
    if (diagram->root == NODE_ZERO) return;
    bool *base = NEW_ARRAY(ctx, bool, diagram->pairing.pairs.count);
    for (size_t index = way_node(diagram->root); index != NODE_ONE;) {
        const DiagramNode node = diagram->nodes.items[index];
        base[node.pair] = node.skip == NODE_ZERO;
        index = way_node(base[node.pair] ? node.take : node.skip);
    }
    const bool negative = base_is_negative(ctx, &diagram->pairing, base);
    diagram->root = (Way)way_node(diagram->root) << 1 | negative;
}

bool diagram_build(Context *ctx, const Pairing *pairing, size_t *budget, Diagram *diagram) {
    *diagram = (Diagram){.pairing = *pairing, .root = NODE_ZERO};
    while (diagram->nodes.count < FIRST_NODE) LIST_PUSH(ctx, diagram->nodes, (DiagramNode){0});
    Region *scratch = region_enter(ctx);
    Builder *builder = NEW(ctx, Builder);
    const bool connected =
        number_vertices(ctx, pairing, ROW_GRAPH, &builder->frontiers[ROW_GRAPH]) &&
        number_vertices(ctx, pairing, COLUMN_GRAPH, &builder->frontiers[COLUMN_GRAPH]);
    const bool fits = !connected || explore(ctx, builder, pairing, budget);
    if (connected && fits) {
        reduce(ctx, builder, diagram);
        settle_sign(ctx, diagram);
    }
    region_free(ctx, scratch);
    return fits;
}

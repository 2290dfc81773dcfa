/* Listing millions of terms in order, in the memory of a few thousand.
 *
 * The terms of one power of s are split by their first symbols, with and then without each, until
 * a part is small enough: C1*C2*..., C1*(no C2)..., (no C1).... To count such a part, an arc scores
 * 1 for each symbol that is required and -1 for each that is barred. The part is then the paths of
 * full score, and one pass over the graph counts those.
 *
 * The counts tell where the terms of each arc begin, so a search can write them in place. When it
 * comes to a node a second time, the terms that it wrote the first time are copied, with the bits
 * of the old way there exchanged for those of the new. Nearly all terms are made so, by one
 * exclusive or. They are then sorted. The whole costs O(terms). */
#include "cas/linear/stream/terms.h"

#include <string.h>

#include "cas/linear/stream/sort.h"

/* A batch is large enough to pay for its passes over the graph. */
enum { LEAST_BATCH = 1 << 15, TERMS_A_SLOT = 8 };

/* The paths of best score from one node, with one power of s. */
typedef struct {
    size_t count;
    size_t visit; /* 0, or the place in `ways` of the first way that came here */
    int32_t score;
} Slot;

/* A range of keys to fill. Its first one holds the bits of the way so far. */
typedef struct {
    size_t node, power, offset;
} Task;

struct TermStream {
    const Paths *paths;
    size_t batch_size, power;
    bool started;
    bool *required; /* for the first `depth` symbols: required, or else barred */
    size_t depth;
    int32_t full_score, *scores; /* by arc */
    Slot *slots;
    uint64_t *keys;
    LIST(Task) tasks;
    LIST(uint64_t) ways; /* for each first visit: the offset of its terms, then the bits */
};

TermStream *terms_open(Context *ctx, const Paths *paths, size_t batch_size) {
    const PathNode *root = paths_root(paths);
    size_t most = 0;
    for (size_t power = root->low; power <= root->high; power++)
        if (paths_count(paths, root, power) > most) most = (size_t)paths_count(paths, root, power);
    if (batch_size == 0) batch_size = LEAST_BATCH + TERMS_A_SLOT * paths->slot_count;
    TermStream *stream = NEW(ctx, TermStream);
    *stream = (TermStream){paths, most < batch_size ? most : batch_size, .power = root->high};
    stream->required = NEW_ARRAY(ctx, bool, paths->symbols.count);
    stream->scores = NEW_ARRAY(ctx, int32_t, paths->arcs.count);
    stream->slots = NEW_ARRAY(ctx, Slot, paths->slot_count);
    stream->keys =
        block_resize(ctx, NULL, stream->batch_size, (paths->words + 1) * sizeof(uint64_t));
    return stream;
}

/* NULL where the node has no such power. */
static Slot *slot_at(const TermStream *stream, size_t index, size_t power) {
    const PathNode *node = &stream->paths->nodes.items[index];
    if (power < node->low || power > node->high) return NULL;
    return &stream->slots[node->slot + power - node->low];
}

static void count_node(TermStream *stream, const PathNode *node) {
    const Paths *paths = stream->paths;
    for (size_t k = node->first_arc; k < node->end_arc; k++) {
        const PathArc arc = paths->arcs.items[k];
        const PathNode *to = &paths->nodes.items[arc.to];
        const Slot *from = &stream->slots[to->slot];
        Slot *slot = &stream->slots[node->slot + to->low + arc.power - node->low];
        for (size_t power = to->low; power <= to->high; power++, from++, slot++) {
            const int32_t score = from->score + stream->scores[k];
            if (from->count == 0 || (slot->count > 0 && score < slot->score)) continue;
            slot->count = from->count + (score == slot->score ? slot->count : 0);
            slot->score = score;
        }
    }
}

/* The number of terms in the current part. */
static size_t count_part(TermStream *stream) {
    const Paths *paths = stream->paths;
    memset(stream->slots, 0, paths->slot_count * sizeof(Slot));
    stream->slots[PATH_END].count = 1;
    for (size_t i = 0; i < paths->nodes.count; i++) count_node(stream, &paths->nodes.items[i]);
    const Slot *root = slot_at(stream, paths->nodes.count - 1, stream->power);
    return root->score == stream->full_score ? root->count : 0;
}

/* Changes the score of the last symbol that has been decided. */
static void add_score(TermStream *stream, int32_t change) {
    const Paths *paths = stream->paths;
    const size_t bit = paths_bit(paths, stream->depth - 1);
    for (size_t k = 0; k < paths->arcs.count; k++)
        stream->scores[k] += key_has(paths->keys + k * paths->words, bit) ? change : 0;
}

static void narrow_part(TermStream *stream) {
    stream->required[stream->depth++] = true;
    stream->full_score++;
    add_score(stream, 1);
}

/* False after the last part of the last power. */
static bool next_part(TermStream *stream) {
    for (; stream->depth > 0 && !stream->required[stream->depth - 1]; stream->depth--)
        add_score(stream, 1);
    if (stream->depth == 0) return stream->power-- > paths_root(stream->paths)->low;
    stream->required[stream->depth - 1] = false;
    stream->full_score--;
    add_score(stream, -2);
    return true;
}

static void copy_terms(TermStream *stream, size_t offset, const Slot *slot) {
    const size_t words = stream->paths->words, end = slot->count * words;
    const uint64_t *old_way = stream->ways.items + slot->visit;
    const uint64_t *from = stream->keys + (size_t)old_way[-1] * words;
    uint64_t *to = stream->keys + offset * words;
    for (size_t w = 0; w < words; w++) {
        const uint64_t change = to[w] ^ old_way[w];
        for (size_t i = w; i < end; i += words) to[i] = from[i] ^ change;
    }
}

static void branch_out(Context *ctx, TermStream *stream, Task task, const Slot *slot) {
    const Paths *paths = stream->paths;
    const PathNode node = paths->nodes.items[task.node];
    const uint64_t *way = stream->ways.items + slot->visit;
    for (size_t k = node.first_arc; k < node.end_arc; k++) {
        const PathArc arc = paths->arcs.items[k];
        const Slot *to =
            arc.power > task.power ? NULL : slot_at(stream, arc.to, task.power - arc.power);
        if (!to || to->count == 0 || to->score + stream->scores[k] != slot->score) continue;
        uint64_t *key = stream->keys + task.offset * paths->words;
        for (size_t w = 0; w < paths->words; w++)
            key[w] = way[w] ^ paths->keys[k * paths->words + w];
        if (arc.to != PATH_END)
            LIST_PUSH(ctx, stream->tasks, (Task){arc.to, task.power - arc.power, task.offset});
        task.offset += to->count;
    }
}

static void do_task(Context *ctx, TermStream *stream, Task task) {
    Slot *slot = slot_at(stream, task.node, task.power);
    if (slot->visit) {
        copy_terms(stream, task.offset, slot);
        return;
    }
    LIST_PUSH(ctx, stream->ways, task.offset);
    slot->visit = stream->ways.count;
    for (size_t w = 0; w < stream->paths->words; w++)
        LIST_PUSH(ctx, stream->ways, stream->keys[task.offset * stream->paths->words + w]);
    branch_out(ctx, stream, task, slot);
}

static void list_part(Context *ctx, TermStream *stream) {
    memset(stream->keys, 0, stream->paths->words * sizeof(uint64_t));
    stream->ways.count = 0;
    LIST_PUSH(ctx, stream->tasks, (Task){stream->paths->nodes.count - 1, stream->power, 0});
    while (stream->tasks.count > 0)
        do_task(ctx, stream, stream->tasks.items[--stream->tasks.count]);
}

bool terms_next(Context *ctx, TermStream *stream, Batch *batch) {
    size_t count = 0;
    while (count == 0) {
        if (stream->started && !next_part(stream)) return false;
        stream->started = true;
        while ((count = count_part(stream)) > stream->batch_size) narrow_part(stream);
    }
    list_part(ctx, stream);
    const Paths *paths = stream->paths;
    keys_sort(ctx, stream->keys, count, paths->words, paths->symbols.count - stream->depth);
    *batch = (Batch){stream->power, count, stream->keys};
    return true;
}

static const Expr *key_to_term(Context *ctx, const Paths *paths, const uint64_t *key,
                               const Expr *common, const Expr **factors) {
    size_t count = 0;
    factors[count++] = key[0] & KEY_MINUS ? expr_negate(ctx, common) : common;
    for (size_t i = 0; i < paths->symbols.count; i++)
        if (key_has(key, paths_bit(paths, i))) factors[count++] = paths->symbols.items[i];
    return expr_product(ctx, factors, count);
}

const Expr *paths_to_sum(Context *ctx, const Paths *paths) {
    Region *scratch = region_enter(ctx);
    const Expr **factors = NEW_ARRAY(ctx, const Expr *, paths->symbols.count + 1);
    TermStream *stream = terms_open(ctx, paths, 0);
    ExprList terms = {0};
    for (Batch batch; terms_next(ctx, stream, &batch);) {
        const Expr *s_power = expr_raise(ctx, expr_s(ctx), paths->shift + (int64_t)batch.power);
        const Expr *common = expr_multiply(ctx, paths->scale, s_power);
        for (size_t i = 0; i < batch.count; i++)
            LIST_PUSH(ctx, terms,
                      key_to_term(ctx, paths, batch.keys + i * paths->words, common, factors));
    }
    const Expr *sum = expr_sum(ctx, terms.items, terms.count);
    region_free(ctx, scratch);
    return sum;
}

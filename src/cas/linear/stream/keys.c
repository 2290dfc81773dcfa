/* Listing the terms of one power of s.
 *
 * The counts tell where the terms of each arc begin, so a search can write them in place. When it
 * comes to a node a second time, the terms that it wrote the first time are copied, with the bits
 * of the old way there exchanged for those of the new. Nearly all terms are made so, by one
 * exclusive or. A radix sort then puts them in order. The whole costs O(terms), and 16 bytes for
 * each term of this power while there are fewer than 64 symbols. */
#include <string.h>

#include "cas/linear/stream/paths.h"

enum { DIGIT_BITS = 10, DIGIT_VALUES = 1 << DIGIT_BITS, FEW_KEYS = 200 };

/* A range of keys to fill. Its first one holds the bits of the way so far. */
typedef struct {
    size_t node, power, offset;
} Task;

typedef struct {
    const Paths *paths;
    uint64_t *keys;
    LIST(Task) tasks;
    size_t *visit;         /* by node and power: 0, or the place in `visits` after its offset */
    LIST(uint64_t) visits; /* for each first visit, its offset and the bits of its way */
} Filler;

static void copy_terms(Filler *filler, Task task, size_t count, const uint64_t *old_way) {
    const size_t words = filler->paths->words;
    const uint64_t *from = filler->keys + (size_t)old_way[-1] * words;
    uint64_t *to = filler->keys + task.offset * words;
    for (size_t w = 0; w < words; w++) {
        const uint64_t change = to[w] ^ old_way[w];
        for (size_t i = w; i < count * words; i += words) to[i] = from[i] ^ change;
    }
}

static void branch_out(Context *ctx, Filler *filler, Task task, const uint64_t *way) {
    const Paths *paths = filler->paths;
    const PathNode node = paths->nodes.items[task.node];
    for (size_t k = node.first_arc; k < node.end_arc; k++) {
        const PathArc arc = paths->arcs.items[k];
        if (arc.power > task.power) continue;
        const Task next = {arc.to, task.power - arc.power, task.offset};
        const size_t count = (size_t)paths_count(paths, &paths->nodes.items[arc.to], next.power);
        if (count == 0) continue;
        for (size_t w = 0; w < paths->words; w++)
            filler->keys[task.offset * paths->words + w] =
                way[w] ^ paths->keys[k * paths->words + w];
        if (arc.to != PATH_END) LIST_PUSH(ctx, filler->tasks, next);
        task.offset += count;
    }
}

static void do_task(Context *ctx, Filler *filler, Task task) {
    const Paths *paths = filler->paths;
    const PathNode *node = &paths->nodes.items[task.node];
    size_t *visit = &filler->visit[node->slot + task.power - node->low];
    if (*visit) {
        const size_t count = (size_t)paths_count(paths, node, task.power);
        copy_terms(filler, task, count, filler->visits.items + *visit);
        return;
    }
    LIST_PUSH(ctx, filler->visits, task.offset);
    *visit = filler->visits.count;
    for (size_t w = 0; w < paths->words; w++)
        LIST_PUSH(ctx, filler->visits, filler->keys[task.offset * paths->words + w]);
    branch_out(ctx, filler, task, filler->visits.items + *visit);
}

uint64_t *paths_keys(Context *ctx, const Paths *paths, size_t power) {
    const size_t count = (size_t)paths_count(paths, paths_root(paths), power);
    Filler filler = {.paths = paths};
    filler.keys = block_resize(ctx, NULL, count, paths->words * sizeof(uint64_t));
    if (count == 0) return filler.keys;
    memset(filler.keys, 0, paths->words * sizeof(uint64_t));
    Region *scratch = region_enter(ctx);
    filler.visit = NEW_ARRAY(ctx, size_t, paths->slot_count);
    LIST_PUSH(ctx, filler.tasks, (Task){paths->nodes.count - 1, power, 0});
    while (filler.tasks.count > 0) do_task(ctx, &filler, filler.tasks.items[--filler.tasks.count]);
    region_free(ctx, scratch);
    return filler.keys;
}

/* Moves the keys, in falling order of one digit and otherwise in the order that they have. */
static void distribute(const uint64_t *from, uint64_t *to, size_t count, unsigned shift,
                       uint64_t mask) {
    size_t place[DIGIT_VALUES] = {0};
    for (size_t i = 0; i < count; i++) place[from[i] >> shift & mask]++;
    for (size_t digit = (size_t)mask + 1, next = 0; digit-- > 0;) {
        const size_t size = place[digit];
        place[digit] = next;
        next += size;
    }
    for (size_t i = 0; i < count; i++) to[place[from[i] >> shift & mask]++] = from[i];
}

/* Sorts keys of one word by the `bits` above the sign, least significant digit first. */
static const uint64_t *radix_sort(Context *ctx, uint64_t *keys, size_t count, unsigned bits) {
    uint64_t *spare = block_resize(ctx, NULL, count, sizeof *spare);
    const unsigned passes = (bits + DIGIT_BITS - 1) / DIGIT_BITS,
                   width = (bits + passes - 1) / passes;
    for (unsigned shift = 1; shift <= bits; shift += width) {
        uint64_t *sorted = spare;
        distribute(keys, sorted, count, shift, ((uint64_t)1 << width) - 1);
        spare = keys;
        keys = sorted;
    }
    block_free(ctx, spare);
    return keys;
}

static int compare_falling(const void *a, const void *b, const void *words) {
    return key_compare(b, a, *(const size_t *)words);
}

const uint64_t *paths_sorted_keys(Context *ctx, const Paths *paths, size_t power) {
    const size_t count = (size_t)paths_count(paths, paths_root(paths), power);
    uint64_t *keys = paths_keys(ctx, paths, power);
    if (paths->words == 1 && count > FEW_KEYS)
        return radix_sort(ctx, keys, count, (unsigned)paths->symbols.count);
    sort(ctx, keys, count, paths->words * sizeof *keys, compare_falling, &paths->words);
    return keys;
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
    const PathNode *root = paths_root(paths);
    const Expr **factors = NEW_ARRAY(ctx, const Expr *, paths->symbols.count + 1);
    ExprList terms = {0};
    for (size_t power = root->low; power <= root->high; power++) {
        const Expr *s_power = expr_raise(ctx, expr_s(ctx), paths->shift + (int64_t)power);
        const Expr *common = expr_multiply(ctx, paths->scale, s_power);
        const uint64_t *key = paths_keys(ctx, paths, power);
        for (uint64_t left = paths_count(paths, root, power); left > 0; left--, key += paths->words)
            LIST_PUSH(ctx, terms, key_to_term(ctx, paths, key, common, factors));
    }
    const Expr *sum = expr_sum(ctx, terms.items, terms.count);
    region_free(ctx, scratch);
    return sum;
}

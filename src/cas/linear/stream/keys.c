/* Listing the terms of one power of s.
 *
 * The counts tell where the terms of each arc begin, so a search can write them in place. When it
 * comes to a node a second time, the terms that it wrote the first time are copied, with the bits
 * of the old way there exchanged for those of the new. Nearly all terms are made so, by one
 * exclusive or. A radix sort then puts them in order. The whole costs O(terms), and 16 bytes for
 * each term of this power while there are fewer than 64 symbols. */
#include <string.h>

#include "cas/linear/stream/paths.h"

enum { DIGIT_BITS = 9, DIGIT_VALUES = 1 << DIGIT_BITS, FEW_KEYS = 48, CACHED_KEYS = 4096 };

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

static void list_keys(Context *ctx, const Paths *paths, size_t power, uint64_t *keys) {
    Region *scratch = region_enter(ctx);
    Filler filler = {.paths = paths, .keys = memset(keys, 0, paths->words * sizeof *keys)};
    filler.visit = NEW_ARRAY(ctx, size_t, paths->slot_count);
    LIST_PUSH(ctx, filler.tasks, (Task){paths->nodes.count - 1, power, 0});
    while (filler.tasks.count > 0) do_task(ctx, &filler, filler.tasks.items[--filler.tasks.count]);
    region_free(ctx, scratch);
}

/* Moves the keys, in falling order of one digit and otherwise in the order that they have. Those
 * with the digit d then end at end[d]. */
static void distribute(const uint64_t *from, uint64_t *to, size_t count, unsigned shift,
                       size_t *end) {
    memset(end, 0, DIGIT_VALUES * sizeof *end);
    for (size_t i = 0; i < count; i++) end[from[i] >> shift & (DIGIT_VALUES - 1)]++;
    for (size_t digit = DIGIT_VALUES, next = 0; digit-- > 0;) {
        const size_t size = end[digit];
        end[digit] = next;
        next += size;
    }
    for (size_t i = 0; i < count; i++) to[end[from[i] >> shift & (DIGIT_VALUES - 1)]++] = from[i];
}

static void insertion_sort(const uint64_t *from, uint64_t *to, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint64_t key = from[i];
        size_t place = i;
        for (; place > 0 && to[place - 1] < key; place--) to[place] = to[place - 1];
        to[place] = key;
    }
}

/* Sorts keys of one word that differ only in their sign and the `bits` above it. The result goes to
 * `home`, which is one of the two arrays. Many keys are split by their highest digit until they fit
 * the cache, and there they are sorted from the lowest. */
static void radix_sort(uint64_t *keys, uint64_t *spare, uint64_t *home, size_t count,
                       unsigned bits) {
    size_t end[DIGIT_VALUES];
    if (count <= FEW_KEYS) {
        insertion_sort(keys, home, count);
    } else if (count <= CACHED_KEYS || bits <= 2 * DIGIT_BITS) {
        for (unsigned shift = 1; shift <= bits; shift += DIGIT_BITS) {
            uint64_t *sorted = spare;
            distribute(keys, sorted, count, shift, end);
            spare = keys;
            keys = sorted;
        }
        if (keys != home) memcpy(home, keys, count * sizeof *keys);
    } else {
        bits -= DIGIT_BITS;
        distribute(keys, spare, count, bits + 1, end);
        for (size_t digit = DIGIT_VALUES, at = 0; digit-- > 0; at = end[digit])
            radix_sort(spare + at, keys + at, home + at, end[digit] - at, bits);
    }
}

static int compare_falling(const void *a, const void *b, const void *words) {
    return key_compare(b, a, *(const size_t *)words);
}

uint64_t *paths_room(Context *ctx, const Paths *paths) {
    const PathNode *root = paths_root(paths);
    uint64_t most = 0;
    for (size_t power = root->low; power <= root->high; power++)
        if (paths_count(paths, root, power) > most) most = paths_count(paths, root, power);
    return block_resize(ctx, NULL, (size_t)most,
                        (paths->words == 1 ? 2 : paths->words) * sizeof most);
}

const uint64_t *paths_sorted_keys(Context *ctx, const Paths *paths, size_t power, uint64_t *room) {
    const size_t count = (size_t)paths_count(paths, paths_root(paths), power);
    if (count > 0) list_keys(ctx, paths, power, room);
    if (paths->words == 1)
        radix_sort(room, room + count, room, count, (unsigned)paths->symbols.count);
    else
        sort(ctx, room, count, paths->words * sizeof *room, compare_falling, &paths->words);
    return room;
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
    uint64_t *room = paths_room(ctx, paths);
    ExprList terms = {0};
    for (size_t power = root->low; power <= root->high; power++) {
        const Expr *s_power = expr_raise(ctx, expr_s(ctx), paths->shift + (int64_t)power);
        const Expr *common = expr_multiply(ctx, paths->scale, s_power);
        const uint64_t *key = paths_sorted_keys(ctx, paths, power, room);
        for (uint64_t left = paths_count(paths, root, power); left > 0; left--, key += paths->words)
            LIST_PUSH(ctx, terms, key_to_term(ctx, paths, key, common, factors));
    }
    const Expr *sum = expr_sum(ctx, terms.items, terms.count);
    region_free(ctx, scratch);
    return sum;
}

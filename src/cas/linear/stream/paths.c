/* Reading a DAG as paths, and what can be learnt of them without listing them. */
#include "cas/linear/stream/paths.h"

#include <string.h>

#include "cas/expr/walk.h"
#include "cas/linear/diagram/pairing.h"

/* The terms of a sum or the factors of a product, without a copy; otherwise *e alone. */
typedef struct {
    const Expr *const *items;
    size_t count;
} Parts;

static Parts parts_of(const Expr *const *e, ExprKind kind) {
    return (*e)->kind == kind ? (Parts){(*e)->args, (*e)->count} : (Parts){e, 1};
}

/* The group among the factors of a term, or NULL. */
static const Expr *group_in(const Expr *term) {
    const Parts factors = parts_of(&term, EXPR_PRODUCT);
    for (size_t i = factors.count; i-- > 0;)
        if (expr_is_call(factors.items[i], FUNCTION_GROUP)) return factors.items[i];
    return NULL;
}

/* The term without its group and its power of s. */
static const Expr *label_of(Context *ctx, const Expr *term) {
    const Expr *group = group_in(term), *power = expr_raise(ctx, expr_s(ctx), power_of_s(term));
    return expr_divide(ctx, term, group ? expr_multiply(ctx, group, power) : power);
}

/* A group whose terms are being read. The arcs of the first ones are on a stack. */
typedef struct {
    const Expr *group;
    size_t read;
} Frame;

typedef struct {
    LIST(Frame) frames;
    LIST(PathArc) arcs;
    WordMap index; /* of the nodes, by group */
} Reader;

static void add_node(Context *ctx, Paths *paths, const PathArc *arcs, size_t count) {
    PathNode node = {paths->arcs.count, paths->arcs.count + count, SIZE_MAX, 0, paths->slot_count};
    for (const PathArc *arc = arcs; arc < arcs + count; arc++) {
        const PathNode to = paths->nodes.items[arc->to];
        if (to.low + arc->power < node.low) node.low = to.low + arc->power;
        if (to.high + arc->power > node.high) node.high = to.high + arc->power;
        LIST_PUSH(ctx, paths->arcs, *arc);
    }
    paths->slot_count += node.high - node.low + 1;
    LIST_PUSH(ctx, paths->nodes, node);
}

/* Reads one more term of the innermost group, or finishes that group. A new node gets its number
 * last, so the arc to it waits on the stack without one. */
static void read_step(Context *ctx, Paths *paths, Reader *reader) {
    Frame *frame = &reader->frames.items[reader->frames.count - 1];
    const Parts terms = parts_of(&frame->group->args[0], EXPR_SUM);
    if (frame->read < terms.count) {
        const Expr *term = terms.items[frame->read++], *group = group_in(term);
        const size_t to = group ? word_map_get(&reader->index, expr_key(group)) : PATH_END;
        LIST_PUSH(ctx, reader->arcs, (PathArc){term, to, (size_t)power_of_s(term)});
        if (to == NOT_FOUND) LIST_PUSH(ctx, reader->frames, (Frame){group, 0});
        return;
    }
    word_map_put(ctx, &reader->index, expr_key(frame->group), paths->nodes.count);
    reader->arcs.count -= terms.count;
    if (--reader->frames.count > 0)
        reader->arcs.items[reader->arcs.count - 1].to = paths->nodes.count;
    add_node(ctx, paths, reader->arcs.items + reader->arcs.count, terms.count);
}

static void add_nodes(Context *ctx, Paths *paths, const Expr *root) {
    Reader reader = {0};
    LIST_PUSH(ctx, reader.frames, (Frame){root, 0});
    while (reader.frames.count > 0) read_step(ctx, paths, &reader);
}

static bool is_keyed(const Expr *factor) {
    return factor->kind == EXPR_SYMBOL && !expr_is_variable(factor);
}

/* Lists the symbols, and gives each its bit. */
static WordMap find_symbols(Context *ctx, Paths *paths) {
    WordMap bits = {0};
    for (size_t k = 0; k < paths->arcs.count; k++) {
        const Parts factors = parts_of(&paths->arcs.items[k].term, EXPR_PRODUCT);
        for (size_t i = 0; i < factors.count; i++) {
            const Expr *factor = factors.items[i];
            if (!is_keyed(factor) || word_map_get(&bits, expr_key(factor)) != NOT_FOUND) continue;
            word_map_put(ctx, &bits, expr_key(factor), 0);
            LIST_PUSH(ctx, paths->symbols, factor);
        }
    }
    expr_sort(ctx, paths->symbols.items, paths->symbols.count);
    for (size_t i = 0; i < paths->symbols.count; i++)
        word_map_put(ctx, &bits, expr_key(paths->symbols.items[i]), paths_bit(paths, i));
    return bits;
}

static void make_keys(Context *ctx, Paths *paths) {
    const WordMap bits = find_symbols(ctx, paths);
    paths->words = paths->symbols.count / KEY_WORD_BITS + 1;
    paths->keys = allocate(ctx, paths->arcs.count, paths->words * sizeof(uint64_t));
    for (size_t k = 0; k < paths->arcs.count; k++) {
        uint64_t *key = paths->keys + k * paths->words;
        const Parts factors = parts_of(&paths->arcs.items[k].term, EXPR_PRODUCT);
        if (expr_has_minus(factors.items[0])) key[0] = KEY_MINUS;
        for (size_t i = 0; i < factors.count; i++) {
            if (!is_keyed(factors.items[i])) continue;
            const size_t bit = word_map_get(&bits, expr_key(factors.items[i]));
            key[bit / KEY_WORD_BITS] |= (uint64_t)1 << bit % KEY_WORD_BITS;
        }
    }
}

static void check_size(Context *ctx, const Paths *paths) {
    double *total = NEW_ARRAY(ctx, double, paths->nodes.count);
    total[PATH_END] = 1;
    for (size_t i = PATH_END + 1; i < paths->nodes.count; i++)
        for (size_t k = paths->nodes.items[i].first_arc; k < paths->nodes.items[i].end_arc; k++)
            total[i] += total[paths->arcs.items[k].to];
    check_term_limit(ctx, total[paths->nodes.count - 1]);
    if (total[paths->nodes.count - 1] > (double)(SIZE_MAX / 2))
        fail(ctx, ERROR_LIMIT, "the number of terms is past the limit of what can be listed");
}

static void count_paths(Context *ctx, Paths *paths) {
    paths->counts = NEW_ARRAY(ctx, uint64_t, paths->slot_count);
    paths->counts[PATH_END] = 1;
    for (const PathNode *node = paths->nodes.items; node <= paths_root(paths); node++) {
        for (size_t k = node->first_arc; k < node->end_arc; k++) {
            const PathArc arc = paths->arcs.items[k];
            const PathNode *to = &paths->nodes.items[arc.to];
            for (size_t power = to->low; power <= to->high; power++)
                paths->counts[node->slot + power + arc.power - node->low] +=
                    paths_count(paths, to, power);
        }
    }
}

Paths paths_read(Context *ctx, const Expr *e) {
    Paths paths = {.scale = label_of(ctx, e), .shift = power_of_s(e), .slot_count = 1};
    LIST_PUSH(ctx, paths.nodes, (PathNode){0});
    if (group_in(e)) add_nodes(ctx, &paths, group_in(e));
    check_size(ctx, &paths);
    make_keys(ctx, &paths);
    count_paths(ctx, &paths);
    for (size_t k = paths_root(&paths)->slot; k < paths.slot_count; k++)
        paths.total += (size_t)paths.counts[k];
    return paths;
}

int key_compare(const uint64_t *a, const uint64_t *b, size_t words) {
    for (size_t w = words; w-- > 0;)
        if (a[w] != b[w]) return a[w] < b[w] ? -1 : 1;
    return 0;
}

bool paths_lead_with_minus(Context *ctx, const Paths *paths) {
    const size_t words = paths->words, count = paths->nodes.count;
    uint64_t *leading = allocate(ctx, count + 1, words * sizeof(uint64_t));
    uint64_t *rival = leading + count * words;
    for (size_t i = PATH_END + 1; i < count; i++) {
        const PathNode node = paths->nodes.items[i];
        for (size_t k = node.first_arc; k < node.end_arc; k++) {
            const PathArc arc = paths->arcs.items[k];
            if (paths->nodes.items[arc.to].high + arc.power < node.high) continue;
            for (size_t w = 0; w < words; w++)
                rival[w] = paths->keys[k * words + w] ^ leading[arc.to * words + w];
            if (key_compare(rival, leading + i * words, words) > 0)
                memcpy(leading + i * words, rival, words * sizeof *rival);
        }
    }
    return leading[(count - 1) * words] & KEY_MINUS;
}

static const Expr *coefficient_at(Context *ctx, const Paths *paths, const PathNode *node,
                                  size_t power, const Expr *const *table) {
    ExprList terms = {0};
    for (size_t k = node->first_arc; k < node->end_arc; k++) {
        const PathArc arc = paths->arcs.items[k];
        const PathNode *to = &paths->nodes.items[arc.to];
        if (power < arc.power || paths_count(paths, to, power - arc.power) == 0) continue;
        const Expr *rest = table[to->slot + power - arc.power - to->low];
        LIST_PUSH(ctx, terms, expr_multiply(ctx, label_of(ctx, arc.term), rest));
    }
    const Expr *sum = expr_sum(ctx, terms.items, terms.count);
    block_free(ctx, terms.items);
    return expr_group(ctx, sum);
}

ExprList paths_coefficients(Context *ctx, const Paths *paths) {
    const Expr **table = NEW_ARRAY(ctx, const Expr *, paths->slot_count);
    const PathNode *root = paths_root(paths);
    table[PATH_END] = expr_integer(ctx, 1);
    for (const PathNode *node = paths->nodes.items + 1; node <= root; node++)
        for (size_t power = node->low; power <= node->high; power++)
            table[node->slot + power - node->low] = coefficient_at(ctx, paths, node, power, table);
    return (ExprList){table + root->slot, root->high - root->low + 1, 0};
}

/* Hash-consing: before a node is made, a hash table is asked whether it exists. The arguments of a
 * node are interned already, so hashing and comparing it look only one level deep.
 *
 * A node is one piece of memory, with its arguments, name or digits behind it. Nodes that are given
 * back wait in a free list for each size. */
#include "cas/expr/store.h"

#include <string.h>

#include "cas/base/hash.h"
#include "cas/base/map.h"
#include "cas/base/text.h"

enum { GRAIN = 8, SIZE_CLASSES = 32, FIRST_CAPACITY = 256, PROGRESS_NODES = 1 << 14 };

typedef struct FreeNode {
    struct FreeNode *next;
} FreeNode;

typedef struct ExprStore {
    Expr **table; /* open addressing; at most half full */
    size_t count, capacity;
    FreeNode *free_nodes[SIZE_CLASSES];
} Store;

static uint64_t hash_of(const Blueprint *b) {
    uint64_t hash = hash_mix(b->kind, b->function);
    if (b->kind == EXPR_SYMBOL) return hash_mix(hash, hash_string(b->name, false));
    if (b->kind == EXPR_NUMBER)
        return hash_mix(integer_hash(b->number->numerator) + b->digits,
                        integer_hash(b->number->denominator));
    for (size_t i = 0; i < b->count; i++) hash = hash_mix(hash, b->args[i]->hash);
    return hash;
}

static bool matches(const Expr *e, const Blueprint *b) {
    if (e->kind != b->kind || e->function != b->function || e->count != b->count) return false;
    if (b->kind == EXPR_SYMBOL) return string_equal(e->name, b->name);
    if (b->kind == EXPR_NUMBER)
        return e->digits == b->digits && rational_equal(*e->number, *b->number);
    for (size_t i = 0; i < b->count; i++)
        if (e->args[i] != b->args[i]) return false;
    return true;
}

static size_t limb_bytes(Integer a) {
    return a.big ? sizeof(Magnitude) + a.big->count * sizeof(uint64_t) : 0;
}

static size_t grains_of(const Blueprint *b) {
    size_t bytes = sizeof(Expr) + b->count * sizeof(Expr *);
    if (b->kind == EXPR_SYMBOL) bytes += strlen(b->name) + 1;
    if (b->kind == EXPR_NUMBER)
        bytes += sizeof(Rational) + limb_bytes(b->number->numerator) +
                 limb_bytes(b->number->denominator);
    return (bytes + GRAIN - 1) / GRAIN;
}

static Expr *take_memory(Context *ctx, Store *store, size_t grains) {
    if (grains >= SIZE_CLASSES) return block_new_in(ctx, ctx->root, grains, GRAIN);
    FreeNode *node = store->free_nodes[grains];
    if (!node) return allocate_in(ctx, ctx->root, grains, GRAIN);
    store->free_nodes[grains] = node->next;
    return (Expr *)node;
}

static void give_back(Context *ctx, Store *store, Expr *e) {
    const size_t grains = grains_of(
        &(Blueprint){.kind = e->kind, .number = e->number, .name = e->name, .count = e->count});
    if (grains >= SIZE_CLASSES) {
        block_free(ctx, e);
        return;
    }
    FreeNode *node = (FreeNode *)e;
    node->next = store->free_nodes[grains];
    store->free_nodes[grains] = node;
}

static const Rational *place_number(Rational *place, Rational value) {
    char *limbs = (char *)(place + 1);
    Integer *const parts[] = {&value.numerator, &value.denominator};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const size_t bytes = limb_bytes(*parts[i]);
        if (bytes) parts[i]->big = memcpy(limbs, parts[i]->big, bytes);
        limbs += bytes;
    }
    *place = value;
    return place;
}

/* Given whether all the arguments are real. */
static bool is_real(const Expr *e, bool real_arguments) {
    if (e->kind == EXPR_SYMBOL) return !string_equal(e->name, "s") && !string_equal(e->name, "z");
    if (e->kind == EXPR_POWER) {
        const Expr *base = e->args[0], *exponent = e->args[1];
        const bool positive = base->kind == EXPR_PI ||
                              (base->kind == EXPR_NUMBER && rational_sign(*base->number) > 0);
        const bool whole = exponent->kind == EXPR_NUMBER && rational_is_integer(*exponent->number);
        return real_arguments && (positive || whole);
    }
    if (e->function == FUNCTION_ABS) return true;
    return real_arguments && e->kind != EXPR_J && e->function != FUNCTION_LOG;
}

static void fill(Expr *e, const Blueprint *b, uint64_t hash) {
    memset(e, 0, sizeof *e);
    e->kind = (uint8_t)b->kind;
    e->function = (uint8_t)b->function;
    e->has_symbol = b->kind == EXPR_SYMBOL;
    e->count = (uint32_t)b->count;
    e->hash = hash;
    if (b->kind == EXPR_SYMBOL) e->name = memcpy(e + 1, b->name, strlen(b->name) + 1);
    if (b->kind == EXPR_NUMBER) e->number = place_number((Rational *)(e + 1), *b->number);
    unsigned digits = b->digits;
    bool real_arguments = true;
    for (size_t i = 0; i < b->count; i++) {
        const Expr *arg = e->args[i] = b->args[i];
        if (arg->height >= e->height) e->height = arg->height + 1;
        e->has_symbol |= arg->has_symbol;
        real_arguments &= arg->is_real;
        digits = digits_combine(digits, arg->digits);
    }
    e->digits = (uint16_t)digits;
    e->is_real = is_real(e, real_arguments);
}

static Expr **empty_table(Context *ctx, size_t capacity) {
    Expr **table = block_new_in(ctx, ctx->root, capacity, sizeof *table);
    return memset(table, 0, capacity * sizeof *table);
}

static void move_to_table(Context *ctx, Store *store, Expr **table, size_t capacity) {
    for (size_t i = 0; i < store->capacity; i++) {
        if (!store->table[i]) continue;
        size_t slot = (size_t)store->table[i]->hash & (capacity - 1);
        while (table[slot]) slot = (slot + 1) & (capacity - 1);
        table[slot] = store->table[i];
    }
    block_free(ctx, store->table);
    store->table = table;
    store->capacity = capacity;
}

const Expr *store_intern(Context *ctx, const Blueprint *blueprint) {
    if (!ctx->store) ctx->store = allocate_in(ctx, ctx->root, 1, sizeof(Store));
    Store *store = ctx->store;
    if (2 * store->count >= store->capacity) {
        const size_t capacity = store->capacity ? 2 * store->capacity : FIRST_CAPACITY;
        move_to_table(ctx, store, empty_table(ctx, capacity), capacity);
    }
    const uint64_t hash = hash_of(blueprint);
    size_t slot = (size_t)hash & (store->capacity - 1);
    for (; store->table[slot]; slot = (slot + 1) & (store->capacity - 1))
        if (store->table[slot]->hash == hash && matches(store->table[slot], blueprint))
            return store->table[slot];
    Expr *e = take_memory(ctx, store, grains_of(blueprint));
    fill(e, blueprint, hash);
    store->table[slot] = e;
    if (++store->count % PROGRESS_NODES == 0) progress(ctx, "building formulas", 0, 0);
    return e;
}

size_t store_node_count(const Context *ctx) {
    return ctx->store ? ctx->store->count : 0;
}

/* The store's own, writable pointer to a node. */
static Expr *own(const Store *store, const Expr *e) {
    size_t slot = (size_t)e->hash & (store->capacity - 1);
    while (store->table[slot] != e) slot = (slot + 1) & (store->capacity - 1);
    return store->table[slot];
}

static size_t mark_all(const Store *store, const Expr *const *nodes, size_t count,
                       const Expr **stack, size_t depth) {
    for (size_t i = 0; i < count; i++) {
        if (!nodes[i] || nodes[i]->marked) continue;
        own(store, nodes[i])->marked = true;
        stack[depth++] = nodes[i];
    }
    return depth;
}

/* Mark and sweep. All memory is obtained first, so that a failure leaves the store whole. */
void store_collect(Context *ctx, const Expr *const *roots, size_t count) {
    Store *store = ctx->store;
    if (!store || !store->count) return;
    const Expr **stack = block_resize(ctx, NULL, store->count, sizeof *stack);
    Expr **table = empty_table(ctx, store->capacity);
    for (size_t depth = mark_all(store, roots, count, stack, 0); depth > 0;) {
        const Expr *e = stack[--depth];
        depth = mark_all(store, e->args, e->count, stack, depth);
    }
    block_free(ctx, stack);
    for (size_t i = 0; i < store->capacity; i++) {
        Expr *e = store->table[i];
        if (e && e->marked) {
            e->marked = false;
        } else if (e) {
            give_back(ctx, store, e);
            store->table[i] = NULL;
            store->count--;
        }
    }
    move_to_table(ctx, store, table, store->capacity);
}

/* With x the solution of A x = b, the product c . x is det B / det A, where B is A with a border of
 * b and c. Both determinants fall into blocks. A part of the circuit that has no effect on the
 * answer gives the same block twice, and is cancelled before any work is spent on it. The other
 * blocks get diagrams, which are canonical, so equal ones are the same expression and cancel too.
 *
 * Blocks are remembered, so the questions about one circuit share their denominator. */
#include "cas/linear/diagram/cramer.h"

#include "cas/base/hash.h"
#include "cas/linear/diagram/base.h"
#include "cas/linear/diagram/blocks.h"

enum { FACTORS_AT_ONCE = 512 };

/* The polynomial of a pairing: scale * the polynomials of the minors' pairings. */
typedef struct {
    const Expr *scale;
    MinorList minors;
} Factors;

struct Cramer {
    Pairing pairing;
    bool *hint; /* by stamp: whether it is in the base */
    Factors determinant;
    MinorList minors;
    WordMap index; /* of the minors, by the hash of their pairings */
    Budget budget;
    size_t round;
};

static uint64_t edge_word(Edge edge) {
    return (uint64_t)edge.plus << 32 | edge.minus;
}

static uint64_t hash_pairing(const Pairing *pairing) {
    uint64_t hash = pairing->order;
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        const Pair *pair = &pairing->pairs.items[i];
        hash = hash_mix(hash_mix(hash, pair->take->hash), pair->skip->hash);
        for (size_t g = 0; g < GRAPH_COUNT; g++) hash = hash_mix(hash, edge_word(pair->edges[g]));
    }
    return hash;
}

static bool same_pairing(const Pairing *a, const Pairing *b) {
    if (a->order != b->order || a->pairs.count != b->pairs.count) return false;
    for (size_t i = 0; i < a->pairs.count; i++) {
        const Pair *x = &a->pairs.items[i], *y = &b->pairs.items[i];
        if (x->take != y->take || x->skip != y->skip) return false;
        for (size_t g = 0; g < GRAPH_COUNT; g++)
            if (!edge_equal(x->edges[g], y->edges[g])) return false;
    }
    return true;
}

static Minor *intern_minor(Context *ctx, Cramer *cramer, const Pairing *block) {
    const uint64_t hash = hash_pairing(block);
    const size_t index = word_map_get(&cramer->index, hash);
    if (index != NOT_FOUND && same_pairing(&cramer->minors.items[index]->diagram.pairing, block))
        return cramer->minors.items[index];
    Minor *minor = NEW(ctx, Minor);
    minor->diagram.pairing = *block;
    minor->diagram.pairing.pairs.items =
        COPY_ARRAY(ctx, Pair, block->pairs.items, block->pairs.count);
    word_map_put(ctx, &cramer->index, hash, cramer->minors.count);
    LIST_PUSH(ctx, cramer->minors, minor);
    return minor;
}

/* By halves, since many numbers multiplied one after another take quadratic memory. */
static const Expr *multiply_all(Context *ctx, const Expr *const *factors, size_t count) {
    if (count <= FACTORS_AT_ONCE) return expr_product(ctx, factors, count);
    const Expr *first = multiply_all(ctx, factors, count / 2);
    return expr_multiply(ctx, first, multiply_all(ctx, factors + count / 2, count - count / 2));
}

static Factors keep_blocks(Context *ctx, Cramer *cramer, const Blocks *blocks) {
    Factors factors = {.scale = multiply_all(ctx, blocks->loose.items, blocks->loose.count)};
    if (blocks->negative) factors.scale = expr_negate(ctx, factors.scale);
    for (size_t i = 0; i < blocks->blocks.count; i++)
        LIST_PUSH(ctx, factors.minors, intern_minor(ctx, cramer, &blocks->blocks.items[i]));
    return factors;
}

Cramer *cramer_new(Context *ctx, const Pairing *pairing) {
    Cramer *cramer = NEW(ctx, Cramer);
    *cramer = (Cramer){.pairing = *pairing};
    pairing_arrange(ctx, &cramer->pairing);
    pairing = &cramer->pairing;
    const bool *base = base_find(ctx, pairing, NULL);
    size_t stamps = 0;
    for (size_t i = 0; i < pairing->pairs.count; i++)
        if (pairing->pairs.items[i].stamp >= stamps) stamps = pairing->pairs.items[i].stamp + 1;
    cramer->hint = NEW_ARRAY(ctx, bool, stamps);
    for (size_t i = 0; i < pairing->pairs.count; i++)
        cramer->hint[pairing->pairs.items[i].stamp] = base[i];
    const Blocks blocks = blocks_find(ctx, pairing, base);
    cramer->determinant = keep_blocks(ctx, cramer, &blocks);
    return cramer;
}

void cramer_start(Cramer *cramer, Budget budget) {
    cramer->budget = budget;
    cramer->round++;
}

void cramer_gather(Context *ctx, const Cramer *cramer, ExprList *roots) {
    LIST_PUSH(ctx, *roots, cramer->determinant.scale);
    for (size_t i = 0; i < cramer->minors.count; i++) {
        const Minor *minor = cramer->minors.items[i];
        const Expr *const held[] = {minor->nested, minor->multiplied, minor->content,
                                    minor->expanded};
        for (size_t k = 0; k < COUNT_OF(held); k++)
            if (held[k]) LIST_PUSH(ctx, *roots, held[k]);
        pairing_gather(ctx, &minor->diagram.pairing, roots);
    }
}

/* The product of the skips of all pairs, or of the border's alone. */
static const Expr *multiply_skips(Context *ctx, const Pairing *pairing, bool border_only) {
    ExprList skips = {0};
    for (size_t i = 0; i < pairing->pairs.count; i++)
        if (!border_only || pairing->pairs.items[i].stamp == NOT_FOUND)
            LIST_PUSH(ctx, skips, pairing->pairs.items[i].skip);
    return multiply_all(ctx, skips.items, skips.count);
}

static bool has_zero_determinant(Context *ctx, const Pairing *pairing) {
    const LinearSystem system = pairing_to_system(ctx, pairing);
    return linear_singularity(ctx, &system).deficiency > 0;
}

/* output . x times the polynomial of the pairing. That of a divisor has the scale 0 whenever it
 * is zero, and not only when it has no base. */
static Factors factor_numerator(Context *ctx, Cramer *cramer, Vector drive, Vector output,
                                bool is_divisor) {
    Region *scratch = region_enter(ctx);
    const Pairing bordered = pairing_border(ctx, &cramer->pairing, drive, output);
    const bool *base = base_find(ctx, &bordered, cramer->hint);
    Factors factors = {.scale = expr_integer(ctx, 0)};
    if (base && !(is_divisor && has_zero_determinant(ctx, &bordered))) {
        const Blocks blocks = blocks_find(ctx, &bordered, base);
        const Expr *skips = multiply_skips(ctx, &bordered, true);
        region_leave(ctx, scratch);
        factors = keep_blocks(ctx, cramer, &blocks);
        factors.scale = expr_divide(ctx, factors.scale, skips);
    }
    region_free(ctx, scratch);
    return factors;
}

static void build_minor(Context *ctx, Minor *minor, size_t allowed) {
    const Pairing pairing = minor->diagram.pairing;
    size_t left = allowed;
    const bool built = diagram_build(ctx, &pairing, &left, &minor->diagram);
    minor->states = built ? allowed - left : allowed;
    if (!built) return;
    minor->negative = way_is_negative(minor->diagram.root);
    minor->diagram.root ^= minor->negative;
    minor->nested = diagram_to_expr(ctx, &minor->diagram, expr_integer(ctx, 1));
    minor->terms = diagram_count_paths(ctx, &minor->diagram);
}

static bool afford(Context *ctx, Cramer *cramer, Minor *minor) {
    if (minor->paid_in == cramer->round) return true;
    const Budget budget = cramer->budget;
    const size_t allowed = budget.total < budget.one_diagram ? budget.total : budget.one_diagram;
    if (!minor->nested && minor->states < allowed) build_minor(ctx, minor, allowed);
    if (!minor->nested || minor->states > allowed) return false;
    cramer->budget.total -= minor->states;
    minor->paid_in = cramer->round;
    return true;
}

/* Until all are built, a minor equals only itself. */
static uint64_t identity_of(const Minor *minor, bool built) {
    return built ? (uintptr_t)minor->nested : (uintptr_t)minor;
}

/* Strikes out the minors that are in both parts. Returns whether that changes the sign. */
static bool cancel(Context *ctx, MinorList *parts, bool built) {
    WordMap above = {0};
    for (size_t i = 0; i < parts[ABOVE].count; i++)
        word_map_put(ctx, &above, identity_of(parts[ABOVE].items[i], built), i);
    bool negative = false;
    for (size_t i = 0; i < parts[BELOW].count; i++) {
        const size_t twin = word_map_get(&above, identity_of(parts[BELOW].items[i], built));
        if (twin == NOT_FOUND || !parts[ABOVE].items[twin]) continue;
        negative ^= parts[ABOVE].items[twin]->negative != parts[BELOW].items[i]->negative;
        parts[ABOVE].items[twin] = parts[BELOW].items[i] = NULL;
    }
    for (MinorList *part = parts; part < parts + PART_COUNT; part++) {
        size_t kept = 0;
        for (size_t i = 0; i < part->count; i++)
            if (part->items[i]) part->items[kept++] = part->items[i];
        part->count = kept;
    }
    return negative;
}

static MinorList copy_minors(Context *ctx, MinorList list) {
    return (MinorList){COPY_ARRAY(ctx, Minor *, list.items, list.count), list.count, 0};
}

static bool divide(Context *ctx, Cramer *cramer, Factors above, Factors below, Quotient *quotient) {
    *quotient = (Quotient){.scale = expr_divide(ctx, above.scale, below.scale)};
    if (expr_is(above.scale, 0)) return true;
    MinorList *parts = quotient->parts;
    parts[ABOVE] = copy_minors(ctx, above.minors);
    parts[BELOW] = copy_minors(ctx, below.minors);
    bool negative = cancel(ctx, parts, false);
    for (size_t p = PART_COUNT; p-- > 0;)
        for (size_t i = 0; i < parts[p].count; i++)
            if (!afford(ctx, cramer, parts[p].items[i])) return false;
    negative ^= cancel(ctx, parts, true);
    for (size_t p = 0; p < PART_COUNT; p++)
        for (size_t i = 0; i < parts[p].count; i++) negative ^= parts[p].items[i]->negative;
    if (negative) quotient->scale = expr_negate(ctx, quotient->scale);
    return true;
}

bool cramer_answer(Context *ctx, Cramer *cramer, const Question *question, Quotient *quotient) {
    if (cramer->budget.total < cramer->pairing.pairs.count) return false;
    cramer->budget.total -= cramer->pairing.pairs.count;
    const Factors below =
        question->reference.count == 0
            ? cramer->determinant
            : factor_numerator(ctx, cramer, question->drive, question->reference, true);
    *quotient = (Quotient){0};
    if (expr_is(below.scale, 0)) return true;
    const Factors above = factor_numerator(ctx, cramer, question->drive, question->output, false);
    return divide(ctx, cramer, above, below, quotient);
}

bool cramer_determinant(Context *ctx, Cramer *cramer, Quotient *quotient) {
    const Factors skips = {.scale = multiply_skips(ctx, &cramer->pairing, false)};
    return divide(ctx, cramer, cramer->determinant, skips, quotient);
}

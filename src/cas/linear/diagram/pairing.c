#include "cas/linear/diagram/pairing.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"

/* A weight of more nodes than this is not brought to lowest terms: it may stand for very many. */
enum { MAX_CANCELLED_NODES = 100 };

static bool is_plain_factor(const Expr *e) {
    if (e->kind == EXPR_NUMBER) return e->digits == 0;
    int64_t exponent = 1;
    if (e->kind == EXPR_POWER && !expr_to_int(e->args[1], &exponent)) return false;
    const Expr *base = expr_base(e);
    if (base->kind != EXPR_SYMBOL || exponent > INT16_MAX || exponent < INT16_MIN) return false;
    return !expr_is_variable(base) || base->name[0] == 's';
}

bool is_plain_monomial(const Expr *e) {
    if (e->kind != EXPR_PRODUCT) return is_plain_factor(e);
    for (size_t i = 0; i < e->count; i++)
        if (!is_plain_factor(e->args[i])) return false;
    return true;
}

int64_t power_of_s(const Expr *monomial) {
    const bool several = monomial->kind == EXPR_PRODUCT;
    for (size_t i = 0; i < (several ? monomial->count : 1); i++) {
        const Expr *factor = several ? monomial->args[i] : monomial, *base = expr_base(factor);
        int64_t exponent = 1;
        if (!expr_is_variable(base) || base->name[0] != 's') continue;
        return factor == base || expr_to_int(factor->args[1], &exponent) ? exponent : 0;
    }
    return 0;
}

static Ratio take_apart(Context *ctx, const Expr *weight) {
    if (is_plain_monomial(weight)) return expr_split_quotient(ctx, weight);
    Region *scratch = region_enter(ctx);
    const bool small = expr_walk(ctx, &weight, 1).nodes.count <= MAX_CANCELLED_NODES;
    const Ratio ratio =
        small ? expr_ratio(ctx, weight, FORM_FACTORED) : expr_split_quotient(ctx, weight);
    region_free(ctx, scratch);
    return ratio;
}

static Edge reversed(Edge edge) {
    return (Edge){edge.minus, edge.plus};
}

static void add_pair(Context *ctx, Pairing *pairing, Stamp stamp, size_t index) {
    if (stamp.row.plus == stamp.row.minus || stamp.column.plus == stamp.column.minus) return;
    const Ratio weight = take_apart(ctx, stamp.weight);
    if (expr_is(weight.numerator, 0)) return;
    Pair pair = {{stamp.row, stamp.column}, weight.numerator, weight.denominator, index};
    if (expr_has_minus(pair.take)) {
        pair.take = expr_negate(ctx, pair.take);
        pair.edges[ROW_GRAPH] = reversed(stamp.row);
    }
    LIST_PUSH(ctx, pairing->pairs, pair);
}

Pairing pairing_from_system(Context *ctx, const LinearSystem *system) {
    Pairing pairing = {.order = system->order};
    for (size_t i = 0; i < system->stamps.count; i++)
        add_pair(ctx, &pairing, system->stamps.items[i], i);
    return pairing;
}

LinearSystem pairing_to_system(Context *ctx, const Pairing *pairing) {
    LinearSystem system = {.order = pairing->order};
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        const Pair *pair = &pairing->pairs.items[i];
        const Expr *weight = expr_divide(ctx, pair->take, pair->skip);
        const Stamp stamp = {pair->edges[ROW_GRAPH], pair->edges[COLUMN_GRAPH], weight, i};
        LIST_PUSH(ctx, system.stamps, stamp);
    }
    return system;
}

void pairing_gather(Context *ctx, const Pairing *pairing, ExprList *roots) {
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        LIST_PUSH(ctx, *roots, pairing->pairs.items[i].take);
        LIST_PUSH(ctx, *roots, pairing->pairs.items[i].skip);
    }
}

/* For each vertex of each graph, the place of the first pair that touches it. */
typedef struct {
    size_t *first[GRAPH_COUNT];
} Arrivals;

static Arrivals find_arrivals(Context *ctx, const Pairing *pairing) {
    Arrivals arrivals;
    for (size_t g = 0; g < GRAPH_COUNT; g++) {
        size_t *first = arrivals.first[g] = NEW_ARRAY(ctx, size_t, pairing->order + 2);
        for (size_t i = pairing->pairs.count; i-- > 0;) {
            const Edge edge = pairing->pairs.items[i].edges[g];
            first[edge.plus] = first[edge.minus] = i;
        }
        first[0] = 0;
    }
    return arrivals;
}

/* The first place at which all ends of the pair have arrived. */
static size_t place_of(const Arrivals *arrivals, const Pair *pair) {
    size_t place = 0;
    for (size_t g = 0; g < GRAPH_COUNT; g++) {
        const size_t plus = arrivals->first[g][pair->edges[g].plus];
        const size_t minus = arrivals->first[g][pair->edges[g].minus];
        if (plus > place) place = plus;
        if (minus > place) place = minus;
    }
    return place;
}

static int compare_places(const void *a, const void *b, const void *arrivals) {
    const size_t x = place_of(arrivals, a), y = place_of(arrivals, b);
    return (x > y) - (x < y);
}

/*     | A       -drive |
 *     | output^T   0   |  =  det A * output^T A^-1 drive */
Pairing pairing_border(Context *ctx, const Pairing *pairing, Vector drive, Vector output) {
    Pairing border = {.order = pairing->order + 1}, whole = border;
    const Edge last = {(uint32_t)border.order, 0};
    for (const Component *c = drive.items; drive.count-- > 0; c++)
        add_pair(ctx, &border, (Stamp){reversed(c->edge), last, c->weight, 0}, NOT_FOUND);
    for (const Component *c = output.items; output.count-- > 0; c++)
        add_pair(ctx, &border, (Stamp){last, c->edge, c->weight, 0}, NOT_FOUND);
    const Arrivals arrivals = find_arrivals(ctx, pairing);
    sort(ctx, border.pairs.items, border.pairs.count, sizeof(Pair), compare_places, &arrivals);

    whole.pairs.capacity = pairing->pairs.count + border.pairs.count;
    whole.pairs.items = NEW_ARRAY(ctx, Pair, whole.pairs.capacity);
    for (size_t i = 0, k = 0; i + k < whole.pairs.capacity;) {
        const bool due =
            i == pairing->pairs.count ||
            (k < border.pairs.count && place_of(&arrivals, &border.pairs.items[k]) < i);
        whole.pairs.items[whole.pairs.count++] =
            due ? border.pairs.items[k++] : pairing->pairs.items[i++];
    }
    return whole;
}

/* Whether e is a power of s times symbols that are new to `seen`; counts those. */
static bool claim_symbols(Context *ctx, const Expr *e, WordMap *seen, size_t *count) {
    if (expr_is(e, 1)) return true;
    if (!is_plain_monomial(e)) return false;
    const bool several = e->kind == EXPR_PRODUCT;
    for (size_t i = 0; i < (several ? e->count : 1); i++) {
        const Expr *factor = several ? e->args[i] : e;
        if (expr_is_variable(expr_base(factor))) continue;
        if (factor->kind != EXPR_SYMBOL || word_map_get(seen, expr_key(factor)) != NOT_FOUND)
            return false;
        word_map_put(ctx, seen, expr_key(factor), 0);
        ++*count;
    }
    return true;
}

/* What meets at a vertex. */
typedef struct {
    size_t degree, unnamed; /* pairs, and those among them without a symbol */
    uint32_t neighbour;
    bool branches; /* whether there is a second neighbour */
} Meeting;

static void meet(Meeting *meeting, uint32_t neighbour, bool named) {
    meeting->branches |= meeting->degree++ > 0 && meeting->neighbour != neighbour;
    meeting->neighbour = neighbour;
    meeting->unnamed += !named;
}

/* A tree holds exactly one of the edges at a vertex with a single neighbour. If only one of those
 * has no symbol, the symbols of a term tell whether it was taken. So it is with the 1s that tie a
 * branch current to its nodes. */
static void find_implied(Context *ctx, const Pairing *pairing, size_t graph, const bool *named,
                         bool *implied) {
    Meeting *at = NEW_ARRAY(ctx, Meeting, pairing->order + 1);
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        const Edge edge = pairing->pairs.items[i].edges[graph];
        meet(&at[edge.plus], edge.minus, named[i]);
        meet(&at[edge.minus], edge.plus, named[i]);
    }
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        const Edge edge = pairing->pairs.items[i].edges[graph];
        const Meeting plus = at[edge.plus], minus = at[edge.minus];
        implied[i] |=
            (!plus.branches && plus.unnamed == 1) || (!minus.branches && minus.unnamed == 1);
    }
}

bool pairing_is_generic(Context *ctx, const Pairing *pairing, WordMap *seen) {
    const size_t count = pairing->pairs.count;
    bool *named = NEW_ARRAY(ctx, bool, count), *implied = NEW_ARRAY(ctx, bool, count);
    for (size_t i = 0; i < count; i++) {
        const Pair *pair = &pairing->pairs.items[i];
        size_t symbols = 0;
        if (!claim_symbols(ctx, pair->take, seen, &symbols)) return false;
        if (!claim_symbols(ctx, pair->skip, seen, &symbols)) return false;
        named[i] = symbols > 0;
    }
    for (size_t g = 0; g < GRAPH_COUNT; g++) find_implied(ctx, pairing, g, named, implied);
    for (size_t i = 0; i < count; i++)
        if (!named[i] && !implied[i]) return false;
    return true;
}

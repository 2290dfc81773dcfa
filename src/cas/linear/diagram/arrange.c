/* Ordering the pairs for the diagram.
 *
 * A vertex is open from the first pair that touches it to the last. The diagram has about 2^w
 * states where w vertices are open, so the order should keep that width low: along a ladder, or
 * across a grid in a wave. The best order is hard to find. This one is greedy: the next pair is the
 * one that opens the fewest vertices and comes nearest to closing some. Unless the result is narrow
 * already, that is repeated from other starts. A pass costs O(pairs * width). */
#include <math.h>
#include <string.h>

#include "cas/base/hash.h"
#include "cas/linear/diagram/pairing.h"

enum {
    ENDS = 2 * GRAPH_COUNT,
    SCANNED_VERTICES = 48, /* how many open vertices offer their pairs... */
    SCANNED_PAIRS = 12,    /* ...and how many each */
    WHOLE = 27720,         /* the cost of opening a vertex; it has many divisors */
    NARROW = 64,           /* states a pair that are not worth another try */
    MAX_TRIES = 24,
    MAX_PLACINGS = 6000 /* of pairs, over all further tries */
};

/* Vertex v of graph g is v * GRAPH_COUNT + g. Ground is always open, and is left out. */
typedef struct {
    uint32_t count, vertex[ENDS];
} Ends;

typedef struct {
    uint32_t *pairs; /* those not yet placed, and some that are */
    uint32_t listed, waiting;
    bool open;
} Vertex;

typedef struct {
    const Ends *ends; /* by pair */
    Vertex *vertices;
    bool *placed;
    uint32_t *open; /* from `oldest` to `opened`; some may have closed */
    size_t oldest, opened, width;
} Sweep;

static const Ends *list_ends(Context *ctx, const Pairing *pairing) {
    Ends *all = NEW_ARRAY(ctx, Ends, pairing->pairs.count);
    for (size_t i = 0; i < pairing->pairs.count; i++) {
        for (uint32_t g = 0; g < GRAPH_COUNT; g++) {
            const Edge edge = pairing->pairs.items[i].edges[g];
            if (edge.plus) all[i].vertex[all[i].count++] = edge.plus * GRAPH_COUNT + g;
            if (edge.minus) all[i].vertex[all[i].count++] = edge.minus * GRAPH_COUNT + g;
        }
    }
    return all;
}

static Sweep sweep_new(Context *ctx, const Pairing *pairing, const Ends *ends) {
    const size_t count = pairing->pairs.count, vertices = (pairing->order + 1) * GRAPH_COUNT;
    Sweep sweep = {.ends = ends, .vertices = NEW_ARRAY(ctx, Vertex, vertices)};
    sweep.placed = NEW_ARRAY(ctx, bool, count);
    sweep.open = NEW_ARRAY(ctx, uint32_t, vertices);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < ends[i].count; k++) sweep.vertices[ends[i].vertex[k]].waiting++;
    for (size_t v = 0; v < vertices; v++)
        sweep.vertices[v].pairs = NEW_ARRAY(ctx, uint32_t, sweep.vertices[v].waiting);
    for (size_t i = count; i-- > 0;) {
        for (size_t k = 0; k < ends[i].count; k++) {
            Vertex *vertex = &sweep.vertices[ends[i].vertex[k]];
            vertex->pairs[vertex->listed++] = (uint32_t)i;
        }
    }
    return sweep;
}

static int pair_cost(const Sweep *sweep, size_t pair) {
    int cost = 0;
    for (size_t k = 0; k < sweep->ends[pair].count; k++) {
        const Vertex *vertex = &sweep->vertices[sweep->ends[pair].vertex[k]];
        cost += (vertex->open ? 0 : WHOLE) - (int)(WHOLE / vertex->waiting);
    }
    return cost;
}

typedef struct {
    size_t pair;
    int cost;
} Choice;

static void offer_pairs(Sweep *sweep, Vertex *vertex, Choice *best) {
    for (size_t i = vertex->listed, offered = 0; i-- > 0 && offered < SCANNED_PAIRS;) {
        const uint32_t pair = vertex->pairs[i];
        if (sweep->placed[pair]) {
            vertex->pairs[i] = vertex->pairs[--vertex->listed];
            continue;
        }
        const int cost = pair_cost(sweep, pair);
        if (best->pair == NOT_FOUND || cost < best->cost) *best = (Choice){pair, cost};
        offered++;
    }
}

/* Drops the closed vertices among those that are about to be scanned. */
static void tidy_open(Sweep *sweep, bool depth_first) {
    size_t span = sweep->opened - sweep->oldest;
    if (span > SCANNED_VERTICES + ENDS) span = SCANNED_VERTICES + ENDS;
    size_t kept = depth_first ? sweep->opened - span : sweep->oldest + span;
    const size_t start = kept;
    for (size_t k = 0; k < span; k++) {
        const uint32_t v = sweep->open[depth_first ? start + k : start - 1 - k];
        if (sweep->vertices[v].waiting > 0) sweep->open[depth_first ? kept++ : --kept] = v;
    }
    *(depth_first ? &sweep->opened : &sweep->oldest) = kept;
}

/* Ties go to the oldest vertex, which suits a mesh, or to the newest, which suits a tree. */
static size_t choose_pair(Sweep *sweep, bool depth_first) {
    Choice best = {NOT_FOUND, 0};
    tidy_open(sweep, depth_first);
    for (size_t k = 0; k < sweep->opened - sweep->oldest && k < SCANNED_VERTICES; k++) {
        const uint32_t v = sweep->open[depth_first ? sweep->opened - 1 - k : sweep->oldest + k];
        offer_pairs(sweep, &sweep->vertices[v], &best);
    }
    return best.pair;
}

static void place_pair(Sweep *sweep, size_t pair) {
    sweep->placed[pair] = true;
    for (size_t k = 0; k < sweep->ends[pair].count; k++) {
        const uint32_t v = sweep->ends[pair].vertex[k];
        Vertex *vertex = &sweep->vertices[v];
        if (!vertex->open) {
            vertex->open = true;
            sweep->open[sweep->opened++] = v;
            sweep->width++;
        }
        if (--vertex->waiting == 0) sweep->width--;
    }
}

/* Fills in `sequence`, and returns an estimate of the diagram's size. */
static double sweep_from(Context *ctx, const Pairing *pairing, const Ends *ends, size_t start,
                         bool depth_first, size_t *sequence) {
    const size_t count = pairing->pairs.count;
    Region *scratch = region_enter(ctx);
    Sweep sweep = sweep_new(ctx, pairing, ends);
    double states = 0;
    for (size_t i = 0; i < count; i++) {
        size_t pair = choose_pair(&sweep, depth_first);
        for (; pair == NOT_FOUND; start = (start + 1) % count)
            if (!sweep.placed[start]) pair = start;
        place_pair(&sweep, sequence[i] = pair);
        states += ldexp(1, sweep.width < INT8_MAX ? (int)sweep.width : INT8_MAX);
    }
    region_free(ctx, scratch);
    return states;
}

void pairing_arrange(Context *ctx, Pairing *pairing) {
    const size_t count = pairing->pairs.count;
    if (count == 0) return;
    Region *scratch = region_enter(ctx);
    const Ends *ends = list_ends(ctx, pairing);
    size_t *best = NEW_ARRAY(ctx, size_t, count), *sequence = NEW_ARRAY(ctx, size_t, count);
    double least = sweep_from(ctx, pairing, ends, 0, false, best);
    Random random = {count};
    for (size_t try = 1; try < MAX_TRIES && least > NARROW * (double)count; try++) {
        const size_t start = try == 1 ? 0 : (size_t)random_below(&random, count);
        const double states = sweep_from(ctx, pairing, ends, start, try % 2, sequence);
        if (states < least) {
            least = states;
            memcpy(best, sequence, count * sizeof *best);
        }
        if (try * count > MAX_PLACINGS) break;
    }
    region_leave(ctx, scratch);
    Pair *pairs = NEW_ARRAY(ctx, Pair, count);
    for (size_t i = 0; i < count; i++) pairs[i] = pairing->pairs.items[best[i]];
    pairing->pairs.items = pairs;
    pairing->pairs.capacity = 0;
    region_free(ctx, scratch);
}

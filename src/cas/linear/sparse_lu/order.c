/* Minimum degree, on a quotient graph.
 *
 * Eliminating a vertex makes all its neighbours adjacent to each other, and each new edge is a cell
 * that fills in. So the greedy rule is to take next the vertex that adds the fewest edges. A star
 * shows what is at stake: hub first fills the whole matrix, hub last fills nothing.
 *
 * The new edges are never stored. The eliminated vertex stays behind as a "clique", which lists its
 * members, and swallows the cliques that it was a member of:
 *
 *     a - p - b      eliminate p      P = {a, b, c}
 *         |                           a: P    b: P    c: P
 *         c
 *
 * Three ideas from the literature make this fast. A degree is bounded from above, not counted
 * (Amestoy, Davis and Duff). Vertices with the same neighbours are merged into one of greater
 * weight. And the score is not the degree d but the fill d^2 - c^2 per merged vertex, where c of
 * the neighbours lie in the newest clique and so are adjacent already (Rothberg and Eisenstat).
 *
 * The cost is about the sum of the sizes of the cliques: nearly linear for circuits. */
#include "cas/linear/sparse_lu/order.h"

#include <math.h>

#include "cas/base/hash.h"

#define NO_VERTEX UINT32_MAX

/* A vertex of over HUB_FACTOR * sqrt(count) neighbours, such as a supply rail, goes last unseen. */
enum { HUB_FACTOR = 10, PROGRESS_INTERVAL = 4096 };

typedef enum { STATE_OPEN, STATE_MERGED, STATE_CLIQUE, STATE_SWALLOWED, STATE_HUB } State;

typedef struct {
    State state;
    uint32_t *list; /* open: its cliques and open neighbours; a clique: its members */
    uint32_t length;
    uint32_t weight;  /* how many vertices it stands for */
    uint32_t degree;  /* open: a bound on the weight of its neighbours; a clique: of its members */
    uint32_t outside; /* a clique: the weight of its members that the newest clique lacks */
    uint32_t parent;  /* what merged or swallowed it */
    uint32_t place;   /* in the heap */
    uint32_t next;    /* in its hash bucket */
    uint64_t hash;    /* of its list */
    uint64_t mark;
    double score;
} Vertex;

typedef struct {
    size_t count;
    Vertex *vertices;
    uint32_t *heap; /* the open vertices, least score first */
    size_t heap_count;
    uint32_t *buckets, *scratch;
    uint32_t open_weight;
    uint64_t mark; /* a vertex belongs to the set in hand when it carries this mark */
} Graph;

static bool comes_before(const Graph *graph, uint32_t a, uint32_t b) {
    double first = graph->vertices[a].score, second = graph->vertices[b].score;
    return first < second || (first == second && a < b);
}

static void heap_set(Graph *graph, size_t place, uint32_t v) {
    graph->heap[place] = v;
    graph->vertices[v].place = (uint32_t)place;
}

/* Puts v into the hole at `place`, or as far above or below as its score demands. */
static void heap_settle(Graph *graph, size_t place, uint32_t v) {
    for (; place > 0 && comes_before(graph, v, graph->heap[(place - 1) / 2]);
         place = (place - 1) / 2)
        heap_set(graph, place, graph->heap[(place - 1) / 2]);
    for (size_t child; (child = 2 * place + 1) < graph->heap_count; place = child) {
        if (child + 1 < graph->heap_count &&
            comes_before(graph, graph->heap[child + 1], graph->heap[child]))
            child++;
        if (!comes_before(graph, graph->heap[child], v)) break;
        heap_set(graph, place, graph->heap[child]);
    }
    heap_set(graph, place, v);
}

static void heap_remove(Graph *graph, uint32_t v) {
    uint32_t last = graph->heap[--graph->heap_count];
    if (last != v) heap_settle(graph, graph->vertices[v].place, last);
}

/* `adjacent` of the neighbours are known to form a clique. */
static void set_score(Graph *graph, uint32_t v, double adjacent) {
    Vertex *vertex = &graph->vertices[v];
    double degree = vertex->degree;
    vertex->score = (degree * (degree - 1) - adjacent * (adjacent - 1)) / vertex->weight;
    heap_settle(graph, vertex->place, v);
}

static void drop_repeats(Graph *graph, uint32_t v) {
    Vertex *vertex = &graph->vertices[v];
    uint32_t kept = 0;
    vertex->mark = ++graph->mark;
    for (uint32_t i = 0; i < vertex->length; i++) {
        Vertex *other = &graph->vertices[vertex->list[i]];
        if (other->mark != graph->mark) vertex->list[kept++] = vertex->list[i];
        other->mark = graph->mark;
    }
    vertex->length = vertex->degree = kept;
}

static void read_links(Context *ctx, Graph *graph, LinkList links) {
    Vertex *vertices = graph->vertices;
    uint32_t *room = NEW_ARRAY(ctx, uint32_t, 2 * links.count + 1);
    for (size_t i = 0; i < links.count; i++) {
        vertices[links.items[i].a].degree++;
        vertices[links.items[i].b].degree++;
    }
    for (size_t v = 0; v < graph->count; room += vertices[v++].degree) vertices[v].list = room;
    for (size_t i = 0; i < links.count; i++) {
        Link link = links.items[i];
        vertices[link.a].list[vertices[link.a].length++] = link.b;
        vertices[link.b].list[vertices[link.b].length++] = link.a;
    }
}

static Graph graph_new(Context *ctx, size_t count, LinkList links) {
    Graph graph = {.count = count};
    graph.vertices = NEW_ARRAY(ctx, Vertex, count);
    graph.heap = NEW_ARRAY(ctx, uint32_t, count);
    graph.buckets = NEW_ARRAY(ctx, uint32_t, count);
    graph.scratch = NEW_ARRAY(ctx, uint32_t, count);
    read_links(ctx, &graph, links);
    for (uint32_t v = 0; v < count; v++) {
        Vertex *vertex = &graph.vertices[v];
        drop_repeats(&graph, v);
        vertex->weight = 1;
        vertex->parent = graph.buckets[v] = NO_VERTEX;
        if (vertex->degree > HUB_FACTOR * sqrt((double)count)) {
            vertex->state = STATE_HUB;
            continue;
        }
        graph.open_weight++;
        vertex->place = (uint32_t)graph.heap_count++;
        set_score(&graph, v, 0);
    }
    return graph;
}

static void swallow(Vertex *clique, uint32_t by) {
    clique->state = STATE_SWALLOWED;
    clique->parent = by;
}

/* Adds to the scratch list those of the vertices that are open and not yet marked. */
static void gather(Graph *graph, const Vertex *from, uint32_t *count) {
    for (uint32_t i = 0; i < from->length; i++) {
        Vertex *member = &graph->vertices[from->list[i]];
        if (member->state != STATE_OPEN || member->mark == graph->mark) continue;
        member->mark = graph->mark;
        graph->scratch[(*count)++] = from->list[i];
    }
}

/* Turns p into the clique of its neighbours, and leaves them marked. */
static void form_clique(Context *ctx, Graph *graph, uint32_t p) {
    Vertex *pivot = &graph->vertices[p];
    uint32_t count = 0;
    pivot->mark = ++graph->mark;
    gather(graph, pivot, &count);
    for (uint32_t i = 0; i < pivot->length; i++) {
        Vertex *clique = &graph->vertices[pivot->list[i]];
        if (clique->state != STATE_CLIQUE) continue;
        gather(graph, clique, &count);
        swallow(clique, p);
    }
    pivot->state = STATE_CLIQUE;
    pivot->list = COPY_ARRAY(ctx, uint32_t, graph->scratch, count);
    pivot->length = count;
    pivot->degree = 0;
    for (uint32_t i = 0; i < count; i++) pivot->degree += graph->vertices[pivot->list[i]].weight;
    graph->open_weight -= pivot->weight;
}

/* Takes a member of the newest clique off the `outside` of its other cliques. */
static void count_overlap(Graph *graph, const Vertex *member) {
    for (uint32_t i = 0; i < member->length; i++) {
        Vertex *clique = &graph->vertices[member->list[i]];
        if (clique->state != STATE_CLIQUE) continue;
        if (clique->mark != graph->mark) clique->outside = clique->degree;
        clique->mark = graph->mark;
        clique->outside -= member->weight;
    }
}

/* Replaces by p all in a member's list that p covers, and bounds its degree outside p. There is
 * room for p, as the list loses either p itself or a clique that p swallowed. */
static void update_member(Graph *graph, Vertex *member, uint32_t p) {
    uint32_t kept = 0;
    uint64_t outside = 0;
    member->hash = 0;
    for (uint32_t i = 0; i < member->length; i++) {
        uint32_t v = member->list[i];
        Vertex *other = &graph->vertices[v];
        if (v == p) continue;
        if (other->state == STATE_CLIQUE && other->outside == 0) swallow(other, p);
        if (other->state == STATE_CLIQUE)
            outside += other->outside;
        else if (other->state == STATE_OPEN && other->mark != graph->mark)
            outside += other->weight;
        else
            continue;
        member->list[kept++] = v;
        member->hash += hash_mix(0, v);
    }
    member->list[kept] = p;
    member->length = kept + 1;
    if (outside < member->degree) member->degree = (uint32_t)outside;
}

static bool same_neighbours(Graph *graph, const Vertex *a, const Vertex *b) {
    if (a->hash != b->hash || a->length != b->length) return false;
    graph->mark++;
    for (uint32_t i = 0; i < a->length; i++) graph->vertices[a->list[i]].mark = graph->mark;
    for (uint32_t i = 0; i < b->length; i++)
        if (graph->vertices[b->list[i]].mark != graph->mark) return false;
    return true;
}

/* Merges v into a twin in its bucket, or else enters it there. */
static void merge_or_enter(Graph *graph, uint32_t v) {
    Vertex *vertex = &graph->vertices[v];
    uint32_t *bucket = &graph->buckets[vertex->hash % graph->count];
    for (uint32_t twin = *bucket; twin != NO_VERTEX; twin = graph->vertices[twin].next) {
        if (!same_neighbours(graph, vertex, &graph->vertices[twin])) continue;
        graph->vertices[twin].weight += vertex->weight;
        vertex->state = STATE_MERGED;
        vertex->parent = twin;
        heap_remove(graph, v);
        return;
    }
    vertex->next = *bucket;
    *bucket = v;
}

static void rescore_member(Graph *graph, uint32_t v, const Vertex *clique) {
    Vertex *member = &graph->vertices[v];
    if (member->state != STATE_OPEN) return;
    graph->buckets[member->hash % graph->count] = NO_VERTEX;
    uint32_t inside = clique->degree - member->weight;
    uint32_t all_others = graph->open_weight - member->weight;
    member->degree = member->degree + inside < all_others ? member->degree + inside : all_others;
    set_score(graph, v, inside);
}

static void eliminate(Context *ctx, Graph *graph, uint32_t p) {
    Vertex *vertices = graph->vertices;
    const Vertex *clique = &vertices[p];
    heap_remove(graph, p);
    form_clique(ctx, graph, p);
    for (uint32_t i = 0; i < clique->length; i++) count_overlap(graph, &vertices[clique->list[i]]);
    for (uint32_t i = 0; i < clique->length; i++)
        update_member(graph, &vertices[clique->list[i]], p);
    for (uint32_t i = 0; i < clique->length; i++) merge_or_enter(graph, clique->list[i]);
    for (uint32_t i = 0; i < clique->length; i++) rescore_member(graph, clique->list[i], clique);
}

/* The pivot that a merged vertex went with. */
static uint32_t pivot_of(Vertex *vertices, uint32_t v) {
    uint32_t pivot = v;
    while (vertices[pivot].state == STATE_MERGED) pivot = vertices[pivot].parent;
    for (uint32_t next; v != pivot; v = next) {
        next = vertices[v].parent;
        vertices[v].parent = pivot;
    }
    return pivot;
}

/* Lists each clique straight after those that it swallowed. That changes no fill, and keeps work on
 * the same cells together in time. */
static void write_order(Context *ctx, Graph *graph, IndexList pivots, uint32_t *order) {
    Vertex *vertices = graph->vertices;
    uint32_t *subtree = NEW_ARRAY(ctx, uint32_t, graph->count);
    uint32_t *start = NEW_ARRAY(ctx, uint32_t, graph->count);
    uint32_t *own = NEW_ARRAY(ctx, uint32_t, graph->count);
    uint32_t placed = 0;
    for (size_t i = 0; i < pivots.count; i++) {
        const Vertex *pivot = &vertices[pivots.items[i]];
        subtree[pivots.items[i]] += pivot->weight;
        if (pivot->parent != NO_VERTEX) subtree[pivot->parent] += subtree[pivots.items[i]];
    }
    for (size_t i = pivots.count; i-- > 0;) {
        size_t p = pivots.items[i];
        uint32_t *free_from =
            vertices[p].parent == NO_VERTEX ? &placed : &start[vertices[p].parent];
        start[p] = *free_from;
        *free_from += subtree[p];
        own[p] = *free_from - vertices[p].weight;
    }
    for (uint32_t v = 0; v < graph->count; v++)
        order[vertices[v].state == STATE_HUB ? placed++ : own[pivot_of(vertices, v)]++] = v;
}

const uint32_t *order_for_elimination(Context *ctx, size_t count, LinkList links) {
    uint32_t *order = NEW_ARRAY(ctx, uint32_t, count);
    Region *scratch = region_enter(ctx);
    Graph graph = graph_new(ctx, count, links);
    IndexList pivots = {0};
    while (graph.heap_count > 0) {
        if (pivots.count % PROGRESS_INTERVAL == 0)
            progress(ctx, "ordering the equations", count - graph.open_weight, count);
        LIST_PUSH(ctx, pivots, graph.heap[0]);
        eliminate(ctx, &graph, graph.heap[0]);
    }
    write_order(ctx, &graph, pivots, order);
    region_free(ctx, scratch);
    return order;
}

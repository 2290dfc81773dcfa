/* A term is a path, and the logarithm of its size at one sample is a sum along that path. One pass
 * from the leaves gives the heaviest way on from each node, for each sample. A partial path then
 * has a known best completion, so always extending the most promising one yields whole paths in
 * falling order, and never enters a dead end. For R*C*s + 1 and a band above the corner, R*C*s
 * comes first.
 *
 * With p pairs and k samples, t terms cost t*p*(k + log t), however many the diagram holds. */
#include "cas/approximate/dominant.h"

#include <math.h>

#include "cas/expr/evaluate.h"

/* A path from the root, as its last step. */
typedef struct {
    size_t previous;
    const Expr *weight;
    Way way;       /* where it leads, with the sign of the whole path */
    double *sizes; /* by sample: the logarithm of its share so far */
    double promise;
} Path;

typedef struct {
    const Diagram *diagram;
    size_t samples;
    double *weights; /* by pair, skip or take, and sample: the logarithm of the size */
    double *onward;  /* by node and sample: that of the heaviest way to ONE */
    LIST(Path) paths;
    IndexList heap; /* of the paths not yet extended; the most promising is first */
} Drawing;

static void log_sizes(Context *ctx, const Target *target, const Expr *e, double *sizes) {
    Region *scratch = region_enter(ctx);
    const Expr *s = expr_s(ctx);
    Evaluator *evaluator = evaluator_new(ctx, expr_substitute(ctx, e, target->values), &s, 1);
    for (size_t k = 0; k < target->count; k++)
        sizes[k] = (float)wide_log(evaluator_run_wide(evaluator, &target->s[k])).re;
    region_free(ctx, scratch);
}

static double *weights_of(const Drawing *d, size_t pair, bool take) {
    return &d->weights[(2 * pair + take) * d->samples];
}

static void weigh(Context *ctx, Drawing *d, const Target *target) {
    const Pairing *pairing = &d->diagram->pairing;
    d->weights = NEW_ARRAY(ctx, double, 2 * pairing->pairs.count * d->samples);
    for (size_t p = 0; p < pairing->pairs.count; p++) {
        log_sizes(ctx, target, pairing->pairs.items[p].skip, weights_of(d, p, false));
        log_sizes(ctx, target, pairing->pairs.items[p].take, weights_of(d, p, true));
    }
    d->onward = NEW_ARRAY(ctx, double, d->diagram->nodes.count * d->samples);
    for (size_t k = 0; k < d->samples; k++) d->onward[NODE_ZERO * d->samples + k] = -INFINITY;
    for (size_t i = FIRST_NODE; i < d->diagram->nodes.count; i++) {
        const DiagramNode node = d->diagram->nodes.items[i];
        for (size_t k = 0; k < d->samples; k++)
            d->onward[i * d->samples + k] =
                fmax(weights_of(d, node.pair, false)[k] +
                         d->onward[way_node(node.skip) * d->samples + k],
                     weights_of(d, node.pair, true)[k] +
                         d->onward[way_node(node.take) * d->samples + k]);
    }
}

/* Of two that promise the same, the later is nearer its end. */
static bool is_before(const Drawing *d, size_t a, size_t b) {
    const double x = d->paths.items[a].promise, y = d->paths.items[b].promise;
    return x != y ? x > y : a > b;
}

static void offer(Context *ctx, Drawing *d, Path path) {
    path.promise = -INFINITY;
    for (size_t k = 0; k < d->samples; k++)
        path.promise =
            fmax(path.promise, path.sizes[k] + d->onward[way_node(path.way) * d->samples + k]);
    if (path.promise == -INFINITY) return;
    const size_t index = d->paths.count;
    LIST_PUSH(ctx, d->paths, path);
    LIST_PUSH(ctx, d->heap, index);
    size_t place = d->heap.count - 1;
    for (; place > 0 && is_before(d, index, d->heap.items[(place - 1) / 2]);
         place = (place - 1) / 2)
        d->heap.items[place] = d->heap.items[(place - 1) / 2];
    d->heap.items[place] = index;
}

static size_t take_best(Drawing *d) {
    size_t *heap = d->heap.items, place = 0;
    const size_t best = heap[0], last = heap[--d->heap.count];
    for (size_t child = 1; child < d->heap.count; place = child, child = 2 * child + 1) {
        if (child + 1 < d->heap.count && is_before(d, heap[child + 1], heap[child])) child++;
        if (!is_before(d, heap[child], last)) break;
        heap[place] = heap[child];
    }
    heap[place] = last;
    return best;
}

static void extend(Context *ctx, Drawing *d, size_t index, bool take) {
    const Path path = d->paths.items[index];
    const DiagramNode node = d->diagram->nodes.items[way_node(path.way)];
    const Pair *pair = &d->diagram->pairing.pairs.items[node.pair];
    const Way way = (take ? node.take : node.skip) ^ way_is_negative(path.way);
    if (way_node(way) == NODE_ZERO) return;
    double *sizes = NEW_ARRAY(ctx, double, d->samples);
    for (size_t k = 0; k < d->samples; k++)
        sizes[k] = path.sizes[k] + weights_of(d, node.pair, take)[k];
    offer(ctx, d, (Path){index, take ? pair->take : pair->skip, way, sizes, 0});
}

static const Expr *term_of(Context *ctx, const Drawing *d, size_t index) {
    ExprList factors = {0};
    LIST_PUSH(ctx, factors, expr_integer(ctx, way_is_negative(d->paths.items[index].way) ? -1 : 1));
    for (; index != 0; index = d->paths.items[index].previous)
        LIST_PUSH(ctx, factors, d->paths.items[index].weight);
    return expr_product(ctx, factors.items, factors.count);
}

ExprList dominant_terms(Context *ctx, const Diagram *diagram, const Target *target, size_t count) {
    ExprList terms = {NEW_ARRAY(ctx, const Expr *, count), 0, 0};
    Region *scratch = region_enter(ctx);
    Drawing d = {.diagram = diagram, .samples = target->count};
    weigh(ctx, &d, target);
    double *shares = NEW_ARRAY(ctx, double, d.samples);
    log_sizes(ctx, target, diagram_to_expr(ctx, diagram, expr_integer(ctx, 1)), shares);
    for (size_t k = 0; k < d.samples; k++) shares[k] = isfinite(shares[k]) ? -shares[k] : -INFINITY;
    offer(ctx, &d, (Path){.way = diagram->root, .sizes = shares});
    while (d.heap.count > 0 && terms.count < count) {
        const size_t index = take_best(&d);
        if (way_node(d.paths.items[index].way) == NODE_ONE) {
            progress(ctx, "drawing terms", terms.count, count);
            terms.items[terms.count++] = term_of(ctx, &d, index);
            continue;
        }
        extend(ctx, &d, index, false);
        extend(ctx, &d, index, true);
    }
    region_free(ctx, scratch);
    return terms;
}

/* Take any n distinct nodes b_i, and the Weierstrass corrections
 *
 *     w_i = p(b_i) / (a_n * product over k != i of (b_i - b_k)).
 *
 * They do two jobs. First, the discs of radius n*|w_i| round the nodes hold all roots, and one that
 * meets no other holds exactly one (Gershgorin's theorem): that is the certificate. Second, by
 * Lagrange interpolation, the roots of p are those of the secular equation
 *
 *     1 + sum of w_i/(x - b_i) = 0,
 *
 * which, unlike the coefficients of p, is well conditioned once the nodes are near the roots. So
 * each round evaluates p at the nodes with long numbers, solves the secular equation by Aberth's
 * iteration in plain floating point, and takes the results as the new nodes. Only the distance from
 * a node is ever held in a double, so a round adds up to 15 digits, and resolves any cluster in the
 * end. The idea is that of Bini and Robol's MPSolve. A round costs n^2 long operations. */
#include "cas/roots/enclose.h"

#include "cas/roots/coefficients.h"
#include "cas/roots/start.h"

enum {
    MAX_DEGREE = 2000,
    MAX_SWEEPS = 100,
    FIRST_BITS = 128,
    PLAIN_BITS = 300,
    USEFUL_BITS = 48,    /* of a value of p, and of a step */
    SEPARATION_BITS = 6, /* an isolated disc is 64 times smaller than the way to the next node */
    AXIS_BITS = 600      /* see part_is_settled() */
};

typedef struct {
    Ball point; /* b_i, exact */
    Ball value; /* p(b_i) */
    int64_t bits;
    bool evaluated, certified, resting;
    Wide correction, radius;
    Wide offset; /* the secular equation's root is b_i + offset */
} Node;

typedef struct {
    Context *ctx;
    ExprList p;
    size_t degree;
    int64_t wanted_bits;
    bool real, even, rational;
    Precision precision; /* of the coefficients */
    const Ball *coefficients;
    Node *nodes;
    Wide *distances; /* b_i - b_k, row by row */
} Search;

static Precision exactly(const Search *search) {
    return (Precision){search->ctx, INTEGER_MAX_BITS};
}

static void provide_coefficients(Search *search, int64_t bits) {
    if (search->precision.bits >= bits) return;
    search->precision.bits = bits;
    search->coefficients = constants_enclose(search->precision, search->p);
}

/* Wide numbers add quickest when their exponents are equal, so those of everyday size get 0. */
static Wide plain(Wide a) {
    return fabs(wide_log2(a)) < PLAIN_BITS ? (Wide){wide_to_complex(a), 0} : a;
}

static void move_node(Search *search, Node *node, Wide offset) {
    node->point = ball_add(exactly(search), node->point, ball_from_wide(offset));
    node->evaluated = false;
}

/* Fills in the distances to the earlier nodes; false if one is 0. */
static bool measure_row(Search *search, size_t i) {
    const size_t n = search->degree;
    const Node *nodes = search->nodes;
    Region *scratch = region_enter(search->ctx);
    bool distinct = true;
    for (size_t k = 0; k < i; k++) {
        if (nodes[i].evaluated && nodes[k].evaluated) continue;
        const Wide d =
            plain(ball_centre(ball_subtract(exactly(search), nodes[i].point, nodes[k].point)));
        search->distances[i * n + k] = d;
        search->distances[k * n + i] = wide_negate(d);
        distinct = distinct && !wide_is_zero(d);
    }
    region_free(search->ctx, scratch);
    return distinct;
}

static void measure_distances(Search *search) {
    for (size_t i = 0; i < search->degree; i++) {
        Node *node = &search->nodes[i];
        while (!measure_row(search, i))
            move_node(search, node, wide_shift(wide_new((Complex){1, 2}, 0), node->point.exponent));
    }
}

/* Roots lie symmetric about the real axis if p is real, and about the imaginary one if it is even
 * too. An isolated root whose disc meets such an axis is its own mirror image, so it is on the
 * axis. An irreducible rational polynomial has no other roots on the axes. For the rest, a part
 * that is still lost in the error after AXIS_BITS further bits counts as 0. */
static bool part_is_settled(const Search *search, const Node *node, Ball part, bool symmetric) {
    part.radius = node->radius;
    if (!ball_may_be_zero(part)) return ball_accuracy(part) >= (double)search->wanted_bits;
    if (symmetric) return true;
    const Wide least = wide_shift(ball_centre(node->point), -search->wanted_bits - AXIS_BITS);
    return !search->rational && wide_less(node->radius, least);
}

static bool is_certified(const Search *search, const Node *node, Wide nearest) {
    return wide_less(wide_shift(node->radius, SEPARATION_BITS), nearest) &&
           wide_less(wide_shift(node->radius, search->wanted_bits), ball_centre(node->point)) &&
           part_is_settled(search, node, ball_real_part(node->point), search->even) &&
           part_is_settled(search, node, ball_imaginary_part(node->point), search->real);
}

/* Finds w_i, with as many bits as it takes to certify the node or to point the way. */
static void correct_node(Search *search, size_t i) {
    const size_t n = search->degree;
    Node *node = &search->nodes[i];
    Wide product = ball_centre(search->coefficients[n]), nearest = ball_centre(node->point);
    for (size_t k = 0; k < n; k++) {
        if (k == i) continue;
        product = wide_multiply(product, search->distances[i * n + k]);
        if (wide_less(search->distances[i * n + k], nearest))
            nearest = search->distances[i * n + k];
    }
    const Wide inverse = wide_invert(product);
    for (;; node->bits *= 2, node->evaluated = false) {
        provide_coefficients(search, node->bits);
        if (!node->evaluated)
            node->value = ball_horner((Precision){search->ctx, node->bits}, search->coefficients,
                                      n + 1, node->point);
        node->evaluated = true;
        const Wide value = ball_centre(node->value);
        const Wide most = wide_add(wide_abs(value), node->value.radius);
        node->correction = plain(wide_multiply(value, inverse));
        node->radius = wide_multiply(wide_real(2.0 * (double)n), wide_multiply(most, inverse));
        node->radius = wide_abs(node->radius);
        node->certified = is_certified(search, node, nearest);
        if (node->certified || ball_accuracy(node->value) >= USEFUL_BITS) return;
    }
}

/* One step of Aberth's iteration for x = b_i + d. With T the secular sum over k != i,
 * p(x) is a multiple of  g = w_i + d*(1 + T)  and of the x - b_k. False when x has come to rest. */
static bool improve_offset(const Search *search, size_t i) {
    Node *node = &search->nodes[i];
    Wide sum = wide_real(1), size = sum, slope = {0}, repulsion = {0};
    for (size_t k = 0; k < search->degree; k++) {
        if (k == i) continue;
        const Node *other = &search->nodes[k];
        const Wide to_node = wide_add(search->distances[i * search->degree + k], node->offset);
        const Wide to_root = wide_subtract(to_node, other->offset);
        if (wide_is_zero(to_node) || wide_is_zero(to_root)) return false;
        const Wide inverse = wide_invert(to_node), term = wide_multiply(other->correction, inverse);
        sum = wide_add(sum, term);
        size = wide_add(size, wide_abs(term));
        slope = wide_subtract(slope, wide_multiply(term, inverse));
        repulsion = wide_add(repulsion, wide_subtract(inverse, wide_invert(to_root)));
    }
    const Wide g = wide_add(node->correction, wide_multiply(node->offset, sum));
    if (wide_less(g, wide_shift(wide_multiply(node->offset, size), -USEFUL_BITS))) return false;
    const Wide pull =
        wide_add(wide_add(sum, wide_multiply(node->offset, slope)), wide_multiply(g, repulsion));
    const Wide change = wide_is_zero(pull) ? g : wide_multiply(g, wide_invert(pull));
    node->offset = wide_subtract(node->offset, change);
    return wide_less(wide_shift(node->offset, -USEFUL_BITS), change);
}

static void solve_secular_equation(Search *search) {
    Node *nodes = search->nodes;
    for (size_t i = 0; i < search->degree; i++) {
        nodes[i].offset = (Wide){0};
        nodes[i].resting = nodes[i].certified;
    }
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
        progress(search->ctx, "finding roots", 0, 0);
        for (size_t i = 0; i < search->degree; i++)
            if (!nodes[i].resting) nodes[i].resting = !improve_offset(search, i);
    }
    /* The slight turn keeps nodes from being caught on a line of symmetry. */
    const Wide turn = wide_new((Complex){1, 0x1p-50}, 0);
    for (size_t i = 0; i < search->degree; i++)
        if (!wide_is_zero(nodes[i].offset))
            move_node(search, &nodes[i], wide_multiply(nodes[i].offset, turn));
}

static void place_nodes(Search *search, const Ball *previous) {
    const size_t n = search->degree;
    double *sizes = NEW_ARRAY(search->ctx, double, n + 1);
    for (size_t k = 0; k <= n; k++) {
        while (ball_accuracy(search->coefficients[k]) < USEFUL_BITS)
            provide_coefficients(search, 2 * search->precision.bits);
        sizes[k] = wide_log2(ball_centre(search->coefficients[k]));
    }
    const Wide *guesses = roots_start(search->ctx, sizes, n);
    for (size_t i = 0; i < n; i++) {
        const Ball point = previous ? ball_without_radius(previous[i]) : ball_from_wide(guesses[i]);
        search->nodes[i] = (Node){.point = point, .bits = FIRST_BITS};
    }
}

static Ball final_ball(Context *ctx, const Node *node) {
    Ball ball = node->point;
    ball.radius = node->radius;
    ball.re = ball_may_be_zero(ball_real_part(ball)) ? integer_of(0) : integer_copy(ctx, ball.re);
    ball.im =
        ball_may_be_zero(ball_imaginary_part(ball)) ? integer_of(0) : integer_copy(ctx, ball.im);
    ball.radius = wide_shift(ball.radius, 1);
    return ball;
}

const Ball *roots_enclose(Context *ctx, ExprList p, int64_t bits, const Ball *previous) {
    const size_t n = p.count - 1;
    if (n > MAX_DEGREE)
        fail(ctx, ERROR_LIMIT, "a factor of degree %zu is past the limit of %d for finding roots",
             n, MAX_DEGREE);
    Ball *balls = NEW_ARRAY(ctx, Ball, n);
    Region *scratch = region_enter(ctx);
    Search search = {.ctx = ctx, .p = p, .degree = n, .wanted_bits = bits, .precision = {ctx, 0}};
    search.rational = coefficients_are_numbers(p);
    search.even = search.real = coefficients_are_real(ctx, p);
    for (size_t k = 1; k <= n; k += 2) search.even = search.even && expr_is(p.items[k], 0);
    search.nodes = NEW_ARRAY(ctx, Node, n);
    search.distances = NEW_ARRAY(ctx, Wide, n * n);
    provide_coefficients(&search, FIRST_BITS);
    place_nodes(&search, previous);
    for (;;) {
        size_t certified = 0;
        measure_distances(&search);
        for (size_t i = 0; i < n; i++) {
            progress(ctx, "finding roots", 0, 0);
            correct_node(&search, i);
            certified += search.nodes[i].certified;
        }
        if (certified == n) break;
        solve_secular_equation(&search);
    }
    region_leave(ctx, scratch);
    for (size_t i = 0; i < n; i++) balls[i] = final_ball(ctx, &search.nodes[i]);
    region_free(ctx, scratch);
    return balls;
}

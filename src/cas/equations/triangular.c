/* Elimination by Euclid's algorithm, with a split into cases wherever it would divide.
 *
 * To eliminate x, take the equation p = a x^d + rest of least degree in x. Either
 *
 *     a = 0:   put a and rest in the place of p; or
 *     a != 0:  replace each other equation by its remainder on division by p.
 *
 * Both lower a degree in x, so in the end one equation at most holds x, and becomes its pivot.
 * An equation that factors splits as well: f g = 0 is f = 0, or g = 0 with f != 0.
 *
 *     x y = 6, x + y = 5   ->   pivot x + y - 5, remainder (y - 2)(y - 3)   ->   two triangles
 *
 * For linear equations this is Gauss's elimination. In general the last pivot is a factor of the
 * resultant, so its degree may reach the product of the equations' degrees. */
#include "cas/equations/triangular.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/coefficients.h"

/* An irreducible polynomial, and the unknown that it would best eliminate. */
typedef struct {
    const Expr *polynomial, *unknown;
    size_t cost;
    bool single; /* whether it holds no other unknown, and no root or function */
} Equation;

typedef struct {
    ExprList fresh; /* equations not yet factored */
    LIST(Equation) equations;
    const Expr *unknown; /* the one being eliminated, or NULL */
    Triangle triangle;
} Case;

typedef struct {
    ExprList unknowns;
    LIST(Case) open;
} Search;

static bool holds_unknown(Context *ctx, const Search *search, const Expr *e) {
    Walk walk = expr_walk(ctx, &e, 1);
    for (size_t i = 0; i < search->unknowns.count; i++)
        if (walk_index(&walk, search->unknowns.items[i]) != NOT_FOUND) return true;
    return false;
}

static bool is_among(const Expr *e, ExprList list) {
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i] == e) return true;
    return false;
}

/* The irreducible factors of e's numerator that the case does not know to be other than zero. */
static ExprList doubtful_factors(Context *ctx, const Search *search, const Case *c, const Expr *e) {
    ExprList all = expr_factors(ctx, expr_ratio(ctx, e, FORM_FACTORED).numerator), factors = {0};
    for (size_t i = 0; i < all.count; i++) {
        const Expr *factor = expr_base(all.items[i]);
        if (holds_unknown(ctx, search, factor) && !is_among(factor, c->triangle.nonzero))
            LIST_PUSH(ctx, factors, factor);
    }
    return factors;
}

static Case case_copy(Context *ctx, const Case *c) {
    Case copy = *c;
    copy.fresh.items = COPY_ARRAY(ctx, const Expr *, c->fresh.items, c->fresh.count);
    copy.equations.items = COPY_ARRAY(ctx, Equation, c->equations.items, c->equations.count);
    /* The other two lists only grow, so they can be borrowed. */
    copy.fresh.capacity = copy.equations.capacity = 0;
    copy.triangle.pivots.capacity = copy.triangle.nonzero.capacity = 0;
    return copy;
}

/* A low degree counts most, then a leading coefficient that cannot vanish. */
static size_t pivot_cost(Context *ctx, const Search *search, ExprList p) {
    return 2 * p.count + holds_unknown(ctx, search, coefficients_leading(p));
}

static bool is_plain(const Walk *walk) {
    for (size_t i = 0; i < walk->nodes.count; i++) {
        const Expr *node = walk->nodes.items[i];
        int64_t exponent;
        if (node->kind == EXPR_CALL || node->kind == EXPR_J ||
            (node->kind == EXPR_POWER && !expr_to_int(node->args[1], &exponent)))
            return false;
    }
    return true;
}

static void add_equation(Context *ctx, const Search *search, Case *c, const Expr *polynomial) {
    for (size_t i = 0; i < c->equations.count; i++)
        if (c->equations.items[i].polynomial == polynomial) return;
    Equation equation = {polynomial, NULL, SIZE_MAX, false};
    size_t held = 0;
    Walk walk = expr_walk(ctx, &polynomial, 1);
    for (size_t i = 0; i < search->unknowns.count; i++) {
        const Expr *x = search->unknowns.items[i];
        if (walk_index(&walk, x) == NOT_FOUND) continue;
        size_t cost = pivot_cost(ctx, search, coefficients_of(ctx, polynomial, x));
        if (cost < equation.cost) equation = (Equation){polynomial, x, cost, false};
        held++;
    }
    equation.single = held == 1 && is_plain(&walk);
    LIST_PUSH(ctx, c->equations, equation);
}

/* Opens a case for each factor being the first that is zero. In `c`, then, none is. */
static void split_off(Context *ctx, Search *search, Case *c, ExprList factors) {
    for (size_t i = 0; i < factors.count; i++) {
        Case other = case_copy(ctx, c);
        add_equation(ctx, search, &other, factors.items[i]);
        LIST_PUSH(ctx, search->open, other);
        LIST_PUSH(ctx, c->triangle.nonzero, factors.items[i]);
    }
}

/* Two polynomials in one unknown share a root only if they share a factor. Euclid's algorithm would
 * show that too, but with enormous fractions. */
static bool is_contradictory(Context *ctx, const Case *c) {
    const Equation *equations = c->equations.items;
    for (size_t i = 0; i < c->equations.count; i++) {
        Equation a = equations[i];
        if (is_among(a.polynomial, c->triangle.nonzero)) return true;
        for (const Equation *b = equations; a.single && b < equations + i; b++)
            if (b->single && b->unknown == a.unknown &&
                !expr_contains(ctx, expr_gcd(ctx, a.polynomial, b->polynomial), a.unknown))
                return true;
    }
    return false;
}

/* False when the case has no solution. */
static bool factor_fresh(Context *ctx, Search *search, Case *c) {
    while (c->fresh.count > 0) {
        const Expr *e = expr_cancel(ctx, c->fresh.items[--c->fresh.count]);
        if (expr_is(e, 0)) continue;
        ExprList factors = doubtful_factors(ctx, search, c, e);
        if (factors.count == 0) return false;
        const Expr *last = factors.items[--factors.count];
        split_off(ctx, search, c, factors);
        add_equation(ctx, search, c, last);
    }
    return !is_contradictory(ctx, c);
}

static const Expr *cheapest_unknown(const Case *c) {
    const Equation *best = c->equations.items;
    for (size_t i = 1; i < c->equations.count; i++)
        if (c->equations.items[i].cost < best->cost) best = &c->equations.items[i];
    return best->unknown;
}

/* Takes the equations that hold x out of the case, with the best divisor first. */
static ExprList take_equations(Context *ctx, const Search *search, Case *c, const Expr *x) {
    ExprList taken = {0};
    size_t kept = 0, least = SIZE_MAX;
    for (size_t i = 0; i < c->equations.count; i++) {
        const Expr *e = c->equations.items[i].polynomial;
        if (!expr_contains(ctx, e, x)) {
            c->equations.items[kept++] = c->equations.items[i];
            continue;
        }
        LIST_PUSH(ctx, taken, e);
        size_t cost = pivot_cost(ctx, search, coefficients_of(ctx, e, x));
        if (cost >= least) continue;
        least = cost;
        taken.items[taken.count - 1] = taken.items[0];
        taken.items[0] = e;
    }
    c->equations.count = kept;
    return taken;
}

/* Opens the cases in which the leading coefficient of taken[0], which is p, vanishes. */
static void split_on_leading(Context *ctx, Search *search, Case *c, ExprList taken, ExprList p) {
    ExprList factors = doubtful_factors(ctx, search, c, coefficients_leading(p));
    if (factors.count == 0) return;
    Case degenerate = case_copy(ctx, c);
    ExprList rest = {p.items, p.count - 1, 0};
    LIST_PUSH(ctx, degenerate.fresh, expr_from_coefficients(ctx, rest, c->unknown));
    for (size_t i = 1; i < taken.count; i++) add_equation(ctx, search, &degenerate, taken.items[i]);
    split_off(ctx, search, &degenerate, factors);
    c->triangle.nonzero = degenerate.triangle.nonzero;
}

static void eliminate(Context *ctx, Search *search, Case *c) {
    if (!c->unknown) c->unknown = cheapest_unknown(c);
    const Expr *x = c->unknown;
    ExprList taken = take_equations(ctx, search, c, x);
    if (taken.count == 0) {
        c->unknown = NULL;
        return;
    }
    ExprList p = coefficients_of(ctx, taken.items[0], x);
    split_on_leading(ctx, search, c, taken, p);
    for (size_t i = 1; i < taken.count; i++) {
        ExprList other = coefficients_of(ctx, taken.items[i], x);
        ExprList remainder = coefficients_divide(ctx, other, p).remainder;
        LIST_PUSH(ctx, c->fresh, expr_from_coefficients(ctx, remainder, x));
    }
    if (taken.count > 1)
        add_equation(ctx, search, c, taken.items[0]);
    else
        LIST_PUSH(ctx, c->triangle.pivots, (Pivot){x, taken.items[0]});
}

/* False when the case has no solution. */
static bool pursue(Context *ctx, Search *search, Case *c) {
    while (factor_fresh(ctx, search, c)) {
        if (c->equations.count == 0) return true;
        progress(ctx, "eliminating unknowns", 0, 0);
        eliminate(ctx, search, c);
    }
    return false;
}

TriangleList triangles_find(Context *ctx, ExprList equations, ExprList nonzero, ExprList unknowns) {
    Search search = {.unknowns = unknowns};
    Case first = {0};
    for (size_t i = equations.count; i-- > 0;) LIST_PUSH(ctx, first.fresh, equations.items[i]);
    for (size_t i = 0; i < nonzero.count; i++) {
        ExprList factors = doubtful_factors(ctx, &search, &first, nonzero.items[i]);
        for (size_t k = 0; k < factors.count; k++)
            LIST_PUSH(ctx, first.triangle.nonzero, factors.items[k]);
    }
    LIST_PUSH(ctx, search.open, first);
    TriangleList triangles = {0};
    while (search.open.count > 0) {
        Case c = search.open.items[--search.open.count];
        if (pursue(ctx, &search, &c)) LIST_PUSH(ctx, triangles, c.triangle);
    }
    return triangles;
}

/* Choosing the variables. Each leaf is taken apart into uses, base^(exponent * multiplier) with a
 * rational exponent. The uses of one base and multiplier share a variable, whose unit is the gcd of
 * their exponents. */
#include "cas/poly/fraction/ring.h"

#include <math.h>

#include "cas/poly/fraction/coprime.h"
#include "cas/poly/order.h"

/* exp(t) and exp(1000000*t) stay unrelated, rather than make polynomials of such a degree. */
enum { HIGHEST_EXPONENTIAL_DEGREE = 1 << 12 };

static bool is_wrapper(const Expr *e) {
    return expr_is_call(e, FUNCTION_GROUP) || expr_is_call(e, FUNCTION_EXPANSION);
}

Role ring_role(const Expr *node, Aim aim) {
    int64_t n;
    switch (node->kind) {
    case EXPR_NUMBER: return ROLE_NUMBER;
    case EXPR_SUM: return ROLE_SUM;
    case EXPR_PRODUCT: return ROLE_PRODUCT;
    case EXPR_POWER:
        if (!expr_to_int(node->args[1], &n)) return ROLE_LEAF;
        return aim == AIM_EXPANDED && n < 0 && node->args[0]->kind == EXPR_SUM ? ROLE_LEAF
                                                                               : ROLE_POWER;
    default: return is_wrapper(node) ? ROLE_WRAPPER : ROLE_LEAF;
    }
}

/* Whether the roots of this base can be variables without a relation. */
static bool is_free_base(const Expr *base) {
    return base->kind == EXPR_SYMBOL || base->kind == EXPR_PI ||
           (base->kind == EXPR_CALL && base->function != FUNCTION_EXP && !is_wrapper(base));
}

static bool is_exact_number(const Expr *e) {
    return e->kind == EXPR_NUMBER && !e->digits;
}

/* Whether a leaf may hold a radical, whose base must then be walked too. */
static bool has_radicand(const Expr *leaf) {
    int64_t n;
    if (leaf->kind != EXPR_POWER || expr_to_int(leaf->args[1], &n)) return false;
    return !is_free_base(leaf->args[0]) && !is_exact_number(leaf->args[0]);
}

static size_t operand_count(const Expr *node, Aim aim) {
    const Role role = ring_role(node, aim);
    return role == ROLE_LEAF ? has_radicand(node) : role == ROLE_POWER ? 1 : node->count;
}

/* As expr_walk(), but it does not look into leaves. */
static void walk_operands(Context *ctx, Ring *ring, const Expr *root) {
    typedef struct {
        const Expr *node;
        size_t next;
    } Visit;
    LIST(Visit) stack = {0};
    if (walk_index(&ring->walk, root) == NOT_FOUND) LIST_PUSH(ctx, stack, (Visit){root, 0});
    while (stack.count) {
        Visit *top = &stack.items[stack.count - 1];
        if (top->next < operand_count(top->node, ring->aim)) {
            const Expr *arg = top->node->args[top->next++];
            if (walk_index(&ring->walk, arg) == NOT_FOUND) LIST_PUSH(ctx, stack, (Visit){arg, 0});
            continue;
        }
        word_map_put(ctx, &ring->walk.index, expr_key(top->node), ring->walk.nodes.count);
        LIST_PUSH(ctx, ring->walk.nodes, top->node);
        stack.count--;
    }
}

typedef struct {
    size_t node;
    const Expr *base, *multiplier;
    Rational exponent;
    bool radical;
} Use;

typedef LIST(Use) UseList;

/* The terms of an exponent in argument form, with t*(a + b)/c giving t*a/c and t*b/c. */
static ExprList exponent_terms(Context *ctx, const Expr *exponent) {
    const ExprList outer = expr_terms(ctx, exponent);
    ExprList terms = {0};
    for (size_t i = 0; i < outer.count; i++) {
        const ExprList factors = expr_factors(ctx, outer.items[i]);
        const Expr *sum = expr_integer(ctx, 1);
        for (size_t k = 0; k < factors.count; k++)
            if (factors.items[k]->kind == EXPR_SUM) sum = factors.items[k];
        const Expr *rest = expr_divide(ctx, outer.items[i], sum);
        const ExprList inner = expr_terms(ctx, sum);
        for (size_t k = 0; k < inner.count; k++)
            LIST_PUSH(ctx, terms, expr_multiply(ctx, rest, inner.items[k]));
    }
    return terms;
}

static void use_power(Context *ctx, UseList *uses, size_t node, const Expr *base,
                      const Expr *exponent, bool radical) {
    const ExprList terms = exponent_terms(ctx, exponent);
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *term = terms.items[i], *coefficient = expr_coefficient(ctx, term);
        Use use = {node, base, expr_without_coefficient(ctx, term), *coefficient->number, false};
        if (coefficient->digits) {
            use.exponent = rational_of(rational_sign(use.exponent));
            use.multiplier = expr_has_minus(term) ? expr_negate(ctx, term) : term;
        } else if (base && term->kind == EXPR_NUMBER) {
            use.multiplier = NULL;
            use.radical = radical;
        }
        LIST_PUSH(ctx, *uses, use);
    }
}

static void use_leaf(Context *ctx, UseList *uses, size_t node, const Expr *leaf) {
    if (leaf->kind == EXPR_J) {
        use_power(ctx, uses, node, expr_integer(ctx, -1), expr_fraction(ctx, 1, 2), true);
    } else if (expr_is_call(leaf, FUNCTION_EXP)) {
        use_power(ctx, uses, node, NULL, leaf->args[0], false);
    } else if (leaf->kind == EXPR_POWER && !expr_is(leaf->args[0], 0)) {
        use_power(ctx, uses, node, leaf->args[0], leaf->args[1],
                  has_radicand(leaf) || is_exact_number(leaf->args[0]));
    } else {
        LIST_PUSH(ctx, *uses, (Use){node, leaf, NULL, rational_of(1), false});
    }
}

static bool is_numeric_root(const Use *use) {
    return use->radical && is_exact_number(use->base);
}

static void use_integer(Context *ctx, UseList *uses, Use use, Integer base, int64_t times) {
    if (!times) return;
    use.base = expr_number(ctx, rational_from_integer(base));
    use.exponent = rational_multiply(ctx, use.exponent, rational_of(times));
    LIST_PUSH(ctx, *uses, use);
}

/* Rewrites the roots of numbers as roots of -1 and of coprime integers, which are independent. */
static UseList separate_numbers(Context *ctx, UseList uses) {
    IntegerList basis = {0};
    for (size_t i = 0; i < uses.count; i++) {
        if (!is_numeric_root(&uses.items[i])) continue;
        const Rational number = *uses.items[i].base->number;
        const bool square = integer_is(uses.items[i].exponent.denominator, 2);
        (square ? coprime_add : coprime_add_finely)(ctx, &basis, number.numerator);
        (square ? coprime_add : coprime_add_finely)(ctx, &basis, number.denominator);
    }
    UseList separated = {0};
    for (size_t i = 0; i < uses.count; i++) {
        const Use use = uses.items[i];
        if (!is_numeric_root(&use)) {
            LIST_PUSH(ctx, separated, use);
            continue;
        }
        use_integer(ctx, &separated, use, integer_of(-1), rational_sign(*use.base->number) < 0);
        for (size_t k = 0; k < basis.count; k++)
            use_integer(ctx, &separated, use, basis.items[k],
                        coprime_exponent(ctx, *use.base->number, basis.items[k]));
    }
    return separated;
}

static int compare_optional(const Expr *a, const Expr *b) {
    if (!a || !b) return !a - !b;
    const bool a_symbol = a->kind == EXPR_SYMBOL, b_symbol = b->kind == EXPR_SYMBOL;
    if (a_symbol != b_symbol) return b_symbol - a_symbol;
    return a_symbol ? order_symbols(a, b) : expr_compare(a, b);
}

static int compare_stems(const Use *a, const Use *b) {
    if (a->base != b->base) return compare_optional(a->base, b->base);
    if (a->multiplier != b->multiplier) return compare_optional(a->multiplier, b->multiplier);
    return a->radical - b->radical;
}

static int compare_uses(const void *left, const void *right, const void *data) {
    const Use *a = left, *b = right;
    const int order = compare_stems(a, b);
    Context *ctx = *(Context *const *)data;
    return order ? order
                 : rational_compare(ctx, rational_abs(a->exponent), rational_abs(b->exponent));
}

static Rational rational_gcd(Context *ctx, Rational a, Rational b) {
    return (Rational){integer_gcd(ctx, a.numerator, b.numerator),
                      integer_lcm(ctx, a.denominator, b.denominator)};
}

/* Whether a factor should be written in exp(-x) rather than exp(x). A delay always is. */
static bool decays(Context *ctx, const Ring *ring, const Use *uses, size_t count) {
    const Expr *x = uses[0].multiplier;
    if (!uses[0].base && expr_contains(ctx, x, expr_s(ctx))) return true;
    if (ring->aim == AIM_CANONICAL)
        return !uses[0].base &&
               (expr_contains(ctx, x, expr_t(ctx)) || expr_contains(ctx, x, expr_j(ctx)));
    for (size_t i = 0; i < count; i++)
        if (rational_sign(uses[i].exponent) > 0) return false;
    return true;
}

static int64_t small_exponent(Context *ctx, Integer exponent) {
    if (integer_bits(exponent) > 61)
        fail(ctx, ERROR_LIMIT, "an exponent is past the limit of 2^61");
    return exponent.small;
}

/* Makes the variable for the first of these sorted uses; returns how many of them it serves. */
static size_t add_variable(Context *ctx, Ring *ring, const Use *uses, size_t count) {
    Variable variable = {.base = uses[0].base, .multiplier = uses[0].multiplier};
    variable.unit = rational_of(variable.multiplier ? 0 : 1);
    size_t served = 0;
    for (; served < count && !compare_stems(&uses[0], &uses[served]); served++) {
        const Rational unit = rational_gcd(ctx, variable.unit, uses[served].exponent);
        const Rational degree = rational_divide(ctx, uses[served].exponent, unit);
        if (variable.multiplier &&
            fabs(rational_to_double(ctx, degree)) > HIGHEST_EXPONENTIAL_DEGREE)
            break;
        variable.unit = unit;
    }
    if (variable.multiplier && decays(ctx, ring, uses, served))
        variable.unit = rational_negate(variable.unit);
    if (uses[0].radical) variable.index = small_exponent(ctx, variable.unit.denominator);
    for (size_t i = 0; i < served; i++) {
        const Rational degree = rational_divide(ctx, uses[i].exponent, variable.unit);
        const Fraction power =
            fraction_variable(ctx, 0, ring->variables.count, small_exponent(ctx, degree.numerator));
        Monomial *leaf = &ring->leaves[uses[i].node];
        *leaf = monomial_multiply(ctx, *leaf, power.monomial);
    }
    LIST_PUSH(ctx, ring->variables, variable);
    return served;
}

Ring *ring_of_prepared(Context *ctx, const Expr *const *formulas, size_t count, Aim aim) {
    Ring *ring = NEW(ctx, Ring);
    ring->aim = aim;
    ring->formulas = (ExprList){COPY_ARRAY(ctx, const Expr *, formulas, count), count, 0};
    for (size_t i = 0; i < count; i++) walk_operands(ctx, ring, formulas[i]);
    ring->leaves = NEW_ARRAY(ctx, Monomial, ring->walk.nodes.count);
    UseList uses = {0};
    for (size_t i = 0; i < ring->walk.nodes.count; i++) {
        const Expr *node = ring->walk.nodes.items[i];
        if (node->kind == EXPR_NUMBER) ring->digits = digits_combine(ring->digits, node->digits);
        if (ring_role(node, aim) == ROLE_LEAF) use_leaf(ctx, &uses, i, node);
    }
    uses = separate_numbers(ctx, uses);
    sort(ctx, uses.items, uses.count, sizeof *uses.items, compare_uses, &ctx);
    for (size_t i = 0; i < uses.count;)
        i += add_variable(ctx, ring, uses.items + i, uses.count - i);
    return ring;
}

size_t ring_find(const Ring *ring, const Expr *base) {
    for (size_t k = 0; k < ring->variables.count; k++)
        if (ring->variables.items[k].base == base && !ring->variables.items[k].multiplier) return k;
    return NOT_FOUND;
}

const Expr *variable_power(Context *ctx, const Variable *variable, int64_t exponent) {
    const bool plain = !variable->multiplier && rational_is_integer(variable->unit);
    if (plain) return exponent == 1 ? variable->base : expr_raise(ctx, variable->base, exponent);
    const Expr *power =
        expr_number(ctx, rational_multiply(ctx, variable->unit, rational_of(exponent)));
    if (variable->multiplier) power = expr_multiply(ctx, power, variable->multiplier);
    return variable->base ? expr_power(ctx, variable->base, power)
                          : expr_call(ctx, FUNCTION_EXP, power);
}

/* Evaluating the DAG modulo a prime. A radical needs a root of its radicand, which exists about
 * half of the time, so primes and points are tried until all have one. The other variables are
 * drawn from the squares, so that the root of a product of them always exists. */
#include "cas/poly/fraction/ring.h"

enum { MOST_TRIES = 1 << 13, TRIES_WITHOUT_RADICALS = 8, HIGHEST_INDEX = 64 };

static bool power_image(const Modulus *m, uint64_t base, int64_t exponent, uint64_t *value) {
    if (exponent < 0 && !base) return false;
    if (exponent < 0) base = modular_inverse(m, base);
    *value = exponent == 1 || exponent == -1
                 ? base
                 : modular_power(m, base, (uint64_t)(exponent < 0 ? -exponent : exponent));
    return true;
}

static bool number_image(const Modulus *m, Rational number, uint64_t *value) {
    *value = modular_from_integer(m, number.numerator);
    if (rational_is_integer(number)) return true;
    const uint64_t inverse = modular_inverse(m, modular_from_integer(m, number.denominator));
    *value = modular_multiply(m, *value, inverse);
    return inverse != 0;
}

static bool find_root(Context *ctx, const Modulus *m, uint64_t radicand, uint64_t index,
                      uint64_t *root) {
    const uint64_t roots = word_gcd(index, m->p - 1);
    if (radicand && modular_power(m, radicand, (m->p - 1) / roots) != 1) return false;
    const ResiduePoly f = residue_term(ctx, 1, (size_t)index);
    f.coefficients[0] = modular_subtract(m, 0, radicand);
    return residue_root(ctx, m, f, root);
}

static uint64_t node_image(const Ring *ring, const RingPoint *point, const Expr *node) {
    return point->nodes[walk_index(&ring->walk, node)];
}

static bool leaf_image(Context *ctx, const Ring *ring, const RingPoint *point, Monomial leaf,
                       uint64_t *value) {
    const Modulus *m = &point->modulus;
    *value = 1;
    for (size_t i = 0; i < leaf.count; i++) {
        const Variable *variable = &ring->variables.items[leaf.items[i].variable];
        uint64_t *own = &point->variables[leaf.items[i].variable], power, radicand;
        if (variable->index && !*own) {
            if (variable->base->kind != EXPR_NUMBER)
                radicand = node_image(ring, point, variable->base);
            else if (!number_image(m, *variable->base->number, &radicand))
                return false;
            if (!find_root(ctx, m, radicand, (uint64_t)variable->index, own)) return false;
        }
        if (!power_image(m, *own, leaf.items[i].exponent, &power)) return false;
        *value = modular_multiply(m, *value, power);
    }
    return true;
}

static bool compute_node(Context *ctx, const Ring *ring, const RingPoint *point, size_t index) {
    const Modulus *m = &point->modulus;
    const Expr *node = ring->walk.nodes.items[index];
    const Role role = ring_role(node, ring->aim);
    uint64_t *value = &point->nodes[index];
    if (role == ROLE_NUMBER) return number_image(m, *node->number, value);
    if (role == ROLE_LEAF) return leaf_image(ctx, ring, point, ring->leaves[index], value);
    *value = node_image(ring, point, node->args[0]);
    if (role == ROLE_POWER)
        return power_image(m, *value, node->args[1]->number->numerator.small, value);
    for (size_t k = 1; k < node->count; k++) {
        const uint64_t operand = node_image(ring, point, node->args[k]);
        *value = role == ROLE_SUM ? modular_add(m, *value, operand)
                                  : modular_multiply(m, *value, operand);
    }
    return true;
}

bool ring_complete_point(Context *ctx, const Ring *ring, const RingPoint *point) {
    Region *scratch = region_enter(ctx);
    size_t done = 0;
    while (done < ring->walk.nodes.count && compute_node(ctx, ring, point, done)) done++;
    region_free(ctx, scratch);
    return done == ring->walk.nodes.count;
}

/* Whether the numbers under roots are powers modulo this prime, which spares most futile passes. */
static bool suits_numbers(const Ring *ring, const Modulus *m) {
    for (size_t k = 0; k < ring->variables.count; k++) {
        const Variable *variable = &ring->variables.items[k];
        uint64_t radicand;
        if (!variable->index || variable->base->kind != EXPR_NUMBER) continue;
        const uint64_t roots = word_gcd((uint64_t)variable->index, m->p - 1);
        if (!number_image(m, *variable->base->number, &radicand) ||
            modular_power(m, radicand, (m->p - 1) / roots) != 1)
            return false;
    }
    return true;
}

/* By quadratic reciprocity, -1 and each n are squares modulo a prime that is 1 modulo 8*n. Gives
 * such a spacing for as many of the numbers under roots as leave enough primes to choose from. */
static uint64_t prime_spacing(const Ring *ring) {
    enum { SPACING_BITS = 42 };
    uint64_t spacing = 2;
    for (size_t k = 0; k < ring->variables.count; k++) {
        const Variable *variable = &ring->variables.items[k];
        if (!variable->index || variable->base->kind != EXPR_NUMBER) continue;
        const Integer n = integer_abs(variable->base->number->numerator);
        if (spacing == 2) spacing = 8;
        if (word_bits(spacing) + integer_bits(n) <= SPACING_BITS) spacing *= (uint64_t)n.small;
    }
    return spacing;
}

static uint64_t spaced_prime_below(uint64_t n, uint64_t spacing) {
    uint64_t p = (n - 2) / spacing * spacing + 1;
    while (!is_prime(p)) p -= spacing;
    return p;
}

bool ring_find_point(Context *ctx, const Ring *ring, uint64_t seed, RingPoint *point) {
    double tries = TRIES_WITHOUT_RADICALS;
    for (size_t k = 0; k < ring->variables.count; k++) {
        const int64_t index = ring->variables.items[k].index;
        if (index > HIGHEST_INDEX) return false;
        if (index && tries < MOST_TRIES) tries *= (double)(2 * index);
    }
    point->variables = NEW_ARRAY(ctx, uint64_t, ring->variables.count);
    point->nodes = NEW_ARRAY(ctx, uint64_t, ring->walk.nodes.count);
    Random random = {seed};
    const uint64_t spacing = prime_spacing(ring);
    uint64_t p = LARGEST_PRIME;
    if (seed || spacing > 2) p = spaced_prime_below(p - (random_word(&random) >> 8), spacing);
    for (size_t i = 0; (double)i < tries && i < MOST_TRIES;
         i++, p = spaced_prime_below(p, spacing)) {
        point->modulus = modulus_new(p);
        if (i) progress(ctx, "looking for a test point", 0, 0);
        if (!suits_numbers(ring, &point->modulus)) continue;
        for (size_t k = 0; k < ring->variables.count; k++) {
            const uint64_t root = 1 + random_below(&random, p - 1);
            point->variables[k] =
                ring->variables.items[k].index ? 0 : modular_multiply(&point->modulus, root, root);
        }
        if (ring_complete_point(ctx, ring, point)) return true;
    }
    return false;
}

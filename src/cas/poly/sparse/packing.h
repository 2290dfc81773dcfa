/* Packed monomials, and the building of polynomials from their terms. */
#ifndef CAS_POLY_SPARSE_PACKING_H
#define CAS_POLY_SPARSE_PACKING_H

#include "cas/poly/sparse/poly.h"

enum { WORD_BITS = 64 };

/* The narrowest packing that holds this exponent. Fails with ERROR_LIMIT when none does. */
Packing packing_new(Context *ctx, size_t variables, double exponent);
/* The highest bit of each field in a word. A sum that overflows, or a difference that falls below
 * 0, sets one of these. */
uint64_t packing_guards(Packing packing);
/* The same polynomial with fields at least as wide as those of `packing`. */
Poly poly_widen(Context *ctx, Poly p, Packing packing);

static inline uint64_t *poly_monomial(Poly p, size_t term) {
    return p.monomials + term * p.packing.words;
}

static inline int monomial_compare(const uint64_t *a, const uint64_t *b, size_t words) {
    for (size_t i = 0; i < words; i++)
        if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
    return 0;
}

void monomial_set(Packing packing, uint64_t *monomial, size_t variable, uint32_t exponent);

typedef struct {
    uint32_t variable;
    int64_t exponent;
} VariablePower;

/* Writes the variables that occur in a term, in rising order, and returns their number. */
size_t poly_powers(Poly p, size_t term, VariablePower *powers);

/* A polynomial that grows by terms, in the region that was current when it was started. */
typedef struct {
    Poly poly;
    size_t capacity;
    Region *region;
} PolyBuilder;

PolyBuilder builder_new(Context *ctx, Packing packing, size_t capacity);
/* Appends a term, and returns its monomial for changes. NULL stands for the monomial 1. */
uint64_t *builder_add(Context *ctx, PolyBuilder *builder, Integer coefficient,
                      const uint64_t *monomial);
/* For terms that came in any order: sorts them, and adds up those that are alike. */
Poly builder_sort(Context *ctx, const PolyBuilder *builder);

/* Divides each exponent by its variable's entry in `steps`; and the reverse. */
Poly poly_deflate(Context *ctx, Poly p, const uint32_t *steps);
Poly poly_inflate(Context *ctx, Poly p, const uint32_t *steps);
/* Replaces each entry by its gcd with all exponents of that variable. */
void poly_gather_steps(Context *ctx, Poly p, uint32_t *steps);
/* p without the monomial with these exponents, which divides it. */
Poly poly_lower(Context *ctx, Poly p, const uint32_t *exponents);

#endif

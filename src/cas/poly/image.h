/* Images of formulas: their values modulo a large prime, at a point. An image costs one pass over
 * the DAG, however many terms that stands for. A formula with an image other than 0 is not zero; a
 * formula of degree d that is not zero has the image 0 with a probability of about d / 2^62. */
#ifndef CAS_POLY_IMAGE_H
#define CAS_POLY_IMAGE_H

#include "cas/expr/expr.h"
#include "cas/number/modular.h"

typedef struct {
    Modulus modulus;
    uint64_t *values; /* one for each formula */
} Image;

/* The values of any formulas at one pseudo-random point, which depends only on `seed` and on the
 * set of formulas. Prime and point are chosen so that no denominator vanishes and the relations
 * hold (j^2 = -1, sqrt(x)^2 = x, exp(2*x) = exp(x)^2). Fails if a denominator is always zero. */
Image expr_image(Context *ctx, const Expr *const *formulas, size_t count, uint64_t seed);

/* The values of rational formulas where symbols.items[k] is point[k]. False when a denominator
 * vanishes, or when a formula holds anything but these symbols, numbers and + - * / ^. */
bool expr_image_at(Context *ctx, const Expr *const *formulas, size_t count, const Modulus *m,
                   ExprList symbols, const uint64_t *point, uint64_t *values);

#endif

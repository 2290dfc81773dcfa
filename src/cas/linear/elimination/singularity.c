/* Whether a system is singular, and where.
 *
 * If every pair has a symbol of its own, no terms cancel, and one base proves the system regular.
 * Otherwise an image modulo a prime is eliminated. Full rank there is proof as well. An image of a
 * regular system is singular with a probability of about its degree over 2^62, and unless the
 * system is very large a second is taken before that is believed.
 *
 * A random vector of the null space is then not 0 in just those places where some vector of that
 * space is not. The same holds from the left. */
#include "cas/base/hash.h"
#include "cas/linear/diagram/base.h"
#include "cas/linear/elimination/lu.h"
#include "cas/linear/solve.h"

enum { MAX_REPEATED_ORDER = 20000 };

static bool is_plainly_regular(Context *ctx, const LinearSystem *system) {
    Region *scratch = region_enter(ctx);
    const Pairing pairing = pairing_from_system(ctx, system);
    const bool regular =
        pairing_is_generic(ctx, &pairing, &(WordMap){0}) && base_find(ctx, &pairing, NULL);
    region_free(ctx, scratch);
    return regular;
}

static uint64_t random_unit(Random *random, const ModularLu *lu) {
    return 1 + random_below(random, lu->modulus.p - 1);
}

static const uint64_t *right_null_vector(Context *ctx, const ModularLu *lu, Random *random) {
    uint64_t *x = NEW_ARRAY(ctx, uint64_t, lu->order + 1);
    for (size_t column = 1; column <= lu->order; column++) x[column] = random_unit(random, lu);
    lu_solve(lu, NEW_ARRAY(ctx, uint64_t, lu->order + 1), x);
    return x;
}

/* A = L U, and U has full rank, so y^T A = 0 exactly when y^T L = 0. */
static const uint64_t *left_null_vector(Context *ctx, const ModularLu *lu, Random *random) {
    const Modulus *m = &lu->modulus;
    uint64_t *y = NEW_ARRAY(ctx, uint64_t, lu->order + 1);
    for (size_t row = 1; row <= lu->order; row++)
        if (lu->stage_of_row[row] == NO_STAGE) y[row] = random_unit(random, lu);
    for (size_t i = lu->order; i-- > 0;) {
        const Stage stage = lu->stages[i];
        for (size_t k = stage.middle + 1; k < stage.end; k++) {
            const uint64_t term = modular_multiply(m, lu->values.items[k], y[lu->rows.items[k]]);
            y[stage.pivot_row] = modular_subtract(m, y[stage.pivot_row], term);
        }
    }
    return y;
}

static size_t examine_image(Context *ctx, const LinearSystem *system, uint64_t seed,
                            bool *free_column, bool *tied_row) {
    Region *scratch = region_enter(ctx);
    const ModularLu lu = lu_new(ctx, system, seed);
    Random random = {seed};
    const uint64_t *x = right_null_vector(ctx, &lu, &random);
    const uint64_t *y = left_null_vector(ctx, &lu, &random);
    for (size_t k = 1; k <= lu.order; k++) {
        free_column[k] = x[k] != 0;
        tied_row[k] = y[k] != 0;
    }
    region_free(ctx, scratch);
    return lu.order - lu.rank;
}

Singularity linear_singularity(Context *ctx, const LinearSystem *system) {
    bool *free_column = NEW_ARRAY(ctx, bool, system->order + 1);
    bool *tied_row = NEW_ARRAY(ctx, bool, system->order + 1);
    Singularity singularity = {0, free_column, tied_row};
    Region *scratch = region_enter(ctx);
    if (!is_plainly_regular(ctx, system))
        singularity.deficiency = examine_image(ctx, system, 1, free_column, tied_row);
    if (singularity.deficiency > 0 && system->order <= MAX_REPEATED_ORDER)
        singularity.deficiency = examine_image(ctx, system, 2, free_column, tied_row);
    region_free(ctx, scratch);
    return singularity;
}

/* Sparse Gaussian elimination modulo a prime. It finds the rank, and an order of pivots that other
 * values, and formulas, can follow. Rows and columns are numbered from 1, as in the system. */
#ifndef CAS_LINEAR_ELIMINATION_LU_H
#define CAS_LINEAR_ELIMINATION_LU_H

#include "cas/linear/system.h"
#include "cas/number/modular.h"

/* What one stamp adds to one cell. */
typedef struct {
    uint32_t row, stamp;
    bool negative;
} Addend;

/* The elimination of one column. Its cells are `first` .. `end` - 1: those of U in the order of
 * their rows' stages, then from `middle` on the pivot and those of L. */
typedef struct {
    uint32_t column;
    uint32_t pivot_row; /* 0 where the column depends on earlier ones; it then has only U */
    size_t first, middle, end;
    uint64_t inverse; /* of the pivot */
} Stage;

typedef struct {
    size_t order, rank;
    const Addend *addends; /* those of column c are addends_start[c] .. addends_start[c + 1] - 1 */
    const size_t *addends_start;
    Stage *stages;
    uint32_t *stage_of_row; /* NO_STAGE for a row without a pivot */
    LIST(uint32_t) rows;    /* by cell */
    LIST(uint64_t) values;  /* by cell; those of L are divided by their pivot */
    uint64_t *work;         /* by row; all 0 between calls */
    double multiplications; /* in one elimination */
    Modulus modulus;
} ModularLu;

#define NO_STAGE UINT32_MAX

/* Eliminates an image of the system: symbols take random values, and roots, j and exponentials
 * keep their relations. A pivot is therefore not zero as a formula. */
ModularLu lu_new(Context *ctx, const LinearSystem *system, uint64_t seed);

/* The rest is for a regular system. This follows the same pivots with other weights, one for each
 * stamp. It returns their product, and is of no use until the next call if that is 0. */
uint64_t lu_repeat(ModularLu *lu, const Modulus *m, const uint64_t *weights);
/* Whether the determinant is minus the product of the pivots. */
bool lu_is_odd(Context *ctx, const ModularLu *lu);

/* Overwrites b, by row, and sets the solution x, by column. Where the system is singular, x keeps
 * its entries in the columns without a pivot, and the rows without one are ignored. */
void lu_solve(const ModularLu *lu, uint64_t *b, uint64_t *x);

#endif

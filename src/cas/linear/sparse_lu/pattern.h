/* A numeric problem laid out for elimination: all that is the same at every s.
 *
 * Each weight is split into a real coefficient and a "shape", such as 1, s or exp(-s/1000). A
 * circuit has few shapes however large it is, and only they are evaluated at each point.
 * Rows and columns are renumbered so that column k is eliminated k-th, if possible by row k. */
#ifndef CAS_LINEAR_SPARSE_LU_PATTERN_H
#define CAS_LINEAR_SPARSE_LU_PATTERN_H

#include "cas/expr/evaluate.h"
#include "cas/linear/sparse_lu/numeric.h"

/* A stamp; or a component of a drive, without a column; or of an output, without a row. */
typedef struct {
    Edge row, column;
    double coefficient;
    uint32_t shape;
    /* A random relative error of the size of rounding, the same for equal weights. */
    float noise_re, noise_im;
} Term;

typedef struct {
    Term *items;
    size_t count;
} Terms;

/* What a stamp adds to one cell. A cell may have several. */
typedef struct {
    uint32_t row, shape;
    double coefficient;
} Entry;

typedef struct {
    Evaluator *value, *slope;
} Shape;

typedef struct {
    uint32_t order;
    Terms stamps, *drives, *outputs;
    size_t drive_count, output_count;
    size_t *column_start; /* column k has entries column_start[k] .. column_start[k + 1] - 1 */
    Entry *entries;
    LIST(Shape) shapes;
    bool slopes;
    double negligible;
} Pattern;

/* Which of a term's weights is meant: w, its rounding error, or dw/ds. */
typedef enum { WEIGHT_VALUE, WEIGHT_NOISE, WEIGHT_SLOPE } WeightKind;

const Pattern *pattern_new(Context *ctx, const NumericProblem *problem, bool slopes);

/* Writes the value of each shape at s, and after them the slope of each. */
void pattern_evaluate(const Pattern *pattern, Complex s, Complex *shapes);

/* Where the shape for that kind of weight stands in what pattern_evaluate() wrote. */
static inline size_t term_shape(const Pattern *pattern, const Term *term, WeightKind kind) {
    return term->shape + (kind == WEIGHT_SLOPE ? pattern->shapes.count : 0);
}

/* Within a factor of 1.5 of |a|, and cheaper. */
static inline double rough_size(Complex a) {
    return fabs(a.re) + fabs(a.im);
}

#endif

/* How many terms an answer has, found without listing them. */
#ifndef CAS_LINEAR_COUNT_H
#define CAS_LINEAR_COUNT_H

#include "cas/linear/diagram/diagram.h"
#include "cas/linear/solve.h"
#include "cas/poly/dense/dense.h"

/* Coefficient k of a count is the number of terms with s^k. Counted without regard to powers,
 * which is far cheaper for a high degree, all terms are in coefficient 0. */
typedef struct {
    DensePoly numerator, denominator; /* the denominator is 0 where the reference is zero */
    /* Whether these are the terms of the expanded answer in lowest terms. They are whenever each
     * element has a symbol of its own. Otherwise they are the products of weights, before like
     * ones are added up. */
    bool exact;
} TermCounts;

/* False when A is singular. A circuit too wide for the diagram fails with ERROR_LIMIT. */
bool linear_count_terms(Context *ctx, const LinearSystem *system, const Question *question,
                        bool by_power, TermCounts *counts);

/* The paths of one diagram. */
DensePoly diagram_count_terms(Context *ctx, const Diagram *diagram, bool by_power);

/* The two determinants of Cramer's rule, whole: nothing is cancelled, and the answer is their
 * quotient if the skips of the border's pairs are 1, as they are for whole weights in the question.
 * A pair's `stamp` leads to the system's stamp, and so to its owner. */
typedef struct {
    Diagram numerator, denominator;
} DiagramRatio;

/* A circuit too wide for the diagram fails with ERROR_LIMIT. */
DiagramRatio linear_diagrams(Context *ctx, const LinearSystem *system, const Question *question);

#endif

/* A quotient of two formulas, laid out for evaluation at a target's samples while terms of its sums
 * are switched off. For the files of this folder. */
#ifndef CAS_APPROXIMATE_TAPE_H
#define CAS_APPROXIMATE_TAPE_H

#include "cas/approximate/target.h"

typedef enum { CELL_LEAF, CELL_SUM, CELL_PRODUCT } CellKind;

typedef struct {
    size_t cell, owner;
    double scale; /* from the units of its cell to those of a sum that owns it */
    bool dropped;
} Operand;

/* A cell holds its values in units of 2^exponent, so that no product leaves the range of doubles.
 */
typedef struct {
    CellKind kind;
    const Expr *node;
    size_t first, end; /* its operands */
    int exponent;
    double length; /* the symbols written in it */
    double uses;   /* how often it is written; 0 once nothing leads to it */
    Complex *values;
    Complex *slopes[2]; /* the derivatives of numerator and denominator by this cell */
} Cell;

typedef struct {
    const Target *target;
    LIST(Cell) cells; /* each after its operands */
    LIST(Operand) operands;
    size_t roots[2];
    Complex *quotient; /* by sample */
} Tape;

Tape tape_new(Context *ctx, Ratio ratio, const Target *target);
/* Works out the values, lengths and quotient, and returns the error. */
double tape_forward(Tape *tape);
/* After that, works out the slopes and uses. */
void tape_backward(Context *ctx, Tape *tape);
/* After both: the quotient without one term of a sum. It is exact unless the sum is squared. */
void tape_without(const Tape *tape, const Operand *term, Complex *quotient);
/* The formulas without the dropped terms. */
Ratio tape_rebuild(Context *ctx, const Tape *tape);

#endif

/* The system A x = z written out for people. */
#ifndef MNA_EQUATIONS_H
#define MNA_EQUATIONS_H

#include "cas/expr/matrix.h"
#include "mna/mna.h"

typedef struct {
    Matrix a, x, z; /* x and z are columns; x holds symbols such as v_2 and i_V1 */
} Equations;

/* Fails with ERROR_LIMIT for a system too large to write out. */
Equations mna_equations(Context *ctx, const Mna *mna, Vector drive);

/* Records each row as a step, where steps are wanted. */
void mna_record_equations(Context *ctx, const Mna *mna, Vector drive);

#endif

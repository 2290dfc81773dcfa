/* Touchstone files of version 1 (.s1p, .s2p...): the matrices of an N-port over frequency.
 *
 *     ! a comment
 *     # MHz S MA R 50                  unit, kind of matrix, notation, reference resistance
 *     100  0.1 30  0.9 -45  0.9 -45  0.1 30
 *
 * A matrix is written row by row, except that two ports go 11, 21, 12, 22. Impedances and
 * admittances are in units of the reference resistance. */
#ifndef IO_TOUCHSTONE_TOUCHSTONE_H
#define IO_TOUCHSTONE_TOUCHSTONE_H

#include "cas/base/text.h"
#include "mna/ports/network.h"

/* A complex number as two real ones; angles are in degrees. */
typedef enum { NOTATION_RI, NOTATION_MA, NOTATION_DB, NOTATION_COUNT } Notation;

typedef struct {
    double first, second;
} NumberPair;

/* "RI", "MA" or "DB". */
const char *notation_name(Notation notation);
NumberPair notation_split(Notation notation, Complex value);
Complex notation_join(Notation notation, NumberPair pair);

/* The N of a name that ends in .sNp, or in .yNp, .zNp, .hNp or .gNp; otherwise 0. */
size_t touchstone_ports_of_name(const char *path);

/* Where the index-th number pair of a frequency belongs in the matrix, and what it is multiplied by
 * to be in ohms or siemens. */
size_t touchstone_cell(const Network *network, size_t index);
double touchstone_unit(const Network *network, size_t cell);

Network touchstone_read_file(Context *ctx, const char *path);
/* `name` stands for the file in messages. If it does not tell the number of ports, the lines do. */
Network touchstone_read_text(Context *ctx, const char *text, const char *name);

/* Fails for what version 1 cannot hold: ABCD and T, references that differ or are complex,
 * frequencies out of order. A frequency without a matrix is left out. */
void touchstone_write(Context *ctx, Text *out, const Network *network, Notation notation);

#endif

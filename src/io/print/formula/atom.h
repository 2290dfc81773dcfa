/* For writer.c alone: writing what has no operands to wait for. */
#ifndef IO_PRINT_FORMULA_ATOM_H
#define IO_PRINT_FORMULA_ATOM_H

#include "io/print/formula/writer.h"
#include "io/print/numeral.h"

void write_numeral(const Writer *writer, Numeral numeral);
/* A numeral of more digits than a typeset line holds. */
void write_broken_numeral(Writer *writer, Numeral numeral);
/* A symbol, j, pi or anything that has a name. Returns false, writing nothing, for the rest. */
bool write_atom(const Writer *writer, const Expr *e);
/* A FUNCTION_EXPANSION, without brackets. */
void write_expansion(Writer *writer, const Expr *e, bool may_break);

#endif

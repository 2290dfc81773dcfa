/* How much room a formula takes, roughly, before it is written. The unit is the width of a digit.
 */
#ifndef IO_PRINT_FORMULA_EXTENT_H
#define IO_PRINT_FORMULA_EXTENT_H

#include "io/print/formula/sharing.h"

typedef struct {
    double width;
    bool tall; /* whether it holds a stacked fraction */
} Extent;

#define EXTENT_OF_SIGN 2.5

/* Measuring stops once the width is past `limit`, so it costs no more than a line. */
Extent extent_of(const Sharing *sharing, const Expr *e, bool stacked, double limit);
double extent_of_name(const char *name);

#endif

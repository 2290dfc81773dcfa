/* How a name is typeset: as a stem with subscripts.
 *
 *     R1        R  with 1            omega0    omega with 0         gain     gain
 *     Vin       V  with in           R_pi_Q1   R with pi, Q1        X1.R2    R with 2, X1
 *
 * A part that greek_by_name() knows is shown as that letter. */
#ifndef IO_PRINT_NAME_H
#define IO_PRINT_NAME_H

#include "cas/base/text.h"

typedef struct {
    const char *stem;
    StringList subscripts;
} NameParts;

/* A name that does not split cleanly, such as "a__b" or "5v", is all stem. No part is escaped. */
NameParts name_split(Context *ctx, const char *name);
/* A part with a Greek name as that letter in UTF-8, and any other as it is. */
const char *name_part_in_unicode(Context *ctx, const char *part);

#endif

/* Some work is only tried, and the program goes another way when it fails. That is sound for a
 * fault of the input, or for a budget of terms. But an answer must not depend on how much memory
 * happened to be left. */
#ifndef CAS_BASE_SHORTAGE_H
#define CAS_BASE_SHORTAGE_H

#include "cas/base/context.h"

/* Passes on `error`, just caught, if it is a want of memory, the limit on memory, or a cancelling.
 */
void pass_on_shortage(Context *ctx, ErrorKind error);

#endif

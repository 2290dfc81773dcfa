/* The ways to write a derivative. For the files of this folder.
 *
 *     y''      y''(t)      y^(2)      d^2y/dt^2      d2y/dt2      diff(y, t, 2) */
#ifndef IO_READ_SYSTEM_MENTION_H
#define IO_READ_SYSTEM_MENTION_H

#include "io/read/system/respell.h"

typedef struct {
    const char *name;
    size_t order;
    bool with_time; /* it is followed by (t) */
    Slice place;
} Mention;

/* Reads the derivative, or else the plain name, that starts at p. NAME^(k) is a derivative if NAME
 * is one of `signals`, and otherwise a power, which is not read. */
Mention mention_read(Context *ctx, const char *p, StringList signals);

bool mention_is_among(Mention mention, StringList names);

#endif

/* The inside of the handles of elab.h. */
#ifndef IO_LIBRARY_LIBRARY_H
#define IO_LIBRARY_LIBRARY_H

#include <locale.h>

#include "cas/base/text.h"
#include "elab.h"
#include "io/value.h"

struct elab_value {
    const Value *value;
    const char *key; /* in the record that holds it */
    size_t count;
    elab_value *parts;

    /* Only for a whole result: its memory, and its place among those not yet released. */
    Region *region;
    elab_value *previous, *next;
};

struct elab_context {
    Context *ctx;
    locale_t plain_locale; /* numbers have a decimal point, whatever the program's locale */
    int (*watch)(void *data, const char *task, double done);
    void *watch_data;
    elab_value *results;
    size_t nodes_kept; /* by the last collection of expressions */

    /* Of the latest call. */
    elab_status status;
    Region *scratch;
    Text notes;
    Region *texts; /* holds the notes and the formatted text */
};

/* Runs the body of a call in a scratch region, and turns an error into a status. */
elab_status library_run(elab_context *context, void (*body)(Context *ctx, void *data), void *data);

/* A copy of the value that outlives the call. Nothing may fail after it. */
elab_value *library_keep(elab_context *context, const Value *value);

#endif

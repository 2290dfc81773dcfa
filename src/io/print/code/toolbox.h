/* A function `result` that returns a model of a control toolbox: MATLAB's Control System Toolbox,
 * Octave's package control, or python-control. */
#ifndef IO_PRINT_CODE_TOOLBOX_H
#define IO_PRINT_CODE_TOOLBOX_H

#include "cas/base/text.h"
#include "io/value.h"

typedef struct {
    const char *function;   /* "tf", "zpk" or "ss" */
    const Value *arguments; /* a record, whose label and steps go into the opening comment */
    bool discrete;          /* with a sampling time that is left open */
} ToolboxCall;

void print_matlab_call(Context *ctx, Text *out, ToolboxCall call);
void print_python_call(Context *ctx, Text *out, ToolboxCall call);

#endif

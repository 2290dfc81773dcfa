/* Reports: one self-contained HTML page, or one LaTeX document. */
#ifndef IO_REPORT_REPORT_H
#define IO_REPORT_REPORT_H

#include "io/command/call.h"
#include "io/report/document.h"

/* For a call with "file", and perhaps "in", "out", "title" and the options of an analysis. */
const char *report_circuit(Context *ctx, const Call *call, Markup markup);

/* Runs a script. `title` is NULL to take it from the opening comment, or else from the path. */
const char *report_notebook(Context *ctx, const char *path, const char *title, StringList arguments,
                            Markup markup);

/* The last part of a path. */
const char *report_file_name(const char *path);

#endif

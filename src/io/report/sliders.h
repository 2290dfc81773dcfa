/* The data from which sliders.js makes the sliders of a page, and redraws its plots. */
#ifndef IO_REPORT_SLIDERS_H
#define IO_REPORT_SLIDERS_H

#include "io/draw/plot/spectrum.h"

/* JSON that can stand in a <script>. `circuit` is linear, and bound to its values; `response` is
 * its transfer function from `in` to `out`. Fails where there can be no sliders. */
const char *sliders_export(Context *ctx, const Circuit *circuit, const char *in, const char *out,
                           const Subject *response, const Span *span);

#endif

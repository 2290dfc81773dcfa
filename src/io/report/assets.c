/* The style sheet and the script of a page. report.mk turns each of their lines into a string. */
#include "io/report/document.h"

static const char *const STYLE[] = {
#include "page.css.inc"
};

static const char *const PAPER[] = {
#include "paper.js.inc"
};

static const char *const SLIDERS[] = {
#include "formula.js.inc"

#include "chart.js.inc"

#include "sliders.js.inc"
};

void assets_write_style(Context *ctx, Text *out) {
    for (size_t i = 0; i < COUNT_OF(STYLE); i++) text_add(ctx, out, STYLE[i]);
}

void assets_write_script(Context *ctx, Text *out, bool with_sliders) {
    for (size_t i = 0; i < COUNT_OF(PAPER); i++) text_add(ctx, out, PAPER[i]);
    for (size_t i = 0; with_sliders && i < COUNT_OF(SLIDERS); i++) text_add(ctx, out, SLIDERS[i]);
}

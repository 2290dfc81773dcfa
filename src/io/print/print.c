#include "io/print/print.h"

#include "io/print/result.h"

typedef void Printer(Context *ctx, Text *out, const Value *result);

static Printer *const PRINTERS[] = {
    [FORMAT_TEXT] = print_text,     [FORMAT_LATEX] = print_latex,   [FORMAT_JSON] = print_json,
    [FORMAT_MATHML] = print_mathml, [FORMAT_PYTHON] = print_python, [FORMAT_MATLAB] = print_matlab,
    [FORMAT_C] = print_c,           [FORMAT_CSV] = print_csv,
};

void print_value(Context *ctx, Text *out, const Value *value, Format format) {
    if (value->kind == VALUE_DOCUMENT) {
        text_add(ctx, out, value->string);
        return;
    }
    if (format == FORMAT_TOUCHSTONE)
        fail(ctx, ERROR_USAGE,
             "Touchstone holds only port parameters at given frequencies; "
             "use `ports` with --freq or --sweep, or another format");
    text_reserve(ctx, out, 1); /* so that the text is not born in the scratch region */
    Region *scratch = region_enter(ctx);
    PRINTERS[format](ctx, out, value);
    region_free(ctx, scratch);
}

#include "fuzz/fuzzer.h"
#include "io/print/print.h"
#include "io/read/formula.h"

static void read_and_print(Context *ctx, void *data) {
    Trial *trial = data;
    const Expr *formula = formula_read(ctx, string_slice(ctx, trial->bytes, trial->size));
    trial->printed = formula_to_string(ctx, formula);
    formula_read(ctx, trial->printed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return run_trial(read_and_print, data, size);
}

#include "fuzz/fuzzer.h"
#include "io/print/netlist.h"
#include "io/read/netlist.h"
#include "io/read/netlist/encoding.h"

/* The input chooses its dialect by its content, or by a .dialect line. */
static void read_and_print(Context *ctx, void *data) {
    Trial *trial = data;
    Text text = decode_text(ctx, trial->bytes, trial->size, "input"), listing = {0};
    ReadOptions options = {0};
    LIST_PUSH(ctx, options.opamps, "ideal");
    const Circuit *circuit = netlist_read_text(ctx, text.bytes, "input", &options);
    print_netlist(ctx, &listing, circuit);
    trial->printed = text_string(ctx, &listing);
    const Circuit *again = netlist_read_text(ctx, trial->printed, "listing", &options);
    if (again->elements.count != circuit->elements.count)
        fail(ctx, ERROR_INPUT, "elements are lost");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return run_trial(read_and_print, data, size);
}

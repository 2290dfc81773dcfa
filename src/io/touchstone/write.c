#include "io/touchstone/touchstone.h"

/* Stands for the decibels of zero, which a file cannot hold. */
#define SILENCE_DB (-400.0)

enum { PAIRS_PER_LINE = 4 };

static void check_writable(Context *ctx, const Network *network) {
    if (network->kind == PARAMETERS_ABCD || network->kind == PARAMETERS_T)
        fail(ctx, ERROR_USAGE, "a Touchstone file holds S, Y, Z, H or G, but not %s",
             parameters_name(network->kind));
    for (size_t k = 0; k < network->ports; k++)
        if (network->z0[k].re != network->z0[0].re || network->z0[k].im != 0)
            fail(ctx, ERROR_USAGE,
                 "a Touchstone file of version 1 has one real reference impedance for all ports; "
                 "give one with --z0, or use --format csv");
    const double *hertz = network->frequencies.hertz;
    for (size_t k = 1; k < network->frequencies.count; k++)
        if (hertz[k] <= hertz[k - 1])
            fail(ctx, ERROR_USAGE,
                 "the frequencies of a Touchstone file must rise, but %.9g Hz follows %.9g Hz",
                 hertz[k], hertz[k - 1]);
}

/* With three ports or more, each row starts a line, and a line holds four pairs at most. */
static bool starts_line(size_t ports, size_t index) {
    return ports > 2 && index > 0 && index % ports % PAIRS_PER_LINE == 0;
}

static void write_point(Context *ctx, Text *out, const Network *network, size_t point,
                        Notation notation) {
    const Complex *matrix = network_matrix(network, point);
    if (isnan(matrix[0].re)) return;
    text_printf(ctx, out, "%.15g", network->frequencies.hertz[point]);
    for (size_t i = 0; i < network->ports * network->ports; i++) {
        size_t cell = touchstone_cell(network, i);
        Complex value = complex_scale(matrix[cell], 1 / touchstone_unit(network, cell));
        NumberPair pair = notation_split(notation, value);
        if (starts_line(network->ports, i)) text_add(ctx, out, "\n ");
        text_printf(ctx, out, " %.15g %.15g", isinf(pair.first) ? SILENCE_DB : pair.first,
                    pair.second);
    }
    text_add_char(ctx, out, '\n');
}

void touchstone_write(Context *ctx, Text *out, const Network *network, Notation notation) {
    const char *kind = parameters_name(network->kind);
    check_writable(ctx, network);
    text_printf(ctx, out, "! %s parameters of a %zu-port, written by elab\n", kind, network->ports);
    text_printf(ctx, out, "# Hz %s %s R %.15g\n", kind, notation_name(notation), network->z0[0].re);
    for (size_t k = 0; k < network->frequencies.count; k++)
        write_point(ctx, out, network, k, notation);
}

/* The network_ functions of sweep_values.h. */
#include "io/command/sweep_values.h"

/* "S21", "S10_2", or one of A, B, C and D. */
static const char *entry_name(Context *ctx, const Network *network, size_t cell) {
    enum { SINGLE_DIGITS = 9 };
    const char *kind = parameters_name(network->kind);
    if (network->kind == PARAMETERS_ABCD) return string_slice(ctx, kind + cell, 1);
    return string_printf(ctx, "%s%zu%s%zu", kind, cell / network->ports + 1,
                         network->ports > SINGLE_DIGITS ? "_" : "", cell % network->ports + 1);
}

typedef struct {
    const char *key, *label, *unit;
} Column;

static void put_in(Context *ctx, Value *row, Column column, double number) {
    row_put(ctx, row, column.key, number, column.label, column.unit);
}

/* The two columns that an entry of this name takes. */
static void name_columns(Context *ctx, Column *two, const char *name, Notation notation) {
    static const char *const parts[NOTATION_COUNT][2] = {
        {"re", "im"}, {"mag", "deg"}, {"dB", "deg"}};
    for (size_t i = 0; i < 2; i++) {
        const char *part = parts[notation][i];
        two[i] = (Column){string_printf(ctx, "%s_%s", name, part), name, part};
    }
}

static void put_entries(Context *ctx, Value *row, const Column *columns, const Complex *entries,
                        size_t count, Notation notation) {
    for (size_t i = 0; i < count; i++) {
        NumberPair pair = notation_split(notation, entries[i]);
        put_in(ctx, row, columns[2 * i], pair.first);
        put_in(ctx, row, columns[2 * i + 1], pair.second);
    }
}

static Value *new_row(Context *ctx, Value *table, const Network *network, size_t point) {
    Value *row = value_record(ctx);
    progress(ctx, "tabulating", point, network->frequencies.count);
    row_put(ctx, row, "frequency", network->frequencies.hertz[point], NULL, "Hz");
    value_append(ctx, table, row);
    return row;
}

static Complex reflection_at(const Network *network, size_t point, size_t port) {
    return network_matrix(network, point)[port * (network->ports + 1)];
}

static void put_stability(Context *ctx, Value *row, const Network *network, size_t point) {
    if (network->ports != 2) return;
    StabilityFactors stability = two_port_stability(network_matrix(network, point));
    row_put(ctx, row, "k", stability.k, "K", NULL);
    row_put(ctx, row, "mu", stability.mu, NULL, NULL);
}

/* Adds return loss, VSWR and stability to each row of a table that has one for each frequency. */
static void put_figures(Context *ctx, Value **rows, const Network *network) {
    for (size_t port = 1; port <= network->ports; port++) {
        Column loss = {string_printf(ctx, "return_loss%zu_dB", port),
                       string_printf(ctx, "RL%zu", port), "dB"};
        Column vswr = {string_printf(ctx, "vswr%zu", port), string_printf(ctx, "VSWR%zu", port),
                       NULL};
        for (size_t k = 0; k < network->frequencies.count; k++) {
            put_in(ctx, rows[k], loss, reflection_return_loss(reflection_at(network, k, port - 1)));
            put_in(ctx, rows[k], vswr, reflection_vswr(reflection_at(network, k, port - 1)));
        }
    }
    for (size_t k = 0; k < network->frequencies.count; k++) put_stability(ctx, rows[k], network, k);
}

static Value **new_rows(Context *ctx, Value *table, const Network *network) {
    Value **rows = NEW_ARRAY(ctx, Value *, network->frequencies.count);
    for (size_t k = 0; k < network->frequencies.count; k++)
        rows[k] = new_row(ctx, table, network, k);
    return rows;
}

static void put_matrices(Context *ctx, Value **rows, const Network *network, Notation notation) {
    size_t width = network->ports * network->ports;
    Column *columns = NEW_ARRAY(ctx, Column, 2 * width);
    for (size_t cell = 0; cell < width; cell++)
        name_columns(ctx, &columns[2 * cell], entry_name(ctx, network, cell), notation);
    for (size_t k = 0; k < network->frequencies.count; k++)
        put_entries(ctx, rows[k], columns, network_matrix(network, k), width, notation);
}

Value *network_table(Context *ctx, const Network *network, Notation notation) {
    Value *table = value_list(ctx), **rows = new_rows(ctx, table, network);
    put_matrices(ctx, rows, network, notation);
    if (network->kind == PARAMETERS_S) put_figures(ctx, rows, network);
    return table;
}

/* With many ports a line holds one row i of a matrix. */
static Value *table_of_rows(Context *ctx, const Network *network, Notation notation) {
    size_t n = network->ports;
    Value *table = value_list(ctx);
    Column *columns = NEW_ARRAY(ctx, Column, 2 * n);
    for (size_t k = 0; k < n; k++)
        name_columns(ctx, &columns[2 * k],
                     string_printf(ctx, "%si%zu", parameters_name(network->kind), k + 1), notation);
    for (size_t line = 0; line < network->frequencies.count * n; line++) {
        Value *row = new_row(ctx, table, network, line / n);
        row_put(ctx, row, "i", (double)(line % n + 1), NULL, NULL);
        put_entries(ctx, row, columns, network->cells + line * n, n, notation);
    }
    return table;
}

static const Value *network_view(Context *ctx, const Network *network, Notation notation) {
    Value *view = value_record(ctx);
    Value *matrices = network->ports > 2 ? table_of_rows(ctx, network, notation) : value_list(ctx);
    if (network->ports <= 2) put_matrices(ctx, new_rows(ctx, matrices, network), network, notation);
    value_put(ctx, view, parameters_name(network->kind), matrices);
    if (network->kind != PARAMETERS_S) return view;
    Value *figures = value_list(ctx);
    put_figures(ctx, new_rows(ctx, figures, network), network);
    value_put(ctx, view, network->ports == 2 ? "match and stability" : "match", figures);
    return view;
}

static const Value *complex_list(Context *ctx, const Complex *numbers, size_t count) {
    Value *list = value_list(ctx);
    for (size_t i = 0; i < count; i++) value_append(ctx, list, value_complex(ctx, numbers[i]));
    return list;
}

static const Value *figure_list(Context *ctx, const Network *network, size_t point,
                                double (*figure)(Complex reflection)) {
    Value *list = value_list(ctx);
    for (size_t port = 0; port < network->ports; port++)
        value_append(ctx, list, value_number(ctx, figure(reflection_at(network, point, port))));
    return list;
}

Value *network_value(Context *ctx, const Network *network, Notation notation) {
    size_t n = network->ports;
    Value *result = value_record(ctx), *points = value_list(ctx);
    for (size_t k = 0; k < network->frequencies.count; k++) {
        Value *point = new_row(ctx, points, network, k), *matrix = value_list(ctx);
        for (size_t row = 0; row < n; row++)
            value_append(ctx, matrix, complex_list(ctx, network_matrix(network, k) + row * n, n));
        value_put(ctx, point, "matrix", matrix);
        if (network->kind != PARAMETERS_S) continue;
        value_put(ctx, point, "return_loss_db",
                  figure_list(ctx, network, k, reflection_return_loss));
        value_put(ctx, point, "vswr", figure_list(ctx, network, k, reflection_vswr));
        put_stability(ctx, point, network, k);
    }
    if (parameters_use_waves(network->kind))
        value_put(ctx, result, "z0", complex_list(ctx, network->z0, n));
    value_put(ctx, result, "points", points);
    result->view = network_view(ctx, network, notation);
    return result;
}

/* The numbers of all lines are gathered first, and then cut into frequencies. A line of an odd
 * count of numbers starts a frequency, and that shows a lost or stray number where it happens. */
#include <string.h>

#include "io/file.h"
#include "io/read/netlist/encoding.h"
#include "io/read/number.h"
#include "io/touchstone/touchstone.h"

#define LARGEST_FILE ((size_t)1 << 30)

enum { NOISE_LINE_NUMBERS = 5, SHOWN_BYTES = 40 };

/* The numbers of one frequency. */
typedef struct {
    size_t line, first, count;
} Record;

typedef struct {
    const char *name;
    size_t line;
    bool has_options;
    double hertz_per_unit, resistance;
    ParameterKind kind;
    Notation notation;
    LIST(double) numbers;
    LIST(Record) records;
} Reader;

static _Noreturn void refuse(Context *ctx, const Reader *reader, size_t line, const char *cause) {
    fail(ctx, ERROR_INPUT, "%s:%zu: %s", reader->name, line, cause);
}

/* The words of the line at *text, up to its comment; '#' is a word alone. Moves to the next line.
 */
static StringList take_line(Context *ctx, const char **text) {
    StringList words = {0};
    const char *at = *text + strspn(*text, " \t");
    for (size_t length; (length = *at == '#' ? 1 : strcspn(at, " \t\r\n!")) > 0;) {
        LIST_PUSH(ctx, words, string_slice(ctx, at, length));
        at += length + strspn(at + length, " \t");
    }
    at += strcspn(at, "\r\n");
    *text = at + (at[0] == '\r' && at[1] == '\n' ? 2 : at[0] != '\0');
    return words;
}

/* Suffixes such as k are no part of this format. */
static double read_number(Context *ctx, const Reader *reader, const char *word) {
    size_t length = strlen(word);
    if (strspn(word, "0123456789+-.eE") == length) {
        NumberReading reading = number_read(ctx, word, length, NUMBERS_NATIVE);
        if (reading.length == length && !reading.fault) {
            double value = rational_to_double(ctx, reading.value);
            if (isfinite(value)) return value;
        }
    }
    refuse(ctx, reader, reader->line,
           string_printf(ctx, "'%.*s' is not a number", (int)SHOWN_BYTES, word));
}

static bool read_option(Reader *reader, const char *word) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz"};
    double hertz = 1;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (string_equal_caseless(word, units[i])) return reader->hertz_per_unit = hertz, true;
        hertz *= 1000;
    }
    for (Notation notation = 0; notation < NOTATION_COUNT; notation++)
        if (string_equal_caseless(word, notation_name(notation)))
            return reader->notation = notation, true;
    for (ParameterKind kind = 0; kind < PARAMETERS_T; kind++)
        if (kind != PARAMETERS_ABCD && string_equal_caseless(word, parameters_name(kind)))
            return reader->kind = kind, true;
    return false;
}

static void read_options(Context *ctx, Reader *reader, StringList words) {
    reader->has_options = true;
    for (size_t i = 1; i < words.count; i++) {
        if (string_equal_caseless(words.items[i], "R") && i + 1 < words.count)
            reader->resistance = read_number(ctx, reader, words.items[++i]);
        else if (!read_option(reader, words.items[i]))
            refuse(ctx, reader, reader->line,
                   string_printf(ctx,
                                 "'%.*s' has no place in an option line such as '# GHz S MA R 50'",
                                 (int)SHOWN_BYTES, words.items[i]));
    }
    if (reader->resistance <= 0)
        refuse(ctx, reader, reader->line, "the reference resistance must be positive");
}

static void read_data(Context *ctx, Reader *reader, StringList words) {
    if (words.items[0][0] == '[')
        refuse(ctx, reader, reader->line,
               "keywords in brackets belong to Touchstone 2; save the file as version 1");
    if (!reader->has_options)
        refuse(ctx, reader, reader->line,
               "an option line such as '# GHz S MA R 50' must come first");
    if (words.count % 2 == 1 || reader->records.count == 0)
        LIST_PUSH(ctx, reader->records, (Record){reader->line, reader->numbers.count, 0});
    for (size_t i = 0; i < words.count; i++)
        LIST_PUSH(ctx, reader->numbers, read_number(ctx, reader, words.items[i]));
    reader->records.items[reader->records.count - 1].count += words.count;
}

static void read_lines(Context *ctx, Reader *reader, const char *text) {
    /* The first push settles the lists in this region, which outlives those of the lines. */
    LIST_PUSH(ctx, reader->numbers, 0);
    LIST_PUSH(ctx, reader->records, (Record){0});
    reader->numbers.count = reader->records.count = 0;
    for (reader->line = 1; *text; reader->line++) {
        Region *scratch = region_enter(ctx);
        StringList words = take_line(ctx, &text);
        progress(ctx, "reading", 0, 0);
        if (words.count > 0 && words.items[0][0] != '#')
            read_data(ctx, reader, words);
        else if (words.count > 0 && !reader->has_options)
            read_options(ctx, reader, words);
        region_free(ctx, scratch);
    }
}

static size_t count_ports(Context *ctx, const Reader *reader) {
    if (reader->records.count == 0)
        fail(ctx, ERROR_INPUT, "%s: the file holds no data", reader->name);
    Record first = reader->records.items[0];
    size_t ports = touchstone_ports_of_name(reader->name);
    if (ports == 0) ports = (size_t)fmax(1, round(sqrt((double)first.count / 2)));
    if (!parameters_suit(reader->kind, ports))
        refuse(ctx, reader, first.line, "H and G parameters are for two ports");
    return ports;
}

/* A two-port's noise data follow its matrices, and start where the frequency falls back. */
static size_t count_frequencies(Context *ctx, const Reader *reader, size_t ports) {
    double before = -1;
    for (size_t k = 0; k < reader->records.count; k++) {
        Record record = reader->records.items[k];
        double frequency = reader->numbers.items[record.first];
        if (ports == 2 && k > 0 && frequency <= before && record.count == NOISE_LINE_NUMBERS) {
            note(ctx, "%s:%zu: the noise parameters from here on are not used", reader->name,
                 record.line);
            return k;
        }
        if (record.count != 1 + 2 * ports * ports)
            refuse(ctx, reader, record.line,
                   string_printf(ctx,
                                 "a frequency of a %zu-port has %zu numbers, but this one has %zu",
                                 ports, 1 + 2 * ports * ports, record.count));
        if (frequency < 0 || frequency <= before || !isfinite(frequency * reader->hertz_per_unit))
            refuse(ctx, reader, record.line, "the frequencies must rise, from 0 or above");
        before = frequency;
    }
    return reader->records.count;
}

static void read_matrix(Context *ctx, const Reader *reader, const Network *network, Record record,
                        Complex *matrix) {
    const double *numbers = reader->numbers.items + record.first + 1;
    for (size_t i = 0; i < network->ports * network->ports; i++) {
        size_t cell = touchstone_cell(network, i);
        Complex value =
            notation_join(reader->notation, (NumberPair){numbers[2 * i], numbers[2 * i + 1]});
        matrix[cell] = complex_scale(value, touchstone_unit(network, cell));
        if (!isfinite(complex_abs(matrix[cell])))
            refuse(ctx, reader, record.line, "a value is too large for floating point");
    }
}

Network touchstone_read_text(Context *ctx, const char *text, const char *name) {
    Reader reader = {.name = name,
                     .hertz_per_unit = 1e9,
                     .resistance = 50,
                     .kind = PARAMETERS_S,
                     .notation = NOTATION_MA};
    read_lines(ctx, &reader, text);
    size_t ports = count_ports(ctx, &reader), count = count_frequencies(ctx, &reader, ports);
    Complex *z0 = NEW_ARRAY(ctx, Complex, ports),
            *cells = NEW_ARRAY(ctx, Complex, count * ports * ports);
    double *hertz = NEW_ARRAY(ctx, double, count);
    for (size_t k = 0; k < ports; k++) z0[k].re = reader.resistance;
    Network network = {reader.kind, ports, z0, {hertz, count, false}, cells};
    for (size_t k = 0; k < count; k++) {
        hertz[k] = reader.numbers.items[reader.records.items[k].first] * reader.hertz_per_unit;
        read_matrix(ctx, &reader, &network, reader.records.items[k], cells + k * ports * ports);
    }
    return network;
}

Network touchstone_read_file(Context *ctx, const char *path) {
    Text file = file_read(ctx, path, LARGEST_FILE);
    const Text text = decode_text(ctx, file.bytes, file.length, path);
    block_free(ctx, file.bytes);
    return touchstone_read_text(ctx, text.bytes, path);
}

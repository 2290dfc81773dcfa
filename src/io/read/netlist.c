/* The steps from a file to a circuit. Their code is in netlist/: start with reader.h. */
#include "io/read/netlist.h"

#include <string.h>

#include "circuit/port.h"
#include "io/file.h"
#include "io/print/print.h"
#include "io/read/netlist/builtin.h"
#include "io/read/netlist/encoding.h"
#include "io/read/netlist/recognise.h"
#include "io/read/netlist/value.h"

enum { MAX_NAMES_FOR_SUGGESTION = 100000 };

static Reader *reader_new(Context *ctx, const ReadOptions *options, Circuit *circuit) {
    static const ReadOptions no_options = {0};
    Reader *reader = NEW(ctx, Reader);
    reader->ctx = reader->faults.ctx = ctx;
    reader->options = options ? options : &no_options;
    reader->opamps_used = NEW_ARRAY(ctx, bool, reader->options->opamps.count);
    reader->deck.faults = &reader->faults;
    reader->circuit = circuit;
    reader->free_index.caseless = reader->alias_index.caseless = reader->instance_index.caseless =
        true;
    return reader;
}

typedef struct {
    Reader *reader;
    Link link;
} LinkCheck;

static void reject_link(Context *ctx, void *data) {
    const LinkCheck *check = data;
    const Circuit *circuit = check->reader->circuit;
    StringList names = {0};
    for (size_t i = 0; i < circuit->elements.count && i < MAX_NAMES_FOR_SUGGESTION; i++)
        LIST_PUSH(ctx, names, circuit->elements.items[i].name);
    const char *name = *check->link.name;
    fail(ctx, ERROR_INPUT, "there is no element %s%s", name, name_suggestion(ctx, name, names));
}

static void resolve_links(Reader *reader) {
    for (size_t i = 0; i < reader->links.count; i++) {
        Link link = reader->links.items[i];
        size_t alias = name_map_get(&reader->alias_index, *link.name);
        const char *name = alias == NOT_FOUND ? *link.name : reader->aliases.items[alias];
        const Element *element = circuit_find_element(reader->circuit, name);
        if (element)
            *link.name = element->name;
        else
            faults_attempt(&reader->faults, link.at, reject_link, &(LinkCheck){reader, link});
    }
}

static void read_deck(Reader *reader) {
    Context *ctx = reader->ctx;
    Block *top = reader->deck.top;
    reader->top = (Scope){.block = top, .prefix = ""};
    reader->top.slots = NEW_ARRAY(ctx, Slot, top->definitions.count);
    if (reader->deck.title) reader->circuit->title = reader->deck.title;
    check_flat_size(reader);
    circuit_reserve(ctx, reader->circuit, (size_t)(top->flat_cards - top->flat_instances));
    name_map_reserve(ctx, &reader->instance_index, (size_t)top->flat_instances);
    const size_t first = reader->circuit->elements.count;
    read_global_directives(reader);
    flatten_deck(reader);
    parameters_export(reader);
    faults_report(&reader->faults);
    port_add_resistors(ctx, reader->circuit, first);
    resolve_links(reader);
    faults_report(&reader->faults);
    if (reader->links.count) circuit_check_links(ctx, reader->circuit);
    apply_starting_values(reader);
    warn_of_idle_opamps(reader);
}

static const Circuit *read_decoded(Context *ctx, Text text, const char *name,
                                   const ReadOptions *options) {
    Reader *reader = reader_new(ctx, options, circuit_new(ctx));
    refuse_foreign_file(ctx, text.bytes, name);
    Dialect dialect = reader->options->dialect;
    if (dialect == DIALECT_GUESS) dialect = dialect_declared(text.bytes, name);
    if (dialect == DIALECT_GUESS) dialect = dialect_guessed(ctx, text.bytes, name);
    reader->deck.bytes = text.length;
    deck_collect(&reader->deck, source_new(ctx, name, text, dialect, SOURCE_WITH_TITLE));
    read_deck(reader);
    if (!reader->circuit->elements.count)
        fail(ctx, ERROR_INPUT, "%s holds no elements%s", name,
             reader->deck.top->subcircuits.count ? ", only subcircuits; an X card puts one to use"
                                                 : "");
    return reader->circuit;
}

const Circuit *netlist_read_file(Context *ctx, const char *path, const ReadOptions *options) {
    Text bytes = file_read(ctx, path, MAX_FILE_SIZE);
    const char *name = string_equal(path, "-") ? "<stdin>" : string_copy(ctx, path);
    Text text = decode_text(ctx, bytes.bytes, bytes.length, name);
    block_free(ctx, bytes.bytes);
    return read_decoded(ctx, text, name, options);
}

const Circuit *netlist_read_text(Context *ctx, const char *text, const char *name,
                                 const ReadOptions *options) {
    size_t length = strlen(text);
    if (length > MAX_FILE_SIZE)
        fail(ctx, ERROR_LIMIT, "%s is past the limit of %d MB", name, MAX_FILE_SIZE >> 20);
    return read_decoded(ctx, decode_text(ctx, text, length, name), string_copy(ctx, name), options);
}

static void collect_native(Reader *reader, const char *name, const char *text) {
    Text plain = decode_text(reader->ctx, text, strlen(text), name);
    deck_collect(&reader->deck,
                 source_new(reader->ctx, name, plain, DIALECT_NATIVE, SOURCE_WITHOUT_TITLE));
}

/* The circuit's parameters are read again with the new lines, which may change or use them. */
const Circuit *netlist_extend(Context *ctx, const Circuit *circuit, const char *lines) {
    Circuit *extended = circuit_copy(ctx, circuit);
    Text parameters = {0};
    for (size_t i = 0; i < circuit->parameters.count; i++)
        text_printf(ctx, &parameters, ".param %s={%s}\n", circuit->parameters.items[i].symbol->name,
                    formula_to_string(ctx, circuit->parameters.items[i].value));
    extended->parameters.count = 0;
    Reader *reader = reader_new(ctx, NULL, extended);
    collect_native(reader, "<circuit>", text_string(ctx, &parameters));
    collect_native(reader, "<line>", lines);
    read_deck(reader);
    return extended;
}

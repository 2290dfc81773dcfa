/* Edits of a netlist. */
#include <string.h>

#include "circuit/edit/edit.h"
#include "io/command/inputs.h"
#include "io/command/source_inputs.h"
#include "io/read/formula.h"

static StringList texts_of(Context *ctx, const Call *call, const char *name) {
    ValueList values = call_values(ctx, call, name);
    StringList texts = {0};
    for (size_t i = 0; i < values.count; i++)
        LIST_PUSH(ctx, texts, value_as_text(ctx, values.items[i], name));
    if (texts.count == 0)
        fail(ctx, ERROR_USAGE, "%s needs %s, not an empty list", call->operation->name,
             call_argument(ctx, call, name)->placeholder);
    return texts;
}

/* Lines in quotes stay apart; the words of one line without quotes are joined. */
static const char *lines_of(Context *ctx, const Call *call) {
    StringList texts = texts_of(ctx, call, "line");
    char separator = strpbrk(texts.items[0], " \t") ? '\n' : ' ';
    Text lines = {0};
    for (size_t i = 0; i < texts.count; i++) {
        if (i > 0) text_add_char(ctx, &lines, separator);
        text_add(ctx, &lines, texts.items[i]);
    }
    return text_string(ctx, &lines);
}

static const Value *extended(Context *ctx, const Circuit *circuit, const char *lines) {
    const Circuit *result = netlist_extend(ctx, circuit, lines);
    for (size_t i = circuit->elements.count; i < result->elements.count; i++)
        step(ctx, NULL, "Add %s", result->elements.items[i].name);
    return value_circuit(ctx, result);
}

static const Value *run_add(Context *ctx, const Call *call) {
    const char *lines = lines_of(ctx, call);
    return extended(ctx, input_circuit(ctx, call), lines);
}

static const Value *run_insert(Context *ctx, const Call *call) {
    const char *line = lines_of(ctx, call);
    line += strspn(line, " \t");
    int name_length = (int)strcspn(line, " \t");
    ElementKind kind;
    if (strchr(line, '\n') || !element_kind_of_letter(*line, &kind) ||
        !element_type(kind)->two_terminal)
        fail(ctx, ERROR_USAGE,
             "insert takes one two-terminal element without its nodes, such as 'Rs 100'");
    const Circuit *circuit = input_circuit(ctx, call);
    const char *element = call_text(ctx, call, "element"), *at = call_text(ctx, call, "at");
    Gap gap = edit_make_gap(ctx, circuit, element, at, call_text(ctx, call, "node"));
    return extended(ctx, gap.circuit,
                    string_printf(ctx, "%.*s %s %s%s", name_length, line, gap.from, gap.to,
                                  line + name_length));
}

typedef const Circuit *Removal(Context *ctx, const Circuit *circuit, StringList names);

static const Value *take_out(Context *ctx, const Call *call, Removal *removal) {
    texts_of(ctx, call, "elements");
    StringList names = call_words(ctx, call, "elements");
    return value_circuit(ctx, removal(ctx, input_circuit(ctx, call), names));
}

static const Value *run_remove(Context *ctx, const Call *call) {
    return take_out(ctx, call, edit_remove);
}

static const Value *run_short(Context *ctx, const Call *call) {
    return take_out(ctx, call, edit_short);
}

static const Value *run_open(Context *ctx, const Call *call) {
    return take_out(ctx, call, edit_open);
}

/* A source takes all that may follow its nodes in a netlist: STEP 5, DC 1 AC 1, PULSE(0 5 1m). */
static const Circuit *with_assignment(Context *ctx, const Circuit *circuit, const char *name,
                                      const char *value) {
    const Element *source = circuit_find_element(circuit, name);
    if (source && element_is_source(source) &&
        (text_has_source_keyword(ctx, value) || text_is_waveform(ctx, value)))
        return edit_set_source(ctx, circuit, source, source_from_text(ctx, value)->elements.items);
    return edit_set(ctx, circuit, (Assignment){name, *value ? formula_read(ctx, value) : NULL});
}

/* NAME=VALUE, or NAME and VALUE as two words. */
static const Value *run_set(Context *ctx, const Call *call) {
    StringList texts = texts_of(ctx, call, "assignments");
    const Circuit *circuit = input_circuit(ctx, call);
    for (size_t i = 0; i < texts.count; i++) {
        const char *text = texts.items[i], *equals = strchr(text, '=');
        if (!equals && i + 1 == texts.count)
            fail(ctx, ERROR_USAGE, "set takes NAME=VALUE, not %s", text);
        const char *name = string_slice(ctx, text, strcspn(text, " ="));
        const char *value = equals ? equals + 1 : texts.items[++i];
        circuit = with_assignment(ctx, circuit, name, value);
    }
    return value_circuit(ctx, circuit);
}

static const Value *run_trim(Context *ctx, const Call *call) {
    StringList preserved = call_words(ctx, call, "preserve");
    return value_circuit(ctx, edit_trim(ctx, input_circuit(ctx, call), preserved));
}

static const Value *run_clean(Context *ctx, const Call *call) {
    return value_circuit(ctx, edit_clean(ctx, input_circuit(ctx, call)));
}

static const Argument file_only[] = {FILE_ARGUMENT, {0}};
static const Argument add_arguments[] = {
    FILE_ARGUMENT, {ARGUMENT_SEVERAL, "line", "LINE", "a line of a native netlist"}, {0}};
static const Argument insert_arguments[] = {
    FILE_ARGUMENT,
    {ARGUMENT_REQUIRED, "element", "ELEMENT", "the element that it is to be in series with"},
    {ARGUMENT_SEVERAL, "line", "LINE", "the new element's line, without its two nodes"},
    {ARGUMENT_OPTION, "at", "NODE", "on which side of ELEMENT; its second node if left out"},
    {ARGUMENT_OPTION, "node", "NAME", "the name of the new node; the next number if left out"},
    {0}};
static const Argument elements_arguments[] = {
    FILE_ARGUMENT, {ARGUMENT_SEVERAL, "elements", "ELEMENT", "the elements"}, {0}};
static const Argument set_arguments[] = {FILE_ARGUMENT,
                                         {ARGUMENT_SEVERAL, "assignments", "NAME=VALUE",
                                          "an element, a parameter, or a setting such as C1.ic"},
                                         {0}};
static const Argument trim_arguments[] = {
    FILE_ARGUMENT, {ARGUMENT_REPEATED, "preserve", "NODE,...", "nodes that must stay"}, {0}};

enum { EDITS = USES_NETLIST | USES_STEPS };

static const Operation operations[] = {
    {"add", "add elements", NULL, "elab add examples/divider.circ 'RL 2 0 2k'", add_arguments,
     EDITS, run_add},
    {"insert", "put a new element in series with another",
     "The new element points the same way as the old one. For a transistor or op-amp, --at chooses "
     "the terminal.",
     "elab insert examples/divider.circ R1 'L1 10m'", insert_arguments, EDITS, run_insert},
    {"remove", "take elements out",
     "It is refused where a controlled source or a coupling would lose what it depends on.",
     "elab remove examples/bandpass.circ C2", elements_arguments, EDITS, run_remove},
    {"set", "change values", "NAME= with nothing after it takes the value away.",
     "elab set examples/divider.circ R2=4.7k", set_arguments, EDITS, run_set},
    {"short", "replace elements by a joint",
     "Of the two nodes, ground keeps its name, or else a word before a number, and then the "
     "lesser.",
     "elab short examples/bandpass.circ C1", elements_arguments, EDITS, run_short},
    {"open", "replace elements by a gap", NULL, "elab open examples/bandpass.circ C2",
     elements_arguments, EDITS, run_open},
    {"trim", "take out dangling and self-connected elements", NULL,
     "elab trim examples/divider.circ", trim_arguments, EDITS, run_trim},
    {"clean", "number the nodes 1, 2, 3... without gaps", NULL, "elab clean examples/bridge.circ",
     file_only, EDITS, run_clean},
};

const OperationGroup editing_operations = {"Editing", operations, COUNT_OF(operations)};

#include "io/command/operation.h"

#include <string.h>

#include "cas/base/text.h"

static const OperationGroup *const groups[] = {
#define GROUP(name) &name##_operations,
#include "io/command/groups.def"
#undef GROUP
};

/* An option, and the operations that take it: those that use any of these groups, or with 0, all.
 */
static const struct {
    unsigned users;
    Argument argument;
} shared[] = {
    {USES_SYMBOLS, {ARGUMENT_FLAG, "numeric", NULL, "put in every value there is, exactly"}},
    {USES_SYMBOLS, {ARGUMENT_REPEATED, "keep", "NAME,...", "put in every value but these"}},
    {USES_SYMBOLS, {ARGUMENT_FLAG, "names", NULL, "let every element stand as its name"}},
    {USES_SET, {ARGUMENT_REPEATED, "set", "NAME=VALUE", "give or change a value, and put it in"}},
    {USES_FORM,
     {ARGUMENT_OPTION, "form", "factored|expanded|collected|nested", "the shape of each formula"}},
    {USES_STEPS, {ARGUMENT_FLAG, "steps", NULL, "show the working"}},
    {USES_MODEL, {ARGUMENT_OPTION, "model", "lf|hf", "transistors at low or at high frequency"}},
    {USES_MODEL, {ARGUMENT_FLAG, "no-early", NULL, "leave out the transistors' output resistance"}},
    {USES_NETLIST, {ARGUMENT_OPTION, "dialect", "native|spice|lcapy", "how to read the netlist"}},
    {USES_NETLIST,
     {ARGUMENT_REPEATED, "opamp", "MODEL[=PIN,...]", "treat this subcircuit as an ideal op-amp"}},
    {0,
     {ARGUMENT_OPTION, "format", "text|latex|json|mathml|python|matlab|c|csv|touchstone",
      "how to write the result"}},
};

const OperationGroup *operation_group(size_t index) {
    return index < COUNT_OF(groups) ? groups[index] : NULL;
}

bool operation_name_matches(const char *name, const char *word) {
    while (*name && (*name == *word || (*name == '-' && *word == '_'))) name++, word++;
    return !*name && !*word;
}

const Operation *operation_find(const char *name) {
    for (size_t g = 0; g < COUNT_OF(groups); g++)
        for (size_t i = 0; i < groups[g]->count; i++)
            if (operation_name_matches(groups[g]->operations[i].name, name))
                return &groups[g]->operations[i];
    return NULL;
}

StringList operation_names(Context *ctx) {
    StringList names = {0};
    for (size_t g = 0; g < COUNT_OF(groups); g++)
        for (size_t i = 0; i < groups[g]->count; i++)
            LIST_PUSH(ctx, names, groups[g]->operations[i].name);
    return names;
}

static bool takes_shared(const Operation *operation, size_t index) {
    return shared[index].users == 0 || (shared[index].users & operation->uses);
}

const Argument *operation_argument(const Operation *operation, const char *name) {
    for (const Argument *own = operation->arguments; own && own->name; own++)
        if (operation_name_matches(own->name, name)) return own;
    for (size_t i = 0; i < COUNT_OF(shared); i++)
        if (takes_shared(operation, i) && operation_name_matches(shared[i].argument.name, name))
            return &shared[i].argument;
    return NULL;
}

ArgumentList operation_arguments(Context *ctx, const Operation *operation) {
    ArgumentList arguments = {0};
    for (const Argument *own = operation->arguments; own && own->name; own++)
        LIST_PUSH(ctx, arguments, own);
    for (size_t i = 0; i < COUNT_OF(shared); i++)
        if (operation_argument(operation, shared[i].argument.name) == &shared[i].argument)
            LIST_PUSH(ctx, arguments, &shared[i].argument);
    return arguments;
}

bool argument_is_positional(const Argument *argument) {
    return argument->kind <= ARGUMENT_REST;
}

bool argument_is_open_ended(const Argument *argument) {
    return argument->kind == ARGUMENT_SEVERAL || argument->kind == ARGUMENT_REST;
}

StringList argument_choices(Context *ctx, const Argument *argument) {
    const char *words = argument->placeholder;
    if (!words || !is_letter(*words)) return (StringList){0};
    if (words[strspn(words, "abcdefghijklmnopqrstuvwxyz0123456789-|")]) return (StringList){0};
    return string_split(ctx, words, '|');
}

/* The names that a block defines. */
#include "io/read/netlist/deck.h"

size_t block_find_definition(const Block *block, const char *name, bool is_function,
                             Dialect asker) {
    size_t index = name_map_get(&block->definition_index, name);
    while (index != NOT_FOUND) {
        const Definition *definition = &block->definitions.items[index];
        bool caseless = asker == DIALECT_SPICE || definition->name.source->dialect == DIALECT_SPICE;
        if (definition->is_function == is_function &&
            (caseless || string_equal(definition->name.text, name)))
            break;
        index = definition->namesake;
    }
    return index;
}

void block_define(Deck *deck, Block *block, Definition definition) {
    Context *ctx = deck->faults->ctx;
    Word name = definition.name;
    size_t index =
        block_find_definition(block, name.text, definition.is_function, name.source->dialect);
    if (index == NOT_FOUND) {
        definition.namesake = name_map_get(&block->definition_index, name.text);
        name_map_put(ctx, &block->definition_index, name.text, block->definitions.count);
        LIST_PUSH(ctx, block->definitions, definition);
        return;
    }
    Definition *earlier = &block->definitions.items[index];
    if (!string_equal_caseless(earlier->value.text, definition.value.text))
        remark(deck->faults, NOTICE_WARNING, name,
               "%s is defined again; this last value holds everywhere", name.text);
    earlier->value = definition.value;
    earlier->formals = definition.formals;
}

Block *block_find_subcircuit(const Block *block, const char *name) {
    for (; block; block = block->parent) {
        size_t index = name_map_get(&block->subcircuit_index, name);
        if (index != NOT_FOUND) return block->subcircuits.items[index];
    }
    return NULL;
}

const Model *block_find_model(const Block *block, const char *name) {
    for (; block; block = block->parent) {
        size_t index = name_map_get(&block->model_index, name);
        if (index != NOT_FOUND) return &block->models.items[index];
    }
    return NULL;
}

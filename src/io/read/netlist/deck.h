/* The first pass over a netlist: it follows the includes, and sorts the cards into blocks. Nothing
 * is evaluated yet, so a name may be used before it is defined, and the parts of a library that no
 * one uses cannot get in the way. */
#ifndef IO_READ_NETLIST_DECK_H
#define IO_READ_NETLIST_DECK_H

#include "io/read/netlist/scan.h"

enum {
    MAX_FILE_SIZE = 256 << 20, /* bytes, of all the files together */
    MAX_INCLUDES = 10000,
    MAX_NESTING = 100 /* of includes, and of subcircuits */
};

/* A .param, the default of a subcircuit's parameter, or a .func. */
typedef struct {
    Word name, value;
    bool is_function;
    StringList formals;
    size_t namesake; /* an earlier one whose name differs at most in case, or NOT_FOUND */
} Definition;

/* A .model card, which is read when an element asks for it. */
typedef struct {
    Word name;
    Scanner rest;
} Model;

/* The top level, or the inside of a .subckt. */
typedef struct Block {
    Word name;
    struct Block *parent; /* the block in which it is written */
    StringList ports;
    CardList cards; /* elements, and the directives that act where they stand */
    LIST(Definition) definitions;
    LIST(struct Block *) subcircuits;
    LIST(Model) models;
    NameMap port_index, definition_index, subcircuit_index, model_index;
    Word fault; /* the place of a card that could not be read, with the cause as its text */
    /* For check_flat_size(). */
    double flat_cards, flat_instances, flat_bytes;
    unsigned height;
    enum { BLOCK_UNMEASURED, BLOCK_BEING_MEASURED, BLOCK_MEASURED } measuring;
} Block;

/* Start with {faults}. */
typedef struct {
    Faults *faults;
    Block *top;
    const Source *main;
    const char *title;
    CardList directives; /* those for the whole circuit: analyses, .ic, .temp, .options */
    NameMap global_nodes;
    StringList missing_files;
    bool from_ltspice;
    bool replaces_ground; /* the node "ground" is node 0 */

    LIST(const Source *) sources; /* each file is read once */
    NameMap source_index;
    StringList open_files; /* the chain of includes: path, and section if any */
    size_t bytes, include_count, card_count;
} Deck;

void deck_collect(Deck *deck, const Source *source);

/* Adds or replaces one. */
void block_define(Deck *deck, Block *block, Definition definition);
/* Its index, or NOT_FOUND. Case matters unless the definition or the asker is SPICE's. */
size_t block_find_definition(const Block *block, const char *name, bool is_function, Dialect asker);
/* These look in the enclosing blocks too, and give NULL where there is none. */
Block *block_find_subcircuit(const Block *block, const char *name);
const Model *block_find_model(const Block *block, const char *name);

/* The file that an .include or .lib names. In SPICE a missing one gives NULL and a warning. */
const Source *deck_load(Deck *deck, Word path);
/* Whether a file by that name can be found from the card that names it. */
bool deck_has_file(const Deck *deck, Word path);

#endif

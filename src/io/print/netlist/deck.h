/* What the parts of the SPICE printer share: the names that the circuit has in the deck. */
#ifndef IO_PRINT_NETLIST_DECK_H
#define IO_PRINT_NETLIST_DECK_H

#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "circuit/circuit.h"

typedef struct {
    Context *ctx;
    const Circuit *circuit;
    Text cards;
    const char **nodes;
    const char **names;    /* by element; NULL until it is asked for */
    const char **ammeters; /* by element: the source of 0 V through which its current is sensed */
    NameMap taken_nodes, taken_names;
    Substitution symbols; /* those that SPICE would confuse with others */
    StringList valueless; /* symbols that the deck leaves undefined */
    bool uses_pi;
    const Circuit *numeric; /* with all values put in, once it is needed */
} DeckWriter;

/* spice_names.c. Names the nodes and symbols, and writes the .param cards to `parameters`. */
void deck_name_all(DeckWriter *writer, Text *parameters);
/* Whether the element needs a value and has none, so that the deck has its symbol there. */
bool deck_stands_as_name(const Element *element);
/* The card for the element of this index, which starts with `letter`. */
const char *deck_element_name(DeckWriter *writer, size_t index, char letter);
/* A further card or node that is needed for `owner`: G_out_E1, E1_out. */
const char *deck_helper_name(DeckWriter *writer, char letter, const char *role, const char *owner);
const char *deck_helper_node(DeckWriter *writer, const char *role, const char *owner);
/* 4.7k, or {2*R}. Fails for what SPICE cannot hold. */
const char *deck_value(DeckWriter *writer, const Expr *value);
/* The formula of a B source, in `time`. */
const char *deck_signal(DeckWriter *writer, const Expr *signal);

/* spice_filter.c. Writes a filter whose transfer function is the value of the element of this
 * index, or its reciprocal, and returns the node of its output. `input` is "c+ c-" for a voltage,
 * with the letter G, or the name of a source for a current, with F. */
const char *deck_write_filter(DeckWriter *writer, size_t index, char letter, const char *input);

#endif

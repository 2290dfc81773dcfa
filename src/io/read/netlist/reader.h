/* The second pass over a netlist: it turns the cards of a deck into the elements of a flat circuit.
 *
 *     bytes -> text -> cards -> blocks -> elements
 *      encoding.h  source.h  deck.h   this file
 *
 * The cards of a subcircuit are read again for each instance, in a scope of its own. */
#ifndef IO_READ_NETLIST_READER_H
#define IO_READ_NETLIST_READER_H

#include "cas/base/partition.h"
#include "cas/expr/walk.h"
#include "io/read/netlist/deck.h"

enum { MAX_FLAT_CARDS = 5000000 };

/* What a definition has come to in one scope. */
typedef struct {
    const Expr *value;
    const Expr *symbol; /* at the top level alone */
    size_t pending; /* 1 + the number of failures so far, while it waits for other definitions */
} Slot;

typedef struct {
    Word name;
    const Expr *value;
    bool used;
} PassedValue;

/* The top level, or one instance of a subcircuit. */
typedef struct Scope {
    struct Scope *caller;
    const Block *block;
    const char *prefix; /* of inner names: "X1.X2." */
    const Node *ports;
    Slot *slots;             /* one for each of the block's definitions */
    LIST(PassedValue) extra; /* what the instance passes without the subcircuit declaring it */
    NameMap extra_index;
    const Expr *copies; /* so many of it stand in parallel, or NULL for one */
} Scope;

/* One element's mention of another, which may come later in the netlist. */
typedef struct {
    const char **name;
    Word at;
} Link;

/* One item of an .ic card. */
typedef struct {
    Word at;
    const char *plus, *minus; /* nodes; or an inductor, and NULL */
    const Expr *value;
} StartingValue;

/* Names in which case matters, and the distinct ones that they have in the circuit. */
typedef struct {
    NameMap written, taken;
    StringList given;
} Spellings;

typedef struct {
    Context *ctx;
    const ReadOptions *options;
    Faults faults;
    Deck deck;
    Circuit *circuit;
    Scope top;
    size_t cards_read;

    /* Parameters of the top level stay symbols. */
    IndexList evaluated;  /* their definitions, each after those that it uses */
    Substitution numbers; /* the first so many, with all parameters put in */
    size_t resolved_count;
    NameMap free_index; /* a SPICE deck's undefined names, as first spelled */
    ExprList free_symbols;
    unsigned formula_depth;
    size_t function_bytes;

    /* What the words of the main file have come to, where that is the same wherever they recur. */
    NameMap known_index;
    ExprList known_values;

    NameMap instance_index;
    LIST(Link) links;
    NameMap alias_index; /* elements that go by another name in the circuit */
    StringList aliases;
    LIST(StartingValue) starting_values;
    bool starts_from_ic;                           /* .tran has UIC */
    const Expr *temperature, *nominal_temperature; /* in degrees Celsius */
    bool *opamps_used;

    Spellings lcapy_nodes, lcapy_elements;
    Partition wired; /* the nodes that Lcapy's wires join */
    size_t wired_count;
    size_t unnamed_count, unnamed_wires;
} Reader;

/* The card that is being read. */
typedef struct {
    Context *ctx;
    Reader *reader;
    Faults *faults;
    Scope *scope;
    Scanner in;
    Word name;
    Origin origin;
    CardFields fields;  /* the rest of the card, once line_scan_fields() has taken it */
    const Expr *copies; /* its m=, or NULL */
} Line;

/* flatten.c: reads every card of the top level. */
void flatten_deck(Reader *reader);
/* size.c: fails at once for a subcircuit within itself, or a circuit that would be too large. */
void check_flat_size(Reader *reader);
bool card_is_instance(Card card);
/* The nodes of an X card, and then its subcircuit. */
typedef LIST(Word) WordList;
Word scan_instance(Scanner *in, WordList *nodes);

/* One element's card, in each dialect. */
void read_native_element(Line *line);
void read_spice_element(Line *line);
void read_lcapy_element(Line *line);
/* native.c: the inductors of a K card. */
void read_inductors(Line *line, Element *coupling);

/* directives.c: the cards that hold for the whole circuit, before any element is read. */
void read_global_directives(Reader *reader);
void read_starting_values(Line *line);
/* Turns the .ic cards into settings of the capacitors and inductors. */
void apply_starting_values(Reader *reader);

#endif

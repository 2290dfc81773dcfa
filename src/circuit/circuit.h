/* A flat circuit: named nodes, elements, and parameters that their values may use.
 *
 * Whoever makes a circuit fills it in and hands it on as `const Circuit *`; from then on it never
 * changes. A rewrite starts from circuit_outline() and adds the elements that it wants. */
#ifndef CIRCUIT_CIRCUIT_H
#define CIRCUIT_CIRCUIT_H

#include "cas/base/map.h"
#include "circuit/element.h"

/* A .param. Its value may use other parameters, but not in a circle. */
typedef struct {
    const Expr *symbol, *value;
} Parameter;

typedef enum { SPACING_NONE, SPACING_LINEAR, SPACING_DECADE, SPACING_OCTAVE } Spacing;

/* What a deck's analysis cards suggest. Zero means that they do not say. */
typedef struct {
    Spacing spacing;             /* of .ac or .sp */
    double points, low, high;    /* as on the card: per decade or octave, or in all; hertz */
    double time_step, stop_time; /* of .tran */
} Defaults;

typedef struct {
    const char *title; /* or NULL */
    StringList nodes; /* names as first written; a node may be unused. nodes.items[GROUND] is "0" */
    LIST(Element) elements;
    LIST(Parameter) parameters;
    Defaults defaults;
    NameMap node_index, element_index;
} Circuit;

Circuit *circuit_new(Context *ctx);
/* Makes room in an empty circuit, which saves a large one from growing by steps. */
void circuit_reserve(Context *ctx, Circuit *circuit, size_t elements);
/* The same title, nodes, parameters and defaults, without elements. */
Circuit *circuit_outline(Context *ctx, const Circuit *circuit);
/* A copy whose elements may be changed in place, but for their names. Nothing may be added. */
Circuit *circuit_revise(Context *ctx, const Circuit *circuit);
/* A copy in the current region that shares nothing but expressions. */
Circuit *circuit_copy(Context *ctx, const Circuit *circuit);
/* Appends every expression that the circuit points to. */
void circuit_gather_formulas(Context *ctx, const Circuit *circuit, ExprList *formulas);

/* The node of this name, made if need be. "0" and "gnd" are GROUND. Names match without regard to
 * case, and are borrowed, not copied. */
Node circuit_node(Context *ctx, Circuit *circuit, const char *name);
/* Fails, with both places, when the name is taken. */
void circuit_add(Context *ctx, Circuit *circuit, Element element);
/* The circuit with one more element, at its end. Underscores are added to a name that is taken. */
Circuit *circuit_with_element(Context *ctx, const Circuit *circuit, Element element);

bool circuit_find_node(const Circuit *circuit, const char *name, Node *node);
/* NULL when there is none. */
const Element *circuit_find_element(const Circuit *circuit, const char *name);
/* The same for a word that may mean either: where a node has the name too, the element must be
 * spelt exactly. */
const Element *circuit_element_not_node(const Circuit *circuit, const char *name);
/* These fail with the nearest spelling. A node that no element touches counts as unknown. */
Node circuit_require_node(Context *ctx, const Circuit *circuit, const char *name);
const Element *circuit_require_element(Context *ctx, const Circuit *circuit, const char *name);

static inline size_t circuit_index_of(const Circuit *circuit, const Element *element) {
    return (size_t)(element - circuit->elements.items);
}

/* For each node, the number of pins on it. */
const size_t *circuit_pin_counts(Context *ctx, const Circuit *circuit);
/* The nodes in use other than ground, and the indices of the elements, in the order of their names.
 * Working in these orders makes a result independent of the order of the netlist's lines. */
IndexList circuit_sorted_nodes(Context *ctx, const Circuit *circuit);
IndexList circuit_sorted_elements(Context *ctx, const Circuit *circuit);
StringList circuit_element_names(Context *ctx, const Circuit *circuit);

/* Fails unless each H and F names a two-terminal element, and each K distinct inductors. */
void circuit_check_links(Context *ctx, const Circuit *circuit);

#endif

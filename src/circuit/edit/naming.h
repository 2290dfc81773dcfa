/* Values and names in a rewritten circuit. */
#ifndef CIRCUIT_EDIT_NAMING_H
#define CIRCUIT_EDIT_NAMING_H

#include "circuit/bind.h"

/* circuit_bind(), except that an element which would stand as its own name is left without a
 * value. The result is fit to be printed, and to be bound again. */
const Circuit *circuit_with_values(Context *ctx, const Circuit *circuit, const Binding *binding);

/* The element's value, or else its name as a symbol. */
const Expr *element_value_or_name(Context *ctx, const Element *element);

/* For a source made of others that had no keyword or value, and so were what an analysis needed. */
void note_counts_as_dc(Context *ctx, const char *source);

/* A part made from an element: "G" and "X1.Q1" give "X1.G_Q1". */
const char *name_of_part(Context *ctx, const char *prefix, const char *element);

/* Hands out names that no element, parameter or symbol of a circuit has. */
typedef struct {
    NameMap taken;
    size_t last_number[ELEMENT_KIND_COUNT];
} Namer;

Namer namer_new(Context *ctx, const Circuit *circuit);
/* `wanted`, or where that is taken, wanted_2, wanted_3... */
const char *namer_claim(Context *ctx, Namer *namer, const char *wanted);
/* R_eq1, R_eq2... */
const char *namer_equivalent(Context *ctx, Namer *namer, ElementKind kind);

/* A node that the circuit did not have: `wanted`, or else wanted_2, wanted_3... */
Node circuit_fresh_node(Context *ctx, Circuit *circuit, const char *wanted);
/* One more than the greatest node name that is a number. */
size_t circuit_next_node_number(const Circuit *circuit);

#endif

/* Thevenin and Norton equivalents of a linear circuit. */
#ifndef MNA_EQUIVALENT_EQUIVALENT_H
#define MNA_EQUIVALENT_EQUIVALENT_H

#include "circuit/circuit.h"

typedef enum { EQUIVALENT_THEVENIN, EQUIVALENT_NORTON } EquivalentKind;

/* The circuits must come from circuit_with_values(). The result holds Vth and Zth, or Ino and Zno;
 * a Zth of 0 and an infinite Zno are left out. Where neither terminal is ground, the second becomes
 * so. Where the equivalent does not exist, these fail and name the other. */

/* As a two-terminal element sees it. The result holds that element too. */
const Circuit *equivalent_for_load(Context *ctx, const Circuit *circuit, EquivalentKind kind,
                                   const Element *load);
const Circuit *equivalent_between(Context *ctx, const Circuit *circuit, EquivalentKind kind, Node a,
                                  Node b);

#endif

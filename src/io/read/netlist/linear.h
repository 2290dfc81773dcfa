/* A source whose output is a linear combination of voltages and currents, as plain elements. */
#ifndef IO_READ_NETLIST_LINEAR_H
#define IO_READ_NETLIST_LINEAR_H

#include "io/read/netlist/value.h"

/* gain times a control. A constant has no control: its symbol is NULL. */
typedef struct {
    Control control;
    const Expr *gain;
} Term;

typedef LIST(Term) TermList;

typedef struct {
    bool is_voltage; /* or a current, from `plus` through the source to `minus` */
    Node plus, minus;
    TermList terms;
} LinearSource;

Control voltage_control(Context *ctx, Node plus, Node minus);
Control current_control(Context *ctx, Word element);

/* Reads a formula in v() and i(), and fails unless it is linear in them. */
TermList read_terms(Line *line, Word formula);
/* One term is one E, F, G, H, V or I. Several are voltage sources in series, or current sources in
 * parallel, named E_1_B1, H_2_B1 and so on. */
void add_linear_source(Line *line, LinearSource source);

#endif

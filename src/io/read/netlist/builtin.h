/* The subcircuits that need no definition. Each reader gives false for a name that is not its own.
 */
#ifndef IO_READ_NETLIST_BUILTIN_H
#define IO_READ_NETLIST_BUILTIN_H

#include "io/read/netlist/reader.h"

/* An X card, whose settings are the line's fields. */
typedef struct {
    Word model;
    const char *prefix; /* of the names within it */
    const Node *pins;
    size_t count;
} Instance;

/* srlc, prlc, gyrator, open_stub and short_stub. */
bool read_builtin(Line *line, Instance instance);
StringList builtin_names(Context *ctx);
/* Two G sources between the pins a+ a- b+ b-, such that v(b) = r*i(a) and v(a) = -r*i(b). */
void add_gyrator(Line *line, Element first, Element second, const Node *pins, const Expr *r);

/* opamp.c: those that --opamp names, and LTspice's own. */
bool is_ideal_opamp(const Reader *reader, const char *model);
bool read_ideal_opamp(Line *line, Instance instance);
bool read_generic_opamp(Line *line, Instance instance);
void warn_of_idle_opamps(const Reader *reader);

#endif

/* What the parts of the reader of Lcapy's netlists share. */
#ifndef IO_READ_NETLIST_LCAPY_H
#define IO_READ_NETLIST_LCAPY_H

#include "io/read/netlist/line.h"

typedef struct {
    Line *line;
    ElementKind kind;
    const char *symbol; /* the name as Lcapy has it */
} Part;

/* The next value, by one of its names or by its position, or NULL. */
const Expr *lcapy_take_value(const Part *part, const char *names);
/* An element that must change its name still stands as the one that was written. */
const Expr *lcapy_own_symbol(const Part *part);
/* A NULL value is that symbol. */
void lcapy_set_value(const Part *part, Element *element, const Expr *value);

/* lcapy_blocks.c */
void lcapy_read_amplifier(const Part *part);
void lcapy_read_two_port(const Part *part);

/* lcapy_names.c. Whether the line's hints keep it out of the analysis. */
bool lcapy_is_only_drawn(const Line *line);
/* Gives the line its name in the circuit, and returns Lcapy's. */
const char *lcapy_name_part(Line *line);
void lcapy_scan_pins(Line *line, Node *pins, unsigned count);
/* `count` is 1 or 2. */
void lcapy_scan_links(Line *line, Element *element, size_t count);

#endif

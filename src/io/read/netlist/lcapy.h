/* Lcapy's names. In them case matters, and in a circuit's it does not, so of two that differ in
 * nothing else the later gets a '_' after it. */
#ifndef IO_READ_NETLIST_LCAPY_H
#define IO_READ_NETLIST_LCAPY_H

#include "io/read/netlist/line.h"

typedef struct {
    Line *line;
    ElementKind kind;
    const char *symbol; /* the name as Lcapy has it */
} Part;

/* Whether the line's hints keep it out of the analysis. */
bool lcapy_is_only_drawn(const Line *line);
/* Gives the line its name in the circuit, and returns Lcapy's. */
const char *lcapy_name_part(Line *line);
void lcapy_scan_pins(Line *line, Node *pins, unsigned count);
/* `count` is 1 or 2. */
void lcapy_scan_links(Line *line, Element *element, size_t count);

#endif

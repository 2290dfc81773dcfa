/* What follows the nodes of a V or I card, natively and in SPICE. */
#ifndef IO_READ_NETLIST_SOURCES_H
#define IO_READ_NETLIST_SOURCES_H

#include "io/read/netlist/reader.h"

/* Takes the DC, AC and STEP parts and the waveform, in any order. Other settings are left in the
 * line's fields. */
void read_source_parts(Line *line, Element *source);

#endif

/* A circuit's schematic, laid out from its netlist alone. The same circuit gives the same bytes,
 * whatever the order of its lines. */
#ifndef IO_DRAW_SCHEMATIC_SCHEMATIC_H
#define IO_DRAW_SCHEMATIC_SCHEMATIC_H

#include "circuit/circuit.h"

enum { SCHEMATIC_MAX_ELEMENTS = 500, SCHEMATIC_MAX_NAME = 100 /* bytes */ };

typedef enum {
    SCHEMATIC_FILE,    /* a whole SVG file on white, or a whole LaTeX document */
    SCHEMATIC_FRAGMENT /* an <svg class="schematic"> without ids, drawn in the page's text colour;
                          or a circuitikz environment, which needs \usepackage{circuitikz} */
} SchematicForm;

/* Both give NULL for a circuit past either limit above, and the second also for a picture that
 * is too large for TeX, some 4 m across. */
const char *schematic_svg(Context *ctx, const Circuit *circuit, SchematicForm form);
const char *schematic_circuitikz(Context *ctx, const Circuit *circuit, SchematicForm form);

#endif

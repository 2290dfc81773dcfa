/* The parts of the reader of SPICE's element cards. Each starts after the card's name. */
#ifndef IO_READ_NETLIST_SPICE_H
#define IO_READ_NETLIST_SPICE_H

#include "io/read/netlist/line.h"

/* passives.c: R, L and C. */
void read_spice_passive(Line *line, ElementKind kind);
/* Adds the element, with whatever Rser=, Lser=, Rpar= and Cpar= put around it; `in_series` is a
 * further resistance, or NULL. */
void add_with_parasitics(Line *line, Element element, const Expr *in_series);

/* controlled.c: E, F, G, H and B. */
void read_spice_controlled(Line *line);

/* code_model.c: A. */
void read_spice_code_model(Line *line);

/* devices.c: D, Q and M. */
void read_spice_diode(Line *line);
void read_spice_bjt(Line *line);
void read_spice_mosfet(Line *line);

/* model.c: a .model card, open for reading. Its parameters are the fields of `line`. */
typedef struct {
    Word name, type;
    Line line;
} OpenModel;

bool model_exists(const Line *line, Word name);
/* Fails unless there is such a model, of one of the `types` if those are not NULL. */
OpenModel model_open(const Line *line, Word name, const char *types);
/* Notes the parameters that were not taken and are not `harmless`. */
void model_close(OpenModel *model, const char *harmless);

/* a*b and a/b, where NULL for b means 1, and NULL for a stays NULL. */
const Expr *scaled_by(Context *ctx, const Expr *a, const Expr *b);
const Expr *divided_by(Context *ctx, const Expr *a, const Expr *b);
/* NULL for 0: SPICE's way to say that something is absent. */
const Expr *unless_zero(const Expr *value);

/* What LTspice and others note on a part, without effect on any analysis here. */
#define PART_NOTES "mfg pn type pwr v irms ipk mtbf ppppkg footprint noisy noise bv_max"

#endif

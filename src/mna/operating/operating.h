/* The operating point: a circuit at DC, with its diodes and transistors in consistent states.
 *
 * A diode is piecewise linear. A BJT has a constant vbe and ic = beta*ib, and saturates at
 * vce = 0.2 V. A MOSFET follows the square law. The circuit must have its values put in
 * (circuit_with_values()); what has none stands as a symbol. */
#ifndef MNA_OPERATING_OPERATING_H
#define MNA_OPERATING_OPERATING_H

#include "circuit/model/device.h"
#include "mna/analyze.h"

/* Voltages and currents are positive in the normal direction of the device, so for a PNP or PMOS
 * transistor they are veb, vec, vsg and vsd. */
typedef struct {
    const Element *device;
    DeviceState state;
    const Expr *current, *voltage; /* id and vd of a diode, ic and vce, or id and vds */
    const Expr *input_current;     /* ib; 0 for a MOSFET, NULL for a diode */
    const Expr *input_voltage;     /* vbe or vgs; NULL for a diode */
    /* NULL where the device has none in its state. A diode has only r_o, which may be 0. */
    const Expr *gm, *r_pi, *r_o;
    bool reversed; /* whether a MOSFET's drain acts as its source; the figures are then for that */
} DevicePoint;

/* `margin` is not negative while the device is in the state that was taken for it. */
typedef struct {
    const Element *device;
    const Expr *margin;
} Condition;

typedef struct {
    ProbeList probes;       /* without any, only what affects the devices has to be solvable */
    StringList assumptions; /* "D1=on", "Q1=saturation" */
    Wish wish;
    bool floating; /* rounded readings from floating point, for large circuits */
    bool unsolved; /* leaves the square laws to the caller, as `unknowns` and `equations` */
} OperatingQuestion;

typedef struct {
    const Expr **readings;      /* one for each probe */
    LIST(DevicePoint) devices;  /* in the order of their names */
    LIST(Condition) conditions; /* those that depend on symbols */
    ExprList unknowns, equations;
    const Expr *determinant;    /* with `unsolved`: the readings hold where it is not 0 */
    StringList notes, warnings; /* for the caller to pass on: see operating_report() */
} OperatingPoint;

/* Where symbols hide the state of a transistor, it is taken to amplify. Where they hide that of a
 * diode, or an assumption is wrong, or there is no solution, this fails with ERROR_UNSOLVABLE. */
OperatingPoint operating_point(Context *ctx, const Circuit *circuit,
                               const OperatingQuestion *question);

/* Gives the notes and warnings. */
void operating_report(Context *ctx, const OperatingPoint *point);

/* NULL when the element is no device. */
const DevicePoint *operating_device(const OperatingPoint *point, const char *name);

#endif

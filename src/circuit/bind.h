/* Symbols or numbers: deciding what each element stands as in an analysis. */
#ifndef CIRCUIT_BIND_H
#define CIRCUIT_BIND_H

#include "circuit/circuit.h"

typedef enum {
    BIND_DEFAULT, /* an element is its name, unless its value holds a symbol of its own */
    BIND_NUMERIC, /* every value there is goes in, those of parameters too */
    BIND_NAMES    /* every element is its name */
} BindMode;

/* NAME=VALUE, for an element, a parameter or any symbol in a value. */
typedef struct {
    const char *name;
    const Expr *value;
} Assignment;

typedef struct {
    BindMode mode;
    StringList keep;      /* elements and parameters that stay symbols under BIND_NUMERIC */
    LIST(Assignment) set; /* these values go in under every mode */
    bool name_signals;    /* whether, by default, a source given as a signal stands as its name */
} Binding;

/* The circuit with each value replaced by what the element stands as, and without parameters.
 *
 * Afterwards every R, L, C, Z, Y, E, G, H, F, N and K has a value, and so has every source, except
 * one given by a waveform alone that is to keep it. An ideal op-amp has none, and a diode or
 * transistor has one only if it had before. A source that stands as its name loses its waveform.
 * An unmarked source that was written with a constant value becomes SOURCE_DC. Where a value uses
 * the name of another element, it gets what that element stands as.
 * A name in `binding` that the circuit does not know is an error. */
const Circuit *circuit_bind(Context *ctx, const Circuit *circuit, const Binding *binding);

/* circuit_bind() with BIND_NUMERIC and nothing else. */
const Circuit *circuit_bind_values(Context *ctx, const Circuit *circuit);

#endif

/* The kinds of matrix that describe an N-port. Each says: results = matrix * givens, where both
 * sides are quantities at the ports. Port k has the voltage V, the current I into its first node,
 * and, for a reference impedance Z0 with real part R, the power waves
 *
 *     a = (V + Z0 I) / (2 sqrt R),        b = (V - conj(Z0) I) / (2 sqrt R). */
#ifndef MNA_PORTS_PARAMETERS_H
#define MNA_PORTS_PARAMETERS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    PARAMETERS_Y,    /* I = Y V */
    PARAMETERS_Z,    /* V = Z I */
    PARAMETERS_S,    /* b = S a */
    PARAMETERS_ABCD, /* (V1, I1) from (V2, -I2) */
    PARAMETERS_H,    /* (V1, I2) from (I1, V2) */
    PARAMETERS_G,    /* (I1, V2) from (V1, I2) */
    PARAMETERS_T,    /* (b1, a1) from (a2, b2) */
    PARAMETERS_KIND_COUNT
} ParameterKind;

typedef enum {
    QUANTITY_VOLTAGE,
    QUANTITY_CURRENT,
    QUANTITY_OUTWARD_CURRENT,
    QUANTITY_INCIDENT,
    QUANTITY_REFLECTED
} Quantity;

typedef struct {
    Quantity quantity;
    size_t port;
} PortQuantity;

/* "Y", "ABCD". */
const char *parameters_name(ParameterKind kind);
bool parameters_suit(ParameterKind kind, size_t port_count);
bool parameters_use_waves(ParameterKind kind);
PortQuantity parameters_result(ParameterKind kind, size_t row);
PortQuantity parameters_given(ParameterKind kind, size_t column);
/* An entry is in ohms to this power: 1, 0 or -1. */
int parameters_ohm_power(ParameterKind kind, size_t row, size_t column);

#endif

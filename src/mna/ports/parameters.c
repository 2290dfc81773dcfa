#include "mna/ports/parameters.h"

#define V QUANTITY_VOLTAGE
#define I QUANTITY_CURRENT
#define A QUANTITY_INCIDENT
#define B QUANTITY_REFLECTED

/* A kind for any number of ports has the same quantity at each, and lists only the first. */
static const struct {
    const char *name;
    bool two_port;
    PortQuantity results[2], givens[2];
} kinds[PARAMETERS_KIND_COUNT] = {
    [PARAMETERS_Y] = {"Y", false, {{I, 0}}, {{V, 0}}},
    [PARAMETERS_Z] = {"Z", false, {{V, 0}}, {{I, 0}}},
    [PARAMETERS_S] = {"S", false, {{B, 0}}, {{A, 0}}},
    [PARAMETERS_ABCD] = {"ABCD", true, {{V, 0}, {I, 0}}, {{V, 1}, {QUANTITY_OUTWARD_CURRENT, 1}}},
    [PARAMETERS_H] = {"H", true, {{V, 0}, {I, 1}}, {{I, 0}, {V, 1}}},
    [PARAMETERS_G] = {"G", true, {{I, 0}, {V, 1}}, {{V, 0}, {I, 1}}},
    [PARAMETERS_T] = {"T", true, {{B, 0}, {A, 0}}, {{A, 1}, {B, 1}}},
};

const char *parameters_name(ParameterKind kind) {
    return kinds[kind].name;
}

bool parameters_suit(ParameterKind kind, size_t port_count) {
    return !kinds[kind].two_port || port_count == 2;
}

bool parameters_use_waves(ParameterKind kind) {
    return kinds[kind].givens[0].quantity == A;
}

static PortQuantity pick(ParameterKind kind, const PortQuantity *side, size_t index) {
    return kinds[kind].two_port ? side[index] : (PortQuantity){side[0].quantity, index};
}

PortQuantity parameters_result(ParameterKind kind, size_t row) {
    return pick(kind, kinds[kind].results, row);
}

PortQuantity parameters_given(ParameterKind kind, size_t column) {
    return pick(kind, kinds[kind].givens, column);
}

int parameters_ohm_power(ParameterKind kind, size_t row, size_t column) {
    return (parameters_result(kind, row).quantity == V) -
           (parameters_given(kind, column).quantity == V);
}

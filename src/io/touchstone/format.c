/* What reading and writing Touchstone files have in common. */
#include "io/file.h"
#include "io/touchstone/touchstone.h"

#include <string.h>

#define DEGREE (PI / 180)

enum { MOST_PORTS = 9999 };

const char *notation_name(Notation notation) {
    static const char *const names[NOTATION_COUNT] = {"RI", "MA", "DB"};
    return names[notation];
}

NumberPair notation_split(Notation notation, Complex value) {
    if (notation == NOTATION_RI) return (NumberPair){value.re, value.im};
    double size = complex_abs(value), angle = size == 0 ? 0 : complex_angle(value) / DEGREE;
    return (NumberPair){notation == NOTATION_DB ? 20 * log10(size) : size, angle};
}

/* Whole quarter turns are taken out first, so that 90 and 180 degrees are exact. */
Complex notation_join(Notation notation, NumberPair pair) {
    if (notation == NOTATION_RI) return (Complex){pair.first, pair.second};
    double size = notation == NOTATION_DB ? pow(10, pair.first / 20) : pair.first;
    double angle = fmod(pair.second, 360), quarters = round(angle / 90);
    Complex value = complex_polar(size, (angle - 90 * quarters) * DEGREE);
    for (int k = ((int)quarters + 4) % 4; k > 0; k--) value = (Complex){0 - value.im, value.re};
    return value;
}

size_t touchstone_ports_of_name(const char *path) {
    const char *at = file_extension(path);
    size_t ports = 0;
    if (!*at || !strchr("syzhg", to_lower(*at))) return 0;
    for (at++; is_digit(*at) && ports <= MOST_PORTS; at++) ports = 10 * ports + (size_t)(*at - '0');
    return ports <= MOST_PORTS && to_lower(at[0]) == 'p' && !at[1] ? ports : 0;
}

size_t touchstone_cell(const Network *network, size_t index) {
    return network->ports == 2 ? index % 2 * 2 + index / 2 : index;
}

double touchstone_unit(const Network *network, size_t cell) {
    int power = parameters_ohm_power(network->kind, cell / network->ports, cell % network->ports);
    return power == 0 ? 1 : power > 0 ? network->z0[0].re : 1 / network->z0[0].re;
}

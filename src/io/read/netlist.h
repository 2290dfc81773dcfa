/* Reading netlists of every dialect into flat circuits. */
#ifndef IO_READ_NETLIST_H
#define IO_READ_NETLIST_H

#include "circuit/circuit.h"

typedef enum { DIALECT_GUESS, DIALECT_NATIVE, DIALECT_SPICE, DIALECT_LCAPY } Dialect;

typedef struct {
    Dialect dialect;
    StringList opamps; /* each MODEL[=PIN,ORDER]: subcircuits to treat as ideal op-amps */
} ReadOptions;

/* The path "-" is standard input. */
const Circuit *netlist_read_file(Context *ctx, const char *path, const ReadOptions *options);
/* `name` stands for the file in messages. */
const Circuit *netlist_read_text(Context *ctx, const char *text, const char *name,
                                 const ReadOptions *options);
/* The circuit with more native lines, which may name its nodes, elements and parameters. */
const Circuit *netlist_extend(Context *ctx, const Circuit *circuit, const char *lines);

#endif

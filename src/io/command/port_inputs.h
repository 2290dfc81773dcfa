/* The arguments that say which N-port is meant: "port", --z0 and --nodal. */
#ifndef IO_COMMAND_PORT_INPUTS_H
#define IO_COMMAND_PORT_INPUTS_H

#include "io/command/call.h"
#include "mna/ports/network.h"
#include "mna/ports/ports.h"

/* The ports that were named, or else those of the deck; each has its z0. */
PortList input_ports(Context *ctx, const Call *call, const Circuit *circuit);

/* A Touchstone file, converted to --z0 and to `kind`; PARAMETERS_KIND_COUNT keeps the file's own.
 */
Network input_touchstone(Context *ctx, const Call *call, const char *path, ParameterKind kind);

/* Fails when one of them holds a symbol. `z0` may be NULL. */
void require_numeric_references(Context *ctx, const Expr *const *z0, size_t count);

#endif

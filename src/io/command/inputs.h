/* The arguments that many operations share: a circuit, what its elements stand as, the form of the
 * answer, a system. The circuit is the argument named "file". */
#ifndef IO_COMMAND_INPUTS_H
#define IO_COMMAND_INPUTS_H

#include "circuit/bind.h"
#include "io/command/call.h"
#include "io/read/netlist.h"
#include "mna/transfer.h"

#define FILE_ARGUMENT                                                                              \
    { ARGUMENT_REQUIRED, "file", "FILE", "a netlist, or - for standard input" }
#define IN_ARGUMENT                                                                                \
    { ARGUMENT_REQUIRED, "in", "IN", "a source, or a probe" }
#define OUT_ARGUMENT                                                                               \
    { ARGUMENT_REQUIRED, "out", "OUT", "a probe: a node, v(a,b), v(ELEMENT) or i(ELEMENT)" }
/* The three positionals of a SYSTEM. With the first alone, it is a formula. */
#define SYSTEM_ARGUMENTS                                                                           \
    {ARGUMENT_REQUIRED, "file", "SYSTEM", "a formula in s, or a netlist with IN and OUT"},         \
        {ARGUMENT_OPTIONAL, "in", "IN", "a source, or a probe"}, {                                 \
        ARGUMENT_OPTIONAL, "out", "OUT", "a probe"                                                 \
    }

/* --dialect and --opamp. */
ReadOptions input_read_options(Context *ctx, const Call *call);

/* The circuit as written. Standard input can be read only once, so ask only once. */
const Circuit *input_circuit(Context *ctx, const Call *call);

/* --numeric, --keep, --names and --set; `otherwise` is the mode when none of the first three is
 * given. */
Binding input_binding(Context *ctx, const Call *call, BindMode otherwise);

/* The circuit with its transistors and diodes replaced by their small-signal models, not bound.
 * What the bias has used up is taken out of `binding`. */
const Circuit *input_linearised(Context *ctx, const Call *call, const Circuit *circuit,
                                Binding *binding);

/* A circuit made linear where it is not, and bound. */
const Circuit *input_bind(Context *ctx, const Call *call, const Circuit *circuit, Binding binding);

/* All three: read, made linear, and bound. */
const Circuit *input_linear_circuit(Context *ctx, const Call *call, BindMode otherwise);

/* --form. Without it: factored, or nested when too long to read. */
Wish input_wish(Context *ctx, const Call *call);

/* Whether the first word of a SYSTEM is a netlist, and not a formula. */
bool input_names_a_file(const Context *ctx, const Value *value);

/* A SYSTEM as one formula in s, with --set applied. That of a circuit is in lowest terms. */
const Expr *input_system(Context *ctx, const Call *call, BindMode otherwise);

/* The formula with --set applied. */
const Expr *input_set_in(Context *ctx, const Call *call, const Expr *formula);

/* An answer as a value. Notes when it came out nested without being asked to. */
Value *answer_value(Context *ctx, Answer answer, Wish wish);
void note_nesting(Context *ctx);

/* The record that analyze, dc and phasors give, from one value for each of analysis_probes(). */
Value *analysis_value(Context *ctx, const Circuit *circuit, const Value *const *readings);

#endif

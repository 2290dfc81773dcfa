/* Schematics: draw. */
#include "io/command/inputs.h"
#include "io/draw/schematic/schematic.h"

static const Value *run_draw(Context *ctx, const Call *call) {
    Format format = call_format(ctx, call);
    if (format != FORMAT_TEXT && format != FORMAT_LATEX)
        fail(ctx, ERROR_USAGE, "a schematic is SVG, or CircuiTikZ with --format latex");
    const Circuit *circuit = input_circuit(ctx, call);
    SchematicForm form = call_flag(call, "fragment") ? SCHEMATIC_FRAGMENT : SCHEMATIC_FILE;
    const char *picture = format == FORMAT_LATEX ? schematic_circuitikz(ctx, circuit, form)
                                                 : schematic_svg(ctx, circuit, form);
    if (picture) {
        Value *document = value_document(ctx, picture);
        /* A script may be a notebook, which needs the picture in either language. */
        const char *latex = call->last || format == FORMAT_LATEX
                                ? NULL
                                : schematic_circuitikz(ctx, circuit, SCHEMATIC_FRAGMENT);
        if (latex) value_put(ctx, document, "latex", value_document(ctx, latex));
        return document;
    }
    if (circuit->elements.count > SCHEMATIC_MAX_ELEMENTS)
        fail(ctx, ERROR_LIMIT, "the circuit has %zu elements, and the limit for a schematic is %d",
             circuit->elements.count, SCHEMATIC_MAX_ELEMENTS);
    if (schematic_svg(ctx, circuit, form))
        fail(ctx, ERROR_LIMIT, "the schematic is past the limit of a TeX page; draw it as SVG");
    fail(ctx, ERROR_LIMIT, "a name is longer than the limit for a schematic, %d bytes",
         SCHEMATIC_MAX_NAME);
}

static const Argument draw_arguments[] = {
    FILE_ARGUMENT,
    {ARGUMENT_FLAG, "fragment", NULL, "only the picture, to put into an HTML or LaTeX page"},
    {0}};

static const Operation operations[] = {
    {"draw", "a schematic, as SVG or CircuiTikZ",
     "The layout comes from the netlist alone. With --format latex, or -o FILE.tex, the result is "
     "a LaTeX document. Wires that carry the same name are connected.",
     "elab draw examples/sallen_key.circ", draw_arguments, USES_NETLIST, run_draw},
};

const OperationGroup schematics_operations = {"Pictures and pages", operations,
                                              COUNT_OF(operations)};

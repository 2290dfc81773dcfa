/* Plots. */
#include "io/command/plot_inputs.h"
#include "io/command/signal_values.h"
#include "io/file.h"

/* In the order of the choices of KIND. */
typedef enum {
    KIND_BODE,
    KIND_NYQUIST,
    KIND_POLES,
    KIND_LOCUS,
    KIND_STEP,
    KIND_IMPULSE,
    KIND_RESPONSE,
    KIND_TRANSIENT,
    KIND_SPARAMS,
    KIND_SMITH
} PlotKind;

enum {
    FOR_PORTS = 1 << KIND_SPARAMS | 1 << KIND_SMITH,
    FOR_FREQUENCY = 1 << KIND_BODE | 1 << KIND_NYQUIST | FOR_PORTS,
    FOR_PLANE = 1 << KIND_NYQUIST | 1 << KIND_POLES | 1 << KIND_LOCUS,
    FOR_TIME = 1 << KIND_STEP | 1 << KIND_IMPULSE | 1 << KIND_RESPONSE | 1 << KIND_TRANSIENT
};

enum { PLAIN_COLUMNS = 80, NYQUIST_SPARE_DECADES = 3 };

/* S-parameters are shown down to so many dB below the highest. */
#define SCATTERING_RANGE 100

/* An option that would have no effect is more likely a mistake. */
static void check_options(Context *ctx, const Call *call, PlotKind kind) {
    static const struct {
        const char *name;
        unsigned kinds;
    } options[] = {{"freq", FOR_FREQUENCY},
                   {"sweep", FOR_FREQUENCY},
                   {"linear", FOR_FREQUENCY},
                   {"unit", FOR_FREQUENCY},
                   {"jobs", FOR_FREQUENCY},
                   {"z0", FOR_PORTS},
                   {"entry", FOR_PORTS},
                   {"until", FOR_TIME},
                   {"radius", FOR_PLANE},
                   {"input", 1 << KIND_RESPONSE},
                   {"from-rest", 1 << KIND_TRANSIENT}};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (call_value(call, options[i].name) && !(options[i].kinds >> kind & 1))
            fail(ctx, ERROR_USAGE, "--%s does not apply to plot %s", options[i].name,
                 call_text(ctx, call, "kind"));
}

static Figure *port_figure(Context *ctx, const Call *call, PlotKind kind, Marking marking) {
    Span span;
    const NamedSpectrumList entries = input_scattering(ctx, call, kind == KIND_SMITH, &span);
    if (kind == KIND_SMITH) return plot_smith(ctx, entries, &span, marking);
    const char *title = entries.count == 1 ? entries.items[0].name : "S-parameters";
    Figure *figure = plot_spectra(ctx, title, entries, &span);
    Scale *gain = &figure->panels[0].y;
    if (gain->high - gain->low > SCATTERING_RANGE) {
        gain->high -= (gain->high - gain->low - SCATTERING_RANGE) * 0.05;
        gain->low = gain->high - SCATTERING_RANGE;
    }
    return figure;
}

static Figure *time_figure(Context *ctx, const Call *call, PlotKind kind, Marking marking) {
    double until = input_until(ctx, call, 0);
    if (kind == KIND_TRANSIENT) {
        const WaveshapeList signals = input_transients(ctx, call, &until);
        return plot_time(ctx, "Transient response", signals, until, marking);
    }
    const SubjectList subjects = input_subjects(ctx, call);
    const char *input = call_text(ctx, call, "input");
    const char *what = kind == KIND_IMPULSE ? "Impulse response"
                       : input              ? "Response"
                                            : "Step response";
    const char *title = plot_title(ctx, what, subjects);
    if (input) title = string_printf(ctx, "%s to %s", title, input);
    const Expr *excitation =
        kind == KIND_IMPULSE ? expr_integer(ctx, 1) : input_excitation(ctx, call);
    return plot_time(ctx, title, input_responses(ctx, subjects, excitation), until, marking);
}

static Figure *plane_figure(Context *ctx, const Call *call, PlotKind kind, SubjectList subjects,
                            Marking marking) {
    const double radius = call_number(ctx, call, "radius", 0);
    if (call_value(call, "radius") && !(radius > 0 && isnormal(radius)))
        fail(ctx, ERROR_USAGE, "--radius needs a number above 0");
    if (kind == KIND_LOCUS) return plot_locus(ctx, subjects, radius, marking);
    Span span = {0};
    if (kind == KIND_NYQUIST) span = input_span(ctx, call, subjects, NYQUIST_SPARE_DECADES);
    Figure *figure = kind == KIND_NYQUIST ? plot_nyquist(ctx, subjects, &span, marking)
                                          : plot_poles(ctx, subjects, marking);
    if (radius > 0) plot_zoom(figure, radius);
    return figure;
}

static Figure *figure_of(Context *ctx, const Call *call) {
    const PlotKind kind = (PlotKind)call_choice(ctx, call, "kind", 0);
    const Marking marking = (Marking)call_choice(ctx, call, "mark", MARKING_AUTO);
    check_options(ctx, call, kind);
    if (FOR_PORTS >> kind & 1) return port_figure(ctx, call, kind, marking);
    if (FOR_TIME >> kind & 1) return time_figure(ctx, call, kind, marking);
    const SubjectList subjects = input_subjects(ctx, call);
    if (marking == MARKING_MARGINS && subjects.count > 1)
        fail(ctx, ERROR_USAGE, "margins are marked for one curve only");
    if (kind != KIND_BODE) return plane_figure(ctx, call, kind, subjects, marking);
    const Span span = input_span(ctx, call, subjects, 1);
    return plot_bode(ctx, subjects, &span, marking);
}

/* A script does not know yet where the picture will go, so it gets the other forms too. */
static const Value *picture_of(Context *ctx, const Call *call, const Figure *figure) {
    Value *picture = value_document(ctx, figure_to_svg(ctx, figure));
    if (call->last) return picture;
    value_put(ctx, picture, "latex", value_document(ctx, figure_to_tikz(ctx, figure)));
    value_put(ctx, picture, "text",
              value_document(ctx, figure_to_text(ctx, figure, PLAIN_COLUMNS)));
    return picture;
}

static void check_output(Context *ctx, const Call *call, Format format) {
    static const char *const others[] = {"png", "pdf", "jpg", "jpeg", "gif", "eps"};
    for (size_t i = 0; call->output && i < COUNT_OF(others); i++)
        if (string_equal_caseless(file_extension(call->output), others[i]))
            fail(ctx, ERROR_USAGE,
                 "a plot is written as .svg, .tex, .txt, .csv or .json, not as .%s", others[i]);
    if (format == FORMAT_MATHML || format == FORMAT_C || format == FORMAT_TOUCHSTONE)
        fail(ctx, ERROR_USAGE,
             "a plot is SVG, or has the format text, latex, csv, json, python or matlab");
}

static const Value *run_plot(Context *ctx, const Call *call) {
    const Format format = call_format(ctx, call);
    check_output(ctx, call, format);
    Figure *figure = figure_of(ctx, call);
    if (call_value(call, "title")) figure->title = call_text(ctx, call, "title");
    if (format == FORMAT_LATEX) return value_document(ctx, figure_to_tikz(ctx, figure));
    if (format != FORMAT_TEXT) {
        Value *result = value_record(ctx);
        value_put(ctx, result, "points", figure_to_table(ctx, figure));
        return result;
    }
    const bool to_text_file =
        call->output && string_equal_caseless(file_extension(call->output), "txt");
    if (!call->columns && !call_value(call, "format") && !to_text_file)
        return picture_of(ctx, call, figure);
    return value_document(
        ctx, figure_to_text(ctx, figure, call->columns ? call->columns : PLAIN_COLUMNS));
}

static const Argument plot_arguments[] = {
    {ARGUMENT_REQUIRED, "kind",
     "bode|nyquist|poles|locus|step|impulse|response|transient|sparams|smith", "what to draw"},
    {ARGUMENT_REQUIRED, "file", "SYSTEM", "a formula in s, a netlist, or a Touchstone file"},
    {ARGUMENT_OPTIONAL, "in", "IN", "a source or a probe"},
    {ARGUMENT_REST, "out", "OUT", "a probe for each curve"},
    FREQUENCY_ARGUMENTS,
    {ARGUMENT_OPTION, "unit", "hz|rad",
     "that of the frequency axis; rad/s for a formula unless swept"},
    STEP_ARGUMENT,
    INPUT_ARGUMENT,
    UNTIL_ARGUMENT,
    FROM_REST_ARGUMENT,
    {ARGUMENT_REPEATED, "z0", "Z,Z...", "the reference impedance of all ports or of each"},
    {ARGUMENT_REPEATED, "entry", "IJ,IJ...", "the S-parameters to show: 11,21"},
    {ARGUMENT_OPTION, "radius", "R", "show the complex plane this far from 0"},
    {ARGUMENT_OPTION, "mark", "auto|corners|margins|none", "what to point out in the plot"},
    {ARGUMENT_OPTION, "title", "TEXT", "the line above the plot"},
    {0}};

static const Operation operations[] = {
    {"plot", "a Bode, Nyquist, pole-zero, root-locus, time, S-parameter or Smith plot",
     "Most kinds take one or more formulas in s, or a netlist with IN and one or more OUT. "
     "transient "
     "takes a netlist and probes; sparams and smith take a netlist and its ports, or a Touchstone "
     "file. The plot is SVG, or text on a terminal; --format text, latex, csv or json gives text, "
     "TikZ or the data.",
     "elab plot bode examples/sallen_key.circ Vin out --format text", plot_arguments,
     USES_NETLIST | USES_SET | USES_MODEL, run_plot},
};

const OperationGroup plots_operations = {NULL, operations, COUNT_OF(operations)};

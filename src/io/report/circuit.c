/* The report on a circuit. Each part is attempted by itself, so one that cannot be made leaves a
 * note, and the rest stands. */
#include <string.h>

#include "cas/system/stability.h"
#include "circuit/model/device.h"
#include "io/command/plot_inputs.h"
#include "io/draw/schematic/schematic.h"
#include "io/print/netlist.h"
#include "io/report/digest.h"
#include "io/report/ends.h"
#include "io/report/report.h"
#include "io/report/sliders.h"
#include "mna/diagnose.h"

/* The largest circuits for each part, so that none keeps the reader waiting. */
enum {
    MOST_UNKNOWNS_WRITTEN = 24,
    MOST_ELEMENTS_IN_FORMULA = 150,
    MOST_ELEMENTS_IN_SYMBOLIC_POLES = 8
};

typedef struct {
    const Call *call;
    const Circuit *written;
    const char *in, *out;
    /* Each of these is set by the part that finds it, and is NULL if that failed. */
    const Circuit *linear; /* with its values */
    const Transfer *transfer;
    Subject *response;
    const Span *span;
} Study;

/* Another operation on the same circuit, with those arguments of the report that it has too. */
static const Value *ask(Context *ctx, const Study *study, const char *operation) {
    Call *call = call_new(ctx, operation);
    call_add_named(ctx, call, "file", value_circuit(ctx, study->written));
    if (operation_argument(call->operation, "in")) {
        call_add_named(ctx, call, "in", value_string(ctx, study->in));
        call_add_named(ctx, call, "out", value_string(ctx, study->out));
    }
    for (size_t i = 0; i < study->call->given.count; i++) {
        const Field given = study->call->given.items[i];
        const Argument *argument = operation_argument(call->operation, given.key);
        if (argument && !argument_is_positional(argument))
            call_add_named(ctx, call, given.key, given.value);
    }
    return call_run(ctx, call);
}

static void require_at_most(Context *ctx, size_t count, int most, const char *things) {
    if (count > (size_t)most)
        fail(ctx, ERROR_LIMIT, "%zu %s are past a report's limit of %d", count, things, most);
}

static SubjectList subjects_of(const Study *study) {
    return (SubjectList){study->response, 1, 0};
}

static void write_schematic(Context *ctx, Document *document, void *data) {
    const Study *study = data;
    const char *picture = (document->markup == MARKUP_HTML ? schematic_svg : schematic_circuitikz)(
        ctx, study->written, SCHEMATIC_FRAGMENT);
    if (!picture) fail(ctx, ERROR_LIMIT, "the circuit is past the limit of what can be drawn");
    document_picture(ctx, document, picture, "schematic");
}

static void write_netlist(Context *ctx, Document *document, void *data) {
    const Study *study = data;
    Text text = {0};
    print_netlist(ctx, &text, study->written);
    document_passage(ctx, document, PASSAGE_SOURCE, text_string(ctx, &text));
    Text settings = {0};
    const Binding binding = input_binding(ctx, study->call, BIND_NUMERIC);
    for (size_t i = 0; i < binding.set.count; i++)
        text_printf(ctx, &settings, "%s%s = %s", i ? ", " : "The analysis below sets ",
                    binding.set.items[i].name, expr_describe(ctx, binding.set.items[i].value));
    if (settings.length)
        document_passage(ctx, document, PASSAGE_PROSE,
                         string_printf(ctx, "%s.", text_string(ctx, &settings)));
}

static void make_linear(Context *ctx, Document *document, void *data) {
    Study *study = data;
    (void)document;
    Binding binding = input_binding(ctx, study->call, BIND_NUMERIC);
    binding.mode = BIND_NUMERIC;
    binding.keep.count = 0;
    study->linear = input_bind(ctx, study->call, study->written, binding);
}

static void write_equations(Context *ctx, Document *document, void *data) {
    const Study *study = data;
    require_at_most(ctx, mna_build(ctx, study->linear, NULL, 0)->system.order,
                    MOST_UNKNOWNS_WRITTEN, "unknowns");
    document_passage(ctx, document, PASSAGE_PROSE, "The system Ax = z of modified nodal analysis:");
    document_html(ctx, document, "<div class=\"abreast\">\n");
    document_value(ctx, document, ask(ctx, study, "equations"));
    document_html(ctx, document, "</div>\n");
}

static void prepare_transfer(Context *ctx, Document *document, void *data) {
    Study *study = data;
    (void)document;
    const Transfer transfer = transfer_prepare(ctx, study->linear, study->in, study->out);
    mna_check(ctx, transfer.mna);
    study->transfer = COPY_ARRAY(ctx, Transfer, &transfer, 1);
}

static void write_formula(Context *ctx, Document *document, void *data) {
    const Study *study = data;
    require_at_most(ctx, study->linear->elements.count, MOST_ELEMENTS_IN_FORMULA, "elements");
    const Binding binding = input_binding(ctx, study->call, BIND_DEFAULT);
    const Transfer transfer = transfer_prepare(
        ctx, input_bind(ctx, study->call, study->written, binding), study->in, study->out);
    const Wish wish = input_wish(ctx, study->call);
    Answer answer = transfer_solve(ctx, &transfer, wish);
    /* A page holds less than a terminal does. */
    if (wish.may_nest && answer.form != FORM_NESTED && !digest_is_short(ctx, answer.ratio))
        answer = transfer_solve(ctx, &transfer, (Wish){FORM_NESTED, true});
    if (answer.form != wish.form)
        document_passage(
            ctx, document, PASSAGE_PROSE,
            "Multiplied out, the formula would be too long to read, so here it is in nested form.");
    document_value(ctx, document, value_labelled(value_ratio(ctx, answer.ratio), transfer.label));
}

static void write_numbers(Context *ctx, Document *document, void *data) {
    Study *study = data;
    const Subject response = subject_of_transfer(ctx, study->transfer->label, *study->transfer);
    study->response = COPY_ARRAY(ctx, Subject, &response, 1);
    if (!subject_has_quick_roots(ctx, study->response) || call_flag(study->call, "numeric")) return;
    document_passage(ctx, document, PASSAGE_PROSE, "With the values put in:");
    document_value(ctx, document,
                   value_labelled(value_formula(ctx, digest_formula(ctx, study->response->formula)),
                                  study->transfer->label));
}

static const ZerosAndPoles *quick_roots(Context *ctx, const Study *study) {
    if (subject_has_quick_roots(ctx, study->response)) return study->response->roots;
    if (subject_has_lines(study->linear))
        fail(ctx, ERROR_INPUT, "a report leaves that out for transmission lines");
    if (study->response->formula) fail(ctx, ERROR_INPUT, "the transfer function is not rational");
    fail(ctx, ERROR_LIMIT, "the order of the circuit is past a report's limit");
}

static const Value *ask_of_small(Context *ctx, const Study *study, const char *operation) {
    require_at_most(ctx, study->linear->elements.count, MOST_ELEMENTS_IN_SYMBOLIC_POLES,
                    "elements, not all with values,");
    return ask(ctx, study, operation);
}

static void write_roots(Context *ctx, Document *document, void *data) {
    const Study *study = data;
    if (!study->response) {
        document_value(ctx, document, ask_of_small(ctx, study, "poles"));
        return;
    }
    const ZerosAndPoles *roots = quick_roots(ctx, study);
    document_passage(ctx, document, PASSAGE_PROSE, "In rad/s:");
    document_value(ctx, document, digest_roots(ctx, roots));
}

static void write_stability(Context *ctx, Document *document, void *data) {
    const Study *study = data;
    if (!study->response) {
        document_value(ctx, document, ask_of_small(ctx, study, "routh"));
        return;
    }
    const size_t poles = quick_roots(ctx, study)->poles.count;
    const System system = system_from_formula(ctx, study->response->formula);
    const Stability verdict = stability_of_system(ctx, system);
    const char *reason =
        system.numerator.count > system.denominator.count
            ? "it has more zeros than poles, so its gain grows without bound with the frequency"
        : poles == 0                  ? "it has no poles"
        : verdict == STABILITY_STABLE ? "all its poles are in the left half-plane"
        : verdict == STABILITY_MARGINAL
            ? "it has simple poles on the imaginary axis, and none to the right"
            : "not all its poles are in the left half-plane";
    document_passage(ctx, document, PASSAGE_PROSE,
                     string_printf(ctx, "The transfer function %s is %s: %s.",
                                   study->transfer->label, stability_name(verdict), reason));
}

static void write_bode(Context *ctx, Document *document, void *data) {
    Study *study = data;
    const Span span = input_span(ctx, study->call, subjects_of(study), 1);
    document_figure(ctx, document, plot_bode(ctx, subjects_of(study), &span, MARKING_CORNERS),
                    "bode");
    study->span = COPY_ARRAY(ctx, Span, &span, 1);
}

static void write_sliders(Context *ctx, Document *document, void *data) {
    const Study *study = data;
    const char *json =
        sliders_export(ctx, study->linear, study->in, study->out, study->response, study->span);
    document_html(ctx, document,
                  "<div id=\"sliders\"></div>\n"
                  "<script id=\"model\" type=\"application/json\">\n");
    document_html(ctx, document, json);
    document_html(ctx, document, "\n</script>\n");
    document->has_sliders = true;
}

static void write_map(Context *ctx, Document *document, void *data) {
    const Study *study = data;
    quick_roots(ctx, study);
    document_figure(ctx, document, plot_poles(ctx, subjects_of(study), MARKING_AUTO), "poles");
}

static void write_step(Context *ctx, Document *document, void *data) {
    const Study *study = data;
    quick_roots(ctx, study);
    const WaveshapeList signals =
        input_responses(ctx, subjects_of(study), expr_invert(ctx, expr_s(ctx)));
    const char *title = plot_title(ctx, "Step response", subjects_of(study));
    document_figure(ctx, document, plot_time(ctx, title, signals, 0, MARKING_AUTO), "step");
}

static void write_plots(Context *ctx, Document *document, Study *study) {
    document_html(ctx, document, "<div class=\"bench\">\n");
    if (document_attempt(ctx, document, "No Bode plot", write_bode, study) &&
        document->markup == MARKUP_HTML)
        document_attempt(ctx, document, "No sliders", write_sliders, study);
    document_attempt(ctx, document, "No pole-zero map", write_map, study);
    document_attempt(ctx, document, "No step response", write_step, study);
    document_html(ctx, document, "</div>\n");
}

static void write_choice(Context *ctx, Document *document, const Study *study, const Call *asked) {
    const bool chose_in = !call_value(asked, "in");
    if (call_value(asked, "out")) return;
    document_passage(
        ctx, document, PASSAGE_PROSE,
        string_printf(ctx, "%s, so this report takes %s as the input and %s as the output.",
                      chose_in ? "No input or output was named" : "No output was named", study->in,
                      study->out));
}

/* A name that is wrong is a mistake in the call, and no matter for a note. */
static void check_names(Context *ctx, const Study *study) {
    const Element *source = circuit_element_not_node(study->linear, study->in);
    if (!source || !element_is_source(source)) probe_read(ctx, study->linear, study->in);
    probe_read(ctx, study->linear, study->out);
}

static void write_analysis(Context *ctx, Document *document, Study *study, const Call *asked) {
    document_passage(ctx, document, PASSAGE_HEADING, "Equations");
    if (!document_attempt(ctx, document, "No analysis", make_linear, study)) return;
    if (call_value(asked, "out")) check_names(ctx, study);
    document_attempt(ctx, document, "No equations", write_equations, study);
    document_passage(ctx, document, PASSAGE_HEADING, "Transfer function");
    write_choice(ctx, document, study, asked);
    if (!document_attempt(ctx, document, "No transfer function", prepare_transfer, study)) return;
    document_attempt(ctx, document, "No formula in symbols", write_formula, study);
    document_attempt(ctx, document, "No numbers and no plots", write_numbers, study);
    document_passage(ctx, document, PASSAGE_HEADING, "Poles and zeros");
    document_attempt(ctx, document, "No poles and zeros", write_roots, study);
    document_passage(ctx, document, PASSAGE_HEADING, "Stability");
    document_attempt(ctx, document, "No verdict", write_stability, study);
    if (!study->response) return;
    document_passage(ctx, document, PASSAGE_HEADING, "Plots");
    write_plots(ctx, document, study);
}

static void write_report(Context *ctx, Document *document, void *data) {
    Study *study = data;
    const Call *asked = study->call;
    /* The small-signal model must know which source is the input. */
    Call *call = COPY_ARRAY(ctx, Call, asked, 1);
    call->given.capacity = 0;
    if (!call_value(asked, "in")) call_add_named(ctx, call, "in", value_string(ctx, study->in));
    study->call = call;
    document_passage(ctx, document, PASSAGE_HEADING, "Schematic");
    document_attempt(ctx, document, "No schematic", write_schematic, study);
    document_passage(ctx, document, PASSAGE_HEADING, "Netlist");
    document_attempt(ctx, document, "No netlist", write_netlist, study);
    write_analysis(ctx, document, study, asked);
}

static const char *title_of(Context *ctx, const Call *call, const Circuit *circuit) {
    const Value *file = call_value(call, "file");
    if (call_value(call, "title")) return call_text(ctx, call, "title");
    if (circuit->title && *circuit->title) return circuit->title;
    const bool is_path = file->kind == VALUE_STRING && !strchr(file->string, '\n') &&
                         !string_equal(file->string, "-");
    return is_path ? report_file_name(file->string) : "Circuit report";
}

/* Their models bring further names. */
static bool has_devices(const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++)
        if (element_is_device(&circuit->elements.items[i])) return true;
    return false;
}

const char *report_circuit(Context *ctx, const Call *call, Markup markup) {
    Study study = {.call = call, .written = input_circuit(ctx, call)};
    study.in = call_text(ctx, call, "in");
    study.out = call_text(ctx, call, "out");
    if (!study.in) study.in = ends_guess_input(ctx, study.written);
    if (!study.out) study.out = ends_guess_output(ctx, study.written, study.in);
    /* These fail for a wrong option, which is no matter for a note either. */
    input_frequencies(ctx, call, 0);
    const Binding binding = input_binding(ctx, call, BIND_DEFAULT);
    if (binding.set.count && !has_devices(study.written))
        circuit_bind(ctx, study.written, &binding);
    return document_make(ctx, markup, title_of(ctx, call, study.written), write_report, &study);
}

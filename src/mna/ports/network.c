#include "mna/ports/network.h"

#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "mna/diagnose.h"
#include "mna/sweep/sweep.h"

/* A reflection this close to 1 is total. */
#define TOTAL (1 - 1e-14)
/* A sum of terms of about 1 that is this small has under five good digits. */
#define LOST 1e-10

static const Complex *evaluate_all(Context *ctx, const Expr *const *formulas, size_t count) {
    Complex *values = NEW_ARRAY(ctx, Complex, count);
    for (size_t i = 0; i < count; i++) values[i] = expr_evaluate(ctx, formulas[i]);
    return values;
}

/* `multiport` is the one that holds at the first gap. */
static void report_gaps(Context *ctx, const Multiport *multiport, ParameterKind kind, Gaps gaps,
                        Points points) {
    const char *others = multiport_alternatives(ctx, multiport, &points.s[gaps.first]);
    const char *message = string_printf(ctx, "the %s matrix does not exist at %s%s",
                                        parameters_name(kind), gaps.names, others);
    if (gaps.count == points.count) fail(ctx, ERROR_UNSOLVABLE, "%s", message);
    warn(ctx, "%s", message);
}

/* A matrix with one entry missing is missing as a whole. */
static void take_cells(Context *ctx, Network *network, const Reading *readings, Points points) {
    size_t width = network->ports * network->ports;
    Complex *cells = NEW_ARRAY(ctx, Complex, points.count * width);
    sweep_warn_of_errors(ctx, readings, width, points, multiport_negligible(network->kind));
    for (size_t first = 0; first < points.count * width; first += width) {
        bool whole = true;
        for (size_t i = first; i < first + width; i++) whole &= reading_exists(readings[i]);
        for (size_t i = first; i < first + width; i++)
            cells[i] = whole ? readings[i].value : reading_missing().value;
    }
    network->cells = cells;
}

Network network_of_multiport(Context *ctx, const Multiport *multiport, ParameterKind kind,
                             Frequencies frequencies, unsigned jobs) {
    size_t n = multiport->count;
    Points points = frequencies_as_points(ctx, frequencies);
    points.jobs = jobs;
    NumericSolution solution = multiport_sweep(ctx, multiport, kind, points);
    Gaps gaps = sweep_gaps(ctx, solution.readings, n * n, points);
    if (gaps.count > 0 && multiport->terminated) mna_check(ctx, multiport->terminated);
    if (gaps.count > 0) report_gaps(ctx, multiport, kind, gaps, points);
    Network network = {kind, n, evaluate_all(ctx, multiport->z0, n), frequencies, NULL};
    take_cells(ctx, &network, solution.readings, points);
    return network;
}

static const Expr *exactly(Context *ctx, double value) {
    return expr_number(ctx, rational_from_double(ctx, value));
}

static const Expr *const *own_references(Context *ctx, const Network *network) {
    const Expr **z0 = NEW_ARRAY(ctx, const Expr *, network->ports);
    for (size_t k = 0; k < network->ports; k++) {
        const Expr *reactance = expr_multiply(ctx, expr_j(ctx), exactly(ctx, network->z0[k].im));
        z0[k] = expr_add(ctx, exactly(ctx, network->z0[k].re), reactance);
    }
    return z0;
}

static double wave_divisor(const Network *network, PortQuantity quantity) {
    return parameters_use_waves(network->kind) ? sqrt(network->z0[quantity.port].re) : 1;
}

/* The N-port whose first N equations are results - matrix * givens = 0, seen with references z0. */
static Multiport multiport_at(Context *ctx, const Network *network, size_t point,
                              const Expr *const *z0) {
    size_t n = network->ports;
    const Expr *const *own = own_references(ctx, network);
    Multiport multiport = multiport_new(ctx, n, n);
    for (uint32_t k = 0; k < n; k++)
        multiport_set_port(ctx, &multiport, k, (Edge){k + 1, 0}, own[k]);
    for (uint32_t row = 0; row < n; row++) {
        Edge equation = {row + 1, 0};
        PortQuantity result = parameters_result(network->kind, row);
        multiport_stamp(ctx, &multiport, equation, result, expr_integer(ctx, -1));
        for (size_t column = 0; column < n; column++) {
            PortQuantity given = parameters_given(network->kind, column);
            Complex cell =
                complex_scale(network_matrix(network, point)[row * n + column],
                              wave_divisor(network, result) / wave_divisor(network, given));
            multiport_stamp(ctx, &multiport, equation, given, exactly(ctx, cell.re));
            multiport_stamp(ctx, &multiport, equation, given,
                            expr_multiply(ctx, expr_j(ctx), exactly(ctx, cell.im)));
        }
    }
    for (uint32_t k = 0; k < n; k++)
        multiport_set_port(ctx, &multiport, k, (Edge){k + 1, 0}, z0[k]);
    return multiport;
}

static bool same_references(const Network *a, const Network *b) {
    for (size_t k = 0; k < a->ports; k++)
        if (a->z0[k].re != b->z0[k].re || a->z0[k].im != b->z0[k].im) return false;
    return true;
}

static void convert_point(Context *ctx, const Network *network, size_t point, ParameterKind kind,
                          const Expr *const *z0, Reading *readings) {
    Region *scratch = region_enter(ctx);
    Multiport multiport = multiport_at(ctx, network, point, z0);
    Points anywhere = {.s = &(const Complex){0, 0}, .count = 1};
    const Reading *found = multiport_sweep(ctx, &multiport, kind, anywhere).readings;
    for (size_t i = 0; i < network->ports * network->ports; i++) readings[i] = found[i];
    region_free(ctx, scratch);
}

Network network_convert(Context *ctx, const Network *network, ParameterKind kind,
                        const Expr *const *z0) {
    size_t width = network->ports * network->ports;
    if (!z0) z0 = own_references(ctx, network);
    Network converted = *network;
    converted.kind = kind;
    converted.z0 = evaluate_all(ctx, z0, network->ports);
    if (kind == network->kind && same_references(network, &converted)) return converted;
    Points points = frequencies_as_points(ctx, network->frequencies);
    Reading *readings = NEW_ARRAY(ctx, Reading, points.count * width);
    for (size_t k = 0; k < points.count; k++) {
        progress(ctx, "converting", k, points.count);
        convert_point(ctx, network, k, kind, z0, readings + k * width);
    }
    Gaps gaps = sweep_gaps(ctx, readings, width, points);
    if (gaps.count > 0) {
        Multiport multiport = multiport_at(ctx, network, gaps.first, z0);
        report_gaps(ctx, &multiport, kind, gaps, points);
    }
    take_cells(ctx, &converted, readings, points);
    return converted;
}

double reflection_return_loss(Complex reflection) {
    return 0 - 20 * log10(complex_abs(reflection));
}

double reflection_vswr(Complex reflection) {
    double size = complex_abs(reflection);
    return size >= TOTAL ? INFINITY : (1 + size) / (1 - size);
}

static double squared(Complex a) {
    return a.re * a.re + a.im * a.im;
}

/* Deep in the stopband of a lossless filter both parts of a factor are lost in rounding. */
static double stability_factor(double above, double below) {
    return fabs(above) + below < LOST ? NAN : above / below;
}

StabilityFactors two_port_stability(const Complex *s) {
    Complex loop = complex_multiply(s[1], s[2]);
    Complex det = complex_subtract(complex_multiply(s[0], s[3]), loop);
    Complex centre = complex_subtract(s[3], complex_multiply(det, complex_conjugate(s[0])));
    return (StabilityFactors){
        stability_factor(1 - squared(s[0]) - squared(s[3]) + squared(det), 2 * complex_abs(loop)),
        stability_factor(1 - squared(s[0]), complex_abs(centre) + complex_abs(loop))};
}

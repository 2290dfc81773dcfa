#include "mna/sweep/sweep.h"

#include "cas/base/text.h"
#include "cas/expr/walk.h"
#include "mna/diagnose.h"

/* The relative error from which an answer gets a warning. */
#define TRUSTED 1e-6
/* In radians: how well the group delays at two points must foretell the phase. */
#define PHASE_AGREEMENT 0.5

const char *sweep_point_name(Context *ctx, Complex s) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz", "THz"};
    if (s.re != 0)
        return string_printf(ctx, "s = %.9g %c %.9gj", s.re, s.im < 0 ? '-' : '+', fabs(s.im));
    double frequency = s.im / (2 * PI);
    size_t unit = 0;
    for (; fabs(frequency) > 999.9999995 && unit + 1 < COUNT_OF(units); unit++) frequency /= 1000;
    return string_printf(ctx, "%.9g %s", frequency, units[unit]);
}

typedef bool Symptom(Reading reading);

static Gaps find_points(Context *ctx, const Reading *readings, size_t width, Points points,
                        Symptom *shows) {
    StringList names = {0};
    size_t first = 0;
    for (size_t k = 0; k < points.count; k++) {
        bool found = false;
        for (size_t i = 0; i < width && !found; i++) found = shows(readings[k * width + i]);
        if (!found) continue;
        if (names.count == 0) first = k;
        LIST_PUSH(ctx, names, sweep_point_name(ctx, points.s[k]));
    }
    return (Gaps){names.count, first, names.count ? string_enumerate(ctx, names, "and") : ""};
}

static bool is_missing(Reading reading) {
    return !reading_exists(reading);
}

static bool is_zero(Reading reading) {
    return reading.value.re == 0 && reading.value.im == 0;
}

Gaps sweep_gaps(Context *ctx, const Reading *readings, size_t width, Points points) {
    return find_points(ctx, readings, width, points, is_missing);
}

void sweep_warn_of_errors(Context *ctx, const Reading *readings, size_t width, Points points,
                          double negligible) {
    double worst = TRUSTED;
    size_t where = NOT_FOUND;
    for (size_t i = 0; i < points.count * width; i++) {
        Reading reading = readings[i];
        if (is_missing(reading) || is_zero(reading) || reading.error <= negligible) continue;
        if (reading.error <= worst * fmax(fabs(reading.value.re), fabs(reading.value.im))) continue;
        worst = reading.error / fmax(fabs(reading.value.re), fabs(reading.value.im));
        where = i / width;
    }
    if (where != NOT_FOUND)
        warn(ctx,
             "rounding leaves a result at %s with a relative error of about %.0e: it hangs on the "
             "last digits of the element values, or of the frequency",
             sweep_point_name(ctx, points.s[where]), worst);
}

/* Replaces s by 0 in the stamps of the Mna at `data`; that fails for a weight such as 1/s. */
static void hold_still(Context *ctx, void *data) {
    LinearSystem *system = &((Mna *)data)->system, still = {.order = system->order};
    for (size_t i = 0; i < system->stamps.count; i++) {
        Stamp stamp = system->stamps.items[i];
        if (stamp.weight->has_symbol)
            stamp.weight = expr_replace(ctx, stamp.weight, expr_s(ctx), expr_integer(ctx, 0));
        if (!expr_is(stamp.weight, 0)) LIST_PUSH(ctx, still.stamps, stamp);
    }
    *system = still;
}

static void check_system(Context *ctx, void *data) {
    mna_check(ctx, data);
}

/* The diagnosis looks at the kinds of the elements, so they are made what they are at 0 Hz. */
static const Circuit *at_rest(Context *ctx, const Circuit *circuit) {
    Circuit *still = circuit_revise(ctx, circuit);
    for (size_t i = 0; i < still->elements.count; i++) {
        Element *element = &still->elements.items[i];
        if (element->kind == ELEMENT_CAPACITOR) element->kind = ELEMENT_CURRENT_SOURCE;
        if (element->kind == ELEMENT_INDUCTOR) element->kind = ELEMENT_WIRE;
    }
    return still;
}

static void explain_at_rest(Context *ctx, Mna mna) {
    mna.circuit = at_rest(ctx, mna.circuit);
    ErrorKind error = context_try(ctx, hold_still, &mna);
    if (error == ERROR_UNSOLVABLE)
        fail(ctx, error, "the value of an element is infinite at 0 Hz; try a small frequency");
    if (error == ERROR_NONE) error = context_try(ctx, check_system, &mna);
    if (error == ERROR_UNSOLVABLE)
        fail(ctx, error, "at 0 Hz, where capacitors are open and inductors are shorts, %s",
             ctx->message);
    if (error != ERROR_NONE) fail_again(ctx);
}

_Noreturn void sweep_explain(Context *ctx, const Mna *mna, Complex s, const char *names) {
    if (s.re == 0 && s.im == 0) explain_at_rest(ctx, *mna);
    fail(ctx, ERROR_UNSOLVABLE,
         "the circuit is singular at %s, or too nearly so for floating point: it has a pole there, "
         "such as a resonance without loss, or its impedances span over 28 decades",
         names);
}

static void judge(Context *ctx, const Mna *mna, NumericSolution solution, size_t width,
                  Points points) {
    if (solution.near_singular) mna_check(ctx, mna);
    Gaps gaps = sweep_gaps(ctx, solution.readings, width, points);
    if (gaps.count == 0) return;
    if (gaps.count == points.count) sweep_explain(ctx, mna, points.s[0], gaps.names);
    warn(ctx, "the circuit is singular at %s, so there is no result there", gaps.names);
}

const Reading *sweep_solve(Context *ctx, const Mna *mna, const NumericProblem *problem,
                           Points points) {
    NumericSolution solution = numeric_solve(ctx, problem, points);
    size_t width =
        problem->drive_count * (problem->outputs ? problem->output_count : problem->system->order);
    judge(ctx, mna, solution, width, points);
    sweep_warn_of_errors(ctx, solution.readings, width, points, problem->negligible);
    return solution.readings;
}

const Complex *sweep_unknowns(Context *ctx, const Mna *mna, Vector drive, Complex s,
                              bool transposed) {
    NumericProblem problem = {
        .system = &mna->system, .drives = &drive, .drive_count = 1, .transposed = transposed};
    const Reading *readings = sweep_solve(ctx, mna, &problem, (Points){.s = &s, .count = 1});
    Complex *x = NEW_ARRAY(ctx, Complex, mna->system.order + 1);
    for (size_t k = 0; k < mna->system.order; k++) x[k + 1] = readings[k].value;
    return x;
}

static Reading quotient(Reading a, Reading b) {
    if (is_zero(b)) return reading_missing();
    Complex value = complex_divide(a.value, b.value);
    Complex slope = complex_subtract(a.slope, complex_multiply(value, b.slope));
    double error = (a.error + complex_abs(value) * b.error) / complex_abs(b.value);
    Reading reading = reading_new(value, error);
    reading.slope = complex_divide(slope, b.value);
    return reading;
}

/* The output at each point, and after it the reference, if there is one. */
static NumericSolution solve_parts(Context *ctx, const Mna *mna, Question question, Points points) {
    Vector outputs[2];
    outputs[0] = question.output;
    outputs[1] = question.reference;
    NumericProblem problem = {.system = &mna->system,
                              .drives = &question.drive,
                              .drive_count = 1,
                              .outputs = outputs,
                              .output_count = question.reference.count ? 2 : 1};
    return numeric_solve(ctx, &problem, points);
}

static void divide_parts(Reading *readings, Points points) {
    for (size_t k = 0; k < points.count; k++)
        readings[k] = quotient(readings[2 * k], readings[2 * k + 1]);
}

NumericSolution sweep_silently(Context *ctx, const Mna *mna, Question question, Points points) {
    NumericSolution solution = solve_parts(ctx, mna, question, points);
    if (question.reference.count) divide_parts(solution.readings, points);
    return solution;
}

static void check_reference(Context *ctx, const Reading *parts, Points points) {
    Reading *references = NEW_ARRAY(ctx, Reading, points.count);
    for (size_t k = 0; k < points.count; k++) references[k] = parts[2 * k + 1];
    Gaps zeros = find_points(ctx, references, 1, points, is_zero);
    if (zeros.count == 0) return;
    const char *message =
        string_printf(ctx, "the input is zero at %s, so the ratio has no value there", zeros.names);
    if (zeros.count == points.count) fail(ctx, ERROR_UNSOLVABLE, "%s", message);
    warn(ctx, "%s", message);
}

const Reading *sweep_question(Context *ctx, const Mna *mna, Question question, Points points) {
    NumericSolution solution = solve_parts(ctx, mna, question, points);
    judge(ctx, mna, solution, question.reference.count ? 2 : 1, points);
    if (question.reference.count) {
        check_reference(ctx, solution.readings, points);
        divide_parts(solution.readings, points);
    }
    sweep_warn_of_errors(ctx, solution.readings, 1, points, 0);
    Gaps zeros = find_points(ctx, solution.readings, 1, points, is_zero);
    if (zeros.count > 0)
        note(ctx, "the response is zero at %s, or too small for floating point to tell from zero",
             zeros.names);
    return solution.readings;
}

/* With H = |H| exp(j phase) and ds = j d omega, the real part of H'/H is d phase / d omega. */
double reading_group_delay(Reading reading) {
    return is_zero(reading) ? NAN : 0 - complex_divide(reading.slope, reading.value).re;
}

/* The change of phase from a to b, given that it is `change` apart from whole turns. The least such
 * change is the best guess, unless the group delays are alike and foretell another, as those of a
 * line do. */
static double phase_change(Reading a, Reading b, double omega_step, double change) {
    double from_a = -reading_group_delay(a) * omega_step;
    double from_b = -reading_group_delay(b) * omega_step;
    double foretold = (from_a + from_b) / 2, miss = remainder(change - foretold, 2 * PI);
    bool reliable = fabs(from_a - from_b) < fabs(foretold) / 2 && fabs(miss) < PHASE_AGREEMENT;
    return reliable ? foretold + miss : remainder(change, 2 * PI);
}

const double *sweep_phases(Context *ctx, const Reading *readings, Points points) {
    double *phases = NEW_ARRAY(ctx, double, points.count), unwrapped = 0;
    for (size_t k = 0, last = NOT_FOUND; k < points.count; k++) {
        phases[k] = NAN;
        if (is_missing(readings[k]) || is_zero(readings[k])) continue;
        double angle = complex_angle(readings[k].value), target = angle;
        if (last != NOT_FOUND)
            target =
                unwrapped + phase_change(readings[last], readings[k],
                                         points.s[k].im - points.s[last].im, angle - unwrapped);
        unwrapped = angle + 2 * PI * round((target - angle) / (2 * PI));
        phases[k] = unwrapped * 180 / PI;
        last = k;
    }
    return phases;
}

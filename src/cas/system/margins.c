/* Crossovers are real roots of polynomials in w^2, so none is missed, however close they lie:
 *
 *     L = 2/(s*(s + 1)*(s + 2))     Im L = 0 at w^2 = 2, where L = -1/3: a gain margin of 9.54 dB
 *
 * With a delay the phase is no longer algebraic, but its slope is. The roots of that slope and of
 * the magnitude's cut the axis into stretches on which both are monotonic, and bisection finds the
 * phase crossovers of each.
 *
 * The closed loop's stability is then followed as the delay grows from 0 (Walton and Marshall).
 * Its poles can cross the axis only at a gain crossover, each time the delay has used up the phase
 * margin and whole turns more: to the right where |L| is falling, to the left where it rises. */
#include "cas/system/margins.h"

#include <math.h>

#include "cas/expr/derivative.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/system/axis.h"
#include "cas/system/routh.h"

enum { CROSSOVERS_AT_EACH_END = 2, CROSSOVERS_A_STRETCH = 2 * CROSSOVERS_AT_EACH_END };

static const double TURN = 2 * PI, DEGREES = 180 / PI;
/* A number of turns that is this close to a whole one, relatively, may be whole. */
static const double TOO_CLOSE = 1e-12;

/* A margin below this, in dB, gets the costly test of whether it is exactly 0. */
static const double NEARLY_NO_MARGIN = 1e-3;

typedef LIST(double) Frequencies;

static Crossover gain_margin_at(const Axis *axis, double w) {
    return (Crossover){w, -20 / log(10) * axis_log_magnitude(axis, w) + 0.0};
}

/* |N|^2 - |D|^2. */
static const Expr *surplus(Context *ctx, const Axis *axis) {
    return expr_expand(ctx, expr_subtract(ctx, axis->above, axis->below));
}

static int sign_at(Context *ctx, const Axis *axis, const RealRoot *root, const Expr *polynomial) {
    return real_root_sign_of(ctx, root, polynomial, axis->x);
}

static int sign_at_zero(Context *ctx, const Axis *axis, const Expr *polynomial) {
    int sign = 0;
    formula_sign(ctx, expr_replace(ctx, polynomial, axis->x, expr_integer(ctx, 0)), &sign);
    return sign;
}

/* The angle from -1 to N/D, in [0, 2 pi), and exactly 0 where N/D is -1. */
static double lead_without_delay(Context *ctx, const Axis *axis, const RealRoot *root) {
    if (sign_at(ctx, axis, root, axis->imaginary) == 0)
        return sign_at(ctx, axis, root, axis->real) < 0 ? 0 : PI;
    Axis prompt = *axis;
    prompt.delay = 0;
    const double w = axis_frequency(root), lead = axis_phase(&prompt, w, w) + PI;
    return lead - TURN * floor(lead / TURN);
}

static CrossoverList gain_crossovers(Context *ctx, const Axis *axis, RealRootList roots) {
    CrossoverList found = {0};
    if (sign_at_zero(ctx, axis, surplus(ctx, axis)) == 0)
        LIST_PUSH(ctx, found, (Crossover){0, sign_at_zero(ctx, axis, axis->real) < 0 ? 0 : 180});
    for (size_t i = 0; i < roots.count; i++) {
        const double w = axis_frequency(&roots.items[i]);
        const double lead = lead_without_delay(ctx, axis, &roots.items[i]) - w * axis->delay;
        LIST_PUSH(ctx, found, (Crossover){w, DEGREES * (lead - TURN * ceil(lead / TURN - 0.5))});
    }
    return found;
}

/* Where L is real all along the axis, the points that count are those at which it is -1. */
static void add_algebraic_crossovers(Context *ctx, const Axis *axis, CrossoverList *found) {
    const Expr *unit = surplus(ctx, axis);
    const RealRootList roots =
        axis_roots(ctx, axis, expr_is_zero(ctx, axis->imaginary) ? unit : axis->imaginary);
    for (size_t i = 0; i < roots.count; i++) {
        if (sign_at(ctx, axis, &roots.items[i], axis->real) >= 0) continue;
        Crossover crossover = gain_margin_at(axis, axis_frequency(&roots.items[i]));
        if (fabs(crossover.margin) < NEARLY_NO_MARGIN &&
            sign_at(ctx, axis, &roots.items[i], unit) == 0)
            crossover.margin = 0;
        LIST_PUSH(ctx, *found, crossover);
    }
}

/* With R + j*w*I for N/D, the phase has the slope (R*I + 2*x*(R*I' - R'*I))/(R^2 + x*I^2) - T. */
static const Expr *phase_slope(Context *ctx, const Axis *axis, const Expr *delay) {
    const Expr *r = axis->real, *i = axis->imaginary, *x = axis->x;
    const Expr *two = expr_integer(ctx, 2), *minus_two = expr_integer(ctx, -2);
    const Expr *dr = expr_differentiate(ctx, r, x), *di = expr_differentiate(ctx, i, x);
    const Expr *lag = expr_negate(ctx, delay);
    const Expr *const terms[] = {
        expr_multiply(ctx, r, i), expr_product(ctx, (const Expr *const[]){two, x, r, di}, 4),
        expr_product(ctx, (const Expr *const[]){minus_two, x, dr, i}, 4),
        expr_product(ctx, (const Expr *const[]){lag, axis->above, axis->below}, 3)};
    return expr_sum(ctx, terms, COUNT_OF(terms));
}

static int compare_frequencies(const void *a, const void *b, const void *data) {
    const double first = *(const double *)a, second = *(const double *)b;
    (void)data;
    return (first > second) - (first < second);
}

/* Zeros and poles on the axis are among the roots of the magnitude's slope. */
static Frequencies stretch_ends(Context *ctx, const Axis *axis, const Expr *delay) {
    const Expr *const cuts[] = {surplus(ctx, axis), axis_magnitude_slope(ctx, axis),
                                phase_slope(ctx, axis, delay)};
    Frequencies ends = {0};
    LIST_PUSH(ctx, ends, 0.0);
    for (size_t k = 0; k < COUNT_OF(cuts); k++) {
        const RealRootList roots = axis_roots(ctx, axis, cuts[k]);
        for (size_t i = 0; i < roots.count; i++)
            LIST_PUSH(ctx, ends, axis_frequency(&roots.items[i]));
    }
    sort(ctx, ends.items, ends.count, sizeof *ends.items, compare_frequencies, NULL);
    return ends;
}

/* The phase in turns from -180 degrees: a whole number at a phase crossover. */
static double turns_at(const Axis *axis, double w, double near) {
    return axis_phase(axis, w, near) / TURN + 0.5;
}

static double bisect_phase(const Axis *axis, double low, double high, double turns) {
    const double near = low + (high - low) / 2;
    const bool starts_above = turns_at(axis, low, near) > turns;
    for (;;) {
        const double middle = low + (high - low) / 2;
        if (middle <= low || middle >= high) return high;
        *((turns_at(axis, middle, near) > turns) == starts_above ? &low : &high) = middle;
    }
}

/* Those after `low` and up to `high`; of very many, the first and the last few. At DC and at a root
 * on the axis the phase may start on a whole turn, which is no crossover. */
static void add_stretch(Context *ctx, const Axis *axis, double low, double high, size_t most,
                        CrossoverList *found) {
    const double near = low + (high - low) / 2;
    const double from = turns_at(axis, low, near), to = turns_at(axis, high, near);
    const double way = to > from ? 1 : -1, first = floor(way * from + TOO_CLOSE) + 1;
    const double count = floor(way * to + TOO_CLOSE) - first + 1;
    for (size_t i = 0; i < most && (double)i < count; i++) {
        const bool from_end = count > (double)most && i >= CROSSOVERS_AT_EACH_END;
        const double k = from_end ? count - (double)(most - i) : (double)i;
        const Crossover crossover =
            gain_margin_at(axis, bisect_phase(axis, low, high, way * (first + k)));
        if (isfinite(crossover.margin)) LIST_PUSH(ctx, *found, crossover);
    }
}

static void add_delayed_crossovers(Context *ctx, const Axis *axis, const Expr *delay,
                                   CrossoverList *found) {
    const Frequencies ends = stretch_ends(ctx, axis, delay);
    for (size_t i = 0; i + 1 < ends.count; i++)
        if (ends.items[i] < ends.items[i + 1])
            add_stretch(ctx, axis, ends.items[i], ends.items[i + 1], CROSSOVERS_A_STRETCH, found);
    const double last = ends.items[ends.count - 1];
    double reach = TURN / axis->delay;
    while (turns_at(axis, last + reach, last + reach) > turns_at(axis, last, last + reach) - 1)
        reach *= 2;
    add_stretch(ctx, axis, last, last + reach, 1, found);
}

static CrossoverList phase_crossovers(Context *ctx, const Axis *axis, const Expr *delay) {
    CrossoverList found = {0};
    if (sign_at_zero(ctx, axis, axis->real) < 0) {
        const bool at_unity = sign_at_zero(ctx, axis, surplus(ctx, axis)) == 0;
        LIST_PUSH(ctx, found, at_unity ? (Crossover){0, 0} : gain_margin_at(axis, 0));
    }
    if (delay)
        add_delayed_crossovers(ctx, axis, delay, &found);
    else
        add_algebraic_crossovers(ctx, axis, &found);
    if (axis->excess == 0 && (delay || axis->negative))
        LIST_PUSH(ctx, found, gain_margin_at(axis, INFINITY));
    return found;
}

static Crossover least_of(CrossoverList list) {
    Crossover least = {NAN, INFINITY};
    for (size_t i = 0; i < list.count; i++)
        if (fabs(list.items[i].margin) < fabs(least.margin)) least = list.items[i];
    return least;
}

/* The sign of |L| - 1 at infinity. */
static int surplus_at_infinity(Context *ctx, const Axis *axis) {
    if (axis->excess) return axis->excess < 0 ? 1 : -1;
    int sign = 0;
    const Expr *square = expr_raise(ctx, axis->roots.gain, 2);
    formula_sign(ctx, expr_subtract(ctx, square, expr_integer(ctx, 1)), &sign);
    return sign;
}

/* `roots` are the gain crossovers. Past the last, |L| is below 1; it changes sides at each root of
 * odd multiplicity. */
static Stability follow_delay(Context *ctx, const Axis *axis, RealRootList roots, double right) {
    bool below = true, on_edge = false;
    for (size_t i = roots.count; i-- > 0;) {
        const RealRoot *root = &roots.items[i];
        const double lead = lead_without_delay(ctx, axis, root);
        const double turns = (axis_frequency(root) * axis->delay - lead) / TURN;
        const double doubt = TOO_CLOSE * (lead > 0 ? fmax(1, turns) : turns);
        if (lead == 0 && root->root.multiplicity > 1) return STABILITY_UNDECIDED;
        on_edge |= fabs(turns - round(turns)) < doubt;
        if (root->root.multiplicity % 2 == 0) continue;
        /* In doubt, take the fewest poles on the right. Those that start on the axis never were. */
        right += below ? 2 * ceil(turns - doubt) : -2 * (ceil(turns + doubt) - (lead == 0));
        below = !below;
    }
    if (right > 0) return STABILITY_UNSTABLE;
    return on_edge ? STABILITY_UNDECIDED : STABILITY_STABLE;
}

static Stability closed_loop_stability(Context *ctx, const Axis *axis, System loop,
                                       RealRootList roots) {
    const System closed = system_close(ctx, loop);
    if (!loop.delay) return stability_of_system(ctx, closed);
    const int far = surplus_at_infinity(ctx, axis);
    if (far > 0) return STABILITY_UNSTABLE;
    if (far == 0 || expr_is(closed.denominator.items[0], 0)) return STABILITY_NOT_STABLE;
    const RouthArray start = routh_array(ctx, closed.denominator, ROUTH_QUIET);
    return follow_delay(ctx, axis, roots, (double)start.right);
}

static double delay_margin(Context *ctx, const Axis *axis, CrossoverList crossovers) {
    double least = surplus_at_infinity(ctx, axis) >= 0 ? 0 : INFINITY;
    for (size_t i = 0; i < crossovers.count; i++) {
        const Crossover c = crossovers.items[i];
        if (c.frequency > 0)
            least = fmin(least, (c.margin < 0 ? c.margin + 360 : c.margin) / DEGREES / c.frequency);
    }
    return least;
}

static void explain(Context *ctx, const Axis *axis, bool delayed) {
    const Expr *square = expr_raise(ctx, expr_symbol(ctx, "omega"), 2);
    step(ctx, expr_replace(ctx, surplus(ctx, axis), axis->x, square),
         "Put s = j*omega. The gain crossovers, where |L| = 1, are the roots of");
    step(ctx, NULL, "The phase margin at each is 180 degrees plus the phase of L");
    if (delayed)
        step(ctx, NULL, "The delay lowers the phase without end; bisect where it is -180 degrees");
    else
        step(ctx, expr_replace(ctx, axis->imaginary, axis->x, square),
             "The phase crossovers are where L is negative, at 0, infinity or a root of");
    step(ctx, NULL, "The gain margin at each is -20*log10(|L|)");
}

Margins margins_find(Context *ctx, System loop) {
    system_require_numbers(ctx, loop, "a margin");
    const Axis axis = axis_new(ctx, loop);
    if (steps_wanted(ctx)) explain(ctx, &axis, loop.delay != NULL);
    const RealRootList roots = axis_roots(ctx, &axis, surplus(ctx, &axis));
    Margins m = {.gain_crossovers = gain_crossovers(ctx, &axis, roots)};
    m.phase_crossovers = phase_crossovers(ctx, &axis, loop.delay);
    if (expr_is_zero(ctx, surplus(ctx, &axis))) {
        note(ctx, "the gain is 1 at every frequency");
        if (m.phase_crossovers.count)
            m.gain_crossovers = (CrossoverList){m.phase_crossovers.items, 1, 0};
    }
    m.phase_margin = least_of(m.gain_crossovers);
    m.gain_margin = least_of(m.phase_crossovers);
    m.closed_loop = closed_loop_stability(ctx, &axis, loop, roots);
    m.delay_margin =
        m.closed_loop == STABILITY_STABLE ? delay_margin(ctx, &axis, m.gain_crossovers) : NAN;
    return m;
}

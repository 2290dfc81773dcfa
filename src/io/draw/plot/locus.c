/* The root locus, with the gains at which branches meet and at which stability ends. */
#include "cas/system/locus.h"

#include "cas/expr/evaluate.h"
#include "cas/system/critical.h"
#include "io/draw/plot/branches.h"
#include "io/draw/plot/plots.h"

/* Past this many branches, the exact gains would take too long. */
enum { MOST_MARKED_BRANCHES = 16 };

/* A landmark further out than this many times the poles and zeros does not widen the view. */
#define FARTHEST_LANDMARK 30

typedef LIST(Remark) RemarkList;

static void add_landmark(Context *ctx, RemarkList *marks, Complex at, double gain) {
    const char *words = string_printf(ctx, "K = %s", scale_quantity(ctx, gain, ""));
    LIST_PUSH(ctx, *marks, (Remark){REMARK_DOT, {at.re, at.im}, at.im >= 0 ? words : NULL});
}

static void add_meetings(Context *ctx, System loop, RemarkList *marks) {
    const MeetingList meetings = locus_meetings(ctx, loop);
    for (size_t i = 0; i < meetings.count; i++) {
        const double gain = expr_evaluate(ctx, meetings.items[i].gain).re;
        if (gain > 0) add_landmark(ctx, marks, meetings.items[i].point.number, gain);
    }
}

static void add_crossings(Context *ctx, GainEnd end, RemarkList *marks) {
    for (size_t k = 0; end.finite && end.gain.number.re > 0 && k < end.frequencies.count; k++) {
        const double omega = end.frequencies.items[k].number.re;
        add_landmark(ctx, marks, (Complex){0, omega}, end.gain.number.re);
        if (omega != 0) add_landmark(ctx, marks, (Complex){0, -omega}, end.gain.number.re);
    }
}

static void add_stable_gains(Context *ctx, Figure *figure, System loop, RemarkList *marks) {
    const Expr *gain = expr_symbol(ctx, "K");
    const ExprList closed = coefficients_subtract(
        ctx, loop.denominator, coefficients_scale(ctx, loop.numerator, expr_negate(ctx, gain)));
    const GainIntervalList intervals = critical_gains(ctx, closed, gain, loop.numerator.count - 1);
    StringList ranges = {0};
    for (size_t i = 0; i < intervals.count; i++) {
        const GainEnd low = intervals.items[i].low, high = intervals.items[i].high;
        if (high.finite && high.gain.number.re <= 0) continue;
        add_crossings(ctx, low, marks);
        add_crossings(ctx, high, marks);
        const char *from = scale_quantity(ctx, low.finite ? fmax(low.gain.number.re, 0) : 0, "");
        LIST_PUSH(ctx, ranges,
                  high.finite ? string_printf(ctx, "%s < K < %s", from,
                                              scale_quantity(ctx, high.gain.number.re, ""))
                              : string_printf(ctx, "K > %s", from));
    }
    figure_caption(ctx, figure, "The closed loop is stable for %s",
                   ranges.count ? string_enumerate(ctx, ranges, "and") : "no K > 0");
}

static System checked_loop(Context *ctx, Subject *subject) {
    const System loop = system_from_formula(ctx, subject_formula(ctx, subject));
    system_require_no_delay(ctx, loop, "a root locus");
    if (loop.numerator.count == 0 || (loop.numerator.count == 1 && loop.denominator.count == 1))
        fail(ctx, ERROR_UNSOLVABLE, "%s is constant, so it has no root locus", subject->name);
    return loop;
}

static void add_branches(Context *ctx, Figure *figure, const Subject *loop, const char *name,
                         int ink) {
    Panel *panel = &figure->panels[0];
    double reach = 3 * (panel->x.high - panel->x.low + panel->y.high - panel->y.low);
    const RootList all = subject_all_roots(ctx, loop->roots);
    for (size_t k = 0; k < all.count; k++)
        reach = fmax(reach, 3 * complex_abs(all.items[k].number));
    const Branches branches = branches_follow(ctx, loop->roots, reach);
    for (size_t b = 0; b < branches.branch_count; b++) {
        Trace trace = {name, TRACE_LINE, name ? ink : (int)(b % 6), .directed = true};
        const char *series =
            string_printf(ctx, "branch %zu%s%s", b + 1, name ? " of " : "", name ? name : "");
        for (size_t k = 0; k < branches.stages.count; k++) {
            const Stage stage = branches.stages.items[k];
            const Complex root = stage.roots[b];
            /* A branch may leave on one side and come back from the other. */
            const bool far_out = k && complex_abs(root) > reach &&
                                 complex_abs(branches.stages.items[k - 1].roots[b]) > reach;
            if (far_out) LIST_PUSH(ctx, trace.spots, (Spot){NAN, NAN});
            LIST_PUSH(ctx, trace.spots, (Spot){root.re, root.im});
            figure_add_row(ctx, figure, series, (double[]){stage.gain, root.re, root.im});
        }
        LIST_PUSH(ctx, panel->traces, trace);
    }
}

static SpotList points_to_show(Context *ctx, SubjectList loops, RemarkList marks) {
    SpotList points = {0};
    double size = 0;
    for (size_t i = 0; i < loops.count; i++) {
        const ZerosAndPoles *roots = subject_roots(ctx, &loops.items[i]);
        const RootList all = subject_all_roots(ctx, roots);
        for (size_t k = 0; k < all.count; k++) {
            const Complex root = all.items[k].number;
            LIST_PUSH(ctx, points, (Spot){root.re, root.im});
            size = fmax(size, complex_abs(root));
        }
    }
    for (size_t k = 0; k < marks.count; k++)
        if (hypot(marks.items[k].at.x, marks.items[k].at.y) <= FARTHEST_LANDMARK * size)
            LIST_PUSH(ctx, points, marks.items[k].at);
    return points;
}

Figure *plot_locus(Context *ctx, SubjectList loops, double radius, Marking marking) {
    Figure *figure = figure_new(ctx, plot_title(ctx, "Root locus", loops), "gain,re,im");
    const bool alone = loops.count == 1, marked = alone && marking != MARKING_NONE;
    RemarkList marks = {0};
    for (size_t i = 0; i < loops.count; i++) {
        const System loop = checked_loop(ctx, &loops.items[i]);
        if (loop.denominator.count > MOST_MARKED_BRANCHES + 1) continue;
        add_meetings(ctx, loop, &marks);
        if (marked) add_stable_gains(ctx, figure, loop, &marks);
    }
    Panel *panel = plot_add_plane(figure, points_to_show(ctx, loops, marks), 0.3);
    if (radius > 0) plot_zoom(figure, radius);
    if (panel->y.kind != SCALE_LINEAR)
        panel->y.low = -(panel->y.high = fmax(panel->y.high, -panel->x.low));
    for (size_t i = 0; i < loops.count; i++)
        add_branches(ctx, figure, &loops.items[i], alone ? NULL : loops.items[i].name, (int)i);
    for (size_t i = 0; i < loops.count; i++)
        plot_add_roots(ctx, panel, loops.items[i].roots, INK_BLACK, "poles (K = 0)",
                       "zeros (K = ∞)");
    for (size_t k = 0; marked && k < marks.count; k++)
        LIST_PUSH(ctx, panel->remarks, marks.items[k]);
    return figure;
}

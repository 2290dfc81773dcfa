/* A sweep: which points get the careful solver, and which the quick one.
 *
 * The first plan is simply to pivot on the diagonal, which suits most large networks. The points
 * are tried a window at a time. The first at which the plan fails is solved carefully, and its
 * pivots become the plan for the rest. Nothing in this depends on how the tries are shared among
 * lanes and threads, so neither does any digit of the result. */
#include "cas/linear/sparse_lu/numeric.h"

#include "cas/linear/sparse_lu/careful.h"
#include "cas/linear/sparse_lu/crew.h"

/* A window has about so many stamps and shapes, counting them once for each point. */
enum { WINDOW_WORK = 1 << 20, LEAST_WINDOW = 32, MOST_WINDOW = 2048 };

typedef struct {
    const Pattern *pattern;
    Points points;
    size_t done;
    bool near_singular;
    Region *plan_region; /* holds the crew and its plan */
    Crew *crew;
    /* After a plan that helped nowhere, so many points go without one; it doubles each time. */
    size_t pause, next_pause;
} Sweep;

static void drop_plan(Context *ctx, Sweep *sweep) {
    if (sweep->plan_region) region_free(ctx, sweep->plan_region);
    sweep->plan_region = NULL;
    sweep->crew = NULL;
}

static void plan_on_diagonal(Context *ctx, Sweep *sweep, const Task *task) {
    sweep->plan_region = region_enter(ctx);
    Factors *plan = factors_new(ctx, sweep->pattern, task->shapes, PRECISION_NONE);
    factors_reduce_to_plan(ctx, plan);
    if (plan->deficiency == 0)
        sweep->crew = crew_new(ctx, sweep->pattern, plan, sweep->points.jobs, sweep->points.count);
    region_leave(ctx, sweep->plan_region);
}

static void solve_and_plan(Context *ctx, Sweep *sweep, const Task *task) {
    drop_plan(ctx, sweep);
    sweep->plan_region = region_enter(ctx);
    const Factors *plan = careful_solve(ctx, sweep->pattern, task->shapes, task->readings);
    size_t left = sweep->points.count - ++sweep->done;
    sweep->near_singular |= plan == NULL;
    if (sweep->pause > 0)
        sweep->pause--;
    else if (plan && left > 0)
        sweep->crew = crew_new(ctx, sweep->pattern, plan, sweep->points.jobs, left);
    region_leave(ctx, sweep->plan_region);
}

/* Tries the plan on the tasks, moves those left undone to the front, and returns their number. */
static size_t try_plan(Context *ctx, Sweep *sweep, Task *tasks, size_t count) {
    size_t left = 0;
    for (size_t next = 0; next < count;) {
        progress(ctx, "sweeping", sweep->done, sweep->points.count);
        for (size_t end = next + crew_work(sweep->crew, tasks + next, count - next); next < end;
             next++) {
            sweep->done += tasks[next].done;
            if (!tasks[next].done) tasks[left++] = tasks[next];
        }
    }
    sweep->pause = sweep->next_pause = left < count ? 0 : 2 * sweep->next_pause + 1;
    return left;
}

static void solve_window(Context *ctx, Sweep *sweep, Task *tasks, size_t count) {
    while (count > 0) {
        if (sweep->crew) count = try_plan(ctx, sweep, tasks, count);
        if (count == 0) break;
        progress(ctx, "sweeping", sweep->done, sweep->points.count);
        solve_and_plan(ctx, sweep, tasks++);
        count--;
    }
}

static size_t window_size(const Pattern *pattern, size_t point_count) {
    size_t size = WINDOW_WORK / (pattern->stamps.count + pattern->shapes.count + 1);
    size = size < LEAST_WINDOW ? LEAST_WINDOW : size > MOST_WINDOW ? MOST_WINDOW : size;
    return size < point_count ? size : point_count;
}

static void solve_points(Context *ctx, Sweep *sweep, Reading *readings) {
    const Pattern *pattern = sweep->pattern;
    size_t window = window_size(pattern, sweep->points.count), width = 2 * pattern->shapes.count;
    Task *tasks = NEW_ARRAY(ctx, Task, window);
    Complex *shapes = allocate(ctx, window, width * sizeof *shapes);
    for (size_t first = 0; first < sweep->points.count; first += window) {
        size_t count = sweep->points.count - first < window ? sweep->points.count - first : window;
        for (size_t i = 0; i < count; i++) {
            pattern_evaluate(pattern, sweep->points.s[first + i], shapes + i * width);
            tasks[i] = (Task){shapes + i * width, readings, false};
            readings += pattern->drive_count * pattern->output_count;
        }
        if (first == 0 && count > 1) plan_on_diagonal(ctx, sweep, tasks);
        solve_window(ctx, sweep, tasks, count);
    }
}

NumericSolution numeric_solve(Context *ctx, const NumericProblem *problem, Points points) {
    size_t outputs = problem->outputs ? problem->output_count : problem->system->order;
    Reading *readings =
        allocate(ctx, points.count, problem->drive_count * outputs * sizeof(Reading));
    Region *scratch = region_enter(ctx);
    Sweep sweep = {.pattern = pattern_new(ctx, problem, points.slopes), .points = points};
    solve_points(ctx, &sweep, readings);
    region_free(ctx, scratch);
    return (NumericSolution){readings, sweep.near_singular};
}

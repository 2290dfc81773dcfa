#include "cas/linear/sparse_lu/crew.h"

#include <pthread.h>
#include <unistd.h>

/* Multiplications: the least that repay starting a thread, and the most between two reports. */
#define LEAST_SHARE 3e5
#define MOST_SHARE 1e8
/* Each thread has factors of its own. Unless told how many to start, we start those that fit in the
 * first of these sizes, or else two if they fit in the second. */
#define MODEST_BYTES 160e6
#define PAIR_BYTES 780e6

typedef struct {
    Workspace workspace;
    Task *tasks;
    size_t count;
    pthread_t thread;
    bool started;
} Worker;

struct Crew {
    Worker *workers;
    size_t count;
    double task_cost; /* in multiplications */
};

static double processor_count(void) {
#ifdef _SC_NPROCESSORS_ONLN
    return (double)sysconf(_SC_NPROCESSORS_ONLN);
#else
    return 1;
#endif
}

static double task_cost(const Pattern *pattern, const Factors *plan) {
    enum { SOLVES_PER_DRIVE = 4 };
    double solve = (double)(plan->lower.count + plan->upper.count + pattern->stamps.count +
                            pattern->output_count + 1);
    return plan->multiplications + SOLVES_PER_DRIVE * solve * (double)(pattern->drive_count + 1);
}

static size_t bundles_for(size_t task_count) {
    return (task_count + LANE_COUNT - 1) / LANE_COUNT;
}

static size_t at_least_one(double count) {
    return count < 1 ? 1 : (size_t)count;
}

Crew *crew_new(Context *ctx, const Pattern *pattern, const Factors *plan, unsigned jobs,
               size_t task_count) {
    double bytes = workspace_bytes(plan) + (double)(2 * pattern->shapes.count + 1) * sizeof(Bundle);
    double room = (double)(ctx->limits.memory - ctx->bytes_held) / 2;
    /* Whether lanes are used at all must not depend on their number: it shows in the last digit. */
    if (bytes * MAX_LANE_COUNT / LANE_COUNT > room) return NULL;
    Crew *crew = NEW(ctx, Crew);
    crew->task_cost = task_cost(pattern, plan);
    double sensible = fmax(MODEST_BYTES / bytes, fmin(2, PAIR_BYTES / bytes));
    double wanted = jobs ? jobs : fmin(processor_count(), sensible);
    double useful =
        fmin((double)bundles_for(task_count), (double)task_count * crew->task_cost / LEAST_SHARE);
    crew->count = at_least_one(fmin(fmin(wanted, useful), room / bytes));
    crew->workers = NEW_ARRAY(ctx, Worker, crew->count);
    for (size_t i = 0; i < crew->count; i++)
        crew->workers[i].workspace = workspace_new(ctx, pattern, plan);
    return crew;
}

static void *work(void *data) {
    Worker *worker = data;
    for (size_t first = 0; first < worker->count; first += LANE_COUNT) {
        size_t left = worker->count - first;
        quick_solve(&worker->workspace, worker->tasks + first,
                    left < LANE_COUNT ? left : LANE_COUNT);
    }
    return NULL;
}

size_t crew_work(Crew *crew, Task *tasks, size_t count) {
    double fair = fmax(ceil((double)count / (double)crew->count), LEAST_SHARE / crew->task_cost);
    size_t share = LANE_COUNT * bundles_for(at_least_one(fmin(fair, MOST_SHARE / crew->task_cost)));
    size_t given = 0, busy = 0;
    for (; busy < crew->count && given < count; busy++) {
        Worker *worker = &crew->workers[busy];
        worker->tasks = tasks + given;
        worker->count = count - given < share ? count - given : share;
        given += worker->count;
        worker->started = busy > 0 && pthread_create(&worker->thread, NULL, work, worker) == 0;
    }
    /* The calling thread does the first share, and any for which no thread could be started. */
    for (size_t i = 0; i < busy; i++) {
        if (crew->workers[i].started)
            pthread_join(crew->workers[i].thread, NULL);
        else
            work(&crew->workers[i]);
    }
    return given;
}

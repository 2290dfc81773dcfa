/* A descent takes the cheapest limit again and again, until none is left that the budget allows.
 * The price of a limit is the error that it adds, plus a multiple of its own effect. The first
 * steps are harmless in any order, but the last decide which elements survive, and no one order is
 * best. So the descent is repeated with other multiples, drawn from a fixed seed, and the smallest
 * systems are kept for each of a few shares of the budget.
 *
 * No step may change the answer by more than the budget. Two large errors that cancel would give a
 * formula with the right value and the wrong meaning.
 *
 * With m stamps, n unknowns and k samples, a descent costs m*k*(m + n^2). */
#include "cas/approximate/reduce.h"

#include <math.h>
#include <string.h>

#include "cas/approximate/inverse.h"
#include "cas/base/hash.h"

enum { MOST_DESCENTS = 160, UNDONE_ONE_IN = 4 };

#define SEARCH_WORK 4e8 /* in complex multiplications, or so */
#define HARMLESS 0.002  /* of the budget: the steps that all descents share cost less */
#define OVERSHOOT 1.5   /* of the budget: how far some descents may stray on their way */

static const struct {
    double share; /* of the budget */
    size_t wanted;
} STAGES[] = {{1, 16}, {0.75, 6}, {0.5, 3}, {0.2, 2}};

typedef struct {
    Inverse inverse;
    Limit *limits;
    size_t kept;
    double error;
    Complex *answers;
} State;

typedef struct {
    const Target *target;
    const bool *movable;
    size_t stamp_count;
    Complex *trial;
    ReductionList found[COUNT_OF(STAGES)];
} Search;

typedef struct {
    size_t stamp;
    Limit limit;
    double price, error;
} Move;

/* How one descent chooses. */
typedef struct {
    double *multiples; /* by stamp and limit */
    double most_error, most_change;
    const Limit *earlier; /* a result to start near, or NULL */
} Taste;

static Move cheapest_move(const Search *search, const State *state, const Taste *taste) {
    Move best = {.limit = LIMIT_NONE, .price = INFINITY};
    for (size_t i = 0; i < search->stamp_count; i++) {
        if (!search->movable[i] || state->limits[i] != LIMIT_NONE) continue;
        for (Limit limit = LIMIT_ZERO; limit <= LIMIT_INFINITE; limit++) {
            const Effect effect = inverse_foresee(&state->inverse, i, limit, search->trial);
            if (effect == EFFECT_NONE) return (Move){i, limit, 0, state->error};
            if (effect == EFFECT_SINGULAR) continue;
            const double error = target_error(search->target, search->trial);
            if (error > taste->most_error) continue;
            const double change = target_distance(search->target, search->trial, state->answers);
            const double price =
                error - state->error + taste->multiples[2 * i + limit - LIMIT_ZERO] * change;
            if (change <= taste->most_change && price < best.price)
                best = (Move){i, limit, price, error};
        }
    }
    return best;
}

static void make_move(Context *ctx, State *state, Move move) {
    progress(ctx, "leaving out elements", 0, 0);
    inverse_apply(ctx, &state->inverse, move.stamp, move.limit);
    inverse_answers(&state->inverse, state->answers);
    state->limits[move.stamp] = move.limit;
    state->kept--;
    state->error = move.error;
}

static bool step_down(Context *ctx, const Search *search, State *state, const Taste *taste) {
    const Move move = cheapest_move(search, state, taste);
    if (move.limit != LIMIT_NONE) make_move(ctx, state, move);
    return move.limit != LIMIT_NONE;
}

/* Systems that keep the same stamps nearly always have the same answer. */
static bool is_listed(ReductionList list, Reduction reduction, size_t stamp_count) {
    for (size_t r = 0; r < list.count; r++) {
        size_t i = 0;
        while (i < stamp_count && !list.items[r].limits[i] == !reduction.limits[i]) i++;
        if (i == stamp_count) return true;
    }
    return false;
}

/* Takes most of the limits of an earlier result, so that the descent looks around that. */
static void retrace(Context *ctx, const Search *search, State *state, const Limit *earlier,
                    Random *random) {
    for (size_t i = 0; i < search->stamp_count; i++) {
        if (earlier[i] == state->limits[i] || random_below(random, UNDONE_ONE_IN) == 0) continue;
        if (inverse_foresee(&state->inverse, i, earlier[i], search->trial) == EFFECT_SINGULAR)
            continue;
        if (target_distance(search->target, search->trial, state->answers) > search->target->budget)
            continue;
        make_move(ctx, state,
                  (Move){i, earlier[i], 0, target_error(search->target, search->trial)});
    }
}

/* The latest of the smallest so far, or NULL. */
static const Limit *smallest_found(const Search *search) {
    const ReductionList found = search->found[0];
    size_t best = 0;
    for (size_t i = 0; i < found.count; i++)
        if (found.items[i].kept <= found.items[best].kept) best = i;
    return found.count > 0 ? found.items[best].limits : NULL;
}

static void descend(Context *ctx, Search *search, const State *start, const Taste *taste,
                    Random *random) {
    const size_t count = search->stamp_count;
    Limit *best = NEW_ARRAY(ctx, Limit, COUNT_OF(STAGES) * count);
    Reduction reached[COUNT_OF(STAGES)] = {{0}};
    Region *scratch = region_enter(ctx);
    State state = *start;
    state.inverse = inverse_copy(ctx, &start->inverse);
    state.limits = COPY_ARRAY(ctx, Limit, start->limits, count);
    state.answers = COPY_ARRAY(ctx, Complex, start->answers, search->target->count);
    if (taste->earlier) retrace(ctx, search, &state, taste->earlier, random);
    do {
        for (size_t k = 0; k < COUNT_OF(STAGES); k++) {
            if (state.error > STAGES[k].share * search->target->budget) continue;
            memcpy(&best[k * count], state.limits, count * sizeof(Limit));
            reached[k] = (Reduction){&best[k * count], state.kept};
        }
    } while (step_down(ctx, search, &state, taste));
    region_free(ctx, scratch);
    for (size_t k = 0; k < COUNT_OF(STAGES); k++)
        if (reached[k].limits) LIST_PUSH(ctx, search->found[k], reached[k]);
}

/* Multiples between 1/2 and 128, so that a step may come well before or after its turn. */
static void vary_taste(Taste *taste, const Search *search, Random *random, size_t descent) {
    const uint64_t octaves = 2 + descent % 7;
    for (size_t i = 0; i < 2 * search->stamp_count; i++) {
        const double mantissa = 1 + (double)random_below(random, 16) / 16;
        taste->multiples[i] = ldexp(mantissa, (int)random_below(random, octaves) - 1);
    }
    taste->most_error = search->target->budget * (descent % 3 == 2 ? OVERSHOOT : 1);
    taste->earlier = descent % 2 ? smallest_found(search) : NULL;
}

static int compare_sizes(const void *a, const void *b, const void *data) {
    (void)data;
    const size_t x = ((const Reduction *)a)->kept, y = ((const Reduction *)b)->kept;
    return (x > y) - (x < y);
}

static ReductionList choose_smallest(Context *ctx, const Search *search) {
    ReductionList chosen = {0};
    for (size_t k = 0; k < COUNT_OF(STAGES); k++) {
        const ReductionList found = search->found[k];
        const size_t enough = chosen.count + STAGES[k].wanted;
        sort(ctx, found.items, found.count, sizeof(Reduction), compare_sizes, NULL);
        for (size_t i = 0; i < found.count && chosen.count < enough; i++)
            if (!is_listed(chosen, found.items[i], search->stamp_count))
                LIST_PUSH(ctx, chosen, found.items[i]);
    }
    sort(ctx, chosen.items, chosen.count, sizeof(Reduction), compare_sizes, NULL);
    return chosen;
}

static size_t affordable_descents(const State *state) {
    const double m = (double)state->kept + 1, n = (double)state->inverse.rows;
    const double work = m * (double)state->inverse.samples * (16 * m + n * n);
    return (size_t)fmin(MOST_DESCENTS, 1 + SEARCH_WORK / work);
}

ReductionList reduce_search(Context *ctx, const LinearSystem *system, const Question *question,
                            const bool *movable, const Target *target) {
    const size_t count = system->stamps.count;
    Search search = {target, movable, count, .trial = NEW_ARRAY(ctx, Complex, target->count)};
    State start = {.inverse = inverse_new(ctx, system, question, target)};
    start.limits = NEW_ARRAY(ctx, Limit, count);
    start.answers = NEW_ARRAY(ctx, Complex, target->count);
    inverse_answers(&start.inverse, start.answers);
    Taste taste = {NEW_ARRAY(ctx, double, 2 * count),
                   STAGES[COUNT_OF(STAGES) - 1].share * target->budget / 2,
                   HARMLESS * target->budget, NULL};
    for (size_t i = 0; i < 2 * count; i++) taste.multiples[i] = 2;
    for (size_t i = 0; i < count; i++) start.kept += movable[i];
    while (step_down(ctx, &search, &start, &taste)) continue;
    taste.most_error = target->budget;
    taste.most_change = target->budget;
    Random random = {1};
    for (size_t descent = 0, most = affordable_descents(&start); descent < most; descent++) {
        descend(ctx, &search, &start, &taste, &random);
        vary_taste(&taste, &search, &random, descent);
    }
    return choose_smallest(ctx, &search);
}

/* An infinite weight forces v . x to 0, and its product with that is a new unknown. */
LinearSystem reduce_apply(Context *ctx, const LinearSystem *system, const Limit *limits) {
    LinearSystem reduced = {.order = system->order};
    const Expr *one = expr_integer(ctx, 1);
    for (size_t i = 0; i < system->stamps.count; i++) {
        const Stamp stamp = system->stamps.items[i];
        if (limits[i] == LIMIT_NONE) LIST_PUSH(ctx, reduced.stamps, stamp);
        if (limits[i] != LIMIT_INFINITE) continue;
        const Edge fresh = {(uint32_t)++reduced.order, 0};
        LIST_PUSH(ctx, reduced.stamps, (Stamp){stamp.row, fresh, one, stamp.owner});
        LIST_PUSH(ctx, reduced.stamps, (Stamp){fresh, stamp.column, one, stamp.owner});
    }
    return reduced;
}

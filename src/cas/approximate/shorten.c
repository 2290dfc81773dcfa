/* Pruning and factoring in turn. Pruning drops the term that does least harm for each symbol saved:
 *
 *     g*R/(1 + g*R + s*C*R)   ->   g*R/(g*R + s*C*R)   ->   g/(g + s*C)
 *
 * and the factoring that follows finds what now cancels. Inside brackets one step removes many
 * terms of the expansion at once; outside them it can remove a single one. So both orders are
 * tried. While there are many terms they go in batches, so n terms cost some log n passes. */
#include "cas/approximate/shorten.h"

#include <math.h>

#include "cas/approximate/bracket.h"
#include "cas/approximate/length.h"
#include "cas/approximate/tape.h"
#include "cas/poly/normal.h"

enum { FEW_CHOICES = 32, BATCH_SHARE = 6, MOST_ROUNDS = 4 };

/* A step is charged for the error that it adds, and for this share of its own effect, so that
 * large steps do not win just because their errors happen to cancel. */
#define CHANGE_WEIGHT 1.25

typedef struct {
    size_t operand;
    double price;
} Choice;

typedef LIST(Choice) ChoiceList;

static int compare_choices(const void *a, const void *b, const void *data) {
    (void)data;
    const double x = ((const Choice *)a)->price, y = ((const Choice *)b)->price;
    return (x > y) - (x < y);
}

/* The terms that could go, cheapest first. */
static ChoiceList list_choices(Context *ctx, const Tape *tape, const bool *needed, double error) {
    ChoiceList choices = {0};
    Complex *quotient = NEW_ARRAY(ctx, Complex, tape->target->count);
    for (size_t i = 0; i < tape->operands.count; i++) {
        const Operand *term = &tape->operands.items[i];
        const Cell *sum = &tape->cells.items[term->owner];
        if (sum->kind != CELL_SUM || sum->uses == 0 || term->dropped || needed[i]) continue;
        tape_without(tape, term, quotient);
        const double after = target_error(tape->target, quotient);
        if (after > tape->target->budget) continue;
        const double change = target_distance(tape->target, quotient, tape->quotient);
        const double saved = sum->uses * (tape->cells.items[term->cell].length + 1);
        LIST_PUSH(ctx, choices, (Choice){i, (after - error + CHANGE_WEIGHT * change) / saved});
    }
    sort(ctx, choices.items, choices.count, sizeof(Choice), compare_choices, NULL);
    return choices;
}

static void set_dropped(Tape *tape, ChoiceList choices, size_t count, bool dropped) {
    for (size_t i = 0; i < count; i++)
        tape->operands.items[choices.items[i].operand].dropped = dropped;
}

/* Drops as many of the cheapest as it can. A batch may spend half of what is left of the budget. */
static void drop_cheapest(Tape *tape, ChoiceList choices, bool *needed, double error) {
    const double budget = tape->target->budget;
    size_t count = choices.count > FEW_CHOICES ? choices.count / BATCH_SHARE : 1;
    for (; count > 0; count /= 2) {
        set_dropped(tape, choices, count, true);
        if (tape_forward(tape) <= (count > 1 ? (error + budget) / 2 : budget)) return;
        set_dropped(tape, choices, count, false);
    }
    needed[choices.items[0].operand] = true;
}

static Ratio prune(Context *ctx, Ratio ratio, const Target *target) {
    Region *scratch = region_enter(ctx);
    Tape tape = tape_new(ctx, ratio, target);
    bool *needed = NEW_ARRAY(ctx, bool, tape.operands.count);
    bool more = tape_forward(&tape) <= target->budget;
    const bool within = more;
    while (more) {
        progress(ctx, "dropping terms", 0, 0);
        Region *step = region_enter(ctx);
        const double error = tape_forward(&tape);
        tape_backward(ctx, &tape);
        const ChoiceList choices = list_choices(ctx, &tape, needed, error);
        more = choices.count > 0;
        if (more) drop_cheapest(&tape, choices, needed, error);
        region_free(ctx, step);
    }
    ratio = within ? tape_rebuild(ctx, &tape) : (Ratio){0};
    region_free(ctx, scratch);
    return ratio;
}

static Ratio shorter(Context *ctx, Ratio a, Ratio b) {
    if (!a.numerator || !b.numerator) return a.numerator ? a : b;
    return length_written(ctx, b) < length_written(ctx, a) ? b : a;
}

static Ratio bracket_ratio(Context *ctx, Ratio ratio, bool by_power) {
    const Expr *numerator = bracket_polynomial(ctx, ratio.numerator, by_power);
    return (Ratio){numerator, bracket_polynomial(ctx, ratio.denominator, by_power)};
}

/* Of two ways that are equally long, the one collected by powers of s reads better. */
static Ratio bracket_best(Context *ctx, Ratio factored) {
    const Ratio collected = bracket_ratio(ctx, factored, true);
    return shorter(ctx, collected, bracket_ratio(ctx, factored, false));
}

static bool can_expand(Context *ctx, Ratio ratio) {
    return length_expanded(ctx, ratio) <= SHORTEN_MOST_TERMS;
}

static Ratio factor_ratio(Context *ctx, Ratio ratio) {
    return expr_ratio(ctx, expr_divide(ctx, ratio.numerator, ratio.denominator), FORM_FACTORED);
}

/* Cancels the factors that are the same as they stand. */
static Ratio cancel_alike(Context *ctx, Ratio ratio) {
    ratio = length_ungroup(ctx, ratio);
    return expr_split_quotient(ctx, expr_divide(ctx, ratio.numerator, ratio.denominator));
}

static Ratio bracket_in_place(Context *ctx, Ratio ratio) {
    const Expr *numerator = bracket_sums(ctx, ratio.numerator);
    const Ratio bracketed = {numerator, bracket_sums(ctx, ratio.denominator)};
    return shorter(ctx, ratio, cancel_alike(ctx, bracketed));
}

Ratio shorten_exactly(Context *ctx, Ratio ratio) {
    ratio = bracket_in_place(ctx, cancel_alike(ctx, ratio));
    if (!can_expand(ctx, ratio)) return ratio;
    return shorter(ctx, bracket_in_place(ctx, bracket_best(ctx, factor_ratio(ctx, ratio))), ratio);
}

static Ratio prune_and_factor(Context *ctx, Ratio ratio, const Target *target) {
    Ratio best = {0};
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        const Ratio pruned = prune(ctx, ratio, target);
        if (!pruned.numerator) break;
        if (round > 0 && pruned.numerator == ratio.numerator &&
            pruned.denominator == ratio.denominator)
            break;
        best = ratio = shorten_exactly(ctx, pruned);
    }
    return best;
}

Ratio shorten_ratio(Context *ctx, Ratio ratio, const Target *target) {
    Region *scratch = region_enter(ctx);
    Ratio best = {0};
    if (can_expand(ctx, ratio)) {
        ratio = factor_ratio(ctx, ratio);
        best = prune_and_factor(ctx, bracket_best(ctx, ratio), target);
    }
    best = shorter(ctx, best, prune_and_factor(ctx, ratio, target));
    region_free(ctx, scratch);
    return best;
}

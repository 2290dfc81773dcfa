/* The two halves of a differential stage each bring their own terms, and neither is small:
 *
 *     g1*g2*(g3 + g4)/(g3*(g1 + g2))     is g1, once g2 = g1 and g4 = g3.
 *
 * Every close pair is tried, and the one that saves most goes first. */
#include "cas/approximate/match.h"

#include <math.h>

#include "cas/approximate/length.h"
#include "cas/approximate/shorten.h"
#include "cas/expr/evaluate.h"
#include "cas/poly/normal.h"

enum { MOST_TERMS = 200, MOST_TRIALS = 60 };

#define CLOSE 0.02

typedef struct {
    Match match;
    Ratio ratio;
    double length;
} Trial;

static ExprList present_in(Context *ctx, Ratio ratio, ExprList symbols) {
    const Expr *const parts[] = {ratio.numerator, ratio.denominator};
    const Walk walk = expr_walk(ctx, parts, COUNT_OF(parts));
    ExprList present = {0};
    for (size_t i = 0; i < symbols.count; i++)
        if (walk_index(&walk, symbols.items[i]) != NOT_FOUND)
            LIST_PUSH(ctx, present, symbols.items[i]);
    return present;
}

static bool are_close(Context *ctx, Match match, const Target *target) {
    const Complex a = expr_evaluate(ctx, substitution_get(target->values, match.gone));
    const Complex b = expr_evaluate(ctx, substitution_get(target->values, match.kept));
    return complex_abs(complex_subtract(a, b)) <= CLOSE * complex_abs(a);
}

static Trial try_match(Context *ctx, Ratio ratio, Match match, const Target *target) {
    Trial trial = {match, ratio, INFINITY};
    trial.ratio.numerator = expr_replace(ctx, ratio.numerator, match.gone, match.kept);
    trial.ratio.denominator = expr_replace(ctx, ratio.denominator, match.gone, match.kept);
    if (expr_is_zero(ctx, trial.ratio.denominator) || !target_is_met(ctx, target, trial.ratio))
        return trial;
    trial.ratio = shorten_exactly(ctx, trial.ratio);
    const double length = length_written(ctx, trial.ratio);
    if (length > 0) trial.length = length;
    return trial;
}

Ratio match_symbols(Context *ctx, Ratio ratio, ExprList symbols, const Target *target,
                    MatchList *matches) {
    for (size_t trials = 0; length_expanded(ctx, ratio) <= MOST_TERMS;) {
        symbols = present_in(ctx, ratio, symbols);
        Trial best = {.length = length_written(ctx, ratio)};
        for (size_t i = 0; i < symbols.count; i++)
            for (size_t k = i + 1; k < symbols.count; k++) {
                const Match match = {symbols.items[k], symbols.items[i]};
                if (!are_close(ctx, match, target) || trials++ >= MOST_TRIALS) continue;
                const Trial trial = try_match(ctx, ratio, match, target);
                if (trial.length < best.length) best = trial;
            }
        if (!best.match.gone) break;
        LIST_PUSH(ctx, *matches, best.match);
        ratio = best.ratio;
    }
    return ratio;
}

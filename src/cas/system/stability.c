#include "cas/system/stability.h"

#include "cas/roots/constant.h"
#include "cas/system/routh.h"

/* Above this degree the exact entries of Routh's array grow long enough to be worth avoiding. */
enum { MOST_DEGREE_EXACTLY = 12, FIRST_BITS = 128, MOST_BITS = 2048 };

const char *stability_name(Stability stability) {
    static const char *const names[] = {[STABILITY_STABLE] = "stable",
                                        [STABILITY_MARGINAL] = "marginally stable",
                                        [STABILITY_UNSTABLE] = "unstable",
                                        [STABILITY_NOT_STABLE] = "not stable",
                                        [STABILITY_CONDITIONAL] = "depends on the symbols",
                                        [STABILITY_UNDECIDED] = "on the edge of stability"};
    return names[stability];
}

/* Routh's array in balls, in place: c[k] ends as the first entry of row s^k. False when one of
 * those may be 0, so that only the exact array can tell. */
static bool judge_by_balls(Precision precision, ExprList p, Stability *verdict) {
    Ball *c = constants_enclose(precision, p);
    *verdict = STABILITY_STABLE;
    for (size_t top = p.count - 1; top > 0; top--) {
        progress(precision.ctx, "building Routh's array", p.count - top, p.count);
        if (ball_may_be_zero(c[top]) || ball_may_be_zero(c[top - 1])) return false;
        if (integer_sign(c[top].re) != integer_sign(c[top - 1].re)) *verdict = STABILITY_UNSTABLE;
        const Ball ratio = ball_divide(precision, c[top], c[top - 1]);
        for (size_t k = top; k > 2; k -= 2)
            c[k - 2] =
                ball_subtract(precision, c[k - 2], ball_multiply(precision, ratio, c[k - 3]));
    }
    return true;
}

Stability stability_of_polynomial(Context *ctx, ExprList p) {
    const bool is_large = p.count > MOST_DEGREE_EXACTLY + 1 && !coefficients_have_symbol(p);
    for (int64_t bits = FIRST_BITS; is_large && bits <= MOST_BITS; bits *= 4) {
        Stability verdict;
        Region *scratch = region_enter(ctx);
        const bool sure = judge_by_balls((Precision){ctx, bits}, p, &verdict);
        region_free(ctx, scratch);
        if (sure) return verdict;
    }
    return routh_array(ctx, p, ROUTH_QUIET).stability;
}

Stability stability_of_system(Context *ctx, System system) {
    if (system.numerator.count > system.denominator.count) return STABILITY_UNSTABLE;
    return stability_of_polynomial(ctx, system.denominator);
}

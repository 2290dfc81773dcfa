#include "cas/system/stability.h"

#include "cas/system/routh.h"

const char *stability_name(Stability stability) {
    static const char *const names[] = {[STABILITY_STABLE] = "stable",
                                        [STABILITY_MARGINAL] = "marginally stable",
                                        [STABILITY_UNSTABLE] = "unstable",
                                        [STABILITY_NOT_STABLE] = "not stable",
                                        [STABILITY_CONDITIONAL] = "depends on the symbols",
                                        [STABILITY_UNDECIDED] = "on the edge of stability"};
    return names[stability];
}

Stability stability_of_polynomial(Context *ctx, ExprList p) {
    return routh_array(ctx, p, ROUTH_QUIET).stability;
}

Stability stability_of_system(Context *ctx, System system) {
    if (system.numerator.count > system.denominator.count) return STABILITY_UNSTABLE;
    return stability_of_polynomial(ctx, system.denominator);
}

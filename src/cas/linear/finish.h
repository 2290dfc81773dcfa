/* From the formulas that a solver leaves to answers in the form that was asked for. */
#ifndef CAS_LINEAR_FINISH_H
#define CAS_LINEAR_FINISH_H

#include "cas/linear/solve.h"

enum {
    READABLE_TERMS = 2000, /* a sum of more is too long to read, and better streamed than stored */
    TRIAL_TERMS = 4 * READABLE_TERMS /* a sum of more is not expected to cancel to one that short */
};

/* Gives each answer whose formula is not NULL its ratio, in the form that it names. With
 * `may_nest`, one that is too long becomes FORM_NESTED. */
void finish_answers(Context *ctx, const Expr *const *formulas, Answer *answers, size_t count,
                    bool may_nest);

#endif

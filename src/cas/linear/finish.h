/* From the formulas that a solver leaves to answers in the form that was asked for. */
#ifndef CAS_LINEAR_FINISH_H
#define CAS_LINEAR_FINISH_H

#include "cas/base/map.h"
#include "cas/linear/solve.h"

enum {
    READABLE_TERMS = 2000, /* a sum of more is too long to read, and better streamed than stored */
    TRIAL_TERMS = 4 * READABLE_TERMS /* a sum of more is not expected to cancel to one that short */
};

/* The normal forms that have been found, or found too long; start with {0}. */
typedef struct {
    WordMap index;
    LIST(struct Trial) trials;
} NormalForms;

typedef struct {
    bool may_nest; /* whether an answer that is too long becomes FORM_NESTED */
    bool by_parts; /* whether to factor the factors of a formula one by one, where that is valid */
} FinishRules;

/* Gives each answer whose formula is not NULL its ratio, in the form that it names. */
void finish_answers(Context *ctx, NormalForms *known, FinishRules rules,
                    const Expr *const *formulas, Answer *answers, size_t count);
/* Adds the expressions that it holds. */
void normal_forms_gather(Context *ctx, const NormalForms *known, ExprList *roots);

#endif

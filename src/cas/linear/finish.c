/* Repeated symbols and numbers can make factors that the structure of a circuit does not show, so
 * these formulas go through the gcd and the factoring of cas/poly.
 *
 * The answers about one circuit are products of a few polynomials, above all of one denominator.
 * Over the rationals each is factored once, and equal factors then cancel as equal nodes. */
#include "cas/linear/finish.h"

#include "cas/base/hash.h"
#include "cas/expr/walk.h"

typedef struct {
    NormalForms *known;
    bool may_nest;
    uint32_t failed_height; /* of the lowest formula that has proved too long */
} Finisher;

typedef struct Trial {
    const Expr *formula;
    Form form;
    bool limited; /* whether it was made under the limit of TRIAL_TERMS */
    Ratio ratio;  /* both parts NULL if it was stopped by that */
} Trial;

static void normalise(Context *ctx, void *data) {
    Trial *trial = data;
    trial->ratio = expr_ratio(ctx, trial->formula, trial->form);
}

static void normalise_within_limit(Context *ctx, Trial *trial) {
    const uint64_t limit = ctx->limits.terms;
    if (limit > TRIAL_TERMS) ctx->limits.terms = TRIAL_TERMS;
    Region *scratch = region_enter(ctx);
    const ErrorKind error = context_try(ctx, normalise, trial);
    region_free(ctx, scratch);
    ctx->limits.terms = limit;
    if (error != ERROR_NONE && error != ERROR_LIMIT) fail_again(ctx);
}

/* What came out under the limit would come out without it, but not the other way round. */
static bool settles(const Trial *done, const Trial *asked) {
    if (done->formula != asked->formula || done->form != asked->form) return false;
    return asked->limited ? done->limited : done->ratio.numerator != NULL;
}

static Ratio normalise_once(Context *ctx, NormalForms *known, Trial trial) {
    const uint64_t key = hash_mix(trial.formula->hash, trial.form);
    const size_t index = word_map_get(&known->index, key);
    if (index != NOT_FOUND && settles(&known->trials.items[index], &trial))
        return known->trials.items[index].ratio;
    if (trial.limited)
        normalise_within_limit(ctx, &trial);
    else
        normalise(ctx, &trial);
    word_map_put(ctx, &known->index, key, known->trials.count);
    LIST_PUSH(ctx, known->trials, trial);
    return trial.ratio;
}

/* Where nesting is allowed, the work is cut short by a limit on terms. False when it was. After
 * that, formulas that are as deep are not tried. */
static bool try_to_normalise(Context *ctx, Finisher *finisher, Trial *trial) {
    if (trial->formula->height >= finisher->failed_height) return false;
    trial->limited = finisher->may_nest;
    trial->ratio = normalise_once(ctx, finisher->known, *trial);
    if (!trial->ratio.numerator) finisher->failed_height = trial->formula->height;
    return trial->ratio.numerator != NULL;
}

static bool factor_by_parts(Context *ctx, Finisher *finisher, Trial *trial) {
    const ExprList parts = expr_factors(ctx, trial->formula);
    const Expr **factored = NEW_ARRAY(ctx, const Expr *, parts.count);
    for (size_t i = 0; i < parts.count; i++) {
        Trial part = {.formula = expr_base(parts.items[i]), .form = FORM_FACTORED};
        factored[i] = parts.items[i];
        if (part.formula->count == 0) continue;
        if (!try_to_normalise(ctx, finisher, &part)) return false;
        const Expr *base = expr_divide(ctx, part.ratio.numerator, part.ratio.denominator);
        factored[i] = expr_power(ctx, base, expr_exponent(ctx, parts.items[i]));
    }
    trial->ratio = expr_split_quotient(ctx, expr_product(ctx, factored, parts.count));
    return true;
}

/* Whether all are exact rational functions, whose irreducible factors have one spelling each. */
static bool are_rational(Context *ctx, const Expr *const *formulas, size_t count) {
    Region *scratch = region_enter(ctx);
    ExprList roots = {0};
    for (size_t i = 0; i < count; i++)
        if (formulas[i]) LIST_PUSH(ctx, roots, formulas[i]);
    const Walk walk = expr_walk(ctx, roots.items, roots.count);
    bool rational = true;
    for (size_t i = 0; i < walk.nodes.count && rational; i++) {
        const Expr *e = walk.nodes.items[i];
        int64_t exponent;
        rational = e->digits == 0 && e->kind != EXPR_J &&
                   (e->kind != EXPR_CALL || e->function == FUNCTION_GROUP) &&
                   (e->kind != EXPR_POWER || expr_to_int(e->args[1], &exponent));
    }
    region_free(ctx, scratch);
    return rational;
}

static bool is_readable(Context *ctx, const Expr *product) {
    const ExprList factors = expr_factors(ctx, product);
    size_t terms = 0;
    for (size_t i = 0; i < factors.count; i++)
        if (expr_base(factors.items[i])->kind == EXPR_SUM)
            terms += expr_base(factors.items[i])->count;
    return terms <= READABLE_TERMS;
}

static bool finish_one(Context *ctx, Finisher *finisher, bool by_parts, Trial *trial) {
    if (trial->form == FORM_NESTED) return false;
    if (!(by_parts ? factor_by_parts : try_to_normalise)(ctx, finisher, trial)) return false;
    return !finisher->may_nest ||
           (is_readable(ctx, trial->ratio.numerator) && is_readable(ctx, trial->ratio.denominator));
}

void finish_answers(Context *ctx, NormalForms *known, FinishRules rules,
                    const Expr *const *formulas, Answer *answers, size_t count) {
    Finisher finisher = {known, rules.may_nest, UINT32_MAX};
    bool factored = false;
    for (size_t i = 0; i < count; i++) factored |= formulas[i] && answers[i].form == FORM_FACTORED;
    const bool by_parts = rules.by_parts && factored && are_rational(ctx, formulas, count);
    for (size_t i = 0; i < count; i++) {
        if (!formulas[i]) continue;
        progress(ctx, "cancelling", i, count);
        Trial trial = {.formula = formulas[i], .form = answers[i].form};
        if (finish_one(ctx, &finisher, by_parts, &trial))
            answers[i].ratio = trial.ratio;
        else
            answers[i] = (Answer){expr_split_quotient(ctx, formulas[i]), FORM_NESTED};
    }
}

void normal_forms_gather(Context *ctx, const NormalForms *known, ExprList *roots) {
    for (size_t i = 0; i < known->trials.count; i++) {
        const Trial *trial = &known->trials.items[i];
        LIST_PUSH(ctx, *roots, trial->formula);
        if (!trial->ratio.numerator) continue;
        LIST_PUSH(ctx, *roots, trial->ratio.numerator);
        LIST_PUSH(ctx, *roots, trial->ratio.denominator);
    }
}

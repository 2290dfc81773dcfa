/* Repeated symbols and numbers can make factors that the structure of a circuit does not show, so
 * these formulas go through the gcd and the factoring of cas/poly.
 *
 * The answers about one circuit are products of a few polynomials, above all of one denominator.
 * Over the rationals each is factored once, and equal factors then cancel as equal nodes. */
#include "cas/linear/finish.h"

#include "cas/expr/walk.h"

typedef struct {
    bool may_nest;
    uint32_t failed_height; /* of the lowest formula that has proved too long */
    WordMap index;
    ExprList factored; /* what the index leads to; NULL for what is too long */
} Finisher;

typedef struct {
    const Expr *formula;
    Form form;
    Ratio ratio;
} Trial;

static void normalise(Context *ctx, void *data) {
    Trial *trial = data;
    trial->ratio = expr_ratio(ctx, trial->formula, trial->form);
}

/* Where nesting is allowed, the work is cut short by a limit on terms. False when it was. After
 * that, formulas of about the same depth are not tried. */
static bool try_to_normalise(Context *ctx, Finisher *finisher, Trial *trial) {
    if (!finisher->may_nest) {
        normalise(ctx, trial);
        return true;
    }
    if (trial->formula->height >= finisher->failed_height) return false;
    const uint64_t limit = ctx->limits.terms;
    if (limit > TRIAL_TERMS) ctx->limits.terms = TRIAL_TERMS;
    Region *scratch = region_enter(ctx);
    const ErrorKind error = context_try(ctx, normalise, trial);
    region_free(ctx, scratch);
    ctx->limits.terms = limit;
    if (error != ERROR_NONE && error != ERROR_LIMIT) fail_again(ctx);
    if (error) finisher->failed_height = trial->formula->height;
    return !error;
}

static const Expr *factor_once(Context *ctx, Finisher *finisher, const Expr *e) {
    if (e->count == 0) return e;
    const size_t index = word_map_get(&finisher->index, expr_key(e));
    if (index != NOT_FOUND) return finisher->factored.items[index];
    Trial trial = {.formula = e, .form = FORM_FACTORED};
    const Expr *factored = NULL;
    if (try_to_normalise(ctx, finisher, &trial))
        factored = expr_divide(ctx, trial.ratio.numerator, trial.ratio.denominator);
    word_map_put(ctx, &finisher->index, expr_key(e), finisher->factored.count);
    LIST_PUSH(ctx, finisher->factored, factored);
    return factored;
}

static bool factor_by_parts(Context *ctx, Finisher *finisher, Trial *trial) {
    const ExprList parts = expr_factors(ctx, trial->formula);
    const Expr **factored = NEW_ARRAY(ctx, const Expr *, parts.count);
    for (size_t i = 0; i < parts.count; i++) {
        const Expr *base = factor_once(ctx, finisher, expr_base(parts.items[i]));
        if (!base) return false;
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

void finish_answers(Context *ctx, const Expr *const *formulas, Answer *answers, size_t count,
                    bool may_nest) {
    Finisher finisher = {.may_nest = may_nest, .failed_height = UINT32_MAX};
    bool factored = false;
    for (size_t i = 0; i < count; i++) factored |= formulas[i] && answers[i].form == FORM_FACTORED;
    const bool by_parts = count > 1 && factored && are_rational(ctx, formulas, count);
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

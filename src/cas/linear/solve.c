/* Choosing the solver, and the form of the answers.
 *
 *     diagram          the default; it grows fast with the width of the circuit
 *     interpolation    many numbers and few symbols; it grows fast with the symbols
 *     elimination      anything, but only as a nested formula
 *
 * The diagram is tried first, with a budget that is about what the next choice would cost. Every
 * threshold is a count, never a time, so the choice is the same on all machines. */
#include "cas/linear/solve.h"

#include <math.h>

#include "cas/expr/walk.h"
#include "cas/linear/method.h"
#include "cas/linear/page.h"

enum {
    /* Budgets of the diagram, in states. */
    STATES_A_PAIR = 24,       /* a chain of any length stays within this */
    STATES_A_QUESTION = 1000, /* for small circuits with many questions */
    MAX_PAID_QUESTIONS = 300,
    NESTED_STATES = 40000, /* past this, elimination gives the shorter formula */
    EXPANDED_STATES = 20000000,
    TERMS_A_STATE = 40, /* a large diagram stands for many more */
    /* Bounds on interpolation, in terms of a dense polynomial. */
    FEW_POINTS = 256,
    MAX_POINTS = 1 << 20,
    /* An answer that may be nested is, if its degree times the bits of a number is more. */
    READABLE_BITS = 1 << 22,
    READABLE_BITS_IN_ALL = 1 << 26,
    SMALL_BLOCK = 50 /* pairs */
};

typedef struct {
    Page *page;
    Wish wish;
    bool interpolable; /* whether that suits the wish; the page then has an extent */
    bool long_numbers; /* too long, unless an answer comes from small blocks alone */
    /* NULL asks for the determinant. Each answer has a formula until it has a ratio. */
    const Question *questions;
    size_t count;
    Answer *answers;
    const Expr **formulas;
} Job;

static bool has_extent(Context *ctx, Page *page) {
    if (!page->measured) page->has_extent = extent_measure(ctx, &page->pairing, &page->extent);
    page->measured = true;
    return page->has_extent;
}

/* Whether the numbers in the answers would fill pages. Answers without symbols cannot be nested. */
static bool has_long_numbers(const Job *job) {
    const double degree = fmin(job->page->extent.terms, (double)job->page->pairing.order + 1);
    const double bits = degree * job->page->extent.bits;
    return degree > 1 && (bits > READABLE_BITS || bits * (double)job->count > READABLE_BITS_IN_ALL);
}

static void job_measure(Context *ctx, Job *job) {
    if (job->page->generic || job->wish.form == FORM_NESTED) return;
    if (!has_extent(ctx, job->page)) return;
    job->long_numbers = job->wish.may_nest && has_long_numbers(job);
    job->interpolable = !job->long_numbers &&
                        job->page->extent.terms <= (job->wish.may_nest ? TRIAL_TERMS : MAX_POINTS);
}

static bool may_be_nested(Wish wish) {
    return wish.may_nest || wish.form == FORM_NESTED;
}

static Budget diagram_budget(const Context *ctx, const Job *job) {
    const size_t chain = STATES_A_PAIR * (job->page->pairing.pairs.count + 1);
    const size_t paid = job->count < MAX_PAID_QUESTIONS ? job->count : MAX_PAID_QUESTIONS;
    const size_t questions = STATES_A_QUESTION * paid;
    const double terms = job->page->extent.terms;
    if (job->interpolable && terms <= FEW_POINTS)
        return (Budget){job->count > 1 || terms == 1 ? 0 : chain, chain};
    if (job->interpolable) return (Budget){chain + questions + (size_t)terms, SIZE_MAX};
    if (may_be_nested(job->wish)) return (Budget){chain + questions + NESTED_STATES, SIZE_MAX};
    const double printable = fmin((double)ctx->limits.terms / TERMS_A_STATE, EXPANDED_STATES);
    return (Budget){chain + EXPANDED_STATES, chain + NESTED_STATES + (size_t)printable};
}

/* The symbols in which the answers are short polynomials, or none. */
static ExprList few_symbols(Context *ctx, const Job *job) {
    if (!job->interpolable || job->page->extent.terms > READABLE_TERMS) return (ExprList){0};
    const ExprList variables = job->page->extent.variables;
    return expr_symbols(ctx, expr_product(ctx, variables.items, variables.count));
}

static bool is_too_long(Context *ctx, const Job *job, const Quotient *quotient, bool generic) {
    if (generic) return quotient_length(quotient, job->wish.form) > READABLE_TERMS;
    for (size_t p = 0; p < PART_COUNT && job->long_numbers; p++)
        for (size_t i = 0; i < quotient->parts[p].count; i++)
            if (quotient->parts[p].items[i]->diagram.pairing.pairs.count > SMALL_BLOCK) return true;
    return !job->interpolable && quotient_is_hopeless(ctx, quotient);
}

static void answer_from(Context *ctx, Job *job, size_t index, const Quotient *quotient) {
    if (!quotient->scale) return;
    Answer *answer = &job->answers[index];
    const bool generic = answer->form != FORM_NESTED && quotient_is_generic(ctx, quotient);
    if (answer->form != FORM_NESTED && job->wish.may_nest &&
        is_too_long(ctx, job, quotient, generic))
        answer->form = FORM_NESTED;
    if (answer->form == FORM_NESTED)
        job->formulas[index] = quotient_to_expr(ctx, quotient, (ExprList){0});
    else if (generic)
        answer->ratio = quotient_to_ratio(ctx, quotient, answer->form);
    else
        job->formulas[index] = quotient_to_expr(ctx, quotient, few_symbols(ctx, job));
}

static bool solve_by_diagram(Context *ctx, Job *job, Budget budget) {
    if (job->count > budget.total / (job->page->pairing.pairs.count + 1)) return false;
    if (!job->page->cramer) job->page->cramer = cramer_new(ctx, &job->page->pairing);
    Cramer *cramer = job->page->cramer;
    cramer_start(cramer, budget);
    Quotient *quotients = NEW_ARRAY(ctx, Quotient, job->count);
    bool fits = true;
    for (size_t i = 0; i < job->count && fits; i++) {
        progress(ctx, "solving", i, job->count);
        fits = job->questions ? cramer_answer(ctx, cramer, &job->questions[i], &quotients[i])
                              : cramer_determinant(ctx, cramer, &quotients[i]);
    }
    if (!fits && job->page->generic && !may_be_nested(job->wish))
        fail(ctx, ERROR_LIMIT,
             "this circuit is past the limit of what can be multiplied out; use --form nested, "
             "give values with --numeric, or raise --max-terms");
    for (size_t i = 0; i < job->count && fits; i++) answer_from(ctx, job, i, &quotients[i]);
    return fits;
}

static void solve_by_elimination(Context *ctx, Job *job) {
    Page *page = job->page;
    const Extent *extent = job->interpolable ? &page->extent : NULL;
    if (!page->elimination) page->elimination = elimination_new(ctx, &page->pairing);
    if (job->questions)
        elimination_answer(ctx, page->elimination, extent, job->questions, job->count,
                           job->formulas);
    else
        job->formulas[0] = elimination_determinant(ctx, page->elimination, extent);
    for (size_t i = 0; i < job->count && !extent && job->wish.may_nest; i++)
        job->answers[i].form = FORM_NESTED;
}

static void job_run(Context *ctx, Job *job, Method method) {
    Budget budget = {method == METHOD_DIAGRAM ? SIZE_MAX : 0, SIZE_MAX};
    if (method == METHOD_INTERPOLATION)
        job->interpolable = has_extent(ctx, job->page) && job->page->extent.terms <= MAX_POINTS;
    if (method == METHOD_CHOSEN) {
        job_measure(ctx, job);
        budget = diagram_budget(ctx, job);
    }
    job->formulas = NEW_ARRAY(ctx, const Expr *, job->count);
    for (size_t i = 0; i < job->count; i++) job->answers[i].form = job->wish.form;
    const bool in_blocks = solve_by_diagram(ctx, job, budget);
    if (!in_blocks) solve_by_elimination(ctx, job);
    /* Without blocks, a lone answer may have large common factors, which a gcd finds faster. */
    const FinishRules rules = {job->wish.may_nest, .by_parts = in_blocks || job->count > 1};
    finish_answers(ctx, &job->page->normal_forms, rules, job->formulas, job->answers, job->count);
}

const Answer *linear_solve_by(Context *ctx, Method method, const LinearSystem *system,
                              const Question *questions, size_t count, Wish wish) {
    Job job = {.wish = wish, .questions = questions, .count = count};
    job.answers = NEW_ARRAY(ctx, Answer, count);
    job.page = page_open(ctx, system);
    const bool regular = job.page->regular;
    if (regular && count > 0) job_run(ctx, &job, method);
    page_close(ctx, job.page);
    return regular ? job.answers : NULL;
}

const Answer *linear_solve(Context *ctx, const LinearSystem *system, const Question *questions,
                           size_t count, Wish wish) {
    return linear_solve_by(ctx, METHOD_CHOSEN, system, questions, count, wish);
}

Answer linear_determinant_by(Context *ctx, Method method, const LinearSystem *system, Wish wish) {
    const Answer *answer = linear_solve_by(ctx, method, system, NULL, 1, wish);
    return answer ? *answer : (Answer){{expr_integer(ctx, 0), expr_integer(ctx, 1)}, wish.form};
}

Answer linear_determinant(Context *ctx, const LinearSystem *system, Wish wish) {
    return linear_determinant_by(ctx, METHOD_CHOSEN, system, wish);
}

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
#include "cas/linear/diagram/cramer.h"
#include "cas/linear/elimination/formulas.h"
#include "cas/linear/elimination/interpolate.h"
#include "cas/linear/finish.h"
#include "cas/linear/method.h"
#include "cas/poly/image.h"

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
    READABLE_BITS_IN_ALL = 1 << 26
};

typedef struct {
    Pairing pairing;
    bool generic;
    Wish wish;
    bool interpolable; /* whether that suits the wish; `extent` is then set */
    Extent extent;
    /* NULL asks for the determinant. Each answer has a formula until it has a ratio. */
    const Question *questions;
    size_t count;
    Answer *answers;
    const Expr **formulas;
} Job;

/* False when the system is singular. */
static bool job_prepare(Context *ctx, Job *job, const LinearSystem *system) {
    job->pairing = pairing_from_system(ctx, system);
    job->generic = pairing_is_generic(ctx, &job->pairing, &(WordMap){0});
    return linear_singularity(ctx, system).deficiency == 0;
}

/* Whether the numbers in the answers would fill pages. Answers without symbols cannot be nested. */
static bool has_long_numbers(const Job *job) {
    const double degree = fmin(job->extent.terms, (double)job->pairing.order + 1);
    const double bits = degree * job->extent.bits;
    return degree > 1 && (bits > READABLE_BITS || bits * (double)job->count > READABLE_BITS_IN_ALL);
}

static void job_measure(Context *ctx, Job *job) {
    if (job->generic || job->wish.form == FORM_NESTED) return;
    if (!extent_measure(ctx, &job->pairing, &job->extent)) return;
    if (job->wish.may_nest && has_long_numbers(job))
        job->wish.form = FORM_NESTED;
    else
        job->interpolable = job->extent.terms <= (job->wish.may_nest ? TRIAL_TERMS : MAX_POINTS);
}

static bool may_be_nested(Wish wish) {
    return wish.may_nest || wish.form == FORM_NESTED;
}

static Budget diagram_budget(const Context *ctx, const Job *job) {
    const size_t chain = STATES_A_PAIR * (job->pairing.pairs.count + 1);
    const size_t paid = job->count < MAX_PAID_QUESTIONS ? job->count : MAX_PAID_QUESTIONS;
    const size_t questions = STATES_A_QUESTION * paid;
    const double terms = job->extent.terms;
    if (job->interpolable && terms <= FEW_POINTS)
        return (Budget){job->count > 1 || terms == 1 ? 0 : chain, chain};
    if (job->interpolable) return (Budget){chain + questions + (size_t)terms, SIZE_MAX};
    if (may_be_nested(job->wish)) return (Budget){chain + questions + NESTED_STATES, SIZE_MAX};
    const double printable = fmin((double)ctx->limits.terms / TERMS_A_STATE, EXPANDED_STATES);
    return (Budget){chain + EXPANDED_STATES, chain + NESTED_STATES + (size_t)printable};
}

/* The symbols in which the answers are short polynomials, or none. */
static ExprList few_symbols(Context *ctx, const Job *job) {
    if (!job->interpolable || job->extent.terms > READABLE_TERMS) return (ExprList){0};
    const ExprList variables = job->extent.variables;
    return expr_symbols(ctx, expr_product(ctx, variables.items, variables.count));
}

static bool is_too_long(Context *ctx, const Job *job, const Quotient *quotient, bool generic) {
    if (generic) return quotient_length(quotient, job->wish.form) > READABLE_TERMS;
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
    if (job->count > budget.total / (job->pairing.pairs.count + 1)) return false;
    Region *scratch = region_enter(ctx);
    Cramer *cramer = cramer_new(ctx, &job->pairing, budget);
    Quotient *quotients = NEW_ARRAY(ctx, Quotient, job->count);
    bool fits = true;
    for (size_t i = 0; i < job->count && fits; i++) {
        progress(ctx, "solving", i, job->count);
        fits = job->questions ? cramer_answer(ctx, cramer, &job->questions[i], &quotients[i])
                              : cramer_determinant(ctx, cramer, &quotients[i]);
    }
    if (!fits && job->generic && !may_be_nested(job->wish))
        fail(ctx, ERROR_LIMIT,
             "this circuit is past the limit of what can be multiplied out; use --form nested, or "
             "give values with --numeric");
    for (size_t i = 0; i < job->count && fits; i++) answer_from(ctx, job, i, &quotients[i]);
    region_free(ctx, scratch);
    return fits;
}

static const Expr *dot(Context *ctx, Vector vector, const Expr *const *x) {
    const Expr **terms = NEW_ARRAY(ctx, const Expr *, vector.count);
    for (size_t i = 0; i < vector.count; i++) {
        const Component c = vector.items[i];
        terms[i] =
            expr_multiply(ctx, c.weight, expr_subtract(ctx, x[c.edge.plus], x[c.edge.minus]));
    }
    return expr_sum(ctx, terms, vector.count);
}

/* Judged as a singular system is, by two images: multiplying out may take for ever. */
static bool vanishes(Context *ctx, const Expr *e) {
    return expr_image(ctx, &e, 1, 1).values[0] == 0 && expr_image(ctx, &e, 1, 2).values[0] == 0;
}

/* The answer where the unknowns are x / denominator. */
static const Expr *read_off(Context *ctx, const Question *question, const Expr *const *x,
                            const Expr *denominator) {
    if (question->reference.count > 0) {
        denominator = dot(ctx, question->reference, x);
        if (vanishes(ctx, denominator)) return NULL;
    }
    return expr_divide(ctx, dot(ctx, question->output, x), denominator);
}

static bool same_vector(Vector a, Vector b) {
    if (a.count != b.count) return false;
    for (size_t i = 0; i < a.count && a.items != b.items; i++) {
        const Component x = a.items[i], y = b.items[i];
        if (x.weight != y.weight || x.edge.plus != y.edge.plus || x.edge.minus != y.edge.minus)
            return false;
    }
    return true;
}

/* The end of the run of questions that have the drive of this one. */
static size_t end_of_run(const Job *job, size_t first) {
    size_t end = first + 1;
    while (end < job->count && same_vector(job->questions[first].drive, job->questions[end].drive))
        end++;
    return end;
}

static void want(bool *wanted, Vector vector) {
    for (size_t i = 0; i < vector.count; i++)
        wanted[vector.items[i].edge.plus] = wanted[vector.items[i].edge.minus] = true;
}

static void solve_by_interpolation(Context *ctx, Job *job, const LinearSystem *system,
                                   ModularLu *plan) {
    if (!job->questions) job->formulas[0] = interpolate_determinant(ctx, &job->extent, plan);
    for (size_t first = 0, end; job->questions && first < job->count; first = end) {
        end = end_of_run(job, first);
        bool *wanted = NEW_ARRAY(ctx, bool, plan->order + 1);
        for (size_t i = first; i < end; i++) {
            want(wanted, job->questions[i].output);
            want(wanted, job->questions[i].reference);
        }
        const Solution x = interpolate_solution(ctx, system, &job->extent, plan,
                                                job->questions[first].drive, wanted);
        for (size_t i = first; i < end; i++)
            job->formulas[i] = read_off(ctx, &job->questions[i], x.numerators, x.denominator);
    }
}

static void solve_by_elimination(Context *ctx, Job *job, const LinearSystem *system,
                                 const ModularLu *plan) {
    const FormulaLu lu = formulas_eliminate(ctx, system, plan);
    if (!job->questions) job->formulas[0] = formulas_determinant(ctx, &lu);
    for (size_t first = 0, end; job->questions && first < job->count; first = end) {
        end = end_of_run(job, first);
        const Expr *const *x = formulas_solve(ctx, &lu, job->questions[first].drive);
        for (size_t i = first; i < end; i++)
            job->formulas[i] = read_off(ctx, &job->questions[i], x, expr_integer(ctx, 1));
    }
    for (size_t i = 0; i < job->count && job->wish.may_nest; i++)
        job->answers[i].form = FORM_NESTED;
}

static void solve_by_pivots(Context *ctx, Job *job) {
    const LinearSystem system = pairing_to_system(ctx, &job->pairing);
    ModularLu plan = {.rank = 0};
    for (uint64_t seed = 1; seed == 1 || plan.rank < system.order; seed++)
        plan = lu_new(ctx, &system, seed);
    if (job->interpolable)
        solve_by_interpolation(ctx, job, &system, &plan);
    else
        solve_by_elimination(ctx, job, &system, &plan);
}

static void job_run(Context *ctx, Job *job, Method method) {
    Budget budget = {method == METHOD_DIAGRAM ? SIZE_MAX : 0, SIZE_MAX};
    if (method == METHOD_INTERPOLATION)
        job->interpolable =
            extent_measure(ctx, &job->pairing, &job->extent) && job->extent.terms <= MAX_POINTS;
    if (method == METHOD_CHOSEN) {
        job_measure(ctx, job);
        budget = diagram_budget(ctx, job);
    }
    job->formulas = NEW_ARRAY(ctx, const Expr *, job->count);
    for (size_t i = 0; i < job->count; i++) job->answers[i].form = job->wish.form;
    if (!solve_by_diagram(ctx, job, budget)) solve_by_pivots(ctx, job);
    finish_answers(ctx, job->formulas, job->answers, job->count, job->wish.may_nest);
}

const Answer *linear_solve_by(Context *ctx, Method method, const LinearSystem *system,
                              const Question *questions, size_t count, Wish wish) {
    Job job = {.wish = wish, .questions = questions, .count = count};
    job.answers = NEW_ARRAY(ctx, Answer, count);
    Region *scratch = region_enter(ctx);
    const bool regular = job_prepare(ctx, &job, system);
    if (regular && count > 0) job_run(ctx, &job, method);
    region_free(ctx, scratch);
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

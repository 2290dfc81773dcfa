/* In the one-sided Laplace transform, all that came before t = 0 acts through the right-hand side.
 * A capacitor that starts at v0 has i = s*C*v - C*v0, and in general an element with the law
 * y = w(s)*x that has long rested at x0 and y0 has
 *
 *     y - y0/s = w(s)*(x - x0/s).
 *
 * The resting values are the DC solution. Where that is not unique, as between two capacitors in
 * series, they are the limits for s -> 0: where the circuit would be had the sources come on long
 * ago. Starting values that contradict each other, in a loop of capacitors or a cut of inductors,
 * need no care: the transform then holds the impulse that shares out the charge or the flux. */
#include "mna/transient.h"

#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/poly/limit.h"
#include "mna/equations.h"
#include "mna/transfer.h"

static const Wish ANY_FORM = {FORM_FACTORED, false};

static bool holds_s(Context *ctx, const Expr *e) {
    return expr_contains(ctx, e, expr_s(ctx));
}

static bool is_storage(const Element *element) {
    return element->kind == ELEMENT_CAPACITOR || element->kind == ELEMENT_INDUCTOR;
}

/* Whether the stamp has a memory that no ic describes: an impedance or gain in s, or a line. */
static bool has_other_memory(Context *ctx, const Mna *mna, const Stamp *stamp) {
    const Element *owner = &mna->circuit->elements.items[stamp->owner];
    return !is_storage(owner) && owner->kind != ELEMENT_COUPLING && holds_s(ctx, stamp->weight);
}

static const Expr *level_before(Context *ctx, const Element *source, bool from_rest) {
    const bool on = !from_rest && source->mode == SOURCE_DC && source->value &&
                    !holds_s(ctx, source->value) && !expr_contains(ctx, source->value, expr_t(ctx));
    return on ? source->value : expr_integer(ctx, 0);
}

/* The questions about the time before t = 0. */
typedef struct {
    const Mna *mna;
    Vector drive;
    LIST(Question) questions;
    ExprList levels; /* the answers; NULL for what grows without bound */
} Past;

static void ask(Context *ctx, Past *past, Edge edge, const Expr *weight) {
    Question question = {.drive = past->drive};
    if (edge.plus != edge.minus) LIST_PUSH(ctx, question.output, (Component){edge, weight});
    LIST_PUSH(ctx, past->questions, question);
}

static const Expr *value_of(Context *ctx, Answer answer) {
    return expr_divide(ctx, answer.ratio.numerator, answer.ratio.denominator);
}

/* With capacitors open and inductors shorted. NULL where that does not settle it. */
static const Answer *solve_at_dc(Context *ctx, const Past *past) {
    const Mna *mna = past->mna;
    LinearSystem dc = {.order = mna->system.order};
    for (size_t i = 0; i < mna->system.stamps.count; i++) {
        const Stamp *stamp = &mna->system.stamps.items[i];
        const Expr *value = mna->circuit->elements.items[stamp->owner].value;
        if (has_other_memory(ctx, mna, stamp)) return NULL;
        if (!holds_s(ctx, stamp->weight))
            LIST_PUSH(ctx, dc.stamps, *stamp);
        else if (holds_s(ctx, value))
            return NULL;
    }
    return linear_solve(ctx, &dc, past->questions.items, past->questions.count, ANY_FORM);
}

static void answer_questions(Context *ctx, Past *past) {
    if (past->questions.count == 0) return;
    const Answer *answers = solve_at_dc(ctx, past);
    if (!answers)
        answers = mna_solve(ctx, past->mna, past->questions.items, past->questions.count, ANY_FORM);
    for (size_t i = 0; i < past->questions.count; i++) {
        const Expr *level = value_of(ctx, answers[i]);
        if (holds_s(ctx, level))
            level = expr_limit(ctx, level, expr_s(ctx), expr_integer(ctx, 0), SIDE_ABOVE).value;
        LIST_PUSH(ctx, past->levels, level);
    }
}

static void ask_about_memory(Context *ctx, Past *past, IndexList order) {
    const Mna *mna = past->mna;
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &mna->circuit->elements.items[order.items[i]];
        if (!is_storage(element) || element_setting(element, SETTING_IC)) continue;
        const Edge across = {mna->of_node[element->pins[0]], mna->of_node[element->pins[1]]};
        const Edge through = {mna->of_branch[order.items[i]], 0};
        ask(ctx, past, element->kind == ELEMENT_CAPACITOR ? across : through, expr_integer(ctx, 1));
    }
    for (size_t i = 0; i < mna->system.stamps.count; i++) {
        const Stamp *stamp = &mna->system.stamps.items[i];
        if (!has_other_memory(ctx, mna, stamp)) continue;
        ask(ctx, past, stamp->column, expr_integer(ctx, 1));
        ask(ctx, past, stamp->column, stamp->weight);
    }
}

static const Expr *resting_level(Context *ctx, const Past *past, size_t *next, const Element *e) {
    const Expr *level = past->levels.items[(*next)++];
    if (!level)
        fail(ctx, ERROR_UNSOLVABLE,
             "%sthere is no DC state to start from: under sources that have always been on, the %s "
             "of %s grows without bound; %suse --from-rest",
             origin_prefix(ctx, e->origin), e->kind == ELEMENT_INDUCTOR ? "current" : "voltage",
             e->name, is_storage(e) ? "give it an ic, or " : "");
    return level;
}

/* Reads the answers in the order in which ask_about_memory() asked. */
static void drive_from_past(Context *ctx, const Past *past, IndexList order, Vector *drive) {
    Circuit *charged = circuit_revise(ctx, past->mna->circuit);
    Mna mna = *past->mna;
    size_t next = 0;
    for (size_t i = 0; i < order.count; i++) {
        Element *element = &charged->elements.items[order.items[i]];
        if (!is_storage(element) || element_setting(element, SETTING_IC)) continue;
        const Expr *start = resting_level(ctx, past, &next, element);
        element_set(ctx, element, SETTING_IC, start);
        step(ctx, start, "The DC sources leave %s(%s) at",
             element->kind == ELEMENT_INDUCTOR ? "i" : "v", element->name);
    }
    mna.circuit = charged;
    mna_drive_initial_conditions(ctx, &mna, drive);
    for (size_t i = 0; i < mna.system.stamps.count; i++) {
        const Stamp *stamp = &mna.system.stamps.items[i];
        if (!has_other_memory(ctx, &mna, stamp)) continue;
        const Expr *x0 = resting_level(ctx, past, &next, &charged->elements.items[stamp->owner]);
        const Expr *y0 = resting_level(ctx, past, &next, &charged->elements.items[stamp->owner]);
        const Expr *excess = expr_subtract(ctx, expr_multiply(ctx, stamp->weight, x0), y0);
        if (!expr_is(excess, 0))
            LIST_PUSH(ctx, *drive, (Component){stamp->row, expr_divide(ctx, excess, expr_s(ctx))});
    }
}

/* The level that SPICE gives a waveform before it starts; ours is off, unless it has a DC value. */
static void note_source(Context *ctx, const Element *source, const Expr *before, bool from_rest) {
    if (source->mode == SOURCE_AC && !element_is_signal(ctx, source))
        note(ctx, "%s is an AC source, so it is off; give it a STEP or a signal in t",
             source->name);
    if (!source->waveform || from_rest || !expr_is(before, 0)) return;
    const size_t first = source->waveform->kind == WAVEFORM_PWL;
    if (first >= source->waveform->arguments.count) return;
    const Expr *level = source->waveform->arguments.items[first];
    if (!expr_is(level, 0))
        note(ctx, "%s is off before t = 0; to start from its first level, as SPICE does, add DC %s",
             source->name, expr_describe(ctx, level));
}

/* With a `reading`, also sets `before` to what that was, or to NULL. */
static Vector build_drive(Context *ctx, const Mna *mna, bool from_rest, const Vector *reading,
                          const Expr **before) {
    const IndexList order = circuit_sorted_elements(ctx, mna->circuit);
    Vector drive = {0};
    Past past = {.mna = mna};
    bool overridden = false;
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &mna->circuit->elements.items[order.items[i]];
        overridden = overridden || element_setting(element, SETTING_IC);
        if (!element_is_source(element)) continue;
        const Expr *transform = transient_source(ctx, mna->circuit, element);
        const Expr *level = level_before(ctx, element, from_rest);
        note_source(ctx, element, level, from_rest);
        step(ctx, transform, "The transform of %s", element->name);
        mna_drive_source(ctx, mna, &drive, order.items[i], transform);
        mna_drive_source(ctx, mna, &past.drive, order.items[i], level);
    }
    *before = overridden ? NULL : expr_integer(ctx, 0);
    if (past.drive.count == 0) {
        mna_drive_initial_conditions(ctx, mna, &drive);
        return drive;
    }
    ask_about_memory(ctx, &past, order);
    if (reading && !overridden)
        LIST_PUSH(ctx, past.questions, (Question){.drive = past.drive, .output = *reading});
    answer_questions(ctx, &past);
    if (reading && !overridden) *before = past.levels.items[past.levels.count - 1];
    drive_from_past(ctx, &past, order, &drive);
    return drive;
}

Vector transient_drive(Context *ctx, const Mna *mna, bool from_rest) {
    const Expr *before;
    return build_drive(ctx, mna, from_rest, NULL, &before);
}

static void refuse_time_in_values(Context *ctx, const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *e = &circuit->elements.items[i];
        if (!element_is_source(e) && e->value && expr_contains(ctx, e->value, expr_t(ctx)))
            fail(ctx, ERROR_INPUT, "%sthe value of %s changes with t, which only a source's may",
                 origin_prefix(ctx, e->origin), e->name);
    }
}

static void note_standstill(Context *ctx, const Circuit *circuit) {
    bool has_source = false;
    for (size_t i = 0; i < circuit->elements.count; i++) {
        const Element *e = &circuit->elements.items[i];
        if (element_is_signal(ctx, e) || element_setting(e, SETTING_IC)) return;
        if (element_is_source(e) && e->mode == SOURCE_UNMARKED) return;
        has_source = has_source || !expr_is(level_before(ctx, e, false), 0);
    }
    if (has_source)
        note(ctx, "nothing changes, as the DC sources have always been on; --from-rest switches "
                  "them on at t = 0");
}

/* Each signal gets a question of its own and is multiplied in afterwards, so that its delays and
 * poles never enter the determinants. */
Transient transient_solve(Context *ctx, const Circuit *circuit, Probe probe, bool from_rest) {
    refuse_time_in_values(ctx, circuit);
    if (!from_rest) note_standstill(ctx, circuit);
    const Mna *mna = mna_build(ctx, circuit, &probe, 1);
    const Vector reading = mna_probe(ctx, mna, probe);
    Transient result;
    const Vector drive = build_drive(ctx, mna, from_rest, &reading, &result.before);
    mna_record_equations(ctx, mna, drive);

    LIST(Question) questions = {0};
    ExprList terms = {0};
    LIST_PUSH(ctx, questions, (Question){.output = reading});
    LIST_PUSH(ctx, terms, expr_integer(ctx, 1));
    for (size_t i = 0; i < drive.count; i++) {
        if (!holds_s(ctx, drive.items[i].weight)) {
            LIST_PUSH(ctx, questions.items[0].drive, drive.items[i]);
            continue;
        }
        Question question = {.output = reading};
        LIST_PUSH(ctx, question.drive, (Component){drive.items[i].edge, expr_integer(ctx, 1)});
        LIST_PUSH(ctx, questions, question);
        LIST_PUSH(ctx, terms, drive.items[i].weight);
    }
    const Answer *answers = mna_solve(ctx, mna, questions.items, questions.count, ANY_FORM);
    for (size_t i = 0; i < terms.count; i++)
        terms.items[i] = expr_multiply(ctx, terms.items[i], value_of(ctx, answers[i]));
    result.transform = expr_sum(ctx, terms.items, terms.count);
    step(ctx, result.transform, "The transform of %s", probe.label);
    return result;
}

/* The one traversal that writes a formula, in whatever notation.
 *
 * It is the usual descent (a sum is terms, a term is factors, a factor may hold a sum), but what
 * remains to be written waits on a stack of tasks and not on the C stack, so a formula may be of
 * any depth. Doing a task plans the tasks that it consists of:
 *
 *     FORMULA a*(b + c)   ->   FACTOR a,  TEXT "*",  FACTOR b + c
 *     FACTOR b + c        ->   TEXT "(",  FORMULA b + c,  TEXT ")"
 *
 * Lines are filled greedily: a term or factor that fits on a line is never broken, and one that
 * does not fit on the rest of the present line starts the next. */
#include "io/print/formula/writer.h"

#include <math.h>
#include <string.h>

#include "io/print/formula/atom.h"
#include "io/print/formula/extent.h"
#include "io/print/formula/shape.h"

/* Where a task stands. */
typedef struct {
    bool boxed;       /* no line breaks here */
    bool flat;        /* no stacked fractions here */
    const Expr *gate; /* in code: a delayed step that multiplies all of this, or NULL */
} Place;

typedef enum {
    TASK_TEXT,
    TASK_FORMULA,
    TASK_SUMMAND, /* a term that has no shape yet */
    TASK_RELEASE, /* frees the shape of a summand */
    TASK_TERM,
    TASK_DIVISOR,
    TASK_FACTOR
} TaskKind;

typedef struct {
    TaskKind kind;
    Place place;
    bool leads; /* a term or factor with no operator before it */
    union {
        const char *text;
        const Expr *formula;
        const ShownTerm *term;
        const ShownFactor *factor;
        Region *region;
    };
} Task;

typedef struct {
    Writer *writer;
    const Notation *notation;
    LIST(Task) tasks;
} Agenda;

enum {
    LONG_SUM = 64,
    CONTINUATION_INDENT = 2,
    TALLNESS_HORIZON = 400,
    TASKS_PER_PROGRESS = 1 << 14
};

static void plan(Agenda *agenda, Task task) {
    LIST_PUSH(agenda->writer->ctx, agenda->tasks, task);
}

static void plan_text(Agenda *agenda, const char *text) {
    if (text && *text) plan(agenda, (Task){.kind = TASK_TEXT, .text = text});
}

static void plan_formula(Agenda *agenda, const Expr *e, Place place) {
    plan(agenda, (Task){.kind = TASK_FORMULA, .place = place, .formula = e});
}

static bool stacks(const Notation *notation, Place place) {
    return notation->fraction.open && !place.flat;
}

/* The place of an operand of a fraction, power, root or call. */
static Place inside(const Notation *notation, Place place, bool flat) {
    return (Place){place.boxed || notation->is_typeset, place.flat || flat, place.gate};
}

static double factor_width(const Writer *writer, const ShownFactor *factor, bool stacked,
                           double limit) {
    enum { POWER_OF_TEN = 6, BRACKETS = 2 };
    if (!factor->base)
        return (double)strlen(factor->numeral.mantissa) +
               (factor->numeral.exponent ? POWER_OF_TEN : 0);
    double width = extent_of(&writer->sharing, factor->base, stacked, limit).width;
    if (factor->exponent)
        width += extent_of(&writer->sharing, factor->exponent, false, limit).width;
    if (factor->base->kind == EXPR_SUM && !sharing_name(&writer->sharing, factor->base))
        width += BRACKETS;
    return writer->notation->is_typeset ? width : width + (double)strlen(writer->notation->times);
}

static double term_width(const Writer *writer, const ShownTerm *term, bool stacked, double limit) {
    double sides[2] = {0, 0};
    for (size_t side = 0; side < 2; side++) {
        ShownFactors factors = side ? term->below : term->above;
        for (size_t i = 0; i < factors.count && sides[side] <= limit; i++)
            sides[side] += factor_width(writer, &factors.items[i], stacked, limit);
    }
    return stacked ? fmax(sides[0], sides[1]) : sides[0] + sides[1];
}

/* Starts a new line if what comes next calls for it. `place` becomes boxed if that fits a line. */
static bool make_room(Writer *writer, double width, bool may_break, Place *place) {
    double line = writer->notation->line_width;
    bool fits_a_line = width <= line;
    bool breaks = may_break && writer->column + (fits_a_line ? width : line / 2) > line;
    if (breaks) {
        write_text(writer, writer->notation->line_break);
        writer->column = CONTINUATION_INDENT;
    }
    if (fits_a_line) writer->column += width;
    place->boxed = fits_a_line;
    return breaks;
}

/* Compilers recurse over a chain of operators, so a long one is bracketed in runs, and in runs of
 * runs. Returns how many of these runs start at `position`. */
static size_t runs_starting(const Notation *notation, size_t position, size_t count) {
    size_t runs = 0, step = notation->longest_chain;
    for (size_t length = step; step && length < count && position % length == 0; length *= step)
        runs++;
    return runs;
}

static void plan_operand(Agenda *agenda, Task operand, size_t index, size_t count,
                         const char *joint) {
    const Notation *notation = agenda->notation;
    size_t opening = runs_starting(notation, index, count);
    size_t closing = runs_starting(notation, index + 1 == count ? 0 : index + 1, count);
    operand.leads = index == 0 || opening > 0;
    if (index > 0 && opening > 0) {
        if (!operand.place.boxed) plan_text(agenda, notation->line_break);
        plan_text(agenda, joint);
    }
    while (opening--) plan_text(agenda, notation->brackets.open);
    plan(agenda, operand);
    while (closing--) plan_text(agenda, notation->brackets.close);
}

static void plan_factors(Agenda *agenda, ShownFactors factors, Place place) {
    for (size_t i = 0; i < factors.count; i++) {
        Task task = {.kind = TASK_FACTOR, .place = place, .factor = &factors.items[i]};
        plan_operand(agenda, task, i, factors.count, agenda->notation->times);
    }
}

static void do_formula(Agenda *agenda, const Expr *e, Place place) {
    Writer *writer = agenda->writer;
    e = sharing_unwrap(&writer->sharing, e);
    if (write_atom(writer, e)) return;
    if (e->function == FUNCTION_EXPANSION) {
        write_expansion(writer, e, !place.boxed);
        return;
    }
    ExprList summands = shape_summands(writer->ctx, &writer->sharing, e);
    ShownTerms terms = {0};
    if (summands.count < LONG_SUM) terms = shape_sum(writer->ctx, &writer->sharing, summands);
    for (size_t i = 0; i < summands.count; i++) {
        Task task = {.kind = TASK_SUMMAND, .place = place, .formula = summands.items[i]};
        if (terms.count) task = (Task){.kind = TASK_TERM, .place = place, .term = &terms.items[i]};
        plan_operand(agenda, task, i, summands.count, agenda->notation->plus);
    }
}

/* The bar of a fraction serves as the brackets of a sum that stands alone on one side of it. */
static void plan_side(Agenda *agenda, ShownFactors side, Place place) {
    if (side.count == 1 && side.items[0].base && !side.items[0].exponent)
        plan_formula(agenda, side.items[0].base, place);
    else
        plan_factors(agenda, side, place);
}

static void plan_stacked(Agenda *agenda, const ShownTerm *term, Place place) {
    const Notation *notation = agenda->notation;
    plan_text(agenda, notation->fraction.open);
    plan_side(agenda, term->above, inside(notation, place, false));
    plan_text(agenda, notation->fraction.middle);
    plan_side(agenda, term->below, inside(notation, place, false));
    plan_text(agenda, notation->fraction.close);
}

static void do_divisor(Agenda *agenda, ShownFactors below, Place place) {
    const Notation *notation = agenda->notation;
    if (!place.boxed) {
        ShownTerm alone = {.above = below};
        bool stacked = stacks(notation, place);
        double width = term_width(agenda->writer, &alone, stacked, notation->line_width);
        make_room(agenda->writer, width, true, &place);
    }
    bool bracketed = below.count > 1 || (notation->is_typeset && below.items[0].numeral.exponent);
    plan_text(agenda, notation->over);
    if (bracketed) plan_text(agenda, notation->brackets.open);
    plan_factors(agenda, below, place);
    if (bracketed) plan_text(agenda, notation->brackets.close);
}

static const Expr *find_gate(ShownFactors factors, const Expr *otherwise) {
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *e = factors.items[i].base;
        if (e && e->function == FUNCTION_STEP && e->args[0]->count && !factors.items[i].exponent)
            return e;
    }
    return otherwise;
}

static void do_term(Agenda *agenda, const ShownTerm *term, bool leads, Place place) {
    Writer *writer = agenda->writer;
    const Notation *notation = agenda->notation;
    bool stacked = stacks(notation, place);
    if (!place.boxed) {
        double width = term_width(writer, term, stacked, notation->line_width);
        make_room(writer, width, !leads, &place);
        if (!leads) writer->column += EXTENT_OF_SIGN;
    }
    if (writer->sharing.for_code) place.gate = find_gate(term->above, place.gate);
    if (!leads) write_text(writer, term->negative ? notation->minus : notation->plus);
    if (leads && term->negative) write_text(writer, notation->negation);

    if (term->below.count && stacked && place.boxed) {
        plan_stacked(agenda, term, place);
        return;
    }
    plan_factors(agenda, term->above, place);
    if (term->below.count) plan(agenda, (Task){.kind = TASK_DIVISOR, .place = place, .term = term});
}

/* The terms of a long sum are shaped one at a time, so that their shapes are never held together.
 */
static void do_summand(Agenda *agenda, const Expr *e, bool leads, Place place) {
    Context *ctx = agenda->writer->ctx;
    Region *region = region_enter(ctx);
    ShownTerm *term = NEW(ctx, ShownTerm);
    *term = shape_quotient(ctx, &agenda->writer->sharing, (Ratio){e, NULL});
    do_term(agenda, term, leads, place);
    plan(agenda, (Task){.kind = TASK_RELEASE, .region = region});
}

static void plan_framed(Agenda *agenda, Frame frame, const Expr *e, Place place) {
    plan_text(agenda, frame.open);
    plan_formula(agenda, e, place);
    plan_text(agenda, frame.close);
}

static void plan_bracketed(Agenda *agenda, const Expr *e, Place place) {
    const Notation *notation = agenda->notation;
    bool tall = notation->tall_brackets.open && place.boxed && !place.flat &&
                extent_of(&agenda->writer->sharing, e, true, TALLNESS_HORIZON).tall;
    plan_framed(agenda, tall ? notation->tall_brackets : notation->brackets, e, place);
}

/* Whether e needs no brackets as an operand of a power. */
static bool is_tight(const Agenda *agenda, const Expr *e) {
    const Writer *writer = agenda->writer;
    e = sharing_unwrap(&writer->sharing, e);
    if (sharing_name(&writer->sharing, e)) return true;
    if (e->kind == EXPR_CALL)
        return e->function != FUNCTION_EXPANSION &&
               !(e->function == FUNCTION_EXP && agenda->notation->is_typeset);
    if (e->kind != EXPR_NUMBER) return e->count == 0;
    ShownTerm number = shape_quotient(writer->ctx, &writer->sharing, (Ratio){e, NULL});
    return !number.negative && number.below.count == 0 &&
           number.above.items[0].numeral.exponent == 0;
}

static void plan_power_operand(Agenda *agenda, const Expr *e, bool enclosed, Place place) {
    if (enclosed || is_tight(agenda, e))
        plan_formula(agenda, e, place);
    else
        plan_bracketed(agenda, e, place);
}

static bool is_one_half(const Expr *e) {
    return e->kind == EXPR_NUMBER && integer_is(e->number->numerator, 1) &&
           integer_is(e->number->denominator, 2);
}

static void plan_power(Agenda *agenda, const Expr *base, const Expr *exponent, Place place) {
    const Notation *notation = agenda->notation;
    place = inside(notation, place, false);
    if (is_one_half(exponent)) {
        plan_framed(agenda, notation->root, base, place);
        return;
    }
    int64_t whole;
    bool is_whole =
        notation->whole_power.open && expr_to_int(exponent, &whole) && whole <= INT32_MAX;
    Frame frame = is_whole ? notation->whole_power : notation->power;
    plan_text(agenda, frame.open);
    plan_power_operand(agenda, base, notation->power_is_call, place);
    plan_text(agenda, frame.middle);
    if (is_whole)
        plan_text(agenda, integer_to_string(agenda->writer->ctx, integer_of(whole)));
    else
        plan_power_operand(agenda, exponent, notation->power_is_call || notation->is_typeset,
                           inside(notation, place, true));
    plan_text(agenda, frame.close);
}

/* Before its step, exp(-a*(t - T))*u(t - T) would be infinity times 0 in floating point. With the
 * step inside as well, it is 1 times 0. */
static void plan_call(Agenda *agenda, const Expr *e, Place place) {
    const Notation *notation = agenda->notation;
    bool grows =
        e->function == FUNCTION_EXP || e->function == FUNCTION_SINH || e->function == FUNCTION_COSH;
    const Expr *argument = e->args[0];
    if (grows && place.gate) argument = expr_multiply(agenda->writer->ctx, argument, place.gate);
    place = inside(notation, place, true);
    place.gate = NULL;
    if (e->count == 1) {
        plan_framed(agenda, notation->calls[e->function], argument, place);
        return;
    }
    size_t first = notation->is_typeset ? 1 : 0; /* the order is typeset before the argument */
    plan_text(agenda, notation->derivative.open);
    plan_formula(agenda, e->args[first], place);
    plan_text(agenda, notation->derivative.middle);
    plan_formula(agenda, e->args[1 - first], place);
    plan_text(agenda, notation->derivative.close);
}

static bool starts_with_digit(const ShownFactor *factor) {
    return !factor->base || (factor->base->kind == EXPR_NUMBER && !is_one_half(factor->exponent));
}

static void do_factor(Agenda *agenda, const ShownFactor *factor, bool leads, Place place) {
    Writer *writer = agenda->writer;
    const Notation *notation = agenda->notation;
    bool new_line = false;
    if (!place.boxed) {
        double width = factor_width(writer, factor, stacks(notation, place), notation->line_width);
        new_line = make_room(writer, width, !leads, &place);
    }
    if (!leads) {
        bool visible = notation->visible_times && (new_line || starts_with_digit(factor));
        write_text(writer, visible ? notation->visible_times : notation->times);
    }
    if (!factor->base && !place.boxed && notation->is_typeset)
        write_broken_numeral(writer, factor->numeral);
    else if (!factor->base)
        write_numeral(writer, factor->numeral);
    else if (factor->exponent)
        plan_power(agenda, factor->base, factor->exponent, place);
    else if (write_atom(writer, factor->base))
        return;
    else if (factor->base->kind == EXPR_CALL && factor->base->function != FUNCTION_EXPANSION)
        plan_call(agenda, factor->base, place);
    else
        plan_bracketed(agenda, factor->base, place);
}

/* Tasks are planned in reading order, and then turned round so that the first is on top. */
static void do_task(Agenda *agenda, Task task) {
    size_t first = agenda->tasks.count;
    switch (task.kind) {
    case TASK_TEXT: write_text(agenda->writer, task.text); break;
    case TASK_FORMULA: do_formula(agenda, task.formula, task.place); break;
    case TASK_SUMMAND: do_summand(agenda, task.formula, task.leads, task.place); break;
    case TASK_RELEASE: region_free(agenda->writer->ctx, task.region); break;
    case TASK_TERM: do_term(agenda, task.term, task.leads, task.place); break;
    case TASK_DIVISOR: do_divisor(agenda, task.term->below, task.place); break;
    case TASK_FACTOR: do_factor(agenda, task.factor, task.leads, task.place); break;
    }
    for (size_t end = agenda->tasks.count; first + 1 < end; first++, end--) {
        Task swapped = agenda->tasks.items[first];
        agenda->tasks.items[first] = agenda->tasks.items[end - 1];
        agenda->tasks.items[end - 1] = swapped;
    }
}

static bool is_whole_formula(Ratio ratio) {
    return !ratio.denominator || expr_is(ratio.denominator, 1);
}

void write_ratio(Writer *writer, Ratio ratio) {
    Context *ctx = writer->ctx;
    text_reserve(ctx, writer->out, 1); /* so that the text is not born in the scratch region */
    Region *scratch = region_enter(ctx);
    Agenda agenda = {.writer = writer, .notation = writer->notation};
    Place place = {.boxed = !writer->breaks_lines};
    ShownTerm quotient;
    ratio = shape_without_minus(ctx, &writer->sharing, ratio);
    if (is_whole_formula(ratio)) {
        plan_formula(&agenda, ratio.numerator, place);
    } else {
        quotient = shape_quotient(ctx, &writer->sharing, ratio);
        plan(&agenda, (Task){.kind = TASK_TERM, .place = place, .leads = true, .term = &quotient});
    }
    for (size_t done = 1; agenda.tasks.count; done++) {
        if (writer->byte_limit && writer->out->length > writer->byte_limit) break;
        if (done % TASKS_PER_PROGRESS == 0) progress(ctx, "writing", 0, 0);
        do_task(&agenda, agenda.tasks.items[--agenda.tasks.count]);
    }
    region_free(ctx, scratch);
}

void write_formula(Writer *writer, const Expr *e) {
    write_ratio(writer, (Ratio){e, NULL});
}

void write_definition(Writer *writer, const Expr *let) {
    writer->sharing.defining = let;
    write_formula(writer, let);
    writer->sharing.defining = NULL;
}

double writer_width(const Writer *writer, Ratio ratio, double limit) {
    bool stacked = writer->notation->fraction.open != NULL;
    double above = extent_of(&writer->sharing, ratio.numerator, stacked, limit).width;
    if (is_whole_formula(ratio)) return above;
    double below = extent_of(&writer->sharing, ratio.denominator, stacked, limit).width;
    return stacked ? fmax(above, below) : above + below;
}

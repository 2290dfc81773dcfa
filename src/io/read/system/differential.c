/* A differential equation is read in two passes. The first finds which names are its output and its
 * input. The second spells each of their derivatives as a symbol, y.2 for y'', and puts in the '*'
 * that people leave out. The coefficients are then the formula's derivatives by those symbols. */
#include <string.h>

#include "cas/expr/derivative.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "io/read/system/mention.h"
#include "io/read/system/system.h"

typedef LIST(Mention) MentionList;

typedef struct {
    Context *ctx;
    const char *text;
    const FormulaOptions *options;
    const char *output, *input; /* the input may be NULL */
    StringList signals;         /* those two */
    MentionList mentions;       /* of them, in the equation */
} Reader;

static _Noreturn void refuse(const Reader *r, Slice part, const char *cause) {
    slice_fail(r->ctx, r->text, part, cause);
}

static MentionList all_mentions(Context *ctx, Slice equation) {
    const char *usual[] = {"y", "u", "x"};
    MentionList found = {0};
    for (const char *p = equation.start; p < equation.end;) {
        if (skip_name(p) == p) {
            p = skip_decimal(p) > p ? skip_decimal(p) : p + 1;
            continue;
        }
        const Mention mention = mention_read(ctx, p, (StringList){usual, COUNT_OF(usual), 0});
        p = mention.place.end;
        if (*p != '(' || mention.order) LIST_PUSH(ctx, found, mention);
    }
    return found;
}

static bool is_named(Mention mention, const char *name) {
    return name && string_equal(mention.name, name);
}

static const Mention *find_output(const Reader *r, MentionList all, Slice equation) {
    const Mention *best = NULL;
    for (size_t i = 0; i < all.count; i++) {
        const Mention *m = &all.items[i];
        if (is_named(*m, "y")) return m;
        if (m->order > (best ? best->order : 0) && !is_named(*m, "u")) best = m;
    }
    if (!best)
        refuse(r, equation, "there is no derivative here; write it as in y'' + 3*y' + 2*y = u");
    return best;
}

/* u(t) is the step, as in any formula, unless `u_of_t_is_input`. */
static bool is_input(const Reader *r, Mention m, bool u_of_t_is_input) {
    if (is_named(m, r->output)) return false;
    if (is_named(m, "u")) return m.order || !m.with_time || u_of_t_is_input;
    return m.order || m.with_time;
}

static void find_input(Reader *r, MentionList all, bool u_of_t_is_input) {
    Context *ctx = r->ctx;
    bool has_x = false, has_u_of_t = false;
    for (size_t i = 0; i < all.count; i++) {
        const Mention m = all.items[i];
        has_x |= is_named(m, "x") && !is_named(m, r->output);
        has_u_of_t |= is_named(m, "u") && m.with_time && !m.order;
        if (!is_input(r, m, u_of_t_is_input)) continue;
        const size_t length = strlen(m.name), tail = strlen(r->output);
        if (length > tail && string_equal(m.name + length - tail, r->output))
            refuse(r, m.place, string_printf(ctx, "for a product, write '*' before %s", r->output));
        if (r->input && !is_named(m, r->input))
            refuse(r, m.place,
                   string_printf(ctx, "there can be only one input, and that is %s", r->input));
        r->input = m.name;
    }
    if (!r->input && has_x) r->input = "x";
    if (has_u_of_t && r->input && string_equal(r->input, "u"))
        note(ctx, "u(t) is taken as the input; for the unit step, write 1");
    else if (has_u_of_t)
        note(ctx, "u(t) is taken as the unit step; for the input, write u");
}

static const char *symbol_name(Context *ctx, Mention m) {
    return string_printf(ctx, "%s.%zu", m.name, m.order);
}

/* Whether a name that touches a number is a factor, and not a suffix such as the k of 4.7k. */
static bool is_factor(const Reader *r, Mention m) {
    return mention_is_among(m, r->signals) || is_named(m, "t") || formula_has_function(m.name);
}

/* Whether it is a use of the output or the input: u(t - 1) is always a step. */
static bool is_signal(const Reader *r, Mention m) {
    return mention_is_among(m, r->signals) && !(is_named(m, "u") && *m.place.end == '(');
}

static const Expr *read_side(Reader *r, Slice side) {
    Context *ctx = r->ctx;
    Respelling spelling = {.source = r->text};
    enum { AFTER_OPERATOR, AFTER_NUMBER, AFTER_OPERAND } state = AFTER_OPERATOR;
    for (Slice part = {side.start, side.start}; (part.start = part.end) < side.end;) {
        const char *p = part.start;
        if (skip_name(p) == p) {
            part.end = skip_decimal(p) > p ? skip_decimal(p) : p + 1;
            if (*p == '(' && state == AFTER_NUMBER) respell_as(ctx, &spelling, part, "*");
            respell_copy(ctx, &spelling, part);
            if (skip_decimal(p) > p)
                state = AFTER_NUMBER;
            else if (*p == ')' || skip_spaces(p) == p || state == AFTER_NUMBER)
                state = *p == ')' || skip_spaces(p) > p ? AFTER_OPERAND : AFTER_OPERATOR;
            continue;
        }
        const Mention m = mention_read(ctx, p, r->signals);
        part = m.place;
        if (state != AFTER_OPERATOR && is_factor(r, m)) respell_as(ctx, &spelling, part, "*");
        state = AFTER_OPERAND;
        if (is_signal(r, m)) {
            if (*part.end == '(')
                refuse(r, part, string_printf(ctx, "%s can be taken only at the time t", m.name));
            respell_as(ctx, &spelling, part, symbol_name(ctx, m));
            LIST_PUSH(ctx, r->mentions, m);
        } else {
            respell_copy(ctx, &spelling, part);
        }
    }
    return respell_read(ctx, &spelling, side, r->options);
}

static const Expr *coefficient_of(const Reader *r, const Expr *balance, Mention m) {
    Context *ctx = r->ctx;
    const Expr *c = expr_differentiate(ctx, balance, expr_symbol(ctx, symbol_name(ctx, m)));
    c = expr_cancel(ctx, c);
    for (size_t i = 0; i < r->mentions.count; i++)
        if (expr_contains(ctx, c, expr_symbol(ctx, symbol_name(ctx, r->mentions.items[i]))))
            refuse(r, m.place, "the equation is not linear in this");
    if (expr_contains(ctx, c, expr_t(ctx)) || expr_contains(ctx, c, expr_s(ctx)))
        refuse(r, m.place,
               string_printf(ctx, "its coefficient %s is not constant", expr_describe(ctx, c)));
    return c;
}

/* `balance` is left - right; so the input's coefficients change their sign. */
static Differential take_apart(const Reader *r, const Expr *balance) {
    Context *ctx = r->ctx;
    const Expr *zero = expr_integer(ctx, 0);
    ExprList output = {0}, input = {0};
    Substitution at_rest = {0};
    for (size_t i = 0; i < r->mentions.count; i++) {
        const Mention m = r->mentions.items[i];
        const Expr *c = coefficient_of(r, balance, m);
        ExprList *list = is_named(m, r->output) ? &output : &input;
        while (list->count <= m.order) LIST_PUSH(ctx, *list, zero);
        list->items[m.order] = list == &output ? c : expr_negate(ctx, c);
        substitution_put(ctx, &at_rest, expr_symbol(ctx, symbol_name(ctx, m)), zero);
    }
    Differential equation = {.output = coefficients_new(ctx, output.items, output.count)};
    equation.input = coefficients_new(ctx, input.items, input.count);
    equation.forcing = expr_expand(ctx, expr_negate(ctx, expr_substitute(ctx, balance, &at_rest)));
    return equation;
}

/* y'(0) = 2. */
static void read_initial_value(Reader *r, Slice part, Differential *equation) {
    Context *ctx = r->ctx;
    const SliceList sides = slice_split(ctx, part, "=");
    const Mention m = mention_read(ctx, part.start, r->signals);
    const char *instant = m.place.end;
    const bool at_zero = !strncmp(instant, "(0)", 3) || !strncmp(instant, "(0-)", 4);
    if (sides.count != 2 || !is_named(m, r->output) || !at_zero ||
        strchr(instant, ')') + 1 != sides.items[0].end)
        refuse(r, part,
               string_printf(ctx, "expected an initial value, such as %s(0) = 1", r->output));
    const size_t order = equation->output.count - 1;
    if (m.order >= order)
        refuse(r, sides.items[0],
               string_printf(ctx, "an equation of order %zu leaves no choice of this", order));
    Respelling spelling = {.source = r->text};
    respell_copy(ctx, &spelling, sides.items[1]);
    while (equation->initial.count < order) LIST_PUSH(ctx, equation->initial, NULL);
    if (equation->initial.items[m.order]) refuse(r, sides.items[0], "this was given before");
    equation->initial.items[m.order] = respell_read(ctx, &spelling, sides.items[1], r->options);
}

static void note_constant_forcing(Context *ctx, const Differential *equation) {
    const Expr *forcing = equation->forcing;
    if (forcing->has_symbol && !expr_contains(ctx, forcing, expr_t(ctx)))
        note(ctx, "%s is taken as a constant that drives the equation; an input is called u",
             expr_describe(ctx, forcing));
}

Differential system_read_differential(Context *ctx, const char *text, const FormulaOptions *options,
                                      bool to_be_solved) {
    Reader r = {.ctx = ctx, .text = text, .options = options};
    const SliceList parts = slice_split(ctx, (Slice){text, text + strlen(text)}, ",;");
    const Slice whole = parts.items[0];
    const SliceList sides = slice_split(ctx, whole, "=");
    if (sides.count > 2) refuse(&r, whole, "an equation has one '='");
    const MentionList all = all_mentions(ctx, whole);
    r.output = find_output(&r, all, whole)->name;
    for (size_t i = 0; i < all.count; i++) to_be_solved |= is_named(all.items[i], "t");
    find_input(&r, all, !to_be_solved && parts.count == 1);
    LIST_PUSH(ctx, r.signals, r.output);
    if (r.input) LIST_PUSH(ctx, r.signals, r.input);
    const Expr *balance = read_side(&r, sides.items[0]);
    if (sides.count == 2) balance = expr_subtract(ctx, balance, read_side(&r, sides.items[1]));
    Differential equation = take_apart(&r, balance);
    if (equation.output.count == 0)
        refuse(&r, whole, string_printf(ctx, "%s drops out of this equation", r.output));
    if (expr_has_minus(coefficients_leading(equation.output)))
        equation = take_apart(&r, expr_negate(ctx, balance));
    for (size_t i = 1; i < parts.count; i++)
        if (parts.items[i].start < parts.items[i].end)
            read_initial_value(&r, parts.items[i], &equation);
    for (size_t k = 0; k < equation.initial.count; k++)
        if (!equation.initial.items[k]) equation.initial.items[k] = expr_integer(ctx, 0);
    note_constant_forcing(ctx, &equation);
    return equation;
}

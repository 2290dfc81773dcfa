/* The calls in a netlist's formulas that the one formula syntax lacks: a .func, the v() and i() of
 * a behavioural source, and SPICE's and Lcapy's own functions. */
#include <math.h>
#include <string.h>

#include "cas/expr/evaluate.h"
#include "io/read/netlist/line.h"
#include "io/read/netlist/value.h"

/* Functions that call others twice take exponential time, so their bodies are counted. */
enum { FUNCTION_BYTES_AT_FIRST = 2000000, FUNCTION_BYTES_PER_CARD = 1000, CALL_BYTES = 8 };

static bool holds_control(Context *ctx, const Expr *e) {
    ExprList symbols = expr_symbols(ctx, e);
    for (size_t i = 0; i < symbols.count; i++)
        if (strchr(symbols.items[i]->name, '(')) return true;
    return false;
}

double number_of(Reader *reader, const Expr *e, const char *purpose) {
    Context *ctx = reader->ctx;
    e = parameters_resolve(reader, e);
    if (e->has_symbol && holds_control(ctx, e))
        fail(ctx, ERROR_INPUT, "%s of a voltage or current is non-linear, and cannot be analysed",
             purpose);
    if (e->has_symbol)
        fail(ctx, ERROR_INPUT, "%s needs a number, and %s is none", purpose, expr_describe(ctx, e));
    Complex value = expr_evaluate(ctx, e);
    if (value.im != 0 || !isfinite(value.re))
        fail(ctx, ERROR_INPUT, "%s needs a real number of ordinary size", purpose);
    return value.re;
}

static const Expr *call_defined(Context *ctx, const Evaluation *caller, const FormulaCall *call) {
    Reader *reader = caller->line->reader;
    Scope *scope = caller->scope;
    size_t index = NOT_FOUND;
    for (; scope; scope = scope->caller) {
        index = block_find_definition(scope->block, call->name, true, caller->word.source->dialect);
        if (index != NOT_FOUND) break;
    }
    if (!scope) return NULL;
    const Definition *function = &scope->block->definitions.items[index];
    formula_expect_arguments(ctx, call, function->formals.count);
    reader->function_bytes += function->value.length + CALL_BYTES;
    if (reader->function_bytes >
        FUNCTION_BYTES_AT_FIRST + FUNCTION_BYTES_PER_CARD * (uint64_t)reader->cards_read)
        fail(ctx, ERROR_LIMIT, "the calls of functions are past the limit on their work");
    const Expr **actuals = NEW_ARRAY(ctx, const Expr *, call->count);
    for (size_t i = 0; i < call->count; i++) actuals[i] = formula_argument(ctx, call, i);
    Evaluation body = *caller;
    body.word = function->value;
    body.formals = function->formals;
    body.actuals = actuals;
    return evaluate_word(body);
}

static const Expr *call_control(Context *ctx, const Evaluation *evaluation,
                                const FormulaCall *call) {
    const Line *line = evaluation->line;
    if (!evaluation->controls)
        fail(ctx, ERROR_INPUT,
             "a value of %s depends on a voltage or current, so it is non-linear "
             "and cannot be analysed",
             line->name.text);
    bool is_voltage = is_among(call->name, "v");
    formula_expect_arguments(ctx, call, is_voltage && call->count == 2 ? 2 : 1);
    const char *first = formula_argument_text(ctx, call, 0), *name;
    Control control = {.element = evaluation->word};
    control.element.text = is_voltage ? NULL : first;
    if (is_voltage) {
        control.plus = line_node(line, first);
        if (call->count == 2) control.minus = line_node(line, formula_argument_text(ctx, call, 1));
        const char *const *nodes = line->reader->circuit->nodes.items;
        name = string_printf(ctx, "v(%s,%s)", nodes[control.plus], nodes[control.minus]);
    } else {
        name = string_printf(ctx, "i(%s)", first);
    }
    control.symbol = expr_symbol(ctx, name);
    LIST_PUSH(ctx, *evaluation->controls, control);
    return control.symbol;
}

/* A call whose value hangs on the numbers that its arguments come to. */
typedef struct {
    Context *ctx;
    Reader *reader;
    const FormulaCall *call;
} Decision;

static const Expr *argument(const Decision *d, size_t index) {
    return formula_argument(d->ctx, d->call, index);
}

static int sign_of(const Decision *d, const Expr *e) {
    const char *name = d->call->name;
    const char *purpose = is_letter(name[0]) ? string_printf(d->ctx, "%s()", name) : "a condition";
    double value = number_of(d->reader, e, purpose);
    return (value > 0) - (value < 0);
}

static const Expr *lesser(const Decision *d, const Expr *a, const Expr *b, int direction) {
    return direction * sign_of(d, expr_subtract(d->ctx, a, b)) <= 0 ? a : b;
}

static const Expr *call_extreme(const Decision *d) {
    const Expr *best = argument(d, 0);
    for (size_t i = 1; i < d->call->count; i++)
        best = lesser(d, best, argument(d, i), is_among(d->call->name, "min") ? 1 : -1);
    return best;
}

/* With two arguments, limit() is a random choice about the first. */
static const Expr *call_limit(const Decision *d) {
    const Expr *x = argument(d, 0);
    if (d->call->count == 2) return x;
    formula_expect_arguments(d->ctx, d->call, 3);
    const Expr *a = argument(d, 1), *b = argument(d, 2);
    const Expr *low = lesser(d, a, b, 1), *high = lesser(d, a, b, -1);
    return lesser(d, lesser(d, x, low, -1), high, 1);
}

static const Expr *call_comparison(const Decision *d) {
    const char *name = d->call->name;
    const Expr *left = argument(d, 0);
    int sign = sign_of(d, expr_subtract(d->ctx, left, argument(d, 1)));
    bool holds = sign < 0   ? strchr(name, '<') != NULL
                 : sign > 0 ? strchr(name, '>') != NULL
                            : name[1] == '=';
    return expr_integer(d->ctx, name[0] == '!' ? sign != 0 : holds);
}

static const Expr *call_logic(const Decision *d) {
    bool first = sign_of(d, argument(d, 0)) != 0;
    char name = d->call->name[0];
    if (name == '!') return expr_integer(d->ctx, !first);
    return expr_integer(d->ctx, first == (name == '|') ? first : sign_of(d, argument(d, 1)) != 0);
}

static const Expr *call_choice(const Decision *d) {
    return argument(d, sign_of(d, argument(d, 0)) ? 1 : 2);
}

static const Expr *call_sign(const Decision *d) {
    return expr_integer(d->ctx, sign_of(d, argument(d, 0)));
}

static const Expr *call_rounding(const Decision *d) {
    Context *ctx = d->ctx;
    const char *name = d->call->name;
    const Expr *e = parameters_resolve(d->reader, argument(d, 0));
    Rational x = e->kind == EXPR_NUMBER ? *e->number
                                        : rational_from_double(ctx, number_of(d->reader, e, name));
    bool nearest = is_among(name, "round nint");
    bool mirrored = is_among(name, "ceil") || (!is_among(name, "floor") && rational_sign(x) < 0);
    if (mirrored) x = rational_negate(x);
    if (nearest) x = rational_add(ctx, x, *expr_fraction(ctx, 1, 2)->number);
    Integer whole = rational_floor(ctx, x);
    return expr_number(ctx, rational_from_integer(mirrored ? integer_negate(whole) : whole));
}

/* table(x, x1, y1, x2, y2, ...) joins its points by straight lines. */
static const Expr *call_table(const Decision *d) {
    Context *ctx = d->ctx;
    size_t count = d->call->count;
    if (count < 3 || count % 2 == 0) fail(ctx, ERROR_INPUT, "table() takes x and then pairs");
    const Expr *x = argument(d, 0);
    size_t i = 1;
    while (i < count && sign_of(d, expr_subtract(ctx, x, argument(d, i))) > 0) i += 2;
    if (i == 1 || i == count) return argument(d, i == 1 ? 2 : count - 1);
    const Expr *x0 = argument(d, i - 2), *y0 = argument(d, i - 1);
    const Expr *rise = expr_subtract(ctx, argument(d, i + 1), y0);
    const Expr *slope = expr_divide(ctx, rise, expr_subtract(ctx, argument(d, i), x0));
    return expr_add(ctx, y0, expr_multiply(ctx, slope, expr_subtract(ctx, x, x0)));
}

static const Expr *refuse_piecewise(const Decision *d) {
    fail(d->ctx, ERROR_INPUT, "%s() is non-linear, and cannot be analysed", d->call->name);
}

static const Expr *call_power(const Decision *d) {
    const Expr *base = argument(d, 0);
    if (is_among(d->call->name, "pwr") && (holds_control(d->ctx, base) || sign_of(d, base) < 0))
        fail(d->ctx, ERROR_INPUT, "simulators differ on pwr() of what may be negative; use pow()");
    return expr_power(d->ctx, base, argument(d, 1));
}

static const Expr *call_square(const Decision *d) {
    return expr_raise(d->ctx, argument(d, 0), 2);
}

static const Expr *call_log10(const Decision *d) {
    Context *ctx = d->ctx;
    const Expr *x = argument(d, 0), *ten = expr_integer(ctx, 10);
    return expr_divide(ctx, expr_call(ctx, FUNCTION_LOG, x), expr_call(ctx, FUNCTION_LOG, ten));
}

static const Expr *call_arctangent(const Decision *d) {
    return expr_call(d->ctx, FUNCTION_ATAN, argument(d, 0));
}

static const Expr *call_step(const Decision *d) {
    return expr_call(d->ctx, FUNCTION_STEP, argument(d, 0));
}

static const Expr *call_ramp(const Decision *d) {
    return expr_multiply(d->ctx, argument(d, 0), call_step(d));
}

static const Expr *call_impulse(const Decision *d) {
    return expr_delta(d->ctx, argument(d, 0), 0);
}

/* The derivative and the integral of a voltage or current. */
static const Expr *call_calculus(const Decision *d) {
    const Expr *x = argument(d, 0), *s = expr_s(d->ctx);
    if (!holds_control(d->ctx, x))
        fail(d->ctx, ERROR_INPUT, "%s() needs a voltage or a current", d->call->name);
    return is_among(d->call->name, "ddt") ? expr_multiply(d->ctx, x, s) : expr_divide(d->ctx, x, s);
}

static const Expr *call_nominal(const Decision *d) {
    return argument(d, 0);
}

static const Expr *call_provided(Context *ctx, const Evaluation *evaluation,
                                 const FormulaCall *call) {
    static const struct {
        const char *names;
        size_t count; /* of arguments; 0 for any */
        const Expr *(*apply)(const Decision *d);
    } functions[] = {
        {"min max", 0, call_extreme},
        {"limit", 0, call_limit},
        {"< <= > >= == !=", 2, call_comparison},
        {"&& || !", 0, call_logic},
        {"? if ternary_fcn", 3, call_choice},
        {"sgn sign", 1, call_sign},
        {"floor ceil int round nint", 1, call_rounding},
        {"table tbl", 0, call_table},
        {"pwl", 0, refuse_piecewise},
        {"pow pwr", 2, call_power},
        {"sqr square", 1, call_square},
        {"log10", 1, call_log10},
        {"arctan", 1, call_arctangent},
        {"stp heaviside", 1, call_step},
        {"uramp ramp", 1, call_ramp},
        {"diracdelta", 1, call_impulse},
        {"ddt idt sdt", 1, call_calculus},
        {"mc gauss agauss unif aunif", 0, call_nominal},
    };
    Decision decision = {ctx, evaluation->line->reader, call};
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        if (!is_among(call->name, functions[i].names)) continue;
        if (functions[i].count) formula_expect_arguments(ctx, call, functions[i].count);
        if (functions[i].apply != call_nominal) return functions[i].apply(&decision);
        remark(evaluation->line->faults, NOTICE_NOTE, evaluation->word,
               "the random %s() is taken at its nominal value", call->name);
        /* LTspice's gauss(sigma) is spread about zero. */
        return call->count == 1 ? expr_integer(ctx, 0) : call_nominal(&decision);
    }
    return NULL;
}

const Expr *evaluate_call(Context *ctx, const Evaluation *evaluation, const FormulaCall *call) {
    Dialect dialect = evaluation->word.source->dialect;
    const Expr *value = call_defined(ctx, evaluation, call);
    if (value) return value;
    if (dialect == DIALECT_SPICE && is_among(call->name, "v i"))
        return call_control(ctx, evaluation, call);
    if (dialect == DIALECT_SPICE && is_among(call->name, "log"))
        remark(evaluation->line->faults, NOTICE_NOTE, evaluation->word,
               "log() is read as ln(); in Xyce it would be log10()");
    if (dialect == DIALECT_LCAPY && string_equal(call->name, "H"))
        return expr_call(ctx, FUNCTION_STEP, formula_argument(ctx, call, 0));
    return call_provided(ctx, evaluation, call);
}

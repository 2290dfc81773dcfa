#include "io/print/netlist/figures.h"

#include <string.h>

#include "cas/expr/walk.h"
#include "io/print/numeral.h"
#include "io/print/print.h"

enum { LOWEST_SCALE = -15, HIGHEST_SCALE = 9, DOUBLE_DIGITS = 17, LONGEST_FIGURE_BITS = 512 };

/* Moves the point of `digits` so that `whole` of them, at least 0, stand before it. */
static void add_with_point(Context *ctx, Text *out, const char *digits, size_t whole) {
    size_t length = strlen(digits);
    text_add_bytes(ctx, out, digits, whole < length ? whole : length);
    if (whole >= length) {
        text_repeat(ctx, out, '0', whole - length);
        return;
    }
    text_add(ctx, out, whole ? "." : "0.");
    text_add(ctx, out, digits + whole);
}

static const char *with_suffix(Context *ctx, Decimal decimal) {
    static const char *const suffixes[] = {"f", "p", "n", "u", "m", "", "k", "meg", "g"};
    if (!integer_sign(decimal.digits)) return "0";
    const char *digits = integer_to_string(ctx, integer_abs(decimal.digits));
    int64_t whole = (int64_t)strlen(digits) + decimal.exponent;
    int64_t scale = whole >= 0 ? (whole - 1) / 3 * 3 : -((3 - whole) / 3 * 3);
    bool has_suffix = scale >= LOWEST_SCALE && scale <= HIGHEST_SCALE;
    Text out = {0};
    if (integer_sign(decimal.digits) < 0) text_add_char(ctx, &out, '-');
    add_with_point(ctx, &out, digits, has_suffix ? (size_t)(whole - scale) : 1);
    if (has_suffix)
        text_add(ctx, &out, suffixes[(scale - LOWEST_SCALE) / 3]);
    else
        text_printf(ctx, &out, "e%lld", (long long)(whole - 1));
    return text_string(ctx, &out);
}

/* A fraction ends as a decimal when its denominator has no prime factors but 2 and 5. Each step
 * moves the point one place, and takes those out once. */
static bool as_decimal(Context *ctx, Rational a, Decimal *decimal) {
    if (integer_bits(a.numerator) > LONGEST_FIGURE_BITS ||
        integer_bits(a.denominator) > LONGEST_FIGURE_BITS)
        return false;
    Integer ten = integer_of(10);
    *decimal = (Decimal){a.numerator, 0};
    for (Integer rest = a.denominator; !integer_is(rest, 1); decimal->exponent--) {
        Integer common = integer_gcd(ctx, rest, ten);
        if (integer_is(common, 1)) return false;
        rest = integer_quotient(ctx, rest, common);
        decimal->digits =
            integer_multiply(ctx, decimal->digits, integer_quotient(ctx, ten, common));
    }
    for (; !integer_sign(integer_modulo(ctx, decimal->digits, ten)); decimal->exponent++)
        decimal->digits = integer_quotient(ctx, decimal->digits, ten);
    return true;
}

const char *figure_of(Context *ctx, const Expr *e) {
    if (e->kind != EXPR_NUMBER) return NULL;
    if (!rational_sign(*e->number)) return "0";
    Decimal decimal;
    if (e->digits)
        decimal = rational_round(ctx, *e->number, e->digits);
    else if (!as_decimal(ctx, *e->number, &decimal))
        return NULL;
    return with_suffix(ctx, decimal);
}

/* A card has no way to share a part of a formula, so each is written as often as it is used. */
const char *formula_on_card(Context *ctx, const Expr *e) {
    enum { SURELY_SMALL_HEIGHT = 4, MAX_WRITTEN_NODES = 10000000 };
    if (e->height <= SURELY_SMALL_HEIGHT) return formula_to_string(ctx, e);
    Walk walk = expr_walk(ctx, &e, 1);
    double *sizes = NEW_ARRAY(ctx, double, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        sizes[i] = 1;
        for (size_t k = 0; k < node->count; k++)
            sizes[i] += sizes[walk_index(&walk, node->args[k])];
        if (sizes[i] > MAX_WRITTEN_NODES)
            fail(ctx, ERROR_LIMIT, "written out, a value is past the limit of %d terms and factors",
                 MAX_WRITTEN_NODES);
    }
    return formula_to_string(ctx, e);
}

/* With the fewest digits that read back as x. */
static const char *figure_of_double(Context *ctx, double x) {
    if (x == 0) return "0";
    unsigned digits = 1;
    while (digits < DOUBLE_DIGITS && !numeral_is_faithful(ctx, x, digits)) digits++;
    return with_suffix(ctx, rational_round(ctx, rational_from_double(ctx, x), digits));
}

void print_analysis_cards(Context *ctx, Text *out, Defaults defaults, const char *tran_ending) {
    enum { USUAL_STEPS = 1000 };
    static const char *const spacings[] = {"", "lin", "dec", "oct"};
    if (defaults.spacing != SPACING_NONE)
        text_printf(ctx, out, ".ac %s %.0f %s %s\n", spacings[defaults.spacing], defaults.points,
                    figure_of_double(ctx, defaults.low), figure_of_double(ctx, defaults.high));
    if (defaults.stop_time == 0) return;
    /* SPICE needs a step. */
    double step = defaults.time_step == 0 && tran_ending ? defaults.stop_time / USUAL_STEPS
                                                         : defaults.time_step;
    text_printf(ctx, out, ".tran %s %s%s\n", figure_of_double(ctx, step),
                figure_of_double(ctx, defaults.stop_time), tran_ending ? tran_ending : "");
}

const char *waveform_keyword(WaveformKind kind) {
    static const char *const keywords[] = {"SIN", "PULSE", "PWL", "EXP"};
    return keywords[kind];
}

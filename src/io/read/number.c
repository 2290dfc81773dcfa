/* A number is digits, an exponent, a scale and a unit, of which only the digits are needed:
 *
 *     4.7e-1kohm        4k7ohm
 *     '-''-'|'-'        |||'-' unit
 *      |  | | unit      ||digits after the point
 *      |  | scale       |scale, in place of the point
 *      |  exponent      digits
 *      digits
 */
#include "io/read/number.h"

#include <string.h>

#include "cas/base/character.h"

enum { WORD_DIGITS = 18, SHORT_FIELD = 64, LONGEST_QUOTE = 30 };

typedef struct {
    const char *start, *end;
} Slice;

typedef struct {
    NumberDialect dialect;
    bool alone;            /* whether the number is a whole field, and so no part of a product */
    Slice text;            /* all of the number */
    Slice whole, fraction; /* the digits before and after the point */
    Slice letters;         /* all that follows the digits and the exponent */
    int64_t exponent;      /* of ten, with the scale */
    bool plain, mil;       /* `plain`: without a point or an exponent */
} Numeral;

static size_t slice_length(Slice slice) {
    return (size_t)(slice.end - slice.start);
}

/* The precision with which a message quotes the slice. */
static int quoted(Slice slice) {
    return slice_length(slice) < LONGEST_QUOTE ? (int)slice_length(slice) : LONGEST_QUOTE;
}

static Slice digits_at(const char *text) {
    Slice digits = {text, text};
    while (is_digit(*digits.end)) digits.end++;
    return digits;
}

/* The length of the sign with which the text starts. */
static size_t read_sign(const char *text, bool *negative) {
    Character character = character_read(text);
    *negative = character_plain(character) == '-';
    return *negative || *text == '+' ? character.length : 0;
}

/* SPICE keeps Fortran's 1d3 for 1e3. */
static const char *read_exponent(const char *text, NumberDialect dialect, int64_t *exponent) {
    if (to_lower(*text) != 'e' && (to_lower(*text) != 'd' || dialect != NUMBERS_SPICE)) return text;
    bool negative;
    Slice digits = digits_at(text + 1 + read_sign(text + 1, &negative));
    int64_t size = 0;
    for (const char *p = digits.start; p < digits.end && size <= NUMBER_MAX_EXPONENT; p++)
        size = 10 * size + (*p - '0');
    *exponent = negative ? -size : size;
    return slice_length(digits) ? digits.end : text;
}

/* False when the text does not start with a number. */
static bool take_apart(const char *text, Numeral *numeral) {
    numeral->whole = digits_at(text);
    const char *p = numeral->whole.end;
    numeral->fraction = digits_at(*p == '.' ? p + 1 : p);
    if (!slice_length(numeral->whole) && !slice_length(numeral->fraction)) return false;
    p = read_exponent(numeral->fraction.end, numeral->dialect, &numeral->exponent);
    numeral->plain = p == numeral->whole.end;
    numeral->letters.start = p;
    for (size_t length; (length = character_in_name(p)) != 0;) p += length;
    numeral->letters.end = p;
    numeral->text = (Slice){text, p};
    return true;
}

/* The length of `word`, which is in lower case, if the text starts with it in any case; or 0. */
static size_t starts_with(const char *text, const char *word) {
    size_t i = 0;
    while (word[i] && to_lower(text[i]) == word[i]) i++;
    return word[i] ? 0 : i;
}

static bool is_word(Slice slice, const char *word) {
    return slice_length(slice) == strlen(word) && starts_with(slice.start, word);
}

static bool is_unit(Slice slice) {
    static const char *const units[] = {"f",     "h",      "v",     "a",        "s",
                                        "w",     "hz",     "ohm",   "ohms",     "sec",
                                        "mho",   "volts",  "volt",  "amp",      "amps",
                                        "farad", "farads", "henry", "\xce\xa9", "\xe2\x84\xa6"};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (is_word(slice, units[i])) return true;
    return false;
}

/* Takes the scale off the letters into the exponent, and returns where the rest starts. */
static const char *read_scale(Numeral *numeral) {
    static const struct {
        const char *word;
        int exponent;
    } scales[] = {{"k", 3}, {"u", -6},  {"n", -9}, {"p", -12},       {"meg", 6},      {"m", -3},
                  {"g", 9}, {"f", -15}, {"t", 12}, {"\xc2\xb5", -6}, {"\xce\xbc", -6}};
    const char *text = numeral->letters.start;
    bool spice = numeral->dialect == NUMBERS_SPICE;
    if (spice && starts_with(text, "mil")) {
        numeral->mil = true;
        return text + strlen("mil");
    }
    if (!spice && (*text == 'F' || starts_with(text, "farad") || is_word(numeral->letters, "mho")))
        return text;
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        size_t length = starts_with(text, scales[i].word);
        if (!length) continue;
        numeral->exponent += !spice && *text == 'M' ? 6 : scales[i].exponent;
        return text + length;
    }
    return text;
}

static bool has_capital_m(const Numeral *numeral) {
    const char *text = numeral->letters.start;
    return *text == 'M' && !starts_with(text, "meg") && !numeral->mil;
}

/* 470R and 2R5 are ohms on a parts list, but 2R and x + 2R1 are more likely products. */
static bool may_be_multiple_of_r(const Numeral *numeral) {
    if (slice_length(numeral->letters) > 1)
        return !numeral->alone && is_digit(numeral->letters.start[1]);
    return !numeral->alone || !numeral->plain || slice_length(numeral->whole) == 1;
}

/* The message for a number that has two likely meanings in our own dialect, or NULL. */
static const char *ambiguity(Context *ctx, const Numeral *numeral) {
    Slice letters = numeral->letters, digits = {numeral->text.start, letters.start};
    const char *choices = NULL, *text = digits.start, *rest = letters.start + 1;
    int n = quoted(digits), r = quoted((Slice){rest, letters.end});
    char first = *letters.start;
    if (has_capital_m(numeral) && !is_word(letters, "mhz") &&
        (!r || is_digit(*rest) || is_unit((Slice){rest, letters.end})))
        choices = string_printf(ctx, "%.*smeg%.*s for mega or %.*sm%.*s for milli", n, text, r,
                                rest, n, text, r, rest);
    else if (first == 'F' && !r)
        choices = string_printf(ctx, "%.*s for farads or %.*sf for femto", n, text, n, text);
    else if (first == 't' && !r && !numeral->alone)
        choices = string_printf(ctx, "%.*s*t for a product or %.*sT for tera", n, text, n, text);
    else if (to_lower(first) == 'r' && may_be_multiple_of_r(numeral))
        choices = string_printf(ctx, "%.*s*%c%.*s for a product or %.*s%s%.*s for ohms", n, text,
                                first, r, rest, n, text, r ? "." : "", r, rest);
    if (!choices) return NULL;
    return string_printf(ctx, "%.*s is ambiguous: write %s", quoted(numeral->text), text, choices);
}

/* Without a scale before it, a small letter is more often a symbol than a unit: 2s, 3a. */
static bool is_acceptable_unit(const Numeral *numeral, Slice unit) {
    if (!slice_length(unit)) return true;
    bool lone_small = unit.start == numeral->letters.start && slice_length(unit) == 1 &&
                      *unit.start == to_lower(*unit.start);
    if (lone_small && numeral->dialect != NUMBERS_SPICE)
        return numeral->alone && *unit.start == 'v';
    return is_unit(unit) && (numeral->alone || !lone_small || *unit.start != 's');
}

static const char *missing_product(Context *ctx, const Numeral *numeral) {
    Slice digits = {numeral->text.start, numeral->letters.start}, letters = numeral->letters;
    return string_printf(ctx, "'%.*s' is no suffix or unit; for a product write %.*s*%.*s",
                         quoted(letters), letters.start, quoted(digits), digits.start,
                         quoted(letters), letters.start);
}

static void read_letters(Context *ctx, Numeral *numeral, NumberReading *reading) {
    const char *rest = read_scale(numeral);
    if (numeral->dialect == NUMBERS_NATIVE) reading->fault = ambiguity(ctx, numeral);
    if (reading->fault) return;
    reading->capital_m = numeral->dialect == NUMBERS_SPICE && has_capital_m(numeral);
    if (rest == numeral->letters.start && to_lower(*rest) == 'r') rest++;
    if (numeral->plain && is_digit(*rest)) {
        numeral->fraction = digits_at(rest);
        rest = numeral->fraction.end;
    }
    if (is_acceptable_unit(numeral, (Slice){rest, numeral->letters.end})) return;
    if (numeral->dialect == NUMBERS_SPICE && numeral->alone)
        reading->odd_unit = true;
    else
        reading->fault = missing_product(ctx, numeral);
}

static Integer all_digits(Context *ctx, Slice whole, Slice fraction) {
    size_t before = slice_length(whole), count = before + slice_length(fraction);
    char few[WORD_DIGITS];
    char *digits = count <= WORD_DIGITS ? few : allocate(ctx, count, 1);
    memcpy(digits, whole.start, before);
    memcpy(digits + before, fraction.start, count - before);
    return integer_from_digits(ctx, digits, count);
}

static Rational numeral_value(Context *ctx, const Numeral *numeral) {
    enum { MIL_DIGITS = 254, MIL_EXPONENT = -7 };
    Decimal decimal = {all_digits(ctx, numeral->whole, numeral->fraction),
                       numeral->exponent - (int64_t)slice_length(numeral->fraction)};
    if (numeral->mil)
        decimal = (Decimal){integer_multiply(ctx, decimal.digits, integer_of(MIL_DIGITS)),
                            decimal.exponent + MIL_EXPONENT};
    return decimal.exponent ? rational_from_decimal(ctx, decimal)
                            : rational_from_integer(decimal.digits);
}

static const char *limit_passed(Context *ctx, const Numeral *numeral) {
    if (numeral->exponent > NUMBER_MAX_EXPONENT || numeral->exponent < -NUMBER_MAX_EXPONENT)
        return string_printf(ctx, "the exponent is past the limit of %d", NUMBER_MAX_EXPONENT);
    if (slice_length(numeral->whole) + slice_length(numeral->fraction) > NUMBER_MAX_DIGITS)
        return string_printf(ctx, "the number is past the limit of %d digits", NUMBER_MAX_DIGITS);
    return NULL;
}

static NumberReading interpret(Context *ctx, Numeral *numeral) {
    NumberReading reading = {.length = slice_length(numeral->text)};
    if (slice_length(numeral->letters)) read_letters(ctx, numeral, &reading);
    if (reading.fault) return reading;
    reading.fault = limit_passed(ctx, numeral);
    reading.past_limit = reading.fault != NULL;
    if (!reading.fault) reading.value = numeral_value(ctx, numeral);
    return reading;
}

NumberReading number_scan(Context *ctx, const char *text, NumberDialect dialect) {
    Numeral numeral = {.dialect = dialect};
    if (!take_apart(text, &numeral)) return (NumberReading){.length = 0};
    /* The j of 3 + 4j is left for the formula. */
    if (slice_length(numeral.letters) == 1 && *numeral.letters.start == 'j')
        numeral.text.end = numeral.letters.end = numeral.letters.start;
    return interpret(ctx, &numeral);
}

static const char *decimal_comma(Context *ctx, const Numeral *numeral) {
    const char *comma = numeral->text.end;
    if (!numeral->plain || comma != numeral->whole.end || *comma != ',' || !is_digit(comma[1]))
        return NULL;
    return string_printf(ctx, "a decimal comma is not read: write %.*s.%.*s",
                         quoted(numeral->whole), numeral->whole.start, LONGEST_QUOTE, comma + 1);
}

NumberReading number_read(Context *ctx, const char *field, size_t length, NumberDialect dialect) {
    char short_text[SHORT_FIELD];
    char *text = length < sizeof short_text ? short_text : allocate(ctx, length + 1, 1);
    memcpy(text, field, length);
    text[length] = '\0';

    bool negative;
    Numeral numeral = {.dialect = dialect, .alone = true};
    if (!take_apart(text + read_sign(text, &negative), &numeral) || is_word(numeral.letters, "j"))
        return (NumberReading){.length = 0};
    if (numeral.text.end != text + length) {
        const char *fault = decimal_comma(ctx, &numeral);
        return (NumberReading){.length = fault ? length : 0, .fault = fault};
    }
    NumberReading reading = interpret(ctx, &numeral);
    reading.length = length;
    if (negative) reading.value = rational_negate(reading.value);
    return reading;
}

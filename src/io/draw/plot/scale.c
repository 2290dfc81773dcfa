#include "io/draw/plot/scale.h"

#include <string.h>

#include "io/print/numeral.h"

enum { TICK_DIGITS = 12, ROUND_STEPS = 7, MOST_TICKS = 700 };

/* Forgives the rounding of a quotient that should have been a whole number. */
#define SLACK 1e-6
/* Between these sizes a number reads better without a prefix. */
#define LEAST_PLAIN 0.01
#define MOST_PLAIN 1e4

void scale_include(Scale *scale, double value) {
    if (!isfinite(value)) return;
    scale->low = fmin(scale->low, value);
    scale->high = fmax(scale->high, value);
}

static double warp(const Scale *scale, double value) {
    if (scale->kind == SCALE_LOGARITHMIC) return log10(value);
    return scale->kind == SCALE_SIGNED_LOGARITHMIC ? asinh(value / scale->knee) : value;
}

static double unwarp(const Scale *scale, double place) {
    if (scale->kind == SCALE_LOGARITHMIC) return pow(10, place);
    return scale->kind == SCALE_SIGNED_LOGARITHMIC ? sinh(place) * scale->knee : place;
}

double scale_share(const Scale *scale, double value) {
    const double low = warp(scale, scale->low);
    return (warp(scale, value) - low) / (warp(scale, scale->high) - low);
}

void scale_pad(Scale *scale, double share) {
    const double low = warp(scale, scale->low), high = warp(scale, scale->high);
    scale->low = unwarp(scale, low - share * (high - low));
    scale->high = unwarp(scale, high + share * (high - low));
}

/* The smallest round step that is no shorter than `least`. */
static double round_step(ScaleKind kind, double least) {
    static const double decibels[] = {10, 20, 40, 60, 100}, degrees[] = {15, 30, 45, 90, 180};
    least *= 1 - SLACK;
    for (size_t i = 0; least > 5 && i < COUNT_OF(decibels); i++) {
        if (kind == SCALE_DECIBELS && decibels[i] >= least) return decibels[i];
        if (kind == SCALE_DEGREES && degrees[i] >= least) return degrees[i];
    }
    const double turn = kind == SCALE_DEGREES && least > 5 ? 360 : 1;
    const double power = turn * pow(10, floor(log10(least / turn)));
    const double step = power * (least <= power       ? 1
                                 : least <= 2 * power ? 2
                                 : least <= 5 * power ? 5
                                                      : 10);
    return turn > 1 ? fmax(step, turn) : step;
}

void scale_round(Scale *scale) {
    if (!(scale->low <= scale->high)) scale->low = scale->high = 0;
    const double size = fmax(fabs(scale->low), fabs(scale->high));
    if (scale->high - scale->low <= SLACK * (scale->kind == SCALE_LINEAR ? size * SLACK : 1e3)) {
        const double room = scale->kind == SCALE_DEGREES    ? 45
                            : scale->kind == SCALE_DECIBELS ? 10
                            : size > 0                      ? size / 2
                                                            : 1;
        scale->low -= room;
        scale->high += room;
    }
    const double step = round_step(scale->kind, (scale->high - scale->low) / ROUND_STEPS);
    scale->low = step * floor(scale->low / step + SLACK);
    scale->high = step * ceil(scale->high / step - SLACK);
}

static const char *with_minus_sign(Context *ctx, const char *number) {
    return *number == '-' ? string_printf(ctx, "−%s", number + 1) : number;
}

const char *scale_quantity(Context *ctx, double value, const char *unit) {
    if (!*unit && fabs(value) >= LEAST_PLAIN && fabs(value) < MOST_PLAIN)
        return scale_decimal(ctx, value);
    return with_minus_sign(ctx, double_to_engineering(ctx, value + 0.0, LABEL_DIGITS, unit));
}

const char *scale_decimal(Context *ctx, double value) {
    return with_minus_sign(ctx, double_to_string(ctx, value + 0.0, LABEL_DIGITS));
}

static const char *tick_label(Context *ctx, double value, bool prefixed) {
    return with_minus_sign(ctx, prefixed ? double_to_engineering(ctx, value + 0.0, TICK_DIGITS, "")
                                         : double_to_string(ctx, value + 0.0, TICK_DIGITS));
}

static const char *title_of(Context *ctx, const Scale *scale, const char *prefix) {
    return *scale->unit ? string_printf(ctx, "%s (%s%s)", scale->name, prefix, scale->unit)
                        : scale->name;
}

/* Where there is a unit, the prefix goes with it into the title, and the ticks are plain. */
static Ticks even_ticks(Context *ctx, const Scale *scale, double most) {
    const double step = round_step(scale->kind, (scale->high - scale->low) / most);
    const double size = fmax(fabs(scale->low), fabs(scale->high));
    const bool metric = scale->kind != SCALE_DECIBELS && scale->kind != SCALE_DEGREES;
    double factor = pow(1000, floor(log10(size) / 3 + SLACK));
    const char *one = double_to_engineering(ctx, factor, LABEL_DIGITS, "");
    const bool in_title =
        metric && *scale->unit && !strchr(one, 'e') && (size < 0.2 || size >= 2000);
    const bool prefixed = metric && !in_title && (size < LEAST_PLAIN || size >= MOST_PLAIN);
    if (!in_title) factor = 1;
    Ticks result = {.title = title_of(ctx, scale, in_title ? one + 1 : "")};
    const double first = ceil(scale->low / step - SLACK), last = floor(scale->high / step + SLACK);
    for (int i = 0; i <= last - first && i < MOST_TICKS; i++) {
        const double value = (first + i) * step;
        LIST_PUSH(ctx, result.ticks, (Tick){value, tick_label(ctx, value / factor, prefixed)});
    }
    return result;
}

static void add_if_within(Context *ctx, const Scale *scale, Ticks *result, double value,
                          bool labelled) {
    const double share = scale_share(scale, value);
    if (!(share >= -SLACK && share <= 1 + SLACK)) return;
    const bool prefixed = fabs(value) >= 1000 || fabs(value) < LEAST_PLAIN * (1 - SLACK);
    LIST_PUSH(ctx, result->ticks,
              (Tick){value, labelled ? tick_label(ctx, value, prefixed) : NULL});
}

/* Decades from one label to the next. Steps of three keep to the prefixes. */
static int decade_stride(double decades, double most) {
    const int least = (int)ceil(decades / most - SLACK);
    return least <= 2 ? (least < 1 ? 1 : least) : (least + 2) / 3 * 3;
}

static Ticks decade_ticks(Context *ctx, const Scale *scale, double most) {
    const double decades = log10(scale->high) - log10(scale->low);
    if (decades < 1 - SLACK) return even_ticks(ctx, scale, most * 2 / 3);
    Ticks result = {.title = title_of(ctx, scale, "")};
    const int stride = decade_stride(decades, most);
    for (int power = (int)floor(log10(scale->low)); power <= log10(scale->high) + SLACK; power++) {
        add_if_within(ctx, scale, &result, pow(10, power), power % stride == 0);
        for (int digit = 2; digit < 10 && stride == 1; digit++)
            add_if_within(ctx, scale, &result, digit * pow(10, power),
                          decades * 4 < most && (digit == 2 || digit == 5));
    }
    return result;
}

static Ticks signed_ticks(Context *ctx, const Scale *scale, double most) {
    Ticks result = {.title = string_printf(ctx, "%s, logarithmic", title_of(ctx, scale, ""))};
    const double decades = (warp(scale, scale->high) - warp(scale, scale->low)) / log(10);
    const int stride = decade_stride(decades, most);
    const double zero = scale_share(scale, 0), top = log10(fmax(-scale->low, scale->high));
    add_if_within(ctx, scale, &result, 0, true);
    for (int power = (int)ceil(log10(scale->knee)); power <= top; power++) {
        const double value = pow(10, power);
        const bool labelled = power % stride == 0 && scale_share(scale, value) - zero > 0.7 / most;
        add_if_within(ctx, scale, &result, -value, labelled);
        add_if_within(ctx, scale, &result, value, labelled);
    }
    return result;
}

Ticks scale_ticks(Context *ctx, const Scale *scale, double most) {
    if (!(scale->low < scale->high) || !isfinite(scale->high - scale->low))
        fail(ctx, ERROR_LIMIT, "the range of '%s' is past the limit of floating point",
             scale->name);
    if (scale->kind == SCALE_LOGARITHMIC) return decade_ticks(ctx, scale, most);
    if (scale->kind == SCALE_SIGNED_LOGARITHMIC) return signed_ticks(ctx, scale, most);
    return even_ticks(ctx, scale, most);
}

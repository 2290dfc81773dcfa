#include "io/command/insight_values.h"

#include <math.h>
#include <string.h>

#include "cas/approximate/length.h"
#include "io/print/numeral.h"

enum { ERROR_DIGITS = 3, VALUE_DIGITS = 4, NAMES_WIDTH = 80 };

static Value *count_value(Context *ctx, DensePoly counts, size_t power) {
    return value_string(
        ctx, power < counts.count ? integer_to_string(ctx, counts.coefficients[power]) : "0");
}

const Value *insight_size_value(Context *ctx, const TransferSize *size) {
    const DensePoly above = size->terms.numerator, below = size->terms.denominator;
    Value *result = value_record(ctx), *powers = value_list(ctx);
    value_put(ctx, result, "numerator_terms",
              value_labelled(value_string(ctx, integer_to_string(ctx, size_total(ctx, above))),
                             "terms in the numerator"));
    value_put(ctx, result, "denominator_terms",
              value_labelled(value_string(ctx, integer_to_string(ctx, size_total(ctx, below))),
                             "terms in the denominator"));
    value_put(ctx, result, "exact", value_boolean(ctx, size->terms.exact));
    value_put(ctx, result, "dag_nodes",
              value_labelled(value_number(ctx, (double)size->nodes), "nodes in the DAG"));
    for (size_t k = 0; size->by_power && (k < above.count || k < below.count); k++) {
        Value *row = value_record(ctx);
        value_put(ctx, row, "power", value_number(ctx, (double)k));
        value_put(ctx, row, "numerator", count_value(ctx, above, k));
        value_put(ctx, row, "denominator", count_value(ctx, below, k));
        value_append(ctx, powers, row);
    }
    if (size->by_power) value_put(ctx, result, "powers", value_labelled(powers, "by power of s"));
    return result;
}

/* An error is rounded up, so that what is shown is never less than what was measured. */
static const char *percentage(Context *ctx, double error) {
    if (error < 1e-9) return "below 1e-9";
    if (!isfinite(error)) return "unbounded";
    const double unit = pow(10, floor(log10(100 * error)) - (ERROR_DIGITS - 1));
    const double rounded = unit * ceil(100 * error / unit - 1e-6);
    return string_printf(ctx, "%s%%", double_to_string(ctx, rounded, ERROR_DIGITS));
}

static const char *hertz_text(Context *ctx, double hertz) {
    return double_to_engineering(ctx, hertz, VALUE_DIGITS, "Hz");
}

static const char *number_text(Context *ctx, Complex x, const char *unit) {
    if (unit && string_equal(unit, "Hz")) return hertz_text(ctx, x.re);
    Text text = {0};
    text_add(ctx, &text, double_to_string(ctx, x.re, VALUE_DIGITS));
    if (x.im != 0)
        text_printf(ctx, &text, " %c %s*j", x.im < 0 ? '-' : '+',
                    double_to_string(ctx, fabs(x.im), VALUE_DIGITS));
    if (unit) text_printf(ctx, &text, " %s", unit);
    return text_string(ctx, &text);
}

/* The record is for programs. People get two lines in `view`. */
static const Value *feature_value(Context *ctx, const Feature *feature, const char *label,
                                  const char *unit, Value *view) {
    Value *record = value_record(ctx);
    value_put(ctx, record, "formula", value_formula(ctx, feature->formula));
    value_put(ctx, view, label, value_formula(ctx, feature->formula));
    if (isnan(feature->error)) return record;
    const bool root = unit && !string_equal(unit, "Hz");
    value_put(ctx, record, "value",
              root ? value_complex(ctx, feature->value) : value_number(ctx, feature->value.re));
    value_put(ctx, record, "exact",
              root ? value_complex(ctx, feature->exact) : value_number(ctx, feature->exact.re));
    value_put(ctx, record, "error", value_number(ctx, feature->error));
    const char *value = number_text(ctx, feature->value, unit);
    const char *exact = number_text(ctx, feature->exact, unit);
    value_put(ctx, view, "  value",
              value_string(ctx, string_printf(ctx, "%s; the circuit has %s; error %s", value, exact,
                                              percentage(ctx, feature->error))));
    return record;
}

static const Value *roots_value(Context *ctx, FeatureList roots, const char *noun, Value *view) {
    Value *list = value_list(ctx);
    for (size_t i = 0; i < roots.count; i++) {
        const char *label = string_printf(ctx, "%s %zu%s", noun, i + 1,
                                          roots.items[i].value.im > 0 ? " (a pair)" : "");
        value_append(ctx, list, feature_value(ctx, &roots.items[i], label, "rad/s", view));
    }
    return list;
}

static const char *wrapped_names(Context *ctx, StringList names) {
    Text text = {0};
    for (size_t i = 0, column = 0; i < names.count; i++) {
        const bool wraps = column + strlen(names.items[i]) > NAMES_WIDTH;
        if (i > 0) text_add_char(ctx, &text, wraps ? '\n' : ' ');
        column = (wraps ? 0 : column) + strlen(names.items[i]) + 1;
        text_add(ctx, &text, names.items[i]);
    }
    return text_string(ctx, &text);
}

static const Value *dropped_value(Context *ctx, const Approximation *approximation, Value *view) {
    static const struct {
        const char *key, *label;
    } KINDS[DROP_KIND_COUNT] = {{"opened", "opened"},
                                {"shorted", "shorted"},
                                {"zero_gain", "gain taken as zero"},
                                {"infinite_gain", "gain taken as infinite"},
                                {"with_terms", "cancelled, or only in small terms"}};
    Value *record = value_record(ctx);
    for (size_t kind = 0; kind < DROP_KIND_COUNT; kind++) {
        const StringList names = approximation->dropped[kind];
        Value *list = value_list(ctx);
        for (size_t i = 0; i < names.count; i++)
            value_append(ctx, list, value_string(ctx, names.items[i]));
        value_put(ctx, record, KINDS[kind].key, list);
        if (names.count > 0)
            value_put(ctx, view, KINDS[kind].label, value_string(ctx, wrapped_names(ctx, names)));
    }
    return record;
}

static const Value *matches_value(Context *ctx, MatchList matches, Value *view) {
    Value *record = value_record(ctx);
    Text text = {0};
    for (size_t i = 0; i < matches.count; i++) {
        const Match match = matches.items[i];
        value_put(ctx, record, match.gone->name, value_string(ctx, match.kept->name));
        text_printf(ctx, &text, "%s%s = %s", i ? ", " : "", match.gone->name, match.kept->name);
    }
    if (matches.count > 0)
        value_put(ctx, view, "taken as matched", value_string(ctx, text_string(ctx, &text)));
    return record;
}

static void put_measurement(Context *ctx, Value *result, Value *view, Measurement measurement,
                            const Band *band) {
    value_put(ctx, result, "error", value_number(ctx, measurement.error));
    if (!band) {
        value_put(ctx, view, "error", value_string(ctx, "not measured, for want of values"));
        return;
    }
    Value *limits = value_record(ctx);
    value_put(ctx, limits, "low", value_number(ctx, band->low));
    value_put(ctx, limits, "high", value_number(ctx, band->high));
    value_put(ctx, result, "band", limits);
    value_put(ctx, result, "worst_frequency", value_number(ctx, measurement.hertz));
    Text text = {0};
    text_add(ctx, &text, percentage(ctx, measurement.error));
    text_printf(ctx, &text, " from %s", hertz_text(ctx, band->low));
    text_printf(ctx, &text, " to %s", hertz_text(ctx, band->high));
    if (measurement.error >= 1e-9)
        text_printf(ctx, &text, ", worst at %s",
                    double_to_engineering(ctx, measurement.hertz, ERROR_DIGITS, "Hz"));
    value_put(ctx, view, "error", value_string(ctx, text_string(ctx, &text)));
}

const Value *insight_approx_value(Context *ctx, const char *label,
                                  const Approximation *approximation, const Features *features,
                                  const Band *band) {
    Value *result = value_record(ctx), *view = value_record(ctx);
    const Value *ratio = value_labelled(value_ratio(ctx, approximation->ratio), label);
    const Value *symbols = value_number(ctx, length_written(ctx, approximation->ratio));
    value_put(ctx, result, "ratio", ratio);
    value_put(ctx, view, "ratio", ratio);
    put_measurement(ctx, result, view, approximation->measurement, band);
    value_put(ctx, result, "symbols", symbols);
    value_put(ctx, view, "symbols", symbols);
    if (features->dc_gain.formula)
        value_put(ctx, result, "dc_gain",
                  feature_value(ctx, &features->dc_gain, "DC gain", NULL, view));
    if (features->gain_bandwidth.formula)
        value_put(ctx, result, "gain_bandwidth",
                  feature_value(ctx, &features->gain_bandwidth, "gain-bandwidth", "Hz", view));
    value_put(ctx, result, "poles", roots_value(ctx, features->poles, "pole", view));
    value_put(ctx, result, "zeros", roots_value(ctx, features->zeros, "zero", view));
    value_put(ctx, result, "matched", matches_value(ctx, approximation->matches, view));
    value_put(ctx, result, "dropped", dropped_value(ctx, approximation, view));
    result->view = view;
    return result;
}

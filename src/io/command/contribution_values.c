/* The results of sensitivity and noise as values: how much each element contributes. */
#include <math.h>

#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "io/command/insight_values.h"

typedef struct {
    size_t index;
    float size; /* rounded, so that equals stay in the order of their names */
} Rank;

static int compare_ranks(const void *a, const void *b, const void *data) {
    (void)data;
    const float x = ((const Rank *)a)->size, y = ((const Rank *)b)->size;
    return (x < y) - (x > y);
}

/* The indices of `sizes`, largest first. */
static const Rank *ranking(Context *ctx, const double *sizes, size_t count) {
    Rank *ranks = NEW_ARRAY(ctx, Rank, count);
    double largest = 0;
    for (size_t k = 0; k < count; k++) largest = fmax(largest, sizes[k]);
    for (size_t k = 0; k < count; k++)
        ranks[k] = (Rank){k, largest > 0 ? (float)(sizes[k] / largest) : 0};
    sort(ctx, ranks, count, sizeof(Rank), compare_ranks, NULL);
    return ranks;
}

/* Rounds away the last bits, so that a sensitivity of -1 shows as that. */
static double cleaned(double x) {
    const double least = 1e-3, grain = 1e11;
    return fabs(x) > least && fabs(x) < 1 / least ? round(x * grain) / grain : x;
}

static Value *measure(Context *ctx, double number, const char *unit) {
    return value_in_unit(value_number(ctx, number), unit);
}

static Value *spread_of_numbers(Context *ctx, const Sensitivities *found, bool phase) {
    const size_t count = found->variation->symbols.count;
    const Expr **parts = NEW_ARRAY(ctx, const Expr *, count);
    for (size_t k = 0; k < count; k++)
        parts[k] = expr_from_double(ctx, phase ? found->numbers[k].im : found->numbers[k].re);
    const Spread spread = sensitivity_spread(ctx, found->variation, parts);
    if (!spread.worst_case) return NULL;
    const double scale = phase ? 180 / PI : 100;
    const char *unit = phase ? "deg" : "%";
    Value *record = value_record(ctx);
    value_put(ctx, record, "worst_case",
              value_labelled(measure(ctx, scale * expr_evaluate(ctx, spread.worst_case).re, unit),
                             "worst case"));
    value_put(
        ctx, record, "root_sum_square",
        value_labelled(measure(ctx, scale * expr_evaluate(ctx, spread.root_sum_square).re, unit),
                       "root sum square"));
    return record;
}

static void put_spread(Context *ctx, Value *result, const char *key, const char *label,
                       Value *spread) {
    if (spread) value_put(ctx, result, key, value_labelled(spread, label));
}

static const Value *ranked_value(Context *ctx, const char *label, const Sensitivities *found) {
    const size_t count = found->variation->symbols.count;
    double *sizes = NEW_ARRAY(ctx, double, count);
    bool real = found->value.im == 0;
    for (size_t k = 0; k < count; k++) {
        sizes[k] = complex_abs(found->numbers[k]);
        real &= found->numbers[k].im == 0;
    }
    const Rank *ranks = ranking(ctx, sizes, count);
    Value *result = value_record(ctx), *table = value_record(ctx);
    for (size_t i = 0; i < count; i++) {
        const Complex raw = found->numbers[ranks[i].index],
                      number = {cleaned(raw.re), cleaned(raw.im)};
        value_put(ctx, table, found->variation->names.items[ranks[i].index],
                  real ? value_number(ctx, number.re) : value_complex(ctx, number));
    }
    value_put(
        ctx, result, "value",
        value_labelled(real ? value_number(ctx, found->value.re) : value_complex(ctx, found->value),
                       label));
    value_put(ctx, result, "sensitivities", table);
    put_spread(ctx, result, "spread_percent", real ? "spread" : "spread of the magnitude",
               spread_of_numbers(ctx, found, false));
    if (!real)
        put_spread(ctx, result, "spread_deg", "spread of the phase",
                   spread_of_numbers(ctx, found, true));
    return result;
}

/* A complex sensitivity has no one spread. */
static Value *spread_of_formulas(Context *ctx, const Sensitivities *found) {
    for (size_t k = 0; k < found->variation->symbols.count; k++) {
        if (!found->variation->tolerances.items[k] ||
            (found->formulas[k]->is_real && !found->nested))
            continue;
        note(ctx, "the tolerances give a spread with %s", found->quantity ? "--numeric" : "--freq");
        return NULL;
    }
    const Spread spread = sensitivity_spread(ctx, found->variation, found->formulas);
    if (!spread.worst_case) return NULL;
    Value *record = value_record(ctx);
    value_put(ctx, record, "worst_case",
              value_labelled(value_formula(ctx, spread.worst_case), "worst case"));
    value_put(ctx, record, "root_sum_square",
              value_labelled(value_formula(ctx, spread.root_sum_square), "root sum square"));
    return record;
}

const Value *insight_sensitivity_value(Context *ctx, const char *label,
                                       const Sensitivities *found) {
    if (found->numbers) return ranked_value(ctx, label, found);
    Value *result = value_record(ctx), *table = value_record(ctx);
    for (size_t k = 0; k < found->variation->symbols.count; k++)
        value_put(ctx, table, found->variation->names.items[k],
                  value_formula(ctx, found->formulas[k]));
    if (found->quantity)
        value_put(ctx, result, "value", value_labelled(value_formula(ctx, found->quantity), label));
    value_put(ctx, result, "sensitivities", table);
    put_spread(ctx, result, "spread", "relative spread", spread_of_formulas(ctx, found));
    return result;
}

static const char *squared(Context *ctx, const char *unit, const char *per) {
    return string_printf(ctx, "%s^2%s", unit, per);
}

static Value *formula_in(Context *ctx, const Expr *formula, const char *unit) {
    return formula ? value_in_unit(value_formula(ctx, formula), unit) : value_nothing(ctx);
}

const Value *insight_noise_formulas_value(Context *ctx, const NoiseFormulas *noise,
                                          const NoiseSetup *setup) {
    const char *density = squared(ctx, setup->out_unit, "/Hz"),
               *power = squared(ctx, setup->out_unit, "");
    Value *result = value_record(ctx), *contributors = value_record(ctx);
    value_put(ctx, result, "density", formula_in(ctx, noise->density, density));
    if (setup->referred)
        value_put(ctx, result, "input_density",
                  value_labelled(
                      formula_in(ctx, noise->input_density, squared(ctx, setup->in_unit, "/Hz")),
                      "density at the input"));
    Value *total = formula_in(ctx, noise->total, power);
    if (!noise->total) total->view = value_string(ctx, noise->why_no_total);
    value_put(ctx, result, "total", total);
    for (size_t k = 0; k < setup->sources.count; k++) {
        Value *row = value_record(ctx);
        value_put(ctx, row, "density", formula_in(ctx, noise->densities[k], density));
        if (noise->total) value_put(ctx, row, "total", formula_in(ctx, noise->totals[k], power));
        value_put(ctx, contributors, setup->sources.items[k].name, row);
    }
    Value *view = value_record(ctx);
    *view = *result;
    view->fields.capacity = 0;
    value_put(ctx, result, "contributors", contributors);
    if (!noise->total) value_put(ctx, result, "why_no_total", total->view);
    if (setup->sources.count > 1) value_put(ctx, view, "contributors", contributors);
    result->view = view;
    return result;
}

/* The sources, loudest first. */
static const Value *contributors_value(Context *ctx, const NoiseSetup *setup, const double *row,
                                       const char *key, const char *unit) {
    const size_t count = setup->sources.count;
    const Rank *ranks = ranking(ctx, row, count);
    Value *table = value_record(ctx);
    for (size_t i = 0; i < count; i++) {
        const double power = row[ranks[i].index];
        Value *entry = value_record(ctx);
        value_put(ctx, entry, key, measure(ctx, power, unit));
        value_put(ctx, entry, "share",
                  measure(ctx, power > 0 ? 100 * power / row[count + NOISE_SUM] : 0, "%"));
        value_put(ctx, table, setup->sources.items[ranks[i].index].name, entry);
    }
    return table;
}

void insight_put_noise_spectrum(Context *ctx, Value *record, const NoiseSetup *setup,
                                Frequencies frequencies) {
    const size_t count = setup->sources.count;
    const double *rows = noise_densities(ctx, setup, frequencies);
    const char *unit = squared(ctx, setup->out_unit, "/Hz");
    Value *points = value_list(ctx);
    for (size_t i = 0; i < frequencies.count; i++) {
        const double *sums = &rows[i * (count + NOISE_EXTRA_COUNT) + count];
        Value *point = value_record(ctx);
        value_put(ctx, point, "frequency", measure(ctx, frequencies.hertz[i], "Hz"));
        value_put(ctx, point, "density", measure(ctx, sums[NOISE_SUM], unit));
        value_put(ctx, point, "root",
                  measure(ctx, sqrt(sums[NOISE_SUM]),
                          string_printf(ctx, "%s/sqrt(Hz)", setup->out_unit)));
        if (setup->referred) {
            value_put(ctx, point, "input_density",
                      measure(ctx, sums[NOISE_AT_INPUT], squared(ctx, setup->in_unit, "/Hz")));
            value_put(ctx, point, "input_root",
                      measure(ctx, sqrt(sums[NOISE_AT_INPUT]),
                              string_printf(ctx, "%s/sqrt(Hz)", setup->in_unit)));
        }
        value_append(ctx, points, point);
    }
    value_put(ctx, record, "points", points);
    if (frequencies.count == 1)
        value_put(ctx, record, "contributors",
                  contributors_value(ctx, setup, rows, "density", unit));
}

void insight_put_noise_band(Context *ctx, Value *record, const NoiseSetup *setup, Band band) {
    const double *row = noise_integrals(ctx, setup, band), *sums = row + setup->sources.count;
    const char *unit = squared(ctx, setup->out_unit, "");
    value_put(ctx, record, "total", measure(ctx, sums[NOISE_SUM], unit));
    value_put(ctx, record, "rms", measure(ctx, sqrt(sums[NOISE_SUM]), setup->out_unit));
    if (setup->referred) {
        if (isinf(sums[NOISE_AT_INPUT]))
            note(ctx, "the gain has a zero in the band, so the integral at the input diverges");
        value_put(
            ctx, record, "input_total",
            value_labelled(measure(ctx, sums[NOISE_AT_INPUT], squared(ctx, setup->in_unit, "")),
                           "total at the input"));
        value_put(ctx, record, "input_rms",
                  value_labelled(measure(ctx, sqrt(sums[NOISE_AT_INPUT]), setup->in_unit),
                                 "rms at the input"));
    }
    if (!value_get(record, "contributors"))
        value_put(ctx, record, "contributors", contributors_value(ctx, setup, row, "total", unit));
}

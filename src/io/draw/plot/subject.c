#include "io/draw/plot/subject.h"

#include "cas/base/text.h"
#include "cas/expr/evaluate.h"
#include "cas/expr/walk.h"
#include "cas/system/system.h"

/* The most unknowns, and capacitors and inductors among the elements, that count as quick. */
enum { QUICK_ORDER = 150, QUICK_DEGREE = 60 };

static void require_numbers(Context *ctx, ExprList formulas) {
    const Walk walk = expr_walk(ctx, formulas.items, formulas.count);
    StringList names = {0};
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        if (node->kind != EXPR_SYMBOL || node == expr_s(ctx)) continue;
        if (expr_is_variable(node))
            fail(ctx, ERROR_INPUT, "a plot needs a system in s, not in %s", node->name);
        LIST_PUSH(ctx, names, node->name);
    }
    if (names.count)
        fail(ctx, ERROR_INPUT, "a plot needs numbers, and %s %s no value; use --set %s=VALUE",
             string_enumerate(ctx, names, "and"), names.count == 1 ? "has" : "have",
             names.items[0]);
}

Subject subject_of_formula(Context *ctx, const char *name, const Expr *formula) {
    require_numbers(ctx, (ExprList){&formula, 1, 0});
    return (Subject){.name = name, .formula = formula};
}

Subject subject_of_transfer(Context *ctx, const char *name, Transfer transfer) {
    ExprList weights = {0};
    const LinearSystem *system = &transfer.mna->system;
    for (size_t i = 0; i < system->stamps.count; i++)
        if (system->stamps.items[i].weight->has_symbol)
            LIST_PUSH(ctx, weights, system->stamps.items[i].weight);
    require_numbers(ctx, weights);
    return (Subject){.name = name, .transfer = COPY_ARRAY(ctx, Transfer, &transfer, 1)};
}

const Expr *subject_formula(Context *ctx, Subject *subject) {
    if (subject->formula) return subject->formula;
    const Ratio ratio = transfer_solve(ctx, subject->transfer, (Wish){FORM_COLLECTED, false}).ratio;
    return subject->formula = expr_divide(ctx, ratio.numerator, ratio.denominator);
}

const ZerosAndPoles *subject_roots(Context *ctx, Subject *subject) {
    if (subject->roots) return subject->roots;
    const Delayed parted = system_split_delay(ctx, subject_formula(ctx, subject));
    const ZerosAndPoles roots = roots_of_ratio(ctx, parted.weight, expr_s(ctx));
    subject->delay = parted.delay ? expr_evaluate(ctx, parted.delay).re : 0;
    return subject->roots = COPY_ARRAY(ctx, ZerosAndPoles, &roots, 1);
}

bool subject_roots_are_paired(RootList roots) {
    for (size_t i = 0; i < roots.count; i++) {
        const Complex root = roots.items[i].number;
        bool paired = false;
        for (size_t k = 0; k < roots.count; k++)
            paired |= roots.items[k].number.re == root.re && roots.items[k].number.im == -root.im;
        if (!paired) return false;
    }
    return true;
}

RootList subject_all_roots(Context *ctx, const ZerosAndPoles *roots) {
    RootList all = {roots->poles.items, roots->poles.count, 0};
    for (size_t k = 0; k < roots->zeros.count; k++) LIST_PUSH(ctx, all, roots->zeros.items[k]);
    return all;
}

/* Multiplies the value by (s - root)^power for each root, and adds to its logarithmic slope. */
static void take_roots(RootList roots, int power, Complex s, Wide *value, Complex *slope) {
    for (size_t i = 0; i < roots.count; i++) {
        const Complex factor = complex_subtract(s, roots.items[i].number);
        const Complex inverse = complex_divide((Complex){1, 0}, factor);
        for (unsigned k = 0; k < roots.items[i].multiplicity; k++) {
            *value = wide_multiply(*value, wide_new(power > 0 ? factor : inverse, 0));
            *slope = complex_add(*slope, complex_scale(inverse, power));
        }
    }
}

const Reading *subject_read_roots(Context *ctx, const Subject *subject, Points points) {

    const Wide gain = evaluator_run_wide(evaluator_new(ctx, subject->roots->gain, NULL, 0), NULL);
    Reading *readings = NEW_ARRAY(ctx, Reading, points.count);
    for (size_t k = 0; k < points.count; k++) {
        const Complex s = points.s[k];
        Wide value = gain;
        Complex slope = {-subject->delay, 0};
        take_roots(subject->roots->zeros, 1, s, &value, &slope);
        take_roots(subject->roots->poles, -1, s, &value, &slope);
        readings[k].value = complex_multiply(wide_to_complex(value),
                                             complex_exp(complex_scale(s, -subject->delay)));
        readings[k].slope = complex_multiply(readings[k].value, slope);
    }
    return readings;
}

bool subject_has_lines(const Circuit *circuit) {
    for (size_t i = 0; i < circuit->elements.count; i++)
        if (circuit->elements.items[i].kind == ELEMENT_LINE) return true;
    return false;
}

static bool is_small(const Mna *mna) {
    size_t degree = 0;
    for (size_t i = 0; i < mna->circuit->elements.count; i++) {
        const ElementKind kind = mna->circuit->elements.items[i].kind;

        degree += kind == ELEMENT_CAPACITOR || kind == ELEMENT_INDUCTOR;
    }
    return mna->system.order <= QUICK_ORDER && degree <= QUICK_DEGREE &&
           !subject_has_lines(mna->circuit);
}

static void find_roots(Context *ctx, void *subject) {
    subject_roots(ctx, subject);
}

bool subject_has_quick_roots(Context *ctx, Subject *subject) {
    if (subject->roots) return true;
    if (subject->transfer && !is_small(subject->transfer->mna)) return false;
    const ErrorKind error = context_try(ctx, find_roots, subject);
    if (error != ERROR_NONE && error != ERROR_INPUT) fail_again(ctx);
    return error == ERROR_NONE;
}

const char *subject_unit_of(const Element *element) {
    const char *unit = element_type(element->kind)->unit;
    return !unit ? "" : string_equal(unit, "ohm") ? "Ω" : unit;
}

#include "io/report/digest.h"

#include "cas/poly/normal.h"
#include "cas/roots/coefficients.h"
#include "cas/roots/constant.h"
#include "io/command/signal_values.h"
#include "io/command/sweep_values.h"
#include "io/draw/plot/subject.h"
#include "io/print/numeral.h"
#include "io/print/typeset.h"

enum { MOST_EXACT_ROOTS = 4 };

const Expr *digest_formula(Context *ctx, const Expr *formula) {
    const Expr *s = expr_s(ctx);
    if (irrational_part(ctx, formula, s)) return formula;
    const CoefficientRatio ratio = coefficients_of_ratio(ctx, formula, s);
    const Expr *scale = expr_invert(ctx, coefficients_leading(ratio.denominator));
    const ExprList above = coefficients_scale(ctx, ratio.numerator, scale);
    const ExprList below = coefficients_scale(ctx, ratio.denominator, scale);
    for (size_t k = 0; k < above.count + below.count; k++) {
        const Expr **coefficient =
            k < above.count ? &above.items[k] : &below.items[k - above.count];
        *coefficient = constant_shorten(ctx, *coefficient, DIGITS_FOR_PEOPLE);
    }
    return expr_divide(ctx, expr_from_coefficients(ctx, above, s),
                       expr_from_coefficients(ctx, below, s));
}

bool digest_is_short(Context *ctx, Ratio ratio) {
    return formula_to_latex(ctx, ratio.numerator) && formula_to_latex(ctx, ratio.denominator);
}

static void add_rows(Context *ctx, Value *table, RootList roots, const char *one,
                     const char *pair) {
    for (size_t i = 0; i < roots.count; i++) {
        const Complex root = roots.items[i].number;
        for (unsigned k = 0; k < roots.items[i].multiplicity && root.im >= 0; k++) {
            Value *row = value_record(ctx);
            value_put(ctx, row, "kind", value_string(ctx, root.im > 0 ? pair : one));
            row_put(ctx, row, "re", root.re, "real part", NULL);
            row_put(ctx, row, "im", root.im, "imaginary part", NULL);
            row_put(ctx, row, "frequency", complex_abs(root) / (2 * PI), NULL, "Hz");
            value_append(ctx, table, row);
        }
    }
}

const Value *digest_roots(Context *ctx, const ZerosAndPoles *roots) {
    if (roots->poles.count + roots->zeros.count > MOST_EXACT_ROOTS &&
        subject_roots_are_paired(roots->poles) && subject_roots_are_paired(roots->zeros)) {
        Value *table = value_list(ctx);
        add_rows(ctx, table, roots->poles, "pole", "pair of poles");
        add_rows(ctx, table, roots->zeros, "zero", "pair of zeros");
        return table;
    }
    Value *record = value_record(ctx);
    value_put(ctx, record, "poles", roots_value(ctx, roots->poles, "p"));
    value_put(ctx, record, "zeros", roots_value(ctx, roots->zeros, "z"));
    return record;
}

#include "io/print/typeset.h"

#include "io/print/formula/extent.h"
#include "io/print/result.h"

enum { LONGEST_FRAGMENT = 2000 };

static const char *fragment(Context *ctx, const Expr *formula, const Notation *notation) {
    const Sharing unshared = {0};
    if (extent_of(&unshared, formula, false, LONGEST_FRAGMENT).width > LONGEST_FRAGMENT)
        return NULL;
    Text text = {0};
    Writer writer = result_writer(ctx, &text, value_formula(ctx, formula), notation, FOR_PEOPLE);
    writer.sharing = unshared;
    write_formula(&writer, formula);
    return text_string(ctx, &text);
}

const char *formula_to_latex(Context *ctx, const Expr *formula) {
    return fragment(ctx, formula, &LATEX_NOTATION);
}

const char *formula_to_mathml(Context *ctx, const Expr *formula) {
    return fragment(ctx, formula, &MATHML_NOTATION);
}

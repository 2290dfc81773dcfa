/* A factor a*s^2 + b*s + c has omega = sqrt(c/a) and zeta = b/(2*a*omega). A pole p without
 * symbols has omega = |p| and zeta = -Re(p)/|p|. */
#include "cas/system/damping.h"

#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/constant.h"
#include "cas/roots/factors.h"

static const Expr *tidy(Context *ctx, const Expr *e) {
    if (e->digits && !e->has_symbol) return expr_from_double(ctx, constant_to_complex(ctx, e).re);
    return expr_factor(ctx, e);
}

/* For s^2 + middle*s + last. Of middle/omega and middle*omega/last, the shorter is taken. */
static Damping of_pair(Context *ctx, RootList poles, const Expr *middle, const Expr *last) {
    const Expr *two = expr_integer(ctx, 2);
    const Expr *frequency = last->digits && !last->has_symbol
                                ? tidy(ctx, expr_sqrt(ctx, last))
                                : expr_positive_sqrt(ctx, expr_cancel(ctx, last));
    Damping d = {poles, frequency, NULL, NULL};
    middle = tidy(ctx, middle);
    const Expr *twice = expr_divide(ctx, middle, frequency);
    const Expr *other = expr_multiply(ctx, tidy(ctx, expr_divide(ctx, middle, last)), frequency);
    if (expr_walk(ctx, &other, 1).nodes.count < expr_walk(ctx, &twice, 1).nodes.count)
        twice = other;
    d.ratio = expr_divide(ctx, twice, two);
    if (!expr_is(middle, 0)) d.quality = expr_invert(ctx, twice);
    if (d.ratio->has_symbol) return d;
    d.ratio = tidy(ctx, d.ratio);
    if (d.quality) d.quality = tidy(ctx, d.quality);
    return d;
}

static Damping of_real_pole(Context *ctx, Root *pole) {
    int sign = -1;
    if (!formula_sign(ctx, pole->value, &sign)) sign = -1;
    const Expr *frequency = sign < 0 ? expr_negate(ctx, pole->value) : pole->value;
    return (Damping){
        {pole, 1, 0}, tidy(ctx, frequency), sign ? expr_integer(ctx, -sign) : NULL, NULL};
}

/* The lower pole of a pair follows the upper. */
static void add_poles(Context *ctx, DampingList *sections, RootList poles) {
    for (size_t i = 0; i < poles.count; i++) {
        Root *pole = &poles.items[i];
        if (root_is_real(pole) || !pole->im) {
            LIST_PUSH(ctx, *sections, of_real_pole(ctx, pole));
            continue;
        }
        const Expr *square = expr_raise(ctx, pole->re, 2);
        const Expr *last = expr_add(ctx, square, expr_raise(ctx, pole->im, 2));
        const Expr *middle = expr_multiply(ctx, expr_integer(ctx, -2), pole->re);
        LIST_PUSH(ctx, *sections, of_pair(ctx, (RootList){pole, 2, 0}, middle, last));
        i++;
    }
}

static bool is_pair(Context *ctx, ExprList monic) {
    return monic.count == 3 && !expr_is(monic.items[0], 0) &&
           !formula_has_sign(ctx, monic.items[0], -1);
}

static void add_factor(Context *ctx, DampingList *sections, Factor factor, unsigned digits) {
    const Expr *s = expr_s(ctx);
    const ExprList p = coefficients_monic(ctx, factor.coefficients);
    const Expr *polynomial = formula_round(ctx, expr_from_coefficients(ctx, p, s), digits);
    const RootList poles = roots_find(ctx, polynomial, s);
    for (size_t i = 0; i < poles.count; i++) poles.items[i].multiplicity *= factor.multiplicity;
    if (!is_pair(ctx, p)) {
        step(ctx, polynomial, "omega = |p| and zeta = -Re(p)/|p| for each root p of");
        add_poles(ctx, sections, poles);
        return;
    }
    step(ctx, polynomial, "Match s^2 + 2*zeta*omega*s + omega^2, where Q = 1/(2*zeta), with");
    const Expr *middle = formula_round(ctx, p.items[1], digits);
    LIST_PUSH(ctx, *sections, of_pair(ctx, poles, middle, formula_round(ctx, p.items[0], digits)));
}

Dampings damping_find(Context *ctx, System system) {
    const ExprList p = system.denominator;
    if (p.count < 2) fail(ctx, ERROR_UNSOLVABLE, "the system has no poles");
    Dampings found = {0};
    const bool has_symbol = coefficients_have_symbol(coefficients_monic(ctx, p));
    if (!has_symbol || p.count <= 3) {
        add_factor(ctx, &found.sections, (Factor){p, 1}, system.digits);
    } else {
        const FactorList factors = factors_find(ctx, p, expr_s(ctx));
        for (size_t i = 0; i < factors.count; i++)
            add_factor(ctx, &found.sections, factors.items[i], system.digits);
    }
    const Damping *sections = found.sections.items;
    if (has_symbol && found.sections.count > 1) return found;
    size_t last = 0;
    while (last + 1 < found.sections.count &&
           sections[last + 1].poles.items[0].number.re == sections[0].poles.items[0].number.re)
        last++;
    found.dominant = &sections[last];
    return found;
}

/* Modes of a factor q^m without a closed form. Near a root r of q, the function is
 *
 *     (c_0 + c_1*e + c_2*e^2 + ...) / e^m      with e = s - r,
 *
 * and c_(m-1-k)/k! is the amplitude of t^k*exp(r*t). The series comes from Taylor's expansions of
 * the numerator and the factors, in ball arithmetic with as many bits as it takes.
 *
 * Close poles have huge amplitudes that nearly cancel: 1/((s + 1)^3 + 2e-30) has three of 2e19.
 * Since |s*F(s)| is no more than the largest value of the signal, comparing the two shows how many
 * digits cancel, and the results are given that many more. Slow modes also cancel while the fast
 * ones play, and so do the two sides of a steep edge; both add digits too.
 *
 * The amplitudes are linear in the numerator, so one with symbols is taken apart into numeric
 * polynomials, each with a symbolic weight. */
#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/roots/enclose.h"
#include "cas/transform/modes.h"

enum {
    FIRST_BITS = 192,
    EARLY_SPARE_BITS = 20,
    EARLY_MAX_BITS = 56,
    EDGE_BITS = 7,
    ZERO_BITS = 150, /* an amplitude that is still lost so far below the digits wanted is 0 */
    SPARE_DIGITS = 2 /* so many may cancel before more are added */
};

#define DIGITS_PER_BIT 0.30103

/* weight * the polynomial. */
typedef struct {
    const Expr *weight;
    ExprList polynomial;
    double size, early_size; /* signal_size(): the most at any root, and at the fastest pole */
    Ball *amplitudes;        /* for root i and power k, at i*m + k */
} Share;

typedef LIST(Share) ShareList;

typedef struct {
    ShareList shares;
    FactorList factors;
    size_t index; /* of q among the factors */
    size_t degree, multiplicity;
    Rounding rounding;
    Precision precision;
    const Ball **coefficients; /* of each factor */
    const Ball *roots;
    unsigned digits;
} Expansion;

static void add_to_share(Context *ctx, ShareList *shares, const Expr *term, size_t k,
                         size_t degree) {
    const ExprList factors = expr_factors(ctx, term);
    ExprList symbolic = {0}, numeric = {0};
    for (size_t i = 0; i < factors.count; i++) {
        const Expr *factor = factors.items[i];
        ExprList *side =
            factor->has_symbol || expr_contains(ctx, factor, expr_j(ctx)) ? &symbolic : &numeric;
        LIST_PUSH(ctx, *side, factor);
    }
    Share fresh = {.weight = expr_product(ctx, symbolic.items, symbolic.count)};
    size_t at = 0;
    while (at < shares->count && shares->items[at].weight != fresh.weight) at++;
    if (at == shares->count) {
        while (fresh.polynomial.count <= degree)
            LIST_PUSH(ctx, fresh.polynomial, expr_integer(ctx, 0));
        LIST_PUSH(ctx, *shares, fresh);
    }
    const Expr **slot = &shares->items[at].polynomial.items[k];
    *slot = expr_add(ctx, *slot, expr_product(ctx, numeric.items, numeric.count));
}

static ShareList split_numerator(Context *ctx, ExprList p) {
    ShareList shares = {0};
    for (size_t k = 0; k < p.count; k++) {
        const ExprList terms = expr_terms(ctx, expr_expand(ctx, p.items[k]));
        for (size_t i = 0; i < terms.count && !expr_is(p.items[k], 0); i++)
            add_to_share(ctx, &shares, terms.items[i], k, p.count - 1);
    }
    return shares;
}

/* Where another factor has symbols, the exact partial fractions first get rid of it. */
static Expansion expansion_new(Context *ctx, const Fractions *fractions, size_t index) {
    const Factor factor = fractions->factors.items[index];
    Expansion x = {.factors = fractions->factors, .index = index};
    x.degree = factor_degree(factor);
    x.multiplicity = factor.multiplicity;
    ExprList numerator = fractions->numerator;
    bool numeric = true;
    for (size_t i = 0; i < x.factors.count; i++) {
        const ExprList p = x.factors.items[i].coefficients;
        numeric = numeric && !coefficients_have_symbol(p) && coefficients_are_real(ctx, p);
    }
    if (!numeric) {
        const ExprList *numerators = fractions_over(ctx, fractions, index);
        const ExprList minus_q = coefficients_subtract(ctx, (ExprList){0}, factor.coefficients);
        numerator = (ExprList){0};
        for (size_t k = 0; k < x.multiplicity; k++)
            numerator = coefficients_subtract(ctx, numerators[k],
                                              coefficients_multiply(ctx, numerator, minus_q));
        x.factors = (FactorList){&fractions->factors.items[index], 1, 0};
        x.index = 0;
    }
    x.shares = split_numerator(ctx, numerator);
    return x;
}

/* The first `terms` coefficients of p(r + e), by repeated synthetic division. */
static Ball *taylor(Precision p, const Ball *coefficients, size_t count, Ball r, size_t terms) {
    Ball *series = NEW_ARRAY(p.ctx, Ball, count + terms);
    for (size_t k = 0; k < count; k++) series[k] = coefficients[k];
    for (size_t done = 0; done < terms; done++)
        for (size_t k = count; k-- > done + 1;)
            series[k - 1] = ball_add(p, series[k - 1], ball_multiply(p, series[k], r));
    return series;
}

static void divide_series(Precision p, Ball *a, const Ball *b, size_t terms) {
    for (size_t k = 0; k < terms; k++) {
        for (size_t i = 0; i < k; i++)
            a[k] = ball_subtract(p, a[k], ball_multiply(p, a[i], b[k - i]));
        a[k] = ball_divide(p, a[k], b[0]);
    }
}

/* The series of the function at r; with `at_root`, that of e^m times it. */
static Ball *expand(const Expansion *x, const Ball *numerator, size_t count, Ball r, bool at_root) {
    const size_t terms = at_root ? x->multiplicity : 1;
    Ball *series = taylor(x->precision, numerator, count, r, terms);
    for (size_t i = 0; i < x->factors.count; i++) {
        const Factor factor = x->factors.items[i];
        const size_t skip = at_root && i == x->index;
        const Ball *below =
            taylor(x->precision, x->coefficients[i], factor.coefficients.count, r, terms + skip);
        for (unsigned k = 0; k < factor.multiplicity; k++)
            divide_series(x->precision, series, below + skip, terms);
    }
    return series;
}

/* About the modulus of the largest pole: the largest |a_k/a_n|^(1/(n - k)) of any factor. */
static Wide fastest_pole(const Expansion *x) {
    double most = -INFINITY;
    for (size_t i = 0; i < x->factors.count; i++) {
        const size_t n = factor_degree(x->factors.items[i]);
        const double leading = wide_log2(ball_centre(x->coefficients[i][n]));
        for (size_t k = 0; k < n; k++)
            most = fmax(most, (wide_log2(ball_centre(x->coefficients[i][k])) - leading) /
                                  (double)(n - k));
    }
    return wide_shift(wide_real(1), (int64_t)floor(most));
}

/* log2 |s*F(s)| near the modulus of r. Of two points the lesser counts: one may be near a pole. */
static double signal_size(const Expansion *x, const Ball *numerator, size_t count, Wide r) {
    static const Complex places[] = {{0.37, 0.11}, {0.61, 0.23}};
    double least = INFINITY;
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        const Wide s = wide_multiply(wide_abs(r), wide_new(places[i], 0));
        const Ball value = *expand(x, numerator, count, ball_from_wide(s), false);
        least = fmin(least, wide_log2(wide_multiply(s, ball_centre(value))));
    }
    return least;
}

static void measure_share(const Expansion *x, Share *share, const Ball *numerator) {
    const size_t count = share->polynomial.count;
    share->size = share->early_size = signal_size(x, numerator, count, fastest_pole(x));
    for (size_t i = 0; i < x->degree; i++)
        if (integer_sign(x->roots[i].im) >= 0)
            share->size =
                fmax(share->size, signal_size(x, numerator, count, ball_centre(x->roots[i])));
}

static bool part_is_known(Ball part, double size, int64_t bits) {
    return ball_accuracy(part) >= (double)bits ||
           (ball_may_be_zero(part) && wide_log2(part.radius) < size - (double)(bits + ZERO_BITS));
}

/* Finds the amplitudes at one root, and raises x->digits by what cancels. False if they are not yet
 * known to that many digits. */
static bool find_amplitudes(Expansion *x, const Share *share, const Ball *numerator, size_t i) {
    const Ball r = x->roots[i];
    const size_t count = share->polynomial.count, m = x->multiplicity;
    const Ball *series = expand(x, numerator, count, r, true);
    const double speed = wide_log2(ball_centre(r));
    const double edges =
        x->rounding.shortest > 0 ? EDGE_BITS - log2(x->rounding.shortest) - speed : 0;
    const unsigned base = x->rounding.given ? x->rounding.given : ROOT_DIGITS;
    const double early = fmin(share->size - share->early_size - EARLY_SPARE_BITS, EARLY_MAX_BITS);
    double size = share->size;
    Ball factorial = ball_of(1);
    bool known = true;
    for (size_t k = 0; k < m; k++) {
        const Ball c = series[m - 1 - k];
        const double cancelled = wide_log2(ball_centre(c)) - size + fmax(0, fmax(edges, early));
        if (!ball_may_be_zero(c) && isfinite(cancelled))
            x->digits = (unsigned)fmax(x->digits, base + cancelled * DIGITS_PER_BIT - SPARE_DIGITS);
        const int64_t bits = bits_for_digits(x->digits);
        known = known && part_is_known(ball_real_part(c), size, bits) &&
                (integer_sign(r.im) == 0 || part_is_known(ball_imaginary_part(c), size, bits));
        share->amplitudes[i * m + k] = ball_divide(x->precision, c, factorial);
        factorial = ball_multiply(x->precision, factorial, ball_of((int64_t)k + 1));
        size += speed;
    }
    return known;
}

static bool try_precision(Context *ctx, Expansion *x, int64_t bits) {
    const unsigned digits = x->digits;
    x->precision = (Precision){ctx, bits};
    x->roots = roots_enclose(ctx, x->factors.items[x->index].coefficients, bits, x->roots);
    for (size_t i = 0; i < x->factors.count; i++)
        x->coefficients[i] = constants_enclose(x->precision, x->factors.items[i].coefficients);
    for (Share *share = x->shares.items; share < x->shares.items + x->shares.count; share++) {
        const Ball *numerator = constants_enclose(x->precision, share->polynomial);
        measure_share(x, share, numerator);
        share->amplitudes = NEW_ARRAY(ctx, Ball, x->degree * x->multiplicity);
        for (size_t i = 0; i < x->degree; i++) {
            progress(ctx, "finding residues", i, x->degree);
            if (integer_sign(x->roots[i].im) < 0 || find_amplitudes(x, share, numerator, i))
                continue;
            x->digits = digits;
            return false;
        }
    }
    for (size_t s = 0; s < x->shares.count; s++) {
        for (size_t k = 0; k < x->degree * x->multiplicity; k++) {
            const Ball c = x->shares.items[s].amplitudes[k];
            if (!ball_may_be_zero(c) && ball_accuracy(c) < (double)bits_for_digits(x->digits))
                return false;
        }
    }
    return bits >= bits_for_digits(x->digits);
}

/* The real part of turn*amplitude, summed over the shares. */
static const Expr *gather(Context *ctx, const Expansion *x, size_t at, Ball turn) {
    ExprList terms = {0};
    for (size_t i = 0; i < x->shares.count; i++) {
        const Share *share = &x->shares.items[i];
        const Ball part = ball_real_part(ball_multiply(x->precision, turn, share->amplitudes[at]));
        if (!ball_may_be_zero(part))
            LIST_PUSH(ctx, terms,
                      expr_multiply(ctx, share->weight, ball_round(ctx, part, x->digits)));
    }
    return expr_sum(ctx, terms.items, terms.count);
}

/* A pair gives c*exp(r*t) + its conjugate = 2*exp(re*t)*(c.re*cos(im*t) - c.im*sin(im*t)). */
void modes_add_rounded(Context *ctx, ModeList *modes, const Fractions *fractions, size_t index,
                       Rounding rounding) {
    Expansion x = expansion_new(ctx, fractions, index);
    if (x.shares.count == 0) return;
    x.rounding = rounding;
    x.digits = rounding.given ? rounding.given : ROOT_DIGITS;
    x.coefficients = NEW_ARRAY(ctx, const Ball *, x.factors.count);
    for (int64_t bits = FIRST_BITS; !try_precision(ctx, &x, bits);) bits += bits / 2;
    for (size_t i = 0; i < x.degree; i++) {
        const Ball r = x.roots[i];
        const bool pair = integer_sign(r.im) > 0;
        if (integer_sign(r.im) < 0) continue;
        Mode mode = {.rate = ball_round(ctx, r, x.digits), .decays = integer_sign(r.re) < 0};
        mode.frequency = ball_round(ctx, ball_imaginary_part(r), x.digits);
        for (; mode.power < x.multiplicity; mode.power++) {
            const size_t at = i * x.multiplicity + mode.power;
            mode.cosine = gather(ctx, &x, at, ball_of(pair ? 2 : 1));
            mode.sine = gather(ctx, &x, at, ball_times_j(ball_of(pair ? 2 : 0)));
            if (!expr_is(mode.cosine, 0) || !expr_is(mode.sine, 0)) LIST_PUSH(ctx, *modes, mode);
        }
    }
}

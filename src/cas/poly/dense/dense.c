/* Schoolbook arithmetic: a product or quotient of degrees m and n costs m*n integer products. */
#include "cas/poly/dense/dense.h"

void dense_check_degree(Context *ctx, double degree) {
    if (degree > DENSE_MAX_DEGREE)
        fail(ctx, ERROR_LIMIT, "a polynomial of degree %.0f is past the limit of %d", degree,
             DENSE_MAX_DEGREE);
}

DensePoly dense_new(Context *ctx, size_t count) {
    dense_check_degree(ctx, (double)count - 1);
    return (DensePoly){count, NEW_ARRAY(ctx, Integer, count)};
}

DensePoly dense_trim(DensePoly p) {
    while (p.count && !integer_sign(dense_leading(p))) p.count--;
    return p;
}

DensePoly dense_constant(Context *ctx, Integer value) {
    return dense_trim((DensePoly){1, COPY_ARRAY(ctx, Integer, &value, 1)});
}

DensePoly dense_copy(Context *ctx, DensePoly p) {
    const DensePoly copy = dense_new(ctx, p.count);
    for (size_t i = 0; i < p.count; i++)
        copy.coefficients[i] = integer_copy(ctx, p.coefficients[i]);
    return copy;
}

DensePoly dense_keep(Context *ctx, Region *scratch, DensePoly p) {
    region_leave(ctx, scratch);
    p = dense_copy(ctx, p);
    region_free(ctx, scratch);
    return p;
}

bool dense_equal(DensePoly a, DensePoly b) {
    if (a.count != b.count) return false;
    for (size_t i = 0; i < a.count; i++)
        if (integer_compare(a.coefficients[i], b.coefficients[i])) return false;
    return true;
}

size_t dense_bits(DensePoly p) {
    size_t most = 0;
    for (size_t i = 0; i < p.count; i++) {
        const size_t bits = integer_bits(p.coefficients[i]);
        if (bits > most) most = bits;
    }
    return most;
}

static Integer coefficient_at(DensePoly p, size_t degree) {
    return degree < p.count ? p.coefficients[degree] : integer_of(0);
}

DensePoly dense_add(Context *ctx, DensePoly a, DensePoly b) {
    const DensePoly sum = dense_new(ctx, a.count > b.count ? a.count : b.count);
    for (size_t i = 0; i < sum.count; i++)
        sum.coefficients[i] = integer_add(ctx, coefficient_at(a, i), coefficient_at(b, i));
    return dense_trim(sum);
}

DensePoly dense_subtract(Context *ctx, DensePoly a, DensePoly b) {
    const DensePoly rest = dense_new(ctx, a.count > b.count ? a.count : b.count);
    for (size_t i = 0; i < rest.count; i++)
        rest.coefficients[i] = integer_subtract(ctx, coefficient_at(a, i), coefficient_at(b, i));
    return dense_trim(rest);
}

/* The coefficient of x^k in a * b. */
static Integer convolve(Context *ctx, DensePoly a, DensePoly b, size_t k) {
    enum { LONG_SUM = 8 };
    const size_t first = k < b.count ? 0 : k + 1 - b.count, end = k < a.count ? k + 1 : a.count;
    Region *scratch = end > first + LONG_SUM ? region_enter(ctx) : NULL;
    Integer sum = integer_of(0);
    for (size_t i = first; i < end; i++)
        if (integer_sign(a.coefficients[i]) && integer_sign(b.coefficients[k - i]))
            sum = integer_add(ctx, sum,
                              integer_multiply(ctx, a.coefficients[i], b.coefficients[k - i]));
    if (!scratch) return sum;
    progress(ctx, "multiplying polynomials", 0, 0);
    return integer_keep(ctx, scratch, sum);
}

DensePoly dense_multiply(Context *ctx, DensePoly a, DensePoly b) {
    if (!a.count || !b.count) return (DensePoly){0};
    const DensePoly product = dense_new(ctx, a.count + b.count - 1);
    for (size_t k = 0; k < product.count; k++) product.coefficients[k] = convolve(ctx, a, b, k);
    return product;
}

DensePoly dense_scale(Context *ctx, DensePoly p, Integer factor) {
    const DensePoly scaled = dense_new(ctx, integer_sign(factor) ? p.count : 0);
    for (size_t i = 0; i < scaled.count; i++)
        scaled.coefficients[i] = integer_multiply(ctx, p.coefficients[i], factor);
    return scaled;
}

DensePoly dense_derivative(Context *ctx, DensePoly p) {
    const DensePoly slope = dense_new(ctx, p.count ? p.count - 1 : 0);
    for (size_t i = 1; i < p.count; i++)
        slope.coefficients[i - 1] =
            integer_multiply(ctx, p.coefficients[i], integer_of((int64_t)i));
    return slope;
}

/* Horner's rule on denominator^degree * p(x), which stays within the integers. */
Rational dense_evaluate(Context *ctx, DensePoly p, Rational x) {
    if (!p.count) return rational_of(0);
    Integer value = dense_leading(p), scale = integer_of(1);
    for (size_t i = p.count - 1; i--;) {
        scale = integer_multiply(ctx, scale, x.denominator);
        value = integer_add(ctx, integer_multiply(ctx, value, x.numerator),
                            integer_multiply(ctx, p.coefficients[i], scale));
    }
    return rational_new(ctx, value, scale);
}

ResiduePoly dense_reduce(Context *ctx, const Modulus *m, DensePoly p) {
    const ResiduePoly image = residue_new(ctx, p.count);
    for (size_t i = 0; i < p.count; i++)
        image.coefficients[i] = modular_from_integer(m, p.coefficients[i]);
    return residue_trim(image);
}

/* The coefficient of x^k in a - q * b. */
static Integer left_over(Context *ctx, DensePoly a, DensePoly q, DensePoly b, size_t k) {
    return integer_subtract(ctx, a.coefficients[k], convolve(ctx, q, b, k));
}

/* Long division, for as long as the quotient is integral and has at most `most_bits`. */
static bool divide(Context *ctx, DensePoly a, DensePoly b, size_t most_bits,
                   DenseDivision *result) {
    *result = (DenseDivision){{0}, a};
    if (a.count < b.count) return true;
    const size_t degree = b.count - 1;
    const DensePoly q = dense_new(ctx, a.count - degree), r = dense_new(ctx, degree);
    for (size_t i = q.count; i--;) {
        const IntegerDivision next =
            integer_divide(ctx, left_over(ctx, a, q, b, i + degree), dense_leading(b));
        if (integer_sign(next.remainder) || integer_bits(next.quotient) > most_bits) return false;
        q.coefficients[i] = next.quotient;
    }
    for (size_t k = 0; k < degree; k++) r.coefficients[k] = left_over(ctx, a, q, b, k);
    *result = (DenseDivision){q, dense_trim(r)};
    return true;
}

size_t dense_factor_bits(DensePoly p) {
    return dense_bits(p) + p.count + word_bits(p.count);
}

bool dense_divides(Context *ctx, DensePoly a, DensePoly b, DensePoly *quotient) {
    DenseDivision result;
    if (!divide(ctx, a, b, dense_factor_bits(a), &result) || result.remainder.count) return false;
    *quotient = result.quotient;
    return true;
}

DenseDivision dense_pseudo_divide(Context *ctx, DensePoly a, DensePoly b) {
    if (a.count >= b.count)
        a = dense_scale(ctx, a, integer_power(ctx, dense_leading(b), a.count - b.count + 1));
    DenseDivision result;
    divide(ctx, a, b, SIZE_MAX, &result);
    return result;
}

DensePoly dense_modulo(Context *ctx, DensePoly p, Integer modulus) {
    const DensePoly rest = dense_new(ctx, p.count);
    const Integer half = integer_shift(ctx, modulus, -1);
    for (size_t i = 0; i < p.count; i++) {
        const Integer c = integer_modulo(ctx, p.coefficients[i], modulus);
        rest.coefficients[i] = integer_compare(c, half) > 0 ? integer_subtract(ctx, c, modulus) : c;
    }
    return dense_trim(rest);
}

DenseDivision dense_divide_modulo(Context *ctx, DensePoly a, DensePoly b, Integer modulus) {
    if (a.count < b.count) return (DenseDivision){{0}, dense_modulo(ctx, a, modulus)};
    const size_t degree = b.count - 1;
    const DensePoly q = dense_new(ctx, a.count - degree), r = dense_new(ctx, degree);
    for (size_t i = q.count; i--;)
        q.coefficients[i] = integer_modulo(ctx, left_over(ctx, a, q, b, i + degree), modulus);
    for (size_t k = 0; k < degree; k++) r.coefficients[k] = left_over(ctx, a, q, b, k);
    return (DenseDivision){dense_trim(q), dense_modulo(ctx, r, modulus)};
}

Integer dense_content(Context *ctx, DensePoly p) {
    Integer content = integer_of(0);
    for (size_t i = 0; i < p.count && !integer_is(content, 1); i++)
        content = integer_gcd(ctx, content, p.coefficients[i]);
    return p.count && integer_sign(dense_leading(p)) < 0 ? integer_negate(content) : content;
}

DensePoly dense_primitive(Context *ctx, DensePoly p) {
    const Integer content = dense_content(ctx, p);
    if (integer_is(content, 1)) return p;
    const DensePoly part = dense_new(ctx, p.count);
    for (size_t i = 0; i < p.count; i++)
        part.coefficients[i] = integer_quotient(ctx, p.coefficients[i], content);
    return part;
}

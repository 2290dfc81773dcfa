#include "cas/number/wide.h"

#include <math.h>
#include <stdbool.h>

#define LOG_OF_2 0.69314718055994530942
#define SAFE_MANTISSA 1e100
/* exp() of less than this is a safe mantissa. Past the second, it counts as infinite or zero. */
#define SAFE_LOGARITHM 700.0
#define LARGEST_LOGARITHM 1e12

enum { OUT_OF_RANGE = 4096 };
#define LARGEST_EXPONENT (INT64_C(1) << 60)

static Complex scaled(Complex a, int64_t exponent) {
    if (exponent == 0) return a;
    const int shift = exponent > OUT_OF_RANGE    ? OUT_OF_RANGE
                      : exponent < -OUT_OF_RANGE ? -OUT_OF_RANGE
                                                 : (int)exponent;
    return (Complex){ldexp(a.re, shift), ldexp(a.im, shift)};
}

static bool is_zero(Wide a) {
    return a.mantissa.re == 0 && a.mantissa.im == 0;
}

Wide wide_new(Complex mantissa, int64_t exponent) {
    if (exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT)
        return (Wide){scaled(mantissa, exponent), 0};
    const double re = fabs(mantissa.re), im = fabs(mantissa.im), size = re > im ? re : im;
    if (size < SAFE_MANTISSA && size > 1 / SAFE_MANTISSA) return (Wide){mantissa, exponent};
    if (size == 0 || !isfinite(size)) return (Wide){mantissa, 0};
    int shift;
    frexp(size, &shift);
    return (Wide){scaled(mantissa, -shift), exponent + shift};
}

Complex wide_to_complex(Wide a) {
    return scaled(a.mantissa, a.exponent);
}

Wide wide_add(Wide a, Wide b) {
    if (is_zero(a)) return b;
    if (is_zero(b)) return a;
    const int64_t exponent = a.exponent > b.exponent ? a.exponent : b.exponent;
    return wide_new(complex_add(scaled(a.mantissa, a.exponent - exponent),
                                scaled(b.mantissa, b.exponent - exponent)),
                    exponent);
}

Wide wide_multiply(Wide a, Wide b) {
    return wide_new(complex_multiply(a.mantissa, b.mantissa), a.exponent + b.exponent);
}

Wide wide_divide(Wide a, Wide b) {
    return wide_new(complex_divide(a.mantissa, b.mantissa), a.exponent - b.exponent);
}

Wide wide_raise(Wide a, int64_t n) {
    const Wide one = {{1, 0}, 0};
    if (n < 0) return wide_divide(one, wide_raise(a, -n));
    Wide result = one;
    for (; n; n /= 2) {
        if (n % 2) result = wide_multiply(result, a);
        if (n > 1) a = wide_multiply(a, a);
    }
    return result;
}

Wide wide_sqrt(Wide a) {
    return wide_new(complex_sqrt(scaled(a.mantissa, a.exponent % 2)), a.exponent / 2);
}

Wide wide_exp(Complex a) {
    if (!(fabs(a.re) > SAFE_LOGARITHM && fabs(a.re) < LARGEST_LOGARITHM))
        return wide_new(complex_exp(a), 0);
    const double twos = floor(a.re / LOG_OF_2);
    return wide_new(complex_exp((Complex){a.re - twos * LOG_OF_2, a.im}), (int64_t)twos);
}

Complex wide_log(Wide a) {
    const Complex plain = wide_to_complex(a);
    if (isnormal(complex_abs(plain))) return complex_log(plain);
    return complex_add(complex_log(a.mantissa), (Complex){(double)a.exponent * LOG_OF_2, 0});
}

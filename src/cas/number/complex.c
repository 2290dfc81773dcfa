#include "cas/number/complex.h"

#include <math.h>
#include <stdbool.h>

/* Smith's method: dividing through by the larger part of b avoids overflow in |b|^2. */
Complex complex_divide(Complex a, Complex b) {
    if (b.im == 0) return (Complex){a.re / b.re, a.im == 0 ? 0 : a.im / b.re};
    if (fabs(b.re) >= fabs(b.im)) {
        const double r = b.im / b.re, d = b.re + b.im * r;
        return (Complex){(a.re + a.im * r) / d, (a.im - a.re * r) / d};
    }
    const double r = b.re / b.im, d = b.re * r + b.im;
    return (Complex){(a.re * r + a.im) / d, (a.im * r - a.re) / d};
}

double complex_abs(Complex a) {
    return hypot(a.re, a.im);
}

double complex_angle(Complex a) {
    if (a.im == 0) return a.re < 0 ? PI : 0; /* whatever the sign of the zero */
    return atan2(a.im, a.re);
}

Complex complex_polar(double magnitude, double angle) {
    if (angle == 0) return (Complex){magnitude, 0};
    return (Complex){magnitude * cos(angle), magnitude * sin(angle)};
}

Complex complex_sqrt(Complex a) {
    if (a.im == 0) return a.re < 0 ? (Complex){0, sqrt(-a.re)} : (Complex){sqrt(a.re), 0};
    const double larger = sqrt(complex_abs(a) / 2 + fabs(a.re) / 2);
    const double smaller = fabs(a.im) / (2 * larger);
    if (a.re >= 0) return (Complex){larger, a.im < 0 ? -smaller : smaller};
    return (Complex){smaller, a.im < 0 ? -larger : larger};
}

Complex complex_exp(Complex a) {
    return complex_polar(exp(a.re), a.im);
}

Complex complex_log(Complex a) {
    return (Complex){log(complex_abs(a)), complex_angle(a)};
}

Complex complex_power(Complex base, Complex exponent) {
    const bool whole = exponent.re == floor(exponent.re);
    if (base.im == 0 && exponent.im == 0 && (base.re >= 0 || whole))
        return (Complex){pow(base.re, exponent.re), 0};
    return complex_exp(complex_multiply(exponent, complex_log(base)));
}

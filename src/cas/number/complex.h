/* Complex floating point. <complex.h> is optional in C11, and small compilers lack it. */
#ifndef CAS_NUMBER_COMPLEX_H
#define CAS_NUMBER_COMPLEX_H

#define PI 3.14159265358979323846

typedef struct {
    double re, im;
} Complex;

static inline Complex complex_add(Complex a, Complex b) {
    return (Complex){a.re + b.re, a.im + b.im};
}

static inline Complex complex_subtract(Complex a, Complex b) {
    return (Complex){a.re - b.re, a.im - b.im};
}

static inline Complex complex_multiply(Complex a, Complex b) {
    return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline Complex complex_scale(Complex a, double factor) {
    return (Complex){a.re * factor, a.im * factor};
}

static inline Complex complex_conjugate(Complex a) {
    return (Complex){a.re, -a.im};
}

Complex complex_divide(Complex a, Complex b);
double complex_abs(Complex a);
/* In (-pi, pi]; roots and logarithms take this principal branch. */
double complex_angle(Complex a);
Complex complex_polar(double magnitude, double angle);
Complex complex_sqrt(Complex a);
Complex complex_exp(Complex a);
Complex complex_log(Complex a);
Complex complex_power(Complex base, Complex exponent);

#endif

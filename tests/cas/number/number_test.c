#include <math.h>
#include <string.h>

#include "cas/base/hash.h"
#include "cas/number/limbs.h"
#include "cas/number/modular.h"
#include "support/test.h"

/* Limbs of all zeros and all ones are common, since carries and corrections hide there. */
static Integer random_integer(Random *random, size_t most_limbs) {
    Magnitude *magnitude = magnitude_new(ctx, 1 + (size_t)random_below(random, most_limbs));
    for (size_t i = 0; i < magnitude->count; i++) {
        const uint64_t word = random_word(random);
        const uint64_t choices[] = {
            0, UINT64_MAX, INT64_MAX, UINT64_C(1) << 63, word >> word % 64, word};
        magnitude->limbs[i] = choices[random_below(random, COUNT_OF(choices))];
    }
    return magnitude_finish(ctx, magnitude, random_below(random, 2));
}

static Integer nonzero_integer(Random *random, size_t most_limbs) {
    const Integer a = random_integer(random, most_limbs);
    return integer_sign(a) ? a : integer_of(1);
}

static bool equal(Integer a, Integer b) {
    return integer_compare(a, b) == 0;
}

static const size_t sizes[] = {1, 2, 5, 150};

static size_t rounds(size_t limbs) {
    return limbs > 10 ? 60 : 1500;
}

START_TEST(integers_form_a_ring) {
    Random random = {1};
    const Modulus m = modulus_new(prime_below(PRIME_CEILING));
    for (size_t i = 0; i < rounds(sizes[_i]); i++) {
        const Integer a = random_integer(&random, sizes[_i]),
                      b = random_integer(&random, sizes[_i]);
        const Integer c = random_integer(&random, sizes[_i]), ab = integer_multiply(ctx, a, b);
        const uint64_t x = modular_from_integer(&m, a), y = modular_from_integer(&m, b);
        ck_assert(equal(integer_multiply(ctx, a, integer_add(ctx, b, c)),
                        integer_add(ctx, ab, integer_multiply(ctx, c, a))) &&
                  equal(integer_subtract(ctx, integer_add(ctx, a, b), b), a) &&
                  modular_from_integer(&m, ab) == modular_multiply(&m, x, y));
    }
}
END_TEST

START_TEST(division_leaves_a_small_remainder) {
    Random random = {2};
    for (size_t i = 0; i < rounds(sizes[_i]); i++) {
        const Integer a = random_integer(&random, 2 * sizes[_i]),
                      b = nonzero_integer(&random, sizes[_i]);
        const IntegerDivision d = integer_divide(ctx, a, b);
        ck_assert(equal(integer_add(ctx, integer_multiply(ctx, d.quotient, b), d.remainder), a) &&
                  integer_compare(integer_abs(d.remainder), integer_abs(b)) < 0 &&
                  integer_sign(d.remainder) * integer_sign(a) >= 0);
    }
}
END_TEST

/* The least and the greatest remainder are where a guess from the leading digits goes wrong. */
START_TEST(a_long_division_finds_its_planted_quotient) {
    Random random = {7};
    for (size_t i = 0; i < 40; i++) {
        const Integer q = integer_power(ctx, integer_of(3), 5000 + random_below(&random, 40000));
        const Integer b = integer_power(ctx, integer_of(2 + (int64_t)(i % 4)),
                                        9000 + random_below(&random, 30000));
        const Integer r = i % 3 ? integer_subtract(ctx, b, integer_of(1)) : integer_of(0);
        const Integer a = integer_add(ctx, integer_multiply(ctx, q, b), r);
        const IntegerDivision d = integer_divide(ctx, integer_negate(a), b);
        ck_assert(equal(d.quotient, integer_negate(q)) && equal(d.remainder, integer_negate(r)));
    }
}
END_TEST

static Integer euclid(Integer a, Integer b) {
    while (integer_sign(b)) {
        const Integer remainder = integer_divide(ctx, a, b).remainder;
        a = b;
        b = remainder;
    }
    return integer_abs(a);
}

START_TEST(the_gcd_is_euclids) {
    Random random = {3};
    const size_t limbs = sizes[_i] > 10 ? 20 : sizes[_i];
    for (size_t i = 0; i < rounds(limbs) / 3; i++) {
        const Integer planted = random_integer(&random, limbs);
        const Integer a = integer_multiply(ctx, planted, random_integer(&random, limbs));
        const Integer b = integer_multiply(ctx, planted, random_integer(&random, limbs));
        ck_assert(equal(integer_gcd(ctx, a, b), euclid(a, b)));
    }
}
END_TEST

START_TEST(digits_shifts_and_roots_invert) {
    Random random = {4};
    for (size_t i = 0; i < rounds(sizes[_i]) / 3; i++) {
        const Integer a = integer_abs(nonzero_integer(&random, sizes[_i]));
        const char *digits = integer_to_string(ctx, a);
        const int64_t bits = (int64_t)random_below(&random, 200);
        const unsigned k = 2 + (unsigned)random_below(&random, 4);
        const Integer power = integer_power(ctx, a, k), one = integer_of(1);
        ck_assert(equal(integer_from_digits(ctx, digits, strlen(digits)), a) &&
                  equal(integer_shift(ctx, integer_shift(ctx, a, bits), -bits), a) &&
                  equal(integer_root(ctx, power, k), a) &&
                  equal(integer_root(ctx, integer_subtract(ctx, power, one), k),
                        integer_subtract(ctx, a, one)));
    }
}
END_TEST

START_TEST(known_values) {
    ck_assert_str_eq(integer_to_string(ctx, integer_power(ctx, integer_of(-2), 127)),
                     "-170141183460469231731687303715884105728");
    ck_assert_str_eq(integer_to_string(ctx, integer_of(0)), "0");
    const char *power = integer_to_string(ctx, integer_power(ctx, integer_of(10), 5000));
    ck_assert(power[0] == '1' && strspn(power + 1, "0") == 5000 && strlen(power) == 5001);
    ck_assert(integer_to_double(integer_power(ctx, integer_of(10), 100)) == 1e100);
    ck_assert(is_prime(PRIME_CEILING - 57) && !is_prime(3215031751U) && !is_prime(1));
    ck_assert(prime_below(PRIME_CEILING - 1) == prime_below(PRIME_CEILING));
}
END_TEST

START_TEST(residues_combine_to_the_integer) {
    const Integer wanted = integer_power(ctx, integer_of(-7), 101);
    Integer known = integer_of(0), product = integer_of(1);
    for (uint64_t p = PRIME_CEILING, i = 0; i < 5; i++) {
        const Modulus m = modulus_new(p = prime_below(p));
        const uint64_t inverse = modular_inverse(&m, modular_from_integer(&m, product));
        known = modular_combine(ctx, known, product, &m, modular_from_integer(&m, wanted), inverse);
        product = integer_multiply(ctx, product, integer_from_word(ctx, p));
    }
    ck_assert(equal(known, wanted));
}
END_TEST

static Rational random_rational(Random *random) {
    const Integer numerator = nonzero_integer(random, 3);
    return rational_new(ctx, numerator, nonzero_integer(random, 3));
}

START_TEST(rationals_form_a_field) {
    Random random = {5};
    for (size_t i = 0; i < 500; i++) {
        const Rational a = random_rational(&random), b = random_rational(&random);
        const Rational sum = rational_add(ctx, a, b);
        const double x = ldexp((double)(random_word(&random) >> 11), (int)i - 300);
        ck_assert(rational_equal(rational_subtract(ctx, sum, b), a) &&
                  rational_equal(rational_divide(ctx, rational_multiply(ctx, a, b), b), a) &&
                  rational_equal(rational_new(ctx, sum.numerator, sum.denominator), sum) &&
                  rational_to_double(ctx, rational_from_double(ctx, x)) == x);
    }
}
END_TEST

START_TEST(decimals_are_rounded_to_nearest) {
    static const struct {
        int64_t numerator, denominator;
        unsigned significant;
        int64_t digits, exponent;
    } cases[] = {{2, 3, 4, 6667, -4},       {-4700, 1, 6, -47, 2}, {99996, 10000, 4, 1, 1},
                 {9999, 1000, 4, 9999, -3}, {1, 1000, 1, 1, -3},   {1023, 1, 1, 1, 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Rational a =
            rational_new(ctx, integer_of(cases[i].numerator), integer_of(cases[i].denominator));
        const Decimal decimal = rational_round(ctx, a, cases[i].significant);
        ck_assert_int_eq(decimal.digits.small, cases[i].digits);
        ck_assert_int_eq(decimal.exponent, cases[i].exponent);
    }
    ck_assert(rational_to_double(ctx, rational_power(ctx, rational_of(10), -40)) == 1e-40);
}
END_TEST

static void raise_too_far(Context *context, void *data) {
    (void)data;
    integer_power(context, integer_of(10), UINT64_C(1) << 40);
}

START_TEST(a_huge_number_is_refused) {
    assert_fails(raise_too_far, NULL, ERROR_LIMIT, "limit");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, integers_form_a_ring, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, division_leaves_a_small_remainder, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, the_gcd_is_euclids, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, digits_shifts_and_roots_invert, 0, COUNT_OF(sizes));
    tcase_add_test(tests, a_long_division_finds_its_planted_quotient);
    tcase_add_test(tests, known_values);
    tcase_add_test(tests, residues_combine_to_the_integer);
    tcase_add_test(tests, rationals_form_a_field);
    tcase_add_test(tests, decimals_are_rounded_to_nearest);
    tcase_add_test(tests, a_huge_number_is_refused);
}

/* Seeded properties of dense and sparse polynomials. */
#include "cas/base/hash.h"
#include "cas/poly/sparse/convert.h"
#include "support/test.h"

static Integer random_integer(Random *random, unsigned words) {
    Integer n = integer_of((int64_t)random_below(random, 9) + 1);
    for (unsigned i = 0; i < words; i++)
        n = integer_add(ctx, integer_shift(ctx, n, 64),
                        integer_from_word(ctx, random_word(random)));
    return random_below(random, 2) ? n : integer_negate(n);
}

typedef struct {
    size_t variables, terms;
    uint32_t degree;
    unsigned words; /* of a coefficient, beyond its first digit */
} Shape;

static const Shape shapes[] = {{1, 6, 9, 0},   {1, 8, 12, 3},  {2, 5, 4, 0},
                               {3, 6, 3, 2},   {5, 8, 2, 0},   {20, 8, 2, 0},
                               {60, 10, 1, 0}, {200, 5, 3, 0}, {2, 3, 100, 0}};

/* Each term holds at most four variables. */
static Poly random_poly(Random *random, Shape shape) {
    Poly p = poly_constant(ctx, shape.variables, integer_of(0));
    while (p.count < shape.terms) {
        uint32_t *exponents = NEW_ARRAY(ctx, uint32_t, shape.variables);
        for (int i = 0; i < 4; i++) {
            const size_t k = (size_t)random_below(random, shape.variables);
            exponents[k] = (uint32_t)random_below(random, shape.degree + 1);
        }
        p = poly_add(
            ctx, p,
            poly_term(ctx, shape.variables, random_integer(random, shape.words), exponents));
    }
    return p;
}

static Poly times(Poly a, Poly b) {
    return poly_multiply(ctx, a, b);
}

static Poly plus(Poly a, Poly b) {
    return poly_add(ctx, a, b);
}

START_TEST(ring_laws) {
    Random random = {(uint64_t)_i};
    const Shape shape = shapes[(size_t)_i % COUNT_OF(shapes)];
    const Poly a = random_poly(&random, shape), b = random_poly(&random, shape);
    const Poly c = random_poly(&random, shape),
               one = poly_constant(ctx, shape.variables, integer_of(1));
    ck_assert(poly_equal(times(a, b), times(b, a)));
    ck_assert(poly_equal(times(times(a, b), c), times(a, times(b, c))));
    ck_assert(poly_equal(times(a, plus(b, c)), plus(times(a, b), times(a, c))));
    ck_assert(poly_equal(poly_subtract(ctx, plus(a, b), b), a));
    ck_assert(poly_equal(poly_power(ctx, a, 3), times(a, times(a, a))));
    ck_assert(poly_equal(poly_quotient(ctx, times(a, b), b), a));
    Poly quotient;
    ck_assert(!poly_divides(ctx, plus(times(a, b), one), b, &quotient));
    const Integer x = integer_of(-3);
    ck_assert(poly_equal(poly_substitute(ctx, times(a, b), 0, x),
                         times(poly_substitute(ctx, a, 0, x), poly_substitute(ctx, b, 0, x))));
    ck_assert(poly_equal(
        poly_derivative(ctx, times(a, b), 0),
        plus(times(poly_derivative(ctx, a, 0), b), times(a, poly_derivative(ctx, b, 0)))));
}
END_TEST

/* a and a*b + 1 are coprime, so the gcd is exactly the planted factor. */
START_TEST(planted_gcd) {
    Random random = {(uint64_t)_i + 100};
    const Shape shape = shapes[(size_t)_i % COUNT_OF(shapes)];
    const Poly g = poly_primitive(ctx, random_poly(&random, shape)),
               a = random_poly(&random, shape);
    const Poly b = plus(times(a, random_poly(&random, shape)),
                        poly_constant(ctx, shape.variables, integer_of(1)));
    ck_assert(poly_is_constant(poly_gcd(ctx, a, b)));
    ck_assert(poly_equal(poly_gcd(ctx, times(g, a), times(g, b)), g));
}
END_TEST

static int64_t count_factors(Poly p) {
    const FactorList factors = poly_factor(ctx, p);
    Poly product = poly_constant(ctx, p.packing.variables, poly_content(ctx, p));
    int64_t count = 0;
    for (size_t i = 0; i < factors.count; i++) {
        product = times(
            product, poly_power(ctx, factors.items[i].poly, (uint64_t)factors.items[i].exponent));
        count += factors.items[i].exponent;
    }
    ck_assert(poly_equal(product, p));
    return count;
}

START_TEST(planted_factors) {
    Random random = {(uint64_t)_i + 200};
    const Shape shape = shapes[(size_t)_i % (COUNT_OF(shapes) - 1)];
    const Poly a = random_poly(&random, shape), b = random_poly(&random, shape);
    const Poly c = random_poly(&random, (Shape){shape.variables, 2, 2, 0});
    ck_assert_int_eq(count_factors(times(times(a, b), times(c, c))),
                     count_factors(a) + count_factors(b) + 2 * count_factors(c));
}
END_TEST

static DensePoly dense(const char *text) {
    DensePoly p;
    ck_assert(dense_from_expr(ctx, formula(text), formula("x"), &p, NULL));
    return p;
}

static const struct {
    const char *poly;
    size_t factors;
} known_splits[] = {
    {"x^4 + 1", 1},
    {"x^4 + 4", 2},
    {"4*x^8 + 81", 2},
    {"x^6 - 8", 2},
    {"x^6 + 27", 3},
    {"x^105 - 1", 8},
    {"x^1000 - 1", 16},
    {"x^1000 - 2", 1},
    {"x^50 + x + 1", 2},
    {"x^100 - x - 1", 1},
    {"x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576", 1}, /* it splits modulo every prime */
    {"(x^4 - 10*x^2 + 1)*(x^4 + 1)*x^3", 3},
    {"(x^60 + 3^200*x + 3)*(7^90*x^2 + 1)*(x - 11^50)^2", 3},
};

START_TEST(splits_in_one_variable) {
    const DensePoly p = dense(known_splits[_i].poly);
    const DenseFactorList factors = dense_factor(ctx, p);
    DensePoly product = dense("1");
    for (size_t i = 0; i < factors.count; i++)
        for (size_t k = 0; k < factors.items[i].multiplicity; k++)
            product = dense_multiply(ctx, product, factors.items[i].poly);
    ck_assert(dense_equal(product, p));
    ck_assert_uint_eq(factors.count, known_splits[_i].factors);
}
END_TEST

START_TEST(dense_division_and_gcd) {
    const DenseDivision division = dense_pseudo_divide(ctx, dense("x^3 + 1"), dense("2*x + 1"));
    ck_assert(dense_equal(division.quotient, dense("4*x^2 - 2*x + 1")));
    ck_assert(dense_equal(division.remainder, dense_constant(ctx, integer_of(7))));
    /* Modulo the first prime that is tried, these seem to share x + 1 as well. */
    const DensePoly unlucky = dense("(x + 1 + 2^62 - 57)*(3*x - 2)");
    ck_assert(dense_equal(dense_gcd(ctx, unlucky, dense("(x + 1)*(3*x - 2)")), dense("3*x - 2")));
    const DenseFactorList parts = dense_square_free(ctx, dense("(x^2 - 1)*(x + 2)^3"));
    ck_assert_uint_eq(parts.count, 2);
    ck_assert(dense_equal(parts.items[1].poly, dense("x + 2")) && parts.items[1].multiplicity == 3);
    const Rational value = dense_evaluate(ctx, dense("3*x^2 - 5"), *formula("2/3")->number);
    ck_assert_str_eq(rational_to_string(ctx, value), "-11/3");
    ck_assert(LARGEST_PRIME == prime_below(PRIME_CEILING));
}
END_TEST

START_TEST(sparse_gcd_survives_an_unlucky_prime) {
    const ExprList symbols = {(const Expr *[]){formula("x"), formula("y")}, 2, 0};
    Poly a, b;
    Rational scale;
    ck_assert(
        poly_from_expr(ctx, formula("(x^2 + y^2 + 2^62 - 56)*(x*y + 2)/3"), symbols, &a, &scale));
    ck_assert_str_eq(rational_to_string(ctx, scale), "1/3");
    ck_assert(poly_from_expr(ctx, formula("(x^2 + y^2 + 1)*(x*y + 2)"), symbols, &b, &scale));
    ck_assert_ptr_eq(poly_to_expr(ctx, poly_gcd(ctx, a, b), symbols), formula("x*y + 2"));
    ck_assert(!poly_from_expr(ctx, formula("x + 1/y"), symbols, &a, &scale));
    ck_assert(!poly_from_expr(ctx, formula("sqrt(x) + y"), symbols, &a, &scale));
}
END_TEST

START_TEST(interpolation) {
    const Modulus m = modulus_new(LARGEST_PRIME);
    const ResiduePoly sparse = dense_reduce(ctx, &m, dense("x^1000 - 7*x^30 + 3"));
    const ResiduePoly full = dense_reduce(ctx, &m, dense("(x - 2)^6"));
    uint64_t nodes[7], values[7], more[7];
    for (size_t k = 0; k < COUNT_OF(nodes); k++) {
        nodes[k] = modular_multiply(&m, 5, modular_power(&m, 12345, k));
        values[k] = residue_evaluate(&m, sparse, nodes[k]);
        more[k] = residue_evaluate(&m, full, nodes[k]);
    }
    ResiduePoly found = residue_interpolate(ctx, &m, nodes, more, 7);
    ck_assert_uint_eq(residue_subtract(ctx, &m, found, full).count, 0);
    ck_assert(
        residue_interpolate_sparse(ctx, &m, (GeometricRun){5, 12345, values, 7}, 2000, &found));
    ck_assert_uint_eq(residue_subtract(ctx, &m, found, sparse).count, 0);
    ck_assert(
        !residue_interpolate_sparse(ctx, &m, (GeometricRun){5, 12345, more, 7}, 2000, &found));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, ring_laws, 0, 18);
    tcase_add_loop_test(tests, planted_gcd, 0, 36);
    tcase_add_loop_test(tests, planted_factors, 0, 32);
    tcase_add_loop_test(tests, splits_in_one_variable, 0, COUNT_OF(known_splits));
    tcase_add_test(tests, dense_division_and_gcd);
    tcase_add_test(tests, sparse_gcd_survives_an_unlucky_prime);
    tcase_add_test(tests, interpolation);
}

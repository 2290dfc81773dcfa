/* Dixon's method (1982). One elimination modulo p gives the solution of A x = b digit by digit in
 * base p, like long division:
 *
 *     digit = A^-1 r modulo p,      r = (r - A digit) / p,      starting from r = b.
 *
 * After k steps x is known modulo p^k, and Euclid's algorithm, stopped half-way, turns that into
 * the shortest fractions that fit: modulo 101, 34 is 1/3. They are put into the system before they
 * are believed. A step costs one substitution, so a short answer comes quickly, however long the
 * determinant is: 10,000 different resistors in series have one of 100,000 bits. */
#include "cas/linear/elimination/lift.h"

/* The system with each row scaled to integers. Arrays are by row, and `cells` is by addend. */
typedef struct {
    const ModularLu *lu;
    Integer *cells, *drive;
    uint64_t *unscale; /* the inverse of the row's scale, modulo p */
} Whole;

static const Integer *row_scales(Context *ctx, const LinearSystem *system, const ModularLu *lu) {
    Integer *scales = NEW_ARRAY(ctx, Integer, lu->order + 1);
    for (size_t row = 0; row <= lu->order; row++) scales[row] = integer_of(1);
    for (size_t k = 0; k < lu->addends_start[lu->order + 1]; k++) {
        const Addend addend = lu->addends[k];
        const Rational *weight = system->stamps.items[addend.stamp].weight->number;
        scales[addend.row] = integer_lcm(ctx, scales[addend.row], weight->denominator);
    }
    return scales;
}

static Whole make_whole(Context *ctx, const LinearSystem *system, const ModularLu *lu,
                        Vector drive) {
    const size_t count = lu->addends_start[lu->order + 1];
    const Integer *scales = row_scales(ctx, system, lu);
    Whole whole = {.lu = lu, .cells = NEW_ARRAY(ctx, Integer, count)};
    for (size_t k = 0; k < count; k++) {
        const Addend addend = lu->addends[k];
        const Rational *weight = system->stamps.items[addend.stamp].weight->number;
        const Integer share = integer_quotient(ctx, scales[addend.row], weight->denominator);
        whole.cells[k] = integer_multiply(ctx, addend.negative ? integer_negate(share) : share,
                                          weight->numerator);
    }
    Integer *b = whole.drive = NEW_ARRAY(ctx, Integer, lu->order + 1);
    for (size_t i = 0; i < drive.count; i++) {
        const Component c = drive.items[i];
        b[c.edge.plus] = integer_add(ctx, b[c.edge.plus], c.weight->number->numerator);
        b[c.edge.minus] = integer_subtract(ctx, b[c.edge.minus], c.weight->number->numerator);
    }
    whole.unscale = NEW_ARRAY(ctx, uint64_t, lu->order + 1);
    for (size_t row = 1; row <= lu->order; row++) {
        b[row] = integer_multiply(ctx, b[row], scales[row]);
        whole.unscale[row] =
            modular_inverse(&lu->modulus, modular_from_integer(&lu->modulus, scales[row]));
    }
    return whole;
}

/* r -= A x. */
static void subtract_product(Context *ctx, const Whole *whole, Integer *r, const Integer *x) {
    const ModularLu *lu = whole->lu;
    for (size_t column = 1; column <= lu->order; column++) {
        for (size_t k = lu->addends_start[column]; k < lu->addends_start[column + 1]; k++) {
            Integer *cell = &r[lu->addends[k].row];
            *cell = integer_subtract(ctx, *cell, integer_multiply(ctx, whole->cells[k], x[column]));
        }
    }
}

/* Returns the next digit of each unknown, and moves the residual on. */
static const uint64_t *next_digits(Context *ctx, const Whole *whole, Integer *r) {
    const size_t n = whole->lu->order;
    const Modulus *m = &whole->lu->modulus;
    uint64_t *digits = NEW_ARRAY(ctx, uint64_t, n + 1);
    Region *scratch = region_enter(ctx);
    uint64_t *b = NEW_ARRAY(ctx, uint64_t, n + 1);
    Integer *x = NEW_ARRAY(ctx, Integer, n + 1);
    for (size_t k = 1; k <= n; k++)
        b[k] = modular_multiply(m, modular_from_integer(m, r[k]), whole->unscale[k]);
    lu_solve(whole->lu, b, digits);
    for (size_t k = 1; k <= n; k++) x[k] = integer_of((int64_t)digits[k]);
    subtract_product(ctx, whole, r, x);
    for (size_t k = 1; k <= n; k++) r[k] = integer_quotient(ctx, r[k], integer_of((int64_t)m->p));
    region_leave(ctx, scratch);
    for (size_t k = 1; k <= n; k++) r[k] = integer_copy(ctx, r[k]);
    region_free(ctx, scratch);
    return digits;
}

/* The solution modulo p^count. */
typedef struct {
    LIST(const uint64_t *) digits;
    Integer p, modulus;
} Expansion;

/* denominator * the unknown, as the residue of least absolute value. */
static Integer scaled_unknown(Context *ctx, const Expansion *known, size_t unknown,
                              Integer denominator) {
    Region *scratch = region_enter(ctx);
    Integer value = integer_of(0);
    for (size_t k = known->digits.count; k-- > 0;) {
        const Integer digit = integer_of((int64_t)known->digits.items[k][unknown]);
        value = integer_add(ctx, integer_multiply(ctx, value, known->p), digit);
    }
    value = integer_modulo(ctx, integer_multiply(ctx, value, denominator), known->modulus);
    const Integer other = integer_subtract(ctx, known->modulus, value);
    return integer_keep(ctx, scratch,
                        integer_compare(other, value) < 0 ? integer_negate(other) : value);
}

/* The least d for which d * value has at most so many bits, modulo `modulus`. */
static Integer find_denominator(Context *ctx, Integer value, Integer modulus, size_t bits) {
    Region *scratch = region_enter(ctx);
    Integer before = integer_of(0), d = integer_of(1);
    for (value = integer_abs(value); integer_bits(value) > bits;) {
        const IntegerDivision step = integer_divide(ctx, modulus, value);
        const Integer next = integer_add(ctx, before, integer_multiply(ctx, step.quotient, d));
        modulus = value, value = step.remainder;
        before = d, d = next;
    }
    return integer_keep(ctx, scratch, d);
}

/* Guesses the solution as x / denominator, and checks it. */
static bool reconstruct(Context *ctx, const Whole *whole, const Expansion *known, Integer *x,
                        Integer *denominator) {
    const size_t n = whole->lu->order, bits = integer_bits(known->modulus) / 2 - 1;
    size_t settled = 1; /* the unknowns before it were scaled by a smaller denominator */
    *denominator = integer_of(1);
    for (size_t k = 1; k <= n; k++) {
        if (k % 64 == 0) progress(ctx, "finding fractions", k, n);
        x[k] = scaled_unknown(ctx, known, k, *denominator);
        if (integer_bits(x[k]) <= bits) continue;
        *denominator =
            integer_multiply(ctx, *denominator, find_denominator(ctx, x[k], known->modulus, bits));
        if (integer_bits(*denominator) > bits) return false;
        settled = k + 1;
    }
    for (size_t k = 1; k < settled; k++) x[k] = scaled_unknown(ctx, known, k, *denominator);
    Integer *r = NEW_ARRAY(ctx, Integer, n + 1);
    for (size_t k = 1; k <= n; k++) r[k] = integer_multiply(ctx, whole->drive[k], *denominator);
    subtract_product(ctx, whole, r, x);
    for (size_t k = 1; k <= n; k++)
        if (integer_sign(r[k]) != 0) return false;
    return true;
}

static bool try_fractions(Context *ctx, const Whole *whole, const Expansion *known,
                          const Expr **solution) {
    Region *scratch = region_enter(ctx);
    Integer *x = NEW_ARRAY(ctx, Integer, whole->lu->order + 1), denominator;
    const bool found = reconstruct(ctx, whole, known, x, &denominator);
    for (size_t k = 0; k <= whole->lu->order && found; k++)
        solution[k] = expr_number(ctx, rational_new(ctx, x[k], denominator));
    region_free(ctx, scratch);
    return found;
}

const Expr *const *lift_solution(Context *ctx, const LinearSystem *system, const ModularLu *lu,
                                 Vector drive, size_t max_steps) {
    const Expr **solution = NEW_ARRAY(ctx, const Expr *, lu->order + 1);
    Region *scratch = region_enter(ctx);
    const Whole whole = make_whole(ctx, system, lu, drive);
    Integer *residual = COPY_ARRAY(ctx, Integer, whole.drive, lu->order + 1);
    Expansion known = {.p = integer_of((int64_t)lu->modulus.p), .modulus = integer_of(1)};
    bool found = false;
    for (size_t step = 1, next_try = 1; step <= max_steps && !found; step++) {
        progress(ctx, "lifting the solution", step, max_steps);
        LIST_PUSH(ctx, known.digits, next_digits(ctx, &whole, residual));
        known.modulus = integer_multiply(ctx, known.modulus, known.p);
        if (step < next_try && step < max_steps) continue;
        found = try_fractions(ctx, &whole, &known, solution);
        next_try = step + step / 2 + 1;
    }
    region_free(ctx, scratch);
    return found ? solution : NULL;
}

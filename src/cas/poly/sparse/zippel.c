/* Zippel's sparse interpolation, which brings in one variable at a time.
 *
 * Suppose the divisor is known with y fixed at a random value: 5*x*a + 3*b. Almost surely no term
 * vanished there, so with y free it is A(y)*x*a + B(y)*b: the same skeleton, with polynomials in y
 * for coefficients. If the coefficient of some power of x has T terms, then T images in x and y
 * give linear equations for them. With the known variables at the powers r, r^2, ... of a point r,
 * each monomial runs through the powers of its own value, so the equations are a Vandermonde
 * system, solved in O(T^2), and each image of an input costs one product a term.
 *
 * For n variables the cost is O(n T (terms of the inputs + T)), where dense interpolation would
 * take exponentially many images. */
#include "cas/poly/sparse/zippel.h"

#include "cas/poly/sparse/packing.h"

Slice slice_new(Context *ctx, size_t count, size_t width) {
    const Slice slice = {count, NEW_ARRAY(ctx, ResiduePoly, count)};
    for (size_t i = 0; width && i < count; i++) slice.rows[i] = residue_new(ctx, width);
    return slice;
}

ResiduePoly slice_at(Context *ctx, const Modulus *m, Slice slice, uint64_t y) {
    const ResiduePoly p = residue_new(ctx, slice.count);
    for (size_t i = 0; i < slice.count; i++)
        p.coefficients[i] = residue_evaluate(m, slice.rows[i], y);
    return residue_trim(p);
}

static uint64_t *monomial_values(Context *ctx, const Modulus *m, Poly p, const uint64_t *point) {
    uint64_t *values = NEW_ARRAY(ctx, uint64_t, p.count);
    VariablePower *powers = NEW_ARRAY(ctx, VariablePower, p.packing.variables);
    for (size_t i = 0; i < p.count; i++) {
        values[i] = 1;
        for (size_t k = poly_powers(p, i, powers); k--;) {
            const uint64_t base = point[powers[k].variable], e = (uint64_t)powers[k].exponent;
            if (base != 1)
                values[i] =
                    modular_multiply(m, values[i], e > 1 ? modular_power(m, base, e) : base);
        }
    }
    return values;
}

uint64_t *poly_term_values(Context *ctx, const Modulus *m, Poly p, const uint64_t *point) {
    uint64_t *values = monomial_values(ctx, m, p, point);
    for (size_t i = 0; i < p.count; i++)
        values[i] = modular_multiply(m, values[i], modular_from_integer(m, p.coefficients[i]));
    return values;
}

ResiduePoly poly_line(Context *ctx, const Modulus *m, Poly p, const uint64_t *values, size_t x) {
    const uint32_t degree = poly_degree(p, x);
    dense_check_degree(ctx, degree);
    const ResiduePoly line = residue_new(ctx, (size_t)degree + 1);
    for (size_t i = 0; i < p.count; i++) {
        uint64_t *c = &line.coefficients[poly_exponent(p, i, x)];
        *c = modular_add(m, *c, values[i]);
    }
    return residue_trim(line);
}

/* The slices of one polynomial along a geometric run of points. */
typedef struct {
    Poly p;
    uint64_t *values, *ratios; /* of the terms */
    uint64_t **cells;          /* where in the slice each term goes */
    Slice slice;
} Run;

/* What all runs of one stage share. Variables that are known start from 1 and have a random ratio;
 * those still to come stay at the anchor. */
typedef struct {
    const Modulus *m;
    size_t x, y;
    uint64_t *start, *ratio;
} Stage;

static Run run_new(Context *ctx, const Stage *stage, Poly p) {
    dense_check_degree(ctx, poly_degree(p, stage->y));
    const Run run = {p, poly_term_values(ctx, stage->m, p, stage->start),
                     monomial_values(ctx, stage->m, p, stage->ratio),
                     NEW_ARRAY(ctx, uint64_t *, p.count),
                     slice_new(ctx, (size_t)poly_degree(p, stage->x) + 1, 0)};
    for (size_t i = 0; i < p.count; i++) {
        ResiduePoly *row = &run.slice.rows[poly_exponent(p, i, stage->x)];
        const size_t width = (size_t)poly_exponent(p, i, stage->y) + 1;
        if (width > row->count) row->count = width;
    }
    for (size_t i = 0; i < run.slice.count; i++)
        run.slice.rows[i] = residue_new(ctx, run.slice.rows[i].count);
    for (size_t i = 0; i < p.count; i++)
        run.cells[i] = run.slice.rows[poly_exponent(p, i, stage->x)].coefficients +
                       poly_exponent(p, i, stage->y);
    return run;
}

/* The next slice, valid until the one after it. Its rows may have leading zeros. */
static Slice run_next(const Modulus *m, const Run *run) {
    for (size_t i = 0; i < run->p.count; i++) *run->cells[i] = 0;
    for (size_t i = 0; i < run->p.count; i++) {
        run->values[i] = modular_multiply(m, run->values[i], run->ratios[i]);
        *run->cells[i] = modular_add(m, *run->cells[i], run->values[i]);
    }
    return run->slice;
}

/* The terms of the skeleton that go with one power of x, and the equations for them. */
typedef struct {
    IndexList terms;
    uint64_t *sums; /* for each power of y, one value for each image */
} Row;

static Row *rows_new(Context *ctx, const Stage *stage, Poly skeleton, size_t count, size_t width) {
    Row *rows = NEW_ARRAY(ctx, Row, count);
    for (size_t i = 0; i < skeleton.count; i++)
        LIST_PUSH(ctx, rows[poly_exponent(skeleton, i, stage->x)].terms, i);
    for (size_t i = 0; i < count; i++)
        rows[i].sums = allocate(ctx, rows[i].terms.count, width * sizeof(uint64_t));
    return rows;
}

static void rows_record(Row *rows, Slice image, size_t index) {
    for (size_t i = 0; i < image.count; i++)
        for (size_t e = 0; index < rows[i].terms.count && e < image.rows[i].count; e++)
            rows[i].sums[e * rows[i].terms.count + index] = image.rows[i].coefficients[e];
}

/* Solves sum over k of c_k * r_k^(i+1) = sums[i]. Weighting the equations by the coefficients of
 * the polynomial that is 1 at r_k and 0 at the other r leaves c_k * r_k alone. */
static void row_solve(Context *ctx, const Stage *stage, Row row, const Run *skeleton, size_t width,
                      PolyBuilder *builder) {
    const Modulus *m = stage->m;
    const size_t n = row.terms.count;
    uint64_t *r = NEW_ARRAY(ctx, uint64_t, n);
    for (size_t k = 0; k < n; k++) r[k] = skeleton->ratios[row.terms.items[k]];
    const ResiduePoly vanishing = residue_from_roots(ctx, m, r, n), basis = residue_new(ctx, n);
    for (size_t k = 0; k < n; k++) {
        residue_lagrange(m, vanishing, r[k], basis);
        const uint64_t inverse = modular_inverse(m, r[k]);
        const uint64_t *monomial = poly_monomial(skeleton->p, row.terms.items[k]);
        for (size_t e = 0; e < width; e++) {
            const uint64_t sum = residue_dot(m, basis.coefficients, row.sums + e * n, n);
            if (!sum) continue;
            const Integer c = integer_of((int64_t)modular_multiply(m, sum, inverse));
            monomial_set(builder->poly.packing, builder_add(ctx, builder, c, monomial), stage->y,
                         (uint32_t)e);
        }
    }
}

static bool gather_images(Context *ctx, const DivisorSearch *search, const Stage *stage,
                          const Run *skeleton, Row *rows) {
    const size_t count = search->inputs.count;
    Run *runs = NEW_ARRAY(ctx, Run, count);
    Slice *slices = NEW_ARRAY(ctx, Slice, count);
    for (size_t k = 0; k < count; k++) runs[k] = run_new(ctx, stage, search->inputs.items[k]);
    size_t images = 0;
    for (size_t i = 0; i < search->start.count; i++)
        if (rows[i].terms.count > images) images = rows[i].terms.count;
    bool lucky = true;
    for (size_t i = 0; lucky && i < images; i++) {
        progress(ctx, "finding a divisor", i, images);
        Region *scratch = region_enter(ctx);
        for (size_t k = 0; k < count; k++) slices[k] = run_next(stage->m, &runs[k]);
        const SliceTask task = {slices, search->anchor[stage->y],
                                slice_at(ctx, stage->m, run_next(stage->m, skeleton), 0),
                                search->degrees[stage->y]};
        Slice image;
        lucky =
            task.known.count == search->start.count && search->solve(ctx, stage->m, &task, &image);
        if (lucky) rows_record(rows, image, i);
        region_free(ctx, scratch);
    }
    return lucky;
}

static bool bring_in_variable(Context *ctx, const DivisorSearch *search, const Stage *stage,
                              Poly *divisor) {
    Region *scratch = region_enter(ctx);
    const size_t width = (size_t)search->degrees[stage->y] + 1;
    const Packing packing = packing_new(ctx, divisor->packing.variables, (double)width - 1);
    const Run skeleton = run_new(ctx, stage, poly_widen(ctx, *divisor, packing));
    Row *rows = rows_new(ctx, stage, skeleton.p, search->start.count, width);
    PolyBuilder builder = builder_new(ctx, skeleton.p.packing, skeleton.p.count);
    const bool lucky = gather_images(ctx, search, stage, &skeleton, rows);
    for (size_t i = 0; lucky && i < search->start.count; i++)
        row_solve(ctx, stage, rows[i], &skeleton, width, &builder);
    check_term_limit(ctx, (double)builder.poly.count);
    *divisor = poly_keep(ctx, scratch, builder_sort(ctx, &builder));
    return lucky && divisor->count;
}

bool zippel_interpolate(Context *ctx, const Modulus *m, const DivisorSearch *search, Random *random,
                        Poly *divisor) {
    const size_t n = search->inputs.items[0].packing.variables;
    const DensePoly start = dense_new(ctx, search->start.count);
    for (size_t i = 0; i < start.count; i++)
        start.coefficients[i] = integer_of((int64_t)search->start.coefficients[i]);
    *divisor = poly_from_dense(ctx, start, n, search->x);
    Stage stage = {m, search->x, 0, COPY_ARRAY(ctx, uint64_t, search->anchor, n),
                   NEW_ARRAY(ctx, uint64_t, n)};
    for (size_t k = 0; k < n; k++) stage.ratio[k] = 1;
    for (; stage.y < n; stage.y++) {
        if (stage.y == stage.x || !search->degrees[stage.y]) continue;
        stage.start[stage.y] = 1;
        if (!bring_in_variable(ctx, search, &stage, divisor)) return false;
        stage.ratio[stage.y] = 2 + random_below(random, m->p - 2);
    }
    return true;
}

Reconstruction reconstruction_new(Context *ctx, size_t variables) {
    return (Reconstruction){poly_constant(ctx, variables, integer_of(0)), integer_of(1)};
}

/* Adds the least multiple of the modulus so far that makes the polynomial fit the image. */
bool reconstruction_add(Context *ctx, Reconstruction *known, const Modulus *m, Poly image) {
    enum { SAFETY_BITS = 16 };
    const uint64_t inverse = modular_inverse(m, modular_from_integer(m, known->modulus));
    const Poly error = poly_subtract(ctx, image, known->poly);
    PolyBuilder step = builder_new(ctx, error.packing, error.count);
    for (size_t i = 0; i < error.count; i++) {
        const uint64_t c =
            modular_multiply(m, modular_from_integer(m, error.coefficients[i]), inverse);
        const int64_t least = c > m->p / 2 ? -(int64_t)(m->p - c) : (int64_t)c;
        if (c) builder_add(ctx, &step, integer_of(least), poly_monomial(error, i));
    }
    known->poly = poly_add(ctx, known->poly, poly_scale(ctx, step.poly, known->modulus));
    known->modulus = integer_multiply(ctx, known->modulus, integer_of((int64_t)m->p));
    return poly_bits(known->poly) + SAFETY_BITS < integer_bits(known->modulus);
}

bool reconstruction_is_lost(Context *ctx, const Reconstruction *known, Poly p) {
    const uint32_t *degrees = poly_degrees(ctx, p);
    double bits = (double)(poly_bits(p) + WORD_BITS);
    for (size_t k = 0; k < p.packing.variables; k++) bits += degrees[k];
    return (double)integer_bits(known->modulus) > 2 * bits;
}

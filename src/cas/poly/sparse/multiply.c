/* Products and quotients of sparse polynomials, by Johnson's heap.
 *
 * The products a_i * b_k form a table whose rows and columns are already in order. A heap that
 * holds the next cell of each row hands out all cells in falling order, so like terms meet at once
 * and nothing is sorted afterwards:
 *
 *     (x + 1)(x - 1)      row x:  x^2  -x
 *                         row 1:   x   -1        gives x^2, then -x + x, then -1.
 *
 * Division is the same with rows for the terms of the quotient, as they are found. The cost is
 * O(m n log m) for m rows and n columns, and the memory that of the result. */
#include <math.h>
#include <string.h>

#include "cas/poly/sparse/packing.h"

/* Products between two sweeps of the garbage that long integers leave. */
enum { SWEEP_EVERY = 1 << 12 };

typedef struct {
    const Poly *rows, *columns;
    size_t words;
    IndexList next;           /* for each row, its column in the heap */
    LIST(uint64_t) monomials; /* for each row, the monomial of that cell */
    IndexList heap;           /* of rows, the highest monomial first */
    uint64_t *current;
    Region *work, *garbage;
    size_t since_sweep;
} Table;

static void table_start(Context *ctx, Table *table, const Poly *rows, const Poly *columns) {
    *table = (Table){.rows = rows, .columns = columns, .words = columns->packing.words};
    table->work = region_enter(ctx);
    table->current = NEW_ARRAY(ctx, uint64_t, table->words);
    table->garbage = region_enter(ctx);
}

static uint64_t *cell_monomial(const Table *table, size_t row) {
    return table->monomials.items + row * table->words;
}

static bool row_precedes(const Table *table, size_t a, size_t b) {
    return monomial_compare(cell_monomial(table, a), cell_monomial(table, b), table->words) > 0;
}

static void set_cell(Table *table, size_t row) {
    const uint64_t *a = poly_monomial(*table->rows, row);
    const uint64_t *b = poly_monomial(*table->columns, table->next.items[row]);
    uint64_t *cell = cell_monomial(table, row);
    for (size_t w = 0; w < table->words; w++) cell[w] = a[w] + b[w];
}

/* Enters the next row, from this column on. */
static void table_add_row(Context *ctx, Table *table, size_t column) {
    const size_t row = table->next.count;
    region_switch(ctx, table->work);
    LIST_PUSH(ctx, table->next, column);
    for (size_t w = 0; w < table->words; w++) LIST_PUSH(ctx, table->monomials, 0);
    LIST_PUSH(ctx, table->heap, row);
    region_switch(ctx, table->garbage);
    set_cell(table, row);
    size_t *heap = table->heap.items, i = table->heap.count - 1;
    for (; i && row_precedes(table, row, heap[(i - 1) / 2]); i = (i - 1) / 2)
        heap[i] = heap[(i - 1) / 2];
    heap[i] = row;
}

/* Moves the first row of the heap on by one cell. */
static void table_advance(Table *table) {
    size_t *heap = table->heap.items, row = heap[0], i = 0;
    if (++table->next.items[row] < table->columns->count)
        set_cell(table, row);
    else
        row = heap[--table->heap.count];
    for (size_t child = 1; child < table->heap.count; child = 2 * i + 1) {
        if (child + 1 < table->heap.count && row_precedes(table, heap[child + 1], heap[child]))
            child++;
        if (!row_precedes(table, heap[child], row)) break;
        heap[i] = heap[child];
        i = child;
    }
    heap[i] = row;
}

static const uint64_t *table_top(const Table *table) {
    return table->heap.count ? cell_monomial(table, table->heap.items[0]) : NULL;
}

static void table_sweep(Context *ctx, Table *table) {
    if (table->since_sweep < SWEEP_EVERY) return;
    table->since_sweep = 0;
    region_free(ctx, table->garbage);
    table->garbage = region_enter(ctx);
    progress(ctx, "multiplying polynomials", 0, 0);
}

/* Takes out all cells with this monomial, which becomes the current one, and adds them up. A row
 * cannot lead before the first cell of the row above is out, so it is entered only then. */
static Integer table_take(Context *ctx, Table *table, const uint64_t *monomial) {
    memcpy(table->current, monomial, table->words * sizeof *monomial);
    table_sweep(ctx, table);
    Integer sum = integer_of(0);
    while (table->heap.count && !monomial_compare(table_top(table), table->current, table->words)) {
        const size_t row = table->heap.items[0], column = table->next.items[row];
        const Integer product = integer_multiply(ctx, table->rows->coefficients[row],
                                                 table->columns->coefficients[column]);
        sum = integer_add(ctx, sum, product);
        table->since_sweep++;
        table_advance(table);
        if (!column && row + 1 < table->rows->count) table_add_row(ctx, table, 0);
    }
    return sum;
}

/* Appends a term whose coefficient lies among the garbage. */
static void emit(Context *ctx, PolyBuilder *builder, Integer c, const uint64_t *monomial) {
    if (c.big) {
        Region *before = region_switch(ctx, builder->region);
        c = integer_copy(ctx, c);
        region_switch(ctx, before);
    }
    builder_add(ctx, builder, c, monomial);
    if (builder->poly.count > ctx->limits.terms) check_term_limit(ctx, (double)builder->poly.count);
}

static Packing product_packing(Context *ctx, Poly a, Poly b) {
    const uint32_t *in_a = poly_degrees(ctx, a), *in_b = poly_degrees(ctx, b);
    double most = 0;
    for (size_t k = 0; k < a.packing.variables; k++) most = fmax(most, (double)in_a[k] + in_b[k]);
    const Packing needed = packing_new(ctx, a.packing.variables, most);
    const Packing given = a.packing.bits > b.packing.bits ? a.packing : b.packing;
    return needed.bits > given.bits ? needed : given;
}

static Poly multiply_by_term(Context *ctx, Poly term, Poly p) {
    p = poly_scale(ctx, p, term.coefficients[0]);
    p.monomials = COPY_ARRAY(ctx, uint64_t, p.monomials, p.count * p.packing.words);
    for (size_t i = 0; i < p.count; i++)
        for (size_t w = 0; w < p.packing.words; w++) poly_monomial(p, i)[w] += term.monomials[w];
    return p;
}

Poly poly_multiply(Context *ctx, Poly a, Poly b) {
    if (a.count > b.count) return poly_multiply(ctx, b, a);
    if (poly_is_constant(a)) return a.count ? poly_scale(ctx, b, a.coefficients[0]) : a;
    poly_check_product(ctx, (FactorList){(Factor[]){{a, 1}, {b, 1}}, 2, 0});
    const Packing packing = product_packing(ctx, a, b);
    a = poly_widen(ctx, a, packing);
    b = poly_widen(ctx, b, packing);
    if (a.count == 1) return multiply_by_term(ctx, a, b);
    PolyBuilder product = builder_new(ctx, packing, 2 * b.count);
    Table table;
    table_start(ctx, &table, &a, &b);
    table_add_row(ctx, &table, 0);
    while (table.heap.count) {
        const Integer c = table_take(ctx, &table, table_top(&table));
        if (integer_sign(c)) emit(ctx, &product, c, table.current);
    }
    region_free(ctx, table.work);
    return product.poly;
}

/* The binomial theorem, which also serves a single term. */
static Poly binomial_power(Context *ctx, Poly p, uint64_t n) {
    const uint32_t *degrees = poly_degrees(ctx, p);
    for (size_t k = 0; k < p.packing.variables; k++)
        p = poly_widen(ctx, p, packing_new(ctx, p.packing.variables, (double)n * degrees[k]));
    const size_t last = p.count - 1;
    check_term_limit(ctx, last ? (double)n + 1 : 1);
    PolyBuilder power = builder_new(ctx, p.packing, 0);
    Integer c = integer_power(ctx, p.coefficients[0], n);
    for (uint64_t k = 0; k <= (last ? n : 0); k++) {
        progress(ctx, "multiplying polynomials", (size_t)k, (size_t)n);
        uint64_t *monomial = builder_add(ctx, &power, c, NULL);
        for (size_t w = 0; w < p.packing.words; w++)
            monomial[w] = (n - k) * p.monomials[w] + k * poly_monomial(p, last)[w];
        const Integer up =
            integer_multiply(ctx, p.coefficients[last], integer_of((int64_t)(n - k)));
        const Integer down = integer_multiply(ctx, p.coefficients[0], integer_of((int64_t)k + 1));
        c = integer_quotient(ctx, integer_multiply(ctx, c, up), down);
    }
    return power.poly;
}

/* For a sparse p, multiplying by p again and again costs less than squaring. */
Poly poly_power(Context *ctx, Poly p, uint64_t exponent) {
    const Poly one = poly_constant(ctx, p.packing.variables, integer_of(1));
    if (exponent <= 1 || !p.count) return exponent ? p : one;
    poly_check_product(ctx, (FactorList){&(Factor){p, (int64_t)exponent}, 1, 0});
    if (p.count <= 2) return binomial_power(ctx, p, exponent);
    Region *outer = region_enter(ctx), *held = NULL;
    Poly power = p;
    for (uint64_t k = 1; k < exponent; k++) {
        Region *next = region_enter(ctx);
        power = poly_multiply(ctx, p, power);
        region_leave(ctx, next);
        if (held) region_free(ctx, held);
        held = next;
    }
    return poly_keep(ctx, outer, power);
}

/* Whether the monomial b divides a; if so, a becomes the quotient. */
static bool monomial_divide(Packing packing, uint64_t *a, const uint64_t *b) {
    uint64_t borrows = 0;
    for (size_t w = 0; w < packing.words; w++) borrows |= a[w] -= b[w];
    return !(borrows & packing_guards(packing));
}

/* The degrees that a / b must have, as a monomial; NULL if there can be no quotient. */
static const uint64_t *quotient_degrees(Context *ctx, Poly a, Poly b) {
    const uint32_t *in_a = poly_degrees(ctx, a), *in_b = poly_degrees(ctx, b);
    uint64_t *monomial = NEW_ARRAY(ctx, uint64_t, a.packing.words);
    for (size_t k = 0; k < a.packing.variables; k++) {
        if (in_a[k] < in_b[k]) return NULL;
        monomial_set(a.packing, monomial, k, in_a[k] - in_b[k]);
    }
    return monomial;
}

static bool divide(Context *ctx, Poly a, Table *table, PolyBuilder *quotient,
                   const uint64_t *degrees) {
    const Poly b = *table->columns;
    uint64_t *room = allocate_in(ctx, table->work, table->words, sizeof *room);
    for (size_t i = 0; i < a.count || table->heap.count;) {
        const uint64_t *top = table_top(table);
        const bool from_a =
            i < a.count && (!top || monomial_compare(poly_monomial(a, i), top, table->words) >= 0);
        const Integer taken = table_take(ctx, table, from_a ? poly_monomial(a, i) : top);
        const Integer c =
            integer_subtract(ctx, from_a ? a.coefficients[i++] : integer_of(0), taken);
        if (!integer_sign(c)) continue;
        const IntegerDivision next = integer_divide(ctx, c, b.coefficients[0]);
        memcpy(room, degrees, table->words * sizeof *room);
        if (integer_sign(next.remainder) ||
            !monomial_divide(a.packing, table->current, b.monomials) ||
            !monomial_divide(a.packing, room, table->current))
            return false;
        emit(ctx, quotient, next.quotient, table->current);
        if (b.count > 1) table_add_row(ctx, table, 1);
    }
    return true;
}

bool poly_divides(Context *ctx, Poly a, Poly b, Poly *quotient) {
    if (!a.count || (poly_is_constant(b) && integer_is(b.coefficients[0], 1))) {
        *quotient = a;
        return true;
    }
    a = poly_widen(ctx, a, b.packing);
    b = poly_widen(ctx, b, a.packing);
    const uint64_t *degrees = quotient_degrees(ctx, a, b);
    if (!degrees) return false;
    PolyBuilder builder = builder_new(ctx, a.packing, a.count / b.count);
    Table table;
    table_start(ctx, &table, &builder.poly, &b);
    const bool exact = divide(ctx, a, &table, &builder, degrees);
    region_free(ctx, table.work);
    if (exact) *quotient = builder.poly;
    return exact;
}

Poly poly_quotient(Context *ctx, Poly a, Poly b) {
    if (!poly_divides(ctx, a, b, &a))
        fail(ctx, ERROR_UNSOLVABLE, "internal error: a division of polynomials is not exact");
    return a;
}

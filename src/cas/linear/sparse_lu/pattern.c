#include "cas/linear/sparse_lu/pattern.h"

#include <float.h>
#include <string.h>

#include "cas/base/hash.h"
#include "cas/base/text.h"
#include "cas/expr/derivative.h"
#include "cas/expr/walk.h"
#include "cas/linear/sparse_lu/matching.h"

/* A weight has been rounded a few times on its way here, and so has s. */
#define WEIGHT_ERROR (2 * DBL_EPSILON)

typedef struct {
    ExprList shapes;
    WordMap shape_index;
    LIST(Term) known; /* the weights that have been taken apart, without edges */
    WordMap known_index;
} Splitter;

/* Between 1/2 and 1 in size, and of either sign. */
static double random_factor(Random *random) {
    enum { STEPS = 1 << 20 };
    double size = 0.5 + 0.5 * (double)random_below(random, STEPS) / STEPS;
    return random_below(random, 2) ? size : -size;
}

static void give_noise(Term *term, const Expr *shape) {
    double size = fabs(term->coefficient);
    if (size == 1 && expr_is(shape, 1)) return;
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    Random random = {hash_mix(shape->hash, bits)};
    term->noise_re = (float)(WEIGHT_ERROR * random_factor(&random));
    term->noise_im = (float)(WEIGHT_ERROR * random_factor(&random));
}

static uint32_t shape_number(Context *ctx, Splitter *splitter, const Expr *shape) {
    size_t index = word_map_get(&splitter->shape_index, expr_key(shape));
    if (index == NOT_FOUND) {
        index = splitter->shapes.count;
        word_map_put(ctx, &splitter->shape_index, expr_key(shape), index);
        LIST_PUSH(ctx, splitter->shapes, shape);
    }
    return (uint32_t)index;
}

static Term split_weight(Context *ctx, Splitter *splitter, const Expr *weight) {
    const Expr *shape = expr_without_coefficient(ctx, weight);
    Rational exact = *expr_coefficient(ctx, weight)->number;
    Term term = {.coefficient = rational_to_double(ctx, exact)};
    if (rational_sign(exact) != 0 && !isnormal(term.coefficient))
        fail(ctx, ERROR_LIMIT, "the value %s is past the limit of floating point",
             expr_describe(ctx, weight));
    term.shape = shape_number(ctx, splitter, shape);
    give_noise(&term, shape);
    return term;
}

static Term term_new(Context *ctx, Splitter *splitter, Edge row, Edge column, const Expr *weight) {
    size_t index = word_map_get(&splitter->known_index, expr_key(weight));
    if (index == NOT_FOUND) {
        index = splitter->known.count;
        word_map_put(ctx, &splitter->known_index, expr_key(weight), index);
        LIST_PUSH(ctx, splitter->known, split_weight(ctx, splitter, weight));
    }
    Term term = splitter->known.items[index];
    term.row = row;
    term.column = column;
    return term;
}

static Terms read_stamps(Context *ctx, Splitter *splitter, const NumericProblem *problem) {
    const LinearSystem *system = problem->system;
    Terms terms = {NEW_ARRAY(ctx, Term, system->stamps.count), 0};
    for (size_t i = 0; i < system->stamps.count; i++) {
        Stamp stamp = system->stamps.items[i];
        if (stamp.row.plus == stamp.row.minus || stamp.column.plus == stamp.column.minus) continue;
        Edge row = problem->transposed ? stamp.column : stamp.row;
        Edge column = problem->transposed ? stamp.row : stamp.column;
        terms.items[terms.count++] = term_new(ctx, splitter, row, column, stamp.weight);
    }
    return terms;
}

static Terms read_vector(Context *ctx, Splitter *splitter, Vector vector, bool is_drive) {
    Terms terms = {NEW_ARRAY(ctx, Term, vector.count), vector.count};
    for (size_t i = 0; i < vector.count; i++) {
        Edge edge = vector.items[i].edge, none = {0, 0};
        terms.items[i] = term_new(ctx, splitter, is_drive ? edge : none, is_drive ? none : edge,
                                  vector.items[i].weight);
    }
    return terms;
}

static void read_vectors(Context *ctx, Splitter *splitter, const NumericProblem *problem,
                         Pattern *pattern) {
    pattern->drive_count = problem->drive_count;
    pattern->drives = NEW_ARRAY(ctx, Terms, pattern->drive_count);
    for (size_t i = 0; i < pattern->drive_count; i++)
        pattern->drives[i] = read_vector(ctx, splitter, problem->drives[i], true);
    pattern->output_count = problem->outputs ? problem->output_count : pattern->order;
    pattern->outputs = NEW_ARRAY(ctx, Terms, pattern->output_count);
    for (uint32_t i = 0; i < pattern->output_count; i++) {
        Component unknown = {{i + 1, 0}, expr_integer(ctx, 1)};
        Vector output = problem->outputs ? problem->outputs[i] : (Vector){&unknown, 1, 0};
        pattern->outputs[i] = read_vector(ctx, splitter, output, false);
    }
}

static void require_values(Context *ctx, ExprList shapes) {
    Walk walk = expr_walk(ctx, shapes.items, shapes.count);
    ExprList symbols = {0};
    for (size_t i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.items[i]->kind == EXPR_SYMBOL && walk.nodes.items[i] != expr_s(ctx))
            LIST_PUSH(ctx, symbols, walk.nodes.items[i]);
    if (symbols.count == 0) return;
    expr_sort(ctx, symbols.items, symbols.count);
    StringList names = {0};
    for (size_t i = 0; i < symbols.count; i++) LIST_PUSH(ctx, names, symbols.items[i]->name);
    fail(ctx, ERROR_INPUT, "%s %s no value; give one with --set %s=VALUE",
         string_enumerate(ctx, names, "and"), names.count == 1 ? "has" : "have", names.items[0]);
}

static void prepare_shapes(Context *ctx, Pattern *pattern, ExprList shapes) {
    const Expr *s = expr_s(ctx);
    require_values(ctx, shapes);
    for (size_t i = 0; i < shapes.count; i++) {
        Shape shape = {evaluator_new(ctx, shapes.items[i], &s, 1), NULL};
        if (pattern->slopes)
            shape.slope = evaluator_new(ctx, expr_differentiate(ctx, shapes.items[i], s), &s, 1);
        LIST_PUSH(ctx, pattern->shapes, shape);
    }
}

enum { CORNERS = 4 };

/* One of the four cells of a stamp. Its row or column may be the dummy. */
static Link corner_of(const Term *term, unsigned corner) {
    return (Link){corner & 1 ? term->row.minus : term->row.plus,
                  corner & 2 ? term->column.minus : term->column.plus};
}

static LinkList list_cells(Context *ctx, Terms stamps) {
    LinkList cells = {NEW_ARRAY(ctx, Link, CORNERS * stamps.count), 0, 0};
    for (size_t i = 0; i < stamps.count; i++)
        for (unsigned corner = 0; corner < CORNERS; corner++) {
            Link cell = corner_of(&stamps.items[i], corner);
            if (cell.a && cell.b) cells.items[cells.count++] = (Link){cell.a - 1, cell.b - 1};
        }
    return cells;
}

static void renumber_terms(Terms terms, const uint32_t *rows, const uint32_t *columns) {
    for (Term *term = terms.items; term < terms.items + terms.count; term++) {
        term->row = (Edge){rows[term->row.plus], rows[term->row.minus]};
        term->column = (Edge){columns[term->column.plus], columns[term->column.minus]};
    }
}

/* Gives each column a row that meets it, and then orders these pairs for little fill. */
static void renumber(Context *ctx, Pattern *pattern) {
    Region *scratch = region_enter(ctx);
    size_t n = pattern->order;
    LinkList cells = list_cells(ctx, pattern->stamps);
    const uint32_t *column_of_row = matching_find(ctx, n, cells);
    for (size_t i = 0; i < cells.count; i++) cells.items[i].a = column_of_row[cells.items[i].a];
    const uint32_t *order = order_for_elimination(ctx, n, cells);

    uint32_t *rows = NEW_ARRAY(ctx, uint32_t, n + 1), *columns = NEW_ARRAY(ctx, uint32_t, n + 1);
    for (uint32_t k = 0; k < n; k++) columns[order[k] + 1] = k + 1;
    for (uint32_t i = 0; i < n; i++) rows[i + 1] = columns[column_of_row[i] + 1];
    renumber_terms(pattern->stamps, rows, columns);
    for (size_t i = 0; i < pattern->drive_count; i++)
        renumber_terms(pattern->drives[i], rows, columns);
    for (size_t i = 0; i < pattern->output_count; i++)
        renumber_terms(pattern->outputs[i], rows, columns);
    region_free(ctx, scratch);
}

/* A counting sort of the entries by column. */
static void index_columns(Context *ctx, Pattern *pattern) {
    const Term *first = pattern->stamps.items, *end = first + pattern->stamps.count;
    size_t *start = NEW_ARRAY(ctx, size_t, (size_t)pattern->order + 3);
    for (const Term *term = first; term < end; term++)
        for (unsigned corner = 0; corner < CORNERS; corner++) {
            Link cell = corner_of(term, corner);
            if (cell.a && cell.b) start[cell.b + 2]++;
        }
    for (size_t k = 1; k <= pattern->order; k++) start[k + 2] += start[k + 1];
    pattern->entries = NEW_ARRAY(ctx, Entry, start[pattern->order + 2]);
    for (const Term *term = first; term < end; term++)
        for (unsigned corner = 0; corner < CORNERS; corner++) {
            Link cell = corner_of(term, corner);
            double signed_value =
                corner == 0 || corner == 3 ? term->coefficient : -term->coefficient;
            if (cell.a && cell.b)
                pattern->entries[start[cell.b + 1]++] = (Entry){cell.a, term->shape, signed_value};
        }
    pattern->column_start = start;
}

const Pattern *pattern_new(Context *ctx, const NumericProblem *problem, bool slopes) {
    Pattern *pattern = NEW(ctx, Pattern);
    Splitter splitter = {0};
    pattern->order = (uint32_t)problem->system->order;
    pattern->slopes = slopes;
    pattern->negligible = problem->negligible;
    pattern->stamps = read_stamps(ctx, &splitter, problem);
    read_vectors(ctx, &splitter, problem, pattern);
    prepare_shapes(ctx, pattern, splitter.shapes);
    renumber(ctx, pattern);
    index_columns(ctx, pattern);
    return pattern;
}

void pattern_evaluate(const Pattern *pattern, Complex s, Complex *shapes) {
    size_t count = pattern->shapes.count;
    for (size_t i = 0; i < count; i++) {
        Shape shape = pattern->shapes.items[i];
        shapes[i] = evaluator_run(shape.value, &s);
        shapes[count + i] = shape.slope ? evaluator_run(shape.slope, &s) : (Complex){0, 0};
    }
}

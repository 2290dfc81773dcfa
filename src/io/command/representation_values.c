#include "io/command/representation_values.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "io/command/call.h"
#include "io/command/signal_values.h"
#include "io/print/code/toolbox.h"
#include "io/print/system.h"

static bool is_for_toolbox(Format format) {
    return format == FORMAT_MATLAB || format == FORMAT_PYTHON;
}

static Value *list_of_cells(Context *ctx, Matrix row) {
    Value *list = value_list(ctx);
    for (size_t i = 0; i < row.columns; i++)
        value_append(ctx, list, value_formula(ctx, row.cells[i]));
    return list;
}

/* A vector is a row in MATLAB, and a flat list in Python. */
static Value *vector_for(Context *ctx, Matrix row, Format format) {
    return format == FORMAT_PYTHON ? list_of_cells(ctx, row) : value_matrix(ctx, row);
}

static Value *toolbox_value(Context *ctx, const char *function, Value *arguments, const Expr *x,
                            Format format) {
    const ToolboxCall call = {function, arguments, x != expr_s(ctx)};
    if (steps_wanted(ctx)) {
        arguments->steps = steps_finish(ctx); /* they go into the document, as comments */
        steps_start(ctx);
    }
    Text out = {0};
    (format == FORMAT_PYTHON ? print_python_call : print_matlab_call)(ctx, &out, call);
    return value_document(ctx, text_string(ctx, &out));
}

/* Plain text shows the line that reads back; typeset formats show the parts. */
static Value *with_expression(Context *ctx, const char *expression, Value *parts, const Value *view,
                              Format format) {
    Value *record = value_record(ctx), *line = value_string(ctx, expression);
    value_put(ctx, record, "expression", line);
    for (size_t i = 0; i < parts->fields.count; i++)
        value_put(ctx, record, parts->fields.items[i].key, parts->fields.items[i].value);
    record->view = format == FORMAT_LATEX || format == FORMAT_MATHML ? view : line;
    return record;
}

/* The highest power comes first. */
static Matrix row_of_polynomial(Context *ctx, ExprList p) {
    const Matrix row = matrix_new(ctx, 1, p.count ? p.count : 1);
    for (size_t k = 0; k < p.count; k++) row.cells[p.count - 1 - k] = p.items[k];
    return row;
}

Value *coefficients_value(Context *ctx, CoefficientRatio ratio, const Expr *x, Format format) {
    const Matrix above = row_of_polynomial(ctx, ratio.numerator);
    const Matrix below = row_of_polynomial(ctx, ratio.denominator);
    Value *parts = value_record(ctx), *rows = value_record(ctx);
    value_put(ctx, rows, "num", vector_for(ctx, above, format));
    value_put(ctx, rows, "den", vector_for(ctx, below, format));
    if (is_for_toolbox(format)) return toolbox_value(ctx, "tf", rows, x, format);
    value_put(ctx, parts, "numerator", list_of_cells(ctx, above));
    value_put(ctx, parts, "denominator", list_of_cells(ctx, below));
    return with_expression(ctx, system_spell_parts(ctx, rows), parts, rows, format);
}

static Matrix row_of_roots(Context *ctx, RootList roots) {
    ExprList cells = {0};
    for (size_t i = 0; i < roots.count; i++)
        for (unsigned k = 0; k < roots.items[i].multiplicity; k++)
            LIST_PUSH(ctx, cells, roots.items[i].value);
    return (Matrix){cells.count > 0, cells.count, cells.items};
}

Value *zeros_and_poles_value(Context *ctx, ZerosAndPoles roots, const Expr *x, Format format) {
    Value *rows = value_record(ctx), *parts = value_record(ctx);
    value_put(ctx, rows, "zeros", vector_for(ctx, row_of_roots(ctx, roots.zeros), format));
    value_put(ctx, rows, "poles", vector_for(ctx, row_of_roots(ctx, roots.poles), format));
    value_put(ctx, rows, "gain", value_formula(ctx, roots.gain));
    if (is_for_toolbox(format)) return toolbox_value(ctx, "zpk", rows, x, format);
    value_put(ctx, parts, "zeros", roots_value(ctx, roots.zeros, "z"));
    value_put(ctx, parts, "poles", roots_value(ctx, roots.poles, "p"));
    value_put(ctx, parts, "gain", value_get(rows, "gain"));
    return with_expression(ctx, system_spell_parts(ctx, rows), parts, parts, format);
}

static void put_rank(Context *ctx, Value *record, const char *key, const char *rank_key,
                     size_t rank, size_t order) {
    Value *verdict = value_boolean(ctx, rank == order);
    verdict->view = value_string(
        ctx, string_printf(ctx, "%s (rank %zu of %zu)", rank == order ? "yes" : "no", rank, order));
    value_put(ctx, record, key, verdict);
    value_put(ctx, record, rank_key, value_number(ctx, (double)rank));
}

static Value *matrices_value(Context *ctx, const StateSpace *system) {
    Value *parts = value_record(ctx);
    value_put(ctx, parts, "A", value_matrix(ctx, system->a));
    value_put(ctx, parts, "B", value_matrix(ctx, system->b));
    value_put(ctx, parts, "C", value_matrix(ctx, system->c));
    value_put(ctx, parts, "D", value_formula(ctx, system->d));
    return parts;
}

static Value *names_value(Context *ctx, StringList names) {
    Value *list = value_list(ctx);
    Text line = {0};
    for (size_t i = 0; i < names.count; i++) {
        value_append(ctx, list, value_string(ctx, names.items[i]));
        text_printf(ctx, &line, "%s%s", i ? ", " : "", names.items[i]);
    }
    list->view = value_string(ctx, text_string(ctx, &line));
    return list;
}

static Value *states_for_toolbox(Context *ctx, const StateSpace *system, const Expr *x,
                                 Format format) {
    if (expr_contains(ctx, system->d, x))
        fail(ctx, ERROR_UNSOLVABLE,
             "D is %s, and ss() takes only a constant; use --to tf for a system with more zeros "
             "than poles",
             expr_describe(ctx, system->d));
    Value *arguments = matrices_value(ctx, system);
    if (system->names.count)
        arguments->label = string_printf(ctx, "a model whose states are %s",
                                         names_value(ctx, system->names)->view->string);
    return toolbox_value(ctx, "ss", arguments, x, format);
}

Value *states_value(Context *ctx, const StateSpace *system, const Expr *x, Format format) {
    if (is_for_toolbox(format)) return states_for_toolbox(ctx, system, x, format);
    if (expr_contains(ctx, system->d, x))
        note(ctx, "the system has more zeros than poles, so D is a polynomial in %s", x->name);
    step(ctx, NULL,
         "It is controllable if [B, A B, A^2 B, ...] has full rank, and observable if "
         "[C; C A; C A^2; ...] has");
    const size_t n = system->a.rows;
    Value *parts = matrices_value(ctx, system), *view = value_record(ctx);
    put_rank(ctx, parts, "controllable", "controllable_rank", state_controllable_rank(ctx, system),
             n);
    put_rank(ctx, parts, "observable", "observable_rank", state_observable_rank(ctx, system), n);
    if (system->names.count) value_put(ctx, view, "states", names_value(ctx, system->names));
    for (size_t i = 0; i < parts->fields.count; i++) {
        const Field field = parts->fields.items[i];
        const bool is_empty = field.value->kind == VALUE_MATRIX && n == 0;
        if (field.value->kind != VALUE_NUMBER && !is_empty)
            value_put(ctx, view, field.key, field.value);
    }
    if (system->names.count) value_put(ctx, parts, "states", value_get(view, "states"));
    Value *record = with_expression(ctx, system_spell_parts(ctx, matrices_value(ctx, system)),
                                    parts, view, format);
    record->view = view;
    return record;
}

Value *differential_value(Context *ctx, const Differential *equation) {
    Value *parts = value_record(ctx);
    value_put(ctx, parts, "output", list_of_cells(ctx, row_of_polynomial(ctx, equation->output)));
    value_put(ctx, parts, "input", list_of_cells(ctx, row_of_polynomial(ctx, equation->input)));
    const Value *line = system_spell_differential(ctx, equation);
    Value *record = with_expression(ctx, line->string, parts, line, FORMAT_TEXT);
    record->view = line;
    return record;
}

Value *characteristic_value(Context *ctx, ExprList polynomial, const Expr *x, Format format) {
    const Expr *left = expr_from_coefficients(ctx, polynomial, x);
    Value *value = value_formula(ctx, left);
    if (format == FORMAT_TEXT)
        value->view = value_string(ctx, string_printf(ctx, "%s %s 0", formula_to_string(ctx, left),
                                                      left->digits ? "≈" : "="));
    else
        value->view = value_labelled(value_formula(ctx, left), "0");
    return value;
}

const char *parts_as_text(Context *ctx, const Value *list) {
    Text text = {0};
    for (size_t i = 0; i < list->fields.count; i++) {
        const Value *part = list->fields.items[i].value;
        if (i) text_add(ctx, &text, ", ");
        if (part->kind == VALUE_LIST)
            text_printf(ctx, &text, "[%s]", parts_as_text(ctx, part));
        else if (part->kind == VALUE_MATRIX)
            text_add(ctx, &text, system_spell_matrix(ctx, part->matrix));
        else
            text_add(ctx, &text, value_as_text(ctx, part, "a part of a system"));
    }
    return text_string(ctx, &text);
}

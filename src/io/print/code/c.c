/* A C99 function. It returns a scalar result; for any other it fills the array `out` with the
 * numbers in it. It computes in double, or in double complex where a value may not be real. */
#include "io/print/code/code.h"
#include "io/print/leaves.h"

/* Macros of <math.h> and <complex.h>. */
static const char *const MACRO_PREFIXES[] = {"M_", "FP_", "MATH_", "HUGE", "SNAN", "CMPLX", NULL};

static const Language C = {
    .title = "C",
    .reserved =
        " alignas alignof asm auto bool break case char const constexpr continue default do "
        "double else enum extern false float for goto if inline int long nullptr register "
        "restrict return short signed sizeof static static_assert struct switch thread_local "
        "true typedef typeof typeof_unqual union unsigned void volatile while "
        "I INFINITY NAN MAXFLOAT DOMAIN SING OVERFLOW UNDERFLOW TLOSS PLOSS complex imaginary "
        "math_errhandling linux unix i386 sun y0 y1 yn j0 j1 jn gamma "
        "atan cos cosh exp fabs log pow sin sinh sqrt tan tanh "
        "catan ccos ccosh cexp cabs clog cpow csin csinh csqrt ctan ctanh "
        "delta delta_derivative magnitude out pi power result u ",
    .reserved_prefixes = MACRO_PREFIXES,
    .comment = {"/* ", NULL, " */"},
    .parameter_break = "\n        ",
};

#define C_NOTATION(prefix, absolute)                                                               \
    {                                                                                              \
        .plus = " + ", .minus = " - ", .negation = "-", .times = "*", .over = "/", .j = "I",       \
        .pi = "pi", .infinity = "INFINITY", .not_a_number = "NAN", .brackets = {"(", NULL, ")"},   \
        .power = {prefix "pow(", ", ", ")"}, .whole_power = {"power(", ", ", ")"},                 \
        .root = PLAIN_CALL(prefix "sqrt"), .calls = PLAIN_CALLS(prefix, absolute),                 \
        .derivative = {"delta_derivative(", ", ", ")"}, .scientific = {NULL, "e", NULL},           \
        .whole_suffix = ".0", .name = text_add, .power_is_call = true, .line_break = "\n       ",  \
        .line_width = CODE_LINE_WIDTH, .longest_chain = CODE_LONGEST_CHAIN                         \
    }

static const Notation REAL_NOTATION = C_NOTATION("", "fabs"),
                      COMPLEX_NOTATION = C_NOTATION("c", "magnitude");

static void write_helpers(const Writer *writer, const char *type) {
    Context *ctx = writer->ctx;
    if (writer->sharing.has_whole_power)
        text_printf(ctx, writer->out,
                    "static inline %s power(%s x, long n) {\n"
                    "    %s y = 1.0;\n"
                    "    for (; n > 1; n /= 2, x *= x)\n"
                    "        if (n %% 2) y *= x;\n"
                    "    return x*y;\n"
                    "}\n\n",
                    type, type, type);
    /* Compilers warn of cabs() on a real argument. */
    if (code_uses(writer, FUNCTION_ABS) && writer->notation == &COMPLEX_NOTATION)
        write_text(
            writer,
            "static inline double magnitude(double complex x) {\n    return cabs(x);\n}\n\n");
    if (code_uses(writer, FUNCTION_STEP))
        text_printf(ctx, writer->out,
                    "static inline double u(%s x) {\n    return (double)x >= 0.0;\n}\n\n", type);
    if (code_uses(writer, FUNCTION_DELTA))
        text_printf(ctx, writer->out,
                    "/* An impulse has no value that can be sampled. */\n"
                    "static inline double delta(%s x) {\n    return (void)x, 0.0;\n}\n\n"
                    "static inline double delta_derivative(%s x, double k) {\n    return (void)k, "
                    "delta(x);\n}\n\n",
                    type, type);
}

static bool is_text(const Value *value) {
    return value->kind == VALUE_STRING || value->kind == VALUE_CIRCUIT ||
           value->kind == VALUE_DOCUMENT;
}

static void write_number(Writer *writer, const Value *value) {
    if (value->kind == VALUE_NOTHING)
        write_text(writer, "NAN");
    else if (value->kind == VALUE_BOOLEAN)
        write_text(writer, value->boolean ? "1.0" : "0.0");
    else
        code_write_scalar(writer, value, (Frame){0});
}

static void fill_array(Writer *writer, Leaves leaves) {
    Context *ctx = writer->ctx;
    for (size_t i = 0, place = 0; i < leaves.count; i++) {
        Field leaf = leaves.items[i];
        result_progress(ctx, i, leaves.count);
        if (is_text(leaf.value)) {
            code_write_comment(
                writer, &C, "    ",
                string_printf(ctx, "%s: %s", leaf.key, result_string(ctx, leaf.value)));
            continue;
        }
        text_printf(ctx, writer->out, "    out[%zu] = ", place++);
        write_number(writer, leaf.value);
        write_text(writer, ";");
        code_write_comment(writer, &C, " ", *leaf.key ? leaf.key : "value");
    }
}

/* `count` is 0 for a function that returns its one number. */
static void write_head(const Writer *writer, const char *type, size_t count) {
    text_printf(writer->ctx, writer->out, "%s result(", count ? "void" : type);
    bool has_parameters = code_write_parameters(writer, &C, "double ", "double complex ");
    if (count)
        text_printf(writer->ctx, writer->out, "%s%s out[%zu]", has_parameters ? ", " : "", type,
                    count);
    write_text(writer, has_parameters || count ? ") {\n" : "void) {\n");
    if (writer->sharing.has_pi)
        write_text(writer, "    const double pi = 3.14159265358979323846;\n");
}

void print_c(Context *ctx, Text *out, const Value *result) {
    Writer writer = code_writer(ctx, out, result, &C, &REAL_NOTATION);
    Leaves leaves = leaves_of(ctx, result);
    bool is_complex = code_is_complex(&writer);
    size_t count = 0;
    for (size_t i = 0; i < leaves.count; i++) {
        count += !is_text(leaves.items[i].value);
        is_complex |= leaves.items[i].value->kind == VALUE_COMPLEX;
    }
    if (count == 0)
        fail(ctx, ERROR_USAGE,
             "this result holds no number or formula for a C function to compute; "
             "try --format text or json");
    if (is_complex) writer.notation = &COMPLEX_NOTATION;
    const char *type = is_complex ? "double complex" : "double";
    bool is_scalar = !value_is_container(result) && result->kind != VALUE_MATRIX;

    code_write_preface(&writer, &C, result);
    text_add(ctx, out,
             is_complex ? "#include <complex.h>\n#include <math.h>\n\n" : "#include <math.h>\n\n");
    write_helpers(&writer, type);
    write_head(&writer, type, is_scalar ? 0 : count);
    code_write_lets(&writer, (Frame){string_printf(ctx, "    const %s ", type), " = ", ";\n"},
                    (Frame){0});
    if (is_scalar) {
        text_add(ctx, out, "    return ");
        write_number(&writer, result);
        text_add(ctx, out, ";\n");
    } else {
        fill_array(&writer, leaves);
    }
    text_add(ctx, out, "}\n");
}

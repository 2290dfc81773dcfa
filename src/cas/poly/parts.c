/* Each node of the DAG becomes a pair (a, b) that stands for a + j*b, by the rules of complex
 * arithmetic. Roots and logarithms go through the polar form, and need an angle whose quadrant is
 * known. */
#include "cas/poly/parts.h"

#include "cas/expr/walk.h"
#include "cas/poly/normal.h"
#include "cas/poly/sign.h"

static ComplexParts real_number(Context *ctx, const Expr *a) {
    return (ComplexParts){a, expr_integer(ctx, 0)};
}

static bool is_real(ComplexParts z) {
    return expr_is(z.imaginary, 0);
}

static ComplexParts scale(Context *ctx, ComplexParts z, const Expr *factor) {
    return (ComplexParts){expr_multiply(ctx, z.real, factor),
                          expr_multiply(ctx, z.imaginary, factor)};
}

static ComplexParts times_j(Context *ctx, ComplexParts z, int sign) {
    return scale(ctx, (ComplexParts){expr_negate(ctx, z.imaginary), z.real},
                 expr_integer(ctx, sign));
}

static ComplexParts multiply(Context *ctx, ComplexParts y, ComplexParts z) {
    const ComplexParts direct = scale(ctx, y, z.real), turned = scale(ctx, y, z.imaginary);
    return (ComplexParts){expr_subtract(ctx, direct.real, turned.imaginary),
                          expr_add(ctx, direct.imaginary, turned.real)};
}

static const Expr *norm(Context *ctx, ComplexParts z) {
    return expr_add(ctx, expr_raise(ctx, z.real, 2), expr_raise(ctx, z.imaginary, 2));
}

static const Expr *magnitude(Context *ctx, ComplexParts z) {
    const Expr *only = is_real(z) ? z.real : expr_is(z.real, 0) ? z.imaginary : NULL;
    int sign;
    if (!only) {
        const Ratio square = expr_ratio(ctx, norm(ctx, z), FORM_FACTORED);
        if (expr_signs(ctx, square.denominator) != SIGN_POSITIVE)
            return expr_sqrt(ctx, norm(ctx, z));
        return expr_divide(ctx, expr_sqrt(ctx, square.numerator),
                           expr_sqrt(ctx, square.denominator));
    }
    return expr_known_sign(ctx, only, &sign) ? expr_multiply(ctx, expr_integer(ctx, sign), only)
                                             : expr_call(ctx, FUNCTION_ABS, only);
}

static ComplexParts whole_power(Context *ctx, ComplexParts z, int64_t n) {
    if (is_real(z)) return real_number(ctx, expr_raise(ctx, z.real, n));
    if (n < 0) {
        const ComplexParts conjugate = {z.real, expr_negate(ctx, z.imaginary)};
        return scale(ctx, whole_power(ctx, conjugate, -n), expr_raise(ctx, norm(ctx, z), n));
    }
    if (n == 1) return z;
    const ComplexParts half = whole_power(ctx, z, n / 2), square = multiply(ctx, half, half);
    return n % 2 ? multiply(ctx, square, z) : square;
}

static _Noreturn void refuse(Context *ctx, const Expr *node) {
    fail(ctx, ERROR_INPUT,
         "cannot tell the real and imaginary parts of %s: they depend on a sign "
         "that is not known",
         expr_describe(ctx, node));
}

static const Expr *angle(Context *ctx, ComplexParts z, const Expr *node) {
    const SignSet a = expr_signs(ctx, z.real), b = expr_signs(ctx, z.imaginary);
    if (b == SIGN_ZERO && !(a & SIGN_NEGATIVE)) return expr_integer(ctx, 0);
    if (b == SIGN_ZERO && !(a & SIGN_POSITIVE)) return expr_pi(ctx);
    if (a == SIGN_POSITIVE)
        return expr_call(ctx, FUNCTION_ATAN, expr_divide(ctx, z.imaginary, z.real));
    if (b != SIGN_POSITIVE && b != SIGN_NEGATIVE) refuse(ctx, node);
    const Expr *quarter =
        expr_multiply(ctx, expr_fraction(ctx, b == SIGN_POSITIVE ? 1 : -1, 2), expr_pi(ctx));
    return expr_subtract(ctx, quarter,
                         expr_call(ctx, FUNCTION_ATAN, expr_divide(ctx, z.real, z.imaginary)));
}

static ComplexParts polar(Context *ctx, const Expr *size, const Expr *phase) {
    const ComplexParts unit = {expr_call(ctx, FUNCTION_COS, phase),
                               expr_call(ctx, FUNCTION_SIN, phase)};
    return scale(ctx, unit, size);
}

/* With r = |z|, the root is sqrt((r + a)/2) + j*sqrt((r - a)/2), and the sign of b goes with j. */
static ComplexParts square_root(Context *ctx, ComplexParts z, int sign) {
    const Expr *r = magnitude(ctx, z), *half = expr_fraction(ctx, 1, 2);
    const Expr *a = expr_sqrt(ctx, expr_multiply(ctx, half, expr_add(ctx, r, z.real)));
    const Expr *b = expr_sqrt(ctx, expr_multiply(ctx, half, expr_subtract(ctx, r, z.real)));
    return (ComplexParts){a, sign < 0 ? expr_negate(ctx, b) : b};
}

static ComplexParts power(Context *ctx, ComplexParts z, ComplexParts w, const Expr *node) {
    int64_t n;
    int sign;
    if (expr_to_int(node->args[1], &n)) return whole_power(ctx, z, n);
    if (!is_real(z) && expr_to_int(expr_add(ctx, node->args[1], node->args[1]), &n) &&
        expr_known_sign(ctx, z.imaginary, &sign) && sign)
        return whole_power(ctx, square_root(ctx, z, sign), n);
    const Expr *phase = angle(ctx, z, node);
    const Expr *r = is_real(z) && expr_is(phase, 0) ? z.real : magnitude(ctx, z);
    if (is_real(w))
        return polar(ctx, expr_power(ctx, r, w.real), expr_multiply(ctx, phase, w.real));
    const ComplexParts exponent =
        multiply(ctx, w, (ComplexParts){expr_call(ctx, FUNCTION_LOG, r), phase});
    return polar(ctx, expr_call(ctx, FUNCTION_EXP, exponent.real), exponent.imaginary);
}

/* cos(a + j*b) = cos a cosh b - j sin a sinh b, and sin(a + j*b) = sin a cosh b + j cos a sinh b.
 */
static ComplexParts circular(Context *ctx, ComplexParts z, bool sine) {
    const Expr *sin_a = expr_call(ctx, FUNCTION_SIN, z.real),
               *cos_a = expr_call(ctx, FUNCTION_COS, z.real);
    const Expr *cosh_b = expr_call(ctx, FUNCTION_COSH, z.imaginary);
    const Expr *sinh_b = expr_call(ctx, FUNCTION_SINH, z.imaginary);
    return (ComplexParts){expr_multiply(ctx, sine ? sin_a : cos_a, cosh_b),
                          expr_multiply(ctx, sine ? cos_a : expr_negate(ctx, sin_a), sinh_b)};
}

static ComplexParts call(Context *ctx, Function function, ComplexParts z, const Expr *node) {
    switch (function) {
    case FUNCTION_EXP: return polar(ctx, expr_call(ctx, FUNCTION_EXP, z.real), z.imaginary);
    case FUNCTION_LOG:
        return (ComplexParts){expr_call(ctx, FUNCTION_LOG, magnitude(ctx, z)), angle(ctx, z, node)};
    case FUNCTION_SIN:
    case FUNCTION_COS: return circular(ctx, z, function == FUNCTION_SIN);
    case FUNCTION_TAN:
        return multiply(ctx, circular(ctx, z, true), whole_power(ctx, circular(ctx, z, false), -1));
    case FUNCTION_COSH: return circular(ctx, times_j(ctx, z, 1), false);
    case FUNCTION_SINH: return times_j(ctx, circular(ctx, times_j(ctx, z, 1), true), -1);
    case FUNCTION_TANH: return times_j(ctx, call(ctx, FUNCTION_TAN, times_j(ctx, z, 1), node), -1);
    case FUNCTION_ABS:
        return real_number(ctx, expr_is(z.real, 0) ? expr_call(ctx, FUNCTION_ABS, z.imaginary)
                                                   : magnitude(ctx, z));
    case FUNCTION_GROUP:
    case FUNCTION_EXPANSION:
        return (ComplexParts){expr_group(ctx, z.real), expr_group(ctx, z.imaginary)};
    default:
        fail(ctx, ERROR_INPUT, "cannot take the real and imaginary parts of %s",
             expr_describe(ctx, node));
    }
}

static ComplexParts sum(Context *ctx, const Walk *walk, const ComplexParts *known,
                        const Expr *node) {
    const Expr **a = NEW_ARRAY(ctx, const Expr *, node->count),
               **b = NEW_ARRAY(ctx, const Expr *, node->count);
    for (size_t k = 0; k < node->count; k++) {
        const ComplexParts z = known[walk_index(walk, node->args[k])];
        a[k] = z.real;
        b[k] = z.imaginary;
    }
    return (ComplexParts){expr_sum(ctx, a, node->count), expr_sum(ctx, b, node->count)};
}

static ComplexParts node_parts(Context *ctx, const Walk *walk, const ComplexParts *known,
                               const Expr *node) {
    bool plain = node->is_real;
    for (size_t k = 0; k < node->count; k++)
        plain &= known[walk_index(walk, node->args[k])].real == node->args[k];
    if (plain) return real_number(ctx, node);
    if (node->kind == EXPR_J) return (ComplexParts){expr_integer(ctx, 0), expr_integer(ctx, 1)};
    if (node->kind == EXPR_SYMBOL)
        fail(ctx, ERROR_INPUT,
             "%s is a complex variable, so its parts are not known; "
             "substitute for it first, as in s = j*w",
             node->name);
    if (node->kind == EXPR_SUM) return sum(ctx, walk, known, node);
    ComplexParts z = known[walk_index(walk, node->args[0])];
    if (node->kind == EXPR_POWER)
        return power(ctx, z, known[walk_index(walk, node->args[1])], node);
    if (node->kind == EXPR_CALL && is_real(z) && node->function != FUNCTION_LOG) {
        const Expr *const args[] = {z.real, node->args[node->count - 1]};
        return real_number(ctx, expr_rebuild(ctx, node, args));
    }
    if (node->kind == EXPR_CALL) return call(ctx, node->function, z, node);
    for (size_t k = 1; k < node->count; k++)
        z = multiply(ctx, z, known[walk_index(walk, node->args[k])]);
    return z;
}

/* Whether some node has a cut, on which conjugating its argument does not conjugate its value. */
static bool meets_cut(Context *ctx, const Expr *e) {
    const Walk walk = expr_walk(ctx, &e, 1);
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        int64_t n;
        if (node->is_real) continue;
        if (node->kind == EXPR_SYMBOL || expr_is_call(node, FUNCTION_ATAN)) return true;
        const bool cut = expr_is_call(node, FUNCTION_LOG) ||
                         (node->kind == EXPR_POWER && !expr_to_int(node->args[1], &n));
        if (cut && expr_signs(ctx, node->args[0]) & SIGN_NEGATIVE) return true;
    }
    return false;
}

static bool has_symbolic_root(Context *ctx, const Expr *e) {
    const Walk walk = expr_walk(ctx, &e, 1);
    int64_t n;
    for (size_t i = 0; i < walk.nodes.count; i++) {
        const Expr *node = walk.nodes.items[i];
        if (expr_is_call(node, FUNCTION_LOG) ||
            (node->kind == EXPR_POWER && node->has_symbol && !expr_to_int(node->args[1], &n)))
            return true;
    }
    return false;
}

ComplexParts expr_complex_parts(Context *ctx, const Expr *e) {
    Region *scratch = region_enter(ctx);
    /* One fraction bar means one division; but expanding a radicand may hide its sign. */
    if (!has_symbolic_root(ctx, e)) e = expr_cancel(ctx, e);
    const Walk walk = expr_walk(ctx, &e, 1);
    ComplexParts *known = NEW_ARRAY(ctx, ComplexParts, walk.nodes.count);
    for (size_t i = 0; i < walk.nodes.count; i++)
        known[i] = node_parts(ctx, &walk, known, walk.nodes.items[i]);
    const ComplexParts z = known[walk.nodes.count - 1];
    region_free(ctx, scratch);
    return (ComplexParts){expr_factor(ctx, z.real), expr_factor(ctx, z.imaginary)};
}

const Expr *expr_conjugate(Context *ctx, const Expr *e) {
    const Expr *j = expr_j(ctx);
    if (e->is_real) return e;
    if (!meets_cut(ctx, e)) return expr_replace(ctx, e, j, expr_negate(ctx, j));
    const ComplexParts z = expr_complex_parts(ctx, e);
    return expr_subtract(ctx, z.real, expr_multiply(ctx, j, z.imaginary));
}

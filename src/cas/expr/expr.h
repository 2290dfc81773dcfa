/* Expressions: immutable nodes in a hash-consed DAG. Each distinct expression exists once, so two
 * are the same exactly when their pointers are equal, and a shared part is stored once.
 *
 *     (a + b)*x + (a + b)^2          SUM
 *                                   /   \
 *                             PRODUCT   POWER
 *                              /    \   /   \
 *                             x      SUM     2
 *                                   /   \
 *                                  a     b
 *
 * The constructors apply the cheap rules that always hold (x + x is 2*x, x*x is x^2, sqrt(x)^2 is
 * x, j^2 is -1); expr_is_canonical() spells out the result. They never multiply out: that is the
 * work of the normal forms in cas/poly/. a - b is a + (-1)*b, a/b is a*b^-1, sqrt(a) is a^(1/2).
 *
 * A DAG may be 100,000 nodes deep, so nothing recurses over one: see walk.h. */
#ifndef CAS_EXPR_EXPR_H
#define CAS_EXPR_EXPR_H

#include "cas/base/list.h"
#include "cas/number/rational.h"

typedef enum {
    EXPR_NUMBER,
    EXPR_J,
    EXPR_PI,
    EXPR_SYMBOL,  /* real, except for the variables s and z */
    EXPR_POWER,   /* args: base, exponent */
    EXPR_PRODUCT, /* two or more args; a number, if any, comes first */
    EXPR_SUM,     /* likewise */
    EXPR_CALL
} ExprKind;

typedef enum {
    FUNCTION_NONE,
    FUNCTION_EXP,
    FUNCTION_LOG,
    FUNCTION_SIN,
    FUNCTION_COS,
    FUNCTION_TAN,
    FUNCTION_ATAN,
    FUNCTION_SINH,
    FUNCTION_COSH,
    FUNCTION_TANH,
    FUNCTION_ABS,
    FUNCTION_STEP,  /* u(x), with u(0) = 1 */
    FUNCTION_DELTA, /* delta(x), or delta(x, k) for its k-th derivative */
    /* The last two equal their argument, and only say how it is kept and shown. */
    FUNCTION_GROUP,    /* a sub-expression of a nested form: never merged into its parent */
    FUNCTION_EXPANSION /* a DAG that is multiplied out only as it is printed */
} Function;

struct Expr {
    uint8_t kind;     /* an ExprKind */
    uint8_t function; /* a Function */
    bool has_symbol;  /* whether a symbol occurs in it */
    bool is_real;     /* whether its structure shows it to be real */
    bool marked;      /* the store's own */
    uint16_t digits;  /* the fewest significant digits of a rounded number in it; 0 when exact */
    uint32_t count;   /* of args */
    uint32_t height;  /* 0 for a leaf */
    uint64_t hash;    /* of the structure, never of addresses */
    union {
        const Rational *number;
        const char *name;
    };
    const Expr *args[];
};

typedef LIST(const Expr *) ExprList;

/* A quotient whose two parts are kept apart. */
typedef struct {
    const Expr *numerator, *denominator;
} Ratio;

/* The `digits` of what is computed from two things. */
static inline unsigned digits_combine(unsigned a, unsigned b) {
    return a && (!b || a < b) ? a : b;
}

/* Leaves. */
const Expr *expr_integer(Context *ctx, int64_t value);
const Expr *expr_fraction(Context *ctx, int64_t numerator, int64_t denominator);
const Expr *expr_number(Context *ctx, Rational value);
/* `value` rounded to so many significant digits; 0 digits means exact. Whatever is computed from it
 * counts as rounded too, except for zero. */
const Expr *expr_rounded(Context *ctx, Rational value, unsigned digits);
/* The same, but it keeps the further digits as guard digits: only printing rounds them away. */
const Expr *expr_trusted_to(Context *ctx, Rational value, unsigned digits);
/* A finite double, as a rounded number of 15 digits. */
const Expr *expr_from_double(Context *ctx, double value);
const Expr *expr_symbol(Context *ctx, const char *name);
const Expr *expr_pi(Context *ctx);
const Expr *expr_j(Context *ctx);
const Expr *expr_s(Context *ctx);
const Expr *expr_t(Context *ctx);

/* Arithmetic. To add or multiply many, gather them and make one call: a chain of n binary calls
 * costs n^2. Division by zero fails with ERROR_UNSOLVABLE. */
const Expr *expr_sum(Context *ctx, const Expr *const *terms, size_t count);
const Expr *expr_product(Context *ctx, const Expr *const *factors, size_t count);
const Expr *expr_power(Context *ctx, const Expr *base, const Expr *exponent);
const Expr *expr_add(Context *ctx, const Expr *a, const Expr *b);
const Expr *expr_subtract(Context *ctx, const Expr *a, const Expr *b);
const Expr *expr_multiply(Context *ctx, const Expr *a, const Expr *b);
const Expr *expr_divide(Context *ctx, const Expr *a, const Expr *b);
const Expr *expr_negate(Context *ctx, const Expr *a);
const Expr *expr_invert(Context *ctx, const Expr *a);
const Expr *expr_raise(Context *ctx, const Expr *base, int64_t exponent);
const Expr *expr_sqrt(Context *ctx, const Expr *a);

/* Functions. */
const Expr *expr_call(Context *ctx, Function function, const Expr *argument);
const Expr *expr_delta(Context *ctx, const Expr *argument, unsigned derivative);
/* Wraps a sum or product in FUNCTION_GROUP; returns anything else as it is. */
const Expr *expr_group(Context *ctx, const Expr *a);
const char *function_name(Function function);
/* FUNCTION_NONE for a name that users cannot call. sqrt is a power, and is not found here. */
Function function_find(const char *name);

/* A node of the same kind as `e` with other arguments. */
const Expr *expr_rebuild(Context *ctx, const Expr *e, const Expr *const *args);

/* Looking at one node. These test structure alone; see cas/poly/normal.h for tests of value. */
bool expr_is(const Expr *e, int64_t value);
/* Whether e is an exact integer that fits a word. */
bool expr_to_int(const Expr *e, int64_t *value);
bool expr_is_call(const Expr *e, Function function);
/* Whether e is the symbol s, t, z or n. */
bool expr_is_variable(const Expr *e);
/* Whether e is a negative number, or a product that starts with one. */
bool expr_has_minus(const Expr *e);
/* The terms of a sum, or the factors of a product; otherwise e alone. */
ExprList expr_terms(Context *ctx, const Expr *e);
ExprList expr_factors(Context *ctx, const Expr *e);
/* 3*x*y has the coefficient 3 and the rest x*y; x has 1 and x; 3 has 3 and 1. */
const Expr *expr_coefficient(Context *ctx, const Expr *e);
const Expr *expr_without_coefficient(Context *ctx, const Expr *e);
/* x^3 has the base x and the exponent 3; x has x and 1. */
const Expr *expr_base(const Expr *e);
const Expr *expr_exponent(Context *ctx, const Expr *e);
/* Parts the factors with negative exponents from the others: 2*x/(3*y) gives 2*x and 3*y. */
Ratio expr_split_quotient(Context *ctx, const Expr *e);

/* A total order, by name and structure. Symbols follow name_compare(). */
int expr_compare(const Expr *a, const Expr *b);
void expr_sort(Context *ctx, const Expr **items, size_t count);
/* The rules that every node obeys, given that its arguments do. */
bool expr_is_canonical(Context *ctx, const Expr *e);

/* The formula as text for a message, cut short when long. */
const char *expr_describe(Context *ctx, const Expr *e);

#endif

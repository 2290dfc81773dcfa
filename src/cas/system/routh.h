/* Routh's array: how many roots of a real polynomial lie on each side of the imaginary axis. */
#ifndef CAS_SYSTEM_ROUTH_H
#define CAS_SYSTEM_ROUTH_H

#include "cas/system/stability.h"

typedef enum {
    ROW_REGULAR,
    ROW_DERIVATIVE, /* it came out all zero, and is now the derivative of the row above */
    ROW_EPSILON,    /* its first entry came out zero, and is now a small positive number */
    ROW_SHIFTED     /* likewise, but a shifted copy of the row was added */
} RouthRowKind;

/* The row of s^k holds the coefficients of s^k, s^(k-2)...: k/2 + 1 of them. */
typedef struct {
    ExprList entries;
    RouthRowKind kind;
    int sign; /* of the first entry; 0 where that depends on the symbols */
} RouthRow;

typedef struct {
    LIST(RouthRow) rows; /* from the highest power down */
    bool regular;        /* whether every row is */
    bool counted;        /* whether every sign is known, and so the three counts */
    size_t left, axis, right;
    Stability stability;
} RouthArray;

typedef enum {
    ROUTH_QUIET = 0,
    ROUTH_TEXTBOOK = 1, /* record steps, and use epsilon where that is sound */
    ROUTH_POSITIVE = 2  /* the symbols are positive, as the values of elements are */
} RouthOptions;

RouthArray routh_array(Context *ctx, ExprList p, unsigned options);

typedef struct {
    ExprList positive;   /* the roots are all on the left exactly when these are all positive */
    const Expr *assumed; /* NULL, or the leading coefficient, if it had to be taken as positive */
} RouthConditions;

/* For an array whose stability is STABILITY_CONDITIONAL, with the options that made it. */
RouthConditions routh_conditions(Context *ctx, const RouthArray *array, unsigned options);

#endif

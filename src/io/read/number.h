/* Reading numbers as engineers write them: 4.7k, 4k7, 100nF, 1.E-12, 50Ω. All are exact. */
#ifndef IO_READ_NUMBER_H
#define IO_READ_NUMBER_H

#include "cas/number/rational.h"

typedef enum {
    NUMBERS_NATIVE, /* 1M and 1F are refused as ambiguous */
    NUMBERS_SPICE,  /* any case; M is milli, F femto, and mil a thousandth of an inch */
    NUMBERS_LCAPY   /* M is mega, F a unit */
} NumberDialect;

enum { NUMBER_MAX_DIGITS = 1000000, NUMBER_MAX_EXPONENT = 100000 };

typedef struct {
    Rational value;
    size_t length;     /* the bytes read; 0 when the text does not start with a number */
    const char *fault; /* why those bytes are refused, or NULL; then there is no value */
    bool past_limit;   /* the fault is a limit */
    bool capital_m;    /* SPICE's M, read as milli where mega may have been meant */
    bool odd_unit;     /* SPICE alone: letters that are no unit were passed over, as in 2x */
} NumberReading;

/* A field of `length` bytes that is one number, with an optional sign. Anything else, such as 2*R,
 * gives the length 0, except that a decimal comma (4,7k) is a fault. Numbers of up to 18 digits
 * take no memory. */
NumberReading number_read(Context *ctx, const char *field, size_t length, NumberDialect dialect);

/* The number, without sign, with which a terminated text starts. This is for formulas, so it
 * refuses what may be a product that lacks its '*': 2x in every dialect, and 2t and 2R1 in ours. */
NumberReading number_scan(Context *ctx, const char *text, NumberDialect dialect);

#endif

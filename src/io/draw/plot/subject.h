/* What one curve of a plot is about: a formula in s, or a transfer function of a circuit. */
#ifndef IO_DRAW_PLOT_SUBJECT_H
#define IO_DRAW_PLOT_SUBJECT_H

#include "cas/linear/sparse_lu/numeric.h"
#include "cas/roots/roots.h"
#include "mna/transfer.h"

typedef struct {
    const char *name;
    const char *family;       /* what it and the other curves are variants of, or NULL */
    const Transfer *transfer; /* NULL for a formula */
    /* Worked out when first asked for. */
    const Expr *formula;
    const ZerosAndPoles *roots;
    double delay;
} Subject;

typedef LIST(Subject) SubjectList;

/* Both fail, asking for values, where there are symbols other than s. */
Subject subject_of_formula(Context *ctx, const char *name, const Expr *formula);
Subject subject_of_transfer(Context *ctx, const char *name, Transfer transfer);

/* In lowest terms. For a large circuit this is long work. */
const Expr *subject_formula(Context *ctx, Subject *subject);
/* Those of its rational part, setting subject->delay. Fails where it has more than one delay. */
const ZerosAndPoles *subject_roots(Context *ctx, Subject *subject);
/* Whether it has poles and zeros that can be had at once. */
bool subject_has_quick_roots(Context *ctx, Subject *subject);

/* The values and slopes at some points, from the poles and zeros , which must be known. Right
 * beside a root, that is much quicker than a solver. */
const Reading *subject_read_roots(Context *ctx, const Subject *subject, Points points);

/* Whether it has transmission lines, whose response repeats in equal steps of frequency. */
bool subject_has_lines(const Circuit *circuit);

/* Whether each complex root comes with its conjugate, as it does for real coefficients. */
bool subject_roots_are_paired(RootList roots);
/* The poles, and then the zeros. */
RootList subject_all_roots(Context *ctx, const ZerosAndPoles *roots);

/* The symbol of the unit of an element's value, or "". */
const char *subject_unit_of(const Element *element);

#endif

/* Cramer's rule by blocks and diagrams: each answer as a quotient of factors, not multiplied out.
 */
#ifndef CAS_LINEAR_DIAGRAM_CRAMER_H
#define CAS_LINEAR_DIAGRAM_CRAMER_H

#include "cas/linear/diagram/diagram.h"
#include "cas/linear/solve.h"

/* A block (blocks.h), and once it is needed its diagram. */
typedef struct {
    Diagram diagram;        /* its root has no minus sign... */
    bool negative;          /* ...which is kept here */
    const Expr *nested;     /* the diagram as a DAG; NULL until it is built */
    const Expr *multiplied; /* NULL until quotient_to_expr() has multiplied it out */
    size_t states;          /* what building it costs; until it is built, at least */
    size_t paid_in;         /* the latest round that has paid for it */
    double terms;
    bool measured, hopeless;
    /* For a generic block, and 0 until needed: see quotient.c. The diagram is content * expanded.
     */
    uint64_t fingerprint;
    const Expr *content, *expanded;
} Minor;

typedef LIST(Minor *) MinorList;

enum { ABOVE, BELOW, PART_COUNT };

/* scale * the product of the diagrams above / the product of those below. No diagram is in both. */
typedef struct {
    const Expr *scale; /* NULL where the question's reference is zero */
    MinorList parts[PART_COUNT];
} Quotient;

/* What the questions about one pairing share. */
typedef struct Cramer Cramer;

/* Bounds on the work, in states of diagrams. A question also costs one for each pair. */
typedef struct {
    size_t total, one_diagram;
} Budget;

/* The pairing is regular. */
Cramer *cramer_new(Context *ctx, const Pairing *pairing);
/* Starts a round of questions. Diagrams of earlier rounds are reused, but paid for again, so that
 * what fits a budget does not depend on what has been asked before. */
void cramer_start(Cramer *cramer, Budget budget);
/* Adds the expressions that it holds. */
void cramer_gather(Context *ctx, const Cramer *cramer, ExprList *roots);

/* These are false when the budget has run out. */
bool cramer_answer(Context *ctx, Cramer *cramer, const Question *question, Quotient *quotient);
bool cramer_determinant(Context *ctx, Cramer *cramer, Quotient *quotient);

/* The quotient as one DAG. A diagram that is a polynomial in `symbols` is multiplied out. */
const Expr *quotient_to_expr(Context *ctx, const Quotient *quotient, ExprList symbols);

/* Whether some diagram has too many terms to be worth multiplying out. */
bool quotient_is_hopeless(Context *ctx, const Quotient *quotient);

/* Whether it is known that the diagrams are irreducible and coprime but for powers of s, that those
 * of a part share no other symbol, and that each path is a term of its own. */
bool quotient_is_generic(Context *ctx, const Quotient *quotient);
/* For such a quotient: the number of terms in its longer part, and its normal form. */
double quotient_length(const Quotient *quotient, Form form);
Ratio quotient_to_ratio(Context *ctx, const Quotient *quotient, Form form);

#endif

/* Relative sensitivities: S = (x/H) dH/dx, the per cent that H moves for one per cent of x. */
#ifndef MNA_INSIGHT_SENSITIVITY_H
#define MNA_INSIGHT_SENSITIVITY_H

#include "cas/number/complex.h"
#include "mna/insight/variation.h"
#include "mna/transfer.h"

typedef enum { QUANTITY_TRANSFER, QUANTITY_POLE, QUANTITY_FREQUENCY, QUANTITY_Q } Quantity;

typedef struct {
    const Variation *variation;
    const Expr *quantity;  /* H itself; NULL where it is only a number, or too long to show */
    const Expr **formulas; /* by symbol of the variation; NULL where there are numbers instead */
    Complex value;         /* of H, with the numbers */
    Complex *numbers;      /* the real part is for the magnitude, the other for the phase */
    bool nested;           /* whether the formulas were too long for the form that was wished */
} Sensitivities;

/* In each, the transfer is that of variation->circuit. */
Sensitivities sensitivity_of_transfer(Context *ctx, const Variation *variation,
                                      const Transfer *transfer, Wish wish);
Sensitivities sensitivity_at(Context *ctx, const Variation *variation, const Transfer *transfer,
                             Complex s);
/* Of pole or section number `nth`, from 1. They count outwards from the origin where there are
 * values, and a complex pair counts once. The result is in numbers if the variation is numeric. */
Sensitivities sensitivity_of_root(Context *ctx, const Variation *variation,
                                  const Transfer *transfer, Quantity quantity, size_t nth);

/* x/e * de/dx for each symbol, as nested formulas. */
const Expr **sensitivity_formulas(Context *ctx, const Expr *e, ExprList symbols);

/* The relative change of H that the tolerances allow, to first order. */
typedef struct {
    const Expr *worst_case, *root_sum_square; /* NULL when no element has a tolerance */
} Spread;

/* `sensitivities` are real, and by symbol. */
Spread sensitivity_spread(Context *ctx, const Variation *variation,
                          const Expr *const *sensitivities);

#endif

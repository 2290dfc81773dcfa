/* Constant drops leave open how the junctions of a loop share a current, as in a current mirror or
 * a differential pair. Matched devices settle it. Give each junction the drop knee + e g i, where
 * g i is the current of its device and e is tiny. If the loop makes v = sum of c_j v_j over the
 * other junctions, then as e goes to 0 what remains is
 *
 *     g i = sum of c_j g_j i_j.
 *
 * For two transistors this says that their collector currents are equal. For a longer loop it is
 * the linear part of the true law, which is one of products. */
#include "mna/operating/pivot.h"

/* The conducting junctions with which this one would form a loop if it were on. */
static IndexList loop_of(Context *ctx, Network *network, size_t index) {
    Site *junction = &network->sites.items[index];
    junction_set(ctx, junction, STATE_ON);
    Singularity singularity = network_singularity(ctx, network);
    junction_set(ctx, junction, STATE_OFF);
    IndexList leaders = {0};
    for (size_t i = 0; singularity.deficiency == 1 && i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        if (site->state == STATE_ON && singularity.tied_row[site->row]) LIST_PUSH(ctx, leaders, i);
    }
    return leaders;
}

/* How the junction's voltage changes with the drop of each leader. */
static const Expr **loop_coefficients(Context *ctx, const Network *network, const Site *junction,
                                      IndexList leaders) {
    const Expr **c = NEW_ARRAY(ctx, const Expr *, leaders.count);
    Edge own = junction->voltage, first = network->sites.items[leaders.items[0]].voltage;
    if (leaders.count == 1 && own.plus == first.plus && own.minus == first.minus) {
        c[0] = expr_integer(ctx, 1);
        return c;
    }
    Question *questions = NEW_ARRAY(ctx, Question, leaders.count);
    for (size_t k = 0; k < leaders.count; k++) {
        questions[k].drive =
            edge_vector(ctx, (Edge){network->sites.items[leaders.items[k]].row, 0});
        questions[k].output = edge_vector(ctx, own);
    }
    LinearSystem system = network_system(ctx, network);
    const Answer *answers =
        linear_solve(ctx, &system, questions, leaders.count, (Wish){FORM_FACTORED, false});
    for (size_t k = 0; answers && k < leaders.count; k++)
        c[k] = expr_divide(ctx, answers[k].ratio.numerator, answers[k].ratio.denominator);
    return answers ? c : NULL;
}

/* Among ideal diodes any division of the current is a solution, so only a pair is evened out. */
static bool is_worth_sharing(const Network *network, const Site *junction, IndexList leaders) {
    bool transistor = junction->kind != SITE_DIODE;
    for (size_t k = 0; k < leaders.count; k++)
        transistor |= network->sites.items[leaders.items[k]].kind != SITE_DIODE;
    return transistor ? leaders.count > 0 : leaders.count == 1;
}

bool junction_share(Context *ctx, Network *network, size_t index) {
    Site *junction = &network->sites.items[index];
    IndexList leaders = loop_of(ctx, network, index);
    if (!is_worth_sharing(network, junction, leaders)) return false;
    const Expr **c = loop_coefficients(ctx, network, junction, leaders);
    if (!c || (leaders.count == 1 && is_known_negative(ctx, c[0]))) return false;
    junction->leaders = leaders;
    junction->law = site_law(ctx, junction, NULL, junction->gain, NULL, expr_integer(ctx, 0));
    for (size_t k = 0; k < leaders.count; k++) {
        const Site *leader = &network->sites.items[leaders.items[k]];
        const Expr *weight = expr_negate(ctx, expr_multiply(ctx, c[k], leader->gain));
        LIST_PUSH(ctx, junction->law.row, (Component){leader->current, weight});
    }
    return true;
}

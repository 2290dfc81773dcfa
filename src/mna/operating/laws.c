/* Solving a DC network under the laws that its sites have for now. */
#include "cas/linear/sparse_lu/numeric.h"
#include "mna/diagnose.h"
#include "mna/operating/network.h"

Vector edge_vector(Context *ctx, Edge edge) {
    Vector vector = {0};
    LIST_PUSH(ctx, vector, (Component){edge, expr_integer(ctx, 1)});
    return vector;
}

Law site_law(Context *ctx, const Site *site, const Expr *voltage, const Expr *current,
             const Expr *gate, const Expr *level) {
    Component terms[] = {{site->voltage, voltage}, {site->current, current}, {site->gate, gate}};
    Law law = {.level = level};
    for (size_t i = 0; i < COUNT_OF(terms); i++)
        if (terms[i].weight && !expr_is(terms[i].weight, 0)) LIST_PUSH(ctx, law.row, terms[i]);
    return law;
}

/* On, v - ron i = drop. Off, v - roff i = 0, or without roff, i = 0. */
void junction_set(Context *ctx, Site *junction, DeviceState state) {
    const Expr *one = expr_integer(ctx, 1), *zero = expr_integer(ctx, 0);
    const Expr *r =
        device_setting(ctx, junction->device, state == STATE_ON ? SETTING_RON : SETTING_ROFF);
    junction->state = state;
    junction->leaders = (IndexList){0};
    junction->law = r ? site_law(ctx, junction, one, expr_negate(ctx, r), NULL,
                                 state == STATE_ON ? junction->knee : zero)
                      : site_law(ctx, junction, NULL, one, NULL, zero);
}

LinearSystem network_system(Context *ctx, const Network *network) {
    LinearSystem system = network->base;
    system.stamps.capacity = 0;
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        for (size_t k = 0; k < site->law.row.count; k++) {
            Component term = site->law.row.items[k];
            LIST_PUSH(
                ctx, system.stamps,
                (Stamp){{site->row, 0}, term.edge, term.weight, network->mna->subject[site->row]});
        }
    }
    return system;
}

Vector network_drive(Context *ctx, const Network *network) {
    Vector drive = network->drive;
    drive.capacity = 0;
    for (size_t i = 0; i < network->sites.count; i++) {
        const Site *site = &network->sites.items[i];
        if (!expr_is(site->law.level, 0))
            LIST_PUSH(ctx, drive, (Component){{site->row, 0}, site->law.level});
    }
    return drive;
}

Singularity network_singularity(Context *ctx, const Network *network) {
    LinearSystem system = network_system(ctx, network);
    return linear_singularity(ctx, &system);
}

static void explain(Context *ctx, void *mna) {
    mna_explain(ctx, mna);
}

_Noreturn void network_explain(Context *ctx, const Network *network) {
    Mna mna = *network->mna;
    mna.system = network_system(ctx, network);
    if (context_try(ctx, explain, &mna) != ERROR_UNSOLVABLE) fail_again(ctx);
    fail(ctx, ERROR_UNSOLVABLE, "at DC, where capacitors are open and inductors are shorted: %s",
         ctx->message);
}

const Expr **network_solve(Context *ctx, const Network *network, VectorList outputs, Wish wish) {
    const Expr **values = NEW_ARRAY(ctx, const Expr *, outputs.count + 1);
    Region *scratch = region_enter(ctx);
    LinearSystem system = network_system(ctx, network);
    Vector drive = network_drive(ctx, network);
    Question *questions = NEW_ARRAY(ctx, Question, outputs.count);
    for (size_t i = 0; i < outputs.count; i++)
        questions[i] = (Question){.drive = drive, .output = outputs.items[i]};
    const Answer *answers = linear_solve(ctx, &system, questions, outputs.count, wish);
    for (size_t i = 0; answers && i < outputs.count; i++)
        values[i] = expr_divide(ctx, answers[i].ratio.numerator, answers[i].ratio.denominator);
    bool regular = answers != NULL;
    region_free(ctx, scratch);
    return regular ? values : NULL;
}

double *network_estimate(Context *ctx, const Network *network, VectorList outputs) {
    double *values = NEW_ARRAY(ctx, double, outputs.count + 1);
    if (outputs.count == 0) return values;
    Region *scratch = region_enter(ctx);
    LinearSystem system = network_system(ctx, network);
    Vector drive = network_drive(ctx, network);
    NumericProblem problem = {.system = &system,
                              .drives = &drive,
                              .drive_count = 1,
                              .outputs = outputs.items,
                              .output_count = outputs.count};
    Complex dc = {0, 0};
    const Reading *readings = numeric_solve(ctx, &problem, (Points){&dc, 1, 1, false}).readings;
    bool exist = true;
    for (size_t i = 0; i < outputs.count; i++) {
        exist = exist && reading_exists(readings[i]);
        values[i] = readings[i].value.re;
    }
    region_free(ctx, scratch);
    return exist ? values : NULL;
}

#include "cas/approximate/valued.h"

LinearSystem valued_system(Context *ctx, const LinearSystem *system, const Substitution *values) {
    LinearSystem valued = {.order = system->order};
    for (size_t i = 0; i < system->stamps.count; i++) {
        Stamp stamp = system->stamps.items[i];
        stamp.weight = expr_substitute(ctx, stamp.weight, values);
        LIST_PUSH(ctx, valued.stamps, stamp);
    }
    return valued;
}

Vector valued_vector(Context *ctx, Vector vector, const Substitution *values) {
    Vector valued = {0};
    for (size_t i = 0; i < vector.count; i++) {
        const Expr *weight = expr_substitute(ctx, vector.items[i].weight, values);
        LIST_PUSH(ctx, valued, (Component){vector.items[i].edge, weight});
    }
    return valued;
}

/* The equations of a design are solved once for each choice of states of its diodes, with its
 * transistors amplifying. A solution counts if it is real and bears those states out. */
#include "mna/design/design.h"

#include <string.h>

#include "cas/base/text.h"
#include "cas/equations/equations.h"
#include "cas/expr/steps.h"
#include "cas/expr/walk.h"
#include "circuit/edit/naming.h"
#include "mna/design/conditions.h"
#include "mna/operating/pivot.h"

enum { MOST_DIODES = 8 };

typedef struct {
    Problem problem;
    StringList wanted, assumptions;
    DesignList designs;
    size_t complex_count;
    const char *family;   /* what is known of solutions that are not fixed, or NULL */
    const char *offender; /* a transistor that a solution would take out of its region, or NULL */
    StringList notes;
    bool solvable; /* whether the circuit had a solution in any of the states */
} Search;

static void push_once(Context *ctx, StringList *list, const char *text) {
    for (size_t i = 0; i < list->count; i++)
        if (string_equal(list->items[i], text)) return;
    LIST_PUSH(ctx, *list, text);
}

static bool respects_states(Context *ctx, Search *search, const OperatingPoint *point,
                            const Substitution *values) {
    StringList open = {0};
    for (size_t i = 0; i < point->conditions.count; i++) {
        Condition condition = point->conditions.items[i];
        const Expr *margin = expr_factor(ctx, expr_substitute(ctx, condition.margin, values));
        int sign;
        if (!expr_known_sign(ctx, margin, &sign)) {
            DeviceState state = operating_device(point, condition.device->name)->state;
            LIST_PUSH(ctx, open,
                      string_printf(ctx, "a solution needs %s >= 0, for %s to be in the state '%s'",
                                    expr_describe(ctx, margin), condition.device->name,
                                    device_state_name(state)));
        } else if (sign < 0) {
            if (element_is_transistor(condition.device)) search->offender = condition.device->name;
            return false;
        }
    }
    for (size_t i = 0; i < open.count; i++) push_once(ctx, &search->notes, open.items[i]);
    for (size_t i = 0; i < point->notes.count; i++)
        push_once(ctx, &search->notes, point->notes.items[i]);
    return true;
}

static StringList negative_elements(Context *ctx, const Search *search,
                                    const Substitution *values) {
    const Circuit *circuit = search->problem.circuit;
    IndexList order = circuit_sorted_elements(ctx, circuit);
    StringList names = {0};
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &circuit->elements.items[order.items[i]];
        if (element->kind != ELEMENT_RESISTOR && element->kind != ELEMENT_INDUCTOR &&
            element->kind != ELEMENT_CAPACITOR)
            continue;
        const Expr *before = element_value_or_name(ctx, element);
        const Expr *after = expr_substitute(ctx, before, values);
        if (after != before && is_known_negative(ctx, after)) LIST_PUSH(ctx, names, element->name);
    }
    return names;
}

/* NULL when the solution fixes every wanted value. */
static const char *family_of(Context *ctx, const Search *search, const Expr *const *values,
                             ExprList all_unknowns) {
    StringList fixed = {0}, free = {0};
    bool open = false;
    for (size_t i = 0; i < search->wanted.count; i++) {
        for (size_t k = 0; k < all_unknowns.count; k++)
            open |= expr_contains(ctx, values[i], all_unknowns.items[k]);
        if (values[i] == search->problem.unknowns.items[i])
            LIST_PUSH(ctx, free, search->wanted.items[i]);
        else
            LIST_PUSH(ctx, fixed,
                      string_printf(ctx, "%s = %s", search->wanted.items[i],
                                    expr_describe(ctx, values[i])));
    }
    if (!open) return NULL;
    const char *relations = string_enumerate(ctx, fixed, "and");
    if (free.count == 0) return relations;
    return string_printf(ctx, "any %s%s%s", string_enumerate(ctx, free, "and"),
                         fixed.count > 0 ? ", with " : "", relations);
}

static bool is_known(const Search *search, const Expr *const *values) {
    for (size_t i = 0; i < search->designs.count; i++)
        if (memcmp(search->designs.items[i].values, values,
                   search->wanted.count * sizeof *values) == 0)
            return true;
    return false;
}

static void consider(Context *ctx, Search *search, const Equations *equations, ExprList unknowns,
                     Solution solution) {
    Substitution values = {0};
    for (size_t i = 0; i < unknowns.count; i++) {
        if (expr_contains(ctx, solution.values[i], expr_j(ctx))) {
            search->complex_count++;
            return;
        }
        substitution_put(ctx, &values, unknowns.items[i], solution.values[i]);
    }
    const Expr *const *wanted = solution.values + equations->inner_unknowns.count;
    const char *family = family_of(ctx, search, wanted, unknowns);
    StringList notes = search->notes;
    if (is_known(search, wanted) || !respects_states(ctx, search, &equations->point, &values))
        return;
    if (!family) {
        LIST_PUSH(ctx, search->designs, (Design){wanted, negative_elements(ctx, search, &values)});
        return;
    }
    search->notes.count = notes.count;
    if (!search->family || strlen(family) > strlen(search->family)) search->family = family;
}

typedef struct {
    const Search *search;
    Equations equations;
} Attempt;

static void set_up(Context *ctx, void *data) {
    Attempt *attempt = data;
    attempt->equations =
        problem_equations(ctx, &attempt->search->problem, attempt->search->assumptions);
}

/* States in which the circuit has no solution are passed over, unless they are the last hope. */
static void solve_in_states(Context *ctx, Search *search, bool last) {
    Attempt attempt = {.search = search};
    ErrorKind error = context_try(ctx, set_up, &attempt);
    if (error == ERROR_UNSOLVABLE && (search->solvable || !last)) return;
    if (error) fail_again(ctx);
    search->solvable = true;
    const Equations *equations = &attempt.equations;
    ExprList unknowns = equations->inner_unknowns;
    unknowns.capacity = 0;
    for (size_t i = 0; i < search->wanted.count; i++)
        LIST_PUSH(ctx, unknowns, search->problem.unknowns.items[i]);
    SolutionList solutions =
        equations_solve_where(ctx, equations->equations, equations->nonzero, unknowns);
    for (size_t i = 0; i < solutions.count; i++)
        consider(ctx, search, equations, unknowns, solutions.items[i]);
}

static StringList unassumed_diodes(Context *ctx, const Circuit *circuit, StringList assumptions) {
    IndexList order = circuit_sorted_elements(ctx, circuit);
    StringList names = {0};
    for (size_t i = 0; i < order.count; i++) {
        const Element *element = &circuit->elements.items[order.items[i]];
        bool open = element->kind == ELEMENT_DIODE;
        for (size_t k = 0; open && k < assumptions.count; k++)
            open = !string_equal_caseless(string_split(ctx, assumptions.items[k], '=').items[0],
                                          element->name);
        if (open) LIST_PUSH(ctx, names, element->name);
    }
    if (names.count > MOST_DIODES)
        fail(ctx, ERROR_LIMIT,
             "%zu diodes of unknown state are past the limit of %d; state some with --assume %s=on",
             names.count, MOST_DIODES, names.items[0]);
    return names;
}

static void report(Context *ctx, const Search *search) {
    if (search->designs.count == 0 && search->family)
        fail(ctx, ERROR_UNSOLVABLE, "too few conditions: they hold for %s", search->family);
    if (search->designs.count == 0 && search->offender)
        fail(ctx, ERROR_UNSOLVABLE,
             "there is no solution with %s in its region; --assume chooses another",
             search->offender);
    if (search->designs.count == 0)
        fail(ctx, ERROR_UNSOLVABLE, "there is no solution: no %svalues of %s meet the conditions",
             search->complex_count > 0 ? "real " : "",
             string_enumerate(ctx, search->wanted, "and"));
    for (size_t i = 0; i < search->notes.count; i++) note(ctx, "%s", search->notes.items[i]);
    if (search->family) note(ctx, "the conditions also hold for %s", search->family);
    if (search->complex_count > 0)
        note(ctx, "%zu complex solutions are left out", search->complex_count);
}

static int compare_designs(const void *a, const void *b, const void *data) {
    (void)data;
    return (((const Design *)a)->negative.count > 0) - (((const Design *)b)->negative.count > 0);
}

DesignList design_solve(Context *ctx, const Circuit *circuit, const Specification *specification) {
    Search search = {.problem = problem_new(ctx, circuit, specification),
                     .wanted = specification->wanted};
    StringList diodes = unassumed_diodes(ctx, circuit, specification->assumptions);
    size_t choices = (size_t)1 << diodes.count;
    for (size_t choice = 0; choice < choices; choice++) {
        progress(ctx, "trying the states of the diodes", choice, choices);
        search.assumptions = specification->assumptions;
        search.assumptions.capacity = 0;
        for (size_t k = 0; k < diodes.count; k++)
            LIST_PUSH(ctx, search.assumptions,
                      string_printf(ctx, "%s=%s", diodes.items[k], choice >> k & 1 ? "off" : "on"));
        if (diodes.count > 0)
            step(ctx, NULL, "Suppose %s", string_enumerate(ctx, search.assumptions, "and"));
        solve_in_states(ctx, &search, choice + 1 == choices);
    }
    report(ctx, &search);
    sort(ctx, search.designs.items, search.designs.count, sizeof(Design), compare_designs, NULL);
    return search.designs;
}

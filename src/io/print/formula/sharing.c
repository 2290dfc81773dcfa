/* Text is a tree, and an expression is a DAG: written out, a DAG of n nodes may have 2^n leaves.
 * Naming a node cuts the tree there, as the name is a leaf.
 *
 *     (a + b)*c + (a + b)*d        x1 = a + b
 *                                  x1*c + x1*d
 *
 * A node gets a name when it is
 *   - a group that is used twice, or is long;
 *   - a long denominator of several results;
 *   - nested too deep to read;
 *   - used twice, in a result that would otherwise be many times the size of its DAG;
 *   - too wide for a typeset line, in a place where a line cannot break.
 *
 * The cost is a few passes over the DAG. */
#include "io/print/formula/sharing.h"

#include <string.h>

#include "cas/expr/walk.h"
#include "io/print/formula/extent.h"
#include "io/print/formula/graph.h"

enum {
    LONG_GROUP = 16,      /* leaves */
    LONG_DENOMINATOR = 7, /* leaves */
    WORTHWHILE_SAVING = 14,
    DEEP_GROUP = 6, /* brackets within brackets */
    DEEP_NESTING = 12,
    TOLERABLE_GROWTH = 8, /* leaves of the tree for each edge of the DAG */
    TOLERABLE_SIZE = 2000,
    STREAMED_SIZE = 100000 /* only long polynomials are streamed */
};

typedef enum { ROLE_NONE, ROLE_PART, ROLE_NUMERATOR, ROLE_DENOMINATOR, ROLE_COUNT } Role;

typedef struct {
    float size;   /* leaves, when its own name is not used; it may be infinite */
    uint8_t uses; /* 0, 1, or 2 for more */
    uint8_t depth;
    uint8_t role; /* a Role: what it is named as */
} Tally;

typedef struct {
    Context *ctx;
    Sharing *sharing;
    const Contents *contents;
    FormulaGraph graph;
    Tally *tallies;
} Survey;

const char *sharing_name(const Sharing *sharing, const Expr *e) {
    if (!(sharing->named_kinds >> e->kind & 1) || e == sharing->defining) return NULL;
    size_t place = word_map_get(&sharing->index, expr_key(e));
    return place == NOT_FOUND ? NULL : sharing->names.items[place];
}

static void enter_name(Context *ctx, Sharing *sharing, const Expr *e, size_t place) {
    word_map_put(ctx, &sharing->index, expr_key(e), place);
    sharing->named_kinds |= 1U << e->kind;
}

void sharing_rename(Context *ctx, Sharing *sharing, const Expr *e, const char *name) {
    enter_name(ctx, sharing, e, sharing->names.count);
    LIST_PUSH(ctx, sharing->names, name);
}

static bool is_streamed(const Sharing *sharing, const Expr *e) {
    return e->function == FUNCTION_EXPANSION && !sharing->nests_expansions;
}

static bool is_wrapper(const Sharing *sharing, const Expr *e) {
    return e->function == FUNCTION_GROUP ||
           (e->function == FUNCTION_EXPANSION && sharing->nests_expansions);
}

const Expr *sharing_unwrap(const Sharing *sharing, const Expr *e) {
    while (is_wrapper(sharing, e) && !sharing_name(sharing, e)) e = e->args[0];
    return e;
}

static Tally *tally_of(const Survey *survey, const Expr *e) {
    return &survey->tallies[formula_graph_place(&survey->graph, e)];
}

static void use(Tally *tally) {
    if (tally->uses < 2) tally->uses++;
}

static void note_features(Context *ctx, Sharing *sharing, const Expr *e) {
    int64_t exponent;
    sharing->functions |= 1U << e->function;
    sharing->has_pi |= e->kind == EXPR_PI;
    sharing->has_j |= e->kind == EXPR_J;
    if (e->kind == EXPR_SYMBOL) LIST_PUSH(ctx, sharing->symbols, e);
    if (e->kind == EXPR_NUMBER) LIST_PUSH(ctx, sharing->numbers, e);
    sharing->has_branch |= e->function == FUNCTION_LOG;
    if (e->kind != EXPR_POWER) return;
    bool base_is_positive = e->args[0]->kind == EXPR_NUMBER && !expr_has_minus(e->args[0]);
    sharing->has_branch |= !base_is_positive && !expr_to_int(e->args[1], &exponent);
    if (!expr_to_int(e->args[1], &exponent) || exponent > INT32_MAX || exponent < -INT32_MAX)
        sharing->has_other_power = true;
    else if (exponent != -1)
        sharing->has_whole_power = true;
}

/* From the roots down, so that what lies only under a streamed expansion keeps no use. */
static void count_uses(Survey *survey, ExprList roots) {
    for (size_t i = 0; i < roots.count; i++) {
        use(tally_of(survey, roots.items[i]));
        survey->sharing->rounded |= roots.items[i]->digits != 0;
    }
    for (size_t i = survey->graph.nodes.count, edge = survey->graph.edges.count; i-- > 0;) {
        const Expr *e = survey->graph.nodes.items[i];
        edge -= e->count;
        note_features(survey->ctx, survey->sharing, e);
        if (!survey->tallies[i].uses || is_streamed(survey->sharing, e)) continue;
        for (size_t k = 0; k < e->count; k++)
            use(&survey->tallies[survey->graph.edges.items[edge + k]]);
    }
}

static void measure(const Survey *survey, const Expr *e, size_t first_edge, Tally *tally) {
    tally->size = e->count ? 0 : 1;
    tally->depth = 0;
    if (is_streamed(survey->sharing, e)) {
        tally->size = STREAMED_SIZE;
        return;
    }
    for (size_t k = 0; k < e->count; k++) {
        const Tally *part = &survey->tallies[survey->graph.edges.items[first_edge + k]];
        tally->size += part->role ? 1 : part->size;
        if (!part->role && part->depth > tally->depth) tally->depth = part->depth;
    }
    bool is_bare = e->kind == EXPR_PRODUCT || is_wrapper(survey->sharing, e) ||
                   (e->kind == EXPR_POWER && e->args[1]->kind == EXPR_NUMBER);
    if (e->count && !is_bare) tally->depth++;
}

static bool deserves_name(const Expr *e, const Tally *tally, bool names_repeats) {
    if (tally->size < 2) return false;
    if (e->function == FUNCTION_GROUP)
        return tally->uses > 1 || tally->size >= LONG_GROUP || tally->depth >= DEEP_GROUP;
    if (tally->depth > DEEP_NESTING) return true;
    return names_repeats && tally->uses > 1 && (tally->depth > 0 || tally->size >= LONG_GROUP);
}

static double size_in_use(const Survey *survey, const Expr *e) {
    const Tally *tally = tally_of(survey, e);
    return tally->role ? 1 : tally->size;
}

/* Returns the number of leaves that the whole result then has. */
static double name_parts(Survey *survey, ExprList roots, bool names_repeats) {
    double size = 0;
    for (size_t i = 0, edge = 0; i < survey->graph.nodes.count; i++) {
        const Expr *e = survey->graph.nodes.items[i];
        Tally *tally = &survey->tallies[i];
        edge += e->count;
        if (!tally->uses) continue;
        measure(survey, e, edge - e->count, tally);
        if (!tally->role && deserves_name(e, tally, names_repeats)) tally->role = ROLE_PART;
        if (tally->role) size += tally->size;
    }
    for (size_t i = 0; i < roots.count; i++) size += size_in_use(survey, roots.items[i]);
    return size;
}

static bool is_polynomial_factor(const Expr *e) {
    return e->kind == EXPR_SUM || e->function == FUNCTION_EXPANSION;
}

static size_t polynomial_factor_count(const Expr *e) {
    size_t count = 0;
    for (size_t k = 0; e->kind == EXPR_PRODUCT && k < e->count; k++)
        count += is_polynomial_factor(expr_base(e->args[k]));
    return count;
}

static void name_repeated_denominators(Survey *survey, ExprList candidates) {
    size_t *repeats = NEW_ARRAY(survey->ctx, size_t, candidates.count);
    WordMap first = {0};
    for (size_t i = 0; i < candidates.count; i++) {
        size_t place = word_map_get(&first, expr_key(candidates.items[i]));
        Tally *tally = tally_of(survey, candidates.items[i]);
        if (place == NOT_FOUND)
            word_map_put(survey->ctx, &first, expr_key(candidates.items[i]), i);
        else if (tally->size >= LONG_DENOMINATOR &&
                 (double)++repeats[place] * tally->size >= WORTHWHILE_SAVING)
            tally->role = ROLE_DENOMINATOR;
    }
}

/* The sums among the factors of e that stand below the line, given on which side e stands. */
static void gather_divisors(Context *ctx, const Expr *e, bool below, ExprList *divisors) {
    ExprList factors = expr_factors(ctx, e);
    for (size_t k = 0; k < factors.count; k++) {
        const Expr *factor = factors.items[k];
        bool inverted = factor->kind == EXPR_POWER && expr_has_minus(factor->args[1]);
        if (inverted != below && is_polynomial_factor(expr_base(factor)))
            LIST_PUSH(ctx, *divisors, expr_base(factor));
    }
}

/* Whole denominators of several factors first; then the factors of the others. */
static void name_denominators(Survey *survey) {
    const Ratio *formulas = survey->contents->formulas.items;
    size_t count = survey->contents->formulas.count;
    ExprList wholes = {0}, divisors = {0};
    for (size_t i = 0; i < count; i++)
        if (formulas[i].denominator && polynomial_factor_count(formulas[i].denominator) > 1)
            LIST_PUSH(survey->ctx, wholes, formulas[i].denominator);
    name_repeated_denominators(survey, wholes);
    for (size_t i = 0; i < count; i++) {
        gather_divisors(survey->ctx, formulas[i].numerator, false, &divisors);
        if (formulas[i].denominator && !tally_of(survey, formulas[i].denominator)->role)
            gather_divisors(survey->ctx, formulas[i].denominator, true, &divisors);
    }
    name_repeated_denominators(survey, divisors);
}

/* Until the names are chosen, the widths of formulas are taken with this one. */
static const char PROVISIONAL_NAME[] = "x10";

static void name_if_wider(Survey *survey, const Expr *e, double width, Role role) {
    if (e->count == 0 || extent_of(survey->sharing, e, true, width).width <= width) return;
    if (sharing_name(survey->sharing, e)) return;
    tally_of(survey, e)->role = (uint8_t)role;
    sharing_rename(survey->ctx, survey->sharing, e, PROVISIONAL_NAME);
}

static bool is_divisor(const Expr *e) {
    return e->kind == EXPR_POWER && expr_has_minus(e->args[1]);
}

static void fit_node(Survey *survey, const Expr *e, double width) {
    bool encloses = e->kind == EXPR_POWER || (e->kind == EXPR_CALL && e->function < FUNCTION_GROUP);
    for (size_t k = 0; encloses && k < e->count; k++)
        name_if_wider(survey, e->args[k], is_divisor(e) ? width : width * 3 / 4, ROLE_PART);

    bool is_fraction = false;
    for (size_t k = 0; e->kind == EXPR_PRODUCT && k < e->count; k++)
        is_fraction |= is_divisor(e->args[k]);
    if (!is_fraction || extent_of(survey->sharing, e, true, width).width <= width) return;
    for (size_t k = 0; k < e->count; k++)
        name_if_wider(survey, expr_base(e->args[k]), width / 3, ROLE_PART);
}

static void fit_lines(Survey *survey, double width) {
    for (size_t i = 0; i < survey->graph.nodes.count; i++) {
        const Expr *e = survey->graph.nodes.items[i];
        if (survey->tallies[i].uses) fit_node(survey, e, width);
        if (survey->tallies[i].role)
            sharing_rename(survey->ctx, survey->sharing, e, PROVISIONAL_NAME);
    }
    for (size_t i = 0; i < survey->contents->formulas.count; i++) {
        Ratio ratio = survey->contents->formulas.items[i];
        if (!ratio.denominator || expr_is(ratio.denominator, 1)) continue;
        name_if_wider(survey, ratio.numerator, width, ROLE_NUMERATOR);
        name_if_wider(survey, ratio.denominator, width, ROLE_DENOMINATOR);
    }
}

/* Whether a word reads as the stem, with a number if `numbered`: x_1 is typeset just as x1 is. */
static bool reads_as(const char *word, const char *stem, bool numbered) {
    size_t length = strlen(stem);
    if (strncmp(word, stem, length) != 0) return false;
    const char *rest = word + length;
    return numbered ? *rest && rest[strspn(rest, "_0123456789")] == '\0' : *rest == '\0';
}

static bool is_taken(const Survey *survey, const char *stem, bool numbered) {
    for (size_t i = 0; i < survey->sharing->symbols.count; i++)
        if (reads_as(survey->sharing->symbols.items[i]->name, stem, numbered)) return true;
    for (size_t i = 0; i < survey->contents->words.count; i++)
        if (reads_as(survey->contents->words.items[i], stem, numbered)) return true;
    return false;
}

static const char *free_stem(const Survey *survey, Role role, bool numbered) {
    static const char *const choices[ROLE_COUNT][2] = {[ROLE_PART] = {"x", "w"},
                                                       [ROLE_NUMERATOR] = {"N", "num"},
                                                       [ROLE_DENOMINATOR] = {"D", "den"}};
    const char *stem = choices[role][0];
    if (is_taken(survey, stem, numbered)) stem = choices[role][1];
    while (is_taken(survey, stem, numbered)) stem = string_printf(survey->ctx, "%sx", stem);
    return stem;
}

/* The names are made in the current region. */
static void choose_names(Survey *survey) {
    Context *ctx = survey->ctx;
    size_t totals[ROLE_COUNT] = {0}, counts[ROLE_COUNT] = {0};
    const char *stems[ROLE_COUNT] = {0};
    for (size_t i = 0; i < survey->graph.nodes.count; i++) totals[survey->tallies[i].role]++;
    for (size_t i = 0; i < survey->graph.nodes.count; i++) {
        Role role = survey->tallies[i].role;
        if (!role) continue;
        bool numbered = role == ROLE_PART || totals[role] > 1;
        if (!stems[role]) stems[role] = free_stem(survey, role, numbered);
        LIST_PUSH(ctx, survey->sharing->lets, survey->graph.nodes.items[i]);
        LIST_PUSH(ctx, survey->sharing->names,
                  numbered ? string_printf(ctx, "%s%zu", stems[role], ++counts[role])
                           : stems[role]);
    }
}

static ExprList roots_of(Context *ctx, const Contents *contents) {
    ExprList roots = {0};
    for (size_t i = 0; i < contents->formulas.count; i++) {
        Ratio ratio = contents->formulas.items[i];
        LIST_PUSH(ctx, roots, ratio.numerator);
        if (ratio.denominator) LIST_PUSH(ctx, roots, ratio.denominator);
    }
    return roots;
}

static void choose_lets(Survey *survey, SharingRules rules) {
    ExprList roots = roots_of(survey->ctx, survey->contents);
    survey->graph = formula_graph(survey->ctx, roots);
    survey->tallies = NEW_ARRAY(survey->ctx, Tally, survey->graph.nodes.count);
    count_uses(survey, roots);
    double size = name_parts(survey, roots, false);
    if (survey->contents->formulas.count > 1) {
        name_denominators(survey);
        size = name_parts(survey, roots, false);
    }
    if (size >
        TOLERABLE_SIZE + TOLERABLE_GROWTH * (double)(survey->graph.edges.count + roots.count))
        size = name_parts(survey, roots, true);
    survey->sharing->size = size;
    if (rules.line_width > 0) fit_lines(survey, rules.line_width);
}

static ExprList copy_list(Context *ctx, ExprList list) {
    return (ExprList){COPY_ARRAY(ctx, const Expr *, list.items, list.count), list.count, 0};
}

/* The graph is as large as the DAG, so it is given back before the table of names is built. */
Sharing sharing_find(Context *ctx, const Contents *contents, SharingRules rules) {
    Sharing sharing = {.nests_expansions = rules.for_code, .for_code = rules.for_code};
    if (contents->formulas.count == 0) return sharing;
    Region *scratch = region_enter(ctx);
    Survey survey = {.ctx = ctx, .sharing = &sharing, .contents = contents};
    choose_lets(&survey, rules);
    expr_sort(ctx, sharing.symbols.items, sharing.symbols.count);
    region_leave(ctx, scratch);

    sharing.symbols = copy_list(ctx, sharing.symbols);
    sharing.numbers = copy_list(ctx, sharing.numbers);
    sharing.names = (StringList){0};
    sharing.index = (WordMap){0};
    choose_names(&survey);
    region_free(ctx, scratch);
    for (size_t i = 0; i < sharing.lets.count; i++)
        enter_name(ctx, &sharing, sharing.lets.items[i], i);
    return sharing;
}

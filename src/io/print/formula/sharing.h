/* Choosing the sub-expressions that a result defines once, by name, before it uses them. */
#ifndef IO_PRINT_FORMULA_SHARING_H
#define IO_PRINT_FORMULA_SHARING_H

#include "cas/base/map.h"
#include "cas/base/text.h"
#include "cas/expr/expr.h"

/* Start with {0} for a formula that is written out in full. */
typedef struct {
    ExprList lets;    /* the named sub-expressions, each after those that it uses */
    ExprList symbols; /* all that the result holds, in the order of their names */
    StringList names;
    WordMap index;         /* from an expression to its place in `names` */
    unsigned named_kinds;  /* bit k is set when a node of the ExprKind k has a name */
    const Expr *defining;  /* a let whose definition is being written, and so not its name */
    bool nests_expansions; /* a FUNCTION_EXPANSION is written as its DAG, not multiplied out */
    bool for_code;
    bool rounded;       /* whether a rounded number occurs */
    uint32_t functions; /* bit f is set when the Function f occurs */
    bool has_pi, has_j, has_whole_power, has_other_power;
    bool has_branch; /* a logarithm or root, which may not be real where its argument is */
    ExprList numbers;
    double size; /* of everything that will be written, in symbols and numbers */
} Sharing;

/* What a result holds. A plain formula is a ratio whose denominator is NULL. */
typedef struct {
    LIST(Ratio) formulas;
    StringList words; /* keys and labels, which a new name must not repeat */
} Contents;

typedef struct {
    /* For typesetting: what cannot be broken over lines gets a name if it is wider. 0 for none. */
    double line_width;
    /* Code evaluates a FUNCTION_EXPANSION as the DAG that it is, and its numbers are doubles. */
    bool for_code;
} SharingRules;

Sharing sharing_find(Context *ctx, const Contents *contents, SharingRules rules);

/* The name that stands for e, or NULL. */
const char *sharing_name(const Sharing *sharing, const Expr *e);
/* Makes e, usually a symbol, print as `name`. */
void sharing_rename(Context *ctx, Sharing *sharing, const Expr *e, const char *name);
/* e without the wrappers that do not show. */
const Expr *sharing_unwrap(const Sharing *sharing, const Expr *e);

#endif

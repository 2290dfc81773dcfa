/* Putting names in order, and guessing at misspelt ones. Declared in text.h. */
#include <string.h>

#include "cas/base/text.h"

enum { LONGEST_GUESS = 48 };

/* Compares the runs of digits at *a and *b by value, and steps over both. */
static int compare_digit_runs(const char **a, const char **b) {
    while (**a == '0') ++*a;
    while (**b == '0') ++*b;
    int first_difference = 0;
    for (; is_digit(**a) && is_digit(**b); ++*a, ++*b)
        if (!first_difference) first_difference = **a - **b;
    if (is_digit(**a) != is_digit(**b)) return is_digit(**a) ? 1 : -1;
    return first_difference;
}

int name_compare(const char *a, const char *b) {
    const char *x = a, *y = b;
    int order = 0;
    while (!order && (*x || *y)) {
        if (is_digit(*x) && is_digit(*y))
            order = compare_digit_runs(&x, &y);
        else
            order = (unsigned char)to_lower(*x++) - (unsigned char)to_lower(*y++);
    }
    if (!order) order = strcmp(a, b);
    return (order > 0) - (order < 0);
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* How many insertions, deletions, changes and swaps of neighbours turn a into b. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n) {
    size_t d[LONGEST_GUESS + 1][LONGEST_GUESS + 1];
    for (size_t i = 0; i <= m; i++) d[i][0] = i;
    for (size_t k = 0; k <= n; k++) d[0][k] = k;
    for (size_t i = 1; i <= m; i++)
        for (size_t k = 1; k <= n; k++) {
            const char x = to_lower(a[i - 1]), y = to_lower(b[k - 1]);
            d[i][k] = least(least(d[i - 1][k], d[i][k - 1]) + 1, d[i - 1][k - 1] + (x != y));
            if (i > 1 && k > 1 && x == to_lower(b[k - 2]) && y == to_lower(a[i - 2]))
                d[i][k] = least(d[i][k], d[i - 2][k - 2] + 1);
        }
    return d[m][n];
}

const char *name_nearest(const char *word, StringList candidates) {
    const size_t length = strlen(word);
    if (length > LONGEST_GUESS) return NULL;
    const char *best = NULL;
    size_t best_distance = (length + 2) / 3 + 1;
    for (size_t i = 0; i < candidates.count; i++) {
        const char *candidate = candidates.items[i];
        const size_t other = strlen(candidate);
        if (other > LONGEST_GUESS) continue;
        const size_t distance = edit_distance(word, length, candidate, other);
        if (distance >= length && distance >= other) continue; /* nothing in common */
        if (distance < best_distance) {
            best = candidate;
            best_distance = distance;
        }
    }
    return best;
}

const char *name_suggestion(Context *ctx, const char *word, StringList candidates) {
    const char *nearest = name_nearest(word, candidates);
    return nearest ? string_printf(ctx, "; did you mean %s?", nearest) : "";
}

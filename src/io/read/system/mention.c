#include "io/read/system/mention.h"

#include <string.h>

enum { MOST_ORDER_DIGITS = 3 };

/* Passes `word`, and the spaces before it, if it is there. */
static bool take(const char **p, const char *word) {
    const char *start = skip_spaces(*p);
    if (strncmp(start, word, strlen(word)) != 0) return false;
    *p = start + strlen(word);
    return true;
}

static bool take_count(const char **p, size_t *count) {
    const char *start = skip_spaces(*p);
    const size_t length = strspn(start, "0123456789");
    if (length == 0 || length > MOST_ORDER_DIGITS) return false;
    *count = 0;
    for (size_t i = 0; i < length; i++) *count = 10 * *count + (size_t)(start[i] - '0');
    *p = start + length;
    return true;
}

static bool take_name(Context *ctx, const char **p, Mention *mention) {
    const char *start = skip_spaces(*p);
    *p = skip_name(start);
    mention->name = slice_text(ctx, (Slice){start, *p});
    return *p > start;
}

/* "^2", "2", or nothing for 1. */
static bool take_exponent(const char **p, size_t *order) {
    *order = 1;
    return take(p, "^") || is_digit(**p) ? take_count(p, order) : true;
}

static bool read_leibniz(Context *ctx, const char *p, Mention *m) {
    size_t below = 0;
    if (!take(&p, "d") || !take_exponent(&p, &m->order) || !take_name(ctx, &p, m)) return false;
    m->with_time = take(&p, "(t)");
    if (!take(&p, "/") || !take(&p, "dt") || !take_exponent(&p, &below)) return false;
    m->place.end = p;
    return below == m->order && skip_name(p) == p;
}

static bool read_diff(Context *ctx, const char *p, Mention *m) {
    if (!take(&p, "diff(") || !take_name(ctx, &p, m)) return false;
    m->with_time = take(&p, "(t)");
    m->order = 1;
    const char *after_time = p;
    if (take(&after_time, ",") && take(&after_time, "t")) p = after_time;
    if ((take(&p, ",") && !take_count(&p, &m->order)) || !take(&p, ")")) return false;
    m->place.end = p;
    return true;
}

static size_t take_primes(const char **p) {
    static const struct {
        const char *spelling;
        size_t count;
    } primes[] = {{"'", 1}, {"′", 1}, {"’", 1}, {"\"", 2}, {"″", 2}, {"‴", 3}};
    for (size_t i = 0; i < COUNT_OF(primes); i++)
        if (take(p, primes[i].spelling)) return primes[i].count;
    return 0;
}

bool mention_is_among(Mention mention, StringList names) {
    for (size_t i = 0; i < names.count; i++)
        if (string_equal(mention.name, names.items[i])) return true;
    return false;
}

Mention mention_read(Context *ctx, const char *p, StringList signals) {
    Mention m = {.place.start = p};
    if (read_leibniz(ctx, p, &m) || read_diff(ctx, p, &m)) return m;
    m = (Mention){.place.start = p};
    take_name(ctx, &p, &m);
    for (size_t count; (count = take_primes(&p)) > 0;) m.order += count;
    const char *raised = p;
    size_t order = 0;
    if (m.order == 0 && mention_is_among(m, signals) && take(&raised, "^(") &&
        take_count(&raised, &order) && take(&raised, ")")) {
        m.order = order;
        p = raised;
    }
    const bool is_function = formula_has_function(m.name) && !string_equal(m.name, "u");
    m.with_time = !is_function && take(&p, "(t)");
    m.place.end = p;
    return m;
}

#include "io/read/system/respell.h"

#include <string.h>

#include "cas/base/character.h"

static const char SPACES[] = " \t\r\n";

void respell_copy(Context *ctx, Respelling *r, Slice part) {
    for (const char *p = part.start; p < part.end; p++) {
        text_add_char(ctx, &r->text, *p);
        LIST_PUSH(ctx, r->origins, (Slice){p, p + 1});
    }
}

void respell_as(Context *ctx, Respelling *r, Slice part, const char *spelling) {
    text_add(ctx, &r->text, spelling);
    while (r->origins.count < r->text.length) LIST_PUSH(ctx, r->origins, part);
}

static const char *with_caret(Context *ctx, const char *source, Slice part, const char *cause) {
    const Span span = {(uint32_t)(part.start - source), (uint32_t)(part.end - part.start)};
    return string_printf(ctx, "%s\n%s", cause, caret_show(ctx, source, span));
}

_Noreturn void slice_fail(Context *ctx, const char *source, Slice part, const char *cause) {
    fail(ctx, ERROR_INPUT, "%s", with_caret(ctx, source, part, cause));
}

const Expr *respell_read(Context *ctx, Respelling *r, Slice whole, const FormulaOptions *options) {
    FormulaFault fault = {0};
    const Expr *formula = formula_try(ctx, text_string(ctx, &r->text), options, &fault);
    if (formula) return formula;
    Slice blamed = {whole.end, whole.end};
    const size_t first = fault.span.offset, end = first + fault.span.length;
    if (first < r->origins.count) blamed = r->origins.items[first];
    if (first < end && end <= r->origins.count) blamed.end = r->origins.items[end - 1].end;
    fail(ctx, fault.kind, "%s", with_caret(ctx, r->source, blamed, fault.cause));
}

Slice slice_trim(Slice part) {
    while (part.start < part.end && strchr(SPACES, *part.start)) part.start++;
    while (part.start < part.end && strchr(SPACES, part.end[-1])) part.end--;
    return part;
}

const char *slice_text(Context *ctx, Slice part) {
    return string_slice(ctx, part.start, (size_t)(part.end - part.start));
}

static const char *find_separator(Slice whole, const char *separators) {
    size_t depth = 0;
    for (const char *p = whole.start; p < whole.end; p++) {
        if (strchr("([{", *p)) depth++;
        if (strchr(")]}", *p) && depth) depth--;
        if (depth == 0 && strchr(separators, *p)) return p;
    }
    return whole.end;
}

Slice slice_first(Slice whole, const char *separators) {
    return slice_trim((Slice){whole.start, find_separator(whole, separators)});
}

SliceList slice_split(Context *ctx, Slice whole, const char *separators) {
    for (SliceList parts = {0};;) {
        const char *end = find_separator(whole, separators);
        LIST_PUSH(ctx, parts, slice_trim((Slice){whole.start, end}));
        if (end == whole.end) return parts;
        whole.start = end + 1;
    }
}

const char *skip_spaces(const char *p) {
    return p + strspn(p, SPACES);
}

const char *skip_name(const char *p) {
    if (is_digit(*p) || *p == '.') return p;
    while (character_in_name(p) || (*p == '.' && character_in_name(p + 1)))
        p += *p == '.' ? 1 : character_in_name(p);
    return p;
}

const char *skip_decimal(const char *p) {
    if (!is_digit(*p) && !(*p == '.' && is_digit(p[1]))) return p;
    p += strspn(p, "0123456789.");
    if (to_lower(*p) != 'e') return p;
    const char *exponent = p + (p[1] == '+' || p[1] == '-' ? 2 : 1);
    return is_digit(*exponent) ? exponent + strspn(exponent, "0123456789") : p;
}

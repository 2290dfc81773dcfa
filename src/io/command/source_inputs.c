#include "io/command/source_inputs.h"

#include <string.h>

#include "cas/base/text.h"
#include "io/read/formula.h"
#include "io/read/netlist.h"

bool text_has_source_keyword(Context *ctx, const char *text) {
    const char *word = string_slice(ctx, text, strcspn(text, " "));
    return string_equal_caseless(word, "dc") || string_equal_caseless(word, "ac") ||
           string_equal_caseless(word, "step");
}

static void read_as_formula(Context *ctx, void *text) {
    formula_read(ctx, *(const char **)text);
}

/* A slip such as exp(-2t) must not pass for a waveform. */
static bool mentions_time(const char *text) {
    for (const char *t = strchr(text, 't'); t; t = strchr(t + 1, 't'))
        if ((t == text || !is_letter(t[-1])) && !is_letter(t[1]) && !is_digit(t[1]) && t[1] != '_')
            return true;
    return false;
}

bool text_is_waveform(Context *ctx, const char *text) {
    static const char *const names[] = {"sin", "sine", "pulse", "pwl", "exp"};
    const char *word = string_slice(ctx, text, strcspn(text, "( "));
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (string_equal_caseless(word, names[i]) && strpbrk(text, " ,") && !strchr(text, '\n') &&
            !mentions_time(text))
            return context_try(ctx, read_as_formula, &text) != ERROR_NONE;
    return false;
}

const Circuit *source_from_text(Context *ctx, const char *text) {
    return netlist_extend(ctx, circuit_new(ctx), string_printf(ctx, "Vin 1 0 %s", text));
}

/* Tables of netlists, each with the native netlist that it comes to. '|' ends a line. */
#ifndef IO_READ_NETLIST_CASES_H
#define IO_READ_NETLIST_CASES_H

#include <string.h>

#include "io/print/netlist.h"
#include "io/read/netlist.h"
#include "support/test.h"

typedef struct {
    const char *text, *listing;
    const char *notice; /* words of the note or warning, or NULL where there must be none */
} Reading;

typedef struct {
    const char *text, *words;
} Refusal;

static inline const char *exchanged(const char *text, char from, char to) {
    char *copy = duplicate(ctx, text, strlen(text) + 1, 1);
    for (char *p = strchr(copy, from); p; p = strchr(p + 1, from)) *p = to;
    return copy;
}

static inline const Circuit *read_lines(const char *text, const char *name) {
    return netlist_read_text(ctx, exchanged(text, '|', '\n'), name, &(ReadOptions){0});
}

static inline const char *listing_of(const Circuit *circuit) {
    Text out = {0};
    print_netlist(ctx, &out, circuit);
    out.length--;
    return exchanged(text_string(ctx, &out), '\n', '|');
}

static inline void assert_reads(Reading reading, const char *prefix, const char *name) {
    const char *text = string_printf(ctx, "%s%s", prefix, reading.text);
    const char *listing = listing_of(read_lines(text, name));
    ck_assert_str_eq(listing, reading.listing);
    ck_assert_msg(reading.notice ? strstr(notices(), reading.notice) != NULL : !*notices(),
                  "%s gives the notices: %s", text, notices());
    ck_assert_str_eq(listing_of(read_lines(listing, "-")), listing);
}

static inline void read_named_lines(Context *unused, void *data) {
    (void)unused;
    const char **text_and_name = data;
    read_lines(text_and_name[0], text_and_name[1]);
}

static inline void assert_refuses(Refusal refusal, const char *prefix, const char *name) {
    const char *text_and_name[] = {string_printf(ctx, "%s%s", prefix, refusal.text), name};
    ErrorKind kind = strstr(refusal.words, "limit of") ? ERROR_LIMIT : ERROR_INPUT;
    assert_fails(read_named_lines, text_and_name, kind, refusal.words);
}

#endif

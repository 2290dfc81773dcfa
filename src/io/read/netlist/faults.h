/* Errors and warnings that point into a netlist. An error ends the reading of its card alone, so
 * that one run reports several. */
#ifndef IO_READ_NETLIST_FAULTS_H
#define IO_READ_NETLIST_FAULTS_H

#include "io/read/netlist/source.h"

/* A piece of a card. Where there was none to read, `text` is NULL and the place is still valid. */
typedef struct {
    const char *text;
    const Source *source;
    uint32_t offset, length;
} Word;

/* Start with {ctx}. */
typedef struct {
    Context *ctx;
    Word blame;    /* where the error under way is */
    bool located;  /* whether reject() has set `blame` */
    bool given_up; /* whether the error under way is the last word */
    bool quiet;
    size_t failures, quiet_failures;
    StringList errors;
    NameMap seen; /* a subcircuit's card is read once for each instance, and reported once */
    size_t remarks;
} Faults;

/* Fails with ERROR_INPUT, and with ERROR_LIMIT. */
_Noreturn void reject(Faults *faults, Word at, const char *format, ...) PRINTF_LIKE(3);
_Noreturn void reject_past_limit(Faults *faults, Word at, const char *format, ...) PRINTF_LIKE(3);
/* A note or a warning. Only the first few are shown. */
void remark(Faults *faults, NoticeKind kind, Word at, const char *format, ...) PRINTF_LIKE(4);

/* Runs `body`, and keeps its error for later; `at` is the place of one that names none. A limit, or
 * one error too many, ends the reading at once. */
void faults_attempt(Faults *faults, Word at, void (*body)(Context *ctx, void *data), void *data);
/* Runs `body`, and forgets its error and its remarks. */
void faults_try_quietly(Faults *faults, void (*body)(Context *ctx, void *data), void *data);
/* Fails with the errors so far, if there are any. */
void faults_report(Faults *faults);

/* The card's first word, without its text. */
Word card_place(Card card);

#endif

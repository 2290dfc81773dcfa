/* Standard error as the host of a context: notes, warnings and a line of progress. */
#ifndef IO_CLI_CONSOLE_H
#define IO_CLI_CONSOLE_H

#include "cas/base/context.h"

typedef struct {
    bool on_terminal, shares_terminal; /* standard error is one; standard output is too */
    bool showing;                      /* a line of progress */
    double next_update;                /* in seconds */
} Console;

Host console_open(Console *console);
/* Takes the line of progress away. */
void console_clear(Console *console);

/* From now on Ctrl-C and the like cancel the work, so that a half-written file can be removed. */
void console_catch_signals(void);
/* If such a signal came, ends the program by it. */
void console_resume_signal(void);

/* The width of the terminal on standard output, or 0. */
size_t console_columns(void);

#endif

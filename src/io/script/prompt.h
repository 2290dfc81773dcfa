/* The prompt: the script language, a statement at a time, from standard input. */
#ifndef IO_SCRIPT_PROMPT_H
#define IO_SCRIPT_PROMPT_H

#include "cas/base/context.h"

/* Runs until the input ends, and returns the exit status. It talks to the terminal itself, catches
 * Ctrl-C, and frees expressions, so nothing else may be using the context. */
int prompt_run(Context *ctx);

#endif

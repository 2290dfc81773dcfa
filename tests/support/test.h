/* What every test program shares. A test file defines add_tests(); each test gets a fresh `ctx`,
 * and an error that it does not catch fails it with the error's message. */
#ifndef SUPPORT_TEST_H
#define SUPPORT_TEST_H

#include <check.h>
#undef fail /* Check has a macro by the name of our function */

#include "cas/expr/expr.h"

extern Context *ctx;

void add_tests(TCase *tests);

/* The notes and warnings so far, one a line. */
const char *notices(void);

/* Runs `body`, which must fail with this kind of error and a message that holds `words`. */
void assert_fails(void (*body)(Context *ctx, void *data), void *data, ErrorKind kind,
                  const char *words);

/* Reads a formula, and prints one. */
const Expr *formula(const char *text);
const char *printed(const Expr *e);

#endif

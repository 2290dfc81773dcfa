/* The main() of every test program, and the context that each test starts with. */
#include <stdlib.h>
#include <string.h>

#include "cas/base/text.h"
#include "io/print/print.h"
#include "io/read/formula.h"
#include "support/test.h"

/* Only a hang takes this long, even under the sanitizers on a busy machine. */
enum { TIMEOUT_SECONDS = 120 };

Context *ctx;
static Text heard;

static void hear(void *data, NoticeKind kind, const char *message) {
    (void)data;
    Region *before = region_switch(ctx, ctx->root);
    text_printf(ctx, &heard, "%s: %s\n", kind == NOTICE_NOTE ? "note" : "warning", message);
    region_switch(ctx, before);
}

static void panic(void *data, const char *message) {
    (void)data;
    ck_abort_msg("uncaught error: %.1000s", message);
}

static void set_up(void) {
    ctx = context_new();
    ck_assert_ptr_nonnull(ctx);
    ctx->host = (Host){.notice = hear, .panic = panic, .describe = formula_describe};
    heard = (Text){0};
}

static void tear_down(void) {
    context_free(ctx);
}

const char *notices(void) {
    return heard.bytes ? text_string(ctx, &heard) : "";
}

void assert_fails(void (*body)(Context *ctx, void *data), void *data, ErrorKind kind,
                  const char *words) {
    const ErrorKind found = context_try(ctx, body, data);
    ck_assert_msg(found != ERROR_NONE, "it succeeded, but should fail with \"%s\"", words);
    ck_assert_msg(found == kind && strstr(ctx->message, words),
                  "wanted error %d with \"%s\", but got error %d: %.1000s", kind, words, found,
                  ctx->message);
}

const Expr *formula(const char *text) {
    return formula_read(ctx, text);
}

const char *printed(const Expr *e) {
    return formula_to_string(ctx, e);
}

int main(int argc, char **argv) {
    (void)argc;
    Suite *suite = suite_create(argv[0]);
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

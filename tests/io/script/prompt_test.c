/* The prompt on a pseudo-terminal. Each step waits for the text that it expects, never for a time.
 */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cas/base/text.h"
#include "io/script/prompt.h"
#include "support/test.h"

typedef struct {
    int terminal;
    pid_t child;
    Text screen;
    size_t seen;
} Visit;

static _Noreturn void run_child(int terminal) {
    setsid();
    int side = open(ptsname(terminal), O_RDWR);
    close(terminal);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) dup2(side, stream);
    _exit(prompt_run(ctx));
}

static void expect(Visit *visit, const char *text) {
    const char *found;
    while (!(found = strstr(text_string(ctx, &visit->screen) + visit->seen, text))) {
        char bytes[256];
        ssize_t count = read(visit->terminal, bytes, sizeof bytes);
        ck_assert_msg(count > 0, "no '%s' in: %s", text, visit->screen.bytes + visit->seen);
        text_add_bytes(ctx, &visit->screen, bytes, (size_t)count);
    }
    visit->seen = (size_t)(found - visit->screen.bytes) + strlen(text);
}

static void type(const Visit *visit, const char *keys) {
    ck_assert_int_eq(write(visit->terminal, keys, strlen(keys)), (ssize_t)strlen(keys));
}

/* Types a line, and waits for its answer and the next prompt. */
static void ask(Visit *visit, const char *keys, const char *answer) {
    type(visit, keys);
    expect(visit, answer);
    expect(visit, "elab> ");
}

static Visit visit_start(const char *kind, const char *no_colour) {
    setenv("TERM", kind, 1);
    setenv("NO_COLOR", no_colour, 1);
    setenv("LC_ALL", "C.UTF-8", 1);
    setenv("ELAB_HISTORY", "", 1);
    Visit visit = {.terminal = posix_openpt(O_RDWR | O_NOCTTY)};
    ck_assert(visit.terminal >= 0 && grantpt(visit.terminal) == 0 && unlockpt(visit.terminal) == 0);
    visit.child = fork();
    if (!visit.child) run_child(visit.terminal);
    expect(&visit, "elab> ");
    return visit;
}

static void visit_end(Visit *visit) {
    type(visit, "\004");
    char byte;
    while (read(visit->terminal, &byte, 1) > 0) continue;
    int status = -1;
    waitpid(visit->child, &status, 0);
    ck_assert_int_eq(status, 0);
}

START_TEST(variables_outlast_errors_and_interrupts) {
    Visit visit = visit_start("xterm", "");
    ask(&visit, "kept = 6*7\r", "\r\n");
    ask(&visit, "1/0\r", "\033[1;31merror:\033[0m division by zero");
    type(&visit, "kept + 1; while true; end\r");
    expect(&visit, "43");
    ask(&visit, "\003", "interrupted");
    ask(&visit, "kept = 0\003", "^C");
    ask(&visit, "kep\t*100\r", "4200");
    ask(&visit, "\033[A\033[D\177\r", "420\r\n");
    ask(&visit, "(a + b)/(c + d)\r", "─────");
    visit_end(&visit);
}

START_TEST(no_color_is_honoured) {
    Visit visit = visit_start("xterm", "1");
    ask(&visit, "1/0\r", "error: division by zero");
    ck_assert_ptr_null(strstr(visit.screen.bytes, "\033[1"));
    visit_end(&visit);
}

START_TEST(a_dumb_terminal_gets_plain_lines) {
    Visit visit = visit_start("dumb", "");
    ask(&visit, "(b + a)/(d + c)\r", "(a + b)/(c + d)");
    ck_assert_ptr_null(strchr(visit.screen.bytes, '\033'));
    visit_end(&visit);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, variables_outlast_errors_and_interrupts);
    tcase_add_test(tests, no_color_is_honoured);
    tcase_add_test(tests, a_dumb_terminal_gets_plain_lines);
}

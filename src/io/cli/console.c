#include "io/cli/console.h"

#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "io/print/print.h"

#define PATIENCE 1.0 /* seconds before progress is shown */
#define REFRESH 0.1

enum { PROGRESS_WIDTH = 60, USUAL_COLUMNS = 80, SECONDS_TO_STOP = 1 };

/* A signal handler can reach nothing but a global. */
static volatile sig_atomic_t caught_signal;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void console_clear(Console *console) {
    if (console->showing) fprintf(stderr, "\r%*s\r", PROGRESS_WIDTH, "");
    console->showing = false;
}

static void show_notice(void *data, NoticeKind kind, const char *message) {
    console_clear(data);
    fprintf(stderr, "%s: %s\n", kind == NOTICE_NOTE ? "note" : "warning", message);
}

static bool show_progress(void *data, const char *task, double fraction) {
    Console *console = data;
    if (!console->on_terminal) return !caught_signal;
    const double time = now();
    if (!*task && console->shares_terminal) {
        console_clear(console);
        console->next_update = time + PATIENCE;
    } else if (time >= console->next_update) {
        char line[PROGRESS_WIDTH];
        if (fraction < 0)
            snprintf(line, sizeof line, "%.48s...", *task ? task : "working");
        else
            snprintf(line, sizeof line, "%.48s... %d%%", task, (int)(100 * fraction));
        fprintf(stderr, "\r%-*s\r", PROGRESS_WIDTH, line);
        console->showing = true;
        console->next_update = time + REFRESH;
    }
    return !caught_signal;
}

Host console_open(Console *console) {
    *console = (Console){.on_terminal = isatty(STDERR_FILENO), .next_update = now() + PATIENCE};
    console->shares_terminal = console->on_terminal && isatty(STDOUT_FILENO);
    return (Host){console, show_notice, show_progress, .describe = formula_describe};
}

/* The alarm ends work that does not notice in time. */
static void catch_signal(int number) {
    caught_signal = number;
    alarm(SECONDS_TO_STOP);
}

void console_catch_signals(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction action = {0}, before;
        action.sa_handler = catch_signal;
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    }
    signal(SIGXFSZ, SIG_IGN);
}

void console_resume_signal(void) {
    if (!caught_signal) return;
    signal(caught_signal, SIG_DFL);
    raise(caught_signal);
}

size_t console_columns(void) {
    struct winsize size;
    if (!isatty(STDOUT_FILENO)) return 0;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col
                                                                       : USUAL_COLUMNS;
}

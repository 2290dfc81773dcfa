/* measure RUNS INPUT OUTPUT COMMAND...
 *
 * Runs the command so many times, from one file into another, and prints the median of its seconds
 * on the clock and its peak memory in megabytes. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_RUNS = 101, FIRST_COMMAND_WORD = 4 };

#if defined(__APPLE__)
#define RSS_UNITS_A_MEGABYTE 1048576.0
#else
#define RSS_UNITS_A_MEGABYTE 1024.0
#endif

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Negative when the command fails. The files are opened before the clock starts. */
static double run_once(const char *input, const char *output, char *const *command) {
    const int in = open(input, O_RDONLY), out = open(output, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    const double start = now();
    const pid_t child = in < 0 || out < 0 ? -1 : fork();
    if (child == 0) {
        if (dup2(in, STDIN_FILENO) >= 0 && dup2(out, STDOUT_FILENO) >= 0)
            execvp(command[0], command);
        _exit(EXIT_FAILURE);
    }
    int status = -1;
    if (child > 0) waitpid(child, &status, 0);
    const double seconds = now() - start;
    close(in);
    close(out);
    return status == 0 ? seconds : -1;
}

static int compare_seconds(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

int main(int argc, char **argv) {
    const long runs = argc > FIRST_COMMAND_WORD ? strtol(argv[1], NULL, 10) : 0;
    if (runs < 1 || runs > MAX_RUNS) {
        fputs("usage: measure RUNS INPUT OUTPUT COMMAND...\n", stderr);
        return EXIT_FAILURE;
    }
    double seconds[MAX_RUNS];
    for (long k = 0; k < runs; k++) {
        seconds[k] = run_once(argv[2], argv[3], argv + FIRST_COMMAND_WORD);
        if (seconds[k] >= 0) continue;
        fprintf(stderr, "measure: %s failed\n", argv[FIRST_COMMAND_WORD]);
        return EXIT_FAILURE;
    }
    qsort(seconds, (size_t)runs, sizeof *seconds, compare_seconds);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%.6f %.1f\n", seconds[runs / 2], (double)usage.ru_maxrss / RSS_UNITS_A_MEGABYTE);
    return EXIT_SUCCESS;
}

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/library/library.h"
#include "io/library/sample_calls.h"
#include "support/test.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char rlc[] = "Vin 1 0 AC 1\nL1 1 2 1\nC1 2 3 100u\nR1 3 0 1k\n";
static const char rlc_transfer[] = "v(3)/v(1) = C1*R1*s/(C1*L1*s^2 + C1*R1*s + 1)\n";

static elab_value *circuit_of(elab_context *elab, const char *netlist) {
    elab_value *circuit;
    ck_assert_msg(elab_circuit(elab, netlist, &circuit) == ELAB_OK, "%s", elab_message(elab));
    return circuit;
}

static elab_value *ask(elab_context *elab, const char *operation, const elab_value *subject,
                       const char *const *words) {
    elab_value *result;
    ck_assert_msg(elab_call(elab, operation, subject, words, &result) == ELAB_OK, "%s",
                  elab_message(elab));
    return result;
}

static const char *text_of(elab_context *elab, const elab_value *value) {
    const char *text;
    ck_assert_msg(elab_format(elab, value, "text", &text) == ELAB_OK, "%s", elab_message(elab));
    return text;
}

START_TEST(results_can_be_inspected) {
    elab_context *elab = elab_new();
    elab_value *circuit = circuit_of(elab, rlc), *h = ask(elab, "tf", circuit, WORDS("1", "3"));
    const elab_value *all = ask(elab, "analyze", circuit, WORDS("--numeric"));
    const elab_value *a = elab_field(ask(elab, "equations", circuit, NULL), "A");
    elab_release(elab, circuit);
    ck_assert_str_eq(text_of(elab, h), rlc_transfer);
    ck_assert_str_eq(text_of(elab, elab_field(h, "numerator")), "C1*R1*s\n");
    ck_assert_str_eq(text_of(elab, elab_item(elab_item(a, 1), 1)), "C1*s\n");
    ck_assert_int_eq(elab_kind_of(all), ELAB_RECORD);
    ck_assert_str_eq(elab_key(elab_field(all, "nodes"), 2), "3");
    ck_assert_ptr_null(elab_item(elab_field(all, "no such key"), 0));
    elab_complex v;
    const elab_value *output = elab_field(elab_field(all, "nodes"), "3");
    ck_assert_int_eq(elab_evaluate(elab, output, 1, WORDS("s"), &(elab_complex){0, 100}, &v),
                     ELAB_OK);
    ck_assert(fabs(v.re - 1) < 1e-12 && fabs(v.im) < 1e-12);
    elab_free(elab);
}
END_TEST

START_TEST(a_subject_follows_the_kind_of_plot) {
    elab_context *elab = elab_new();
    const elab_value *plot = ask(elab, "plot", circuit_of(elab, rlc), WORDS("bode", "1", "3"));
    ck_assert_ptr_nonnull(strstr(text_of(elab, plot), "</svg>"));
    elab_free(elab);
}
END_TEST

START_TEST(errors_are_returned) {
    elab_context *elab = elab_new();
    elab_value *circuit = circuit_of(elab, rlc), *result = circuit;
    ck_assert_int_eq(elab_call(elab, "tf", circuit, WORDS("1", "9"), &result), ELAB_ERROR_INPUT);
    ck_assert(!result && strstr(elab_message(elab), "no node 9"));
    ck_assert_int_eq(elab_call(elab, "tff", circuit, NULL, &result), ELAB_ERROR_USAGE);
    ck_assert_int_eq(elab_call(elab, "list", circuit, WORDS("-o", "x"), &result), ELAB_ERROR_USAGE);
    ck_assert_int_eq(elab_formula(elab, NULL, &result), ELAB_ERROR_USAGE);
    ck_assert_int_eq(
        elab_call(elab, "analyze", circuit_of(elab, "V1 1 0\nV2 1 0\n"), NULL, &result),
        ELAB_ERROR_UNSOLVABLE);
    ask(elab, "check", circuit_of(elab, "V1 1 0\nR1 1 2\n"), NULL);
    ck_assert_str_eq(elab_message(elab), "");
    ck_assert_str_eq(elab_notes(elab), "warning: netlist:2: only R1 touches node 2\n");
    elab_free(elab);
}
END_TEST

START_TEST(files_can_be_forbidden) {
    elab_context *elab = elab_new();
    elab_value *result;
    ck_assert_int_eq(elab_load(elab, "examples/rlc.circ", &result), ELAB_OK);
    elab_forbid_files(elab);
    ck_assert_int_eq(elab_load(elab, "examples/rlc.circ", &result), ELAB_ERROR_INPUT);
    ck_assert_ptr_nonnull(strstr(elab_message(elab), "forbidden"));
    ck_assert_int_eq(elab_circuit(elab, ".include examples/rlc.circ\n", &result), ELAB_ERROR_INPUT);
    ck_assert_int_eq(
        elab_call(elab, "calc", NULL, WORDS("circuit(\"examples/rlc.circ\")"), &result),
        ELAB_ERROR_INPUT);
    elab_free(elab);
}
END_TEST

static int count_down(void *data, const char *task, double done) {
    (void)task, (void)done;
    return --*(int *)data < 0;
}

START_TEST(work_can_be_limited_and_cancelled) {
    elab_context *elab = elab_new();
    elab_value *result;
    const char *const *large = WORDS("expand((a + b + c + d + e)^30)");
    int patience = 1;
    elab_set_watch(elab, count_down, &patience);
    ck_assert_int_eq(elab_call(elab, "calc", NULL, large, &result), ELAB_ERROR_CANCELLED);
    elab_set_watch(elab, NULL, NULL);
    elab_set_limits(elab, 1 << 20, 0);
    ck_assert_int_eq(elab_call(elab, "calc", NULL, large, &result), ELAB_ERROR_LIMIT);
    ck_assert_str_eq(text_of(elab, ask(elab, "tf", circuit_of(elab, rlc), WORDS("1", "3"))),
                     rlc_transfer);
    elab_set_limits(elab, 1 << 30, 1000);
    ck_assert_int_eq(elab_call(elab, "calc", NULL, large, &result), ELAB_ERROR_LIMIT);
    elab_free(elab);
}
END_TEST

START_TEST(released_values_leave_nothing_behind) {
    elab_context *elab = elab_new();
    const elab_value *kept = ask(elab, "tf", circuit_of(elab, rlc), WORDS("1", "3"));
    elab_set_limits(elab, 4 << 20, 0);
    for (int i = 0; i < 20000; i++) {
        elab_value *value;
        if (elab_formula(elab, string_printf(ctx, "(a%d + b%d)^2/c%d", i, i, i), &value)) break;
        elab_release(elab, value);
    }
    ck_assert_str_eq(elab_message(elab), "");
    ck_assert_str_eq(text_of(elab, kept), rlc_transfer);
    elab_free(elab);
}
END_TEST

/* Calls and formats. `*text` is NULL unless both work. */
static elab_status attempt(elab_context *elab, const char *const *call, const char **text) {
    elab_value *result;
    *text = NULL;
    elab_status status = elab_call(elab, call[0], NULL, call + 1, &result);
    if (!status) status = elab_format(elab, result, "text", text);
    elab_release(elab, result);
    return status;
}

typedef enum { FAULT_ALLOCATION, FAULT_MEMORY_LIMIT, FAULT_CANCEL, FAULT_COUNT } Fault;

enum { LIMIT_STEP = 64, PLENTY = 1 << 30 };

/* Strikes at the n-th allocation, or step of memory, or look at the watch. */
static void arm(elab_context *elab, Fault fault, size_t n, int *patience) {
    *patience = (int)n - 1;
    if (fault == FAULT_ALLOCATION) elab->ctx->limits.allocations = n;
    if (fault == FAULT_MEMORY_LIMIT) elab_set_limits(elab, n * LIMIT_STEP, 0);
    if (fault == FAULT_CANCEL) elab_set_watch(elab, count_down, patience);
}

/* The call gives the fault's own error, or under a limit that is high enough the usual answer.
 * Under the sanitizers a leak fails the test too. */
static void strike(const char *const *call, Fault fault, size_t n, const char *wanted, bool retry) {
    static const elab_status errors[] = {ELAB_ERROR_MEMORY, ELAB_ERROR_LIMIT, ELAB_ERROR_CANCELLED};
    elab_context *elab = elab_new();
    const char *text;
    int patience;
    arm(elab, fault, n, &patience);
    const elab_status status = attempt(elab, call, &text);
    const bool spared = fault == FAULT_MEMORY_LIMIT && !status && strcmp(text, wanted) == 0;
    ck_assert_msg((spared || status == errors[fault]) && elab->ctx->current == elab->ctx->root,
                  "%s, fault %d at %zu: status %d, %s", call[0], fault, n, status,
                  elab_message(elab));
    elab_set_limits(elab, PLENTY, 0);
    elab_set_watch(elab, NULL, NULL);
    if (retry)
        ck_assert_msg(!attempt(elab, call, &text) && strcmp(text, wanted) == 0,
                      "%s, after fault %d at %zu: %s", call[0], fault, n, elab_message(elab));
    elab_free(elab);
}

static size_t steps_of_memory_needed(const char *const *call) {
    for (size_t steps = 1024;; steps *= 2) {
        elab_context *elab = elab_new();
        const char *text;
        elab_set_limits(elab, steps * LIMIT_STEP, 0);
        const elab_status status = attempt(elab, call, &text);
        elab_free(elab);
        if (status != ELAB_ERROR_LIMIT) return steps;
    }
}

/* Where a fault can strike in many places, an even spread of them is tried. ELAB_STRIKES in the
 * environment asks for more. */
START_TEST(a_fault_anywhere_is_an_error) {
    static const size_t usual[] = {100, 20, 20};
    const char *const *call = sample_calls[_i], *asked = getenv("ELAB_STRIKES"), *wanted;
    elab_context *sound = elab_new();
    int patience = PLENTY;
    elab_set_watch(sound, count_down, &patience);
    ck_assert_msg(attempt(sound, call, &wanted) == ELAB_OK, "%s", elab_message(sound));
    const size_t places[] = {sound->ctx->allocation_count, steps_of_memory_needed(call),
                             (size_t)(PLENTY - patience)};
    for (Fault fault = 0; fault < FAULT_COUNT; fault++) {
        const size_t stride = 1 + places[fault] / (asked ? strtoul(asked, NULL, 10) : usual[fault]);
        for (size_t n = 1; n <= places[fault]; n += stride)
            strike(call, fault, n, wanted, n / stride % 8 == 0);
    }
    elab_free(sound);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, results_can_be_inspected);
    tcase_add_test(tests, a_subject_follows_the_kind_of_plot);
    tcase_add_test(tests, errors_are_returned);
    tcase_add_test(tests, files_can_be_forbidden);
    tcase_add_test(tests, work_can_be_limited_and_cancelled);
    tcase_add_test(tests, released_values_leave_nothing_behind);
    tcase_add_loop_test(tests, a_fault_anywhere_is_an_error, 0, COUNT_OF(sample_calls));
}

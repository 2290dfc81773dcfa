/* `make race` runs this under ThreadSanitizer. */
#include <pthread.h>
#include <string.h>

#include "cas/base/map.h"
#include "elab.h"
#include "io/library/sample_calls.h"
#include "support/test.h"

/* A hash of each answer, or 0 where the call failed. */
typedef struct {
    uint64_t answers[COUNT_OF(sample_calls)];
} Work;

static void *work_alone(void *data) {
    Work *work = data;
    elab_context *elab = elab_new();
    for (size_t i = 0; i < COUNT_OF(sample_calls); i++) {
        elab_value *result;
        const char *text;
        if (elab_call(elab, sample_calls[i][0], NULL, sample_calls[i] + 1, &result) == ELAB_OK &&
            elab_format(elab, result, "json", &text) == ELAB_OK)
            work->answers[i] = hash_string(text, false);
    }
    elab_free(elab);
    return NULL;
}

START_TEST(two_contexts_on_two_threads_answer_as_one_alone) {
    pthread_t threads[2];
    Work together[2] = {0}, alone = {0};
    for (size_t i = 0; i < 2; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, work_alone, &together[i]), 0);
    for (size_t i = 0; i < 2; i++) ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    work_alone(&alone);
    for (size_t i = 0; i < COUNT_OF(sample_calls); i++)
        ck_assert_msg(alone.answers[i], "%s failed", sample_calls[i][0]);
    for (size_t i = 0; i < 2; i++) ck_assert_mem_eq(&together[i], &alone, sizeof alone);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, two_contexts_on_two_threads_answer_as_one_alone);
}

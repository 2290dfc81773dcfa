#include "cas/base/hash.h"
#include "cas/base/map.h"
#include "cas/base/partition.h"
#include "cas/base/text.h"
#include "support/test.h"

START_TEST(a_region_gives_everything_back) {
    const size_t before = ctx->bytes_held;
    Region *outer = region_enter(ctx);
    IndexList list = {0};
    LIST_PUSH(ctx, list, 0);
    region_enter(ctx);
    for (size_t i = 1; i < 10000; i++) LIST_PUSH(ctx, list, *NEW(ctx, size_t) + i);
    ck_assert_uint_eq(list.items[9999], 9999);
    region_free(ctx, outer);
    ck_assert_ptr_eq(ctx->current, ctx->root);
    ck_assert_uint_eq(ctx->bytes_held, before);
}
END_TEST

START_TEST(reused_memory_is_zeroed) {
    enum { PIECES = 5000, PIECE = 100 };
    const size_t before = ctx->bytes_held;
    size_t dirty = 0;
    for (size_t round = 0; round < 3; round++) {
        Region *scratch = region_enter(ctx);
        for (size_t i = 0; i < PIECES; i++) {
            char *piece = NEW_ARRAY(ctx, char, PIECE);
            for (size_t k = 0; k < PIECE; k++) {
                dirty += piece[k] != 0;
                piece[k] = 'x';
            }
        }
        ck_assert_uint_ge(ctx->bytes_held, before + (size_t)PIECES * PIECE);
        region_free(ctx, scratch);
        ck_assert_uint_eq(ctx->bytes_held, before);
    }
    ck_assert_uint_eq(dirty, 0);
}
END_TEST

static void allocate_much(Context *context, void *data) {
    region_enter(context);
    allocate(context, *(const size_t *)data, 1024);
}

START_TEST(the_memory_limit_is_an_error) {
    ctx->limits.memory = 1 << 20;
    size_t counts[] = {2048, SIZE_MAX / 1024 + 2};
    assert_fails(allocate_much, &counts[_i], ERROR_LIMIT, "memory limit of 1 MB");
    ck_assert_ptr_eq(ctx->current, ctx->root);
}
END_TEST

static int compare_tens(const void *a, const void *b, const void *data) {
    (void)data;
    return (int)(*(const size_t *)a / 10000) - (int)(*(const size_t *)b / 10000);
}

START_TEST(sorting_is_stable) {
    Random random = {1};
    IndexList list = {0};
    for (size_t i = 0; i < 5000; i++)
        LIST_PUSH(ctx, list, (size_t)random_below(&random, 50) * 10000 + i);
    sort(ctx, list.items, list.count, sizeof *list.items, compare_tens, NULL);
    size_t disorder = 0;
    for (size_t i = 1; i < list.count; i++) disorder += list.items[i - 1] >= list.items[i];
    ck_assert_uint_eq(disorder, 0);
}
END_TEST

START_TEST(maps_find_what_was_put) {
    WordMap words = {0};
    NameMap names = {.caseless = true};
    for (size_t i = 0; i < 1000; i++) {
        word_map_put(ctx, &words, 8 * i, i);
        name_map_put(ctx, &names, string_printf(ctx, "R%zu", i), i);
    }
    ck_assert_uint_eq(word_map_get(&words, 0), 0);
    ck_assert_uint_eq(word_map_get(&words, 7992), 999);
    ck_assert_uint_eq(word_map_get(&words, 3), NOT_FOUND);
    ck_assert_uint_eq(name_map_get(&names, "r512"), 512);
    ck_assert_uint_eq(name_map_get(&names, "r1000"), NOT_FOUND);
}
END_TEST

START_TEST(a_set_is_named_by_its_least_member) {
    const Partition sets = partition_new(ctx, 5);
    ck_assert(partition_join(sets, 4, 3) && partition_join(sets, 1, 4));
    ck_assert(!partition_join(sets, 3, 1));
    ck_assert_uint_eq(partition_find(sets, 3), 1);
    ck_assert_uint_eq(partition_find(sets, 2), 2);
}
END_TEST

START_TEST(names_are_in_natural_order) {
    static const char *const names[] = {"2",  "10", "a",   "C1",  "R",  "R02",
                                        "R2", "r2", "R2a", "R10", "R_1"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        for (size_t k = 0; k < COUNT_OF(names); k++)
            ck_assert_int_eq(name_compare(names[i], names[k]), (i > k) - (i < k));
}
END_TEST

START_TEST(misspellings_are_guessed) {
    const StringList names = string_split(ctx, "in, out, f(a,b), 3", ',');
    ck_assert_str_eq(string_enumerate(ctx, names, "or"), "in, out, f(a,b) or 3");
    ck_assert_str_eq(name_suggestion(ctx, "uot", names), "; did you mean out?");
    ck_assert_ptr_null(name_nearest("7", names));
    ck_assert_ptr_null(name_nearest("elsewhere", names));
}
END_TEST

static void count_bytes(Context *context, void *target, const char *bytes, size_t length) {
    (void)context, (void)bytes;
    *(size_t *)target += length;
}

START_TEST(a_stream_holds_little) {
    size_t written = 0;
    Text stream = {.drain = count_bytes, .target = &written};
    for (size_t i = 0; i < 200000; i++) text_add(ctx, &stream, "0123456789");
    text_flush(ctx, &stream);
    ck_assert_uint_eq(written, 2000000);
    ck_assert_uint_lt(stream.capacity, 200000);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_region_gives_everything_back);
    tcase_add_test(tests, reused_memory_is_zeroed);
    tcase_add_loop_test(tests, the_memory_limit_is_an_error, 0, 2);
    tcase_add_test(tests, sorting_is_stable);
    tcase_add_test(tests, maps_find_what_was_put);
    tcase_add_test(tests, a_set_is_named_by_its_least_member);
    tcase_add_test(tests, names_are_in_natural_order);
    tcase_add_test(tests, misspellings_are_guessed);
    tcase_add_test(tests, a_stream_holds_little);
}

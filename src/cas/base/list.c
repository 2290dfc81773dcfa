#include "cas/base/list.h"

#include <string.h>

enum { FIRST_CAPACITY = 8, SMALL_BUFFER = 512 };

void *list_grow(Context *ctx, void *items, size_t count, size_t *capacity, size_t size) {
    const size_t wanted = count < FIRST_CAPACITY ? FIRST_CAPACITY : 2 * count;
    const bool borrowed = *capacity == 0;
    void *grown = block_resize(ctx, borrowed ? NULL : items, wanted, size);
    if (borrowed && count) memcpy(grown, items, count * size);
    *capacity = wanted;
    return grown;
}

typedef struct {
    size_t size;
    Comparison *compare;
    const void *data;
    char *spare; /* room for half of the items */
} Sorter;

/* The common case of one word is spelled out, so that it compiles to a move. */
static inline void move_item(char *to, const char *from, size_t size) {
    if (size == sizeof(size_t))
        memcpy(to, from, sizeof(size_t));
    else
        memcpy(to, from, size);
}

static void merge_sort(const Sorter *sorter, char *items, size_t count) {
    if (count < 2) return;
    const size_t size = sorter->size, half = count / 2;
    char *right = items + half * size, *const end = items + count * size;
    merge_sort(sorter, items, half);
    merge_sort(sorter, right, count - half);
    if (sorter->compare(right - size, right, sorter->data) <= 0) return;
    char *left = memcpy(sorter->spare, items, half * size), *const left_end = left + half * size;
    for (; left < left_end && right < end; items += size) {
        char **next = sorter->compare(left, right, sorter->data) <= 0 ? &left : &right;
        move_item(items, *next, size);
        *next += size;
    }
    memcpy(items, left, (size_t)(left_end - left));
}

void sort(Context *ctx, void *items, size_t count, size_t size, Comparison *compare,
          const void *data) {
    uint64_t buffer[SMALL_BUFFER / sizeof(uint64_t)];
    const bool small = count / 2 * size <= sizeof buffer;
    char *spare = small ? (char *)buffer : block_resize(ctx, NULL, count / 2, size);
    merge_sort(&(Sorter){size, compare, data, spare}, items, count);
    if (!small) block_free(ctx, spare);
}

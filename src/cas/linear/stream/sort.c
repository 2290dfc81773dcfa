/* A radix sort: it costs a few moves a key, and no comparison. */
#include "cas/linear/stream/sort.h"

#include <string.h>

#include "cas/linear/stream/paths.h"

enum { DIGIT_BITS = 9, DIGIT_VALUES = 1 << DIGIT_BITS, FEW_KEYS = 48, CACHED_KEYS = 1 << 15 };

/* Moves the keys, in falling order of one digit and otherwise in the order that they have. Those
 * with the digit d then end at end[d]. */
static void distribute(const uint64_t *from, uint64_t *to, size_t count, unsigned shift,
                       size_t *end) {
    memset(end, 0, DIGIT_VALUES * sizeof *end);
    for (size_t i = 0; i < count; i++) end[from[i] >> shift & (DIGIT_VALUES - 1)]++;
    for (size_t digit = DIGIT_VALUES, next = 0; digit-- > 0;) {
        const size_t size = end[digit];
        end[digit] = next;
        next += size;
    }
    for (size_t i = 0; i < count; i++) to[end[from[i] >> shift & (DIGIT_VALUES - 1)]++] = from[i];
}

static void insertion_sort(const uint64_t *from, uint64_t *to, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint64_t key = from[i];
        size_t place = i;
        for (; place > 0 && to[place - 1] < key; place--) to[place] = to[place - 1];
        to[place] = key;
    }
}

/* Sorts keys of one word that differ only in their sign and the `bits` above it. The result goes to
 * `home`, which is one of the two arrays. Many keys are split by their highest digit until they fit
 * the cache, and there they are sorted from the lowest. */
static void radix_sort(uint64_t *keys, uint64_t *spare, uint64_t *home, size_t count,
                       unsigned bits) {
    size_t end[DIGIT_VALUES];
    if (count <= FEW_KEYS) {
        insertion_sort(keys, home, count);
    } else if (count <= CACHED_KEYS || bits <= 2 * DIGIT_BITS) {
        for (unsigned shift = 1; shift <= bits; shift += DIGIT_BITS) {
            uint64_t *sorted = spare;
            distribute(keys, sorted, count, shift, end);
            spare = keys;
            keys = sorted;
        }
        if (keys != home) memcpy(home, keys, count * sizeof *keys);
    } else {
        bits -= DIGIT_BITS;
        distribute(keys, spare, count, bits + 1, end);
        for (size_t digit = DIGIT_VALUES, at = 0; digit-- > 0; at = end[digit])
            radix_sort(spare + at, keys + at, home + at, end[digit] - at, bits);
    }
}

static int compare_falling(const void *a, const void *b, const void *words) {
    return key_compare(b, a, *(const size_t *)words);
}

void keys_sort(Context *ctx, uint64_t *keys, size_t count, size_t words, size_t bits) {
    if (words == 1)
        radix_sort(keys, keys + count, keys, count, (unsigned)bits);
    else
        sort(ctx, keys, count, words * sizeof *keys, compare_falling, &words);
}

/* Growing arrays of any type:
 *
 *     LIST(int) primes = {0};
 *     LIST_PUSH(ctx, primes, 2);
 *
 * The items belong to the region that was current at the first push. A list with capacity 0 may
 * borrow its items; a push then copies them. */
#ifndef CAS_BASE_LIST_H
#define CAS_BASE_LIST_H

#include "cas/base/memory.h"

#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* The new item must not be read from the list itself, which may move. */
#define LIST_PUSH(ctx, list, ...)                                                                  \
    do {                                                                                           \
        if ((list).count >= (list).capacity)                                                       \
            (list).items = list_grow(ctx, (list).items, (list).count, &(list).capacity,            \
                                     sizeof *(list).items);                                        \
        (list).items[(list).count] = (__VA_ARGS__);                                                \
        (list).count++;                                                                            \
    } while (0)

typedef LIST(size_t) IndexList;
typedef LIST(const char *) StringList;

void *list_grow(Context *ctx, void *items, size_t count, size_t *capacity, size_t size);

/* A stable merge sort, so that order never depends on the C library. `data` goes to `compare`. */
typedef int Comparison(const void *a, const void *b, const void *data);
void sort(Context *ctx, void *items, size_t count, size_t size, Comparison *compare,
          const void *data);

#endif

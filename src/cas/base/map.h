/* Hash tables that give an index for a key; start with {0}. The indexed things live in a list
 * beside the table. Neither can be walked, so no result depends on the order of a table. */
#ifndef CAS_BASE_MAP_H
#define CAS_BASE_MAP_H

#include "cas/base/memory.h"

#define NOT_FOUND SIZE_MAX

/* Keys are words. */
typedef struct {
    struct WordSlot *slots;
    size_t count, capacity;
} WordMap;

size_t word_map_get(const WordMap *map, uint64_t key);
void word_map_put(Context *ctx, WordMap *map, uint64_t key, size_t index);

/* Keys are strings, which the table borrows. Indices are below 2^32. */
typedef struct {
    struct NameSlot *slots;
    size_t count, capacity;
    bool caseless;
} NameMap;

size_t name_map_get(const NameMap *map, const char *key);
void name_map_put(Context *ctx, NameMap *map, const char *key, size_t index);
/* Makes room for so many keys in all, which saves growing by steps. */
void name_map_reserve(Context *ctx, NameMap *map, size_t count);

uint64_t hash_string(const char *string, bool caseless);

#endif

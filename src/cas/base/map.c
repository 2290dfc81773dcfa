/* Open addressing with linear probing. A capacity is a power of two, and at most half is used. */
#include "cas/base/map.h"

#include <string.h>

#include "cas/base/hash.h"
#include "cas/base/text.h"

enum { FIRST_CAPACITY = 16 };

/* In both kinds of slot, `entry` is the index plus one, and 0 marks a free slot. */
struct WordSlot {
    uint64_t key;
    size_t entry;
};

struct NameSlot {
    const char *key;
    uint32_t hash, entry;
};

static struct WordSlot *word_slot(const WordMap *map, uint64_t key) {
    size_t i = (size_t)hash_mix(0, key) & (map->capacity - 1);
    while (map->slots[i].entry && map->slots[i].key != key) i = (i + 1) & (map->capacity - 1);
    return &map->slots[i];
}

size_t word_map_get(const WordMap *map, uint64_t key) {
    return map->capacity ? word_slot(map, key)->entry - 1 : NOT_FOUND;
}

static void word_map_grow(Context *ctx, WordMap *map) {
    WordMap grown = *map;
    grown.capacity = map->capacity ? 2 * map->capacity : FIRST_CAPACITY;
    grown.slots = block_new_beside(ctx, map->slots, grown.capacity, sizeof *grown.slots);
    memset(grown.slots, 0, grown.capacity * sizeof *grown.slots);
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].entry) *word_slot(&grown, map->slots[i].key) = map->slots[i];
    block_free(ctx, map->slots);
    *map = grown;
}

void word_map_put(Context *ctx, WordMap *map, uint64_t key, size_t index) {
    if (2 * map->count >= map->capacity) word_map_grow(ctx, map);
    struct WordSlot *slot = word_slot(map, key);
    map->count += !slot->entry;
    *slot = (struct WordSlot){key, index + 1};
}

/* FNV-1a, then mixed. The byte at `blank`, if there is one, counts as 0. */
static uint64_t hash_without(const char *string, const char *blank, bool caseless) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (; *string; string++) {
        if (string != blank) hash ^= (unsigned char)(caseless ? to_lower(*string) : *string);
        hash *= 0x100000001b3U;
    }
    return hash_mix(hash, 0);
}

uint64_t hash_string(const char *string, bool caseless) {
    return hash_without(string, NULL, caseless);
}

/* In a large table, the time goes in waiting for memory. Many names are numbered and come in turn,
 * so X120.R1 to X129.R1 get slots side by side: the last digit of a name's longest number is added
 * to the hash of the rest. */
static uint32_t hash_name(const NameMap *map, const char *key) {
    const char *units = NULL;
    size_t longest = 2, run = 0;
    for (const char *p = key; *p; p++) {
        run = is_digit(*p) ? run + 1 : 0;
        if (run > longest) longest = run, units = p;
    }
    return (uint32_t)hash_without(key, units, map->caseless) + (units ? (uint32_t)*units : 0);
}

static struct NameSlot *name_slot(const NameMap *map, const char *key, uint32_t hash) {
    for (size_t i = hash;; i++) {
        struct NameSlot *slot = &map->slots[i & (map->capacity - 1)];
        if (!slot->entry) return slot;
        if (slot->hash == hash &&
            (map->caseless ? string_equal_caseless : string_equal)(slot->key, key))
            return slot;
    }
}

size_t name_map_get(const NameMap *map, const char *key) {
    if (!map->capacity) return NOT_FOUND;
    return (size_t)name_slot(map, key, hash_name(map, key))->entry - 1;
}

void name_map_reserve(Context *ctx, NameMap *map, size_t count) {
    if (2 * count <= map->capacity) return;
    NameMap grown = *map;
    for (grown.capacity = FIRST_CAPACITY; grown.capacity < 2 * count;) grown.capacity *= 2;
    grown.slots = block_new_beside(ctx, map->slots, grown.capacity, sizeof *grown.slots);
    memset(grown.slots, 0, grown.capacity * sizeof *grown.slots);
    for (size_t i = 0; i < map->capacity; i++) {
        const struct NameSlot slot = map->slots[i];
        if (slot.entry) *name_slot(&grown, slot.key, slot.hash) = slot;
    }
    block_free(ctx, map->slots);
    *map = grown;
}

void name_map_put(Context *ctx, NameMap *map, const char *key, size_t index) {
    name_map_reserve(ctx, map, map->count + 1);
    const uint32_t hash = hash_name(map, key);
    struct NameSlot *slot = name_slot(map, key, hash);
    map->count += !slot->entry;
    *slot = (struct NameSlot){key, hash, (uint32_t)(index + 1)};
}

/* Regions form a tree. Each holds a list of blocks, which come from malloc(); allocate() cuts small
 * pieces from the newest of them. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): it asks libc for madvise() */
#include "cas/base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "cas/base/shortage.h"

/* Under AddressSanitizer each allocation is a block of its own, so that overruns are seen. */
#if defined(__SANITIZE_ADDRESS__)
#define SEPARATE_PIECES true
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SEPARATE_PIECES true
#endif
#endif
#ifndef SEPARATE_PIECES
#define SEPARATE_PIECES false
#endif

enum { FIRST_CHUNK = 960, LARGEST_CHUNK = FIRST_CHUNK << (CHUNK_SIZES - 1), ALIGNMENT = 8 };

/* The header before a block's bytes. */
typedef struct Block {
    struct Block *previous, *next;
    Region *region;
    size_t size; /* with the header */
} Block;

struct Region {
    Region *parent, *first_child, *previous, *next;
    Block *blocks;
    char *unused; /* the rest of the newest chunk */
    size_t room, chunk_size;
};

static const char past_the_limit[] = "this needs more than the memory limit";

static _Noreturn void refuse(Context *ctx) {
    fail(ctx, ERROR_LIMIT, "%s of %.4g MB; raise --max-memory", past_the_limit,
         (double)ctx->limits.memory / (1 << 20));
}

void pass_on_shortage(Context *ctx, ErrorKind error) {
    if (error == ERROR_MEMORY || error == ERROR_CANCELLED ||
        (error == ERROR_LIMIT && strstr(ctx->message, past_the_limit)))
        fail_again(ctx);
}

static size_t size_of_array(Context *ctx, size_t count, size_t size) {
    const size_t surely_small = (size_t)1 << (4 * sizeof(size_t) - 1);
    if ((count | size) >= surely_small && size && count > SIZE_MAX / 2 / size) refuse(ctx);
    return count * size;
}

/* A large job can spend half its time in page faults. Large pages, where offered, save most. */
static void ask_for_large_pages(char *memory, size_t size) {
#if defined(MADV_HUGEPAGE)
    enum { PAGE = 4096, WORTH_ASKING = 4 << 20 };
    const size_t offset = (uintptr_t)memory % PAGE;
    if (size >= WORTH_ASKING) madvise(memory - offset, size + offset, MADV_HUGEPAGE);
#else
    (void)memory, (void)size;
#endif
}

/* Scratch regions come and go by the thousand, and musl's free() hands their chunks straight back
 * to the system. So the context keeps a few of each size, under 1 MB in all. Returns a slot for a
 * block of this size that is full, or empty, as asked; NULL if there is none. */
static Block **spare_slot(Context *ctx, size_t size, bool full) {
    for (size_t k = 0; k < CHUNK_SIZES && !SEPARATE_PIECES; k++) {
        if (size != sizeof(Block) + ((size_t)FIRST_CHUNK << k)) continue;
        for (size_t i = 0; i < SPARE_CHUNKS; i++)
            if ((ctx->spare[k][i] != NULL) == full) return &ctx->spare[k][i];
    }
    return NULL;
}

static void *reuse_or_reallocate(Context *ctx, void *memory, size_t size) {
    Block **slot = memory ? NULL : spare_slot(ctx, size, true);
    if (!slot) return realloc(memory, size);
    Block *block = *slot;
    *slot = NULL;
    return block;
}

static void release(Context *ctx, Block *block) {
    ctx->bytes_held -= block->size;
    Block **slot = spare_slot(ctx, block->size, false);
    if (slot)
        *slot = block;
    else
        free(block);
}

/* realloc() within the limits. After a failure `memory` is as it was. */
static void *obtain(Context *ctx, void *memory, size_t old_size, size_t size) {
    const size_t others = ctx->bytes_held - old_size;
    if (size > ctx->limits.memory || others > ctx->limits.memory - size) refuse(ctx);
    const bool sabotaged = ++ctx->allocation_count == ctx->limits.allocations;
    void *moved = sabotaged ? NULL : reuse_or_reallocate(ctx, memory, size);
    if (!moved) fail(ctx, ERROR_MEMORY, "out of memory");
    ask_for_large_pages(moved, size);
    ctx->bytes_held = others + size;
    return moved;
}

static void *block_link(Block *block) {
    *(block->previous ? &block->previous->next : &block->region->blocks) = block;
    if (block->next) block->next->previous = block;
    return block + 1;
}

void *block_new_in(Context *ctx, Region *region, size_t count, size_t size) {
    const size_t total = sizeof(Block) + size_of_array(ctx, count, size);
    Block *block = obtain(ctx, NULL, 0, total);
    *block = (Block){NULL, region->blocks, region, total};
    return block_link(block);
}

void *block_new_beside(Context *ctx, const void *block, size_t count, size_t size) {
    return block_new_in(ctx, block ? ((const Block *)block - 1)->region : ctx->current, count,
                        size);
}

void *block_resize(Context *ctx, void *block, size_t count, size_t size) {
    if (!block) return block_new_in(ctx, ctx->current, count, size);
    const size_t total = sizeof(Block) + size_of_array(ctx, count, size);
    Block *header = (Block *)block - 1;
    header = obtain(ctx, header, header->size, total);
    header->size = total;
    return block_link(header);
}

void block_free(Context *ctx, void *block) {
    if (!block) return;
    Block *header = (Block *)block - 1;
    *(header->previous ? &header->previous->next : &header->region->blocks) = header->next;
    if (header->next) header->next->previous = header->previous;
    release(ctx, header);
}

static void *cut(Context *ctx, Region *region, size_t bytes) {
    const size_t padded = bytes ? (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT : ALIGNMENT;
    if (SEPARATE_PIECES) return block_new_in(ctx, region, bytes, 1);
    if (padded > region->room) {
        if (padded > region->chunk_size / 2) return block_new_in(ctx, region, padded, 1);
        region->unused = block_new_in(ctx, region, region->chunk_size, 1);
        region->room = region->chunk_size;
        if (region->chunk_size < LARGEST_CHUNK) region->chunk_size *= 2;
    }
    char *piece = region->unused;
    region->unused += padded;
    region->room -= padded;
    return piece;
}

void *allocate_in(Context *ctx, Region *region, size_t count, size_t size) {
    const size_t bytes = size_of_array(ctx, count, size);
    return memset(cut(ctx, region, bytes), 0, bytes);
}

void *allocate(Context *ctx, size_t count, size_t size) {
    return allocate_in(ctx, ctx->current, count, size);
}

void *duplicate(Context *ctx, const void *items, size_t count, size_t size) {
    const size_t bytes = size_of_array(ctx, count, size);
    void *copy = cut(ctx, ctx->current, bytes);
    return bytes ? memcpy(copy, items, bytes) : copy;
}

Region *region_new_root(void) {
    Region *region = malloc(sizeof *region);
    if (region) *region = (Region){.chunk_size = FIRST_CHUNK};
    return region;
}

Region *region_enter(Context *ctx) {
    Region *parent = ctx->current, *region = obtain(ctx, NULL, 0, sizeof *region);
    *region = (Region){.parent = parent, .next = parent->first_child, .chunk_size = FIRST_CHUNK};
    if (region->next) region->next->previous = region;
    parent->first_child = ctx->current = region;
    return region;
}

void region_leave(Context *ctx, const Region *region) {
    ctx->current = region->parent;
}

Region *region_switch(Context *ctx, Region *region) {
    Region *before = ctx->current;
    ctx->current = region;
    return before;
}

static void free_childless(Context *ctx, Region *region) {
    for (Block *block = region->blocks, *next; block; block = next) {
        next = block->next;
        release(ctx, block);
    }
    if (region->parent) {
        *(region->previous ? &region->previous->next : &region->parent->first_child) = region->next;
        if (region->next) region->next->previous = region->previous;
        ctx->bytes_held -= sizeof *region;
    } else {
        for (size_t k = 0; k < CHUNK_SIZES; k++)
            for (size_t i = 0; i < SPARE_CHUNKS; i++) free(ctx->spare[k][i]);
    }
    if (ctx->current == region) ctx->current = region->parent;
    free(region);
}

void region_free(Context *ctx, Region *region) {
    for (Region *at = region;;) {
        while (at->first_child) at = at->first_child;
        Region *parent = at->parent;
        const bool last = at == region;
        free_childless(ctx, at);
        if (last) return;
        at = parent;
    }
}

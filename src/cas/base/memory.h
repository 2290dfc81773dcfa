/* Memory comes from regions, and is given back a region at a time. Most code just allocates.
 * Code that makes much garbage works in a region of its own and copies its result out:
 *
 *     Region *scratch = region_enter(ctx);
 *     Integer result = ...;                  // any amount of garbage
 *     region_leave(ctx, scratch);            // scratch is still readable
 *     result = integer_copy(ctx, result);
 *     region_free(ctx, scratch);
 *
 * Expressions need no copy: they live in the context's store (expr/store.h).
 * All functions fail with ERROR_LIMIT or ERROR_MEMORY rather than return NULL. */
#ifndef CAS_BASE_MEMORY_H
#define CAS_BASE_MEMORY_H

#include "cas/base/context.h"

/* Zeroed memory for `count` items in the current region, aligned to 8 bytes. */
void *allocate(Context *ctx, size_t count, size_t size);
void *allocate_in(Context *ctx, Region *region, size_t count, size_t size);
void *duplicate(Context *ctx, const void *items, size_t count, size_t size);

#define NEW(ctx, Type) ((Type *)allocate(ctx, 1, sizeof(Type)))
#define NEW_ARRAY(ctx, Type, count) ((Type *)allocate(ctx, count, sizeof(Type)))
#define COPY_ARRAY(ctx, Type, items, count) ((Type *)duplicate(ctx, items, count, sizeof(Type)))

/* Makes a child of the current region, and makes it current. */
Region *region_enter(Context *ctx);
/* Makes the region's parent current. */
void region_leave(Context *ctx, const Region *region);
/* Frees the region and its children; leaves it first if it or one of them is current. */
void region_free(Context *ctx, Region *region);
/* Makes any region current, and returns the one that was. */
Region *region_switch(Context *ctx, Region *region);

/* A block is memory that can grow or be freed alone. It is not zeroed. It belongs to the region in
 * which it was first made, wherever it is resized. block_resize(NULL) makes one. */
void *block_new_in(Context *ctx, Region *region, size_t count, size_t size);
/* In the region of `block`, or the current one for NULL. */
void *block_new_beside(Context *ctx, const void *block, size_t count, size_t size);
void *block_resize(Context *ctx, void *block, size_t count, size_t size);
void block_free(Context *ctx, void *block);

/* For context.c alone. Returns NULL when there is no memory. */
Region *region_new_root(void);

#endif

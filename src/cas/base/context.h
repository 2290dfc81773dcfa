/* The one state object. A context owns all memory, the limits and the error, so two contexts never
 * interfere and nothing is global.
 *
 * Errors do not travel in return values: fail() jumps to the nearest context_try(). That leaks
 * nothing, because all memory belongs to regions (memory.h). Code that holds anything else, such as
 * an open file or a thread, wraps its work in context_try() and tidies up before it passes the
 * error on. */
#ifndef CAS_BASE_CONTEXT_H
#define CAS_BASE_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#else
#define PRINTF_LIKE(index)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct Context Context;
typedef struct Region Region;
typedef struct Expr Expr;

typedef enum {
    ERROR_NONE,
    ERROR_INPUT,      /* a bad file or formula, or one outside what we can treat */
    ERROR_USAGE,      /* a wrong call: an unknown option, a missing argument */
    ERROR_UNSOLVABLE, /* a well-formed question that has no answer */
    ERROR_LIMIT,      /* past a stated limit; the message holds the word "limit" */
    ERROR_MEMORY,     /* the system has no more memory */
    ERROR_CANCELLED
} ErrorKind;

typedef enum { NOTICE_NOTE, NOTICE_WARNING } NoticeKind;

typedef struct {
    size_t memory;      /* bytes held at once */
    uint64_t terms;     /* terms of one expanded polynomial */
    size_t allocations; /* for tests: when not 0, the allocation of this number fails */
    bool forbid_files;
} Limits;

/* How the library reaches the program around it. Every hook may be NULL. */
typedef struct {
    void *data;
    void (*notice)(void *data, NoticeKind kind, const char *message);
    /* Called often during long work; `fraction` is negative where unknown. False cancels. */
    bool (*progress)(void *data, const char *task, double fraction);
    /* Called for an error outside any context_try(). It must not return. */
    void (*panic)(void *data, const char *message);
    /* Spells a formula for a message: see expr_describe(). */
    const char *(*describe)(Context *ctx, const Expr *formula);
} Host;

enum { ERROR_MESSAGE_SIZE = 8192, CHUNK_SIZES = 8, SPARE_CHUNKS = 4 };

struct Context {
    Limits limits;
    Host host;

    Region *root;    /* lives as long as the context */
    Region *current; /* where allocate() takes from */
    size_t bytes_held;
    size_t allocation_count;
    struct Block *spare[CHUNK_SIZES][SPARE_CHUNKS]; /* see memory.c; not in bytes_held */

    struct ExprStore *store;   /* the interned expressions, made on first use */
    struct Working *working;   /* the steps being recorded, or NULL: see steps.h */
    struct Notebook *notebook; /* where solvers keep their work, or NULL: see linear/notebook.h */

    struct Boundary *boundary;
    ErrorKind error;
    char message[ERROR_MESSAGE_SIZE];
};

/* Returns NULL when there is no memory. */
Context *context_new(void);
void context_free(Context *ctx);

/* Runs `body`. On an error, returns its kind, leaves its text in ctx->message, and makes the region
 * current that was so before. */
ErrorKind context_try(Context *ctx, void (*body)(Context *ctx, void *data), void *data);

/* Messages start in lower case, have no final full stop, and say what to do where they can.
 * ctx->message may be among the arguments. */
_Noreturn void fail(Context *ctx, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3);

/* Passes on the error that context_try() has just caught. */
_Noreturn void fail_again(Context *ctx);

void note(Context *ctx, const char *format, ...) PRINTF_LIKE(2);
void warn(Context *ctx, const char *format, ...) PRINTF_LIKE(2);

/* Every long loop calls this some tens to thousands of times a second: it shows progress and is
 * where cancelling takes effect. `total` is 0 where unknown. The task "" announces output. */
void progress(Context *ctx, const char *task, size_t done, size_t total);

/* Fails with the message for --max-terms when `terms` is past that limit. */
void check_term_limit(Context *ctx, double terms);

#endif

/* elab: symbolic circuit analysis. Link with -lelab -lm -lpthread, or ask pkg-config for "elab".
 *
 * A context owns all memory. One thread at a time may use it; different contexts share nothing.
 * The library never prints or exits. A function that can fail returns a status, sets its result to
 * NULL on failure, and leaves the context fit for further use. */
#ifndef ELAB_H
#define ELAB_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct elab_context elab_context;
typedef struct elab_value elab_value;

typedef enum {
    ELAB_OK,
    ELAB_ERROR_INPUT,      /* a bad netlist, formula or file */
    ELAB_ERROR_USAGE,      /* an unknown operation, or wrong arguments */
    ELAB_ERROR_UNSOLVABLE, /* a question that has no answer */
    ELAB_ERROR_LIMIT,
    ELAB_ERROR_MEMORY,
    ELAB_ERROR_CANCELLED
} elab_status;

const char *elab_version(void);

/* NULL when there is no memory. Freeing a context frees all its values. */
elab_context *elab_new(void);
void elab_free(elab_context *context);

/* The error, and the notes and warnings (one a line), of the last call that returned a status; each
 * is "" when there was none. These texts last until the next such call returns. */
const char *elab_message(const elab_context *context);
const char *elab_notes(const elab_context *context);

/* The bytes that the context may hold, and the terms of one polynomial. 0 leaves one as it is. */
void elab_set_limits(elab_context *context, size_t memory, size_t terms);
/* From now on nothing reads or writes a file, not even .include or a script. */
void elab_forbid_files(elab_context *context);
/* `watch` is called often during each call, on the calling thread, and cancels the call by
 * returning nonzero. `done` runs from 0 to 1, or is negative where unknown. NULL removes it. */
void elab_set_watch(elab_context *context, int (*watch)(void *data, const char *task, double done),
                    void *data);

/* A circuit from a file, or from the text of a netlist; a formula from its text. */
elab_status elab_load(elab_context *context, const char *path, elab_value **circuit);
elab_status elab_circuit(elab_context *context, const char *netlist, elab_value **circuit);
elab_status elab_formula(elab_context *context, const char *text, elab_value **formula);

/* Any command of `elab --help`. `subject`, unless NULL, is its first argument. `words` are the
 * further arguments and options as on the command line, and end with NULL:
 *
 *     elab_call(context, "tf", circuit, (const char *[]){"1", "3", "--numeric", NULL}, &h) */
elab_status elab_call(elab_context *context, const char *operation, const elab_value *subject,
                      const char *const *words, elab_value **result);

/* Frees one result with its parts. Other values are not touched. NULL is allowed. */
void elab_release(elab_context *context, elab_value *value);

typedef enum {
    ELAB_NOTHING,
    ELAB_BOOLEAN, /* evaluates to 0 or 1 */
    ELAB_NUMBER,
    ELAB_TEXT,
    ELAB_FORMULA, /* a ratio, as tf gives, has the fields "numerator" and "denominator" */
    ELAB_CIRCUIT,
    ELAB_LIST,  /* a matrix is a list of rows */
    ELAB_RECORD /* with the keys of the command's JSON */
} elab_kind;

/* Looking into a value. Parts last as long as the whole. NULL stands for a part that is not there,
 * and counts as ELAB_NOTHING. */
elab_kind elab_kind_of(const elab_value *value);
size_t elab_count(const elab_value *value);
const elab_value *elab_item(const elab_value *value, size_t index);
const char *elab_key(const elab_value *value, size_t index);
const elab_value *elab_field(const elab_value *value, const char *key);

typedef struct {
    double re, im;
} elab_complex;

/* A number or formula in floating point, with `values` for the `count` symbols in `names`. */
elab_status elab_evaluate(elab_context *context, const elab_value *value, size_t count,
                          const char *const *names, const elab_complex *values,
                          elab_complex *result);

/* The value as the command would write it under --format: "text", "latex", "json" and so on. The
 * text lasts until the next call that returns a status has returned. */
elab_status elab_format(elab_context *context, const elab_value *value, const char *format,
                        const char **text);

#ifdef __cplusplus
}
#endif

#endif

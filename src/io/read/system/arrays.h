/* Named lists and matrices, as MATLAB and Python write them. For the files of this folder.
 *
 *     text  = [CALL "("] part {["," | ";" | "/"] part} [")"]
 *     part  = [NAME ("=" | "≈")] (formula | array ["'"])
 *     array = "[" row {";" row} "]" | "[" "[" row "]" {"," "[" row "]"} "]"
 *
 * The cells of a row are parted by commas. In a row without any, spaces part them as in MATLAB:
 * [1 -2] has two cells, and [1 - 2] one. A number may end in i or j.
 *
 * A NAME that is no part's defines a value for the parts after it. A line that starts with "NAME:"
 * is a remark. */
#ifndef IO_READ_SYSTEM_ARRAYS_H
#define IO_READ_SYSTEM_ARRAYS_H

#include "cas/expr/matrix.h"
#include "io/read/system/respell.h"

enum { MOST_PARTS = 4 };

typedef struct {
    const char *call;              /* "tf" */
    const char *names[MOST_PARTS]; /* each part's, in lower case between spaces: " num b " */
    size_t required;
    const char *example;
    bool i_is_imaginary; /* even where it stands alone */
} Layout;

typedef struct {
    Matrix matrix; /* a formula is 1 by 1 */
    Slice place;   /* its start is NULL when the part was left out */
} Part;

/* MOST_PARTS of them, in the order of the layout. */
const Part *arrays_read(Context *ctx, const char *text, const Layout *layout,
                        const FormulaOptions *options);

#endif

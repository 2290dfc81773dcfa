/* All that has been worked out about one system. */
#ifndef CAS_LINEAR_PAGE_H
#define CAS_LINEAR_PAGE_H

#include "cas/linear/diagram/cramer.h"
#include "cas/linear/elimination/answers.h"
#include "cas/linear/finish.h"

typedef struct {
    Pairing pairing; /* this and the two flags are set by page_open() */
    bool regular, generic;
    bool measured, has_extent;
    Extent extent;
    Cramer *cramer; /* these two are NULL until needed */
    Elimination *elimination;
    NormalForms normal_forms;
} Page;

/* The page of this system from ctx->notebook, or else a new one. The region of the page is current
 * until page_close(), so everything that is allocated meanwhile lasts as long as the page. One that
 * is never closed, because of an error, is not used again. */
Page *page_open(Context *ctx, const LinearSystem *system);
void page_close(Context *ctx, Page *page);

#endif

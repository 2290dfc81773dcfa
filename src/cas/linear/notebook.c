/* A notebook is a few pages, the latest first, each in a region of its own. Systems are compared
 * stamp by stamp; weights are interned, so that compares pointers. */
#include "cas/linear/notebook.h"

#include "cas/linear/page.h"

enum { MAX_PAGES = 8 };

/* A page and its keeping. */
typedef struct {
    Page page;
    LinearSystem system;
    uint64_t term_limit; /* the page's results hold only under this one */
    Region *region, *caller;
    size_t bytes, held_at_opening;
    bool open;
} Sheet;

struct Notebook {
    Region *home;
    size_t max_bytes, count;
    Sheet *sheets[MAX_PAGES];
};

Notebook *notebook_new(Context *ctx, size_t max_bytes) {
    Notebook *notebook = NEW(ctx, Notebook);
    *notebook = (Notebook){.home = ctx->current, .max_bytes = max_bytes};
    return notebook;
}

static bool same_system(const LinearSystem *a, const LinearSystem *b) {
    if (a->order != b->order || a->stamps.count != b->stamps.count) return false;
    for (size_t i = 0; i < a->stamps.count; i++) {
        const Stamp *x = &a->stamps.items[i], *y = &b->stamps.items[i];
        if (x->weight != y->weight || !edge_equal(x->row, y->row) ||
            !edge_equal(x->column, y->column))
            return false;
    }
    return true;
}

static Sheet *take_out(Notebook *notebook, size_t index) {
    Sheet *sheet = notebook->sheets[index];
    for (notebook->count--; index < notebook->count; index++)
        notebook->sheets[index] = notebook->sheets[index + 1];
    return sheet;
}

static void put_first(Context *ctx, Notebook *notebook, Sheet *sheet) {
    if (notebook->count == MAX_PAGES) region_free(ctx, take_out(notebook, MAX_PAGES - 1)->region);
    for (size_t i = notebook->count++; i > 0; i--) notebook->sheets[i] = notebook->sheets[i - 1];
    notebook->sheets[0] = sheet;
}

/* Takes out the sheet of this system, if there is one. Only the first can have been left open. */
static Sheet *find_sheet(Context *ctx, Notebook *notebook, const LinearSystem *system) {
    if (notebook->count > 0 && notebook->sheets[0]->open)
        region_free(ctx, take_out(notebook, 0)->region);
    for (size_t i = 0; i < notebook->count; i++) {
        const Sheet *sheet = notebook->sheets[i];
        if (sheet->term_limit == ctx->limits.terms && same_system(&sheet->system, system))
            return take_out(notebook, i);
    }
    return NULL;
}

static Sheet *sheet_new(Context *ctx) {
    if (ctx->notebook) region_switch(ctx, ctx->notebook->home);
    Region *region = region_enter(ctx);
    Sheet *sheet = NEW(ctx, Sheet);
    sheet->region = region;
    sheet->term_limit = ctx->limits.terms;
    return sheet;
}

static void begin_page(Context *ctx, Sheet *sheet, const LinearSystem *system) {
    const size_t count = system->stamps.count;
    if (ctx->notebook)
        sheet->system = (LinearSystem){
            system->order, {COPY_ARRAY(ctx, Stamp, system->stamps.items, count), count, 0}};
    Page *page = &sheet->page;
    page->regular = linear_singularity(ctx, system).deficiency == 0;
    page->pairing = pairing_from_system(ctx, system);
    Region *scratch = region_enter(ctx);
    page->generic = pairing_is_generic(ctx, &page->pairing, &(WordMap){0});
    region_free(ctx, scratch);
}

Page *page_open(Context *ctx, const LinearSystem *system) {
    Region *caller = ctx->current;
    Sheet *known = ctx->notebook ? find_sheet(ctx, ctx->notebook, system) : NULL;
    Sheet *sheet = known ? known : sheet_new(ctx);
    sheet->open = true;
    sheet->caller = caller;
    if (ctx->notebook) put_first(ctx, ctx->notebook, sheet);
    sheet->held_at_opening = ctx->bytes_held;
    region_switch(ctx, sheet->region);
    if (!known) begin_page(ctx, sheet, system);
    return &sheet->page;
}

/* A page is charged with all that the context has grown by, so with its expressions too. */
void page_close(Context *ctx, Page *page) {
    Sheet *sheet = (Sheet *)page;
    Notebook *notebook = ctx->notebook;
    region_switch(ctx, sheet->caller);
    if (!notebook) {
        region_free(ctx, sheet->region);
        return;
    }
    sheet->open = false;
    if (ctx->bytes_held > sheet->held_at_opening)
        sheet->bytes += ctx->bytes_held - sheet->held_at_opening;
    for (size_t i = 0, room = notebook->max_bytes; i < notebook->count;) {
        if (notebook->sheets[i]->bytes <= room)
            room -= notebook->sheets[i++]->bytes;
        else
            region_free(ctx, take_out(notebook, i)->region);
    }
}

void notebook_gather(Context *ctx, const Notebook *notebook, ExprList *roots) {
    for (size_t i = 0; i < notebook->count; i++) {
        const Sheet *sheet = notebook->sheets[i];
        const Page *page = &sheet->page;
        if (sheet->open) continue;
        for (size_t k = 0; k < sheet->system.stamps.count; k++)
            LIST_PUSH(ctx, *roots, sheet->system.stamps.items[k].weight);
        for (size_t k = 0; k < page->extent.variables.count; k++)
            LIST_PUSH(ctx, *roots, page->extent.variables.items[k]);
        pairing_gather(ctx, &page->pairing, roots);
        if (page->cramer) cramer_gather(ctx, page->cramer, roots);
        if (page->elimination) elimination_gather(ctx, page->elimination, roots);
        normal_forms_gather(ctx, &page->normal_forms, roots);
    }
}

/* A report as it is being written, in HTML or in LaTeX. Whatever text goes in stays text. */
#ifndef IO_REPORT_DOCUMENT_H
#define IO_REPORT_DOCUMENT_H

#include "io/draw/plot/figure.h"

typedef enum { MARKUP_HTML, MARKUP_LATEX } Markup;

typedef enum {
    PASSAGE_HEADING,
    PASSAGE_PROSE,
    PASSAGE_NOTE,
    PASSAGE_SOURCE, /* a netlist or a statement, with its lines and spaces */
    PASSAGE_OUTPUT  /* the same for what a script prints */
} Passage;

typedef struct {
    Markup markup;
    const char *title;
    Text body;
    bool has_sliders;
    Region *home;
    StringList notices; /* those not yet written */
    NameMap noticed;
    Host host; /* the context's own */
} Document;

/* Runs `write`, and gives the whole file. Meanwhile notes and warnings are kept for the page. */
typedef void DocumentPart(Context *ctx, Document *document, void *data);
const char *document_make(Context *ctx, Markup markup, const char *title, DocumentPart *write,
                          void *data);

/* Runs `write`; where that cannot be done, or takes much memory, a note with the cause stands in
 * place of all that it wrote. `what` starts that note: "No Bode plot". */
bool document_attempt(Context *ctx, Document *document, const char *what, DocumentPart *write,
                      void *data);

void document_passage(Context *ctx, Document *document, Passage kind, const char *text);
void document_value(Context *ctx, Document *document, const Value *value);
/* A picture in the document's own markup: SVG or TikZ. `id` may be NULL. */
void document_picture(Context *ctx, Document *document, const char *picture, const char *id);
void document_figure(Context *ctx, Document *document, const Figure *figure, const char *id);
/* Markup that only the HTML page has. */
void document_html(Context *ctx, Document *document, const char *html);
/* Writes the notices that have come since the last time. */
void document_notices(Context *ctx, Document *document);

/* In assets.c: page.css, and the .js files as one script. */
void assets_write_style(Context *ctx, Text *out);
void assets_write_script(Context *ctx, Text *out, bool with_sliders);

#endif

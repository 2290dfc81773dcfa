/* A script as a notebook: comments as prose, and each statement with what it shows. */
#include <string.h>

#include "io/draw/picture.h"
#include "io/report/report.h"
#include "io/script/script.h"

enum { LONGEST_BODY = 16 << 20, LONGEST_TITLE = 80 };

typedef struct {
    const char *path;
    StringList arguments;
    bool wants_title;
    Document *document;
    Text source; /* statements that have shown nothing yet, which share one block */
    Text output; /* likewise what print() has written */
    bool full;
} Notebook;

static void write_held(Context *ctx, Notebook *notebook, Passage kind, Text *held) {
    if (held->length) document_passage(ctx, notebook->document, kind, text_string(ctx, held));
    held->length = 0;
}

static void catch_up(Context *ctx, Notebook *notebook) {
    write_held(ctx, notebook, PASSAGE_SOURCE, &notebook->source);
    write_held(ctx, notebook, PASSAGE_OUTPUT, &notebook->output);
    document_notices(ctx, notebook->document);
}

static void take_title(Context *ctx, Notebook *notebook, const char *line) {
    const size_t length = strlen(line);
    Region *current = region_switch(ctx, notebook->document->home);
    notebook->document->title = string_slice(ctx, line, length - (line[length - 1] == '.'));
    region_switch(ctx, current);
}

/* An empty line ends a paragraph, and a line that starts with a further # is a heading. A short
 * opening line that stands alone is the title. */
static void write_prose(Context *ctx, Notebook *notebook, const char *comment) {
    Text paragraph = {0};
    while (*comment) {
        const char *line = string_slice(ctx, comment, strcspn(comment, "\n"));
        comment += strlen(line) + (comment[strlen(line)] == '\n');
        if (notebook->wants_title && (!*line || string_equal(string_slice(ctx, line, 1), "!")))
            continue;
        const char *words = line + strspn(line, "# ");
        const bool is_title = notebook->wants_title && *words && strlen(words) <= LONGEST_TITLE &&
                              (*comment == '\n' || *line == '#');
        notebook->wants_title = false;
        if (!*words || *line == '#') write_held(ctx, notebook, PASSAGE_PROSE, &paragraph);
        if (is_title)
            take_title(ctx, notebook, words);
        else if (*words && *line == '#')
            document_passage(ctx, notebook->document, PASSAGE_HEADING, words);
        else if (*words)
            text_printf(ctx, &paragraph, "%s%s", paragraph.length ? "\n" : "", line);
    }
    write_held(ctx, notebook, PASSAGE_PROSE, &paragraph);
}

static bool is_full(Context *ctx, Notebook *notebook) {
    if (!notebook->full &&
        notebook->document->body.length + notebook->output.length > LONGEST_BODY) {
        catch_up(ctx, notebook);
        document_passage(ctx, notebook->document, PASSAGE_NOTE,
                         "The rest of the script is left out, as the page is full.");
        notebook->full = true;
    }
    return notebook->full;
}

static void announce(Context *ctx, void *data, const char *comment, const char *source) {
    Notebook *notebook = data;
    if (is_full(ctx, notebook)) return;
    if (*comment || notebook->output.length || notebook->document->notices.count)
        catch_up(ctx, notebook);
    write_prose(ctx, notebook, comment);
    notebook->wants_title = false;
    if (*source) text_printf(ctx, &notebook->source, "%s\n", source);
}

static void show(Context *ctx, void *data, const Value *value) {
    Notebook *notebook = data;
    Document *document = notebook->document;
    if (is_full(ctx, notebook)) return;
    if (value->kind == VALUE_DOCUMENT && !value_is_picture(value)) {
        text_add(ctx, &notebook->output, value->string);
        return;
    }
    catch_up(ctx, notebook);
    const Value *form = document->markup == MARKUP_LATEX ? picture_form(value, "latex") : value;
    if (!value_is_picture(value))
        document_value(ctx, document, value);
    else if (document->markup == MARKUP_LATEX && form == value)
        document_passage(ctx, document, PASSAGE_NOTE, "This picture is too large for LaTeX.");
    else
        document_picture(ctx, document, form->string, NULL);
}

static void write_notebook(Context *ctx, Document *document, void *data) {
    Notebook *notebook = data;
    notebook->document = document;
    /* The buffers must belong to this region, as the script frees its own. */
    text_reserve(ctx, &notebook->source, 1);
    text_reserve(ctx, &notebook->output, 1);
    ScriptOptions options = {.data = notebook, .show = show, .announce = announce};
    options.arguments = notebook->arguments;
    script_run_file(ctx, script_new(ctx, &options), notebook->path);
    catch_up(ctx, notebook);
}

const char *report_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *report_notebook(Context *ctx, const char *path, const char *title, StringList arguments,
                            Markup markup) {
    Notebook notebook = {.path = path, .wants_title = !title};
    notebook.arguments = arguments;
    return document_make(ctx, markup, title ? title : report_file_name(path), write_notebook,
                         &notebook);
}

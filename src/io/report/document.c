#include "io/report/document.h"

#include <string.h>

#include "io/print/escape.h"
#include "io/print/print.h"
#include "io/print/typeset.h"
#include "io/version.h"

enum {
    MOST_LINES = 400,              /* of a netlist, or of what a script prints at once */
    LONGEST_LINE = 4000,           /* bytes; TeX cannot read a line of any length */
    LONGEST_LATEX_RESULT = 100000, /* bytes */
    ATTEMPT_MEMORY = 96 << 20
};

static const char LATEX_PREAMBLE[] =
    "\\documentclass[a4paper]{article}\n"
    "\\usepackage[margin=2.2cm]{geometry}\n"
    "\\usepackage{amsmath,graphicx,tikz}\n"
    "%s"
    "\\setlength{\\parindent}{0pt}\n"
    "\\setlength{\\parskip}{0.6em}\n"
    "\\allowdisplaybreaks\n"
    "\\raggedbottom\n"
    "%% Centres a picture, and shrinks one that would not fit the page.\n"
    "\\newsavebox{\\picturebox}\n"
    "\\newenvironment{fitted}{\\begin{lrbox}{\\picturebox}}{\\end{lrbox}%%\n"
    "  \\ifdim\\wd\\picturebox>\\linewidth\n"
    "    \\sbox{\\picturebox}{\\resizebox{\\linewidth}{!}{\\usebox{\\picturebox}}}\\fi\n"
    "  \\ifdim\\ht\\picturebox>0.85\\textheight\n"
    "    \\sbox{\\picturebox}{\\resizebox{!}{0.85\\textheight}{\\usebox{\\picturebox}}}\\fi\n"
    "  \\par{\\centering\\usebox{\\picturebox}\\par}}\n"
    "\\begin{document}\n"
    "{\\LARGE\\bfseries\\raggedright ";

/* The policy makes the browser itself refuse to load anything. */
static const char HTML_HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
    "<meta name=\"generator\" content=\"elab " ELAB_RELEASE "\">\n"
    "<link rel=\"icon\" href=\"data:,\">\n<title>";

void document_html(Context *ctx, Document *document, const char *html) {
    if (document->markup == MARKUP_HTML) text_add(ctx, &document->body, html);
}

static const char *shortened(Context *ctx, const char *text) {
    Text kept = {0};
    for (size_t lines = 0; *text; lines++) {
        const size_t length = strcspn(text, "\n");
        if (lines == MOST_LINES) {
            text_add(ctx, &kept, "\n... (the rest is left out)");
            break;
        }
        if (lines) text_add_char(ctx, &kept, '\n');
        text_add_bytes(ctx, &kept, text, length < LONGEST_LINE ? length : LONGEST_LINE);
        if (length > LONGEST_LINE) text_add(ctx, &kept, "...");
        text += length + (text[length] == '\n');
    }
    return text_string(ctx, &kept);
}

/* Not `verbatim`, which a line of the text could end. */
static void write_latex_lines(Context *ctx, Text *out, const char *text) {
    for (;; text++) {
        text_add(ctx, out, "\\mbox{}");
        while (*text && *text != '\n') {
            const size_t length = strcspn(text, " \n");
            escape_latex(ctx, out, string_slice(ctx, text, length));
            for (text += length; *text == ' '; text++) text_add(ctx, out, "\\ ");
        }
        text_add(ctx, out, "\\par\n");
        if (!*text) return;
    }
}

void document_passage(Context *ctx, Document *document, Passage kind, const char *text) {
    static const char *const frames[][2][2] = {
        [PASSAGE_HEADING] = {{"<h2>", "</h2>\n"}, {"\n\\section*{", "}\n"}},
        [PASSAGE_PROSE] = {{"<p>", "</p>\n"}, {"\n", "\n\n"}},
        [PASSAGE_NOTE] = {{"<p class=\"note\">", "</p>\n"}, {"\n{\\small\\itshape ", "\\par}\n"}},
        [PASSAGE_SOURCE] = {{"<pre class=\"source\">", "</pre>\n"},
                            {"\n\\medskip{\\small\\ttfamily\\color{blue!45!black}\\raggedright"
                             "\\parskip=0pt\n",
                             "}\n"}},
        [PASSAGE_OUTPUT] = {
            {"<pre>", "</pre>\n"},
            {"\n\\smallskip{\\small\\ttfamily\\raggedright\\parskip=0pt\n", "}\n"}}};
    Text *out = &document->body;
    text = shortened(ctx, text);
    text_add(ctx, out, frames[kind][document->markup][0]);
    if (document->markup == MARKUP_HTML)
        escape_xml(ctx, out, text);
    else if (kind == PASSAGE_SOURCE || kind == PASSAGE_OUTPUT)
        write_latex_lines(ctx, out, text);
    else
        escape_latex(ctx, out, text);
    text_add(ctx, out, frames[kind][document->markup][1]);
}

typedef struct {
    const Value *value;
    Text *out;
    size_t start;
} Typesetting;

static void take_latex(Context *ctx, void *target, const char *bytes, size_t length) {
    const Typesetting *job = target;
    if (job->out->length + length > job->start + LONGEST_LATEX_RESULT)
        fail(ctx, ERROR_LIMIT, "it is past the limit of what can be typeset");
    text_add_bytes(ctx, job->out, bytes, length);
}

static void write_latex_value(Context *ctx, Document *document, void *data) {
    Typesetting *job = data;
    job->start = document->body.length;
    Text stream = {.drain = take_latex, .target = job};
    print_value(ctx, &stream, job->value, FORMAT_LATEX);
    text_flush(ctx, &stream);
}

void document_value(Context *ctx, Document *document, const Value *value) {
    if (document->markup == MARKUP_HTML)
        print_html(ctx, &document->body, value);
    else
        document_attempt(ctx, document, "This result is left out", write_latex_value,
                         &(Typesetting){value, &document->body, 0});
}

void document_picture(Context *ctx, Document *document, const char *picture, const char *id) {
    Text *out = &document->body;
    if (document->markup == MARKUP_LATEX)
        text_printf(ctx, out, "\n\\begin{fitted}\n%s\\end{fitted}\n", picture);
    else if (id)
        text_printf(ctx, out, "<figure id=\"%s\">\n%s</figure>\n", id, picture);
    else
        text_printf(ctx, out, "<figure>\n%s</figure>\n", picture);
}

void document_figure(Context *ctx, Document *document, const Figure *figure, const char *id) {
    const bool html = document->markup == MARKUP_HTML;
    document_picture(ctx, document, (html ? figure_to_svg : figure_to_tikz)(ctx, figure), id);
}

void document_notices(Context *ctx, Document *document) {
    for (size_t i = 0; i < document->notices.count; i++)
        document_passage(ctx, document, PASSAGE_NOTE, document->notices.items[i]);
    document->notices.count = 0;
}

typedef struct {
    Context *ctx;
    Document *document;
    DocumentPart *write;
    void *data;
} Job;

static void run_job(Context *ctx, void *data) {
    const Job *job = data;
    job->write(ctx, job->document, job->data);
}

bool document_attempt(Context *ctx, Document *document, const char *what, DocumentPart *write,
                      void *data) {
    const size_t start = document->body.length, limit = ctx->limits.memory;
    const bool narrowed = limit > ctx->bytes_held && limit - ctx->bytes_held > ATTEMPT_MEMORY;
    if (narrowed) ctx->limits.memory = ctx->bytes_held + ATTEMPT_MEMORY;
    const ErrorKind error = context_try(ctx, run_job, &(Job){ctx, document, write, data});
    ctx->limits.memory = limit;
    if (error == ERROR_MEMORY || error == ERROR_CANCELLED) fail_again(ctx);
    if (error) {
        const bool too_large = error == ERROR_LIMIT && strstr(ctx->message, "memory");
        document->body.length = start;
        document_passage(ctx, document, PASSAGE_NOTE,
                         string_printf(ctx, "%s: %s.", what,
                                       too_large ? "it is too large for a report" : ctx->message));
    }
    document_notices(ctx, document);
    return error == ERROR_NONE;
}

/* Each goes into the page once. A warning is also for whoever runs the command. */
static void keep_notice(void *data, NoticeKind kind, const char *message) {
    const Job *job = data;
    Context *ctx = job->ctx;
    Document *document = job->document;
    if (name_map_get(&document->noticed, message) != NOT_FOUND) return;
    Region *current = region_switch(ctx, document->home);
    name_map_put(ctx, &document->noticed, string_copy(ctx, message), 0);
    LIST_PUSH(ctx, document->notices,
              string_printf(ctx, "%s: %s.", kind == NOTICE_NOTE ? "Note" : "Warning", message));
    region_switch(ctx, current);
    if (kind == NOTICE_WARNING && document->host.notice)
        document->host.notice(document->host.data, kind, message);
}

static bool pass_progress(void *data, const char *task, double fraction) {
    const Host *host = &((const Job *)data)->document->host;
    return !host->progress || host->progress(host->data, task, fraction);
}

static void write_html_file(Context *ctx, Text *out, Document *document) {
    text_add(ctx, out, HTML_HEAD);
    escape_xml(ctx, out, document->title);
    text_add(ctx, out, "</title>\n<style>\n");
    assets_write_style(ctx, out);
    text_add(ctx, out, "</style>\n</head>\n<body>\n<main>\n<h1>");
    escape_xml(ctx, out, document->title);
    text_add(ctx, out, "</h1>\n");
    text_add(ctx, out, text_string(ctx, &document->body));
    text_add(ctx, out, "</main>\n<script>\n");
    assets_write_script(ctx, out, document->has_sliders);
    text_add(ctx, out, "</script>\n</body>\n</html>\n");
}

static void write_latex_file(Context *ctx, Text *out, Document *document) {
    const char *body = text_string(ctx, &document->body);
    text_printf(ctx, out, LATEX_PREAMBLE,
                strstr(body, "\\begin{circuitikz}") ? "\\usepackage{circuitikz}\n" : "");
    escape_latex(ctx, out, document->title);
    text_printf(ctx, out, "\\par}\n%s\n\\end{document}\n", body);
}

const char *document_make(Context *ctx, Markup markup, const char *title, DocumentPart *write,
                          void *data) {
    Document document = {markup, title, .home = ctx->current};
    Job job = {ctx, &document, write, data};
    text_reserve(ctx, &document.body, 1); /* so that it belongs to this region */
    document.host = ctx->host;
    ctx->host = (Host){&job, keep_notice, pass_progress, NULL, document.host.describe};
    const ErrorKind error = context_try(ctx, run_job, &job);
    ctx->host = document.host;
    if (error) fail_again(ctx);
    document_notices(ctx, &document);
    document.title = shortened(ctx, document.title);
    Text out = {0};
    (markup == MARKUP_HTML ? write_html_file : write_latex_file)(ctx, &out, &document);
    return text_string(ctx, &out);
}

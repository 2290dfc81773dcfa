#include "io/script/terminal/history.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/file.h"

enum { LINES_KEPT = 1000, MAX_FILE_SIZE = 16 << 20 };

static const char *history_path(Context *ctx) {
    const char *chosen = getenv("ELAB_HISTORY"), *home = getenv("HOME");
    if (ctx->limits.forbid_files) return NULL;
    if (chosen) return *chosen ? chosen : NULL;
    return home && *home ? string_printf(ctx, "%s/.elab_history", home) : NULL;
}

static void write_lines(Context *ctx, Text *out, const void *data) {
    const StringList *lines = data;
    for (size_t i = 0; i < lines->count; i++) text_printf(ctx, out, "%s\n", lines->items[i]);
}

/* The file only grows while the prompt runs, so it is cut back here. */
static void read_lines(Context *ctx, void *data) {
    History *history = data;
    Text text = file_read(ctx, history->path, MAX_FILE_SIZE);
    for (const char *line = text_string(ctx, &text); *line; line += strspn(line, "\n")) {
        size_t length = strcspn(line, "\n");
        LIST_PUSH(ctx, history->lines, string_slice(ctx, line, length));
        line += length;
    }
    StringList all = history->lines;
    if (all.count <= (size_t)2 * LINES_KEPT) return;
    history->lines = (StringList){all.items + all.count - LINES_KEPT, LINES_KEPT, 0};
    file_write(ctx, history->path, write_lines, &history->lines);
}

History history_load(Context *ctx) {
    History history = {.region = ctx->current, .path = history_path(ctx)};
    if (history.path) context_try(ctx, read_lines, &history);
    return history;
}

void history_add(Context *ctx, History *history, const char *line) {
    StringList *lines = &history->lines;
    if (!line[strspn(line, " ")]) return;
    if (lines->count && string_equal(lines->items[lines->count - 1], line)) return;
    Region *current = region_switch(ctx, history->region);
    LIST_PUSH(ctx, *lines, string_copy(ctx, line));
    region_switch(ctx, current);

    if (!history->path) return;
    int file = open(history->path, O_WRONLY | O_APPEND | O_CREAT, S_IRUSR | S_IWUSR);
    if (file < 0) return;
    dprintf(file, "%s\n", line);
    close(file);
}

/* Finding and loading the files that a netlist includes. */
#include <string.h>

#include "io/file.h"
#include "io/read/netlist/deck.h"
#include "io/read/netlist/encoding.h"
#include "io/read/netlist/recognise.h"

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* With '/' for Windows's '\', and without any "./", so that a file has one spelling. */
static const char *tidy_path(Context *ctx, const char *path) {
    char *tidy = allocate(ctx, strlen(path) + 1, 1), *out = tidy;
    for (const char *p = path; *p; p++) {
        bool at_start = out == tidy || out[-1] == '/';
        if (at_start && p[0] == '.' && (p[1] == '/' || p[1] == '\\'))
            p++;
        else
            *out++ = (char)(*p == '\\' ? '/' : *p);
    }
    return tidy;
}

static const char *in_case(Context *ctx, const char *name, bool upper) {
    char *changed = duplicate(ctx, name, strlen(name) + 1, 1);
    for (char *p = changed; *p; p++)
        if (is_letter(*p)) *p = (char)(to_lower(*p) + (upper ? 'A' - 'a' : 0));
    return changed;
}

/* A deck from another machine names that machine's folders, and from Windows in any case. So after
 * the path as written comes the bare name, beside the file that includes it. */
static const char *locate(Context *ctx, Word written) {
    const char *from = written.source->path, *path = tidy_path(ctx, written.text);
    const char *base = base_name(path);
    const char *names[] = {path, base, in_case(ctx, base, false), in_case(ctx, base, true)};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        int folder = names[i][0] == '/' ? 0 : (int)(base_name(from) - from);
        const char *candidate = string_printf(ctx, "%.*s%s", folder, from, names[i]);
        if (!string_equal(candidate, "-") && file_exists(ctx, candidate)) return candidate;
    }
    return NULL;
}

bool deck_has_file(const Deck *deck, Word path) {
    return locate(deck->faults->ctx, path) != NULL;
}

static void record_missing(Deck *deck, Word path) {
    Context *ctx = deck->faults->ctx;
    const char *base = base_name(tidy_path(ctx, path.text));
    LIST_PUSH(ctx, deck->missing_files, base);
    if (path.source->dialect != DIALECT_SPICE)
        reject(deck->faults, path, "cannot find %s", path.text);
    /* LTspice names these by itself, and its op-amps are built in here. */
    if (is_among(base, "opamp.sub universalopamps2.sub universalopamp1.lib universalopamp2.lib "
                       "universalopamp3.lib universalopamp4.lib"))
        return;
    remark(deck->faults, NOTICE_WARNING, path, "cannot find %s; going on without it", path.text);
}

/* A library seldom shows its dialect, and then has that of the file that includes it. Vendors'
 * libraries are SPICE. */
static Dialect dialect_of_included(Context *ctx, Text text, const char *path, Dialect includer) {
    Dialect declared = dialect_declared(text.bytes, path);
    if (declared != DIALECT_GUESS) return declared;
    if (includer != DIALECT_NATIVE) return includer;
    return dialect_guessed(ctx, text.bytes, path);
}

static const Source *read_source(Deck *deck, const char *path, Dialect includer) {
    Context *ctx = deck->faults->ctx;
    Text bytes = file_read(ctx, path, MAX_FILE_SIZE);
    Text text = decode_text(ctx, bytes.bytes, bytes.length, path);
    refuse_foreign_file(ctx, text.bytes, path);
    Dialect dialect = dialect_of_included(ctx, text, path, includer);
    const Source *source = source_new(ctx, path, text, dialect, SOURCE_WITHOUT_TITLE);
    name_map_put(ctx, &deck->source_index, path, deck->sources.count);
    LIST_PUSH(ctx, deck->sources, source);
    deck->bytes += text.length;
    return source;
}

const Source *deck_load(Deck *deck, Word path) {
    Context *ctx = deck->faults->ctx;
    if (ctx->limits.forbid_files)
        reject(deck->faults, path, "cannot include %s: reading files is forbidden here", path.text);
    if (++deck->include_count > MAX_INCLUDES)
        reject_past_limit(deck->faults, path, "past the limit of %d includes", MAX_INCLUDES);
    const char *found = locate(ctx, path);
    if (!found) {
        record_missing(deck, path);
        return NULL;
    }
    size_t index = name_map_get(&deck->source_index, found);
    const Source *source = index == NOT_FOUND ? read_source(deck, found, path.source->dialect)
                                              : deck->sources.items[index];
    if (deck->bytes > MAX_FILE_SIZE)
        reject_past_limit(deck->faults, path, "the files together are past the limit of %d MB",
                          MAX_FILE_SIZE >> 20);
    return source;
}

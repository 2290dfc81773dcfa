#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 16, LONGEST_PATH = 4096, TEMPORARY_ATTEMPTS = 1000 };

/* A file that is open, and what is to be done with it. */
typedef struct {
    const char *path;
    int descriptor;
    size_t max_size;
    Text text;
    Producer *produce;
    const void *data;
} Stream;

static bool is_standard(const char *path) {
    return string_equal(path, "-");
}

/* Fails with the cause in errno. */
static _Noreturn void cannot(Context *ctx, const char *verb, const char *path) {
    char cause[128] = "unknown error";
    strerror_r(errno, cause, sizeof cause);
    cause[0] = to_lower(cause[0]);
    if (is_standard(path)) path = string_equal(verb, "read") ? "standard input" : "standard output";
    fail(ctx, ERROR_INPUT, "cannot %s %s: %s", verb, path, cause);
}

static void require_access(Context *ctx, const char *path) {
    if (ctx->limits.forbid_files)
        fail(ctx, ERROR_INPUT, "cannot open %s: access to files is forbidden", path);
}

static _Noreturn void too_large(Context *ctx, const Stream *stream) {
    fail(ctx, ERROR_LIMIT, "%s is larger than the limit of %.4g MB",
         is_standard(stream->path) ? "standard input" : stream->path,
         (double)stream->max_size / (1 << 20));
}

static void read_all(Context *ctx, void *data) {
    Stream *stream = data;
    struct stat status;
    if (fstat(stream->descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
        if ((uint64_t)status.st_size > stream->max_size) too_large(ctx, stream);
        text_reserve(ctx, &stream->text, (size_t)status.st_size + READ_SIZE);
    }
    for (ssize_t count = 1; count != 0;) {
        count = read(stream->descriptor, text_reserve(ctx, &stream->text, READ_SIZE), READ_SIZE);
        if (count < 0 && errno != EINTR) cannot(ctx, "read", stream->path);
        if (count > 0) stream->text.length += (size_t)count;
        if (stream->text.length > stream->max_size) too_large(ctx, stream);
        progress(ctx, "", 0, 0);
    }
    text_string(ctx, &stream->text);
}

Text file_read(Context *ctx, const char *path, size_t max_size) {
    require_access(ctx, path);
    Stream stream = {.path = path, .max_size = max_size};
    stream.descriptor = is_standard(path) ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (stream.descriptor < 0) cannot(ctx, "read", path);
    const ErrorKind error = context_try(ctx, read_all, &stream);
    if (!is_standard(path)) close(stream.descriptor);
    if (error) fail_again(ctx);
    return stream.text;
}

bool file_exists(const Context *ctx, const char *path) {
    struct stat status;
    return !ctx->limits.forbid_files && stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

const char *file_extension(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}

static void write_bytes(Context *ctx, void *target, const char *bytes, size_t length) {
    const Stream *stream = target;
    while (length > 0) {
        progress(ctx, is_standard(stream->path) ? "" : "writing", 0, 0);
        const ssize_t count = write(stream->descriptor, bytes, length);
        if (count < 0 && errno != EINTR) cannot(ctx, "write", stream->path);
        if (count > 0) bytes += count, length -= (size_t)count;
    }
}

static void write_all(Context *ctx, void *data) {
    Stream *stream = data;
    stream->text = (Text){.drain = write_bytes, .target = stream};
    text_reserve(ctx, &stream->text, 0); /* so that the buffer is in no scratch region */
    stream->produce(ctx, &stream->text, stream->data);
    text_flush(ctx, &stream->text);
}

/* Writes and closes the stream. Then `temporary`, if given, takes the place of `final`, or after an
 * error is removed. */
static void write_and_close(Context *ctx, Stream *stream, const char *temporary,
                            const char *final) {
    const ErrorKind error = context_try(ctx, write_all, stream);
    const bool closed = close(stream->descriptor) == 0;
    if (!error && closed && (!temporary || rename(temporary, final) == 0)) return;
    const int cause = errno;
    if (temporary) unlink(temporary);
    if (error) fail_again(ctx);
    errno = cause;
    cannot(ctx, "write", stream->path);
}

/* `old` is the status of the file that is replaced, or NULL. A link to it stays a link. */
static void replace(Context *ctx, Stream *stream, const struct stat *old) {
    char resolved[LONGEST_PATH];
    const char *final = old && realpath(stream->path, resolved) ? resolved : stream->path;
    if (old && access(final, W_OK) != 0) cannot(ctx, "write", stream->path);
    const char *slash = strrchr(final, '/');
    const int folder_length = slash ? (int)(slash + 1 - final) : 0;
    for (int attempt = 0; attempt < TEMPORARY_ATTEMPTS; attempt++) {
        const char *temporary =
            string_printf(ctx, "%.*s.elab-%ld-%d", folder_length, final, (long)getpid(), attempt);
        stream->descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (stream->descriptor < 0 && errno == EEXIST) continue;
        if (stream->descriptor < 0) break;
        if (old) fchmod(stream->descriptor, old->st_mode & 0777);
        write_and_close(ctx, stream, temporary, final);
        return;
    }
    cannot(ctx, "write", stream->path);
}

void file_write(Context *ctx, const char *path, Producer *produce, const void *data) {
    require_access(ctx, path);
    Stream stream = {.path = path, .descriptor = STDOUT_FILENO, .produce = produce, .data = data};
    struct stat status;
    if (is_standard(path)) {
        write_all(ctx, &stream);
    } else if (stat(path, &status) != 0) {
        replace(ctx, &stream, NULL);
    } else if (S_ISREG(status.st_mode)) {
        replace(ctx, &stream, &status);
    } else { /* a device or a pipe cannot be replaced */
        stream.descriptor = open(path, O_WRONLY | O_CLOEXEC);
        if (stream.descriptor < 0) cannot(ctx, "write", path);
        write_and_close(ctx, &stream, NULL, NULL);
    }
}

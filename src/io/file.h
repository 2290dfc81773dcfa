/* Every file that the library reads or writes goes through here, so limits.forbid_files holds. */
#ifndef IO_FILE_H
#define IO_FILE_H

#include "cas/base/text.h"

/* The bytes of a file, with a NUL after them; "-" is standard input. Fails with the path and the
 * cause, and with ERROR_LIMIT for a file of over `max_size` bytes. */
Text file_read(Context *ctx, const char *path, size_t max_size);

/* Whether the path names something other than a folder. False where files are forbidden. */
bool file_exists(const Context *ctx, const char *path);

/* What follows the last dot of the file's name, or "". */
const char *file_extension(const char *path);

/* Has `produce` write the file; "-" is standard output. An existing file is replaced only once the
 * new one is complete. */
typedef void Producer(Context *ctx, Text *out, const void *data);
void file_write(Context *ctx, const char *path, Producer *produce, const void *data);

#endif

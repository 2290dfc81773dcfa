/* From the bytes of a file, as any editor saves them, to plain text. */
#ifndef IO_READ_NETLIST_ENCODING_H
#define IO_READ_NETLIST_ENCODING_H

#include "cas/base/text.h"

/* UTF-8 with '\n' between lines, and with typographic signs and spaces made plain. It is terminated
 * and holds no other NUL. Fails for a file that is not text; `path` is for that message. */
Text decode_text(Context *ctx, const char *bytes, size_t length, const char *path);

/* The same, but signs, spaces and tabs stay as they are, as a script's strings need. */
Text decode_verbatim(Context *ctx, const char *bytes, size_t length, const char *path);

#endif

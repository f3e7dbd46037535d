/* The one input layer: every format that users write comes in through here, as UTF-8 with LF line
 * ends. A source belongs to the Diagnostics, and lasts as long. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

#include "esp/compiler/syntax/diagnostics.h"

enum {
    MOST_SOURCE_BYTES = 256 * 1024 * 1024
};

/* `-` is standard input. NULL after an error has been reported. */
const Source *source_open(Diagnostics *diagnostics, const char *path);

/* The same for a file's bytes, which are copied. */
const Source *source_from_bytes(Diagnostics *diagnostics, const char *name, const char *bytes,
                                size_t length);

/* For text that is known to be clean, such as an embedded file's. It is copied. */
const Source *source_from_text(Diagnostics *diagnostics, const char *name, const char *text);

/* Appends the rest of the file. Gives 0 or an errno, which is EFBIG past MOST_SOURCE_BYTES. */
int read_whole_file(FILE *file, GString *bytes);

/* For input that is used as it comes: decodes and appends the rest of the file, or else only a
 * line. Text in UTF-16, or with CR line ends, always comes whole. Gives NULL or what is wrong, for
 * g_free; then the text ends at the fault. */
char *read_more_text(FILE *file, bool whole, const char *encoding, GString *text);

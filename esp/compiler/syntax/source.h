/* The one input layer: every format that users write comes in through here, as UTF-8 with LF line
 * ends. A source belongs to the Diagnostics, and lasts as long. */
#pragma once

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

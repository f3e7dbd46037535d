#include "esp/compiler/syntax/source.h"

#include <errno.h>
#include <stdio.h>

#include "esp/compiler/syntax/characters.h"
#include "esp/compiler/syntax/encoding.h"

const Source *source_from_bytes(Diagnostics *diagnostics, const char *name, const char *bytes,
                                size_t length)
{
    GString *text = g_string_sized_new(length);
    size_t lost;
    g_autofree char *problem =
        decode_text(bytes, length, diagnostics_encoding(diagnostics), text, &lost);
    size_t text_length = text->len;
    const Source *source =
        diagnostics_keep(diagnostics, name, g_string_free(text, FALSE), text_length);
    if (problem) {
        Position position = position_after((Position){1, 1}, source->text, source->length);
        report_error(diagnostics, name, position, "%s", problem);
        return NULL;
    }
    if (lost) {
        size_t offset = strstr(source->text, LOST_CHARACTER) - source->text;
        report_warning(diagnostics, name, position_after((Position){1, 1}, source->text, offset),
                       "characters that are not in JIS X 0208 are read as %s (%zu in all)",
                       LOST_CHARACTER, lost);
    }
    return source;
}

const Source *source_from_text(Diagnostics *diagnostics, const char *name, const char *text)
{
    char *copy = g_utf8_make_valid(text, -1);
    return diagnostics_keep(diagnostics, name, copy, strlen(copy));
}

int read_whole_file(FILE *file, GString *bytes)
{
    char buffer[16384];
    while (!feof(file)) {
        size_t count = fread(buffer, 1, sizeof buffer, file);
        if (ferror(file)) {
            return errno;
        }
        if (bytes->len + count > MOST_SOURCE_BYTES) {
            return EFBIG;
        }
        g_string_append_len(bytes, buffer, (gssize)count);
    }
    return 0;
}

const Source *source_open(Diagnostics *diagnostics, const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    g_autoptr(GString) bytes = g_string_new(NULL);
    FILE *file = diagnostics_open(diagnostics, standard ? NULL : path, "rb");
    int error = file ? read_whole_file(file, bytes) : errno;
    if (file && !standard) {
        (void)fclose(file);
    }
    if (error == EFBIG) {
        report_error(diagnostics, path, (Position){0}, "the file is larger than the limit of %d MB",
                     MOST_SOURCE_BYTES >> 20);
    } else if (error) {
        report_error(diagnostics, path, (Position){0}, "cannot read the file: %s", strerror(error));
    }
    return error ? NULL : source_from_bytes(diagnostics, path, bytes->str, bytes->len);
}

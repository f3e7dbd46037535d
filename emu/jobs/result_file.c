#include "emu/jobs/result_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "emu/jobs/status.h"
#include "emu/jobs/text.h"

enum {
    MOST_LINKS = 40
};

static bool refuse(const char *path, int error)
{
    complain("cannot write %s: %s", path, g_strerror(error ? error : EIO));
    return false;
}

/* Renaming over a link would replace the link, and not the file that it names. */
static char *follow_links(const char *path)
{
    char *target = g_strdup(path);
    for (unsigned links = 0; links < MOST_LINKS; links++) {
        g_autofree char *next = g_file_read_link(target, NULL);
        if (!next) {
            break;
        }
        g_autofree char *folder = g_path_get_dirname(target);
        g_free(target);
        target = g_path_is_absolute(next) ? g_strdup(next) : g_build_filename(folder, next, NULL);
    }
    return target;
}

/* /dev/stdout may lead to a file that output is being appended to. */
static FILE *standard_stream(const char *path)
{
    if (g_str_equal(path, "-") || g_str_equal(path, "/dev/stdout")) {
        return stdout;
    }
    return g_str_equal(path, "/dev/stderr") ? stderr : NULL;
}

/* 0, or why not. */
static int writing_error(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0) {
        if (S_ISDIR(status.st_mode)) {
            return EISDIR;
        }
        if (access(path, W_OK) != 0) {
            return errno;
        }
        if (!S_ISREG(status.st_mode)) {
            return 0;
        }
    } else if (errno != ENOENT || !*path) {
        return errno;
    }
    g_autofree char *target = follow_links(path);
    g_autofree char *folder = g_path_get_dirname(target);
    return access(folder, W_OK) == 0 ? 0 : errno;
}

bool result_file_is_writable(const char *path)
{
    int error = standard_stream(path) ? 0 : writing_error(path);
    return !error || refuse(path, error);
}

static FILE *open_stream(ResultFile *file)
{
    struct stat status;
    bool exists = stat(file->path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        return fopen(file->path, "we");
    }
    file->target = follow_links(file->path);
    g_autofree char *folder = g_path_get_dirname(file->target);
    g_autofree char *temporary = g_build_filename(folder, ".psi2-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return NULL;
    }
    file->temporary = g_steal_pointer(&temporary);
    if (exists) {
        fchmod(descriptor, status.st_mode & 0777);
    }
    return fdopen(descriptor, "w");
}

ResultFile *result_file_open(const char *path)
{
    if (!result_file_is_writable(path)) {
        return NULL;
    }
    ResultFile *file = g_new0(ResultFile, 1);
    file->path = g_strdup(path);
    file->stream = standard_stream(path) ? standard_stream(path) : open_stream(file);
    if (!file->stream) {
        refuse(path, errno);
        result_file_discard(file);
        return NULL;
    }
    return file;
}

static bool finish(ResultFile *file)
{
    if (fflush(file->stream) != 0 || ferror(file->stream)) {
        return false;
    }
    if (standard_stream(file->path)) {
        return true;
    }
    if (fclose(g_steal_pointer(&file->stream)) != 0 ||
        (file->temporary && rename(file->temporary, file->target) != 0)) {
        return false;
    }
    g_clear_pointer(&file->temporary, g_free);
    return true;
}

bool result_file_commit(ResultFile *file)
{
    bool written = finish(file) || refuse(file->path, errno);
    result_file_discard(file);
    return written;
}

void result_file_discard(ResultFile *file)
{
    if (file->stream && !standard_stream(file->path)) {
        fclose(file->stream);
    }
    if (file->temporary) {
        unlink(file->temporary);
    }
    g_free(file->path);
    g_free(file->target);
    g_free(file->temporary);
    g_free(file);
}

bool write_result_file(const char *path, const char *text)
{
    ResultFile *file = result_file_open(path);
    if (file) {
        fputs(text, file->stream);
    }
    return file && result_file_commit(file);
}

bool write_json_file(const char *path, const json_t *value)
{
    ResultFile *file = result_file_open(path);
    if (file) {
        print_json(file->stream, value);
    }
    return file && result_file_commit(file);
}

bool make_result_folder(const char *path)
{
    if (g_mkdir_with_parents(path, 0777) != 0 || access(path, W_OK) != 0) {
        complain("cannot write in the folder %s: %s", path, g_strerror(errno));
        return false;
    }
    return true;
}

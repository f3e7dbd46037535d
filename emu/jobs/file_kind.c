#include "emu/jobs/file_kind.h"

#include <glib.h>
#include <stdbool.h>

enum {
    SAMPLE_BYTES = 1 << 16
};

typedef struct {
    const char *command, *noun, *suffix;
    const char *mark; /* a pattern that only such a file's lines are likely to have */
    bool is_prolog;   /* so a command that takes Prolog has refused it for some other reason */
} FileKind;

/* The more telling marks come first. */
static const FileKind kinds[] = {
    {"run", "ESP", ".esp", "^\\h*(class|macro_bank)\\s+\\S+\\s+(has|with_macro)\\s"},
    {"kore", "a KORE/IE program", ".kore", "^\\h*literalize\\("},
    {"kore", "an OPS5 program", ".ops", "^\\h*\\((literalize|p)\\s+\\w"},
    {"machine", "a machine description", ".machine", "^\\h*format\\h*=\\h*\\d+\\h*(#|$)"},
    {"reason", "a knowledge base", ".kb", "^\\w[^%\\s]*\\h*::[^.%]*->"},
    {"abduce", "a problem of abduction", NULL, "^false\\s*:-"},
    {"abduce", "a problem of abduction", NULL, "(^|\\.\\h)\\h*hypothesis\\(", true},
    {"learn", "a set of examples", NULL, "(^|\\.\\h)\\h*(pos|neg)\\(\\w+\\(", true},
    {"run", "Prolog", ".pl", "^([a-z].*)?:-", true},
};

static bool has_mark(const FileKind *kind, const char *text)
{
    g_autofree char *sample = g_utf8_make_valid(text, (gssize)strnlen(text, SAMPLE_BYTES));
    return g_regex_match_simple(kind->mark, sample, G_REGEX_MULTILINE, 0);
}

static bool has_suffix(const FileKind *kind, const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    return kind->suffix && g_str_has_suffix(lower, kind->suffix);
}

/* Prolog's mark and suffix say little, since most kinds share them. */
static const FileKind *kind_of(const char *path, const char *text)
{
    const FileKind *named = NULL;
    for (const FileKind *kind = kinds; kind < kinds + G_N_ELEMENTS(kinds); kind++) {
        if (text && has_mark(kind, text) && !(named && kind->is_prolog)) {
            return kind;
        }
        named = !named && has_suffix(kind, path) ? kind : named;
    }
    return named;
}

const char *command_for_file(const char *path)
{
    const FileKind *kind = kind_of(path, NULL);
    return kind ? kind->command : NULL;
}

char *wrong_command_hint(const char *command, const char *path, const char *text)
{
    for (const FileKind *kind = kinds; kind < kinds + G_N_ELEMENTS(kinds); kind++) {
        if (g_str_equal(kind->command, command) && !g_str_equal(command, "run") &&
            has_mark(kind, text)) {
            return NULL;
        }
    }
    const FileKind *kind = kind_of(path, text);
    const bool takes_prolog = g_str_equal(command, "run") || g_str_equal(command, "kbm");
    if (!kind || g_str_equal(kind->command, command) ||
        (kind->is_prolog && (takes_prolog || !has_mark(kind, text)))) {
        return NULL;
    }
    return g_strdup_printf("%s looks like %s; did you mean psi2 %s %s?", path, kind->noun,
                           kind->command, path);
}

/* Reads the files, drops comments, and expands macros. A label that starts with a dot belongs to
 * its routine or to one use of its macro, and gets that scope's number after an @. Labels come out
 * on lines of their own. */
#include <stdlib.h>
#include <string.h>

#include "firmware/assembler/microprogram.h"

enum {
    DEEPEST_MACRO = 16
};

typedef struct {
    char **parameters;
    GArray *body;
} Macro;

typedef struct {
    GArray *lines;
    GHashTable *macros;
    unsigned scopes;
} Expander;

typedef struct {
    unsigned number, depth;
    char **parameters, **arguments;
} Scope;

/* The groups of the pattern, or NULL if the text does not match. */
static char **match(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) found = NULL;
    return g_regex_match(regex, text, 0, &found) ? g_match_info_fetch_all(found) : NULL;
}

/* Splits at the commas outside parentheses. */
static char **split_arguments(const char *text)
{
    GPtrArray *arguments = g_ptr_array_new();
    const char *start = text;
    int depth = 0;
    for (const char *at = text; *text; at++) {
        depth += (*at == '(') - (*at == ')');
        if (!*at || (*at == ',' && depth == 0)) {
            g_ptr_array_add(arguments, g_strstrip(g_strndup(start, at - start)));
            start = at + 1;
        }
        if (!*at) {
            break;
        }
    }
    g_ptr_array_add(arguments, NULL);
    return (char **)g_ptr_array_free(arguments, false);
}

static void append_name(GString *result, const char *name, const Scope *scope)
{
    for (unsigned index = 0; scope->parameters && scope->parameters[index]; index++) {
        if (strcmp(name, scope->parameters[index]) == 0) {
            g_string_append(result, scope->arguments[index]);
            return;
        }
    }
    g_string_append(result, name);
    if (name[0] == '.') {
        g_string_append_printf(result, "@%u", scope->number);
    }
}

static char *substitute(const char *text, const Scope *scope)
{
    GString *result = g_string_new(NULL);
    while (*text) {
        size_t length = *text == '.';
        while (g_ascii_isalnum(text[length]) || text[length] == '_') {
            length++;
        }
        g_autofree char *name = g_strndup(text, MAX(length, 1));
        append_name(result, name, scope);
        text += MAX(length, 1);
    }
    return g_string_free(result, false);
}

static void add_line(Expander *expander, Line line, char *text)
{
    line.text = text;
    g_array_append_val(expander->lines, line);
}

static void expand_line(Expander *expander, Line line, const Scope *scope)
{
    char *text = substitute(line.text, scope);
    char **labelled = match("^([.\\w@]+:)(?:\\s+|$)(.*)$", text);
    if (labelled) {
        add_line(expander, line, labelled[1]);
        text = labelled[2];
    }
    char **use = match("^(\\w+)\\((.*)\\)$", text);
    if (!use) {
        if (*text) {
            add_line(expander, line, text);
        }
        return;
    }
    const Macro *macro = g_hash_table_lookup(expander->macros, use[1]);
    if (!macro) {
        reject(&line, "there is no macro %s", use[1]);
    }
    Scope inner = {++expander->scopes, scope->depth + 1, macro->parameters,
                   split_arguments(use[2])};
    if (g_strv_length(inner.arguments) != g_strv_length(inner.parameters)) {
        reject(&line, "%s takes %u arguments", use[1], g_strv_length(inner.parameters));
    }
    if (inner.depth > DEEPEST_MACRO) {
        reject(&line, "%s expands without end", use[1]);
    }
    for (unsigned index = 0; index < macro->body->len; index++) {
        expand_line(expander, g_array_index(macro->body, Line, index), &inner);
    }
}

static Macro *define_macro(Expander *expander, const Line *line, char **header)
{
    Macro *macro = g_new(Macro, 1);
    *macro = (Macro){split_arguments(header[2]), g_array_new(false, false, sizeof(Line))};
    if (!g_hash_table_insert(expander->macros, header[1], macro)) {
        reject(line, "macro %s is defined twice", header[1]);
    }
    return macro;
}

static void expand_file(Expander *expander, const char *path)
{
    char *contents = NULL;
    GError *error = NULL;
    if (!g_file_get_contents(path, &contents, NULL, &error)) {
        g_printerr("microassembler: %s\n", error->message);
        exit(EXIT_FAILURE);
    }
    char **texts = g_strsplit(contents, "\n", -1);
    Macro *open = NULL;
    Scope scope = {0};
    Line line = {"", path, 0};
    for (unsigned index = 0; texts[index]; index++) {
        texts[index][strcspn(texts[index], "#")] = '\0';
        line = (Line){g_strstrip(texts[index]), path, index + 1};
        char **header = match("^macro (\\w+)\\((.*)\\)$", line.text);
        if (open && strcmp(line.text, "end") == 0) {
            open = NULL;
        } else if (open) {
            g_array_append_val(open->body, line);
        } else if (header) {
            open = define_macro(expander, &line, header);
        } else if (match("^(instruction|builtin|routine|entry|types) ", line.text)) {
            scope.number = ++expander->scopes;
            add_line(expander, line, line.text);
        } else {
            expand_line(expander, line, &scope);
        }
    }
    if (open) {
        reject(&line, "a macro has no end");
    }
}

GArray *expand_files(char **paths, int count)
{
    Expander expander = {g_array_new(false, false, sizeof(Line)),
                         g_hash_table_new(g_str_hash, g_str_equal), 0};
    for (int index = 0; index < count; index++) {
        expand_file(&expander, paths[index]);
    }
    return expander.lines;
}

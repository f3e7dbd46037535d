/* A changed byte mostly makes a syntax error, and the passes after the reader then see nothing new.
 * So half of all mutations put one whole term, or one name, in the place of another. */
#include "tests/fuzz/fuzzing.h"

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t length, size_t room);

typedef struct {
    size_t start, name_end, end;
} Span;

static const char *const odd_terms[] = {"X",           "_",          "0",
                                        "-1",          "2147483647", "1.5",
                                        "\"s\"",       "[]",         "{}",
                                        "[X|Y]",       "{X,a}",      "!",
                                        "(a,X)",       "(X;1)",      "(X->!)",
                                        "\\+X",        "X+1",        "(X=Y)",
                                        "X^a",         "#a",         "X!a",
                                        "(a:X)",       "(:a(X))",    "`X",
                                        "(-)",         "(a:-X)",     "a/1",
                                        "f(X)",        "f(a,X)",     "f(X,Y,1)",
                                        "f(1,[],X,a)", "null",       "9223372036854775807",
                                        "<x>",         "()"};

static bool is_name_byte(uint8_t byte)
{
    return g_ascii_isalnum(byte) || byte == '_' || byte == '$' || byte == '\'';
}

/* The name at or after a random place, with its arguments; or what stands there in brackets. */
static Span choose_span(GRand *random, const uint8_t *bytes, size_t length)
{
    size_t at = (size_t)g_rand_int_range(random, 0, (gint32)length);
    while (at < length && !is_name_byte(bytes[at]) && !strchr("([{", bytes[at])) {
        at++;
    }
    Span span = {at, at};
    while (span.start > 0 && is_name_byte(bytes[span.start - 1])) {
        span.start--;
    }
    while (span.name_end < length && is_name_byte(bytes[span.name_end])) {
        span.name_end++;
    }
    int depth = 0;
    for (span.end = span.name_end; span.end < length; span.end++) {
        const uint8_t byte = bytes[span.end];
        const bool opens = byte == '(' || byte == '[' || byte == '{';
        if (depth == 0 && !opens) {
            break;
        }
        depth += opens - (byte == ')' || byte == ']' || byte == '}');
    }
    return span;
}

/* From the dictionary that seeds.py writes, a word in double quotes to a line. For g_free. */
static char *choose_keyword(GRand *random)
{
    static char **lines;
    g_autofree char *text = NULL;
    if (!lines && g_file_get_contents("dictionary", &text, NULL, NULL)) {
        lines = g_strsplit(g_strchomp(text), "\n", -1);
    }
    g_assert(lines && *lines);
    const char *line = lines[g_rand_int_range(random, 0, (gint32)g_strv_length(lines))];
    g_autofree char *word = g_strndup(line + 1, strlen(line) - 2);
    return g_strdup_printf(*word == '$' ? "'%s'" : "%s", word);
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed)
{
    if (length == 0 || seed % 2) {
        return LLVMFuzzerMutate(bytes, length, room);
    }
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Span old = choose_span(random, bytes, length);
    const Span other = choose_span(random, bytes, length);
    g_autofree char *new = NULL;
    switch (g_rand_int_range(random, 0, 3)) {
    case 0:
        new = g_strndup((const char *)bytes + other.start, other.end - other.start);
        break;
    case 1:
        new = g_strdup(odd_terms[g_rand_int_range(random, 0, G_N_ELEMENTS(odd_terms))]);
        break;
    default:
        new = choose_keyword(random);
        old.end = old.name_end;
    }
    const size_t size = strlen(new), rest = length - old.end;
    if (old.start + size + rest > room) {
        return LLVMFuzzerMutate(bytes, length, room);
    }
    memmove(bytes + old.start + size, bytes + old.end, rest);
    memcpy(bytes + old.start, new, size); // NOLINT(bugprone-not-null-terminated-result)
    return old.start + size + rest;
}

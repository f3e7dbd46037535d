#include "tests/fuzz/fuzzing.h"

/* Of the sanitizers' interface, whose header clang-tidy may lack. */
void __sanitizer_report_error_summary(const char *summary);

char *clean_text(const uint8_t *bytes, size_t length)
{
    return g_strdelimit(g_utf8_make_valid(length ? (const char *)bytes : "", (gssize)length), "\r",
                        '\n');
}

void expect_same_text(const char *what, const char *expected, const char *found)
{
    if (g_strcmp0(expected, found) != 0) {
        /* Standard error is closed, so that the product's messages do not drown the fuzzer's. */
        g_autofree char *summary =
            g_strdup_printf("%s\nexpected: %s\nfound:    %s", what, expected ? expected : "nothing",
                            found ? found : "nothing");
        __sanitizer_report_error_summary(summary);
        abort();
    }
}

static bool append_node(const Term *term, void *out)
{
    g_string_append_printf(out, " %d:", term->kind);
    if (term_is_structure(term)) {
        g_string_append_printf(out, "%u", term->length);
    } else if (term->kind == TERM_VARIABLE) {
        g_string_append_printf(out, "%u", term->variable);
    } else if (term->kind == TERM_STRING) {
        g_string_append_printf(out, "%u", term->string->bits);
        for (uint32_t index = 0; index < term->string->length; index++) {
            g_string_append_printf(out, ",%u", term->string->elements[index]);
        }
    } else {
        g_string_append_printf(out, "%x", word_value(term_constant(term)));
    }
    return true;
}

void append_fingerprint(const Term *term, GString *out)
{
    term_walk(term, append_node, out);
}

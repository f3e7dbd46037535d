/* The input layer. */
#include "tests/unit/testing.h"

#include "esp/compiler/syntax/source.h"

/* The text, or else the messages. */
static char *decoded(const char *bytes, size_t length, const char *encoding)
{
    Diagnostics *diagnostics = diagnostics_create();
    GString *result = g_string_new(NULL);
    diagnostics_capture(diagnostics, result);
    diagnostics_set_encoding(diagnostics, encoding);
    const Source *source = source_from_bytes(diagnostics, "f", bytes, length);
    g_string_append(result, source ? source->text : "");
    diagnostics_destroy(diagnostics);
    return g_string_free(result, FALSE);
}

static void check_detected(const char *text, const char *encoding)
{
    size_t length;
    g_autofree char *bytes = g_convert(text, -1, encoding, "UTF-8", NULL, &length, NULL);
    assert_non_null(bytes);
    g_autofree char *result = decoded(bytes, length, NULL);
    assert_string_equal(result, text);
}

static void encodings_are_detected(void **state)
{
    static const char *const japanese[] = {"会議(部屋, ソフト) :- \\+ 表示.\n", "p(あ).\n",
                                           "% 日本語\n"};
    static const char *const encodings[] = {"UTF-8",  "UTF-16", "UTF-16LE", "UTF-16BE",
                                            "UTF-32", "EUC-JP", "CP932",    "ISO-2022-JP"};
    for (size_t text = 0; text < G_N_ELEMENTS(japanese); text++) {
        for (size_t encoding = 0; encoding < G_N_ELEMENTS(encodings); encoding++) {
            check_detected(japanese[text], encodings[encoding]);
        }
    }
    static const char *const western[] = {"p(café).",    "p(données).", "p('École').",
                                          "% l’homme\n", "p(größe).",   "p(élan)."};
    for (size_t text = 0; text < G_N_ELEMENTS(western); text++) {
        check_detected(western[text], "Windows-1252");
    }
}

#define CHECK(bytes, encoding, expected)                                                           \
    do {                                                                                           \
        g_autofree char *result = decoded(bytes, sizeof(bytes) - 1, encoding);                     \
        assert_contains(result, expected);                                                         \
    } while (0)

static void marks_and_line_ends_go(void **state)
{
    static const char bytes[] = "\xEF\xBB\xBFp.\r\nq.\rr.\n\x1A";
    g_autofree char *text = decoded(bytes, sizeof bytes - 1, "EUC-JP");
    assert_string_equal(text, "p.\nq.\nr.\n");
}

static void old_jis_is_tolerated(void **state)
{
    CHECK("\033$@2q\033(H\\\033(I1\033(J~", NULL, "会\\ｱ~");
    CHECK("p.\n%\033$B/!\033(B", NULL, "f:2:2: warning: characters that are not in JIS");
}

static void faults_are_named(void **state)
{
    CHECK("p('\x93\x63').", NULL,
          "f:1:4: this may be Shift_JIS or Windows-1252; say which with --encoding");
    CHECK("p('\x93\x63').", "Shift_JIS", "p('田').");
    CHECK("会議室の予約\np\xFF", NULL, "f:2:2: these bytes are not UTF-8");
    CHECK("\177ELF\0\0\0\1", NULL, "this is not a text file");
    CHECK("p(\xEF\xF0\xE8\xE2\xE5\xF2\xFB).", NULL, "name its encoding with --encoding");
    CHECK("p.", "klingon", "unknown encoding klingon");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(encodings_are_detected), cmocka_unit_test(marks_and_line_ends_go),
        cmocka_unit_test(old_jis_is_tolerated), cmocka_unit_test(faults_are_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

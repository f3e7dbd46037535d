/* The input layer: any bytes give clean text or a message. */
#include "esp/compiler/syntax/source.h"
#include "tests/fuzz/fuzzing.h"

static const char *const encodings[] = {"UTF-8",     "UTF-16",      "EUC-JP",
                                        "Shift_JIS", "ISO-2022-JP", "Windows-1252"};

/* The C library would load and unload its converters for each input. */
__attribute__((constructor)) static void keep_converters_loaded(void)
{
    static const char *const names[] = {"UTF-16",      "UTF-32",       "EUC-JP", "EUC-JP-MS",
                                        "ISO-2022-JP", "Windows-1252", "SJIS",   "CP932"};
    static volatile GIConv converters[G_N_ELEMENTS(names)];
    for (size_t index = 0; index < G_N_ELEMENTS(converters); index++) {
        converters[index] = g_iconv_open("UTF-8", names[index]);
    }
}

static void decode(const uint8_t *bytes, size_t length, const char *encoding)
{
    Diagnostics *diagnostics = diagnostics_create();
    diagnostics_set_encoding(diagnostics, encoding);
    const Source *source = source_from_bytes(diagnostics, "input", (const char *)bytes, length);
    if (source) {
        g_autofree char *clean = clean_text((const uint8_t *)source->text, source->length);
        expect_same_text("the decoded text is not clean", clean, source->text);
    }
    diagnostics_destroy(diagnostics);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    decode(bytes, length, NULL);
    decode(bytes, length, encodings[length % G_N_ELEMENTS(encodings)]);
    return 0;
}

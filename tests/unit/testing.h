/* cmocka, with the headers that it needs first, and what several tests share. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <glib.h>
#include <stdio.h>
#include <string.h>

/* cmocka gives every test a state, which few need. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

static inline void assert_contains(const char *text, const char *part)
{
    if (!text || !strstr(text, part)) {
        fail_msg("'%s' is not in:\n%s", part, text ? text : "(nothing)");
    }
}

/* What a statement prints on the stream `out`. The caller frees it. */
#define PRINTED(statement)                                                                         \
    ({                                                                                             \
        char *printed_text;                                                                        \
        size_t printed_length;                                                                     \
        FILE *out = open_memstream(&printed_text, &printed_length);                                \
        statement;                                                                                 \
        fclose(out);                                                                               \
        printed_text;                                                                              \
    })

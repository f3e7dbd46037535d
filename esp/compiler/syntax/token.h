/* The tokens of both dialects. */
#pragma once

#include "esp/compiler/base/term.h"

typedef enum {
    TOKEN_NAME, /* `;`, `!` and ESP's backquotes too */
    TOKEN_VARIABLE,
    TOKEN_INTEGER,
    TOKEN_FLOAT,
    TOKEN_STRING,      /* in double quotes */
    TOKEN_BACK_QUOTED, /* Prolog only */
    TOKEN_PUNCTUATION, /* ( ) [ ] { } , | */
    TOKEN_FULL_STOP,
    TOKEN_END_OF_INPUT,
    TOKEN_ERROR
} TokenKind;

typedef struct {
    TokenKind kind;
    Position position;
    Position end; /* just after it */
    bool after_layout;
    bool quoted;      /* a name in single quotes */
    bool before_open; /* `(` follows at once */
    union {
        Atom atom;        /* of a name or a variable */
        uint64_t integer; /* without a sign; stops growing once it is past 32 bits */
        float real;
        char punctuation;
        const char *text; /* a string's characters, or an error's message */
    };
} Token;

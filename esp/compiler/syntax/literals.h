/* The terms that numbers, quoted text and ESP's X#Y constants stand for. Each function gives NULL
 * after an error has been reported. */
#pragma once

#include "esp/compiler/syntax/reader.h"

Term *number_literal(Reader *reader, const Token *token, bool negative);
Term *text_literal(Reader *reader, const Token *token);

/* The constant that a term '#'(X) or '#'(X, Y) stands for, or else the term itself. */
Term *esp_constant(Reader *reader, Term *term);

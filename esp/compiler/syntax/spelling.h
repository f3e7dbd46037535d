/* How the writer spells single tokens. */
#pragma once

#include <glib.h>

#include "esp/compiler/base/term.h"

/* Appends an atom's name, in quotes if it needs them. */
void write_quoted_atom(const char *name, GString *out);

/* Appends the shortest digits that read back as the same float, with a fraction always. */
void write_float(float real, GString *out);

/* Appends a string's text, or ESP's literal for it if it is quoted or holds no text. */
void write_string(const StringLiteral *string, bool quoted, GString *out);

/* Appends A, B, ... Z, A1, ... */
void write_variable_name(uint32_t number, GString *out);

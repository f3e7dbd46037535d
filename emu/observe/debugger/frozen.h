/* Frozen terms (firmware/layout.h), read without melting them on the machine. */
#pragma once

#include "emu/host/runtime.h"

/* Variables are numbered from 0 as they appear. What is very deep is left out, as a variable. */
const Term *read_frozen(const Runtime *runtime, Word frozen, Arena *arena);

/* With the variables A, B and so on, and a conjunction without its brackets. */
const char *pattern_text(const Runtime *runtime, const Term *term, Arena *arena);

/* What the variables of a pattern stand for in an instance of it, such as "a, c, 213". */
const char *bindings_text(const Runtime *runtime, const Term *pattern, const Term *instance,
                          Arena *arena);

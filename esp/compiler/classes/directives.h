/* The statements of a file that are neither classes nor macro banks. */
#pragma once

#include "esp/compiler/classes/context.h"
#include "esp/compiler/syntax/reader.h"

/* What the directives so far have settled for the rest of a file. */
typedef struct {
    const EspContext *context;
    const char *file;
    Reader *reader;
    bool has_own_operators; /* the reader no longer follows the shared table */
    Atom package;
    GArray *banks; /* of Mention */
} FileScope;

/* Obeys the directive or reports it. For include("file"), this gives the path, from g_malloc, and
 * leaves the reading to the caller; otherwise NULL. */
char *obey_directive(FileScope *scope, const Term *directive);

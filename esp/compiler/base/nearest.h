/* Suggestions for a mistyped name. */
#pragma once

/* The one of `names` (ending with NULL) that was most likely meant, or NULL if none is near. */
const char *nearest_name(const char *typed, const char *const *names);

/* "; did you mean NAME?" with the prefix before the name, or "". The caller g_frees it. */
char *suggestion(const char *typed, const char *prefix, const char *const *names);

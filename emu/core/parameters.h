/* A machine's parameters by name, and the text form of a description (docs/commands.md):
 *
 *     format = 1
 *     name = two-way        # a comment
 *     cache_ways = 2
 *
 * Every `char *` that is given back is the caller's to g_free.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "emu/core/description.h"

enum {
    DESCRIPTION_FORMAT = 1
};

typedef struct {
    const char *name, *grade, *meaning;
    uint32_t least, most;
    size_t offset;
} Parameter;

/* One for each row of PARAMETERS; ends with an empty row. */
extern const Parameter parameters[];

/* NULL if there is none. */
const Parameter *find_parameter(const char *name);
uint32_t parameter_value(const Parameter *parameter, const Description *description);
/* The names of its values, ending with NULL; NULL if it is a number. */
const char *const *parameter_choices(const Parameter *parameter);
char *parameter_text(const Parameter *parameter, const Description *description);

/* These two give NULL, or what is wrong. The second checks parameters against each other. */
char *description_set(Description *description, const char *key, const char *value);
char *description_check(const Description *description);

/* Changes the parameters that the text names. Gives NULL, or what is wrong and where. */
char *description_read(Description *description, const char *text, uint32_t *line,
                       uint32_t *column);

/* Every parameter with its meaning and grade. A value unlike the original's is graded as the
 * user's own. */
char *description_text(const Description *description, const Description *original);

/* Reads a whole number such as 4096, 1_000_000 or 5e6. */
bool read_count(const char *text, uint64_t *count);

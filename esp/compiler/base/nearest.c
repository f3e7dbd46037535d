#include "esp/compiler/base/nearest.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

enum {
    LONGEST_NAME = 64,
    SHORTEST_PART = 3
};

static bool alike(char left, char right)
{
    return g_ascii_tolower(left) == g_ascii_tolower(right) ||
           (strchr("-_", left) && strchr("-_", right));
}

/* Edits that turn one into the other; swapping two neighbours is one edit. */
static unsigned edit_distance(const char *from, size_t height, const char *to, size_t width)
{
    unsigned cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t row = 0; row <= height; row++) {
        for (size_t column = 0; column <= width; column++) {
            if (!row || !column) {
                cost[row][column] = (unsigned)(row + column);
                continue;
            }
            unsigned best = cost[row - 1][column - 1] + !alike(from[row - 1], to[column - 1]);
            best = MIN(best, MIN(cost[row - 1][column], cost[row][column - 1]) + 1);
            if (row > 1 && column > 1 && alike(from[row - 1], to[column - 2]) &&
                alike(from[row - 2], to[column - 1])) {
                best = MIN(best, cost[row - 2][column - 2] + 1);
            }
            cost[row][column] = best;
        }
    }
    return cost[height][width];
}

const char *nearest_name(const char *typed, const char *const *names)
{
    size_t length = strlen(typed);
    if (length > LONGEST_NAME) {
        return NULL;
    }
    const char *nearest = NULL, *containing = NULL;
    unsigned limit = (unsigned)(length + 1) / 3 + 1;
    for (; *names; names++) {
        size_t name_length = strlen(*names);
        if (name_length > LONGEST_NAME) {
            continue;
        }
        unsigned distance = edit_distance(typed, length, *names, name_length);
        if (distance < limit && distance < name_length) {
            nearest = *names;
            limit = distance;
        } else if (!containing && length >= SHORTEST_PART && strstr(*names, typed)) {
            containing = *names;
        }
    }
    return nearest ? nearest : containing;
}

char *suggestion(const char *typed, const char *prefix, const char *const *names)
{
    const char *nearest = nearest_name(typed, names);
    return nearest ? g_strdup_printf("; did you mean %s%s?", prefix, nearest) : g_strdup("");
}

/* Lines of a trace, summed by predicate. */
#pragma once

#include "emu/observe/trace/reader.h"

enum {
    /* The histogram's classes: 0, 1, 2, 3 to 4, 5 to 8, and so on. */
    BINS = 65
};

typedef struct {
    char *name;
    uint64_t lines, instructions, steps, cycles, misses;
    uint64_t least, most, bins[BINS]; /* of a line's instructions */
} Tally;

static inline uint64_t bin_most(unsigned bin)
{
    return bin ? UINT64_C(1) << (bin - 1) : 0;
}

static inline uint64_t bin_least(unsigned bin)
{
    return bin ? bin_most(bin - 1) + 1 : 0;
}

void tally_add(Tally *tally, const TraceLine *line);

/* A table from names to their tallies. */
GHashTable *tallies_create(void);
/* Finds the tally, or makes an empty one. */
Tally *tally_named(GHashTable *tallies, const char *name);

/* {lines, instructions, steps, cycles, misses} */
json_t *tally_json(const Tally *tally);

/* Main memory. An address indexes `words` directly; the host backs only the start of each space,
 * and pays only for the pages that are touched. */
#pragma once

#include "firmware/word.h"

typedef struct {
    Word *words;
    uint8_t *residency;           /* a byte for each word, kept by the cache */
    uint32_t backed[SPACE_COUNT]; /* words that the host backs, from each space's origin */
    bool reserved;                /* the whole range is ours, and not just what is backed */
} Memory;

bool memory_initialise(Memory *memory);
void memory_destroy(Memory *memory);

/* Backs at least this many words of a space. False if the host cannot. */
bool memory_back(Memory *memory, Space space, uint64_t words);

static inline bool memory_is_backed(const Memory *memory, Address address)
{
    Space space = address_space(address);
    return space < SPACE_COUNT && address - space_origin(space) < memory->backed[space];
}

/* The cache: 4 Kwords and write-back (primary: Final), direct-mapped with blocks of 4 words, for
 * instructions and data alike (reported: Overview, TR-715). With more ways, which the real one
 * lacked, the line used longest ago is replaced.
 *
 * It models time only: data always lives in memory. So that a hit costs the host one comparison,
 * the residency map has a byte for each word of memory, which is set if its block is the most
 * recently used line of its set. All other accesses take the slow path.
 */
#pragma once

#include "emu/core/counters.h"
#include "emu/core/description.h"
#include "firmware/word.h"

enum {
    BLOCK_WORDS = 4
};

typedef enum {
    LINE_EMPTY,
    LINE_CLEAN,
    LINE_DIRTY
} LineState;

typedef struct {
    Address block; /* the address of its first word */
    LineState state;
} CacheLine;

typedef struct {
    CacheLine *lines; /* set by set, the most recently used first */
    uint32_t set_mask, ways;
    uint32_t miss_cycles, writeback_cycles;
    WriteMissPolicy write_miss;
    bool is_plain; /* direct-mapped, and a write fetches its block */
    uint8_t *residency;
    Counters *counters; /* the cache adds misses, write-backs and stalls; its caller, accesses */
} Cache;

void cache_initialise(Cache *cache, const Description *description, uint8_t *residency,
                      Counters *counters);
void cache_destroy(Cache *cache);

/* Empties every line, at no cost. */
void cache_clear(Cache *cache);

void cache_access_slowly(Cache *cache, Address address, bool is_write);

static inline void cache_access(Cache *cache, Address address, bool is_write)
{
    if (cache->residency[address] < (is_write ? LINE_DIRTY : LINE_CLEAN)) {
        cache_access_slowly(cache, address, is_write);
    }
}

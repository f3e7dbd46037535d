/* The cache: 4 Kwords and write-back (primary: Final), direct-mapped with blocks of 4 words, for
 * instructions and data alike (reported: Overview, TR-715). A description may give it another
 * shape, or none: then each read waits as for a block, and each write as for a write-back.
 *
 * It models time only: data always lives in memory. So that a hit costs the host one comparison,
 * the residency map has a byte for each word of memory, which is set if a hit there would change
 * nothing: under LRU, only in the most recently used line of a set. All other accesses take the
 * slow path.
 *
 * A plain cache, such as the PSI-II's, keeps less. The map is the only record of what is dirty, and
 * a line is just its block's place_in_map, kept in the map's spare bytes. An empty line has a clean
 * block of spare addresses, so it is no special case.
 */
#pragma once

#include "emu/core/counters.h"
#include "emu/core/description.h"
#include "emu/core/memory.h"

enum {
    BLOCK_WORDS = 4, /* of a plain cache */
    /* Where its lines start among the spare addresses, clear of the first pages for the reason
     * that HEAP_SHIFT has. */
    FIRST_LINE = FIRST_SPARE + 0x9A440
};

typedef enum {
    LINE_EMPTY,
    LINE_CLEAN,
    LINE_DIRTY = 3 /* so that the native loop can test many with one AND */
} LineState;

/* The four bytes of the map for a plain cache's block. The native loop counts by adding these up,
 * and the spare bits of the second let it tell the two apart. */
enum {
    BLOCK_CLEAN = 0x01010101,
    BLOCK_DIRTY = 0x07070303
};

typedef struct {
    Address block; /* the address of its first word */
    LineState state;
} CacheLine;

typedef struct {
    CacheLine *lines; /* set by set, the newest first: by use under LRU, and else by filling */
    uint32_t set_mask, ways; /* with no cache, one set of no ways */
    uint32_t miss_cycles, writeback_cycles;
    WriteMissPolicy write_miss;
    bool is_plain; /* direct-mapped, with blocks of BLOCK_WORDS, which a write fetches */
    uint8_t *residency;
    Counters *counters; /* the cache adds misses, write-backs and stalls; its caller, accesses */
    uint32_t block_shift;
    ReplacementPolicy replacement;
    uint32_t random;
    uint64_t detours; /* calls of cache_access_slowly */
} Cache;

void cache_initialise(Cache *cache, const Description *description, uint8_t *residency,
                      Counters *counters);
void cache_destroy(Cache *cache);

/* Empties every line, at no cost. */
void cache_clear(Cache *cache);

/* Set by set. A plain cache fills them in only when it is asked. */
const CacheLine *cache_lines(const Cache *cache);

static inline uint32_t cache_set_of(const Cache *cache, Address address)
{
    return address >> cache->block_shift & cache->set_mask;
}

void cache_access_slowly(Cache *cache, Address address, bool is_write);

/* The lines of a set that are not the newest may count as empty. */
static inline uint8_t cache_mark(const Cache *cache, Address address)
{
    return cache->residency[host_index(place_in_map(address))];
}

static inline void cache_access(Cache *cache, Address address, bool is_write)
{
    if (cache_mark(cache, address) < (is_write ? LINE_DIRTY : LINE_CLEAN)) {
        cache_access_slowly(cache, address, is_write);
    }
}

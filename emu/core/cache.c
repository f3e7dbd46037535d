#include "emu/core/cache.h"

#include <glib.h>

#include "emu/core/cache_miss.h"

/* What an empty line has for a block. No access has this address. */
static const Address NO_BLOCK = 1;

static const uint32_t RANDOM_SEED = 1;

static size_t line_count(const Cache *cache)
{
    return ((size_t)cache->set_mask + 1) * cache->ways;
}

/* The spare block that an empty line of a plain cache holds. They lie after the lines. */
static Address vacant_block(const Cache *cache, size_t set)
{
    return FIRST_LINE + (line_count(cache) + set) * BLOCK_WORDS;
}

void cache_initialise(Cache *cache, const Description *description, uint8_t *residency,
                      Counters *counters)
{
    const uint32_t lines = description->cache_words / description->block_words;
    const uint32_t ways = lines ? description->cache_ways : 0;
    *cache = (Cache){
        .set_mask = lines ? lines / ways - 1 : 0,
        .ways = ways,
        .block_shift = __builtin_ctz(description->block_words),
        .replacement = description->replacement,
        .miss_cycles = description->miss_cycles,
        .writeback_cycles = description->writeback_cycles,
        .write_miss = description->write_miss,
        .is_plain = ways == 1 && description->block_words == BLOCK_WORDS &&
                    description->write_miss == WRITE_MISS_FETCH &&
                    description->cache_words <= SPARE_ADDRESSES / 4,
        .counters = counters,
    };
    cache->residency = residency;
    cache->lines = g_new0(CacheLine, MAX(line_count(cache), 1));
    for (uint32_t set = 0; cache->is_plain && set < lines; set++) {
        *plain_line(cache, set * BLOCK_WORDS) = vacant_block(cache, set);
    }
    cache_clear(cache);
}

void cache_destroy(Cache *cache)
{
    g_free(cache->lines);
}

void cache_clear(Cache *cache)
{
    cache->random = RANDOM_SEED;
    for (size_t index = 0; index < line_count(cache); index++) {
        if (!cache->is_plain) {
            mark_block(cache, cache->lines[index], LINE_EMPTY);
            cache->lines[index] = (CacheLine){NO_BLOCK, LINE_EMPTY};
            continue;
        }
        Address *line = plain_line(cache, index * BLOCK_WORDS);
        *block_marks(cache, *line) = LINE_EMPTY;
        *line = vacant_block(cache, index);
        *block_marks(cache, *line) = BLOCK_CLEAN;
    }
}

const CacheLine *cache_lines(const Cache *cache)
{
    for (size_t index = 0; cache->is_plain && index < line_count(cache); index++) {
        const Address block = *plain_line(cache, index * BLOCK_WORDS);
        cache->lines[index] = block < FIRST_SPARE + SPARE_ADDRESSES
                                  ? (CacheLine){NO_BLOCK, LINE_EMPTY}
                                  : (CacheLine){block - (is_in_heap_area(block) ? HEAP_SHIFT : 0),
                                                *block_marks(cache, block) & LINE_DIRTY};
    }
    return cache->lines;
}

void cache_access_slowly(Cache *cache, Address address, bool is_write)
{
    cache->detours++;
    if (cache->is_plain) {
        plain_cache_miss(cache, address, is_write);
    } else {
        cache_miss(cache, address, is_write);
    }
}

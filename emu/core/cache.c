#include "emu/core/cache.h"

#include <glib.h>

#include "emu/core/cache_miss.h"

/* No block starts here, so an empty line matches no address. */
static const Address NO_BLOCK = 1;

static size_t line_count(const Cache *cache)
{
    return ((size_t)cache->set_mask + 1) * cache->ways;
}

void cache_initialise(Cache *cache, const Description *description, uint8_t *residency,
                      Counters *counters)
{
    *cache = (Cache){
        .set_mask = description->cache_words / BLOCK_WORDS / description->cache_ways - 1,
        .ways = description->cache_ways,
        .miss_cycles = description->miss_cycles,
        .writeback_cycles = description->writeback_cycles,
        .write_miss = description->write_miss,
        .is_plain = description->cache_ways == 1 && description->write_miss == WRITE_MISS_FETCH,
        .counters = counters,
    };
    cache->residency = residency;
    cache->lines = g_new0(CacheLine, line_count(cache));
    cache_clear(cache);
}

void cache_destroy(Cache *cache)
{
    g_free(cache->lines);
}

void cache_clear(Cache *cache)
{
    for (size_t index = 0; index < line_count(cache); index++) {
        mark_block(cache, cache->lines[index], LINE_EMPTY);
        cache->lines[index] = (CacheLine){NO_BLOCK, LINE_EMPTY};
    }
}

void cache_access_slowly(Cache *cache, Address address, bool is_write)
{
    if (cache->is_plain) {
        plain_cache_miss(cache, address, is_write ? LINE_DIRTY : LINE_CLEAN);
    } else {
        cache_miss(cache, address, is_write);
    }
}

/* The cache's slow path. It stands in a header so that the fast loop can have its own copy. */
#pragma once

#include "emu/core/cache.h"

#define CACHE_PATH static inline __attribute__((always_inline))

/* The bytes of the map for a block of BLOCK_WORDS, by its place_in_map. */
CACHE_PATH uint32_t *block_marks(const Cache *cache, Address block)
{
    return (uint32_t *)(cache->residency + host_index(block));
}

CACHE_PATH Address *plain_line(const Cache *cache, Address address)
{
    return block_marks(cache, FIRST_LINE + (address & cache->set_mask * BLOCK_WORDS));
}

CACHE_PATH void mark_block(const Cache *cache, CacheLine line, LineState state)
{
    const uint32_t words = 1U << cache->block_shift;
    if (line.state != LINE_EMPTY && words == BLOCK_WORDS) {
        *block_marks(cache, place_in_map(line.block)) = state * BLOCK_CLEAN;
    } else if (line.state != LINE_EMPTY) {
        memset(cache->residency + host_index(place_in_map(line.block)), (int)state, words);
    }
}

CACHE_PATH void write_back(const Cache *cache)
{
    cache->counters->writebacks++;
    cache->counters->stall_cycles += cache->writeback_cycles;
}

/* An empty line goes first under every policy. The generator is Numerical Recipes' linear
 * congruential one, whose high bits are the good ones. */
CACHE_PATH CacheLine *choose_victim(Cache *cache, CacheLine *set)
{
    CacheLine *const oldest = set + cache->ways - 1;
    if (cache->replacement != REPLACE_RANDOM || oldest->state == LINE_EMPTY) {
        return oldest;
    }
    cache->random = cache->random * 1664525U + 1013904223U;
    return set + ((uint64_t)cache->random * cache->ways >> 32);
}

/* Counts a miss, and gives the line that has been freed for its block, if one is to hold it. */
CACHE_PATH CacheLine *make_room(Cache *cache, CacheLine *set, bool is_write)
{
    cache->counters->misses++;
    if (is_write && (cache->write_miss == WRITE_MISS_AROUND || !cache->ways)) {
        write_back(cache);
        return NULL;
    }
    if (!is_write || cache->write_miss == WRITE_MISS_FETCH) {
        cache->counters->stall_cycles += cache->miss_cycles;
    }
    if (!cache->ways) {
        return NULL;
    }
    CacheLine *const victim = choose_victim(cache, set);
    if (victim->state == LINE_DIRTY) {
        write_back(cache);
    }
    mark_block(cache, *victim, LINE_EMPTY);
    return victim;
}

CACHE_PATH void cache_miss(Cache *cache, Address address, bool is_write)
{
    const Address block = address >> cache->block_shift << cache->block_shift;
    CacheLine *const set = cache->lines + (size_t)cache_set_of(cache, address) * cache->ways;
    CacheLine *found = set;
    while (found < set + cache->ways && found->block != block) {
        found++;
    }
    const bool hits = found < set + cache->ways && found->state != LINE_EMPTY;
    if (!hits) {
        found = make_room(cache, set, is_write);
        if (!found) {
            return;
        }
        *found = (CacheLine){block, LINE_CLEAN};
    }
    found->state = is_write ? LINE_DIRTY : found->state;
    CacheLine line = *found;
    if (cache->replacement == REPLACE_LRU) {
        mark_block(cache, set[0], LINE_EMPTY);
    }
    mark_block(cache, line, line.state);
    if (!hits || cache->replacement == REPLACE_LRU) {
        for (CacheLine *older = set; older <= found; older++) {
            const CacheLine newer = line;
            line = *older;
            *older = newer;
        }
    }
}

CACHE_PATH void count_plain_misses(const Cache *cache, uint64_t misses, uint64_t writebacks)
{
    cache->counters->misses += misses;
    cache->counters->writebacks += writebacks;
    cache->counters->stall_cycles +=
        misses * cache->miss_cycles + writebacks * cache->writeback_cycles;
}

/* cache_miss for a plain cache, with no branch that the host would mispredict. */
CACHE_PATH void plain_cache_miss(const Cache *cache, Address address, bool is_write)
{
    const Address block = place_in_map(address) & ~(Address)(BLOCK_WORDS - 1);
    Address *const line = plain_line(cache, address);
    const uint32_t evicted = *block_marks(cache, *line) - *block_marks(cache, block);
    count_plain_misses(cache, evicted & 1, evicted >> 1 & 1);
    *block_marks(cache, *line) = LINE_EMPTY;
    *block_marks(cache, block) = is_write ? BLOCK_DIRTY : BLOCK_CLEAN;
    *line = block;
}

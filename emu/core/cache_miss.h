/* The cache's slow path. It stands in a header so that the fast loop can have its own copy. */
#pragma once

#include "emu/core/cache.h"

static inline __attribute__((always_inline)) void mark_block(const Cache *cache, CacheLine line,
                                                             LineState state)
{
    if (line.state != LINE_EMPTY) {
        const uint32_t bytes = state * 0x01010101U;
        memcpy(cache->residency + line.block, &bytes, BLOCK_WORDS);
    }
}

static inline __attribute__((always_inline)) void write_back(const Cache *cache)
{
    cache->counters->writebacks++;
    cache->counters->stall_cycles += cache->writeback_cycles;
}

static inline __attribute__((always_inline)) void cache_miss(const Cache *cache, Address address,
                                                             bool is_write)
{
    const Address block = address & ~(Address)(BLOCK_WORDS - 1);
    CacheLine *const set =
        cache->lines + (size_t)(address / BLOCK_WORDS & cache->set_mask) * cache->ways;
    CacheLine *found = set;
    while (found->block != block && found < set + cache->ways - 1) {
        found++;
    }
    CacheLine line = *found;
    if (line.block != block) {
        cache->counters->misses++;
        if (is_write && cache->write_miss == WRITE_MISS_AROUND) {
            write_back(cache);
            return;
        }
        if (line.state == LINE_DIRTY) {
            write_back(cache);
        }
        if (!is_write || cache->write_miss == WRITE_MISS_FETCH) {
            cache->counters->stall_cycles += cache->miss_cycles;
        }
        line = (CacheLine){block, LINE_CLEAN};
    }
    line.state = is_write ? LINE_DIRTY : line.state;
    mark_block(cache, set[0], LINE_EMPTY);
    for (CacheLine *older = set; older <= found; older++) {
        const CacheLine newer = line;
        line = *older;
        *older = newer;
    }
    mark_block(cache, set[0], set[0].state);
}

/* The same for a plain cache, with no branch that the host would mispredict. */
static inline __attribute__((always_inline)) void plain_cache_miss(const Cache *cache,
                                                                   Address address, LineState state)
{
    const Address block = address & ~(Address)(BLOCK_WORDS - 1);
    CacheLine *const line = &cache->lines[address / BLOCK_WORDS & cache->set_mask];
    if (line->block != block) {
        const uint64_t is_dirty = line->state == LINE_DIRTY;
        cache->counters->misses++;
        cache->counters->writebacks += is_dirty;
        cache->counters->stall_cycles += cache->miss_cycles + is_dirty * cache->writeback_cycles;
        mark_block(cache, *line, LINE_EMPTY);
    }
    *line = (CacheLine){block, state};
    mark_block(cache, *line, state);
}

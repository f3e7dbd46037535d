/* What the machine counts. cycles = steps + stall_cycles + estimated_cycles. */
#pragma once

#include <stdint.h>

#define COUNTERS(X)                                                                                \
    X(steps, "microprogram steps, one cycle each")                                                 \
    X(stall_cycles, "cycles spent waiting for main memory")                                        \
    X(estimated_cycles, "cycles charged by formula for work done on the host")                     \
    X(collector_cycles, "the collector's part of the estimated cycles")                            \
    X(collections, "runs of the collector")                                                        \
    X(instructions, "machine instructions begun")                                                  \
    X(inferences, "calls of predicates and methods")                                               \
    X(accesses, "words read or written through the cache, instructions included")                  \
    X(misses, "accesses that missed the cache")                                                    \
    X(writebacks, "writes to main memory")

typedef struct {
#define X(name, meaning) uint64_t name;
    COUNTERS(X)
#undef X
} Counters;

static inline uint64_t counters_cycles(const Counters *counters)
{
    return counters->steps + counters->stall_cycles + counters->estimated_cycles;
}

static inline Counters counters_since(const Counters *now, const Counters *before)
{
#define X(name, meaning) .name = now->name - before->name,
    return (Counters){COUNTERS(X)};
#undef X
}

static inline void counters_add(Counters *sum, const Counters *more)
{
#define X(name, meaning) sum->name += more->name;
    COUNTERS(X)
#undef X
}

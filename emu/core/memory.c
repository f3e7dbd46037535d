#include "emu/core/memory.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    BACKING_WORDS = 1 << 18
};

#if UINTPTR_MAX > UINT32_MAX

#ifndef MAP_FIXED_NOREPLACE
#define MAP_FIXED_NOREPLACE 0 /* the place is then only a hint, and `map` checks it */
#endif

/* The trail is the last space. */
#define ADDRESSES ((size_t)space_origin(SPACE_TRAIL) + SPACE_WORDS)
#define RANGE_BYTES (ADDRESSES * sizeof(Word))

enum {
    MAPPING = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE
};

static bool map(const Memory *memory, void *start, size_t bytes)
{
    int placing = memory->reserved ? MAP_FIXED : MAP_FIXED_NOREPLACE;
    return mmap(start, bytes, PROT_READ | PROT_WRITE, MAPPING | placing, -1, 0) == start;
}

static bool place(Memory *memory, void *range, bool reserved)
{
    *memory = (Memory){range, range, .reserved = reserved};
    return map(memory, memory->residency + FIRST_SPARE, SPARE_ADDRESSES);
}

bool memory_initialise(Memory *memory)
{
    void *range = mmap(NULL, RANGE_BYTES, PROT_NONE, MAPPING, -1, 0);
    if (range != MAP_FAILED) {
        return place(memory, range, true);
    }
    /* A limit on address space (ulimit -v) forbids reserving the range. Use one that lies far from
     * where the host puts things, and map only what is needed. */
    for (uintptr_t start = UINT64_C(1) << 45; start < UINT64_C(3) << 44;
         start += UINT64_C(1) << 35) {
        if (place(memory, (void *)start, false)) { // NOLINT(performance-no-int-to-ptr)
            return true;
        }
    }
    return false;
}

bool memory_back(Memory *memory, Space space, uint64_t words)
{
    if (words <= memory->backed[space]) {
        return true;
    }
    words = (words + BACKING_WORDS - 1) / BACKING_WORDS * BACKING_WORDS;
    size_t first = (size_t)space_origin(space) + memory->backed[space];
    size_t more = words - memory->backed[space];
    if (words > SPACE_WORDS || !map(memory, memory->words + first, more * sizeof(Word))) {
        return false;
    }
    if (!map(memory, memory->residency + place_in_map(first), more)) {
        munmap(memory->words + first, more * sizeof(Word));
        return false;
    }
#ifdef MADV_HUGEPAGE
    /* A space that has grown will grow more, and large pages spare it most of its page faults. */
    if (memory->backed[space]) {
        madvise(memory->words + first, more * sizeof(Word), MADV_HUGEPAGE);
    }
#endif
    memory->backed[space] = (uint32_t)words;
    return true;
}

void memory_destroy(Memory *memory)
{
    if (memory->reserved) {
        munmap(memory->words, RANGE_BYTES);
        return;
    }
    munmap(memory->residency + FIRST_SPARE, SPARE_ADDRESSES);
    for (Space space = 0; space < SPACE_COUNT; space++) {
        munmap(memory->words + space_origin(space), memory->backed[space] * sizeof(Word));
        munmap(memory->residency + place_in_map(space_origin(space)), memory->backed[space]);
    }
}

#else

uint32_t window_shifts[UINT32_MAX / SPACE_WORDS + 1];
static uint32_t window_words = 1 << 24;
static void (*window_outgrown)(void);
/* The last machine's range is kept for the next, or smaller allocations would break it up. */
static Word *spare_range;

void memory_set_windows(uint32_t words, void (*outgrown)(void))
{
    window_words = words;
    window_outgrown = outgrown;
}

bool memory_initialise(Memory *memory)
{
    const size_t words = (size_t)window_words * SPACE_COUNT;
    for (Space space = 0; space < SPACE_COUNT; space++) {
        const Address origin = space_origin(space);
        window_shifts[origin / SPACE_WORDS] = space * window_words - origin;
    }
    window_shifts[FIRST_SPARE / SPACE_WORDS] = (uint32_t)words - FIRST_SPARE;
    Word *range = spare_range ? spare_range : malloc(words * (sizeof(Word) + 1) + SPARE_ADDRESSES);
    spare_range = NULL;
    *memory = (Memory){range, range ? (uint8_t *)(range + words) : NULL, .reserved = true};
    return range;
}

bool memory_back(Memory *memory, Space space, uint64_t words)
{
    if (words <= memory->backed[space]) {
        return true;
    }
    words = (words + BACKING_WORDS - 1) / BACKING_WORDS * BACKING_WORDS;
    if (words > window_words) {
        if (window_outgrown) {
            window_outgrown();
        }
        return false;
    }
    const size_t first = host_index(space_origin(space)) + memory->backed[space];
    const size_t more = words - memory->backed[space];
    memset(memory->words + first, 0, more * sizeof(Word));
    memset(memory->residency + first, 0, more);
    memory->backed[space] = (uint32_t)words;
    return true;
}

void memory_destroy(Memory *memory)
{
    free(spare_range);
    spare_range = memory->words;
}

#endif

/* Main memory. `words` is indexed by an address's host_index. The host backs only the start of each
 * space, and pays only for the pages that are touched. A word never moves in the host's memory. */
#pragma once

#include "firmware/word.h"

enum {
    /* No space has these addresses, and their bytes of `residency` are the cache's. They are far
     * from 0, so that a small number that is taken for an address still leads nowhere. */
    FIRST_SPARE = SPACE_WORDS,
    SPARE_ADDRESSES = 1 << 21,
    /* The areas start at addresses that differ only in their highest bits. AMD's processors tell
     * the lines of their own cache apart by lower ones, and stall when two in use have the same. So
     * in the map, the bytes of the code and the heap are moved away from those of the stacks. */
    HEAP_SHIFT = UINTPTR_MAX > UINT32_MAX ? -(1 << 20) : 0
};

typedef struct {
    Word *words;
    uint8_t *residency;           /* a byte for each word, kept by the cache */
    uint32_t backed[SPACE_COUNT]; /* words that the host backs, from each space's origin */
    bool reserved;                /* the whole range is ours, and not just what is backed */
} Memory;

#if UINTPTR_MAX > UINT32_MAX

/* A wide host has room for every address. The map lies where the first area's words would, which is
 * not in use, so one host register can point at both. */
#define host_index(address) (address)

#else

/* A narrow host, such as WebAssembly, gives each space a window, and lays these end to end. The
 * machine sees the same addresses. */
extern uint32_t window_shifts[UINT32_MAX / SPACE_WORDS + 1];

static inline uint32_t host_index(Address address)
{
    return address + window_shifts[address / SPACE_WORDS];
}

#endif

/* It holds the code too. */
static inline bool is_in_heap_area(Address address)
{
    return address < space_origin(SPACE_SYSTEM);
}

/* The host_index of this is that of a word's byte in the map. */
static inline Address place_in_map(Address address)
{
    return address + (is_in_heap_area(address) ? HEAP_SHIFT : 0);
}

/* For a narrow host only: sets the size of each window, before there is any machine. Unless it is
 * NULL, `outgrown` is called when a space needs more. */
void memory_set_windows(uint32_t words, void (*outgrown)(void));

bool memory_initialise(Memory *memory);
void memory_destroy(Memory *memory);

/* Backs at least this many words of a space. False if the host cannot. */
bool memory_back(Memory *memory, Space space, uint64_t words);

static inline bool memory_is_backed(const Memory *memory, Address address)
{
    Space space = address_space(address);
    return space < SPACE_COUNT && address - space_origin(space) < memory->backed[space];
}

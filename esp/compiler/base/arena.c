#include "esp/compiler/base/arena.h"

#include <glib.h>
#include <string.h>

/* The fuzzers' address sanitizer sees only whole blocks, unless it is told of the pieces. */
#ifdef __has_feature
#if __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#define GAP_BYTES 8
#endif
#endif
#ifndef GAP_BYTES
#define GAP_BYTES 0
#define ASAN_POISON_MEMORY_REGION(start, bytes)
#define ASAN_UNPOISON_MEMORY_REGION(start, bytes)
#endif

enum {
    BLOCK_BYTES = 32 * 1024,
    ALIGNMENT = sizeof(void *)
};

struct ArenaBlock {
    ArenaBlock *older;
    size_t size;
    char bytes[];
};

static void add_block(Arena *arena, size_t size)
{
    ArenaBlock *block = g_malloc(sizeof *block + size);
    block->older = arena->blocks;
    block->size = size;
    arena->blocks = block;
    arena->free = block->bytes;
    arena->left = size;
    ASAN_POISON_MEMORY_REGION(block->bytes, size);
}

void *arena_allocate(Arena *arena, size_t bytes)
{
    const size_t room = (bytes + GAP_BYTES + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (room > arena->left || !arena->free) {
        add_block(arena, MAX(room, BLOCK_BYTES));
    }
    void *piece = arena->free;
    arena->free += room;
    arena->left -= room;
    ASAN_UNPOISON_MEMORY_REGION(piece, bytes);
    return memset(piece, 0, bytes);
}

char *arena_copy_text(Arena *arena, const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(arena_allocate(arena, size), text, size);
}

void arena_clear(Arena *arena)
{
    ArenaBlock *block = arena->blocks;
    if (!block) {
        return;
    }
    while (block->older) {
        ArenaBlock *older = block->older;
        g_free(block);
        block = older;
    }
    *arena = (Arena){block, block->bytes, block->size};
    ASAN_POISON_MEMORY_REGION(block->bytes, block->size);
}

void arena_free(Arena *arena)
{
    arena_clear(arena);
    g_free(arena->blocks);
    *arena = (Arena){0};
}

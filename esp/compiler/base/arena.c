#include "esp/compiler/base/arena.h"

#include <glib.h>
#include <string.h>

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
}

void *arena_allocate(Arena *arena, size_t bytes)
{
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > arena->left || !arena->free) {
        add_block(arena, MAX(bytes, BLOCK_BYTES));
    }
    void *piece = arena->free;
    arena->free += bytes;
    arena->left -= bytes;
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
}

void arena_free(Arena *arena)
{
    arena_clear(arena);
    g_free(arena->blocks);
    *arena = (Arena){0};
}

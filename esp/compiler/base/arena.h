/* Memory that is taken in small pieces and given back all at once. */
#pragma once

#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

/* An arena of zeros is empty and ready. */
typedef struct {
    ArenaBlock *blocks;
    char *free;
    size_t left;
} Arena;

/* The memory is zeroed. */
void *arena_allocate(Arena *arena, size_t bytes);
#define ARENA_NEW(arena, type, count) ((type *)arena_allocate(arena, sizeof(type) * (count)))

char *arena_copy_text(Arena *arena, const char *text);

/* Forgets every piece but keeps a block, for an arena that is used again and again. */
void arena_clear(Arena *arena);
void arena_free(Arena *arena);

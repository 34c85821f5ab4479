#include "core/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_CELLS = 1024 };

typedef struct wf_arena_block {
    struct wf_arena_block *older;
    size_t used, capacity; /* in cells */
    max_align_t cells[];
} block;

void *wf_arena_alloc(wf_arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        return NULL;
    const size_t cells = size / sizeof(max_align_t) + 1;
    block *room = arena->newest;
    if (!room || room->capacity - room->used < cells) {
        const size_t capacity = cells > BLOCK_CELLS ? cells : BLOCK_CELLS;
        room = calloc(1, sizeof *room + capacity * sizeof(max_align_t));
        if (!room)
            return NULL;
        room->older = arena->newest;
        room->capacity = capacity;
        arena->newest = room;
    }
    room->used += cells;
    return room->cells + room->used - cells;
}

char *wf_arena_copy(wf_arena *arena, const char *text, size_t length)
{
    char *const copy = wf_arena_alloc(arena, length + 1);
    if (copy && length)
        memcpy(copy, text, length);
    return copy;
}

char *wf_arena_format(wf_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *const text = length < 0 ? NULL : wf_arena_alloc(arena, (size_t)length + 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

void wf_arena_free(wf_arena *arena)
{
    while (arena->newest) {
        block *const older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}

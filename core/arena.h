/* Small things that live as long as one run: names, settings, XML trees. A zeroed arena is empty.
 */
#ifndef WF_CORE_ARENA_H
#define WF_CORE_ARENA_H

#include "core/error.h"

typedef struct wf_arena {
    struct wf_arena_block *newest;
} wf_arena;

/** Zeroed memory, aligned for any type. All three return NULL if memory ran out. */
void *wf_arena_alloc(wf_arena *arena, size_t size);
char *wf_arena_copy(wf_arena *arena, const char *text, size_t length);
char *wf_arena_format(wf_arena *arena, const char *format, ...) WF_PRINTF(2, 3);

void wf_arena_free(wf_arena *arena);

#endif

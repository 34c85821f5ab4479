#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for \
                           madvise */

#include "core/array.h"

#include <stdint.h>
#include <sys/mman.h>

enum { PAGE = 4096, LARGE = 16 << 20 };

/* Filling a large array spends much of its time on page faults, which huge pages spare. */
static void ask_for_huge_pages(char *block, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t before = (uintptr_t)block % PAGE;
    if (size >= LARGE)
        (void)madvise(block - before, size + before, MADV_HUGEPAGE);
#else
    (void)block, (void)size;
#endif
}

void *wf_array_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    size_t wanted = *capacity + *capacity / 2 + 8;
    if (wanted < needed)
        wanted = needed;
    if (wanted > SIZE_MAX / 2 / item_size)
        return items;
    void *const grown = realloc(items, wanted * item_size);
    if (!grown)
        return items;
    ask_for_huge_pages(grown, wanted * item_size);
    *capacity = wanted;
    return grown;
}

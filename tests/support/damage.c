#include "tests/support/damage.h"

static size_t random_below(size_t end)
{
    return (size_t)random_between(0, (double)end);
}

void assert_survives_damage(const char *path, const void *bytes, size_t size, int count,
                            wf_status (*read)(const char *path))
{
    static const char TELLING[] = "0123456789-.,;e\"\n\\/# ";
    unsigned char *copy = wf_arena_alloc(&ctx.arena, size);
    int accepted = 0;
    for (int i = 0; i < count; i++) {
        memcpy(copy, bytes, size);
        for (int edits = i % 4; edits > 0; edits--)
            copy[random_below(size)] = i % 3 ? (unsigned char)TELLING[random_below(sizeof TELLING)]
                                             : (unsigned char)random_below(256);
        wf_status status = read(write_bytes(path, copy, i % 4 ? size : random_below(size)));
        ck_assert_msg(status == WF_OK || (wf_status_exit(status) == 2 && ctx.error.hint[0] &&
                                          strcmp(ctx.error.file, path) == 0),
                      "copy %d: %s", i, ctx.error.cause);
        accepted += status == WF_OK;
    }
    ck_assert(accepted > 0 && accepted < count);
}

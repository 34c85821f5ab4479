/* Damaged copies of an input, to show that a reader answers each one. */
#ifndef WF_TESTS_SUPPORT_DAMAGE_H
#define WF_TESTS_SUPPORT_DAMAGE_H

#include "tests/support/testing.h"

/** Writes `count` cut-off or altered copies of the bytes to `path` in turn. `read` must accept each
 *  or blame that file with a hint, and must do each of the two at least once. */
void assert_survives_damage(const char *path, const void *bytes, size_t size, int count,
                            wf_status (*read)(const char *path));

#endif

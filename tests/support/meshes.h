/* What the tests of the mesh readers share. */
#ifndef WF_TESTS_SUPPORT_MESHES_H
#define WF_TESTS_SUPPORT_MESHES_H

#include "tests/support/testing.h"

/** Demands a closed mesh, and one warning with those words, or none if `warning` is NULL. */
void assert_solid(const char *path, size_t vertices, double area, double volume,
                  const char *warning);

/** Reads the file, and demands that a mesh which is accepted can be used. */
wf_status read_soundly(const char *path);

/** Demands a refusal at that line, with those words in its cause. */
void assert_bad(const char *path, long line, const char *words);

#endif

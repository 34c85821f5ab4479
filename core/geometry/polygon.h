/* Points, and sets of closed loops or open lines, in a plane. */
#ifndef WF_CORE_GEOMETRY_POLYGON_H
#define WF_CORE_GEOMETRY_POLYGON_H

#include "core/array.h"
#include "core/geometry/vector.h"

typedef WF_ARRAY(wf_v2) wf_points;

/** Several lists of points in one block. A loop does not repeat its first point. */
typedef struct wf_paths {
    wf_points points;
    WF_ARRAY(size_t) ends; /* one past the last point of each path */
} wf_paths;

static inline size_t wf_paths_start(const wf_paths *paths, size_t index)
{
    return index ? paths->ends.at[index - 1] : 0;
}

/** Makes a path of the points added since the last one. These two fail only for lack of memory. */
bool wf_paths_end(wf_paths *paths);
bool wf_paths_add_rectangle(wf_paths *paths, wf_v2 low, wf_v2 high);

/** Empties the set and keeps its memory. */
void wf_paths_clear(wf_paths *paths);
void wf_paths_free(wf_paths *paths);

/** Positive for an anticlockwise loop. */
double wf_loop_area(const wf_v2 *points, size_t count);

void wf_points_reverse(wf_v2 *points, size_t count);

#endif

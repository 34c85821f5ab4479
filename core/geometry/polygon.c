#include "core/geometry/polygon.h"

bool wf_paths_end(wf_paths *paths)
{
    return WF_PUSH(paths->ends, paths->points.count);
}

bool wf_paths_add_rectangle(wf_paths *paths, wf_v2 low, wf_v2 high)
{
    const wf_v2 corners[] = {low, {high.x, low.y}, high, {low.x, high.y}};
    for (size_t i = 0; i < WF_COUNT(corners); i++)
        if (!WF_PUSH(paths->points, corners[i]))
            return false;
    return wf_paths_end(paths);
}

void wf_paths_clear(wf_paths *paths)
{
    paths->points.count = paths->ends.count = 0;
}

void wf_paths_free(wf_paths *paths)
{
    WF_RELEASE(paths->points);
    WF_RELEASE(paths->ends);
}

double wf_loop_area(const wf_v2 *points, size_t count)
{
    double twice = 0;
    for (size_t i = 1; i + 1 < count; i++)
        twice += wf_v2_cross(wf_v2_sub(points[i], points[0]), wf_v2_sub(points[i + 1], points[0]));
    return twice / 2;
}

void wf_points_reverse(wf_v2 *points, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        const wf_v2 kept = points[i];
        points[i] = points[count - 1 - i];
        points[count - 1 - i] = kept;
    }
}

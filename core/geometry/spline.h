/* A cubic spline through points in a plane. */
#ifndef WF_CORE_GEOMETRY_SPLINE_H
#define WF_CORE_GEOMETRY_SPLINE_H

#include <stdbool.h>
#include <stddef.h>

#include "core/geometry/vector.h"

/** The piece between two knots: c[0] + c[1] t + c[2] t² + c[3] t³ for t in 0..1. */
typedef struct wf_cubic {
    wf_v2 c[4];
} wf_cubic;

/** Fills count - 1 pieces through count ≥ 2 knots, no two neighbours equal. The parameter is
 *  centripetal, which does not loop where the spacing is uneven, and the ends are not-a-knot, which
 *  forces no curvature on them. False if memory ran out. */
bool wf_spline_fit(const wf_v2 *knots, size_t count, wf_cubic *pieces);

static inline wf_v2 wf_cubic_point(const wf_cubic *piece, double t)
{
    const wf_v2 *const c = piece->c;
    return wf_v2_along(c[0], wf_v2_along(c[1], wf_v2_along(c[2], c[3], t), t), t);
}

/** The derivative by t. */
static inline wf_v2 wf_cubic_velocity(const wf_cubic *piece, double t)
{
    const wf_v2 *const c = piece->c;
    return wf_v2_along(c[1], wf_v2_along(c[2], c[3], 1.5 * t), 2 * t);
}

#endif

/* Convex solids, known by their furthest point in any direction, and whether two of them meet. */
#ifndef WF_CORE_GEOMETRY_CONVEX_H
#define WF_CORE_GEOMETRY_CONVEX_H

#include <stddef.h>

#include "core/geometry/frame.h"

typedef enum wf_convex_kind {
    WF_CONE,    /* flat ends at a and b, of radius[0] and radius[1] */
    WF_CAPSULE, /* all within radius[0] of the line from a to b */
    WF_BEAD,    /* that line, thickened by radius[0] sideways and radius[1] along `normal` */
    WF_HULL,    /* of `points`; the line from a to b runs through its middle */
} wf_convex_kind;

typedef struct wf_convex {
    wf_convex_kind kind;
    wf_v3 a, b;
    double radius[2];
    wf_v3 normal;        /* unit; for a cone, from a to b */
    const wf_v3 *points; /* borrowed */
    size_t point_count;
} wf_convex;

wf_convex wf_cone(wf_v3 a, wf_v3 b, double radius_a, double radius_b);

static inline wf_convex wf_capsule(wf_v3 a, wf_v3 b, double radius)
{
    return (wf_convex){WF_CAPSULE, a, b, {radius, radius}};
}

/** A box between two corners given in `frame`. It borrows `corners`, which it fills. */
wf_convex wf_convex_box(const wf_frame *frame, wf_v3 low, wf_v3 high, wf_v3 corners[8]);

/** The solid's furthest point along a direction, which need not be of unit length. */
wf_v3 wf_convex_support(const wf_convex *solid, wf_v3 direction);

/** A solid that moves from one pose to another. It stands for the hull of both, which is what it
 *  sweeps if it turns little on the way. */
typedef struct wf_sweep {
    const wf_convex *solid;
    wf_frame from, to;
    double margin; /* by which it is grown all round */
    bool is_still; /* then only `to` counts */
} wf_sweep;

wf_v3 wf_sweep_support(const wf_sweep *sweep, wf_v3 direction);

/** By the method of Gilbert, Johnson and Keerthi (1988). A graze of under 0.001 mm may go either
 * way. */
bool wf_sweep_meets(const wf_sweep *sweep, const wf_convex *other);

#endif

/* Rigid frames in double precision. */
#ifndef WF_CORE_GEOMETRY_FRAME_H
#define WF_CORE_GEOMETRY_FRAME_H

#include <stdbool.h>

#include "core/geometry/vector.h"

/** A frame's unit axes and origin, in its parent frame. */
typedef struct wf_frame {
    wf_v3 x, y, z, origin;
} wf_frame;

/** In RAPID's order, scalar first. cglm's is x, y, z, w. */
typedef struct wf_quat {
    double w, x, y, z;
} wf_quat;

#define WF_IDENTITY ((wf_frame){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})

/** A direction given in the frame, seen from its parent. */
static inline wf_v3 wf_frame_direction(const wf_frame *frame, wf_v3 v)
{
    return wf_v3_along(wf_v3_along(wf_v3_scale(frame->x, v.x), frame->y, v.y), frame->z, v.z);
}

static inline wf_v3 wf_frame_point(const wf_frame *frame, wf_v3 p)
{
    return wf_v3_add(frame->origin, wf_frame_direction(frame, p));
}

/** A direction given in the parent, seen from the frame. */
static inline wf_v3 wf_frame_local_direction(const wf_frame *frame, wf_v3 v)
{
    return (wf_v3){wf_v3_dot(frame->x, v), wf_v3_dot(frame->y, v), wf_v3_dot(frame->z, v)};
}

/** `inner`, which is given in `outer`, seen from outer's parent. */
static inline wf_frame wf_frame_chain(const wf_frame *outer, const wf_frame *inner)
{
    return (wf_frame){wf_frame_direction(outer, inner->x), wf_frame_direction(outer, inner->y),
                      wf_frame_direction(outer, inner->z), wf_frame_point(outer, inner->origin)};
}

wf_frame wf_frame_inverse(const wf_frame *frame);

/** Normalises the quaternion, which must not be zero. */
wf_frame wf_frame_from(wf_v3 origin, wf_quat rotation);

/** The frame's rotation, with its largest component positive. */
wf_quat wf_frame_quat(const wf_frame *frame);

/** The frame with its origin at `origin`, x towards `on_x`, and `in_plane` on its +y side.
 *  False if the points are too nearly in line to fix a plane. */
bool wf_frame_from_points(wf_v3 origin, wf_v3 on_x, wf_v3 in_plane, wf_frame *out);

/** The angle of the rotation that takes one frame's axes to the other's. */
double wf_frame_angle(const wf_frame *a, const wf_frame *b);

/** The pose a fraction t along a straight line from a to b, turning evenly the short way. */
wf_frame wf_frame_between(const wf_frame *a, const wf_frame *b, double t);

wf_quat wf_quat_about(wf_v3 unit_axis, double angle);

static inline double wf_quat_dot(wf_quat a, wf_quat b)
{
    return a.w * b.w + a.x * b.x + a.y * b.y + a.z * b.z;
}

/** Whether a typed quaternion is near enough to unit length for rounding to explain the rest. */
static inline bool wf_quat_is_rotation(wf_quat q)
{
    return fabs(wf_quat_dot(q, q) - 1) < 0.02;
}

static inline wf_quat wf_quat_of(const double wxyz[4])
{
    return (wf_quat){wxyz[0], wxyz[1], wxyz[2], wxyz[3]};
}

#endif

#include "core/geometry/convex.h"

enum { MOST_ITERATIONS = 48 };

#define TOUCHING 1e-4 /* mm */

wf_convex wf_cone(wf_v3 a, wf_v3 b, double radius_a, double radius_b)
{
    return (wf_convex){WF_CONE, a, b, {radius_a, radius_b}, wf_v3_unit(wf_v3_sub(b, a))};
}

wf_convex wf_convex_box(const wf_frame *frame, wf_v3 low, wf_v3 high, wf_v3 corners[8])
{
    for (int i = 0; i < 8; i++)
        corners[i] = wf_frame_point(
            frame, (wf_v3){i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z});
    const double radius = wf_v3_distance(corners[0], corners[3]) / 2;
    return (wf_convex){WF_HULL,
                       wf_v3_mix(corners[0], corners[3], 0.5),
                       wf_v3_mix(corners[4], corners[7], 0.5),
                       {radius, radius},
                       frame->z,
                       corners,
                       8};
}

static wf_v3 further(wf_v3 a, wf_v3 b, wf_v3 direction)
{
    return wf_v3_dot(wf_v3_sub(a, b), direction) >= 0 ? a : b;
}

wf_v3 wf_convex_support(const wf_convex *solid, wf_v3 direction)
{
    const double along = wf_v3_dot(direction, solid->normal);
    const wf_v3 across = wf_v3_along(direction, solid->normal, -along);
    switch (solid->kind) {
    case WF_CONE: {
        /* Along the axis, `across` is rounding noise that may point anywhere. */
        const double length = wf_v3_length(across),
                     scale = length > 1e-9 * fabs(along) ? 1 / length : 0;
        return further(wf_v3_along(solid->a, across, solid->radius[0] * scale),
                       wf_v3_along(solid->b, across, solid->radius[1] * scale), direction);
    }
    case WF_CAPSULE:
        return wf_v3_along(further(solid->a, solid->b, direction), wf_v3_unit(direction),
                           solid->radius[0]);
    case WF_BEAD: {
        const double wide = solid->radius[0] * solid->radius[0],
                     tall = solid->radius[1] * solid->radius[1];
        const wf_v3 stretched = wf_v3_along(wf_v3_scale(across, wide), solid->normal, along * tall);
        return wf_v3_along(further(solid->a, solid->b, direction), stretched,
                           1 / sqrt(wf_v3_dot(stretched, direction) + 1e-300));
    }
    case WF_HULL:
        break;
    }
    wf_v3 best = solid->points[0];
    for (size_t i = 1; i < solid->point_count; i++)
        best = further(best, solid->points[i], direction);
    return best;
}

static wf_v3 posed_support(const wf_convex *solid, const wf_frame *pose, wf_v3 direction)
{
    return wf_frame_point(pose,
                          wf_convex_support(solid, wf_frame_local_direction(pose, direction)));
}

wf_v3 wf_sweep_support(const wf_sweep *sweep, wf_v3 direction)
{
    wf_v3 point = posed_support(sweep->solid, &sweep->to, direction);
    if (!sweep->is_still)
        point = further(posed_support(sweep->solid, &sweep->from, direction), point, direction);
    return sweep->margin > 0 ? wf_v3_along(point, wf_v3_unit(direction), sweep->margin) : point;
}

/* Up to four points of the difference of the two solids, and its point nearest to the origin. */
typedef struct simplex {
    wf_v3 points[4];
    int count;
    wf_v3 nearest;
} simplex;

static simplex nearer(simplex a, simplex b)
{
    return wf_v3_dot(a.nearest, a.nearest) <= wf_v3_dot(b.nearest, b.nearest) ? a : b;
}

/* These three keep only the points that the nearest one lies between. `newest` is always one. */
static simplex reduce_line(wf_v3 newest, wf_v3 b)
{
    const wf_v3 edge = wf_v3_sub(b, newest);
    const double along = -wf_v3_dot(newest, edge), length = wf_v3_dot(edge, edge);
    if (along <= 0)
        return (simplex){{newest}, 1, newest};
    return (simplex){
        {newest, b}, 2, along >= length ? b : wf_v3_along(newest, edge, along / length)};
}

static simplex reduce_triangle(wf_v3 newest, wf_v3 b, wf_v3 c)
{
    const wf_v3 normal = wf_v3_cross(wf_v3_sub(b, newest), wf_v3_sub(c, newest));
    const double size = wf_v3_dot(normal, normal);
    if (size > 0 && wf_v3_dot(wf_v3_cross(newest, b), normal) >= 0 &&
        wf_v3_dot(wf_v3_cross(b, c), normal) >= 0 && wf_v3_dot(wf_v3_cross(c, newest), normal) >= 0)
        return (simplex){{newest, b, c}, 3, wf_v3_scale(normal, wf_v3_dot(newest, normal) / size)};
    return nearer(reduce_line(newest, b), reduce_line(newest, c));
}

static simplex reduce_tetrahedron(wf_v3 newest, const wf_v3 *base)
{
    simplex best = {.nearest = {INFINITY, 0, 0}};
    for (int i = 0; i < 3; i++) {
        const wf_v3 b = base[i], c = base[(i + 1) % 3], opposite = base[(i + 2) % 3];
        const wf_v3 normal = wf_v3_cross(wf_v3_sub(b, newest), wf_v3_sub(c, newest));
        const bool origin_outside =
            wf_v3_dot(normal, newest) * wf_v3_dot(normal, wf_v3_sub(opposite, newest)) >= 0;
        if (origin_outside)
            best = nearer(best, reduce_triangle(newest, b, c));
    }
    return best.count ? best : (simplex){.count = 4};
}

bool wf_sweep_meets(const wf_sweep *sweep, const wf_convex *other)
{
    simplex s = {.nearest = wf_v3_sub(wf_frame_point(&sweep->to, sweep->solid->a), other->a)};
    if (wf_v3_dot(s.nearest, s.nearest) == 0)
        s.nearest = WF_UP;
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        const wf_v3 point = wf_v3_sub(wf_sweep_support(sweep, wf_v3_scale(s.nearest, -1)),
                                      wf_convex_support(other, s.nearest));
        if (wf_v3_dot(point, s.nearest) > 0)
            return false; /* a plane parts them */
        s = s.count == 0   ? (simplex){{point}, 1, point}
            : s.count == 1 ? reduce_line(point, s.points[0])
            : s.count == 2 ? reduce_triangle(point, s.points[0], s.points[1])
                           : reduce_tetrahedron(point, s.points);
        if (wf_v3_dot(s.nearest, s.nearest) < TOUCHING * TOUCHING)
            return true;
    }
    return true; /* no parting plane was found, and that is the safe answer */
}

#include "core/geometry/frame.h"

wf_frame wf_frame_inverse(const wf_frame *frame)
{
    return (wf_frame){{frame->x.x, frame->y.x, frame->z.x},
                      {frame->x.y, frame->y.y, frame->z.y},
                      {frame->x.z, frame->y.z, frame->z.z},
                      wf_v3_scale(wf_frame_local_direction(frame, frame->origin), -1)};
}

wf_frame wf_frame_from(wf_v3 origin, wf_quat rotation)
{
    const double w = rotation.w, x = rotation.x, y = rotation.y, z = rotation.z;
    const double s = 2 / wf_quat_dot(rotation, rotation);
    return (wf_frame){{1 - s * (y * y + z * z), s * (x * y + w * z), s * (x * z - w * y)},
                      {s * (x * y - w * z), 1 - s * (x * x + z * z), s * (y * z + w * x)},
                      {s * (x * z + w * y), s * (y * z - w * x), 1 - s * (x * x + y * y)},
                      origin};
}

wf_quat wf_frame_quat(const wf_frame *frame)
{
    /* Row i is 4 q[i] q. The row with the largest q[i] loses no precision (Shepperd 1978). */
    const wf_v3 x = frame->x, y = frame->y, z = frame->z;
    const double rows[4][4] = {
        {1 + x.x + y.y + z.z, y.z - z.y, z.x - x.z, x.y - y.x},
        {y.z - z.y, 1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z},
        {z.x - x.z, x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y},
        {x.y - y.x, z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z},
    };
    int best = 0;
    for (int i = 1; i < 4; i++)
        if (rows[i][i] > rows[best][best])
            best = i;
    const wf_quat q = wf_quat_of(rows[best]);
    const double scale = 1 / sqrt(wf_quat_dot(q, q));
    return (wf_quat){q.w * scale, q.x * scale, q.y * scale, q.z * scale};
}

bool wf_frame_from_points(wf_v3 origin, wf_v3 on_x, wf_v3 in_plane, wf_frame *out)
{
    const wf_v3 x = wf_v3_unit(wf_v3_sub(on_x, origin));
    const wf_v3 up = wf_v3_cross(x, wf_v3_unit(wf_v3_sub(in_plane, origin)));
    if (wf_v3_length(up) < sin(wf_radians(2)))
        return false;
    const wf_v3 z = wf_v3_unit(up);
    *out = (wf_frame){x, wf_v3_cross(z, x), z, origin};
    return true;
}

double wf_frame_angle(const wf_frame *a, const wf_frame *b)
{
    /* The squared distances between matching axes add up to 8 sin²(angle / 2). */
    const wf_v3 x = wf_v3_sub(a->x, b->x), y = wf_v3_sub(a->y, b->y), z = wf_v3_sub(a->z, b->z);
    return 2 * asin(wf_min(1, sqrt((wf_v3_dot(x, x) + wf_v3_dot(y, y) + wf_v3_dot(z, z)) / 8)));
}

wf_frame wf_frame_between(const wf_frame *a, const wf_frame *b, double t)
{
    const wf_quat from = wf_frame_quat(a), to = wf_frame_quat(b);
    const double cosine = wf_quat_dot(from, to), half = acos(wf_min(1, fabs(cosine)));
    const double stay = half < 1e-6 ? 1 - t : sin((1 - t) * half);
    const double go = copysign(1, cosine) * (half < 1e-6 ? t : sin(t * half));
    return wf_frame_from(wf_v3_mix(a->origin, b->origin, t),
                         (wf_quat){stay * from.w + go * to.w, stay * from.x + go * to.x,
                                   stay * from.y + go * to.y, stay * from.z + go * to.z});
}

wf_quat wf_quat_about(wf_v3 unit_axis, double angle)
{
    const wf_v3 v = wf_v3_scale(unit_axis, sin(angle / 2));
    return (wf_quat){cos(angle / 2), v.x, v.y, v.z};
}

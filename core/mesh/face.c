/* Cuts a face into triangles by clipping ears in its own plane (Meisters 1975). */
#include "core/geometry/vector.h"
#include "core/mesh/formats.h"

/* A corner in the ring of those that are left. */
typedef struct node {
    wf_v2 at;
    size_t before, after;
    bool is_ear;
} node;

enum { SMALL_FACE = 16 };

/* Lays the corners out in the face's mean plane, anticlockwise. */
static void flatten(const wf_mesh *mesh, const uint32_t *corners, size_t count, node *ring)
{
    const vec3s *const vertices = mesh->vertices.at;
    const wf_v3 first = wf_widen(vertices[corners[0]]);
    wf_v3 normal = {0};
    for (size_t i = 2; i < count; i++)
        normal = wf_v3_add(normal, wf_v3_cross(wf_v3_sub(wf_widen(vertices[corners[i - 1]]), first),
                                               wf_v3_sub(wf_widen(vertices[corners[i]]), first)));
    /* Dropping a coordinate, unlike turning the plane, keeps points in line exactly so. */
    const double along[3] = {normal.x, normal.y, normal.z};
    int up = fabs(along[0]) > fabs(along[1]) ? 0 : 1;
    up = fabs(along[2]) > fabs(along[up]) ? 2 : up;
    const int u = (up + (along[up] < 0 ? 2 : 1)) % 3, v = 3 - up - u;
    for (size_t i = 0; i < count; i++)
        ring[i] = (node){{vertices[corners[i]].raw[u], vertices[corners[i]].raw[v]},
                         (i + count - 1) % count,
                         (i + 1) % count};
}

static double turn(wf_v2 a, wf_v2 b, wf_v2 c)
{
    return wf_v2_cross(wf_v2_sub(b, a), wf_v2_sub(c, b));
}

static double turn_at(const node *ring, size_t i)
{
    return turn(ring[ring[i].before].at, ring[i].at, ring[ring[i].after].at);
}

static bool same_point(wf_v2 a, wf_v2 b)
{
    return a.x == b.x && a.y == b.y;
}

static bool is_ear(const node *ring, size_t i, bool convex)
{
    if (turn_at(ring, i) <= 0)
        return false;
    const wf_v2 a = ring[ring[i].before].at, b = ring[i].at, c = ring[ring[i].after].at;
    for (size_t k = ring[ring[i].after].after; !convex && k != ring[i].before; k = ring[k].after) {
        const wf_v2 p = ring[k].at;
        /* A face with a slit to a hole passes through some points twice. */
        if (turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0 && !same_point(p, a) &&
            !same_point(p, b) && !same_point(p, c))
            return false;
    }
    return true;
}

/* The first ear from `start` on; failing that a flat corner, which costs no area, or `start`. */
static size_t next_ear(const node *ring, size_t start, size_t left)
{
    size_t i = start;
    for (size_t tried = 0; tried < left; tried++, i = ring[i].after)
        if (ring[i].is_ear)
            return i;
    for (size_t tried = 0; tried < left && turn_at(ring, i) != 0; tried++)
        i = ring[i].after;
    return i;
}

static wf_status clip_ears(wf_mesh *mesh, const uint32_t *corners, size_t count, node *ring,
                           bool *tangled, wf_place place, wf_error *err)
{
    flatten(mesh, corners, count, ring);
    bool convex = true;
    for (size_t i = 0; i < count; i++)
        convex &= turn_at(ring, i) > 0;
    for (size_t i = 0; i < count; i++)
        ring[i].is_ear = is_ear(ring, i, convex);
    /* Starting at the second corner cuts a convex face as a fan from the first, as is usual. */
    for (size_t left = count, i = 1; left >= 3; left--) {
        i = next_ear(ring, i, left);
        const size_t before = ring[i].before, after = ring[i].after;
        *tangled |= turn_at(ring, i) < 0;
        const wf_triangle ear = {{corners[before], corners[i], corners[after]}};
        WF_TRY(wf_mesh_add_triangle(mesh, ear, place, err));
        ring[before].after = after;
        ring[after].before = before;
        ring[before].is_ear = is_ear(ring, before, convex);
        ring[after].is_ear = is_ear(ring, after, convex);
        i = after;
    }
    return WF_OK;
}

wf_status wf_mesh_add_face(wf_mesh *mesh, const uint32_t *corners, size_t count, bool *tangled,
                           wf_place place, wf_error *err)
{
    if (count <= 3)
        return wf_mesh_add_triangle(mesh, (wf_triangle){{corners[0], corners[1], corners[2]}},
                                    place, err);
    node small[SMALL_FACE];
    node *const ring = count <= SMALL_FACE ? small : malloc(count * sizeof *ring);
    if (!ring)
        return WF_OUT_OF_MEMORY(err);
    const wf_status status = clip_ears(mesh, corners, count, ring, tangled, place, err);
    if (ring != small)
        free(ring);
    return status;
}

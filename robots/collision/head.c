/* A mesh is cut into slabs along the tool's axis, thin near the tip and thicker further up. Each
 * separate island of a slab gets a prism round it, so the pieces hold the mesh with little to
 * spare. */
#include "robots/collision/parts.h"

enum { SIDES = 16, MOST_ISLANDS = 8 };

#define SLAB_GROWTH 0.2 /* a slab's thickness, over its distance from the tip */

/* In the tool's frame: how far an island reaches in each of the SIDES directions, and along z. */
typedef struct island {
    double reach[SIDES];
    double low, high;
} island;

typedef struct slab {
    wf_v2 ways[SIDES];
    island islands[MOST_ISLANDS + 1];
    int count;
} slab;

static void include_point(const slab *s, island *into, wf_v3 point)
{
    for (int k = 0; k < SIDES; k++)
        into->reach[k] = wf_max(into->reach[k], wf_v2_dot(s->ways[k], (wf_v2){point.x, point.y}));
    into->low = wf_min(into->low, point.z);
    into->high = wf_max(into->high, point.z);
}

static bool islands_touch(const island *a, const island *b)
{
    for (int k = 0; k < SIDES; k++)
        if (a->reach[k] + b->reach[(k + SIDES / 2) % SIDES] < -1e-6)
            return false;
    return true;
}

static void add_island(slab *s, island added)
{
    for (int i = s->count - 1; i >= 0; i--) {
        if (s->count < MOST_ISLANDS && !islands_touch(&s->islands[i], &added))
            continue;
        for (int k = 0; k < SIDES; k++)
            added.reach[k] = wf_max(added.reach[k], s->islands[i].reach[k]);
        added.low = wf_min(added.low, s->islands[i].low);
        added.high = wf_max(added.high, s->islands[i].high);
        s->islands[i] = s->islands[--s->count];
    }
    s->islands[s->count++] = added;
}

static void add_triangle(slab *s, const wf_v3 corners[3], double low, double high)
{
    island part = {.low = INFINITY, .high = -INFINITY};
    for (int k = 0; k < SIDES; k++)
        part.reach[k] = -INFINITY;
    for (int i = 0; i < 3; i++) {
        const wf_v3 a = corners[i], b = corners[(i + 1) % 3];
        if (a.z >= low && a.z <= high)
            include_point(s, &part, a);
        for (int face = 0; face < 2; face++) {
            const double level = face ? high : low;
            if ((a.z < level) != (b.z < level))
                include_point(s, &part, wf_v3_mix(a, b, (level - a.z) / (b.z - a.z)));
        }
    }
    if (part.low <= part.high)
        add_island(s, part);
}

static bool add_prism(const slab *s, const island *from, const wf_frame *tcp, const char *name,
                      wf_arena *arena, wf_head *head)
{
    wf_v3 *const points = wf_arena_alloc(arena, sizeof *points * 2 * SIDES);
    if (!points)
        return false;
    const wf_v2 middle = {(from->reach[0] - from->reach[SIDES / 2]) / 2,
                          (from->reach[SIDES / 4] - from->reach[3 * SIDES / 4]) / 2};
    double radius = 0;
    for (int k = 0; k < SIDES; k++) {
        /* Where two neighbouring sides meet. */
        const int next = (k + 1) % SIDES;
        const wf_v2 way = s->ways[k], next_way = s->ways[next];
        const double slide = (from->reach[next] - from->reach[k] * wf_v2_dot(way, next_way)) /
                             wf_v2_cross(way, next_way);
        const wf_v2 corner = wf_v2_along(wf_v2_scale(way, from->reach[k]), wf_v2_left(way), slide);
        radius = wf_max(radius, wf_v2_distance(corner, middle));
        points[k] = wf_frame_point(tcp, (wf_v3){corner.x, corner.y, from->low});
        points[SIDES + k] = wf_frame_point(tcp, (wf_v3){corner.x, corner.y, from->high});
    }
    const wf_convex prism = {WF_HULL,
                             wf_frame_point(tcp, (wf_v3){middle.x, middle.y, from->high}),
                             wf_frame_point(tcp, (wf_v3){middle.x, middle.y, from->low}),
                             {radius, radius},
                             tcp->z,
                             points,
                             (size_t)2 * SIDES};
    return WF_PUSH(*head, (wf_head_piece){name, prism});
}

static bool holds_tip(const island *piece)
{
    for (int k = 0; k < SIDES; k++)
        if (piece->reach[k] < -0.5)
            return false;
    return true;
}

/* Cuts the slab between two depths. `orifice` drops the island round the tip, if it is narrow. */
static bool add_slab(const wf_body *body, const wf_frame *tcp, double low, double high,
                     double orifice, wf_arena *arena, wf_head *head)
{
    const wf_frame flange_in_tool = wf_frame_inverse(tcp);
    slab s = {.count = 0};
    for (int k = 0; k < SIDES; k++)
        s.ways[k] = (wf_v2){cos(2 * WF_PI * k / SIDES), sin(2 * WF_PI * k / SIDES)};
    for (size_t t = 0; t < body->mesh->triangles.count; t++) {
        wf_v3 corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = wf_frame_point(
                &flange_in_tool,
                wf_widen(body->mesh->vertices.at[body->mesh->triangles.at[t].corner[k]]));
        add_triangle(&s, corners, low, high);
    }
    for (int i = 0; i < s.count; i++) {
        const island *const piece = &s.islands[i];
        const bool printing =
            holds_tip(piece) && piece->reach[0] < orifice && piece->reach[SIDES / 4] < orifice;
        if (!printing && !add_prism(&s, piece, tcp, body->name, arena, head))
            return false;
    }
    return true;
}

static bool add_mesh(const wf_body *body, const wf_frame *tcp, double bead, wf_arena *arena,
                     wf_head *head)
{
    double back = 0, front = 0;
    for (size_t i = 0; i < body->mesh->vertices.count; i++) {
        const double z =
            wf_v3_dot(wf_v3_sub(wf_widen(body->mesh->vertices.at[i]), tcp->origin), tcp->z);
        back = wf_min(back, z);
        front = wf_max(front, z);
    }
    const double contact = 2 * bead;
    if (!add_slab(body, tcp, -contact, wf_min(front, bead), 10 * bead, arena, head) ||
        (front > bead && !add_slab(body, tcp, bead, front, 0, arena, head)))
        return false;
    for (double depth = contact; - depth > back;) {
        const double next = depth + wf_max(bead, SLAB_GROWTH * depth);
        if (!add_slab(body, tcp, -next, -depth, 0, arena, head))
            return false;
        depth = next;
    }
    return true;
}

/* Cuts back a cone that ends at the tip, by a bead and by the orifice's own radius: that much may
 * dip into the bead when the tool leans. False if nothing is left. */
static bool trim_cone(wf_convex *cone, wf_v3 tip, double bead)
{
    if (wf_v3_distance(cone->b, tip) < wf_v3_distance(cone->a, tip))
        *cone = wf_cone(cone->b, cone->a, cone->radius[1], cone->radius[0]);
    const double cut = bead + wf_min(cone->radius[0], 2 * bead) - wf_v3_distance(cone->a, tip),
                 length = wf_v3_distance(cone->a, cone->b);
    if (cut >= length)
        return false;
    if (cut > 0)
        *cone = wf_cone(wf_v3_mix(cone->a, cone->b, cut / length), cone->b,
                        wf_mix(cone->radius[0], cone->radius[1], cut / length), cone->radius[1]);
    return true;
}

bool wf_head_make(const wf_rig *rig, size_t tool, double bead, wf_arena *arena, wf_head *head)
{
    const wf_frame *const tcp = &rig->tools[tool].tcp;
    for (size_t i = 0; i < rig->head.count; i++) {
        const wf_body *const body = &rig->head.at[i];
        wf_head_piece piece = {body->name, body->solid};
        if (body->mesh) {
            if (!add_mesh(body, tcp, bead, arena, head))
                return false;
        } else if ((piece.solid.kind != WF_CONE || trim_cone(&piece.solid, tcp->origin, bead)) &&
                   !WF_PUSH(*head, piece)) {
            return false;
        }
    }
    return true;
}

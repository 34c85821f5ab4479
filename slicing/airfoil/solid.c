/* The wing as a closed mesh. Both sides are cut at the same stations, so the ends are plain strips.
 */
#include "slicing/airfoil/stages.h"

enum { STATIONS = 160 };

/* Where the sides meet or cross, this much keeps their vertices apart. */
#define LEAST_THICKNESS 0.002 /* mm */

/* Past the end of the shorter side, the base leads to the end of the longer. */
static double height_at(const wf_skin_side *side, wf_v2 far_end, double x)
{
    const wf_v2 base[2] = {side->points.at[side->tail], far_end};
    return x > base[0].x ? wf_side_height(base, 2, x)
                         : wf_side_height(side->points.at, side->tail + 1, x);
}

static bool add_quad(wf_mesh *mesh, uint32_t a, uint32_t b, uint32_t c, uint32_t d)
{
    return WF_PUSH(mesh->triangles, (wf_triangle){{a, b, c}}) &&
           WF_PUSH(mesh->triangles, (wf_triangle){{a, c, d}});
}

bool wf_skin_solid(const wf_skin *skin, double span, wf_mesh *solid)
{
    const wf_v2 upper_end = skin->upper.points.at[skin->upper.tail],
                lower_end = skin->lower.points.at[skin->lower.tail];
    const wf_v2 far_end = upper_end.x > lower_end.x ? upper_end : lower_end;
    for (uint32_t i = 0; i <= STATIONS; i++) {
        const double x =
            wf_mix(skin->upper.points.at[0].x, far_end.x, (1 - cos(WF_PI * i / STATIONS)) / 2);
        /* Rounding must not carry the last station past a square tail. */
        const double at = wf_min(x, far_end.x - 1e-6), top = height_at(&skin->upper, far_end, at);
        const double bottom = wf_min(height_at(&skin->lower, far_end, at), top - LEAST_THICKNESS);
        const wf_v3 ring[4] = {{x, 0, bottom}, {x, span, bottom}, {x, span, top}, {x, 0, top}};
        for (uint32_t k = 0, here = 4 * i; k < 4; k++) {
            const uint32_t next = (k + 1) % 4;
            if (!WF_PUSH(solid->vertices, wf_narrow(ring[k])) ||
                (i > 0 && !add_quad(solid, here - 4 + k, here - 4 + next, here + next, here + k)))
                return false;
        }
    }
    const uint32_t last = 4 * STATIONS;
    return add_quad(solid, 3, 2, 1, 0) && add_quad(solid, last, last + 1, last + 2, last + 3);
}

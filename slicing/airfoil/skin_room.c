/* The medial axis of the skin, as the largest empty circle at each sample. A circle that touches at
 * p with normal n and passes through q has the radius |q - p|² / (2 (q - p)·n), so the largest
 * empty one has the least such radius over all q. */
#include "slicing/airfoil/skin.h"

enum { BLOCK = 24 };

typedef struct disc {
    wf_v2 centre;
    double radius;
} disc;

/* A side's points, with a disc round each block of them so that most can be passed over. */
typedef struct cloud {
    const wf_points *points;
    disc *bounds;
} cloud;

static size_t block_end(const wf_points *points, size_t first)
{
    return first + BLOCK < points->count ? first + BLOCK : points->count;
}

static cloud cloud_of(const wf_points *points)
{
    const cloud made = {points, calloc(points->count / BLOCK + 1, sizeof(disc))};
    for (size_t first = 0; made.bounds && first < points->count; first += BLOCK) {
        const size_t end = block_end(points, first);
        disc *const bound = &made.bounds[first / BLOCK];
        bound->centre = points->at[(first + end) / 2];
        for (size_t i = first; i < end; i++)
            bound->radius = wf_max(bound->radius, wf_v2_distance(bound->centre, points->at[i]));
    }
    return made;
}

static bool shrink_to(wf_v2 touch, wf_v2 normal, wf_v2 point, double *radius)
{
    const wf_v2 offset = wf_v2_sub(point, touch);
    const double squared = wf_v2_dot(offset, offset), twice_depth = 2 * wf_v2_dot(offset, normal);
    if (squared < 1e-10 || squared >= *radius * twice_depth)
        return false;
    *radius = squared / twice_depth;
    return true;
}

/* *guess is the point that limited the last circle. Its neighbours likely limit this one. */
static double largest_circle(const cloud *obstacle, wf_v2 touch, wf_v2 normal, double radius,
                             size_t *guess)
{
    const wf_points *const points = obstacle->points;
    (void)shrink_to(touch, normal, points->at[*guess], &radius);
    for (size_t first = 0; first < points->count; first += BLOCK) {
        const disc *const bound = &obstacle->bounds[first / BLOCK];
        const wf_v2 apart = wf_v2_sub(wf_v2_along(touch, normal, radius), bound->centre);
        if (wf_v2_dot(apart, apart) > (radius + bound->radius) * (radius + bound->radius))
            continue;
        for (size_t i = first, end = block_end(points, first); i < end; i++)
            if (shrink_to(touch, normal, points->at[i], &radius))
                *guess = i;
    }
    return radius;
}

/* In a tail only a few samples thick, a circle slips between them, and sides that cross have no
 * circle at all. There the sides are nearly parallel, so their height apart serves. */
static double thin_tail_thickness(const wf_skin *skin, const wf_points *other, wf_v2 point,
                                  wf_v2 inward)
{
    if (fabs(inward.y) < 0.5 || point.x < 0.05 * skin->base_point.x || point.x > WF_LAST(*other).x)
        return INFINITY;
    const double thickness =
        (wf_side_height(other->at, other->count, point.x) - point.y) * inward.y;
    return thickness < 4 * skin->step ? thickness : INFINITY;
}

static void measure_side(wf_skin *skin, wf_skin_side *side, const cloud *own, const cloud *other,
                         const wf_skin_scale *scale)
{
    size_t across = 0, inside = 0, outside = 0;
    for (size_t i = 0; i < side->points.count; i++) {
        wf_skin_sample *const sample = &side->samples[i];
        const wf_v2 point = side->points.at[i], inward = sample->inward;
        const double radius = largest_circle(other, point, inward, scale->chord, &across);
        sample->thickness =
            wf_min(2 * radius, thin_tail_thickness(skin, other->points, point, inward));
        sample->room = largest_circle(own, point, inward, radius + scale->bead_height, &inside);
        sample->room_outside =
            largest_circle(own, point, wf_v2_scale(inward, -1), scale->depth_outside, &outside);
        if (i <= side->tail)
            skin->thickness = wf_max(skin->thickness, wf_min(sample->thickness, 2 * sample->room));
    }
}

bool wf_skin_measure_room(wf_skin *skin, const wf_skin_scale *scale)
{
    const cloud upper = cloud_of(&skin->upper.points), lower = cloud_of(&skin->lower.points);
    const bool ready = upper.bounds && lower.bounds;
    if (ready) {
        measure_side(skin, &skin->upper, &upper, &lower, scale);
        measure_side(skin, &skin->lower, &lower, &upper, scale);
    }
    free(upper.bounds);
    free(lower.bounds);
    return ready;
}

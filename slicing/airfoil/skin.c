#include "slicing/airfoil/skin.h"

#include "core/geometry/spline.h"

#define MOST_TURN wf_radians(1.5) /* between samples */
#define CORNER wf_radians(40)     /* away from the nose, a sharper turn is meant */

#define SPIKE wf_radians(135) /* and this is a point out of order */

enum { DENSE_KNOTS = 600, MOST_SAMPLES_PER_CHORD = 4000 };

/* The whole skin, anticlockwise from the upper tail. */
typedef struct contour {
    wf_points points, inward;
    bool out_of_memory;
} contour;

static double turn_at(const wf_v2 *knot)
{
    return fabs(wf_v2_angle(wf_v2_sub(knot[0], knot[-1]), wf_v2_sub(knot[1], knot[0])));
}

/* How many points at one end only draw the base of a blunt tail. `way` steps towards the nose. */
static size_t base_points(const wf_v2 *end, ptrdiff_t way, size_t most)
{
    size_t count = 0;
    const wf_v2 *knot = end;
    for (; count < most && fabs(knot[way].y - knot->y) > 2 * fabs(knot[way].x - knot->x);
         knot += way)
        count++;
    return count && fabs(knot->x - end->x) < 0.005 && turn_at(knot) > wf_radians(30) ? count : 0;
}

/* A point that all but repeats the one before, as where each side has a nose of its own, has no
 * direction worth following, and the spline would loop to follow it. */
static bool is_near_repeat(const wf_v2 *point)
{
    const double gap = wf_v2_distance(point[-1], point[0]);
    return gap < 1e-3 && gap < 0.1 * wf_min(wf_v2_distance(point[-2], point[-1]),
                                            wf_v2_distance(point[0], point[1]));
}

static bool choose_knots(const wf_points *outline, double chord, wf_points *knots)
{
    const size_t most = outline->count / 4, first = base_points(outline->at, 1, most);
    const size_t last = outline->count - 1 - base_points(&WF_LAST(*outline), -1, most);
    const size_t nose = wf_nose_index(outline->at, outline->count);
    wf_v2 before = outline->at[first];
    for (size_t i = first; i <= last; i++) {
        /* Between very close points, the rounding of their digits would make the normals wobble. */
        const wf_v2 point = outline->at[i];
        const double spacing = 0.0005 + 0.008 * sqrt(wf_max(point.x, 0));
        const double nearest = wf_min(wf_v2_distance(point, before),
                                      wf_v2_distance(point, outline->at[i < nose ? nose : last]));
        const double nearest_end = wf_v2_distance(point, outline->at[i < nose ? first : last]);
        /* A tail that is rounded off far more finely than any bead would only turn the tool. */
        const bool crowded =
            (outline->count > DENSE_KNOTS && nearest < spacing) || nearest_end < 0.002;
        if (crowded && i != first && i != nose && i != last)
            continue;
        if (i >= first + 2 && i < last && is_near_repeat(&outline->at[i]))
            continue;
        if (i > first && i < last && i != nose &&
            fabs(wf_v2_angle(wf_v2_sub(point, before), wf_v2_sub(outline->at[i + 1], point))) >
                SPIKE)
            continue;
        before = point;
        if (!WF_PUSH(*knots, wf_v2_scale(point, chord)))
            return false;
    }
    return true;
}

static void add_sample(contour *skin, wf_v2 point, wf_v2 inward)
{
    skin->out_of_memory |= !WF_PUSH(skin->points, point) || !WF_PUSH(skin->inward, inward);
}

static wf_v2 inward_at(const wf_cubic *piece, double t)
{
    return wf_v2_left(wf_v2_unit(wf_cubic_velocity(piece, t)));
}

/* Starts a stretch between corners. A corner gets a fan of normals, so its offset is an arc. */
static void sample_corner(contour *skin, const wf_cubic *piece)
{
    const wf_v2 to = inward_at(piece, 0), from = skin->inward.count ? WF_LAST(skin->inward) : to;
    const double turn = wf_v2_angle(from, to);
    const int steps = 1 + (int)(fabs(turn) / MOST_TURN);
    for (int i = 1; i <= steps; i++) {
        const double angle = turn * i / steps;
        add_sample(skin, piece->c[0],
                   wf_v2_along(wf_v2_scale(from, cos(angle)), wf_v2_left(from), sin(angle)));
    }
}

static void sample_piece(contour *skin, const wf_cubic *piece, double step)
{
    double t = 0, stride = 0.5;
    while (t < 1 && skin->points.count > 0 && !skin->out_of_memory) {
        /* Even strides, so that no sliver is left at the end. */
        const double left = ceil((1 - t) / stride), next = left <= 1 ? 1 : t + (1 - t) / left;
        const wf_v2 point = wf_cubic_point(piece, next), inward = inward_at(piece, next);
        const bool near = wf_v2_distance(point, WF_LAST(skin->points)) <= step &&
                          wf_v2_distance(inward, WF_LAST(skin->inward)) <= MOST_TURN;
        if (near || stride < 1e-5) {
            add_sample(skin, point, inward);
            t = next;
        }
        stride *= near ? 1.1 : stride < 1e-5 ? 1 : 0.7;
    }
}

static bool sample_contour(const wf_points *knots, double chord, double step, contour *skin)
{
    wf_cubic *const pieces = malloc((knots->count + 1) * sizeof *pieces);
    skin->out_of_memory = !pieces;
    for (size_t start = 0, end = 1; end < knots->count && !skin->out_of_memory; end++) {
        const wf_v2 *const knot = &knots->at[end];
        if (end + 1 < knots->count && (knot->x < 0.05 * chord || turn_at(knot) < CORNER))
            continue;
        skin->out_of_memory = !wf_spline_fit(knots->at + start, end - start + 1, pieces);
        if (!skin->out_of_memory)
            sample_corner(skin, pieces);
        for (size_t i = 0; i < end - start; i++)
            sample_piece(skin, &pieces[i], step);
        start = end;
    }
    free(pieces);
    return !skin->out_of_memory;
}

/* Takes `count` samples from the nose on. `way` is -1 for the upper side and 1 for the lower. */
static bool take_side(const contour *skin, size_t nose, ptrdiff_t way, size_t count,
                      double extension, double step, wf_skin_side *side)
{
    const size_t more = 1 + (size_t)(extension / step);
    side->samples = calloc(count + more, sizeof *side->samples);
    if (!side->samples || !WF_RESERVE(side->points, count + more))
        return false;
    side->points.count = count + more;
    side->tail = count - 1;
    for (size_t i = 0; i < count + more; i++) {
        const size_t real = i < count ? i : side->tail;
        const ptrdiff_t from = (ptrdiff_t)nose + way * (ptrdiff_t)real;
        const wf_v2 inward = skin->inward.at[from],
                    aft = wf_v2_scale(wf_v2_left(inward), (double)-way);
        side->points.at[i] = wf_v2_along(skin->points.at[from], aft, (double)(i - real) * step);
        side->samples[i].inward = inward;
    }
    return true;
}

/* A blunt tail ends at the line between its two ends. A sharp one has no such line to speak of,
 * and ends square to its own direction. */
static void set_base(const contour *whole, const wf_skin_scale *scale, wf_skin *skin)
{
    const wf_v2 upper = whole->points.at[0], lower = WF_LAST(whole->points);
    const wf_v2 gap = wf_v2_sub(upper, lower);
    wf_v2 aft = wf_v2_left(wf_v2_sub(whole->inward.at[0], WF_LAST(whole->inward)));
    aft = aft.x > 0.5 ? wf_v2_unit(aft) : (wf_v2){1, 0};
    const bool blunt = wf_v2_cross(aft, gap) >= scale->bead_height;
    skin->base_normal = blunt ? wf_v2_scale(wf_v2_left(wf_v2_unit(gap)), -1) : aft;
    skin->base_point = wf_v2_dot(gap, aft) > 0 ? upper : lower;
    skin->base_reach =
        2 * wf_v2_length(gap) + 4 * (scale->bead_height + scale->bead_width + skin->step);
}

static bool split_at_nose(const contour *whole, const wf_skin_scale *scale, wf_skin *skin)
{
    const size_t count = whole->points.count, nose = wf_nose_index(whole->points.at, count);
    const double extension =
        wf_v2_distance(whole->points.at[0], WF_LAST(whole->points)) + scale->bead_width;
    set_base(whole, scale, skin);
    return take_side(whole, nose, -1, nose + 1, extension, skin->step, &skin->upper) &&
           take_side(whole, nose, 1, count - nose, extension, skin->step, &skin->lower);
}

wf_status wf_skin_make(const wf_outline *outline, const wf_skin_scale *scale, wf_skin *out,
                       wf_error *err)
{
    *out = (wf_skin){.step = wf_max(wf_min(scale->bead_width / 4, scale->bead_height / 2),
                                    scale->chord / MOST_SAMPLES_PER_CHORD)};
    wf_points knots = {0};
    contour whole = {0};
    const bool made = choose_knots(&outline->points, scale->chord, &knots) &&
                      sample_contour(&knots, scale->chord, out->step, &whole) &&
                      whole.points.count > 0 && split_at_nose(&whole, scale, out) &&
                      wf_skin_measure_room(out, scale);
    WF_RELEASE(knots);
    WF_RELEASE(whole.points);
    WF_RELEASE(whole.inward);
    return made ? WF_OK : WF_OUT_OF_MEMORY(err);
}

void wf_skin_free(wf_skin *skin)
{
    WF_RELEASE(skin->upper.points);
    WF_RELEASE(skin->lower.points);
    free(skin->upper.samples);
    free(skin->lower.samples);
    *skin = (wf_skin){0};
}

#include "slicing/airfoil/course.h"

#include "core/toolpath/thin.h"

/* Finer than any machine's own tolerance, which is applied later. */
static const wf_thinning FIDELITY = {.chord = 0.004,
                                     .angle = 0.5 * WF_PI / 180,
                                     .section = 0.08,
                                     .least_length = 0.15,
                                     .coarse_chord = 0.01};

bool wf_course_add(wf_course *course, wf_v2 tip, wf_v2 normal, double height)
{
    wf_course_point point = {tip, normal, height, 0, 0};
    if (course->count) {
        const wf_course_point *const last = &WF_LAST(*course);
        const double step = wf_v2_distance(last->tip, tip);
        if (step < 1e-6)
            return true;
        point.distance = last->distance + step;
        point.area = last->area + step * (last->height + height) / 2;
    }
    return WF_PUSH(*course, point);
}

/* The index of the first point beyond a distance, or of the last point. */
static size_t index_after(const wf_course *course, double distance)
{
    size_t low = 0, high = course->count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(course->at[middle].distance <= distance ? &low : &high) = middle;
    }
    return high;
}

static wf_course_point point_at(const wf_course *course, double distance)
{
    const wf_course_point *const b = &course->at[index_after(course, distance)], *const a = b - 1;
    const double t = (distance - a->distance) / (b->distance - a->distance);
    return (wf_course_point){
        wf_v2_mix(a->tip, b->tip, t), wf_v2_unit(wf_v2_mix(a->normal, b->normal, t)),
        wf_mix(a->height, b->height, t), distance, wf_mix(a->area, b->area, t)};
}

static double mean_height(const wf_course_point *from, const wf_course_point *to)
{
    const double length = to->distance - from->distance;
    return fabs(length) > 1e-6 ? (to->area - from->area) / length : to->height;
}

static wf_move move_to(const wf_pen *pen, const wf_course_point *point, double y, double width,
                       double height)
{
    return wf_pen_move(pen, (wf_v3){point->tip.x, y, point->tip.y},
                       (wf_v3){point->normal.x, 0, point->normal.y}, width, height);
}

static size_t pass_count(double across, double width)
{
    return (size_t)wf_max(1, round(across / width));
}

/* Where a zigzag starts. */
typedef struct corner {
    bool at_tail, at_far_side;
} corner;

/* One pass along the course at y = 0. It stops short by `inset` for the step-over's sake. */
static void trace_pass(const wf_course *course, const wf_pen *pen, double width, double inset,
                       wf_toolpath *pass)
{
    const wf_course_point end = point_at(course, wf_course_length(course) - inset);
    wf_course_point from = point_at(course, inset);
    wf_toolpath_add(pass, move_to(pen, &from, 0, width, from.height));
    for (size_t i = index_after(course, inset); from.distance < end.distance; i++) {
        const wf_course_point to =
            course->at[i].distance < end.distance - 1e-4 ? course->at[i] : end;
        wf_toolpath_add(pass, move_to(pen, &to, 0, width, mean_height(&from, &to)));
        from = to;
    }
    wf_toolpath_thin(pass, &FIDELITY);
}

static void lay_along_chord(const wf_course *course, double span, corner start, wf_pen *pen)
{
    const size_t passes = pass_count(span, pen->process->width);
    const double width = span / (double)passes;
    wf_toolpath pass = {0};
    trace_pass(course, pen, width, wf_min(width / 2, wf_course_length(course) / 4), &pass);
    if (pass.failure != WF_OK)
        pen->path->failure = pass.failure;

    const size_t last = pass.moves.count - 1;
    for (size_t p = 0; p < passes && pen->path->failure == WF_OK; p++) {
        const bool backwards = start.at_tail != (p % 2 == 1);
        const double offset = ((double)p + 0.5) * width;
        for (size_t i = 0; i <= last; i++) {
            /* A step-over, i = 0, lays the same bead as the move after it. */
            const size_t bead = i ? i : 1;
            wf_move move = pass.moves.at[backwards ? last - i : i];
            move.height = pass.moves.at[backwards ? last - bead + 1 : bead].height;
            move.tip.y = (float)(start.at_far_side ? span - offset : offset);
            if (p == 0 && i == 0)
                wf_pen_travel(pen, move);
            else
                wf_pen_lay(pen, move);
        }
    }
    wf_toolpath_free(&pass);
}

/* Follows the course between two passes, so that round the nose it does not cut the corner. */
static void step_over(const wf_course *course, const wf_course_point *from,
                      const wf_course_point *to, double y, double width, wf_pen *pen)
{
    const wf_course_point middle = point_at(course, (from->distance + to->distance) / 2);
    const double bulge = wf_v2_distance(middle.tip, wf_v2_mix(from->tip, to->tip, 0.5));
    const int steps = (int)wf_clamp(ceil(sqrt(bulge / FIDELITY.coarse_chord)), 1,
                                    ceil(width / FIDELITY.least_length));
    for (int i = 1; i <= steps; i++) {
        const wf_course_point point =
            point_at(course, wf_mix(from->distance, to->distance, (double)i / steps));
        wf_pen_lay(pen, move_to(pen, &point, y, width, mean_height(from, to)));
    }
}

static void lay_along_span(const wf_course *course, double span, corner start, wf_pen *pen)
{
    const size_t passes = pass_count(wf_course_length(course), pen->process->width);
    const double width = wf_course_length(course) / (double)passes,
                 inset = wf_min(width / 2, span / 4);
    wf_course_point before = course->at[0];
    for (size_t p = 0; p < passes && pen->path->failure == WF_OK; p++) {
        const double near_edge = (double)(start.at_tail ? passes - 1 - p : p) * width;
        const wf_course_point station = point_at(course, near_edge + width / 2);
        const wf_course_point edges[2] = {point_at(course, near_edge),
                                          point_at(course, near_edge + width)};
        const double height = mean_height(&edges[0], &edges[1]);
        const double y = start.at_far_side != (p % 2 == 1) ? span - inset : inset;
        if (p == 0)
            wf_pen_travel(pen, move_to(pen, &station, y, width, height));
        else
            step_over(course, &before, &station, y, width, pen);
        wf_pen_lay(pen, move_to(pen, &station, span - y, width, height));
        before = station;
    }
}

void wf_course_lay(const wf_course *course, wf_pass_way way, double span, wf_pen *pen)
{
    const wf_v3 now = wf_pen_position(pen);
    const corner start = {now.x > (course->at[0].tip.x + WF_LAST(*course).tip.x) / 2,
                          now.y > span / 2};
    if (way == WF_ALONG_CHORD)
        lay_along_chord(course, span, start, pen);
    else
        lay_along_span(course, span, start, pen);
}

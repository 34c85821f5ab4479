/* The wing's shells. Where the section is T thick it holds round(T / h) beads, shared between the
 * two sides, and the innermost upper one takes up the remainder. That one lies on top of whatever
 * is beneath it, so its height can vary while every tip stays on a true offset of the skin. */
#include "slicing/airfoil/course.h"
#include "slicing/airfoil/stages.h"

typedef struct shell {
    const wf_skin *skin;
    const wf_skin_side *side;
    bool upper;
    int index;     /* from the skin inward */
    double height; /* nominal */
} shell;

/* A shell at one sample of its side. */
typedef struct station {
    wf_v2 tip, normal;
    double height;
    double margin; /* the shell exists where this is not negative */
} station;

static double tip_depth(const shell *s)
{
    return (s->index + !s->upper) * s->height;
}

static station station_at(const shell *s, size_t i)
{
    const wf_skin_sample *const sample = &s->side->samples[i];
    const wf_v2 point = s->side->points.at[i];
    station at = {wf_v2_along(point, sample->inward, tip_depth(s)),
                  wf_v2_scale(sample->inward, s->upper ? -1 : 1), s->height, 0};

    /* In layers: what is left once all shells further out, on both sides, are laid. */
    const double left = sample->thickness / s->height - 2 * s->index,
                 thickest = 1 + WF_THINNEST_BEAD;
    const double over_lower = left < thickest ? left : left - 1;
    if (s->upper && over_lower < thickest)
        at.height *= wf_max(over_lower, WF_THINNEST_BEAD);
    /* The upper skin runs out to the full chord, however thin the tail. */
    at.margin = s->upper && s->index == 0
                    ? INFINITY
                    : (left - (s->upper ? WF_THINNEST_BEAD : thickest)) * s->height;

    const wf_skin *const skin = s->skin;
    if (i > s->side->tail ||
        wf_v2_distance(point, s->side->points.at[s->side->tail]) < skin->base_reach) {
        const wf_v2 centre = wf_v2_along(at.tip, at.normal, -at.height / 2);
        at.margin =
            wf_min(at.margin, wf_v2_dot(wf_v2_sub(skin->base_point, centre), skin->base_normal));
    }
    /* A round tail's own normals reach its end, so it is not extended. */
    if (i > s->side->tail && fabs(sample->inward.y) < 0.5)
        at.margin = -INFINITY;
    return at;
}

/* Adds the point between two stations where the shell starts or ends. */
static bool add_end(wf_course *course, const station *inside, const station *outside)
{
    const double t =
        isfinite(inside->margin) ? inside->margin / (inside->margin - outside->margin) : 0;
    return wf_course_add(course, wf_v2_mix(inside->tip, outside->tip, t),
                         wf_v2_unit(wf_v2_mix(inside->normal, outside->normal, t)), inside->height);
}

/* Traces the shell's next unbroken piece from sample *next on. False if memory ran out. */
static bool trace_piece(const shell *s, size_t *next, wf_course *course)
{
    const double longest_step = 4 * s->skin->step + s->height;
    station before = {0};
    bool has_before = false;
    for (course->count = 0; *next < s->side->points.count; ++*next) {
        /* Here the offset has looped over itself. The samples on either side meet in a corner. */
        if (s->side->samples[*next].room < tip_depth(s) * (1 - 1e-6))
            continue;
        const station at = station_at(s, *next);
        const bool joined =
            has_before && wf_v2_distance(at.tip, before.tip) < longest_step + 0.05 * tip_depth(s);
        if (course->count && (at.margin < 0 || !joined))
            return !joined || add_end(course, &before, &at);
        if (at.margin >= 0) {
            if (!course->count && joined && !add_end(course, &at, &before))
                return false;
            if (!wf_course_add(course, at.tip, at.normal, at.height))
                return false;
        }
        before = at;
        has_before = true;
    }
    return true;
}

static wf_status lay_shell(const shell *s, double span, wf_course *course, wf_pen *pen,
                           wf_error *err)
{
    /* Counting from the skins makes both outer layers run along the chord. */
    const wf_pass_way way = s->index % 2 ? WF_ALONG_SPAN : WF_ALONG_CHORD;
    const double shortest = pen->process->width * (way == WF_ALONG_SPAN ? 1 : 2);
    bool laid = false;
    for (size_t next = 0; next < s->side->points.count;) {
        if (!trace_piece(s, &next, course))
            return WF_OUT_OF_MEMORY(err);
        if (wf_course_length(course) > shortest) {
            wf_course_lay(course, way, span, pen);
            laid = true;
        }
    }
    pen->layer += laid;
    return wf_toolpath_status(pen->path, err);
}

wf_status wf_lay_shells(wf_context *ctx, const wf_skin *skin, const wf_airfoil *wing, wf_pen *pen)
{
    const double height = pen->process->layer_height;
    const int per_side = 1 + (int)(skin->thickness / height / 2);
    pen->role = WF_ROLE_SHELL;
    pen->tool = 0;
    wf_course course = {0};
    wf_status status = WF_OK;
    for (int i = 0; i < 2 * per_side && status == WF_OK; i++) {
        const bool upper = i >= per_side;
        const shell s = {skin, upper ? &skin->upper : &skin->lower, upper,
                         upper ? 2 * per_side - 1 - i : i, height};
        status = wf_progress(ctx, "slicing", (size_t)i, 2 * (size_t)per_side);
        if (status == WF_OK)
            status = lay_shell(&s, wing->span, &course, pen, &ctx->error);
    }
    WF_RELEASE(course);
    return status;
}

/* From the points as a file lists them to an outline in one order and one scale. */
#include "slicing/airfoil/outline.h"

#include <string.h>

#include "core/strings.h"
#include "slicing/airfoil/listing.h"

#define WHOLE_SECTION \
    "list both sides of one section, from the tail round the nose and back, or each from the nose"

typedef struct extent {
    wf_v2 low, size;
} extent;

static extent extent_of(const wf_points *points)
{
    wf_v2 low = points->at[0], high = low;
    for (size_t i = 1; i < points->count; i++) {
        low = (wf_v2){wf_min(low.x, points->at[i].x), wf_min(low.y, points->at[i].y)};
        high = (wf_v2){wf_max(high.x, points->at[i].x), wf_max(high.y, points->at[i].y)};
    }
    return (extent){low, wf_v2_sub(high, low)};
}

/* A file that is already to a chord of 1 keeps its own frame: its true nose often lies between
 * two points, ahead of the least x. */
static wf_status scale_to_unit_chord(wf_context *ctx, const char *file, wf_points *points)
{
    const extent box = extent_of(points);
    if (!(box.size.x > 1e-9 * (1 + fabs(box.low.x)) && box.size.x < 1e9 &&
          box.size.y < 1.5 * box.size.x))
        return WF_FAIL(
            &ctx->error, WF_ERR_INPUT, WF_IN_FILE(file),
            "this is not an airfoil: its points span %g in x and %g in y" WF_HINT
            "put the distance along the chord in the first column and the height in the second",
            box.size.x, box.size.y);
    /* CAD may draw the section anywhere; then its first point's height stands for the chord line.
     */
    const bool adrift = box.low.y > box.size.x / 4 || box.low.y + box.size.y < -box.size.x / 4;
    if (!adrift && fabs(box.low.x) < 1e-3 && fabs(box.low.x + box.size.x - 1) < 1e-3)
        return WF_OK;
    if (fabs(box.size.x - 1) > 0.02)
        wf_warn(ctx, "airfoil", WF_IN_FILE(file),
                "x runs from %g to %g; that is taken as the chord, whatever its unit", box.low.x,
                box.low.x + box.size.x);
    const wf_v2 origin = {box.low.x, adrift ? points->at[0].y : 0};
    for (size_t i = 0; i < points->count; i++)
        points->at[i] = wf_v2_scale(wf_v2_sub(points->at[i], origin), 1 / box.size.x);
    return WF_OK;
}

/* Where the second side starts, if the sides are listed one after the other; else 0. */
static size_t second_side(const wf_points *points)
{
    const bool from_nose = points->at[0].x < 0.5;
    if (from_nose == (WF_LAST(*points).x < 0.5))
        return 0;
    for (size_t i = 1; i < points->count; i++)
        if ((points->at[i - 1].x - points->at[i].x) * (from_nose ? 1 : -1) > 0.5)
            return i;
    return 0;
}

/* Area, signed, of the part of the loop on one side of mid-chord. */
static double half_area(const wf_points *points, bool front)
{
    double area = 0;
    for (size_t i = 0; i < points->count; i++) {
        const wf_v2 a = points->at[i], b = points->at[(i + 1) % points->count];
        const double run =
            front ? wf_min(b.x, 0.5) - wf_min(a.x, 0.5) : wf_max(b.x, 0.5) - wf_max(a.x, 0.5);
        area += run * (a.y + b.y) / 2;
    }
    return area;
}

/* A loop that starts and ends at x = 0 either starts at its nose or is drawn tail first. */
static void start_at_tail(wf_context *ctx, const char *file, wf_points *points)
{
    wf_v2 *const at = points->at;
    if (fabs(half_area(points, true)) < fabs(half_area(points, false))) {
        wf_warn(ctx, "airfoil", WF_IN_FILE(file),
                "the thick end is at the larger x, so the section is mirrored");
        for (size_t i = 0; i < points->count; i++)
            at[i].x = 1 - at[i].x;
        return;
    }
    size_t tail = 0;
    for (size_t i = 1; i < points->count; i++)
        if (at[i].x > at[tail].x)
            tail = i;
    /* An open tail has a point for each side; a closed one shares its point. */
    const bool open = tail + 1 < points->count && at[tail].x - at[tail + 1].x < 1e-4;
    wf_points_reverse(at, tail + 1);
    wf_points_reverse(at + tail + 1, points->count - tail - 1);
    if (!open)
        at[points->count++] = at[0];
}

static void drop_repeats(wf_points *points)
{
    size_t kept = 1;
    for (size_t i = 1; i < points->count; i++)
        if (wf_v2_distance(points->at[i], points->at[kept - 1]) > 1e-9)
            points->at[kept++] = points->at[i];
    points->count = kept;
}

static void put_in_order(wf_context *ctx, const char *file, const wf_listing *listing,
                         wf_outline *out)
{
    wf_points *const points = &out->points;
    const size_t second = second_side(points), rest = points->count - second;
    out->layout = second ? "Lednicer" : "Selig";
    if (second && listing->counts_line &&
        (listing->counts[0] != (double)second || listing->counts[1] != (double)rest))
        wf_warn(
            ctx, "airfoil", (wf_place){file, listing->counts_line},
            "the header counts %g and %g points, but the sides hold %zu and %zu, which are used",
            listing->counts[0], listing->counts[1], second, rest);
    if (second && points->at[0].x < 0.5)
        wf_points_reverse(points->at, second);
    else if (second)
        wf_points_reverse(points->at + second, rest);
    else if (points->at[0].x < 0.1 && WF_LAST(*points).x < 0.1)
        start_at_tail(ctx, file, points);
    drop_repeats(points);
    if (wf_loop_area(points->at, points->count) < 0)
        wf_points_reverse(points->at, points->count);
}

/* How far x runs against the way of its side. */
static double backtrack(const wf_points *points)
{
    const size_t nose = wf_nose_index(points->at, points->count);
    double total = 0;
    for (size_t i = 1; i < points->count; i++)
        total += wf_max(0, (points->at[i].x - points->at[i - 1].x) * (i <= nose ? 1 : -1));
    return total;
}

static wf_status check_shape(wf_context *ctx, wf_place end, const wf_outline *outline)
{
    const wf_place file = WF_IN_FILE(end.file);
    const wf_v2 upper = outline->points.at[0], lower = WF_LAST(outline->points);
    if (wf_min(upper.x, lower.x) < 0.9)
        return WF_FAIL(&ctx->error, WF_ERR_INPUT, end,
                       "this is not a whole airfoil: one side stops at %.0f%% of the chord" WF_HINT
                           WHOLE_SECTION,
                       100 * wf_min(upper.x, lower.x));
    const double back = backtrack(&outline->points);
    if (back > 0.15)
        return WF_FAIL(&ctx->error, WF_ERR_INPUT, file,
                       "this is not an airfoil: its points run to and fro along the chord" WF_HINT
                           WHOLE_SECTION);
    wf_outline_facts facts;
    WF_TRY(wf_outline_measure(outline, &facts, &ctx->error));
    if (facts.area < 1e-4 || facts.crossing > 0.005)
        return WF_FAIL(&ctx->error, WF_ERR_INPUT, file,
                       "this is not an airfoil: its sides %s" WF_HINT
                       "look for a wrong sign or digit in y",
                       facts.crossing > 0.005 ? "cross each other" : "enclose no area");
    if (back > 0)
        wf_warn(ctx, "airfoil", file, "x turns back along one side, by %.2g%% of the chord",
                100 * back);
    if (facts.crossing > 2e-6) /* less is the rounding of a closed tail */
        wf_warn(ctx, "airfoil", file, "the sides cross, by %.2g%% of the chord",
                100 * facts.crossing);
    if (fabs(upper.x - lower.x) > 1e-3)
        wf_warn(ctx, "airfoil", file, "the upper side ends at x = %.4f and the lower at %.4f",
                upper.x, lower.x);
    return WF_OK;
}

static void set_name(wf_outline *out, const char *title, const char *file)
{
    static const char PADDING[] = " \t,;\"#";
    const char *const name = title ? title + strspn(title, PADDING) : "";
    /* "x,y" heads columns, and names nothing. */
    const bool heading =
        wf_lower(name[0]) == 'x' && !wf_is_letter(name[1]) && strpbrk(name, "yYzZ");
    wf_copy_printable(out->name, sizeof out->name, *name && !heading ? name : wf_path_name(file));
    for (size_t length = strlen(out->name); length > 0 && strchr(PADDING, out->name[length - 1]);
         length--)
        out->name[length - 1] = '\0';
}

static wf_status shape_outline(wf_context *ctx, const char *file, const wf_listing *listing,
                               wf_outline *out)
{
    const wf_place end = {file, listing->last_line};
    if (out->points.count < 5)
        return WF_FAIL(&ctx->error, WF_ERR_INPUT, end,
                       "this is not an airfoil: it has only %zu points" WF_HINT WHOLE_SECTION,
                       out->points.count);
    if (!WF_RESERVE(out->points, out->points.count + 1)) /* start_at_tail may add one */
        return WF_OUT_OF_MEMORY(&ctx->error);
    WF_TRY(scale_to_unit_chord(ctx, file, &out->points));
    put_in_order(ctx, file, listing, out);
    return check_shape(ctx, end, out);
}

wf_status wf_outline_parse(wf_context *ctx, wf_text *text, wf_outline *out)
{
    *out = (wf_outline){0};
    if (!*wf_skip_space(text->chars))
        return WF_FAIL(&ctx->error, WF_ERR_INPUT, WF_IN_FILE(text->file),
                       "the file is empty" WF_HINT "download or export it again");
    wf_rows rows;
    wf_listing listing = {0};
    wf_status status = wf_rows_read(text, &rows, &ctx->error);
    if (status == WF_OK)
        status = wf_listing_pick(ctx, text->file, &rows, &listing);
    out->points = listing.points;
    set_name(out, rows.title, text->file);
    WF_RELEASE(rows.list);
    return status == WF_OK ? shape_outline(ctx, text->file, &listing, out) : status;
}

#include "cells/urdf.h"

#include <string.h>

#include "core/strings.h"

/* Room for rounded figures, such as 1.57 for a right angle at the flange. */
#define MOST_MISS 0.1 /* mm */
#define MOST_MISS_ANGLE wf_radians(0.05)
#define SHORTEST_ARM 10.0 /* mm */

enum { TRIAL_POSES = 200, NAME_SIZE = 48 };

#define ABB_ZERO \
    "as on an ABB controller, zero is the lower arm upright and the upper arm level along +x"

/* Where each axis points with all joints at zero. */
static const struct {
    wf_v3 direction;
    const char *name;
} UPRIGHT[WF_AXES] = {{{0, 0, 1}, "+z"}, {{0, 1, 0}, "+y"}, {{0, 1, 0}, "+y"},
                      {{1, 0, 0}, "+x"}, {{0, 1, 0}, "+y"}, {{1, 0, 0}, "+x"}};

typedef struct line {
    wf_v3 point, direction;
} line;

/* The chain with all joints at zero, in its base. */
typedef struct layout {
    line axes[WF_AXES];
    wf_v3 wrist;
    wf_frame tip;
} layout;

static double distance_to(const line *l, wf_v3 p)
{
    return wf_v3_length(wf_v3_cross(wf_v3_sub(p, l->point), l->direction));
}

/* The point of a that is nearest to b; a's own point if they are parallel. */
static wf_v3 nearest_on(const line *a, const line *b)
{
    const wf_v3 across = wf_v3_cross(b->direction, wf_v3_cross(a->direction, b->direction));
    const double closing = wf_v3_dot(across, a->direction);
    if (closing < 1e-9)
        return a->point;
    return wf_v3_along(a->point, a->direction,
                       wf_v3_dot(across, wf_v3_sub(b->point, a->point)) / closing);
}

static layout lay_out(const wf_urdf_chain *chain)
{
    layout zero;
    wf_frame frame = WF_IDENTITY;
    for (int j = 0; j < WF_AXES; j++) {
        frame = wf_frame_chain(&frame, &chain->joints[j].origin);
        zero.axes[j] = (line){frame.origin, wf_frame_direction(&frame, chain->joints[j].axis)};
    }
    zero.tip = wf_frame_chain(&frame, &chain->tip);
    zero.wrist = nearest_on(&zero.axes[3], &zero.axes[4]);
    return zero;
}

static wf_status check_wrist(const wf_urdf_chain *chain, const layout *zero, wf_error *err)
{
    for (int j = 4; j < WF_AXES; j++) {
        const double miss = distance_to(&zero->axes[j], zero->wrist);
        if (miss > MOST_MISS)
            return WF_FAIL(
                err, WF_ERR_INPUT, chain->joints[j].place,
                "the arm has no spherical wrist: the axis of joint '%.80s' misses %s by "
                "%.4g mm" WF_HINT "Weft needs an arm whose last three axes meet in a point",
                chain->joints[j].name, j == 4 ? "axis 4" : "the crossing of axes 4 and 5", miss);
    }
    return WF_OK;
}

static double axis_miss(const layout *zero, int j)
{
    return wf_v3_angle(zero->axes[j].direction, UPRIGHT[j].direction);
}

static wf_status check_directions(const wf_urdf_chain *chain, const layout *zero, wf_error *err)
{
    for (int j = 0; j < WF_AXES; j++)
        if (axis_miss(zero, j) > MOST_MISS_ANGLE)
            return WF_FAIL(err, WF_ERR_INPUT, chain->joints[j].place,
                           "with all joints at zero, the axis of joint '%.80s' is %.4g deg from "
                           "the base's %s" WF_HINT ABB_ZERO
                           "; correct the joint's <axis> or <origin>, or the cell's base-link",
                           chain->joints[j].name, wf_degrees(axis_miss(zero, j)), UPRIGHT[j].name);
    return WF_OK;
}

/* Axes 2 and 3 may have their origins anywhere along them, so take them in the arm's plane. */
static wf_v3 in_arm_plane(const line *axis)
{
    return wf_v3_along(axis->point, axis->direction, -axis->point.y / axis->direction.y);
}

static wf_status derive_lengths(const wf_urdf_chain *chain, const layout *zero, wf_arm_lengths *out,
                                wf_error *err)
{
    const wf_v3 shoulder = in_arm_plane(&zero->axes[1]), elbow = in_arm_plane(&zero->axes[2]);
    *out = (wf_arm_lengths){.a1 = shoulder.x,
                            .a2 = elbow.z - zero->wrist.z,
                            .c1 = shoulder.z,
                            .c2 = elbow.z - shoulder.z,
                            .c3 = zero->wrist.x - elbow.x,
                            .c4 = zero->tip.origin.x - zero->wrist.x};
    const struct {
        int joint;
        double miss;
        const char *what;
    } checks[] = {
        {0, distance_to(&zero->axes[0], (wf_v3){0, 0, 0}), "beside the base's origin"},
        {2, fabs(elbow.x - shoulder.x), "from being straight above axis 2"},
        {2, SHORTEST_ARM - out->c2, "too low for a lower arm"},
        {3, fabs(zero->wrist.y), "to the side of axis 1"},
        {4, SHORTEST_ARM - out->c3, "too far back for an upper arm"},
    };
    for (size_t i = 0; i < WF_COUNT(checks); i++)
        if (checks[i].miss > MOST_MISS)
            return WF_FAIL(
                err, WF_ERR_INPUT, chain->joints[checks[i].joint].place,
                "with all joints at zero, the axis of joint '%.80s' is %.4g mm %s" WF_HINT
                "Weft needs an arm that moves in a plane through axis 1; " ABB_ZERO,
                chain->joints[checks[i].joint].name, checks[i].miss, checks[i].what);
    return WF_OK;
}

static wf_status check_tip(const wf_urdf_arm *derived, const layout *zero, wf_error *err)
{
    const wf_frame flange = wf_arm_forward(&derived->arm, &(wf_joints){0});
    const double miss = distance_to(&zero->axes[WF_AXES - 1], zero->tip.origin),
                 angle = wf_frame_angle(&flange, &zero->tip);
    if (miss <= MOST_MISS && angle <= MOST_MISS_ANGLE)
        return WF_OK;
    return WF_FAIL(err, WF_ERR_INPUT, derived->chain.tip_place,
                   "link '%.80s' is %.4g mm off axis 6 and turned %.4g deg from ABB's tool0" WF_HINT
                   "set tip-link to the flange's centre, with z pointing out and x down at zero; "
                   "a tool belongs in the cell's <tool>",
                   derived->chain.tip_name, miss, wf_degrees(angle));
}

/* Flaws that each pass alone may add up over the arm's length. */
static wf_status compare_at_trial_poses(wf_urdf_arm *derived, const layout *zero, wf_error *err)
{
    const wf_arm *const arm = &derived->arm;
    uint64_t seed = 1;
    for (int pose = 0; pose < TRIAL_POSES; pose++) {
        wf_joints joints;
        for (int j = 0; j < WF_AXES; j++) {
            seed = seed * 6364136223846793005u + 1442695040888963407u;
            joints.at[j] = wf_mix(arm->low[j], arm->high[j], ldexp((double)(seed >> 11), -53));
        }
        const wf_frame ours = wf_arm_forward(arm, &joints),
                       theirs = wf_urdf_chain_forward(&derived->chain, &joints);
        derived->miss = wf_max(derived->miss, wf_v3_distance(ours.origin, theirs.origin));
        derived->miss_angle = wf_max(derived->miss_angle, wf_frame_angle(&ours, &theirs));
    }
    if (derived->miss <= 2 * MOST_MISS && derived->miss_angle <= 2 * MOST_MISS_ANGLE)
        return WF_OK;
    int worst = 0;
    for (int j = 1; j < WF_AXES; j++)
        worst = axis_miss(zero, j) > axis_miss(zero, worst) + 1e-9 ? j : worst;
    return WF_FAIL(
        err, WF_ERR_INPUT, derived->chain.joints[worst].place,
        "the closed form misses the file's chain by up to %.3g mm and %.3g deg; joint "
        "'%.80s' is most askew, by %.3g deg" WF_HINT
        "write right angles in full, as 1.5707963, and use nominal, not calibrated, figures",
        derived->miss, wf_degrees(derived->miss_angle), derived->chain.joints[worst].name,
        wf_degrees(axis_miss(zero, worst)));
}

static const char *find_barred_twin(const wf_arm_lengths *l)
{
    for (size_t i = 0; i < wf_arm_model_count(); i++) {
        const wf_arm model = wf_arm_model(i);
        const wf_arm_lengths *const m = &model.lengths;
        if (model.parallel_bar &&
            fabs(m->a1 - l->a1) + fabs(m->a2 - l->a2) + fabs(m->c2 - l->c2) + fabs(m->c3 - l->c3) <
                4)
            return model.name;
    }
    return NULL;
}

/* The XML reader drops prefixes, so xacro's elements show by their own names. */
static wf_status check_is_plain_urdf(const wf_xml *robot, wf_error *err)
{
    static const char *const MACRO_WORDS[] = {"include", "macro", "property",
                                              "arg",     "if",    "unless"};
    if (strcmp(robot->name, "robot") != 0)
        return WF_FAIL(err, WF_ERR_INPUT, robot->place,
                       "the file holds a <%.80s>, not a <robot>" WF_HINT "give a URDF file",
                       robot->name);
    for (const wf_xml *child = robot->first_child; child; child = child->next)
        for (size_t i = 0; i < WF_COUNT(MACRO_WORDS); i++)
            if (strcmp(child->name, MACRO_WORDS[i]) == 0)
                return WF_FAIL(err, WF_ERR_INPUT, child->place,
                               "this is a xacro file, whose macros Weft does not expand" WF_HINT
                               "make a URDF of it first: xacro arm.xacro > arm.urdf");
    return WF_OK;
}

wf_status wf_urdf_from_xml(wf_context *ctx, const wf_xml *robot, wf_urdf_ends ends,
                           wf_urdf_arm *out)
{
    wf_error *const err = &ctx->error;
    WF_TRY(check_is_plain_urdf(robot, err));
    char *const name = wf_arena_alloc(&ctx->arena, NAME_SIZE);
    if (!name)
        return WF_OUT_OF_MEMORY(err);
    const wf_setting *const given =
        wf_setting_find(robot->attributes, robot->attribute_count, "name");
    wf_copy_printable(name, NAME_SIZE,
                      given && *given->value ? given->value : wf_path_name(robot->place.file));
    *out = (wf_urdf_arm){.arm = {.id = name, .name = name, .payload = INFINITY}};
    WF_TRY(wf_urdf_chain_read(ctx, robot, ends, &out->chain));
    for (int j = 0; j < WF_AXES; j++) {
        out->arm.low[j] = out->chain.joints[j].low;
        out->arm.high[j] = out->chain.joints[j].high;
        out->arm.fastest[j] = out->chain.joints[j].fastest;
    }
    const layout zero = lay_out(&out->chain);
    WF_TRY(check_wrist(&out->chain, &zero, err));
    WF_TRY(check_directions(&out->chain, &zero, err));
    WF_TRY(derive_lengths(&out->chain, &zero, &out->arm.lengths, err));
    WF_TRY(check_tip(out, &zero, err));
    out->barred_twin = find_barred_twin(&out->arm.lengths);
    return compare_at_trial_poses(out, &zero, err);
}

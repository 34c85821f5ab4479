#include "cells/urdf_chain.h"

#include <string.h>

#include "core/limits.h"
#include "core/suggest.h"

#define MM_PER_METRE 1000.0
#define FARTHEST 50.0                 /* metres from one joint to the next */
#define MOST_ANGLE 70.0               /* radians: eleven turns, so most limits in degrees fail */
#define ENDLESS_RANGE wf_radians(400) /* either way, for a joint without limits */
#define SLOWEST wf_radians(1)
#define FASTEST wf_radians(2000)

typedef struct pose_values {
    wf_numbers xyz, rpy;
} pose_values;

static const wf_option ORIGIN_OPTIONS[] = {
    {"xyz", WF_LIST, offsetof(pose_values, xyz), "X Y Z in metres", "0 0 0", -FARTHEST, FARTHEST,
     .count = 3},
    {"rpy", WF_LIST, offsetof(pose_values, rpy), "three angles in radians", "0 0 0", -7, 7,
     .count = 3},
    {0},
};

static const wf_option AXIS_OPTIONS[] = {
    {"xyz", WF_LIST, 0, "X Y Z", "1 0 0", -1e6, 1e6, .count = 3}, {0}};

#define JOINT(name) offsetof(wf_urdf_joint, name)

static const wf_option LIMIT_OPTIONS[] = {
    {"lower", WF_NUMBER, JOINT(low), "rad", "0", -MOST_ANGLE, MOST_ANGLE},
    {"upper", WF_NUMBER, JOINT(high), "rad", "0", -MOST_ANGLE, MOST_ANGLE},
    {0},
};

static const wf_option SPEED_OPTIONS[] = {
    {"velocity", WF_NUMBER, JOINT(fastest), "rad/s", "0", -INFINITY, INFINITY}, {0}};

/* "" if it is absent. */
static const char *attribute(const wf_xml *element, const char *name)
{
    const wf_setting *const found =
        wf_setting_find(element->attributes, element->attribute_count, name);
    return found ? found->value : "";
}

static const wf_xml *child_named(const wf_xml *parent, const char *name)
{
    const wf_xml *child = parent->first_child;
    while (child && strcmp(child->name, name) != 0)
        child = child->next;
    return child;
}

/* The link on one side of a joint: its "parent" or its "child". "" for any other element. */
static const char *link_of(const wf_xml *joint, const char *side)
{
    const wf_xml *const end = strcmp(joint->name, "joint") == 0 ? child_named(joint, side) : NULL;
    return end ? attribute(end, "link") : "";
}

/* Other programs extend URDF freely, so unknown attributes are no fault. */
static wf_status read_child(const wf_xml *joint, const char *name, const wf_option *table,
                            void *values, wf_error *err)
{
    wf_xml child;
    WF_TRY(wf_xml_only_child(joint, name, &child, err));
    return wf_options_read(table, child.attributes, child.attribute_count, child.place, values,
                           err);
}

/* *found is NULL if the link is a root. */
static wf_status find_carrier(const wf_xml *robot, const char *link, const wf_xml **found,
                              wf_error *err)
{
    *found = NULL;
    for (const wf_xml *each = robot->first_child; each; each = each->next) {
        if (!*link || strcmp(link_of(each, "child"), link) != 0)
            continue;
        if (*found || !*link_of(each, "parent"))
            return WF_FAIL(err, WF_ERR_INPUT, each->place,
                           "link '%.80s' has %s" WF_HINT
                           "give each link one joint, with one <parent link=\"...\"/>",
                           link, *found ? "a second parent" : "a joint without a parent");
        *found = each;
    }
    return WF_OK;
}

static wf_status no_such_tip(const wf_xml *robot, const char *tip, wf_error *err)
{
    wf_suggestion links = {.typed = tip};
    for (const wf_xml *each = robot->first_child; each; each = each->next)
        if (*link_of(each, "child"))
            wf_suggestion_offer(&links, link_of(each, "child"));
    return WF_FAIL(err, WF_ERR_INPUT, robot->place,
                   "no joint leads to a link named '%.80s'" WF_HINT
                   "name the flange with tip-link in the cell's <arm>; joints lead to: %s",
                   tip, links.offered ? links.choices : "nothing");
}

/* Lists the joints from the tip down to the base. */
static wf_status trace(const wf_xml *robot, wf_urdf_ends ends, const wf_xml **joints, size_t *count,
                       wf_error *err)
{
    const char *const base = ends.base ? ends.base : "base_link", *link = ends.tip;
    for (*count = 0; strcmp(link, base) != 0;) {
        const wf_xml *joint;
        WF_TRY(find_carrier(robot, link, &joint, err));
        if (!joint && *count == 0)
            return no_such_tip(robot, ends.tip, err);
        if (!joint && ends.base)
            return WF_FAIL(
                err, WF_ERR_INPUT, robot->place,
                "the chain from '%.80s' ends at '%.80s' and does not pass '%.80s'" WF_HINT
                "correct base-link in the cell's <arm>",
                ends.tip, link, base);
        if (!joint)
            break;
        if (*count == WF_MOST_CHAIN_JOINTS)
            return WF_FAIL(err, WF_ERR_INPUT, joint->place,
                           "the chain to '%.80s' is a loop, or has more than %d joints" WF_HINT
                           "check each joint's parent and child",
                           ends.tip, WF_MOST_CHAIN_JOINTS);
        joints[(*count)++] = joint;
        link = link_of(joint, "parent");
    }
    return WF_OK;
}

static wf_frame turned(const wf_frame *frame, wf_v3 axis, double angle)
{
    const wf_frame turn = wf_frame_from((wf_v3){0, 0, 0}, wf_quat_about(axis, angle));
    return wf_frame_chain(frame, &turn);
}

/* Moves *frame on by the joint's origin. Roll, pitch and yaw are about the fixed x, y and z. */
static wf_status apply_origin(const wf_xml *joint, wf_frame *frame, wf_error *err)
{
    pose_values pose;
    WF_TRY(read_child(joint, "origin", ORIGIN_OPTIONS, &pose, err));
    frame->origin = wf_frame_point(frame, wf_v3_scale(wf_v3_of(pose.xyz.at), MM_PER_METRE));
    *frame = turned(frame, WF_UP, pose.rpy.at[2]);
    *frame = turned(frame, (wf_v3){0, 1, 0}, pose.rpy.at[1]);
    *frame = turned(frame, (wf_v3){1, 0, 0}, pose.rpy.at[0]);
    return WF_OK;
}

static wf_status read_limits(wf_context *ctx, const wf_xml *element, wf_urdf_joint *joint)
{
    WF_TRY(read_child(element, "limit", SPEED_OPTIONS, joint, &ctx->error));
    if (joint->fastest < SLOWEST || joint->fastest > FASTEST)
        joint->fastest = 0; /* exporters write 0 or 1000 where they know none */
    if (strcmp(attribute(element, "type"), "continuous") == 0) {
        joint->low = -ENDLESS_RANGE;
        joint->high = ENDLESS_RANGE;
        wf_warn(ctx, "urdf", joint->place,
                "joint '%.80s' has no limits, so it is held to %g deg either way unless the cell "
                "gives joint-min and joint-max",
                joint->name, wf_degrees(ENDLESS_RANGE));
        return WF_OK;
    }
    WF_TRY(read_child(element, "limit", LIMIT_OPTIONS, joint, &ctx->error));
    if (joint->low >= joint->high)
        return WF_FAIL(&ctx->error, WF_ERR_INPUT, joint->place,
                       "joint '%.80s' has no range: its limits are %g and %g" WF_HINT
                       "give it <limit lower=\"...\" upper=\"...\"/>, in radians",
                       joint->name, joint->low, joint->high);
    return WF_OK;
}

static wf_status read_joint(wf_context *ctx, const wf_xml *element, const wf_frame *origin,
                            wf_urdf_joint *joint)
{
    *joint = (wf_urdf_joint){attribute(element, "name"), element->place, *origin};
    wf_numbers axis;
    WF_TRY(read_child(element, "axis", AXIS_OPTIONS, &axis, &ctx->error));
    if (wf_v3_length(wf_v3_of(axis.at)) < 1e-6)
        return WF_FAIL(&ctx->error, WF_ERR_INPUT, joint->place,
                       "joint '%.80s' has an axis of no length" WF_HINT
                       "give it one such as <axis xyz=\"0 0 1\"/>",
                       joint->name);
    joint->axis = wf_v3_unit(wf_v3_of(axis.at));
    return read_limits(ctx, element, joint);
}

static bool is_fixed(const wf_xml *joint)
{
    return strcmp(attribute(joint, "type"), "fixed") == 0;
}

static wf_status check_kinds(const wf_xml *robot, const wf_xml *const *joints, size_t count,
                             const char *tip, wf_error *err)
{
    int turning = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_fixed(joints[i]))
            continue;
        const char *const type = attribute(joints[i], "type");
        const bool mimics = child_named(joints[i], "mimic") != NULL;
        if (mimics || (strcmp(type, "revolute") != 0 && strcmp(type, "continuous") != 0))
            return WF_FAIL(
                err, WF_ERR_INPUT, joints[i]->place,
                "joint '%.80s' is of the kind '%.40s', and lies on the way to '%.80s'" WF_HINT
                "an arm has six revolute joints of its own; leave out a track or a "
                "gripper with base-link or tip-link in the cell's <arm>",
                attribute(joints[i], "name"), mimics ? "mimic" : type, tip);
        turning++;
    }
    if (turning != WF_AXES)
        return WF_FAIL(
            err, WF_ERR_INPUT, robot->place,
            "the chain to '%.80s' has %d turning joints, and Weft drives arms of %d" WF_HINT
            "name the arm's ends with base-link and tip-link in the cell's <arm>",
            tip, turning, WF_AXES);
    return WF_OK;
}

wf_status wf_urdf_chain_read(wf_context *ctx, const wf_xml *robot, wf_urdf_ends ends,
                             wf_urdf_chain *out)
{
    ends.tip = ends.tip ? ends.tip : "tool0";
    const wf_xml *joints[WF_MOST_CHAIN_JOINTS];
    size_t count = 0;
    WF_TRY(trace(robot, ends, joints, &count, &ctx->error));
    WF_TRY(check_kinds(robot, joints, count, ends.tip, &ctx->error));
    *out = (wf_urdf_chain){.tip = WF_IDENTITY, .tip_name = ends.tip};
    for (size_t axis = 0; count > 0; count--) {
        const wf_xml *const joint = joints[count - 1];
        out->tip_place = joint->place;
        WF_TRY(apply_origin(joint, &out->tip, &ctx->error));
        if (is_fixed(joint))
            continue;
        WF_TRY(read_joint(ctx, joint, &out->tip, &out->joints[axis++]));
        out->tip = WF_IDENTITY;
    }
    return WF_OK;
}

wf_frame wf_urdf_chain_forward(const wf_urdf_chain *chain, const wf_joints *joints)
{
    wf_frame frame = WF_IDENTITY;
    for (int j = 0; j < WF_AXES; j++) {
        frame = wf_frame_chain(&frame, &chain->joints[j].origin);
        frame = turned(&frame, chain->joints[j].axis, joints->at[j]);
    }
    return wf_frame_chain(&frame, &chain->tip);
}

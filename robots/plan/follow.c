#include "robots/plan/stages.h"

#define MOVE_THE_PART "move or turn the part with --at X,Y,Z,RZ"

/* ABB advises that no axis turn far in one linear move. */
#define LARGEST_JOINT_STEP wf_radians(45)

static wf_status check_joints(wf_planner *planner, size_t index, const wf_joints *joints)
{
    const wf_rig *const rig = planner->rig;
    wf_plan *const plan = planner->plan;
    int axis;
    const double limit_margin = wf_arm_limit_margin(&rig->arm, joints, &axis),
                 wrist = fabs(joints->at[4]);
    if (limit_margin < rig->motion.limit_margin)
        return WF_FAIL(
            &planner->ctx->error, WF_ERR_JOINT_LIMIT, WF_NOWHERE,
            "%s: axis %d would reach %.1f deg, and must stay %g deg inside %g to %g" WF_HINT
                MOVE_THE_PART ", or lower --max-tilt",
            wf_spot_of(planner->path, index).text, axis + 1, wf_degrees(joints->at[axis]),
            wf_degrees(rig->motion.limit_margin), wf_degrees(rig->arm.low[axis]),
            wf_degrees(rig->arm.high[axis]));
    if (wrist < rig->motion.singularity_margin)
        return WF_FAIL(
            &planner->ctx->error, WF_ERR_SINGULARITY, WF_NOWHERE,
            "%s: axis 5 would be %.1f deg from the wrist singularity, and must keep %g deg" WF_HINT
                MOVE_THE_PART ", or lower --max-tilt",
            wf_spot_of(planner->path, index).text, wf_degrees(wrist),
            wf_degrees(rig->motion.singularity_margin));
    plan->limit_margin = wf_min(plan->limit_margin, limit_margin);
    plan->singularity_margin = wf_min(plan->singularity_margin, wrist);
    return WF_OK;
}

static wf_status solve(wf_planner *planner, size_t index, const wf_frame *pose,
                       const wf_joints *near, wf_joints *joints)
{
    const wf_frame flange = wf_flange_for(planner, pose, planner->path->moves.at[index].tool);
    if (!wf_arm_inverse(&planner->rig->arm, &flange, planner->branch, joints))
        return WF_FAIL(&planner->ctx->error, WF_ERR_REACH, WF_NOWHERE,
                       "%s is out of the reach of the %s" WF_HINT MOVE_THE_PART
                       ", make it smaller, or choose a larger cell",
                       wf_spot_of(planner->path, index).text, planner->rig->arm.name);
    wf_joints_unwrap(joints, near);
    return check_joints(planner, index, joints);
}

/* The controller moves in a straight line between targets, so the joints do not. */
static wf_status check_between(wf_planner *planner, size_t index, const wf_joints *from,
                               const wf_joints *to)
{
    double step = 0;
    for (int j = 0; j < WF_AXES; j++)
        step = wf_max(step, fabs(to->at[j] - from->at[j]));
    if (step > LARGEST_JOINT_STEP)
        return WF_FAIL(
            &planner->ctx->error, WF_ERR_SINGULARITY, WF_NOWHERE,
            "%s: an axis would swing %.0f deg in one move, as it does near a singularity" WF_HINT
                MOVE_THE_PART,
            wf_spot_of(planner->path, index).text, wf_degrees(step));
    const int pieces = (int)ceil(step / wf_radians(2));
    if (pieces < 2)
        return WF_OK;
    const wf_move *const move = &planner->path->moves.at[index];
    const wf_frame start = wf_tool_frame(move - 1), end = wf_tool_frame(move);
    for (int i = 1; i < pieces; i++) {
        const wf_frame pose = wf_frame_between(&start, &end, (double)i / pieces);
        wf_joints joints;
        WF_TRY(solve(planner, index, &pose, from, &joints));
    }
    return WF_OK;
}

wf_status wf_follow_joints(wf_planner *planner)
{
    wf_plan *const plan = planner->plan;
    plan->limit_margin = plan->singularity_margin = INFINITY;
    wf_joints before = planner->start;
    for (size_t i = 0; i < plan->targets.count; i++) {
        if (i % 4096 == 0)
            WF_TRY(wf_progress(planner->ctx, "planning", i, plan->targets.count));
        const wf_frame pose = wf_tool_frame(&planner->path->moves.at[i]);
        wf_joints joints;
        WF_TRY(solve(planner, i, &pose, &before, &joints));
        if (!plan->targets.at[i].by_joints)
            WF_TRY(check_between(planner, i, &before, &joints));
        for (int j = 0; j < WF_AXES; j++)
            plan->targets.at[i].joints[j] = (float)joints.at[j];
        before = joints;
    }
    return WF_OK;
}

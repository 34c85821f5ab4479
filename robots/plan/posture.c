/* Tries each branch with a few spins, each held for the whole print, on a sample of the path. */
#include "robots/plan/stages.h"

enum { SPINS = 8, SAMPLES = 400 };

/* Margins beyond this are no reason to prefer one posture to another. */
#define AMPLE wf_radians(15)

/* The least margin, or for a posture that fails, a negative score that rises with how far it got.
 */
static double try_posture(const wf_planner *planner, int branch, float spin, wf_joints *start)
{
    const wf_rig *const rig = planner->rig;
    const size_t count = planner->path->moves.count, stride = 1 + count / SAMPLES;
    wf_joints before = wf_arm_middle(&rig->arm);
    double least = AMPLE;
    for (size_t i = 0; i < count; i += stride) {
        wf_move move = planner->path->moves.at[i];
        move.spin = spin;
        const wf_frame pose = wf_tool_frame(&move),
                       flange = wf_flange_for(planner, &pose, move.tool);
        wf_joints joints;
        if (!wf_arm_inverse(&rig->arm, &flange, branch, &joints))
            return (double)i / (double)count - 10;
        wf_joints_unwrap(&joints, &before);
        *start = i ? *start : joints;
        before = joints;
        int axis;
        least = wf_min(least,
                       wf_arm_limit_margin(&rig->arm, &joints, &axis) - rig->motion.limit_margin);
        least = wf_min(least, fabs(joints.at[4]) - rig->motion.singularity_margin);
    }
    return least;
}

wf_status wf_choose_posture(wf_planner *planner)
{
    double best = -INFINITY;
    float best_spin = 0;
    for (int branch = 0; branch < WF_BRANCHES; branch++)
        for (int k = 0; k < SPINS; k++) {
            const float spin = (float)(2 * WF_PI * (k % 2 ? (k + 1) / 2 : -k / 2) / SPINS);
            wf_joints start = planner->rig->home;
            int axis;
            const double margin = try_posture(planner, branch, spin, &start);
            const double score =
                margin -
                0.1 * wf_arm_least_seconds(&planner->rig->arm, &planner->rig->home, &start, &axis);
            if (score > best + 1e-6) {
                best = score;
                best_spin = spin;
                planner->branch = branch;
                planner->start = start;
            }
        }
    for (size_t i = 0; i < planner->path->moves.count; i++)
        planner->path->moves.at[i].spin = best_spin;
    return WF_OK;
}

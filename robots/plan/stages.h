/* The stages of wf_plan_make, in the order that they run. */
#ifndef WF_ROBOTS_PLAN_STAGES_H
#define WF_ROBOTS_PLAN_STAGES_H

#include "robots/plan/plan.h"

typedef struct wf_planner {
    wf_context *ctx;
    const wf_plan_request *request;
    const wf_rig *rig;
    wf_toolpath *path;
    wf_plan *plan;
    size_t first; /* where the program starts; earlier moves are already printed */
    wf_frame part_in_base;
    wf_frame flange_in_tool[WF_MOST_TOOLS];
    int branch;
    wf_joints start; /* near the first target's joints; settles their whole turns */
} wf_planner;

/** Sets plan->part and part_in_base, and refuses a part that is not on the table. */
wf_status wf_place_part(wf_planner *planner);

/** Thins the path, and gives each bead the speed at which its extruder lays it. */
wf_status wf_set_speeds(wf_planner *planner);

/** Adds the hover points between which the arm moves by joints, and makes the targets. */
wf_status wf_add_approaches(wf_planner *planner);

/** Eases the tool's axis along moves[first..last] until no move turns it faster than `rate`. */
void wf_spread_turns(wf_move *moves, vec3s *scratch, size_t first, size_t last, double rate);

/** The search: chooses the branch, the start and every move's spin. It need not be sure of its
 *  choice, since wf_follow_joints checks it; where nothing works it leaves its best try. */
wf_status wf_choose_posture(wf_planner *planner);

/** Solves every target on the chosen posture, and refuses the first that the arm cannot take. */
wf_status wf_follow_joints(wf_planner *planner);

/** Sets each target's zone, the speeds that travels really have, and the plan's time. */
wf_status wf_schedule(wf_planner *planner);

/** The flange's pose in the base frame, for a pose of one tool in the part's frame. */
static inline wf_frame wf_flange_for(const wf_planner *planner, const wf_frame *tool_pose,
                                     size_t tool)
{
    const wf_frame flange = wf_frame_chain(tool_pose, &planner->flange_in_tool[tool]);
    return wf_frame_chain(&planner->part_in_base, &flange);
}

/** "layer 3, point 1200 (x, y, z)", for messages. */
typedef struct wf_spot {
    char text[120];
} wf_spot;

wf_spot wf_spot_of(const wf_toolpath *path, size_t index);

/** The largest speed up to `speed` that a program can state exactly. */
float wf_round_speed(double speed);

#endif

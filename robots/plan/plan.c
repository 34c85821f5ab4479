#include "robots/plan/plan.h"

#include <stdio.h>
#include <string.h>

#include "robots/plan/stages.h"

enum { MOST_ROUNDS = 8 };

/* The share of each speed limit that a bead may use. */
#define HEADROOM 0.95

/* An unbroken stretch of bead: moves[first] is its start and moves[last] its end. */
typedef struct bead {
    size_t first, last;
    double turn_rate; /* radians a second that its tool axis is held to */
} bead;

typedef WF_ARRAY(bead) beads;

wf_frame wf_tool_frame(const wf_move *move)
{
    const wf_v3 a = wf_v3_unit(wf_widen(move->axis));
    /* The shortest turn from z to a takes x to this. Upside down, any way round is as short. */
    const double k = 1 / wf_max(1 + a.z, 1e-12);
    const wf_v3 leaned_x =
        a.z > -1 + 1e-9 ? (wf_v3){1 - a.x * a.x * k, -a.x * a.y * k, -a.x} : (wf_v3){-1, 0, 0};
    const wf_v3 x = wf_v3_along(wf_v3_scale(leaned_x, -cos((double)move->spin)),
                                wf_v3_cross(a, leaned_x), -sin((double)move->spin));
    const wf_v3 z = wf_v3_scale(a, -1);
    return (wf_frame){x, wf_v3_cross(z, x), z, wf_widen(move->tip)};
}

wf_spot wf_spot_of(const wf_toolpath *path, size_t index)
{
    const wf_move *const move = &path->moves.at[index];
    wf_spot spot;
    (void)snprintf(spot.text, sizeof spot.text, "layer %u, point (%.1f, %.1f, %.1f)", move->layer,
                   move->tip.x, move->tip.y, move->tip.z);
    return spot;
}

static wf_status check_tools(const wf_planner *planner)
{
    for (size_t i = 0; i < planner->path->moves.count; i++)
        if (planner->path->moves.at[i].tool >= planner->rig->tool_count)
            return WF_FAIL(&planner->ctx->error, WF_ERR_CELL, WF_NOWHERE,
                           "the path uses tool %d, but the cell's last tool is %zu" WF_HINT
                           "tools count from 0; add a <tool> to the cell, as "
                           "samples/cells/two-nozzle.xml does",
                           planner->path->moves.at[i].tool, planner->rig->tool_count - 1);
    return WF_OK;
}

static bool find_beads(const wf_planner *planner, beads *found)
{
    const wf_move *const moves = planner->path->moves.at;
    for (size_t i = 1; i < planner->path->moves.count; i++) {
        if (!wf_move_lays(&moves[i]))
            continue;
        if (!wf_move_lays(&moves[i - 1]) &&
            !WF_PUSH(*found,
                     (bead){i - 1, i, HEADROOM * HEADROOM * planner->rig->motion.turn_speed}))
            return false;
        if (found->count)
            WF_LAST(*found).last = i;
    }
    return true;
}

/* How much of its allowed speed the busiest axis, or the tool's turning, needs on a move. */
static double strain_of(const wf_planner *planner, size_t index, int *axis)
{
    const wf_move *const move = &planner->path->moves.at[index];
    const wf_target *const target = &planner->plan->targets.at[index];
    const wf_joints from = wf_target_joints(target - 1), to = wf_target_joints(target);
    const wf_frame start = wf_tool_frame(move - 1), end = wf_tool_frame(move);
    const double needed = wf_max(wf_arm_least_seconds(&planner->rig->arm, &from, &to, axis),
                                 wf_frame_angle(&start, &end) / planner->rig->motion.turn_speed);
    return needed * move->speed / (HEADROOM * wf_max(wf_move_length(move - 1, move), 1e-3));
}

/* Lowers the turn rate of each bead that is too quick. Returns the worst move, or 0 if none is. */
static size_t ease_beads(const wf_planner *planner, beads *all)
{
    size_t worst_move = 0;
    double worst = 1;
    for (bead *b = all->at; b < all->at + all->count; b++) {
        const double rate = b->turn_rate;
        for (size_t i = b->first + 1; i <= b->last; i++) {
            int axis;
            const double strain = strain_of(planner, i, &axis);
            if (strain <= 1)
                continue;
            b->turn_rate = wf_min(b->turn_rate, 0.85 * rate / strain);
            worst_move = strain > worst ? i : worst_move;
            worst = wf_max(worst, strain);
        }
    }
    return worst_move;
}

static wf_status too_fast(const wf_planner *planner, size_t index)
{
    int axis;
    const double strain = strain_of(planner, index, &axis),
                 speed = planner->path->moves.at[index].speed;
    return WF_FAIL(&planner->ctx->error, WF_ERR_SPEED, WF_NOWHERE,
                   "%s: axis %d cannot keep up with a bead at %g mm/s" WF_HINT
                   "lower --speed to %.0f%% of what it is, or move the part with --at X,Y,Z,RZ",
                   wf_spot_of(planner->path, index).text, axis + 1, speed, floor(100 / strain));
}

/* How fast the axis may turn depends on the posture, and the posture on the axis, so this goes
 * round until they agree. `wanted` keeps the strategy's axes. */
static wf_status find_joint_path(wf_planner *planner, beads *all, vec3s *wanted, vec3s *scratch)
{
    wf_move *const moves = planner->path->moves.at;
    for (size_t i = 0; i < planner->path->moves.count; i++)
        wanted[i] = moves[i].axis;
    for (int round = 1;; round++) {
        for (const bead *b = all->at; b < all->at + all->count; b++) {
            for (size_t i = b->first; i <= b->last; i++)
                moves[i].axis = wanted[i];
            wf_spread_turns(moves, scratch, b->first, b->last, b->turn_rate);
        }
        WF_TRY(wf_choose_posture(planner));
        WF_TRY(wf_follow_joints(planner));
        const size_t strained = ease_beads(planner, all);
        if (!strained)
            return WF_OK;
        if (round == MOST_ROUNDS)
            return too_fast(planner, strained);
    }
}

static wf_status plan_joints(wf_planner *planner)
{
    const size_t count = planner->path->moves.count;
    beads all = {0};
    vec3s *const axes = malloc(2 * count * sizeof *axes);
    const wf_status status = axes && find_beads(planner, &all)
                                 ? find_joint_path(planner, &all, axes, axes + count)
                                 : WF_OUT_OF_MEMORY(&planner->ctx->error);
    free(axes);
    WF_RELEASE(all);
    return status;
}

static void drop_printed_layers(wf_planner *planner)
{
    wf_plan *const plan = planner->plan;
    wf_toolpath_start_at(planner->path, planner->first);
    plan->targets.count -= planner->first;
    memmove(plan->targets.at, plan->targets.at + planner->first,
            plan->targets.count * sizeof *plan->targets.at);
    plan->targets.at[0].by_joints = true;
    planner->first = 0;
}

wf_status wf_plan_make(wf_context *ctx, const wf_plan_request *request, wf_toolpath *path,
                       wf_plan *plan)
{
    *plan = (wf_plan){0};
    wf_planner planner = {
        .ctx = ctx, .request = request, .rig = request->rig, .path = path, .plan = plan};
    for (size_t t = 0; t < request->rig->tool_count; t++)
        planner.flange_in_tool[t] = wf_frame_inverse(&request->rig->tools[t].tcp);
    WF_TRY(check_tools(&planner));
    WF_TRY(wf_place_part(&planner));
    WF_TRY(wf_set_speeds(&planner));
    WF_TRY(wf_add_approaches(&planner));
    WF_TRY(plan_joints(&planner));
    drop_printed_layers(&planner);
    return wf_schedule(&planner);
}

void wf_plan_free(wf_plan *plan)
{
    WF_RELEASE(plan->targets);
}

#include "core/toolpath/pen.h"
#include "robots/plan/stages.h"

/* Longer or more sharply turning travels are split, so that no joint swings far in one move. */
#define LONGEST_MOVE 150.0
#define SHARPEST_TRAVEL wf_radians(20)

static void add_in_pieces(wf_toolpath *path, wf_move move)
{
    if (path->moves.count && WF_LAST(path->moves).tool == move.tool) {
        const wf_move from = WF_LAST(path->moves);
        const double turn =
            wf_move_lays(&move) ? 0 : wf_v3_angle(wf_widen(from.axis), wf_widen(move.axis));
        const int pieces =
            (int)ceil(wf_max(wf_move_length(&from, &move) / LONGEST_MOVE, turn / SHARPEST_TRAVEL));
        for (int i = 1; i < pieces; i++)
            wf_toolpath_add(path, wf_move_between(&from, &move, (double)i / pieces));
    }
    wf_toolpath_add(path, move);
}

static void hover_over(const wf_planner *planner, const wf_move *move, double top,
                       wf_toolpath *path)
{
    const double z = wf_max(top, move->tip.z) + planner->rig->motion.approach;
    add_in_pieces(path, wf_move_lifted(*move, z, planner->request->process->travel_speed));
}

wf_status wf_add_approaches(wf_planner *planner)
{
    wf_error *const err = &planner->ctx->error;
    const double speed = planner->request->process->travel_speed;
    size_t resume = 0;
    if (planner->request->from_layer > 0)
        WF_TRY(wf_toolpath_find_layer(planner->path, planner->request->from_layer, &resume, err));

    wf_toolpath path = {0};
    double top = -INFINITY;
    for (size_t i = 0; i < planner->path->moves.count; i++) {
        const wf_move *const move = &planner->path->moves.at[i];
        const bool new_tool = i == 0 || move->tool != move[-1].tool;
        if (new_tool && i > 0)
            hover_over(planner, move - 1, top, &path);
        if (new_tool)
            hover_over(planner, move, top, &path);
        add_in_pieces(&path, i ? *move : wf_move_as_travel(*move, speed));
        if (wf_move_lays(move))
            top = wf_max(top, wf_max(move[-1].tip.z, move->tip.z));
        /* The earlier layers stay in the path until it is planned, so that it is planned as before.
         */
        if (i == resume && i > 0) {
            wf_move start = wf_move_as_travel(*move, speed);
            start.layer = move[1].layer;
            hover_over(planner, &start, top, &path);
            planner->first = path.moves.count - 1;
            add_in_pieces(&path, start);
        }
    }
    hover_over(planner, &WF_LAST(planner->path->moves), top, &path);
    WF_TRY(wf_toolpath_replace(planner->path, &path, err));

    const wf_move *const moves = planner->path->moves.at;
    wf_plan *const plan = planner->plan;
    if (!WF_RESERVE(plan->targets, planner->path->moves.count))
        return WF_OUT_OF_MEMORY(err);
    plan->targets.count = planner->path->moves.count;
    for (size_t i = 0; i < plan->targets.count; i++)
        plan->targets.at[i] =
            (wf_target){.by_joints = i == 0 || moves[i].tool != moves[i - 1].tool};
    return WF_OK;
}

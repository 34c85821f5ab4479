#include "core/toolpath/pen.h"
#include "robots/plan/stages.h"

#define LONGEST_MOVE 150.0 /* mm */
#define SHARPEST_TRAVEL wf_radians(20)

void wf_add_in_pieces(wf_toolpath *path, wf_move move)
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

static double substrate_top(const wf_planner *planner)
{
    const wf_body *const substrate = planner->request->substrate;
    double top = -INFINITY;
    for (size_t i = 0; substrate && i < substrate->mesh->vertices.count; i++)
        top = wf_max(top, substrate->mesh->vertices.at[i].z);
    return top;
}

static double top_after(double top, const wf_move *move)
{
    return wf_move_lays(move) ? wf_max(top, wf_max(move[-1].tip.z, move->tip.z)) : top;
}

static void rise_over(const wf_planner *planner, const wf_move *move, double z, wf_toolpath *path)
{
    wf_add_in_pieces(path, wf_move_lifted(*move, z, planner->request->process->travel_speed));
}

wf_status wf_add_approaches(wf_planner *planner, const wf_toolpath *path)
{
    const double approach = planner->rig->motion.approach;
    wf_toolpath made = {0};
    if (!WF_RESERVE(made.moves, path->moves.count + 16))
        return WF_OUT_OF_MEMORY(&planner->ctx->error);
    double top = substrate_top(planner);
    for (size_t i = 0; i < path->moves.count; i++) {
        const wf_move *const move = &path->moves.at[i];
        if (wf_starts_leg(path, i) && i > 0)
            rise_over(planner, move - 1, wf_max(top, move[-1].tip.z) + approach, &made);
        if (wf_starts_leg(path, i))
            rise_over(planner, move, wf_max(top, move->tip.z) + approach, &made);
        wf_add_in_pieces(
            &made, i ? *move : wf_move_as_travel(*move, planner->request->process->travel_speed));
        top = top_after(top, move);
    }
    rise_over(planner, &WF_LAST(path->moves), wf_max(top, WF_LAST(path->moves).tip.z) + approach,
              &made);
    return wf_toolpath_replace(&planner->wanted, &made, &planner->ctx->error);
}

/* The travel moves[first..last]. It has no bead before it if it opens the path, and none after it
 * if it ends the path. */
static void add_lifted(const wf_planner *planner, size_t first, size_t last, double top,
                       double height, wf_toolpath *made)
{
    const wf_toolpath *const wanted = &planner->wanted;
    const wf_move *const from = first ? &wanted->moves.at[first - 1] : NULL;
    const wf_move *const to = last + 1 < wanted->moves.count ? &wanted->moves.at[last] : NULL;
    const bool by_joints = !from || !to || from->tool != to->tool;
    const double z = wf_max(top, to ? to->tip.z : top) + height +
                     (by_joints ? planner->rig->motion.approach : 0);
    if (from)
        rise_over(planner, from, z, made);
    if (to) {
        rise_over(planner, to, z, made);
        wf_add_in_pieces(made, *to);
    }
}

wf_status wf_lift_travels(wf_planner *planner, double height)
{
    wf_toolpath *const wanted = &planner->wanted;
    for (size_t i = 0; i < wanted->moves.count; i++)
        wanted->moves.at[i].axis = planner->given_axes.at[i];
    const wf_note *note = planner->notes.at, *const notes_end = note + planner->notes.count;
    wf_toolpath made = {0};
    double top = substrate_top(planner);
    for (size_t first = 0, last = 0; first < wanted->moves.count; first = ++last) {
        const bool travel = !wf_move_lays(&wanted->moves.at[first]);
        while (travel && last + 1 < wanted->moves.count &&
               !wf_move_lays(&wanted->moves.at[last + 1]))
            last++;
        bool faulty = false;
        for (; note < notes_end && note->source <= last; note++)
            faulty |= note->fault != WF_OK;
        if (travel && faulty)
            add_lifted(planner, first, last, top, height, &made);
        for (size_t i = first; i <= last && !(travel && faulty); i++)
            wf_toolpath_add(&made, wanted->moves.at[i]);
        top = top_after(top, &wanted->moves.at[first]);
    }
    return wf_toolpath_replace(wanted, &made, &planner->ctx->error);
}

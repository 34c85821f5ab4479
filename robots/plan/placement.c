#include "robots/plan/stages.h"

#define ROUNDING 0.005 /* mm */

static wf_frame part_on_table(const wf_placement *placement, const wf_table *table,
                              const wf_box *material)
{
    if (placement->how == WF_PLACE_KEEP)
        return WF_IDENTITY;
    const wf_v2 middle = wf_v2_mix(table->low, table->high, 0.5);
    const wf_v3 at = placement->how == WF_PLACE_AT ? placement->at : (wf_v3){middle.x, middle.y, 0};
    wf_v3 foot = wf_v3_mix(material->low, material->high, 0.5);
    foot.z = placement->how == WF_PLACE_CENTRED && placement->keeps_heights ? 0 : material->low.z;
    wf_frame part = wf_frame_from(at, wf_quat_about(WF_UP, placement->turn));
    part.origin = wf_v3_sub(at, wf_frame_direction(&part, foot));
    return part;
}

static wf_box bounds_on_table(const wf_toolpath *path, const wf_frame *part)
{
    wf_box box = WF_EMPTY_BOX;
    for (size_t i = 0; i < path->moves.count; i++)
        if (wf_move_lays(&path->moves.at[i]) ||
            (i + 1 < path->moves.count && wf_move_lays(&path->moves.at[i + 1])))
            wf_box_include(&box, wf_frame_point(part, wf_widen(path->moves.at[i].tip)));
    return box;
}

wf_status wf_place_part(wf_planner *planner)
{
    const wf_table *const table = &planner->rig->table;
    const wf_box material = wf_toolpath_measure(planner->path).material;
    const wf_frame part = part_on_table(&planner->request->placement, table, &material);
    const wf_box box = bounds_on_table(planner->path, &part);
    if (box.low.x < table->low.x - ROUNDING || box.high.x > table->high.x + ROUNDING ||
        box.low.y < table->low.y - ROUNDING || box.high.y > table->high.y + ROUNDING)
        return WF_FAIL(
            &planner->ctx->error, WF_ERR_REACH, WF_NOWHERE,
            "the part is beyond the table and the arm's working reach: it covers x %.0f to %.0f "
            "and y %.0f to %.0f mm, "
            "and the table x %.0f to %.0f and y %.0f to %.0f" WF_HINT
            "move or turn it with --at X,Y,Z,RZ, make it smaller, or choose a larger cell",
            box.low.x, box.high.x, box.low.y, box.high.y, table->low.x, table->high.x, table->low.y,
            table->high.y);
    if (box.low.z < -ROUNDING)
        return WF_FAIL(
            &planner->ctx->error, WF_ERR_COLLISION, WF_NOWHERE,
            "the nozzle would collide with the table: the path goes %.2f mm below it" WF_HINT
            "raise the part with --at X,Y,Z",
            -box.low.z);

    const wf_frame world_in_base = wf_frame_inverse(&planner->rig->base);
    const wf_frame part_in_world = wf_frame_chain(&table->frame, &part);
    planner->plan->part = part;
    planner->part_in_base = wf_frame_chain(&world_in_base, &part_in_world);
    return WF_OK;
}

#include "core/toolpath/pen.h"

wf_move wf_pen_move(const wf_pen *pen, wf_v3 tip, wf_v3 normal, double width, double height)
{
    return (wf_move){.tip = wf_narrow(tip),
                     .normal = wf_narrow(normal),
                     .axis = wf_narrow(wf_limit_tilt(normal, pen->process->max_tilt)),
                     .width = (float)width,
                     .height = (float)height,
                     .speed = (float)pen->process->speed,
                     .flow = 1,
                     .layer = pen->layer,
                     .role = (uint8_t)pen->role,
                     .tool = pen->tool};
}

wf_move wf_move_lifted(wf_move move, double z, double speed)
{
    /* A tool that lies nearly level would never gain height along its axis. */
    const wf_v3 way = wf_limit_tilt(wf_widen(move.axis), wf_radians(60));
    move.tip = wf_narrow(wf_v3_along(wf_widen(move.tip), way, (z - move.tip.z) / way.z));
    return wf_move_as_travel(move, speed);
}

void wf_pen_travel(wf_pen *pen, wf_move start)
{
    const double speed = pen->process->travel_speed;
    if (pen->path->moves.count > 0) {
        const double z = wf_max(pen->top, start.tip.z) + pen->process->travel_height;
        const wf_move up = wf_move_lifted(WF_LAST(pen->path->moves), z, speed);
        wf_toolpath_add(pen->path, up);
        const wf_move over = wf_move_lifted(start, z, speed);
        if (!glms_vec3_eqv(up.tip, over.tip) || !glms_vec3_eqv(up.axis, over.axis) ||
            up.tool != over.tool)
            wf_toolpath_add(pen->path, over);
    }
    wf_toolpath_add(pen->path, wf_move_as_travel(start, speed));
    pen->top = pen->has_laid ? wf_max(pen->top, start.tip.z) : start.tip.z;
    pen->has_laid = true;
}

void wf_pen_lay(wf_pen *pen, wf_move move)
{
    const double edge_rise = move.width / 2 * hypotf(move.normal.x, move.normal.y);
    pen->top = wf_max(pen->top, move.tip.z + edge_rise);
    wf_toolpath_add(pen->path, move);
}

wf_v3 wf_pen_position(const wf_pen *pen)
{
    return pen->path->moves.count ? wf_widen(WF_LAST(pen->path->moves).tip) : (wf_v3){0, 0, 0};
}

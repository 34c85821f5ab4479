/* How a strategy lays beads: the pen tilts the tool, and joins strokes with travels that clear
 * all that it has laid. */
#ifndef WF_CORE_TOOLPATH_PEN_H
#define WF_CORE_TOOLPATH_PEN_H

#include "core/toolpath/process.h"
#include "core/toolpath/toolpath.h"

/** Set `path` and `process`, and `role`, `tool` and `layer` before each stroke; zero the rest. */
typedef struct wf_pen {
    wf_toolpath *path;
    const wf_process *process;
    wf_role role;
    uint8_t tool;
    uint32_t layer;
    double top; /* z of the highest material so far */
    bool has_laid;
} wf_pen;

/** A move of the pen's present kind, not yet added to the path. */
wf_move wf_pen_move(const wf_pen *pen, wf_v3 tip, wf_v3 normal, double width, double height);

/** Travels to where `start` ends, to begin a stroke there. */
void wf_pen_travel(wf_pen *pen, wf_move start);

/** Lays a bead from the present point. */
void wf_pen_lay(wf_pen *pen, wf_move move);

/** Where the tip is; the origin before the first stroke. */
wf_v3 wf_pen_position(const wf_pen *pen);

/** A travel to the point at height z above `move`. It backs off along the tool's axis, the one way
 *  that is as clear as the tool itself. */
wf_move wf_move_lifted(wf_move move, double z, double speed);

#endif

/* Drops the points of a bead that say nothing new. */
#ifndef WF_CORE_TOOLPATH_THIN_H
#define WF_CORE_TOOLPATH_THIN_H

#include "core/toolpath/toolpath.h"

typedef struct wf_thinning {
    double chord;   /* mm that a dropped point may lie from the new line */
    double angle;   /* radians that its normal or axis may differ from the interpolated one */
    double section; /* share by which bead section or speed may vary within one move */
    /* A move below either of these joins a neighbour if the path then stays within `coarse_chord`
     * and a quarter of the bead's width, whatever the angle and section. */
    double least_length; /* mm */
    double least_seconds;
    double coarse_chord; /* mm */
} wf_thinning;

/** Thins in place. Travels, events, arcs and the ends of beads stay, and a merged move gets the
 * mean bead and speed of those that it replaces. */
void wf_toolpath_thin(wf_toolpath *path, const wf_thinning *limits);

#endif

/* How long an arm takes over a path: as fast as asked, within each axis's acceleration. */
#ifndef WF_ROBOTS_TIMING_H
#define WF_ROBOTS_TIMING_H

#include "robots/rig.h"

/** A piece of path along which the joints move in a straight line. */
typedef struct wf_stretch {
    float length;         /* mm, above 0; a pure turn gets a nominal one */
    float speed;          /* mm/s: the most that the program and the axes allow */
    float slope[WF_AXES]; /* radians of each joint per mm */
    float zone;           /* mm: radius of the corner at its end; 0 for a stop */
    float exit_speed;     /* set by wf_time_stretches */
    float seconds;        /* likewise; without the settling at a stop */
} wf_stretch;

/** The stretch between two sets of joints, which the program gives `seconds` for. */
wf_stretch wf_stretch_between(const wf_arm *arm, const wf_joints *from, const wf_joints *to,
                              double length, double seconds);

/** Times a path that starts and ends at rest. Returns the total, with the settling at each stop. */
double wf_time_stretches(const wf_rig *rig, wf_stretch *stretches, size_t count);

#endif

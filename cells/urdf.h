/* An arm from a URDF file. docs/urdf.md says which arms are taken. */
#ifndef WF_CELLS_URDF_H
#define WF_CELLS_URDF_H

#include "cells/urdf_chain.h"

/** The strings live in the context's arena. */
typedef struct wf_urdf_arm {
    wf_arm arm; /* with no parallel bar, an endless payload, and 0 for a speed that is not known */
    wf_urdf_chain chain;
    double miss, miss_angle; /* mm and radians: the most by which the two differ at trial poses */
    const char *barred_twin; /* a built-in model of these lengths with a parallel bar, or NULL */
} wf_urdf_arm;

/** Derives the closed form from a <robot> element and checks it against the file's own chain.
 *  Failure: WF_ERR_INPUT names the joint that wf_arm cannot represent, and the size of the miss. */
wf_status wf_urdf_from_xml(wf_context *ctx, const wf_xml *robot, wf_urdf_ends ends,
                           wf_urdf_arm *out);

#endif

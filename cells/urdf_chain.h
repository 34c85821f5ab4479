/* The kinematic chain that a URDF file gives from a base link to a tip link. mm and radians. */
#ifndef WF_CELLS_URDF_CHAIN_H
#define WF_CELLS_URDF_CHAIN_H

#include "core/io/xml.h"
#include "robots/arm.h"

/** The links at the ends of the arm. A zeroed one means the usual names. */
typedef struct wf_urdf_ends {
    const char *base; /* NULL for base_link, or the root if the chain has no such link */
    const char *tip;  /* NULL for tool0 */
} wf_urdf_ends;

typedef struct wf_urdf_joint {
    const char *name;
    wf_place place;
    wf_frame origin; /* in the moving frame of the joint before, or in the base */
    wf_v3 axis;      /* unit, in `origin` */
    double low, high;
    double fastest; /* radians a second; 0 if the file has no usable one */
} wf_urdf_joint;

/** Fixed joints are folded into the frames. The strings live in the context's arena. */
typedef struct wf_urdf_chain {
    wf_urdf_joint joints[WF_AXES];
    wf_frame tip; /* in the moving frame of the last joint */
    const char *tip_name;
    wf_place tip_place;
} wf_urdf_chain;

/** Refuses a chain that has other than six turning joints. Side branches are not read. */
wf_status wf_urdf_chain_read(wf_context *ctx, const wf_xml *robot, wf_urdf_ends ends,
                             wf_urdf_chain *out);

/** The tip in the base. */
wf_frame wf_urdf_chain_forward(const wf_urdf_chain *chain, const wf_joints *joints);

#endif

/* Six-axis arms with an ortho-parallel base and a spherical wrist, and their kinematics
 * (Brandstötter, Angerer and Hofbaur 2014).
 *
 * Units:  mm and radians. Joints are as the controller shows them.
 * Frames: the flange is ABB's tool0, z pointing out, in the arm's base frame.
 */
#ifndef WF_ROBOTS_ARM_H
#define WF_ROBOTS_ARM_H

#include "core/geometry/frame.h"
#include "core/options.h"

enum { WF_AXES = 6, WF_BRANCHES = 8 };

/** The bits of a branch, which is ABB's cfx. */
enum { WF_WRIST_FLIPPED = 1, WF_ELBOW_BEHIND = 2, WF_BEHIND_BASE = 4 };

typedef struct wf_arm_lengths {
    double a1; /* axis 1 to axis 2, outward */
    double a2; /* axis 3 to axis 4, across the upper arm; negative is up */
    double c1; /* floor to axis 2 */
    double c2; /* the lower arm */
    double c3; /* axis 3 to the wrist centre, along the upper arm */
    double c4; /* wrist centre to flange */
} wf_arm_lengths;

typedef struct wf_arm {
    const char *id, *name;
    double payload; /* kg */
    wf_arm_lengths lengths;
    bool parallel_bar; /* axis 3 is shown from the horizontal, but limited against the lower arm */
    double low[WF_AXES], high[WF_AXES];
    double fastest[WF_AXES]; /* radians a second */
} wf_arm;

typedef struct wf_joints {
    double at[WF_AXES];
} wf_joints;

/** ABB's confdata. */
typedef struct wf_confdata {
    int cf1, cf4, cf6, cfx;
} wf_confdata;

size_t wf_arm_model_count(void);
wf_arm wf_arm_model(size_t index);
wf_status wf_arm_find(const wf_setting *id, wf_arm *out, wf_error *err);

/** Where the arm's links are. */
typedef struct wf_arm_pose {
    wf_v3 shoulder, elbow; /* on axes 2 and 3 */
    wf_v3 forearm;         /* where axis 4 passes the elbow */
    wf_v3 wrist;
    wf_frame flange;
} wf_arm_pose;

wf_arm_pose wf_arm_pose_at(const wf_arm *arm, const wf_joints *joints);

static inline wf_frame wf_arm_forward(const wf_arm *arm, const wf_joints *joints)
{
    return wf_arm_pose_at(arm, joints).flange;
}

/** Solves one branch, with each angle within ±180°. False if the flange is out of its reach.
 *  With axis 5 at 0 only the sum of axes 4 and 6 is fixed; axis 4 is then 0. */
bool wf_arm_inverse(const wf_arm *arm, const wf_frame *flange, int branch, wf_joints *out);

int wf_arm_branch(const wf_arm *arm, const wf_joints *joints);
wf_confdata wf_arm_confdata(const wf_arm *arm, const wf_joints *joints);

/** Adds whole turns to each joint, to bring it nearest to the same joint of `near`. */
void wf_joints_unwrap(wf_joints *joints, const wf_joints *near);

/** Joints are stored as floats. */
static inline wf_joints wf_joints_of(const float stored[WF_AXES])
{
    return (wf_joints){{stored[0], stored[1], stored[2], stored[3], stored[4], stored[5]}};
}

static inline wf_joints wf_joints_mix(const wf_joints *a, const wf_joints *b, double t)
{
    wf_joints mixed;
    for (int j = 0; j < WF_AXES; j++)
        mixed.at[j] = wf_mix(a->at[j], b->at[j], t);
    return mixed;
}

static inline double wf_joints_largest_turn(const wf_joints *from, const wf_joints *to)
{
    double largest = 0;
    for (int j = 0; j < WF_AXES; j++)
        largest = wf_max(largest, fabs(to->at[j] - from->at[j]));
    return largest;
}

/** The joints at the middle of every range. */
wf_joints wf_arm_middle(const wf_arm *arm);

/** The least distance of any joint from a limit, negative outside. *axis is that joint, from 0. */
double wf_arm_limit_margin(const wf_arm *arm, const wf_joints *joints, int *axis);

/** The least time in which the arm can go from one set of joints to another, at full speed.
 *  *axis is the joint that takes it. */
double wf_arm_least_seconds(const wf_arm *arm, const wf_joints *from, const wf_joints *to,
                            int *axis);

#endif

/* Inverse kinematics for every spin of one target at once. It is single precision and good to about
 * 0.01°: enough to choose by. The chosen spin is then solved exactly. */
#ifndef WF_ROBOTS_PLAN_LANES_H
#define WF_ROBOTS_PLAN_LANES_H

#include "robots/rig.h"

/** Lanes past WF_SPINS only fill the last vector. */
enum { WF_SPINS = 36, WF_LANES = 40 };

/** Compiles a function for AVX2 as well, chosen at run time. Both give the same bits. */
#if defined(__x86_64__) && !defined(WF_NO_AVX2)
#define WF_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define WF_VECTORISED
#endif

/** The spins that one tool is tried at, with the flange in the unspun tool's frame for each. */
typedef struct wf_spin_set {
    int count;
    bool cyclic;
    double first, step; /* radians */
    float wrist[3][WF_LANES], x[3][WF_LANES], y[3][WF_LANES], z[3][WF_LANES];
} wf_spin_set;

typedef struct wf_lanes {
    float joints[WF_AXES][WF_LANES]; /* within ±180° */
    /* Radians to spare before the nearest limit or singularity; below -1 out of reach. */
    float margin[WF_LANES];
} wf_lanes;

void wf_spin_set_make(const wf_rig *rig, size_t tool, wf_spin_set *set);

/** `pose` is the unspun tool's, in the base frame. */
void wf_solve_lanes(const wf_rig *rig, const wf_spin_set *set, const wf_frame *pose, int branch,
                    wf_lanes *out);

/** Brings an angle within ±180°. Adding 1.5 × 2^23 rounds a float, in a way that vectorises. */
static inline float wf_wrap(float angle)
{
    const float turns = angle * (float)(0.5 / WF_PI) + 12582912.0f;
    return angle - (turns - 12582912.0f) * (float)(2 * WF_PI);
}

static inline float wf_lesser(float a, float b)
{
    return a < b ? a : b;
}

static inline float wf_greater(float a, float b)
{
    return a > b ? a : b;
}

#endif

#include "robots/timing.h"

wf_stretch wf_stretch_between(const wf_arm *arm, const wf_joints *from, const wf_joints *to,
                              double length, double seconds)
{
    int axis;
    length = wf_max(length, 1e-3);
    seconds = wf_max(wf_max(seconds, wf_arm_least_seconds(arm, from, to, &axis)), 1e-6);
    wf_stretch stretch = {.length = (float)length, .speed = (float)(length / seconds)};
    for (int j = 0; j < WF_AXES; j++)
        stretch.slope[j] = (float)((to->at[j] - from->at[j]) / length);
    return stretch;
}

/* The greatest k for which no axis accelerates too hard at k (a - b) radians a second squared. */
static double most_factor(const wf_rig *rig, const float *a, const float *b)
{
    double strain = 1e-9;
    for (int j = 0; j < WF_AXES; j++)
        strain = wf_max(strain, fabsf(a[j] - b[j]) / rig->arm.fastest[j]);
    return 1 / (strain * rig->motion.ramp_time);
}

static double acceleration_along(const wf_rig *rig, const wf_stretch *stretch)
{
    static const float REST[WF_AXES] = {0};
    return most_factor(rig, stretch->slope, REST);
}

/* A parabolic corner of radius r changes the slopes evenly over 2 r. */
static double corner_speed(const wf_rig *rig, const wf_stretch *before, const wf_stretch *after)
{
    const double bend_limit =
        sqrt(2 * before->zone * most_factor(rig, before->slope, after->slope));
    return wf_min(bend_limit, wf_min(before->speed, after->speed));
}

static double seconds_along(double length, double entry, double cruise, double exit,
                            double acceleration)
{
    const double peak =
        wf_min(cruise, sqrt(acceleration * length + (entry * entry + exit * exit) / 2));
    const double ramps = (2 * peak * peak - entry * entry - exit * exit) / (2 * acceleration);
    return (2 * peak - entry - exit) / acceleration + wf_max(length - ramps, 0) / peak;
}

double wf_time_stretches(const wf_rig *rig, wf_stretch *stretches, size_t count)
{
    /* Backwards: no faster than the corner allows, and slow enough to brake for what follows. */
    for (size_t i = count; i-- > 0;) {
        wf_stretch *const stretch = &stretches[i];
        stretch->exit_speed = 0;
        if (i + 1 == count)
            continue;
        const wf_stretch *const next = stretch + 1;
        const double braking = sqrt((double)next->exit_speed * next->exit_speed +
                                    2 * acceleration_along(rig, next) * next->length);
        stretch->exit_speed = (float)wf_min(braking, corner_speed(rig, stretch, next));
    }
    double total = 0, entry = 0;
    for (size_t i = 0; i < count; i++) {
        wf_stretch *const stretch = &stretches[i];
        const double acceleration = acceleration_along(rig, stretch);
        const double exit =
            wf_min(stretch->exit_speed, sqrt(entry * entry + 2 * acceleration * stretch->length));
        stretch->seconds =
            (float)seconds_along(stretch->length, entry, stretch->speed, exit, acceleration);
        stretch->exit_speed = (float)exit;
        total += stretch->seconds + (exit == 0 ? rig->motion.settle_time : 0);
        entry = exit;
    }
    return total;
}

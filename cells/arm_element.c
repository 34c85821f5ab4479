#include "cells/elements.h"

typedef struct arm_values {
    wf_setting model;
    wf_numbers home, position, orientation, low, high, fastest;
} arm_values;

#define FIELD(name) offsetof(arm_values, name)
#define JOINTS "J1 J2 J3 J4 J5 J6"

static const wf_option ARM_OPTIONS[] = {
    {"model", WF_TEXT, FIELD(model), "MODEL", .help = "one of the models that 'weft cells' lists",
     .required = true},
    {"home", WF_LIST, FIELD(home), JOINTS, NULL, -3600, 3600,
     "the six joint angles where programs start and end", .count = WF_AXES, .required = true},
    WF_FRAME_OPTIONS(arm_values, "base", "the arm's base, in the world"),
    {"joint-min", WF_LIST, FIELD(low), JOINTS, NULL, -36000, 36000, "lower limits",
     .count = WF_AXES},
    {"joint-max", WF_LIST, FIELD(high), JOINTS, NULL, -36000, 36000, "upper limits",
     .count = WF_AXES},
    {"joint-speed", WF_LIST, FIELD(fastest), JOINTS, NULL, 1, 2000,
     "top speeds in degrees a second", .count = WF_AXES},
    {0},
};

static void take_degrees(const wf_numbers *degrees, double *radians)
{
    for (int j = 0; j < degrees->count; j++)
        radians[j] = wf_radians(degrees->at[j]);
}

wf_status wf_read_arm(const wf_xml *element, wf_rig *rig, wf_error *err)
{
    arm_values values;
    wf_arm *const arm = &rig->arm;
    WF_TRY(wf_xml_leaf(element, ARM_OPTIONS, &values, err));
    WF_TRY(wf_arm_find(&values.model, arm, err));
    take_degrees(&values.low, arm->low);
    take_degrees(&values.high, arm->high);
    take_degrees(&values.fastest, arm->fastest);
    take_degrees(&values.home, rig->home.at);
    for (int j = 0; j < WF_AXES; j++)
        if (arm->low[j] >= arm->high[j])
            return WF_FAIL(err, WF_ERR_INPUT, element->place,
                           "axis %d has its minimum, %g deg, at or above its maximum, %g" WF_HINT
                           "correct joint-min or joint-max",
                           j + 1, wf_degrees(arm->low[j]), wf_degrees(arm->high[j]));
    int axis;
    if (wf_arm_limit_margin(arm, &rig->home, &axis) < 0)
        return WF_FAIL(err, WF_ERR_INPUT, element->place,
                       "home has axis %d at %g deg, outside %g to %g" WF_HINT
                       "jog the arm to a safe place and copy its joint angles",
                       axis + 1, values.home.at[axis], wf_degrees(arm->low[axis]),
                       wf_degrees(arm->high[axis]));
    return wf_frame_from_options(&values.position, &values.orientation, element->place, &rig->base,
                                 err);
}

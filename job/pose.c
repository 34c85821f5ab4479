/* weft pose: forward or inverse kinematics of one pose. */
#include "job/commands.h"

typedef struct pose_options {
    wf_setting robot;
    wf_numbers joints, target;
} pose_options;

const wf_option WF_POSE_OPTIONS[] = {
    {"robot", WF_TEXT, offsetof(pose_options, robot), "MODEL",
     .help = "one of the models that 'weft cells' lists", .required = true},
    {"joints", WF_LIST, offsetof(pose_options, joints), "J1,...,J6", NULL, -36000, 36000,
     "in degrees; gives the pose", .count = WF_AXES},
    {"target", WF_LIST, offsetof(pose_options, target), "X,Y,Z,Q1,Q2,Q3,Q4", NULL, -1e6, 1e6,
     "gives the joints of every branch", .count = 7},
    {0},
};

static wf_confdata add_configuration(const wf_arm *arm, const wf_joints *joints,
                                     wf_summary *summary, cJSON *parent, const char **remark)
{
    const wf_confdata conf = wf_arm_confdata(arm, joints);
    int axis;
    const bool within = wf_arm_limit_margin(arm, joints, &axis) >= -1e-9;
    wf_summary_numbers(summary, parent, "confdata",
                       (const double[]){conf.cf1, conf.cf4, conf.cf6, conf.cfx}, 4, 0);
    wf_summary_flag(summary, parent, "within_limits", within);
    *remark = within ? "" : "  outside the limits";
    return conf;
}

static void forward(const wf_arm *arm, const double *degrees, wf_summary *summary)
{
    wf_joints joints;
    for (int j = 0; j < WF_AXES; j++)
        joints.at[j] = wf_radians(degrees[j]);
    const wf_frame flange = wf_arm_forward(arm, &joints);
    const wf_v3 p = flange.origin;
    const wf_quat q = wf_frame_quat(&flange);
    wf_summary_numbers(summary, NULL, "position", (const double[]){p.x, p.y, p.z}, 3, 6);
    wf_summary_numbers(summary, NULL, "quaternion", (const double[]){q.w, q.x, q.y, q.z}, 4, 10);
    const char *remark;
    const wf_confdata conf = add_configuration(arm, &joints, summary, NULL, &remark);
    wf_summary_line(summary, "Position", "[%.3f, %.3f, %.3f]", p.x, p.y, p.z);
    wf_summary_line(summary, "Quaternion", "[%.7f, %.7f, %.7f, %.7f]", q.w, q.x, q.y, q.z);
    wf_summary_line(summary, "Confdata", "[%d, %d, %d, %d]%s", conf.cf1, conf.cf4, conf.cf6,
                    conf.cfx, remark);
}

static wf_status inverse(const wf_arm *arm, const double *target, wf_summary *summary,
                         wf_error *err)
{
    if (!wf_quat_is_rotation(wf_quat_of(target + 3)))
        return WF_FAIL(err, WF_ERR_USAGE, WF_NOWHERE,
                       "the last four numbers of --target are not a rotation" WF_HINT
                       "give a quaternion whose squares add up to 1; straight down is 0,0,1,0");
    const wf_frame flange = wf_frame_from(wf_v3_of(target), wf_quat_of(target + 3));
    const wf_joints middle = wf_arm_middle(arm);
    cJSON *const solutions = wf_summary_array(summary, NULL, "solutions");
    bool any = false;
    for (int branch = 0; branch < WF_BRANCHES; branch++) {
        wf_joints joints;
        if (!wf_arm_inverse(arm, &flange, branch, &joints))
            continue;
        wf_joints_unwrap(&joints, &middle);
        double d[WF_AXES];
        for (int j = 0; j < WF_AXES; j++)
            d[j] = wf_degrees(joints.at[j]);
        cJSON *const solution = wf_summary_object(summary, solutions, NULL);
        wf_summary_numbers(summary, solution, "joints", d, WF_AXES, 6);
        const char *remark;
        const wf_confdata conf = add_configuration(arm, &joints, summary, solution, &remark);
        wf_summary_line(summary, any ? "" : "Joints",
                        "%9.3f %9.3f %9.3f %9.3f %9.3f %9.3f  [%d,%d,%d,%d]%s", d[0], d[1], d[2],
                        d[3], d[4], d[5], conf.cf1, conf.cf4, conf.cf6, conf.cfx, remark);
        any = true;
    }
    if (!any)
        return WF_FAIL(err, WF_ERR_REACH, WF_NOWHERE,
                       "(%g, %g, %g) is out of the reach of the %s" WF_HINT
                       "the target is the flange's pose in the base frame, in mm",
                       target[0], target[1], target[2], arm->name);
    return WF_OK;
}

wf_status wf_run_pose(wf_context *ctx, const wf_command *command, const wf_request *request,
                      wf_summary *summary)
{
    (void)command;
    pose_options options;
    wf_arm arm;
    WF_TRY(wf_options_read(WF_POSE_OPTIONS, request->settings.at, request->settings.count,
                           WF_NOWHERE, &options, &ctx->error));
    WF_TRY(wf_arm_find(&options.robot, &arm, &ctx->error));
    if (!options.joints.count == !options.target.count)
        return WF_FAIL(&ctx->error, WF_ERR_USAGE, WF_NOWHERE,
                       "pose needs either --joints or --target" WF_HINT "see 'weft pose --help'");
    wf_summary_string(summary, NULL, "robot", arm.id);
    wf_summary_line(summary, NULL, "%s, tool0 in the base frame", arm.name);
    if (options.target.count)
        return inverse(&arm, options.target.at, summary, &ctx->error);
    forward(&arm, options.joints.at, summary);
    return WF_OK;
}

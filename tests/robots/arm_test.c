#include "robots/arm.h"
#include "tests/support/testing.h"

static wf_arm model(const char *id)
{
    wf_arm arm;
    assert_ok(wf_arm_find(&(wf_setting){"model", id}, &arm, &ctx.error));
    return arm;
}

static wf_joints degrees(double a, double b, double c, double d, double e, double f)
{
    return (wf_joints){
        {wf_radians(a), wf_radians(b), wf_radians(c), wf_radians(d), wf_radians(e), wf_radians(f)}};
}

static wf_joints random_joints(const wf_arm *arm)
{
    wf_joints joints;
    for (int j = 0; j < WF_AXES; j++)
        joints.at[j] = random_between(arm->low[j], arm->high[j]);
    return joints;
}

/* A Denavit-Hartenberg chain of 4 x 4 matrices, which shares no code with the product. */
static void dh_chain(const wf_arm *arm, const wf_joints *joints, double pose[4][4])
{
    const wf_arm_lengths *l = &arm->lengths;
    const double *q = joints->at, right = WF_PI / 2;
    const double rows[6][4] = {/* theta, d, a, alpha */
                               {q[0], l->c1, l->a1, -right},
                               {q[1] - right, 0, l->c2, 0},
                               {q[2] - (arm->parallel_bar ? q[1] : 0), 0, -l->a2, -right},
                               {q[3], l->c3, 0, right},
                               {q[4], 0, 0, -right},
                               {q[5] + WF_PI, l->c4, 0, 0}};
    for (int i = 0; i < 16; i++)
        pose[i / 4][i % 4] = i % 5 == 0;
    for (int j = 0; j < 6; j++) {
        double ct = cos(rows[j][0]), st = sin(rows[j][0]), ca = cos(rows[j][3]),
               sa = sin(rows[j][3]);
        double link[4][4] = {{ct, -st * ca, st * sa, rows[j][2] * ct},
                             {st, ct * ca, -ct * sa, rows[j][2] * st},
                             {0, sa, ca, rows[j][1]},
                             {0, 0, 0, 1}};
        double product[4][4] = {{0}};
        for (int i = 0; i < 64; i++)
            product[i / 16][i / 4 % 4] += pose[i / 16][i % 4] * link[i % 4][i / 4 % 4];
        memcpy(pose, product, sizeof product);
    }
}

static double distance_from_chain(const wf_arm *arm, const wf_joints *joints, const wf_frame *frame)
{
    double pose[4][4], worst = 0;
    dh_chain(arm, joints, pose);
    const wf_v3 columns[] = {frame->x, frame->y, frame->z, frame->origin};
    for (int c = 0; c < 4; c++)
        worst =
            fmax(worst, wf_v3_distance(columns[c], (wf_v3){pose[0][c], pose[1][c], pose[2][c]}));
    return worst;
}

START_TEST(zero_joints_give_the_published_flange_position)
{
    wf_arm arm = model("irb120_3_058");
    wf_frame flange = wf_arm_forward(&arm, &(wf_joints){{0}});
    assert_near(wf_v3_distance(flange.origin, (wf_v3){374, 0, 630}), 0, 1e-9);
    assert_near(fabs(wf_quat_dot(wf_frame_quat(&flange), (wf_quat){sqrt(0.5), 0, sqrt(0.5), 0})), 1,
                1e-12);
    arm = model("IRB140_6_081");
    assert_near(
        wf_v3_distance(wf_arm_forward(&arm, &(wf_joints){{0}}).origin, (wf_v3){515, 0, 712}), 0,
        1e-9);
}
END_TEST

START_TEST(every_model_agrees_with_a_dh_chain_both_ways)
{
    ck_assert_uint_eq(wf_arm_model_count(), 27);
    int branches_seen = 0;
    for (size_t m = 0; m < wf_arm_model_count(); m++) {
        wf_arm arm = wf_arm_model(m);
        double worst_pose = 0, worst_joint = 0;
        bool own_branch = true;
        for (int trial = 0; trial < 200; trial++) {
            wf_joints joints = random_joints(&arm), solved;
            wf_frame flange = wf_arm_forward(&arm, &joints);
            worst_pose = fmax(worst_pose, distance_from_chain(&arm, &joints, &flange));
            for (int branch = 0; branch < WF_BRANCHES; branch++)
                if (wf_arm_inverse(&arm, &flange, branch, &solved)) {
                    worst_pose = fmax(worst_pose, distance_from_chain(&arm, &solved, &flange));
                    own_branch &= wf_arm_branch(&arm, &solved) == branch;
                }
            branches_seen |= 1 << wf_arm_branch(&arm, &joints);
            own_branch &= wf_arm_inverse(&arm, &flange, wf_arm_branch(&arm, &joints), &solved);
            wf_joints_unwrap(&solved, &joints);
            for (int j = 0; j < WF_AXES; j++)
                worst_joint = fmax(worst_joint, fabs(solved.at[j] - joints.at[j]));
        }
        ck_assert_msg(own_branch && worst_pose < 1e-6 && worst_joint < 1e-6, "%s: %g mm, %g rad",
                      arm.id, worst_pose, worst_joint);
    }
    ck_assert_int_eq(branches_seen, 0xFF);
}
END_TEST

START_TEST(a_singular_wrist_still_has_a_solution_and_a_far_pose_none)
{
    wf_arm arm = model("irb1600_10_145");
    wf_joints joints = degrees(10, 20, -5, 30, 0, 40), solved;
    wf_frame flange = wf_arm_forward(&arm, &joints);
    ck_assert(wf_arm_inverse(&arm, &flange, 0, &solved));
    assert_near(wf_degrees(solved.at[3] + solved.at[5]), 70, 1e-6);
    flange.origin = (wf_v3){1600, 0, 486.5};
    for (int branch = 0; branch < WF_BRANCHES; branch++)
        ck_assert(!wf_arm_inverse(&arm, &flange, branch, &solved));
}
END_TEST

START_TEST(confdata_counts_quadrants_of_the_unwrapped_angle)
{
    wf_arm arm = model("irb1600_10_145");
    const double cases[][2] = {{0, 0},   {90, 1},    {-0.01, -1}, {-150, -2},
                               {185, 2}, {-185, -3}, {270, 3},    {397.8, 4}};
    for (size_t i = 0; i < WF_COUNT(cases); i++) {
        wf_joints joints = degrees(cases[i][0], 0, 0, cases[i][0], -30, cases[i][0]);
        wf_confdata conf = wf_arm_confdata(&arm, &joints);
        ck_assert(conf.cf1 == cases[i][1] && conf.cf4 == conf.cf1 && conf.cf6 == conf.cf1 &&
                  conf.cfx == 1);
    }
    /* The elbow's border is at -90 + atan(200 / 1392.5) = -81.83 degrees, not at -90. */
    arm = model("irb6700_155_285");
    wf_joints front = degrees(0, 0, -81.7, 0, 30, 0), behind = degrees(0, 0, -82, 0, 30, 0);
    ck_assert_int_eq(wf_arm_confdata(&arm, &front).cfx, 0);
    ck_assert_int_eq(wf_arm_confdata(&arm, &behind).cfx, 2);
}
END_TEST

SUITE("arm", zero_joints_give_the_published_flange_position,
      every_model_agrees_with_a_dh_chain_both_ways,
      a_singular_wrist_still_has_a_solution_and_a_far_pose_none,
      confdata_counts_quadrants_of_the_unwrapped_angle)

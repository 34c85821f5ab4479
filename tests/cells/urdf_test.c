#include "cells/cell.h"
#include "cells/urdf.h"
#include "tests/support/damage.h"

#define RIGHT "1.5707963267948966"

static const char *joint(int number, const char *xyz, const char *rpy)
{
    return format(
        "<joint name=\"j%d\" type=\"revolute\"><parent link=\"l%d\"/><child link=\"l%d\"/>"
        "<origin xyz=\"%s\" rpy=\"%s\"/><axis xyz=\"0 0 1\"/>"
        "<limit lower=\"-%d\" upper=\"3\" velocity=\"%d.5\"/></joint>\n",
        number, number - 1, number, xyz, rpy, number, number);
}

/* Written in Denavit-Hartenberg frames, each joint about its own z, so no length can be read off
 * in the base's directions. Joint n is on line n + 1; the last lines hold a side branch. */
static const char *dh_arm(void)
{
    return format(
        "<robot name=\"trial\">\n%s%s%s%s%s%s"
        "<joint name=\"end\" type=\"fixed\"><parent link=\"l6\"/><child link=\"tool0\"/>"
        "<origin xyz=\"0 0 0.07\" rpy=\"0 0 3.141592653589793\"/></joint>\n"
        "<joint name=\"rod\" type=\"prismatic\"><parent link=\"l1\"/><child link=\"rod\"/>"
        "<mimic joint=\"j2\"/></joint>\n<transmission><joint name=\"j1\"/></transmission></robot>",
        joint(1, "0 0 0.4", "0 0 0"), joint(2, "0.11 0.03 0", "-" RIGHT " -" RIGHT " 0"),
        joint(3, "0.6 0 -0.03", "0 0 0"), joint(4, "0.05 0.55 0", "-" RIGHT " 0 0"),
        joint(5, "0 0 0", RIGHT " 0 0"), joint(6, "0 0.02 0", "-" RIGHT " 0 0"));
}

static wf_urdf_arm derived;

static wf_status derive(const char *path)
{
    const wf_xml *robot;
    WF_TRY(wf_xml_read(&ctx, path, &robot));
    return wf_urdf_from_xml(&ctx, robot, (wf_urdf_ends){0}, &derived);
}

START_TEST(lengths_limits_and_speeds_come_from_the_chain)
{
    assert_ok(derive(write_file("arm.urdf", dh_arm())));
    const wf_arm_lengths *l = &derived.arm.lengths;
    const double found[] = {l->a1, l->a2, l->c1, l->c2, l->c3, l->c4},
                 truth[] = {110, -50, 400, 600, 550, 90};
    for (int j = 0; j < WF_AXES; j++) {
        assert_near(found[j], truth[j], 1e-9);
        ck_assert(derived.arm.low[j] == -(j + 1) && derived.arm.high[j] == 3 &&
                  derived.arm.fastest[j] == j + 1.5);
    }
    ck_assert(derived.miss < 1e-9 && derived.miss_angle < 1e-6);
    ck_assert(json_number(cJSON_GetObjectItem(weft_json("info arm.urdf"), "lengths"), "c3") == 550);
}
END_TEST

START_TEST(an_arm_of_another_kind_is_refused_with_its_joint_and_the_miss)
{
    const struct {
        const char *old, *new, *words;
        long line;
    } cases[] = {
        {"0 0.02 0", "0.08 0.02 0", "joint 'j6' misses the crossing of axes 4 and 5 by 80 mm", 7},
        {"xyz=\"0 0 0\"", "xyz=\"0.004 0 0\"",
         "no spherical wrist: the axis of joint 'j5' misses axis 4 by 4 mm", 6},
        {"0.6 0 -0.03", "0.6 0 0", "'j4' is 30 mm to the side", 5},
        {"0.6 0 -0.03", "0.6 0.012 -0.03", "'j3' is 12 mm from being straight above", 4},
        {"0 0 0.4", "0.5 0 0.4", "'j1' is 500 mm beside", 2},
        {"0 0 1\"", "0 0 -1\"", "'j1' is 180 deg", 2},
        {"0 0 1\"", "0 0.0002 1\"", "misses the file's chain", 2},
        {"3.141592653589793", RIGHT, "turned 90 deg", 8},
        {"revolute", "prismatic", "'prismatic'", 2},
        {"revolute", "fixed", "5 turning joints", 1},
        {"<axis", "<mimic joint=\"rod\"/><axis", "'mimic'", 2},
        {"\"l0\"", "\"l3\"", "loop", 4},
        {"\"tool0\"", "\"ee\"", "named 'tool0'", 1},
        {"0 0 0.4", "0 0 400", "out of range", 2},
        {"upper=\"3\"", "upper=\"-1\"", "no range", 2},
        {"<transmission>", "<x:include xmlns:x=\"urn:x\"/><transmission>", "xacro", 10},
    };
    for (size_t i = 0; i < WF_COUNT(cases); i++) {
        ck_assert_msg(derive(write_file("arm.urdf", replaced(dh_arm(), cases[i].old,
                                                             cases[i].new))) == WF_ERR_INPUT,
                      "case %zu", i);
        assert_holds(ctx.error.cause, cases[i].words);
        ck_assert_msg(ctx.error.line == cases[i].line, "case %zu: line %ld", i, ctx.error.line);
    }
}
END_TEST

static wf_status load_cell(const char *attributes, wf_cell *cell)
{
    write_file("cell.xml",
               replaced(weft("cells irb1600").out, "model=\"irb1600_10_145\"", attributes));
    *cell = (wf_cell){0};
    wf_status status = wf_cell_load(&ctx, &(wf_setting){"cell", "cell.xml"}, cell);
    wf_cell_free(cell); /* only its arm is looked at */
    return status;
}

static void assert_cell_refused(const char *attributes, const char *words)
{
    wf_cell cell;
    ck_assert_int_eq(load_cell(attributes, &cell), WF_ERR_INPUT);
    assert_holds(ctx.error.cause, words);
}

START_TEST(the_cell_says_what_a_urdf_cannot)
{
    wf_cell cell;
    write_file("a.urdf", replaced(replaced(dh_arm(), "tool0", "ee"), "velocity=\"1.5\"", ""));
    assert_cell_refused("urdf=\"a.urdf\" tip-link=\"ee\"", "no velocity");
    assert_ok(load_cell(
        "urdf=\"a.urdf\" tip-link=\"ee\" base-link=\"l0\" joint-speed=\"90 90 90 90 90 90\"",
        &cell));
    assert_near(cell.rig.arm.fastest[0], WF_PI / 2, 1e-12);

    write_file("a.urdf", dh_arm());
    assert_cell_refused("urdf=\"a.urdf\" payload=\"2\"", "carries up to 2 kg");
    assert_cell_refused("urdf=\"a.urdf\" base-link=\"rod\"", "does not pass 'rod'");
    assert_cell_refused("urdf=\"a.urdf\" model=\"irb120_3_058\"", "does not go with model");

    const char *barred = replaced(replaced(dh_arm(), "0.11 ", "0.1 "), "0.6 ", "0.705 ");
    write_file("a.urdf", replaced(barred, "0.05 0.55", "0.135 0.755"));
    assert_cell_refused("urdf=\"a.urdf\"", "IRB 2400");
    assert_ok(load_cell("urdf=\"a.urdf\" parallel-bar=\"on\"", &cell));
    /* The bar keeps the upper arm level while axis 2 alone moves. */
    assert_near(wf_arm_forward(&cell.rig.arm, &(wf_joints){{0, 0.5}}).z.x, 1, 1e-12);
}
END_TEST

START_TEST(the_sample_cell_finds_its_urdf_beside_itself_and_prints)
{
    const cJSON *summary =
        weft_json("run '%s' --cell '%s' -o vase.mod", project_file("samples/post.xml"),
                  project_file("samples/cells/urdf-arm.xml"));
    ck_assert_str_eq(json_string(summary, "robot"), "invented_arm");
    assert_holds(read_file("vase.mod"), "MoveL");
}
END_TEST

START_TEST(damaged_files_are_read_or_refused)
{
    const char *text = dh_arm();
    assert_survives_damage("arm.urdf", text, strlen(text), 1000, derive);
}
END_TEST

SUITE("urdf", lengths_limits_and_speeds_come_from_the_chain,
      an_arm_of_another_kind_is_refused_with_its_joint_and_the_miss,
      the_cell_says_what_a_urdf_cannot, the_sample_cell_finds_its_urdf_beside_itself_and_prints,
      damaged_files_are_read_or_refused)

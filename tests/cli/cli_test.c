#include <sys/stat.h>

#include "job/command.h"
#include "tests/support/testing.h"

#define SMALL "airfoil naca0012 --chord 30 --span 4"

START_TEST(help_lists_every_option_and_its_examples_parse)
{
    assert_holds(weft("--version").out, "weft 0.");
    for (const wf_command *command = WF_COMMANDS; command->name; command++) {
        outcome help = weft("%s --help", command->name);
        ck_assert_int_eq(help.status, 0);
        assert_holds(weft("--help").out, command->purpose);
        assert_holds(help.out, "Examples:");
        for (const wf_option *const *table = command->options; *table; table++)
            for (const wf_option *option = *table; option->name; option++)
                assert_holds(help.out, format("--%s ", option->name));
        for (const char *flag = command->examples; (flag = strstr(flag, " --")); flag++)
            assert_holds(help.out, format(" %.*s ", (int)strcspn(flag + 1, " \n") + 1, flag));
    }
}
END_TEST

START_TEST(a_misspelt_name_gets_the_nearest_one)
{
    assert_refused(weft("airfiol naca0012"), 2, "did you mean 'airfoil'");
    assert_refused(weft(SMALL " --cord 80"), 2, "did you mean '--chord'");
    assert_refused(weft(SMALL " --jsno"), 2, "did you mean '--json'");
    assert_refused(weft(SMALL " --cell irv1600"), 2, "did you mean 'irb1600'");
    assert_refused(weft(SMALL " -o a.mdo"), 2, "did you mean '.mod'");
    assert_refused(weft("pose --robot irb1600_10_154 --joints 0,0,0,0,0,0"), 2,
                   "did you mean 'irb1600_10_145'");
    write_file("job.xml", "<job version='1'>\n<airfoil input='naca0012'\n cord='80'/></job>");
    assert_refused(weft("run job.xml"), 2,
                   "job.xml:3: error: unknown attribute 'cord'\n  hint: did you mean 'chord'?");
}
END_TEST

START_TEST(bad_requests_exit_2_and_leave_outputs_alone)
{
    const char *cases[][2] = {{"--chord nan", "not a number"},
                              {"--chord -5", "from 1 to 10000 mm"},
                              {"--chord", "needs a value"},
                              {"--chord 2", "too small"},
                              {"--at 1,2", "X,Y,Z"},
                              {"--from-layer 900", "last layer"},
                              {"--threads 1.5", "whole number"},
                              {"extra.dat", "second input"},
                              {"-o old.csv", "two outputs"},
                              {"-o a.pgf", "writes none there"},
                              {"--chord 9000 --span 9000 --width 0.1", "limits"}};
    write_file("old.csv", "kept");
    for (size_t i = 0; i < WF_COUNT(cases); i++)
        assert_refused(weft(SMALL " -o old.csv %s", cases[i][0]), 2, cases[i][1]);
    assert_refused(weft("airfoil old.csv -o new.mod"), 2, "not an airfoil");
    ck_assert_str_eq(read_file("old.csv"), "kept");
    ck_assert(!file_exists("new.mod"));
}
END_TEST

START_TEST(a_part_beyond_the_arm_exits_1_with_an_error_in_json)
{
    write_file("old.mod", "kept");
    outcome run = weft(SMALL " --at 0,0,2000 -o old.mod --json");
    assert_refused(run, 1, "layer 0, point (");
    const cJSON *error = cJSON_GetObjectItem(run.json, "error");
    ck_assert_str_eq(json_string(error, "kind"), "reach");
    assert_holds(json_string(error, "hint"), "--at");
    assert_refused(weft(SMALL " --at 900,0,0 -o old.mod"), 1, "table");
    assert_refused(weft(SMALL " --at 0,0,-3 -o old.mod"), 1, "table");
    assert_refused(weft(SMALL " --support-tool 1 -o old.mod"), 1, "tool 1");
    ck_assert_str_eq(read_file("old.mod"), "kept");
}
END_TEST

START_TEST(the_summary_adds_up)
{
    const cJSON *summary = weft_json(SMALL " --speed=20 -o a/path.CSV --material petg");
    assert_near(json_number(summary, "mass_g"), json_number(summary, "volume_mm3") * 1.27e-3, 1e-3);
    ck_assert(json_number(summary, "time_s") > json_number(summary, "extruded_mm") / 20);
    ck_assert_uint_eq(count_of(read_file("a/path.CSV"), "\n"),
                      (size_t)json_number(summary, "moves") + 2);
    ck_assert_str_eq(cJSON_GetObjectItem(summary, "files")->child->valuestring, "a/path.CSV");
    ck_assert(!cJSON_HasObjectItem(summary, "robot"));
    assert_holds(weft(SMALL " --cell irb120").out, "for simulation only");
}
END_TEST

START_TEST(a_flag_outranks_the_job_and_the_job_the_cell)
{
    ck_assert(mkdir("jobs", 0700) == 0);
    write_file("jobs/cell.xml",
               replaced(weft("cells irb1600").out, "</cell>",
                        "<process width='1' layer-height='0.4' speed='10'/></cell>"));
    write_file(
        "jobs/job.xml",
        "<job version='1' cell='cell.xml' speed='15'><airfoil input='naca0012' chord='30' span='4' "
        "layer-height='0.6'/><output file='out/a.mod'/></job>");
    assert_holds(weft("run jobs/job.xml").out, "constant 9 mm3/s");
    ck_assert(file_exists("jobs/out/a.mod"));
    assert_holds(weft("run jobs/job.xml --speed 30 -o b.mod").out, "constant 18 mm3/s");
    ck_assert(file_exists("b.mod"));
    assert_holds(weft("info jobs/job.xml").out, "--layer-height 0.6");
    write_file("new.xml", "<job version='2'/>");
    assert_refused(weft("run new.xml"), 2, "newer Weft");
}
END_TEST

START_TEST(pose_goes_both_ways)
{
    /* With axis 5 at 30 degrees the flange is at 750 + 65 cos 30, 1186.5 - 65 sin 30. */
    const cJSON *position = cJSON_GetObjectItem(
        weft_json("pose --robot irb1600_10_145 --joints '0 0 0 0 30 0'"), "position");
    assert_near(position->child->valuedouble, 806.291651, 1e-5);
    assert_near(position->child->next->next->valuedouble, 1154, 1e-5);
    const cJSON *solutions = cJSON_GetObjectItem(
        weft_json("pose --robot irb1600_10_145 --target 806.291651,0,1154,0.5,0,0.8660254,0"),
        "solutions");
    ck_assert_int_eq(cJSON_GetArraySize(solutions), 8);
    assert_near(cJSON_GetArrayItem(cJSON_GetObjectItem(solutions->child, "joints"), 4)->valuedouble,
                30, 1e-4);
    assert_refused(weft("pose --robot irb120_3_058 --target 2000,0,0,1,0,0,0"), 1,
                   "out of the reach");
}
END_TEST

START_TEST(the_output_is_the_same_at_any_thread_count)
{
    weft_json("airfoil naca2412 --chord 60 --span 8 --threads 1 -o 1/a.mod -o 1/a.csv");
    weft_json("airfoil naca2412 --chord 60 --span 8 --threads 5 -o 5/a.mod -o 5/a.csv");
    ck_assert(strcmp(read_file("1/a.mod"), read_file("5/a.mod")) == 0 &&
              strcmp(read_file("1/a.csv"), read_file("5/a.csv")) == 0);
}
END_TEST

static bool cancel_at_the_end(void *user, const char *stage, double fraction)
{
    ++*(int *)user;
    return strcmp(stage, "finishing") != 0 && fraction >= 0 && fraction <= 1;
}

START_TEST(a_cancelled_run_writes_nothing)
{
    int reports = 0;
    wf_request request = {.input = {"input", "naca0012"}};
    wf_summary summary = {0};
    const wf_command *command;
    ctx.progress = cancel_at_the_end;
    ctx.progress_user = &reports;
    ck_assert(WF_PUSH(request.outputs, "new/a.csv"));
    assert_ok(wf_command_find("airfoil", &command, &ctx.error));
    ck_assert_int_eq(wf_command_run(&ctx, command, &request, &summary), WF_ERR_CANCELLED);
    ck_assert(reports > 20 && !file_exists("new"));
    wf_request_free(&request);
    wf_summary_free(&summary);
}
END_TEST

SUITE("cli", help_lists_every_option_and_its_examples_parse, a_misspelt_name_gets_the_nearest_one,
      bad_requests_exit_2_and_leave_outputs_alone,
      a_part_beyond_the_arm_exits_1_with_an_error_in_json, the_summary_adds_up,
      a_flag_outranks_the_job_and_the_job_the_cell, pose_goes_both_ways,
      the_output_is_the_same_at_any_thread_count, a_cancelled_run_writes_nothing)

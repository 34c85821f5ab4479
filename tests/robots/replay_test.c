#include "postproc/rapid/read/read.h"
#include "tests/support/testing.h"

#define JOINTS(angles) "MoveAbsJ [[" angles "],e],v200,fine,tool0;"
#define LINE(x_y_z, rest) "MoveL Offs(p," x_y_z ")," rest ",tool0;"
#define AT_P "MoveJ p,v1000,fine,tool0;"
#define ON "SetDO doExtrude,1;"
#define OFF "SetDO doExtrude,0;"
#define INSTANT "<motion ramp-time='0.01' settle-time='0'/>"

static wf_cell cell;
static wf_replay replay;

static const char *write_cell(const char *extruder, const char *rest)
{
    return write_file("cell.xml",
                      format("<cell version='1'><arm model='irb1600_10_145' home='0 0 0 0 30 0'/>"
                             "<tool tcp='0 0 220' mass='2'><extruder signal='doExtrude' %s/>"
                             "<cone from='0 0 220' to='0 0 0' diameters='1 40'/></tool>"
                             "<table origin='750 0 50' orientation='0.7071068 0 0 0.7071068' "
                             "from='-400 -250' to='400 250'/>%s</cell>",
                             extruder, rest));
}

/* The body starts on line 4. */
static const char *write_program(const char *body)
{
    return write_file("t.mod", format("MODULE Trial\nCONST extjoint e:=[9E9,9E9,9E9,9E9,9E9,9E9];"
                                      "CONST robtarget p:=[[800,0,600],[0,0,1,0],[0,0,0,0],e];"
                                      "VAR triggdata on; VAR triggdata off;\n"
                                      "PROC main()\n%s\nENDPROC\nENDMODULE\n",
                                      body));
}

static double run(const char *cell_path, const char *body)
{
    bool whole;
    wf_cell_free(&cell);
    assert_ok(wf_cell_load(&ctx, &(wf_setting){"cell", cell_path}, &cell));
    const wf_replay_request request = {&cell.rig, 0.5, 0.5, NAN, {cell.tools[0].signals.lag}};
    wf_replay_free(&replay);
    assert_ok(wf_replay_start(&ctx, &request, &replay));
    assert_ok(wf_rapid_run(&ctx, write_program(body), &cell, &replay, &whole));
    assert_ok(wf_replay_finish(&replay, whole));
    return replay.seconds;
}

/* The time of moves that start at p. */
static double seconds_of(const char *moves)
{
    const double before = run(write_cell("", INSTANT), AT_P);
    const double seconds = run("cell.xml", format(AT_P "%s", moves)) - before;
    ck_assert_msg(replay.faults.count == 0, "%s", replay.faults.at[0].message);
    return seconds;
}

START_TEST(a_joint_move_takes_the_time_of_a_trapezoid)
{
    /* At a speed v that takes t to reach, a turn a lasts a / v + t; a short one 2 sqrt(a t / v). */
    const char *path = write_cell("", "<motion ramp-time='0.4' settle-time='0.1'/>");
    const char *turn = "%sMoveAbsJ [[%g,0,0,0,30,0],e],[9000,900,0,0],fine,tool0;";
    const double long_turn = run(path, format(turn, "", 160.0));
    const double top = wf_degrees(cell.rig.arm.fastest[0]);
    assert_near(long_turn, 160 / top + 0.4 + 0.1, 1e-4);
    assert_near(run(path, format(turn, "", 10.0)), 2 * sqrt(10 * 0.4 / top) + 0.1, 1e-4);
    assert_near(run(path, format(turn, "AccSet 25,100;", 10.0)), 4 * sqrt(10 * 0.4 / top) + 0.1,
                1e-4);
}
END_TEST

START_TEST(paths_take_their_length_or_their_turn_over_their_speed)
{
    assert_near(seconds_of(LINE("0,300,0", "v100,fine")), 3, 0.005);
    assert_near(seconds_of(LINE("0,300,0", "v100\\T:=7,fine")), 7, 0.005);
    assert_near(seconds_of("VelSet 50,1000;" LINE("0,300,0", "v100,fine")), 6, 0.005);
    assert_near(seconds_of("VelSet 100,20;" LINE("0,300,0", "v100,fine")), 15, 0.005);
    assert_near(seconds_of("MoveL RelTool(p,1,0,0\\Rz:=40),[100,10,0,0],fine,tool0;"), 4, 0.005);
    /* Half a circle of radius 100. */
    assert_near(seconds_of("MoveC Offs(p,100,100,0),Offs(p,0,200,0),v100,fine,tool0;"), WF_PI,
                0.005);
    for (size_t i = replay.trace.count - 30; i < replay.trace.count; i++)
        assert_near(wf_v3_distance(wf_widen(replay.trace.at[i].tip), (wf_v3){800, 100, 600}), 100,
                    1e-3);
}
END_TEST

START_TEST(a_zone_is_a_parabola)
{
    /* At a right angle it misses the point by r / sqrt 8, and is r (1 + asinh 1 / sqrt 2) long. */
    const double r = 50, way = 400 - 2 * r + r * (1 + asinh(1) / sqrt(2));
    assert_near(seconds_of(LINE("200,0,0", "v100,z50") LINE("200,200,0", "v100,fine")), way / 100,
                0.005);
    double nearest = INFINITY;
    for (size_t i = 0; i < replay.trace.count; i++)
        nearest =
            fmin(nearest, wf_v3_distance(wf_widen(replay.trace.at[i].tip), (wf_v3){1000, 0, 600}));
    assert_near(nearest, r / sqrt(8), 1e-3);
}
END_TEST

START_TEST(the_trace_is_dense_enough_and_goes_on_after_a_fault)
{
    run(write_cell("", ""),
        AT_P "\n" LINE("5000,0,0", "v100,fine") "\n" LINE("0,400,0", "v100,z100")
            LINE("0,400,300", "v100,z50") "\n" JOINTS("0,115,-10,0,20,0"));
    ck_assert_uint_eq(replay.fault_counts[WF_FAULT_REACH], 1);
    double turned = 0;
    for (size_t i = 1; i < replay.trace.count; i++) {
        const wf_sample *sample = &replay.trace.at[i];
        double most = 0;
        for (int j = 0; j < WF_AXES; j++)
            most = fmax(most, fabsf(sample->joints[j] - sample[-1].joints[j]));
        ck_assert(most <= WF_SAMPLE_TURN && sample->along >= sample[-1].along);
        ck_assert(sample->tool == -1 && !sample->extruding);
        turned += most;
    }
    ck_assert(turned / replay.trace.count > WF_SAMPLE_TURN / 2);
    const wf_sample *last = &WF_LAST(replay.trace);
    assert_near(wf_degrees(last->joints[1]), 115, 1e-4);
    assert_near(last->z.z, -sin(wf_radians(115 - 10 + 20)), 1e-6);
    ck_assert_int_eq(last->place.line, 7);
}
END_TEST

static void assert_bead_spans(double from_y, double to_y)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 1; i < replay.trace.count; i++)
        if (replay.trace.at[i].extruding) {
            low = fmin(low, replay.trace.at[i - 1].tip.y);
            high = fmax(high, replay.trace.at[i].tip.y);
        }
    assert_near(low, from_y, 0.02);
    assert_near(high, to_y, 0.02);
    assert_near(replay.extruded, to_y - from_y, 0.02);
}

START_TEST(outputs_take_effect_where_lead_and_lag_put_them)
{
    const char *body = AT_P "TriggEquip on,20\\Start,%g\\DOp:=doExtrude,1;"
                            "TriggEquip off,30,%g\\DOp:=doExtrude,0;"
                            "TriggL Offs(p,0,100,0),v40,on\\T2:=off,fine,tool0;";
    run(write_cell("lag='0.1'", ""), format(body, 0.1, 0.1));
    assert_bead_spans(20, 70);
    run("cell.xml", format(body, 0.0, 0.15)); /* 0.1 s late and 0.05 s early, at 40 mm/s */
    assert_bead_spans(24, 68);
    ck_assert_uint_eq(replay.faults.count + ctx.warnings.count, 0);

    /* The program is 0.1 s ahead of the zone's edge. */
    run(write_cell("", ""), AT_P LINE("0,50,0", "v20,z1") ON LINE("0,100,0", "v20,fine") OFF);
    assert_bead_spans(50 - 1 - 2, 100);
    ck_assert_uint_eq(replay.faults.count, 0);
    assert_holds(ctx.warnings.at[0].message, "switches early");
}
END_TEST

START_TEST(each_kind_of_fault_is_found_on_its_line)
{
    const char *const cases[][4] = {
        {"syntax", "z3", AT_P, LINE("0,50,0", "v100,z3")},
        {"syntax", "no circle", AT_P, "MoveC Offs(p,0,9,0),Offs(p,0,20,0),v100,fine,tool0;"},
        {"reach", "the target", AT_P, LINE("2000,0,0", "v100,fine")},
        {"reach", "on the way", AT_P, "MoveC Offs(p,900,50,0),Offs(p,0,100,0),v100,fine,tool0;"},
        {"limit", "axis 6 goes 20 deg past", AT_P, JOINTS("0,0,0,0,30,420")},
        {"limit", "axis 6", "ConfL\\Off;" JOINTS("0,0,0,0,30,380"),
         "MoveL RelTool(CRobT(),0,0,0\\Rz:=40),v100,fine,tool0;"},
        {"configuration", "[0,0,2,0]", AT_P,
         "MoveL [[800,50,600],p.rot,[0,0,2,0],e],v100,fine,tool0;"},
        {"singularity", "axis 5", JOINTS("0,0,0,0,30,0"),
         "MoveL CalcRobT([[0,0,0,0,-30,0],e],tool0),v100,fine,tool0;"},
        {"singularity", "axis 1", "ConfL\\Off;" JOINTS("0,-20,-50,0,40,0"),
         "MoveL Offs(CRobT(),-300,0,0),v100,fine,tool0;"},
        {"speed", "reorientation", AT_P ON,
         "MoveL RelTool(p,20,0,0\\Rz:=40),[40,20,0,0],fine,tool0;" OFF},
        {"speed", "axis 6", AT_P ON,
         "MoveL RelTool(p,8,0,0\\Rz:=80),[90,5000,0,0],fine,tool0;" OFF},
        {"extrusion", "too early", AT_P LINE("0,90,0", "v40,z20"),
         ON LINE("0,200,0", "v40,fine") OFF},
        {"extrusion", "joint move", AT_P ON, JOINTS("0,0,0,0,30,0") OFF},
        {"extrusion", "still runs", AT_P, ON LINE("0,50,0", "v40,fine")}};
    for (size_t i = 0; i < WF_COUNT(cases); i++) {
        write_program(format("%s\n%s", cases[i][2], cases[i][3]));
        const outcome done = weft("simulate t.mod --cell %s --json", write_cell("", ""));
        const cJSON *fault = cJSON_GetArrayItem(cJSON_GetObjectItem(done.json, "faults"), 0);
        assert_refused(done, 1, cases[i][1]);
        ck_assert_str_eq(json_string(fault, "kind"), cases[i][0]);
        ck_assert_str_eq(json_string(fault, "file"), "t.mod");
        ck_assert_int_eq(json_number(fault, "line"), 5);
        ck_assert(json_number(done.json, "time_s") >= 0);
    }
}
END_TEST

START_TEST(confdata_may_be_a_quadrant_off_and_is_ignored_if_switched_off)
{
    /* Axis 6 is at 0, which a controller may read as quadrant 0 or -1. */
    const char *body = AT_P "%s MoveL [[850,0,600],p.rot,[0,0,%d,0],e],v100,fine,tool0;";
    for (int cf6 = -3; cf6 <= 2; cf6++) {
        run(write_cell("", ""), format(body, "", cf6));
        ck_assert_uint_eq(replay.faults.count, cf6 == -3 || cf6 == 2);
    }
    run("cell.xml", format(body, "ConfL\\Off;", 3));
    ck_assert_uint_eq(replay.faults.count, 0);
    run("cell.xml", "MoveJ [p.trans,p.rot,[0,0,4,0],e],v100,fine,tool0;");
    assert_near(wf_degrees(WF_LAST(replay.trace).joints[5]), 360, 1e-3);
}
END_TEST

START_TEST(a_stated_bead_is_held_against_the_rate)
{
    /* 10 mm3/s at 20 mm/s fills 0.5 mm2. */
    write_cell("rate='10'", "");
    write_program(AT_P ON LINE("0,50,0", "v20,fine") OFF);
    weft_json("simulate t.mod --cell cell.xml --width 1 --layer-height 0.5");
    assert_refused(weft("simulate t.mod --cell cell.xml --layer-height 0.5"), 1,
                   "too thick: it gets 200%");
    assert_refused(weft("simulate t.mod --cell cell.xml --width 2 --layer-height 0.5"), 1,
                   "too thin: it gets 50%");
    /* A flaw of 50 mm is a fault only where that is more than ten widths. */
    weft_json("simulate t.mod --cell cell.xml --width 6 --layer-height 0.5");
}
END_TEST

START_TEST(a_long_list_of_faults_is_cut_short)
{
    const char *body = AT_P;
    for (int i = 0; i < 25; i++)
        body = format("%s\n" LINE("2000,0,0", "v100,fine"), body);
    const outcome done = weft("simulate %s --cell %s", write_program(body), write_cell("", ""));
    assert_refused(done, 1, "the first of 25 faults");
    ck_assert_uint_eq(count_of(done.out, ": reach: "), 20);
    assert_holds(done.out, "and 5 more");
}
END_TEST

static void assert_replays_clean(const char *print, const char *cell_name)
{
    const cJSON *plan = weft_json("%s --cell %s -o out/w.mod -o out/w.pgf", print, cell_name);
    const cJSON *seen = weft_json("simulate out/w.pgf --cell %s", cell_name);
    ck_assert_int_eq(cJSON_GetArraySize(cJSON_GetObjectItem(seen, "faults")), 0);
    assert_near(json_number(seen, "time_s") / json_number(plan, "time_s"), 1, 0.03);
    assert_near(json_number(seen, "extruded_mm") / json_number(plan, "extruded_mm"), 1, 0.04);
}

START_TEST(the_planners_own_programs_replay_clean)
{
    const char *small = "airfoil naca2412 --chord 60 --span 8";
    assert_replays_clean(format("run %s", project_file("samples/wing.xml")), "irb1600");
    for (const wf_builtin_cell *builtin = WF_BUILTIN_CELLS; builtin->name; builtin++)
        if (strstr(builtin->xml, "<arm"))
            assert_replays_clean(small, builtin->name);
    assert_replays_clean(small,
                         write_cell("", "<controller switching='MoveLDO' module-moves='300'/>"));
    assert_replays_clean(
        small, write_cell("lag='0.08' flow-signal='aoFlow' flow-scale='0.3' ready-signal='hot'",
                          "<controller><start>Purge 3; SetDO fan,1;</start></controller>"));
    write_file(
        "cell.xml",
        "<cell version='1'><arm model='irb1600_10_145' home='0 -20 -10 0 90 0'/>"
        "<tool><rapid on-controller='on'>PERS tooldata tHead:=[TRUE,[[0,20,200],[1,0,0,0]],"
        "[2,[0,0,50],[1,0,0,0],0,0,0]];</rapid><extruder signal='doExtrude'/></tool>"
        "<table from='-400 -250' to='400 250'><rapid on-controller='on'>PERS wobjdata wBed:=[FALSE,"
        "TRUE,\"\",[[750,0,500],[0.7071068,0,0,0.7071068]],[[0,0,50],[1,0,0,0]]];</rapid>"
        "</table></cell>");
    assert_replays_clean(small, "cell.xml");
}
END_TEST

SUITE("replay", a_joint_move_takes_the_time_of_a_trapezoid,
      paths_take_their_length_or_their_turn_over_their_speed, a_zone_is_a_parabola,
      the_trace_is_dense_enough_and_goes_on_after_a_fault,
      outputs_take_effect_where_lead_and_lag_put_them, each_kind_of_fault_is_found_on_its_line,
      confdata_may_be_a_quadrant_off_and_is_ignored_if_switched_off,
      a_stated_bead_is_held_against_the_rate, a_long_list_of_faults_is_cut_short,
      the_planners_own_programs_replay_clean)

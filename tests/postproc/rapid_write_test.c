#include <math.h>

#include "core/io/xml.h"
#include "core/number.h"
#include "core/strings.h"
#include "tests/support/testing.h"

#define SMALL "airfoil naca0012 --chord 30 --span 4"

static const char *cell_with(const char *old, const char *replacement)
{
    return write_file("cell.xml", replaced(file_exists("cell.xml") ? read_file("cell.xml")
                                                                   : weft("cells irb1600").out,
                                           old, replacement));
}

/* What a module does, read from its text line by line. */
typedef struct tally {
    double tip[3], laid, flow, volume;
    size_t moves;
} tally;

static void follow(const char *text, tally *sum)
{
    bool on = false, stopped = true;
    for (const char *at = text; *at; at += strcspn(at, "\n") + 1) {
        char line[400];
        (void)snprintf(line, sizeof line, "%.*s", (int)strcspn(at, "\n"), at);
        ck_assert_msg(line[0] && line[strlen(line) - 1] == '\r', "no CRLF: %s", line);
        if (strstr(line, "\\AOp:="))
            sum->flow = strtod(strrchr(line, ',') + 1, NULL);
        if (strstr(line, "SetDO")) {
            ck_assert_msg(stopped, "after a fly-by point: %s", line);
            on = strstr(line, ",1;");
        }
        if (!strstr(line, " Move") && !strstr(line, " TriggL"))
            continue;
        sum->moves++;
        stopped = strstr(line, ",fine,");
        if (strstr(line, "MoveAbsJ"))
            continue;
        double tip[3], step = 0;
        char *number = strstr(line, "[[") + 1;
        for (int i = 0; i < 3; i++) {
            tip[i] = strtod(number + 1, &number);
            step = hypot(step, tip[i] - sum->tip[i]);
        }
        memcpy(sum->tip, tip, sizeof tip);
        on |= strstr(line, "wf_on") != NULL;
        sum->laid += on ? step : 0;
        sum->volume += on ? step * sum->flow / strtod(strstr(line, ",wf_v") + 5, NULL) : 0;
        on = strstr(line, "MoveLDO") ? strstr(line, ",1;") != NULL : on && !strstr(line, "wf_off");
    }
    ck_assert_msg(!on && stopped, "a module ends on the fly, or with the extruder on");
}

static tally follow_files(const cJSON *summary, size_t most_moves)
{
    tally sum = {0};
    for (const cJSON *file = cJSON_GetObjectItem(summary, "files")->child; file;
         file = file->next) {
        size_t before = sum.moves;
        follow(read_file(file->valuestring), &sum);
        ck_assert_uint_le(sum.moves - before, most_moves);
    }
    assert_near(sum.laid, json_number(summary, "extruded_mm"), 1e-4 * sum.laid);
    return sum;
}

START_TEST(a_program_has_its_frames_and_switches_on_the_path)
{
    follow_files(weft_json(SMALL " --at 10,20,0,90 -o test.modx"), 5000);
    const char *text = read_file("test.modx");
    assert_holds(text, "MODULE Weft_test\r\n");
    assert_holds(text, "ConfL\\On;");
    assert_holds(text, "TriggEquip wf_on0,0\\Start,0.05\\DOp:=doExtrude,1;");
    /* The footprint's centre, (15, 2), turned by 90 degrees, lands on (10, 20). */
    assert_holds(text, "[[750,0,550],[0.7071068,0,0,0.7071068]],[[12,5,");
    ck_assert(strstr(text, "MoveAbsJ") < strstr(text, "MoveL"));
    ck_assert_uint_eq(count_of(text, "MoveAbsJ"), 3);
}
END_TEST

START_TEST(modules_split_between_beads_or_stop_within_a_long_one)
{
    cell_with("module-moves=\"5000\"", "module-moves=\"100\"");
    for (int by_move = 0; by_move < 2; by_move++) {
        const cJSON *summary = weft_json(SMALL " --cell cell.xml -o w.mod");
        follow_files(summary, 100);
        ck_assert_str_eq(json_string(cJSON_GetObjectItem(summary, "warnings")->child, "kind"),
                         "modules");
        ck_assert_uint_gt(count_of(read_file("w_002.mod"), by_move ? "MoveLDO" : "TriggL"), 0);
        assert_holds(read_file("w.mod"),
                     "WaitLoad\\UnloadPath:=\"HOME:/w_001.mod\",wf_loading;\r\n    "
                     "StartLoad\\Dynamic,\"HOME:/w_003.mod\",wf_loading;");
        if (!by_move) {
            cell_with("TriggL", "MoveLDO");
            cell_with(" lag=\"0.05\"", "");
        }
    }
}
END_TEST

START_TEST(a_shorter_rerun_removes_its_own_parts_and_no_others)
{
    cell_with("module-moves=\"5000\"", "module-moves=\"400\"");
    weft_json(SMALL " --cell cell.xml -o w.mod");
    const char *routine = format("%.18s", strstr(read_file("w_001.mod"), "wf_run001_"));
    weft_json(SMALL " --cell cell.xml --speed 30 -o w.mod");
    ck_assert_msg(!strstr(read_file("w.mod"), routine), "a part of another program could be run");

    write_file("w_077.mod", "mine");
    weft_json(SMALL " -o w.mod");
    ck_assert(!file_exists("w_001.mod") && !file_exists("w_002.mod") && file_exists("w_077.mod"));
    write_file("w_002.mod", "mine");
    assert_refused(weft(SMALL " --cell cell.xml -o w.mod"), 2, "not one of its parts");
    ck_assert(strcmp(read_file("w_002.mod"), "mine") == 0 && !file_exists("w_001.mod"));
}
END_TEST

START_TEST(a_flow_signal_meters_the_bead_at_constant_speed)
{
    cell_with("lag=\"0.05\"", "lag=\"0.05\" flow-signal=\"aoFlow\" flow-scale=\"0.5\" "
                              "temperature-signal=\"aoHeat\" ready-signal=\"diHot\"");
    const cJSON *summary = weft_json(SMALL " --cell cell.xml -o w.mod");
    assert_near(follow_files(summary, 5000).volume / 0.5, json_number(summary, "volume_mm3"), 0.5);
    const char *text = read_file("w.mod");
    ck_assert_uint_eq(count_of(text, "CONST speeddata"), 3); /* bead, travel and joint moves */
    ck_assert(strstr(text, "SetAO aoHeat,195;") < strstr(text, "WaitDI diHot,1;") &&
              strstr(text, "SetAO aoHeat,0;"));
    weft_json(SMALL " --cell cell.xml -o EIO.cfg");
    assert_holds(read_file("EIO.cfg"), "EIO:CFG_1.0:6:1::\r\n#\r\nEIO_SIGNAL:\r\n\r\n      -Name "
                                       "\"doExtrude\" -SignalType \"DO\"\r\n");
    assert_holds(read_file("EIO.cfg"), "\"aoFlow\" -SignalType \"AO\"");
}
END_TEST

START_TEST(the_controllers_own_frames_are_used_by_name)
{
    const char *cell = project_file("samples/cells/calibrated.xml");
    follow_files(weft_json(SMALL " --cell %s --at 100,50,0 -o w.mod", cell), 5000);
    const char *text = read_file("w.mod");
    ck_assert(!strstr(text, "tooldata") && !strstr(text, "wobjdata"));
    assert_holds(text, "tNozzle\\WObj:=wTable;");
    assert_holds(text, "    TPErase;\r\n");
    /* With no oframe of its own, the program carries the placement in its targets. */
    double x = strtod(strstr(text, "TriggL [[") + 9, NULL);
    ck_assert(x > 100 - 20 && x < 100 + 20);
    assert_refused(weft(SMALL " --cell %s -o w.modx", cell), 2, "RobotWare 6");
}
END_TEST

START_TEST(a_resumed_print_lies_where_the_whole_one_does)
{
    weft_json(SMALL " -o all.mod");
    const cJSON *summary = weft_json(SMALL " --from-layer 9 -o rest.mod");
    follow_files(summary, 5000);
    const char *all = read_file("all.mod"), *rest = read_file("rest.mod");
    assert_holds(rest, format("%.110s", strstr(all, "wobjdata")));
    ck_assert(strstr(rest, "! Layer 9\r") && !strstr(rest, "! Layer 8\r"));
    ck_assert_uint_eq(count_of(rest, "TriggL"), count_of(strstr(all, "! Layer 9\r"), "TriggL"));
    ck_assert_uint_eq((size_t)json_number(summary, "layers"), count_of(all, "! Layer") - 9);
}
END_TEST

START_TEST(a_second_nozzle_has_its_own_tool_signal_and_heat)
{
    follow_files(weft_json(SMALL " --cell %s --support-tool 1 -o w.mod",
                           project_file("samples/cells/two-nozzle.xml")),
                 5000);
    const char *text = read_file("w.mod"), *change = strstr(text, "fine,wf_tool0");
    assert_holds(text, "SetAO aoSupport,215;");
    assert_holds(text, "TriggEquip wf_on1,0\\Start,0.05\\DOp:=doSupport,1;");
    /* The support comes first, and the change is a joint move. */
    ck_assert(change && strstr(text, ",wf_on1") < change && !strstr(change, ",wf_on1") &&
              strstr(change, ",wf_on0"));
    ck_assert(strncmp(change - strlen("wf_vJoints,"), "wf_vJoints,", strlen("wf_vJoints,")) == 0);
}
END_TEST

START_TEST(a_users_text_stays_text)
{
    write_file("n.dat",
               "<b>&\"\xFC\033\vStop; ]]>\n1 0\n.5 .06\n.1 .05\n0 0\n.1 -.05\n.5 -.06\n1 0\n");
    weft_json("airfoil n.dat --chord 30 --span 2 -o '2 h&é-with-a-very-long-name-that-goes-on.mod' "
              "-o p.pgf -o s.svg -o s.stl");
    const char *text = read_file("2 h&é-with-a-very-long-name-that-goes-on.mod");
    for (const char *at = text; *at; at++)
        ck_assert_msg((*at >= ' ' && *at <= '~') || *at == '\r' || *at == '\n', "byte %d", *at);
    size_t length =
        strspn(text + 7, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");
    ck_assert(wf_is_letter(text[7]) && length <= 32 && text[7 + length] == '\r');
    assert_holds(text, "! Written by Weft 0.1.0: <b>&\"?? Stop; ]]>, chord");

    const wf_xml *root;
    assert_ok(wf_xml_read(&ctx, "p.pgf", &root));
    ck_assert_str_eq(root->first_child->text, "2 h&é-with-a-very-long-name-that-goes-on.mod");
    assert_ok(wf_xml_read(&ctx, "s.svg", &root));
    assert_holds(root->first_child->next->text, "<b>&\"ü? Stop; ]]>");
}
END_TEST

SUITE("rapid-write", a_program_has_its_frames_and_switches_on_the_path,
      modules_split_between_beads_or_stop_within_a_long_one,
      a_shorter_rerun_removes_its_own_parts_and_no_others,
      a_flow_signal_meters_the_bead_at_constant_speed, the_controllers_own_frames_are_used_by_name,
      a_resumed_print_lies_where_the_whole_one_does,
      a_second_nozzle_has_its_own_tool_signal_and_heat, a_users_text_stays_text)

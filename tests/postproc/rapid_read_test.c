#include "postproc/rapid/read/read.h"
#include "tests/support/testing.h"

#define NO_AXES "[9E9,9E9,9E9,9E9,9E9,9E9]"
#define POINT "CONST robtarget p:=[[800,0,600],[0,0,1,0],[0,0,0,0]," NO_AXES "];"

static wf_cell cell;
static wf_replay replay;

static wf_status try_file(const char *path)
{
    bool whole;
    wf_cell_free(&cell);
    assert_ok(wf_cell_load(&ctx, &(wf_setting){"cell", "irb1600"}, &cell));
    cell.rig.fixtures.count = 0; /* these programs test the language, wherever the table is */
    wf_replay_free(&replay);
    ctx.warnings.count = 0;
    assert_ok(wf_replay_start(&ctx, &(wf_replay_request){&cell.rig, 0.5, 0.5, NAN}, &replay));
    WF_TRY(wf_rapid_run(&ctx, path, &cell, &replay, &whole));
    return wf_replay_finish(&replay, whole);
}

/* The declarations are on line 2, and the body is on line 4. */
static void run(const char *declarations, const char *body)
{
    assert_ok(try_file(
        write_file("t.mod", format("MODULE Trial\n%s\nPROC main()\n%s\nENDPROC\nENDMODULE\n",
                                   declarations, body))));
}

static void assert_clean(void)
{
    ck_assert_msg(replay.faults.count == 0, "line %ld: %s", replay.faults.at[0].place.line,
                  replay.faults.at[0].message);
}

static void assert_fault(long line, const char *words)
{
    ck_assert_msg(replay.faults.count == 1, "%zu faults for '%s'", replay.faults.count, words);
    assert_holds(replay.faults.at[0].message, words);
    ck_assert_int_eq(replay.faults.at[0].kind, WF_FAULT_SYNTAX);
    ck_assert_int_eq(replay.faults.at[0].place.line, line);
}

/* A program shows a number by waiting for that long. */
static void assert_waits(const char *declarations, const char *body, double seconds)
{
    run(declarations, body);
    assert_clean();
    ck_assert_msg(fabs(replay.seconds - seconds) < 1e-4, "%s: %g", body, replay.seconds);
}

static void assert_ends_at(double x, double y, double z)
{
    assert_clean();
    assert_near(wf_v3_distance(wf_widen(WF_LAST(replay.trace).tip), (wf_v3){x, y, z}), 0, 1e-3);
}

START_TEST(expressions_follow_the_rules_of_arithmetic)
{
    const struct {
        const char *text;
        double value;
    } cases[] = {{"2+3*4", 14},
                 {"(2+3)*4", 20},
                 {"10-4-3", 3},
                 {"-2*-3", 6},
                 {"17 DIV 5+17 MOD 5", 5},
                 {"0x1F+1.5E1+.5", 46.5},
                 {"Sqrt(Pow(3,2)+16)", 5},
                 {"sin(30)+COS(60)+Tan(45)", 2},
                 {"ATan2(1,-1)", 135},
                 {"Round(2.346\\Dec:=2)+Trunc(1.9)", 3.35},
                 {"Distance([1,2,3],[3,5,9])", 7},
                 {"VectMagn([2,0,0]*[0,3,0]+2*[4,0,0])", 10},
                 {"EulerZYX(\\Y,OrientZYX(10,20,30))", 20},
                 {"EulerZYX(\\Z,OrientZYX(10,0,0)*OrientZYX(25,0,0))", 35},
                 {"VectMagn(PoseVect(PoseInv([[3,4,0],NOrient([0.7,0,0,0.7])]),[0,0,12]))", 13},
                 {"StrLen(\"a\"\"b\"+NumToStr(1.5,2))", 7}};
    for (size_t i = 0; i < WF_COUNT(cases); i++)
        assert_waits("", format("WaitTime %s;", cases[i].text), cases[i].value);
    assert_waits("VAR num n;", "IF n<>0 AND 1/n>1 OR NOT n>0 WaitTime 1;", 1);
}
END_TEST

START_TEST(control_flows_as_written)
{
    const char *n = "VAR num n;";
    assert_waits("", "FOR i FROM 1 TO 100 DO WaitTime i; ENDFOR", 5050);
    assert_waits("", "FOR i FROM 3 TO 1 DO FOR k FROM 0 TO 5 STEP 2 DO WaitTime i*k; ENDFOR ENDFOR",
                 36);
    assert_waits("", "FOR i FROM 3 TO 1 STEP 1 DO WaitTime 1; <SMT> ENDFOR", 0);
    assert_waits(n, "n:=1; WHILE n<100 DO n:=2*n; ENDWHILE WaitTime n;", 128);
    assert_waits(n, "again: Incr n; IF n<7 THEN GOTO again; ENDIF GOTO out; n:=0; out: WaitTime n;",
                 7);
    assert_waits("",
                 "FOR i FROM 1 TO 9 DO IF i=2 CONTINUE; IF i=5 BREAK; WaitTime i; ENDFOR EXIT;"
                 "WaitTime 50;",
                 8);
    assert_waits("",
                 "FOR i FROM 1 TO 4 DO TEST i CASE 1,3: WaitTime 1; CASE 2: WaitTime 10; DEFAULT: "
                 "WaitTime 100; ENDTEST IF i=1 THEN WaitTime 1000; ELSEIF i<3 THEN WaitTime 2000; "
                 "ELSE WaitTime 0.5; ENDIF ENDFOR",
                 3113);
}
END_TEST

START_TEST(routines_take_parameters_of_every_kind)
{
    assert_waits("FUNC num fib(num n) IF n<2 RETURN n; RETURN fib(n-1)+fib(n-2); ENDFUNC",
                 "WaitTime fib(10);", 55);
    assert_waits("VAR num a:=1; VAR num b:=1; PROC f(INOUT num x,num y) x:=5; y:=7; ENDPROC",
                 "f a,y:=b; WaitTime 10*a+b;", 51);
    assert_waits("PROC f(\\num t|switch long) IF Present(t) WaitTime t; IF Present(long) "
                 "WaitTime 100; ENDPROC PROC g(\\num u) f\\t?u; ENDPROC",
                 "f; f\\long; f\\t:=2; g; g\\u:=10;", 112);
    assert_waits("CONST num m{2,size}:=[[1,2,3],[4,5,6]]; CONST num size:=1+2; "
                 "FUNC num last(num a{*,*}) RETURN a{Dim(a,1),Dim(a,2)}; ENDFUNC",
                 "WaitTime 10*last(m)+m{1,2};", 62);
    assert_waits("RECORD bead string name; pos at; ENDRECORD VAR bead b{2};",
                 "b{2}:=[\"x\",[1,2,3]]; b{1}:=b{2}; b{1}.at.y:=9; WaitTime b{1}.at.y+b{2}.at.y;",
                 11);
    assert_waits("PROC run2() WaitTime 2; ENDPROC",
                 "%\"run\"+\"2\"%; %\"Trial:run2\"%; CallByVar \"run\",2;", 6);
}
END_TEST

START_TEST(targets_pass_through_tool_and_work_object)
{
    /* The tool points down with its x along -X, so its own (10, 20, 30) is (-10, 20, -30). */
    run(POINT, "MoveJ p,v100,fine,tool0; MoveL RelTool(Offs(p,1,2,3),10,20,30),v100,fine,tool0;");
    assert_ends_at(791, 22, 573);
    /* The user frame is a quarter turn about z, so (10 + 5, 20, 0) in it is (-20, 15, 0). */
    run("PERS wobjdata w:=[FALSE,TRUE,\"\",[[800,0,500],[0.7071068,0,0,0.7071068]],"
        "[[10,0,0],[1,0,0,0]]]; PERS tooldata t:=[TRUE,[[0,0,220],[1,0,0,0]],"
        "[1,[0,0,1],[1,0,0,0],0,0,0]];",
        "ConfJ\\Off; MoveJ [[5,20,0],[0,0,1,0],[0,0,0,0]," NO_AXES "],v100,fine,t,\\WObj:=w;"
        "MoveL Offs(CRobT(),0,0,7),v100\\V:=25,fine,t\\WObj:=w;");
    assert_ends_at(780, 15, 507);
    ck_assert_int_eq(WF_LAST(replay.trace).tool, 0);
}
END_TEST

START_TEST(what_a_controller_would_not_load_is_a_fault_even_if_never_reached)
{
    const char *const cases[][2] = {
        {"MoveL p,v25,fine,tool0;", "unknown name 'v25'"},
        {"MoveL p,v100,z3,tool0;", "unknown name 'z3'"},
        {"MoveL p,fine,v100,tool0;", "type speeddata, not zonedata"},
        {"MoveL p,v100,fine;", "lacks its argument Tool"},
        {"MoveL p,v100,fine,loose;", "must be a PERS"},
        {"MoveL p,v100,fine,set{1};", "only a part of"},
        {"MoveL p,v100\\V:=1\\T:=1,fine,tool0;", "exclude each other"},
        {"MoveL p,v100,fine,tool0\\V:=1;", "takes no \\V here"},
        {"MoveL [[1,2],[1,0,0,0],[0,0,0,0],p.extax],v100,fine,tool0;", "needs 3 values"},
        {"MoveL [[1,2,3],[0.7071,0,0.7071,0],[0,0,0,0],p.extax],v100,fine,tool0;", "normalised"},
        {"MoveK p,v100,fine,tool0;", "unknown instruction"},
        {"p.trans.x:=1;", "cannot be assigned"},
        {"reg1:=p.trans.w;", "no component 'w'"},
        {"reg1:=1+\"a\";", "does not take"},
        {"loose:=set{3};", "no element 3"},
        {"GOTO nowhere;", "no label"},
        {"reg1:=1\nreg1:=2;", "no ';'"},
        {"TPWrite \"open;", "closing quote"},
        {"a23456789012345678901234567890123:=1;", "32 characters"}};
    for (size_t i = 0; i < WF_COUNT(cases); i++) {
        run(POINT "VAR tooldata loose; PERS tooldata set{2};",
            format("IF FALSE THEN %s\nENDIF", cases[i][0]));
        assert_fault(4, cases[i][1]);
    }
    const char *const declarations[][2] = {{"VAR num a; PROC A() ENDPROC", "already declared"},
                                           {"VAR num test;", "expected a name"},
                                           {"VAR robtarge a;", "unknown type"},
                                           {"CONST num a:=b; CONST num b:=a;", "itself"},
                                           {"VAR num a:=reg1;", "not constant"},
                                           {"VAR robtarget a{9999,9999,9999};", "limit"}};
    for (size_t i = 0; i < WF_COUNT(declarations); i++) {
        run(declarations[i][0], "");
        assert_fault(2, declarations[i][1]);
    }
}
END_TEST

START_TEST(an_error_at_run_time_stops_the_program_at_its_line)
{
    run("VAR num a{2};", "WaitTime 3; reg1:=a{reg2}; WaitTime 4;");
    assert_fault(4, "no element 0");
    assert_near(replay.seconds, 3, 1e-4);
    run("PROC f(\\num t) WaitTime t; ENDPROC", "f;");
    assert_fault(2, "not present");
    run("", "reg1:=1/reg2;");
    assert_fault(4, "division by zero");
    run("", "Load \"HOME:/none.mod\";");
    assert_fault(4, "no file");
}
END_TEST

START_TEST(what_is_not_modelled_is_reported_once_for_each_line)
{
    run("", "FOR i FROM 1 TO 9 DO TPWrite \"a\"\\Num:=i;\nWaitDI diGo,1; ENDFOR");
    assert_clean();
    ck_assert_uint_eq(ctx.warnings.count, 3);
    assert_holds(ctx.warnings.at[0].message, "t.mod:4: TPWrite is not modelled");
    assert_holds(ctx.warnings.at[1].message, "t.mod:5: the cell has no signal 'diGo'");
    assert_holds(ctx.warnings.at[2].message, "t.mod:5: how long WaitDI waits");
}
END_TEST

START_TEST(modules_are_listed_loaded_and_kept_apart)
{
    write_file("base.sys", "%%%\r\n VERSION:1\r\n LANGUAGE:ENGLISH\r\n%%%\r\n"
                           "module base(SYSMODULE)\r\nlocal const num t:=1;\r\n"
                           "proc pause()\r\nwaittime T;\r\nendproc\r\nendmodule\r\n");
    write_file("Part.modx", "MODULE part\nPROC go()\nWaitTime 100;\npause;\nENDPROC\nENDMODULE\n");
    write_file("a.mod",
               "MODULE a\nLOCAL CONST num t:=10;\nVAR loadsession s;\nPROC main()\n"
               "WaitTime t;\nStartLoad\\Dynamic,\"HOME:/job/part.modx\",s;\nWaitLoad s;\n"
               "%\"go\"%;\nUnLoad \"HOME:/job/part.modx\";\n%\"go\"%;\nENDPROC\nENDMODULE");
    write_file("a.pgf", "<Program><Module>a.mod</Module><Module>base.sys</Module></Program>");
    assert_ok(try_file("a.pgf"));
    assert_fault(10, "no loaded module has a procedure \"go\"");
    assert_near(replay.seconds, 111, 1e-4);

    write_file("base.sys", replaced(read_file("base.sys"), "waittime T", "waittime U"));
    assert_ok(try_file("a.pgf"));
    assert_fault(8, "unknown name 'U'");
    ck_assert_str_eq(replay.faults.at[0].place.file, "base.sys");
}
END_TEST

START_TEST(endless_programs_end_at_a_limit)
{
    run("", "WHILE TRUE DO ENDWHILE");
    assert_fault(4, "steps without a move");
    run(POINT, "MoveJ p,v100,fine,tool0; l: MoveL Offs(p,0,300,0),v100,z10,tool0; "
               "MoveL p,v100,z10,tool0; GOTO l;");
    assert_fault(4, "under WHILE, GOTO or recursion");
    run("", "main;");
    assert_fault(4, "levels");
    char brackets[20001] = {0};
    run("", format("reg1:=%s;", (char *)memset(brackets, '(', sizeof brackets - 1)));
    assert_fault(4, "levels");
}
END_TEST

START_TEST(damaged_programs_never_crash)
{
    const char *const sound =
        "MODULE m\nRECORD r num a; string s; ENDRECORD\n" POINT "\nVAR triggdata t;\n"
        "VAR r list{2}:=[[1,\"a\"],[2,\"b\"]];\nFUNC num f(num x\\switch s)\nRETURN x*list{2}.a;\n"
        "ENDFUNC\nPROC main()\nTriggIO t,1\\DOp:=doExtrude,1;\nMoveJ p,v100,z10,tool0;\n"
        "FOR i FROM 1 TO 2 DO\nTEST i CASE 1: TriggL "
        "Offs(p,f(9\\s),0,0),v50,t,z5,tool0;\nDEFAULT:\n"
        "MoveC Offs(p,0,20,0),RelTool(p,9,0,0\\Rz:=5),v50,fine,tool0;\nENDTEST\nENDFOR\n"
        "IF reg1=0 Reset doExtrude;\nENDPROC\nENDMODULE";
    const size_t size = strlen(sound);
    assert_ok(try_file(write_file("t.mod", sound)));
    assert_clean();
    for (size_t cut = 1; cut < size; cut += 3) {
        assert_ok(try_file(write_bytes("t.mod", sound, cut)));
        ck_assert_uint_gt(replay.fault_counts[WF_FAULT_SYNTAX], 0);
    }
    size_t refused = 0;
    for (int round = 0; round < 600; round++) {
        char *const text = wf_arena_copy(&ctx.arena, sound, size);
        for (int edits = 1 + round % 3; edits > 0; edits--) {
            const size_t at = (size_t)random_between(0, (double)size);
            text[at] = sound[(size_t)random_between(0, (double)size)];
            if (round % 4 == 0)
                memset(text + at, (int)random_between(0, 256), 1);
        }
        const wf_status status = try_file(write_bytes("t.mod", text, size));
        ck_assert(status == WF_OK || status == WF_ERR_INPUT);
        ck_assert(isfinite(replay.seconds));
        refused += status != WF_OK || replay.faults.count;
    }
    ck_assert_uint_gt(refused, 400);
}
END_TEST

SUITE("rapid_read", expressions_follow_the_rules_of_arithmetic, control_flows_as_written,
      routines_take_parameters_of_every_kind, targets_pass_through_tool_and_work_object,
      what_a_controller_would_not_load_is_a_fault_even_if_never_reached,
      an_error_at_run_time_stops_the_program_at_its_line,
      what_is_not_modelled_is_reported_once_for_each_line, modules_are_listed_loaded_and_kept_apart,
      endless_programs_end_at_a_limit, damaged_programs_never_crash)

#include "tests/support/damage.h"
#include "tests/support/meshes.h"

/* Corner i of a box has x, y and z in its bits. */
static const int BOX[12][3] = {{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
                               {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}};
enum { BOX_BYTES = 84 + 12 * 50 };

/* Of a 10 x 20 x 30 box at the origin. */
static float box_coordinate(int triangle, int corner, int axis)
{
    return (float)((BOX[triangle][corner] >> axis & 1) * 10 * (axis + 1));
}

static char *binary_box(uint32_t stated, double noise)
{
    char *bytes = wf_arena_alloc(&ctx.arena, BOX_BYTES + 100);
    (void)snprintf(bytes, 80, "solid, yet binary");
    memcpy(bytes + 80, &stated, 4);
    for (size_t i = 0; i < 108; i++) {
        float value = box_coordinate((int)i / 9, (int)i / 3 % 3, (int)i % 3) +
                      (float)random_between(-noise, noise);
        memcpy(bytes + 84 + i / 9 * 50 + 12 + i % 9 * 4, &value, 4);
    }
    return bytes;
}

static const char *ascii_box(double scale, double shift, bool reversed)
{
    const char *text = "solid a vertex of mine\n";
    for (int t = 0; t < 12; t++) {
        text = format("%s facet normal -1.#IND00 nan 0\r\n  OUTER LOOP\r", text);
        for (int i = 0; i < 3; i++) {
            int c = reversed ? 2 - i : i;
            text = format("%s\tvertex %g %g %g\n", text, box_coordinate(t, c, 0) * scale + shift,
                          box_coordinate(t, c, 1) * scale + shift,
                          box_coordinate(t, c, 2) * scale + shift);
        }
        text = format("%s  endloop\n endfacet %d\n", text, t);
    }
    return format("%sendsolid", text);
}

/* An L of three 10 mm squares, 5 mm high. A fan from the first corner would leave the L. */
static const char L_PRISM[] =
    "mtllib absent.mtl\nv 20 0 0 1\nv 20 10 0 .5 .5 .5\nv 10 10 0\nv 10 20 0\nv 0 20 0\nv 0 0 0\n"
    "f -1 -2 -3 \\\n -4 -5 -6 # the bottom\ng top\nf 7/1 8//1 9/1/1 10 11 12\n"
    "v 20 0 5\nv 20 10 5\nv 10 10 5\nv 10 20 5\nv 0 20 5\nv 0 0 5\nv 999 999 999\nvn 0 0 1\nl 1 "
    "13\n"
    "f 1 2 8 7\nf 2 3 9 8\nf 3 4 10 9\nf 4 5 11 10\nf 5 6 12 11\nf 6 1 7 12";

START_TEST(binary_stl_goes_by_its_size_and_welds_rounded_corners)
{
    assert_solid(write_bytes("a.STL", binary_box(12, 2e-6), BOX_BYTES), 8, 2200, 6000, NULL);
    assert_solid(write_bytes("a.obj", binary_box(12, 0), BOX_BYTES), 8, 2200, 6000, NULL);
    assert_solid(write_bytes("a.stl", binary_box(0, 0), BOX_BYTES), 8, 2200, 6000, "states 0");
    assert_solid(write_bytes("a.stl", binary_box(~0u, 0), BOX_BYTES), 8, 2200, 6000, "holds 12");
    assert_solid(write_bytes("a.stl", binary_box(12, 0), BOX_BYTES + 50), 8, 2200, 6000,
                 "50 bytes");
    assert_bad(write_bytes("a.stl", binary_box(12, 0), BOX_BYTES - 1), 0, "inside facet 12");
    char *bytes = binary_box(12, 0);
    memset(bytes + 84 + 50 + 12, 0xFF, 4);
    assert_bad(write_bytes("a.stl", bytes, BOX_BYTES), 0, "facet 2");
}
END_TEST

START_TEST(an_inside_out_mesh_is_turned_but_a_cavity_is_not)
{
    assert_solid(write_file("a.stl", ascii_box(1, 0, true)), 8, 2200, 6000, "inside out");
    write_file("a.stl",
               format("%s\nsolid\nendsolid\n%s", ascii_box(1, 0, false), ascii_box(0.5, 2, true)));
    assert_solid("a.stl", 16, 2200 * 1.25, 6000 * 0.875, NULL);
    assert_solid(write_file("a.stl", ascii_box(0.1, 0, false)), 8, 22, 6, "inches");
}
END_TEST

START_TEST(obj_faces_may_be_concave_and_come_before_their_vertices)
{
    assert_solid(write_file("l.obj", L_PRISM), 12, 2 * 300 + 80 * 5, 300 * 5, NULL);
    const cJSON *facts = weft_json("info l.obj");
    ck_assert(json_number(facts, "triangles") == 20 && json_number(facts, "volume_mm3") == 1500);
    ck_assert(cJSON_GetArrayItem(cJSON_GetObjectItem(facts, "bounds"), 5)->valuedouble == 5);

    /* A 30 mm square with a slit to a 10 mm hole. */
    write_file("o.obj", "v 0 0 0\nv 0 30 0\nv 0 30 30\nv 0 0 30\nv 0 10 10\nv 0 10 20\nv 0 20 20\n"
                        "v 0 20 10\nf 1 2 3 4 1 5 6 7 8 5\n");
    facts = weft_json("info o.obj");
    ck_assert(json_number(facts, "area_mm2") == 800 && json_number(facts, "open_edges") == 8);
    ck_assert(cJSON_IsFalse(cJSON_GetObjectItem(facts, "closed")) &&
              cJSON_IsNull(cJSON_GetObjectItem(facts, "volume_mm3")));
}
END_TEST

START_TEST(faults_name_their_line)
{
    const char *box = ascii_box(1, 0, false);
    assert_bad(write_file("a.stl", replaced(box, "0 20 0", "0 2,5 0")), 5, "'2,5'");
    assert_bad(write_file("a.stl", replaced(box, "\tvertex 0 20 0\n", "")), 7, "'vertex'");
    assert_bad(write_bytes("a.stl", box, strlen(box) - 22), 84, "cut short");
    assert_bad(write_file("a.stl", "%PDF-1.4\n"), 1, "'solid'");
    assert_bad(write_file("a.stl", ""), 0, "no triangles");
    assert_bad(write_file("a.obj", replaced(L_PRISM, "f 1 2", "f 0 2")), 21, "'0'");
    assert_bad(write_file("a.obj", replaced(L_PRISM, "f 1 2", "f 14 2")), 21, "vertex 14");
    assert_bad(write_file("a.obj", replaced(L_PRISM, "-6", "-7")), 9, "'-7'");
    assert_bad(write_file("a.obj", "v 1e30 0 0"), 1, "'1e30'");
    assert_bad(write_file("a.step", "ISO-10303-21;"), 0, "no kind of mesh");
}
END_TEST

START_TEST(damaged_meshes_are_read_or_refused)
{
    const char *box = ascii_box(1, 0, false);
    assert_survives_damage("a.stl", binary_box(12, 0), BOX_BYTES, 400, read_soundly);
    assert_survives_damage("a.stl", box, strlen(box), 400, read_soundly);
    assert_survives_damage("a.obj", L_PRISM, strlen(L_PRISM), 800, read_soundly);
}
END_TEST

SUITE("mesh", binary_stl_goes_by_its_size_and_welds_rounded_corners,
      an_inside_out_mesh_is_turned_but_a_cavity_is_not,
      obj_faces_may_be_concave_and_come_before_their_vertices, faults_name_their_line,
      damaged_meshes_are_read_or_refused)

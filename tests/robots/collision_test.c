#include "cells/cell.h"
#include "robots/collision/world.h"
#include "tests/support/testing.h"

static wf_v3 random_point(double size)
{
    return (wf_v3){random_between(-size, size), random_between(-size, size),
                   random_between(-size, size)};
}

static wf_frame random_frame(void)
{
    return wf_frame_from(random_point(500),
                         wf_quat_about(wf_v3_unit(random_point(1)), random_between(0, 6)));
}

/* The distance from a point to a cone that stands on z = 0, worked out in its own half plane. */
static double distance_to_cone(wf_v3 p, double length, double low_radius, double high_radius)
{
    const wf_v2 at = {hypot(p.x, p.y), p.z},
                outline[] = {{0, 0}, {low_radius, 0}, {high_radius, length}, {0, length}};
    if (at.y >= 0 && at.y <= length && at.x <= wf_mix(low_radius, high_radius, at.y / length))
        return 0;
    double least = INFINITY;
    for (int i = 0; i < 3; i++) {
        wf_v2 edge = wf_v2_sub(outline[i + 1], outline[i]);
        double t =
            wf_clamp(wf_v2_dot(wf_v2_sub(at, outline[i]), edge) / wf_v2_dot(edge, edge), 0, 1);
        least = fmin(least, wf_v2_distance(at, wf_v2_along(outline[i], edge, t)));
    }
    return least;
}

START_TEST(a_ball_meets_a_cone_or_a_box_exactly_when_the_closed_form_says)
{
    int wrong = 0;
    for (int trial = 0; trial < 5000; trial++) {
        wf_v3 corners[8],
            p = random_point(60),
            half = {random_between(0.1, 30), random_between(0.1, 30), random_between(0.1, 30)};
        wf_convex cone = wf_cone((wf_v3){0, 0, 0}, (wf_v3){0, 0, 40}, 0.5, 12),
                  box = wf_convex_box(&WF_IDENTITY, wf_v3_scale(half, -1), half, corners);
        double to_box = wf_v3_length((wf_v3){
            fmax(fabs(p.x) - half.x, 0), fmax(fabs(p.y) - half.y, 0), fmax(fabs(p.z) - half.z, 0)});
        double distance = trial % 2 ? distance_to_cone(p, 40, 0.5, 12) : to_box;
        wf_frame pose = random_frame();
        wf_sweep sweep = {trial % 2 ? &cone : &box, pose, pose};
        wf_v3 centre = wf_frame_point(&pose, p);
        wf_convex larger = wf_capsule(centre, centre, distance + 0.01),
                  smaller = wf_capsule(centre, centre, distance - 0.01);
        wrong += !wf_sweep_meets(&sweep, &larger) +
                 (distance > 0.02 && wf_sweep_meets(&sweep, &smaller));
    }
    ck_assert_int_eq(wrong, 0);
}
END_TEST

START_TEST(the_tree_finds_what_a_plain_search_finds)
{
    wf_box_node leaves[500];
    wf_box_nodes tree = {0};
    for (uint32_t i = 0; i < 500; i++) {
        vec3s at = wf_narrow(i % 5 ? random_point(50) : (wf_v3){0, 0, 0});
        leaves[i] = (wf_box_node){{at.x, at.y, at.z}, {at.x + 5, at.y + 2, at.z + 9}, i, i};
        ck_assert(WF_PUSH(tree, leaves[i]));
    }
    ck_assert(wf_box_tree_build(&tree, 1));
    for (int trial = 0; trial < 100; trial++) {
        vec3s at = wf_narrow(random_point(30));
        wf_box_query query = {{at.x - 20, at.y - 20, at.z - 20},
                              {at.x + 20, at.y + 20, at.z + 20},
                              .now = (uint32_t)trial * 5};
        query.planes[1][0][2] = 1; /* x - y is at most 3 */
        query.planes[1][1][2] = -1;
        query.planes[1][3][2] = 3;
        uint32_t wanted = 0, found = 0;
        for (int i = 0; i < 500; i++)
            wanted += wf_box_node_overlaps(&leaves[i], &query) &&
                              leaves[i].low[0] - leaves[i].high[1] <= 3
                          ? 1000 + i
                          : 0;
        size_t cursor = 0;
        for (const wf_box_node *leaf; (leaf = wf_box_tree_next(&tree, &query, &cursor));)
            found += 1000 + leaf->link;
        ck_assert_uint_eq(found, wanted);
    }
    WF_RELEASE(tree);
}
END_TEST

static wf_cell cell;
static wf_world world;
static wf_contact contact;

static void make_world(const char *xml)
{
    wf_world_free(&world);
    wf_cell_free(&cell);
    assert_ok(wf_cell_load(&ctx, &(wf_setting){"cell", write_file("c.xml", xml)}, &cell));
    ck_assert(wf_world_make(&cell.rig, 0.5, 1, &world));
}

/* The tool points straight down, with its tip at a point of the base frame. */
static wf_arm_pose tip_at(double x, double y, double z)
{
    wf_frame flange = wf_frame_from((wf_v3){x, y, z + 220}, (wf_quat){0, 0, 1, 0});
    wf_joints joints;
    ck_assert(wf_arm_inverse(&cell.rig.arm, &flange, 0, &joints));
    return wf_arm_pose_at(&cell.rig.arm, &joints);
}

static bool hits(wf_arm_pose from, wf_arm_pose to, size_t now)
{
    return wf_world_collides(&world, &from, &to, 0, now, &(wf_clearance){0}, &contact);
}

START_TEST(the_nozzle_clears_a_bead_by_its_own_taper_and_only_once_it_is_laid)
{
    /* The nozzle is 1 mm wide at its tip and 20 mm wide 74 mm up: 5.635 mm in radius at 40 mm. */
    make_world(weft("cells irb1600").out);
    wf_move bead = {.tip = {{750, -50, 640.25f}},
                    .normal = {{0, 0, 1}},
                    .width = 0.5f,
                    .height = 0.5f,
                    .layer = 7};
    wf_toolpath path = {0};
    wf_toolpath_add(&path, bead);
    bead.tip.y = 50;
    bead.role = WF_ROLE_WALL;
    wf_toolpath_add(&path, bead);
    ck_assert(wf_world_set_print(&world, &path, NULL, &WF_IDENTITY));

    const double touching = 750 + 5.635 + 0.25 * hypot(1, 9.5 / 74);
    ck_assert(!hits(tip_at(touching + 0.02, 0, 600), tip_at(touching + 0.02, 1, 600), 2));
    ck_assert(hits(tip_at(touching - 0.02, 0, 600), tip_at(touching - 0.02, 1, 600), 2));
    ck_assert_str_eq(wf_contact_describe(&contact).text,
                     "the nozzle would collide with the material of layer 7");
    ck_assert(!hits(tip_at(750, 0, 600), tip_at(750, 1, 600), 1));
    ck_assert_msg(hits(tip_at(740, 0, 600), tip_at(760, 0, 600), 2), "a step may not jump a wall");
    ck_assert_msg(!hits(tip_at(745, 0, 639.9), tip_at(755, 0, 639.9), 2),
                  "contact at the tip is printing");
    wf_toolpath_free(&path);
}
END_TEST

START_TEST(the_arm_meets_the_floor_the_table_and_itself)
{
    make_world(weft("cells irb1600").out);
    const struct {
        double degrees[WF_AXES];
        const char *obstacle;
    } cases[] = {{{0, -20, -10, 0, 90, 0}, NULL},
                 {{90, 115, -10, 0, 20, 0}, "floor"},
                 {{0, 70, -20, 0, -30, 0}, "table"},
                 /* The upper arm lies level, 56 mm above the table, and is 66 mm in radius. */
                 {{0, 80.15, -80.15, 0, -60, 0}, "table"},
                 {{90, 30, 64, 0, 100, 0}, "lower arm"}};
    for (size_t i = 0; i < WF_COUNT(cases); i++) {
        wf_joints joints;
        for (int j = 0; j < WF_AXES; j++)
            joints.at[j] = wf_radians(cases[i].degrees[j]);
        wf_arm_pose pose = wf_arm_pose_at(&cell.rig.arm, &joints);
        ck_assert_msg(hits(pose, pose, 0) == (cases[i].obstacle != NULL), "case %zu", i);
        if (cases[i].obstacle)
            ck_assert_str_eq(contact.obstacle, cases[i].obstacle);
    }
}
END_TEST

START_TEST(a_mesh_head_is_held_closely_and_its_gaps_stay_open)
{
    /* Two pyramids on their tips, 60 mm apart, each 20 mm wide at a height of 100 mm. */
    const char *obj = "";
    for (int x = 0; x <= 60; x += 60)
        obj = format("%sv %d 0 0\nv %d -10 100\nv %d -10 100\nv %d 10 100\nv %d 10 100\nf -5 -3 "
                     "-4\nf -5 -2 -3\nf -5 -1 -2\nf -5 -4 -1\nf -4 -3 -2 -1\n",
                     obj, x, x - 10, x + 10, x + 10, x - 10);
    write_file("head.obj", obj);
    const char *xml = "<cell version='1'><arm model='irb1600_10_145' home='0 0 0 0 90 0'/><tool "
                      "tcp='0 0 220' mass='2'><extruder signal='d'/>"
                      "<mesh name='head' file='head.obj' origin='0 0 220' orientation='0 0 1 "
                      "0'/></tool><table origin='750 0 100' from='-9 -9' to='9 9'/>"
                      "<fixtures><cylinder name='pin' from='750 0 0' to='750 0 650' "
                      "diameter='2'/></fixtures></cell>";
    make_world(xml);
    /* 50 mm up, a pyramid's half width is 5 mm, and a slab may add a fifth of that. */
    ck_assert(hits(tip_at(755.9, 0, 600), tip_at(755.9, 0, 600), 0));
    ck_assert_str_eq(wf_contact_describe(&contact).text, "the head would collide with the pin");
    ck_assert(!hits(tip_at(757.1, 0, 600), tip_at(757.1, 0, 600), 0));
    ck_assert(!hits(tip_at(720, 0, 600), tip_at(720, 0, 600), 0));
    ck_assert(hits(tip_at(690, 0, 649.8), tip_at(690, 0, 649.8), 0));
    ck_assert_msg(!hits(tip_at(750, 0, 649.8), tip_at(750, 0, 649.8), 0),
                  "only the printing tip may touch");
    wf_cell_free(&cell);
}
END_TEST

START_TEST(a_remembered_clearance_changes_no_answer)
{
    make_world(replaced(weft("cells irb1600").out, "<fixtures floor=\"0\"/>",
                        "<fixtures><box from='790 -20 700' to='900 20 1000'/></fixtures>"));
    wf_clearance clearance = {0};
    wf_arm_pose from = tip_at(700, 0, 600);
    int differences = 0, contacts = 0, remembered = 0;
    for (int i = 0; i < 3000; i++) {
        wf_arm_pose to = tip_at(700 + 70 * sin(i * 0.02), 90 * sin(i * 0.013), 600);
        bool hit = hits(from, to, 0);
        remembered += clearance.known;
        differences += wf_world_collides(&world, &from, &to, 0, 0, &clearance, &contact) != hit;
        contacts += hit;
        from = to;
    }
    ck_assert(differences == 0 && contacts > 100 && remembered > 1000);
}
END_TEST

SUITE("collision", a_remembered_clearance_changes_no_answer,
      a_ball_meets_a_cone_or_a_box_exactly_when_the_closed_form_says,
      the_tree_finds_what_a_plain_search_finds,
      the_nozzle_clears_a_bead_by_its_own_taper_and_only_once_it_is_laid,
      the_arm_meets_the_floor_the_table_and_itself,
      a_mesh_head_is_held_closely_and_its_gaps_stay_open)

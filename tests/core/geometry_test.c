#include "core/geometry/frame.h"
#include "core/geometry/spline.h"
#include "core/toolpath/thin.h"
#include "tests/support/testing.h"

START_TEST(a_spline_through_a_circle_stays_on_it_to_its_ends)
{
    /* A cubic spline's error is below r h^4 / 24 with h in radians; natural ends would miss by r
     * h^2 / 20. */
    wf_v2 knots[19];
    wf_cubic pieces[18];
    const double step = WF_PI / 18;
    for (int i = 0; i < 19; i++)
        knots[i] = (wf_v2){50 * cos(i * step), 50 * sin(i * step)};
    ck_assert(wf_spline_fit(knots, 19, pieces));
    for (int i = 0; i < 18; i++) {
        wf_v2 point = wf_cubic_point(&pieces[i], 0.4);
        assert_near(wf_v2_length(point), 50, 50 * pow(step, 4) / 24);
        assert_near(wf_v2_angle(point, wf_cubic_velocity(&pieces[i], 0.4)), WF_PI / 2, 1e-3);
        assert_near(wf_v2_distance(wf_cubic_point(&pieces[i], 1), knots[i + 1]), 0, 1e-12);
    }
}
END_TEST

START_TEST(frames_turn_evenly_the_short_way_and_round_trip)
{
    for (int trial = 0; trial < 200; trial++) {
        wf_v3 axis = wf_v3_unit(
            (wf_v3){random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)});
        double from = random_between(-7, 7), turn = random_between(-3, 3);
        wf_frame a = wf_frame_from(axis, wf_quat_about(axis, from)),
                 b = wf_frame_from(axis, wf_quat_about(axis, from + turn));
        wf_frame third = wf_frame_between(&a, &b, 1.0 / 3),
                 wanted = wf_frame_from(axis, wf_quat_about(axis, from + turn / 3));
        assert_near(wf_frame_angle(&a, &b), fabs(turn), 1e-9);
        assert_near(wf_frame_angle(&third, &wanted), 0, 1e-9);
        assert_near(fabs(wf_quat_dot(wf_frame_quat(&a), wf_quat_about(axis, from))), 1, 1e-12);
        wf_frame inverse = wf_frame_inverse(&a);
        assert_near(wf_v3_distance(wf_frame_point(&inverse, wf_frame_point(&a, WF_UP)), WF_UP), 0,
                    1e-12);
    }
}
END_TEST

static void add(wf_toolpath *path, double x, double y, double height)
{
    wf_move move = {.tip = wf_narrow((wf_v3){x, y, 0}),
                    .normal = {{0, 0, 1}},
                    .axis = {{0, 0, 1}},
                    .width = 1,
                    .height = (float)height,
                    .speed = 10,
                    .flow = 1,
                    .role = path->moves.count ? WF_ROLE_WALL : WF_ROLE_TRAVEL};
    wf_toolpath_add(path, move);
}

START_TEST(thinning_a_circle_gives_the_chords_that_theory_allows)
{
    wf_toolpath path = {0};
    for (int i = 0; i <= 3600; i++)
        add(&path, 20 * cos(i * WF_PI / 1800), 20 * sin(i * WF_PI / 1800), 0.5);
    wf_toolpath_thin(&path, &(wf_thinning){.chord = 0.02, .angle = 1, .section = 0.1});
    double fewest = WF_PI / acos(1 - 0.02 / 20), moves = (double)path.moves.count - 1;
    ck_assert(moves >= fewest && moves <= 1.05 * fewest);
    wf_toolpath_free(&path);
}
END_TEST

START_TEST(thinning_keeps_volume_and_a_path_that_doubles_back)
{
    wf_toolpath path = {0};
    for (int i = 0; i <= 100; i++)
        add(&path, i * 0.1, 0, 0.25 + 0.005 * (i - 0.5));
    add(&path, 4, 0, 0.75);
    add(&path, 12, 0, 0.75);
    wf_toolpath_thin(&path, &(wf_thinning){.chord = 0.02, .angle = 1, .section = 0.2});
    wf_toolpath_totals totals = wf_toolpath_measure(&path);
    ck_assert_uint_lt(path.moves.count, 12);
    assert_near(totals.laid, 10 + 6 + 8, 1e-4);
    assert_near(totals.volume, 10 * 0.5 + 14 * 0.75, 1e-4);
    wf_toolpath_free(&path);
}
END_TEST

SUITE("geometry", a_spline_through_a_circle_stays_on_it_to_its_ends,
      frames_turn_evenly_the_short_way_and_round_trip,
      thinning_a_circle_gives_the_chords_that_theory_allows,
      thinning_keeps_volume_and_a_path_that_doubles_back)

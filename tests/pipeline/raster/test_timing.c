/* Lines and frames, on the three kinds of placement. */
#include "support/stage.h"

static SceneMode mode;

#define PLAY_CHANGED(panel, change) (mode = scene_mode, (change), stage(panel, mode, 2), play())

static void assert_measures(const char *id, double value) {
    assert_near(rig_rule(rig, id)->measured_min, value, 1e-9);
    assert_near(rig_rule(rig, id)->measured_max, value, 1e-9);
}

TEST(porches_are_measured_from_the_start_of_the_sync) {
    PLAY_CHANGED("synced", (void)0);
    assert_measures("h.back-porch", 8);
    assert_measures("h.front-porch", 4);
    assert_measures("h.sync-width", 3);
    assert_measures("v.back-porch", 4);
    assert_measures("v.front-porch", 2);
    assert_measures("v.sync-width", 2);
    assert_int_equal(rig->result.whole_frames, 2);
}

TEST(de_that_runs_into_the_next_line_has_a_negative_front_porch) {
    PLAY_CHANGED("synced", mode.h_start = 14);
    assert_failing(rig, "h.front-porch");
    assert_measures("h.front-porch", -2);
    assert_true(rig_shows_scene(rig, 0, AT_COLOUR));
}

TEST(missing_pixels_show_the_base_colour_and_surplus_ones_are_dropped) {
    PLAY_CHANGED("synced", (mode.h_active = 7, mode.v_active = 3));
    assert_failing(rig, "h.active v.active");
    assert_int_equal(rig_pixel(rig, 0, 2, 6), scene_pixel(0, 2, 6));
    assert_int_equal(rig_pixel(rig, 0, 2, 7), 0xFFFFFF);
    assert_int_equal(rig_pixel(rig, 0, 3, 0), 0xFFFFFF);
    PLAY_CHANGED("lvds", (mode.h_active = 9, mode.v_active = 5));
    assert_failing(rig, "h.active v.active");
    assert_true(rig_shows_scene(rig, 1, AT_COLOUR));
}

TEST(a_vsync_of_whole_lines_is_whole_even_if_a_line_is_short) {
    mode = scene_mode;
    mode.v_sync = 1;
    stage("synced", mode, 2);
    scene_remove_cycles(scene, scene_cycle(scene, 1, -4, 5), 1);
    play();
    assert_failing(rig, "");
    assert_measures("v.sync-width", 1);
    assert_near(rig_rule(rig, "h.period")->measured_min, 19, 0);
}

TEST(de_alone_counts_a_frame_in_its_mean_line) {
    stage("lvds", scene_mode, 3);
    scene_remove_cycles(scene, scene_cycle(scene, 0, 0, 9), 3);
    play();
    assert_failing(rig, "h.period");
    assert_measures("v.period", 10);
    assert_int_equal(rig_violation(rig, "h.period")->place.line, 0);
}

TEST(a_frame_starts_only_after_a_pause_longer_than_any_legal_line) {
    for (int pause = 24; pause <= 25; pause++) {
        stage("lvds", scene_mode, 1);
        const size_t first = scene_cycle(scene, 0, 0, 0);
        for (size_t cycle = 0; cycle < first - (size_t)pause; cycle++)
            scene->unknown[cycle] = AT_DE;
        play();
        assert_int_equal(rig->result.whole_frames, pause - 24);
    }
}

TEST(a_fixed_panel_takes_its_own_clock_when_de_stays_low) {
    mode = scene_mode;
    mode.h_start = mode.h_sync + 6;
    stage("fixed", mode, 2);
    for (size_t cycle = 0; cycle < scene->cycle_count; cycle++)
        scene->words[cycle] &= ~AT_DE;
    play();
    assert_verdict(rig, "pass");
    assert_status(rig, "v.start", "unchecked");
    assert_status(rig, "data.hold", "pass");
    assert_true(rig_shows_scene(rig, 1, 0xFCFCFC));
}

TEST(a_late_de_moves_the_line_and_what_came_before_it_is_not_judged) {
    mode = scene_mode;
    mode.h_start = mode.h_sync + 8;
    stage("fixed", mode, 1);
    for (size_t cycle = 0; cycle < scene->cycle_count; cycle++)
        scene->unknown[cycle] = scene->words[cycle] & AT_DE ? 0 : AT_COLOUR;
    play();
    assert_failing(rig, "h.enable-start");
    assert_true(rig_shows_scene(rig, 0, 0xFCFCFC));
}

TEST(limits_can_follow_the_line) {
    PLAY_CHANGED("fixed", mode.h_active = 10);
    assert_failing(rig, "");
    PLAY_CHANGED("fixed", mode.h_active = 11);
    assert_failing(rig, "h.enable-width");
    stage("fixed", scene_mode, 2);
    for (size_t cycle = 0; cycle + 15 < scene->cycle_count; cycle++)
        scene->words[cycle] = (scene->words[cycle] & ~AT_VSYNC) | (scene->words[cycle + 15] & AT_VSYNC);
    play();
    assert_failing(rig, "v.sync-phase");
    assert_measures("v.sync-phase", 18);
}

TEST(v_start_is_not_checked_when_all_the_displayed_lines_and_more_have_de) {
    PLAY_CHANGED("fixed", mode.v_active = 10);
    assert_status(rig, "v.start", "unchecked");
    PLAY_CHANGED("fixed", (mode.v_start = 0, mode.v_active = 9));
    assert_status(rig, "v.start", "unchecked");
    PLAY_CHANGED("fixed", (mode.v_start = 0, mode.v_active = 7));
    assert_failing(rig, "v.start");
    assert_measures("v.start", 0);
}

TEST(a_stuck_sync_is_dated_where_the_longest_frame_is_passed) {
    stage("synced", scene_mode, 3);
    const size_t last_edge = scene_cycle(scene, 0, -2, -8);
    for (size_t cycle = last_edge; cycle < scene->cycle_count; cycle++)
        scene->words[cycle] |= AT_VSYNC;
    play();
    assert_failing(rig, "v.period v.active v.front-porch signal.stuck");
    assert_string_equal(rig_violation(rig, "signal.stuck")->subject, "VSYNC");
    assert_int_equal(rig_violation(rig, "signal.stuck")->time_ps, (last_edge + 289 + 1) * 100000);
}

TEST(a_short_trace_cannot_show_a_stuck_sync) {
    stage("synced", scene_mode, 1);
    scene->cycle_count = 50;
    play();
    assert_verdict(rig, "incomplete");
    assert_status(rig, "signal.stuck", "unchecked");
    assert_status(rig, "h.period", "pass");
}

TEST(an_unknown_control_fails_without_making_up_other_faults) {
    const uint32_t controls[] = {AT_HSYNC, AT_VSYNC, AT_DE};
    for (size_t i = 0; i < COUNT_OF(controls); i++) {
        stage("synced", scene_mode, 3);
        for (size_t cycle = scene_cycle(scene, 1, 0, 3); cycle < scene_cycle(scene, 1, 2, -2); cycle++)
            scene->unknown[cycle] = controls[i];
        play();
        assert_failing(rig, "signal.unknown");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(porches_are_measured_from_the_start_of_the_sync),
        cmocka_unit_test(de_that_runs_into_the_next_line_has_a_negative_front_porch),
        cmocka_unit_test(missing_pixels_show_the_base_colour_and_surplus_ones_are_dropped),
        cmocka_unit_test(a_vsync_of_whole_lines_is_whole_even_if_a_line_is_short),
        cmocka_unit_test(de_alone_counts_a_frame_in_its_mean_line),
        cmocka_unit_test(a_frame_starts_only_after_a_pause_longer_than_any_legal_line),
        cmocka_unit_test(a_fixed_panel_takes_its_own_clock_when_de_stays_low),
        cmocka_unit_test(a_late_de_moves_the_line_and_what_came_before_it_is_not_judged),
        cmocka_unit_test(limits_can_follow_the_line),
        cmocka_unit_test(v_start_is_not_checked_when_all_the_displayed_lines_and_more_have_de),
        cmocka_unit_test(a_stuck_sync_is_dated_where_the_longest_frame_is_passed),
        cmocka_unit_test(a_short_trace_cannot_show_a_stuck_sync),
        cmocka_unit_test(an_unknown_control_fails_without_making_up_other_faults),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}

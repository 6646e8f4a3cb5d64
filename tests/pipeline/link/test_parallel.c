#include "support/stage.h"

enum { DELAY_HSYNC, DELAY_VSYNC, DELAY_DE, DELAY_COLOUR };

static void play_with_delay(const char *panel, int pin, double delay_ps) {
    stage(panel, scene_mode, 2);
    scene->timing.delay_ps[pin] = delay_ps;
    play();
}

TEST(a_clean_signal_meets_every_rule) {
    stage("synced", scene_mode, 2);
    play();
    assert_int_equal(rig->result.findings.counts[STATUS_PASS], rig->panel->rule_count);
    assert_near(rig_rule(rig, "clock.frequency")->measured_min, 10e6, 1e-3);
    assert_near(rig_rule(rig, "data.setup")->measured_min, 50000, 0);
    assert_true(rig_shows_scene(rig, 0, AT_COLOUR) && rig_shows_scene(rig, 1, AT_COLOUR));
}

TEST(a_time_within_a_picosecond_of_a_limit_equals_it) {
    play_with_delay("synced", DELAY_COLOUR, 19999);
    assert_failing(rig, "");
    play_with_delay("synced", DELAY_COLOUR, 19998);
    assert_failing(rig, "data.hold");
    play_with_delay("synced", DELAY_COLOUR, 90001);
    assert_failing(rig, "");
    play_with_delay("synced", DELAY_COLOUR, 90002);
    assert_failing(rig, "data.setup");
}

TEST(a_change_at_the_edge_is_taken_by_the_next_edge) {
    play_with_delay("synced", DELAY_COLOUR, 0);
    assert_failing(rig, "data.hold");
    assert_near(rig_violation(rig, "data.hold")->measured, 0, 0);
    assert_near(rig_rule(rig, "data.setup")->measured_min, 100000, 0);
    assert_int_equal(rig_violation(rig, "data.hold")->count, 2 * SCENE_WIDTH * SCENE_HEIGHT);
    assert_true(rig_shows_scene(rig, 0, AT_COLOUR));
}

TEST(each_control_has_its_own_setup_and_hold) {
    play_with_delay("synced", DELAY_HSYNC, 5000);
    assert_failing(rig, "hsync.hold");
    play_with_delay("synced", DELAY_VSYNC, 95000);
    assert_failing(rig, "vsync.setup");
    play_with_delay("synced", DELAY_DE, 19000);
    assert_failing(rig, "de.hold");
}

TEST(colour_changes_in_the_blanking_are_not_timed) {
    stage("synced", scene_mode, 1);
    scene_as_parallel(scene, "");
    const int64_t edge_ps = ((int64_t)scene_cycle(scene, 0, 1, -3) + 1) * 100000;
    scene_set(scene, "red", edge_ps + 1000, '1');
    scene_set(scene, "red", edge_ps + 99000, '0');
    play();
    assert_failing(rig, "");
}

TEST(a_glitch_between_two_edges_is_timed_though_never_sampled) {
    stage("synced", scene_mode, 1);
    scene_as_parallel(scene, "");
    const int64_t edge_ps = ((int64_t)scene_cycle(scene, 0, 1, -2) + 1) * 100000;
    scene_set(scene, "de", edge_ps + 2000, '1');
    scene_set(scene, "de", edge_ps + 3000, '0');
    play();
    assert_failing(rig, "de.hold");
    assert_int_equal(rig_violation(rig, "de.hold")->time_ps, edge_ps + 2000);
}

TEST(a_limit_can_follow_the_clock_period) {
    play_with_delay("fixed", DELAY_HSYNC, 10000);
    assert_failing(rig, "");
    play_with_delay("fixed", DELAY_HSYNC, 9000);
    assert_failing(rig, "hsync.phase");
    assert_near(rig_violation(rig, "hsync.phase")->max.value, 90000, 0);
    play_with_delay("fixed", DELAY_DE, 9000);
    assert_failing(rig, "de.setup");
}

TEST(duty_is_the_high_time_whichever_edge_samples) {
    const char *const panels[] = {"synced", "fixed"};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        stage(panels[i], scene_mode, 1);
        scene->timing.duty = 0.6;
        play();
        assert_failing(rig, "");
        stage(panels[i], scene_mode, 1);
        scene->timing.duty = 0.39;
        play();
        assert_failing(rig, "clock.duty");
        assert_near(rig_violation(rig, "clock.duty")->measured, 39, 1e-9);
    }
}

TEST(one_long_cycle_is_found_at_its_place) {
    stage("synced", scene_mode, 2);
    const size_t cycle = scene_cycle(scene, 1, 2, 3);
    scene->pause_ps[cycle + 1] = 26000;
    play();
    assert_failing(rig, "clock.period clock.duty");
    const Violation *violation = rig_violation(rig, "clock.period");
    assert_int_equal(violation->count, 1);
    assert_int_equal(violation->place.frame, 1);
    assert_int_equal(violation->place.line, 2);
    assert_int_equal(violation->time_ps, (cycle + 2) * 100000 + 26000);
}

TEST(an_unknown_clock_is_no_edge_and_fails) {
    stage("synced", scene_mode, 1);
    scene_as_parallel(scene, "");
    scene_set(scene, "clk", ((int64_t)scene_cycle(scene, 0, 1, 2) + 1) * 100000 + 10000, 'x');
    play();
    assert_failing(rig, "signal.unknown");
    assert_contains(rig_violation(rig, "signal.unknown")->detail, "the clock");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clean_signal_meets_every_rule),
        cmocka_unit_test(a_time_within_a_picosecond_of_a_limit_equals_it),
        cmocka_unit_test(a_change_at_the_edge_is_taken_by_the_next_edge),
        cmocka_unit_test(each_control_has_its_own_setup_and_hold),
        cmocka_unit_test(colour_changes_in_the_blanking_are_not_timed),
        cmocka_unit_test(a_glitch_between_two_edges_is_timed_though_never_sampled),
        cmocka_unit_test(a_limit_can_follow_the_clock_period),
        cmocka_unit_test(duty_is_the_high_time_whichever_edge_samples),
        cmocka_unit_test(one_long_cycle_is_found_at_its_place),
        cmocka_unit_test(an_unknown_clock_is_no_edge_and_fails),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}

/* Cycles with no pixel clock pin: by a clock enable, or locked to HSYNC. */
#include "support/stage.h"

static void play_recovered(double clock_hz, int64_t sample_ps, int64_t phase_ps) {
    scene_as_parallel(scene, "clk");
    if (sample_ps > 0)
        scene_sample(scene, sample_ps, phase_ps);
    rig->clock_hz = clock_hz;
    play();
}

TEST(a_recovered_clock_gives_the_picture_and_the_counts_but_no_edge_rule) {
    const char *const panels[] = {"synced", "fixed"};
    for (int64_t round = 0; round < 40; round++) {
        stage(panels[round % 2], scene_mode, 2);
        scene->timing.period_ps = 100010;
        play_recovered(10e6, round < 2 ? 0 : 7000 + 430 * round, 997 * round);
        assert_verdict(rig, "pass");
        assert_true(rig_shows_scene(rig, 0, 0xFCFCFC) && rig_shows_scene(rig, 1, 0xFCFCFC));
        assert_status(rig, "h.period", "pass");
        assert_near(rig_rule(rig, "h.period")->measured_max, 20, 0);
        assert_status(rig, "clock.duty", "unchecked");
        assert_status(rig, "data.hold", "unchecked");
    }
}

TEST(a_recovered_clock_finds_a_short_line) {
    stage("synced", scene_mode, 2);
    scene->words[scene_cycle(scene, 1, 2, 7)] &= ~AT_DE;
    play_recovered(10e6, 19000, 0);
    assert_failing(rig, "h.active");
}

TEST(two_or_three_samples_a_cycle_fail_no_legal_signal) {
    for (int64_t sample_ps = 26000; sample_ps < 120000; sample_ps += 1700) {
        stage("synced", scene_mode, 2);
        play_recovered(10e6, sample_ps, sample_ps / 3);
        assert_failing(rig, "");
        assert_verdict(rig, sample_ps > 50000 ? "incomplete" : "pass");
    }
}

TEST(a_frequency_that_does_not_fit_the_lines_decides_nothing) {
    const double clocks_hz[] = {10.2e6, 11e6};
    for (size_t i = 0; i < COUNT_OF(clocks_hz); i++) {
        stage("synced", scene_mode, 2);
        play_recovered(clocks_hz[i], 5000, 0);
        assert_verdict(rig, "incomplete");
        assert_contains(rig->result.why_incomplete, "--clock");
        assert_status(rig, "h.active", "inconclusive");
        assert_status(rig, "h.period-time", "pass");
    }
}

TEST(a_recovered_clock_hides_no_stall) {
    stage("synced", scene_mode, 4);
    scene->pause_ps[scene_cycle(scene, 1, 1, 1)] = 5e9;
    play_recovered(10e6, 5000, 0);
    assert_status(rig, "h.period-time", "fail");
}

TEST(a_line_time_that_no_legal_clock_gives_fails_h_period) {
    const double periods_ps[] = {149000, 151000};
    for (size_t i = 0; i < COUNT_OF(periods_ps); i++) {
        stage("fixed", scene_mode, 2);
        scene->timing.period_ps = periods_ps[i];
        scene_as_parallel(scene, "clk de red green blue");
        play();
        assert_status(rig, "h.period", i == 0 ? "unchecked" : "fail");
    }
}

/* The clock runs three times as fast, and the enable is high at every third edge. */
static void play_enabled(const char *name) {
    scene_as_parallel(scene, "clk");
    const int64_t end_ps = scene->end_ps;
    for (int64_t edge = 0; edge * 100000 / 3 < end_ps; edge++) {
        const int64_t edge_ps = edge * 100000 / 3;
        scene_set(scene, "clk", edge_ps, '1');
        scene_set(scene, name, edge_ps, edge % 3 == 2 ? '1' : '0');
        scene_set(scene, "clk", edge_ps + 16000, '0');
    }
    play();
}

TEST(only_enabled_edges_are_cycles) {
    stage("synced", scene_mode, 1);
    play_enabled("pix_stb");
    assert_verdict(rig, "pass");
    assert_true(rig_shows_scene(rig, 0, AT_COLOUR));
    assert_near(rig_rule(rig, "clock.frequency")->measured_max, 10e6, 1);
    assert_status(rig, "clock.duty", "unchecked");

    stage("synced", scene_mode, 1);
    scene->words[scene_cycle(scene, 0, 2, 7)] &= ~AT_DE;
    play_enabled("pix_stb");
    assert_failing(rig, "h.active");

    stage("synced", scene_mode, 1);
    play_enabled("other");
    assert_near(rig_violation(rig, "h.period")->measured, 60, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_recovered_clock_gives_the_picture_and_the_counts_but_no_edge_rule),
        cmocka_unit_test(a_recovered_clock_finds_a_short_line),
        cmocka_unit_test(two_or_three_samples_a_cycle_fail_no_legal_signal),
        cmocka_unit_test(a_frequency_that_does_not_fit_the_lines_decides_nothing),
        cmocka_unit_test(a_recovered_clock_hides_no_stall),
        cmocka_unit_test(a_line_time_that_no_legal_clock_gives_fails_h_period),
        cmocka_unit_test(only_enabled_edges_are_cycles),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}

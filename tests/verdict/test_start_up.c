/* Start-up, clock stops, and the user's say. */
#include "support/stage.h"

#define STOP_PS 1.1e9

static void shorten_line(int frame, int row) {
    scene->words[scene_cycle(scene, frame, row, 7)] &= ~AT_DE;
}

TEST(a_fault_before_the_first_frame_start_only_warns) {
    stage("synced", scene_mode, 1);
    shorten_line(-1, 3);
    play();
    assert_verdict(rig, "pass");
    assert_status(rig, "h.active", "warn");
    assert_near(rig_rule(rig, "h.active")->measured_min, 8, 0);
    rig->policy.strict = true;
    play();
    assert_failing(rig, "h.active");
}

TEST(it_fails_if_no_frame_ever_starts) {
    stage("synced", scene_mode, 1);
    shorten_line(-1, 3);
    scene->cycle_count = 55;
    play();
    assert_failing(rig, "h.active");
}

TEST(a_clock_stop_warns_and_excuses_the_frame_that_it_cuts) {
    const char *const panels[] = {"synced", "lvds"};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        stage(panels[i], scene_mode, 3);
        shorten_line(1, 0);
        const size_t stop = scene_cycle(scene, 1, 1, 4);
        scene_remove_cycles(scene, stop, 13);
        scene->pause_ps[stop] = STOP_PS;
        play();
        assert_verdict(rig, "pass");
        assert_string_equal(rig_rules_with(rig, STATUS_WARN), "h.active clock.stopped");
        assert_near(rig_violation(rig, "clock.stopped")->measured, STOP_PS + 100000, 0);
        assert_int_equal(rig_violation(rig, "h.active")->excuse, EXCUSED_CLOCK_STOP);
        assert_int_equal(rig->result.whole_frames, 2);
        assert_true(rig_shows_scene(rig, 2, AT_COLOUR));
    }
}

TEST(a_clock_stop_does_not_excuse_a_frame_that_was_whole) {
    stage("synced", scene_mode, 2);
    shorten_line(0, 1);
    scene->pause_ps[scene_cycle(scene, 0, 5, 0)] = STOP_PS;
    play();
    assert_failing(rig, "h.active");
}

TEST(a_pause_of_a_millisecond_is_a_long_cycle_and_no_stop) {
    stage("synced", scene_mode, 1);
    scene->pause_ps[scene_cycle(scene, 0, 1, 1)] = 1e9 - 100000;
    play();
    assert_status(rig, "clock.stopped", "pass");
    assert_status(rig, "clock.period", "fail");
}

TEST(a_clock_that_never_resumes_has_not_stopped) {
    stage("synced", scene_mode, 1);
    scene_as_parallel(scene, "");
    scene->end_ps += (int64_t)STOP_PS;
    play();
    assert_status(rig, "clock.stopped", "pass");
}

TEST(nothing_is_measured_across_a_gap_and_nothing_is_excused_after_it) {
    stage("synced", scene_mode, 3);
    scene_as_parallel(scene, "");
    const int64_t from_ps = (int64_t)scene_cycle(scene, 1, 0, 2) * 100000;
    size_t kept = 0;
    for (size_t i = 0; i < scene->change_count; i++) {
        const bool in_gap = scene->changes[i].time > from_ps && scene->changes[i].time < from_ps + 730000;
        if (!in_gap || scene->changes[kept - 1].channel != CHANNEL_GAP)
            scene->changes[kept++] =
                in_gap ? (Change){.time = from_ps, .channel = CHANNEL_GAP} : scene->changes[i];
    }
    scene->change_count = kept;
    play();
    assert_string_equal(rig_rules_with(rig, STATUS_WARN), "");
    assert_verdict(rig, "pass");
    assert_int_equal(rig->result.whole_frames, 2);
}

TEST(repeats_are_one_entry_at_the_first) {
    stage("synced", scene_mode, 3);
    shorten_line(0, 2);
    shorten_line(2, 0);
    scene->words[scene_cycle(scene, 2, 0, 6)] &= ~AT_DE;
    play();
    assert_int_equal(rig->result.findings.violation_count, 1);
    const Violation *violation = rig_violation(rig, "h.active");
    assert_true(violation->count == 2 && violation->place.frame == 0 && violation->place.line == 2);
    assert_true(violation->measured == 7 && violation->worst == 6);
}

TEST(waive_accepts_a_failure_and_require_demands_a_decision) {
    Error error;
    stage("synced", scene_mode, 1);
    shorten_line(0, 0);
    scene_as_parallel(scene, "red green blue");
    assert_ok(policy_waive(&rig->policy, rig->panel, "h.period,h.active", &error), error);
    play();
    assert_status(rig, "h.active", "waived");
    assert_status(rig, "h.period", "pass");
    assert_verdict(rig, "pass");
    assert_ok(policy_require(&rig->policy, rig->panel, "data.hold", &error), error);
    play();
    assert_verdict(rig, "incomplete");
    assert_false(policy_waive(&rig->policy, rig->panel, "h.period,", &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fault_before_the_first_frame_start_only_warns),
        cmocka_unit_test(it_fails_if_no_frame_ever_starts),
        cmocka_unit_test(a_clock_stop_warns_and_excuses_the_frame_that_it_cuts),
        cmocka_unit_test(a_clock_stop_does_not_excuse_a_frame_that_was_whole),
        cmocka_unit_test(a_pause_of_a_millisecond_is_a_long_cycle_and_no_stop),
        cmocka_unit_test(a_clock_that_never_resumes_has_not_stopped),
        cmocka_unit_test(nothing_is_measured_across_a_gap_and_nothing_is_excused_after_it),
        cmocka_unit_test(repeats_are_one_entry_at_the_first),
        cmocka_unit_test(waive_accepts_a_failure_and_require_demands_a_decision),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}

/* Start-up, gaps, and the user's say. */
#include "support/stage.h"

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

/* The capture opens 11 lines before a VSYNC, in a frame that has none. */
static void open_on_running_video(void) {
    stage("synced", scene_mode, 3);
    for (size_t cycle = 0; cycle < scene_cycle(scene, 1, -4, -8); cycle++)
        scene->words[cycle] |= AT_VSYNC;
    scene_remove_cycles(scene, 0, scene_cycle(scene, -1, 4, 0));
}

TEST(eight_legal_lines_end_it_for_the_rules_on_the_line) {
    for (int line = 7; line <= 8; line++) {
        open_on_running_video();
        scene->words[12 + 20 * line + 2] |= AT_HSYNC;
        scene->words[12 + 20 * line + 1] |= AT_HSYNC;
        play();
        assert_status(rig, "h.sync-width", line == 8 ? "fail" : "warn");
    }
}

TEST(a_broken_line_starts_the_eight_afresh) {
    open_on_running_video();
    for (int line = 4; line <= 9; line += 5) {
        scene->words[12 + 20 * line + 2] |= AT_HSYNC;
        scene->words[12 + 20 * line + 1] |= AT_HSYNC;
    }
    play();
    assert_status(rig, "h.sync-width", "warn");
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
    assert_ok(policy_mark(rig->policy.waived, rig->panel, "h.period,h.active", &error), error);
    play();
    assert_status(rig, "h.active", "waived");
    assert_status(rig, "h.period", "pass");
    assert_verdict(rig, "pass");
    assert_ok(policy_mark(rig->policy.required, rig->panel, "data.hold", &error), error);
    play();
    assert_verdict(rig, "incomplete");
    assert_false(policy_mark(rig->policy.waived, rig->panel, "h.period,", &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fault_before_the_first_frame_start_only_warns),
        cmocka_unit_test(it_fails_if_no_frame_ever_starts),
        cmocka_unit_test(eight_legal_lines_end_it_for_the_rules_on_the_line),
        cmocka_unit_test(a_broken_line_starts_the_eight_afresh),
        cmocka_unit_test(nothing_is_measured_across_a_gap_and_nothing_is_excused_after_it),
        cmocka_unit_test(repeats_are_one_entry_at_the_first),
        cmocka_unit_test(waive_accepts_a_failure_and_require_demands_a_decision),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}

/* A clock stop is a stall or a restart. */
#include "support/stage.h"

#define STOP_PS 5e9

static const char *const panels[] = {"synced", "fixed", "lvds"};

/* Cuts the video at `stop`, and goes on `skipped` cycles later. */
static void stop_at(size_t stop, size_t skipped) {
    scene_remove_cycles(scene, stop, skipped);
    scene->pause_ps[stop] = STOP_PS;
}

TEST(a_stall_fails_wherever_it_is_in_a_frame) {
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        /* Not at the frame's very start, where a restart looks the same. */
        for (size_t offset = 1; offset < 196; offset += 3) {
            stage(panels[i], scene_mode, 4);
            const size_t frame_start = i == 2 ? scene_cycle(scene, 1, 0, 0) : scene_cycle(scene, 1, -4, -8);
            stop_at(frame_start + offset + (i == 2), 0);
            play();
            assert_verdict(rig, "fail");
            assert_true(rig->result.whole_frames >= 4 &&
                        rig_shows_scene(rig, 1, i == 1 ? 0xFCFCFC : AT_COLOUR));
            assert_near(rig_rule(rig, "h.period")->measured_min, 20, 0);
        }
    }
}

TEST(a_longer_stall_breaks_all_that_a_shorter_one_does) {
    const double pauses_ps[] = {0.9e9, STOP_PS};
    for (size_t i = 0; i < COUNT_OF(pauses_ps); i++) {
        stage("synced", scene_mode, 2);
        scene->pause_ps[scene_cycle(scene, 1, 1, 1)] = pauses_ps[i];
        play();
        assert_failing(rig, "clock.frequency clock.period clock.duty h.period-time");
        assert_status(rig, "clock.stopped", i == 0 ? "pass" : "warn");
        assert_near(rig_violation(rig, "clock.period")->measured, pauses_ps[i] + 100000, 0);
    }
}

TEST(a_restart_only_warns_wherever_it_cuts_a_frame) {
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        for (size_t skipped = 1; skipped < 200; skipped += 3) {
            stage(panels[i], scene_mode, 5);
            stop_at(scene_cycle(scene, 3, -4, -8) - skipped, skipped);
            play();
            assert_verdict(rig, "pass");
        }
    }
}

TEST(the_frame_that_a_restart_cuts_is_not_whole) {
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        stage(panels[i], scene_mode, 3);
        stop_at(scene_cycle(scene, 1, 1, 4), 13);
        play();
        assert_int_equal(rig->result.whole_frames, 2);
    }
}

TEST(a_restart_excuses_nothing_before_it) {
    stage("synced", scene_mode, 3);
    scene->words[scene_cycle(scene, 1, 0, 7)] &= ~AT_DE;
    stop_at(scene_cycle(scene, 1, 1, 4), 13);
    play();
    assert_failing(rig, "h.active");

    stage("synced", scene_mode, 3);
    for (int column = 8; column < 11; column++)
        scene->words[scene_cycle(scene, 1, 1, column)] |= AT_DE;
    stop_at(scene_cycle(scene, 1, 1, 10), 13);
    play();
    assert_failing(rig, "h.active");
}

TEST(video_that_never_finds_a_frame_again_fails) {
    stage("synced", scene_mode, 4);
    const size_t stop = scene_cycle(scene, 1, 1, 4);
    scene_freeze(scene, stop, AT_HSYNC | AT_VSYNC | AT_DE);
    stop_at(stop, 0);
    play();
    assert_status(rig, "signal.stuck", "fail");
}

TEST(a_stop_that_the_trace_leaves_undecided_is_no_pass) {
    stage("synced", scene_mode, 2);
    stop_at(scene_cycle(scene, 1, 1, 0), 0);
    scene->cycle_count = scene_cycle(scene, 1, 3, 0);
    play();
    assert_verdict(rig, "incomplete");
    assert_status(rig, "clock.period", "inconclusive");
    assert_contains(rig_rule(rig, "clock.period")->reason, "clock stop");
}

TEST(a_stop_while_the_panel_is_off_is_no_stall) {
    stage("synced", scene_mode, 3);
    const size_t stop = scene_cycle(scene, 1, 1, 1);
    stop_at(stop, 0);
    scene_as_parallel(scene, "");
    scene_set(scene, "disp", 0, '1');
    scene_set(scene, "disp", (int64_t)stop * 100000 + 1000000, '0');
    scene_set(scene, "disp", (int64_t)stop * 100000 + 4000000000, '1');
    play();
    assert_verdict(rig, "pass");
}

TEST(a_clock_that_dies_warns_unless_the_panel_is_being_switched_off) {
    for (int disp = '0'; disp <= '1'; disp++) {
        stage("synced", scene_mode, 1);
        scene_as_parallel(scene, "");
        scene_set(scene, "disp", 0, '1');
        scene_set(scene, "disp", scene->end_ps, (char)disp);
        scene->end_ps += (int64_t)STOP_PS;
        play();
        assert_status(rig, "clock.stopped", disp == '1' ? "warn" : "pass");
        assert_verdict(rig, "pass");
    }
}

TEST(the_syncs_alone_show_a_stall_a_restart_and_a_hang) {
    for (int kind = 0; kind < 3; kind++) {
        stage("synced", scene_mode, 4);
        if (kind < 2)
            stop_at(scene_cycle(scene, 1, 1, 1), kind == 0 ? 0 : 47);
        scene_as_parallel(scene, "clk de red green blue");
        scene->end_ps += kind == 2 ? (int64_t)STOP_PS : 0;
        play();
        assert_status(rig, "h.period-time", kind == 1 ? "warn" : "fail");
    }
}

TEST(the_syncs_alone_hold_a_first_frame_against_the_next) {
    for (int kind = 0; kind < 3; kind++) {
        stage("synced", scene_mode, kind == 2 ? 1 : 3);
        stop_at(scene_cycle(scene, 0, 1, 1), kind == 1 ? 47 : 0);
        scene_as_parallel(scene, "clk de red green blue");
        play();
        assert_verdict(rig, kind == 0 ? "fail" : kind == 1 ? "pass" : "incomplete");
    }
}

TEST(a_stall_hides_no_inverted_sync_and_a_restart_no_first_line) {
    stage("synced", scene_mode, 2);
    for (size_t cycle = 0; cycle < scene->cycle_count; cycle++)
        scene->words[cycle] ^= AT_VSYNC;
    stop_at(scene_cycle(scene, 0, 1, 1), 0);
    scene->cycle_count = scene_cycle(scene, 1, -3, 0);
    play();
    assert_status(rig, "sync.polarity", "warn");

    stage("fixed", scene_mode, 1);
    stop_at(scene_cycle(scene, 0, 1, 1), 7);
    play();
    assert_status(rig, "v.start", "pass");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stall_fails_wherever_it_is_in_a_frame),
        cmocka_unit_test(a_longer_stall_breaks_all_that_a_shorter_one_does),
        cmocka_unit_test(a_restart_only_warns_wherever_it_cuts_a_frame),
        cmocka_unit_test(the_frame_that_a_restart_cuts_is_not_whole),
        cmocka_unit_test(a_restart_excuses_nothing_before_it),
        cmocka_unit_test(video_that_never_finds_a_frame_again_fails),
        cmocka_unit_test(a_stop_that_the_trace_leaves_undecided_is_no_pass),
        cmocka_unit_test(a_stop_while_the_panel_is_off_is_no_stall),
        cmocka_unit_test(a_clock_that_dies_warns_unless_the_panel_is_being_switched_off),
        cmocka_unit_test(the_syncs_alone_show_a_stall_a_restart_and_a_hang),
        cmocka_unit_test(the_syncs_alone_hold_a_first_frame_against_the_next),
        cmocka_unit_test(a_stall_hides_no_inverted_sync_and_a_restart_no_first_line),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}

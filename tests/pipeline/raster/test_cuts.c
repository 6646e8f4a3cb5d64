/* What the end of a trace cuts is a lower bound. */
#include "support/stage.h"

static const char *const panels[] = {"synced", "fixed", "lvds"};

/* The pins of `mask` freeze at a pixel of frame 1, and the trace ends so many cycles later. */
static void play_hang(const char *panel, int row, int column, uint32_t mask, size_t cycles) {
    stage(panel, scene_mode, 3);
    const size_t first = scene_cycle(scene, 1, row, column);
    scene_freeze(scene, first, mask);
    scene->cycle_count = first + cycles;
    play();
}

TEST(legal_video_fails_nothing_wherever_it_is_cut) {
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        for (size_t count = 260; count < 470; count += 3) {
            stage(panels[i], scene_mode, 2);
            scene->cycle_count = count;
            play();
            assert_verdict(rig, "pass");
        }
    }
}

TEST(an_enable_that_stays_high_fails_one_clock_past_its_maximum) {
    play_hang("synced", 1, 0, AT_DE, 8);
    assert_verdict(rig, "pass");
    play_hang("synced", 1, 0, AT_DE, 9);
    assert_failing(rig, "h.active");
    assert_true(rig_violation(rig, "h.active")->one_sided && rig_violation(rig, "h.active")->measured == 9);
    play_hang("lvds", 1, 0, AT_DE, 12);
    assert_failing(rig, "h.active");
    play_hang("fixed", 1, 0, AT_DE, 14);
    assert_verdict(rig, "pass");
    play_hang("fixed", 1, 0, AT_DE, 16);
    assert_failing(rig, "h.enable-width");
}

TEST(a_line_that_never_ends_fails_one_clock_past_its_maximum) {
    play_hang("synced", -2, -4, AT_HSYNC, 20);
    assert_verdict(rig, "pass");
    play_hang("synced", -2, -4, AT_HSYNC, 21);
    assert_failing(rig, "h.period");
    play_hang("synced", 1, -4, AT_HSYNC, 21);
    assert_failing(rig, "h.period h.front-porch");
}

TEST(a_frame_that_never_ends_fails_one_line_past_its_maximum) {
    play_hang("synced", 4, -8, AT_VSYNC | AT_DE, 80);
    assert_verdict(rig, "pass");
    play_hang("synced", 4, -8, AT_VSYNC | AT_DE, 81);
    assert_failing(rig, "v.period v.front-porch");
    play_hang("lvds", 4, 0, AT_DE, 160);
    assert_verdict(rig, "pass");
    play_hang("lvds", 4, 0, AT_DE, 180);
    assert_failing(rig, "v.period");
    play_hang("lvds", 4, 0, AT_DE, 260);
    assert_failing(rig, "v.period v.refresh");
}

TEST(surplus_rows_fail_before_their_frame_ends) {
    for (size_t i = 0; i < COUNT_OF(panels); i += 2) {
        SceneMode mode = scene_mode;
        mode.v_active = 5;
        stage(panels[i], mode, 1);
        scene->cycle_count = scene_cycle(scene, 0, 4, 4);
        play();
        assert_failing(rig, "v.active");
    }
}

TEST(a_bound_counts_towards_no_pass) {
    stage("synced", scene_mode, 1);
    scene->cycle_count = scene_cycle(scene, 0, 5, 0);
    play();
    assert_verdict(rig, "pass");
    assert_status(rig, "v.period", "unchecked");
    assert_status(rig, "v.front-porch", "unchecked");
}

TEST(the_front_porch_is_the_lines_after_the_last_with_de) {
    SceneMode mode = scene_mode;
    mode.v_active = 6;
    stage("synced", mode, 2);
    for (int frame = 0; frame < 2; frame++) {
        for (size_t cycle = scene_cycle(scene, frame, 1, 0); cycle < scene_cycle(scene, frame, 3, -1);
             cycle++)
            scene->words[cycle] &= ~AT_DE;
    }
    play();
    assert_failing(rig, "v.front-porch");
    assert_near(rig_violation(rig, "v.front-porch")->measured, 0, 0);
}

TEST(a_second_enable_in_a_fixed_line_fails_even_at_a_legal_clock) {
    stage("fixed", scene_mode, 1);
    scene->words[scene_cycle(scene, 0, 1, -2)] |= AT_DE;
    play();
    assert_status(rig, "h.enable-start", "fail");
    assert_contains(rig_violation(rig, "h.enable-start")->detail, "second");
}

TEST(an_inverted_sync_is_named_with_or_without_a_clock) {
    const char *const omitted[] = {"", "clk de red green blue"};
    const uint32_t inverted[] = {0, AT_HSYNC, AT_VSYNC};
    for (size_t i = 0; i < COUNT_OF(omitted) * COUNT_OF(inverted); i++) {
        stage("synced", scene_mode, 2);
        for (size_t cycle = 0; cycle < scene->cycle_count; cycle++)
            scene->words[cycle] ^= inverted[i / 2];
        scene_as_parallel(scene, omitted[i % 2]);
        play();
        assert_status(rig, "sync.polarity", i < 2 ? "pass" : "warn");
        if (i >= 2)
            assert_string_equal(rig_violation(rig, "sync.polarity")->subject, i < 4 ? "HSYNC" : "VSYNC");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legal_video_fails_nothing_wherever_it_is_cut),
        cmocka_unit_test(an_enable_that_stays_high_fails_one_clock_past_its_maximum),
        cmocka_unit_test(a_line_that_never_ends_fails_one_clock_past_its_maximum),
        cmocka_unit_test(a_frame_that_never_ends_fails_one_line_past_its_maximum),
        cmocka_unit_test(surplus_rows_fail_before_their_frame_ends),
        cmocka_unit_test(a_bound_counts_towards_no_pass),
        cmocka_unit_test(the_front_porch_is_the_lines_after_the_last_with_de),
        cmocka_unit_test(a_second_enable_in_a_fixed_line_fails_even_at_a_legal_clock),
        cmocka_unit_test(an_inverted_sync_is_named_with_or_without_a_clock),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}

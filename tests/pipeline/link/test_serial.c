#include "support/stage.h"

#define BIT_PS (100000.0 / 7)

TEST(lanes_are_deserialised_from_the_clock_lane) {
    for (int paired = 0; paired < 2; paired++) {
        stage("lvds", scene_mode, 2);
        scene->timing.paired = paired;
        play();
        assert_verdict(rig, "pass");
        assert_status(rig, "lvds.skew", "pass");
        assert_near(rig_rule(rig, "lvds.clock-pattern")->measured_min, 4, 1e-3);
        assert_true(rig_shows_scene(rig, 0, AT_COLOUR) && rig_shows_scene(rig, 1, AT_COLOUR));
    }
}

TEST(skew_of_over_a_quarter_bit_warns) {
    const double shares[] = {0.25, -0.25, 0.26, -0.26};
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        stage("lvds", scene_mode, 1);
        scene->timing.skew_ps = shares[i] * BIT_PS;
        play();
        assert_status(rig, "lvds.skew", i < 2 ? "pass" : "warn");
        assert_near(rig_rule(rig, "lvds.skew")->measured_max, 100 * fabs(shares[i]), 0.02);
        assert_verdict(rig, "pass");
        assert_true(rig_shows_scene(rig, 0, AT_COLOUR));
    }
}

TEST(a_clock_lane_that_is_not_high_for_four_bits_warns) {
    const char *const words[] = {"1000011", "1110011"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        stage("lvds", scene_mode, 1);
        scene->timing.clock_word = words[i];
        play();
        assert_status(rig, "lvds.clock-pattern", "warn");
        assert_near(rig_violation(rig, "lvds.clock-pattern")->measured, 3 + 2 * (int)i, 1e-3);
        assert_verdict(rig, "pass");
        rig->policy.strict = true;
        play();
        assert_failing(rig, "lvds.clock-pattern");
    }
}

TEST(a_pair_whose_wires_agree_when_it_is_read_is_unknown) {
    stage("lvds", scene_mode, 1);
    scene->timing.paired = true;
    scene_as_serial(scene);
    const int64_t de_bit_ps = (int64_t)scene_cycle(scene, 0, 1, 4) * 100000;
    scene_set(scene, "lane2_n", de_bit_ps + 1, '1');
    play();
    assert_failing(rig, "signal.unknown");
    assert_int_equal(rig_violation(rig, "signal.unknown")->place.line, 1);
}

TEST(wires_that_cross_a_little_apart_are_fine) {
    stage("lvds", scene_mode, 1);
    scene->timing.paired = true;
    scene_as_serial(scene);
    Scene *late = scene_create(scene_mode, 1);
    for (size_t i = 0; i < scene->change_count; i++) {
        const Change *change = &scene->changes[i];
        const char *name = scene->table.signals[change->channel].name;
        scene_set(late, name, change->time + (strstr(name, "_n") ? 500 : 0), (char)('0' + change->value));
    }
    rig_run(rig, late);
    assert_verdict(rig, "pass");
    assert_status(rig, "signal.unknown", "pass");
    assert_true(rig_shows_scene(rig, 0, AT_COLOUR));
    scene_free(late);
}

TEST(unknown_bits_matter_only_in_displayed_pixels_and_de) {
    stage("lvds", scene_mode, 1);
    for (size_t cycle = 0; cycle < scene->cycle_count; cycle++)
        scene->unknown[cycle] = AT_HSYNC | AT_VSYNC | (scene->words[cycle] & AT_DE ? 0 : AT_COLOUR);
    play();
    assert_status(rig, "signal.unknown", "pass");
    stage("lvds", scene_mode, 1);
    scene->unknown[scene_cycle(scene, 0, 3, 7)] = 1;
    play();
    assert_failing(rig, "signal.unknown");
}

TEST(unused_bits_must_be_zero_in_the_blanking_too) {
    Error error;
    stage("lvds", scene_mode, 1);
    for (size_t cycle = 0; cycle < scene->cycle_count; cycle++)
        scene->words[cycle] &= ~0xC0C0C0u;
    assert_ok(request_add_strap(&rig->wiring, "MODE=low", &error), error);
    Scene *dirty = scene_create(scene_mode, 1);
    memcpy(dirty->words, scene->words, sizeof scene->words);
    play();
    assert_status(rig, "lvds.unused-bits", "pass");
    dirty->words[scene_cycle(scene, 0, 2, -1)] |= 0x80;
    scene_as_serial(dirty);
    rig_run(rig, dirty);
    assert_failing(rig, "lvds.unused-bits");
    assert_int_equal(rig_violation(rig, "lvds.unused-bits")->count, 1);
    scene_free(dirty);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lanes_are_deserialised_from_the_clock_lane),
        cmocka_unit_test(skew_of_over_a_quarter_bit_warns),
        cmocka_unit_test(a_clock_lane_that_is_not_high_for_four_bits_warns),
        cmocka_unit_test(a_pair_whose_wires_agree_when_it_is_read_is_unknown),
        cmocka_unit_test(wires_that_cross_a_little_apart_are_fine),
        cmocka_unit_test(unknown_bits_matter_only_in_displayed_pixels_and_de),
        cmocka_unit_test(unused_bits_must_be_zero_in_the_blanking_too),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}

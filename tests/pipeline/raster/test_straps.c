#include "support/stage.h"

static int64_t time_of(int frame, int row, int column) {
    return (int64_t)scene_cycle(scene, frame, row, column) * 100000;
}

TEST(a_strap_that_changes_takes_effect_at_the_next_frame_start) {
    stage("lvds", scene_mode, 3);
    scene_as_serial(scene);
    scene_set(scene, "sc", 0, '0');
    scene_set(scene, "sc", time_of(0, 1, 0), '1');
    scene_set(scene, "sc", time_of(1, 3, 0), '0');
    play();
    assert_verdict(rig, "pass");
    assert_true(rig_shows_scene(rig, 0, AT_COLOUR) && rig_shows_scene(rig, 2, AT_COLOUR));
    assert_int_equal(rig_pixel(rig, 1, 0, 1), scene_pixel(1, 3, 6));
}

TEST(z_is_open_and_an_undefined_setting_decodes_as_the_default) {
    stage("lvds", scene_mode, 2);
    scene_as_serial(scene);
    scene_set(scene, "sc", 0, 'z');
    scene_set(scene, "mode", 0, '1');
    scene_set(scene, "mode", time_of(0, 3, 0), 'z');
    play();
    assert_failing(rig, "strap.undefined");
    assert_int_equal(rig_violation(rig, "strap.undefined")->place.frame, 1);
    assert_string_equal(rig_violation(rig, "strap.undefined")->detail, "MODE=open is not defined");
    assert_int_equal(rig_pixel(rig, 1, 0, 0), scene_pixel(1, 3, 7));
}

TEST(a_strap_is_judged_only_at_frame_starts) {
    stage("fixed", scene_mode, 1);
    scene_as_parallel(scene, "");
    scene_set(scene, "rl", 0, 'x');
    scene_set(scene, "rl", time_of(0, -5, 0), '1');
    play();
    assert_status(rig, "strap.undefined", "pass");
    assert_int_equal(rig_pixel(rig, 0, 1, 0) & 0xFCFCFC, scene_pixel(0, 1, 7) & 0xFCFCFC);
}

TEST(a_given_level_wins_over_the_trace) {
    Error error;
    stage("fixed", scene_mode, 1);
    scene_as_parallel(scene, "");
    scene_set(scene, "ud", 0, '1');
    assert_ok(request_add_strap(&rig->wiring, "U/D=low", &error), error);
    play();
    assert_int_equal(rig_pixel(rig, 0, 0, 2) & 0xFCFCFC, scene_pixel(0, 3, 2) & 0xFCFCFC);
}

TEST(six_bits_fill_the_scale) {
    stage("fixed", scene_mode, 1);
    scene->words[scene_cycle(scene, 0, 0, 0)] = AT_HSYNC | AT_VSYNC | AT_DE | 0xFC8003;
    play();
    assert_int_equal(rig_pixel(rig, 0, 0, 0), 0xFF8200);
}

TEST(disp_low_shows_the_base_colour) {
    stage("synced", scene_mode, 1);
    scene_as_parallel(scene, "");
    scene_set(scene, "disp", 0, '1');
    scene_set(scene, "disp", time_of(0, 2, -3), '0');
    play();
    assert_int_equal(rig_pixel(rig, 0, 1, 7), scene_pixel(0, 1, 7));
    assert_int_equal(rig_pixel(rig, 0, 2, 0), 0xFFFFFF);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_strap_that_changes_takes_effect_at_the_next_frame_start),
        cmocka_unit_test(z_is_open_and_an_undefined_setting_decodes_as_the_default),
        cmocka_unit_test(a_strap_is_judged_only_at_frame_starts),
        cmocka_unit_test(a_given_level_wins_over_the_trace),
        cmocka_unit_test(six_bits_fill_the_scale),
        cmocka_unit_test(disp_low_shows_the_base_colour),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}

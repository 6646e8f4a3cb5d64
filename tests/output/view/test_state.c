#include "output/view/camera.h"
#include "output/view/keys.h"
#include "output/view/trial.h"
#include "support/inspected.h"

static ViewState view;

/* Four frames, with a short line in frames 1 and 3. */
static void begin(bool paused) {
    stage("lvds", scene_mode, 4);
    scene_remove_cycles(scene, scene_cycle(scene, 3, 0, 9), 3);
    scene_remove_cycles(scene, scene_cycle(scene, 1, 2, 9), 3);
    scene_as_serial(scene);
    inspect_begin((size_t)1 << 30, 40);
    view = state_start(paused);
}

/* Plays the producer's part. */
static void produce(void) {
    while (!inspector->finished && state_wants_input(&view, inspector)) {
        inspect_batch();
        state_settle(&view, inspector);
    }
}

static void press(int key) {
    state_act(&view, inspector, key_action(key));
    produce();
}

static int64_t shown_frame(void) {
    const FrameRecord *record = inspector_moment(inspector, view.time_ps).record;
    if (!record)
        test_abort(__FILE__, __LINE__, "nothing is on show");
    return record->index;
}

TEST(playing_ends_on_the_last_whole_frame) {
    begin(false);
    produce();
    assert_true(inspector->finished);
    assert_int_equal(shown_frame(), 3);
}

TEST(a_pause_holds_the_producer_and_each_step_lets_one_frame_in) {
    begin(true);
    produce();
    for (int frame = 0; frame < 3; frame++) {
        press(KEY_RIGHT);
        assert_int_equal(shown_frame(), frame);
        assert_true(record_of_frame(frame)->frame.whole);
        assert_int_equal(history_newest(&inspector->history)->index, frame + 1);
    }
    press(KEY_LEFT);
    assert_int_equal(shown_frame(), 1);
    assert_false(inspector->finished);
    press(KEY_END);
    assert_true(inspector->finished);
}

TEST(a_jump_reads_on_to_the_next_violation_and_no_further) {
    begin(true);
    produce();
    press('n');
    assert_int_equal(shown_frame(), 1);
    assert_int_equal(inspector_find(inspector, view.occurrence)->violation.place.line, 2);
    assert_int_equal(history_newest(&inspector->history)->index, 2);
    press('n');
    assert_int_equal(shown_frame(), 3);
    press('n');
    assert_int_equal(shown_frame(), 3);
    assert_int_equal(view.awaited, ACTION_NONE);
    press('p');
    assert_int_equal(shown_frame(), 1);
    press('N');
    assert_int_equal(shown_frame(), 1);
    press(KEY_ESCAPE);
    assert_int_equal(view.occurrence, 0);
}

TEST(play_at_the_end_replays_at_the_speed_of_the_trace) {
    begin(true);
    press(KEY_END);
    press(KEY_HOME);
    press(KEY_RIGHT);
    press(' ');
    assert_false(state_pass_time(&view, inspector, 15e-6));
    assert_true(state_pass_time(&view, inspector, 10e-6));
    assert_int_equal(shown_frame(), 1);
    while (state_pass_time(&view, inspector, 1))
        continue;
    assert_int_equal(shown_frame(), 3);
    press(' ');
    assert_false(view.paused);
    assert_int_equal(shown_frame(), NO_INDEX);
}

static StrapSetting trial(const StrapLevels *given) {
    const StrapLevels levels = trial_levels(&rig->panel->straps, given, view.flipped);
    return straps_resolve(&rig->panel->straps, &levels);
}

TEST(trial_straps_flip_and_come_back) {
    begin(false);
    produce();
    const StrapLevels *given = &rig->panel->straps.defaults;
    press('c');
    assert_true(trial(given).mirror_x && trial(given).mirror_y);
    assert_false(trial(&(StrapLevels){{STRAP_HIGH, STRAP_OPEN}}).mirror_x);
    press('m');
    assert_string_equal(trial(given).mapping->name, "jeida-18");
    assert_true(trial(given).mirror_x);
    press('1');
    assert_string_equal(trial(given).mapping->name, "vesa-24");
    press('t');
    press('r');
    press('3');
    assert_int_equal(view.flipped, 0);
}

TEST(a_fitted_image_has_whole_pixels_unless_it_must_shrink) {
    Camera camera = {0};
    camera_settle(&camera, (Size){480, 272}, (Size){1400, 600});
    assert_true(camera.zoom == 2 && camera.x == 220 && camera.y == 28);
    camera_settle(&camera, (Size){1024, 768}, (Size){512, 600});
    assert_true(camera.zoom == 0.5 && camera.x == 0);
}

TEST(zoom_keeps_the_pixel_under_the_pointer_and_pan_keeps_the_image_in_view) {
    Camera camera = {0};
    camera_settle(&camera, (Size){480, 272}, (Size){960, 544});
    for (int i = 0; i < 20; i++) {
        camera_zoom(&camera, 1, 301, 201);
        assert_int_equal(camera_pixel(&camera, 301 - camera.x), 150);
        assert_int_equal(camera_pixel(&camera, 201 - camera.y), 100);
    }
    assert_true(camera.zoom == 64);
    camera_pan(&camera, -1000000, 1000000);
    camera_settle(&camera, (Size){480, 272}, (Size){960, 544});
    assert_int_equal(camera_pixel(&camera, 0 - camera.x), 479);
    assert_int_equal(camera_pixel(&camera, 543 - camera.y), 0);
    camera_reveal(&camera, (Size){960, 544}, 7, 9);
    assert_int_equal(camera_pixel(&camera, 480 - camera.x), 7);
    assert_int_equal(camera_pixel(&camera, 272 - camera.y), 9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(playing_ends_on_the_last_whole_frame),
        cmocka_unit_test(a_pause_holds_the_producer_and_each_step_lets_one_frame_in),
        cmocka_unit_test(a_jump_reads_on_to_the_next_violation_and_no_further),
        cmocka_unit_test(play_at_the_end_replays_at_the_speed_of_the_trace),
        cmocka_unit_test(trial_straps_flip_and_come_back),
        cmocka_unit_test(a_fitted_image_has_whole_pixels_unless_it_must_shrink),
        cmocka_unit_test(zoom_keeps_the_pixel_under_the_pointer_and_pan_keeps_the_image_in_view),
    };
    return cmocka_run_group_tests(tests, NULL, clear_inspection);
}

#include "output/view/captions.h"
#include "support/inspected.h"

static ViewModel *model;

static void look_at_frame(int64_t frame, ViewState view) {
    Error error;
    inspect_all((size_t)1 << 30, 500);
    model = view_model_create(rig->panel, &error);
    assert_ok(model && checker_result(rig->checker, NULL, &model->result, &error), error);
    view.time_ps = record_start_ps(record_of_frame(frame));
    view_model_take(model, &view, inspector);
    assert_ok(view_model_render(model, &error), error);
}

/* Both lines of the status bar, with the pointer on this pixel. Frees the model. */
static void assert_pointed(int x, int y, const char *place, const char *bits) {
    const int64_t cycle = view_model_cycle_at(model, x, y);
    const PinState pins = record_pins(history_of_cycle(&inspector->history, cycle), cycle);
    Text upper = {0};
    Text lower = {0};
    caption_pixel(&upper, model, x, y, &pins);
    caption_pins(&lower, model, &pins);
    assert_contains(text_string(&upper), place);
    assert_contains(text_string(&lower), bits);
    text_free(&upper);
    text_free(&lower);
    view_model_free(model);
}

static void stage_with_orange_pixel(const char *panel) {
    stage(panel, scene_mode, 1);
    uint32_t *word = &scene->words[scene_cycle(scene, 0, 1, 2)];
    *word = (*word & ~(uint32_t)AT_COLOUR) | 0xC18001;
}

TEST(the_pointer_gives_place_colour_time_and_pins) {
    stage_with_orange_pixel("synced");
    scene_as_parallel(scene, "");
    look_at_frame(0, state_start(true));
    assert_pointed(2, 1, "pixel 2, 1   #c18001 (193, 128, 1)   0.017100 ms",
                   "hsync=1  vsync=1  de=1  r=11000001  g=10000000  b=00000001");
}

TEST(lane_bits_are_named_and_follow_a_trial) {
    stage_with_orange_pixel("lvds");
    scene_as_serial(scene);
    ViewState view = state_start(true);
    view.flipped = 2;
    look_at_frame(0, view);
    assert_pointed(5, 2, "pixel 5, 2   #c18001", "lane0=0000001 (G0 R5 R4 R3 R2 R1 R0)");
}

TEST(in_the_raster_it_names_the_blanking_and_a_violation) {
    SceneMode mode = scene_mode;
    mode.h_start = 11;
    stage("synced", mode, 1);
    scene_as_parallel(scene, "");
    ViewState view = state_start(true);
    view.shows_raster = true;
    look_at_frame(0, view);
    assert_pointed(19, 4, "clock 19 of line 4   front porch", "de=0");
    look_at_frame(0, view);
    assert_pointed(19, 4, "FAIL h.front-porch", "de=0");
}

TEST(with_no_whole_frame_the_glass_says_why) {
    stage("synced", scene_mode, 1);
    scene->cycle_count = scene_cycle(scene, 0, 2, 0);
    scene_as_parallel(scene, "");
    look_at_frame(0, state_start(true));
    Text text = {0};
    caption_glass(&text, model);
    assert_string_equal(text_string(&text), "the trace holds no whole frame");
    assert_int_equal(model->picture.rgb[2], scene_pixel(0, 0, 0) & 0xFF);
    text_free(&text);
    view_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pointer_gives_place_colour_time_and_pins),
        cmocka_unit_test(lane_bits_are_named_and_follow_a_trial),
        cmocka_unit_test(in_the_raster_it_names_the_blanking_and_a_violation),
        cmocka_unit_test(with_no_whole_frame_the_glass_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, clear_inspection);
}

/* Panels that take their mode or their size from what is pushed. */
#include "front/api/video.h"

static void count_frame(void *context, const vpanel_frame *frame) {
    assert_int_equal(frame->width, WIDTH);
    assert_int_equal(frame->height, HEIGHT);
    assert_int_equal(vpanel_frame_pixels(frame)[3 * (5 * WIDTH + 7) + 1], 5);
    ++*(int *)context;
}

TEST(no_frame_is_lost_while_the_panel_is_learned) {
    const char *const names[] = {"auto", "ota5180a", "cl43rgb-40a"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        int frames = 0;
        vpanel *panel = open_panel(names[i]);
        const vpanel_callbacks callbacks = {sizeof callbacks, &frames, .on_frame = count_frame};
        assert_done(vpanel_set_clock(panel, CLOCK_HZ) && vpanel_set_callbacks(panel, &callbacks), panel);
        for (size_t cycle = 0; cycle < 3 * FRAME_CLOCKS + LEAD_CLOCKS; cycle++)
            assert_done(vpanel_push_cycle(panel, video_word(cycle, 0)), panel);
        assert_int_equal(finish(panel)->verdict, VPANEL_PASS);
        assert_int_equal(frames, 3);
        assert_int_equal(vpanel_get_info(panel)->width, WIDTH);
        vpanel_close(panel);
    }
}

TEST(a_result_before_the_first_frame_is_incomplete) {
    vpanel *panel = open_panel("auto");
    assert_done(vpanel_set_clock(panel, CLOCK_HZ), panel);
    for (size_t cycle = 0; cycle < FRAME_CLOCKS / 2; cycle++)
        assert_done(vpanel_push_cycle(panel, video_word(cycle, 0)), panel);
    const vpanel_result *result = vpanel_get_result(panel);
    assert_done(result, panel);
    assert_int_equal(result->verdict, VPANEL_INCOMPLETE);
    vpanel_close(panel);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_frame_is_lost_while_the_panel_is_learned),
                                       cmocka_unit_test(a_result_before_the_first_frame_is_incomplete)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

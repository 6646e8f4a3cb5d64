#include "front/api/video.h"

static void assert_hint(vpanel *panel, const char *id, const char *words) {
    const vpanel_result *result = finish(panel);
    assert_int_equal(result->hint_count, 1);
    assert_string_equal(result->hints[0]->id, id);
    assert_contains(result->hints[0]->text, words);
    vpanel_close(panel);
}

static void push_with_de_inverted(vpanel *panel) {
    for (size_t cycle = 0; cycle < 2 * FRAME_CLOCKS; cycle++) {
        const uint32_t word = video_word(cycle, 0) ^ vpanel_rgb_word(0, 0, 0, false, false, true);
        assert_done(vpanel_push_cycles(panel, &word, 1), panel);
    }
}

TEST(the_advice_for_an_inverted_pin_works_as_an_option) {
    vpanel *panel = open_for_cycles();
    push_with_de_inverted(panel);
    assert_hint(panel, "sync-polarity", "--signal 'de=!de'");

    panel = open_for_cycles();
    assert_done(vpanel_set_option(panel, "signal", "de=!de"), panel);
    push_with_de_inverted(panel);
    assert_int_equal(finish(panel)->verdict, VPANEL_PASS);
    vpanel_close(panel);
}

TEST(a_clock_enable_is_advised_as_a_port) {
    vpanel *panel = open_for_changes();
    for (size_t cycle = 0; cycle < 60 * LINE_CLOCKS; cycle++)
        push_timed_cycle(panel, cycle, video_word(cycle / 2, 0), 0);
    assert_hint(panel, "clock-enable", "1 clock in 2 as ce");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_advice_for_an_inverted_pin_works_as_an_option),
        cmocka_unit_test(a_clock_enable_is_advised_as_a_port),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "front/api/video.h"

#include <pthread.h>

#define TWO_FRAMES (LEAD_CLOCKS + 2 * FRAME_CLOCKS)

typedef struct {
    int64_t whole_frames;
    size_t wrong_pixels;
    size_t violations;
    size_t repeats;
    vpanel_violation first;
    char first_text[256];
    int64_t last_line;
} Seen;

static void see_frame(void *context, const vpanel_frame *frame) {
    Seen *seen = context;
    const uint8_t *rgb = vpanel_frame_pixels(frame);
    seen->whole_frames += frame->whole;
    for (size_t i = 0; frame->whole && i < (size_t)frame->width * frame->height; i++, rgb += 3)
        seen->wrong_pixels += vpanel_rgb_word(rgb[0], rgb[1], rgb[2], false, false, false) !=
                              pixel_at(i % WIDTH, i / WIDTH, (size_t)frame->index);
}

static void see_violation(void *context, const vpanel_violation *violation) {
    Seen *seen = context;
    if (seen->violations++ > 0)
        return;
    seen->first = *violation;
    format_into(seen->first_text, sizeof seen->first_text, "%s", violation->text);
}

static void see_repeat(void *context, const vpanel_violation *violation) {
    Seen *seen = context;
    seen->repeats++;
    seen->last_line = violation->line;
}

static vpanel *watch(vpanel *panel, Seen *seen) {
    const vpanel_callbacks callbacks = {sizeof callbacks, seen, see_frame, see_violation, see_repeat};
    assert_done(vpanel_set_callbacks(panel, &callbacks), panel);
    return panel;
}

TEST(legal_cycles_pass_and_show_their_picture) {
    Seen seen = {0};
    vpanel *panel = watch(open_for_cycles(), &seen);
    uint32_t *words = make_video(TWO_FRAMES, 0);
    assert_done(vpanel_push_cycles(panel, words, TWO_FRAMES), panel);
    free(words);
    assert_int_equal(seen.whole_frames, 2);
    const vpanel_result *result = finish(panel);
    assert_int_equal(result->verdict, VPANEL_PASS);
    assert_true(result->finished);
    assert_int_equal(result->cycles, TWO_FRAMES);
    assert_int_equal(seen.wrong_pixels + seen.violations, 0);
    const vpanel_rule *period = rule_of(result, "h.period-time");
    assert_string_equal(period->unit, "s");
    assert_near(period->min, 55e-6, 1e-12);
    assert_near(period->measured_max, LINE_CLOCKS / CLOCK_HZ, 1e-11);
    assert_int_equal(rule_of(result, "data.hold")->status, VPANEL_STATUS_UNCHECKED);
    assert_contains(rule_of(result, "data.hold")->reason, "one row per cycle");
    assert_true(isnan(rule_of(result, "data.hold")->max));
    vpanel_close(panel);
}

TEST(a_violation_is_called_back_once_and_then_as_repeats) {
    Seen seen = {0};
    vpanel *panel = watch(open_for_cycles(), &seen);
    const size_t short_line_end =
        LEAD_CLOCKS + BACK_PORCH_LINES * LINE_CLOCKS + BACK_PORCH_CLOCKS + WIDTH - 1;
    for (size_t cycle = 0; cycle < LEAD_CLOCKS + FRAME_CLOCKS; cycle++) {
        assert_done(vpanel_push_cycle(panel, video_word(cycle, 1)), panel);
        if (cycle == short_line_end - 1 || cycle == short_line_end) {
            assert_done(vpanel_flush(panel), panel);
            assert_int_equal(seen.violations, cycle == short_line_end);
        }
    }
    const vpanel_result *result = finish(panel);
    assert_int_equal(result->verdict, VPANEL_FAIL);
    assert_int_equal(seen.violations, 1);
    assert_int_equal(seen.repeats, HEIGHT - 1);
    assert_int_equal(seen.last_line, HEIGHT - 1);
    assert_near(seen.first.time_ps, (double)short_line_end * 1e12 / CLOCK_HZ, 1);
    assert_near(seen.first.measured, WIDTH - 1, 0);
    assert_contains(seen.first_text, "FAIL h.active (Thd): 479 clocks");
    assert_int_equal(result->violation_count, 1);
    assert_string_equal(result->violations[0]->rule, "h.active");
    assert_int_equal(result->violations[0]->count, HEIGHT);
    assert_int_equal(result->violations[0]->time_ps, seen.first.time_ps);
    vpanel_close(panel);
}

typedef struct {
    const uint32_t *words;
    size_t longest_push;
    vpanel *panel;
    const char *report;
} Job;

static void *push_in_pieces(void *context) {
    Job *job = context;
    for (size_t done = 0, turn = 0, count; done < TWO_FRAMES; done += count) {
        count = 1 + turn++ * 7919 % job->longest_push;
        count = MIN(count, TWO_FRAMES - done);
        vpanel_push_cycles(job->panel, job->words + done, count);
    }
    job->report = vpanel_finish(job->panel) ? vpanel_get_report(job->panel, "json") : NULL;
    return NULL;
}

TEST(panels_on_threads_agree_however_their_input_is_cut) {
    uint32_t *words = make_video(TWO_FRAMES, 2);
    Job jobs[] = {{words, 1}, {words, 255}, {words, 600}, {words, TWO_FRAMES}};
    pthread_t threads[COUNT_OF(jobs)];
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        jobs[i].panel = open_for_cycles();
        assert_int_equal(pthread_create(&threads[i], NULL, push_in_pieces, &jobs[i]), 0);
    }
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        pthread_join(threads[i], NULL);
        assert_done(jobs[i].report, jobs[i].panel);
        assert_contains(jobs[i].report, "478 clocks");
        assert_string_equal(jobs[i].report, jobs[0].report);
    }
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        vpanel_close(jobs[i].panel);
    free(words);
}

TEST(lvds_symbols_are_decoded_as_the_straps_say) {
    vpanel *panel = open_panel("tcg104");
    assert_int_equal(vpanel_get_info(panel)->lane_count, 4);
    assert_done(vpanel_set_strap(panel, "mode", "low") && vpanel_set_option(panel, "clock", "65MHz"), panel);
    for (size_t cycle = 0; cycle < (size_t)1344 * 5; cycle++) {
        const bool de = cycle / 1344 >= 2 && cycle % 1344 < 1024;
        assert_done(vpanel_push_cycle(panel, vpanel_lvds_word(0, 0, de ? 0x40 : 0, de)), panel);
    }
    const vpanel_result *result = finish(panel);
    assert_int_equal(rule_of(result, "h.active")->status, VPANEL_STATUS_PASS);
    assert_int_equal(rule_of(result, "lvds.unused-bits")->status, VPANEL_STATUS_FAIL);
    vpanel_close(panel);
}

TEST(timed_changes_show_edge_times_and_unknown_bits) {
    Seen seen = {0};
    vpanel *panel = watch(open_for_changes(), &seen);
    size_t cycle = 0;
    for (; cycle < LEAD_CLOCKS + FRAME_CLOCKS; cycle++)
        push_timed_cycle(panel, cycle, video_word(cycle, 0), 0);
    const vpanel_result *so_far = vpanel_get_result(panel);
    assert_done(so_far, panel);
    assert_false(so_far->finished);
    assert_int_equal(so_far->verdict, VPANEL_PASS);
    assert_int_equal(rule_of(so_far, "signal.unknown")->status, VPANEL_STATUS_PASS);
    assert_contains(rule_of(so_far, "signal.stuck")->reason, "none so far");
    assert_near(rule_of(so_far, "data.hold")->measured_min, 55555e-12, 1e-15);
    assert_int_equal(seen.whole_frames, 1);
    assert_int_equal(seen.wrong_pixels, 0);
    for (const size_t end = cycle + 20 * LINE_CLOCKS; cycle < end; cycle++)
        push_timed_cycle(panel, cycle, video_word(cycle, 0), 1);
    assert_int_equal(rule_of(finish(panel), "signal.unknown")->status, VPANEL_STATUS_FAIL);
    vpanel_close(panel);
}

TEST(a_given_clock_replaces_the_times) {
    vpanel *panel = open_for_changes();
    assert_done(vpanel_set_clock(panel, 2 * CLOCK_HZ), panel);
    for (size_t cycle = 0; cycle < 12 * LINE_CLOCKS; cycle++)
        push_timed_cycle(panel, cycle, video_word(cycle, 0), 0);
    const vpanel_result *result = finish(panel);
    assert_near(rule_of(result, "clock.frequency")->measured_max, 2 * CLOCK_HZ, 10);
    assert_int_equal(rule_of(result, "data.hold")->status, VPANEL_STATUS_UNCHECKED);
    vpanel_close(panel);
}

TEST(supplies_are_judged_without_waiting_for_a_full_buffer) {
    enum { VDD = 5, VIDEO = 2 };
    const int64_t ms = 1000000000;
    Seen seen = {0};
    vpanel *panel = watch(open_panel(PANEL), &seen);
    assert_done(vpanel_connect_volts(panel, "vdd", VDD) && vpanel_connect(panel, "video", VIDEO, 7, 1),
                panel);
    assert_done(vpanel_push_volts(panel, 0, VDD, 0) && vpanel_push_bits(panel, 0, VIDEO, 0, 0) &&
                    vpanel_push_volts(panel, 1 * ms, VDD, 1) && vpanel_push_volts(panel, 31 * ms, VDD, 3.3) &&
                    vpanel_push_bits(panel, 40 * ms, VIDEO, 1 << 7, 0) &&
                    vpanel_push_volts(panel, 50 * ms, VDD, 3.3),
                panel);
    assert_contains(seen.first_text, "power.vdd-rise");
    assert_done(vpanel_advance(panel, 90 * ms), panel);
    const vpanel_result *result = finish(panel);
    assert_near(rule_of(result, "power.vdd-rise")->measured_max, 0.030, 1e-9);
    assert_int_equal(rule_of(result, "power.vdd-to-video")->status, VPANEL_STATUS_PASS);
    assert_contains(vpanel_get_report(panel, "text"), "90 ms");
    vpanel_close(panel);
}

#ifdef __SANITIZE_ADDRESS__
int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
                                              void (*on_free)(const volatile void *));

static size_t allocation_count;

static void count_allocation(const volatile void *memory, size_t size) {
    (void)memory;
    (void)size;
    allocation_count++;
}

static void ignore_free(const volatile void *memory) {
    (void)memory;
}

TEST(only_the_first_push_allocates) {
    Seen seen = {0};
    vpanel *counted = watch(open_for_cycles(), &seen);
    vpanel *timed = watch(open_for_changes(), &seen);
    uint32_t *words = make_video(TWO_FRAMES, 1);
    assert_true(__sanitizer_install_malloc_and_free_hooks(count_allocation, ignore_free));
    assert_done(vpanel_push_cycle(counted, words[0]), counted);
    push_timed_cycle(timed, 0, words[0], 0);
    const size_t count_at_start = allocation_count;
    assert_true(count_at_start > 0);
    assert_done(vpanel_push_cycles(counted, words + 1, TWO_FRAMES - 1), counted);
    for (size_t cycle = 1; cycle < LEAD_CLOCKS + FRAME_CLOCKS; cycle++)
        push_timed_cycle(timed, cycle, words[cycle], cycle % 1000 == 0);
    assert_int_equal(allocation_count, count_at_start);
    assert_true(seen.whole_frames == 3 && seen.violations >= 3 && seen.repeats > HEIGHT);
    free(words);
    vpanel_close(counted);
    vpanel_close(timed);
}
#else
TEST(only_the_first_push_allocates) {
    skip(); /* AddressSanitizer does the counting. */
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(legal_cycles_pass_and_show_their_picture),
        cmocka_unit_test(a_violation_is_called_back_once_and_then_as_repeats),
        cmocka_unit_test(panels_on_threads_agree_however_their_input_is_cut),
        cmocka_unit_test(lvds_symbols_are_decoded_as_the_straps_say),
        cmocka_unit_test(timed_changes_show_edge_times_and_unknown_bits),
        cmocka_unit_test(a_given_clock_replaces_the_times),
        cmocka_unit_test(supplies_are_judged_without_waiting_for_a_full_buffer),
        cmocka_unit_test(only_the_first_push_allocates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Threads change no result. tests/threads/run runs this under ThreadSanitizer too. */
#include "analysis/check/pump.h"
#include "front/api/video.h"
#include "output/report/json.h"
#include "support/capture_files.h"
#include "support/rig.h"

#include <pthread.h>

#define THREAD_COUNT 4
#define SMALL_FRAME_COUNT 1500 /* Enough for the pump's ring to go round. */

typedef struct {
    unsigned missing_pixels;
    char folder[16];
    Text report;
} Job;

static void *push_video(void *context) {
    Job *job = context;
    vpanel *panel = vpanel_open(PANEL, NULL, 0);
    bool pushed = vpanel_set_clock(panel, CLOCK_HZ) && vpanel_set_option(panel, "frames", job->folder);
    for (size_t cycle = 0; pushed && cycle < FRAME_CLOCKS + 2 * LINE_CLOCKS; cycle++)
        pushed = vpanel_push_cycle(panel, video_word(cycle, job->missing_pixels));
    const char *report = pushed && vpanel_finish(panel) ? vpanel_get_report(panel, "json") : NULL;
    text_add(&job->report, report ? report : vpanel_message(panel));
    vpanel_close(panel);
    return NULL;
}

TEST(panels_on_several_threads_share_nothing) {
    Job alone[] = {{0, "alone", {0}}, {1, "alone", {0}}};
    Job jobs[THREAD_COUNT];
    pthread_t threads[THREAD_COUNT];
    for (unsigned i = 0; i < THREAD_COUNT; i++) {
        jobs[i] = (Job){i % 2, {(char)('a' + i)}, {0}};
        assert_int_equal(pthread_create(&threads[i], NULL, push_video, &jobs[i]), 0);
    }
    push_video(&alone[0]);
    push_video(&alone[1]);
    for (unsigned i = 0; i < THREAD_COUNT; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_contains(jobs[i].report.data, i % 2 ? "\"verdict\":\t\"fail\"" : "\"verdict\":\t\"pass\"");
        assert_string_equal(jobs[i].report.data, alone[i % 2].report.data);
        text_free(&jobs[i].report);
    }
    text_free(&alone[0].report);
    text_free(&alone[1].report);
}

/* A pixel is missing from every hundredth frame. */
static Text small_words(void) {
    Scene *scene = scene_create(scene_mode, 1);
    const size_t first = scene_cycle(scene, 0, 0, 0);
    Text words = {0};
    for (int frame = 0; frame < SMALL_FRAME_COUNT; frame++) {
        scene->words[first] =
            frame % 100 == 7 ? scene->words[first] & ~(uint32_t)AT_DE : scene->words[first] | AT_DE;
        text_add_bytes(&words, scene->words,
                       (size_t)scene_mode.h_total * (size_t)scene_mode.v_total * sizeof(uint32_t));
    }
    scene_free(scene);
    return words;
}

static Text pump_words(const Text *words, bool one_thread) {
    Error error;
    Panel *panel = small_panel("synced");
    Stream *stream = stream_from_memory("words", words->data, words->length, 4001, &error);
    Trace *trace = stream ? trace_open_stream(stream, &(TraceOptions){.format = "raw-rgb"}, &error) : NULL;
    assert_ok(trace, error);
    const CheckOptions options = {.panel = panel, .wiring = &(WiringRequest){0}, .clock_hz = 10e6};
    Checker *checker = checker_create(&options, &trace->table, trace->name, &error);
    Result result;
    assert_ok(checker && pump_trace(trace, checker, &(PumpOptions){.one_thread = one_thread}, &error) &&
                  checker_result(checker, &trace->warnings, &result, &error),
              error);
    assert_int_equal(result.whole_frames, SMALL_FRAME_COUNT - 1);
    assert_int_equal(result.verdict, VERDICT_FAIL);
    Text report = {0};
    report_json(&report, &result);
    result_free(&result);
    checker_free(checker);
    trace_close(trace);
    panel_free(panel);
    return report;
}

TEST(the_pump_gives_the_same_with_one_thread_or_two) {
    Text words = small_words();
    Text one = pump_words(&words, true);
    Text two = pump_words(&words, false);
    assert_string_equal(one.data, two.data);
    text_free(&words), text_free(&one), text_free(&two);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(panels_on_several_threads_share_nothing),
        cmocka_unit_test(the_pump_gives_the_same_with_one_thread_or_two),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}

/* Checking files through the API, and listing the panels. */
#include "front/api/video.h"

#include "base/file.h"
#include "support/capture_files.h"

#define FRAMES 8

static vpanel *open_for_file(const char *path, unsigned missing_pixels) {
    Error error;
    uint32_t *words = make_video(FRAMES * FRAME_CLOCKS, missing_pixels);
    assert_ok(file_write(path, words, FRAMES * FRAME_CLOCKS * sizeof *words, &error), error);
    free(words);
    vpanel *panel = open_for_cycles();
    assert_done(vpanel_set_option(panel, "format", "raw-rgb"), panel);
    return panel;
}

static vpanel_verdict verdict_of(vpanel *panel) {
    const vpanel_result *result = vpanel_get_result(panel);
    assert_done(result, panel);
    const vpanel_verdict verdict = result->verdict;
    vpanel_close(panel);
    return verdict;
}

TEST(a_file_gets_its_verdict_and_its_reports) {
    for (unsigned missing_pixels = 0; missing_pixels <= 1; missing_pixels++) {
        Error error;
        Text saved = {0};
        vpanel *panel = open_for_file("video.raw", missing_pixels);
        assert_done(vpanel_set_option(panel, "json", "report.json") && vpanel_check_file(panel, "video.raw"),
                    panel);
        assert_ok(file_read("report.json", 1 << 20, &saved, &error), error);
        assert_string_equal(text_string(&saved), vpanel_get_report(panel, "json"));
        text_free(&saved);
        assert_refused(vpanel_check_file(panel, "video.raw"), panel, "must come before");
        assert_int_equal(verdict_of(panel), missing_pixels ? VPANEL_FAIL : VPANEL_PASS);
    }
}

TEST(a_file_that_cannot_be_opened_leaves_the_handle_usable) {
    vpanel *panel = open_for_file("video.raw", 0);
    assert_refused(vpanel_check_file(panel, "missing.raw"), panel, "missing.raw");
    assert_refused(vpanel_check_file(panel, NULL), panel, "null");
    assert_refused(vpanel_check_files(panel, NULL, 0), panel, "trace");
    assert_done(vpanel_check_file(panel, "video.raw"), panel);
    assert_int_equal(verdict_of(panel), VPANEL_PASS);
}

TEST(no_report_replaces_the_file_or_goes_to_standard_output) {
    vpanel *panel = open_for_file("video.raw", 0);
    assert_refused(vpanel_set_option(panel, "json", "-"), panel, "standard output");
    assert_done(vpanel_set_option(panel, "json", "video.raw"), panel);
    assert_refused(vpanel_check_file(panel, "video.raw"), panel, "is an input");
    vpanel_close(panel);
}

TEST(an_option_for_files_is_refused_with_pushed_input) {
    vpanel *panel = open_for_file("video.raw", 0);
    assert_refused(vpanel_push_cycle(panel, 0), panel, "vpanel_check_file");
    vpanel_close(panel);
}

static void stop(void *context, UNUSED const vpanel_frame *frame) {
    vpanel_stop(context);
}

TEST(a_stopped_check_is_no_pass) {
    vpanel *panel = open_for_file("video.raw", 0);
    const vpanel_callbacks callbacks = {sizeof callbacks, panel, .on_frame = stop};
    assert_done(vpanel_set_callbacks(panel, &callbacks) && vpanel_check_file(panel, "video.raw"), panel);
    assert_int_equal(verdict_of(panel), VPANEL_INCOMPLETE);
}

TEST(every_listed_panel_opens_under_its_name) {
    size_t count = 0;
    for (const char *name; (name = vpanel_builtin_name(count)); count++) {
        vpanel *panel = open_panel(name);
        assert_string_equal(vpanel_get_info(panel)->name, name);
        assert_true(strlen(vpanel_get_info(panel)->title) > 0);
        vpanel_close(panel);
    }
    assert_true(count >= 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_gets_its_verdict_and_its_reports),
        cmocka_unit_test(a_file_that_cannot_be_opened_leaves_the_handle_usable),
        cmocka_unit_test(no_report_replaces_the_file_or_goes_to_standard_output),
        cmocka_unit_test(an_option_for_files_is_refused_with_pushed_input),
        cmocka_unit_test(a_stopped_check_is_no_pass),
        cmocka_unit_test(every_listed_panel_opens_under_its_name),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}

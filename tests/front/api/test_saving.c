/* What vpanel_save_report may replace. */
#include "front/api/video.h"

#include "base/file.h"
#include "support/capture_files.h"

TEST(a_report_replaces_a_report_but_not_a_trace) {
    static const char *const formats[] = {"text", "verbose", "json", "junit", "html", "text"};
    static const char table[] = "time_ms,vdd (V)\n0,0\n1,3.3\n";
    const char *path = "report";
    vpanel *panel = open_for_cycles();
    uint32_t *words = make_video(2 * FRAME_CLOCKS, 1);
    assert_done(vpanel_set_option(panel, "html", NULL) && vpanel_push_cycles(panel, words, 2 * FRAME_CLOCKS),
                panel);
    free(words);
    finish(panel);
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        assert_done(vpanel_save_report(panel, formats[i], path), panel);

    Error error;
    Text kept = {0};
    assert_true(file_write(path, table, sizeof table - 1, &error));
    assert_refused(vpanel_save_report(panel, "json", path), panel, "holds a trace");
    assert_true(file_read(path, 1 << 20, &kept, &error));
    assert_string_equal(text_string(&kept), table);
    text_free(&kept);
    vpanel_close(panel);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_report_replaces_a_report_but_not_a_trace)};
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}

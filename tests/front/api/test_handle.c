/* Options, reports, and every way of calling the API wrongly. */
#include "front/api/video.h"

#include "base/file.h"

#include <stdio.h>
#include <unistd.h>

#define ONE_FRAME (LEAD_CLOCKS + FRAME_CLOCKS)

static void push_frame(vpanel *panel, unsigned missing_pixels) {
    uint32_t *words = make_video(ONE_FRAME, missing_pixels);
    assert_done(vpanel_push_cycles(panel, words, ONE_FRAME), panel);
    free(words);
}

static vpanel_verdict verdict_with(const char *option, const char *value, unsigned missing_pixels) {
    vpanel *panel = open_for_cycles();
    assert_done(vpanel_set_option(panel, option, value), panel);
    push_frame(panel, missing_pixels);
    const vpanel_verdict verdict = finish(panel)->verdict;
    vpanel_close(panel);
    return verdict;
}

TEST(opening_explains_a_bad_name) {
    char message[300];
    assert_null(vpanel_open("tcg034wq", message, sizeof message));
    assert_contains(message, "tcg043wqlbaann-gn00");
    assert_null(vpanel_open(NULL, message, 8));
    assert_string_equal(message, "the pan");
    assert_null(vpanel_open("nonesuch", NULL, 100));
    assert_null(vpanel_open("nonesuch", message, 0));
}

TEST(a_null_handle_is_an_error_everywhere) {
    assert_false(vpanel_set_callbacks(NULL, NULL) || vpanel_set_strap(NULL, "SC", "low") ||
                 vpanel_set_option(NULL, "strict", NULL) || vpanel_set_clock(NULL, 1e6) ||
                 vpanel_connect(NULL, "clk", 0, 0, 1) || vpanel_connect_volts(NULL, "vdd", 0) ||
                 vpanel_push_cycle(NULL, 0) || vpanel_push_cycles(NULL, NULL, 0) ||
                 vpanel_push_bits(NULL, 0, 0, 0, 0) || vpanel_push_volts(NULL, 0, 0, 0) ||
                 vpanel_advance(NULL, 0) || vpanel_flush(NULL) || vpanel_finish(NULL) ||
                 vpanel_get_info(NULL) || vpanel_get_result(NULL) || vpanel_find_rule(NULL, "h.period") ||
                 vpanel_get_report(NULL, "json") || vpanel_save_report(NULL, "json", "report.json") ||
                 vpanel_frame_pixels(NULL));
    assert_contains(vpanel_message(NULL), "null");
    vpanel_close(NULL);
}

TEST(a_refused_setting_leaves_no_trace) {
    vpanel *panel = open_for_cycles();
    assert_refused(vpanel_set_strap(panel, "MODE", "high"), panel, "has no strap MODE");
    assert_refused(vpanel_set_strap(panel, NULL, NULL), panel, "null");
    assert_refused(vpanel_set_option(panel, "waive", "h.active,nonesuch"), panel, "no rule 'nonesuch'");
    assert_refused(vpanel_set_option(panel, "colour", "red"), panel, "unknown option 'colour'");
    assert_refused(vpanel_set_option(panel, "waive", NULL), panel, "needs a value");
    assert_refused(vpanel_set_option(panel, "strict", "no"), panel, "takes no value");
    assert_refused(vpanel_set_option(panel, "tolerance", "256"), panel, "0 to 255");
    assert_refused(vpanel_set_option(panel, "expect", "nonesuch.png"), panel, "nonesuch.png");
    assert_refused(vpanel_set_clock(panel, NAN), panel, "pixel clock");
    assert_refused(vpanel_connect(panel, "lane0", 0, 0, 7), panel, "has no pin 'lane0'");
    assert_refused(vpanel_connect(panel, "de", 0, 0, 2), panel, "one bit");
    assert_refused(vpanel_connect(panel, "r", 0, 25, 8), panel, "do not fit");
    assert_refused(vpanel_connect(panel, "de", VPANEL_PORT_LIMIT, 0, 1), panel, "limit");
    assert_refused(vpanel_connect(panel, NULL, 0, 0, 1), panel, "not a role");
    push_frame(panel, 1);
    assert_refused(vpanel_set_option(panel, "strict", NULL), panel, "before anything is pushed");
    assert_int_equal(finish(panel)->verdict, VPANEL_FAIL);
    vpanel_close(panel);
}

TEST(options_change_the_verdict) {
    assert_int_equal(verdict_with("waive", "h.active", 1), VPANEL_PASS);
    assert_int_equal(verdict_with("require", "data.hold", 0), VPANEL_INCOMPLETE);
    char folder[] = "/tmp/vpanel-api-XXXXXX";
    assert_non_null(mkdtemp(folder));
    char picture[64];
    format_into(picture, sizeof picture, "%s/frame-000000.png", folder);
    assert_int_equal(verdict_with("frames", folder, 0), VPANEL_PASS);
    assert_int_equal(verdict_with("expect", picture, 0), VPANEL_PASS);
    assert_int_equal(verdict_with("frames", folder, 1), VPANEL_FAIL);
    assert_int_equal(verdict_with("expect", picture, 0), VPANEL_FAIL);
    assert_int_equal(remove(picture), 0);
    assert_int_equal(rmdir(folder), 0);
}

TEST(a_refused_push_rules_out_a_pass) {
    vpanel *panel = open_for_cycles();
    push_frame(panel, 0);
    assert_refused(vpanel_push_cycles(panel, NULL, 1), panel, "null");
    assert_refused(vpanel_push_bits(panel, 0, 0, 0, 0), panel, "vpanel_connect");
    assert_int_equal(finish(panel)->verdict, VPANEL_INCOMPLETE);
    assert_contains(vpanel_get_report(panel, "text"), "a push was refused");
    vpanel_close(panel);
}

TEST(nothing_is_taken_after_the_finish) {
    vpanel *panel = open_for_cycles();
    push_frame(panel, 0);
    finish(panel);
    assert_refused(vpanel_push_cycle(panel, 0), panel, "finished");
    assert_refused(vpanel_finish(panel), panel, "finished");
    assert_int_equal(vpanel_get_result(panel)->verdict, VPANEL_PASS);
    vpanel_close(panel);
}

TEST(no_input_is_incomplete) {
    vpanel *panels[] = {open_for_cycles(), open_for_changes()};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        assert_int_equal(finish(panels[i])->verdict, VPANEL_INCOMPLETE);
        vpanel_close(panels[i]);
    }
    vpanel *unset = open_panel(PANEL);
    assert_refused(vpanel_push_cycle(unset, 0), unset, "vpanel_set_clock");
    vpanel_close(unset);
}

TEST(changes_need_their_port_and_an_order) {
    vpanel *panel = open_for_changes();
    assert_refused(vpanel_connect(panel, "DE", 1, 0, 1), panel, "connected already");
    assert_refused(vpanel_connect_volts(panel, "vdd", 0), panel, "port of its own");
    assert_done(vpanel_connect_volts(panel, "vdd", 3) && vpanel_push_bits(panel, 100, 0, 0, 0), panel);
    assert_refused(vpanel_push_bits(panel, 99, 0, 0, 0), panel, "backwards, from 100 ps to 99 ps");
    assert_refused(vpanel_advance(panel, 99), panel, "backwards");
    assert_refused(vpanel_push_bits(panel, INT64_MAX, 0, 0, 0), panel, "limit");
    assert_refused(vpanel_push_bits(panel, 100, 1, 0, 0), panel, "port 1");
    assert_refused(vpanel_push_bits(panel, 100, UINT32_MAX, 0, 0), panel, "port");
    assert_refused(vpanel_push_bits(panel, 100, 3, 0, 0), panel, "port 3");
    assert_refused(vpanel_push_volts(panel, 100, 0, 1), panel, "port 0");
    assert_refused(vpanel_push_volts(panel, 100, 3, INFINITY), panel, "infinite");
    assert_refused(vpanel_push_cycle(panel, 0), panel, "not cycles");
    assert_done(vpanel_push_volts(panel, 100, 3, NAN), panel);
    vpanel_close(panel);
}

typedef struct {
    vpanel *panel;
    size_t refusals;
} Meddler;

static void meddle(void *context, const vpanel_frame *frame) {
    (void)frame;
    Meddler *meddler = context;
    vpanel_close(meddler->panel);
    meddler->refusals += !vpanel_push_cycle(meddler->panel, 0) && !vpanel_finish(meddler->panel) &&
                         !vpanel_get_result(meddler->panel);
}

TEST(a_callback_cannot_change_its_panel) {
    Meddler meddler = {open_for_cycles(), 0};
    const vpanel_callbacks callbacks = {sizeof callbacks, &meddler, .on_frame = meddle};
    assert_done(vpanel_set_callbacks(meddler.panel, &callbacks), meddler.panel);
    push_frame(meddler.panel, 0);
    assert_int_equal(meddler.refusals, 1);
    assert_contains(vpanel_message(meddler.panel), "callbacks");
    vpanel_close(meddler.panel);
}

TEST(callbacks_of_a_later_release_work_unless_they_use_its_members) {
    struct {
        vpanel_callbacks known;
        void *added;
    } later = {{sizeof later}, NULL};
    vpanel *panel = open_for_cycles();
    assert_done(vpanel_set_callbacks(panel, &later.known), panel);
    later.added = &later;
    assert_refused(vpanel_set_callbacks(panel, &later.known), panel, "does not have");
    assert_refused(vpanel_set_callbacks(panel, &(vpanel_callbacks){0}), panel, "size");
    vpanel_close(panel);
}

TEST(reports_are_returned_or_saved) {
    vpanel *panel = open_for_cycles();
    assert_refused(vpanel_get_report(panel, "html"), panel, "needs the option");
    assert_done(vpanel_set_option(panel, "html", NULL), panel);
    push_frame(panel, 1);
    assert_refused(vpanel_get_report(panel, "html"), panel, "after the finish");
    finish(panel);
    assert_contains(vpanel_get_report(panel, "html"), "<svg");
    assert_contains(vpanel_get_report(panel, "verbose"), "datasheet");
    assert_contains(vpanel_get_report(panel, "junit"), "<failure");
    assert_refused(vpanel_get_report(panel, "pdf"), panel, "'pdf'");
    assert_refused(vpanel_save_report(panel, "json", "-"), panel, "path");
    char path[] = "/tmp/vpanel-api-XXXXXX";
    close(mkstemp(path));
    assert_done(vpanel_save_report(panel, "json", path), panel);
    Text saved = {0};
    Error error;
    assert_ok(file_read(path, 1 << 20, &saved, &error), error);
    assert_string_equal(text_string(&saved), vpanel_get_report(panel, "json"));
    text_free(&saved);
    assert_int_equal(remove(path), 0);
    vpanel_close(panel);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(opening_explains_a_bad_name),
        cmocka_unit_test(a_null_handle_is_an_error_everywhere),
        cmocka_unit_test(a_refused_setting_leaves_no_trace),
        cmocka_unit_test(options_change_the_verdict),
        cmocka_unit_test(a_refused_push_rules_out_a_pass),
        cmocka_unit_test(nothing_is_taken_after_the_finish),
        cmocka_unit_test(no_input_is_incomplete),
        cmocka_unit_test(changes_need_their_port_and_an_order),
        cmocka_unit_test(a_callback_cannot_change_its_panel),
        cmocka_unit_test(callbacks_of_a_later_release_work_unless_they_use_its_members),
        cmocka_unit_test(reports_are_returned_or_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

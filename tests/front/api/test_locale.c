/* A host program may set any locale. Turkish has a decimal comma, and its small I is not i. */
#include "front/api/video.h"
#include "support/capture_files.h"
#include "support/listing.h"

#include <locale.h>
#include <stdio.h>

#define TURKISH "tr_TR.ISO-8859-9"

static int enter_turkish(void **state) {
    if (scratch_enter(state) != 0 || setenv("LOCPATH", *state, 1) != 0)
        return -1;
    Text made =
        RUN_TOOL(TURKISH "/LC_NUMERIC", "localedef", "-i", "tr_TR", "-f", "ISO-8859-9", ("./" TURKISH));
    text_free(&made);
    return setlocale(LC_ALL, TURKISH) ? 0 : -1;
}

/* The C library keeps the list that it makes of $LOCPATH. */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void) {
    return "leak:argz_add_sep\n";
}

static Text all_reports(const char *locale) {
    assert_non_null(setlocale(LC_ALL, locale));
    char message[256];
    vpanel *panel = vpanel_open("TCG104", message, sizeof message);
    if (!panel)
        test_abort(__FILE__, __LINE__, "%s", message);
    assert_done(vpanel_set_option(panel, "waive", "POWER.VDD-RISE") &&
                    vpanel_set_strap(panel, "mode", "HIGH") && vpanel_connect_volts(panel, "VIN", 0) &&
                    vpanel_push_volts(panel, 0, 0, 12.25) && vpanel_push_volts(panel, 1500000, 0, 14.125) &&
                    vpanel_finish(panel),
                panel);
    static const char *const formats[] = {"verbose", "json", "junit"};
    Text reports = {0};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        text_add(&reports, vpanel_get_report(panel, formats[i]));
    vpanel_close(panel);
    return reports;
}

TEST(reports_are_the_same_and_the_hosts_locale_stays) {
    Text plain = all_reports("C");
    Text turkish = all_reports(TURKISH);
    assert_contains(plain.data, "14.125 V");
    assert_string_equal(turkish.data, plain.data);
    char number[8];
    (void)snprintf(number, sizeof number, "%.1f", 1.5);
    assert_string_equal(number, "1,5");
    text_free(&plain), text_free(&turkish);
}

TEST(traces_are_read_the_same) {
    assert_non_null(setlocale(LC_ALL, TURKISH));
    assert_listing("$TIMESCALE 0.5 ns $end $var real 64 ! vdd $end $enddefinitions $end #3 r3.25 !\n",
                   "1500 vdd=3.25; ");
    assert_listing("TIME,vdd (V)\n0,0.5\n1.5e-6,3.25\n", "0 vdd=0.5; 1500000 vdd=3.25; ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reports_are_the_same_and_the_hosts_locale_stays),
        cmocka_unit_test(traces_are_read_the_same),
    };
    return cmocka_run_group_tests(tests, enter_turkish, scratch_leave);
}

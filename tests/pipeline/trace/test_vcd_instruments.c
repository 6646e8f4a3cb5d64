#include "support/listing.h"
#include "support/test.h"

#define VARIABLES "$var wire 1 ! a $end\n$var wire 1 \" b $end\n$enddefinitions $end\n"
#define SIGROK                                                                                               \
    "$version libsigrok 0.5.2 $end\n$comment\n  Acquisition with 2/8 channels at 24 MHz\n$end\n"             \
    "$timescale 100 ps $end\n" VARIABLES "#0  0! 0\"\n#417 1!\n#833 0! 1\"\n#1250\n"

TEST(sigrok_states_its_rate_in_a_comment) {
    const char *expected = "within 41668: 0 a=0; 0 b=0; 41667 a=1; 83333 a=0; 83333 b=1; 125000 end\n";
    assert_listing(SIGROK, expected);
    assert_listing("META samplerate: 24000000\n" SIGROK, expected);
    assert_listing("\xEF\xBB\xBF" SIGROK, expected);
    assert_sampled_listing(SIGROK, 1e8,
                           "states a sample rate of 24 MHz, which is used; --sample-rate 100 MHz is not");
    assert_survives_damage(SIGROK, strlen(SIGROK), false);
}

TEST(dsview_rounds_400_megahertz_to_nanoseconds) {
    assert_listing(
        "$version libsigrok4DSL $end $comment Acquisition with 2/16 channels at 400 MHz $end $timescale 1 ns $end " VARIABLES
        "#0 0!\n#3 1!\n#5 0!\n#13 1!\n#15\n",
        "within 2500: 0 a=0; 2500 a=1; 5000 a=0; 12500 a=1; ");
}

TEST(an_instrument_with_no_rate_is_not_exact) {
    assert_listing("$version ChronoVu LA-8 $end $timescale 1 ns $end $var wire 2 #1 v $end " VARIABLES
                   "#0 0!\n#20 1! b1 #1\n#50 0!\n#90 1!\n#93\n",
                   "within 10000: ");
}

TEST(a_sample_rate_makes_a_simulation_sampled) {
    assert_sampled_listing("$timescale 1 ns $end " VARIABLES "#0 0! #7 1!\n", 1e8,
                           "within 10000: 0 a=0; 7000 a=1; ");
    assert_sampled_listing("$timescale 1 ns $end " VARIABLES "#0 0!\n", 4e8, "within 3500: ");
    assert_sampled_listing(VARIABLES "#0 0!\n", 1e8, "unscaled: 0 a=0; 0 end\n--sample-rate is not used");
}

#define ILA                                                                                                  \
    "$timescale 1ps $end $var reg 1 a top/de $end $var reg 1 t _TRIGGER $end $var reg 1 w _WINDOW $end "     \
    "$var reg 1 g _GAP $end $enddefinitions $end\n#0 0a 1w 0g\n#2 1a 0w\n#3 1g\n#4 0g\n#5\n"

TEST(vivado_counts_samples_and_parts_windows) {
    assert_listing(ILA, "rows: 0 top/de=0; 0 _WINDOW=1; 0 _GAP=0; 2 gap; 2 top/de=1; 2 _WINDOW=0; 2 _GAP=0; "
                        "3 gap; 4 top/de=1; 4 _WINDOW=0; 4 _GAP=0; 6 end\n");
    assert_sampled_listing(ILA, 1e8, "20000 gap; 20000 top/de=1; ");
    assert_survives_damage(ILA, strlen(ILA), false);
}

TEST(only_simulators_are_four_state) {
    static const char *const files[] = {"$timescale 1 ns $end " VARIABLES, SIGROK, ILA,
                                        "Time [s],a\n0.1,0\n0.2,X\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Error error;
        Trace *trace =
            trace_open_stream(stream_from_memory("test", files[i], strlen(files[i]), SIZE_MAX, &error),
                              &(TraceOptions){0}, &error);
        assert_ok(trace, error);
        assert_int_equal(trace->table.four_state, i == 0);
        trace_close(trace);
    }
}

TEST(faults_of_other_writers_are_read) {
    assert_listing("$timescale 1ns $end $scope unknown u $end $scope clocking cb $end " VARIABLES "#0 1!\n",
                   "0 u.cb.a=1; ");
    assert_listing("$timescale 1ns $end $var parameter 0 p P $end $end " VARIABLES "#0 r1.5 p $end 1!\n",
                   "0 P=x; 0 a=1; ");
    assert_listing("$timescale 1ns $end " VARIABLES "#0 0! #5 $dumpall 1! 1\" $end #6\n",
                   "5000 a=1; 5000 b=1; 6000 end\n");
    assert_listing("$date 3 f\xE9vr. 2022 \xE0 10:00 $end $timescale 1ns $end " VARIABLES "#0 0! #5 1!",
                   "5000 a=1; 5000 end\n");
    assert_listing("$timescale 1ns $end $var wire 1! a $end $enddefinitions $end #0.0 0! #2.5e1 1!\n",
                   "25000 a=1; ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sigrok_states_its_rate_in_a_comment),
        cmocka_unit_test(dsview_rounds_400_megahertz_to_nanoseconds),
        cmocka_unit_test(an_instrument_with_no_rate_is_not_exact),
        cmocka_unit_test(a_sample_rate_makes_a_simulation_sampled),
        cmocka_unit_test(vivado_counts_samples_and_parts_windows),
        cmocka_unit_test(only_simulators_are_four_state),
        cmocka_unit_test(faults_of_other_writers_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

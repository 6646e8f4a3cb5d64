#include "support/capture_files.h"
#include "support/listing.h"
#include "support/test.h"

#define CLEAN                                                                                                \
    "within 500000: 500000 clk=0; 500000 vdd=0.25; 1000000 clk=1; 1000000 vdd=3.3; 1500000 clk=0; 1500000 end\n"

TEST(every_way_of_saving_gives_the_same_result) {
    static const char *const files[] = {
        "time_us,clk,vdd\n0.5,0,0.25\n1.0,1,3.3\n1.5,0,3.3\n",
        "\xEF\xBB\xBFtime_us,clk,vdd\r\n0.5,0,0.25\r\n1.0,1,3.3\r\n1.5,0,3.3",
        "TIME (US),clk,vdd\r0.5,0,0.25\r1.0,1,3.3\r1.5,0,3.3\r\x1A",
        "sep=;\nTime [\xB5s];clk;vdd\n0,5;0;0,25\n1;1;3,3\n1,5;0;3,3\n;;\n",
        "t/µs\tclk\tvdd\n0.5\t0\t0.25\n1\t1\t3.3\n1.5\t0\t3.3\n",
        "\"time us\",\"clk\",\"vdd\"\n\"0,5\",\"0\",\"0,25\"\n\"1\",\"1\",\"3,3\"\n\"1,5\",\"0\",\"3,3\"\n",
        "2024 bench log,,\n\nBoard 7\ntime_us , clk , vdd,\n\n0.5 , 0 , 0.25,\n,,\n1.0,1,3.3,\n# note\n1.5,0,3.3,\n\n",
        "time,clk,vdd\n[us],,[mV]\n0.5,FALSE,250\n1.0,TRUE,3300\n1.5,FALSE,3300\n",
        "# time clk vdd\n5.0e-07 0.0e+00 2.5e-01\n1.0e-06   1.0e+00 3.3e+00\n1.5e-06 0.0e+00 3.3e+00\n",
        "#time_us,clk,vdd\n0.5,0,0.25\n1.0,1,3.3\n1.5,0,3.3\n",
        ",clk,time_ns,vdd (V)\n0,0,500,0.25\n1,1,1000,3.3\n2,0,1500,3.3\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_listing(files[i], CLEAN);
}

TEST(utf16_is_read_in_either_byte_order) {
    for (size_t big_endian = 0; big_endian < 2; big_endian++) {
        Text file = {0};
        text_add(&file, big_endian ? "\xFE\xFF" : "\xFF\xFE");
        for (const char *at = "time (\xB5s),clk,vdd\r\n0.5,0,0.25\r\n1.0,1,3.3\r\n1.5,0,3.3\r\n"; *at; at++)
            text_add_bytes(&file, (char[]){*at, 0, *at} + big_endian, 2);
        assert_survives_damage(file.data, file.length, false);
        assert_file_listing(file, CLEAN);
    }
}

TEST(rows_with_no_time_are_cycles_or_samples) {
    assert_listing("a,b,de\n0,0,1\n1,0,1\n1,0,1\n", "rows: 0 a=0; 0 b=0; 0 de=1; 1 a=1; 3 end\n");
    assert_sampled_listing("a\n0\n1\n", 1e8, "within 10000: 0 a=0; 10000 a=1; 20000 end\n");
    assert_listing("cycle,a\n7,0\n9,1\n", "rows: 0 a=0; 2 a=1; 3 end\n");
    assert_listing("Sample,a\n0,0\n9,1\n", "unscaled: 0 a=0; 9 a=1; ");
}

TEST(buses_are_told_by_their_cells) {
    assert_listing("d[3:0],b[3:0],p[7:0],h[7:0],n[7:0]\n10,0010,0x10,ff,-1\n1,1000,0x1,10,1\n",
                   "0 d=1010; 0 b=0010; 0 p=00010000; 0 h=11111111; 0 n=11111111; 1 d=0001; ");
    assert_listing("r[7:0]\n2.55e+02\n3.0\n", "0 r=11111111; 1 r=00000011; ");
    assert_listing("r,g\n63,100\n",
                   "0 r=111111; 0 g=01100100; 1 end\nthe column 'r' is taken as 6 bits in base 10");
    assert_listing("r[7:0],g[7:0]\nff,00\n00,10\n", "1 g=00010000; ");
    assert_listing("de,r[1:0]\nx,xx\n1,1z\n", "0 de=x; 0 r=xx; 1 de=1; 1 r=1z; ");
    assert_listing("de,state\n0,IDLE\n1,RUN\n", "1 de=1; 2 end\nthe column 'state' is left out");
}

TEST(digits_that_verilog_padded_are_hexadecimal_even_with_no_letter) {
    assert_listing("a[6:0],b[6:0]\n00,30\n00,70\n",
                   "0 b=0110000; 1 b=1110000; 2 end\nthe column 'b[6:0]' is taken in base 16");
    assert_listing("a[6:0],b[6:0]\n7f,30\n7f,70\n", "0 b=0110000; 1 b=1110000; ");
    assert_listing("a[6:0]\n30\n70\n", "0 a=0011110; ");
    assert_listing("a[7:0]\n007\n010\n", "1 a=00001010; ");
    assert_listing("a[5:0]\n07\n10\n", "1 a=001010; 2 end\nthe column 'a[5:0]' is taken in base 10");
}

TEST(x_on_a_bus_is_a_value_under_any_heading_of_time) {
    assert_listing("Time [s],r[1:0]\n0,01\n1e-6,xx\n2e-6,00\n", "0 r=01; 1000000 r=xx; 2000000 r=00; ");
}

TEST(what_may_part_thousands_is_doubted) {
    assert_listing("time_ms,a\n\"1,000\",0\n\"1,250\",1\n", "the column 'time_ms' is read with ',' as its");
    assert_listing("time_s;vdd (mV)\n1.000;307\n1.250;3.300\n", "end\nthe column 'vdd' is read with '.' as");
    static const char *const plain[] = {"time_ms;a\n0.750;0\n1.250;1\n", "time_ms,a\n1.000,0\n1.250,1\n",
                                        "time_ms;a\n1,000;0\n1,250;1\n"};
    for (size_t i = 0; i < COUNT_OF(plain); i++)
        assert_listing(plain[i], "1250000000 end\ntoo few times");
}

TEST(a_colour_that_starts_late_is_still_a_bus) {
    Text file = {0};
    text_add(&file, "de,r\n");
    for (int row = 0; row < 300000; row++)
        text_add(&file, "0,0\n");
    text_add(&file, "1,200\n");
    write_file("late.csv", file.data, file.length);
    Error error;
    Text listing = list_trace(trace_open("late.csv", &(TraceOptions){0}, &error), &error);
    assert_contains(text_string(&listing), "300000 r=11001000; 300001 end\n");
    text_free(&listing);
    listing =
        list_bytes(file.data, file.length, SIZE_MAX, &(TraceOptions){0}); /* A pipe cannot be read twice. */
    assert_contains(text_string(&listing),
                    "error: test:300002: column 2 (r): '200' is not 0 or 1; end the name of a bus");
    text_free(&listing);
    text_free(&file);
}

TEST(a_logger_is_no_finer_than_its_rows) {
    const char *log =
        "time,vdd\n1700000000.000013,0.1\n1700000000.010207,0.2\n1700000000.020101,3.3\n1700000000.030950,3.3\n";
    assert_listing(log, "within 10850000000: 13000000 vdd=0.1; ");
    assert_sampled_listing(log, 1e8, "within 10850000000: ");
    assert_sampled_listing(log, 1e8, "--sample-rate 100 MHz is not");
}

TEST(rows_of_changes_may_have_a_voltage_too) {
    assert_sampled_listing("time_ns,clk,vdd\n0,0,3.31\n50,1,3.29\n110,0,3.3\n160,1,3.3\n220,0,3.31\n", 1e8,
                           "within 10000: ");
}

TEST(a_last_line_that_is_cut_is_left_out) {
    assert_listing("a,b[7:0]\n0,1\n1", "rows: 0 a=0; 0 b=00000001; 1 end\nthe file is cut short at line 3");
    assert_listing("a,b[7:0]\n0,1\n1,", "1 end\nthe file is cut short at line 3");
}

TEST(mistakes_name_their_place) {
    assert_listing("time_ns,a\n5,0\n4,1\n",
                   "error: test:3: column 1 (time_ns): '4' is earlier than the row before it");
    assert_listing("time_ns,a\nn/a,0\n4,1\n", "error: test:2: column 1 (time_ns): 'n/a' is not a time");
    assert_listing("time_ns,a\r\n\r\n1,0\r\n2,1\r\n3,#REF!\r\n",
                   "error: test:5: column 2 (a): '#REF!' is not 0 or 1");
    assert_listing("time_s,a\n0,0\n9e9,1\n", "past the limit of 26 days");
    assert_listing("time_s,a\n0,0\n0,5,1\n",
                   "error: test:3: the row has 3 fields, but the header has 2; a decimal comma");
    assert_listing("a,b\n0,0\n1\n0,0\n", "error: test:3: the row has 1 fields");
    assert_listing("time,a\n0,0\n10,1\n", "error: test: the times are whole numbers in no stated unit");
    assert_listing("Time (min),a\n0.5,0\n", "error: test:1: the unit of 'Time (min)' is not");
    assert_listing("a;v\n0;1.234\n0;1,5\n", "both decimal points and decimal commas");
    assert_listing("time_ns,a\n0,0\n#REF!,1\n", "error: test:3: column 1 (time_ns): '#REF!' is not a time");
    assert_listing("time_s,a\n0.1,\n0.2,\n", "error: test:2: expected the header, or a row with a value");
    assert_listing("0.5,1\n0.6,0\n", "error: test:1: the table has no header");
    assert_listing("a[4096:0]\n0\n", "wider than the limit of 4096 bits");
    assert_listing("time_s,note\n0,hello\n", "no column holds levels or numbers");
    assert_listing("Dear reader,\nthis is a letter.\n", "error: test:1: not a trace in a known format");
}

static void assert_headed(const char *time, const char *supply, const char *volts, const char *expected) {
    char file[128];
    format_into(file, sizeof file, "%s,%s\n1,0\n3,%s\n", time, supply, volts);
    assert_listing(file, expected);
}

TEST(the_time_is_found_under_the_headings_that_people_type) {
    static const char *const headings[] = {"Elapsed (ms)",   "Time in ms",   "elapsedMs",
                                           "millis",         "\"Time, ms\"", "T [in ms]",
                                           "Zeitpunkt (ms)", "ts_ms",        "时间（ms）"};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        assert_headed(headings[i], "a", "1", "1000000000 a=0; 3000000000 a=1; ");
    static const char *const others[] = {"delta (ms)", "state_ns", "ps", "rise time"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_headed(others[i], "a", "1", "rows: ");
    assert_listing("date,time_ms,a\n2026-03-04,1,off\n2026-03-04,3,ON\n", "1000000000 a=0; 3000000000 a=1; ");
    assert_listing("step,time,v\n,ms,mV\nstart,1,0\nend,3,20\n", "3000000000 v=0.02; ");
    assert_listing("timestamp,elapsed_ms,a\n2026-03-04 12:00:00,1,0\n2026-03-04 12:00:00,3,1\n",
                   "3000000000 end\nthe column 'timestamp' is left out: the time is taken from 'elapsed_ms'");
}

TEST(a_voltage_is_told_by_its_heading_or_its_cells) {
    static const char *const headings[] = {"vdd_mv", "VDD in mV", "VDD/mV", "vddMv", "vdd (millivolts)"};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        assert_headed("time_ms", headings[i], "3300", "=3.3; ");
    assert_headed("time_ms", "vdd", "3300 mV", "vdd=3.3; ");
    assert_headed("time_ms", "vin", "12", "vin=12; ");
    assert_headed("time_ms", "vdd", "3300", "or 'vdd (mV)' for a voltage");
    assert_headed("time_ms", "count_v", "255", "count_v=11111111; ");
}

TEST(a_time_may_have_a_unit_or_be_a_time_of_day) {
    assert_listing("when,a\n500 us,0\n4ms,1\n1.5 s,0\n",
                   "500000000 a=0; 4000000000 a=1; 1500000000000 a=0; ");
    assert_listing("time_us,a\n500,0\n4 ms,1\n", "500000000 a=0; 4000000000 a=1; ");
    assert_listing("day,at,a\n4.3.26,23:59:59.5,0\n5.3.26,00:00:00.5,1\n",
                   "86399500000000000 a=0; 86400500000000000 a=1; ");
    assert_listing("Time (mm:ss),a\n00:59.5,0\n01:00.5,1\n", "59500000000000 a=0; 60500000000000 a=1; ");
    assert_listing("time,a\n4 ms,0\n5,1\n",
                   "test:3: column 1 (time): '5' is not written like the times before it");
    assert_listing("time,a\n12:00:01,0\n12:00:00,1\n", "is earlier than the row before it");
    assert_listing("time,a\n3/4/2026 12:00,0\n3/4/2026 12:01,1\n",
                   "test:2: column 1 (time): '3/4/2026 12:00' is not a time");
    assert_listing("Time [s],a\n0,0\n4000000,1\n", "so the unit looks wrong");
    assert_listing("Time [s],a\n0,0\n40000,1\n", "whole seconds that run for hours");
}

TEST(empty_cells_and_repeated_headings_are_not_passed_over) {
    assert_listing("time_ms,a,b\n0,0,\n1,1,0\n2,1,1\n", "test:2: column 3 (b): '' is an empty cell");
    assert_listing("time_ms,v (V),a\n0,1,0\n1,,1\n", "the column 'v' has empty cells");
    assert_listing("time_ms,a,a\n0,0,1\n", "0 column2.a=0; 0 column3.a=1; ");
}

TEST(a_voltage_is_not_held_over_a_hole_between_bursts_of_samples) {
    for (int repeats = 0; repeats < 2; repeats++) {
        Text file = {0};
        text_add(&file, "time_us,vdd (mV)\n");
        for (int row = 0; row < 400; row++)
            text_printf(&file, "%d,%d\n", row + row / 200 * 50000, repeats ? row / 200 * 3300 : row);
        assert_listing(text_string(&file), repeats ? "within 5000" : "within 3000000: ");
        text_free(&file);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_saving_gives_the_same_result),
        cmocka_unit_test(utf16_is_read_in_either_byte_order),
        cmocka_unit_test(rows_with_no_time_are_cycles_or_samples),
        cmocka_unit_test(buses_are_told_by_their_cells),
        cmocka_unit_test(digits_that_verilog_padded_are_hexadecimal_even_with_no_letter),
        cmocka_unit_test(x_on_a_bus_is_a_value_under_any_heading_of_time),
        cmocka_unit_test(what_may_part_thousands_is_doubted),
        cmocka_unit_test(a_colour_that_starts_late_is_still_a_bus),
        cmocka_unit_test(a_logger_is_no_finer_than_its_rows),
        cmocka_unit_test(rows_of_changes_may_have_a_voltage_too),
        cmocka_unit_test(a_last_line_that_is_cut_is_left_out),
        cmocka_unit_test(mistakes_name_their_place),
        cmocka_unit_test(the_time_is_found_under_the_headings_that_people_type),
        cmocka_unit_test(a_voltage_is_told_by_its_heading_or_its_cells),
        cmocka_unit_test(a_time_may_have_a_unit_or_be_a_time_of_day),
        cmocka_unit_test(empty_cells_and_repeated_headings_are_not_passed_over),
        cmocka_unit_test(a_voltage_is_not_held_over_a_hole_between_bursts_of_samples),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}

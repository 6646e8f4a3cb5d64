#include "support/capture_files.h"
#include "support/listing.h"
#include "support/test.h"

#define VCD "$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n"

static void put(const char *path, const char *content) {
    write_file(path, content, strlen(content));
}

static void assert_merged(const TraceInput *inputs, size_t count, const char *expected) {
    Error error;
    Text listing = list_trace(trace_open_all(inputs, count, &(TraceOptions){0}, &error), &error);
    assert_contains(text_string(&listing), expected);
    text_free(&listing);
}

TEST(files_are_merged_with_their_offsets_and_resolutions) {
    put("sim.vcd", VCD "#0 0! #15 1! #50\n");
    put("scope.csv", "time_ns,vdd\n0,0.5\n10,3.3\n");
    const TraceInput inputs[] = {{"sim.vcd", 0}, {"scope.csv", 10000}};
    assert_merged(
        inputs, 2,
        "within 0 10000: 0 a=0; 10000 vdd=0.5; 15000 a=1; 20000 vdd=3.3; 20000 file 1 ends; 50000 end\n");
    assert_merged(&(TraceInput){"sim.vcd", -20000}, 1, "-20000 a=0; -5000 a=1; 30000 end\n");
    Error error;
    Trace *trace = trace_open_all(inputs, 2, &(TraceOptions){0}, &error);
    assert_ok(trace, error);
    assert_int_equal(trace->table.channels[trace->table.signals[1].channel].source, 1);
    trace_close(trace);
}

TEST(equal_names_get_their_file_as_a_scope) {
    put("left one.vcd", VCD "#0 0! #1\n");
    put("right.vcd", VCD "#0 1! #2 1");
    assert_merged(
        (TraceInput[]){{"left one.vcd", 0}, {"./right.vcd", 0}}, 2,
        "0 left_one.a=0; 0 right.a=1; 1000 file 0 ends; 2000 end\n./right.vcd: the file is cut short");
    assert_merged((TraceInput[]){{"right.vcd", 0}, {"right.vcd", 5}}, 2, "0 file1.a=1; 5 file2.a=1; ");
}

TEST(a_gap_in_one_file_leaves_the_others_their_values) {
    put("p.vcd", VCD "#0 0! #5 $dumpoff x! $end #7 $dumpon 1! $end #9\n");
    put("q.vcd", VCD "#0 1! #9\n");
    put("r.vcd", VCD "#0 1! #2\n");
    assert_merged((TraceInput[]){{"p.vcd", 0}, {"q.vcd", 0}, {"r.vcd", 0}}, 3,
                  "2000 file 2 ends; 5000 gap; 5000 q.a=1; 7000 p.a=1; ");
}

TEST(long_files_stay_in_order_across_batches) {
    Text file = {0};
    Text expected = {0};
    text_add(&file, VCD);
    for (int i = 0; i < 20000; i++) {
        text_printf(&file, "#%d\n%d!\n", i, i % 2);
        text_printf(&expected, "%d file1.a=%d; %s%d file2.a=%d; ", i * 1000, i % 2,
                    i == 19999 ? "19999000 file 0 ends; " : "", i * 1000 + 1, i % 2);
    }
    put("long.vcd", file.data);
    Error error;
    Text listing = list_trace(
        trace_open_all((TraceInput[]){{"long.vcd", 0}, {"long.vcd", 1}}, 2, &(TraceOptions){0}, &error),
        &error);
    text_add(&expected, "19999001 end\n");
    assert_true(strcmp(text_string(&listing), expected.data) == 0);
    text_free(&listing), text_free(&file), text_free(&expected);
}

TEST(files_with_no_common_time_are_refused) {
    put("sim.vcd", VCD "#0 0! #1\n");
    put("rows.csv", "de\n0\n");
    put("bare.vcd", "$var wire 1 ! a $end $enddefinitions $end\n");
    assert_merged((TraceInput[]){{"sim.vcd", 0}, {"rows.csv", 0}}, 2,
                  "error: rows.csv: it has rows but no times");
    assert_merged(&(TraceInput){"bare.vcd", 1}, 1, "error: bare.vcd: it states no unit of time");
    assert_merged((TraceInput[]){{"sim.vcd", 0}, {"absent", 0}}, 2, "error: absent: cannot open");
    assert_merged((TraceInput[]){{"-", 0}, {"-", 0}}, 2, "standard input can be only one of the files");
    assert_merged(&(TraceInput){"sim.vcd", INT64_C(1) << 61}, 1,
                  "error: sim.vcd: the time offset moves it past the limit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_are_merged_with_their_offsets_and_resolutions),
        cmocka_unit_test(equal_names_get_their_file_as_a_scope),
        cmocka_unit_test(a_gap_in_one_file_leaves_the_others_their_values),
        cmocka_unit_test(long_files_stay_in_order_across_batches),
        cmocka_unit_test(files_with_no_common_time_are_refused),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}

#include "pipeline/trace/fst/fastlz.h"
#include "support/capture_files.h"
#include "support/listing.h"
#include "support/test.h"

#define HEAD                                                                                                 \
    "$timescale\n 1ns\n$end\n$scope module tb $end\n$var wire 1 ! a $end\n$var wire 5 \" v [4:0] $end\n"     \
    "$scope module dut $end\n$var wire 1 ! alias $end\n$upscope $end\n$var wire 35 # w [34:0] $end\n"        \
    "$var real 64 $ vdd $end\n$var string 0 % state $end\n$var wire 1 & twin $end\n$upscope $end\n$enddefinitions $end\n"

static Text convert(const char *vcd, const char *option) {
    write_file("a.vcd", vcd, strlen(vcd));
    return RUN_TOOL("a.fst", "vcd2fst", option, "a.vcd", "a.fst");
}

/* One signal changes at each time, because FST does not keep the order within a time. */
static Text make_vcd(int round_count) {
    Text vcd = {0};
    text_add(&vcd, HEAD);
    for (int i = 0, time = 0; i < round_count; i++, time += 70) {
        text_printf(&vcd, "#%d\n%c!\n#%d\nb%s \"\n", time, "01xz"[i % 4], time + 1,
                    i % 3 ? "10110" : "0xz01");
        text_printf(&vcd, "#%d\nb10%d%d0000000000000000000000000000011 #\n", time + 2, i % 2, i / 7 % 2);
        text_printf(&vcd, "#%d\nr%g $\nsIDLE %%\n#%d\n%d&\n", time + 3, i % 50 * 0.125, time + 4, i % 2);
    }
    return vcd;
}

TEST(every_packing_gives_what_the_vcd_gives) {
    static const char *const options[] = {"--zlibpack", "--fourpack", "--fastpack", "--compress"};
    const char *start = "0 tb.a=0; 0 tb.dut.alias=0; 1000 tb.v=0xz01; ";
    Text vcd = make_vcd(9000); /* Past 64 KiB a signal, FastLZ changes to level 2. */
    Text expected = list_bytes(vcd.data, vcd.length, SIZE_MAX, &(TraceOptions){0});
    assert_contains(expected.data, start);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        Text file = convert(vcd.data, options[i]);
        Text listing = list_bytes(file.data, file.length, SIZE_MAX, &(TraceOptions){0});
        const char *after_first_values = strstr(listing.data, "; 70000 ");
        assert_true(after_first_values && strcmp(after_first_values, strstr(expected.data, "; 70000 ")) == 0);
        text_free(&listing), text_free(&file);
    }
    text_free(&expected), text_free(&vcd);
}

TEST(values_run_on_through_several_blocks) {
    static const char bench[] =
        "`timescale 1ns/1ns\nmodule tb; reg [3:0] n = 0; initial begin\n"
        "$dumpfile(\"b.fst\"); $dumpvars; repeat (9) begin #1 n = n + 1; if (n % 3 == 0) $dumpflush; end\n"
        "#1 $finish; end endmodule\n";
    write_file("b.v", bench, strlen(bench));
    Text program = RUN_TOOL("b.vvp", "iverilog", "-o", "b.vvp", "b.v");
    text_free(&program);
    assert_file_listing(
        RUN_TOOL("b.fst", "vvp", "b.vvp", "-fst"),
        "0 tb.n=0000; 1000 tb.n=0001; 2000 tb.n=0010; 3000 tb.n=0011; 4000 tb.n=0100; 5000 tb.n=0101; "
        "6000 tb.n=0110; 7000 tb.n=0111; 8000 tb.n=1000; 9000 tb.n=1001; 10000 end\n");
}

TEST(signals_with_the_same_changes_share_them) {
    Text file = convert(
        "$timescale\n 1ps\n$end\n$var wire 1 ! a $end\n$var wire 1 \" b $end\n$var wire 1 # c $end\n$enddefinitions $end\n"
        "#0\n0!\n0\"\n0#\n#5\n1!\n1\"\n1#\n#8\n",
        "--fourpack");
    assert_file_listing(file, "5 a=1; 5 b=1; 5 c=1; 8 end\n");
}

TEST(dumpoff_is_a_gap) {
    assert_file_listing(convert("$timescale\n 1ps\n$end\n$var wire 1 ! a $end\n$enddefinitions $end\n"
                                "#0\n1!\n#3\n$dumpoff\nx!\n$end\n#7\n$dumpon\n0!\n$end\n#9\n",
                                "--fourpack"),
                        "0 a=1; 3 gap; 7 a=0; 9 end\n");
}

TEST(an_instrument_stays_sampled) {
    assert_file_listing(
        convert(
            "$version\n libsigrok 0.5.2\n$end\n$timescale\n 1ns\n$end\n$var wire 1 ! a $end\n$enddefinitions $end\n"
            "#0\n0!\n#20\n1!\n#30\n0!\n#60\n1!\n#70\n",
            "--fourpack"),
        "within 10000: 0 a=0; 20000 a=1; ");
}

TEST(unwanted_signals_are_not_decoded) {
    Text vcd = make_vcd(10);
    Text file = convert(vcd.data, "--fourpack");
    Error error;
    TraceBatch batch;
    Trace *trace = trace_open("a.fst", &(TraceOptions){0}, &error);
    assert_ok(trace && batch_init(&batch, &error), error);
    trace->table.channels[0].wanted = true;
    assert_ok(trace_read(trace, &batch, &error), error);
    assert_true(batch.last);
    assert_int_equal(batch.change_count, 10);
    batch_free(&batch);
    trace_close(trace);
    text_free(&file), text_free(&vcd);
}

TEST(damage_never_crashes_and_any_cut_is_noticed) {
    static const char *const options[] = {"--zlibpack", "--fourpack", "--fastpack", "--compress"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        Text vcd = make_vcd(12 + (int)i);
        Text file = convert(vcd.data, options[i]);
        assert_survives_damage(file.data, file.length, true);
        text_free(&file), text_free(&vcd);
    }
}

TEST(an_unfinished_file_is_refused) {
    Text file = convert(HEAD "#0\n0!\n", "--fourpack");
    file.data[330] = (char)255;
    assert_file_listing(file, "error: test: the FST file is unfinished");
}

TEST(fastlz_checks_its_bounds) {
    uint8_t bytes[8] = {0};
    assert_true(fastlz_unpack((const uint8_t *)"\x01xy\x60\x01", 5, bytes, 7));
    assert_string_equal((char *)bytes, "xyxyxyx");
    assert_false(fastlz_unpack((const uint8_t *)"\x01xy\x60\x01", 5, bytes, 6));
    assert_false(fastlz_unpack((const uint8_t *)"\x01xy\x60\x02", 5, bytes, 7));
    assert_false(fastlz_unpack((const uint8_t *)"\x01xy\x60", 4, bytes, 7));
    assert_false(fastlz_unpack((const uint8_t *)"\x02xy", 3, bytes, 3));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_packing_gives_what_the_vcd_gives),
        cmocka_unit_test(values_run_on_through_several_blocks),
        cmocka_unit_test(signals_with_the_same_changes_share_them),
        cmocka_unit_test(dumpoff_is_a_gap),
        cmocka_unit_test(an_instrument_stays_sampled),
        cmocka_unit_test(unwanted_signals_are_not_decoded),
        cmocka_unit_test(damage_never_crashes_and_any_cut_is_noticed),
        cmocka_unit_test(an_unfinished_file_is_refused),
        cmocka_unit_test(fastlz_checks_its_bounds),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}

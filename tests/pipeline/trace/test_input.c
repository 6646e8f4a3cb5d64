#include "support/capture_files.h"
#include "support/listing.h"
#include "support/test.h"

#include <unistd.h>

#define HEAD "$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n#0 0!\n"
#define TAIL "#5 1!\n#9\n"
#define LISTING "0 a=0; 5000 a=1; 9000 end\n"

static const char *const tools[][2] = {{"gzip", "a.gz"}, {"xz", "a.xz"}, {"zstd", "a.zst"}};

static Text compress(size_t tool, const void *bytes, size_t count) {
    write_file("a", bytes, count);
    return RUN_TOOL(tools[tool][1], tools[tool][0], "-1", "-qkf", "a");
}

TEST(compressed_files_are_read_and_any_cut_is_noticed) {
    for (size_t tool = 0; tool < COUNT_OF(tools); tool++) {
        Text file = compress(tool, HEAD TAIL, strlen(HEAD TAIL));
        assert_survives_damage(file.data, file.length, true);
        assert_bytes_listing(file.data, file.length - 1, 0,
                             "data is cut short; to judge what is there, unpack it first");
        assert_file_listing(file, LISTING);
    }
}

TEST(joined_files_are_one) {
    for (size_t tool = 0; tool < COUNT_OF(tools); tool++) {
        Text file = compress(tool, HEAD, strlen(HEAD));
        Text tail = compress(tool, TAIL, strlen(TAIL));
        text_add_bytes(&file, tail.data, tail.length);
        text_free(&tail);
        assert_file_listing(file, LISTING);
    }
}

TEST(layers_are_taken_off_up_to_a_limit) {
    Text file = ZIP(MEMBER("version", "2"), MEMBER("logic-1", "\0\1"),
                    MEMBER("metadata", "[device 1]\ncapturefile=logic-1\nunitsize=1\nprobe1=a\n"));
    for (size_t layers = 1; layers <= 5; layers++) {
        const Text packed = compress(layers % COUNT_OF(tools), file.data, file.length);
        text_free(&file);
        file = packed;
        assert_bytes_listing(file.data, file.length, 0,
                             layers < 5 ? "0 a=0; 1 a=1; 2 end\n" : "more than the limit of 4 times");
    }
    text_free(&file);
}

TEST(a_raw_pixel_may_look_like_gzip) {
    static const char words[] = "\x1F\x8B\x08\x00\x1F\x8B\x08\x00\x1F\x8B\x08\x00\x1F\x8B\x08\x00";
    const TraceOptions options = {.format = "raw-rgb"};
    Text plain = list_bytes(words, sizeof words - 1, SIZE_MAX, &options);
    assert_contains(text_string(&plain), "0 b=00011111; 0 g=10001011; 0 r=00001000; ");
    Text file = compress(0, words, sizeof words - 1);
    Text unpacked = list_bytes(file.data, file.length, SIZE_MAX, &options);
    assert_string_equal(text_string(&unpacked), text_string(&plain));
    text_free(&plain), text_free(&file), text_free(&unpacked);
}

/* The writer stays open, so a reader that waited for more would hang until the alarm. */
TEST(a_live_pipe_is_read_as_far_as_it_goes) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], HEAD TAIL, strlen(HEAD TAIL)), strlen(HEAD TAIL));
    char path[32];
    format_into(path, sizeof path, "/dev/fd/%d", ends[0]);
    alarm(60);
    Error error;
    TraceBatch batch;
    Trace *trace = trace_open(path, &(TraceOptions){0}, &error);
    assert_ok(trace && batch_init(&batch, &error), error);
    trace->table.channels[0].wanted = true;
    assert_ok(trace_read(trace, &batch, &error), error);
    alarm(0);
    assert_true(batch.change_count > 0 && !batch.last);
    batch_free(&batch);
    trace_close(trace);
    close(ends[0]), close(ends[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(compressed_files_are_read_and_any_cut_is_noticed),
        cmocka_unit_test(joined_files_are_one),
        cmocka_unit_test(layers_are_taken_off_up_to_a_limit),
        cmocka_unit_test(a_raw_pixel_may_look_like_gzip),
        cmocka_unit_test(a_live_pipe_is_read_as_far_as_it_goes),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}

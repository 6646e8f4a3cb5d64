#include "support/capture_files.h"
#include "support/listing.h"
#include "support/test.h"

#define VERSION MEMBER("version", "2")
#define METADATA(keys) MEMBER("metadata", "[global]\nunitsize=7\n[device 1]\ncapturefile=logic-1\n" keys)
#define ONE_PROBE METADATA("unitsize=1\nsamplerate=1 MHz\nprobe1=a\n")

TEST(sigrok_probes_keep_their_bit) {
    Text file = ZIP(
        MEMBER("logic-1", "\x00\x00\xEF\x00\x10\x01\x10\x00"), MEMBER("version", "1\n"),
        METADATA(
            "unitsize = 2\r\n total probes = 32\r\nsamplerate = 2.5 mHz\r\nprobe5 = R/L\r\nprobe9 = b c\r\nprobe17 = beyond\r\n"));
    assert_survives_damage(file.data, file.length, true);
    assert_file_listing(
        file, "within 400000: 0 R/L=0; 0 b c=0; 800000 R/L=1; 800000 b c=1; 1200000 b c=0; 1600000 end\n");
    assert_file_listing(ZIP(VERSION, METADATA("unitsize=5\nsamplerate=1GHz\nprobe1=a\nprobe34=z\n"),
                            MEMBER("logic-1-1", "\1\0\0\0\0\1\0"), MEMBER("logic-1-2", "\0\0\2")),
                        "0 a=1; 0 z=0; 1000 z=1; 2000 end\n");
}

TEST(sigrok_chunks_are_joined_by_number) {
    assert_file_listing(ZIP(VERSION, ONE_PROBE, MEMBER("logic-1-1", "\0"), MEMBER("logic-1-10", "\1"),
                            MEMBER("logic-1-2", "\0"), MEMBER("logic-1-3", ""), MEMBER("logic-1-4", "\0"),
                            MEMBER("logic-1-5", "\0"), MEMBER("logic-1-6", "\0"), MEMBER("logic-1-7", "\0"),
                            MEMBER("logic-1-8", "\0"), MEMBER("logic-1-9", "\0")),
                        "0 a=0; 8000000 a=1; 9000000 end\n");
}

TEST(sigrok_finds_every_change_at_every_sample_size) {
    enum { SAMPLES = 70000 };
    for (unsigned size = 1; size <= 8; size++) {
        Text metadata = {0};
        Text expected = {0};
        text_printf(&metadata, "[device 1]\ncapturefile=logic-1\nunitsize=%u\nprobe%u=a\n", size, size * 8);
        uint8_t *samples = calloc(SAMPLES, size);
        assert_non_null(samples);
        for (unsigned i = 0, level = 1, next = 0, step = 1; i < SAMPLES; i++) {
            if (i == next) {
                level ^= 1;
                text_printf(&expected, "%u a=%u; ", i, level);
                next += step++ % 600;
                next += next == i;
            }
            samples[i * size + size - 1] = (uint8_t)(level << 7 | (i / 1000 % 2 ? i & 1 : 0));
        }
        text_printf(&expected, "%d end\n", SAMPLES);
        Text file = ZIP(VERSION, TEXT_MEMBER("metadata", metadata),
                        (ZipMember){"logic-1", samples, (size_t)SAMPLES * size});
        Text listing = list_bytes(file.data, file.length, SIZE_MAX, &(TraceOptions){0});
        assert_string_equal(text_string(&listing) + strlen("unscaled: "), expected.data);
        free(samples);
        text_free(&listing), text_free(&file), text_free(&metadata), text_free(&expected);
    }
}

TEST(sigrok_analog_is_merged_in_time) {
    Text volts = {0};
    PACK(&volts, "fff", 0.5, 0.5, 3.25);
    assert_file_listing(ZIP(VERSION, METADATA("unitsize=1\nsamplerate=1 MHz\nprobe1=a\nanalog2=vdd\n"),
                            MEMBER("logic-1-1", "\0\1\1"), TEXT_MEMBER("analog-1-2-1", volts)),
                        "0 a=0; 0 vdd=0.5; 1000000 a=1; 2000000 vdd=3.25; 3000000 end\n");
    assert_file_listing(ZIP(VERSION, MEMBER("metadata", "[device 1]\nsamplerate=5 Hz\nanalog1=CH1\n"),
                            TEXT_MEMBER("analog-1-1-1", volts)),
                        "0 CH1=0.5; 400000000000 CH1=3.25; ");
    text_free(&volts);
}

TEST(sigrok_without_a_rate_takes_the_given_one) {
    Text file = ZIP(VERSION, METADATA("unitsize=1\nprobe1=a\n"), MEMBER("logic-1", "\0\1"));
    assert_bytes_listing(file.data, file.length, 1e8, "within 10000: 0 a=0; 10000 a=1; 20000 end\n");
    assert_file_listing(file, "unscaled: 0 a=0; 1 a=1; 2 end\n");
}

TEST(sigrok_faults_are_named) {
    assert_file_listing(ZIP(MEMBER("version", "3"), ONE_PROBE),
                        "error: test: sigrok session version '3' is not known");
    assert_file_listing(ZIP(VERSION), "the member 'metadata' is missing");
    assert_file_listing(ZIP(VERSION, ONE_PROBE), "the member 'logic-1-1' is missing");
    assert_file_listing(ZIP(VERSION, ONE_PROBE, MEMBER("logic-1-1", "\0"), MEMBER("logic-1-3", "\0")),
                        "the member 'logic-1-2' is missing");
    assert_file_listing(ZIP(VERSION, METADATA("unitsize=2\nprobe1=a\n"), MEMBER("logic-1", "\0")),
                        "in the middle of a sample");
    assert_file_listing(ZIP(VERSION, METADATA("unitsize=9\nprobe1=a\n")),
                        "'unitsize' is '9', not a number up to the limit of 8");
    assert_file_listing(ZIP(VERSION, METADATA("probe1=a\n")), "'unitsize' is missing");
    assert_file_listing(ZIP(VERSION, METADATA("samplerate=fast\n")),
                        "the samplerate 'fast' is not a frequency");
}

TEST(a_changed_sample_fails_its_checksum) {
    Text file =
        ZIP(MEMBER("L-0/0", "QRSTUVWX"), MEMBER("header", "[version]\nversion=3\n[header]\nprobe0=a\n"));
    const uint8_t *bytes = (const uint8_t *)file.data;
    file.data[30 + bytes[26] + bytes[28] + 4] ^= 1; /* Past the local header, its name and its extra field. */
    assert_file_listing(file, "error: test: the member 'L-0/0' is damaged");
}

#define DSVIEW(version, keys)                                                                                \
    MEMBER("header", "[version]\nversion = " version "\n[header]\nsamplerate = 400 MHz\n" keys)

TEST(dsview_planes_pair_with_probes_in_order) {
    Text file = ZIP(DSVIEW("2", "total samples = 70\nprobe0 = a\nprobe3 = b\n"), MEMBER("L-1/1", "\x7F"),
                    MEMBER("L-1/0", "\x02\0\0\0\0\0\0\x80"),
                    MEMBER("L-2/0", "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF"), MEMBER("L-2/1", "\0"));
    assert_survives_damage(file.data, file.length, true);
    assert_file_listing(
        file, "within 2500: 0 a=0; 0 b=1; 2500 a=1; 5000 a=0; 157500 a=1; 160000 b=0; 175000 end\n");
    assert_file_listing(ZIP(DSVIEW("3", "total samples = 1000\nprobe0 = a\n"), MEMBER("L-0/0", "\xFF")),
                        "0 a=1; 20000 end\nthe file holds 8 of the capture's 1000 samples");
}

TEST(dsview_faults_are_named) {
    assert_file_listing(ZIP(DSVIEW("1", "")), "DSView file version 1 is not known");
    assert_file_listing(ZIP(DSVIEW("3", "device mode = 1\n")), "only DSView's logic mode is read");
    assert_file_listing(ZIP(DSVIEW("3", "probe0 = a\nprobe1 = b\n"), MEMBER("L-0/0", "\0")),
                        "names 2 probes, but the data");
    assert_file_listing(
        ZIP(DSVIEW("3", "probe0 = a\nprobe1 = b\n"), MEMBER("L-0/0", "\0"), MEMBER("L-1/0", "\0\0")),
        "'L-1/' is not as long");
}

TEST(other_archives_say_what_to_do) {
    assert_file_listing(ZIP(MEMBER("xl/workbook.xml", "")),
                        "error: test: a spreadsheet is not read; save it as CSV");
    assert_file_listing(ZIP(MEMBER("digital.csv", "")), "if a capture is inside, unpack it");
    assert_listing("PK\3\4 and nothing more", "error: test: the zip archive is damaged or cut short");
    assert_listing("\x7F\1\n\1\nData save2", "(.logicdata) is not read; in Logic, export the data as CSV");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sigrok_probes_keep_their_bit),
        cmocka_unit_test(sigrok_chunks_are_joined_by_number),
        cmocka_unit_test(sigrok_finds_every_change_at_every_sample_size),
        cmocka_unit_test(sigrok_analog_is_merged_in_time),
        cmocka_unit_test(sigrok_without_a_rate_takes_the_given_one),
        cmocka_unit_test(sigrok_faults_are_named),
        cmocka_unit_test(a_changed_sample_fails_its_checksum),
        cmocka_unit_test(dsview_planes_pair_with_probes_in_order),
        cmocka_unit_test(dsview_faults_are_named),
        cmocka_unit_test(other_archives_say_what_to_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

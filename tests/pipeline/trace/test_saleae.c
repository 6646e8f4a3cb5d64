#include "support/capture_files.h"
#include "support/listing.h"
#include "support/test.h"

#include <sys/stat.h>

static Text begin_file(double version, double type) {
    Text file = {0};
    text_add(&file, "<SALEAE>");
    PACK(&file, "ii", version, type);
    return file;
}

static Text digital_export(void) {
    Text file = begin_file(0, 0);
    PACK(&file, "iddqddd", 1, -1.234e-8, 9.87e-8, 3, 2e-8, 4e-8, 8e-8);
    return file;
}

TEST(an_export_is_named_after_its_file) {
    Text file = digital_export();
    assert_survives_damage(file.data, file.length, true);
    assert_file_listing(file,
                        "within 20000: -12340 test=1; 20000 test=0; 40000 test=1; 80000 test=0; 98700 end\n");
}

TEST(version_1_states_its_rate_and_has_gaps) {
    Text file = begin_file(1, 0);
    PACK(&file, "qidddqdidddq", 2, 0, 1e8, 0, 5e-8, 1, 2e-8, 1, 1e8, 9e-8, 1e-7, 0);
    assert_survives_damage(file.data, file.length, true);
    assert_file_listing(file, "within 10000: 0 test=0; 20000 test=1; 50000 gap; 90000 test=1; 100000 end\n");
    file = begin_file(1, 1);
    PACK(&file, "qdddqqff", 1, -1e-6, 0, 2e6, 2, 2, 0.5, 1.5);
    assert_survives_damage(file.data, file.length, true);
    assert_file_listing(file, "within 1000000: -1000000 test=0.5; 0 test=1.5; 1000000 end\n");
}

static void write_export(const char *path, Text file) {
    write_file(path, file.data, file.length);
    text_free(&file);
}

static void assert_folder(const char *path, const char *expected) {
    Error error;
    Text listing = list_trace(trace_open(path, &(TraceOptions){0}, &error), &error);
    assert_contains(text_string(&listing), expected);
    text_free(&listing);
}

TEST(a_folder_pools_its_grid_and_stops_at_the_earliest_end) {
    assert_int_equal(mkdir("export", 0700), 0);
    assert_folder("export", "error: export: a folder is read as a Saleae binary export, but this one has no");
    write_export("export/digital_2.bin", digital_export());
    Text file = begin_file(0, 0);
    PACK(&file, "iddqd", 0, -1.234e-8, 7e-8, 1, 3e-8);
    write_export("export/digital_10.bin", file);
    file = begin_file(0, 1);
    PACK(&file, "dqqqff", 0, 4e7, 2, 2, 0, 3.25);
    write_export("export/analog_0.bin", file);
    assert_folder(
        "export",
        "within 10000 50000: -12340 digital_2=1; -12340 digital_10=0; 0 analog_0=0; 20000 digital_2=0; "
        "30000 digital_10=1; 40000 digital_2=1; 50000 analog_0=3.25; 70000 end\n");
}

TEST(export_faults_are_named) {
    assert_file_listing(begin_file(2, 0), "export version 2, type 0 is not known");
    assert_file_listing(begin_file(3, 100), "this is a member of a Saleae .sal file");
    Text file = begin_file(0, 0);
    PACK(&file, "iddq", 0, 0, 1, 1e18);
    assert_file_listing(file, "it declares more data than it holds");
    file = begin_file(0, 0);
    PACK(&file, "iddqdd", 0, 0, 1, 2, 0.5, 0.25);
    assert_file_listing(file, "error: test: byte 52: an edge is earlier");
}

static Text begin_member(double version, double chunk_count) {
    Text member = begin_file(version, 100);
    PACK(&member, "bdqdbbq", 1, 1e8, 0, 0, 0, 0, chunk_count);
    return member;
}

#define SETTINGS(data)                                                                                       \
    "{\"data\": {" data                                                                                      \
    "\"rowsSettings\": [{\"name\": \"clk\", \"channel\": {\"type\": \"Digital\", \"deviceChannel\": 3}}]},"  \
    "\"binData\": [{\"type\": \"Digital\", \"index\": 3, \"file\": \"./digital-3.bin\"}]}"

static Text session(const char *settings, Text member) {
    const Text file =
        ZIP((ZipMember){"meta.json", settings, strlen(settings)}, TEXT_MEMBER("digital-3.bin", member));
    text_free(&member);
    return file;
}

/* Runs of 2 and 130 samples, and then a chunk that goes on at the same level for 3 and changes for 1. */
static Text two_chunks(void) {
    Text member = begin_member(3, 2);
    PACK(&member, "qqhqbbb", 10, 142, 1, 3, 1, 0x41, 1);
    PACK(&member, "qqhqbb", 142, 146, 0, 2, 2, 0);
    return member;
}

TEST(a_session_has_runs_in_chunks) {
    assert_file_listing(session(SETTINGS(""), two_chunks()),
                        "within 10000: 100000 clk=1; 120000 clk=0; 1450000 clk=1; 1460000 end\n");
    assert_file_listing(
        session(
            SETTINGS(
                "\"digitalTriggerTime\": 1.2e-7, \"captureProgress\": {\"processedInterval\": {\"end\": 0.995e-6}},"),
            two_chunks()),
        "-20000 clk=1; 0 clk=0; 880000 end\n");
    Text member = begin_member(1, 1);
    PACK(&member, "qqqqqqbbqqqi", 0, 5, 5, 1e8, 1, 2, 1, 2, 1, 0, 0, 1);
    assert_file_listing(session(SETTINGS(""), member), "0 clk=1; 20000 clk=0; 50000 end\n");
}

TEST(a_trimmed_session_is_read_as_it_is_shown) {
    Text member = begin_file(2, 100);
    PACK(&member, "bdqdbqbqq", 1, 1e8, 0, 0, 1, 3, 1, 7, 1);
    PACK(&member, "qqhqbbbb", 0, 10, 0, 4, 1, 2, 2, 1);
    assert_file_listing(session(SETTINGS(""), member), ": 30000 clk=1; 50000 clk=0; 70000 end\n");
}

TEST(session_faults_are_named) {
    assert_file_listing(session(SETTINGS(""), begin_member(4, 0)),
                        "digital-3.bin: version 4 is not known (1 to 3 are); in Logic 2, export");
    assert_file_listing(session("{\"binData\": [{\"type\": \"Analog\"}]}", two_chunks()),
                        "lists no digital channel");
    assert_file_listing(session("{", two_chunks()), "error: test: meta.json");
    assert_file_listing(ZIP(MEMBER("meta.json", SETTINGS(""))), "the member 'digital-3.bin' is missing");
    Text member = begin_member(3, 1);
    PACK(&member, "qqhqb", 0, 9, 0, 1, 3);
    assert_file_listing(session(SETTINGS(""), member), "the runs do not add up");
    member = begin_member(3, 1);
    PACK(&member, "qqhq", 0, 9, 0, 1e15);
    assert_file_listing(session(SETTINGS(""), member), "a chunk declares more than the member holds");
}

/* The zip's checksum would hide these from the reader if the whole file were damaged. */
TEST(a_damaged_member_never_crashes) {
    for (size_t at = 0, length = 1; at < length; at++) {
        for (int cut = 0; cut < 2; cut++) {
            Text member = two_chunks();
            length = member.length;
            member.data[at] ^= (char)0xC1;
            member.length = cut ? at : length;
            Text file = session(SETTINGS(""), member);
            Text listing = list_bytes(file.data, file.length, SIZE_MAX, &(TraceOptions){0});
            assert_contains(text_string(&listing), cut || *listing.data == 'e' ? "error: test: " : " end\n");
            text_free(&listing);
            text_free(&file);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_export_is_named_after_its_file),
        cmocka_unit_test(version_1_states_its_rate_and_has_gaps),
        cmocka_unit_test(a_folder_pools_its_grid_and_stops_at_the_earliest_end),
        cmocka_unit_test(export_faults_are_named),
        cmocka_unit_test(a_session_has_runs_in_chunks),
        cmocka_unit_test(a_trimmed_session_is_read_as_it_is_shown),
        cmocka_unit_test(session_faults_are_named),
        cmocka_unit_test(a_damaged_member_never_crashes),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}

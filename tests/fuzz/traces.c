/* The trace formats. An input starts with a byte that chooses the panel and one that chooses the options. */
#include "fuzz/targets.h"

#include "support/capture_files.h"
#include "support/pieces.h"

#include <string.h>
#include <zlib.h>

typedef struct {
    const Panel *panel;
    bool probes;
    bool draws_page;
    double clock_hz;
    double sample_rate_hz;
    size_t piece;
    unsigned variant;
} Choices;

static Choices take_choices(Input *input) {
    static const double clocks_hz[] = {10e6, 0, 1, 1e12};
    static const double rates_hz[] = {0, 24e6, 1e9, 1};
    const unsigned first = (unsigned)take_number(input, 1);
    const unsigned second = (unsigned)take_number(input, 1);
    return (Choices){.panel = chosen_panel(first),
                     .draws_page = first / PANEL_CHOICES == 1,
                     .probes = first >= PROBE_CHOICE,
                     .clock_hz = clocks_hz[second & 3],
                     .sample_rate_hz = rates_hz[second >> 2 & 3],
                     .variant = second >> 4 & 3,
                     .piece = second >> 6 == 3 ? 61 : SIZE_MAX};
}

/* A trace that cannot be wired is read all the same, so that mangled names do not hide its values from the
 * fuzzer. */
static void exercise(Trace *trace, const Choices *choices) {
    const WiringRequest request = {0};
    const CheckOptions options = {.panel = choices->panel, .wiring = &request, .clock_hz = choices->clock_hz};
    if (trace && choices->probes)
        exercise_probe(trace, &request, choices->clock_hz);
    else if (trace && !exercise_checker(trace, options, choices->draws_page))
        exercise_reader(trace);
    trace_close(trace);
}

static void read_file(Input file, const char *format, const Choices *choices) {
    const TraceOptions options = {format, choices->sample_rate_hz, panel_lane_count(choices->panel), NULL};
    Error error = {""};
    Stream *stream = choices->piece == SIZE_MAX ? stream_open(input_file(file), NULL, &error)
                                                : stream_from_memory("/proc/self/pipe", file.bytes, file.size,
                                                                     choices->piece, &error);
    PROMISE(stream);
    Trace *trace = trace_open_stream(stream, &options, &error);
    PROMISE(trace || strstr(error.message, "/proc/self/"));
    exercise(trace, choices);
}

/* What a member's own header and its entry in the directory share. It is stored: deflating is slow. */
static void add_description(Text *zip, const char *name, Input content) {
    PACK(zip, "hhhiiiihh", 10, 0, 0, 0, crc32(0, content.bytes, (uInt)content.size), content.size,
         content.size, strlen(name), 0);
}

/* Checksums would stop a fuzzer, so the input has only the members. An empty one is left out. */
static void read_zip(Input input, const char *const *names, const Choices *choices) {
    Text zip = {0};
    Text directory = {0};
    int count = 0;
    for (; *names; names++) {
        const Input content = take_part(&input);
        if (content.size == 0)
            continue;
        text_add(&directory, "PK\1\2\3\3");
        add_description(&directory, *names, content);
        PACK(&directory, "hhhii", 0, 0, 0, 0, zip.length);
        text_add(&directory, *names);
        text_add(&zip, "PK\3\4");
        add_description(&zip, *names, content);
        text_add(&zip, *names);
        text_add_bytes(&zip, content.bytes, content.size);
        count++;
    }
    const size_t members_size = zip.length;
    text_add_bytes(&zip, directory.data, directory.length);
    text_add(&zip, "PK\5\6");
    PACK(&zip, "ihhiih", 0, count, count, directory.length, members_size, 0);
    read_file((Input){(const uint8_t *)zip.data, zip.length}, NULL, choices);
    text_free(&zip);
    text_free(&directory);
}

void fuzz_vcd(Input input) {
    const Choices choices = take_choices(&input);
    read_file(input, choices.variant < 2 ? NULL : "vcd", &choices);
    if (choices.variant == 1)
        PROMISE(compare_pieces(input_file(input), 16 + input.size % 128).is_same);
}

void fuzz_csv(Input input) {
    const Choices choices = take_choices(&input);
    read_file(input, choices.variant < 2 ? NULL : "csv", &choices);
}

void fuzz_fst(Input input) {
    const Choices choices = take_choices(&input);
    read_file(input, choices.variant < 2 ? NULL : "fst", &choices);
}

/* Raw words, which reach the raster most directly, and whatever is compressed or zipped. */
void fuzz_raw(Input input) {
    const Choices choices = take_choices(&input);
    const char *format = panel_lane_count(choices.panel) > 0 ? "raw-lvds" : "raw-rgb";
    read_file(input, choices.variant < 3 ? format : NULL, &choices);
}

/* sigrok's and DSView's. */
void fuzz_session(Input input) {
    static const char *const sigrok[] = {"version",      "metadata", "logic-1-1", "logic-1-2",
                                         "analog-1-9-1", "logic-1",  NULL};
    static const char *const dsview[] = {"header", "L-0/0", "L-1/0", "L-2/0",
                                         "L-3/0",  "L-0/1", "L-1/1", NULL};
    const Choices choices = take_choices(&input);
    read_zip(input, choices.variant < 2 ? sigrok : dsview, &choices);
}

/* A session, or a binary export. */
void fuzz_saleae(Input input) {
    static const char *const names[] = {"meta.json", "digital-0.bin", "digital-1.bin", NULL};
    const Choices choices = take_choices(&input);
    if (choices.variant < 2)
        read_zip(input, names, &choices);
    else
        read_file(input, NULL, &choices);
}

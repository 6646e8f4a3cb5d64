/* The detailed timings of an EDID's first block and of its CTA extensions, as bytes or as a dump in hex. */
#include "analysis/settings/dialects/hex_dump.h"
#include "analysis/settings/file.h"

#define BLOCK_SIZE 128
#define BLOCK_LIMIT 8
#define TIMING_SIZE 18
#define FIRST_TIMING 54
#define EXTENSION_COUNT 126
#define CTA_TAG 2

static const uint8_t header[] = {0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0};

typedef struct {
    uint8_t bytes[BLOCK_LIMIT * BLOCK_SIZE];
    size_t count;
} Edid;

/* `start` is the dump's first line, or the binary file. */
static void load(Spot start, Edid *edid) {
    if (!start.source->is_binary) {
        edid->count = hex_dump_read(start, edid->bytes, sizeof edid->bytes);
        return;
    }
    edid->count = MIN(start.source->text.length, sizeof edid->bytes);
    memcpy(edid->bytes, start.source->text.data, edid->count);
}

static bool is_intact(const Edid *edid, size_t block) {
    unsigned sum = 0;
    for (size_t i = block * BLOCK_SIZE; i < MIN((block + 1) * BLOCK_SIZE, edid->count); i++)
        sum += edid->bytes[i];
    return edid->count >= (block + 1) * BLOCK_SIZE && sum % 256 == 0;
}

static unsigned count_at(const uint8_t *timing, unsigned low_byte, unsigned high_bits) {
    return timing[low_byte] | high_bits << 8;
}

static bool add_timing(SettingsFile *file, Candidate candidate, const uint8_t *timing) {
    Text name = {0};
    text_printf(&name, "%ux%u", count_at(timing, 2, timing[4] >> 4), count_at(timing, 5, timing[7] >> 4));
    return ctext_keep(&file->text, &name, &candidate.name) && settings_file_add(file, candidate);
}

/* A handle is the timing's place among the bytes. A damaged EDID is a candidate too, so that it is not passed
 * over in silence. */
static bool find_timings(SettingsFile *file, const Dialect *dialect, Spot start) {
    Edid edid;
    load(start, &edid);
    Candidate candidate = {dialect, .spot = spot_at(start, (Slice){start.text.start, 0})};
    if (!is_intact(&edid, 0))
        return settings_file_add(file, candidate);
    for (size_t block = 0; block <= edid.bytes[EXTENSION_COUNT] && is_intact(&edid, block); block++) {
        const uint8_t *bytes = edid.bytes + block * BLOCK_SIZE;
        const size_t first = block == 0                             ? FIRST_TIMING
                             : bytes[0] == CTA_TAG && bytes[2] >= 4 ? bytes[2]
                                                                    : BLOCK_SIZE;
        for (size_t at = first; at + TIMING_SIZE < BLOCK_SIZE; at += TIMING_SIZE) {
            candidate.handle = block * BLOCK_SIZE + at;
            if (!bytes[at] && !bytes[at + 1])
                continue;
            if (!add_timing(file, candidate, bytes + at))
                return false;
            candidate.rank = RANK_NOT_PREFERRED;
        }
    }
    return true;
}

static bool find_in_bytes(SettingsFile *file) {
    const Text *bytes = &settings_file_source(file)->text;
    return bytes->length < sizeof header || memcmp(bytes->data, header, sizeof header) != 0 ||
           find_timings(file, &edid_dialect, settings_file_start(file));
}

static bool find_in_hex(SettingsFile *file) {
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        uint8_t start[sizeof header];
        if (hex_dump_read(line, start, sizeof start) == sizeof start &&
            memcmp(start, header, sizeof header) == 0 && !find_timings(file, &edid_hex_dialect, line))
            return false;
    }
    return true;
}

static void take_axis(Setting *settings, Spot spot, unsigned active, unsigned blank, unsigned front_porch,
                      unsigned sync) {
    const double counts[] = {active, front_porch, sync, (double)blank - front_porch - sync};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        setting_take(&settings[i], counts[i], spot);
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    const Spot spot = settings->spot;
    Edid edid;
    load(spot.source->is_binary ? spot : spot_whole_line(candidate->spot), &edid);
    if (edid.count < BLOCK_SIZE)
        return SPOT_FAIL(file->error, spot, "the EDID ends after %zu of its %d bytes", edid.count,
                         BLOCK_SIZE);
    if (!is_intact(&edid, 0))
        return SPOT_FAIL(file->error, spot, "the EDID's checksum is wrong, so a byte of it is");
    const uint8_t *timing = edid.bytes + candidate->handle;
    const unsigned high = timing[11];
    const unsigned flags = timing[17];
    if (flags & 0x80)
        return settings_refuse_scan(file->error, spot, "an interlaced timing");
    setting_take(&settings->of[FIELD_CLOCK], count_at(timing, 0, timing[1]), spot);
    take_axis(&settings->of[FIELD_H_ACTIVE], spot, count_at(timing, 2, timing[4] >> 4),
              count_at(timing, 3, timing[4] & 15), count_at(timing, 8, high >> 6),
              count_at(timing, 9, high >> 4 & 3));
    take_axis(&settings->of[FIELD_V_ACTIVE], spot, count_at(timing, 5, timing[7] >> 4),
              count_at(timing, 6, timing[7] & 15), (unsigned)timing[10] >> 4 | (high >> 2 & 3) << 4,
              (timing[10] & 15u) | (high & 3) << 4);
    if ((flags & 0x18) == 0x18) { /* Only separate digital syncs have two polarities. */
        setting_take(&settings->of[FIELD_HSYNC_LEVEL], flags >> 1 & 1, spot);
        setting_take(&settings->of[FIELD_VSYNC_LEVEL], flags >> 2 & 1, spot);
    }
    if (edid.bytes[EXTENSION_COUNT] > 0 &&
        !is_intact(&edid, MIN(edid.bytes[EXTENSION_COUNT], BLOCK_LIMIT - 1)))
        settings_note(settings, "an extension block of the EDID is missing or damaged, and is not read");
    return true;
}

#define EDID_KEYS                                                                                            \
    {                                                                                                        \
        KEY("H addressable"), KEY("H front porch"), KEY("H sync width"), KEY("H back porch"),                \
            KEY("V addressable"), KEY("V front porch"), KEY("V sync width"), KEY("V back porch"),            \
            {"pixel clock", .unit = IN_10_KHZ}, LEVEL_KEY("H sync", "negative", "positive"),                 \
            LEVEL_KEY("V sync", "negative", "positive")                                                      \
    }

const Dialect edid_dialect = {
    "edid", "EDID", IN_BYTES, AS_LENGTHS, " ", .keys = EDID_KEYS, .find = find_in_bytes, .read = read};
const Dialect edid_hex_dialect = {
    "edid", "EDID", IN_LINES, AS_LENGTHS, " ", .keys = EDID_KEYS, .find = find_in_hex, .read = read};

/* Linux's struct display_timing, and struct videomode, which has one value for its three. */
#include "analysis/settings/dialects/drm.h"
#include "analysis/settings/members.h"

/* The bits of each level are its low one and the next; those of each edge are its rising one and the next. */
static const unsigned first_bits[] = {0, 2, 4, 6, 11};
#define SCAN_BITS (7u << 8)

static const VendorConstant constants[] = {
    {"DISPLAY_FLAGS_HSYNC_LOW", 1 << 0},       {"DISPLAY_FLAGS_HSYNC_HIGH", 1 << 1},
    {"DISPLAY_FLAGS_VSYNC_LOW", 1 << 2},       {"DISPLAY_FLAGS_VSYNC_HIGH", 1 << 3},
    {"DISPLAY_FLAGS_DE_LOW", 1 << 4},          {"DISPLAY_FLAGS_DE_HIGH", 1 << 5},
    {"DISPLAY_FLAGS_PIXDATA_POSEDGE", 1 << 6}, {"DISPLAY_FLAGS_PIXDATA_NEGEDGE", 1 << 7},
    {"DISPLAY_FLAGS_INTERLACED", 1 << 8},      {"DISPLAY_FLAGS_DOUBLESCAN", 1 << 9},
    {"DISPLAY_FLAGS_DOUBLECLK", 1 << 10},      {"DISPLAY_FLAGS_SYNC_POSEDGE", 1 << 11},
    {"DISPLAY_FLAGS_SYNC_NEGEDGE", 1 << 12},   {NULL, 0},
};

static bool find(SettingsFile *file) {
    static const char *const marks[] = {"hactive", NULL};
    return members_find_modes(file, &display_timing_dialect, marks);
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    const Members members = {file, candidate->handle, constants, NULL};
    Setting flags = {.standing = NOT_STATED};
    if (!members_read_keys(&members, NAN, settings) || !members_read(&members, "flags", NAN, &flags))
        return false;
    for (Field field = 0; field <= FIELD_CLOCK; field++)
        settings->of[field].key.form = settings->of[field].is_range ? "{ $, $, $ }" : NULL;
    for (Field field = FIELD_HSYNC_LEVEL; field <= FIELD_SYNC_EDGE; field++) {
        const uint32_t first = UINT32_C(1) << first_bits[field - FIELD_HSYNC_LEVEL];
        const bool is_edge = field >= FIELD_DATA_EDGE;
        settings_take_flag(settings, field, &flags, first << is_edge, first << !is_edge);
    }
    return (!(setting_bits(&flags) & SCAN_BITS) ||
            settings_refuse_scan(file->error, flags.spot, "a mode that is interlaced or doubled")) &&
           drm_read_description(file, candidate->handle, settings);
}

const Dialect display_timing_dialect = {
    "display-timing",
    "display_timing",
    IN_C,
    AS_LENGTHS,
    " = ",
    .keys = {KEY("hactive"), KEY("hfront_porch"), KEY("hsync_len"), KEY("hback_porch"), KEY("vactive"),
             KEY("vfront_porch"), KEY("vsync_len"), KEY("vback_porch"), KEY("pixelclock"),
             FLAG_KEY("flags", "DISPLAY_FLAGS_HSYNC_LOW", "DISPLAY_FLAGS_HSYNC_HIGH"),
             FLAG_KEY("flags", "DISPLAY_FLAGS_VSYNC_LOW", "DISPLAY_FLAGS_VSYNC_HIGH"),
             FLAG_KEY("flags", "DISPLAY_FLAGS_DE_LOW", "DISPLAY_FLAGS_DE_HIGH"),
             FLAG_KEY("flags", "DISPLAY_FLAGS_PIXDATA_NEGEDGE", "DISPLAY_FLAGS_PIXDATA_POSEDGE"),
             FLAG_KEY("flags", "DISPLAY_FLAGS_SYNC_NEGEDGE", "DISPLAY_FLAGS_SYNC_POSEDGE")},
    .find = find,
    .read = read,
};

/* The configuration of LovyanGFX's Bus_RGB, which Bus_RGB.cpp writes to the ESP32-S3's registers itself. */
#include "analysis/settings/members.h"

#define DEFAULT_CLOCK_HZ 16e6
#define CLOCK_LIMIT_HZ 40e6

static const VendorConstant constants[] = {{"GPIO_NUM_NC", -1}, {NULL, 0}};

static bool find(SettingsFile *file) {
    static const char *const marks[] = {"freq_write", "hsync_polarity", "pin_henable", NULL};
    return members_find_modes(file, &lovyangfx_dialect, marks);
}

/* The size is in the panel's configuration, which is another record. Of several, it is the one that shares
 * the innermost block with the bus. 0 if there is none, or no such one. */
static size_t panel_group(const Records *records, const Group *bus) {
    const Token *best_start = NULL;
    size_t best = 0;
    for (size_t i = 0; i < records->assignment_count; i++) {
        const MemberAssignment *width = &records->assignments[i];
        if (!token_is(width->member, "panel_width") ||
            branch_is_excluded(records->text, width->member->branch, bus->first->branch))
            continue;
        size_t shared = bus->block;
        while (!block_holds(records, shared, width->member))
            shared = records->blocks[shared].outer;
        const Token *start = records->blocks[shared].tokens.at;
        if (best_start == start && records->groups[width->group].record != records->groups[best].record)
            best = 0;
        if (!best_start || start > best_start) {
            best = width->group;
            best_start = start;
        }
    }
    return best;
}

static bool read_size(const Members *bus, Settings *settings) {
    const Records *records = &bus->file->records;
    const Members panel = {bus->file, panel_group(records, &records->groups[bus->group]), constants, bus};
    for (Field field = FIELD_H_ACTIVE; field <= FIELD_V_ACTIVE; field += AXIS_FIELD_COUNT) {
        Setting *setting = &settings->of[field];
        *setting = (Setting){.key = setting->key};
        if (panel.group && !members_read(&panel, setting->key.name, NAN, setting))
            return false;
    }
    return true;
}

static void note_traps(Settings *settings, double ignored_edge) {
    const Setting *clock = &settings->of[FIELD_CLOCK];
    if (!isnan(ignored_edge) && (ignored_edge != 0) != (settings->of[FIELD_DATA_EDGE].written != 0))
        settings_note(settings, "LovyanGFX ignores pclk_active_neg, and takes the edge from pclk_idle_high");
    if (clock->standing == WRITTEN && clock->written > CLOCK_LIMIT_HZ)
        settings_note(settings, "LovyanGFX makes at most 40 MHz; give --clock 40MHz");
    for (Field field = 0; field < FIELD_CLOCK; field++) {
        const Setting *count = &settings->of[field];
        if (field % AXIS_FIELD_COUNT != 0 && count->standing == WRITTEN && count->written > INT8_MAX)
            settings_note(
                settings,
                "%s is judged as written, but LovyanGFX may hold it in an int8_t, which ends at 127",
                count->key.name);
    }
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    static const char *const pins[] = {"pin_hsync", "pin_vsync", "pin_henable"};
    const Members members = {file, candidate->handle, constants, NULL};
    /* Only text that fetches the configuration, and so has all of it, leaves the rest at the library's
     * values. */
    const bool is_whole =
        file->records.records[file->records.groups[candidate->handle].record].has_unread_parts;
    double ignored_edge;
    settings->bus = (StatedBus){BUS_PARALLEL, .colour_bits = 6};
    for (Field field = 0; field < FIELD_SYNC_EDGE; field++) {
        const double otherwise = !is_whole || field < FIELD_CLOCK ? NAN
                                 : field == FIELD_CLOCK           ? DEFAULT_CLOCK_HZ
                                                                  : 0;
        if (!members_read(&members, settings->of[field].key.name, otherwise, &settings->of[field]))
            return false;
    }
    if (!read_size(&members, settings) || !members_number(&members, "pclk_active_neg", &ignored_edge))
        return false;
    note_traps(settings, ignored_edge);
    return members_read_pins(&members, pins, settings);
}

const Dialect lovyangfx_dialect = {
    "lovyangfx",
    "LovyanGFX",
    IN_C,
    AS_LENGTHS,
    " = ",
    .keys = {KEY("panel_width"), KEY("hsync_front_porch"), KEY("hsync_pulse_width"), KEY("hsync_back_porch"),
             KEY("panel_height"), KEY("vsync_front_porch"), KEY("vsync_pulse_width"), KEY("vsync_back_porch"),
             KEY("freq_write"), INVERTED_KEY("hsync_polarity", "1", "0"),
             INVERTED_KEY("vsync_polarity", "1", "0"), INVERTED_KEY("de_idle_high", "1", "0"),
             LEVEL_KEY("pclk_idle_high", "0", "1")},
    .find = find,
    .read = read,
};

/* ESP-IDF's esp_lcd_rgb_panel_config_t and esp_lcd_rgb_timing_t, as esp_lcd_panel_rgb.c and lcd_ll.h use
 * them. */
#include "analysis/settings/members.h"

static const VendorConstant constants[] = {{"GPIO_NUM_NC", -1}, {NULL, 0}};

/* Timings that are a macro from elsewhere are still a mode, whose error names the macro. */
static bool is_unread_timing(const Records *records, const MemberAssignment *assignment) {
    for (const MemberAssignment *near = assignment - MIN(assignment - records->assignments, 32);
         token_is(assignment->member, "timings") && near < records->assignments + records->assignment_count &&
         near < assignment + 32;
         near++) {
        if (token_is(near->member, "pclk_gpio_num") &&
            records->groups[near->group].record == records->groups[assignment->group].record)
            return !records->groups[assignment->group].is_mode;
    }
    return false;
}

static bool find(SettingsFile *file) {
    static const char *const marks[] = {"pclk_hz", "h_res", NULL};
    const Records *records = &file->records;
    bool found = members_find_modes(file, &esp_idf_dialect, marks);
    for (size_t i = 0; found && i < records->assignment_count; i++) {
        if (is_unread_timing(records, &records->assignments[i]))
            found = members_add_mode(file, &esp_idf_dialect, records->assignments[i].group);
    }
    return found;
}

static bool read_bus(const Members *members, Settings *settings) {
    static const char *const pins[] = {"hsync_gpio_num", "vsync_gpio_num", "de_gpio_num"};
    double width;
    double depth;
    if (!members_number(members, "data_width", &width) || !members_number(members, "bits_per_pixel", &depth))
        return false;
    settings->bus = (StatedBus){BUS_PARALLEL, .colour_bits = width == 16 ? 6 : width == 24 ? 8 : 0};
    if (width == 8 && (depth == 16 || depth == 24))
        settings->clocks_per_pixel = (unsigned)(depth / width);
    return members_read_pins(members, pins, settings);
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    const Members members = {file, candidate->handle, constants, NULL};
    Setting whole = {.standing = NOT_STATED};
    if (!members_read(&members, "timings", NAN, &whole) ||
        !members_read_keys(&members, members_are_initialised(&members) ? 0 : NAN, settings))
        return false;
    for (Field field = 0; whole.standing == NOT_KNOWN && field <= FIELD_DATA_EDGE; field++) {
        if (settings->of[field].standing == NOT_STATED)
            setting_refuse(&settings->of[field], whole.spot, "%s", whole.problem);
    }
    return read_bus(&members, settings);
}

const Dialect esp_idf_dialect = {
    "esp-idf",
    "ESP-IDF",
    IN_C,
    AS_LENGTHS,
    " = ",
    .keys = {KEY("h_res"), KEY("hsync_front_porch"), KEY("hsync_pulse_width"), KEY("hsync_back_porch"),
             KEY("v_res"), KEY("vsync_front_porch"), KEY("vsync_pulse_width"), KEY("vsync_back_porch"),
             KEY("pclk_hz"), LEVEL_KEY("hsync_idle_low", "0", "1"), LEVEL_KEY("vsync_idle_low", "0", "1"),
             INVERTED_KEY("de_idle_high", "1", "0"), LEVEL_KEY("pclk_active_neg", "false", "true")},
    .template =
        ".timings = {\n"
        "    .pclk_hz = @clock@,\n"
        "    .h_res = @hactive@,\n"
        "    .v_res = @vactive@,\n"
        "    .hsync_pulse_width = @hsync-len@,\n"
        "    .hsync_back_porch = @hback-porch@,\n"
        "    .hsync_front_porch = @hfront-porch@,\n"
        "    .vsync_pulse_width = @vsync-len@,\n"
        "    .vsync_back_porch = @vback-porch@,\n"
        "    .vsync_front_porch = @vfront-porch@,\n"
        "    .flags = {\n"
        "        .hsync_idle_low = @hsync-active@,\n"
        "        .vsync_idle_low = @vsync-active@,\n"
        "        .de_idle_high = @de-active@,\n"
        "        .pclk_active_neg = @pixelclk-active@, /* The panel samples on the @samples@ edge. */\n"
        "    },\n"
        "},\n"
        ".data_width = 8, .bits_per_pixel = @serial@,\n",
    .find = find,
    .read = read,
};

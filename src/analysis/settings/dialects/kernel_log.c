/* "NAME": HZ KHZ HDISPLAY ... VTOTAL 0xTYPE 0xFLAGS, as Linux prints a mode in its log and in debugfs. */
#include "analysis/settings/dialects/drm.h"

#define SEPARATORS " \t:"
#define DECIMAL_COUNT 10

static bool is_mode(Slice rest) {
    double number;
    for (size_t i = 0; i < DECIMAL_COUNT; i++) {
        if (!slice_number(slice_next_word(&rest, SEPARATORS), &number))
            return false;
    }
    const Slice type = slice_next_word(&rest, SEPARATORS);
    const Slice flags = slice_next_word(&rest, SEPARATORS);
    return slice_starts_with(type, "0x") && slice_starts_with(flags, "0x");
}

/* The name is the line's last text in quotes. */
static bool find(SettingsFile *file) {
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        const char *quotes[2] = {NULL, NULL};
        for (const char *at = line.text.start; at < slice_end(line.text); at++) {
            quotes[0] = *at == '"' ? quotes[1] : quotes[0];
            quotes[1] = *at == '"' ? at : quotes[1];
        }
        const Slice numbers = quotes[0] ? slice_between(quotes[1] + 1, slice_end(line.text)) : slice_of("");
        if (quotes[0] && is_mode(numbers) &&
            !settings_file_add(file, (Candidate){&kernel_log_dialect, slice_between(quotes[0] + 1, quotes[1]),
                                                 .spot = spot_at(line, numbers)}))
            return false;
    }
    return true;
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    Slice rest = candidate->spot.text;
    Setting flags = {.standing = NOT_STATED};
    for (Field i = 0; i < DECIMAL_COUNT; i++)
        setting_take_decimal(&settings->of[i == 0   ? FIELD_REFRESH
                                           : i == 1 ? FIELD_CLOCK
                                                    : i - 2],
                             spot_at(candidate->spot, slice_next_word(&rest, SEPARATORS)));
    slice_next_word(&rest, SEPARATORS);
    setting_take_integer(&flags, spot_at(candidate->spot, slice_next_word(&rest, SEPARATORS ",")));
    return drm_take_mode_flags(file, &flags, settings);
}

const Dialect kernel_log_dialect = {
    "kernel-log", "Linux's log", IN_LINES,
    AS_POSITIONS, " ",           .keys = {DRM_POSITION_KEYS, [FIELD_REFRESH] = KEY("vrefresh")},
    .find = find, .read = read,
};

/* The Raspberry Pi firmware's dpi_timings and hdmi_timings, in config.txt or after vcgencmd. */
#include "analysis/settings/file.h"

#define SEPARATORS " \t=\"'"

/* The places of the values that are no field. */
enum { H_POLARITY = 1, V_POLARITY = 6, PIXEL_REPETITION = 12, INTERLACED = 14, ASPECT = 16, VALUE_COUNT };

static bool find(SettingsFile *file) {
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        Slice rest = line.text;
        Slice name = slice_next_word(&rest, SEPARATORS ":");
        double number;
        name = slice_is(name, "vcgencmd") ? slice_next_word(&rest, SEPARATORS) : name;
        if (slice_starts_with(rest, ":")) /* The number of the HDMI port. */
            slice_next_word(&rest, SEPARATORS);
        Slice first = rest;
        if ((slice_is(name, "dpi_timings") || slice_is(name, "hdmi_timings")) &&
            slice_number(slice_next_word(&first, SEPARATORS), &number) &&
            !settings_file_add(file, (Candidate){&dpi_timings_dialect, name, .spot = spot_at(line, rest)}))
            return false;
    }
    return true;
}

/* The low four bits of dpi_output_format. */
static unsigned colour_bits(const SettingsFile *file) {
    static const unsigned bits[16] = {[2] = 6, [3] = 6, [4] = 6, [5] = 6, [6] = 6, [7] = 8};
    Setting format = {.standing = NOT_STATED};
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        Slice rest = line.text;
        if (slice_is(slice_next_word(&rest, SEPARATORS), "dpi_output_format"))
            setting_take_integer(&format, spot_at(line, slice_next_word(&rest, SEPARATORS "#")));
    }
    return bits[setting_bits(&format) & 15];
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    static const unsigned places[] = {0, 2, 3, 4, 5, 7, 8, 9, 15};
    static const unsigned kept_places[] = {H_POLARITY, V_POLARITY, ASPECT};
    Slice rest = candidate->spot.text;
    Slice words[VALUE_COUNT];
    rest = slice_next_word(&rest, "#");
    for (size_t i = 0; i < VALUE_COUNT; i++) {
        words[i] = slice_next_word(&rest, SEPARATORS);
        if (words[i].length == 0)
            return SPOT_FAIL(file->error, candidate->spot, "%.*s has %zu values, not %d",
                             SLICE_ARGUMENTS(candidate->name), i, VALUE_COUNT);
    }
    if (slice_next_word(&rest, SEPARATORS).length > 0)
        return SPOT_FAIL(file->error, candidate->spot, "%.*s has more than %d values",
                         SLICE_ARGUMENTS(candidate->name), VALUE_COUNT);
    if (!slice_is(words[INTERLACED], "0") ||
        (!slice_is(words[PIXEL_REPETITION], "0") && !slice_is(words[PIXEL_REPETITION], "1")))
        return settings_refuse_scan(file->error, candidate->spot,
                                    slice_is(words[INTERLACED], "0") ? "pixel_rep" : "interlaced");
    for (Field field = 0; field <= FIELD_CLOCK; field++)
        setting_take_decimal(&settings->of[field], spot_at(candidate->spot, words[places[field]]));
    setting_take_decimal(&settings->of[FIELD_REFRESH], spot_at(candidate->spot, words[13]));
    for (size_t i = 0; i < COUNT_OF(kept_places); i++)
        settings_keep(settings, i + 1, words[kept_places[i]]);
    settings_keep(settings, 0, candidate->name);
    if (slice_is(candidate->name, "dpi_timings"))
        settings->bus = (StatedBus){BUS_PARALLEL, .colour_bits = colour_bits(file)};
    settings_note(
        settings,
        "the polarities and the clock edge are not judged: the firmware that applies them is closed");
    return true;
}

const Dialect dpi_timings_dialect = {
    "dpi-timings",
    "dpi_timings and hdmi_timings",
    IN_LINES,
    AS_LENGTHS,
    " ",
    .keys = {KEY("h_active_pixels"), KEY("h_front_porch"), KEY("h_sync_pulse"), KEY("h_back_porch"),
             KEY("v_active_lines"), KEY("v_front_porch"), KEY("v_sync_pulse"), KEY("v_back_porch"),
             KEY("pixel_freq"), [FIELD_REFRESH] = KEY("frame_rate")},
    .template =
        "# The polarities, which are the 2nd and 7th values, are not judged.\n"
        "@kept0@=@hactive@ @kept1@ @hfront-porch@ @hsync-len@ @hback-porch@ @vactive@ @kept2@ @vfront-porch@ "
        "@vsync-len@ @vback-porch@ 0 0 0 @refresh@ 0 @clock@ @kept3@\n",
    .kept = {"dpi_timings", "0", "0", "3"},
    .find = find,
    .read = read,
};

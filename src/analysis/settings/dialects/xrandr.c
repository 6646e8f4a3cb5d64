/* A mode as `xrandr --verbose` lists it:
 *   800x480 (0x48) 29.500MHz -HSync +VSync *current +preferred
 *         h: width  800 start 824 end 896 total 992 skew 0 clock 29.74KHz
 *         v: height 480 start 483 end 493 total 500        clock 59.48Hz */
#include "analysis/settings/dialects/modeline.h"

#define BLANKS " \t"

static bool starts_axis(Spot *line, const char *label) {
    if (!spot_next_line(line))
        return false;
    Slice rest = line->text;
    return slice_is(slice_next_word(&rest, BLANKS), label);
}

static bool find(SettingsFile *file) {
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        Spot below = line;
        Slice rest = line.text;
        const Slice name = slice_next_word(&rest, BLANKS);
        if (slice_starts_with(slice_next_word(&rest, BLANKS), "(0x") && starts_axis(&below, "h:") &&
            starts_axis(&below, "v:") &&
            !settings_file_add(
                file, (Candidate){&xrandr_dialect, name,
                                  spot_at(line, rest.length ? slice_between(rest.start, slice_end(below.text))
                                                            : rest),
                                  .rank = slice_find(rest, "*current") ? RANK_CURRENT : 0}))
            return false;
    }
    return true;
}

static void read_axis(Spot line, Setting *settings) {
    static const char *const labels[] = {"width", "start", "end", "total", "height", NULL};
    Slice rest = line.text;
    for (Slice word; (word = slice_next_word(&rest, BLANKS)).length > 0;) {
        const int label = slice_index(labels, word);
        if (label >= 0)
            setting_take_decimal(&settings[label % AXIS_FIELD_COUNT],
                                 spot_at(line, slice_next_word(&rest, BLANKS)));
    }
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    Spot line = spot_whole_line(candidate->spot);
    Slice rest = slice_between(candidate->spot.text.start, slice_end(line.text));
    Slice word = slice_next_word(&rest, BLANKS);
    setting_take_decimal(&settings->of[FIELD_CLOCK], spot_at(line, slice_next_word(&word, "M")));
    while ((word = slice_next_word(&rest, BLANKS)).length > 0) {
        if (!slice_is(word, "*current") && !slice_is(word, "+preferred") &&
            !modeline_take_flag(file, spot_at(line, word), settings))
            return false;
    }
    for (Field first = FIELD_H_ACTIVE; first < FIELD_CLOCK && spot_next_line(&line);
         first += AXIS_FIELD_COUNT)
        read_axis(line, &settings->of[first]);
    return true;
}

const Dialect xrandr_dialect = {
    "xrandr", "xrandr --verbose",      IN_LINES,     AS_POSITIONS,
    " ",      .keys = {MODELINE_KEYS}, .find = find, .read = read,
};

/* /etc/fb.modes, and what fbset prints. */
#include "analysis/settings/file.h"

#define BLANKS " \t"

static bool find(SettingsFile *file) {
    Candidate candidate = {.dialect = &fb_modes_dialect};
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        Slice rest = line.text;
        const Slice word = slice_next_word(&rest, BLANKS);
        double number;
        if (slice_is(word, "mode") || slice_is(word, "endmode") ||
            (slice_is(word, "geometry") && !candidate.spot.source)) {
            rest = slice_trimmed(rest);
            candidate.name = slice_is(word, "mode") ? slice_next_word(&rest, "\"") : slice_of("");
            candidate.spot = slice_is(word, "endmode") ? (Spot){0} : spot_at(line, (Slice){word.start, 0});
        } else if (slice_is(word, "timings") && candidate.spot.source &&
                   slice_number(slice_next_word(&rest, BLANKS), &number)) {
            if (!settings_file_add(file, candidate))
                return false;
            candidate.spot = (Spot){0};
        }
    }
    return true;
}

static void take_numbers(Spot line, Slice *rest, const Field *fields, size_t count, Settings *settings) {
    for (size_t i = 0; i < count; i++) {
        const Slice word = slice_next_word(rest, BLANKS);
        if (word.length > 0 && fields[i] < FIELD_COUNT)
            setting_take_decimal(&settings->of[fields[i]], spot_at(line, word));
    }
}

static bool take_line(SettingsFile *file, Spot line, Slice word, Slice rest, Settings *settings) {
    static const Field geometry[] = {FIELD_H_ACTIVE, FIELD_V_ACTIVE, FIELD_COUNT, FIELD_COUNT};
    static const Field timings[] = {FIELD_CLOCK,        FIELD_H_BACK_PORCH,  FIELD_H_FRONT_PORCH,
                                    FIELD_V_BACK_PORCH, FIELD_V_FRONT_PORCH, FIELD_H_SYNC,
                                    FIELD_V_SYNC};
    if (slice_is(word, "geometry"))
        take_numbers(line, &rest, geometry, COUNT_OF(geometry), settings);
    if (slice_is(word, "timings"))
        take_numbers(line, &rest, timings, COUNT_OF(timings), settings);
    const Slice value = slice_next_word(&rest, BLANKS);
    if (slice_is(word, "geometry"))
        settings_keep(settings, 0, value);
    if (slice_is(word, "hsync") || slice_is(word, "vsync")) {
        Setting *setting = &settings->of[slice_is(word, "hsync") ? FIELD_HSYNC_LEVEL : FIELD_VSYNC_LEVEL];
        setting_take(setting, slice_is(value, "high"), spot_at(line, value));
        if (!slice_is(value, "high") && !slice_is(value, "low"))
            setting_refuse(setting, line, "expected low or high");
    }
    return !((slice_is(word, "laced") || slice_is(word, "double")) && slice_is(value, "true")) ||
           settings_refuse_scan(file->error, line, slice_is(word, "laced") ? "laced" : "double");
}

/* A sync is active low unless the mode, which must then be there to its end, says otherwise. */
static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    Spot line = spot_whole_line(candidate->spot);
    do {
        Slice rest = line.text;
        rest = slice_next_word(&rest, "#");
        const Slice word = slice_next_word(&rest, BLANKS);
        if (slice_is(word, "endmode")) {
            setting_default(&settings->of[FIELD_HSYNC_LEVEL], 0);
            setting_default(&settings->of[FIELD_VSYNC_LEVEL], 0);
        }
        const bool is_again =
            slice_is(word, "geometry") && settings->of[FIELD_H_ACTIVE].standing != NOT_STATED;
        if (slice_is(word, "endmode") || is_again ||
            (slice_is(word, "mode") && line.line > candidate->spot.line))
            break;
        if (!take_line(file, line, word, rest, settings))
            return false;
    } while (spot_next_line(&line));
    return true;
}

const Dialect fb_modes_dialect = {
    "fb-modes",
    "fb.modes",
    IN_LINES,
    AS_LENGTHS,
    " ",
    .keys = {KEY("xres"),
             KEY("right"),
             KEY("hslen"),
             KEY("left"),
             KEY("yres"),
             KEY("lower"),
             KEY("vslen"),
             KEY("upper"),
             {"pixclock", .unit = IN_PS},
             LEVEL_KEY("hsync", "low", "high"),
             LEVEL_KEY("vsync", "low", "high")},
    .template =
        "mode \"@hactive@x@vactive@-@refresh@\"\n"
        "    geometry @hactive@ @vactive@ @hactive@ @vactive@ @kept0@\n"
        "    timings @clock@ @hback-porch@ @hfront-porch@ @vback-porch@ @vfront-porch@ @hsync-len@ @vsync-len@\n"
        "    hsync @hsync-active@\n"
        "    vsync @vsync-active@\n"
        "endmode\n",
    .kept = {"32"},
    .find = find,
    .read = read,
};

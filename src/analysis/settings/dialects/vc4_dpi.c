/* The parameters of the Raspberry Pi's vc4-kms-dpi-generic overlay, with the defaults of its source. */
#include "analysis/settings/file.h"

#define OVERLAY "vc4-kms-dpi-generic"
#define LINE_LENGTH_LIMIT 98 /* The firmware ignores the rest. */

static const double defaults[FIELD_SYNC_EDGE] = {800, 24, 72, 96, 480, 3, 10, 7, 29.5e6, 1, 1, 1, 1};

/* Leaves what follows the name and its sign. */
static Slice take_name(Slice *rest) {
    *rest = slice_next_word(rest, "#");
    const Slice name = slice_next_word(rest, " \t=");
    while (rest->length > 0 && strchr(" \t=", *rest->start))
        *rest = (Slice){rest->start + 1, rest->length - 1};
    *rest = slice_trimmed(*rest);
    return name;
}

static bool find(SettingsFile *file) {
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        Slice rest = line.text;
        const bool loads = slice_is(take_name(&rest), "dtoverlay");
        const Slice overlay = slice_next_word(&rest, ",: \t");
        if (loads && slice_is(overlay, OVERLAY) &&
            !settings_file_add(file, (Candidate){&vc4_dpi_dialect, overlay,
                                                 .spot = spot_at(line, (Slice){overlay.start, 0})}))
            return false;
    }
    return true;
}

static void take_format(Settings *settings, Slice name, Spot parameter) {
    Setting code = {.standing = NOT_STATED};
    if (slice_is(name, "bus-format")) {
        setting_take_integer(&code, parameter);
        if (!settings_take_bus_format(settings, setting_bits(&code)))
            settings->bus.colour_bits = 0;
    } else if (slice_starts_with(name, "rgb") || slice_starts_with(name, "bgr")) {
        settings->bus.colour_bits = slice_find(name, "888") ? 8 : 6;
    } else {
        return;
    }
    settings_keep(settings, 0, slice_between(name.start, slice_end(parameter.text)));
}

/* A parameter after a filter such as [pi4] holds only on some boards. */
static bool take_parameter(SettingsFile *file, Spot parameter, bool is_filtered, Settings *settings) {
    const Slice name = take_name(&parameter.text);
    if (slice_is(name, "interlaced"))
        return settings_refuse_scan(file->error, parameter, "interlaced");
    take_format(settings, name, parameter);
    for (Field field = 0; field < FIELD_SYNC_EDGE; field++) {
        Setting *setting = &settings->of[field];
        if (!slice_is(name, setting->key.name))
            continue;
        if (is_filtered)
            setting_refuse(setting, parameter, "it is under another [filter] than its overlay");
        else if (field_is_level(field) && parameter.text.length > 0)
            setting_refuse(setting, parameter, "it takes no value; write it bare, or leave it out");
        else if (field_is_level(field))
            setting_take(setting, 0, spot_at(parameter, (Slice){NULL, 0}));
        else
            setting_take_integer(setting, parameter);
    }
    return true;
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    Spot line = spot_whole_line(candidate->spot);
    bool is_filtered = false;
    settings->bus = (StatedBus){BUS_PARALLEL, .colour_bits = 6};
    do {
        Slice rest = line.text;
        const Slice name = take_name(&rest);
        const bool is_own = line.line == candidate->spot.line;
        if (slice_is(name, "dtoverlay") && !is_own)
            break;
        is_filtered = slice_starts_with(name, "[") ? !slice_is(name, "[all]") : is_filtered;
        if (!is_own && !slice_is(name, "dtparam"))
            continue;
        if (slice_end(rest) - name.start > LINE_LENGTH_LIMIT)
            settings_note(settings,
                          "line %u is judged whole, but the firmware reads only its first %d characters",
                          line.line, LINE_LENGTH_LIMIT);
        for (Slice parameter; (parameter = slice_next_word(&rest, ",:")).length > 0;) {
            if (!take_parameter(file, spot_at(line, parameter), is_filtered, settings))
                return false;
        }
    } while (spot_next_line(&line));
    for (Field field = 0; field < FIELD_SYNC_EDGE; field++)
        setting_default(&settings->of[field], defaults[field]);
    return true;
}

#define INVERT_KEY(name) FLAG_KEY(name, name, "")

const Dialect vc4_dpi_dialect = {
    "vc4-dpi",
    OVERLAY,
    IN_LINES,
    AS_LENGTHS,
    "=",
    .keys = {KEY("hactive"), KEY("hfp"), KEY("hsync"), KEY("hbp"), KEY("vactive"), KEY("vfp"), KEY("vsync"),
             KEY("vbp"), KEY("clock-frequency"), INVERT_KEY("hsync-invert"), INVERT_KEY("vsync-invert"),
             INVERT_KEY("de-invert"), INVERT_KEY("pixclk-invert")},
    .template = "dtoverlay=" OVERLAY "\n"
                "dtparam=clock-frequency=@clock@\n"
                "dtparam=hactive=@hactive@,hfp=@hfront-porch@,hsync=@hsync-len@,hbp=@hback-porch@\n"
                "dtparam=vactive=@vactive@,vfp=@vfront-porch@,vsync=@vsync-len@,vbp=@vback-porch@\n"
                "dtparam=@hsync-active@\n"
                "dtparam=@vsync-active@\n"
                "dtparam=@de-active@\n"
                "dtparam=@pixelclk-active@\n"
                "dtparam=@kept0@\n",
    .find = find,
    .read = read,
};

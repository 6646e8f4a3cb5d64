/* U-Boot's "x:800,y:480,le:88,..." of videomodes.c, in a configuration, a header or the environment. */
#include "analysis/settings/file.h"

#define AROUND " \t\"'=;"

static bool find(SettingsFile *file) {
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        Slice rest = line.text;
        for (Slice word; (word = slice_next_word(&rest, AROUND)).length > 0;) {
            if (slice_find(word, "x:") && slice_find(word, ",le:") &&
                !settings_file_add(file, (Candidate){&u_boot_dialect, .spot = spot_at(line, word)}))
                return false;
        }
    }
    return true;
}

static bool take_pair(SettingsFile *file, Slice name, Spot value, Settings *settings) {
    Setting *clock = &settings->of[FIELD_CLOCK];
    if (slice_is(name, "vmode") && !slice_is(value.text, "0"))
        return settings_refuse_scan(file->error, value, "a vmode other than 0");
    if (slice_is(name, "depth") || slice_is(name, "sync"))
        settings_keep(settings, slice_is(name, "sync"), value.text);
    if (slice_is(name, "pclk") && clock->standing == NOT_STATED) {
        clock->key = (Key){"pclk", .unit = IN_PS};
        setting_take_integer(clock, value);
    }
    for (Field field = 0; field < FIELD_COUNT; field++) {
        const Key *key = &u_boot_dialect.keys[field];
        if (key->name && slice_is(name, key->name)) {
            settings->of[field].key = *key;
            setting_take_integer(&settings->of[field], value);
        }
    }
    return true;
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    Slice rest = candidate->spot.text;
    for (Slice pair; (pair = slice_next_word(&rest, ",\\")).length > 0;) {
        Slice name = slice_next_word(&pair, ":");
        Slice value = slice_next_word(&pair, ":");
        if (pair.length > 0) { /* The driver's name comes before the first. */
            name = value;
            value = slice_next_word(&pair, ":");
        }
        if (!take_pair(file, name, spot_at(candidate->spot, value), settings))
            return false;
    }
    settings_note(settings, "sync is not judged: U-Boot's drivers do not agree on what its bits mean");
    return true;
}

const Dialect u_boot_dialect = {
    "u-boot",
    "U-Boot",
    IN_LINES,
    AS_LENGTHS,
    ":",
    .keys = {KEY("x"),
             KEY("ri"),
             KEY("hs"),
             KEY("le"),
             KEY("y"),
             KEY("lo"),
             KEY("vs"),
             KEY("up"),
             {"pclk_khz", .unit = IN_KHZ},
             [FIELD_REFRESH] = KEY("refresh")},
    .template = "x:@hactive@,y:@vactive@,depth:@kept0@,pclk_khz:@clock@,le:@hback-porch@,ri:@hfront-porch@,"
                "up:@vback-porch@,lo:@vfront-porch@,hs:@hsync-len@,vs:@vsync-len@,sync:@kept1@,vmode:0\n",
    .kept = {"24", "3"},
    .find = find,
    .read = read,
};

/* CubeMX's .ioc file. Its counts are plain lengths, and it leaves out each that has its default. */
#include "analysis/settings/dialects/ltdc.h"
#include "analysis/settings/file.h"

static const double defaults[FIELD_SYNC_EDGE] = {640, 6, 8, 7, 480, 2, 4, 2, NAN, 0, 0, 0, 0};

static Slice take_key(Spot *line) {
    Slice rest = line->text;
    const Slice key = slice_trimmed(slice_next_word(&rest, "="));
    line->text = slice_trimmed(rest.length ? (Slice){rest.start + 1, rest.length - 1} : rest);
    return key;
}

static bool find(SettingsFile *file) {
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        Spot value = line;
        const Slice key = take_key(&value);
        bool is_of_ltdc = slice_is(key, "LTDC.IPParameters") ||
                          (slice_starts_with(key, "Mcu.IP") && slice_is(value.text, "LTDC"));
        for (Field field = 0; field < FIELD_CLOCK; field++)
            is_of_ltdc |= slice_is(key, cubemx_dialect.keys[field].name);
        if (is_of_ltdc)
            return settings_file_add(file,
                                     (Candidate){&cubemx_dialect, .spot = spot_at(line, (Slice){NULL, 0})});
    }
    return true;
}

static void take_value(Setting *setting, Field field, Spot value) {
    const Key *key = &setting->key;
    if (!field_is_level(field))
        setting_take_decimal(setting, value);
    else if (slice_is(value.text, key->words[0]) || slice_is(value.text, key->words[1]))
        setting_take(setting, slice_is(value.text, key->words[1]) != key->is_inverted, value);
    else
        setting_refuse(setting, value, "expected %s or %s", key->words[0], key->words[1]);
}

/* The F4, F7 and L4+ have one name for the clock, and the H7 and U5 the other. */
static void take_line(Settings *settings, Slice key, Spot value) {
    static const char *const clocks[] = {"RCC.LCDTFTFreq_Value", "RCC.LTDCFreq_Value", NULL};
    static const char *const widths[] = {"RGB565", "RGB666", "RGB888", NULL};
    if (slice_index(clocks, key) >= 0) {
        settings->of[FIELD_CLOCK].key.name = clocks[slice_index(clocks, key)];
        value.text = slice_next_word(&value.text, ".");
        setting_take_decimal(&settings->of[FIELD_CLOCK], value);
        settings->of[FIELD_CLOCK].spot.text = (Slice){NULL, 0}; /* It follows from the dividers. */
        return;
    }
    if (slice_starts_with(key, "P") && slice_find(key, ".Mode") && slice_index(widths, value.text) >= 0)
        settings->bus = (StatedBus){BUS_PARALLEL, .colour_bits = slice_is(value.text, "RGB888") ? 8 : 6};
    for (Field field = 0; field < FIELD_SYNC_EDGE; field++) {
        if (slice_is(key, settings->of[field].key.name))
            take_value(&settings->of[field], field, value);
    }
}

/* Only what has the list of parameters, or the whole file, shows what is left out. */
static bool read(SettingsFile *file, UNUSED const Candidate *candidate, Settings *settings) {
    Slice parameters = slice_of("");
    bool is_whole = false;
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        Spot value = line;
        const Slice key = take_key(&value);
        is_whole |= slice_is(key, "LTDC.IPParameters") || slice_is(key, "MxCube.Version");
        parameters = slice_is(key, "LTDC.IPParameters") ? value.text : parameters;
        take_line(settings, key, value);
    }
    for (Field field = 0; is_whole && field < FIELD_SYNC_EDGE; field++) {
        Slice rest = parameters;
        Slice listed;
        while ((listed = slice_next_word(&rest, ",")).length > 0 &&
               !slice_is(listed, strchr(settings->of[field].key.name, '.') + 1))
            continue;
        if (listed.length == 0 && !isnan(defaults[field]))
            setting_default(&settings->of[field], defaults[field]);
    }
    return true;
}

const Dialect cubemx_dialect = {
    "cubemx",
    "CubeMX .ioc",
    IN_LINES,
    AS_LENGTHS,
    "=",
    .keys = {KEY("LTDC.ActiveW"), KEY("LTDC.HFP"), KEY("LTDC.HSync"), KEY("LTDC.HBP"), KEY("LTDC.ActiveH"),
             KEY("LTDC.VFP"), KEY("LTDC.VSync"), KEY("LTDC.VBP"), KEY("RCC.LTDCFreq_Value"),
             HAL_LEVEL_KEYS("LTDC.")},
    .find = find,
    .read = read,
};

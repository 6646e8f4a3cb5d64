/* What the dialects fill settings with. */
#include "analysis/settings/dialect.h"

#include <errno.h>
#include <stdlib.h>

const char *const field_names[FIELD_COUNT] = {
    "hactive",      "hfront-porch", "hsync-len",       "hback-porch",    "vactive",
    "vfront-porch", "vsync-len",    "vback-porch",     "clock",          "hsync-active",
    "vsync-active", "de-active",    "pixelclk-active", "syncclk-active", "refresh"};

void settings_init(Settings *settings, const Dialect *dialect, Spot spot) {
    *settings = (Settings){dialect, .spot = spot_at(spot, (Slice){NULL, 0}), .clocks_per_pixel = 1};
    for (Field field = 0; field < FIELD_COUNT; field++) {
        settings->of[field].key = dialect->keys[field];
        settings->values[field] = settings->overrides[field] = NAN;
    }
    for (size_t i = 0; i < KEPT_COUNT && dialect->kept[i]; i++)
        settings_keep(settings, i, slice_of(dialect->kept[i]));
}

void settings_free(Settings *settings) {
    text_free(&settings->name);
    text_free(&settings->notes);
}

void settings_note(Settings *settings, const char *format, ...) {
    char note[PROBLEM_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_list_into(note, sizeof note, format, arguments);
    va_end(arguments);
    text_add_printable(&settings->notes, note);
    text_add(&settings->notes, "\n");
}

void settings_keep(Settings *settings, size_t index, Slice word) {
    Label *kept = &settings->kept[index];
    Slice rest = word;
    if (word.length > 0 && word.length < sizeof kept->text &&
        slice_next_word(&rest, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-=&").length ==
            0)
        format_into(kept->text, sizeof kept->text, "%.*s", SLICE_ARGUMENTS(word));
}

void setting_take(Setting *setting, double written, Spot spot) {
    setting->standing = WRITTEN;
    setting->written = setting->min = setting->max = written;
    setting->is_range = false;
    setting->spot = spot;
}

void setting_take_range(Setting *setting, const double *numbers, size_t count, Spot spot) {
    setting_take(setting, numbers[count / 2], spot);
    setting->min = numbers[0];
    setting->max = numbers[count - 1];
    setting->is_range = count > 1;
    if (count == 2)
        setting_refuse(setting, spot, "it has two values; it takes one, or min, typ and max");
    else if (setting->min > setting->written || setting->written > setting->max)
        setting_refuse(setting, spot, "its values are not in the order min, typ, max");
}

void setting_default(Setting *setting, double written) {
    if (setting->standing != NOT_STATED)
        return;
    setting_take(setting, written, (Spot){0});
    setting->standing = BY_DEFAULT;
}

void setting_refuse(Setting *setting, Spot spot, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_list_into(setting->problem, sizeof setting->problem, format, arguments);
    va_end(arguments);
    setting->standing = NOT_KNOWN;
    setting->spot = spot;
}

static void refuse_word(Setting *setting, Spot spot) {
    setting_refuse(setting, spot, "'%.*s' is not a number", SLICE_ARGUMENTS(spot.text));
}

void setting_take_decimal(Setting *setting, Spot spot) {
    double value;
    if (slice_number(spot.text, &value))
        setting_take(setting, value, spot);
    else
        refuse_word(setting, spot);
}

void setting_take_integer(Setting *setting, Spot spot) {
    Label digits;
    char *end;
    format_into(digits.text, sizeof digits.text, "%.*s", SLICE_ARGUMENTS(spot.text));
    errno = 0;
    const long long value = strtoll(digits.text, &end, 0);
    if (errno == 0 && end > digits.text && (size_t)(end - digits.text) == spot.text.length)
        setting_take(setting, (double)value, spot);
    else
        refuse_word(setting, spot);
}

uint32_t setting_bits(const Setting *setting) {
    return setting->standing == WRITTEN ? (uint32_t)fmin(fmax(setting->written, 0), UINT32_MAX) : 0;
}

void settings_take_flag(Settings *settings, Field field, const Setting *flags, uint32_t low, uint32_t high) {
    Setting *setting = &settings->of[field];
    const uint32_t bits = setting_bits(flags);
    if (flags->standing == NOT_KNOWN)
        setting_refuse(setting, flags->spot, "%s", flags->problem);
    if ((bits & low) && (bits & high))
        settings_note(settings, "both %s and %s are set, so that polarity is not judged",
                      setting->key.words[0], setting->key.words[1]);
    if (!(bits & low) == !(bits & high))
        return;
    const char *word = setting->key.words[(bits & high) != 0];
    const char *place = slice_find(flags->spot.text, word);
    setting_take(setting, (bits & high) != 0, spot_at(flags->spot, (Slice){place, place ? strlen(word) : 0}));
}

bool settings_take_bus_format(Settings *settings, double code) {
    static const struct {
        unsigned code;
        StatedBus bus;
    } formats[] = {
        {0x1017, {BUS_PARALLEL, .colour_bits = 6}},  {0x1009, {BUS_PARALLEL, .colour_bits = 6}},
        {0x1015, {BUS_PARALLEL, .colour_bits = 6}},  {0x100A, {BUS_PARALLEL, .colour_bits = 8}},
        {0x1010, {BUS_LVDS, .mapping = "jeida-18"}}, {0x1011, {BUS_LVDS, .mapping = "vesa-24"}},
        {0x1012, {BUS_LVDS, .mapping = "jeida-24"}},
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (code == formats[i].code) {
            settings->bus = formats[i].bus;
            return true;
        }
    }
    return false;
}

bool settings_refuse_scan(Error *error, Spot spot, const char *name) {
    return SPOT_FAIL(error, spot, "%s is not supported: a panel takes each line and pixel once, in order",
                     name);
}

/* The constructors of Arduino_GFX, which hands its arguments to ESP-IDF in Arduino_ESP32RGBPanel.cpp. */
#include "analysis/settings/members.h"

#define BUS_CLASS "Arduino_ESP32RGBPanel"
#define NO_ARGUMENT 0xFF

typedef struct {
    const char *name;
    size_t least_count;
    uint8_t arguments[FIELD_SYNC_EDGE]; /* For each field. */
} Constructor;

/* Up to release 1.3.1 the bus had only the pins, and the other two had the timing. */
static const Constructor constructors[] = {
    {BUS_CLASS, 28, {NO_ARGUMENT, 21, 22, 23, NO_ARGUMENT, 25, 26, 27, 29, 20, 24, 31, 28}},
    {"Arduino_RPi_DPI_RGBPanel", 11, {1, 3, 4, 5, 6, 8, 9, 10, 12, 2, 7, NO_ARGUMENT, 11}},
    {"Arduino_ST7701_RGBPanel",
     6,
     {4, 9, 10, 11, 5, 12, 13, 14, NO_ARGUMENT, NO_ARGUMENT, NO_ARGUMENT, NO_ARGUMENT, NO_ARGUMENT}},
};

static const double defaults[FIELD_SYNC_EDGE] = {NAN, 6, 18, 24, NAN, 4, 10, 16, NAN, 1, 1, 0, 0};
static const VendorConstant constants[] = {{"GFX_NOT_DEFINED", -1}, {"GPIO_NUM_NC", -1}, {NULL, 0}};

/* A declaration of the constructor has a type and a name for each argument. */
static const Constructor *constructor_at(const CText *text, const Token *token, Call *call) {
    for (const Constructor *constructor = constructors; constructor < constructors + COUNT_OF(constructors);
         constructor++) {
        if (token_is(token, constructor->name) && call_read(text, token, call) &&
            (call->doubt || call->count >= constructor->least_count))
            return call->arguments[0].at->kind == TOKEN_NAME && call->arguments[0].at[1].kind == TOKEN_NAME &&
                           !call->doubt
                       ? NULL
                       : constructor;
    }
    return NULL;
}

static bool find(SettingsFile *file) {
    const CText *text = &file->text;
    for (size_t at = 0; at < text->own_count; at++) {
        const Token *token = &text->tokens.items[at];
        Call call;
        if (constructor_at(text, token, &call) &&
            !settings_file_add(file, (Candidate){&arduino_gfx_dialect,
                                                 call.variable ? token_text(call.variable) : slice_of(""),
                                                 ctext_spot(text, token), at, .branch = token->branch}))
            return false;
    }
    return true;
}

static bool shows_on(const Call *display, const Call *bus) {
    if (display->count < 3)
        return false;
    const TokenRange argument = display->arguments[2];
    return bus->variable ? argument.at < argument.end &&
                               slices_are_equal(token_text(argument.end - 1), token_text(bus->variable))
                         : bus->callee >= argument.at && bus->callee < argument.end;
}

/* The size is that of the nearest display that is made with the bus, which may be of a derived class. */
static bool read_size(SettingsFile *file, const Call *bus, Settings *settings) {
    const CText *text = &file->text;
    const uint32_t viewpoint = bus->callee->branch;
    for (const Token *token = bus->variable ? bus->callee : text->tokens.items; token->kind != TOKEN_END;
         token++) {
        Call display;
        if (token->kind == TOKEN_NAME && slice_find(token_text(token), "Display") &&
            !branch_is_excluded(text, token->branch, viewpoint) && call_read(text, token, &display) &&
            shows_on(&display, bus))
            return call_take(file, &display, 0, viewpoint, constants, &settings->of[FIELD_H_ACTIVE]) &&
                   call_take(file, &display, 1, viewpoint, constants, &settings->of[FIELD_V_ACTIVE]);
    }
    return true;
}

static bool read_pins(SettingsFile *file, const Call *bus, Settings *settings) {
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        Setting pin = {.standing = NOT_STATED};
        if (!call_take(file, bus, DE - control, bus->callee->branch, constants, &pin))
            return false;
        settings->bus.undriven |= (unsigned)(pin.standing == WRITTEN && pin.written < 0) << control;
    }
    return true;
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    Call call;
    const Constructor *constructor =
        constructor_at(&file->text, &file->text.tokens.items[candidate->handle], &call);
    Setting *clock = &settings->of[FIELD_CLOCK];
    settings->bus = (StatedBus){BUS_PARALLEL, .colour_bits = 6};
    for (Field field = 0; field < FIELD_SYNC_EDGE; field++) {
        Setting *setting = &settings->of[field];
        if (constructor->arguments[field] != NO_ARGUMENT &&
            !call_take(file, &call, constructor->arguments[field], candidate->branch, constants, setting))
            return false;
        if (!isnan(defaults[field]))
            setting_default(setting, defaults[field]);
        if (constructor->arguments[field] == NO_ARGUMENT && field >= FIELD_CLOCK)
            setting->key.name = NULL;
    }
    if (clock->standing == WRITTEN && clock->written == -1)
        clock->written = 0;
    if (clock->standing != NOT_KNOWN && clock->written == 0)
        settings_note(
            settings,
            "with no prefer_speed the clock is that of begin(), or else 12 MHz, or 6 MHz with quad PSRAM");
    return constructor != constructors ||
           (read_size(file, &call, settings) && read_pins(file, &call, settings));
}

const Dialect arduino_gfx_dialect = {
    "arduino-gfx",
    "Arduino_GFX",
    IN_C,
    AS_LENGTHS,
    " = ",
    .keys = {KEY("width"), KEY("hsync_front_porch"), KEY("hsync_pulse_width"), KEY("hsync_back_porch"),
             KEY("height"), KEY("vsync_front_porch"), KEY("vsync_pulse_width"), KEY("vsync_back_porch"),
             KEY("prefer_speed"), INVERTED_KEY("hsync_polarity", "1", "0"),
             INVERTED_KEY("vsync_polarity", "1", "0"), INVERTED_KEY("de_idle_high", "1", "0"),
             LEVEL_KEY("pclk_active_neg", "0", "1")},
    .find = find,
    .read = read,
};

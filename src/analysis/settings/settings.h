/* One mode as some firmware writes it: each value with its name and its place. */
#pragma once

#include "analysis/mode/clock_unit.h"
#include "analysis/mode/given.h"
#include "analysis/settings/sources.h"

#define PROBLEM_SIZE 1024
#define KEPT_COUNT 4

/* The counts are in the order of mode_field. */
typedef enum {
    FIELD_H_ACTIVE,
    FIELD_H_FRONT_PORCH,
    FIELD_H_SYNC,
    FIELD_H_BACK_PORCH,
    FIELD_V_ACTIVE,
    FIELD_V_FRONT_PORCH,
    FIELD_V_SYNC,
    FIELD_V_BACK_PORCH,
    FIELD_CLOCK,
    FIELD_HSYNC_LEVEL, /* 1 is active high. */
    FIELD_VSYNC_LEVEL,
    FIELD_DE_LEVEL,
    FIELD_DATA_EDGE, /* 1 if the pins change as the clock rises. */
    FIELD_SYNC_EDGE,
    FIELD_REFRESH,
    FIELD_COUNT,
} Field;

/* As the options that override them are called, which is as in a device tree. */
extern const char *const field_names[FIELD_COUNT];

static inline bool field_is_level(Field field) {
    return field >= FIELD_HSYNC_LEVEL && field <= FIELD_SYNC_EDGE;
}

/* What the four counts of an axis are. The last two give where each part ends. */
typedef enum {
    AS_LENGTHS,
    AS_POSITIONS,   /* From the start of the picture. */
    AS_ACCUMULATED, /* From the start of the sync, less one. */
} Counting;

/* How a dialect writes a field. */
typedef struct {
    const char *name;     /* NULL if it has no such setting. */
    const char *words[2]; /* Of a level: what stands for 0 and for 1 above. */
    bool is_inverted;     /* Of a level: the number 0 is written for 1 above. */
    bool is_bare;         /* The word stands alone, with no name before it. */
    const char *form;     /* Each $ is the number. NULL is "$". */
    ClockUnit unit;
} Key;

#define KEY(text)                                                                                            \
    { .name = (text) }

/* For a level that is written as a number. */
#define LEVEL_KEY(name, low, high)                                                                           \
    { name, {low, high}, .is_inverted = false }
#define INVERTED_KEY(name, low, high)                                                                        \
    { name, {low, high}, .is_inverted = true }
#define FLAG_KEY(name, low, high)                                                                            \
    { name, {low, high}, .is_bare = true }

typedef struct Dialect Dialect;

typedef enum { NOT_STATED, WRITTEN, BY_DEFAULT, NOT_KNOWN } Standing;

typedef struct {
    Key key;
    Standing standing;
    double written; /* The typical value, as the dialect counts. */
    double min;
    double max;
    bool is_range;
    Spot spot;
    char problem[PROBLEM_SIZE]; /* Why it is not known. */
} Setting;

/* Start with settings_init, and free with settings_free. The spots point into the file's sources. */
typedef struct {
    const Dialect *dialect;
    Text name; /* Of the variable, node or mode; may be empty. */
    Spot spot;
    Setting of[FIELD_COUNT];
    unsigned clocks_per_pixel; /* That the written width leaves out. */
    StatedBus bus;
    Spot mapping_spot;
    char bus_problem[PROBLEM_SIZE]; /* Why the bus is left unstated, with the place; or "". */
    Label kept[KEPT_COUNT];         /* What is not judged, and is printed again as it was. */
    Label part;                     /* A name for the panel, or "". */
    Text notes;                     /* A line each. */

    /* From settings_settle: lengths in pixels, the clock in Hz, levels as above. NaN is not stated. */
    double values[FIELD_COUNT];
    double overrides[FIELD_COUNT];
} Settings;

void settings_init(Settings *settings, const Dialect *dialect, Spot spot);
void settings_free(Settings *settings);
void settings_note(Settings *settings, const char *format, ...) PRINTF_LIKE(2);

/* Keeps a word unless it is empty, or could be anything else than a word where it is printed. */
void settings_keep(Settings *settings, size_t index, Slice word);

void setting_take(Setting *setting, double written, Spot spot);

/* Takes one number, or min, typ and max. */
void setting_take_range(Setting *setting, const double *numbers, size_t count, Spot spot);

/* Only if it is not stated. */
void setting_default(Setting *setting, double written);

/* Takes the spot's text, as a decimal number or as strtoul would with its prefixes. */
void setting_take_decimal(Setting *setting, Spot spot);
void setting_take_integer(Setting *setting, Spot spot);

void setting_refuse(Setting *setting, Spot spot, const char *format, ...) PRINTF_LIKE(3);

/* Of a setting that holds flags; 0 unless it is written. */
uint32_t setting_bits(const Setting *setting);

/* Takes a level from one bit for low and one for high of a setting that holds many. */
void settings_take_flag(Settings *settings, Field field, const Setting *flags, uint32_t low, uint32_t high);

/* Takes one of Linux's MEDIA_BUS_FMT codes. False if it is none that is known. */
bool settings_take_bus_format(Settings *settings, double code);

/* Sets the error for a mode that is interlaced or repeats its pixels, and returns false. */
bool settings_refuse_scan(Error *error, Spot spot, const char *name);

/* Works out the values, with the overrides that are not NaN in their place; those may be NULL. It fails if
 * one that is needed is not known. */
bool settings_settle(Settings *settings, const double *overrides, Error *error);

/* Of settled settings. The mode counts pixels. */
GivenMode settings_mode(const Settings *settings);
Polarities polarities_of_values(const double values[FIELD_COUNT]);

/* The reverse of settling: how the field would be written if the values were these. */
double settings_written(const Settings *settings, const double values[FIELD_COUNT], Field field);
Label settings_word(const Settings *settings, const double values[FIELD_COUNT], Field field);

/* Adds "hsync_idle_low = 0". */
void settings_add_phrase(Text *text, const Settings *settings, const double values[FIELD_COUNT], Field field);

/* The same with the number that the file comes to, whatever the options override. */
void settings_add_as_read(Text *text, const Settings *settings, Field field);

/* The values of a mode in the panel's clocks, with the panel's polarities and edge. */
void values_of_mode(const Panel *panel, const Mode *mode, double values[FIELD_COUNT]);

/* Strap pins, and the bit mapping and scan direction that their levels select. */
#pragma once

#include "panel/layers.h"
#include "panel/mapping.h"

#define STRAP_LIMIT 8
#define STRAP_ROW_LIMIT 64

typedef enum { STRAP_LOW, STRAP_HIGH, STRAP_OPEN, STRAP_UNKNOWN } StrapLevel;

/* "low", "high", "open" and NULL: the levels that can be asked for. */
extern const char *const strap_level_names[];

typedef struct {
    StrapLevel of[STRAP_LIMIT];
} StrapLevels;

/* What a strap can turn over, beside the scan: a bit for each Control, and one for the clock. */
#define SENSE_CLOCK CONTROL_COUNT
#define SENSE_COUNT (CONTROL_COUNT + 1)

/* In their order: the keys of "link" and of a strap's row that state them. */
extern const char *const sense_keys[SENSE_COUNT];

/* "active-low" and "falling" for `low`, and otherwise "active-high" and "rising". */
const char *sense_name(unsigned sense, bool low);
bool sense_read(JsonNode node, unsigned sense, bool *low);

typedef struct {
    const Mapping *mapping;
    bool mirror_x;       /* The first pixel of a line is on the right. */
    bool mirror_y;       /* The first line is at the bottom. */
    unsigned undefined;  /* A bit for each strap whose setting the datasheet does not define. */
    unsigned senses;     /* Those that the straps set, */
    unsigned low_senses; /* and which of them are active low, or the falling edge. */
} StrapSetting;

/* One defined combination in one of the datasheet's tables. */
typedef struct {
    unsigned table;
    uint8_t levels[STRAP_LIMIT]; /* A bit for each StrapLevel that matches; 0 where the strap has no say. */
    StrapSetting setting;        /* Its mapping is NULL in a table of scan directions. */
    bool is_of_mode;             /* It only says that a timing mode has these levels. */
} StrapRow;

bool strap_levels_match(const uint8_t condition[STRAP_LIMIT], const StrapLevels *levels);

/* Moves each strap that does not match to the first level that does. Returns a bit for each. */
unsigned strap_levels_meet(const uint8_t condition[STRAP_LIMIT], StrapLevels *levels);

typedef struct {
    size_t count;
    const char *names[STRAP_LIMIT];
    StrapLevels defaults;
    StrapRow rows[STRAP_ROW_LIMIT];
    size_t row_count;
    unsigned table_count;
    const Mapping *fixed_mapping; /* NULL if a table selects the mapping. */
} Straps;

/* Reads a panel's "straps" and "strap_tables". Set `fixed_mapping` first. */
void straps_read(Straps *straps, const Layers *layers, const MappingSet *mappings);

/* Reads a "when", as the levels of a StrapRow. */
bool straps_read_condition(const Straps *straps, uint8_t condition[STRAP_LIMIT], JsonNode when);

/* A table with no row for these levels decodes as it does for the defaults. */
StrapSetting straps_resolve(const Straps *straps, const StrapLevels *levels);

/* The strap's number, or -1. Letter case and slashes, as in R/L, do not count. */
int straps_find(const Straps *straps, const char *name);

const char *strap_level_name(StrapLevel level);

/* "normal", "mirror-left-right", "mirror-top-bottom" or "rotate-180". */
const char *scan_name(const StrapSetting *setting);

/* Adds "MODE=low SC=high" for the straps whose bits are set in `which`. */
void straps_describe(Text *text, const Straps *straps, const StrapLevels *levels, unsigned which);

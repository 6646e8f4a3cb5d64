#include "panel/straps.h"

#include <string.h>

const char *const strap_level_names[] = {"low", "high", "open", NULL};

/* Bit 0 of the index mirrors left and right, bit 1 top and bottom. */
static const char *const scan_names[] = {"normal", "mirror-left-right", "mirror-top-bottom", "rotate-180",
                                         NULL};

const char *const sense_keys[SENSE_COUNT] = {"hsync", "vsync", "de", "sampling_edge"};
static const char *const sense_names[2][3] = {{"active-high", "active-low", NULL},
                                              {"rising", "falling", NULL}};

const char *sense_name(unsigned sense, bool low) {
    return sense_names[sense == SENSE_CLOCK][low];
}

bool sense_read(JsonNode node, unsigned sense, bool *low) {
    int index;
    const bool read = json_choice(node, sense_names[sense == SENSE_CLOCK], &index);
    *low = index == 1;
    return read;
}

bool strap_levels_match(const uint8_t condition[STRAP_LIMIT], const StrapLevels *levels) {
    bool matches = true;
    for (size_t i = 0; i < STRAP_LIMIT; i++)
        matches &= condition[i] == 0 || (condition[i] >> levels->of[i] & 1);
    return matches;
}

unsigned strap_levels_meet(const uint8_t condition[STRAP_LIMIT], StrapLevels *levels) {
    unsigned moved = 0;
    for (unsigned i = 0; i < STRAP_LIMIT; i++) {
        if (condition[i] && !(condition[i] >> levels->of[i] & 1)) {
            levels->of[i] = (StrapLevel)__builtin_ctz(condition[i]);
            moved |= 1u << i;
        }
    }
    return moved;
}

const char *strap_level_name(StrapLevel level) {
    return level == STRAP_UNKNOWN ? "x" : strap_level_names[level];
}

const char *scan_name(const StrapSetting *setting) {
    return scan_names[setting->mirror_x + 2 * setting->mirror_y];
}

int straps_find(const Straps *straps, const char *name) {
    char plain[32];
    size_t length = 0;
    for (; *name && length + 1 < sizeof plain; name++) {
        if (*name != '/')
            plain[length++] = *name;
    }
    plain[length] = '\0';
    for (size_t i = 0; i < straps->count; i++) {
        if (ascii_compare(straps->names[i], plain) == 0)
            return (int)i;
    }
    return -1;
}

void straps_describe(Text *text, const Straps *straps, const StrapLevels *levels, unsigned which) {
    const char *separator = "";
    for (size_t i = 0; i < straps->count; i++) {
        if (which >> i & 1) {
            text_printf(text, "%s%s=%s", separator, straps->names[i], strap_level_name(levels->of[i]));
            separator = " ";
        }
    }
}

static const StrapRow *find_row(const Straps *straps, unsigned table, const StrapLevels *levels) {
    for (const StrapRow *row = straps->rows; row < straps->rows + straps->row_count; row++) {
        if (row->table == table && strap_levels_match(row->levels, levels))
            return row;
    }
    return NULL;
}

static unsigned straps_of_table(const Straps *straps, unsigned table) {
    unsigned which = 0;
    for (const StrapRow *row = straps->rows; row < straps->rows + straps->row_count; row++) {
        for (size_t i = 0; row->table == table && i < straps->count; i++)
            which |= (unsigned)(row->levels[i] != 0) << i;
    }
    return which;
}

StrapSetting straps_resolve(const Straps *straps, const StrapLevels *levels) {
    StrapSetting setting = {.mapping = straps->fixed_mapping};
    for (unsigned table = 0; table < straps->table_count; table++) {
        const StrapRow *row = find_row(straps, table, levels);
        if (!row) {
            setting.undefined |= straps_of_table(straps, table);
            row = find_row(straps, table, &straps->defaults);
        }
        setting.mapping = row->setting.mapping ? row->setting.mapping : setting.mapping;
        setting.mirror_x ^= row->setting.mirror_x;
        setting.mirror_y ^= row->setting.mirror_y;
        setting.senses |= row->setting.senses;
        setting.low_senses = (setting.low_senses & ~row->setting.senses) | row->setting.low_senses;
    }
    return setting;
}

static void read_pins(Straps *straps, const Layers *layers) {
    JsonNode pins[STRAP_LIMIT];
    straps->count = layers_members(layers, "straps", pins, STRAP_LIMIT);
    for (size_t i = 0; i < straps->count; i++) {
        const char *name = straps->names[i] = pins[i].item->string;
        const size_t length = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
        int level;
        if (length == 0 || length > 15 || name[length] != '\0')
            json_set_error(&pins[i], "a strap's name is 1 to 15 capital letters, digits and underscores");
        if (json_choice(pins[i], strap_level_names, &level))
            straps->defaults.of[i] = (StrapLevel)level;
    }
}

static bool read_levels(uint8_t *levels, JsonNode list) {
    if (!json_array(list, 1, 3))
        return false;
    for (JsonNode name = json_first(list); name.item; name = json_next(list, name)) {
        int level;
        if (!json_choice(name, strap_level_names, &level))
            return false;
        *levels |= (uint8_t)(1 << level);
    }
    return true;
}

bool straps_read_condition(const Straps *straps, uint8_t condition[STRAP_LIMIT], JsonNode when) {
    if (!json_object(when, NULL))
        return false;
    bool read = true;
    for (JsonNode pin = json_first(when); pin.item; pin = json_next(when, pin)) {
        const int strap = straps_find(straps, pin.item->string);
        read &= strap < 0 ? JSON_FAIL(pin, "not one of the panel's straps; declare it in \"straps\"")
                          : read_levels(&condition[strap], pin);
    }
    return read;
}

static bool read_senses(StrapSetting *setting, JsonNode node) {
    bool read = true;
    for (unsigned sense = 0; sense < SENSE_COUNT; sense++) {
        const JsonNode value = json_key(node, sense_keys[sense]);
        bool low = false;
        read &= !value.item || sense_read(value, sense, &low);
        setting->senses |= (unsigned)(value.item != NULL) << sense;
        setting->low_senses |= (unsigned)low << sense;
    }
    return read;
}

static bool read_row(const Straps *straps, StrapRow *row, JsonNode node, const MappingSet *mappings) {
    static const char *const keys[] = {"when",  "mapping", "scan",          "hsync",
                                       "vsync", "de",      "sampling_edge", NULL};
    const JsonNode mapping = json_key(node, "mapping");
    const JsonNode scan = json_key(node, "scan");
    int direction = 0;
    if (!json_object(node, keys))
        return false;
    bool read = straps_read_condition(straps, row->levels, json_key(node, "when"));
    read &= read_senses(&row->setting, node);
    if (scan.item || !(mapping.item || row->setting.senses))
        read &= json_choice(scan, scan_names, &direction);
    row->setting.mirror_x = direction & 1;
    row->setting.mirror_y = direction & 2;
    if (mapping.item && straps->fixed_mapping)
        return JSON_FAIL(mapping, "the link's mapping is fixed, so no strap can select one");
    return (!mapping.item || mappings_choose(mappings, mapping, &row->setting.mapping)) && read;
}

/* A table with a mistake is left out. */
static bool read_table(Straps *straps, JsonNode table, const MappingSet *mappings) {
    if (!json_array(table, 1, STRAP_ROW_LIMIT - straps->row_count))
        return false;
    const size_t first = straps->row_count;
    bool read = true;
    for (JsonNode node = json_first(table); node.item; node = json_next(table, node)) {
        StrapRow *row = &straps->rows[straps->row_count++];
        *row = (StrapRow){.table = straps->table_count};
        read &= read_row(straps, row, node, mappings);
        if (read && !row->setting.mapping != !straps->rows[first].setting.mapping)
            read = JSON_FAIL(node, "either every row of a table gives a mapping, or none does");
    }
    read = read && (find_row(straps, straps->table_count, &straps->defaults) ||
                    JSON_FAIL(table, "no row is for the default levels in \"straps\"; add one"));
    straps->table_count += read;
    straps->row_count = read ? straps->row_count : first;
    return read;
}

void straps_read(Straps *straps, const Layers *layers, const MappingSet *mappings) {
    const JsonNode tables = layers_key(layers, "strap_tables");
    read_pins(straps, layers);
    const bool needs_tables = straps->count > 0 && !layers_key(layers, "modes").item;
    if ((tables.item || needs_tables) && json_array(tables, 0, STRAP_LIMIT)) {
        for (JsonNode table = json_first(tables); table.item; table = json_next(tables, table))
            read_table(straps, table, mappings);
    }
}

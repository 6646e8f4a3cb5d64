#include "panel/straps.h"

#include <string.h>

const char *const strap_level_names[] = {"low", "high", "open", NULL};

/* Bit 0 of the index mirrors left and right, bit 1 top and bottom. */
static const char *const scan_names[] = {"normal", "mirror-left-right", "mirror-top-bottom", "rotate-180",
                                         NULL};

const char *strap_level_name(StrapLevel level) {
    return level == STRAP_UNKNOWN ? "x" : strap_level_names[level];
}

const char *scan_name(const Setting *setting) {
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
        bool matches = row->table == table;
        for (size_t i = 0; matches && i < straps->count; i++)
            matches = row->levels[i] == 0 || (row->levels[i] >> levels->of[i] & 1);
        if (matches)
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

Setting straps_resolve(const Straps *straps, const StrapLevels *levels) {
    Setting setting = {.mapping = straps->fixed_mapping};
    for (unsigned table = 0; table < straps->table_count; table++) {
        const StrapRow *row = find_row(straps, table, levels);
        if (!row) {
            setting.undefined |= straps_of_table(straps, table);
            row = find_row(straps, table, &straps->defaults);
        }
        setting.mapping = row->setting.mapping ? row->setting.mapping : setting.mapping;
        setting.mirror_x ^= row->setting.mirror_x;
        setting.mirror_y ^= row->setting.mirror_y;
    }
    return setting;
}

static bool read_pins(Straps *straps, JsonNode pins) {
    if (pins.item && !json_object(pins, NULL))
        return false;
    for (JsonNode pin = json_first(pins); pin.item; pin = json_next(pins, pin)) {
        const char *name = pin.item->string;
        const size_t length = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
        int level;
        if (length == 0 || length > 15 || name[length] != '\0')
            return JSON_FAIL(pin, "a strap's name is 1 to 15 capital letters, digits and underscores");
        if (straps->count == STRAP_LIMIT)
            return JSON_FAIL(pin, "more straps than the limit of %d", STRAP_LIMIT);
        if (!json_choice(pin, strap_level_names, &level))
            return false;
        straps->defaults.of[straps->count] = (StrapLevel)level;
        straps->names[straps->count++] = name;
    }
    return true;
}

static bool read_condition(const Straps *straps, StrapRow *row, JsonNode when) {
    if (!json_object(when, NULL))
        return false;
    for (JsonNode pin = json_first(when); pin.item; pin = json_next(when, pin)) {
        const int strap = straps_find(straps, pin.item->string);
        if (strap < 0)
            return JSON_FAIL(pin, "not one of the panel's straps");
        if (!json_array(pin, 1, 3))
            return false;
        for (JsonNode name = json_first(pin); name.item; name = json_next(pin, name)) {
            int level;
            if (!json_choice(name, strap_level_names, &level))
                return false;
            row->levels[strap] |= (uint8_t)(1 << level);
        }
    }
    return true;
}

static bool read_row(const Straps *straps, StrapRow *row, JsonNode node, const MappingSet *mappings) {
    static const char *const keys[] = {"when", "mapping", "scan", NULL};
    const JsonNode mapping = json_key(node, "mapping");
    const JsonNode scan = json_key(node, "scan");
    int direction = 0;
    if (!json_object(node, keys) || !read_condition(straps, row, json_key(node, "when")) ||
        ((scan.item || !mapping.item) && !json_choice(scan, scan_names, &direction)))
        return false;
    row->setting.mirror_x = direction & 1;
    row->setting.mirror_y = direction & 2;
    if (mapping.item && straps->fixed_mapping)
        return JSON_FAIL(mapping, "the link's mapping is fixed, so no strap can select one");
    return !mapping.item || mappings_choose(mappings, mapping, &row->setting.mapping);
}

static bool read_table(Straps *straps, JsonNode table, const MappingSet *mappings) {
    if (!json_array(table, 1, STRAP_ROW_LIMIT - straps->row_count))
        return false;
    const StrapRow *first = &straps->rows[straps->row_count];
    for (JsonNode node = json_first(table); node.item; node = json_next(table, node)) {
        StrapRow *row = &straps->rows[straps->row_count++];
        row->table = straps->table_count;
        if (!read_row(straps, row, node, mappings))
            return false;
        if (!row->setting.mapping != !first->setting.mapping)
            return JSON_FAIL(node, "either every row of a table gives a mapping, or none does");
    }
    return find_row(straps, straps->table_count++, &straps->defaults) ||
           JSON_FAIL(table, "no row is for the default levels in \"straps\"");
}

bool straps_read(Straps *straps, JsonNode panel, const MappingSet *mappings) {
    const JsonNode tables = json_key(panel, "strap_tables");
    if (!read_pins(straps, json_key(panel, "straps")))
        return false;
    if ((tables.item || straps->count > 0) && !json_array(tables, 0, STRAP_LIMIT))
        return false;
    for (JsonNode table = json_first(tables); table.item; table = json_next(tables, table)) {
        if (!read_table(straps, table, mappings))
            return false;
    }
    const JsonNode fixed = json_key(json_key(panel, "link"), "mapping");
    return straps_resolve(straps, &straps->defaults).mapping ||
           JSON_FAIL(fixed, "missing; name a mapping here, or let a strap table select one");
}

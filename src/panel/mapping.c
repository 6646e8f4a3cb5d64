#include "panel/mapping.h"

#include "panel/builtin.h"

#include <string.h>

static const char *const control_names[] = {"HS", "VS", "DE", NULL};
static const char colour_letters[] = "RGB";

static Mapping empty_mapping(const char *name) {
    Mapping mapping = {0};
    format_into(mapping.name, sizeof mapping.name, "%s", name);
    memset(mapping.colour, NO_POSITION, sizeof mapping.colour);
    memset(mapping.control, NO_POSITION, sizeof mapping.control);
    return mapping;
}

Mapping mapping_parallel(unsigned depth) {
    Mapping mapping = empty_mapping("");
    format_into(mapping.name, sizeof mapping.name, "rgb%u%u%u", depth, depth, depth);
    mapping.depth = depth;
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        for (unsigned bit = 0; bit < depth; bit++)
            mapping.colour[colour][bit] =
                (uint8_t)(PARALLEL_COLOUR_SHIFT(colour) + PARALLEL_COLOUR_BITS - depth + bit);
    }
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        mapping.control[control] = (uint8_t)PARALLEL_CONTROL_SHIFT(control);
    return mapping;
}

static uint8_t *slot_named(Mapping *mapping, const char *name) {
    const int control = string_index(control_names, name);
    if (control >= 0)
        return &mapping->control[control];
    const char *letter = strchr(colour_letters, name[0] & ~0x20);
    if (!letter || !*letter || name[1] < '0' || name[1] > '9' || name[2] != '\0')
        return NULL;
    mapping->depth = MAX(mapping->depth, (unsigned)(name[1] - '0') + 1);
    return &mapping->colour[letter - colour_letters][name[1] - '0'];
}

static bool read_bit(Mapping *mapping, JsonNode lane, const char *name, unsigned position) {
    if (strcmp(name, "0") == 0)
        mapping->zero_bits |= UINT64_C(1) << position;
    if (strcmp(name, "0") == 0 || strcmp(name, "-") == 0)
        return true;
    uint8_t *slot = slot_named(mapping, name);
    if (!slot)
        return JSON_FAIL(lane, "'%s' is not one of R0..B9, DE, HS, VS, 0 and -", name);
    if (*slot != NO_POSITION)
        return JSON_FAIL(lane, "%s is placed twice", name);
    *slot = (uint8_t)position;
    return true;
}

static bool read_lane(Mapping *mapping, JsonNode lane) {
    const char *rest;
    if (!json_string(lane, &rest))
        return false;
    unsigned bit = SYMBOL_BITS;
    for (rest += strspn(rest, " "); *rest && bit > 0; rest += strspn(rest, " ")) {
        char name[16];
        const size_t length = strcspn(rest, " ");
        format_into(name, sizeof name, "%.*s", (int)MIN(length, sizeof name), rest);
        if (!read_bit(mapping, lane, name, mapping->lane_count * SYMBOL_BITS + --bit))
            return false;
        rest += length;
    }
    mapping->lane_count++;
    return (bit == 0 && !*rest) || JSON_FAIL(lane, "a lane names seven bits, from bit 6 to bit 0");
}

static bool check_whole(const Mapping *mapping, JsonNode lanes) {
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        for (unsigned bit = 0; bit < MAX(mapping->depth, 1); bit++) {
            if (mapping->colour[colour][bit] == NO_POSITION)
                return JSON_FAIL(lanes, "no lane carries %c%u", colour_letters[colour], bit);
        }
    }
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const bool optional = control != DE && mapping->control[control] == NO_POSITION;
        if (!optional && mapping->control[control] >= WORD_BITS)
            return JSON_FAIL(lanes, "one of the first four lanes must carry %s", control_names[control]);
    }
    return true;
}

static bool read_mapping(MappingSet *set, JsonNode lanes) {
    Mapping mapping = empty_mapping(lanes.item->string);
    if (strcmp(mapping.name, lanes.item->string) != 0)
        return JSON_FAIL(lanes, "the name is longer than the limit of %zu bytes", sizeof mapping.name - 1);
    if (!json_array(lanes, 1, LINK_LANE_LIMIT))
        return false;
    for (JsonNode lane = json_first(lanes); lane.item; lane = json_next(lanes, lane)) {
        if (!read_lane(&mapping, lane))
            return false;
    }
    if (!check_whole(&mapping, lanes))
        return false;
    const Mapping *older = mappings_find(set, mapping.name);
    if (!older && set->count == MAPPING_LIMIT)
        return JSON_FAIL(lanes, "more mappings than the limit of %d", MAPPING_LIMIT);
    set->items[older ? (size_t)(older - set->items) : set->count++] = mapping;
    return true;
}

bool mappings_read(MappingSet *set, JsonNode object) {
    if (!json_object(object, NULL))
        return false;
    bool read = true;
    for (JsonNode lanes = json_first(object); lanes.item; lanes = json_next(object, lanes))
        read &= read_mapping(set, lanes);
    return read;
}

bool mappings_standard(MappingSet *set, Error *error) {
    const BuiltinFile *file = &builtin_mappings[0];
    set->count = 0;
    cJSON *tree = json_parse(file->name, file->text, file->size, error);
    const bool read = tree && mappings_read(set, json_key(json_root(tree, file->name, error), "mappings"));
    cJSON_Delete(tree);
    return read;
}

const Mapping *mappings_find(const MappingSet *set, const char *name) {
    for (size_t i = 0; i < set->count; i++) {
        if (ascii_compare(set->items[i].name, name) == 0)
            return &set->items[i];
    }
    return NULL;
}

bool mappings_choose(const MappingSet *set, JsonNode name, const Mapping **mapping) {
    const char *names[MAPPING_LIMIT + 1] = {NULL};
    for (size_t i = 0; i < set->count; i++)
        names[i] = set->items[i].name;
    int index;
    if (!json_choice(name, names, &index))
        return false;
    *mapping = &set->items[index];
    return true;
}

Label mapping_bit_name(const Mapping *mapping, unsigned position) {
    Label label = {"-"};
    if (position < 64 && (mapping->zero_bits >> position & 1))
        label.text[0] = '0';
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (mapping->control[control] == position)
            format_into(label.text, sizeof label.text, "%s", control_names[control]);
    }
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        for (unsigned bit = 0; bit < mapping->depth; bit++) {
            if (mapping->colour[colour][bit] == position)
                format_into(label.text, sizeof label.text, "%c%u", colour_letters[colour], bit);
        }
    }
    return label;
}

uint64_t mapping_colour_positions(const Mapping *mapping) {
    uint64_t positions = 0;
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        for (unsigned bit = 0; bit < mapping->depth; bit++)
            positions |= UINT64_C(1) << mapping->colour[colour][bit];
    }
    return positions;
}

const char *const standard_mapping_names[] = {"jeida-18", "jeida-24", "jeida-30", "vesa-24", "vesa-30", NULL};

bool mapping_is_standard(const Mapping *mapping) {
    return string_index(standard_mapping_names, mapping->name) >= 0;
}

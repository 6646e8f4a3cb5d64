#include "panel/timing_mode.h"

#include <string.h>

#define MODE_NAME_LIMIT 15

static void read_fixed_place(Placement *placement, JsonNode node) {
    static const char *const keys[] = {"type", "line_start", "first_line", "first_clock", NULL};
    static const char *const line_starts[] = {"sync-start", "sync-end", NULL};
    int line_start;
    int first_line = 0;
    int first_clock = 0;
    json_object(node, keys);
    json_choice(json_key(node, "line_start"), line_starts, &line_start);
    json_integer(json_key(node, "first_line"), 0, PANEL_SIDE_LIMIT, &first_line);
    json_integer(json_key(node, "first_clock"), 0, PANEL_SIDE_LIMIT, &first_clock);
    *placement =
        (Placement){PLACED_FIXED, line_start == 1, false, (unsigned)first_line, (unsigned)first_clock};
}

static bool read_placement(Placement *placement, JsonNode node) {
    static const char *const types[] = {"de-only", "sync-and-de", "fixed", "sync-only", NULL};
    static const char *const keys[] = {"type", NULL};
    int type;
    if (!json_object(node, NULL) || !json_choice(json_key(node, "type"), types, &type))
        return false;
    if (type == PLACED_FIXED) {
        read_fixed_place(placement, node);
        return true;
    }
    *placement =
        (Placement){.type = (PlacementType)MIN(type, PLACED_FIXED), .ignores_de = type > PLACED_FIXED};
    return json_object(node, keys);
}

static void read_driven(TimingMode *mode, JsonNode list) {
    static const char *const groups[] = {"syncs", "de", NULL};
    if (!list.item || !json_array(list, 1, 2))
        return;
    for (JsonNode node = json_first(list); node.item; node = json_next(list, node)) {
        int group;
        if (json_choice(node, groups, &group))
            mode->driven |= group == 0 ? DRIVES_SYNCS : DRIVES_DE;
    }
}

static void read_serial(const Panel *panel, TimingMode *mode, JsonNode node) {
    bool is_serial = false;
    if (node.item && json_bool(node, &is_serial) && is_serial &&
        (panel->stated_link.type != LINK_PARALLEL || panel->width > PANEL_SIDE_LIMIT / SERIAL_RGB_CLOCKS))
        json_set_error(&node, "serial RGB needs a parallel link, and a width of at most %d",
                       PANEL_SIDE_LIMIT / SERIAL_RGB_CLOCKS);
    mode->clocks_per_pixel = is_serial ? SERIAL_RGB_CLOCKS : 1;
}

int timing_mode_find(const Panel *panel, const char *name, Label *known) {
    *known = (Label){""};
    for (size_t i = 0; i < panel->mode_count && *panel->modes[i].name; i++) {
        const size_t length = strlen(known->text);
        if (ascii_compare(panel->modes[i].name, name) == 0)
            return (int)i;
        format_into(known->text + length, sizeof known->text - length, "%s%s", i ? ", " : "",
                    panel->modes[i].name);
    }
    return -1;
}

static bool read_mode(Panel *panel, JsonNode node) {
    static const char *const keys[] = {"name", "placement", "when", "driven", "serial_rgb", "warning", NULL};
    TimingMode *mode = &panel->modes[panel->mode_count];
    const JsonNode name = json_key(node, "name");
    const JsonNode when = json_key(node, "when");
    Label known;
    if (!json_object(node, keys))
        return false;
    if (json_string(name, &mode->name) && (!*mode->name || strlen(mode->name) > MODE_NAME_LIMIT ||
                                           timing_mode_find(panel, mode->name, &known) >= 0))
        json_set_error(&name, "each mode needs a name of its own, of 1 to %d bytes", MODE_NAME_LIMIT);
    panel->mode_count++;
    json_optional_string(json_key(node, "warning"), &mode->warning);
    if (when.item)
        straps_read_condition(&panel->straps, mode->when, when);
    read_driven(mode, json_key(node, "driven"));
    read_serial(panel, mode, json_key(node, "serial_rgb"));
    if (!read_placement(&mode->placement, json_key(node, "placement")))
        return false;
    const JsonNode driven = json_key(node, "driven");
    if (mode->driven & ~placement_controls(&mode->placement))
        json_set_error(&driven, "the placement ignores one of these; leave it out");
    return true;
}

/* A setting of the straps that selects no mode is undefined, as one that is in no row of a table is. */
static void add_strap_table(Panel *panel, JsonNode list) {
    Straps *straps = &panel->straps;
    bool has_default = false;
    if (straps->row_count + panel->mode_count > STRAP_ROW_LIMIT) {
        json_set_error(&list, "with the rows of \"strap_tables\", more than the limit of %d",
                       STRAP_ROW_LIMIT);
        return;
    }
    for (const TimingMode *mode = panel->modes; mode < panel->modes + panel->mode_count; mode++)
        has_default |= strap_levels_match(mode->when, &straps->defaults);
    if (!has_default) {
        json_set_error(&list, "no mode is for the default levels in \"straps\"; add one, or change those");
        return;
    }
    for (const TimingMode *mode = panel->modes; mode < panel->modes + panel->mode_count; mode++) {
        StrapRow *row = &straps->rows[straps->row_count++];
        *row = (StrapRow){.table = straps->table_count, .is_of_mode = true};
        memcpy(row->levels, mode->when, sizeof row->levels);
    }
    straps->table_count++;
}

static bool read_modes(Panel *panel, JsonNode list) {
    if (!json_array(list, 1, TIMING_MODE_LIMIT))
        return false;
    const size_t mistakes_before = list.mistakes->count;
    bool read = true;
    for (JsonNode node = json_first(list); node.item; node = json_next(list, node))
        read &= read_mode(panel, node);
    if (list.mistakes->count == mistakes_before)
        add_strap_table(panel, list);
    return read;
}

/* The first layer that has either key decides. */
bool timing_modes_read(Panel *panel) {
    const Layers *layers = &panel->layers;
    JsonNode root = layers_root(layers, 0);
    for (size_t i = layers->count; i-- > 0;) {
        const JsonNode layer = layers_root(layers, i);
        root = json_key(layer, "modes").item || json_key(layer, "placement").item ? layer : root;
    }
    const JsonNode modes = json_key(root, "modes");
    const JsonNode placement = json_key(root, "placement");
    if (modes.item && placement.item)
        json_set_error(&placement, "cannot be given together with \"modes\"; give each mode its own");
    if (!modes.item)
        panel->modes[panel->mode_count++] = (TimingMode){"", "", .clocks_per_pixel = 1};
    if (!(modes.item ? read_modes(panel, modes) : read_placement(&panel->modes[0].placement, placement)))
        return false;
    for (size_t i = 0; i < panel->mode_count; i++)
        panel->stated_link.control_pins |= placement_controls(&panel->modes[i].placement);
    return true;
}

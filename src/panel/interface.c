#include "panel/interface.h"

#include <string.h>

static bool read_placement(Placement *placement, JsonNode node) {
    static const char *const types[] = {"de-only", "sync-and-de", "fixed", NULL};
    static const char *const plain_keys[] = {"type", NULL};
    static const char *const fixed_keys[] = {"type", "line_start", "first_line", "first_clock", NULL};
    static const char *const line_starts[] = {"sync-start", "sync-end", NULL};
    int type;
    if (!json_object(node, NULL) || !json_choice(json_key(node, "type"), types, &type))
        return false;
    placement->type = (PlacementType)type;
    if (placement->type != PLACED_FIXED)
        return json_object(node, plain_keys);
    int line_start;
    int first_line;
    int first_clock;
    if (!json_object(node, fixed_keys) ||
        !json_choice(json_key(node, "line_start"), line_starts, &line_start) ||
        !json_integer(json_key(node, "first_line"), 0, PANEL_SIDE_LIMIT, &first_line) ||
        !json_integer(json_key(node, "first_clock"), 0, PANEL_SIDE_LIMIT, &first_clock))
        return false;
    *placement = (Placement){PLACED_FIXED, line_start == 1, (unsigned)first_line, (unsigned)first_clock};
    return true;
}

static bool read_polarities(Link *link, JsonNode node) {
    static const char *const keys[] = {"hsync", "vsync", "de"};
    static const char *const polarities[] = {"active-high", "active-low", NULL};
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const JsonNode polarity = json_key(node, keys[control]);
        int low = control != DE;
        if (polarity.item && !json_choice(polarity, polarities, &low))
            return false;
        link->active_low[control] = low;
    }
    return true;
}

static bool read_parallel(Panel *panel, JsonNode root, JsonNode node) {
    static const char *const keys[] = {"type", "colour_bits", "sampling_edge", "hsync", "vsync", "de", NULL};
    static const char *const edges[] = {"rising", "falling", NULL};
    const JsonNode mappings = json_key(root, "mappings");
    int bits;
    int edge;
    if (!json_object(node, keys) ||
        !json_integer(json_key(node, "colour_bits"), 1, PARALLEL_COLOUR_BITS, &bits) ||
        !json_choice(json_key(node, "sampling_edge"), edges, &edge))
        return false;
    panel->link.colour_bits = (unsigned)bits;
    panel->link.samples_on_fall = edge == 1;
    panel->mappings.items[panel->mappings.count++] = mapping_parallel((unsigned)bits);
    panel->straps.fixed_mapping = &panel->mappings.items[0];
    return !mappings.item || JSON_FAIL(mappings, "only an LVDS link has bit mappings");
}

static bool read_lvds(Panel *panel, JsonNode root, JsonNode node) {
    static const char *const keys[] = {"type", "mapping", "links", "hsync", "vsync", "de", NULL};
    const JsonNode own_mappings = json_key(root, "mappings");
    const JsonNode mapping = json_key(node, "mapping");
    const JsonNode links = json_key(node, "links");
    int link_count = 1;
    if (!json_object(node, keys) || !mappings_standard(&panel->mappings, root.error) ||
        (own_mappings.item && !mappings_read(&panel->mappings, own_mappings)) ||
        (mapping.item && !mappings_choose(&panel->mappings, mapping, &panel->straps.fixed_mapping)) ||
        (links.item && !json_integer(links, 1, 2, &link_count)))
        return false;
    panel->link.pixels_per_clock = (unsigned)link_count;
    return panel->width % panel->link.pixels_per_clock == 0 ||
           JSON_FAIL(links, "two links need an even width");
}

/* The straps may change the mapping between frames, and a frame start must be found with any of them. */
static bool derive_word_layout(Panel *panel, JsonNode node) {
    Link *link = &panel->link;
    const Straps *straps = &panel->straps;
    const Mapping *usual = straps_resolve(straps, &straps->defaults).mapping;
    link->lanes_per_link = link->type == LINK_LVDS ? MAX(usual->lane_count, WORD_LANES) : 0;
    for (const StrapRow *row = straps->rows; row < straps->rows + straps->row_count; row++) {
        const Mapping *other = row->setting.mapping ? row->setting.mapping : usual;
        if (memcmp(other->control, usual->control, sizeof usual->control) != 0)
            return JSON_FAIL(node, "%s and %s must carry DE, HS and VS in the same bits", usual->name,
                             other->name);
        link->lanes_per_link = MAX(link->lanes_per_link, other->lane_count);
    }
    link->word_count = MAX((panel_lane_count(panel) + WORD_LANES - 1) / WORD_LANES, 1);
    for (Control control = panel->placement.type == PLACED_BY_DE_ONLY ? DE : HSYNC; control < CONTROL_COUNT;
         control++) {
        if (usual->control[control] == NO_POSITION)
            return JSON_FAIL(node, "%s does not carry the syncs that the placement needs", usual->name);
        link->control_mask[control] = position_mask(usual->control[control]);
    }
    return true;
}

bool interface_read(Panel *panel, JsonNode root) {
    static const char *const types[] = {"parallel", "lvds", NULL};
    const JsonNode link = json_key(root, "link");
    int type;
    if (!json_object(link, NULL) || !json_choice(json_key(link, "type"), types, &type))
        return false;
    panel->link.type = (LinkType)type;
    panel->link.pixels_per_clock = 1;
    return (type == LINK_LVDS ? read_lvds(panel, root, link) : read_parallel(panel, root, link)) &&
           read_polarities(&panel->link, link) &&
           read_placement(&panel->placement, json_key(root, "placement")) &&
           straps_read(&panel->straps, root, &panel->mappings) && derive_word_layout(panel, link);
}

#include "panel/interface.h"

#include <string.h>

#define UNSTATED "unstated"

static bool is_unstated(JsonNode node) {
    return cJSON_IsString(node.item) && strcmp(node.item->valuestring, UNSTATED) == 0;
}

static void check_link_keys(const Layers *layers, const char *const *keys) {
    for (size_t i = 0; i < layers->count; i++) {
        const JsonNode link = json_key(layers_root(layers, i), "link");
        if (link.item && json_object(link, keys) && json_key(link, "type").item)
            return;
    }
}

static void read_sense(Link *link, const Layers *layers, unsigned sense, bool *low) {
    const JsonNode node = layers_member(layers, "link", sense_keys[sense]);
    *low = sense == HSYNC || sense == VSYNC;
    if (is_unstated(node))
        link->unstated_senses |= 1u << sense;
    else if (node.item || sense == SENSE_CLOCK)
        sense_read(node, sense, low);
}

static void read_parallel(Panel *panel) {
    static const char *const keys[] = {"colour_bits", "sampling_edge", "type", "hsync", "vsync", "de", NULL};
    const Layers *layers = &panel->layers;
    const JsonNode mappings = layers_key(layers, "mappings");
    Link *link = &panel->stated_link;
    int bits = PARALLEL_COLOUR_BITS;
    check_link_keys(layers, link->is_monitor ? keys + 2 : keys);
    if (link->is_monitor) {
        link->unstated_senses |= 1u << SENSE_CLOCK;
    } else {
        json_integer(layers_member(layers, "link", "colour_bits"), 1, PARALLEL_COLOUR_BITS, &bits);
        read_sense(link, layers, SENSE_CLOCK, &link->samples_on_fall);
    }
    link->colour_bits = (unsigned)bits;
    panel->mappings.items[panel->mappings.count++] = mapping_parallel((unsigned)bits);
    panel->straps.fixed_mapping = &panel->mappings.items[0];
    if (mappings.item)
        json_set_error(&mappings, "only an LVDS link has bit mappings");
}

static bool read_lvds(Panel *panel) {
    static const char *const keys[] = {"type", "mapping", "links", "hsync", "vsync", "de", NULL};
    const Layers *layers = &panel->layers;
    const JsonNode mapping = layers_member(layers, "link", "mapping");
    const JsonNode links = layers_member(layers, "link", "links");
    const JsonNode root = layers_root(layers, 0);
    int link_count = 1;
    check_link_keys(layers, keys);
    Error cause;
    if (!mappings_standard(&panel->mappings, &cause))
        return JSON_FAIL(root, OUT_OF_MEMORY);
    for (size_t i = layers->count; i-- > 0;) {
        const JsonNode own_mappings = json_key(layers_root(layers, i), "mappings");
        if (own_mappings.item)
            mappings_read(&panel->mappings, own_mappings);
    }
    panel->stated_link.mapping_is_unstated = is_unstated(mapping);
    if (mapping.item)
        panel->straps.fixed_mapping = &panel->mappings.items[0];
    if (mapping.item && !is_unstated(mapping))
        mappings_choose(&panel->mappings, mapping, &panel->straps.fixed_mapping);
    if (links.item)
        json_integer(links, 1, 2, &link_count);
    panel->stated_link.pixels_per_clock = (unsigned)link_count;
    if (panel->width % (unsigned)link_count != 0)
        json_set_error(&links, "two links need an even width");
    return true;
}

bool interface_read(Panel *panel) {
    static const char *const types[] = {"parallel", "lvds", "monitor", NULL};
    const Layers *layers = &panel->layers;
    Link *link = &panel->stated_link;
    int type = -1;
    bool read = json_object(layers_key(layers, "link"), NULL) &&
                json_choice(layers_member(layers, "link", "type"), types, &type);
    *link = (Link){.type = type == LINK_LVDS ? LINK_LVDS : LINK_PARALLEL,
                   .is_monitor = type == 2,
                   .pixels_per_clock = 1};
    if (read && link->type == LINK_LVDS)
        read = read_lvds(panel);
    else if (read)
        read_parallel(panel);
    if (!read)
        return false;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        read_sense(link, layers, control, &link->active_low[control]);
    const size_t mistakes_before = layers->mistakes->count;
    straps_read(&panel->straps, layers, &panel->mappings);
    if (straps_resolve(&panel->straps, &panel->straps.defaults).mapping)
        return true;
    const JsonNode mapping = layers_member(layers, "link", "mapping");
    return layers->mistakes->count == mistakes_before &&
           JSON_FAIL(mapping, "missing; name a mapping here, or let a strap table select one");
}

/* The straps may change the mapping between frames, and a frame start must be found with any of them. */
void interface_check(const Panel *panel) {
    const JsonNode node = layers_key(&panel->layers, "link");
    const Straps *straps = &panel->straps;
    const Mapping *usual = straps_resolve(straps, &straps->defaults).mapping;
    for (const StrapRow *row = straps->rows; row < straps->rows + straps->row_count; row++) {
        const Mapping *other = row->setting.mapping ? row->setting.mapping : usual;
        if (memcmp(other->control, usual->control, sizeof usual->control) != 0)
            json_set_error(&node, "%s and %s must carry DE, HS and VS in the same bits", usual->name,
                           other->name);
    }
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if ((panel->stated_link.control_pins >> control & 1) && usual->control[control] == NO_POSITION)
            json_set_error(&node, "%s does not carry the syncs that the placement needs", usual->name);
    }
}

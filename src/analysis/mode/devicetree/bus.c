#include "analysis/mode/devicetree/bus.h"

#include <string.h>

static bool read_width(const Tree *tree, const Property *property, uint32_t *bits) {
    uint32_t cells[CELL_LIMIT];
    size_t count;
    if (!property)
        return true;
    if (!tree_cells(tree, property, cells, &count))
        return false;
    *bits = cells[0];
    return true;
}

/* The i.MX LVDS bridge has its own words for the mapping. */
static bool read_bridge_mapping(const Tree *tree, size_t owner, const Property *property, TreeBus *bus) {
    char name[32];
    uint32_t bits = 24;
    if (!tree_string(tree, property, name, sizeof name) ||
        !read_width(tree, tree_property(tree, owner, "fsl,data-width"), &bits))
        return false;
    if ((strcmp(name, "spwg") != 0 && strcmp(name, "jeida") != 0) || (bits != 18 && bits != 24))
        return TREE_FAIL(tree, property->line,
                         "fsl,data-mapping is spwg or jeida, with an fsl,data-width of 18 or 24");
    format_into(bus->mapping, sizeof bus->mapping, "%s",
                bits == 18     ? "jeida-18"
                : *name == 's' ? "vesa-24"
                               : "jeida-24");
    return true;
}

static bool read_mapping(const Tree *tree, const Property *property, TreeBus *bus) {
    static const char *const lvds[] = {"jeida-18", "jeida-24", "jeida-30", "vesa-24", "vesa-30", NULL};
    static const char *const parallel[] = {"rgb24", "rgb565", "rgb666", "bgr666", NULL};
    char name[32];
    if (!tree_string(tree, property, name, sizeof name))
        return false;
    const int parallel_index = string_index(parallel, name);
    if (string_index(lvds, name) >= 0)
        format_into(bus->mapping, sizeof bus->mapping, "%s", name);
    else if (parallel_index < 0)
        return TREE_FAIL(
            tree, property->line,
            "data-mapping '%s' is not one of jeida-18, jeida-24, jeida-30, vesa-24 and vesa-30; give --mapping",
            name);
    else if (bus->colour_bits == 0)
        bus->colour_bits = parallel_index == 0 ? 8 : 6;
    return true;
}

static bool has_dual_port(const Tree *tree, size_t owner) {
    for (size_t node = owner; node < tree->node_count; node++) {
        if (tree_property(tree, node, "dual-lvds-odd-pixels") && tree_node_is_within(tree, node, owner) &&
            tree_node_exists(tree, node))
            return true;
    }
    return false;
}

static bool says_lvds(const Property *compatible) {
    static const char word[] = "panel-lvds";
    for (size_t i = 0; compatible && i + strlen(word) <= compatible->value.length; i++) {
        if (memcmp(compatible->value.start + i, word, strlen(word)) == 0)
            return true;
    }
    return false;
}

bool tree_bus_read(const Tree *tree, const Timing *timing, TreeBus *bus) {
    const size_t owner = timing->owner;
    const Property *beside = tree_property(tree, timing->node, "data-mapping");
    const Property *mapping = beside ? beside : tree_property(tree, owner, "data-mapping");
    const Property *bridge_mapping = tree_property(tree, owner, "fsl,data-mapping");
    const Property *compatible = tree_property(tree, owner, "compatible");
    uint32_t width = 0;
    if ((!*bus->mapping && mapping && !read_mapping(tree, mapping, bus)) ||
        (!*bus->mapping && bridge_mapping && !read_bridge_mapping(tree, owner, bridge_mapping, bus)) ||
        (!*bus->mapping && bus->colour_bits == 0 &&
         !read_width(tree, tree_property(tree, owner, "bus-width"), &width)))
        return false;
    bus->mirrored = tree_property(tree, owner, "data-mirror") != NULL;
    bus->is_dual |= has_dual_port(tree, owner);
    if (bus->colour_bits == 0)
        bus->colour_bits = width == 24 ? 8 : width == 16 || width == 18 ? 6 : 0;
    return *bus->mapping || !(bus->is_dual || says_lvds(compatible)) ||
           TREE_FAIL(tree, tree->nodes[owner].line,
                     "the panel is LVDS, but has no data-mapping here; give --mapping");
}

#include "analysis/settings/devicetree/bus.h"

#define NEAR_LIMIT 48

/* The timing, its owner with its ports, and what feeds those, in the order in which they have their say. */
typedef struct {
    const Tree *tree;
    Settings *settings;
    size_t nodes[NEAR_LIMIT];
    size_t count;
    size_t own_count; /* Those of the panel come first. */
    bool says_lvds;
    Slice serial_host; /* The name of a DSI or eDP host, or empty. */
} Surroundings;

static const char *const lvds_words[] = {"lvds",      "ldb",      "sn65dsi83", "sn65dsi84",
                                         "sn65dsi85", "tc358764", "tc358775",  NULL};
static const char *const serial_words[] = {"dsi", "edp", "dp-controller", NULL};

static void add_node(Surroundings *near, size_t node) {
    for (size_t i = 0; i < near->count; i++) {
        if (near->nodes[i] == node)
            return;
    }
    if (near->count < NEAR_LIMIT)
        near->nodes[near->count++] = node;
}

/* The device that a port or an endpoint is part of. */
static size_t device_of(const Tree *tree, size_t node) {
    static const char *const parts[] = {"ports", "port", "endpoint", "panel-info", NULL};
    while (slice_index(parts, tree_node_kind(tree, node)) >= 0)
        node = tree->nodes[node].parent;
    return node;
}

/* A bridge that gives parallel RGB says nothing, whatever it takes. */
static void heed_name(Surroundings *near, Slice name, bool may_be_host) {
    static const char *const to_parallel[] = {"decoder", "icn6211", "tc358762", "dpi", "rgb", NULL};
    if (slice_has_any(name, to_parallel))
        return;
    near->says_lvds |= slice_has_any(name, lvds_words);
    if (may_be_host && slice_has_any(name, serial_words))
        near->serial_host = name;
}

static void heed_device(Surroundings *near, size_t node, bool may_be_host) {
    Slice compatible;
    if (near->tree->nodes[node].parent == 0 && !slice_starts_with(near->tree->nodes[node].name, "&"))
        return;
    heed_name(near, near->tree->nodes[node].name, may_be_host);
    for (size_t i = 0; tree_string(tree_property(near->tree, node, "compatible"), i, &compatible); i++) {
        /* A part number may hold any letters. */
        const bool is_part = node == near->nodes[1] && memchr(compatible.start, ',', compatible.length);
        heed_name(near, compatible, may_be_host && !is_part);
    }
}

static void add_feeder(Surroundings *near, const Property *remote) {
    Slice label;
    const size_t endpoint = tree_target(near->tree, remote, &label);
    const size_t device = device_of(near->tree, endpoint);
    if (endpoint == 0) {
        heed_name(near, label, true);
        return;
    }
    add_node(near, endpoint);
    add_node(near, device);
    heed_device(near, device, true);
    if (slice_is(tree_node_kind(near->tree, device), "lvds-channel"))
        add_node(near, near->tree->nodes[device].parent);
}

static void gather(Surroundings *near, size_t timing, size_t owner) {
    const Tree *tree = near->tree;
    const size_t parent = tree->nodes[owner].parent;
    near->nodes[near->count++] = timing;
    near->nodes[near->count++] = owner;
    for (size_t node = 1; node < tree->node_count; node++) {
        if (device_of(tree, node) == owner && tree_node_exists(tree, node))
            add_node(near, node);
    }
    near->own_count = near->count;
    heed_device(near, owner, true);
    heed_device(near, parent, true);
    for (size_t i = 0; i < near->own_count; i++) {
        const Property *remote = tree_property(tree, near->nodes[i], "remote-endpoint");
        if (remote)
            add_feeder(near, remote);
    }
    for (size_t above = owner, steps = 0; steps < 2 && near->says_lvds; steps++)
        add_node(near, above = tree->nodes[above].parent);
}

static void refuse(Surroundings *near, Spot spot, const char *subject, const char *cause) {
    Error problem;
    spot_set_error(&problem, spot, "%s: %s", subject, cause);
    if (!*near->settings->bus_problem)
        format_into(near->settings->bus_problem, sizeof near->settings->bus_problem, "%s", problem.message);
}

static const Property *find(Surroundings *near, const char *name) {
    Error cause;
    for (size_t i = 0; i < near->count; i++) {
        const Property *property = tree_property(near->tree, near->nodes[i], name);
        if (property && !tree_property_is_sure(near->tree, property, &cause))
            refuse(near, property->spot, name, cause.message);
        if (property)
            return property;
    }
    return NULL;
}

/* 0 if it is not there. Zephyr writes "24-bit". */
static double find_number(Surroundings *near, const char *name) {
    const Property *property = find(near, name);
    double cells[CELL_LIMIT] = {0};
    size_t count;
    Slice string;
    Error cause;
    if (tree_string(property, 0, &string) && slice_number(slice_next_word(&string, "-"), &cells[0]))
        return cells[0];
    if (property && !tree_cells(near->tree, property, cells, &count, &cause))
        refuse(near, property->spot, name, cause.message);
    return cells[0];
}

static void set_mapping(StatedBus *bus, const char *name) {
    bus->kind = BUS_LVDS;
    format_into(bus->mapping, sizeof bus->mapping, "%s", name);
}

static void read_named_format(Surroundings *near, const char *name) {
    static const char *const parallel[] = {"rgb24", "rgb888", "rgb565", "rgb666", "lvds666", "bgr666", NULL};
    StatedBus *bus = &near->settings->bus;
    const Property *property = bus->kind == BUS_UNSTATED ? find(near, name) : NULL;
    Slice string = slice_of("");
    Label word;
    if (!property)
        return;
    tree_string(property, 0, &string);
    format_into(word.text, sizeof word.text, "%.*s", SLICE_ARGUMENTS(string));
    const int mapping = string_index(standard_mapping_names, word.text);
    if (mapping >= 0) {
        set_mapping(bus, standard_mapping_names[mapping]);
        if (property->tokens.at)
            near->settings->mapping_spot =
                ctext_value_spot(near->tree->text, property->tokens.at - 1, property->tokens.end);
    } else if (string_index(parallel, word.text) >= 0) {
        *bus = (StatedBus){BUS_PARALLEL, .colour_bits = string_index(parallel, word.text) < 2 ? 8 : 6};
    } else {
        refuse(near, property->spot, name,
               "expected jeida-18, jeida-24, jeida-30, vesa-24, vesa-30, rgb24, rgb565, rgb666 or bgr666");
    }
    if (ascii_compare(word.text, "bgr666") == 0)
        settings_note(
            near->settings,
            "%s is bgr666: red and blue leave the controller on each other's pins, so wire them by colour",
            name);
}

/* The LVDS bridges of i.MX and Rockchip have their own words for the mapping. */
static void read_bridge_mapping(Surroundings *near, const char *name, const char *width_name) {
    static const char *const kinds[] = {"jeida", "spwg", "vesa", NULL};
    const Property *property = near->settings->bus.kind == BUS_UNSTATED ? find(near, name) : NULL;
    Slice kind = slice_of("");
    if (!property)
        return;
    tree_string(property, 0, &kind);
    const double bits = find_number(near, width_name);
    if (slice_index(kinds, kind) < 0 || (bits != 0 && bits != 18 && bits != 24))
        refuse(near, property->spot, name, "expected spwg or jeida, with a width of 18 or 24");
    set_mapping(&near->settings->bus, bits == 18                ? "jeida-18"
                                      : slice_is(kind, "jeida") ? "jeida-24"
                                                                : "vesa-24");
}

static void read_width(Surroundings *near) {
    static const char *const names[] = {"bus-width", "data-lines", "data-bus-width"};
    StatedBus *bus = &near->settings->bus;
    for (size_t i = 0; i < COUNT_OF(names) && bus->kind == BUS_UNSTATED; i++) {
        const double width = find_number(near, names[i]);
        if (width == 16 || width == 18 || width == 24)
            *bus = (StatedBus){BUS_PARALLEL, .colour_bits = width == 24 ? 8 : 6};
        else if (width != 0)
            settings_note(near->settings, "a %s of %.0f is not understood, and could change the signal",
                          names[i], width);
    }
}

static void read_links(Surroundings *near) {
    const Tree *tree = near->tree;
    StatedBus *bus = &near->settings->bus;
    const Property *even = find(near, "dual-lvds-even-pixels");
    const bool is_dual = even || find(near, "dual-lvds-odd-pixels") || find(near, "fsl,dual-channel") ||
                         find(near, "split-mode");
    if (is_dual || (near->says_lvds && bus->kind == BUS_UNSTATED))
        bus->kind = BUS_LVDS;
    if (bus->kind != BUS_LVDS)
        return;
    /* A part of the tree that was not found may hold the second link. */
    bus->links = is_dual ? 2 : tree->text && tree->text->sources->lacks_nodes ? 0 : 1;
    bus->is_mirrored = find(near, "data-mirror") != NULL;
    if (even && slice_is(tree->nodes[even->node].name, "port@0"))
        settings_note(
            near->settings,
            "port@0 has the even pixels: the link of port@1 is the first, lane0 on, and that of port@0 the second");
}

static bool could_change_signal(Slice name) {
    static const char *const words[] = {"invert",   "swap",   "order", "mapping", "format", "fmt",
                                        "polarity", "edge",   "dual",  "split",   "mirror", "lanes",
                                        "shift",    "wiring", "sync",  "-width",  NULL};
    static const char *const harmless[] = {"gpio", "-mm", "pinctrl", "pixel-format", NULL};
    static const char *const understood[] = {"data-mapping",
                                             "fsl,data-mapping",
                                             "fsl,data-width",
                                             "rockchip,data-mapping",
                                             "rockchip,data-width",
                                             "interface-pix-fmt",
                                             "bus-width",
                                             "data-bus-width",
                                             "data-mirror",
                                             "dual-lvds-odd-pixels",
                                             "dual-lvds-even-pixels",
                                             "fsl,dual-channel",
                                             "split-mode",
                                             NULL};
    return slice_has_any(name, words) && !slice_has_any(name, harmless) && slice_index(understood, name) < 0;
}

static bool is_of_timing(const Settings *settings, Slice name) {
    static const char *const others[] = {"compatible", "phandle", "linux,phandle", "status",
                                         "reg",        "name",    "data-mapping",  NULL};
    bool is_known = slice_index(others, name) >= 0;
    for (Field field = 0; field < FIELD_COUNT; field++)
        is_known |= settings->of[field].key.name && slice_is(name, settings->of[field].key.name);
    return is_known;
}

static void note_others(Surroundings *near) {
    const Tree *tree = near->tree;
    Text names = {0};
    for (size_t i = 0; i < near->count; i++) {
        const size_t node = near->nodes[i];
        for (size_t next = tree->nodes[node].newest_property; next > 0 && (i == 0 || node != near->nodes[0]);
             next = tree->properties[next - 1].older) {
            const Property *property = &tree->properties[next - 1];
            const bool is_in_force =
                !property->deleted && name_table_find(&tree->property_names, node, property->name) == next;
            const bool matters = i == 0 && node != 0 ? !is_of_timing(near->settings, property->name)
                                                     : could_change_signal(property->name) &&
                                                           !is_of_timing(near->settings, property->name);
            if (is_in_force && matters && names.length < PROBLEM_SIZE / 2)
                text_printf(&names, "%s%.*s", names.length ? ", " : "", SLICE_ARGUMENTS(property->name));
        }
    }
    if (names.length > 0)
        settings_note(near->settings, "not understood, and could change the signal: %s", text_string(&names));
    text_free_part(&near->settings->notes, &names);
}

void tree_read_bus(const Tree *tree, size_t timing, size_t owner, Settings *settings) {
    Surroundings near = {tree, settings, .count = 0};
    gather(&near, timing, owner);
    read_named_format(&near, "data-mapping");
    read_bridge_mapping(&near, "fsl,data-mapping", "fsl,data-width");
    read_bridge_mapping(&near, "rockchip,data-mapping", "rockchip,data-width");
    read_links(&near);
    read_named_format(&near, "interface-pix-fmt");
    if (settings->bus.kind == BUS_UNSTATED && (near.serial_host.length > 0 || find(&near, "dsi,lanes")))
        refuse(&near, tree->nodes[owner].spot, "the panel is fed by DSI or eDP",
               "only parallel RGB and LVDS are modelled");
    read_width(&near);
    note_others(&near);
    if (*settings->bus_problem)
        settings->bus = (StatedBus){.kind = BUS_UNSTATED};
}

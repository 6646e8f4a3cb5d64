#include "panel/panel.h"

#include "panel/interface.h"
#include "panel/rule_list.h"
#include "panel/select.h"
#include "panel/timing_mode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const panel_origin_names[] = {"datasheet", "linux", "standard", "trace", NULL};

static void read_strings(const char **strings, JsonNode list) {
    if (!list.item || !json_array(list, 0, ALIAS_LIMIT))
        return;
    for (JsonNode node = json_first(list); node.item; node = json_next(list, node))
        json_string(node, strings++);
}

/* These are not inherited, except for the source. */
static void read_names(Panel *panel) {
    const JsonNode root = layers_root(&panel->layers, 0);
    const JsonNode name = json_key(root, "name");
    const JsonNode origin = layers_key(&panel->layers, "origin");
    int index;
    if (json_string(name, &panel->name) && !*panel->name)
        json_set_error(&name, "the name is empty");
    json_optional_string(json_key(root, "title"), &panel->title);
    json_optional_string(layers_key(&panel->layers, "source"), &panel->source);
    read_strings(panel->aliases, json_key(root, "aliases"));
    read_strings(panel->boards, json_key(root, "boards"));
    panel->title = *panel->title ? panel->title : panel->name;
    if (origin.item && json_choice(origin, panel_origin_names, &index))
        panel->origin = (PanelOrigin)index;
}

static void read_glass(Panel *panel) {
    static const char *const colours[] = {"black", "white", NULL};
    const JsonNode sides[] = {layers_key(&panel->layers, "width"), layers_key(&panel->layers, "height")};
    int pixels[] = {0, 0};
    int colour;
    for (size_t i = 0; i < COUNT_OF(sides) && !(cJSON_IsNull(sides[0].item) && cJSON_IsNull(sides[1].item));
         i++)
        json_integer(sides[i], 1, PANEL_SIDE_LIMIT, &pixels[i]);
    json_choice(layers_key(&panel->layers, "base_colour"), colours, &colour);
    panel->width = (unsigned)pixels[0];
    panel->height = (unsigned)pixels[1];
    panel->normally_white = colour == 1;
}

static void check_keys(JsonNode root) {
    static const char *const keys[] = {
        "extends",  "modes",       "without", "origin",           "boards", /* These came with format 2. */
        "$schema",  "format",      "name",    "aliases",          "title",    "source", "width",
        "height",   "base_colour", "link",    "placement",        "mappings", "straps", "strap_tables",
        "supplies", "controls",    "inputs",  "nominal_frame_ms", "rules",    NULL};
    json_object(root, keys);
    for (const char *const *key = keys; **key != '$' && json_key(root, "format").item->valueint == 1; key++) {
        const JsonNode node = json_key(root, *key);
        if (node.item)
            json_set_error(&node, "format 1 does not have this key; write \"format\": 2");
    }
}

/* Goes on after a mistake, so that one run shows them all. */
static bool read_panel(Panel *panel, Error *error) {
    JsonMistakes mistakes = {.count = 0};
    Layers *layers = &panel->layers;
    layers->mistakes = &mistakes;
    for (size_t i = 0; i < layers->count; i++)
        check_keys(layers_root(layers, i));
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        panel->learned[quantity] = NAN;
    read_names(panel);
    read_glass(panel);
    const bool has_link = interface_read(panel);
    const bool has_modes = timing_modes_read(panel);
    electrical_read(&panel->electrical, layers);
    rule_list_read(panel, has_link && has_modes);
    if (has_link && has_modes)
        interface_check(panel);
    layers->mistakes = NULL;
    if (!json_has_no_mistakes(&mistakes, error))
        return false;
    panel_select_by_straps(panel, &panel->straps.defaults, 0);
    return true;
}

static Panel *panel_from_tree(cJSON *tree, const char *name, Error *error) {
    Panel *panel = tree ? allocate(1, sizeof *panel, error) : NULL;
    if (!panel) {
        cJSON_Delete(tree);
        return NULL;
    }
    panel->layers.error = error;
    if (layers_load(&panel->layers, tree, name) && read_panel(panel, error)) {
        panel->layers.error = NULL;
        return panel;
    }
    panel_free(panel);
    return NULL;
}

Panel *panel_parse(const char *name, const char *bytes, size_t count, Error *error) {
    return panel_from_tree(json_parse(name, bytes, count, error), name, error);
}

Panel *panel_load(const char *path, Error *error) {
    return panel_from_tree(json_load(path, error), path, error);
}

void panel_free(Panel *panel) {
    if (panel)
        layers_free(&panel->layers);
    free(panel);
}

const Rule *panel_rule(const Panel *panel, const char *id) {
    for (size_t i = 0; i < panel->rule_count; i++) {
        if (ascii_compare(panel->rules[i].id, id) == 0)
            return &panel->rules[i];
    }
    return NULL;
}

const Rule *rule_named(const Panel *panel, const char *id, Error *error) {
    const Rule *rule = panel_rule(panel, id);
    if (!rule)
        error_set(error, "%s has no rule '%s'; `vpanel panels NAME` lists a panel's rules", panel->name, id);
    return rule;
}

const Rule *panel_rule_on(const Panel *panel, Quantity quantity) {
    return rule_on(panel->rules, panel->rule_count, quantity);
}

bool panel_follows(const Panel *panel, Condition condition) {
    bool follows = false;
    for (size_t i = 0; i < panel->rule_count; i++)
        follows |= rule_follows(&panel->rules[i], condition);
    return follows;
}

void panel_spread_positions(const Panel *panel, uint64_t positions, uint32_t words[WORD_LIMIT]) {
    memset(words, 0, WORD_LIMIT * sizeof *words);
    for (; positions; positions &= positions - 1) {
        for (unsigned link = 0; link < panel->link.pixels_per_clock; link++) {
            const unsigned position =
                (unsigned)__builtin_ctzll(positions) + link * panel->link.lanes_per_link * SYMBOL_BITS;
            words[position_word(position)] |= position_mask(position);
        }
    }
}

Label panel_summary(const Panel *panel) {
    const Link *link = &panel->link;
    const char *kind = link->type == LINK_LVDS ? (link->pixels_per_clock == 2 ? "dual-link LVDS" : "LVDS")
                       : link->is_monitor      ? "monitor"
                       : link->clocks_per_pixel > 1 ? "serial RGB"
                                                    : "parallel RGB";
    Label label;
    if (panel->width == 0 || (panel->origin == ORIGIN_TRACE && isnan(panel->learned[H_ACTIVE])))
        format_into(label.text, sizeof label.text, "%s of any size", kind);
    else
        format_into(label.text, sizeof label.text, "%ux%u %s", panel->width, panel->height, kind);
    return label;
}

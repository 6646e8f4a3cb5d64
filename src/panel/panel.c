#include "panel/panel.h"

#include "panel/interface.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Bounds a limit that is used to count with. */
#define COUNT_LIMIT 1e6

static bool read_names(Panel *panel, JsonNode root) {
    const JsonNode name = json_key(root, "name");
    const JsonNode aliases = json_key(root, "aliases");
    if (!json_string(name, &panel->name) || !json_optional_string(json_key(root, "title"), &panel->title) ||
        !json_optional_string(json_key(root, "source"), &panel->source) ||
        (aliases.item && !json_array(aliases, 0, ALIAS_LIMIT)))
        return false;
    size_t count = 0;
    for (JsonNode alias = json_first(aliases); alias.item; alias = json_next(aliases, alias)) {
        if (!json_string(alias, &panel->aliases[count++]))
            return false;
    }
    panel->title = *panel->title ? panel->title : panel->name;
    return *panel->name || JSON_FAIL(name, "the name is empty");
}

static bool read_glass(Panel *panel, JsonNode root) {
    static const char *const colours[] = {"black", "white", NULL};
    int width;
    int height;
    int colour;
    if (!json_integer(json_key(root, "width"), 1, PANEL_SIDE_LIMIT, &width) ||
        !json_integer(json_key(root, "height"), 1, PANEL_SIDE_LIMIT, &height) ||
        !json_choice(json_key(root, "base_colour"), colours, &colour))
        return false;
    panel->width = (unsigned)width;
    panel->height = (unsigned)height;
    panel->normally_white = colour == 1;
    return true;
}

static unsigned kind_of(const Panel *panel) {
    static const unsigned placements[] = {ON_DE_ONLY, ON_SYNC_AND_DE, ON_FIXED};
    return (panel->link.type == LINK_LVDS ? ON_LVDS : ON_PARALLEL) | placements[panel->placement.type];
}

static bool read_rules(Panel *panel, JsonNode rules) {
    if (!json_array(rules, 1, RULE_LIMIT))
        return false;
    for (JsonNode node = json_first(rules); node.item; node = json_next(rules, node)) {
        const RuleContext context = {panel->rules, panel->rule_count, kind_of(panel), &panel->electrical};
        if (!rule_read(&panel->rules[panel->rule_count], node, &context))
            return false;
        panel->rule_count++;
    }
    return true;
}

/* Where no failing limit says how long a line or frame may be, twice the longest that is known stands in. */
static int64_t largest_legal(const Panel *panel, Quantity quantity, unsigned active) {
    const Rule *rule = panel_rule_on(panel, quantity);
    double largest = 2.0 * active;
    if (rule && isfinite(rule->max.value))
        largest = rule->only_warns ? 2 * rule->max.value : rule->max.value;
    else if (rule)
        largest = fmax(largest, 2 * fmax(rule->min.value, rule->typical));
    return (int64_t)fmin(fmax(largest, 1), COUNT_LIMIT);
}

static void derive_limits(Panel *panel) {
    panel->longest_line_clocks = largest_legal(panel, H_PERIOD, panel_line_clocks(panel));
    panel->longest_frame_clocks = panel->longest_line_clocks * largest_legal(panel, V_PERIOD, panel->height);
    for (Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule->quantity == SIGNAL_STUCK)
            rule->max.value = (double)panel->longest_frame_clocks;
        if (rule->quantity == CLOCK_STOPPED)
            rule->max.value = (double)CLOCK_STOP_PS;
    }
}

static bool read_panel(Panel *panel, JsonNode root) {
    static const char *const keys[] = {
        "$schema",  "format",      "name",   "aliases",          "title",    "source", "width",
        "height",   "base_colour", "link",   "placement",        "mappings", "straps", "strap_tables",
        "supplies", "controls",    "inputs", "nominal_frame_ms", "rules",    NULL};
    int format;
    if (!json_format_version(root, PANEL_FORMAT, &format) || !json_object(root, keys) ||
        !read_names(panel, root) || !read_glass(panel, root) || !interface_read(panel, root) ||
        !electrical_read(&panel->electrical, root) || !read_rules(panel, json_key(root, "rules")))
        return false;
    derive_limits(panel);
    return true;
}

static Panel *panel_from_tree(cJSON *tree, const char *name, Error *error) {
    Panel *panel = tree ? allocate(1, sizeof *panel, error) : NULL;
    if (panel && read_panel(panel, json_root(tree, name, error))) {
        panel->tree = tree;
        return panel;
    }
    cJSON_Delete(tree);
    free(panel);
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
        cJSON_Delete(panel->tree);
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
    const char *lvds = panel->link.pixels_per_clock == 2 ? "dual-link LVDS" : "LVDS";
    Label label;
    format_into(label.text, sizeof label.text, "%ux%u %s", panel->width, panel->height,
                panel->link.type == LINK_LVDS ? lvds : "parallel RGB");
    return label;
}

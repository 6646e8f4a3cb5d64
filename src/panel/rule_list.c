#include "panel/rule_list.h"

#include "panel/select.h"
#include "panel/timing_mode.h"

#include <math.h>
#include <string.h>

static unsigned modes_measuring(const Panel *panel, Quantity quantity) {
    const unsigned link = panel->stated_link.type == LINK_LVDS ? ON_LVDS : ON_PARALLEL;
    const QuantityInfo *info = quantity_info(quantity);
    unsigned modes = 0;
    for (size_t i = 0; i < panel->mode_count; i++) {
        const unsigned kind = link | placement_kind(&panel->modes[i].placement);
        modes |= (unsigned)((info->kinds & kind) == kind) << i;
    }
    return panel->stated_link.is_monitor && (info->needs & NEEDS_EDGE_TIMES) ? 0 : modes;
}

static unsigned read_mode_names(const Panel *panel, JsonNode list) {
    unsigned modes = 0;
    if (!json_array(list, 1, TIMING_MODE_LIMIT))
        return 0;
    for (JsonNode node = json_first(list); node.item; node = json_next(list, node)) {
        const char *name;
        Label known;
        if (!json_string(node, &name))
            continue;
        const int mode = timing_mode_find(panel, name, &known);
        if (mode >= 0)
            modes |= 1u << mode;
        else
            json_set_error(&node, "unknown mode '%s'; %s%s", name,
                           *known.text ? "write one of " : "the panel has no \"modes\"", known.text);
    }
    return modes;
}

/* A rule that names no mode holds in all that can measure it. */
static unsigned modes_of(const Panel *panel, const Rule *rule, JsonNode node, bool modes_are_known) {
    const JsonNode list = json_key(node, "modes");
    const JsonNode named = json_key(node, json_key(node, "measures").item ? "measures" : "id");
    const unsigned able =
        modes_are_known ? modes_measuring(panel, rule->quantity) : low_bits(TIMING_MODE_LIMIT);
    const unsigned modes = list.item ? read_mode_names(panel, list) : able;
    const bool is_inherited = node.file != panel->layers.files[0];
    if ((!able || (modes & ~able)) && !is_inherited)
        json_set_error(list.item ? &list : &named,
                       "%s cannot be measured on a panel with this link and placement; leave it out",
                       named.item->valuestring);
    return modes & able;
}

/* A rule replaces one with its id in the files that it extends. In its own file it must name the modes. */
static void add_rule(Panel *panel, WrittenRule added, JsonNode node, JsonNode *nodes) {
    const JsonNode id = json_key(node, "id");
    size_t place = panel->written_count;
    for (size_t i = panel->written_count; i-- > 0;) {
        WrittenRule *other = &panel->written[i];
        if (!(other->modes & added.modes) || strcmp(other->rule.id, added.rule.id) != 0)
            continue;
        if (nodes[i].file == node.file && (!json_key(node, "modes").item || json_key(nodes[i], "modes").item))
            json_set_error(&id, "there is already a rule %s; give it another id, or each its own \"modes\"",
                           added.rule.id);
        other->modes &= ~added.modes;
        place = other->modes ? place : i;
    }
    if (place == RULE_LIMIT) {
        json_set_error(&id, "more rules than the limit of %d", RULE_LIMIT);
        return;
    }
    nodes[place] = node;
    panel->written[place] = added;
    panel->written_count = MAX(panel->written_count, place + 1);
}

static void drop_rules(Panel *panel, JsonNode ids) {
    if (!ids.item || !json_array(ids, 0, RULE_LIMIT))
        return;
    for (JsonNode node = json_first(ids); node.item; node = json_next(ids, node)) {
        const char *id;
        bool found = !json_string(node, &id);
        for (WrittenRule *written = panel->written; written < panel->written + panel->written_count;
             written++) {
            found |= strcmp(written->rule.id, id) == 0;
            written->modes = strcmp(written->rule.id, id) == 0 ? 0 : written->modes;
        }
        if (!found)
            json_set_error(&node, "the file that this one extends has no rule %s; leave it out", id);
    }
}

/* What depends on other rules, in each mode. */
static void check_as_selected(Panel *panel, const JsonNode *nodes) {
    const JsonNode list = layers_key(&panel->layers, "rules");
    for (size_t mode = 0; mode < panel->mode_count; mode++) {
        panel_select(panel, mode, &panel->straps.defaults);
        for (size_t i = 0; i < panel->written_count; i++) {
            const Rule *written = &panel->written[i].rule;
            const Rule *rule = panel->written[i].modes >> mode & 1 ? panel_rule(panel, written->id) : NULL;
            const bool lacks_min =
                rule && written->min.origin == FROM_FREQUENCY_RULE && isinf(rule->min.value);
            const JsonNode limit = json_key(nodes[i], lacks_min ? "min" : "max");
            if (lacks_min || (rule && written->max.origin == FROM_FREQUENCY_RULE && isinf(rule->max.value)))
                json_set_error(&limit, "needs a clock.frequency rule with both limits");
        }
        if (panel->placement.ignores_de && panel->origin != ORIGIN_TRACE &&
            (isnan(panel_typical_start(panel, HSYNC)) || isnan(panel_typical_start(panel, VSYNC))))
            json_set_error(
                &list,
                "with the syncs alone the back porches place the picture; add h.back-porch and v.back-porch, each with a typ");
    }
}

void rule_list_read(Panel *panel, bool modes_are_known) {
    const Layers *layers = &panel->layers;
    const size_t mistakes_before = layers->mistakes->count;
    JsonNode nodes[RULE_LIMIT] = {{.item = NULL}}; /* Of the written rules. */
    for (size_t layer = layers->count; layer-- > 0;) {
        const JsonNode list = json_key(layers_root(layers, layer), "rules");

        drop_rules(panel, json_key(layers_root(layers, layer), "without"));
        if ((!list.item && layer + 1 < layers->count) || !json_array(list, 1, RULE_LIMIT))
            continue;
        for (JsonNode node = json_first(list); node.item; node = json_next(list, node)) {
            WrittenRule added = {.modes = 0};
            const JsonNode when = json_key(node, "when");
            if (when.item)
                straps_read_condition(&panel->straps, added.when, when);

            if (!rule_read(&added.rule, node, &panel->electrical))
                continue;
            added.modes = modes_of(panel, &added.rule, node, modes_are_known);

            add_rule(panel, added, node, nodes);
        }
    }
    if (modes_are_known && layers->mistakes->count == mistakes_before)
        check_as_selected(panel, nodes);
}

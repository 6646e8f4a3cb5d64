#include "analysis/mode/bus.h"

#include "panel/select.h"

#include <string.h>

static void mirror(uint8_t *position) {
    if (*position != NO_POSITION)
        *position = (uint8_t)(*position + SYMBOL_BITS - 1 - 2 * (*position % SYMBOL_BITS));
}

bool bus_mapping(const StatedBus *bus, const Panel *panel, Mapping *sent) {
    const Mapping *named = *bus->mapping ? mappings_find(&panel->mappings, bus->mapping) : NULL;
    if (!named)
        return false;
    *sent = *named;
    if (!bus->is_mirrored)
        return true;
    format_into(sent->name, sizeof sent->name, "%s-mirrored", named->name);
    for (unsigned bit = 0; bit < COLOUR_COUNT * sent->depth; bit++)
        mirror(&sent->colour[bit % COLOUR_COUNT][bit / COLOUR_COUNT]);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        mirror(&sent->control[control]);
    return true;
}

/* The lowest bits may go to a lane that the panel lacks. */
bool mapping_suits(const Mapping *taken, const Mapping *sent) {
    bool suits = sent->depth >= taken->depth && !(mapping_colour_positions(sent) & taken->zero_bits);
    for (Colour colour = RED; suits && colour < COLOUR_COUNT; colour++)
        suits = memcmp(taken->colour[colour], sent->colour[colour] + sent->depth - taken->depth,
                       taken->depth) == 0;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        suits &= taken->control[control] == NO_POSITION || taken->control[control] == sent->control[control];
    return suits;
}

/* Linux's entries do not say how many links a panel has, so the catalogue infers that from the clock. */
bool bus_add_rules(Panel *panel, const StatedBus *bus, Error *error) {
    static const char basis[] = "the panel's link";
    const bool is_lvds = panel->link.type == LINK_LVDS;
    if (panel->link.is_monitor)
        return true;
    if (bus->kind == BUS_LVDS)
        return panel_add_condition(panel, LINK_MAPPING, basis, false, error) &&
               (!is_lvds ||
                panel_add_condition(panel, LINK_COUNT, basis, panel->origin == ORIGIN_LINUX, error));
    if (bus->kind == BUS_PARALLEL && is_lvds)
        return panel_add_condition(panel, LINK_MAPPING, basis, false, error);
    return bus->colour_bits == 0 || panel_add_condition(panel, LINK_COLOUR_BITS, basis, true, error);
}

/* These say what is wrong in `fault`, and return why they cannot tell, or NULL. */
static const char *compare_mappings(const Panel *panel, const StatedBus *bus, char fault[SENTENCE_SIZE]) {
    const Mapping *taken = panel_selected_mapping(panel);
    Mapping sent;
    if (bus->kind != BUS_LVDS)
        return "the settings send parallel RGB, so the wiring of a transmitter decides it";
    if (panel->link.type != LINK_LVDS)
        format_into(fault, SENTENCE_SIZE, "the settings send LVDS, and the panel takes parallel RGB");
    else if (panel->link.mapping_is_unstated)
        return "the panel's mapping is not known";
    else if (!bus_mapping(bus, panel, &sent))
        return "the settings state no mapping";
    else if (!mapping_suits(taken, &sent))
        format_into(fault, SENTENCE_SIZE, "the settings send %s, and the panel takes %s", sent.name,
                    taken->name);
    return NULL;
}

static const char *compare_links(const Panel *panel, const StatedBus *bus, char fault[SENTENCE_SIZE]) {
    if (bus->links != panel->link.pixels_per_clock)
        format_into(fault, SENTENCE_SIZE, "the settings drive %s, and the panel has %u",
                    bus->links == 1 ? "1 link" : "2 links", panel->link.pixels_per_clock);
    return bus->links == 0 ? "what was read does not show whether there is a second link" : NULL;
}

static const char *compare_colour_bits(const Panel *panel, const StatedBus *bus, char fault[SENTENCE_SIZE]) {
    if (bus->colour_bits > panel->link.colour_bits)
        format_into(fault, SENTENCE_SIZE,
                    "the settings send %u bits a colour, and the panel has %u: wire it to the top ones",
                    bus->colour_bits, panel->link.colour_bits);
    return NULL;
}

void bus_measure(Judge *judge, const Panel *panel, const Rule *rule, const StatedBus *bus) {
    char fault[SENTENCE_SIZE] = "";
    const char *why_not = rule->quantity == LINK_MAPPING ? compare_mappings(panel, bus, fault)
                          : rule->quantity == LINK_COUNT ? compare_links(panel, bus, fault)
                                                         : compare_colour_bits(panel, bus, fault);
    if (why_not)
        judge_rule_out(judge, rule, STATUS_UNCHECKED, why_not);
    else
        sink_condition(judge_sink(judge), rule->quantity, *fault != '\0', NO_PLACE, 0, NULL,
                       *fault ? fault : NULL);
}

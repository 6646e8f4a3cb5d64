#include "analysis/diagnose/advice.h"

/* Well within the text of a Hint. */
#define LENGTH_WITH_FLAGS_LIMIT 400

_Static_assert(ROLE_COUNT <= 64, "a set of roles is 64 bits");

static const char *const linux_properties[] = {"hsync-active", "vsync-active", "de-active"};

void add_flags(Text *text, Text *flags) {
    if (text->length + flags->length < LENGTH_WITH_FLAGS_LIMIT)
        text_printf(text, " To try it here: %s", text_string(flags));
    text_free_part(text, flags);
}

void advise_inverting(Text *text, const Wiring *wiring, uint64_t roles) {
    Text flags = {0};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        const bool has_minus =
            (role == ROLE_CLK || role_is_lane(role)) && wiring_has(wiring, role_partner(role));
        if (!(roles & role_bit(role)) || !wiring_has(wiring, role))
            continue;
        Bus bus = wiring->wires[has_minus ? role_partner(role) : role];
        for (unsigned bit = 0; bit < bus.width; bit++)
            bus.bits[bit].inverted ^= !has_minus;
        advise_flag(&flags, wiring, role, &bus);
        if (has_minus)
            advise_flag(&flags, wiring, role_partner(role), &wiring->wires[role]);
    }
    add_flags(text, &flags);
}

void describe_polarities(Text *text, const Link *link, uint64_t positions) {
    const char *joint = "";
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (positions & link->control_mask[control]) {
            text_printf(text, "%s%s", joint, control_title(control));
            joint = " and ";
        }
    }
    text_printf(text, " %s the wrong polarity", __builtin_popcountll(positions) > 1 ? "have" : "has");
}

void advise_polarities(Text *text, const Link *link, uint64_t positions) {
    const char *joint = " Make";
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (positions & link->control_mask[control]) {
            text_printf(text, "%s %s active %s (Linux: %s = <%d>)", joint, control_title(control),
                        link->active_low[control] ? "low" : "high", linux_properties[control],
                        !link->active_low[control]);
            joint = " and";
        }
    }
    text_add(text, ".");
}

void advise_clock_edge(Text *text, const Link *link) {
    const bool on_fall = link->samples_on_fall;
    text_printf(
        text,
        " the %s clock edge, where this panel samples. Invert the pixel clock, or drive the pins on its %s edge (Linux: pixelclk-active = <%d>).",
        on_fall ? "falling" : "rising", on_fall ? "rising" : "falling", on_fall);
}

void describe_lane_order(Text *text, const LaneOrder *order) {
    unsigned moved[LINK_LANE_LIMIT];
    unsigned count = 0;
    for (unsigned lane = 0; lane < LINK_LANE_LIMIT; lane++) {
        if (order->from[lane] != lane)
            moved[count++] = lane;
    }
    if (count == 2) {
        text_printf(text, "lanes %u and %u are exchanged", moved[0], moved[1]);
        return;
    }
    text_add(text, "the lanes are out of order (");
    for (unsigned i = 0; i < count; i++)
        text_printf(text, "%slane %u arrives on %u", i ? ", " : "", moved[i], order->from[moved[i]]);
    text_add(text, ")");
}

void advise_lane_order(Text *text, const Wiring *wiring, const LaneOrder *order) {
    Text flags = {0};
    text_add(text, " Put them back, in the cable or in the transmitter's pin assignment.");
    for (unsigned lane = 0; lane < LINK_LANE_LIMIT; lane++) {
        const Role role = role_at(ROLE_LANE, lane);
        const Role source = role_at(ROLE_LANE, order->from[lane]);
        if (source == role)
            continue;
        advise_flag(&flags, wiring, role, &wiring->wires[source]);
        if (wiring_has(wiring, role_partner(role)) || wiring_has(wiring, role_partner(source)))
            advise_flag(&flags, wiring, role_partner(role), &wiring->wires[role_partner(source)]);
    }
    add_flags(text, &flags);
}

unsigned straps_for_mapping(const Straps *straps, const Mapping *mapping, StrapLevels *levels) {
    const StrapLevels present = *levels;
    unsigned fewest = 0;
    for (const StrapRow *row = straps->rows; row < straps->rows + straps->row_count; row++) {
        StrapLevels changed = present;
        const unsigned moved = strap_levels_meet(row->levels, &changed);
        if (row->setting.mapping == mapping &&
            (!fewest || __builtin_popcount(moved) < __builtin_popcount(fewest))) {
            fewest = moved;
            *levels = changed;
        }
    }
    return fewest;
}

void advise_mapping(Text *text, const Panel *panel, const StrapLevels *levels, const Mapping *present,
                    const Mapping *sent) {
    StrapLevels changed = *levels;
    const unsigned moved = sent ? straps_for_mapping(&panel->straps, sent, &changed) : 0;
    if (moved) {
        text_add(text, " Strap ");
        straps_describe(text, &panel->straps, &changed, moved);
    }
    text_printf(text, "%s the source send %s", moved ? ", or make" : " Make", present->name);
    if (mapping_is_standard(present))
        text_printf(text, " (Linux: data-mapping = \"%s\")", present->name);
    text_add(text, ".");
}

#include "pipeline/wiring/given.h"

#include "pipeline/wiring/colour.h"

#include <string.h>

typedef struct {
    Wiring *wiring;
    Error *error;
    NumberedBits numbered[COLOUR_COUNT];
} Given;

static bool fail_unknown_role(const Given *given, const char *name) {
    const Panel *panel = given->wiring->panel;
    Text roles = {0};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (role_on_panel(panel, role) || role == ROLE_CE)
            text_add_item(&roles, " ", role_name(panel, role).text);
    }
    error_set(given->error, "%s has no pin '%s'; its roles are %s%s", panel->name, name, text_string(&roles),
              panel->link.type == LINK_PARALLEL ? ", and rgb or r0..b7 for the colours" : "");
    text_free(&roles);
    return false;
}

static void set_wire(Given *given, Role role, Bus bus) {
    given->wiring->wires[role] = bus;
    given->wiring->given[role] = true;
}

static bool wire_packed(Given *given, const Bus *bus) {
    if (bus->width > 0 && !colour_packing_is_known(bus->width))
        return FAIL(given->error, "%u bits do not divide into red, green and blue; wire r, g and b",
                    bus->width);
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        given->numbered[colour].present = 0;
        set_wire(given, role_at(ROLE_COLOUR, colour),
                 colour_from_packed(bus, colour, given->wiring->panel->link.colour_bits));
    }
    return true;
}

static bool wire_numbered_bit(Given *given, Colour colour, unsigned number, const Bus *bus) {
    NumberedBits *numbered = &given->numbered[colour];
    if (bus->width > 1)
        return FAIL(given->error, "this pin takes one bit, not %u", bus->width);
    numbered->present |= 1u << number;
    numbered->bits[number] = bus->width > 0 ? bus->bits[0] : (Bit){0};
    set_wire(given, role_at(ROLE_COLOUR, colour),
             colour_from_bits(numbered, given->wiring->panel->link.colour_bits));
    return true;
}

static bool wire_role(Given *given, Role role, const Bus *bus) {
    if (role_is_colour(role)) {
        given->numbered[role - ROLE_COLOUR].present = 0;
        set_wire(given, role, colour_from_bus(bus, given->wiring->panel->link.colour_bits));
        return true;
    }
    if (bus->width > 1 && !(role_is_lane(role) && bus->width == SYMBOL_BITS))
        return FAIL(given->error, "this pin takes one bit%s, not %u",
                    role_is_lane(role) ? " or a symbol of seven" : "", bus->width);
    if (role == ROLE_CLK && bus->width > 0 && given->wiring->table->time_base == TIME_ROWS)
        return FAIL(given->error,
                    "each row of this trace is one cycle, so it has no clock signal; give --clock");
    set_wire(given, role, *bus);
    return true;
}

static bool wire_one(Given *given, const Assignment *assignment) {
    static const char letters[] = "rgb";
    const Panel *panel = given->wiring->panel;
    const char *name = assignment->name;
    const Role role = role_find(panel, name);
    const char *letter = *name ? strchr(letters, ascii_lower(*name)) : NULL;
    const bool numbered = letter && name[1] >= '0' && name[1] <= '9' && name[2] == '\0';
    const bool packed = ascii_compare(name, letters) == 0;
    if (role == ROLE_COUNT && !(panel->link.type == LINK_PARALLEL && (numbered || packed)))
        return fail_unknown_role(given, name);
    Bus bus = {0};
    if (ascii_compare(assignment->value, "none") != 0 &&
        !bus_parse(&bus, assignment->value, given->wiring->table, given->error))
        return false;
    if (role != ROLE_COUNT)
        return wire_role(given, role, &bus);
    return numbered ? wire_numbered_bit(given, (Colour)(letter - letters), (unsigned)(name[1] - '0'), &bus)
                    : wire_packed(given, &bus);
}

bool wire_given(Wiring *wiring, const Assignments *signals, Error *error) {
    Given given = {.wiring = wiring, .error = error};
    for (size_t i = 0; i < signals->count; i++) {
        if (!wire_one(&given, &signals->items[i])) {
            error_prefix(error, "%s: ", signals->items[i].origin);
            return false;
        }
    }
    return true;
}

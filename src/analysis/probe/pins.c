#include "analysis/probe/pins.h"

#include <string.h>

const char *const found_pin_names[] = {"hsync", "vsync", "de", "clk", NULL};

static void take_pin(FoundPin *pin, Activity *activity, const Bit *bit, FoundBy by) {
    BitActivity *watched = activity_of(activity, bit);
    *pin = (FoundPin){watched, watched || by == FOUND_GIVEN ? by : FOUND_NOT, .inverted = bit->inverted};
    if (watched)
        activity_compare(activity, watched);
}

bool pins_take_given(FoundPin pins[FOUND_COUNT], Activity *activity, const WiringRequest *request,
                     Error *error) {
    for (size_t i = 0; i < request->signals.count; i++) {
        const Assignment *given = &request->signals.items[i];
        const int pin = string_index(found_pin_names, given->name);
        Bus bus = {0};
        const bool none = string_index((const char *const[]){"none", NULL}, given->value) == 0;
        if (!none &&
            (!bus_parse(&bus, given->value, activity->table, error) ||
             !(pin < 0 || bus.width == 1 || FAIL(error, "this pin takes one bit, not %u", bus.width)))) {
            error_prefix(error, "%s: ", given->origin);
            return false;
        }
        if (pin >= 0)
            take_pin(&pins[pin], activity, &bus.bits[0], FOUND_GIVEN);
    }
    return true;
}

/* Instruments call their channels A, B, C and D, so a B with no red beside it says nothing. */
static void mark_colours(Activity *activity, const Bus *wires) {
    for (const Bus *wire = wires + ROLE_COLOUR; wire < wires + ROLE_LANE; wire++) {
        for (const Bit *bit = wire->bits; bit < wire->bits + wire->width; bit++) {
            BitActivity *watched = activity_of(activity, bit);
            if (watched)
                watched->is_colour = wires[ROLE_COLOUR + RED].width > 0 || bit->signal->width > 1 ||
                                     strlen(bit->signal->name + bit->signal->leaf) > 1;
        }
    }
}

void pins_take_named(FoundPin pins[FOUND_COUNT], Activity *activity, const Bus *wires) {
    for (unsigned pin = 0; pin < FOUND_COUNT; pin++) {
        const Bus *wire = &wires[pin == FOUND_CLOCK ? ROLE_CLK : role_at(ROLE_CONTROL, pin)];
        if (pins[pin].by == FOUND_NOT && wire->width == 1)
            take_pin(&pins[pin], activity, &wire->bits[0], FOUND_BY_NAME);
    }
    mark_colours(activity, wires);
}

double pins_clocks_in(const FoundPin pins[FOUND_COUNT], const Activity *activity, const BitActivity *timer,
                      Stretch stretch) {
    if (!timer || activity->table->time_base != TIME_ROWS)
        return activity_steady_count(activity, timer, stretch, pins[FOUND_CLOCK].bit);
    return timer->usual[stretch];
}

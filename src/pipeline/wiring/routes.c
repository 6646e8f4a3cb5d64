#include "pipeline/wiring/routes.h"

#include <string.h>

/* A constant fills a whole symbol, and a DAC spans the full range with any number of bits. */
static unsigned driven_pins(const Wiring *wiring, Role role) {
    if (!wiring_has(wiring, role))
        return 0;
    return role_is_lane(role) && !wiring->serial                    ? SYMBOL_BITS
           : role_is_colour(role) && wiring->panel->link.is_monitor ? PARALLEL_COLOUR_BITS
                                                                    : wiring->wires[role].width;
}

/* Counts through the pin words, 32 bits to each. */
static unsigned pin_number(const Wiring *wiring, Role role, unsigned bit) {
    if (role >= ROLE_STRAP)
        return SLOW_WORD * 32 + (role - ROLE_STRAP);
    if (role >= ROLE_LANE && wiring->serial)
        return role - ROLE_LANE;
    if (role >= ROLE_LANE)
        return (role - ROLE_LANE) / WORD_LANES * 32 + (role - ROLE_LANE) % WORD_LANES * SYMBOL_BITS + bit;
    if (role >= ROLE_COLOUR)
        return PARALLEL_COLOUR_SHIFT(role - ROLE_COLOUR) + PARALLEL_COLOUR_BITS - driven_pins(wiring, role) +
               bit;
    if (role >= ROLE_CONTROL)
        return PARALLEL_CONTROL_SHIFT(role - ROLE_CONTROL);
    return (unsigned)__builtin_ctz(role == ROLE_CE    ? PIN_CLOCK_ENABLE
                                   : role == ROLE_CLK ? PIN_CLOCK
                                                      : PIN_CLOCK_N);
}

static void add_route(Routes *routes, Route added) {
    size_t place = routes->count;
    for (size_t i = 0; i < routes->count; i++) {
        Route *route = &routes->items[i];
        if (route->channel != added.channel)
            continue;
        if (!added.analog && route->word == added.word && route->rotation == added.rotation) {
            route->mask |= added.mask;
            route->invert |= added.invert;
            return;
        }
        place = MIN(place, i);
    }
    added.last = place == routes->count;

    memmove(&routes->items[place + 1], &routes->items[place], (routes->count++ - place) * sizeof added);
    routes->items[place] = added;
}

static void route_bit(Routes *routes, Comparators *comparators, const Wiring *wiring, Role role,
                      unsigned number) {
    const Bus *wire = &wiring->wires[role]; /* It repeats below itself, if it is narrower than its pins. */
    const Bit *bit = &wire->bits[wire->width - 1 - (driven_pins(wiring, role) - 1 - number) % wire->width];
    const unsigned pin = pin_number(wiring, role, number);
    Route route = {
        .mask = UINT32_C(1) << pin % 32, .word = (uint8_t)(pin / 32), .analog = bit_is_voltage(bit)};
    route.invert = bit->inverted ? route.mask : 0;
    if (!bit->signal) {
        routes->initial.level[route.word] |= route.invert;
        return;
    }
    routes->initial.unknown[route.word] |= route.mask;
    route.channel = bit_channel(bit);
    route.rotation = (uint8_t)(route.analog ? comparators->count : (pin - bit_shift(bit)) % 32);
    if (route.analog)
        comparators_add(comparators, (AnalogInput){role, number, route.channel, bit->inverted,
                                                   wiring->table->channels[route.channel].resolution_ps,
                                                   route.word, route.mask, -1});
    add_route(routes, route);
}

void routes_compile(Routes *routes, Comparators *comparators, const Wiring *wiring) {
    *routes = (Routes){0};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        for (unsigned bit = 0; bit < driven_pins(wiring, role); bit++)
            route_bit(routes, comparators, wiring, role, bit);
    }
    for (size_t i = routes->count; i-- > 0;) {
        Route *route = &routes->items[i];
        route->channel_mask = route->mask | (route->last ? 0 : route[1].channel_mask);
        route->only_first_word =
            !route->analog && route->word == 0 && (route->last || route[1].only_first_word);
    }
}

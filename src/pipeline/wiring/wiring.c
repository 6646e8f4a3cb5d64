#include "pipeline/wiring/wiring.h"

#include "panel/select.h"
#include "pipeline/wiring/advice.h"
#include "pipeline/wiring/automatic.h"
#include "pipeline/wiring/given.h"
#include "pipeline/wiring/notes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool fail_unknown_strap(const Panel *panel, const Assignment *assignment, Error *error) {
    Text names = {0};
    for (size_t i = 0; i < panel->straps.count; i++)
        text_add_item(&names, ", ", panel->straps.names[i]);
    error_set(error, "%s: %s has no strap %s; it has %s", assignment->origin, panel->name, assignment->name,
              panel->straps.count > 0 ? text_string(&names) : "none");
    text_free(&names);
    return false;
}

bool wiring_read_straps(const Panel *panel, const WiringRequest *request, StrapLevels *levels,
                        unsigned *given, Error *error) {
    for (size_t i = 0; i < request->straps.count; i++) {
        const Assignment *assignment = &request->straps.items[i];
        const int strap = straps_find(&panel->straps, assignment->name);
        const int level = string_index(strap_level_names, assignment->value);
        if (strap < 0)
            return fail_unknown_strap(panel, assignment, error);
        if (level < 0)
            return FAIL(error, "%s: a strap is low, high or open, not '%s'", assignment->origin,
                        assignment->value);
        levels->of[strap] = (StrapLevel)level;
        *given |= 1u << strap;
    }
    return true;
}

/* A strap's given level wins over a signal. */
static bool take_straps(Wiring *wiring, const WiringRequest *request, Error *error) {
    wiring->straps = wiring->panel->straps.defaults;
    if (!wiring_read_straps(wiring->panel, request, &wiring->straps, &wiring->straps_given, error))
        return false;
    for (unsigned i = 0; i < STRAP_LIMIT; i++) {
        if (wiring->straps_given >> i & 1) {
            wiring->wires[ROLE_STRAP + i].width = 0;
            wiring->given[ROLE_STRAP + i] = true;
        }
    }
    return true;
}

bool wiring_has_serial_lane(const Wiring *wiring) {
    bool serial = false;
    for (Role role = ROLE_LANE; role < ROLE_LANE_N; role++)
        serial |= wiring->wires[role].width == 1 && wiring_is_traced(wiring, role);
    return serial;
}

static bool settle_lane_form(Wiring *wiring, Error *error) {
    bool symbols = false;
    for (Role role = ROLE_LANE; role < ROLE_LANE_N; role++)
        symbols |= wiring->wires[role].width == SYMBOL_BITS;
    wiring->serial = wiring_has_serial_lane(wiring);
    if (symbols && wiring->serial)
        return FAIL(error,
                    "some lanes are one bit wide and some seven; they must be all serial or all symbols");
    if (wiring->serial && wiring_has(wiring, ROLE_CE))
        return FAIL(error, "serial lanes are timed by their clock lane, so they take no ce; leave it out");
    if (wiring->serial && wiring->table->time_base == TIME_ROWS)
        return FAIL(error, "with one row per cycle a lane must be a symbol of seven bits, not one bit");
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (!role_is_minus(role) || !wiring_has(wiring, role))
            continue;
        if (!wiring_has(wiring, role_partner(role)) || (symbols && role != ROLE_CLK_N))
            return FAIL(error, "%s is the minus wire of a pair, so %s must be its one-bit plus wire",
                        role_name(wiring->panel, role).text,
                        role_name(wiring->panel, role_partner(role)).text);
        if (bit_is_voltage(&wiring->wires[role].bits[0]) !=
            bit_is_voltage(&wiring->wires[role_partner(role)].bits[0]))
            return FAIL(error, "one wire of the pair %s is a voltage and the other is not",
                        role_name(wiring->panel, role_partner(role)).text);
    }
    return true;
}

/* Two links of three lanes each are numbered without a gap, but each has the room of four. */
static void spread_six_lanes(Wiring *wiring) {
    const unsigned second = WORD_LANES - 1;
    if (panel_lane_count(wiring->panel) != 2 * WORD_LANES || !wiring_has(wiring, ROLE_LANE + second) ||
        !wiring_has(wiring, ROLE_LANE + 5) || wiring->given[ROLE_LANE + 6] ||
        wiring_has_any(wiring, ROLE_LANE + 6, ROLE_LANE_N))
        return;
    for (Role first = ROLE_LANE + second; first < ROLE_STRAP; first = role_at(first, LANE_LIMIT)) {
        memmove(&wiring->wires[first + 1], &wiring->wires[first], second * sizeof(Bus));
        wiring->wires[first].width = 0;
    }
    wiring->given[ROLE_LANE + second] = true; /* So that a saved wiring says none. */
}

void wiring_want_channels(const Wiring *wiring, SignalTable *table) {
    for (const Bus *wire = wiring->wires; wire < wiring->wires + ROLE_COUNT; wire++) {
        for (const Bit *bit = wire->bits; bit < wire->bits + wire->width; bit++) {
            if (bit->signal)
                table->channels[bit_channel(bit)].wanted = true;
        }
    }
}

Wiring *wiring_guess(const Panel *panel, const SignalTable *table, const WiringRequest *request,
                     Error *error) {
    Wiring *wiring = allocate(1, sizeof *wiring, error);
    if (!wiring)
        return NULL;
    wiring->panel = panel;
    wiring->table = table;
    if (wire_given(wiring, &request->signals, error) && take_straps(wiring, request, error) &&
        wire_by_name(wiring, error) && settle_lane_form(wiring, error)) {
        spread_six_lanes(wiring);
        return wiring;
    }
    wiring_free(wiring);
    return NULL;
}

Wiring *wiring_create(const Panel *panel, SignalTable *table, const WiringRequest *request,
                      const char *trace_name, Error *error) {
    Wiring *wiring = wiring_guess(panel, table, request, error);
    if (!wiring || !advise_missing(wiring, error) || !note_choices(wiring, error)) {
        error_prefix(error, "%s: ", trace_name);
        wiring_free(wiring);
        return NULL;
    }
    for (Role role = ROLE_COLOUR + GREEN; role < ROLE_LANE && panel->link.clocks_per_pixel > 1; role++)
        wiring->wires[role].width = 0;
    wiring_want_channels(wiring, table);
    return wiring;
}

void wiring_free(Wiring *wiring) {
    if (wiring)
        text_free(&wiring->notes);
    free(wiring);
}

bool wiring_has_any(const Wiring *wiring, Role first, Role end) {
    while (first < end && !wiring_has(wiring, first))
        first++;
    return first < end;
}

bool wiring_is_traced(const Wiring *wiring, Role role) {
    const Bus *wire = &wiring->wires[role];
    for (unsigned i = 0; i < wire->width; i++) {
        if (wire->bits[i].signal)
            return true;
    }
    return false;
}

bool wiring_has_control(const Wiring *wiring, Control control) {
    return wiring_has(wiring, role_carrying(wiring->panel, control));
}

bool wiring_uses_signal(const Wiring *wiring, const Signal *signal) {
    const Bit lowest = {signal, 0, false};
    const Bit highest = {signal, MAX(signal->width, 1) - 1, false};
    return wiring_uses_bit(wiring, &lowest) || wiring_uses_bit(wiring, &highest);
}

bool wiring_uses_bit(const Wiring *wiring, const Bit *bit) {
    for (const Bus *wire = wiring->wires; wire < wiring->wires + ROLE_COUNT; wire++) {
        for (unsigned i = 0; i < wire->width; i++) {
            if (bits_are_same(&wire->bits[i], bit))
                return true;
        }
    }
    return false;
}

double wiring_resolution_ps(const Wiring *wiring, Role first, Role end) {
    double resolution_ps = 0;
    for (const Bus *wire = wiring->wires + first; wire < wiring->wires + end; wire++) {
        for (const Bit *bit = wire->bits; bit < wire->bits + wire->width; bit++) {
            if (bit->signal)
                resolution_ps = fmax(resolution_ps, wiring->table->channels[bit_channel(bit)].resolution_ps);
        }
    }
    return resolution_ps;
}

StrapLevels wiring_straps_at(const Wiring *wiring, uint32_t slow_level, uint32_t slow_unknown) {
    StrapLevels levels = wiring->straps;
    for (unsigned i = 0; i < wiring->panel->straps.count; i++) {
        const bool high = slow_level >> i & 1;
        const bool unknown = slow_unknown >> i & 1;
        const Role role = role_at(ROLE_STRAP, i);
        /* An instrument that is not recording shows nothing about a strap. */
        if (wiring_has(wiring, role) && !(unknown && wiring_resolution_ps(wiring, role, role + 1) > 0))
            levels.of[i] = unknown ? (high ? STRAP_OPEN : STRAP_UNKNOWN) : (high ? STRAP_HIGH : STRAP_LOW);
    }
    return levels;
}

unsigned wiring_assumed_straps(const Wiring *wiring) {
    unsigned assumed = 0;
    for (unsigned i = 0; i < wiring->panel->straps.count; i++)
        assumed |= (unsigned)!wiring_has(wiring, role_at(ROLE_STRAP, i)) << i;
    return assumed & ~wiring->straps_given;
}

bool wiring_traces_selection(const Wiring *wiring) {
    return panel_selecting_straps(wiring->panel) & ~(wiring_assumed_straps(wiring) | wiring->straps_given);
}

void wiring_add_signals(const Wiring *wiring, JsonOut object) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        const bool strapped =
            role >= ROLE_STRAP && role < ROLE_SLOW && (wiring->straps_given >> (role - ROLE_STRAP) & 1);
        if (!wiring_has(wiring, role) && (!wiring->given[role] || strapped))
            continue;
        Text expression = {0};
        if (wiring_has(wiring, role))
            bus_describe(&expression, &wiring->wires[role], wiring->table);
        else
            text_add(&expression, "none");
        json_add_text(object, role_name(wiring->panel, role).text, &expression);
    }
}

void wiring_to_json(const Wiring *wiring, Text *text) {
    JsonBuilder builder;
    const JsonOut root = json_begin(&builder);
    json_add_integer(root, "format", WIRING_FORMAT);
    wiring_add_signals(wiring, json_add_object(root, "signals"));
    const JsonOut straps = json_add_object(root, "straps");
    for (unsigned i = 0; i < wiring->panel->straps.count; i++) {
        if (wiring->straps_given >> i & 1)
            json_add_string(straps, wiring->panel->straps.names[i], strap_level_name(wiring->straps.of[i]));
    }
    json_finish(&builder, text);
}

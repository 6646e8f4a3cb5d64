#include "analysis/probe/next_check.h"

#include "analysis/probe/requests.h"

#include <string.h>

/* Tiny Tapeout's VGA pinout is {HSYNC, B0, G0, R0, VSYNC, B1, G1, R1}. */
#define TINY_TAPEOUT_PORT "uo_out"
#define TINY_TAPEOUT_HSYNC_BIT 7
#define TINY_TAPEOUT_VSYNC_BIT 3
#define TINY_TAPEOUT_LOW_BITS 4

/* A panel nearly fits if more of its figures are met than anything else is not. A check says the rest. */
static const Panel *choose_panel(const Probe *probe) {
    for (const PanelFit *fit = probe->fits; fit < probe->fits + probe->fit_count; fit++) {
        if (fit->met_count > fit->objection_count)
            return fit->panel;
    }
    return NULL;
}

static bool add_pins(NextCheck *next, const Probe *probe, FoundBy by, Error *error) {
    for (unsigned pin = 0; pin < FOUND_COUNT; pin++) {
        const FoundPin *found = &probe->pins[pin];
        if (found->bit && found->by == by &&
            !request_add_bus(&next->added, found_pin_names[pin], &(Bus){1, {found->bit->bit}}, probe->table,
                             error))
            return false;
    }
    return true;
}

static bool is_bit_of(const FoundPin *pin, const Signal *signal, unsigned offset) {
    return pin->bit && pin->bit->bit.signal == signal && pin->bit->bit.offset == offset;
}

/* The port, if it has the syncs where that pinout does and no colour is wired; else NULL. */
static const Signal *tiny_tapeout_port(const Probe *probe) {
    const Signal *port = probe->pins[HSYNC].bit ? probe->pins[HSYNC].bit->bit.signal : NULL;
    bool fits = port && strcmp(port->name + port->leaf, TINY_TAPEOUT_PORT) == 0 &&
                is_bit_of(&probe->pins[HSYNC], port, TINY_TAPEOUT_HSYNC_BIT) &&
                is_bit_of(&probe->pins[VSYNC], port, TINY_TAPEOUT_VSYNC_BIT);
    for (size_t i = 0; fits && i < probe->activity.bit_count; i++)
        fits = !probe->activity.bits[i].is_colour;
    return fits ? port : NULL;
}

static bool add_board_colours(NextCheck *next, const Probe *probe, const Panel *panel, Error *error) {
    const Signal *port = tiny_tapeout_port(probe);
    for (Colour colour = RED; port && colour < COLOUR_COUNT; colour++) {
        const Bus bus = {2, {{port, TINY_TAPEOUT_LOW_BITS + colour, false}, {port, colour, false}}};
        if (!request_add_bus(&next->added, role_name(panel, role_at(ROLE_COLOUR, colour)).text, &bus,
                             probe->table, error))
            return false;
    }
    return true;
}

static bool is_assigned(const WiringRequest *request, const Panel *panel, Role role) {
    for (size_t i = 0; i < request->signals.count; i++) {
        if (role_find(panel, request->signals.items[i].name) == role)
            return true;
    }
    return false;
}

/* `named` is NULL if the names are ambiguous. Then none of them is relied on. */
static bool add_missing_as_none(NextCheck *next, const Probe *probe, const Panel *panel, const Wiring *named,
                                Error *error) {
    if (!named && !add_pins(next, probe, FOUND_BY_NAME, error))
        return false;
    for (Role role = ROLE_CLK; role < ROLE_LANE; role++) {
        const bool is_optional =
            role == ROLE_CLK_N || role == ROLE_CE ||
            (role == ROLE_CLK && probe->table->time_base == TIME_ROWS) ||
            (named && role == ROLE_CONTROL + DE && panel->placement.type == PLACED_FIXED);
        const bool is_settled =
            named ? wiring_has(named, role) || named->given[role]
                  : is_assigned(&next->added, panel, role) || is_assigned(probe->request, panel, role);
        if (is_optional || is_settled || !role_on_panel(panel, role))
            continue;
        text_add_item(&next->unwired, ", ", role_name(panel, role).text);
        if (!request_add_bus(&next->added, role_name(panel, role).text, &(Bus){0}, probe->table, error))
            return false;
    }
    return text_ok(&next->unwired, error);
}

/* A check refuses a simulation that lacks a pin, until it is told that there is none. */
static bool prevent_refusal(NextCheck *next, const Probe *probe, const Panel *panel, Error *error) {
    WiringRequest request = {0};
    Error refusal = {""};
    const bool copied = request_copy_signals(&request, probe->request, &refusal) &&
                        request_copy_signals(&request, &next->added, &refusal);
    Wiring *accepted = copied ? wiring_create(panel, probe->table, &request, "", &refusal) : NULL;
    Wiring *named = copied && !accepted && !error_is_about_memory(&refusal)
                        ? wiring_guess(panel, probe->table, &request, &refusal)
                        : NULL;
    const bool prevented = error_is_about_memory(&refusal)
                               ? FAIL_MEMORY(error)
                               : accepted || add_missing_as_none(next, probe, panel, named, error);
    wiring_free(accepted);
    wiring_free(named);
    request_free(&request);
    return prevented;
}

static bool has_more_than_syncs(const Probe *probe) {
    const Activity *activity = &probe->activity;
    for (const BitActivity *bit = activity->bits; bit < activity->bits + activity->bit_count; bit++) {
        if (bit->period_count > 0 && bit != probe->pins[HSYNC].bit && bit != probe->pins[VSYNC].bit)
            return true;
    }
    return false;
}

static bool is_legal(const Rule *rule, double value) {
    return value >= rule->min.value && value <= rule->max.value;
}

/* DE lasts for the panel's width. Without that, the line has the legal count that is nearest the typical. */
static void offer_clock(NextCheck *next, const Probe *probe) {
    const FoundPin *pins = probe->pins;
    const Rule *period = panel_rule_on(next->panel, H_PERIOD);
    const Rule *clock = panel_rule_on(next->panel, CLOCK_FREQUENCY);
    const double line_ps = probe->mode[H_PERIOD_TIME];
    if (probe->table->time_base >= TIME_ROWS || probe->given_clock_hz > 0 || pins[FOUND_CLOCK].bit ||
        !pins[HSYNC].bit || !period || !clock || isnan(line_ps) || !has_more_than_syncs(probe))
        return;
    const double seconds = line_ps / PS_PER_SECOND;
    const double by_de = round(next->panel->width * line_ps / pin_usual(&pins[DE], pin_pulse(&pins[DE])));
    next->clock_is_from_de = is_legal(period, by_de) && is_legal(clock, by_de / seconds);
    next->line_clocks = next->clock_is_from_de ? by_de
                                               : fmin(fmax(period->typical, ceil(clock->min.value * seconds)),
                                                      floor(clock->max.value * seconds));
    next->clock_hz = next->line_clocks / seconds;
}

bool next_check_choose(NextCheck *next, const Probe *probe, Error *error) {
    next->panel = choose_panel(probe);
    if (probe->is_lvds)
        return request_copy_signals(&next->added, &probe->lanes.found, error);
    const Panel *panel = next->panel ? next->panel : probe->usual_panels[LINK_PARALLEL];
    if (!probe->has_mode || !panel)
        return true;
    if (next->panel)
        offer_clock(next, probe);
    return add_pins(next, probe, FOUND_BY_BEHAVIOUR, error) && add_board_colours(next, probe, panel, error) &&
           prevent_refusal(next, probe, panel, error);
}

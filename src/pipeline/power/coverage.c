#include "pipeline/power/coverage.h"

bool pin_is_voltage(const Wiring *wiring, Role role) {
    const Bus *wire = &wiring->wires[role];
    for (unsigned i = 0; i < wire->width; i++) {
        if (bit_is_voltage(&wire->bits[i]))
            return true;
    }
    return false;
}

bool condition_is_traced(const Wiring *wiring, Condition condition) {
    if (condition == VIDEO_RUNS && (clock_shows_video(wiring) || wiring->table->time_base == TIME_ROWS))
        return true;
    return pin_is_wired(wiring, condition_pin(condition)) ||
           (condition == BACKLIGHT_ON && pin_is_wired(wiring, PIN_BLEN));
}

static bool need_condition(const Wiring *wiring, Condition condition, Text *reason) {
    if (condition_is_traced(wiring, condition))
        return true;
    const bool by_blen = condition == BACKLIGHT_ON && electrical_has(&wiring->panel->electrical, PIN_BLEN);
    text_printf(
        reason, "the trace has no %s%s", wiring->panel->electrical.names[condition_pin(condition)],
        condition == VIDEO_RUNS
            ? (wiring_has(wiring, ROLE_CE) ? ", and a clock with an enable does not show it" : " or clk")
        : by_blen ? " or blen"
                  : "");
    return false;
}

static bool need_voltage(const Wiring *wiring, SlowPin supply, Text *reason) {
    if (!need_condition(wiring, supply_on(supply), reason))
        return false;
    if (!pin_is_voltage(wiring, role_at(ROLE_SLOW, supply)))
        text_printf(reason, "the trace has %s as a logic level, not as a voltage",
                    wiring->panel->electrical.names[supply]);
    return reason->length == 0;
}

static void explain_sequence(const Wiring *wiring, const Rule *rule, Text *reason) {
    const Condition from = rule->sequence.from.condition;
    const Condition to = rule->sequence.to.condition;
    if (!rule->sequence.known)
        text_add(reason,
                 *rule->note ? rule->note : "the panel file does not say which events it lies between");
    else if (need_condition(wiring, from, reason) && need_condition(wiring, to, reason) && from != to &&
             condition_pin(from) == condition_pin(to))
        need_voltage(wiring, condition_pin(from), reason); /* A logic level has no slope. */
}

static bool is_judged_input(const Wiring *wiring, Quantity quantity, Role role) {
    const InputLevels *levels = role_levels(wiring->panel, role);
    const bool is_lvds_wire = wiring->panel->link.type == LINK_LVDS && role_is_video(role);
    switch (quantity) {
    case INPUT_UNPOWERED:
        return levels->needs_supply && role != ROLE_CE && pin_is_wired(wiring, levels->supply);
    case CONTROL_UNPOWERED:
        return role_is_switch(role);
    case LEVEL_LOGIC:
        return levels->stated && role != ROLE_CE && !is_lvds_wire && pin_is_voltage(wiring, role);
    default:
        return is_lvds_wire && role_is_minus(role) && pin_is_voltage(wiring, role);
    }
}

static bool has_judged_input(const Wiring *wiring, Quantity quantity) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (is_judged_input(wiring, quantity, role) && wiring_is_traced(wiring, role))
            return true;
    }
    return false;
}

static void explain_inputs(const Wiring *wiring, Quantity quantity, Text *reason) {
    const bool needs_vdd =
        quantity == CONTROL_UNPOWERED ||
        (quantity == INPUT_UNPOWERED && !wiring_has_any(wiring, ROLE_SLOW, ROLE_SLOW + SUPPLY_COUNT));
    if ((needs_vdd && !need_condition(wiring, VDD_ON, reason)) || has_judged_input(wiring, quantity))
        return;
    text_add(reason,
             quantity == INPUT_UNPOWERED ? "the trace has no strap or other input together with its supply"
             : quantity == CONTROL_UNPOWERED ? "the trace has no control pin, such as disp or blen"
             : quantity == LEVEL_LOGIC       ? "the trace has no logic input as a voltage"
                                       : "the trace has no pair, such as lane0 and lane0_n, as voltages");
}

void power_explain_lack(const Wiring *wiring, const Rule *rule, Text *reason) {
    const Quantity quantity = rule->quantity;

    if (quantity == POWER_SEQUENCE) {
        explain_sequence(wiring, rule, reason);
    } else if (quantity >= PWM_FREQUENCY && quantity <= PWM_OFF_TIME) {
        need_condition(wiring, PWM_RUNS, reason);
    } else if (quantity_is_of_supply(quantity)) {
        need_voltage(wiring, quantity_supply(quantity), reason);
    } else if (quantity == CLOCK_EDGE_TIME) {
        text_add(reason, pin_is_voltage(wiring, ROLE_CLK) ? "" : "the trace has no clk as a voltage");
    } else {
        explain_inputs(wiring, quantity, reason);
    }
}

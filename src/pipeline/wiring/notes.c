#include "pipeline/wiring/notes.h"

#include "pipeline/wiring/advice.h"
#include "pipeline/wiring/lookup.h"
#include "pipeline/wiring/names.h"

#define LISTED_LIMIT 16

#define SUPPLY_WORDS " vdd vcc vin avdd dvdd vled vbl backlight bl blen blbrt "
#define SWITCH_WORDS " disp display led video pwm power pwr supply rail "

static void add_flag_for(Wiring *wiring, Role role, const Signal *signal) {
    const Bus bus = bus_of_signal(signal, 0, 1);
    advise_flag(&wiring->notes, wiring, role, &bus);
}

static void note_clock(Wiring *wiring) {
    if (wiring_can_recover_clock(wiring) && !wiring->table->is_pushed)
        text_add(&wiring->notes,
                 "with no clk, cycles are recovered from hsync if --clock gives the pixel clock\n");
    if (!wiring->outer_clock || wiring_uses_signal(wiring, wiring->outer_clock))
        return;
    text_printf(&wiring->notes,
                "clk is the inner %s; if the panel gets the clock beside the video pins, add ",
                wiring->wires[ROLE_CLK].bits[0].signal->name);
    add_flag_for(wiring, ROLE_CLK, wiring->outer_clock);
    text_add(&wiring->notes, "\n");
}

static void note_missing_de(Wiring *wiring) {
    const Role de = role_at(ROLE_CONTROL, DE);
    if (wiring->panel->placement.type == PLACED_FIXED && role_on_panel(wiring->panel, de) &&
        !wiring->panel->placement.ignores_de && !wiring_has(wiring, de) && !wiring->given[de] &&
        wiring_has_any(wiring, ROLE_CONTROL, ROLE_LANE))
        text_printf(
            &wiring->notes,
            "with no de, ENAB is taken as low, and the picture starts at the panel's fixed place%s\n",
            wiring->table->is_pushed ? "" : "; if the board drives ENAB, record it and add --signal de=NAME");
}

static void note_unsure_video(Wiring *wiring) {
    if (!wiring->unsure_video)
        return;
    const Role flag = role_at(ROLE_SLOW, PIN_VIDEO);
    const bool wired = wiring_has(wiring, flag);
    lookup_add_name(&wiring->notes, wiring->table, wiring->unsure_video);
    text_printf(&wiring->notes, " is %s; if it is the pixel pin, add ",
                wired ? "taken as high while video runs" : "not wired, as it may toggle within a line");
    add_flag_for(wiring, role_at(ROLE_COLOUR, GREEN), wiring->unsure_video);
    if (!wired) {
        text_add(&wiring->notes, ", or if it is high while video runs, ");
        add_flag_for(wiring, flag, wiring->unsure_video);
    }
    text_add(&wiring->notes, "\n");
}

static unsigned deepest_wired(const Wiring *wiring) {
    unsigned depth = 0;
    for (Role role = ROLE_CONTROL; role < ROLE_COUNT; role++) {
        if (wiring_has(wiring, role) && wiring->wires[role].bits[0].signal)
            depth = MAX(depth, signal_depth(wiring->wires[role].bits[0].signal));
    }
    return depth;
}

/* Somebody chose each channel of a capture and each column of a table, but a simulator dumps everything. */
static bool may_be_power(const Wiring *wiring, const Signal *signal, unsigned pin_depth) {
    const SignalTable *table = wiring->table;
    const bool simulated = table->channels[signal->channel].resolution_ps == 0 &&
                           (table->time_base < TIME_ROWS || table->four_state);
    if (simulated)
        return signal->width <= 1 && signal_depth(signal) <= pin_depth && name_mentions(signal, SUPPLY_WORDS);
    return signal->width == 0 || !wiring_has_any(wiring, ROLE_CLK, ROLE_STRAP) ||
           name_mentions(signal, SUPPLY_WORDS) || (signal->width == 1 && name_mentions(signal, SWITCH_WORDS));
}

static bool was_turned_down(const Wiring *wiring, const Signal *signal) {
    NameReading name;
    return name_read(signal, wiring->panel, &name) && wiring->given[name.role] &&
           !wiring_has(wiring, name.role);
}

static size_t list_unwired(const Wiring *wiring, Text *list) {
    const SignalTable *table = wiring->table;
    const unsigned pin_depth = deepest_wired(wiring);
    size_t count = 0;
    for (size_t i = 0; i < table->signal_count && count <= LISTED_LIMIT; i++) {
        const Signal *signal = &table->signals[i];
        if (signal == wiring->unsure_video || !may_be_power(wiring, signal, pin_depth) ||
            wiring_uses_signal(wiring, signal) || was_turned_down(wiring, signal))
            continue;
        text_add(list, count == 0 ? "not wired, and so not judged: " : ", ");
        if (count++ < LISTED_LIMIT)
            lookup_add_name(list, table, signal);
        else
            text_add(list, "and more");
    }
    return count;
}

static void note_unwired(Wiring *wiring) {
    if (list_unwired(wiring, &wiring->notes) == 0)
        return;
    const char *separator = "; --signal ROLE=NAME takes ";
    for (Role role = ROLE_SLOW; role < ROLE_COUNT; role++) {
        if (role_on_panel(wiring->panel, role) && !wiring_has(wiring, role)) {
            text_printf(&wiring->notes, "%s%s", separator, role_name(wiring->panel, role).text);
            separator = ", ";
        }
    }
    text_add(&wiring->notes, "\n");
}

bool note_choices(Wiring *wiring, Error *error) {
    note_clock(wiring);
    note_missing_de(wiring);
    note_unsure_video(wiring);
    note_unwired(wiring);
    return text_ok(&wiring->notes, error);
}

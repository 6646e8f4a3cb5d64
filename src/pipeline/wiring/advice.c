#include "pipeline/wiring/advice.h"

#include "pipeline/wiring/lookup.h"

#define CANDIDATE_LIMIT 16

void advise_flag(Text *text, const Wiring *wiring, Role role, const Bus *bus) {
    Text assignment = {0};
    text_printf(&assignment, "%s=", role_name(wiring->panel, role).text);
    if (bus && bus->width > 0)
        bus_describe(&assignment, bus, wiring->table);
    else
        text_add(&assignment, bus ? "none" : "NAME");
    text_add(text, text->length > 0 && text->data[text->length - 1] != ' ' ? " --signal " : "--signal ");
    text_add_shell_word(text, text_string(&assignment));
    text_free_part(text, &assignment);
}

static bool fail_with(Text *message, Error *error) {
    if (text_ok(message, error))
        error_set(error, "%s", text_string(message));
    text_free(message);
    return false;
}

bool advise_ambiguous(const Wiring *wiring, Role role, const Bus *rivals, size_t count, Error *error) {
    Text message = {0};
    text_printf(&message, "the signal for %s is ambiguous; add one of", role_name(wiring->panel, role).text);
    for (size_t i = 0; i < count; i++) {
        text_add(&message, "\n  ");
        advise_flag(&message, wiring, role, &rivals[i]);
    }
    if (!role_is_video(role) || role == ROLE_CE)
        text_printf(&message, "\n  --signal %s=none", role_name(wiring->panel, role).text);
    return fail_with(&message, error);
}

static bool is_needed(const Wiring *wiring, Role role) {
    const Panel *panel = wiring->panel;
    if (!role_is_video(role) || role_is_minus(role) || !role_on_panel(panel, role))
        return false;
    if (role_is_lane(role)) /* A source of six bits has three lanes. */
        return (role - ROLE_LANE) % panel->link.lanes_per_link < 3;
    if (role == ROLE_CLK)
        return wiring->table->time_base != TIME_ROWS;
    if (role_is_colour(role))
        return role == ROLE_COLOUR + RED || panel->link.clocks_per_pixel == 1;
    return panel->link.control_mask[role - ROLE_CONTROL] &&
           (role != ROLE_CONTROL + DE || panel->placement.type != PLACED_FIXED);
}

static bool is_spare(const Wiring *wiring, const Signal *signal) {
    return signal->width <= BUS_WIDTH_LIMIT && signal != wiring->unsure_video &&
           !wiring_uses_signal(wiring, signal);
}

/* Finds the outermost signals that are not wired: one more than are listed, if there are so many. */
static size_t find_candidates(const Wiring *wiring, const Signal *found[CANDIDATE_LIMIT + 1]) {
    unsigned depths[CANDIDATE_LIMIT + 1];
    size_t count = 0;
    for (size_t i = 0; i < wiring->table->signal_count; i++) {
        const Signal *signal = &wiring->table->signals[i];
        const unsigned depth = signal_depth(signal);
        if ((count > CANDIDATE_LIMIT && depth >= depths[CANDIDATE_LIMIT]) || !is_spare(wiring, signal))
            continue;
        count += count <= CANDIDATE_LIMIT;
        size_t place = count - 1;
        for (; place > 0 && depths[place - 1] > depth; place--) {
            found[place] = found[place - 1];
            depths[place] = depths[place - 1];
        }
        found[place] = signal;
        depths[place] = depth;
    }
    return count;
}

static size_t list_candidates(const Wiring *wiring, Text *list) {
    const Signal *found[CANDIDATE_LIMIT + 1];
    const size_t count = find_candidates(wiring, found);
    for (size_t i = 0; i < MIN(count, CANDIDATE_LIMIT); i++) {
        const Bus bus = bus_of_signal(found[i], 0, MAX(found[i]->width, 1));
        text_add(list, i > 0 ? ", " : "");
        bus_describe(list, &bus, wiring->table);
    }
    text_add(list, count > CANDIDATE_LIMIT ? ", and more, which `vpanel probe` lists" : "");
    return count;
}

/* Adds the names and the flags of the pins that are missing, and counts them. */
static size_t list_missing(const Wiring *wiring, Text *names, Text *flags) {
    size_t count = 0;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (!is_needed(wiring, role) || wiring_has(wiring, role) || wiring->given[role])
            continue;
        text_add_item(names, ", ", role_name(wiring->panel, role).text);
        count++;
        advise_flag(flags, wiring, role, NULL);
    }
    return count;
}

bool advise_missing(Wiring *wiring, Error *error) {
    const bool has_video = wiring_has_any(wiring, ROLE_CONTROL, ROLE_STRAP);
    const bool has_power =
        wiring_has_any(wiring, ROLE_SLOW, ROLE_SLOW + PIN_LED) || wiring_has(wiring, ROLE_SLOW + PIN_VIDEO);
    if (has_power && !has_video)
        return wiring->table->time_base != TIME_ROWS || !wiring->table->lacks_time_column ||
               FAIL(error,
                    "the table has power signals but no time column; name it like 'time_ms' or 'Time [s]', "
                    "or give --sample-rate if the rows are evenly spaced");
    Text names = {0};
    Text flags = {0};
    Text spare = {0};
    const bool missing = list_missing(wiring, &names, &flags) > 0;
    const bool has_spare = missing && list_candidates(wiring, &spare) > 0;
    const bool simulated = wiring->table->four_state && wiring->table->time_base != TIME_SAMPLED;
    const bool refused =
        missing && (!wiring_has_any(wiring, ROLE_CLK, ROLE_COUNT) || (simulated && has_spare));
    Text message = {0};
    if (refused)
        text_printf(
            &message,
            "found no signal for %s\n  candidates: %s\n  add: %s\n  (NAME can be none, to go on without that pin)%s",
            text_string(&names), text_string(&spare), text_string(&flags),
            wiring_can_recover_clock(wiring) && !wiring->given[ROLE_CLK]
                ? "\n  with no pixel clock, --signal clk=none --clock FREQUENCY goes on, with cycles recovered from hsync"
                : "");
    else if (has_spare)
        text_printf(&wiring->notes, "no signal for %s; if it is among %s, add %s\n", text_string(&names),
                    text_string(&spare), text_string(&flags));
    else if (missing)
        text_printf(&wiring->notes, "the trace has no %s\n", text_string(&names));
    const bool listed = text_ok(&names, error) && text_ok(&flags, error) && text_ok(&spare, error);
    text_free(&names);
    text_free(&flags);
    text_free(&spare);
    return refused ? fail_with(&message, error) : listed && text_ok(&wiring->notes, error);
}

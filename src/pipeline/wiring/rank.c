#include "pipeline/wiring/rank.h"

#include <string.h>

static int64_t outwardness(const Candidate *candidate) {
    return SIGNAL_NAME_LIMIT - candidate->depth;
}

static bool has_home_prefix(const Surroundings *around, const Candidate *candidate) {
    return around->home && strcmp(around->home->name.prefix, candidate->name.prefix) == 0;
}

static int64_t nearness(const Surroundings *around, const Candidate *candidate) {
    return (int64_t)(around->home && candidates_share_scope(around->home, candidate)) << 16 |
           outwardness(candidate);
}

static bool is_paired(const Surroundings *around, const Candidate *clock) {
    return around->wiring->panel->link.type == LINK_LVDS && candidate_partner(clock);
}

bool clock_is_named_for_panel(const Surroundings *around, const Candidate *clock) {
    const char *prefix = clock->name.prefix;
    const bool bare_pins = !around->home || !*around->home->name.prefix;
    return clock->name.pixel_clock || is_paired(around, clock) ||
           (*prefix && (has_home_prefix(around, clock) || (bare_pins && prefix_is_usual(prefix))));
}

static int64_t rank_clock(const Surroundings *around, const Candidate *candidate) {
    const NameReading *name = &candidate->name;
    const bool prefixed = *name->prefix && has_home_prefix(around, candidate);
    const bool paired = is_paired(around, candidate);
    if (name->polarity == POLARITY_MINUS ||
        (name->weak && !prefixed && !paired && !prefix_is_usual(name->prefix)))
        return UNFIT;
    const int by_name = 8 * (prefixed + paired) + 4 * name->pixel_clock +
                        (!*name->prefix ? 2 : prefix_is_usual(name->prefix));
    const bool is_pin = around->home && candidates_share_scope(around->home, candidate) &&
                        clock_is_named_for_panel(around, candidate);
    return (int64_t)is_pin << 28 | (int64_t)by_name << 20 | nearness(around, candidate);
}

/* A wrong enable spoils a trace that is right without it, and a missing one gets a hint. So unless it is
 * named for pixels and lies beside the pins, there must be no other clock that it could belong to. */
static int64_t rank_enable(const Surroundings *around, const Candidate *candidate) {
    const NameReading *name = &candidate->name;
    const Candidate *clock = around->enabled_clock;
    const bool beside = candidates_share_scope(around->home, candidate);
    const bool one_clock = !candidate->among_clocks && !clock->among_clocks;
    const bool own_prefix = prefix_is_usual(name->prefix) || has_home_prefix(around, candidate);
    if (name->polarity == POLARITY_MINUS || !own_prefix ||
        !(name->weak ? beside && one_clock : beside || one_clock))
        return UNFIT;
    return (int64_t)!name->weak << 20 | nearness(around, candidate);
}

/* Where BLEN is the backlight's pin, a bare `led` with no other power signal beside it is the board's own. */
static bool is_status_led(const Surroundings *around, const NameReading *name) {
    const Wiring *wiring = around->wiring;
    bool alone =
        name->role == ROLE_SLOW + PIN_LED && !*name->prefix &&
        (electrical_has(&wiring->panel->electrical, PIN_BLEN) || wiring->panel->origin != ORIGIN_DATASHEET);
    for (Role role = ROLE_SLOW; alone && role < ROLE_COUNT; role++)
        alone = !wiring_has(wiring, role);
    return alone;
}

/* Every design has a reset of its own. A bare one is the panel's only as a voltage or beside a supply, and by
 * its plain name.
 */
static bool is_designs_reset(const Surroundings *around, const Candidate *candidate) {
    const Wiring *wiring = around->wiring;
    return candidate->name.role == ROLE_SLOW + PIN_RESET && !*candidate->name.prefix &&
           (!(candidate->signal->width == 0 || wiring_has_any(wiring, ROLE_SLOW, ROLE_SLOW + SUPPLY_COUNT)) ||
            name_mentions(candidate->signal, " rst rstn nrst "));
}

/* A large design has many a `mode` and `led` in its depths that have nothing to do with the panel. */
static int64_t rank_slow(const Surroundings *around, const Candidate *candidate) {
    const NameReading *name = &candidate->name;
    const bool buried = name->weak && around->home && candidate->depth > around->home->depth;
    const bool prefixed = has_home_prefix(around, candidate);
    const bool is_active_low = name->role >= ROLE_SLOW &&
                               (around->wiring->panel->electrical.active_low >> (name->role - ROLE_SLOW) & 1);
    if (buried || is_status_led(around, name) || is_designs_reset(around, candidate) ||
        (name->polarity == POLARITY_MINUS && !is_active_low) || (!prefixed && !prefix_is_usual(name->prefix)))
        return UNFIT;
    return (int64_t)prefixed << 20 | nearness(around, candidate);
}

static int64_t rank_video(const Candidate *candidate) {
    const NameReading *name = &candidate->name;
    if (name->role == ROLE_LANE && (name->weak || name->polarity == POLARITY_MINUS))
        return UNFIT;
    if (name->weak && candidate->standing == 0 && (name->packed || !prefix_is_usual(name->prefix)))
        return UNFIT;
    /* A bare `data` beside bare syncs could be any bus. */
    if (name->weak && name->packed && !*name->prefix)
        return UNFIT;
    return (int64_t)candidate->standing << 20 | prefix_is_usual(name->prefix) << 18 |
           outwardness(candidate) << 2 | !name->packed << 1 | (name->index < 0);
}

int64_t rank_candidate(const Surroundings *around, const Candidate *candidate, Role role) {
    const Role suggested = candidate->name.role;
    const bool fits = role_is_lane(role)
                          ? suggested == ROLE_LANE
                          : suggested == role || (candidate->name.packed && role_is_colour(role));
    if (!fits)
        return UNFIT;
    if (role == ROLE_CLK)
        return rank_clock(around, candidate);
    if (role == ROLE_CE)
        return rank_enable(around, candidate);
    return role_is_video(role) ? rank_video(candidate) : rank_slow(around, candidate);
}

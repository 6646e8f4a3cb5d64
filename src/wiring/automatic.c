#include "wiring/automatic.h"

#include "wiring/advice.h"
#include "wiring/candidates.h"
#include "wiring/colour.h"

#include <stdlib.h>
#include <string.h>

#define RIVAL_LIMIT 8
#define UNFIT (-1)

/* The last answer of numbered_beside for one kind of name, so that a large group is not quadratic. */
typedef struct {
    const Candidate *group;
    Role role;
    NumberedBits bits;
} KnownBits;

typedef struct {
    Wiring *wiring;
    Candidates candidates;
    const Candidate *home;          /* One of the video pins: the others are expected beside it. */
    const Candidate *enabled_clock; /* The wired clock, if it may be faster than the pixels. */
    KnownBits known[2][POLARITY_MINUS + 1];
} Search;

/* A rank is UNFIT or a number whose higher bits hold the weightier reasons. The highest rank wins. */
static int64_t outwardness(const Candidate *candidate) {
    return SIGNAL_NAME_LIMIT - candidate->depth;
}

static bool has_home_prefix(const Search *search, const Candidate *candidate) {
    return search->home && strcmp(search->home->name.prefix, candidate->name.prefix) == 0;
}

static int64_t nearness(const Search *search, const Candidate *candidate) {
    return (int64_t)(search->home && candidates_share_scope(search->home, candidate)) << 16 |
           outwardness(candidate);
}

static bool is_paired(const Search *search, const Candidate *clock) {
    return search->wiring->panel->link.type == LINK_LVDS && candidate_partner(clock);
}

/* Whether its name says that it is the panel's clock. A bare `clk` is as often the board's oscillator. */
static bool is_named_for_panel(const Search *search, const Candidate *clock) {
    const char *prefix = clock->name.prefix;
    const bool bare_pins = !search->home || !*search->home->name.prefix;
    return clock->name.pixel_clock || is_paired(search, clock) ||
           (*prefix && (has_home_prefix(search, clock) || (bare_pins && prefix_is_usual(prefix))));
}

static int64_t rank_clock(const Search *search, const Candidate *candidate) {
    const NameReading *name = &candidate->name;
    const bool prefixed = *name->prefix && has_home_prefix(search, candidate);
    const bool paired = is_paired(search, candidate);
    if (name->polarity == POLARITY_MINUS ||
        (name->weak && !prefixed && !paired && !prefix_is_usual(name->prefix)))
        return UNFIT;
    const int by_name = 8 * (prefixed + paired) + 4 * name->pixel_clock +
                        (!*name->prefix ? 2 : prefix_is_usual(name->prefix));
    const bool is_pin = search->home && candidates_share_scope(search->home, candidate) &&
                        is_named_for_panel(search, candidate);
    return (int64_t)is_pin << 28 | (int64_t)by_name << 20 | nearness(search, candidate);
}

/* A wrong enable spoils a trace that is right without it, and a missing one gets a hint. So unless it is
 * named for pixels and lies beside the pins, there must be no other clock that it could belong to. */
static int64_t rank_enable(const Search *search, const Candidate *candidate) {
    const NameReading *name = &candidate->name;
    const Candidate *clock = search->enabled_clock;
    const bool beside = candidates_share_scope(search->home, candidate);
    const bool one_clock = !candidate->among_clocks && !clock->among_clocks;
    const bool own_prefix = prefix_is_usual(name->prefix) || has_home_prefix(search, candidate);
    if (name->polarity == POLARITY_MINUS || !own_prefix ||
        !(name->weak ? beside && one_clock : beside || one_clock))
        return UNFIT;
    return (int64_t)!name->weak << 20 | nearness(search, candidate);
}

/* Where BLEN is the backlight's pin, a bare `led` with no other power signal beside it is the board's own. */
static bool is_status_led(const Search *search, const NameReading *name) {
    const Wiring *wiring = search->wiring;
    bool alone = name->role == ROLE_SLOW + PIN_LED && !*name->prefix &&
                 electrical_has(&wiring->panel->electrical, PIN_BLEN);
    for (Role role = ROLE_SLOW; alone && role < ROLE_COUNT; role++)
        alone = !wiring_has(wiring, role);
    return alone;
}

/* A large design has many a `mode` and `led` in its depths that have nothing to do with the panel. */
static int64_t rank_slow(const Search *search, const Candidate *candidate) {
    const NameReading *name = &candidate->name;
    const bool buried = name->weak && search->home && candidate->depth > search->home->depth;
    const bool prefixed = has_home_prefix(search, candidate);
    if (buried || is_status_led(search, name) || name->polarity == POLARITY_MINUS ||
        (!prefixed && !prefix_is_usual(name->prefix)))
        return UNFIT;
    return (int64_t)prefixed << 20 | nearness(search, candidate);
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

static int64_t rank(const Search *search, const Candidate *candidate, Role role) {
    const Role suggested = candidate->name.role;
    const bool fits = role_is_lane(role)
                          ? suggested == ROLE_LANE
                          : suggested == role || (candidate->name.packed && role_is_colour(role));
    if (!fits)
        return UNFIT;
    if (role == ROLE_CLK)
        return rank_clock(search, candidate);
    if (role == ROLE_CE)
        return rank_enable(search, candidate);
    return role_is_video(role) ? rank_video(candidate) : rank_slow(search, candidate);
}

static bool is_numbered_with(const Candidate *member, const Candidate *candidate) {
    return member->name.role == candidate->name.role && member->name.index >= 0 &&
           member->name.weak == candidate->name.weak && member->name.polarity == candidate->name.polarity;
}

static const NumberedBits *numbered_beside(Search *search, const Candidate *candidate) {
    KnownBits *known = &search->known[candidate->name.weak][candidate->name.polarity];
    if (known->group == candidate->group && known->role == candidate->name.role)
        return &known->bits;
    *known = (KnownBits){.group = candidate->group, .role = candidate->name.role};
    for (const Candidate *member = candidate->group; member < candidate->group + candidate->group_size;
         member++) {
        if (is_numbered_with(member, candidate)) {
            known->bits.present |= 1u << member->name.index;
            known->bits.bits[member->name.index] = (Bit){member->signal, 0, false};
        }
    }
    return &known->bits;
}

static Bus lane_of(Search *search, const Candidate *candidate, unsigned lane) {
    const Signal *signal = candidate->signal;
    if (candidate->name.index >= 0) {
        const bool from_one = (numbered_beside(search, candidate)->present & 0xF) == 0xE;
        return (unsigned)candidate->name.index == lane + from_one
                   ? bus_of_signal(signal, 0, MAX(signal->width, 1))
                   : (Bus){0};
    }
    const unsigned width = signal->width % SYMBOL_BITS == 0 ? SYMBOL_BITS : 1;
    if ((lane + 1) * width > signal->width)
        return (Bus){0};
    const bool ascending = width == 1 && signal->left < signal->right;
    return bus_of_signal(signal, ascending ? signal->width - 1 - lane : lane * width, width);
}

/* What the candidate would drive the pin with. */
static Bus offer(Search *search, const Candidate *candidate, Role role) {
    const unsigned depth = search->wiring->panel->link.colour_bits;
    if (role_is_lane(role))
        return lane_of(search, candidate, role - ROLE_LANE);
    const Bus whole = bus_of_signal(candidate->signal, 0, MAX(candidate->signal->width, 1));
    if (!role_is_colour(role))
        return whole;
    if (candidate->name.packed)
        return colour_from_packed(&whole, (Colour)(role - ROLE_COLOUR), depth);
    if (candidate->name.index < 0)
        return colour_from_bus(&whole, depth);
    return colour_from_bits(numbered_beside(search, candidate), depth);
}

static bool reads_same(const Bus *first, const Bus *second) {
    bool same = first->width == second->width;
    for (unsigned i = 0; same && i < first->width; i++)
        same = bits_are_same(&first->bits[i], &second->bits[i]) ||
               (!first->bits[i].signal && !second->bits[i].signal);
    return same;
}

static bool is_listed(const Bus *bus, const Bus *list, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (reads_same(bus, &list[i]))
            return true;
    }
    return false;
}

/* Pins that are tied together share a bit, and each is wired. But the clock shares with none, nor the flag
 * `video` with a video pin, and a signal that the user gave to another pin does not come back under its name
 * in another scope. */
static bool is_taken(const Wiring *wiring, const Candidate *candidate, Role role, const Bit *bit) {
    for (Role other = 0; other < ROLE_COUNT; other++) {
        const Bus *wire = &wiring->wires[other];
        for (const Bit *used = wire->bits; used < wire->bits + wire->width; used++) {
            if (bits_are_same(used, bit) && (role <= ROLE_CLK_N || other <= ROLE_CLK_N ||
                                             (role == ROLE_SLOW + PIN_VIDEO && role_is_video(other)) ||
                                             candidate_is_named_like(candidate, used->signal, wiring->panel)))
                return true;
        }
    }
    return false;
}

/* A monochrome link calls its one pixel pin VIDEO. */
static bool may_be_pixel_pin(const Wiring *wiring, Role role) {
    return role == ROLE_SLOW + PIN_VIDEO && wiring_has_any(wiring, ROLE_CONTROL, ROLE_COLOUR) &&
           !wiring_has_any(wiring, ROLE_COLOUR, ROLE_LANE);
}

static const Signal *clock_beside_pins(const Search *search) {
    for (size_t i = 0; i < search->candidates.count; i++) {
        const Candidate *clock = &search->candidates.items[i];
        if (clock->name.role == ROLE_CLK && !*clock->name.prefix &&
            candidates_share_scope(search->home, clock))
            return clock->signal;
    }
    return NULL;
}

static void take_choice(Search *search, const Candidate *chosen, Role role, const Bus *bus) {
    Wiring *wiring = search->wiring;
    if (may_be_pixel_pin(wiring, role)) {
        wiring->unsure_video = chosen->signal;
        if (!wiring_has_any(wiring, ROLE_SLOW, role)) /* As a flag it would be timed against nothing. */
            return;
    }
    if (role == ROLE_CLK && search->home && chosen->depth > search->home->depth)
        wiring->outer_clock = clock_beside_pins(search);
    wiring->wires[role] = *bus;
    if (!search->home && role_is_video(role) && role != ROLE_CLK)
        search->home = chosen;
    const bool may_pair =
        wiring->panel->link.type == LINK_LVDS && (role == ROLE_CLK || role_is_lane(role)) && bus->width == 1;
    const Candidate *partner = may_pair ? candidate_partner(chosen) : NULL;
    if (partner && !wiring->given[role_partner(role)])
        wiring->wires[role_partner(role)] = offer(search, partner, role);
}

static bool wire_role(Search *search, Role role, Error *error) {
    Bus rivals[RIVAL_LIMIT];
    size_t rival_count = 0;
    const Candidate *chosen = NULL;
    int64_t best = 0;
    for (size_t i = 0; i < search->candidates.count; i++) {
        const Candidate *candidate = &search->candidates.items[i];
        const int64_t score = rank(search, candidate, role);
        if (score < best || (score == best && rival_count == RIVAL_LIMIT))
            continue;
        const Bus bus = offer(search, candidate, role);
        if (bus.width == 0 || is_taken(search->wiring, candidate, role, &bus.bits[bus.width - 1]))
            continue;
        if (score > best || !chosen) {
            chosen = candidate;
            best = score;
            rival_count = 0;
        }
        if (!is_listed(&bus, rivals, rival_count))
            rivals[rival_count++] = bus;
    }
    if (rival_count > 1)
        return advise_ambiguous(search->wiring, role, rivals, rival_count, error);
    if (chosen)
        take_choice(search, chosen, role, &rivals[0]);
    return true;
}

static bool is_open(const Wiring *wiring, Role role) {
    const bool no_clock = role == ROLE_CLK && wiring->table->time_base == TIME_ROWS;
    return role_on_panel(wiring->panel, role) && !wiring->given[role] && !role_is_minus(role) && !no_clock;
}

static bool wire_enable(Search *search, Error *error) {
    const Wiring *wiring = search->wiring;
    if (wiring->given[ROLE_CE] || !search->home || !wiring_is_traced(wiring, ROLE_CLK) ||
        wiring_has_serial_lane(wiring))
        return true;
    const Signal *signal = wiring->wires[ROLE_CLK].bits[0].signal;
    const Candidate *clock = candidates_find(&search->candidates, signal);
    if (clock && is_named_for_panel(search, clock))
        return true;
    const Candidate unnamed = {.signal = signal, .among_clocks = true};
    search->enabled_clock = clock ? clock : &unnamed;
    const bool wired = wire_role(search, ROLE_CE, error);
    search->enabled_clock = NULL;
    return wired;
}

bool wire_by_name(Wiring *wiring, Error *error) {
    Search search = {.wiring = wiring};
    bool wired = candidates_collect(&search.candidates, wiring, error);
    for (size_t i = 0; wired && !search.home && i < search.candidates.count; i++) {
        if (search.candidates.items[i].used_by_user)
            search.home = &search.candidates.items[i];
    }
    /* The clock comes last, because it is chosen by the video pins' prefix. */
    for (unsigned i = 1; wired && i <= ROLE_COUNT; i++) {
        const Role role = (Role)(i % ROLE_COUNT);
        wired = !is_open(wiring, role) || wire_role(&search, role, error);
    }
    const Role led = role_at(ROLE_SLOW, PIN_LED); /* Again, now that `video` may keep it company. */
    wired = wired && (!is_open(wiring, led) || wiring_has(wiring, led) || wire_role(&search, led, error));
    wired = wired && wire_enable(&search, error);
    free(search.candidates.items);
    return wired;
}

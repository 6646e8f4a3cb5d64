#include "pipeline/wiring/automatic.h"

#include "pipeline/wiring/advice.h"
#include "pipeline/wiring/candidates.h"
#include "pipeline/wiring/colour.h"
#include "pipeline/wiring/rank.h"

#include <stdlib.h>

#define RIVAL_LIMIT 8

/* The last answer of numbered_beside for one kind of name, so that a large group is not quadratic. */
typedef struct {
    const Candidate *group;
    Role role;
    NumberedBits bits;
} KnownBits;

typedef struct {
    Wiring *wiring;
    Candidates candidates;
    Surroundings around;
    KnownBits known[2][POLARITY_MINUS + 1];
} Search;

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
            candidates_share_scope(search->around.home, clock))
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
    if (role == ROLE_CLK && search->around.home && chosen->depth > search->around.home->depth)
        wiring->outer_clock = clock_beside_pins(search);
    wiring->wires[role] = *bus;
    if (!search->around.home && role_is_video(role) && role != ROLE_CLK)
        search->around.home = chosen;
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
        const int64_t score = rank_candidate(&search->around, candidate, role);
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
    if (wiring->given[ROLE_CE] || !search->around.home || !wiring_is_traced(wiring, ROLE_CLK) ||
        wiring_has_serial_lane(wiring))
        return true;
    const Signal *signal = wiring->wires[ROLE_CLK].bits[0].signal;
    const Candidate *clock = candidates_find(&search->candidates, signal);
    if (clock && clock_is_named_for_panel(&search->around, clock))
        return true;
    const Candidate unnamed = {.signal = signal, .among_clocks = true};
    search->around.enabled_clock = clock ? clock : &unnamed;
    const bool wired = wire_role(search, ROLE_CE, error);
    search->around.enabled_clock = NULL;
    return wired;
}

bool wire_by_name(Wiring *wiring, Error *error) {
    Search search = {.wiring = wiring, .around = {.wiring = wiring}};
    bool wired = candidates_collect(&search.candidates, wiring, error);
    for (size_t i = 0; wired && !search.around.home && i < search.candidates.count; i++) {
        if (search.candidates.items[i].used_by_user)
            search.around.home = &search.candidates.items[i];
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

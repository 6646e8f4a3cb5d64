/* The changes that hints ask for, in the user's terms. */
#pragma once

#include "analysis/diagnose/rewiring.h"
#include "pipeline/wiring/advice.h"

/* Adds " To try it here:" and the flags, and frees them. Flags that are cut short would mislead, so long ones
 * are left out. */
void add_flags(Text *text, Text *flags);

/* Adds " To try it here: --signal 'clk=!pclk'" for the roles whose bits are set, or the same in words
 * where the pins are pushed. */
void advise_inverting(Text *text, const Wiring *wiring, uint64_t roles);

/* Add "HSYNC has the wrong polarity" and " Make HSYNC active low ...", for these positions. */
void describe_polarities(Text *text, const Link *link, uint64_t positions);
void advise_polarities(Text *text, const Link *link, uint64_t positions);

/* Goes on from "the pins change on". */
void advise_clock_edge(Text *text, const Link *link);

/* Adds "lanes 0 and 2 are exchanged", or the whole order where more than two have moved. */
void describe_lane_order(Text *text, const LaneOrder *order);

/* Adds what to rewire, with the flags that try it. */
void advise_lane_order(Text *text, const Wiring *wiring, const LaneOrder *order);

/* Adds how to make a panel that is strapped for `present` agree with a source that sends `sent`, which may be
 * NULL. */
void advise_mapping(Text *text, const Panel *panel, const StrapLevels *levels, const Mapping *present,
                    const Mapping *sent);

/* The fewest straps to move so that the panel takes the mapping, a bit for each; 0 if none do. */
unsigned straps_for_mapping(const Straps *straps, const Mapping *mapping, StrapLevels *levels);

static inline char colour_letter(Colour colour) {
    return "RGB"[colour];
}

static inline uint64_t role_bit(Role role) {
    return UINT64_C(1) << role;
}

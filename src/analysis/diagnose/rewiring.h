/* A change to a link that might mend it: where in the stream to take each of the panel's bits from. */
#pragma once

#include "analysis/diagnose/sample.h"

#define LINK_POSITION_LIMIT (LINK_LANE_LIMIT * SYMBOL_BITS)

/* All are indexed by the panel's positions. */
typedef struct {
    uint8_t from[LINK_POSITION_LIMIT];
    uint64_t from_previous; /* These come from the word before. */
    uint64_t inverted;
} Rewiring;

/* For each of the panel's lanes, the lane of the stream that it gets. */
typedef struct {
    unsigned from[LINK_LANE_LIMIT];
} LaneOrder;

Rewiring rewiring_none(void);
Rewiring rewiring_inverting(uint64_t positions);
Rewiring rewiring_exchanging(unsigned first_position, unsigned second_position);
Rewiring rewiring_of_lanes(const LaneOrder *order);

/* Starts each word 1 to 6 bits earlier. */
Rewiring rewiring_shifting(unsigned bits);

/* Reads each symbol from its other end. */
Rewiring rewiring_reversing(void);

LaneOrder lane_order_plain(void);

/* Steps through the orders of the first `lane_count` lanes, from the plain one. False after the last. */
bool lane_order_next(LaneOrder *order, unsigned lane_count);

static inline uint64_t lane_positions(unsigned lane) {
    return (uint64_t)low_bits(SYMBOL_BITS) << lane * SYMBOL_BITS;
}

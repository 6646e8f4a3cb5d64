#include "analysis/diagnose/rewiring.h"

Rewiring rewiring_none(void) {
    const LaneOrder plain = lane_order_plain();
    return rewiring_of_lanes(&plain);
}

Rewiring rewiring_inverting(uint64_t positions) {
    Rewiring rewiring = rewiring_none();
    rewiring.inverted = positions;
    return rewiring;
}

Rewiring rewiring_exchanging(unsigned first_position, unsigned second_position) {
    Rewiring rewiring = rewiring_none();
    rewiring.from[first_position] = (uint8_t)second_position;
    rewiring.from[second_position] = (uint8_t)first_position;
    return rewiring;
}

Rewiring rewiring_of_lanes(const LaneOrder *order) {
    Rewiring rewiring = {0};
    for (unsigned position = 0; position < LINK_POSITION_LIMIT; position++)
        rewiring.from[position] =
            (uint8_t)(order->from[position / SYMBOL_BITS] * SYMBOL_BITS + position % SYMBOL_BITS);
    return rewiring;
}

/* Bit 6 is sent first, so the earlier bits are the higher ones and then the low ones of the word before. */
Rewiring rewiring_shifting(unsigned bits) {
    Rewiring rewiring = {0};
    for (unsigned position = 0; position < LINK_POSITION_LIMIT; position++) {
        const bool wraps = position % SYMBOL_BITS + bits >= SYMBOL_BITS;
        rewiring.from[position] = (uint8_t)(position + bits - (wraps ? SYMBOL_BITS : 0));
        rewiring.from_previous |= wraps ? position_bit(position) : 0;
    }
    return rewiring;
}

Rewiring rewiring_reversing(void) {
    Rewiring rewiring = {0};
    for (unsigned position = 0; position < LINK_POSITION_LIMIT; position++)
        rewiring.from[position] = (uint8_t)(position + SYMBOL_BITS - 1 - 2 * (position % SYMBOL_BITS));
    return rewiring;
}

LaneOrder lane_order_plain(void) {
    return (LaneOrder){{0, 1, 2, 3, 4}};
}

/* Counts on in base `lane_count` until no lane is used twice. */
bool lane_order_next(LaneOrder *order, unsigned lane_count) {
    for (unsigned used = 0; used != low_bits(lane_count);) {
        unsigned digit = lane_count;
        while (digit > 0 && ++order->from[digit - 1] == lane_count)
            order->from[--digit] = 0;
        if (digit == 0)
            return false;
        used = 0;
        for (unsigned lane = 0; lane < lane_count; lane++)
            used |= 1u << order->from[lane];
    }
    return lane_count > 0;
}

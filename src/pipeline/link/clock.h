/* Follows the clock pin, single-ended or a pair, and finds its edges. */
#pragma once

#include "pipeline/link/cycles.h"

typedef struct {
    bool paired;
    bool known;
    bool high;
    bool upset; /* It was x or z, or a pair's wires failed to cross. Whoever reports that clears it. */
    bool wires_agree;

    /* Periods outside these end the run of cycles. */
    int64_t shortest_ps;
    int64_t longest_ps;
} Clock;

#define CLOCK_PINS (PIN_CLOCK | PIN_CLOCK_N)

static inline Clock clock_start(bool paired) {
    return (Clock){.paired = paired, .longest_ps = CLOCK_STOP_PS + 1};
}

/* Whether this state has an edge. While a pair's wires agree, a receiver keeps its last level. */
static inline bool clock_follow(Clock *clock, const PinState *state) {
    const bool high = state->level[0] & PIN_CLOCK;
    if (state->unknown[0] & CLOCK_PINS) {
        clock->upset = true;
        clock->known = false;
        return false;
    }
    if (clock->paired) {
        const bool agreed = clock->wires_agree;
        clock->wires_agree = high == ((state->level[0] & PIN_CLOCK_N) != 0);
        if (clock->wires_agree)
            return false;
        clock->upset |= agreed && high == clock->high;
    }
    const bool edge = clock->known && high != clock->high;
    clock->known = true;
    clock->high = high;
    return edge;
}

static inline Break clock_judge_period(const Clock *clock, int64_t period_ps) {
    if (period_ps >= clock->shortest_ps && period_ps <= clock->longest_ps)
        return BREAK_NONE;
    return period_ps > CLOCK_STOP_PS + 1 ? BREAK_CLOCK_STOP : BREAK_CLOCK_LOST;
}

/* How the clock's period changes: from one cycle to the next, and slowly, as a spread-spectrum clock's does.
 */
#pragma once

#include "pipeline/link/timing.h"

/* The frequency is the mean of so many cycles, which jitter hardly moves. */
#define SPREAD_WINDOW 16

/* The extremes of one stretch of the clock, as lengths of a window. */
typedef struct {
    int64_t start_ps;
    int64_t shortest_ps;
    int64_t longest_ps;
    int side;            /* Of their middle: -1, 1, or 0 before the first swing. */
    int64_t turns_ps[4]; /* When the last swings began, the newest first. */
    unsigned turn_count;
} Spread;

/* Start with {0}. */
typedef struct {

    bool in_start_up;
    int32_t periods_ps[SPREAD_WINDOW]; /* A ring of the latest. */
    uint64_t count;                    /* Cycles in a row. */
    int64_t window_ps;
    Spread spread;
} Wander;

void wander_take(Wander *wander, const LinkTiming *timing, const Run *run);

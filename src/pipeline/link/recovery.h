/* Recovers the cycles of parallel RGB from a trace with no clock, by locking a given frequency to HSYNC.
 * The pins are taken to change together, so each is read half a cycle after HSYNC's place. */
#pragma once

#include "pipeline/link/cycle_buffer.h"

typedef struct {
    CycleBuffer *out;
    const Panel *panel;
    double given_period_ps;
    double resolution_ps;

    PinState pins;
    bool has_pins;
    int64_t last_change_ps;

    bool locked;
    int64_t lock_ps; /* The latest line start. */
    int64_t cycles_since_lock;
    int64_t last_line_clocks;
    double period_ps;
    Cycle cycle; /* It waits, since a change just after it may put it in doubt. */
    uint32_t doubts;
    bool colour_in_doubt;

    /* How well the given frequency fits. */
    int64_t lines;
    int64_t fitting_lines;
    double fitting_ps;
    double fitting_clocks;
    double unfitting_clocks; /* Of the latest line that did not. */
    int64_t changes;
    int64_t changes_off_grid;
} Recovery;

void recovery_init(Recovery *recovery, const Panel *panel, double clock_hz, double resolution_ps,
                   CycleBuffer *out);
void recovery_take(Recovery *recovery, const PinState *states, size_t count);

/* Hands on the cycles up to this time, and forgets the pins. */
void recovery_end(Recovery *recovery, int64_t time_ps);

/* False if the cycles cannot be trusted; `reason` then says why. */
bool recovery_holds(const Recovery *recovery, char *reason, size_t size);

/* The third stage: pin states become cycles, by whichever way the link and the trace call for. */
#pragma once

#include "pipeline/link/cycles.h"
#include "pipeline/wiring/wiring.h"

typedef enum {
    CLOCK_ABSENT,    /* Not wired. */
    CLOCK_UNDECIDED, /* Sampled, and too little of it has been seen yet. */
    CLOCK_RESOLVED,
    CLOCK_ALIASED,
    CLOCK_RECOVERED, /* Not wired, but locked to HSYNC. */
} ClockState;

/* Every recovered cycle is work, whether or not the trace has a change in it. */
#define RECOVERED_CLOCK_LIMIT_HZ 1e9

typedef struct Receiver Receiver;

/* Whether a given frequency could stand in for a clock that the trace lacks. */
bool receiver_can_recover(const Wiring *wiring);

/* `clock_hz` gives the times of a trace that has none, or the clock to recover. Unless the trace's own clock
 * is usable, the pins go to `unclocked`. */
Receiver *receiver_create(const Wiring *wiring, double clock_hz, CycleSink cycles, PinSink unclocked,
                          Error *error);
void receiver_free(Receiver *receiver);

void receiver_take_pins(Receiver *receiver, const PinBatch *batch);

/* Rows whose words have the pins in their own places. `slow` has the straps. */
void receiver_take_rows(Receiver *receiver, const uint32_t *words, size_t row_count, const PinState *slow);

/* Hands on the cycles that are complete. */
void receiver_flush(Receiver *receiver);
void receiver_finish(Receiver *receiver, int64_t end_time);

ClockState receiver_clock_state(const Receiver *receiver);

/* The sample rate that would resolve any legal clock. */
double receiver_safe_rate_hz(const Receiver *receiver);

/* For a recovered clock: see recovery_holds. */
bool receiver_recovery_holds(const Receiver *receiver, char *reason, size_t size);

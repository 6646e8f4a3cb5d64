/* Turns cycles into the changes of a link's wires. */
#pragma once

#include "harness/stimulus/plan.h"
#include "pipeline/trace/batch.h"
#include "pipeline/trace/signals.h"

/* The most changes that one call adds: each wire of ten pairs in each bit time, and the clock. */
#define CYCLE_CHANGE_LIMIT (2 * LANE_LIMIT * SYMBOL_BITS + 8)

typedef struct {
    const Plan *plan;
    Link link;
    bool serial;
    bool analog;
    unsigned lane_count;
    uint32_t group_masks[PIN_GROUP_COUNT]; /* In the first word. */
    uint32_t clock_channel;
    uint32_t data_channel;    /* One for each word; of a serial link one, or one for each wire. */
    uint32_t control_channel; /* One for each Control of a parallel link. */

    /* The last cycle. */
    int64_t edge_ps;
    const Timing *timing;
    uint32_t words[2][WORD_LIMIT]; /* Its words, and those of the cycle before it. */
    uint32_t unknown[2][WORD_LIMIT];
    uint32_t lanes;
    uint32_t lanes_unknown;
    bool clock_high;
    int64_t settles_ps; /* When a clock that is a voltage ends its last edge, or 0. */
} Wires;

/* Adds the link's signals to the table. The plan must outlive the wires. */
bool wires_init(Wires *wires, const Plan *plan, SignalTable *table, Error *error);

/* Gives every wire its value at time 0, with the clock low. The first cycle starts at `start_ps`. */
void wires_start(Wires *wires, TraceBatch *batch, const uint32_t *words, int64_t start_ps);

/* Adds all that happens after the last sampling edge, up to the one at `edge_ps` that takes these words. The
 * timing is that of the cycle which then starts. */
void wires_add_cycle(Wires *wires, TraceBatch *batch, const uint32_t *words, const uint32_t *unknown,
                     int64_t edge_ps, const Timing *timing);

/* Sends what is left of the last words and stops the clock. Returns when that is over. */
int64_t wires_finish(Wires *wires, TraceBatch *batch);

/* Adds a change that may come before the last few of the batch. */
static inline void batch_insert(TraceBatch *batch, Change change) {
    Change *place = batch->changes + batch->change_count++;
    for (; place > batch->changes && place[-1].time > change.time; place--)
        *place = place[-1];
    *place = change;
}

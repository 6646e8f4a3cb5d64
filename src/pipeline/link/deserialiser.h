/* Recovers seven-bit symbols from serial LVDS lanes, with the bit times that the clock lane gives. */
#pragma once

#include "pipeline/link/clock.h"
#include "pipeline/link/cycle_buffer.h"

/* Far more than a word has, even with every wire skewed. */
#define LANE_CHANGE_LIMIT 256

/* A bit for each lane. */
typedef struct {
    int64_t time;
    uint32_t level;
    uint32_t unknown;
    bool is_edge;
} Lanes;

typedef struct {
    CycleBuffer *out;
    Clock *clock;
    uint32_t paired; /* A bit for each lane that has its minus wire. */

    bool started; /* The clock has risen. */
    PinState rise;
    int64_t fall_time;
    uint32_t wires_unknown;           /* Lanes with x or z on a wire, as opposed to wires that agree. */
    Lanes changes[LANE_CHANGE_LIMIT]; /* Since the rise. The first is the state before it. */
    size_t change_count;

    /* A word starts two bits after the clock's rise, so it ends in the next period. */
    Cycle word;
    bool open;
} Deserialiser;

void deserialiser_init(Deserialiser *deserialiser, uint32_t paired, Clock *clock, CycleBuffer *out);
void deserialiser_take(Deserialiser *deserialiser, const PinState *states, size_t count);

/* Drops the word that is cut, and forgets the pins. */
void deserialiser_end(Deserialiser *deserialiser);

/* Collects cycles into batches. */
#pragma once

#include "pipeline/link/cycles.h"

/* For each control, the first and the last change in each direction. */
#define CYCLE_CHANGE_LIMIT ((size_t)CONTROL_COUNT * 4)

/* One cycle, as its producer puts it together. */
typedef struct {
    PinState pins; /* Its time is the edge's. */
    int32_t period_ps;
    int32_t high_ps;
    int32_t setup_ps;
    int32_t hold_ps;
    int32_t skew_sevenths_ps;
} Cycle;

typedef struct {
    CycleSink sink;
    unsigned word_count;
    CycleBatch batch; /* The one being filled. */
    bool any_unknown;
    int64_t last_cycle_ps;

    uint32_t words[WORD_LIMIT][CYCLE_BATCH];
    uint32_t unknown[WORD_LIMIT][CYCLE_BATCH];
    int64_t time_ps[CYCLE_BATCH];
    int32_t period_ps[CYCLE_BATCH];
    int32_t high_ps[CYCLE_BATCH];
    int32_t setup_ps[CYCLE_BATCH];
    int32_t hold_ps[CYCLE_BATCH];
    int32_t skew_sevenths_ps[CYCLE_BATCH];
    ControlChange changes[CYCLE_BATCH];
} CycleBuffer;

/* The buffer must be zeroed. A `clock_hz` above 0 stands in for the cycles' own times. */
void cycle_buffer_init(CycleBuffer *buffer, const Link *link, bool serial, double clock_hz, CycleSink sink);

void cycle_buffer_flush(CycleBuffer *buffer);

/* Marks a break before the next cycle. */
void cycle_buffer_break(CycleBuffer *buffer, Break kind, ClockStop stop);

/* The recording ends, for good or for a gap. Hands on a clock stop that has lasted since the last cycle. */
void cycle_buffer_end(CycleBuffer *buffer, int64_t time_ps);

void cycle_buffer_add_unknown(CycleBuffer *buffer, const PinState *pins);

static inline void cycle_buffer_add(CycleBuffer *buffer, const Cycle *cycle) {
    CycleBatch *batch = &buffer->batch;
    const PinState *pins = &cycle->pins;
    if (batch->count == CYCLE_BATCH || batch->change_count > CYCLE_BATCH - CYCLE_CHANGE_LIMIT ||
        batch->slow_level != pins->level[SLOW_WORD] || batch->slow_unknown != pins->unknown[SLOW_WORD]) {
        cycle_buffer_flush(buffer);
        batch->slow_level = pins->level[SLOW_WORD];
        batch->slow_unknown = pins->unknown[SLOW_WORD];
    }
    if (pins->unknown[0] | pins->unknown[1] | pins->unknown[2])
        cycle_buffer_add_unknown(buffer, pins);
    const size_t index = batch->count++;
    buffer->words[0][index] = pins->level[0] & ~pins->unknown[0];
    for (unsigned word = 1; word < buffer->word_count; word++)
        buffer->words[word][index] = pins->level[word] & ~pins->unknown[word];
    buffer->time_ps[index] = pins->time;
    buffer->period_ps[index] = cycle->period_ps;
    buffer->high_ps[index] = cycle->high_ps;
    buffer->setup_ps[index] = cycle->setup_ps;
    buffer->hold_ps[index] = cycle->hold_ps;
    buffer->skew_sevenths_ps[index] = cycle->skew_sevenths_ps;
}

/* Adds a change, in time order, to the cycle that was added last. */
static inline void cycle_buffer_add_change(CycleBuffer *buffer, ControlChange change) {
    change.cycle = (uint32_t)buffer->batch.count - 1;
    buffer->changes[buffer->batch.change_count++] = change;
}

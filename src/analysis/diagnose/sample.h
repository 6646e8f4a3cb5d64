/* What hints are worked out from: the first unbroken stretch of cycles, a little over a frame long. */
#pragma once

#include "pipeline/link/cycles.h"

/* Where in the cycle some parallel pins change. */
typedef struct {
    unsigned count;
    unsigned near_count; /* Within a quarter of a cycle of the sampling edge. */
    int32_t earliest_ps; /* Of those, counted from that edge. */
    int32_t latest_ps;
} Phases;

typedef struct {
    const Panel *panel;
    uint32_t *words[WORD_LIMIT];
    size_t count;
    size_t capacity;
    bool closed;
    bool broken;    /* The next cycle does not follow on from the last. */
    bool has_moved; /* Not all its cycles are the same. */
    uint32_t slow_level;
    uint32_t slow_unknown;

    int64_t first_cycle;
    int64_t first_ps;
    double clock_hz;

    Phases colour_phases;
    Phases control_phases;
    int32_t period_ps; /* Of one cycle in which a pin changed. */
    int32_t high_ps;
} Sample;

/* Free it with sample_free, also when this fails. */
bool sample_init(Sample *sample, const Panel *panel, Error *error);
void sample_free(Sample *sample);

/* Allocates nothing, and returns at once when the sample is closed. */
void sample_take(Sample *sample, const CycleBatch *batch);

/* One link's bits of a cycle's words, by position. A parallel panel has one link. */
uint64_t link_bits(const Panel *panel, const uint32_t words[WORD_LIMIT], unsigned link);
uint64_t sample_link_bits(const Sample *sample, size_t cycle, unsigned link);

static inline unsigned link_position_count(const Panel *panel) {
    return MAX(panel->link.lanes_per_link, WORD_LANES) * SYMBOL_BITS;
}

static inline uint64_t position_bit(unsigned position) {
    return position == NO_POSITION ? 0 : UINT64_C(1) << position;
}

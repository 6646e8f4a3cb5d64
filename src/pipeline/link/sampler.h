/* Samples parallel RGB or LVDS symbols at the clock's edge, and times the pins' changes against it. */
#pragma once

#include "pipeline/link/alias.h"
#include "pipeline/link/cycle_buffer.h"

typedef struct {
    CycleBuffer *out;
    Clock *clock;
    bool samples_on_fall;
    bool timed;
    bool gated;
    uint32_t colour_mask;
    uint32_t control_mask[CONTROL_COUNT];
    uint32_t controls_mask;
    int64_t same_sample_ps; /* Edges closer than this may be in either order. 0 in a simulation. */

    PinState previous;
    bool has_previous;

    /* A cycle is handed on at the next edge, which ends its period and its hold time. */
    Cycle cycle;
    bool open;
    int64_t other_edge;
    int64_t last_colour_change;
    uint32_t doubts;
    ControlChange changes[CYCLE_CHANGE_LIMIT];
    size_t change_count;
} Sampler;

void sampler_init(Sampler *sampler, const Sampling *sampling, Clock *clock, CycleBuffer *out);
void sampler_take(Sampler *sampler, const PinState *states, size_t count);

/* Hands on the open cycle, and forgets the pins. */
void sampler_end(Sampler *sampler);

/* Hands the pins that the trace gives as voltages to the level rules. */
#pragma once

#include "pipeline/power/edge_time.h"
#include "pipeline/power/logic.h"
#include "pipeline/power/pair.h"
#include "pipeline/wiring/pins.h"

#define PAIR_LIMIT (LANE_LIMIT + 2)

typedef struct {
    Input input;
    double next_volts;
    bool has_changed; /* At the present time. */
    LogicInput logic; /* Its `input` is NULL unless this is one. */
    Pair *pair;       /* On the plus wire of a pair. */
} Probe;

typedef struct {
    const AnalogInput *inputs;
    size_t count;
    Probe probes[ANALOG_INPUT_LIMIT];
    Pair pairs[PAIR_LIMIT];
    EdgeTime edge_time;
    double supply_volts[SUPPLY_COUNT];
    const Digitiser *supply_digitisers[SUPPLY_COUNT]; /* NULL unless it is traced as a voltage. */
} Levels;

/* `levels` must be zeroed. */
void levels_init(Levels *levels, const Panel *panel, const MeasurementSink *sink, const AnalogInput *inputs,
                 size_t count);

static inline void levels_set(Levels *levels, unsigned input, double volts) {
    levels->probes[input].next_volts = volts;
}

/* Judges the voltages that hold from this time on, once all of them are set. */
void levels_settle(Levels *levels, int64_t time_ps);

/* The panel samples its video pins now, before any change of this time. */
void levels_sample(Levels *levels, int64_t time_ps);

/* The recording ends or is interrupted. */
void levels_end(Levels *levels, int64_t time_ps);

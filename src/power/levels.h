/* Inputs that the trace gives as voltages: logic levels, LVDS swing and range, and the clock's edge time. */
#pragma once

#include "panel/measurement.h"
#include "wiring/pins.h"

typedef struct {
    char name[32];
    double volts;
    bool between; /* Neither low nor high, since `between_since_ps`. */
    bool between_reported;
    int64_t between_since_ps;

    /* On the plus wire of a pair: the present level, and the largest difference while it has held. */
    int sign;
    bool level_is_whole; /* Its start is in the trace. */
    int64_t level_since_ps;
    double peak_volts;
} InputWatch;

typedef struct {
    const Panel *panel;
    const MeasurementSink *sink;
    const AnalogInput *inputs;
    size_t count;
    InputWatch watches[ANALOG_INPUT_LIMIT];
    double supply_volts[SUPPLY_COUNT];

    int clock_side; /* -1 under 10 %, 1 over 90 %; 0 before either. It stays while the clock is in between. */
    bool clock_between;
    int64_t clock_left_ps;
} Levels;

void levels_init(Levels *levels, const Panel *panel, const MeasurementSink *sink, const AnalogInput *inputs,
                 size_t count);

static inline void levels_set(Levels *levels, unsigned input, double volts) {
    levels->watches[input].volts = volts;
}

/* Judges the voltages that hold from this time on, once all of them are set. */
void levels_settle(Levels *levels, int64_t time_ps);

/* The panel samples its video pins now, before any change of this time. */
void levels_sample(Levels *levels, int64_t time_ps);

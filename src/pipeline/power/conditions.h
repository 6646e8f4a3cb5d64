/* Finds when each condition of the sequence rules changes, and hands the changes on in time order.
 * Some are known only later: that a voltage has really crossed, or that the clock has stopped. */
#pragma once

#include "pipeline/power/crossings.h"
#include "pipeline/wiring/pins.h"

#define WAITING_LIMIT 1024
#define TOGGLING_FLAG_EDGES 32 /* In a row, which is more than a bounce has. */

/* A condition that holds while a signal has no long pause: video by its clock, and PWM. */
typedef struct {
    Condition condition;
    int64_t pause_ps; /* A longer one ends it. 0 if it is not followed. */
    bool lost;        /* The signal is not known. */
    bool recording;   /* The watch has begun. */
    bool is_held;     /* It is active for as long as this lasts. */
    int64_t last_ps;  /* Of its activity or, before the first, of the watch's beginning. */
} ActivityMonitor;

typedef struct {
    const Wiring *wiring;
    Sequencer sequencer;
    Crossings supplies[SUPPLY_COUNT];
    SlowPin supply_end; /* Past the last that is traced as a voltage. */
    bool video_by_clock;
    ActivityMonitor clock;
    ActivityMonitor pwm;
    int64_t flag_edge_ps; /* Of the role `video`. */
    unsigned quick_flag_edges;
    Truth latest[CONDITION_COUNT];   /* A voltage's may lag: see conditions_supply_is_valid. */
    Truth released[CONDITION_COUNT]; /* As far as the changes have been handed on. */

    ConditionChange waiting[WAITING_LIMIT]; /* In time order. */
    size_t waiting_count;
    int64_t end_ps; /* Where the recording last ended. */
} Conditions;

/* `conditions` must be zeroed. `digitisers` has NULL for a supply that is not traced as a voltage. */
void conditions_init(Conditions *conditions, const Wiring *wiring, const MeasurementSink *sink,
                     FrameClock frame_clock, const Digitiser *const digitisers[SUPPLY_COUNT]);

/* Call this before giving anything that happens at `time_ps`. */
void conditions_advance(Conditions *conditions, int64_t time_ps);

void conditions_take_volts(Conditions *conditions, SlowPin supply, int64_t time_ps, double volts);
void conditions_take_pins(Conditions *conditions, int64_t time_ps, uint32_t slow_level,
                          uint32_t slow_unknown);
void conditions_take_clock_edge(Conditions *conditions, int64_t time_ps);

/* Says whether the clock's instrument is recording, from this time on. */
void conditions_set_clock_lost(Conditions *conditions, int64_t time_ps, bool lost);

/* A signal taken for `video` by its name, but changing line after line, is a pixel pin or an enable. */
static inline bool conditions_flag_toggles(const Conditions *conditions) {
    return conditions->quick_flag_edges == TOGGLING_FLAG_EDGES;
}

/* As far as they are known now. */
Truth conditions_supply_is_valid(const Conditions *conditions, SlowPin supply);
Truth conditions_backlight(const Conditions *conditions);

/* The recording ends or is interrupted. */
void conditions_end(Conditions *conditions, int64_t time_ps);

static inline Truth slow_pin_truth(uint32_t level, uint32_t unknown, SlowPin pin) {
    return unknown & SLOW_BIT(pin) ? TRUTH_UNKNOWN : level & SLOW_BIT(pin) ? TRUTH_TRUE : TRUTH_FALSE;
}

/* The slow side of a trace: power sequence, backlight PWM, supplies and input levels.
 * Its work grows with the changes in a trace, never with the time between them. */
#pragma once

#include "panel/measurement.h"
#include "pipeline/wiring/pins.h"
#include "pipeline/wiring/wiring.h"

/* The timeline keeps the first of a trace's events and intervals, and counts the rest. */
#define TIMELINE_LIMIT 64

typedef struct {
    Event event;
    int64_t time_ps;
} TimedEvent;

/* One measurement of a sequence rule. */
typedef struct {
    const Rule *rule;
    int64_t from_ps; /* The trace's start or end, for an event that is not in it. */
    int64_t to_ps;
    Reading reading; /* In the rule's unit. */
} TimedInterval;

static inline bool interval_ends_at(const TimedInterval *interval, const TimedEvent *event) {
    const Event to = interval->rule->sequence.to;
    return interval->to_ps == event->time_ps && to.condition == event->event.condition &&
           to.holds == event->event.holds;
}

typedef struct {
    TimedEvent events[TIMELINE_LIMIT];
    uint64_t event_count;
    TimedInterval intervals[TIMELINE_LIMIT];
    uint64_t interval_count;
} Timeline;

/* How the glass looks, apart from its picture. */
typedef struct {
    bool powered;
    bool disp_low;
    double backlight; /* 0 is dark, 1 is full. A pin that the trace lacks counts as on. */
} Lighting;

/* Gives the frame time as measured so far, or NaN. */
typedef struct {
    void *context;
    double (*frame_ps)(void *context);
} FrameClock;

typedef struct Power Power;

/* `clock_hz` gives the times of a trace with one row per cycle. The wiring and the inputs must outlive it. */
Power *power_create(const Wiring *wiring, const AnalogInput *inputs, size_t input_count, double clock_hz,
                    const MeasurementSink *sink, FrameClock frame_clock, Error *error);
void power_free(Power *power);

void power_take(Power *power, const PinBatch *batch);
void power_finish(Power *power, int64_t end_time);

/* Comes after the video has finished too, whose last frame may be the first that gives a frame time. */
void power_conclude(Power *power);

/* Whether, at some time in a recent span, VDD was traced and not valid, or DISP, the backlight or the role
 * `video` had gone off and not come back. */
bool power_was_switched_off(const Power *power, int64_t from_ps, int64_t to_ps);

/* Whether the signal that its name wired as `video` has turned out to be no flag. */
bool power_flag_toggles(const Power *power);

const Timeline *power_timeline(const Power *power);
Lighting power_lighting(const Power *power);

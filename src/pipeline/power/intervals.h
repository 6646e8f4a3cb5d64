/* Turns the intervals of the sequence rules into measurements, and keeps the timeline. */
#pragma once

#include "pipeline/power/power.h"

#define FRAMELESS_LIMIT 32

/* The time of a change. An instrument's doubt about a voltage lets it truly lie earlier or later. */
typedef struct {
    int64_t time_ps;
    double earlier_ps;
    double later_ps;
} Moment;

typedef enum {
    BOTH_CAME,
    TO_NEVER_CAME, /* These two are lower bounds, */
    FROM_WAS_UNDONE,
    FROM_NEVER_CAME, /* and these two, in the wrong order, upper bounds. */
    TO_CAME_BEFORE_START,
    FIRST_MAY_BE_UNSEEN, /* An upper bound too: another `to` may have come while its signal was unknown. */
    NEVER_OFF,
} Course;

typedef struct {
    const Rule *rule;
    Course course;
    Moment from;
    Moment to;
} Interval;

typedef struct {
    const MeasurementSink *sink;
    const Electrical *electrical;
    FrameClock frame_clock;
    double nominal_frame_ps;
    bool may_show_frames;
    double resolution_ps[CONDITION_COUNT];
    Interval frameless[FRAMELESS_LIMIT]; /* In frames, and waiting for the first frame time. */
    size_t frameless_count;
    Timeline timeline;
} Intervals;

void intervals_add(Intervals *intervals, const Interval *interval);
void intervals_add_event(Intervals *intervals, Event event, int64_t time_ps);

/* Measures what waits for a frame time, if there is one now or if `finally`. */
void intervals_catch_up(Intervals *intervals, bool finally);

/* Takes the condition's events and intervals out of the timeline. */
void intervals_drop_condition(Intervals *intervals, Condition condition);

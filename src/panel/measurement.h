/* How the stages report what they measure. They never compare it with a limit: the verdict does. */
#pragma once

#include "panel/rule.h"

#include <math.h>

#define NO_INDEX (-1)

/* Where a measured interval began. */
typedef struct {
    int64_t frame; /* NO_INDEX outside any frame whose start was seen. */
    int32_t line;  /* The row of the incoming picture, or NO_INDEX. */
    bool start_up; /* Before the first frame start, or the first after the clock stopped. */
} Place;

#define NO_PLACE ((Place){NO_INDEX, NO_INDEX, false})

/* A value, and bounds on the truth that it stands for. */
typedef struct {
    double value;
    double low;
    double high;
    bool exact; /* The bounds only allow for rounding: a limit between them is met exactly. */
    /* The trace shows only a bound on the truth, as when its end cuts an interval. Such a reading can break a
     * limit, but never counts towards a pass. */
    bool one_sided;
} Reading;

typedef struct {
    Quantity quantity;
    Reading reading;
    Place place;
    int64_t time_ps;     /* The edge that ends the interval. */
    double origin;       /* The measured value of a limit's LimitOrigin; NaN if it is not known. */
    double origin_slack; /* How far that may be off. */
    const Rule *rule;    /* Of a POWER_SEQUENCE measurement, which is for that rule alone. */

    /* A pin changed in the same sample as the clock, so it may have changed just before the edge instead. */
    bool may_precede_edge;

    /* What it would break is not the datasheet's limit but an assumed one. */
    bool only_warns;

    /* Either may be NULL. */
    const char *subject; /* Tells a rule's violations apart, such as "VSYNC". It outlives the check. */
    const char *detail;  /* A sentence that says what happened. A violation's is copied; an undecided one's
                            must be a literal. */
} Measurement;

/* What begins and ends start-up. */
typedef enum {
    FIRST_LINE_BEGAN, /* A line start that ends no whole line. */
    LINE_ENDED,       /* All that the line shows has been measured. */
    FRAME_BEGAN,
    VIDEO_STOPPED,    /* Start-up applies again, */
    VIDEO_WENT_ON,    /* unless the stop turns out to be a stall. */
    START_UP_OVERRAN, /* The trace ends in a start-up that has outlasted the longest legal frame. */
} VideoEvent;

typedef struct {
    void *context;
    void (*measure)(void *context, const Measurement *measurement);
    /* Takes a whole run of measurements by its two extremes, unless one of them is a violation.
     * The caller must then give them one by one. */
    bool (*admit)(void *context, const Measurement *lowest, const Measurement *highest);
    void (*event)(void *context, VideoEvent event);
} MeasurementSink;

/* A count that may truly be up to `fewer` less or `more` more. */
static inline Reading reading_count(int64_t count, int fewer, int more) {
    return (Reading){(double)count, (double)(count - fewer), (double)(count + more),
                     .exact = fewer + more == 0};
}

/* How far a time between two edges may be off. A sampled time is off by strictly less than the resolution. */
static inline double time_slack_ps(double resolution_ps) {
    const double rounding = resolution_ps == floor(resolution_ps) ? -1e-3 : 1;
    return resolution_ps > 0 ? resolution_ps + rounding : 1;
}

static inline Reading reading_time(double time_ps, double resolution_ps) {
    const double slack = time_slack_ps(resolution_ps);
    return (Reading){time_ps, time_ps - slack, time_ps + slack, .exact = resolution_ps == 0};
}

/* Of an interval that is cut after `so_far`. */
static inline Reading reading_at_least(Reading so_far) {
    return (Reading){so_far.value, so_far.low, INFINITY, .one_sided = true};
}

static inline Reading reading_at_most(Reading so_far) {
    return (Reading){so_far.value, -INFINITY, so_far.high, .one_sided = true};
}

/* Whether the truth may be any distance beyond the value. */
static inline bool reading_is_open(Reading reading) {
    return reading.one_sided && isinf(reading.high - reading.low);
}

/* The frequency of `count` events in `time`. */
static inline Reading reading_rate(double count, Reading time) {
    const double scale = count * PS_PER_SECOND;
    return (Reading){scale / fmax(time.value, 1), scale / time.high,
                     time.low > 0 ? scale / time.low : INFINITY, time.exact, time.one_sided};
}

static inline void sink_measure(const MeasurementSink *sink, Quantity quantity, Reading reading, Place place,
                                int64_t time_ps) {
    const Measurement measurement = {quantity, reading, place, time_ps, .origin = NAN};
    sink->measure(sink->context, &measurement);
}

static inline void sink_event(const MeasurementSink *sink, VideoEvent event) {
    sink->event(sink->context, event);
}

/* For a quantity with no unit: whether its condition was broken. */
static inline void sink_condition(const MeasurementSink *sink, Quantity quantity, bool broken, Place place,
                                  int64_t time_ps, const char *subject, const char *detail) {
    const Measurement measurement = {quantity, reading_count(broken, 0, 0), place,
                                     time_ps,  .subject = subject,          .detail = detail};
    sink->measure(sink->context, &measurement);
}

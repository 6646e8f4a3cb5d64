/* The one engine for all sequence rules: it pairs events, over any number of power cycles. */
#pragma once

#include "power/power.h"

typedef enum { TRUTH_UNKNOWN, TRUTH_FALSE, TRUTH_TRUE } Truth;

/* A condition changes. To or from TRUTH_UNKNOWN that is no event, only the start or end of what is known. */
typedef struct {
    int64_t time_ps;
    Condition condition;
    Truth truth;
} ConditionChange;

typedef struct {
    bool from_seen; /* The `from` event is in the trace, and its condition still holds. */
    int64_t from_ps;
    bool from_used;

    bool to_early; /* The `to` event came first, and waits for a `from`. */
    bool to_seen;  /* Otherwise it had happened before the trace began. */
    int64_t to_ps;
} Pairing;

typedef struct {
    const Panel *panel;
    const MeasurementSink *sink;
    FrameClock frame_clock;
    double resolution_ps[CONDITION_COUNT];
    Truth truths[CONDITION_COUNT];
    Pairing pairings[RULE_LIMIT];
    Timeline timeline;
} Sequencer;

/* Takes all the changes of one time, which count as simultaneous. */
void sequencer_take(Sequencer *sequencer, const ConditionChange *changes, size_t count);

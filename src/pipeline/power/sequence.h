/* The one engine for all sequence rules: it pairs events, over any number of power cycles. */
#pragma once

#include "pipeline/power/intervals.h"

typedef enum { TRUTH_UNKNOWN, TRUTH_FALSE, TRUTH_TRUE } Truth;

/* A condition changes. To or from TRUTH_UNKNOWN that is no event, only the start or end of what is known. */
typedef struct {
    Moment moment;
    Condition condition;
    Truth truth;
    bool skipped_off;      /* A supply is valid again after it collapsed, and was not off in between. */
    double perhaps_off_ps; /* The longest that it may have been off all the same. */
} ConditionChange;

typedef struct {
    bool from_seen; /* The `from` event is in the trace, and its condition still holds. */
    Moment from;
    bool awaits_to; /* Ever since, the trace has shown that `to` has not come. */
    bool had_to;    /* One has been seen since, or in the wrong order before it. */

    bool to_early; /* The `to` event came first, and waits for a `from`. */
    bool to_seen;  /* Otherwise it had happened before the trace began. */
    Moment to;
} Pairing;

typedef struct {
    const Panel *panel;
    Truth truths[CONDITION_COUNT];
    Pairing pairings[RULE_LIMIT];
    Intervals intervals;
} Sequencer;

/* Takes all the changes of one time, which count as simultaneous. */
void sequencer_take(Sequencer *sequencer, const ConditionChange *changes, size_t count);

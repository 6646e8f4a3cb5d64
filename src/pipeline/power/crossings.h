/* Turns a supply's voltage into the changes of its two conditions. */
#pragma once

#include "pipeline/power/gauge.h"
#include "pipeline/power/threshold.h"

typedef struct {
    void *context;
    void (*take)(void *context, const ConditionChange *change);
} ChangeSink;

typedef struct {
    SlowPin supply;
    const Digitiser *digitiser; /* NULL if the supply is not traced as a voltage. */
    ChangeSink sink;
    Threshold on;
    Threshold half; /* Of the valid level. */
    Threshold valid;
    bool has_collapsed;    /* It fell through `half`, and has been neither off nor valid since. */
    double perhaps_off_ps; /* The longest that it may have been off meanwhile. */

    /* The first values wait until their doubt is known. */
    TimedVolts early[LEARNING_CHANGES + 1];
    size_t early_count;
    double volts; /* The last that was given. */
} Crossings;

void crossings_init(Crossings *crossings, const Panel *panel, SlowPin supply, const Digitiser *digitiser,
                    ChangeSink sink);

/* NaN ends what is known. */
void crossings_take(Crossings *crossings, int64_t time_ps, double volts);

/* Lets time pass. Returns the earliest time at which a change may still turn out to lie. */
int64_t crossings_advance(Crossings *crossings, int64_t time_ps);

/* Judges the values that wait, by what is known of their doubt now. */
void crossings_catch_up(Crossings *crossings);

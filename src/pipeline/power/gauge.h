/* Voltages on their way to a rule with a range. They wait as their extremes until their doubt is known. */
#pragma once

#include "panel/measurement.h"
#include "pipeline/wiring/digitiser.h"

typedef struct {
    double volts;
    int64_t time_ps;
} TimedVolts;

/* Start with {0}. */
typedef struct {
    uint64_t count;
    TimedVolts lowest;
    TimedVolts highest;
} Extremes;

typedef struct {
    Extremes waiting;
    Extremes reported;
} Gauge;

void extremes_add(Extremes *extremes, int64_t time_ps, double volts);

/* Empties `from`. */
void extremes_move(Extremes *into, Extremes *from);

/* Measures what waits. `like` has all but the reading and the time; if its reading is one-sided, the voltages
 * are judged against the upper limit alone or, if its value is negative, the lower. */
void gauge_report(Gauge *gauge, Doubt doubt, const MeasurementSink *sink, Measurement like);

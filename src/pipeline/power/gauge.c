#include "pipeline/power/gauge.h"

#include "pipeline/power/volts.h"

/* So many noisy samples lie on both sides of the truth. */
#define SPREAD_SAMPLES 32

void extremes_move(Extremes *into, Extremes *from) {
    if (from->count == 0)
        return;
    if (into->count == 0 || from->lowest.volts < into->lowest.volts)
        into->lowest = from->lowest;
    if (into->count == 0 || from->highest.volts > into->highest.volts)
        into->highest = from->highest;
    into->count += from->count;
    from->count = 0;
}

void extremes_add(Extremes *extremes, int64_t time_ps, double volts) {
    extremes_move(extremes, &(Extremes){1, {volts, time_ps}, {volts, time_ps}});
}

/* Noise makes the extremes of many samples wider than the truth, so beyond them only the grid adds doubt. */
static Reading reading_among(const Extremes *all, double volts, Doubt doubt) {
    Reading reading = reading_within(volts, doubt_volts(doubt), doubt_volts(doubt));
    if (!reading.exact && all->count >= SPREAD_SAMPLES) {
        reading.low = fmax(reading.low, all->lowest.volts - doubt.steps_volts);
        reading.high = fmin(reading.high, all->highest.volts + doubt.steps_volts);
    }
    return reading;
}

void gauge_report(Gauge *gauge, Doubt doubt, const MeasurementSink *sink, Measurement like) {
    const TimedVolts ends[] = {gauge->waiting.highest, gauge->waiting.lowest};
    const size_t count = gauge->waiting.count == 0 ? 0 : ends[0].volts == ends[1].volts ? 1 : 2;
    extremes_move(&gauge->reported, &gauge->waiting);
    for (size_t i = 0; i < count; i++) {
        const Reading reading = reading_among(&gauge->reported, ends[i].volts, doubt);
        Measurement measurement = like;
        measurement.reading = !like.reading.one_sided  ? reading
                              : like.reading.value < 0 ? reading_at_most(reading)
                                                       : reading_at_least(reading);
        measurement.time_ps = ends[i].time_ps;
        sink->measure(sink->context, &measurement);
    }
}

#include "pipeline/link/timing.h"

#include "pipeline/link/extremes.h"

/* A clock with more different periods in one run is measured cycle by cycle. */
#define PERIOD_KIND_LIMIT 8

/* One array of times in a batch, and what they measure. */
typedef struct {
    Quantity quantity;
    const int32_t *times_ps;
} Series;

/* Times divided by their cycle's period. */
typedef struct {
    Quantity quantity;
    const int32_t *parts_ps;
    double scale;
    double slack_ps;
} Ratio;

static Extremes find_extremes(const int32_t *times_ps, const Run *run) {
    return extremes_of(times_ps + run->first, run->end - run->first);
}

static Measurement timed(const LinkTiming *timing, const Run *run, Quantity quantity, int32_t time_ps) {
    const bool in_doubt =
        time_ps < NO_TIME || (quantity == DATA_HOLD && timing_shares_sample(timing, time_ps));
    return (Measurement){
        quantity, reading_time(time_ps < NO_TIME ? SETUP_IN_DOUBT(time_ps) : time_ps, timing->resolution_ps),
        run->place, .origin = NAN, .may_precede_edge = in_doubt};
}

/* From a cycle's edge to the edge that ends what is measured in it. */
static int32_t time_to_end(const LinkTiming *timing, const CycleBatch *batch, Series series, size_t cycle) {
    const Quantity second_half = timing->panel->link.samples_on_fall ? CLOCK_HIGH_TIME : CLOCK_LOW_TIME;
    if (series.quantity == second_half || series.quantity == CLOCK_JITTER ||
        series.quantity == LVDS_SKEW_TIME)
        return batch->period_ps[cycle];
    return series.quantity == DATA_SETUP ? 0 : series.times_ps[cycle];
}

static void measure_series(const LinkTiming *timing, const Run *run, Series series, Extremes extremes) {
    const MeasurementSink *sink = timing->sink;
    if (!extremes.any_in_doubt) {
        const Measurement lowest = timed(timing, run, series.quantity, extremes.lowest);
        const Measurement highest = timed(timing, run, series.quantity, extremes.highest);
        if (extremes.highest == NO_TIME || sink->admit(sink->context, &lowest, &highest))
            return;
    }
    for (size_t i = run->first; i < run->end; i++) {
        if (series.times_ps[i] == NO_TIME)
            continue;
        Measurement measurement = timed(timing, run, series.quantity, series.times_ps[i]);
        measurement.time_ps = run->batch->time_ps[i] + time_to_end(timing, run->batch, series, i);
        sink->measure(sink->context, &measurement);
    }
}

/* The part and the period share their first edge, so their errors do not add up. */
static inline Reading read_ratio(const LinkTiming *timing, const Ratio *ratio, int32_t part_ps,
                                 int32_t period_ps) {
    const double value = ratio->scale * part_ps / period_ps;
    const double slack = ratio->scale * ratio->slack_ps / MAX(period_ps - timing->resolution_ps, 1);
    return (Reading){value, value - slack, value + slack, .exact = timing->resolution_ps == 0};
}

static bool admit_ratio(const LinkTiming *timing, const Run *run, const Ratio *ratio, Extremes periods) {
    Reading lowest = {INFINITY, INFINITY, INFINITY, .exact = timing->resolution_ps == 0};
    Reading highest = {-INFINITY, -INFINITY, -INFINITY, .exact = lowest.exact};
    /* A clock has few different periods, and for each of them only the extreme parts matter. */
    for (int32_t period_ps = periods.lowest, rounds = 0; period_ps != INT32_MAX; rounds++) {
        if (rounds == PERIOD_KIND_LIMIT)
            return false;
        const Extremes parts =
            extremes_where(ratio->parts_ps + run->first, run->batch->period_ps + run->first, period_ps,
                           run->end - run->first);
        if (parts.highest != NO_TIME) {
            const Reading low = read_ratio(timing, ratio, parts.lowest, period_ps);
            const Reading high = read_ratio(timing, ratio, parts.highest, period_ps);
            lowest = (Reading){MIN(lowest.value, low.value), MIN(lowest.low, low.low),
                               MIN(lowest.high, low.high), .exact = low.exact};
            highest = (Reading){MAX(highest.value, high.value), MAX(highest.low, high.low),
                                MAX(highest.high, high.high), .exact = low.exact};
        }
        period_ps = parts.next_key;
    }
    return isinf(lowest.value) ||
           timing->sink->admit(timing->sink->context,
                               &(Measurement){ratio->quantity, lowest, run->place, .origin = NAN},
                               &(Measurement){ratio->quantity, highest, run->place, .origin = NAN});
}

static void measure_ratio(const LinkTiming *timing, const Run *run, Ratio ratio, Extremes periods) {
    if (admit_ratio(timing, run, &ratio, periods))
        return;
    const CycleBatch *batch = run->batch;
    for (size_t i = run->first; i < run->end; i++) {
        if (ratio.parts_ps[i] != NO_TIME)
            sink_measure(timing->sink, ratio.quantity,
                         read_ratio(timing, &ratio, ratio.parts_ps[i], batch->period_ps[i]), run->place,
                         batch->time_ps[i] + batch->period_ps[i]);
    }
}

void timing_measure_times(const LinkTiming *timing, const Run *run, Quantity quantity,
                          const int32_t *times_ps) {
    measure_series(timing, run, (Series){quantity, times_ps}, find_extremes(times_ps, run));
}

/* Those that few panels limit. */
static void measure_cycle_parts(const LinkTiming *timing, const Run *run) {
    const CycleBatch *batch = run->batch;
    const bool *is_limited = timing->panel->is_limited;
    int32_t times_ps[CYCLE_BATCH];
    if (is_limited[CLOCK_HIGH_TIME])
        timing_measure_times(timing, run, CLOCK_HIGH_TIME, batch->high_ps);
    if (is_limited[CLOCK_LOW_TIME]) {
        for (size_t i = run->first; i < run->end; i++)
            times_ps[i] = batch->high_ps[i] == NO_TIME ? NO_TIME : batch->period_ps[i] - batch->high_ps[i];
        timing_measure_times(timing, run, CLOCK_LOW_TIME, times_ps);
    }
    if (is_limited[LVDS_SKEW_TIME] && batch->skew_sevenths_ps) {
        for (size_t i = run->first; i < run->end; i++)
            times_ps[i] = batch->skew_sevenths_ps[i] == NO_TIME
                              ? NO_TIME
                              : (batch->skew_sevenths_ps[i] + SYMBOL_BITS / 2) / SYMBOL_BITS;
        timing_measure_times(timing, run, LVDS_SKEW_TIME, times_ps);
    }
}

static void measure_clock(const LinkTiming *timing, const Run *run) {
    const CycleBatch *batch = run->batch;
    const Extremes periods = find_extremes(batch->period_ps, run);
    if (periods.highest == NO_TIME)
        return;
    measure_series(timing, run, (Series){CLOCK_PERIOD, batch->period_ps}, periods);
    measure_series(timing, run, (Series){CLOCK_STOPPED, batch->period_ps}, periods);
    measure_cycle_parts(timing, run);
    /* In a simulation the part and the period are each rounded. */
    const double slack_ps = timing->resolution_ps > 0 ? time_slack_ps(timing->resolution_ps) : 1.6;
    if (batch->skew_sevenths_ps) {
        measure_ratio(timing, run, (Ratio){LVDS_CLOCK_PATTERN, batch->high_ps, SYMBOL_BITS, slack_ps},
                      periods);
        measure_ratio(timing, run, (Ratio){LVDS_SKEW, batch->skew_sevenths_ps, 100, SYMBOL_BITS * slack_ps},
                      periods);
    } else if (batch->setup_ps) {
        measure_ratio(timing, run, (Ratio){CLOCK_DUTY, batch->high_ps, 100, slack_ps}, periods);
    }
}

static void measure_change(const LinkTiming *timing, const Run *run, const ControlChange *change) {
    static const Quantity holds[] = {[HSYNC] = HSYNC_HOLD, [VSYNC] = VSYNC_HOLD, [DE] = DE_HOLD};
    static const Quantity setups[] = {[HSYNC] = HSYNC_SETUP, [VSYNC] = VSYNC_SETUP, [DE] = DE_SETUP};
    const MeasurementSink *sink = timing->sink;
    const int64_t edge_ps = run->batch->time_ps[change->cycle];
    const int32_t period_ps = run->batch->period_ps[change->cycle];
    Measurement measurement = timed(timing, run, holds[change->control], change->hold_ps);
    measurement.time_ps = edge_ps + change->hold_ps;
    measurement.may_precede_edge = timing_shares_sample(timing, change->hold_ps);
    sink->measure(sink->context, &measurement);
    if (period_ps == NO_TIME)
        return;

    measurement.quantity = setups[change->control];
    measurement.reading = reading_time(period_ps - change->hold_ps, timing->resolution_ps);
    measurement.time_ps = edge_ps + period_ps;
    measurement.origin = period_ps;
    sink->measure(sink->context, &measurement);

    const bool starts_pulse = change->rising != timing->panel->link.active_low[change->control];
    const bool starts_line =
        change->control == HSYNC && starts_pulse != timing->panel->placement.line_starts_at_sync_end;
    measurement.quantity = starts_line ? HSYNC_PHASE : DE_START_SETUP;
    if (starts_line || (change->control == DE && starts_pulse))
        sink->measure(sink->context, &measurement);
}

void timing_measure_cycles(const LinkTiming *timing, const Run *run, size_t *next_change) {
    const CycleBatch *batch = run->batch;
    if (!batch->period_ps)
        return;
    measure_clock(timing, run);
    for (; *next_change < batch->change_count && batch->changes[*next_change].cycle < run->end;
         ++*next_change)
        measure_change(timing, run, &batch->changes[*next_change]);
}

void timing_measure_pixels(const LinkTiming *timing, const Run *run) {
    const CycleBatch *batch = run->batch;
    if (!batch->setup_ps)
        return;
    timing_measure_times(timing, run, DATA_SETUP, batch->setup_ps);
    timing_measure_times(timing, run, DATA_HOLD, batch->hold_ps);
}

void timing_measure_stop(const LinkTiming *timing, const ClockStop *stop, Place place) {
    const Reading period = reading_time((double)stop->length_ps, timing->resolution_ps);
    const int64_t time_ps = stop->from_ps + stop->length_ps;
    sink_measure(timing->sink, CLOCK_PERIOD, period, place, time_ps);
    if (stop->high_ps == NO_TIME)
        return;
    const Reading high = reading_time((double)stop->high_ps, timing->resolution_ps);
    sink_measure(timing->sink, CLOCK_DUTY,
                 (Reading){100 * high.value / period.value, 100 * high.low / period.high,
                           100 * high.high / period.low, .exact = period.exact},
                 place, time_ps);
}

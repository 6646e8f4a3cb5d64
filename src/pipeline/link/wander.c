#include "pipeline/link/wander.h"

#include <stdlib.h>

/* Six periods of the slowest usual modulation, which is 30 kHz. */
#define STRETCH_PS 2e8

/* A smaller swing, or one whose periods differ by more than this, is not told from jitter. */
#define SMALLEST_SWING_SHARE 0.005
#define ALIKE_SHARE 0.1

static double swing_slack_ps(const LinkTiming *timing) {
    return 2 * time_slack_ps(timing->resolution_ps);
}

/* The mean of the last periods of the modulation, if they are alike; else NaN. */
static double steady_period_ps(const Spread *spread) {
    const size_t count = COUNT_OF(spread->turns_ps) - 1;
    const double mean_ps = (double)(spread->turns_ps[0] - spread->turns_ps[count]) / (double)count;
    bool is_steady = spread->turn_count > count;
    for (size_t i = 0; i < count; i++)
        is_steady &=
            fabs((double)(spread->turns_ps[i] - spread->turns_ps[i + 1]) - mean_ps) <= ALIKE_SHARE * mean_ps;
    return is_steady ? mean_ps : NAN;
}

/* A turn is dated to within a cycle, and to within the time that the window takes to move by its doubt. */
static void measure_rate(const Wander *wander, const LinkTiming *timing, Place place) {
    const Spread *spread = &wander->spread;
    const size_t count = COUNT_OF(spread->turns_ps) - 1;
    const double period_ps = steady_period_ps(spread);
    const double by_doubt_ps =
        period_ps * swing_slack_ps(timing) / (double)(spread->longest_ps - spread->shortest_ps);
    const double slack_ps = (2.0 * (double)wander->window_ps / SPREAD_WINDOW + by_doubt_ps) / (double)count;
    if (!isnan(period_ps))
        sink_measure(timing->sink, CLOCK_SSC_FREQUENCY,
                     reading_rate(1, (Reading){period_ps, period_ps - slack_ps, period_ps + slack_ps,
                                               .exact = timing->resolution_ps == 0}),
                     place, spread->turns_ps[0]);
}

static void follow_spread(Wander *wander, const LinkTiming *timing, Place place, int64_t time_ps) {
    Spread *spread = &wander->spread;
    const int64_t window_ps = wander->window_ps;
    const int64_t swing_before_ps = spread->longest_ps - spread->shortest_ps;
    spread->shortest_ps = MIN(spread->shortest_ps, window_ps);
    spread->longest_ps = MAX(spread->longest_ps, window_ps);
    const int64_t swing_ps = spread->longest_ps - spread->shortest_ps;
    if ((double)(swing_ps - swing_before_ps) >
        swing_slack_ps(timing)) /* The earlier turns were at another level. */
        spread->turn_count = 0;
    if ((double)swing_ps < fmax(SMALLEST_SWING_SHARE * (double)window_ps, 2 * swing_slack_ps(timing)))
        return;
    const int side = 4 * (window_ps - spread->shortest_ps) < swing_ps  ? -1
                     : 4 * (spread->longest_ps - window_ps) < swing_ps ? 1
                                                                       : spread->side;
    if (side > 0 && spread->side < 0) {
        for (size_t i = COUNT_OF(spread->turns_ps) - 1; i > 0; i--)
            spread->turns_ps[i] = spread->turns_ps[i - 1];
        spread->turns_ps[0] = time_ps;
        spread->turn_count++;
        measure_rate(wander, timing, place);
    }
    spread->side = side;
}

/* The window rounds off the peaks of a triangle, by its own share of the modulation's period. */
static void measure_deviation(const Wander *wander, const LinkTiming *timing, Place place, int64_t time_ps) {
    const Spread *spread = &wander->spread;
    const double scale = 100.0 / (double)(spread->longest_ps + spread->shortest_ps);
    const double percent = scale * (double)(spread->longest_ps - spread->shortest_ps);
    const double slack = scale * swing_slack_ps(timing);
    const double hidden = fmin(fmax((double)wander->window_ps / steady_period_ps(spread), 0), 0.5);
    sink_measure(timing->sink, CLOCK_SSC_DEVIATION,
                 (Reading){percent, percent - slack, percent / (1 - hidden) + slack,
                           .exact = timing->resolution_ps == 0 && hidden == 0},
                 place, time_ps);
}

/* Returns the jitter. */
static int32_t take_period(Wander *wander, int32_t period_ps) {
    int32_t *oldest_ps = &wander->periods_ps[wander->count % SPREAD_WINDOW];
    const int32_t last_ps = wander->periods_ps[(wander->count + SPREAD_WINDOW - 1) % SPREAD_WINDOW];
    wander->window_ps += period_ps - *oldest_ps;
    *oldest_ps = period_ps;
    return wander->count++ > 0 ? abs(period_ps - last_ps) : NO_TIME;
}

void wander_take(Wander *wander, const LinkTiming *timing, const Run *run) {
    const CycleBatch *batch = run->batch;
    const bool *is_limited = timing->panel->is_limited;
    const bool has_spread = is_limited[CLOCK_SSC_DEVIATION] || is_limited[CLOCK_SSC_FREQUENCY];
    if (!batch->period_ps || !(has_spread || is_limited[CLOCK_JITTER]))
        return;
    if ((run->first == 0 && batch->break_before != BREAK_NONE) || run->place.start_up != wander->in_start_up)
        *wander = (Wander){.in_start_up = run->place.start_up};
    int32_t jitters_ps[CYCLE_BATCH];
    for (size_t i = run->first; i < run->end; i++) {
        const int64_t time_ps = batch->time_ps[i];
        if (batch->period_ps[i] == NO_TIME)
            *wander = (Wander){.in_start_up = run->place.start_up};
        jitters_ps[i] = batch->period_ps[i] == NO_TIME ? NO_TIME : take_period(wander, batch->period_ps[i]);
        if (!has_spread || wander->count < SPREAD_WINDOW)
            continue;
        const bool ends_stretch =
            wander->count > SPREAD_WINDOW && (double)(time_ps - wander->spread.start_ps) > STRETCH_PS;
        if (wander->count > SPREAD_WINDOW)
            follow_spread(wander, timing, run->place, time_ps);
        if (wander->count > SPREAD_WINDOW && (ends_stretch || i + 1 == run->end))
            measure_deviation(wander, timing, run->place, time_ps);
        if (wander->count == SPREAD_WINDOW || ends_stretch)
            wander->spread = (Spread){time_ps, wander->window_ps, wander->window_ps, .side = 0};
    }
    /* Two cycles share an edge, whose error so counts twice. */
    const LinkTiming of_two = {timing->sink, timing->panel, 2 * timing->resolution_ps};
    if (is_limited[CLOCK_JITTER])
        timing_measure_times(&of_two, run, CLOCK_JITTER, jitters_ps);
}

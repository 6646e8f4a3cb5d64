#include "pipeline/trace/grid.h"

#include "base/units.h"
#include "pipeline/trace/sampling.h"

#include <math.h>
#include <stdlib.h>

#define DIVISOR_LIMIT 20000 /* How many samples the shortest interval is tried as. */
#define CONVINCING_COUNT 32 /* Fewer times than this may well share a grid by chance. */
#define ROUND_RATE_DIGITS 4 /* As in 3.125 MHz. */
#define ROUND_RATE_CHANCE 0.01

/* The times that are surely samples. */
typedef struct {
    const int64_t *times_ps;
    size_t count;
    double rounding_ps;
} Samples;

typedef struct {
    double low_ps;
    double high_ps;
} PeriodRange;

void grid_note_time(GridEvidence *evidence, int64_t time_ps) {
    if (evidence->count < GRID_TIMES &&
        (evidence->count == 0 || time_ps > evidence->times_ps[evidence->count - 1]))
        evidence->times_ps[evidence->count++] = time_ps;
}

static Grid unsnapped(double resolution_ps, double rate_hz) {
    return (Grid){.resolution_ps = resolution_ps, .rate_hz = rate_hz, .latest_ps = INT64_MIN};
}

/* How far apart the times are once whole periods are taken off. */
static double spread_ps(Samples samples, double period_ps) {
    double lowest = 0;
    double highest = 0;
    for (size_t i = 1; i < samples.count; i++) {
        const double rest = remainder((double)(samples.times_ps[i] - samples.times_ps[0]), period_ps);
        lowest = fmin(lowest, rest);
        highest = fmax(highest, rest);
    }
    return highest - lowest;
}

/* Whether the times were rounded from this rate's samples, and finely enough to tell which. */
static bool snap_to_rate(Samples samples, double rate_hz, Grid *grid) {
    const double period_ps = PS_PER_SECOND / rate_hz;
    const double tolerance_ps = samples.rounding_ps + 1;
    if (samples.count == 0 || 2 * tolerance_ps >= period_ps || spread_ps(samples, period_ps) > tolerance_ps)
        return false;
    bool from_zero = true;
    for (size_t i = 0; i < samples.count; i++)
        from_zero &= fabs(remainder((double)samples.times_ps[i], period_ps)) <= tolerance_ps;
    *grid = unsnapped(sample_resolution_ps(rate_hz), rate_hz);
    grid->period_ps = period_ps;
    grid->tolerance_ps = tolerance_ps;
    grid->origin_ps = from_zero ? 0 : samples.times_ps[0];
    return true;
}

static int64_t common_step_ps(Samples samples) {
    int64_t step = 0;
    for (size_t i = 1; i < samples.count; i++) {
        for (int64_t other = samples.times_ps[i] - samples.times_ps[i - 1]; other != 0;) {
            const int64_t rest = step % other;
            step = other;
            other = rest;
        }
    }
    return step;
}

/* Keeps the periods of which the interval can be a whole number. False if there is none. */
static bool narrow(PeriodRange *range, int64_t interval_ps, double tolerance_ps) {
    const double shortest = (double)interval_ps - tolerance_ps;
    const double longest = (double)interval_ps + tolerance_ps;
    const double fewest = fmax(ceil(shortest / range->high_ps), 1);
    const double most = floor(longest / range->low_ps);
    if (fewest > most)
        return false;
    range->low_ps = fmax(range->low_ps, shortest / most);
    range->high_ps = fmin(range->high_ps, longest / fewest);
    return true;
}

/* Short intervals come first, because each one pins the period down enough to count the next. */
static bool fits(PeriodRange *range, Samples samples, const int64_t *sorted_intervals_ps) {
    const double tolerance_ps = samples.rounding_ps + 1;
    for (size_t i = 0; i + 1 < samples.count; i++) {
        const bool repeated = i > 0 && sorted_intervals_ps[i] == sorted_intervals_ps[i - 1];
        if (!repeated && !narrow(range, sorted_intervals_ps[i], tolerance_ps))
            return false;
    }
    for (size_t i = 1; i < samples.count; i++) {
        if (!narrow(range, samples.times_ps[i] - samples.times_ps[0], tolerance_ps))
            return false;
    }
    return true;
}

/* Instruments sample at round rates, so one that fits is taken to be the true one, unless the range is so
 * wide that it would hold such a rate by chance. */
static Grid grid_within(PeriodRange range, Samples samples) {
    const double lowest_hz = PS_PER_SECOND / range.high_ps;
    const double highest_hz = PS_PER_SECOND / range.low_ps;
    for (int digits = 1; digits <= ROUND_RATE_DIGITS && samples.count >= CONVINCING_COUNT; digits++) {
        const double unit_hz = pow(10, floor(log10(highest_hz)) + 1 - digits);
        const double round_hz = round((lowest_hz + highest_hz) / 2 / unit_hz) * unit_hz;
        const bool near =
            fabs(round_hz - lowest_hz) + fabs(round_hz - highest_hz) < unit_hz * ROUND_RATE_CHANCE;
        Grid grid;
        if (near && snap_to_rate(samples, round_hz, &grid))
            return grid;
    }
    return unsnapped(range.high_ps + samples.rounding_ps, 0);
}

static int compare_times(const void *first, const void *second) {
    const int64_t a = *(const int64_t *)first;
    const int64_t b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

void grid_sort_times(int64_t *times_ps, size_t count) {
    qsort(times_ps, count, sizeof *times_ps, compare_times);
}

/* The true period always fits, so the first fit from the coarse end is never finer than it. */
static Grid infer(Samples samples, bool repeats) {
    int64_t intervals_ps[GRID_TIMES];
    for (size_t i = 1; i < samples.count; i++)
        intervals_ps[i - 1] = samples.times_ps[i] - samples.times_ps[i - 1];
    grid_sort_times(intervals_ps, samples.count - 1);
    const double shortest_ps = (double)intervals_ps[0];
    const double step_ps = (double)common_step_ps(samples);
    const double rounding_ps = samples.rounding_ps;
    const bool even = intervals_ps[0] == intervals_ps[samples.count - 2];
    const bool stepped = step_ps >= 2 * rounding_ps || (even && !repeats);
    /* Any times at all fit a grid that is nearly as fine as their rounding. */
    const double finest_ps = stepped ? fmax(step_ps, 4 * rounding_ps) : 2 * rounding_ps;
    for (int divisor = 1; (shortest_ps + rounding_ps) / divisor > finest_ps; divisor++) {
        if (stepped && shortest_ps / divisor <= step_ps)
            break;
        PeriodRange range = {fmax((shortest_ps - rounding_ps - 1) / divisor, finest_ps),
                             (shortest_ps + rounding_ps + 1) / divisor};
        if (divisor == DIVISOR_LIMIT)
            return unsnapped(range.high_ps + rounding_ps, 0);
        if (fits(&range, samples, intervals_ps))
            return grid_within(range, samples);
    }
    return stepped ? unsnapped(step_ps, PS_PER_SECOND / step_ps) : unsnapped(finest_ps + rounding_ps, 0);
}

static Grid grid_for_rate(Trace *trace, Samples samples, bool repeats, double rate_hz) {
    const double period_ps = PS_PER_SECOND / rate_hz;
    Grid grid;
    if (snap_to_rate(samples, rate_hz, &grid))
        return grid;
    if (!repeats && spread_ps(samples, period_ps) < 1)
        return unsnapped(sample_resolution_ps(rate_hz), rate_hz);
    if (2 * (samples.rounding_ps + 1) < period_ps)
        text_printf(&trace->warnings, "the times do not lie on the samples of %s; check that rate\n",
                    label_value(rate_hz, UNIT_HERTZ).text);
    return unsnapped(period_ps + samples.rounding_ps, rate_hz);
}

static void doubt_given_rate(Trace *trace, Samples samples, double rate_hz) {
    const double step_ps = (double)common_step_ps(samples);
    if (samples.count >= CONVINCING_COUNT && step_ps > 1.5 * PS_PER_SECOND / rate_hz)
        text_printf(
            &trace->warnings,
            "the first times are all multiples of %s apart, as if the rate were lower than --sample-rate %s\n",
            label_value(step_ps, UNIT_PICOSECONDS).text, label_value(rate_hz, UNIT_HERTZ).text);
}

Grid grid_choose(Trace *trace, const TraceOptions *options, double stated_hz, const GridEvidence *evidence) {
    const int64_t *times_ps = evidence->times_ps;
    const Samples samples = {times_ps + 1, MAX(evidence->count, 2) - 2, fmax(evidence->rounding_ps, 1)};
    const double rate_hz = sample_rate_choose(trace, options, stated_hz);
    if (rate_hz > 0 && stated_hz == 0)
        doubt_given_rate(trace, samples, rate_hz);
    if (rate_hz > 0)
        return grid_for_rate(trace, samples, evidence->repeats, rate_hz);
    Grid grid = unsnapped(samples.rounding_ps, 0);
    if (samples.count >= 2)
        grid = infer(samples, evidence->repeats);
    for (size_t i = 1; samples.count < 2 && i < evidence->count; i++)
        grid.resolution_ps = fmax(grid.resolution_ps, (double)(times_ps[i] - times_ps[i - 1]));
    if (samples.count < CONVINCING_COUNT)
        text_printf(
            &trace->warnings,
            "too few times to tell the sample rate, so the resolution is taken as %s; give --sample-rate\n",
            label_value(grid.resolution_ps, UNIT_PICOSECONDS).text);
    return grid;
}

int64_t grid_snap(Grid *grid, int64_t time_ps) {
    if (grid->period_ps == 0)
        return time_ps;
    const double offset_ps = (double)(time_ps - grid->origin_ps);
    const double sample_ps = rint(offset_ps / grid->period_ps) * grid->period_ps;
    if (fabs(sample_ps - offset_ps) <= grid->tolerance_ps)
        time_ps = grid->origin_ps + llrint(sample_ps);
    grid->latest_ps = MAX(grid->latest_ps, MIN(MAX(time_ps, -TIME_LIMIT_PS), TIME_LIMIT_PS));
    return grid->latest_ps;
}

void grid_snap_batch(Grid *grid, TraceBatch *batch) {
    for (size_t i = 0; grid->period_ps > 0 && i < batch->change_count; i++)
        batch->changes[i].time = grid_snap(grid, batch->changes[i].time);
    if (batch->last)
        batch->end_time = grid_snap(grid, batch->end_time);
}

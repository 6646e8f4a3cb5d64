#include "pipeline/power/edge_time.h"

#include "pipeline/power/volts.h"

#define EDGE_SHARE 0.1

/* The two phases as one run of points. */
typedef struct {
    const Phase *before;
    const Phase *after;
    double from_volts;
    double swing_volts;
} Edge;

static const PhasePoint *point_at(const Edge *edge, size_t index) {
    const size_t count = edge->before->count;
    return index < count ? &edge->before->points[index] : &edge->after->points[index - count];
}

static double share_at(const Edge *edge, size_t index) {
    return (point_at(edge, index)->volts - edge->from_volts) / edge->swing_volts;
}

/* Where points were dropped, a crossing lies somewhere after the point before. */
static int64_t earliest_ps(const Edge *edge, size_t index) {
    return point_at(edge, index - point_at(edge, index)->follows_gap)->time_ps;
}

/* From the first value past `margin` of the swing to the first within `margin` of its end. */
static Reading time_across(const Edge *edge, double margin, double resolution_ps) {
    const size_t last = edge->before->count + edge->after->count - 1;
    size_t leaves = edge->before->count;
    while (leaves > 0 && share_at(edge, leaves - 1) > margin + 1e-6)
        leaves--;
    size_t arrives = leaves;
    while (arrives < last && share_at(edge, arrives) < 1 - margin - 1e-6)
        arrives++;
    const int64_t leaves_ps = point_at(edge, leaves)->time_ps;
    const int64_t arrives_ps = point_at(edge, arrives)->time_ps;
    Reading time = reading_time((double)(arrives_ps - leaves_ps), resolution_ps);
    const int64_t less_ps = arrives_ps - earliest_ps(edge, arrives);
    const int64_t more_ps = leaves_ps - earliest_ps(edge, leaves);
    time.low -= (double)less_ps;
    time.high += (double)more_ps;
    time.exact &= less_ps + more_ps == 0;
    return time;
}

static void measure(const Edge *edge, const Input *clock) {
    const Doubt doubt = clock->digitiser.doubt;
    const double sample_ps = clock->digitiser.sample_ps;
    const double swing_volts = fabs(edge->swing_volts);
    Reading time = time_across(edge, EDGE_SHARE, sample_ps);
    if (doubt.steps_volts > 0) {
        time.low = time_across(edge, fmin(EDGE_SHARE + doubt_volts(doubt) / swing_volts, 0.5), sample_ps).low;
        time.high = time_across(edge, fmax(EDGE_SHARE - doubt.steps_volts / swing_volts, 0), sample_ps).high;
    }
    if (input_is_too_coarse(clock, clock->cycle_ps / 4))
        time.low = 0;
    sink_measure(clock->sink, CLOCK_EDGE_TIME, time, NO_PLACE, edge->after->points[0].time_ps);
}

/* A phase that the recording cuts short may not have reached its level. */
static void end_phase(EdgeTime *edges, const Input *clock, int64_t time_ps, bool by_edge) {
    const Phase *phase = &edges->phases[edges->present];
    const bool has_level =
        (edges->is_whole && by_edge) || (double)(time_ps - phase->points[0].time_ps) >= clock->cycle_ps / 4;
    const double level_volts = phase_level(phase, time_ps).volts;
    const double swing_volts = level_volts - edges->level_before_volts;
    if (has_level && edges->has_level_before && swing_volts * edges->side > 0)
        measure(&(Edge){&edges->phases[!edges->present], phase, edges->level_before_volts, swing_volts},
                clock);
    edges->has_level_before = has_level && by_edge;
    edges->level_before_volts = level_volts;
    edges->is_whole = by_edge;
    edges->present = !edges->present;
    edges->phases[edges->present].count = 0;
}

void edge_time_take(EdgeTime *edges, const Input *clock, int64_t time_ps, double switch_volts) {
    const double over = clock->volts - switch_volts;
    const double band_volts = fmax(NOISE_VOLTS, doubt_volts(clock->digitiser.doubt));
    const int side = isnan(over) ? 0 : fabs(over) <= band_volts ? edges->side : over > 0 ? 1 : -1;
    if (side != edges->side && edges->side != 0)
        end_phase(edges, clock, time_ps, side != 0);
    edges->side = side;
    if (side != 0)
        phase_add(&edges->phases[edges->present], time_ps, clock->volts);
}

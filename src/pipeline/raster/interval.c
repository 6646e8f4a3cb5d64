#include "pipeline/raster/interval.h"

static Reading clocks_between(const Glass *glass, const Mark *from, const Mark *to) {
    const int either = glass->doubt_both_ways ? from->in_doubt + to->in_doubt : 0;
    return reading_count(to->cycle - from->cycle, MAX(to->in_doubt, either), MAX(from->in_doubt, either));
}

Reading interval_clocks(const Glass *glass, const Mark *from, const Mark *to) {
    return reading_to(to, clocks_between(glass, from, to));
}

static Reading interval_time(const Glass *glass, const Mark *from, const Mark *to) {
    const Reading clocks = clocks_between(glass, from, to);
    if (glass->clock_hz > 0)
        return reading_to(to, reading_time((clocks.value - to->is_cut) * PS_PER_SECOND / glass->clock_hz, 0));
    Reading time = reading_time((double)(to->time_ps - from->time_ps), glass->timing.resolution_ps);
    time.low *= clocks.low / clocks.value;
    time.high *= clocks.high / clocks.value;
    return reading_to(to, time);
}

void measure_between(const Glass *glass, Quantity quantity, Reading reading, const Mark *from,
                     const Mark *to) {
    if (interval_is_whole(glass, from, to) && !isnan(reading.value))
        sink_measure(sink_from(glass, from), quantity, reading, from->place, to->time_ps);
}

void measure_clocks(const Glass *glass, Quantity quantity, const Mark *from, const Mark *to) {
    measure_between(glass, quantity, interval_clocks(glass, from, to), from, to);
}

void measure_frequency(const Glass *glass, const Mark *from, const Mark *to) {
    const double given_hz = glass->clock_hz;
    const Reading time = reading_time((double)(to->time_ps - from->time_ps), glass->timing.resolution_ps);
    sink_measure(sink_from(glass, from), CLOCK_FREQUENCY,
                 given_hz > 0 ? (Reading){given_hz, given_hz, given_hz, .exact = true}
                              : reading_rate((double)(to->cycle - from->cycle), time),
                 from->place, to->time_ps);
}

void measure_line(Glass *glass, const Mark *from, const Mark *to) {
    if (!interval_is_whole(glass, from, to))
        return;
    measure_clocks(glass, H_PERIOD, from, to);
    measure_between(glass, H_PERIOD_TIME, interval_time(glass, from, to), from, to);
    if (to->is_cut)
        return;
    glass->any_line_measured = true;
    measure_frequency(glass, from, to);
}

void measure_frame(const Glass *glass, const Mark *from, const Mark *to, Reading lines) {
    measure_between(glass, V_REFRESH, reading_rate(1, interval_time(glass, from, to)), from, to);
    measure_between(glass, V_PERIOD, reading_to(to, lines), from, to);
}

void note_line_start(const Glass *glass, const Mark *last, const Mark *start) {
    sink_event(glass->sink, interval_is_whole(glass, last, start) ? LINE_ENDED : FIRST_LINE_BEGAN);
}

#include "raster/interval.h"

Reading interval_clocks(const Glass *glass, const Mark *from, const Mark *to) {
    const int either = glass->doubt_both_ways ? from->in_doubt + to->in_doubt : 0;
    return reading_count(to->cycle - from->cycle, MAX(to->in_doubt, either), MAX(from->in_doubt, either));
}

static Reading interval_time(const Glass *glass, const Mark *from, const Mark *to) {
    const Reading clocks = interval_clocks(glass, from, to);
    if (glass->clock_hz > 0)
        return reading_time(clocks.value * PS_PER_SECOND / glass->clock_hz, 0);
    Reading time = reading_time((double)(to->time_ps - from->time_ps), glass->timing.resolution_ps);
    time.low *= clocks.low / clocks.value;
    time.high *= clocks.high / clocks.value;
    return time;
}

void measure_clocks(const Glass *glass, Quantity quantity, const Mark *from, const Mark *to) {
    if (interval_is_whole(glass, from, to))
        sink_measure(glass->sink, quantity, interval_clocks(glass, from, to), from->place, to->time_ps);
}

void measure_frequency(const Glass *glass, const Mark *from, const Mark *to) {
    const double given_hz = glass->clock_hz;
    const Reading time = reading_time((double)(to->time_ps - from->time_ps), glass->timing.resolution_ps);
    sink_measure(glass->sink, CLOCK_FREQUENCY,
                 given_hz > 0 ? (Reading){given_hz, given_hz, given_hz, .exact = true}
                              : reading_rate((double)(to->cycle - from->cycle), time),
                 from->place, to->time_ps);
}

void measure_line(Glass *glass, const Mark *from, const Mark *to) {
    if (!interval_is_whole(glass, from, to))
        return;
    glass->any_line_measured = true;
    measure_clocks(glass, H_PERIOD, from, to);
    sink_measure(glass->sink, H_PERIOD_TIME, interval_time(glass, from, to), from->place, to->time_ps);
    measure_frequency(glass, from, to);
}

void measure_frame(const Glass *glass, const Mark *from, const Mark *to, Reading lines) {
    if (!interval_is_whole(glass, from, to))
        return;
    sink_measure(glass->sink, V_REFRESH, reading_rate(1, interval_time(glass, from, to)), from->place,
                 to->time_ps);
    if (!isnan(lines.value))
        sink_measure(glass->sink, V_PERIOD, lines, from->place, to->time_ps);
}

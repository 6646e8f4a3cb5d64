#include "pipeline/raster/stall.h"

#include <string.h>

/* A controller starts afresh at an edge of a control, give or take its output registers. */
#define PIPELINE_CYCLES 4

static void hold(void *context, const Measurement *measurement) {
    Stall *stall = context;
    Measurement *held = stall->held[measurement->quantity];
    const bool is_first = !stall->is_held[measurement->quantity];
    if (is_first || measurement->reading.high < held[0].reading.high)
        held[0] = *measurement;
    if (is_first || measurement->reading.low > held[1].reading.low)
        held[1] = *measurement;
    stall->is_held[measurement->quantity] = true;
}

void stall_init(Stall *stall, Glass *glass) {
    stall->glass = glass;
    stall->holder = (MeasurementSink){.context = stall, .measure = hold};
    glass->across_stop = &stall->holder;
}

static void recall_lines(Stall *stall) {
    const Rhythm *rhythm = &stall->rhythm;
    stall->shortest_line = stall->longest_line = rhythm->line_clocks[0];
    for (size_t i = 1; i < MIN(rhythm->line_count, REMEMBERED_LINES); i++) {
        stall->shortest_line = MIN(stall->shortest_line, rhythm->line_clocks[i]);
        stall->longest_line = MAX(stall->longest_line, rhythm->line_clocks[i]);
    }
}

StopKind stall_take_stop(Stall *stall, const ClockStop *stop, int64_t cycle) {
    Glass *glass = stall->glass;
    if (!stall_is_undecided(stall)) {
        stall->place = glass->place;
        stall->time_ps = stop->from_ps + stop->length_ps;
        stall->line_fitted = false;
        recall_lines(stall);
        sink_event(glass->sink, VIDEO_STOPPED);
    }
    const LinkTiming timing = {&stall->holder, glass->panel, glass->timing.resolution_ps};
    timing_measure_stop(&timing, stop, (Place){glass->place.frame, glass->place.line, stall->place.start_up});
    stall->at_edge = false;
    glass->stop_cycle = cycle;
    glass->place.start_up = true;
    return stop->switched_off || stop->count_is_lost || stall->rhythm.line_count == 0 || glass->unknown_pins
               ? STOP_WAS_RESTART
               : STOP_UNDECIDED;
}

static bool overlaps(Reading clocks, double fewest, double most) {
    return clocks.high >= fewest && clocks.low <= most;
}

static StopKind test_line(Stall *stall, const Mark *start) {
    const Reading clocks = interval_clocks(stall->glass, &stall->rhythm.line_start, start);
    if (!interval_is_whole(stall->glass, &stall->rhythm.line_start, start) ||
        !overlaps(clocks, (double)stall->shortest_line, (double)stall->longest_line))
        return STOP_WAS_RESTART;
    stall->line_fitted = true;
    return stall->at_edge ? STOP_UNDECIDED : STOP_WAS_STALL;
}

static bool is_legal_frame(const Stall *stall, Reading clocks) {
    const Rule *period = panel_rule_on(stall->glass->panel, V_PERIOD);
    const double fewest_lines = ceil(clocks.low / (double)stall->longest_line);
    const double most_lines = floor(clocks.high / (double)stall->shortest_line);
    return period && fmax(fewest_lines, period->min.value) <= fmin(most_lines, period->max.value);
}

static StopKind test_frame(const Stall *stall, const Mark *start) {
    const Rhythm *rhythm = &stall->rhythm;
    if (start->cycle < stall->glass->stop_cycle + PIPELINE_CYCLES)
        return STOP_WAS_RESTART;
    if (!interval_is_whole(stall->glass, &rhythm->frame_start, start))
        return stall->line_fitted ? STOP_IN_DOUBT : STOP_WAS_RESTART;
    const Reading clocks = interval_clocks(stall->glass, &rhythm->frame_start, start);
    const double before = (double)rhythm->frame_clocks;
    const double lines = floor(before / (double)stall->shortest_line);
    const double spread = lines * (double)(stall->longest_line - stall->shortest_line);
    const bool fits =
        before > 0 ? overlaps(clocks, before - spread, before + spread) : is_legal_frame(stall, clocks);
    return fits ? STOP_WAS_STALL : STOP_WAS_RESTART;
}

/* The edges that start a line and a frame; each may be NULL. */
typedef struct {
    const Mark *line;
    const Mark *frame;
} Starts;

static Starts find_starts(const Glass *glass, const Edges *edges) {
    const Placement *placement = &glass->panel->placement;
    if (placement->type == PLACED_BY_DE_ONLY) {
        const Mark *rise = edges->starts[DE] ? &edges->marks[DE] : NULL;
        return (Starts){rise, glass_is_blanking(glass) ? rise : NULL};
    }
    const bool line_starts = placement->line_starts_at_sync_end ? edges->ends[HSYNC] : edges->starts[HSYNC];
    return (Starts){line_starts ? &edges->marks[HSYNC] : NULL,
                    edges->starts[VSYNC] ? &edges->marks[VSYNC] : NULL};
}

StopKind stall_decide(Stall *stall, const Edges *edges) {
    const Glass *glass = stall->glass;
    const Starts starts = find_starts(glass, edges);
    StopKind kind = STOP_UNDECIDED;
    stall->at_edge |= edges->marks[DE].cycle < glass->stop_cycle + PIPELINE_CYCLES;
    if (starts.line && !glass_is_blanking(glass) && stall->rhythm.line_start.cycle < glass->stop_cycle)
        kind = test_line(stall, starts.line);
    return kind == STOP_UNDECIDED && starts.frame ? test_frame(stall, starts.frame) : kind;
}

void stall_follow(Stall *stall, const Edges *edges) {
    const Glass *glass = stall->glass;
    Rhythm *rhythm = &stall->rhythm;
    const Starts starts = find_starts(glass, edges);
    if (starts.line) {
        if (!glass_is_blanking(glass) && interval_is_whole(glass, &rhythm->line_start, starts.line))
            rhythm->line_clocks[rhythm->line_count++ % REMEMBERED_LINES] =
                starts.line->cycle - rhythm->line_start.cycle;
        rhythm->line_start = *starts.line;
    }
    if (starts.frame) {
        const bool whole = interval_is_whole(glass, &rhythm->frame_start, starts.frame);
        rhythm->frame_clocks = whole ? starts.frame->cycle - rhythm->frame_start.cycle : 0;
        rhythm->frame_start = *starts.frame;
    }
}

static void report_held(const Stall *stall) {
    const MeasurementSink *sink = stall->glass->sink;
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
        const Measurement *held = stall->held[quantity];
        if (stall->is_held[quantity])
            sink->measure(sink->context, &held[0]);
        if (stall->is_held[quantity] &&
            (held[1].time_ps != held[0].time_ps || held[1].reading.value != held[0].reading.value))
            sink->measure(sink->context, &held[1]);
    }
}

void stall_close(Stall *stall, StopKind kind) {
    Glass *glass = stall->glass;
    glass->stop_cycle = NO_INDEX;
    if (kind == STOP_WAS_STALL) {
        glass->place.start_up = stall->place.start_up;
        sink_event(glass->sink, VIDEO_WENT_ON);
        report_held(stall);
        if (glass->completes_after_stop)
            glass_complete_frame(glass);
    } else {
        stall->rhythm = (Rhythm){0};
    }
    if (kind == STOP_IN_DOUBT) {
        const Measurement period = {
            CLOCK_PERIOD,  {stall->held[CLOCK_PERIOD][1].reading.value, 0, INFINITY, .exact = false},
            NO_PLACE,      stall->time_ps,
            .origin = NAN, .detail = STOP_DOUBT_REASON};
        glass->sink->measure(glass->sink->context, &period);
        stall->any_in_doubt = true;
    }
    memset(stall->is_held, 0, sizeof stall->is_held);
}

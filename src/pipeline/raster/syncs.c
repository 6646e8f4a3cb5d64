#include "pipeline/raster/syncs.h"

static const Reading not_known = {NAN, NAN, NAN, .exact = true};

void syncs_start(Syncs *syncs, Glass *glass, SyncEvents events) {
    *syncs = (Syncs){.glass = glass,
                     .events = events,
                     .line = -1,
                     .line_period = not_known,
                     .hsync_width = not_known,
                     .vsync_width = not_known};
}

Reading syncs_line_number(const Syncs *syncs) {
    return reading_count(syncs->line, syncs->doubt.fewer, syncs->doubt.more);
}

bool syncs_counted_to(const Syncs *syncs, const Mark *mark) {
    const Glass *glass = syncs->glass;
    return glass->has[HSYNC] && !(glass->unknown_pins & ~glass->panel->link.control_mask[DE]) &&
           interval_is_whole(glass, &syncs->frame_start, mark);
}

Reading syncs_lines_until(const Syncs *syncs, const Mark *cut) {
    return syncs_counted_to(syncs, cut)
               ? reading_count(syncs->line + 1, syncs->doubt.fewer + cut->in_doubt, 0)
               : not_known;
}

/* A line that starts with the HSYNC pulse is line 0 even if it starts together with the frame.
 * One that starts at the pulse's end must start after the frame. */
static int64_t earliest_first_line(const Syncs *syncs, const Mark *frame_start) {
    return frame_start->cycle + syncs->glass->panel->placement.line_starts_at_sync_end;
}

static Reading measured_or_not(const Glass *glass, const Mark *from, const Mark *to) {
    return interval_is_whole(glass, from, to) ? interval_clocks(glass, from, to) : not_known;
}

static double slack_of(Reading reading) {
    return fmax(reading.high - reading.value, reading.value - reading.low);
}

static void end_hsync_pulse(Syncs *syncs, Mark end) {
    end.place = syncs->glass->place;
    syncs->hsync_end = end;
    syncs->hsync_width = measured_or_not(syncs->glass, &syncs->pulse_start[HSYNC], &end);
    measure_clocks(syncs->glass, H_SYNC_WIDTH, &syncs->pulse_start[HSYNC], &end);
}

/* A line's row is known only once its DE has come. */
static Mark placed_line_start(const Syncs *syncs) {
    Mark start = syncs->line_start;
    if (syncs->glass->place.frame == start.place.frame)
        start.place.line = syncs->glass->place.line;
    return start;
}

static void end_line(Syncs *syncs, const Mark *next_start) {
    syncs->line_start = placed_line_start(syncs);
    syncs->line_period = measured_or_not(syncs->glass, &syncs->line_start, next_start);
    measure_line(syncs->glass, &syncs->line_start, next_start);
    syncs->events.line_ends(syncs->events.state, next_start);
    note_line_start(syncs->glass, &syncs->line_start, next_start);
}

static void measure_sync_phase(const Syncs *syncs, const Mark *first_line) {
    const Glass *glass = syncs->glass;
    if (!interval_is_whole(glass, &syncs->frame_start, first_line))
        return;
    const Measurement phase = {V_SYNC_PHASE,
                               interval_clocks(glass, &syncs->frame_start, first_line),
                               syncs->frame_start.place,
                               first_line->time_ps,
                               .origin = syncs->line_period.value - syncs->hsync_width.value,
                               .origin_slack = slack_of(syncs->line_period) + slack_of(syncs->hsync_width)};
    const MeasurementSink *sink = sink_from(glass, &syncs->frame_start);
    sink->measure(sink->context, &phase);
}

static void begin_line(Syncs *syncs, Mark start) {
    if (++syncs->line == 0) {
        syncs->doubt.fewer = start.in_doubt && start.cycle == earliest_first_line(syncs, &syncs->frame_start);
        measure_sync_phase(syncs, &start);
    }
    syncs->events.line_begins(syncs->events.state);
    start.place = syncs->glass->place;
    syncs->line_start = start;
}

/* `line` is a line that starts in the same cycle and will be line 0, or NULL. */
static void begin_frame(Syncs *syncs, Mark start, const Mark *line) {
    Glass *glass = syncs->glass;
    const bool line_just_before = syncs->line_start.cycle + 1 == earliest_first_line(syncs, &start);
    const LineDoubt next = {.fewer = line && line->in_doubt, .more = start.in_doubt && line_just_before};
    const Reading lines =
        syncs_counted_to(syncs, &start)
            ? reading_count(syncs->line + 1, syncs->doubt.fewer + next.more, syncs->doubt.more + next.fewer)
            : not_known;
    measure_frame(glass, &syncs->frame_start, &start, lines);
    syncs->events.frame_ends(syncs->events.state, &start, lines);
    glass_complete_frame(glass);
    glass_begin_frame(glass, &start);
    syncs->frame_start = syncs->pulse_start[VSYNC] = start;
    syncs->line = -1;
    syncs->doubt = next;
    syncs->vsync_offset_clocks = syncs->pulse_start[HSYNC].epoch == start.epoch
                                     ? start.cycle - syncs->pulse_start[HSYNC].cycle
                                     : NO_INDEX;
    syncs->hsyncs_in_vsync = 0;
}

static Reading vsync_clocks_in_lines(const Syncs *syncs, const Mark *end) {
    const Reading clocks = interval_clocks(syncs->glass, &syncs->pulse_start[VSYNC], end);
    const Reading period = syncs->line_period;
    return (Reading){clocks.value / period.value, clocks.low / period.high, clocks.high / period.low,
                     .exact = clocks.exact && period.exact};
}

/* A pulse that starts and ends at the same point of a line is whole lines long, even if they differ. */
static void end_vsync_pulse(Syncs *syncs, Mark end) {
    const Mark *start = &syncs->pulse_start[VSYNC];
    syncs->vsync_width = not_known;
    if (!syncs_counted_to(syncs, &end))
        return;
    const bool aligned = end.cycle - syncs->pulse_start[HSYNC].cycle == syncs->vsync_offset_clocks;
    const bool in_doubt = start->in_doubt || end.in_doubt || syncs->pulse_start[HSYNC].in_doubt;
    syncs->vsync_width = aligned && !in_doubt ? reading_count(syncs->hsyncs_in_vsync, 0, 0)
                                              : vsync_clocks_in_lines(syncs, &end);
    measure_between(syncs->glass, V_SYNC_WIDTH, syncs->vsync_width, start, &end);
}

void syncs_take_edges(Syncs *syncs, const Edges *edges) {
    const Mark *hsync = &edges->marks[HSYNC];
    const bool starts_at_end = syncs->glass->panel->placement.line_starts_at_sync_end;
    const bool line_starts = starts_at_end ? edges->ends[HSYNC] : edges->starts[HSYNC];
    const bool frame_starts = edges->starts[VSYNC] && edges->marks[VSYNC].epoch != 0;
    for (Control sync = HSYNC; sync <= VSYNC; sync++)
        syncs->in_pulse[sync] = (syncs->in_pulse[sync] || edges->starts[sync]) && !edges->ends[sync];
    if (edges->ends[HSYNC])
        end_hsync_pulse(syncs, *hsync);
    if (edges->starts[HSYNC]) {
        syncs->pulse_start[HSYNC] = *hsync;
        syncs->hsyncs_in_vsync++;
    }
    if (line_starts)
        end_line(syncs, hsync);
    if (line_starts && starts_at_end)
        begin_line(syncs, *hsync);
    if (frame_starts)
        begin_frame(syncs, edges->marks[VSYNC], line_starts && !starts_at_end ? hsync : NULL);
    if (line_starts && !starts_at_end)
        begin_line(syncs, *hsync);
    if (edges->starts[HSYNC])
        syncs->pulse_start[HSYNC].place = syncs->glass->place;
    if (edges->ends[VSYNC])
        end_vsync_pulse(syncs, edges->marks[VSYNC]);
}

void syncs_cut(const Syncs *syncs, const Mark *cut) {
    Glass *glass = syncs->glass;
    const bool counted = syncs_counted_to(syncs, cut);
    const Mark line_start = placed_line_start(syncs);
    measure_line(glass, &line_start, cut);
    measure_frame(glass, &syncs->frame_start, cut, syncs_lines_until(syncs, cut));
    if (syncs->in_pulse[HSYNC])
        measure_clocks(glass, H_SYNC_WIDTH, &syncs->pulse_start[HSYNC], cut);
    if (counted && syncs->line < 0)
        measure_sync_phase(syncs, cut);
    if (counted && syncs->in_pulse[VSYNC]) {
        /* It may yet be measured either way. */
        const Reading by_clocks = vsync_clocks_in_lines(syncs, cut);
        const Reading by_lines = reading_count(syncs->hsyncs_in_vsync, 0, 0);
        measure_between(glass, V_SYNC_WIDTH,
                        reading_at_least(by_lines.low < by_clocks.low ? by_lines : by_clocks),
                        &syncs->pulse_start[VSYNC], cut);
    }
}

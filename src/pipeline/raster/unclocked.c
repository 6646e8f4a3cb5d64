#include "pipeline/raster/unclocked.h"

static void forget_frame(Unclocked *unclocked) {
    unclocked->tracks[VSYNC].started = false;
    unclocked->last_frame_lines = 0;
    unclocked->in_frame.count = 0;
    unclocked->paused_frame_lines = 0;
}

static void forget_edges(Unclocked *unclocked) {
    unclocked->previous.unknown[0] = UINT32_MAX;
    unclocked->tracks[HSYNC].started = false;
    unclocked->place.frame = NO_INDEX;
    polarity_forget_edges(&unclocked->polarity);
    forget_frame(unclocked);
}

void unclocked_init(Unclocked *unclocked, const Wiring *wiring, const MeasurementSink *sink) {
    *unclocked = (Unclocked){.wiring = wiring,
                             .sink = sink,
                             .place = {NO_INDEX, NO_INDEX, true},
                             .resolution_ps = wiring_resolution_ps(wiring, ROLE_CONTROL, ROLE_COLOUR)};
    forget_edges(unclocked);
}

static Reading time_since_start(const Unclocked *unclocked, Control sync, int64_t time_ps) {
    Reading time =
        reading_time((double)(time_ps - unclocked->tracks[sync].start_ps), unclocked->resolution_ps);
    time.low = unclocked->any_narrow[sync] ? 0 : time.low;
    return time;
}

/* The clocks in a line of this time at any legal frequency. Its value is the nearest to a legal line. */
static Reading clocks_in(const Panel *panel, Reading time) {
    const Rule *frequency = panel_rule_on(panel, CLOCK_FREQUENCY);
    const double slowest = frequency ? fmax(frequency->min.value, 0) / PS_PER_SECOND : 0;
    const double fastest = frequency ? frequency->max.value / PS_PER_SECOND : INFINITY;
    const double low = time.low * slowest;
    const double high = time.high * fastest;
    return (Reading){low > (double)panel->longest_line_clocks ? ceil(low) : floor(high), low, high,
                     .one_sided = true};
}

static SyncPause line_until(const Unclocked *unclocked, Reading time, int64_t time_ps) {
    const SyncTrack *line = &unclocked->tracks[HSYNC];
    return (SyncPause){line->start_ps,
                       time_ps,
                       {{H_PERIOD_TIME, time, line->place, time_ps, .origin = NAN},
                        {H_PERIOD, clocks_in(unclocked->wiring->panel, time), line->place, time_ps,
                         .origin = NAN, .detail = "no legal clock gives this line time"}},
                       2};
}

static void add_refresh(const Unclocked *unclocked, SyncPause *pause, Reading time, int64_t time_ps) {
    pause->measurements[pause->count++] = (Measurement){
        V_REFRESH, reading_rate(1, time), unclocked->tracks[VSYNC].place, time_ps, .origin = NAN};
}

/* Start-up applies again, until the frame turns out to have gone on. */
static void take_pause(Unclocked *unclocked, SyncPause *line) {
    const SyncTrack *frame = &unclocked->tracks[VSYNC];
    if (!frame->started || unclocked->lines <= 1 || unclocked->lines == unclocked->last_frame_lines)
        forget_frame(unclocked);
    else if (unclocked->in_frame.count == 0)
        unclocked->in_frame = *line;
    sink_event(unclocked->sink, VIDEO_STOPPED);
    polarity_forget_edges(&unclocked->polarity);
    unclocked->place.start_up = true;
    for (size_t i = 0; i < line->count; i++)
        line->measurements[i].place.start_up = true;
}

static void begin_line(Unclocked *unclocked, int64_t time_ps) {
    const MeasurementSink *sink = unclocked->sink;
    SyncTrack *track = &unclocked->tracks[HSYNC];
    if (track->started) {
        const Reading period = time_since_start(unclocked, HSYNC, time_ps);
        SyncPause line = line_until(unclocked, period, time_ps);
        if (period.low > CLOCK_STOP_PS)
            take_pause(unclocked, &line);
        for (size_t i = 0; i < line.count; i++)
            sink->measure(sink->context, &line.measurements[i]);
    }
    sink_event(sink, track->started ? LINE_ENDED : FIRST_LINE_BEGAN);
    *track = (SyncTrack){time_ps, unclocked->place, true};
    unclocked->lines++;
}

static Reading lines_so_far(const Unclocked *unclocked, bool end_in_doubt) {
    const int doubt = unclocked->start_in_doubt || end_in_doubt;
    const Reading lines = reading_count(unclocked->lines, doubt, doubt);
    if (!unclocked->any_narrow[HSYNC] && !unclocked->any_narrow[VSYNC])
        return lines;
    return (Reading){lines.value, unclocked->any_narrow[VSYNC] ? 0 : lines.low,
                     unclocked->any_narrow[HSYNC] ? INFINITY : lines.high, .exact = false};
}

static void hand_over(Unclocked *unclocked, const SyncPause *pause) {
    if (unclocked->pause.count == 0)
        unclocked->pause = *pause;
}

static void settle_pause(Unclocked *unclocked, bool was_stall) {
    if (was_stall)
        hand_over(unclocked, &unclocked->in_frame);
    unclocked->in_frame.count = 0;
    unclocked->paused_frame_lines = 0;
}

static void end_frame(Unclocked *unclocked, int64_t time_ps, bool end_in_doubt) {
    const Place place = unclocked->tracks[VSYNC].place;
    const Reading time = time_since_start(unclocked, VSYNC, time_ps);
    if (unclocked->lines > 0 && time_ps - unclocked->tracks[HSYNC].start_ps > CLOCK_STOP_PS) {
        forget_frame(unclocked);
        return;
    }
    if (unclocked->paused_frame_lines > 0)
        settle_pause(unclocked, unclocked->lines == unclocked->paused_frame_lines);
    if (unclocked->in_frame.count > 0) {
        add_refresh(unclocked, &unclocked->in_frame, time, time_ps);
        if (unclocked->last_frame_lines > 0)
            settle_pause(unclocked, unclocked->lines == unclocked->last_frame_lines);
        else
            unclocked->paused_frame_lines = unclocked->lines;
        return;
    }
    if (unclocked->place.start_up) /* The frame has had a pause of its own. */
        return;
    if (unclocked->lines > 0)
        sink_measure(unclocked->sink, V_PERIOD, lines_so_far(unclocked, end_in_doubt), place, time_ps);
    sink_measure(unclocked->sink, V_REFRESH, reading_rate(1, time), place, time_ps);
    unclocked->last_frame_lines = unclocked->lines;
}

static void begin_frame(Unclocked *unclocked, int64_t time_ps, bool with_line) {
    SyncTrack *frame = &unclocked->tracks[VSYNC];
    const bool in_doubt = with_line && unclocked->resolution_ps > 0;
    if (frame->started)
        end_frame(unclocked, time_ps, in_doubt);
    /* An edge that ends a pause may be the first value of a controller that starts afresh. */
    const SyncTrack *line = &unclocked->tracks[HSYNC];
    if (line->started && time_ps - line->start_ps > CLOCK_STOP_PS)
        return;
    unclocked->place = (Place){unclocked->frames_begun++, NO_INDEX, false};
    sink_event(unclocked->sink, FRAME_BEGAN);
    *frame = (SyncTrack){time_ps, unclocked->place, true};
    unclocked->lines = 0;
    unclocked->start_in_doubt = in_doubt;
}

/* What is open has lasted at least until now or, if the trace shows a clock, until that stopped. */
static void cut(Unclocked *unclocked, int64_t time_ps) {
    const SyncTrack *frame = &unclocked->tracks[VSYNC];
    if (wiring_has(unclocked->wiring, ROLE_CLK))
        time_ps = unclocked->last_clock_change_ps;
    SyncPause pause = {time_ps, time_ps, .count = 0};
    if (unclocked->tracks[HSYNC].started)
        pause = line_until(unclocked, reading_at_least(time_since_start(unclocked, HSYNC, time_ps)), time_ps);
    unclocked->any_pause_in_doubt |= unclocked->in_frame.count > 0;
    if (frame->started && !unclocked->place.start_up) {
        add_refresh(unclocked, &pause, reading_at_least(time_since_start(unclocked, VSYNC, time_ps)),
                    time_ps);
        sink_measure(unclocked->sink, V_PERIOD, reading_at_least(lines_so_far(unclocked, false)),
                     frame->place, time_ps);
    }
    hand_over(unclocked, &pause);
}

/* Returns whether it starts a line or a frame. */
static bool take_edge(Unclocked *unclocked, Control sync, const PinState *state) {
    const Panel *panel = unclocked->wiring->panel;
    const SyncPhases *phases = &unclocked->polarity.phases[sync];
    const bool active =
        ((state->level[0] & panel->link.control_mask[sync]) != 0) != panel->link.active_low[sync];
    const int64_t phase_ps = phases->has_edge ? state->time - phases->last_edge : 0;
    unclocked->any_narrow[sync] |= phases->has_edge && (double)phase_ps < 1.5 * unclocked->resolution_ps;
    const SyncTrack *line = &unclocked->tracks[HSYNC];
    if (line->started && state->time - line->start_ps > CLOCK_STOP_PS)
        polarity_forget_edges(&unclocked->polarity);
    else
        polarity_take_edge(&unclocked->polarity, unclocked->sink,
                           (SyncEdge){sync, active, state->time, unclocked->place, state->time});
    return active != (sync == HSYNC && panel->placement.line_starts_at_sync_end);
}

static void take_state(Unclocked *unclocked, const PinState *state) {
    const Panel *panel = unclocked->wiring->panel;
    const bool at_sync_end = panel->placement.line_starts_at_sync_end;
    const uint32_t *masks = panel->link.control_mask;
    const uint32_t changed = (state->level[0] ^ unclocked->previous.level[0]) &
                             ~(unclocked->previous.unknown[0] | state->unknown[0]);
    if (changed & PIN_CLOCK)
        unclocked->last_clock_change_ps = state->time;
    if (state->unknown[0] & ~unclocked->previous.unknown[0] & (masks[HSYNC] | masks[VSYNC])) {
        cut(unclocked, state->time);
        forget_edges(unclocked);
    }
    const bool line_starts = (changed & masks[HSYNC]) && take_edge(unclocked, HSYNC, state);
    const bool frame_starts = (changed & masks[VSYNC]) && take_edge(unclocked, VSYNC, state);
    if (line_starts && at_sync_end)
        begin_line(unclocked, state->time);
    if (frame_starts)
        begin_frame(unclocked, state->time, line_starts);
    if (line_starts && !at_sync_end)
        begin_line(unclocked, state->time);
    if (state->unknown[0] & masks[HSYNC])
        forget_frame(unclocked);
    unclocked->previous = *state;
}

void unclocked_take(Unclocked *unclocked, const PinBatch *batch) {
    for (size_t i = 0; i < batch->state_count && unclocked->wiring->panel->link.type == LINK_PARALLEL; i++)
        take_state(unclocked, &batch->states[i]);
    if (batch->gap_follows) {
        cut(unclocked, batch->gap_time);
        forget_edges(unclocked);
    }
}

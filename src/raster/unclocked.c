#include "raster/unclocked.h"

static void forget_edges(Unclocked *unclocked) {
    unclocked->previous.unknown[0] = UINT32_MAX;
    unclocked->tracks[HSYNC] = unclocked->tracks[VSYNC] = (SyncTrack){0};
    unclocked->place.frame = NO_INDEX;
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

static void begin_line(Unclocked *unclocked, int64_t time_ps) {
    SyncTrack *line = &unclocked->tracks[HSYNC];
    const Reading period = time_since_start(unclocked, HSYNC, time_ps);
    if (line->started && period.low > CLOCK_STOP_PS) { /* Video stopped, and start-up applies again. */
        unclocked->tracks[VSYNC].started = false;
        unclocked->place = (Place){NO_INDEX, NO_INDEX, true};
    } else if (line->started) {
        sink_measure(unclocked->sink, H_PERIOD_TIME, period, line->place, time_ps);
    }
    line->started = true;
    line->start_ps = time_ps;
    line->place = unclocked->place;
    unclocked->lines++;
}

static void measure_frame_period(const Unclocked *unclocked, int64_t time_ps, bool end_in_doubt) {
    const Place place = unclocked->tracks[VSYNC].place;
    const int doubt = unclocked->start_in_doubt || end_in_doubt;
    Reading lines = reading_count(unclocked->lines, doubt, doubt);
    if (unclocked->any_narrow[HSYNC] || unclocked->any_narrow[VSYNC])
        lines = (Reading){lines.value, unclocked->any_narrow[VSYNC] ? 0 : lines.low,
                          unclocked->any_narrow[HSYNC] ? INFINITY : lines.high, .exact = false};
    const bool video_stopped = time_ps - unclocked->tracks[HSYNC].start_ps > CLOCK_STOP_PS;
    if (unclocked->lines > 0 && video_stopped)
        return;
    if (unclocked->lines > 0)
        sink_measure(unclocked->sink, V_PERIOD, lines, place, time_ps);
    sink_measure(unclocked->sink, V_REFRESH, reading_rate(1, time_since_start(unclocked, VSYNC, time_ps)),
                 place, time_ps);
}

static void begin_frame(Unclocked *unclocked, int64_t time_ps, bool with_line) {
    const MeasurementSink *sink = unclocked->sink;
    SyncTrack *frame = &unclocked->tracks[VSYNC];
    const bool in_doubt = with_line && unclocked->resolution_ps > 0;
    if (frame->started)
        measure_frame_period(unclocked, time_ps, in_doubt);
    unclocked->place = (Place){unclocked->frames_begun++, NO_INDEX, false};
    sink->frame_event(sink->context, FRAME_BEGAN, unclocked->place.frame);
    frame->started = true;
    frame->start_ps = time_ps;
    frame->place = unclocked->place;
    unclocked->lines = 0;
    unclocked->start_in_doubt = in_doubt;
}

static void take_state(Unclocked *unclocked, const PinState *state) {
    const Panel *panel = unclocked->wiring->panel;
    const bool at_sync_end = panel->placement.line_starts_at_sync_end;
    const uint32_t changed =
        (state->level[0] ^ unclocked->previous.level[0]) & ~unclocked->previous.unknown[0];
    bool starts[2] = {false, false};
    for (Control sync = HSYNC; sync <= VSYNC; sync++) {
        const uint32_t mask = panel->link.control_mask[sync];
        SyncTrack *track = &unclocked->tracks[sync];
        if (state->unknown[0] & mask) {
            *track = (SyncTrack){0};
            unclocked->tracks[VSYNC].started = false;
        } else if (changed & mask) {
            const bool active = ((state->level[0] & mask) != 0) != panel->link.active_low[sync];
            starts[sync] = active != (sync == HSYNC && at_sync_end);
            unclocked->any_narrow[sync] |= track->has_edge && (double)(state->time - track->last_edge_ps) <
                                                                  1.5 * unclocked->resolution_ps;
            track->has_edge = true;
            track->last_edge_ps = state->time;
        }
    }
    if (starts[HSYNC] && at_sync_end)
        begin_line(unclocked, state->time);
    if (starts[VSYNC])
        begin_frame(unclocked, state->time, starts[HSYNC]);
    if (starts[HSYNC] && !at_sync_end)
        begin_line(unclocked, state->time);
    unclocked->previous = *state;
}

void unclocked_take(Unclocked *unclocked, const PinBatch *batch) {
    for (size_t i = 0; i < batch->state_count && unclocked->wiring->panel->link.type == LINK_PARALLEL; i++)
        take_state(unclocked, &batch->states[i]);
    if (batch->gap_follows)
        forget_edges(unclocked);
}

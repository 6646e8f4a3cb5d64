#include "pipeline/raster/glass.h"

#include <string.h>

static bool has_several_sources(const Wiring *wiring) {
    const Channel *first = NULL;
    for (const Bus *wire = wiring->wires; wire < wiring->wires + ROLE_COLOUR; wire++) {
        const Channel *channel = wire->width > 0 && wire->bits[0].signal
                                     ? &wiring->table->channels[bit_channel(wire->bits)]
                                     : first;
        if (first && channel->source != first->source)
            return true;
        first = channel;
    }
    return false;
}

static void apply_straps(Glass *glass) {
    Frame *frame = &glass->frame;
    frame->straps = wiring_straps_at(glass->wiring, glass->slow_level, glass->slow_unknown);
    frame->setting = straps_resolve(&glass->panel->straps, &frame->straps);
    const Mapping *mapping = frame->setting.mapping;
    panel_spread_positions(glass->panel, mapping_colour_positions(mapping), glass->colour_bits);
    panel_spread_positions(glass->panel, mapping->zero_bits, glass->zero_bits);
}

bool glass_init(Glass *glass, const Wiring *wiring, const MeasurementSink *sink, RasterListener listener,
                Error *error) {
    const Panel *panel = wiring->panel;
    *glass = (Glass){
        .wiring = wiring,
        .panel = panel,
        .sink = sink,
        .timing = {sink, panel, wiring_resolution_ps(wiring, ROLE_CLK, ROLE_STRAP)},
        .listener = listener,
        .has_needed_controls = true,
        .doubt_both_ways = has_several_sources(wiring) || !wiring_has(wiring, ROLE_CLK),
        .slow_unknown = UINT32_MAX,
        .epoch = 1,
        .stop_cycle = NO_INDEX,
        .place = {NO_INDEX, NO_INDEX, true},
        .frame.panel = panel,
    };
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const bool needed =
            panel->link.control_mask[control] && !(control == DE && panel->placement.type == PLACED_FIXED);
        glass->has[control] = panel->link.control_mask[control] && wiring_has_control(wiring, control);
        glass->has_needed_controls &= glass->has[control] || !needed;
    }
    if (listener.frame && !frame_init(&glass->frame, panel, error))
        return false;
    apply_straps(glass);
    glass_begin_picture(glass, 0);
    return true;
}

void glass_set_slow_pins(Glass *glass, uint32_t level, uint32_t unknown) {
    const bool changed = level != glass->slow_level || unknown != glass->slow_unknown;
    glass->slow_level = level;
    glass->slow_unknown = unknown;
    if (changed && glass->place.frame == NO_INDEX)
        apply_straps(glass);
}

static void hand_on(Glass *glass) {
    if (glass->drawing && glass->listener.frame &&
        (glass->frame.whole || frame_filled_clocks(&glass->frame) > 0))
        glass->listener.frame(glass->listener.context, &glass->frame);
    glass->drawing = false;
}

void glass_begin_picture(Glass *glass, int64_t time_ps) {
    Frame *frame = &glass->frame;
    hand_on(glass);
    glass->drawing = true;
    frame->index = NO_INDEX;
    frame->whole = frame->any_in_doubt = false;
    frame->start_ps = time_ps;
    if (frame->row_clocks)
        memset(frame->row_clocks, 0, glass->panel->height * sizeof *frame->row_clocks);
}

static void check_straps(const Glass *glass, const Mark *start) {
    const Frame *frame = &glass->frame;
    char detail[200] = "";
    size_t length = 0;
    for (unsigned i = 0; i < glass->panel->straps.count && length < sizeof detail; i++) {
        if (frame->setting.undefined >> i & 1)
            length += format_into(detail + length, sizeof detail - length, "%s%s=%s", length ? " " : "",
                                  glass->panel->straps.names[i], strap_level_name(frame->straps.of[i]));
    }
    if (length < sizeof detail)
        format_into(detail + length, sizeof detail - length, " is not defined");
    sink_condition(glass->sink, STRAP_UNDEFINED, length > 0, start->place, start->time_ps, NULL, detail);
}

void glass_begin_frame(Glass *glass, Mark *start) {
    glass_begin_picture(glass, start->time_ps);
    glass->frame.index = glass->frames_begun++;
    glass->place = start->place = (Place){glass->frame.index, NO_INDEX, false};
    sink_event(glass->sink, FRAME_BEGAN);
    apply_straps(glass);
    check_straps(glass, start);
}

void glass_complete_frame(Glass *glass) {
    glass->completes_after_stop = glass->stop_cycle != NO_INDEX;
    if (!glass->drawing || glass->frame.index == NO_INDEX || glass->completes_after_stop)
        return;
    glass->frame.whole = glass->has_needed_controls;
    glass->whole_frames += glass->frame.whole;
    hand_on(glass);
}

void glass_abandon_frame(Glass *glass) {
    hand_on(glass);
    glass->place = (Place){NO_INDEX, NO_INDEX, glass->place.start_up};
    glass->completes_after_stop = false;
    glass->epoch++;
}

/* A colour that changes in its clock edge's own sample may have been in time for that edge. */
static void mark_doubts(Glass *glass, const Run *run, uint32_t *words) {
    const int32_t *hold_ps = run->batch->hold_ps;
    for (size_t i = run->first; i < run->end; i++) {
        if (glass->row_in_doubt ||
            (hold_ps && hold_ps[i] != NO_TIME && timing_shares_sample(&glass->timing, hold_ps[i]))) {
            words[i - run->first] |= PIXEL_IN_DOUBT;
            glass->any_pixel_in_doubt = glass->frame.any_in_doubt = true;
        }
    }
}

void glass_draw(Glass *glass, const Run *run, unsigned column) {
    Frame *frame = &glass->frame;
    if (!frame->row_clocks || !glass->drawing)
        return;
    const CycleBatch *batch = run->batch;
    const size_t count = run->end - run->first;
    const size_t start = (size_t)run->place.line * panel_line_clocks(glass->panel) + column;
    const bool disp_low = wiring_has(glass->wiring, ROLE_SLOW + PIN_DISP) &&
                          !((batch->slow_level | batch->slow_unknown) & SLOW_BIT(PIN_DISP));
    for (unsigned word = 0; word < glass->panel->link.word_count; word++) {
        const uint32_t flags = word == 0 && disp_low ? PIXEL_BLANKED : 0;
        for (size_t i = 0; i < count; i++)
            frame->words[word][start + i] = (batch->words[word][run->first + i] & WORD_MASK) | flags;
    }
    if (glass->timing.resolution_ps > 0)
        mark_doubts(glass, run, frame->words[0] + start);
    if (column == 0)
        frame->row_start_ps[run->place.line] = cycle_time_ps(batch, run->first);
    frame->row_clocks[run->place.line] = column + (unsigned)count;
}

void glass_display(Glass *glass, const Run *run, unsigned column) {
    const CycleBatch *batch = run->batch;
    glass_draw(glass, run, column);
    timing_measure_pixels(&glass->timing, run);
    for (size_t i = run->first; batch->unknown[0] && i < run->end; i++) {
        uint32_t unknown = 0;
        for (unsigned word = 0; word < glass->panel->link.word_count; word++)
            unknown |= batch->unknown[word][i] & glass->colour_bits[word];
        if (unknown)
            sink_condition(glass->sink, SIGNAL_UNKNOWN, true, run->place, cycle_time_ps(batch, i), "pixel",
                           "x or z in a displayed pixel");
    }
}

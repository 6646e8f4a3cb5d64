/* Walks each batch from one change of the controls to the next, and has the runs between placed. */
#include "raster/raster.h"

#include "raster/scan.h"
#include "raster/watch.h"

#include <stdlib.h>
#include <string.h>

struct Raster {
    Glass glass;
    Watch watch;
    const Placer *placer;
    void *placement;

    /* Bits of the first word. */
    uint32_t controls;
    uint32_t active_low;
    uint32_t levels; /* As last known. */
    uint32_t ever_known;
    uint32_t unknown;

    /* The cycles since the last break, and the longest such stretch: a trace with no line has its clock
     * measured on that. */
    Mark stretch[2];
    Mark longest_stretch[2];
    int64_t cycle_count;
};

static void start_stretch(Raster *raster) {
    memset(raster->placement, 0, raster->placer->state_size);
    raster->placer->start(raster->placement, &raster->glass);
    raster->ever_known = 0;
    raster->unknown = 0;
    raster->glass.any_control_unknown = false;
    raster->stretch[0].cycle = NO_INDEX;
}

static void end_stretch(Raster *raster, bool clock_stopped) {
    const Mark *longest = raster->longest_stretch;
    if (raster->placer->end)
        raster->placer->end(raster->placement);
    if (raster->stretch[1].cycle - raster->stretch[0].cycle > longest[1].cycle - longest[0].cycle)
        memcpy(raster->longest_stretch, raster->stretch, sizeof raster->stretch);
    glass_abandon_frame(&raster->glass, clock_stopped);
}

static void take_break(Raster *raster, const CycleBatch *batch) {
    Glass *glass = &raster->glass;
    const int64_t time_ps = cycle_time_ps(batch, 0);
    const Place place = glass->place;
    end_stretch(raster, batch->break_before == BREAK_CLOCK_STOP);
    if (batch->break_before == BREAK_CLOCK_STOP)
        sink_measure(glass->sink, CLOCK_STOPPED,
                     reading_time((double)batch->stop_ps, glass->timing.resolution_ps), place, time_ps);
    if (batch->break_before == BREAK_CLOCK_LOST)
        sink_measure(glass->sink, CLOCK_PERIOD,
                     (Reading){(double)batch->stop_ps, 0, INFINITY, .exact = false}, place, time_ps);
    glass_begin_picture(glass, time_ps);
    start_stretch(raster);
}

/* A change out of an unknown level moves the picture on, but is no edge to measure from. */
static void take_controls(Raster *raster, const CycleBatch *batch, size_t index, uint32_t unknown) {
    Glass *glass = &raster->glass;
    const uint32_t word = batch->words[0][index];
    const uint32_t known = raster->controls & ~unknown;
    const uint32_t changed = (word ^ raster->levels) & known & raster->ever_known;
    const uint32_t was_unknown = raster->unknown;
    glass->epoch += unknown != was_unknown;
    glass->any_control_unknown = unknown != 0;
    raster->levels = (raster->levels & ~known) | (word & known);
    raster->ever_known |= known;
    raster->unknown = unknown;
    if (!changed)
        return;
    Edges edges;
    const Mark mark = {batch->first_cycle + (int64_t)index, cycle_time_ps(batch, index), glass->epoch, false,
                       glass->place};
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const uint32_t mask = glass->panel->link.control_mask[control];
        edges.starts[control] = changed & mask & (word ^ raster->active_low);
        edges.ends[control] = changed & mask & ~(word ^ raster->active_low);
        edges.marks[control] = mark;
        edges.marks[control].epoch = was_unknown & mask ? 0 : mark.epoch;
        edges.marks[control].in_doubt = glass->timing.resolution_ps > 0 && (word & CYCLE_DOUBT(control));
    }
    watch_edges(&raster->watch, &edges);
    raster->placer->edges(raster->placement, &edges);
}

static void take_run(Raster *raster, Run run, size_t *next_change) {
    Glass *glass = &raster->glass;
    const uint32_t de_mask = glass->panel->link.control_mask[DE] & raster->ever_known;
    const bool de = (raster->levels ^ raster->active_low) & de_mask;
    for (const size_t end = run.end; run.first < end; run.first = run.end) {
        run.end = end;
        const Placed placed = raster->placer->place(raster->placement, &run, de, de_mask & ~raster->unknown);
        run.end = placed.end;
        run.place = glass->place;
        timing_measure_cycles(&glass->timing, &run, next_change);
        watch_run(&raster->watch, glass, &run, de, raster->unknown);
        if (glass->listener.run)
            glass->listener.run(glass->listener.context, &run, placed.column);
        raster->placer->after(raster->placement);
    }
}

void raster_take(Raster *raster, const CycleBatch *batch) {
    Glass *glass = &raster->glass;
    if (batch->count == 0)
        return;
    if (batch->break_before != BREAK_NONE)
        take_break(raster, batch);
    glass->clock_hz = batch->clock_hz;
    glass_set_slow_pins(glass, batch->slow_level, batch->slow_unknown);
    if (raster->stretch[0].cycle == NO_INDEX) {
        raster->stretch[0] =
            (Mark){.cycle = batch->first_cycle, .time_ps = cycle_time_ps(batch, 0), .place = glass->place};
        watch_restart(&raster->watch, batch->first_cycle);
    }
    const uint32_t watched = raster->controls | PIN_CLOCK;
    size_t next_change = 0;
    for (size_t first = 0, end; first < batch->count; first = end) {
        const uint32_t unknown = batch->unknown[0] ? batch->unknown[0][first] & watched : 0;
        take_controls(raster, batch, first, unknown);
        end = scan_for_change(batch->words[0], first + 1, batch->count, raster->controls,
                              batch->words[0][first] & raster->controls);
        if (batch->unknown[0])
            end = scan_for_change(batch->unknown[0], first + 1, end, watched, unknown);
        take_run(raster, (Run){batch, first, end, glass->place}, &next_change);
    }
    raster->cycle_count = batch->first_cycle + (int64_t)batch->count;
    raster->stretch[1] =
        (Mark){.cycle = raster->cycle_count - 1, .time_ps = cycle_time_ps(batch, batch->count - 1)};
}

void raster_finish(Raster *raster) {
    Glass *glass = &raster->glass;
    const Mark *longest = raster->longest_stretch;
    if (raster->cycle_count == 0)
        return;
    end_stretch(raster, false);
    watch_finish(&raster->watch, glass);
    raster->longest_stretch[0].place = NO_PLACE;
    if (!glass->any_line_measured && longest[1].cycle > longest[0].cycle)
        measure_frequency(glass, &longest[0], &longest[1]);
}

static const Placer *choose_placer(const Glass *glass) {
    if (glass->panel->placement.type == PLACED_BY_DE_ONLY)
        return &de_only_placer;
    return glass->panel->placement.type == PLACED_BY_SYNC_AND_DE && glass->has[DE] ? &sync_and_de_placer
                                                                                   : &fixed_placer;
}

Raster *raster_create(const Wiring *wiring, const MeasurementSink *sink, RasterListener listener,
                      Error *error) {
    Raster *raster = allocate(1, sizeof *raster, error);
    if (raster && glass_init(&raster->glass, wiring, sink, listener, error)) {
        raster->placer = choose_placer(&raster->glass);
        raster->placement = allocate(1, raster->placer->state_size, error);
    }
    if (!raster || !raster->placement) {
        raster_free(raster);
        return NULL;
    }
    const Link *link = &wiring->panel->link;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        raster->controls |= raster->glass.has[control] ? link->control_mask[control] : 0;
        raster->active_low |= link->active_low[control] ? link->control_mask[control] : 0;
    }
    start_stretch(raster);
    return raster;
}

void raster_free(Raster *raster) {
    if (!raster)
        return;
    frame_free(&raster->glass.frame);
    free(raster->placement);
    free(raster);
}

int64_t raster_whole_frames(const Raster *raster) {
    return raster->glass.whole_frames;
}

int64_t raster_cycle_count(const Raster *raster) {
    return raster->cycle_count;
}

bool raster_has_needed_controls(const Raster *raster) {
    return raster->glass.has_needed_controls;
}

const Frame *raster_frame(const Raster *raster) {
    return &raster->glass.frame;
}

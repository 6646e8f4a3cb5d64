/* Walks each batch from one change of the controls to the next, and has the runs between placed. */
#include "pipeline/raster/raster.h"

#include "pipeline/link/wander.h"
#include "pipeline/raster/control_monitor.h"
#include "pipeline/raster/scan.h"
#include "pipeline/raster/stall.h"

#include <stdlib.h>
#include <string.h>

struct Raster {
    Glass glass;
    ControlMonitor monitor;
    Stall stall;
    Wander wander;
    const Placer *placer;
    void *placement;

    /* Bits of the first word. */
    uint32_t controls;
    uint32_t active_low;
    uint32_t levels; /* As last known. */
    uint32_t ever_known;

    /* The cycles since the last break, and the longest such stretch: a trace with no line has its clock
     * measured on that. */
    Mark stretch[2];
    Mark longest_stretch[2];
    int64_t cycle_count;
    int64_t restart_cycle;             /* Where a clock stop last brought start-up back, or NO_INDEX. */
    SyncPolarity polarity_before_stop; /* A pulse across a restart is no evidence for a pass. */
};

static void start_placement(Raster *raster) {
    memset(raster->placement, 0, raster->placer->state_size);
    raster->placer->start(raster->placement, &raster->glass);
}

static void end_placement(Raster *raster, StopKind stop) {
    if (raster->placer->end)
        raster->placer->end(raster->placement);
    if (stall_is_undecided(&raster->stall))
        raster->monitor.polarity = raster->polarity_before_stop;
    stall_close(&raster->stall, stop);
    polarity_forget_edges(&raster->monitor.polarity);
    glass_abandon_frame(&raster->glass);
}

static void start_stretch(Raster *raster) {
    start_placement(raster);
    raster->ever_known = 0;
    raster->glass.unknown_pins = 0;
    raster->glass.idle_clocks = 0;
    raster->stretch[0].cycle = NO_INDEX;
}

/* `stop` is what an undecided clock stop was. */
static void end_stretch(Raster *raster, StopKind stop) {
    const Mark *longest = raster->longest_stretch;
    end_placement(raster, stall_is_undecided(&raster->stall) ? stop : STOP_WAS_RESTART);
    if (raster->stretch[0].cycle != NO_INDEX &&
        raster->stretch[1].cycle - raster->stretch[0].cycle > longest[1].cycle - longest[0].cycle)
        memcpy(raster->longest_stretch, raster->stretch, sizeof raster->stretch);
}

/* What is open has lasted at least until `cycle`. `last_ps` is the time of the one before. */
static void cut_before(Raster *raster, int64_t cycle, int64_t last_ps) {
    const Glass *glass = &raster->glass;
    const Mark cut = {cycle, last_ps, glass->epoch, glass->timing.resolution_ps > 0, true, glass->place};
    raster->placer->cut(raster->placement, &cut);
}

static void cut_in_batch(Raster *raster, const CycleBatch *batch, size_t index) {
    cut_before(raster, batch->first_cycle + (int64_t)index,
               index > 0 ? cycle_time_ps(batch, index - 1) : raster->stretch[1].time_ps);
}

static void measure_stop(const Raster *raster, const CycleBatch *batch) {
    const Glass *glass = &raster->glass;
    const ClockStop *stop = &batch->stop;
    const Reading length = reading_time((double)stop->length_ps, glass->timing.resolution_ps);
    const int64_t time_ps = stop->from_ps + stop->length_ps;
    if (batch->break_before == BREAK_CLOCK_LOST)
        sink_measure(glass->sink, CLOCK_PERIOD, (Reading){length.value, 0, INFINITY, .exact = false},
                     glass->place, time_ps);
    else if (batch->break_before == BREAK_CLOCK_STOP && (batch->count > 0 || !stop->switched_off))
        sink_measure(glass->sink, CLOCK_STOPPED, batch->count > 0 ? length : reading_at_least(length),
                     glass->place, time_ps);
}

static void take_break(Raster *raster, const CycleBatch *batch) {
    Glass *glass = &raster->glass;
    StopKind stop = STOP_IN_DOUBT;
    cut_in_batch(raster, batch, 0);
    monitor_restart(&raster->monitor, batch->first_cycle);
    if (batch->break_before == BREAK_CLOCK_STOP) {
        if (!glass->place.start_up)
            raster->restart_cycle = batch->first_cycle;
        if (!stall_is_undecided(&raster->stall))
            raster->polarity_before_stop = raster->monitor.polarity;
        stop = stall_take_stop(&raster->stall, &batch->stop, batch->first_cycle);
    }
    if (stop == STOP_UNDECIDED)
        return;
    end_stretch(raster, stop);
    glass_begin_picture(glass, cycle_time_ps(batch, 0));
    start_stretch(raster);
}

/* The video has started afresh since the clock stop, and its pins are known. */
static void restart(Raster *raster, const CycleBatch *batch, size_t index, StopKind stop) {
    Glass *glass = &raster->glass;
    glass->idle_clocks = MIN(glass->idle_clocks, batch->first_cycle + (int64_t)index - glass->stop_cycle);
    cut_in_batch(raster, batch, index);
    end_placement(raster, stop);
    glass_begin_picture(glass, cycle_time_ps(batch, index));
    start_placement(raster);
}

/* Returns whether the edges stand: a restart's first cycle has first values, and no edges. */
static bool decide_stop(Raster *raster, const CycleBatch *batch, size_t index, Edges *edges) {
    Glass *glass = &raster->glass;
    const bool is_first = edges->marks[DE].cycle == glass->stop_cycle;
    const StopKind stop = stall_decide(&raster->stall, edges);
    if (stop == STOP_WAS_STALL)
        stall_close(&raster->stall, stop);
    else if (stop != STOP_UNDECIDED)
        restart(raster, batch, index, stop);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        edges->marks[control].epoch = glass->epoch;
        edges->marks[control].place = glass->place;
    }
    return !is_first || stop == STOP_WAS_STALL || stop == STOP_UNDECIDED;
}

static void take_unknown(Raster *raster, const CycleBatch *batch, size_t index, uint32_t unknown) {
    Glass *glass = &raster->glass;
    if (stall_is_undecided(&raster->stall))
        restart(raster, batch, index, STOP_WAS_RESTART);
    else
        cut_in_batch(raster, batch, index);
    glass->epoch++;
    polarity_forget_edges(&raster->monitor.polarity);
    glass->unknown_pins = unknown;
}

/* A change out of an unknown level moves the picture on, but is no edge to measure from. */
static void take_controls(Raster *raster, const CycleBatch *batch, size_t index, uint32_t unknown) {
    Glass *glass = &raster->glass;
    const uint32_t word = batch->words[0][index];
    const uint32_t known = raster->controls & ~unknown;
    const uint32_t changed = (word ^ raster->levels) & known & raster->ever_known;
    const uint32_t was_unknown = glass->unknown_pins;
    if (unknown != was_unknown)
        take_unknown(raster, batch, index, unknown);
    raster->levels = (raster->levels & ~known) | (word & known);
    raster->ever_known |= known;
    if (!changed)
        return;
    Edges edges;
    const Mark mark = {batch->first_cycle + (int64_t)index, cycle_time_ps(batch, index), glass->epoch,
                       .place = glass->place};
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const uint32_t mask = glass->panel->link.control_mask[control];
        edges.starts[control] = changed & mask & (word ^ raster->active_low);
        edges.ends[control] = changed & mask & ~(word ^ raster->active_low);
        edges.marks[control] = mark;
        edges.marks[control].epoch = was_unknown & mask ? 0 : mark.epoch;
        edges.marks[control].in_doubt = glass->timing.resolution_ps > 0 && (word & CYCLE_DOUBT(control));
    }
    if (stall_is_undecided(&raster->stall) && !decide_stop(raster, batch, index, &edges))
        return;
    stall_follow(&raster->stall, &edges);
    monitor_edges(&raster->monitor, glass, &edges);
    raster->placer->edges(raster->placement, &edges);
}

static void take_run(Raster *raster, Run run, size_t *next_change) {
    Glass *glass = &raster->glass;
    const uint32_t de_mask = glass->panel->link.control_mask[DE] & raster->ever_known;
    const bool de = (raster->levels ^ raster->active_low) & de_mask;
    for (const size_t end = run.end; run.first < end; run.first = run.end) {
        run.end = end;
        const Placed placed =
            raster->placer->place(raster->placement, &run, de, de_mask & ~glass->unknown_pins);
        run.end = placed.end;
        run.place = glass->place;
        timing_measure_cycles(&glass->timing, &run, next_change);
        wander_take(&raster->wander, &glass->timing, &run);
        monitor_run(&raster->monitor, glass, &run, de, glass->unknown_pins);
        if (glass->listener.run)
            glass->listener.run(glass->listener.context, &run, placed.column);
        raster->placer->after(raster->placement);
    }
}

void raster_take(Raster *raster, const CycleBatch *batch) {
    Glass *glass = &raster->glass;
    measure_stop(raster, batch);
    if (batch->count == 0)
        return;
    if (batch->break_before != BREAK_NONE)
        take_break(raster, batch);
    glass->clock_hz = batch->clock_hz;
    glass_set_slow_pins(glass, batch->slow_level, batch->slow_unknown);
    if (raster->stretch[0].cycle == NO_INDEX) {
        raster->stretch[0] =
            (Mark){.cycle = batch->first_cycle, .time_ps = cycle_time_ps(batch, 0), .place = glass->place};
        monitor_restart(&raster->monitor, batch->first_cycle);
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
    cut_before(raster, raster->cycle_count, raster->stretch[1].time_ps);
    end_stretch(raster, STOP_IN_DOUBT);
    if (glass->place.start_up && raster->restart_cycle != NO_INDEX &&
        raster->cycle_count - raster->restart_cycle > glass->panel->longest_frame_clocks)
        sink_event(glass->sink, START_UP_OVERRAN);
    monitor_finish(&raster->monitor, glass);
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
    raster->restart_cycle = NO_INDEX;
    stall_init(&raster->stall, &raster->glass);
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

bool raster_has_stop_in_doubt(const Raster *raster) {
    return raster->stall.any_in_doubt;
}

bool raster_has_pixel_in_doubt(const Raster *raster) {
    return raster->glass.any_pixel_in_doubt;
}

bool raster_has_needed_controls(const Raster *raster) {
    return raster->glass.has_needed_controls;
}

const Frame *raster_frame(const Raster *raster) {
    return &raster->glass.frame;
}

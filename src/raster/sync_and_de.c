/* A panel whose syncs start lines and frames, and whose DE places the picture between the porches. */
#include "raster/rows.h"
#include "raster/syncs.h"

typedef struct {
    Glass *glass;
    Syncs syncs;
    Rows rows;
    Mark de_start;
    Mark de_end;
    Mark overrun; /* A line start that DE ran into. */
    bool de_active;
    bool line_has_de;
    bool front_porch_open;
    Reading first_line; /* The number of the frame's first line with DE. */
} SyncAndDe;

static Reading difference(Reading from, Reading less) {
    return (Reading){from.value - less.value, from.low - less.high, from.high - less.low,
                     .exact = from.exact && less.exact};
}

static void measure_known(const Glass *glass, Quantity quantity, Reading reading, Place place,
                          int64_t time_ps) {
    if (!isnan(reading.value))
        sink_measure(glass->sink, quantity, reading, place, time_ps);
}

static void line_ends(void *state, const Mark *next_start) {
    SyncAndDe *self = state;
    if (self->front_porch_open)
        measure_clocks(self->glass, H_FRONT_PORCH, &self->de_end, next_start);
    if (self->de_active && self->overrun.epoch == 0)
        self->overrun = *next_start;
    if (self->line_has_de && !self->de_active && self->rows.count >= self->glass->panel->height)
        glass_complete_frame(self->glass);
    self->front_porch_open = false;
    self->line_has_de = false;
}

/* Once the picture has begun, a line is taken to be its next row until DE says otherwise. */
static void line_begins(void *state) {
    SyncAndDe *self = state;
    const bool expected = self->rows.count > 0 && self->rows.count < self->glass->panel->height;
    if (!self->de_active)
        self->glass->place.line = expected ? row_number(self->rows.count) : NO_INDEX;
}

static void frame_ends(void *state, const Mark *next_start, Reading lines) {
    SyncAndDe *self = state;
    const Glass *glass = self->glass;
    const Mark *start = &self->syncs.frame_start;
    const Reading active = reading_count(self->rows.count, 0, 0);
    if (interval_is_whole(glass, start, next_start) && !glass->any_control_unknown) {
        sink_measure(glass->sink, V_ACTIVE, active, start->place, next_start->time_ps);
        if (self->rows.count > 0)
            measure_known(glass, V_FRONT_PORCH, difference(difference(lines, self->first_line), active),
                          start->place, next_start->time_ps);
    }
    self->rows = (Rows){0};
}

static void measure_back_porches(SyncAndDe *self, const Mark *de_start) {
    const Glass *glass = self->glass;
    const Syncs *syncs = &self->syncs;
    if (interval_is_whole(glass, &syncs->line_start, de_start)) {
        const Reading porch = interval_clocks(glass, &syncs->line_start, de_start);
        const bool after_sync = syncs->hsync_end.cycle > syncs->line_start.cycle;
        sink_measure(glass->sink, H_BACK_PORCH, porch, glass->place, de_start->time_ps);
        measure_known(glass, H_BACK_PORCH_AFTER_SYNC,
                      after_sync ? interval_clocks(glass, &syncs->hsync_end, de_start)
                                 : difference(porch, syncs->hsync_width),
                      glass->place, de_start->time_ps);
    }
    if (self->rows.count != 1)
        return;
    self->first_line = syncs_line_number(syncs);
    if (!syncs_counted_to(syncs, de_start))
        return;
    sink_measure(glass->sink, V_BACK_PORCH, self->first_line, syncs->frame_start.place, de_start->time_ps);
    measure_known(glass, V_BACK_PORCH_AFTER_SYNC, difference(self->first_line, syncs->vsync_width),
                  syncs->frame_start.place, de_start->time_ps);
}

static void start_de(SyncAndDe *self, Mark start) {
    Glass *glass = self->glass;
    if (!glass->has[VSYNC] && start.cycle - self->de_end.cycle > glass->panel->longest_line_clocks) {
        glass_begin_picture(glass, start.time_ps);
        self->rows = (Rows){0};
    }
    if (!self->line_has_de || !glass->has[HSYNC] || self->rows.count == 0) {
        rows_begin(&self->rows, glass);
        measure_back_porches(self, &start);
    }
    start.place = glass->place;
    self->de_start = start;
    self->overrun = (Mark){0};
    self->de_active = self->line_has_de = true;
    self->front_porch_open = false;
}

static void end_de(SyncAndDe *self, Mark end) {
    const Glass *glass = self->glass;
    end.place = glass->place;
    measure_clocks(glass, H_ACTIVE, &self->de_start, &end);
    if (interval_is_whole(glass, &self->overrun, &end)) /* The porch is negative. */
        sink_measure(glass->sink, H_FRONT_PORCH, interval_clocks(glass, &end, &self->overrun), end.place,
                     end.time_ps);
    self->front_porch_open = self->overrun.epoch == 0;
    self->de_end = end;
    self->de_active = false;
}

static void take_edges(void *state, const Edges *edges) {
    SyncAndDe *self = state;
    if (edges->ends[DE])
        end_de(self, edges->marks[DE]);
    syncs_take_edges(&self->syncs, edges);
    if (edges->starts[DE])
        start_de(self, edges->marks[DE]);
}

static Placed place(void *state, const Run *run, bool de, bool de_known) {
    SyncAndDe *self = state;
    (void)de_known;
    return de ? rows_place(&self->rows, self->glass, run) : (Placed){run->end, NO_INDEX};
}

static void after(void *state) {
    SyncAndDe *self = state;
    if (rows_are_full(&self->rows, self->glass->panel))
        glass_complete_frame(self->glass);
}

static void start(void *state, Glass *glass) {
    SyncAndDe *self = state;
    self->glass = glass;
    syncs_start(&self->syncs, glass, (SyncEvents){self, line_ends, line_begins, frame_ends});
}

const Placer sync_and_de_placer = {sizeof(SyncAndDe), start, take_edges, place, after, NULL};

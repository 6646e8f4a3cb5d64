/* A panel whose syncs start lines and frames, and whose DE places the picture between the porches. */
#include "pipeline/raster/rows.h"
#include "pipeline/raster/syncs.h"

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
    Reading last_line; /* The number of the frame's latest line with DE. */
} SyncAndDe;

static Reading difference(Reading from, Reading less) {
    return (Reading){from.value - less.value, from.low - less.high, from.high - less.low,
                     .exact = from.exact && less.exact};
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

static void measure_picture(const SyncAndDe *self, const Mark *end, Reading lines) {
    const Glass *glass = self->glass;
    const Mark *start = &self->syncs.frame_start;
    if (glass->unknown_pins)
        return;
    measure_between(glass, V_ACTIVE, reading_to(end, reading_count(self->rows.count, 0, 0)), start, end);
    /* A picture that lacks lines may still go on after a cut. */
    if (self->rows.count >= (end->is_cut ? glass->panel->height : 1))
        measure_between(
            glass, V_FRONT_PORCH,
            reading_to(end, difference(difference(lines, self->last_line), reading_count(1, 0, 0))), start,
            end);
}

static void frame_ends(void *state, const Mark *next_start, Reading lines) {
    SyncAndDe *self = state;
    measure_picture(self, next_start, lines);
    self->rows = (Rows){0};
}

static void measure_h_back_porch(const SyncAndDe *self, const Mark *de_start) {
    const Glass *glass = self->glass;
    const Syncs *syncs = &self->syncs;
    Mark line_start = syncs->line_start;
    line_start.place = (Place){glass->place.frame, glass->place.line, line_start.place.start_up};
    const Reading porch = interval_clocks(glass, &line_start, de_start);
    measure_between(glass, H_BACK_PORCH, porch, &line_start, de_start);
    measure_between(glass, H_BACK_PORCH_AFTER_SYNC,
                    syncs->hsync_end.cycle > line_start.cycle
                        ? interval_clocks(glass, &syncs->hsync_end, de_start)
                        : difference(porch, syncs->hsync_width),
                    &line_start, de_start);
}

static void measure_v_back_porch(const SyncAndDe *self, const Mark *end) {
    const Syncs *syncs = &self->syncs;
    if (!syncs_counted_to(syncs, end))
        return;
    const Reading line = syncs_line_number(syncs);
    measure_between(self->glass, V_BACK_PORCH, reading_to(end, line), &syncs->frame_start, end);
    if (!end->is_cut || !syncs->in_pulse[VSYNC])
        measure_between(self->glass, V_BACK_PORCH_AFTER_SYNC,
                        reading_to(end, difference(line, syncs->vsync_width)), &syncs->frame_start, end);
}

static void start_de(SyncAndDe *self, Mark start) {
    Glass *glass = self->glass;
    if (!glass->has[VSYNC] && start.cycle - self->de_end.cycle > glass->panel->longest_line_clocks) {
        glass_begin_picture(glass, start.time_ps);
        self->rows = (Rows){0};
    }
    if (!self->line_has_de || !glass->has[HSYNC] || self->rows.count == 0) {
        rows_begin(&self->rows, glass, &start);
        self->last_line = syncs_line_number(&self->syncs);
        if (!self->line_has_de)
            measure_h_back_porch(self, &start);
        if (self->rows.count == 1)
            measure_v_back_porch(self, &start);
    }
    start.place = glass->place;
    self->de_start = start;
    self->overrun = (Mark){0};
    self->de_active = self->line_has_de = true;
    self->front_porch_open = false;
}

static void measure_de(const SyncAndDe *self, const Mark *end) {
    const Glass *glass = self->glass;
    if (!interval_is_whole(glass, &self->de_start, end))
        return;
    measure_clocks(glass, H_ACTIVE, &self->de_start, end);
    const Reading overrun = interval_clocks(glass, &self->overrun, end);
    Mark line_end = self->overrun;
    line_end.place = (Place){glass->place.frame, glass->place.line, self->de_start.place.start_up};
    measure_between(glass, H_FRONT_PORCH,
                    (Reading){-overrun.value, -overrun.high, -overrun.low, overrun.exact, overrun.one_sided},
                    &line_end, end);
}

static void end_de(SyncAndDe *self, Mark end) {
    end.place = self->glass->place;
    measure_de(self, &end);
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

static Placed place(void *state, const Run *run, bool de, UNUSED bool de_known) {
    SyncAndDe *self = state;
    return de ? rows_place(&self->rows, self->glass, run) : (Placed){run->end, NO_INDEX};
}

static void after(void *state) {
    SyncAndDe *self = state;
    if (rows_are_full(&self->rows, self->glass->panel))
        glass_complete_frame(self->glass);
}

static void cut(void *state, const Mark *mark) {
    const SyncAndDe *self = state;
    const Syncs *syncs = &self->syncs;
    syncs_cut(syncs, mark);
    if (self->de_active)
        measure_de(self, mark);
    const uint32_t hiding_line_start =
        self->glass->unknown_pins & ~self->glass->panel->link.control_mask[VSYNC];
    if (self->front_porch_open && self->glass->has[HSYNC] && !hiding_line_start)
        measure_clocks(self->glass, H_FRONT_PORCH, &self->de_end, mark);
    if (self->rows.count == 0 && !self->glass->unknown_pins)
        measure_v_back_porch(self, mark);
    measure_picture(self, mark, syncs_lines_until(syncs, mark));
}

static void start(void *state, Glass *glass) {
    SyncAndDe *self = state;
    self->glass = glass;
    syncs_start(&self->syncs, glass, (SyncEvents){self, line_ends, line_begins, frame_ends});
}

const Placer sync_and_de_placer = {sizeof(SyncAndDe), start, take_edges, place, after, cut, NULL};

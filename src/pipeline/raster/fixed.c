/* A panel that shows fixed lines of the frame. In each it takes the cycles from DE's start or, if DE does not
 * pulse, from a fixed clock. It also draws, without judging the pixels, a capture that lacks the DE its panel
 * needs. */
#include "pipeline/raster/line_buffer.h"
#include "pipeline/raster/syncs.h"

typedef struct {
    Glass *glass;
    Syncs syncs;
    bool guessed; /* The place comes from the panel's typical porches. */
    unsigned first_line;
    unsigned first_clock;

    bool in_picture; /* The present line is displayed. */
    bool line_has_de;
    unsigned column;
    Mark de_start;
    bool de_active;
    Measurement de_width; /* Its limit may depend on the length of its line, so it waits for that. */
    bool de_width_waits;

    /* v.start means nothing if DE pulses in all the displayed lines and more, so it waits to see. */
    Measurement first_de_line;
    Mark de_frame_start;
    bool first_de_line_waits;
    bool frame_has_de;
    bool any_row_lacks_de;
    bool any_blank_line_has_de;

    LineBuffer
        line_buffer; /* From the fixed clock on: the line's pixels, unless DE still starts before it ends. */
} Fixed;

static bool is_last_row(const Fixed *self) {
    return self->in_picture && self->glass->place.line == (int32_t)self->glass->panel->height - 1;
}

/* Where the line's number is not known, only a DE pulse shows that it is meant to be displayed. */
static void show(Fixed *self, const Run *run, unsigned column) {
    if (self->guessed || (run->place.frame == NO_INDEX && !self->line_has_de))
        glass_draw(self->glass, run, column);
    else
        glass_display(self->glass, run, column);
}

static void finish_row(Fixed *self, bool line_ended) {
    LineBuffer *line_buffer = &self->line_buffer;
    const Run run = {&line_buffer->batch, 0, line_buffer->batch.count, line_buffer->place};
    const bool full = self->column == panel_line_clocks(self->glass->panel);
    if (run.end > 0 && (line_ended || full))
        show(self, &run, 0);
    else if (run.end > 0)
        glass_draw(self->glass, &run, 0);
    line_buffer->batch.count = 0;
    if (is_last_row(self) && (line_ended || full))
        glass_complete_frame(self->glass);
    self->in_picture = false;
}

static void report(const Fixed *self, const Mark *from, const Measurement *measurement) {
    const MeasurementSink *sink = sink_from(self->glass, from);
    sink->measure(sink->context, measurement);
}

static void report_de_width(Fixed *self, Reading line_period) {
    self->de_width.origin = line_period.value;
    self->de_width.origin_slack = !line_period.exact;
    const Mark *line_start = &self->syncs.line_start;
    if (self->de_width_waits)
        report(self, line_start->cycle < self->de_start.cycle ? line_start : &self->de_start,
               &self->de_width);
    self->de_width_waits = false;
}

static void report_first_de_line(Fixed *self, const Mark *now, bool frame_is_over) {
    if (self->first_de_line_waits && syncs_counted_to(&self->syncs, now) &&
        (self->any_row_lacks_de || (frame_is_over && !self->any_blank_line_has_de))) {
        report(self, &self->de_frame_start, &self->first_de_line);
        self->first_de_line_waits = false;
    }
}

static bool row_lacks_de(const Fixed *self) {
    return self->in_picture && !self->line_has_de && !self->glass->unknown_pins;
}

static void line_ends(void *state, const Mark *next_start) {
    Fixed *self = state;
    report_de_width(self, self->syncs.line_period);
    self->any_row_lacks_de |= row_lacks_de(self);
    report_first_de_line(self, next_start, false);
    finish_row(self, true);
}

static void line_begins(void *state) {
    Fixed *self = state;
    Glass *glass = self->glass;
    const int64_t row = self->syncs.line - (glass->place.frame == NO_INDEX ? 0 : self->first_line);
    self->in_picture = row >= 0 && row < glass->panel->height;
    glass->place.line = self->in_picture ? (int32_t)row : NO_INDEX;
    self->line_has_de = false;
    self->column = 0;
}

static void frame_ends(void *state, const Mark *next_start, UNUSED Reading lines) {
    Fixed *self = state;
    self->any_row_lacks_de |=
        row_lacks_de(self) || self->syncs.line + 1 < self->first_line + self->glass->panel->height;
    report_first_de_line(self, next_start, true);
    self->first_de_line_waits = self->frame_has_de = self->any_row_lacks_de = self->any_blank_line_has_de =
        false;
    finish_row(self, true);
}

/* The panel has taken its picture's place from the first, so there is no legal place for another. */
static void refuse_second_de(const Fixed *self, const Mark *start) {
    const Mark *line_start = &self->syncs.line_start;
    const double clocks = (double)(start->cycle - line_start->cycle);
    if (interval_is_whole(self->glass, line_start, start))
        report(self, line_start,
               &(Measurement){H_ENABLE_START,
                              {clocks, INFINITY, INFINITY, .exact = true},
                              line_start->place,
                              start->time_ps,
                              .origin = NAN,
                              .subject = "second",
                              .detail = "a second DE pulse in the line"});
}

static void start_de(Fixed *self, Mark start) {
    const Syncs *syncs = &self->syncs;
    report_de_width(self, syncs->line_period);
    start.place = self->glass->place;
    self->de_start = start;
    self->de_active = true;
    if (self->line_has_de) {
        refuse_second_de(self, &start);
        return;
    }
    self->line_has_de = true;
    self->line_buffer.batch.count = 0;
    self->column = 0;
    measure_clocks(self->glass, H_ENABLE_START, &syncs->line_start, &start);
    if (syncs->line < 0) /* The line that VSYNC falls in is the old frame's last. */
        return;
    self->any_blank_line_has_de |= !self->in_picture;
    if (!self->frame_has_de) {
        self->first_de_line = (Measurement){V_START, syncs_line_number(syncs), syncs->frame_start.place,
                                            start.time_ps, .origin = NAN};
        self->de_frame_start = syncs->frame_start;
        self->first_de_line_waits = self->frame_has_de = true;
        report_first_de_line(self, &start, false);
    }
}

static void end_de(Fixed *self, const Mark *end) {
    self->de_active = false;
    self->de_width_waits = interval_is_whole(self->glass, &self->de_start, end);
    self->de_width = (Measurement){H_ENABLE_WIDTH, interval_clocks(self->glass, &self->de_start, end),
                                   self->de_start.place, end->time_ps, .origin = NAN};
    if (self->de_start.cycle < self->syncs.line_start.cycle)
        report_de_width(self, self->syncs.line_period);
}

static void take_edges(void *state, const Edges *edges) {
    Fixed *self = state;
    if (edges->ends[DE])
        end_de(self, &edges->marks[DE]);
    syncs_take_edges(&self->syncs, edges);
    if (edges->starts[DE])
        start_de(self, edges->marks[DE]);
}

static Placed place(void *state, const Run *run, UNUSED bool de, UNUSED bool de_known) {
    Fixed *self = state;
    const unsigned room = panel_line_clocks(self->glass->panel) - self->column;
    const int64_t wait =
        self->syncs.line_start.cycle + self->first_clock - (run->batch->first_cycle + (int64_t)run->first);
    if (!self->in_picture || room == 0)
        return (Placed){run->end, NO_INDEX};
    if (!self->line_has_de && wait > 0)
        return (Placed){MIN(run->end, run->first + (size_t)wait), NO_INDEX};
    const Run taken = {run->batch, run->first, MIN(run->end, run->first + room), self->glass->place};
    self->glass->row_in_doubt = self->syncs.doubt.fewer || self->syncs.doubt.more ||
                                (self->line_has_de ? self->de_start : self->syncs.line_start).in_doubt;
    const Placed placed = {taken.end, (int32_t)self->column};
    if (self->line_has_de || !self->glass->has[DE])
        show(self, &taken, self->column);
    else
        line_buffer_add(&self->line_buffer, &taken, self->glass->panel->link.word_count);
    self->column += (unsigned)(taken.end - taken.first);
    return placed;
}

static void after(void *state) {
    Fixed *self = state;
    if (is_last_row(self) && self->line_buffer.batch.count == 0 &&
        self->column == panel_line_clocks(self->glass->panel))
        glass_complete_frame(self->glass);
}

/* While a pulse's line lasts, its limit is that of the longest line. */
static void cut(void *state, const Mark *mark) {
    Fixed *self = state;
    const Syncs *syncs = &self->syncs;
    syncs_cut(syncs, mark);
    report_first_de_line(self, mark, true);
    Measurement width = self->de_width;
    if (self->de_active)
        width = (Measurement){H_ENABLE_WIDTH, interval_clocks(self->glass, &self->de_start, mark),
                              self->de_start.place, .time_ps = mark->time_ps};
    const bool line_ended =
        self->de_start.cycle < syncs->line_start.cycle && !isnan(syncs->line_period.value);
    width.origin = line_ended ? syncs->line_period.high : (double)self->glass->panel->longest_line_clocks;
    width.reading.one_sided = true;
    if (self->de_active ? interval_is_whole(self->glass, &self->de_start, mark) : self->de_width_waits)
        report(self, &self->de_start, &width);
}

static void end(void *state) {
    finish_row(state, false);
}

static unsigned typical_porch(const Panel *panel, Quantity porch) {
    const Rule *rule = panel_rule_on(panel, porch);
    const double value = !rule ? 0 : isnan(rule->typical) ? rule->min.value : rule->typical;
    return (unsigned)fmin(fmax(value, 0), PANEL_SIDE_LIMIT);
}

static void start(void *state, Glass *glass) {
    Fixed *self = state;
    const Panel *panel = glass->panel;
    self->glass = glass;
    self->guessed = panel->placement.type != PLACED_FIXED;
    self->first_line = self->guessed ? typical_porch(panel, V_BACK_PORCH) : panel->placement.first_line;
    self->first_clock = self->guessed ? typical_porch(panel, H_BACK_PORCH) : panel->placement.first_clock;
    syncs_start(&self->syncs, glass, (SyncEvents){self, line_ends, line_begins, frame_ends});
}

const Placer fixed_placer = {sizeof(Fixed), start, take_edges, place, after, cut, end};

/* A panel that shows fixed lines of the frame. In each it takes the cycles from DE's start or, if DE does not
 * pulse, from a fixed clock. It also draws, without judging the pixels, a capture that lacks the DE its panel
 * needs. */
#include "raster/reserve.h"
#include "raster/syncs.h"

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
    Measurement de_width; /* Its limit may depend on the length of its line, so it waits for that. */
    bool de_width_waits;

    /* For v.start, which needs a line with DE and one without. */
    Measurement first_de_line;
    bool frame_has_de_line;
    bool frame_has_plain_line;

    Reserve reserve; /* From the fixed clock on: the line's pixels, unless DE still starts before it ends. */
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
    Reserve *reserve = &self->reserve;
    const Run run = {&reserve->batch, 0, reserve->batch.count, reserve->place};
    const bool full = self->column == panel_line_clocks(self->glass->panel);
    if (run.end > 0 && (line_ended || full))
        show(self, &run, 0);
    else if (run.end > 0)
        glass_draw(self->glass, &run, 0);
    reserve->batch.count = 0;
    if (is_last_row(self) && (line_ended || full))
        glass_complete_frame(self->glass);
    self->in_picture = false;
}

static void report_de_width(Fixed *self, Reading line_period) {
    self->de_width.origin = line_period.value;
    self->de_width.origin_slack = !line_period.exact;
    if (self->de_width_waits)
        self->glass->sink->measure(self->glass->sink->context, &self->de_width);
    self->de_width_waits = false;
}

static void note_line_kind(Fixed *self, bool *kind) {
    const bool had_both = self->frame_has_de_line && self->frame_has_plain_line;
    *kind = true;
    if (!had_both && self->frame_has_de_line && self->frame_has_plain_line &&
        !isnan(self->first_de_line.reading.value))
        self->glass->sink->measure(self->glass->sink->context, &self->first_de_line);
}

static void line_ends(void *state, const Mark *next_start) {
    Fixed *self = state;
    (void)next_start;
    report_de_width(self, self->syncs.line_period);
    if (!self->line_has_de)
        note_line_kind(self, &self->frame_has_plain_line);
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
    if (self->syncs.line == 0) /* Not at VSYNC: the line that it falls in is the old frame's last. */
        self->frame_has_de_line = self->frame_has_plain_line = false;
}

static void frame_ends(void *state, const Mark *next_start, Reading lines) {
    Fixed *self = state;
    (void)next_start;
    (void)lines;
    finish_row(self, true);
}

static void start_de(Fixed *self, Mark start) {
    const Syncs *syncs = &self->syncs;
    report_de_width(self, syncs->line_period);
    start.place = self->glass->place;
    self->de_start = start;
    if (self->line_has_de)
        return;
    self->line_has_de = true;
    self->reserve.batch.count = 0;
    self->column = 0;
    measure_clocks(self->glass, H_ENABLE_START, &syncs->line_start, &start);
    if (syncs->line >= 0 && !self->frame_has_de_line) {
        self->first_de_line = (Measurement){V_START, syncs_line_number(syncs), syncs->frame_start.place,
                                            start.time_ps, .origin = NAN};
        self->first_de_line.reading.value = syncs_counted_to(syncs, &start) ? (double)syncs->line : NAN;
        note_line_kind(self, &self->frame_has_de_line);
    }
}

static void end_de(Fixed *self, const Mark *end) {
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

static Placed place(void *state, const Run *run, bool de, bool de_known) {
    Fixed *self = state;
    (void)de;
    (void)de_known;
    const unsigned room = panel_line_clocks(self->glass->panel) - self->column;
    const int64_t wait =
        self->syncs.line_start.cycle + self->first_clock - (run->batch->first_cycle + (int64_t)run->first);
    if (!self->in_picture || room == 0)
        return (Placed){run->end, NO_INDEX};
    if (!self->line_has_de && wait > 0)
        return (Placed){MIN(run->end, run->first + (size_t)wait), NO_INDEX};
    const Run taken = {run->batch, run->first, MIN(run->end, run->first + room), self->glass->place};
    const Placed placed = {taken.end, (int32_t)self->column};
    if (self->line_has_de || !self->glass->has[DE])
        show(self, &taken, self->column);
    else
        reserve_add(&self->reserve, &taken, self->glass->panel->link.word_count);
    self->column += (unsigned)(taken.end - taken.first);
    return placed;
}

static void after(void *state) {
    Fixed *self = state;
    if (is_last_row(self) && self->reserve.batch.count == 0 &&
        self->column == panel_line_clocks(self->glass->panel))
        glass_complete_frame(self->glass);
}

static void end(void *state) {
    report_de_width(state, (Reading){NAN, NAN, NAN, .exact = true});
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

const Placer fixed_placer = {sizeof(Fixed), start, take_edges, place, after, end};

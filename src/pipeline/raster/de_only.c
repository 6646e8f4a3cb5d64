/* A panel timed by DE alone: each pulse is a line, and a pause longer than any legal line ends the frame. */
#include "pipeline/raster/rows.h"

typedef struct {
    Glass *glass;
    Rows rows;
    Mark frame_start;
    Mark line_start;
    Mark line_end;
    bool lines_counted; /* The frame's picture has ended. */
} DeOnly;

/* In the frame's mean line periods. */
static Reading lines_until(const DeOnly *self, const Mark *end) {
    const Reading clocks = interval_clocks(self->glass, &self->frame_start, end);
    const Reading periods = interval_clocks(self->glass, &self->frame_start, &self->line_start);
    const double count = self->rows.count > 1 ? (double)(self->rows.count - 1) : NAN;
    const double low = round(clocks.low * count / periods.high);
    const double high = round(clocks.high * count / fmax(periods.low, 1));
    return (Reading){round(clocks.value * count / periods.value), low, high, .exact = low == high};
}

static void begin_frame(DeOnly *self, Mark start) {
    measure_frame(self->glass, &self->frame_start, &start, lines_until(self, &start));
    glass_begin_frame(self->glass, &start);
    self->frame_start = start;
    self->rows = (Rows){0};
    self->lines_counted = false;
}

static void begin_line(DeOnly *self, Mark start) {
    Glass *glass = self->glass;
    if (glass_is_blanking(glass) && start.epoch == glass->epoch) {
        begin_frame(self, start);
    } else {
        measure_line(glass, &self->line_start, &start);
        note_line_start(glass, &self->line_start, &start);
    }
    rows_begin(&self->rows, glass, &start);
    start.place = glass->place;
    self->line_start = start;
}

static void take_edges(void *state, const Edges *edges) {
    DeOnly *self = state;
    if (edges->starts[DE])
        begin_line(self, edges->marks[DE]);
    if (edges->ends[DE]) {
        self->line_end = edges->marks[DE];
        measure_clocks(self->glass, H_ACTIVE, &self->line_start, &self->line_end);
        if (self->rows.count >= self->glass->panel->height)
            glass_complete_frame(self->glass);
    }
}

static Placed place(void *state, const Run *run, bool de, bool de_known) {
    DeOnly *self = state;
    if (de || !de_known) {
        self->glass->idle_clocks = 0;
        return de ? rows_place(&self->rows, self->glass, run) : (Placed){run->end, NO_INDEX};
    }
    size_t count = run->end - run->first;
    if (glass_is_blanking(self->glass))
        self->glass->place.line = NO_INDEX;
    else
        count = MIN(count, (size_t)(self->glass->panel->longest_line_clocks + 1 - self->glass->idle_clocks));
    self->glass->idle_clocks += (int64_t)count;
    return (Placed){run->first + count, NO_INDEX};
}

static void after(void *state) {
    DeOnly *self = state;
    Glass *glass = self->glass;
    if (glass_is_blanking(glass) && !self->lines_counted) {
        self->lines_counted = true;
        measure_between(glass, V_ACTIVE, reading_count(self->rows.count, 0, 0), &self->frame_start,
                        &self->line_end);
    }
    if (glass_is_blanking(glass) || rows_are_full(&self->rows, glass->panel))
        glass_complete_frame(glass);
}

/* Until the blanking the mean line may still grow, so only the lines that have ended are sure. */
static void cut(void *state, const Mark *mark) {
    const DeOnly *self = state;
    const Glass *glass = self->glass;
    if (self->line_end.cycle <= self->line_start.cycle)
        measure_clocks(glass, H_ACTIVE, &self->line_start, mark);
    if (!self->lines_counted)
        measure_between(glass, V_ACTIVE, reading_at_least(reading_count(self->rows.count, 0, 0)),
                        &self->frame_start, mark);
    measure_frame(glass, &self->frame_start, mark,
                  glass_is_blanking(glass) ? lines_until(self, mark)
                                           : reading_count(self->rows.count - 1, 0, 0));
}

static void start(void *state, Glass *glass) {
    ((DeOnly *)state)->glass = glass;
}

const Placer de_only_placer = {sizeof(DeOnly), start, take_edges, place, after, cut, NULL};

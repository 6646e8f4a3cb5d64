/* A panel timed by DE alone: each pulse is a line, and a pause longer than any legal line ends the frame. */
#include "raster/rows.h"

#define PERIOD_KINDS 32

/* Finds the commonest line period in bounded memory (the Misra-Gries summary). */
typedef struct {
    int64_t clocks[PERIOD_KINDS];
    uint32_t counts[PERIOD_KINDS];
    bool in_doubt;
} Periods;

typedef struct {
    Glass *glass;
    Rows rows;
    Mark frame_start;
    Mark line_start;
    Mark line_end;
    int64_t idle_clocks; /* For which DE has been known to be inactive. */
    bool lines_counted;  /* The frame's picture has ended. */
    Periods periods;
} DeOnly;

static void count_period(Periods *periods, Reading clocks) {
    size_t slot = PERIOD_KINDS;
    for (size_t i = 0; i < PERIOD_KINDS; i++) {
        if (periods->clocks[i] == (int64_t)clocks.value) {
            slot = i;
            break;
        }
        slot = periods->counts[i] == 0 ? MIN(slot, i) : slot;
    }
    periods->in_doubt |= !clocks.exact;
    for (size_t i = 0; slot == PERIOD_KINDS && i < PERIOD_KINDS; i++)
        periods->counts[i]--;
    if (slot < PERIOD_KINDS) {
        periods->clocks[slot] = (int64_t)clocks.value;
        periods->counts[slot]++;
    }
}

static Reading lines_in(const Periods *periods, Reading clocks) {
    size_t commonest = 0;
    for (size_t i = 1; i < PERIOD_KINDS; i++)
        commonest = periods->counts[i] > periods->counts[commonest] ? i : commonest;
    const double period = periods->counts[commonest] > 0 ? (double)periods->clocks[commonest] : NAN;
    const double low = round(clocks.low / (period + periods->in_doubt));
    const double high = round(clocks.high / (period - periods->in_doubt));
    return (Reading){round(clocks.value / period), low, high, .exact = low == high};
}

static bool is_blanking(const DeOnly *self) {
    return self->idle_clocks > self->glass->panel->longest_line_clocks;
}

static void begin_frame(DeOnly *self, Mark start) {
    Glass *glass = self->glass;
    measure_frame(glass, &self->frame_start, &start,
                  lines_in(&self->periods, interval_clocks(glass, &self->frame_start, &start)));
    glass_begin_frame(glass, &start);
    self->frame_start = start;
    self->rows = (Rows){0};
    self->periods = (Periods){0};
    self->lines_counted = false;
}

static void begin_line(DeOnly *self, Mark start) {
    Glass *glass = self->glass;
    if (is_blanking(self) && start.epoch == glass->epoch) {
        begin_frame(self, start);
    } else if (interval_is_whole(glass, &self->line_start, &start)) {
        measure_line(glass, &self->line_start, &start);
        count_period(&self->periods, interval_clocks(glass, &self->line_start, &start));
    }
    rows_begin(&self->rows, glass);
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
        self->idle_clocks = 0;
        return de ? rows_place(&self->rows, self->glass, run) : (Placed){run->end, NO_INDEX};
    }
    size_t count = run->end - run->first;
    if (is_blanking(self))
        self->glass->place.line = NO_INDEX;
    else
        count = MIN(count, (size_t)(self->glass->panel->longest_line_clocks + 1 - self->idle_clocks));
    self->idle_clocks += (int64_t)count;
    return (Placed){run->first + count, NO_INDEX};
}

static void after(void *state) {
    DeOnly *self = state;
    Glass *glass = self->glass;
    if (is_blanking(self) && !self->lines_counted) {
        self->lines_counted = true;
        if (interval_is_whole(glass, &self->frame_start, &self->line_end))
            sink_measure(glass->sink, V_ACTIVE, reading_count(self->rows.count, 0, 0),
                         self->frame_start.place, self->line_end.time_ps);
    }
    if (is_blanking(self) || rows_are_full(&self->rows, glass->panel))
        glass_complete_frame(glass);
}

static void start(void *state, Glass *glass) {
    ((DeOnly *)state)->glass = glass;
}

const Placer de_only_placer = {sizeof(DeOnly), start, take_edges, place, after, NULL};

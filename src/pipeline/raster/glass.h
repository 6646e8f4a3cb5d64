/* What every kind of placement shares: the present place and the frame being drawn. */
#pragma once

#include "pipeline/raster/raster.h"

/* A control's edge, at the first cycle that sees it. */
typedef struct {
    int64_t cycle;
    int64_t time_ps;
    int64_t epoch; /* An interval is measured only between marks of one epoch. 0 is never one. */
    bool in_doubt; /* It may have come a cycle earlier. */
    bool is_cut;   /* No edge, but the first cycle that the trace does not show, with the time of the last. */
    Place place;   /* Of an interval that begins here. */
} Mark;

typedef struct {
    const Wiring *wiring;
    const Panel *panel;
    const MeasurementSink *sink;
    LinkTiming timing;
    RasterListener listener;
    bool has[CONTROL_COUNT]; /* Which controls the trace has. */
    bool has_needed_controls;
    bool doubt_both_ways; /* The video pins come from several instruments, or the clock is recovered. */
    double clock_hz;      /* For a trace with one row per cycle; else 0. */
    uint32_t slow_level;
    uint32_t slow_unknown;

    int64_t epoch;         /* Counts on whenever a control becomes unknown or known, and at each break. */
    uint32_t unknown_pins; /* Of the controls and the clock. */

    /* While a clock stop may be a stall or a restart: the first cycle after it, or else NO_INDEX. */
    int64_t stop_cycle;
    const MeasurementSink *across_stop;
    bool completes_after_stop;

    int64_t idle_clocks; /* For which DE has been known to be inactive, on a panel timed by DE alone. */
    Place place;
    bool row_in_doubt; /* The capture cannot tell where the present row starts, or which it is. */
    int64_t frames_begun;
    int64_t whole_frames;
    bool any_line_measured;
    bool any_pixel_in_doubt;

    Frame frame;
    bool drawing; /* The frame has not been handed on. */
    uint32_t colour_bits[WORD_LIMIT];
    uint32_t zero_bits[WORD_LIMIT];
} Glass;

/* With DE alone, a pause longer than any legal line ends the frame. */
static inline bool glass_is_blanking(const Glass *glass) {
    return glass->idle_clocks > glass->panel->longest_line_clocks;
}

bool glass_init(Glass *glass, const Wiring *wiring, const MeasurementSink *sink, RasterListener listener,
                Error *error);

/* Takes the straps' levels of now. Outside a frame they apply at once. */
void glass_set_slow_pins(Glass *glass, uint32_t level, uint32_t unknown);

/* Starts a frame, with the straps as they are now, and gives `start` its place. The last frame must have
 * ended. */
void glass_begin_frame(Glass *glass, Mark *start);

/* Starts the picture afresh where no frame start is known. */
void glass_begin_picture(Glass *glass, int64_t time_ps);

/* All the frame's lines have arrived, or as many as there will be. Does nothing the second time. */
void glass_complete_frame(Glass *glass);

/* The frame breaks off, and no mark so far is good any more. */
void glass_abandon_frame(Glass *glass);

/* Draws the run's cycles into the row of its place, from `column` on. */
void glass_draw(Glass *glass, const Run *run, unsigned column);

/* Draws them, and checks what must hold of displayed pixels. */
void glass_display(Glass *glass, const Run *run, unsigned column);

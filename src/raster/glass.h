/* What every kind of placement shares: the present place and the frame being drawn. */
#pragma once

#include "raster/raster.h"

/* A control's edge, at the first cycle that sees it. */
typedef struct {
    int64_t cycle;
    int64_t time_ps;
    int64_t epoch; /* An interval is measured only between marks of one epoch. 0 is never one. */
    bool in_doubt; /* It may have come a cycle earlier. */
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
    bool doubt_both_ways; /* The video pins come from several instruments. */
    double clock_hz;      /* For a trace with one row per cycle; else 0. */
    uint32_t slow_level;
    uint32_t slow_unknown;

    int64_t epoch; /* Counts on whenever a control becomes unknown or known, and at each break. */
    bool any_control_unknown;

    Place place;
    int64_t frames_begun;
    int64_t whole_frames;
    bool any_line_measured;

    Frame frame;
    bool drawing; /* The frame has not been handed on. */
    uint32_t colour_bits[WORD_LIMIT];
    uint32_t zero_bits[WORD_LIMIT];
} Glass;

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

/* The frame breaks off. If the clock stopped, what was found in it is excused and start-up applies again. */
void glass_abandon_frame(Glass *glass, bool clock_stopped);

/* Draws the run's cycles into the row of its place, from `column` on. */
void glass_draw(Glass *glass, const Run *run, unsigned column);

/* Draws them, and checks what must hold of displayed pixels. */
void glass_display(Glass *glass, const Run *run, unsigned column);

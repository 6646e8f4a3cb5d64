/* Lines and frames that HSYNC and VSYNC start, and all that is measured between the syncs alone. */
#pragma once

#include "pipeline/raster/placement.h"

/* How far a count of lines may be off, where a sync changed in the same sample as the clock. */
typedef struct {
    int fewer;
    int more;
} LineDoubt;

/* What a placement does at the syncs' edges. */
typedef struct {
    void *state;
    void (*line_ends)(void *state, const Mark *next_start);
    void (*line_begins)(void *state);
    /* `lines` is NaN if it is not known. */
    void (*frame_ends)(void *state, const Mark *next_start, Reading lines);
} SyncEvents;

typedef struct {
    Glass *glass;
    SyncEvents events;
    Mark pulse_start[2]; /* Of HSYNC and VSYNC. */
    bool in_pulse[2];
    Mark hsync_end;
    Mark line_start;
    Mark frame_start;
    int64_t line; /* -1 before line 0 of the frame or, with no frame start, before the first seen. */
    LineDoubt doubt;

    /* The latest of each; NaN before the first. */
    Reading line_period;
    Reading hsync_width;
    Reading vsync_width;

    /* Where in its line VSYNC's pulse started, and the HSYNC pulses since. */
    int64_t vsync_offset_clocks;
    int64_t hsyncs_in_vsync;
} Syncs;

void syncs_start(Syncs *syncs, Glass *glass, SyncEvents events);
void syncs_take_edges(Syncs *syncs, const Edges *edges);
void syncs_cut(const Syncs *syncs, const Mark *cut);

/* The number of the present line, with its doubt. */
Reading syncs_line_number(const Syncs *syncs);

/* Whether lines have been counted without fail from the frame's start to this mark. */
bool syncs_counted_to(const Syncs *syncs, const Mark *mark);

/* The lines that the frame has begun before a cut, or NaN. */
Reading syncs_lines_until(const Syncs *syncs, const Mark *cut);

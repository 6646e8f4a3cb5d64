/* Tells a stall, after which the frame goes on where it was, from a restart. docs/rules.md has the test. */
#pragma once

#include "pipeline/raster/placement.h"

#define REMEMBERED_LINES 16

typedef enum {
    STOP_UNDECIDED,
    STOP_WAS_STALL,
    STOP_WAS_RESTART,
    STOP_IN_DOUBT, /* The trace ends, or began too late, to show which. */
} StopKind;

/* The lines and the frame that the video has had lately. */
typedef struct {
    Mark line_start;
    Mark frame_start;
    int64_t line_clocks[REMEMBERED_LINES];
    uint64_t line_count;
    int64_t frame_clocks; /* Or 0. */
} Rhythm;

typedef struct {
    Glass *glass;
    Rhythm rhythm;
    bool any_in_doubt;

    /* Of the stop that is undecided. */
    Place place;
    int64_t time_ps;
    int64_t shortest_line;
    int64_t longest_line;
    bool at_edge;
    bool line_fitted;

    /* The lowest and the highest measurement of each quantity across it. */
    MeasurementSink holder;
    Measurement held[QUANTITY_COUNT][2];
    bool is_held[QUANTITY_COUNT];
} Stall;

void stall_init(Stall *stall, Glass *glass);

static inline bool stall_is_undecided(const Stall *stall) {
    return stall->glass->stop_cycle != NO_INDEX;
}

/* The clock runs again from `cycle`. The result is a restart, or undecided. */
StopKind stall_take_stop(Stall *stall, const ClockStop *stop, int64_t cycle);

/* What these edges say about the stop that is undecided. */
StopKind stall_decide(Stall *stall, const Edges *edges);

/* Gets every edge that the placement gets, and before it. */
void stall_follow(Stall *stall, const Edges *edges);

/* Reports or drops what was held. After anything but a stall, the video has no past. */
void stall_close(Stall *stall, StopKind kind);

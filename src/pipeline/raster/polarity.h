/* Whether each sync rests for most of its period, with or without a clock. */
#pragma once

#include "panel/measurement.h"
#include "panel/word.h"

/* In cycles or in picoseconds. A length of 0 has not been seen. */
typedef struct {
    bool has_edge;
    int64_t last_edge;
    int64_t pulse;
    bool pulse_in_start_up;
    int64_t rests[2]; /* The latest first. */
} SyncPhases;

/* Start with {0}. */
typedef struct {
    SyncPhases phases[2]; /* HSYNC and VSYNC. */
    bool seen_right[2];
} SyncPolarity;

/* One edge of a sync, at `position`. */
typedef struct {
    Control sync;
    bool starts_pulse;
    int64_t position;
    Place place;
    int64_t time_ps;
} SyncEdge;

void polarity_take_edge(SyncPolarity *polarity, const MeasurementSink *sink, SyncEdge edge);

/* No phase is measured across this point. */
void polarity_forget_edges(SyncPolarity *polarity);

/* What the syncs' own edges show where the trace has no clock, or one that is sampled too slowly:
 * the line time, the lines of a frame, the refresh rate and the polarities. */
#pragma once

#include "pipeline/raster/polarity.h"
#include "pipeline/wiring/pins.h"
#include "pipeline/wiring/wiring.h"

#define PAUSE_MEASUREMENT_LIMIT 4

typedef struct {
    int64_t start_ps; /* Of its line or frame. */
    Place place;
    bool started;
} SyncTrack;

/* A time with no line start. What it breaks counts unless the panel was being switched off. */
typedef struct {
    int64_t from_ps;
    int64_t to_ps;
    Measurement measurements[PAUSE_MEASUREMENT_LIMIT];
    size_t count;
} SyncPause;

typedef struct {
    const Wiring *wiring;
    const MeasurementSink *sink;
    double resolution_ps;
    PinState previous;
    int64_t last_clock_change_ps;
    SyncTrack tracks[2]; /* HSYNC and VSYNC. */
    SyncPolarity polarity;
    Place place;
    int64_t frames_begun;
    int64_t lines;
    int64_t last_frame_lines; /* Or 0. */
    bool start_in_doubt;
    bool any_narrow[2]; /* A pulse has lasted one sample, so others may have been missed. */

    SyncPause in_frame;         /* It is a stall if its frame has as many lines as the one beside it. */
    int64_t paused_frame_lines; /* Once that frame has ended with none before it; else 0. */
    bool any_pause_in_doubt;    /* The recording ended before that was known. */
    SyncPause pause;            /* For the caller to judge and to empty. */
} Unclocked;

void unclocked_init(Unclocked *unclocked, const Wiring *wiring, const MeasurementSink *sink);
void unclocked_take(Unclocked *unclocked, const PinBatch *batch);

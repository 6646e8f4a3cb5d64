/* What the syncs' own edges show where the trace has no clock, or one that is sampled too slowly:
 * the line time, the lines of a frame and the refresh rate. */
#pragma once

#include "panel/measurement.h"
#include "wiring/pins.h"
#include "wiring/wiring.h"

typedef struct {
    int64_t start_ps; /* Of its line or frame. */
    Place place;
    bool started;
    int64_t last_edge_ps;
    bool has_edge;
} SyncTrack;

typedef struct {
    const Wiring *wiring;
    const MeasurementSink *sink;
    double resolution_ps;
    PinState previous;
    SyncTrack tracks[2]; /* HSYNC and VSYNC. */
    Place place;
    int64_t frames_begun;
    int64_t lines;
    bool start_in_doubt;
    bool any_narrow[2]; /* A pulse has lasted one sample, so others may have been missed. */
} Unclocked;

void unclocked_init(Unclocked *unclocked, const Wiring *wiring, const MeasurementSink *sink);
void unclocked_take(Unclocked *unclocked, const PinBatch *batch);

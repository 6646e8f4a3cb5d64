/* The fourth stage: cycles become lines, frames and pixels, and their timing is measured. */
#pragma once

#include "pipeline/link/timing.h"
#include "pipeline/raster/frame.h"
#include "pipeline/wiring/wiring.h"

typedef struct {
    void *context;
    /* Gets each frame when it is whole, and each that ends before it is. Without it, no pixel is kept. */
    void (*frame)(void *context, const Frame *frame);
    /* Gets every cycle, with its place. `column` is the first one's in the picture, or NO_INDEX if the
     * panel is not known to take them. May be NULL. */
    void (*run)(void *context, const Run *run, int32_t column);
} RasterListener;

#define STOP_DOUBT_REASON "the trace does not show whether the frame goes on after a clock stop"

typedef struct Raster Raster;

Raster *raster_create(const Wiring *wiring, const MeasurementSink *sink, RasterListener listener,
                      Error *error);
void raster_free(Raster *raster);

void raster_take(Raster *raster, const CycleBatch *batch);
void raster_finish(Raster *raster);

int64_t raster_whole_frames(const Raster *raster);
int64_t raster_cycle_count(const Raster *raster);

/* Whether a clock stop may have been a stall or a restart. */
bool raster_has_stop_in_doubt(const Raster *raster);

/* Whether the capture could not tell which cycle some drawn pixel belongs to. */
bool raster_has_pixel_in_doubt(const Raster *raster);

/* Without them no frame is whole. */
bool raster_has_needed_controls(const Raster *raster);

/* The frame that is arriving, or the last that did. It has pixels only if the listener takes frames. */
const Frame *raster_frame(const Raster *raster);

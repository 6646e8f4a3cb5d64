/* Measures the clock and the pins' timing on runs of cycles. The raster calls it, since only that
 * knows where a cycle is and whether its pixel is displayed. */
#pragma once

#include "panel/measurement.h"
#include "pipeline/link/cycles.h"

typedef struct {
    const MeasurementSink *sink;
    const Panel *panel;
    double resolution_ps;
} LinkTiming;

/* Cycles of a batch that have one place. */
typedef struct {
    const CycleBatch *batch;
    size_t first;
    size_t end;
    Place place;
} Run;

/* Whether a change so soon after the clock's edge is in the same sample. */
static inline bool timing_shares_sample(const LinkTiming *timing, int32_t hold_ps) {
    return hold_ps < timing->resolution_ps / 2;
}

/* The clock, the serial lanes and the control pins. `*next_change` walks through the batch's changes. */
void timing_measure_cycles(const LinkTiming *timing, const Run *run, size_t *next_change);

/* One time for each cycle of the batch, or NO_TIME. */
void timing_measure_times(const LinkTiming *timing, const Run *run, Quantity quantity,
                          const int32_t *times_ps);

/* The colour pins, for displayed pixels. */
void timing_measure_pixels(const LinkTiming *timing, const Run *run);

/* A clock stop, as one long cycle. */
void timing_measure_stop(const LinkTiming *timing, const ClockStop *stop, Place place);

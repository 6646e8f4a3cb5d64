/* Voltages stored as one little-endian float a sample, as sigrok and Saleae do. */
#pragma once

#include "pipeline/trace/sampling.h"

typedef struct {
    SampleClock clock;
    uint32_t channel;
    uint64_t done; /* Samples. */
    uint64_t count;
    uint32_t previous_bits;
} VoltsRun;

/* Adds the changes among the buffered samples. If the stream ends early, `count` is cut to `done`. */
bool volts_read(VoltsRun *run, Stream *stream, TraceBatch *batch, Error *error);

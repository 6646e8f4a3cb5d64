/* Finding the changes in an analyser's samples, each a little-endian word of 1 to 8 bytes. */
#pragma once

#include "pipeline/trace/sampling.h"

#define SAMPLE_SIZE_LIMIT 8

typedef struct {
    SampleClock clock;
    uint32_t channel; /* Of bits 0 to 31; the next one has the rest. */
    size_t sample_size;
    uint64_t mask; /* The bits that are probes. */
    uint64_t previous;
    uint64_t done; /* Samples. */
} SampleWords;

/* Takes samples from the stream's buffer until that has no whole one left or the batch is nearly full. */
void sample_words_scan(SampleWords *words, Stream *stream, TraceBatch *batch);

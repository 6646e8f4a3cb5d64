/* Holds each whole frame against an expected picture, as one more rule. */
#pragma once

#include "base/image.h"
#include "panel/measurement.h"
#include "pipeline/raster/frame.h"
#include "pipeline/wiring/wiring.h"

typedef struct {
    const Image *expected; /* Of the panel's size. */
    unsigned tolerance;    /* By how much a colour may differ. */
    uint64_t wired;        /* The positions (see word.h) that the trace drives, on every link. */
    Image seen;
} Expectation;

/* Free `seen` afterwards. */
bool expectation_init(Expectation *expectation, const Wiring *wiring, const Image *expected,
                      unsigned tolerance, Error *error);

void expectation_check(Expectation *expectation, const Frame *frame, const MeasurementSink *sink);

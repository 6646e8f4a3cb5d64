/* Holds each whole frame against an expected picture, as one more rule. */
#pragma once

#include "base/image.h"
#include "panel/measurement.h"
#include "raster/frame.h"

typedef struct {
    const Image *expected; /* Of the panel's size. */
    unsigned tolerance;    /* By how much a colour may differ. */
    Image seen;
} Expectation;

/* Gives the panel the rule, unless it has it. Do this before anything else refers to the panel's rules. */
bool expectation_add_rule(Panel *panel, Error *error);

void expectation_check(Expectation *expectation, const Frame *frame, const MeasurementSink *sink);

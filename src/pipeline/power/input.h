/* A pin that the trace gives as a voltage, as the level rules see it. */
#pragma once

#include "panel/measurement.h"
#include "pipeline/wiring/digitiser.h"

typedef struct {
    const MeasurementSink *sink;
    char name[32];
    double cycle_ps; /* The panel's shortest clock period. */
    Digitiser digitiser;
    double volts; /* NaN where it is not known. */
} Input;

/* Whether samples are too far apart to follow something that lasts `time_ps`. They may then alias. */
static inline bool input_is_too_coarse(const Input *input, double time_ps) {
    return input->digitiser.sample_ps > time_ps;
}

/* Crossings of a voltage threshold, without the extra ones that noise makes. */
#pragma once

#include "pipeline/power/sequence.h"

/* Two crossings cancel if the voltage stays within NOISE_VOLTS, or its doubt, of the threshold between them.
 * So a crossing counts, from its own time, only once the voltage has left that band. */
typedef struct {
    double volts;
    bool settles_above; /* Staying at it counts as above too, as a supply may work there. */
    Truth above;

    /* Three steps towards the other side, each with the time that it was made. */
    bool perhaps_past;
    int64_t perhaps_ps;
    bool past;
    int64_t past_ps;
    bool surely_past;
    int64_t surely_ps;

    Moment changed; /* When `above` last did. */
} Threshold;

/* Each returns whether `above` has changed. */
bool threshold_take(Threshold *threshold, int64_t time_ps, double volts, double doubt_volts);
bool threshold_wait(Threshold *threshold, int64_t time_ps);

/* Crossings of a voltage threshold, without the extra ones that noise makes. */
#pragma once

#include "power/sequence.h"

/* Two crossings cancel if the voltage stays within NOISE_VOLTS of the threshold between them. So a crossing
 * counts, from its own time, only once the voltage has left that band. */
typedef struct {
    double volts;
    bool settles_above; /* Staying just above it counts too, as a supply may work there. */
    Truth above;
    bool crossing; /* It is on the other side, since `crossing_ps`, but still in the band. */
    int64_t crossing_ps;
} Threshold;

/* Each returns whether `above` has changed; `crossing_ps` is then the time of the change. */
bool threshold_take(Threshold *threshold, int64_t time_ps, double volts);
bool threshold_wait(Threshold *threshold, int64_t time_ps);
bool threshold_confirm(Threshold *threshold);

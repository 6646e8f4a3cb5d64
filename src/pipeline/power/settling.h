/* Tells a voltage that has come to rest from one that is on a slow edge, at any time scale. */
#pragma once

#include "base/common.h"

/* The time since it began is cut into blocks, each as long as all those before. On an edge their means
 * differ by a good share of the way that it has come; at rest they do not, noise or no noise. */
typedef struct {
    double start_volts; /* Where it came from, or NaN. */
    int64_t start_ps;
    int64_t block_start_ps;
    int64_t block_end_ps;
    int64_t time_ps; /* Up to which `integral` goes. */
    double integral;
    double mean_volts; /* Of the last whole block, or NaN. */
} Settling;

void settling_begin(Settling *settling, int64_t time_ps, double start_volts, double first_block_ps);

/* The voltage was `volts` until `time_ps`. Stops, and returns true, at the end of a block in which it was at
 * rest at `mean_volts`; call it again to go on. */
bool settling_advance(Settling *settling, int64_t time_ps, double volts);

/* Checks on every cycle that need no place in the picture: stuck, inverted and unknown controls, and unused
 * bits. */
#pragma once

#include "raster/placement.h"
#include "raster/polarity.h"

typedef struct {
    int64_t last_edge_cycle[CONTROL_COUNT];
    bool has_moved[CONTROL_COUNT];
    int64_t longest_still_clocks;
    SyncPolarity polarity;
} Watch;

/* Counts from this cycle: the first of the trace, or the first after a break. */
void watch_restart(Watch *watch, int64_t cycle);

void watch_edges(Watch *watch, const Glass *glass, const Edges *edges);

/* `de` is whether DE is active, and `unknown` the first word's unknown bits, both for the whole run. */
void watch_run(Watch *watch, const Glass *glass, const Run *run, bool de, uint32_t unknown);

void watch_finish(const Watch *watch, const Glass *glass);

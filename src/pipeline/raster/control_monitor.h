/* Checks on every cycle that need no place in the picture: stuck, inverted and unknown controls, and unused
 * bits. */
#pragma once

#include "pipeline/raster/placement.h"
#include "pipeline/raster/polarity.h"

typedef struct {
    int64_t last_edge_cycle[CONTROL_COUNT];
    bool has_moved[CONTROL_COUNT];
    int64_t longest_still_clocks;
    double cycle_ps; /* Lately; only for a monitor. */
    SyncPolarity polarity;
} ControlMonitor;

/* Counts from this cycle: the first of the trace, or the first after a break. */
void monitor_restart(ControlMonitor *monitor, int64_t cycle);

void monitor_edges(ControlMonitor *monitor, const Glass *glass, const Edges *edges);

/* `de` is whether DE is active, and `unknown` the first word's unknown bits, both for the whole run. */
void monitor_run(ControlMonitor *monitor, const Glass *glass, const Run *run, bool de, uint32_t unknown);

void monitor_finish(const ControlMonitor *monitor, const Glass *glass);

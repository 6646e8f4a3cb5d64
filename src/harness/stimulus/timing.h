/* All that shapes a line or a frame of video: a mode, and what happens within each cycle. */
#pragma once

#include "analysis/mode/mode.h"

#define PIN_GROUP_DATA CONTROL_COUNT /* The other groups are the Controls. */
#define PIN_GROUP_COUNT (CONTROL_COUNT + 1)

/* When a group of parallel pins changes. */
typedef struct {
    enum { AT_SHARE_OF_CYCLE, AT_HOLD_PS, AT_SETUP_PS } kind;
    double value;
} PinChange;

typedef struct {
    Mode mode;              /* On a panel with a fixed placement a porch may be negative. */
    int vsync_lead_clocks;  /* By which VSYNC starts before an HSYNC pulse does. */
    int vsync_extra_clocks; /* Added to its whole lines. */
    double odd_cycle_ps;    /* The length of one cycle in each line, or 0. */
    double high_share;      /* Of a cycle, for which the clock is high. */
    PinChange changes[PIN_GROUP_COUNT];
    double spread_share; /* By which the cycles are longer and shorter in turn, */
    double spread_hz;    /* at this rate. */
    double skew_bits;
    double edge_ps;
    double swing_volts;
    double common_volts;
    bool unknown_pixel;
    bool unused_bit;
    bool needs_data_edge; /* What it is to show is measured only where the picture changes. */
} Timing;

/* The mode with the best place for every edge and level. */
Timing timing_typical(const Panel *panel, const Mode *mode, bool serial);

/* Gives the quantity this value. A count moves the nearest field, which may leave the mode impossible, and
 * what follows from the clock is left to fit_timing. */
void timing_set(Timing *timing, const Panel *panel, Quantity quantity, double value);

#define TIMING_MEASUREMENT_LIMIT 3

/* What a check would measure of a stimulus that has this timing throughout. Returns how many there are. */
size_t timing_measure(const Timing *timing, const Panel *panel, Quantity quantity, Measurement *measurements);

/* How far, in clocks and lines, the timing is from one that can be sent. 0 if it can. */
double timing_impossibility(const Timing *timing, const Panel *panel);

/* Refuses, with the numbers, a timing that cannot be sent. */
bool timing_check(const Timing *timing, const Panel *panel, Error *error);

/* A VSYNC pulse of under a line, which a Mode cannot hold, starts a frame too. */
static inline bool timing_starts_frames(const Timing *timing, const Panel *panel) {
    return panel->placement.type != PLACED_BY_DE_ONLY || mode_starts_frames(panel, &timing->mode);
}

static inline double timing_cycle_ps(const Timing *timing) {
    return PS_PER_SECOND / timing->mode.clock_hz;
}

/* By how much its odd cycle lengthens a line. */
static inline double timing_odd_extra_ps(const Timing *timing) {
    return timing->odd_cycle_ps > 0 ? timing->odd_cycle_ps - timing_cycle_ps(timing) : 0;
}

static inline double timing_line_ps(const Timing *timing) {
    return axis_total(&timing->mode.h) * timing_cycle_ps(timing) + timing_odd_extra_ps(timing);
}

/* From the sampling edge, in a cycle of this length. */
static inline double pin_change_ps(PinChange change, double cycle_ps) {
    return change.kind == AT_SHARE_OF_CYCLE ? change.value * cycle_ps
           : change.kind == AT_HOLD_PS      ? change.value
                                            : cycle_ps - change.value;
}

/* An LVDS pair's swing, its common mode and the range of its wires, by the levels at which they settle. */
#pragma once

#include "pipeline/power/gauge.h"
#include "pipeline/power/input.h"
#include "pipeline/power/phase.h"

/* Follows a wire only as far as it goes and stays, which overshoot does not. */
typedef struct {
    bool is_known;
    double volts; /* The present value, and since when. */
    int64_t since_ps;
    int64_t block_since_ps;
    Extremes block;
    bool has_level;
    double level_volts;
    Gauge range;
} PairWire;

/* Start with {0}. */
typedef struct {
    PairWire wires[3]; /* The third is their mean. */
    Phase phase;
    int sign;      /* Of the present level; 0 while the pair is idle or not known. */
    bool is_whole; /* The level began straight from the other one. */
    bool is_quiet; /* The difference has been near 0 since `quiet_since_ps`. */
    int64_t quiet_since_ps;
    Gauge swing;
    Gauge least_swing; /* From samples too far apart to show where a bit settles. */
} Pair;

/* Call this whenever either wire has changed. */
void pair_take(Pair *pair, const Input *plus, const Input *minus, int64_t time_ps);

/* One high or low stretch of a fast signal, in constant memory, and the level at which it settles. */
#pragma once

#include "base/common.h"

#define PHASE_POINTS 256

typedef struct {
    int64_t time_ps;
    double volts;
    bool follows_gap; /* Points before it were dropped. */
} PhasePoint;

/* The points at both ends, where the edges are, are all kept. */
typedef struct {
    PhasePoint points[PHASE_POINTS];
    size_t count;
} Phase;

typedef struct {
    double volts;
    double spread_volts;
    double length_ps; /* Of the part that it was read from. */
} SettledLevel;

void phase_add(Phase *phase, int64_t time_ps, double volts);

/* The median of the later part, after the overshoot and before the next edge. The phase has a point. */
SettledLevel phase_level(const Phase *phase, int64_t end_ps);

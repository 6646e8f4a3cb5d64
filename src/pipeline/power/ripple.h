/* Ripple over a sliding window, in constant time for each sample and in constant memory. */
#pragma once

#include "base/units.h"

/* The window moves in this many steps. Samples within a step are kept as their extremes. */
#define RIPPLE_STEPS 1000

/* One period of mains hum. */
#define RIPPLE_WINDOW_PS (20 * PS_PER_MS)

/* Over some stretch of time. Two of them join into that of both stretches. */
typedef struct {
    double lowest;
    double highest;
    double rise; /* The largest from an earlier value to a later one. */
    double fall;
} Swing;

typedef struct {
    int64_t last_step; /* The step in which its last value ended. */
    Swing swing;
} RippleStep;

/* A queue made of two stacks, so that the swing of all that it holds is always at hand. Start with {0}. */
typedef struct {
    RippleStep newer[RIPPLE_STEPS + 2];
    size_t newer_count;
    Swing newer_swing;
    /* The oldest is last. Each has the swing from it to the newest of them. */
    RippleStep older[RIPPLE_STEPS + 2];
    size_t older_count;
    bool started;
    double volts; /* The present value. */
    int64_t step; /* The present step. */
    Swing step_swing;
} Ripple;

/* Returns the smaller of the largest rise and the largest fall in the window that ends now. */
double ripple_take(Ripple *ripple, int64_t time_ps, double volts);

void ripple_reset(Ripple *ripple);

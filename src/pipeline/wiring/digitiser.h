/* Learns from a channel's values how far its instrument may be off: their grid and its noise. */
#pragma once

#include "base/common.h"

#include <math.h>

/* The changes that it takes to know both. */
#define LEARNING_CHANGES 256

#define BEND_OCTAVES 24

/* Both are 0 for an exact voltage. */
typedef struct {
    double steps_volts; /* Two steps of the grid. */
    double noise_volts; /* The most that noise adds to one sample. */
} Doubt;

typedef struct {
    double sample_ps; /* 0 for a simulation. */
    double volts;
    int64_t time_ps;
    double slope_volts; /* From the sample before. */
    double change_volts;
    uint64_t change_count;

    double step_volts; /* The smallest change. */
    uint64_t step_count;
    uint64_t flicker_count; /* Steps that were undone at once. */
    bool has_odd_digits;    /* A value is no whole number of millivolts. */
    bool has_four_digits;

    /* Second differences, which a ramp does not have, by their size. */
    double bend_squares[BEND_OCTAVES];
    double bend_counts[BEND_OCTAVES];

    Doubt doubt;
} Digitiser;

void digitiser_init(Digitiser *digitiser, double sample_ps);
void digitiser_take(Digitiser *digitiser, int64_t time_ps, double volts);

/* Of a value near `volts`, as far as it is known yet. */
Doubt digitiser_doubt(const Digitiser *digitiser, double volts);

/* What can wait is judged only once this is false, or at the end. */
static inline bool digitiser_is_learning(const Digitiser *digitiser) {
    return digitiser->sample_ps > 0 && digitiser->change_count < LEARNING_CHANGES;
}

/* How far one sample may be off. */
static inline double doubt_volts(Doubt doubt) {
    return fmax(doubt.steps_volts, doubt.noise_volts);
}

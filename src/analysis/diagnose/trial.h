/* Runs the sample, rewired, through a raster and a judge of its own. */
#pragma once

#include "analysis/diagnose/rewiring.h"
#include "pipeline/wiring/wiring.h"

/* The cycles of the sample that the panel took for one row. */
typedef struct {
    size_t first;
    size_t count;
    int32_t row; /* NO_INDEX if its frame's start was not seen. */
} Span;

typedef struct {
    const Sample *sample;
    bool broken[QUANTITY_COUNT]; /* Of those that a mode settles. */
    unsigned broken_count;
    double usual[QUANTITY_COUNT];
    StrapLevels straps;
    StrapSetting setting;
    Span *spans; /* Only rows of about the panel's width. */
    size_t span_count;
    size_t span_capacity;
} Trial;

/* Start with {0}. A trial may be run again; free it once. False if memory ran out. */
bool trial_run(Trial *trial, const Wiring *wiring, const Sample *sample, const Rewiring *rewiring);
void trial_free(Trial *trial);

/* Whether it saw enough lines to say anything of them. */
bool trial_has_lines(const Trial *trial);

static inline bool trial_is_legal(const Trial *trial) {
    return trial->broken_count == 0 && trial_has_lines(trial);
}

/* Whether a mode settles the quantity, on some panel. */
static inline bool quantity_is_of_mode(Quantity quantity) {
    return quantity == CLOCK_FREQUENCY || (quantity >= H_PERIOD && quantity <= V_START);
}

/* A measured clock, without the digits that rounding of its edges has added. */
static inline double round_clock_hz(double clock_hz) {
    const double step_hz = clock_hz >= 1e6 ? 1000 : 1;
    return fmax(round(clock_hz / step_hz) * step_hz, 1);
}

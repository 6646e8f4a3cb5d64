/* The clock's rise and fall times, from 10 % to 90 % of its own swing. */
#pragma once

#include "pipeline/power/input.h"
#include "pipeline/power/phase.h"

/* Start with {0}. An edge is measured once the phase after it has shown its level. */
typedef struct {
    Phase phases[2];
    unsigned present; /* Which of them. */
    int side;         /* -1 low, 1 high, 0 not known. */
    bool is_whole;    /* The present phase began with an edge. */
    bool has_level_before;
    double level_before_volts;
} EdgeTime;

/* `switch_volts` is where the input tells low from high. */
void edge_time_take(EdgeTime *edges, const Input *clock, int64_t time_ps, double switch_volts);

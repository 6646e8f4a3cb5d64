/* The waveforms of the supplies, the straps and the control pins. */
#pragma once

#include "harness/stimulus/plan.h"

#define SLOW_STEP_LIMIT 32

typedef struct {
    int64_t time_ps;
    double value; /* Volts, or a StrapLevel for a logic signal. */
} SlowStep;

typedef struct {
    Role role;
    bool analog;
    double levels[2];                /* The values of low and high. */
    SlowStep steps[SLOW_STEP_LIMIT]; /* In time order, the first at 0. */
    size_t step_count;

    /* PWM follows the steps, in whole periods. */
    int64_t pwm_start_ps;
    int64_t pwm_edge_count;
    int64_t pwm_stop_ps; /* Its last fall, where a rule times that; else 0. */
} SlowSignal;

/* False if the stimulus has no such signal for the role. */
bool slow_signal(SlowSignal *signal, const Plan *plan, Role role);

/* Its change of this number. Past the last, the time is INT64_MAX. */
SlowStep slow_step(const SlowSignal *signal, const Schedule *schedule, int64_t index);

/* Refuses a plan whose slow signals cannot be sent, or that has no signal at all. */
bool slow_check(const Plan *plan, Error *error);

/* When each event of the power sequence happens, and the backlight's PWM. */
#pragma once

#include "harness/stimulus/request.h"

typedef struct {
    /* By condition: when it stops to hold, and when it starts. Only with the power sequence. */
    int64_t event_ps[CONDITION_COUNT][2];
    int64_t repeat_ps; /* The sequence starts again this much later, for a rule on the time between. Or 0. */
    int64_t end_ps;    /* Where the slow signals end. The video may go on. */
    double frame_ps;   /* What a limit in frames counts. */

    int64_t pulses_ps[CONDITION_COUNT]; /* For which a control pin is low, just before it goes low for good;
                                           or 0. */

    int64_t pwm_period_ps; /* 0 if there is no PWM. */
    int64_t pwm_on_ps;

    /* A pin that is high as the trace starts, with VDD off; or ROLE_COUNT. */
    Role early_role;
    int64_t early_ps;
    bool vin_comes_first; /* VIN is valid as the trace starts. */
} Schedule;

/* `frame_ps` is the video's. Goals are met exactly, and every other rule with a margin where that can be. */
bool schedule_create(Schedule *schedule, const StimulusRequest *request, double frame_ps, Error *error);

/* Whether only the power sequence shows the quantity. */
bool schedule_needs_power(Quantity quantity);

#define PULSE_LEAD_PS PS_PER_MS

/* As a reset's is. */
static inline bool sequence_is_pulse(const Sequence *sequence) {
    return sequence->from.condition == sequence->to.condition && !sequence->from.holds &&
           sequence->from.condition >= DISP_HIGH && sequence->from.condition != PWM_RUNS;
}

int64_t schedule_interval_ps(const Schedule *schedule, const Sequence *sequence);

/* The backlight's PWM input: frequency, on time and off time. */
#pragma once

#include "pipeline/power/sequence.h"

/* One period, from a rise to the next. */
typedef struct {
    int64_t rise_ps;
    int64_t fall_ps;
    int64_t end_ps;
    bool is_measured;
} PwmPeriod;

typedef struct {
    const MeasurementSink *sink;
    double resolution_ps;
    double longest_ps; /* A longer period may be a steady level. */
    Truth level;
    bool has_rise;
    bool has_fall;
    int64_t rise_ps;
    int64_t fall_ps;

    PwmPeriod recent[3]; /* The newest is last. */
    uint64_t period_count;

    double duty; /* Of the last period, from 0 to 1; NaN before the first. */
} Pwm;

void pwm_init(Pwm *pwm, const Panel *panel, const MeasurementSink *sink, double resolution_ps);

/* For how long the pin must stay low for PWM to have stopped. */
int64_t pwm_pause_ps(const Panel *panel);

void pwm_take(Pwm *pwm, int64_t time_ps, Truth level);

/* The share of the time that the backlight is lit, at `time_ps`. An unknown level counts as lit. */
double pwm_brightness(const Pwm *pwm, int64_t time_ps);

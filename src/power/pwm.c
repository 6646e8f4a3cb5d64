#include "power/pwm.h"

#define STEADY_PS (50 * PS_PER_MS)
#define SLOW_PERIOD_LIMIT_PS (1000 * PS_PER_MS)
#define EQUAL_PERIOD_SHARE 0.01

void pwm_init(Pwm *pwm, const MeasurementSink *sink, double resolution_ps) {
    *pwm = (Pwm){.sink = sink, .resolution_ps = resolution_ps, .duty = NAN};
}

static Reading time_between(const Pwm *pwm, int64_t from_ps, int64_t to_ps) {
    return reading_time((double)(to_ps - from_ps), pwm->resolution_ps);
}

static void measure_level(const Pwm *pwm, Quantity quantity, int64_t from_ps, int64_t to_ps) {
    sink_measure(pwm->sink, quantity, time_between(pwm, from_ps, to_ps), NO_PLACE, to_ps);
}

static void measure_period(const Pwm *pwm, const PwmPeriod *period) {
    Reading time = time_between(pwm, period->rise_ps, period->end_ps);
    /* If a level lasts one sample, others like it may have been missed, and the true period be shorter. */
    if ((double)MIN(period->fall_ps - period->rise_ps, period->end_ps - period->fall_ps) <
        1.5 * pwm->resolution_ps)
        time.low = 0;
    sink_measure(pwm->sink, PWM_FREQUENCY, reading_rate(1, time), NO_PLACE, period->end_ps);
}

static void measure_slow_period(const Pwm *pwm, const PwmPeriod *period) {
    measure_period(pwm, period);
    if (period->fall_ps - period->rise_ps > STEADY_PS)
        measure_level(pwm, PWM_ON_TIME, period->rise_ps, period->fall_ps);
    if (period->end_ps - period->fall_ps > STEADY_PS)
        measure_level(pwm, PWM_OFF_TIME, period->fall_ps, period->end_ps);
}

static void take_slow_period(Pwm *pwm, PwmPeriod period) {
    const double length_ps = (double)(period.end_ps - period.rise_ps);
    const PwmPeriod *last = &pwm->slow[1];
    const bool equal = fabs(length_ps - (double)(last->end_ps - last->rise_ps)) <=
                       length_ps * EQUAL_PERIOD_SHARE + 2 * pwm->resolution_ps;
    pwm->slow_count = length_ps >= (double)SLOW_PERIOD_LIMIT_PS ? 0 : equal ? pwm->slow_count + 1 : 1;
    for (size_t i = 0; pwm->slow_count == 3 && i < COUNT_OF(pwm->slow); i++)
        measure_slow_period(pwm, &pwm->slow[i]);
    if (pwm->slow_count >= 3)
        measure_slow_period(pwm, &period);
    pwm->slow[0] = pwm->slow[1];
    pwm->slow[1] = period;
}

static void take_rise(Pwm *pwm, int64_t time_ps) {
    if (pwm->has_fall && time_ps - pwm->fall_ps <= STEADY_PS)
        measure_level(pwm, PWM_OFF_TIME, pwm->fall_ps, time_ps);
    if (pwm->has_rise) {
        const PwmPeriod period = {pwm->rise_ps, pwm->fall_ps, time_ps};
        const bool slow = MAX(period.fall_ps - period.rise_ps, time_ps - period.fall_ps) > STEADY_PS;
        pwm->duty =
            slow ? NAN : (double)(period.fall_ps - period.rise_ps) / (double)(time_ps - period.rise_ps);
        pwm->slow_count = slow ? pwm->slow_count : 0;
        if (slow)
            take_slow_period(pwm, period);
        else
            measure_period(pwm, &period);
    }
    pwm->has_rise = true;
    pwm->rise_ps = time_ps;
}

void pwm_take(Pwm *pwm, int64_t time_ps, Truth level) {
    const Truth before = pwm->level;
    if (level == before)
        return;
    if (level == TRUTH_UNKNOWN || before == TRUTH_UNKNOWN) {
        pwm_init(pwm, pwm->sink, pwm->resolution_ps);
    } else if (level == TRUTH_TRUE) {
        take_rise(pwm, time_ps);
    } else {
        if (pwm->has_rise && time_ps - pwm->rise_ps <= STEADY_PS)
            measure_level(pwm, PWM_ON_TIME, pwm->rise_ps, time_ps);
        pwm->has_fall = true;
        pwm->fall_ps = time_ps;
    }
    pwm->level = level;
}

double pwm_brightness(const Pwm *pwm, int64_t time_ps) {
    const bool steady = isnan(pwm->duty) || time_ps - MAX(pwm->rise_ps, pwm->fall_ps) > STEADY_PS;
    return steady ? pwm->level != TRUTH_FALSE : pwm->duty;
}

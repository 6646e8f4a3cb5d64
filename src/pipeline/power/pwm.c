#include "pipeline/power/pwm.h"

/* The eye sees a longer level as it is, and not as a share of the brightness. */
#define STEADY_PS (50 * PS_PER_MS)
#define SLOW_PERIOD_LIMIT_PS (1000 * PS_PER_MS)
#define ALIKE_RATIO 1.25
#define SHORTEST_PAUSE_PS (20 * PS_PER_MS)

static double longest_period_ps(const Panel *panel) {
    const Rule *frequency = panel_rule_on(panel, PWM_FREQUENCY);
    return frequency && frequency->min.value > 0 ? PS_PER_SECOND / frequency->min.value : STEADY_PS;
}

void pwm_init(Pwm *pwm, const Panel *panel, const MeasurementSink *sink, double resolution_ps) {
    *pwm = (Pwm){sink, resolution_ps, longest_period_ps(panel), .duty = NAN};
}

int64_t pwm_pause_ps(const Panel *panel) {
    return llround(fmin(fmax(longest_period_ps(panel), SHORTEST_PAUSE_PS), SLOW_PERIOD_LIMIT_PS));
}

static Reading time_between(const Pwm *pwm, int64_t from_ps, int64_t to_ps) {
    return reading_time((double)(to_ps - from_ps), pwm->resolution_ps);
}

static void measure_level(const Pwm *pwm, Quantity quantity, int64_t from_ps, int64_t to_ps) {
    sink_measure(pwm->sink, quantity, time_between(pwm, from_ps, to_ps), NO_PLACE, to_ps);
}

static void measure_period(const Pwm *pwm, const PwmPeriod *period) {
    Reading time = time_between(pwm, period->rise_ps, period->end_ps);
    const Reading high = time_between(pwm, period->rise_ps, period->fall_ps);
    sink_measure(pwm->sink, PWM_DUTY,
                 (Reading){100 * high.value / time.value, 100 * fmax(high.low, 0) / time.high,
                           fmin(100 * high.high / fmax(time.low, 1), 100), .exact = time.exact},
                 NO_PLACE, period->end_ps);
    /* If a level lasts one sample, others like it may have been missed, and the true period be shorter. */
    if ((double)MIN(period->fall_ps - period->rise_ps, period->end_ps - period->fall_ps) <
        1.5 * pwm->resolution_ps)
        time.low = 0;
    sink_measure(pwm->sink, PWM_FREQUENCY, reading_rate(1, time), NO_PLACE, period->end_ps);
}

static bool is_too_long(const Pwm *pwm, int64_t from_ps, int64_t to_ps) {
    return time_between(pwm, from_ps, to_ps).low > pwm->longest_ps;
}

static bool last_three_are_alike(const Pwm *pwm) {
    int64_t shortest_ps = INT64_MAX;
    int64_t longest_ps = 0;
    for (const PwmPeriod *period = pwm->recent; period < pwm->recent + COUNT_OF(pwm->recent); period++) {
        shortest_ps = MIN(shortest_ps, period->end_ps - period->rise_ps);
        longest_ps = MAX(longest_ps, period->end_ps - period->rise_ps);
    }
    return pwm->period_count >= COUNT_OF(pwm->recent) && longest_ps < SLOW_PERIOD_LIMIT_PS &&
           (double)longest_ps <= ALIKE_RATIO * (double)shortest_ps;
}

/* Its shorter levels were measured as they ended. */
static void measure_as_pwm(const Pwm *pwm, PwmPeriod *period) {
    if (period->is_measured)
        return;
    period->is_measured = true;
    measure_period(pwm, period);
    if (is_too_long(pwm, period->rise_ps, period->fall_ps))
        measure_level(pwm, PWM_ON_TIME, period->rise_ps, period->fall_ps);
    if (is_too_long(pwm, period->fall_ps, period->end_ps))
        measure_level(pwm, PWM_OFF_TIME, period->fall_ps, period->end_ps);
}

/* A period that is too long is a steady level being switched, unless it is one of three alike. */
static void take_period(Pwm *pwm, PwmPeriod period) {
    pwm->recent[0] = pwm->recent[1];
    pwm->recent[1] = pwm->recent[2];
    pwm->recent[2] = period;
    pwm->period_count++;
    for (size_t i = 0; i < COUNT_OF(pwm->recent) && last_three_are_alike(pwm); i++)
        measure_as_pwm(pwm, &pwm->recent[i]);
    if (!is_too_long(pwm, period.rise_ps, period.end_ps))
        measure_as_pwm(pwm, &pwm->recent[2]);
    const int64_t high_ps = period.fall_ps - period.rise_ps;
    const int64_t low_ps = period.end_ps - period.fall_ps;
    pwm->duty = MAX(high_ps, low_ps) > STEADY_PS ? NAN : (double)high_ps / (double)(high_ps + low_ps);
}

static void take_rise(Pwm *pwm, int64_t time_ps) {
    if (pwm->has_fall && !is_too_long(pwm, pwm->fall_ps, time_ps))
        measure_level(pwm, PWM_OFF_TIME, pwm->fall_ps, time_ps);
    if (pwm->has_rise)
        take_period(pwm, (PwmPeriod){pwm->rise_ps, pwm->fall_ps, time_ps, false});
    pwm->has_rise = true;
    pwm->rise_ps = time_ps;
}

void pwm_take(Pwm *pwm, int64_t time_ps, Truth level) {
    const Truth before = pwm->level;
    if (level == before)
        return;
    if (level == TRUTH_UNKNOWN || before == TRUTH_UNKNOWN) {
        *pwm = (Pwm){pwm->sink, pwm->resolution_ps, pwm->longest_ps, .duty = NAN};
    } else if (level == TRUTH_TRUE) {
        take_rise(pwm, time_ps);
    } else {
        if (pwm->has_rise && !is_too_long(pwm, pwm->rise_ps, time_ps))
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

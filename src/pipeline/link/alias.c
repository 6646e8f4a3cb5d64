#include "pipeline/link/alias.h"

/* The shortest phase of a legal clock, as a share of its period, where the panel has no limit on the duty. */
#define USUAL_SHORTEST_PHASE 0.4

#define RESOLVED_SHARE 0.45 /* Of the sample rate. */

typedef struct {
    int64_t count;
    int64_t total_ps;
    int64_t shortest_ps;
    int64_t longest_ps;
} Periods;

static double highest_legal_hz(const Sampling *sampling) {
    const Panel *panel = sampling->panel;
    const Rule *frequency = panel_rule_on(panel, CLOCK_FREQUENCY);
    const Rule *period = panel_rule_on(panel, CLOCK_PERIOD);
    if (frequency && isfinite(frequency->max.value))
        return frequency->max.value;
    if (period && period->min.value > 0)
        return PS_PER_SECOND / period->min.value;
    /* With nothing known of the panel, a steady clock that the instrument could resolve is taken to be real.
     */
    return panel->origin == ORIGIN_TRACE ? RESOLVED_SHARE * PS_PER_SECOND / sampling->resolution_ps
                                         : (double)panel->longest_frame_clocks * 60;
}

static double rate_for_every_pulse_hz(const Sampling *sampling) {
    const Rule *duty = panel_rule_on(sampling->panel, CLOCK_DUTY);
    const double shortest = duty ? fmin(duty->min.value, 100 - duty->max.value) / 100 : 0;
    return highest_legal_hz(sampling) / (shortest > 0 ? shortest : USUAL_SHORTEST_PHASE);
}

double alias_safe_rate_hz(const Sampling *sampling) {
    return sampling->serial ? 2 * SYMBOL_BITS * highest_legal_hz(sampling)
                            : rate_for_every_pulse_hz(sampling);
}

bool alias_is_certain(const Sampling *sampling) {
    return PS_PER_SECOND / sampling->resolution_ps <= highest_legal_hz(sampling);
}

static Periods find_periods(const PinState *states, size_t count, Clock clock) {
    Periods periods = {.shortest_ps = INT64_MAX};
    int64_t last_rise = -TIME_LIMIT_PS * 2;
    for (const PinState *state = states; state < states + count; state++) {
        if (!clock_follow(&clock, state) || !clock.high)
            continue;
        const int64_t period_ps = state->time - last_rise;
        last_rise = state->time;
        if (period_ps <= CLOCK_STOP_PS)
            periods = (Periods){periods.count + 1, periods.total_ps + period_ps,
                                MIN(periods.shortest_ps, period_ps), MAX(periods.longest_ps, period_ps)};
    }
    return periods;
}

bool alias_resolve(const Sampling *sampling, const PinState *states, size_t count, Clock *clock) {
    const double sample_ps = sampling->resolution_ps;
    const double rate_hz = PS_PER_SECOND / sample_ps;
    const Periods periods = find_periods(states, count, clock_start(clock->paired));
    if (periods.count == 0)
        return rate_hz > alias_safe_rate_hz(sampling);
    const double seen_hz = (double)periods.count * PS_PER_SECOND / (double)periods.total_ps;
    if (rate_hz <= seen_hz + highest_legal_hz(sampling) ||
        (sampling->serial && rate_hz <= 2 * SYMBOL_BITS * seen_hz))
        return false;
    if (sampling->gated)
        return rate_hz * USUAL_SHORTEST_PHASE > seen_hz;
    if (rate_hz > rate_for_every_pulse_hz(sampling))
        return true;
    /* A steady clock's periods differ by one sample at most. A missed pulse makes one longer than that. */
    clock->shortest_ps = periods.shortest_ps - (int64_t)(1.5 * sample_ps);
    clock->longest_ps = MIN(periods.shortest_ps + (int64_t)(1.5 * sample_ps), clock->longest_ps);
    return periods.longest_ps <= clock->longest_ps;
}

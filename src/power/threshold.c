#include "power/threshold.h"

#include "power/volts.h"

#define SETTLING_PS (10 * PS_PER_MS)

bool threshold_confirm(Threshold *threshold) {
    if (!threshold->crossing)
        return false;
    threshold->above = threshold->above == TRUTH_TRUE ? TRUTH_FALSE : TRUTH_TRUE;
    threshold->crossing = false;
    return true;
}

bool threshold_wait(Threshold *threshold, int64_t time_ps) {
    return threshold->settles_above && threshold->above == TRUTH_FALSE &&
           time_ps - threshold->crossing_ps >= SETTLING_PS && threshold_confirm(threshold);
}

bool threshold_take(Threshold *threshold, int64_t time_ps, double volts) {
    /* A supply is valid at its minimum, and it both starts and is off at the other threshold. */
    const bool at_threshold = fabs(volts - threshold->volts) <= ROUNDING_VOLTS;
    const bool above =
        at_threshold ? threshold->settles_above || threshold->above == TRUTH_FALSE : volts > threshold->volts;
    const Truth side = isnan(volts) ? TRUTH_UNKNOWN : above ? TRUTH_TRUE : TRUTH_FALSE;
    if (side == threshold->above) {
        threshold->crossing = false;
        return false;
    }
    if (side == TRUTH_UNKNOWN || threshold->above == TRUTH_UNKNOWN) {
        threshold->above = side;
        threshold->crossing = false;
        threshold->crossing_ps = time_ps;
        return true;
    }
    if (!threshold->crossing)
        threshold->crossing_ps = time_ps;
    threshold->crossing = true;
    return fabs(volts - threshold->volts) > NOISE_VOLTS + ROUNDING_VOLTS && threshold_confirm(threshold);
}

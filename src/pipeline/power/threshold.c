#include "pipeline/power/threshold.h"

#include "pipeline/power/volts.h"

#define SETTLING_PS (10 * PS_PER_MS)

static bool change_to(Threshold *threshold, Truth above, int64_t now_ps) {
    const int64_t time_ps = threshold->past ? threshold->past_ps : now_ps;
    const bool is_event = above != TRUTH_UNKNOWN && threshold->above != TRUTH_UNKNOWN;
    threshold->changed =
        (Moment){time_ps, threshold->perhaps_past ? (double)(time_ps - threshold->perhaps_ps) : 0,
                 !is_event                ? 0
                 : threshold->surely_past ? (double)MAX(threshold->surely_ps - time_ps, 0)
                                          : INFINITY};
    threshold->above = above;
    threshold->perhaps_past = threshold->past = threshold->surely_past = false;
    return true;
}

bool threshold_wait(Threshold *threshold, int64_t time_ps) {
    if (!threshold->settles_above || threshold->above != TRUTH_FALSE || !threshold->perhaps_past)
        return false;
    const int64_t settled_ps = threshold->perhaps_ps + SETTLING_PS;
    return time_ps >= settled_ps && change_to(threshold, TRUTH_TRUE, settled_ps);
}

static void note_step(bool *made, int64_t *made_ps, bool holds, int64_t time_ps) {
    if (holds && !*made)
        *made_ps = time_ps;
    *made = holds;
}

/* With coarse steps, 0 V is within the doubt of a supply's start. It then counts as off, but its start may
 * lie any time earlier. */
static bool take_first(Threshold *threshold, int64_t time_ps, double over, double doubt_volts) {
    const bool is_sure = fabs(over) >= doubt_volts;
    if (!is_sure && (over > 0 || threshold->settles_above))
        return false;
    change_to(threshold, over > 0 ? TRUTH_TRUE : TRUTH_FALSE, time_ps);
    threshold->perhaps_past = !is_sure;
    threshold->perhaps_ps = -TIME_LIMIT_PS;
    return true;
}

bool threshold_take(Threshold *threshold, int64_t time_ps, double volts, double doubt_volts) {
    /* A crossing that the recording's end leaves open may yet cancel, so nothing is known from it on. */
    if (isnan(volts))
        return threshold->above != TRUTH_UNKNOWN && change_to(threshold, TRUTH_UNKNOWN, time_ps);
    /* A supply is valid at its minimum, and it both starts and is off at the other threshold. */
    const bool at_is_above = threshold->settles_above || threshold->above == TRUTH_FALSE;
    const double over = volts - threshold->volts + (at_is_above ? ROUNDING_VOLTS : -ROUNDING_VOLTS);
    if (threshold->above == TRUTH_UNKNOWN)
        return take_first(threshold, time_ps, over, doubt_volts);
    const bool rises = threshold->above == TRUTH_FALSE;
    const double past = rises ? over : -over;
    note_step(&threshold->perhaps_past, &threshold->perhaps_ps, past > -doubt_volts, time_ps);
    note_step(&threshold->past, &threshold->past_ps, past > 0, time_ps);
    note_step(&threshold->surely_past, &threshold->surely_ps,
              past > doubt_volts || (threshold->surely_past && threshold->perhaps_past), time_ps);
    return past > fmax(NOISE_VOLTS, doubt_volts) + 2 * ROUNDING_VOLTS &&
           change_to(threshold, rises ? TRUTH_TRUE : TRUTH_FALSE, time_ps);
}

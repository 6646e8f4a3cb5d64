#include "pipeline/verdict/compare.h"

static bool is_under(double value, double limit, bool exclusive) {
    return exclusive ? value <= limit : value < limit;
}

static Comparison compare_between(const Rule *rule, Reading reading, double max, double max_slack) {
    const double min = rule->unit == UNIT_VOLTS && rule->min.value == 0 ? -NOISE_VOLTS : rule->min.value;
    const bool surely_low = is_under(reading.high, min, rule->min.exclusive);
    const bool maybe_low = is_under(reading.low, min, rule->min.exclusive);
    const bool surely_high = is_under(max + max_slack, reading.low, rule->max.exclusive);
    const bool maybe_high = is_under(max - max_slack, reading.high, rule->max.exclusive);
    /* An exact reading that touches a limit equals it, which an exclusive limit does not allow. */
    const bool touching_breaks_min = reading.exact && rule->min.exclusive;
    const bool touching_breaks_max = reading.exact && rule->max.exclusive;
    if (surely_low || (maybe_low && touching_breaks_min))
        return TOO_LOW;
    if (surely_high || (maybe_high && touching_breaks_max))
        return TOO_HIGH;
    if (reading.one_sided)
        return NOT_COMPARED;
    if ((maybe_low && !reading.exact) || (maybe_high && (!reading.exact || max_slack > 0)))
        return UNDECIDED;
    return isnan(max) ? NOT_COMPARED : WITHIN_LIMITS;
}

Comparison compare_reading(const Rule *rule, Reading reading) {
    return compare_between(rule, reading, rule->max.origin == FROM_ZERO ? rule->max.value : NAN, 0);
}

static Quantity setup_beside(Quantity quantity) {
    switch (quantity) {
    case DATA_HOLD:
        return DATA_SETUP;
    case HSYNC_HOLD:
        return HSYNC_SETUP;
    case VSYNC_HOLD:
        return VSYNC_SETUP;
    case DE_HOLD:
        return DE_SETUP;
    default:
        return quantity;
    }
}

/* Had the change come before the edge, its setup time would be under one sample. */
static Comparison allow_for_other_order(const Panel *panel, const Rule *rule, const Measurement *measurement,
                                        Comparison seen) {
    const Quantity setup = setup_beside(rule->quantity);
    const Rule *setup_rule = setup == rule->quantity ? rule : panel_rule_on(panel, setup);
    const double sample_ps = measurement->reading.high - measurement->reading.value;
    const bool would_fail =
        setup_rule && is_under(sample_ps, setup_rule->min.value, setup_rule->min.exclusive);
    if (is_violation(seen))
        return would_fail ? seen : UNDECIDED;
    return setup == rule->quantity && rule->min.value > 0 ? UNDECIDED : seen;
}

Comparison compare_measurement(const Panel *panel, const Rule *rule, const Measurement *measurement) {
    const bool relative = rule->max.origin != FROM_ZERO;
    const Comparison seen =
        compare_between(rule, measurement->reading, rule->max.value + (relative ? measurement->origin : 0),
                        relative ? measurement->origin_slack : 0);
    return measurement->may_precede_edge ? allow_for_other_order(panel, rule, measurement, seen) : seen;
}

bool compare_is_far_from_known(const Rule *rule, double value) {
    static const double far_share = 0.1;
    const Quantity quantity = rule->quantity;
    const bool is_single =
        !isnan(rule->typical) && rule->max.value - rule->min.value < 3 * KNOWN_GOOD_TOLERANCE * rule->typical;
    const double known = is_single ? rule->typical : fmin(fmax(value, rule->min.value), rule->max.value);
    return rule->is_known_good && fabs(value - known) > far_share * known &&
           (quantity == CLOCK_FREQUENCY || quantity == CLOCK_PERIOD || quantity == H_PERIOD_TIME ||
            quantity == V_REFRESH);
}

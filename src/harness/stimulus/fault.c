#include "harness/stimulus/fault.h"

#include "harness/stimulus/plan.h"

/* A time within 1 ps of a limit equals it, and each of its two edges is rounded. */
#define STEP_PS 3
#define STEP_VOLTS 0.001
#define STEP_SHARE 1e-6
#define STEP_CYCLES 4

/* The smallest step that a check is sure to see, also in samples. */
static double step_past(const StimulusRequest *request, const Timing *usual, const Rule *rule, double limit) {
    const double step_ps = STEP_PS + ceil(2 * request->resolution_ps);
    const double step_of_cycle = (step_ps + 1 + request->resolution_ps) / timing_cycle_ps(usual);
    const double cycles_timed = rule->quantity == CLOCK_FREQUENCY ? usual->mode.h.active : 1;
    switch (rule->unit) {
    case UNIT_PICOSECONDS:
        return step_ps;
    case UNIT_HERTZ:
        if (rule->quantity ==
            CLOCK_SSC_FREQUENCY) /* A turn of the modulation is dated to within a few cycles. */
            return limit * STEP_CYCLES * limit / usual->mode.clock_hz;
        return limit * fmax(STEP_SHARE, 1.1 * step_ps * limit / cycles_timed / PS_PER_SECOND);
    case UNIT_VOLTS:
        return STEP_VOLTS;
    case UNIT_PERCENT:
        return 100 * step_of_cycle * (rule->quantity == LVDS_SKEW ? SYMBOL_BITS : 1);
    case UNIT_BITS:
        return SYMBOL_BITS * step_of_cycle;
    case UNIT_FRAMES:
        return fmax(STEP_SHARE, 2 * step_ps / request->panel->electrical.nominal_frame_ps);
    default:
        return rule->quantity == V_SYNC_WIDTH ? 1.0 / axis_total(&usual->mode.h) : 1;
    }
}

static double value_past(const StimulusRequest *request, const Timing *usual, const Rule *rule,
                         FaultSide side) {
    Measurement measurements[TIMING_MEASUREMENT_LIMIT];
    timing_measure(usual, request->panel, rule->quantity, measurements);
    const Limit *limit = side == SIDE_LOW ? &rule->min : &rule->max;
    const double outwards = side == SIDE_LOW ? -1 : 1;
    double value = limit->value + (limit->origin == FROM_ZERO ? 0 : measurements->origin);
    if (rule->unit == UNIT_VOLTS && side == SIDE_LOW && value == 0)
        value = -NOISE_VOLTS;
    if (unit_is_raster_count(rule->unit) && rule->quantity != V_SYNC_WIDTH)
        return outwards * (limit->exclusive ? ceil(outwards * value) : floor(outwards * value) + 1);
    if (limit->exclusive && rule->unit == UNIT_PICOSECONDS && request->resolution_ps == 0)
        return value;
    value += outwards * step_past(request, usual, rule, value);
    return rule->unit == UNIT_PICOSECONDS ? outwards * ceil(outwards * value) : value;
}

/* A pulse of no length is not seen, and only a time between two events or a voltage can be negative. */
static bool can_be_sent(const Rule *rule, double value) {
    const Quantity quantity = rule->quantity;
    const bool is_supply_ramp = quantity == POWER_SEQUENCE && condition_pin(rule->sequence.from.condition) ==
                                                                  condition_pin(rule->sequence.to.condition);
    const bool may_be_zero = quantity == H_BACK_PORCH || quantity == H_FRONT_PORCH ||
                             quantity == H_ENABLE_START || quantity == V_BACK_PORCH ||
                             quantity == V_FRONT_PORCH || quantity == V_START || is_supply_ramp;
    const bool may_be_negative = (quantity == POWER_SEQUENCE && !is_supply_ramp) ||
                                 rule->unit == UNIT_VOLTS || quantity == H_BACK_PORCH_AFTER_SYNC ||
                                 quantity == V_BACK_PORCH_AFTER_SYNC;
    return isfinite(value) && (value > 0 || may_be_negative || (value == 0 && may_be_zero));
}

static bool choose_value(const StimulusRequest *request, const Timing *usual, double *value, Error *error) {
    const Rule *rule = request->fault;
    const bool has_min = isfinite(rule->min.value) && request->fault_side != SIDE_HIGH;
    const bool has_max = isfinite(rule->max.value) && request->fault_side != SIDE_LOW;
    if (!has_min && !has_max)
        return FAIL(error, "%s has no %s limit", rule->id,
                    request->fault_side == SIDE_LOW ? "lower" : "upper");
    if (has_min && can_be_sent(rule, *value = value_past(request, usual, rule, SIDE_LOW)))
        return true;
    if (has_max && can_be_sent(rule, *value = value_past(request, usual, rule, SIDE_HIGH)))
        return true;
    return FAIL(error, "no signal can break %s there: it would have to be %s", rule->id,
                label_value(*value, rule->unit).text);
}

static bool serves(const StimulusRequest *request, const StrapLevels *levels) {
    const StrapSetting setting = straps_resolve(&request->panel->straps, levels);
    return request->fault->quantity == STRAP_UNDEFINED ? setting.undefined != 0
                                                       : setting.mapping->zero_bits && !setting.undefined;
}

/* Changes as few of the straps that the user left alone as it can, and uses x only as a last resort. */
static bool choose_straps(StimulusRequest *request, Error *error) {
    const size_t count = request->panel->straps.count;
    const StrapLevels asked = request->straps;
    size_t best_cost = SIZE_MAX;
    for (unsigned combination = 0; combination < 1u << 2 * count; combination++) {
        StrapLevels levels = asked;
        size_t cost = 0;
        for (size_t i = 0; i < count; i++) {
            if (!(request->straps_given >> i & 1))
                levels.of[i] = (StrapLevel)(combination >> 2 * i & 3);
            cost += levels.of[i] == STRAP_UNKNOWN ? STRAP_LIMIT + 1 : levels.of[i] != asked.of[i];
        }
        if (cost < best_cost && serves(request, &levels)) {
            best_cost = cost;
            request->straps = levels;
        }
    }
    return best_cost < SIZE_MAX || FAIL(error, "%s cannot be broken with these straps", request->fault->id);
}

/* Takes a pin just out of its level. A video pin comes last, since it can be held only with no link. */
static bool choose_pin_level(StimulusRequest *request, Error *error) {
    const Panel *panel = request->panel;
    for (Role role = ROLE_COUNT; role-- > ROLE_CONTROL;) {
        const InputLevels *levels = role_levels(panel, role);
        const bool is_strap = role >= ROLE_STRAP && role < ROLE_SLOW;
        if (!role_on_panel(panel, role) || !levels->stated || (role >= ROLE_COLOUR && role < ROLE_STRAP))
            continue;
        const double supply = panel->electrical.supplies[levels->supply].nominal_volts;
        const bool is_high = !is_strap || request->straps.of[role - ROLE_STRAP] == STRAP_HIGH;
        request->pin_volts[role] = is_high ? voltage_at(levels->high_min, supply) - STEP_VOLTS
                                           : voltage_at(levels->low_max, supply) + STEP_VOLTS;
        return true;
    }
    return FAIL(error, "%s states the levels of no input, so %s cannot be judged", panel->name,
                request->fault->id);
}

bool fault_add_goal(StimulusRequest *request, const Timing *usual, Error *error) {
    const Rule *rule = request->fault;
    const Quantity quantity = rule->quantity;
    if (request->goal_count == GOAL_LIMIT)
        return FAIL(error, "a fault and the set values are more than the limit of %d", GOAL_LIMIT);
    if (quantity == POWER_SEQUENCE && !rule->sequence.known)
        return FAIL(error, "%s cannot be judged, so it has no fault: its events are not known", rule->id);
    if (rule->unit == UNIT_NONE && request->fault_side != SIDE_EITHER)
        return FAIL(error, "%s has no lower or upper limit", rule->id);
    Goal *goal = &request->goals[request->goal_count++];
    *goal = (Goal){quantity, rule, 1};
    if (quantity == STRAP_UNDEFINED || quantity == LVDS_UNUSED_BITS)
        return choose_straps(request, error);
    if (quantity == LEVEL_LOGIC)
        return choose_pin_level(request, error);
    return rule->unit == UNIT_NONE || choose_value(request, usual, &goal->value, error);
}

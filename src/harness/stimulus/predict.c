#include "harness/stimulus/predict.h"

#include "harness/stimulus/slow.h"
#include "pipeline/power/volts.h"
#include "pipeline/verdict/compare.h"
#include "pipeline/verdict/figure.h"

/* One odd line leaves most of a frame's quantities as they usually are. */
static size_t measure_frame_with_odd_line(const Plan *plan, Quantity quantity, Measurement *measurement) {
    const Panel *panel = plan->request.panel;
    const Mode *usual = &plan->usual.mode;
    const int other_lines = axis_total(&usual->v) - 1;
    const double frame_ps = other_lines * timing_line_ps(&plan->usual) + timing_line_ps(&plan->odd);
    const long line_worth = lround((double)axis_total(&plan->odd.mode.h) / axis_total(&usual->h));
    *measurement =
        (Measurement){quantity, reading_rate(1, reading_time(frame_ps, 0)), NO_PLACE, .origin = NAN};
    if (quantity == V_PERIOD)
        measurement->reading = reading_count(other_lines + line_worth, 0, 0);
    const int line_limit = plan->request.line_limit;
    if (line_limit > 0 && line_limit <= (int64_t)(plan->request.frame + 1) * axis_total(&usual->v))
        return 0;
    return quantity == V_REFRESH || (quantity == V_PERIOD && panel->placement.type == PLACED_BY_DE_ONLY);
}

/* Between the usual timing and the odd one. */
static void measure_change_of_clock(const Plan *plan, Measurement *measurement) {
    const double usual_ps = timing_cycle_ps(&plan->usual);
    const double odd_ps = timing_cycle_ps(&plan->odd);
    const double percent = 100 * fabs(odd_ps - usual_ps) / (odd_ps + usual_ps);
    measurement->reading = measurement->quantity == CLOCK_JITTER
                               ? reading_time(fabs(odd_ps - usual_ps), 0)
                               : (Reading){percent, percent, percent, .exact = true};
}

size_t predict_video(const Plan *plan, Quantity quantity, Measurement *measurements) {
    const StimulusRequest *request = &plan->request;
    if (!form_shows(request->form, request->panel, quantity) ||
        (request->without_de && (quantity_info(quantity)->needs & NEEDS_DE)))
        return 0;
    const bool has_only_odd_frame = plan->scope == SCOPE_FRAME && request->frames == 1 && !request->power;
    const bool usual_is_unseen =
        plan->scope == SCOPE_ALL || (has_only_odd_frame && quantity >= V_PERIOD && quantity <= V_START);
    const size_t count =
        usual_is_unseen ? 0 : timing_measure(&plan->usual, request->panel, quantity, measurements);
    if (plan->scope == SCOPE_LINE && quantity_scope(quantity) == SCOPE_FRAME)
        return count + measure_frame_with_odd_line(plan, quantity, measurements + count);
    const size_t odd_count = timing_measure(&plan->odd, request->panel, quantity, measurements + count);
    if (count > 0 && (quantity == CLOCK_JITTER || quantity == CLOCK_SSC_DEVIATION))
        measure_change_of_clock(plan, measurements);
    return count + odd_count;
}

static bool breaks(const Rule *rule, Reading reading) {
    return is_violation(compare_reading(rule, reading));
}

/* The most clocks for which a sync or enable that the panel needs has no edge, within the frames. */
static int64_t longest_still_clocks(const Panel *panel, const Mode *mode) {
    const int64_t line = axis_total(&mode->h);
    const int64_t vsync = MAX(mode->v.sync, axis_total(&mode->v) - mode->v.sync) * line;
    const int64_t de = (axis_total(&mode->v) - mode->v.active + 1) * line - mode->h.active;
    const PlacementType placement = panel->placement.type;
    return MAX(placement == PLACED_BY_DE_ONLY ? 0 : vsync, placement == PLACED_FIXED ? 0 : de) - 1;
}

static bool breaks_stuck(const Plan *plan, const Rule *rule) {
    const StimulusRequest *request = &plan->request;
    const Timing *timing = plan->scope == SCOPE_FRAME ? &plan->odd : &plan->usual;
    const bool has_frames = request->form != FORM_NONE && request->line_limit == 0;
    return breaks(rule,
                  reading_count(MAX(plan->still_clocks,
                                    has_frames ? longest_still_clocks(request->panel, &timing->mode) : 0),
                                0, 0));
}

/* A stuck signal leaves the last frame open for as long as it lasts. */
static bool breaks_open_frame(const Plan *plan, const Rule *rule) {
    const Panel *panel = plan->request.panel;
    const Timing *timing = plan->scope == SCOPE_FRAME && plan->request.frame == plan->request.frames - 1
                               ? &plan->odd
                               : &plan->usual;
    const Mode *mode = &timing->mode;
    const int64_t line = axis_total(&mode->h);
    const bool by_de = panel->placement.type == PLACED_BY_DE_ONLY;
    const int64_t last_edge = by_de ? (mode->v.active - 1) * line + mode->h.active : mode->v.sync * line;
    const double clocks = (double)(last_edge + plan->still_clocks + 1);
    const double lines = by_de ? round(clocks / (double)line) : ceil(clocks / (double)line);
    if (plan->still_clocks == 0)
        return false;
    if (rule->quantity == V_REFRESH)
        return breaks(rule,
                      reading_rate(1, reading_at_least(reading_time(clocks * timing_cycle_ps(timing), 0))));
    const int before_porch = rule->quantity == V_FRONT_PORCH ? axis_total(&mode->v) - mode->v.front_porch : 0;
    return (rule->quantity == V_PERIOD || rule->quantity == V_FRONT_PORCH) &&
           breaks(rule, reading_at_least(reading_count((int64_t)lines - before_porch, 0, 0)));
}

static bool breaks_polarity(const Plan *plan) {
    const Mode *mode = &plan->usual.mode;
    return plan->request.form != FORM_NONE &&
           (2 * mode->h.sync > axis_total(&mode->h) ||
            (2 * mode->v.sync > axis_total(&mode->v) && plan->request.frames > 1));
}

static bool breaks_sequence(const Plan *plan, const Rule *rule) {
    const Schedule *schedule = &plan->schedule;
    const Sequence *sequence = &rule->sequence;
    if (!sequence->known ||
        (sequence_is_pulse(sequence) && schedule->pulses_ps[sequence->from.condition] == 0))
        return false;
    /* A pin that is high as the trace starts falls after all that is off by then. */
    if (schedule->early_role == role_at(ROLE_SLOW, condition_pin(sequence->from.condition)) &&
        !sequence->from.holds && !sequence->to.holds && isfinite(rule->min.value))
        return true;
    /* A deep dip makes VDD invalid while all else is still on. */
    const Goal *dip = request_goal(&plan->request, supply_quantity(PIN_VDD, SUPPLY_IN_USE));
    const double valid_volts = plan->request.panel->electrical.supplies[PIN_VDD].valid_volts;
    if (dip && dip->value < valid_volts - NOISE_VOLTS - ROUNDING_VOLTS &&
        sequence->to.condition == VDD_VALID && !sequence->to.holds && !sequence->from.holds &&
        isfinite(rule->min.value))
        return true;
    /* A deeper one is a power cycle with no time off. */
    if (dip && dip->value < valid_volts / 2 - NOISE_VOLTS - ROUNDING_VOLTS &&
        sequence->from.condition == VDD_ON && !sequence->from.holds && sequence->to.condition == VDD_ON &&
        rule->min.value > 0)
        return true;
    const Reading time = reading_time((double)schedule_interval_ps(schedule, sequence), 0);
    const double unit_ps = rule->unit == UNIT_FRAMES ? schedule->frame_ps : 1;
    return breaks(rule,
                  (Reading){time.value / unit_ps, time.low / unit_ps, time.high / unit_ps, .exact = true});
}

/* Whether the supply has a value outside the rule's limits in [from, to). */
static bool breaks_range(const Plan *plan, const Rule *rule, SlowPin pin, int64_t from_ps, int64_t to_ps) {
    SlowSignal supply;
    if (!slow_signal(&supply, plan, role_at(ROLE_SLOW, pin)))
        return false;
    for (size_t i = 0; i < supply.step_count; i++) {
        const int64_t end_ps = i + 1 < supply.step_count ? supply.steps[i + 1].time_ps : INT64_MAX;
        if (MAX(supply.steps[i].time_ps, from_ps) < MIN(end_ps, to_ps) &&
            breaks(rule, reading_volts(supply.steps[i].value)))
            return true;
    }
    return false;
}

static bool breaks_supply(const Plan *plan, const Rule *rule) {
    const Quantity quantity = rule->quantity;
    const SlowPin pin = quantity_supply(quantity);
    const int64_t *use_ps = plan->schedule.event_ps[panel_use_of(plan->request.panel, pin)];
    if (quantity_is_aspect(quantity, SUPPLY_ABSOLUTE))
        return breaks_range(plan, rule, pin, 0, INT64_MAX);
    if (quantity_is_aspect(quantity, SUPPLY_IN_USE))
        return breaks_range(plan, rule, pin, use_ps[true], use_ps[false]);
    const Goal *ripple = request_goal(&plan->request, quantity);
    return ripple && breaks(rule, reading_volts(ripple->value));
}

static bool breaks_unpowered(const Plan *plan, Quantity quantity) {
    const Panel *panel = plan->request.panel;
    const Schedule *schedule = &plan->schedule;
    const Role early = schedule->early_role;
    if (quantity == CONTROL_UNPOWERED)
        return role_is_switch(early);
    const int64_t *video_ps = schedule->event_ps[VIDEO_RUNS];
    const int64_t *vdd_ps = schedule->event_ps[VDD_ON];
    if (plan->request.form != FORM_NONE && panel->link.type == LINK_PARALLEL &&
        role_levels(panel, ROLE_CLK)->needs_supply &&
        (video_ps[true] < vdd_ps[true] || video_ps[false] > vdd_ps[false]))
        return true;
    return early != ROLE_COUNT && role_levels(panel, early)->needs_supply &&
           !(schedule->vin_comes_first && role_levels(panel, early)->supply == PIN_VIN);
}

static bool breaks_logic_levels(const StimulusRequest *request) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        const InputLevels *levels = role_levels(request->panel, role);
        const double supply = request->panel->electrical.supplies[levels->supply].nominal_volts;
        const double volts = request->pin_volts[role];
        if (levels->stated &&
            (depth_between(levels, volts, supply) > 0 || depth_outside(levels, volts, supply) > 0))
            return true;
    }
    return false;
}

static bool breaks_pwm(const Schedule *schedule, const Rule *rule) {
    const Reading period = reading_time((double)schedule->pwm_period_ps, 0);
    const int64_t level_ps =
        rule->quantity == PWM_ON_TIME ? schedule->pwm_on_ps : schedule->pwm_period_ps - schedule->pwm_on_ps;
    const double percent = 100 * (double)schedule->pwm_on_ps / period.value;
    return schedule->pwm_period_ps > 0 &&
           breaks(rule, rule->quantity == PWM_FREQUENCY ? reading_rate(1, period)
                        : rule->quantity == PWM_DUTY    ? (Reading){percent, percent, percent, .exact = true}
                                                        : reading_time((double)level_ps, 0));
}

static bool breaks_video(const Plan *plan, const Rule *rule) {
    Measurement measurements[PLAN_MEASUREMENT_LIMIT];
    const size_t count = predict_video(plan, rule->quantity, measurements);
    for (size_t i = 0; i < count; i++) {
        if (is_violation(compare_measurement(plan->request.panel, rule, &measurements[i])))
            return true;
    }
    return false;
}

bool predict_broken(const Plan *plan, const Rule *rule) {
    const StimulusRequest *request = &plan->request;
    const Quantity quantity = rule->quantity;
    if (request->panel->placement.ignores_de && (quantity_info(quantity)->needs & NEEDS_DE))
        return false;
    if (quantity_scope(quantity) != SCOPE_ALL)
        return breaks_video(plan, rule) || breaks_open_frame(plan, rule);
    if (quantity == SYNC_POLARITY)
        return breaks_polarity(plan);
    if (quantity == SIGNAL_STUCK)
        return breaks_stuck(plan, rule);
    if (quantity == STRAP_UNDEFINED)
        return request->form != FORM_NONE &&
               straps_resolve(&request->panel->straps, &request->straps).undefined;
    if (quantity == LEVEL_LOGIC)
        return breaks_logic_levels(request);
    if (!schedule_needs_power(quantity))
        return breaks_pwm(&plan->schedule, rule);
    if (!request->power)
        return false;
    return quantity == POWER_SEQUENCE ? breaks_sequence(plan, rule)
           : quantity >= SUPPLY_FIRST ? breaks_supply(plan, rule)
                                      : breaks_unpowered(plan, quantity);
}

static void describe_fault(Text *text, const StimulusRequest *request) {
    const Rule *rule = request->fault;
    const double value = request->goals[request->goal_count - 1].value;
    text_printf(text, "fault: %s", rule->id);
    if (rule->unit != UNIT_NONE)
        text_printf(text, " is %s", figure_of_value(rule, value, STATUS_FAIL).text);
    if (request->frame != NO_INDEX)
        text_printf(text, " in frame %d", request->frame);
    if (request->line != NO_INDEX)
        text_printf(text, " line %d", request->line);
    text_add(text, rule->only_warns ? ", which only warns\n" : "\n");
}

void predict_describe(Text *text, const Plan *plan) {
    const StimulusRequest *request = &plan->request;
    const Panel *panel = request->panel;
    Text others = {0};
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule != request->fault && predict_broken(plan, rule))
            text_add_item(&others, ", ", rule->id);
    }
    if (request->fault)
        describe_fault(text, request);
    if (request->fault || others.length > 0)
        text_printf(text, "%sbreaks: %s\n", request->fault ? "also " : "",
                    others.length > 0 ? text_string(&others) : "nothing");
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (((request->inverted | request->undriven) & placement_controls(&panel->placement)) >> control & 1)
            text_printf(text, "%s is %s; a check shows what that breaks\n", control_title(control),
                        request->undriven >> control & 1 ? "not driven" : "inverted");
    }
    text_free_part(text, &others);
}

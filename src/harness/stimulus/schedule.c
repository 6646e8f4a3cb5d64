/* The events are the nodes of a simple temporal network. Bounds are added in order of importance, and one
 * that contradicts those before it is left out. */
#include "harness/stimulus/schedule.h"

#include "harness/stimulus/plan.h"
#include "pipeline/power/pwm.h"

#define NODE_COUNT (2 * CONDITION_COUNT)
#define UNBOUNDED TIME_LIMIT_PS
#define GAP_PS PS_PER_MS
#define EXCLUSIVE_GAP_PS 1000      /* Kept from a limit that is itself illegal. */
#define STEADY_PS (20 * PS_PER_MS) /* For which each condition holds at least. */
#define LONGEST_INTERVAL_PS (3600e3 * (double)PS_PER_MS)
#define MARGIN_SHARE 0.05
#define USUAL_PWM_HZ 1000
#define PWM_PERIODS 5

typedef struct {
    int64_t most[NODE_COUNT][NODE_COUNT]; /* The longest that [to] may come after [from]. */
} Network;

static Event starts(Condition condition) {
    return (Event){condition, true};
}

static Event stops(Condition condition) {
    return (Event){condition, false};
}

static void tighten(Network *network, unsigned from, unsigned to, int64_t most) {
    for (unsigned i = 0; i < NODE_COUNT && most < UNBOUNDED; i++) {
        for (unsigned j = 0; j < NODE_COUNT && network->most[i][from] < UNBOUNDED; j++) {
            if (network->most[to][j] < UNBOUNDED)
                network->most[i][j] =
                    MIN(network->most[i][j], network->most[i][from] + most + network->most[to][j]);
        }
    }
}

static bool bound(Network *network, Event first, Event second, int64_t least, int64_t most) {
    const unsigned from = 2 * first.condition + first.holds;
    const unsigned to = 2 * second.condition + second.holds;
    if (least > most || least > network->most[from][to] || -most > network->most[to][from])
        return false;
    tighten(network, from, to, most);
    tighten(network, to, from, -least);
    return true;
}

/* The inner condition starts after the outer one and stops before it. */
static void nest(Network *network, Condition outer, Condition inner, int64_t gap_ps) {
    bound(network, starts(outer), starts(inner), gap_ps, UNBOUNDED);
    bound(network, stops(inner), stops(outer), gap_ps, UNBOUNDED);
}

static void nest_if_possible(Network *network, Condition outer, Condition inner, int64_t gap_ps) {
    nest(network, outer, inner, gap_ps);
    /* Where a goal forbids that, the two at least overlap. */
    bound(network, starts(inner), stops(outer), STEADY_PS, UNBOUNDED);
    bound(network, starts(outer), stops(inner), STEADY_PS, UNBOUNDED);
}

static void add_usual_order(Network *network, const Electrical *electrical, int64_t gap_ps) {
    static const Condition nestings[][2] = {
        {VDD_ON, VDD_VALID},       {VIN_ON, VIN_VALID},        {TX_VDD_ON, TX_VDD_VALID},
        {VDD_VALID, VIDEO_RUNS},   {VDD_VALID, DISP_HIGH},     {VIN_VALID, BACKLIGHT_ON},
        {VDD_VALID, BACKLIGHT_ON}, {VIDEO_RUNS, BACKLIGHT_ON}, {VIDEO_RUNS, DISP_HIGH},
        {DISP_HIGH, BACKLIGHT_ON}, {VDD_VALID, VIN_ON},        {TX_VDD_VALID, VDD_ON},
        {VIN_VALID, PWM_RUNS},     {PWM_RUNS, BLEN_HIGH},
    };
    for (size_t i = 0; i < COUNT_OF(nestings); i++)
        nest_if_possible(network, nestings[i][0], nestings[i][1], gap_ps);
    /* Any further rail or control pin comes between the logic's supply and the video. */
    for (SlowPin pin = PIN_TX_VDD + 1; pin < PIN_LED; pin++) {
        if (!electrical_has(electrical, pin) || (pin >= PIN_DISP && pin < PIN_RESET))
            continue;
        const bool is_supply = pin < SUPPLY_COUNT;
        nest_if_possible(network, VDD_VALID, is_supply ? supply_on(pin) : switch_high(pin), gap_ps);
        if (is_supply)
            nest_if_possible(network, supply_on(pin), supply_valid(pin), gap_ps);
        nest_if_possible(network, is_supply ? supply_valid(pin) : switch_high(pin), VIDEO_RUNS, gap_ps);
    }
}

static int64_t in_ps(const Schedule *schedule, const Rule *rule, double value) {
    const double time_ps = value * (rule->unit == UNIT_FRAMES ? schedule->frame_ps : 1);
    return isinf(value) ? (value < 0 ? -UNBOUNDED : UNBOUNDED)
                        : llround(fmin(fmax(time_ps, -LONGEST_INTERVAL_PS), LONGEST_INTERVAL_PS));
}

/* Such a rule runs from one power cycle into the next. */
static bool spans_cycles(const Sequence *sequence) {
    return !sequence->from.holds && sequence->to.holds && !sequence_is_pulse(sequence);
}

static int64_t inside(int64_t limit_ps, int direction, bool with_margin) {
    const int64_t margin_ps = with_margin ? MAX(llround(fabs((double)limit_ps) * MARGIN_SHARE), GAP_PS) : 0;
    return limit_ps == -direction * UNBOUNDED ? limit_ps : limit_ps + direction * margin_ps;
}

static void add_rules(Network *network, const Schedule *schedule, const Panel *panel, bool with_margin) {
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule->sequence.known && !spans_cycles(&rule->sequence) && !sequence_is_pulse(&rule->sequence))
            bound(network, rule->sequence.from, rule->sequence.to,
                  inside(in_ps(schedule, rule, rule->min.value), 1, with_margin) +
                      (rule->min.exclusive ? EXCLUSIVE_GAP_PS : 0),
                  inside(in_ps(schedule, rule, rule->max.value), -1, with_margin) -
                      (rule->max.exclusive ? EXCLUSIVE_GAP_PS : 0));
    }
}

static bool fail_goal(const Goal *goal, Error *error) {
    return FAIL(error, "%s cannot be %s in a power sequence", goal->rule->id,
                label_value(goal->value, goal->rule->unit).text);
}

static bool add_goals(Network *network, Schedule *schedule, const StimulusRequest *request, Error *error) {
    for (const Goal *goal = request->goals; goal < request->goals + request->goal_count; goal++) {
        const Sequence *sequence = &goal->rule->sequence;
        if (goal->quantity != POWER_SEQUENCE)
            continue;
        const int64_t time_ps = in_ps(schedule, goal->rule, goal->value);
        if (!sequence->known)
            return FAIL(error, "%s cannot be set: its events are not known", goal->rule->id);
        if (sequence_is_pulse(sequence) && time_ps > 0 && (double)time_ps < LONGEST_INTERVAL_PS) {
            schedule->pulses_ps[sequence->from.condition] = time_ps;
            bound(network, sequence->to, sequence->from, STEADY_PS + time_ps + PULSE_LEAD_PS, UNBOUNDED);
        } else if (fabs((double)time_ps) >= LONGEST_INTERVAL_PS || sequence_is_pulse(sequence) ||
                   (!spans_cycles(sequence) &&
                    !bound(network, sequence->from, sequence->to, time_ps, time_ps))) {
            return fail_goal(goal, error);
        }
    }
    return true;
}

static bool place_events(Schedule *schedule, const StimulusRequest *request, int64_t video_ps, Error *error) {
    Network network;
    for (unsigned i = 0; i < NODE_COUNT * NODE_COUNT; i++)
        network.most[i / NODE_COUNT][i % NODE_COUNT] = i / NODE_COUNT == i % NODE_COUNT ? 0 : UNBOUNDED;
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++)
        bound(&network, starts(condition), stops(condition),
              MAX(STEADY_PS, condition == VIDEO_RUNS ? video_ps
                             : condition == PWM_RUNS ? PWM_PERIODS * schedule->pwm_period_ps
                                                     : 0),
              UNBOUNDED);
    for (SlowPin supply = PIN_VDD; supply < SUPPLY_COUNT; supply++)
        nest(&network, supply_on(supply), supply_valid(supply), 0);
    nest(&network, BACKLIGHT_ON, BLEN_HIGH, 0);
    nest(&network, BLEN_HIGH, BACKLIGHT_ON, 0);
    const bool follows_pwm = panel_follows(request->panel, PWM_RUNS);
    if (!follows_pwm) {
        nest(&network, BLEN_HIGH, PWM_RUNS, 0);
        nest(&network, PWM_RUNS, BLEN_HIGH, 0);
    }
    if (!add_goals(&network, schedule, request, error))
        return false;
    add_rules(&network, schedule, request->panel, false);
    add_usual_order(&network, &request->panel->electrical, 0);
    add_rules(&network, schedule, request->panel, true);
    add_usual_order(&network, &request->panel->electrical, GAP_PS);
    /* PWM is seen to start and stop only beside a pause. */
    const int64_t pause_ps = follows_pwm ? pwm_pause_ps(request->panel) + GAP_PS : 0;
    for (unsigned node = 0; node < NODE_COUNT; node++) {
        int64_t earliest_ps = 0;
        for (unsigned other = 0; other < NODE_COUNT; other++)
            earliest_ps = MAX(earliest_ps, -network.most[node][other]);
        schedule->event_ps[node / 2][node % 2] = schedule->early_ps + 2 * GAP_PS + pause_ps + earliest_ps;
        schedule->end_ps = MAX(schedule->end_ps, schedule->event_ps[node / 2][node % 2] + GAP_PS + pause_ps);
    }
    return true;
}

/* The trace ends as soon as the second cycle has shown every rule that runs into it. */
static bool place_second_cycle(Schedule *schedule, const StimulusRequest *request, Error *error) {
    const Panel *panel = request->panel;
    const int64_t cycle_ps = schedule->end_ps - schedule->early_ps - 2 * GAP_PS;
    int64_t repeat_ps = cycle_ps;
    int64_t last_needed_ps = 0;
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (!rule->sequence.known || !spans_cycles(&rule->sequence))
            continue;
        repeat_ps = MAX(repeat_ps, inside(in_ps(schedule, rule, fmax(rule->min.value, 0)), 1, true) -
                                       schedule_interval_ps(schedule, &rule->sequence));
        last_needed_ps = MAX(last_needed_ps, schedule->event_ps[rule->sequence.to.condition][true]);
    }
    for (const Goal *goal = request->goals; goal < request->goals + request->goal_count; goal++) {
        if (goal->quantity != POWER_SEQUENCE || !spans_cycles(&goal->rule->sequence))
            continue;
        repeat_ps =
            in_ps(schedule, goal->rule, goal->value) - schedule_interval_ps(schedule, &goal->rule->sequence);
        if (repeat_ps < cycle_ps)
            return fail_goal(goal, error);
    }
    if (last_needed_ps > 0) {
        schedule->repeat_ps = repeat_ps;
        schedule->end_ps = repeat_ps + last_needed_ps + GAP_PS / 2;
    }
    return true;
}

int64_t schedule_interval_ps(const Schedule *schedule, const Sequence *sequence) {
    if (sequence_is_pulse(sequence))
        return schedule->pulses_ps[sequence->from.condition];
    return schedule->event_ps[sequence->to.condition][sequence->to.holds] -
           schedule->event_ps[sequence->from.condition][sequence->from.holds] +
           (spans_cycles(sequence) ? schedule->repeat_ps : 0);
}

/* The value nearest to `wanted` that the panel's rule on the quantity allows. */
static double clamp_to_rule(const Panel *panel, Quantity quantity, double wanted) {
    const Rule *rule = panel_rule_on(panel, quantity);
    return rule ? fmin(fmax(wanted, rule->min.value), rule->max.value) : wanted;
}

static bool shape_pwm(Schedule *schedule, const StimulusRequest *request, Error *error) {
    const Panel *panel = request->panel;
    const Goal *frequency = request_goal(request, PWM_FREQUENCY);
    const Goal *on = request_goal(request, PWM_ON_TIME);
    const Goal *off = request_goal(request, PWM_OFF_TIME);
    const Goal *duty = request_goal(request, PWM_DUTY);
    const double percent = duty ? duty->value : request->pwm_duty_percent;
    if (!frequency && !on && !off && !duty && request->pwm_hz == 0 && percent == 0)
        return true;
    if (!electrical_has(&panel->electrical, PIN_BLBRT))
        return FAIL(error, "%s has no BLBRT pin for PWM", panel->name);
    const double hertz = frequency             ? frequency->value
                         : request->pwm_hz > 0 ? request->pwm_hz
                                               : clamp_to_rule(panel, PWM_FREQUENCY, USUAL_PWM_HZ);
    const double period_ps = on && off ? on->value + off->value : PS_PER_SECOND / hertz;
    if (frequency && fabs(period_ps - PS_PER_SECOND / hertz) > 1)
        return FAIL(error, "%s cannot be %s with on and off times that add up to %s", frequency->rule->id,
                    label_value(hertz, UNIT_HERTZ).text, label_value(period_ps, UNIT_PICOSECONDS).text);
    const double best_on_ps =
        clamp_to_rule(panel, PWM_ON_TIME,
                      period_ps - clamp_to_rule(panel, PWM_OFF_TIME,
                                                period_ps * (1 - clamp_to_rule(panel, PWM_DUTY, 50) / 100)));
    const double on_ps = on                       ? on->value
                         : off                    ? period_ps - off->value
                         : duty || percent > 0    ? period_ps * percent / 100
                         : best_on_ps < period_ps ? best_on_ps
                                                  : period_ps / 2;
    if (!(on_ps >= 1 && on_ps <= period_ps - 1 && period_ps >= 1e5 && period_ps <= PS_PER_SECOND))
        return FAIL(error, "PWM cannot be high for %s in a period of %s; a period lasts from 100 ns to 1 s",
                    label_value(on_ps, UNIT_PICOSECONDS).text, label_value(period_ps, UNIT_PICOSECONDS).text);
    schedule->pwm_period_ps = llround(period_ps);
    schedule->pwm_on_ps = llround(on_ps);
    schedule->end_ps = GAP_PS + PWM_PERIODS * schedule->pwm_period_ps;
    return true;
}

/* BLBRT is the best control pin to be early, since no sequence rule counts from it. */
static bool choose_early_pin(Schedule *schedule, const StimulusRequest *request, Error *error) {
    const Panel *panel = request->panel;
    const Goal *control = request_goal(request, CONTROL_UNPOWERED);
    const Goal *goal = control ? control : request_goal(request, INPUT_UNPOWERED);
    if (!goal || goal->value == 0)
        return true;
    for (Role role = ROLE_CONTROL; role < ROLE_COUNT; role++) {
        const bool fits =
            control ? role_is_switch(role)
                    : role_levels(panel, role)->needs_supply && (role < ROLE_COLOUR || role >= ROLE_STRAP);
        if (role_on_panel(panel, role) && fits && (control || schedule->early_role == ROLE_COUNT))
            schedule->early_role = role;
    }
    if (schedule->early_role == ROLE_COUNT || goal->value < 1 || goal->value >= LONGEST_INTERVAL_PS)
        return fail_goal(goal, error);
    schedule->early_ps = llround(goal->value);
    schedule->vin_comes_first = control && electrical_has(&panel->electrical, PIN_VIN);
    return true;
}

bool schedule_needs_power(Quantity quantity) {
    return (quantity >= POWER_SEQUENCE && quantity <= CONTROL_UNPOWERED) || quantity_is_of_supply(quantity);
}

bool schedule_create(Schedule *schedule, const StimulusRequest *request, double frame_ps, Error *error) {
    const Electrical *electrical = &request->panel->electrical;
    const bool has_video = request->form != FORM_NONE;
    *schedule = (Schedule){.end_ps = has_video ? 0 : GAP_PS,
                           .early_role = ROLE_COUNT,
                           .frame_ps = has_video ? frame_ps : electrical->nominal_frame_ps};
    if (request->power && !electrical_has(electrical, PIN_VDD))
        return FAIL(error, "%s states no supply, so it has no power sequence", request->panel->name);
    return shape_pwm(schedule, request, error) &&
           (!request->power ||
            (choose_early_pin(schedule, request, error) &&
             place_events(schedule, request, llround((request->frames + 1) * frame_ps), error) &&
             place_second_cycle(schedule, request, error)));
}

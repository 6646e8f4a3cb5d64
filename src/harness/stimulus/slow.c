#include "harness/stimulus/slow.h"

#define EXCURSION_DELAY_PS (3 * PS_PER_MS)
#define RIPPLE_PS (PS_PER_MS / 10)

/* Of two steps at one time, the one added later counts. */
static void add_step(SlowSignal *signal, const Schedule *schedule, int64_t time_ps, double value) {
    if (time_ps > schedule->end_ps)
        return;
    size_t place = 0;
    while (place < signal->step_count && signal->steps[place].time_ps < time_ps)
        place++;
    if (place == signal->step_count || signal->steps[place].time_ps != time_ps) {
        for (size_t i = signal->step_count++; i > place; i--)
            signal->steps[i] = signal->steps[i - 1];
    }
    signal->steps[place] = (SlowStep){time_ps, value};
}

static void add_in_each_cycle(SlowSignal *signal, const Schedule *schedule, int64_t time_ps, double value) {
    add_step(signal, schedule, time_ps, value);
    if (schedule->repeat_ps > 0)
        add_step(signal, schedule, time_ps + schedule->repeat_ps, value);
}

static void add_excursion(SlowSignal *signal, const Schedule *schedule, int64_t from_ps, int64_t length_ps,
                          double volts) {
    add_step(signal, schedule, from_ps, volts);
    add_step(signal, schedule, from_ps + length_ps, signal->levels[true]);
}

/* Each goal is met where it touches no other rule: the absolute range before the supply is in use. A
 * level is held until the use ends, since its way back would be ripple. */
static void add_supply_goals(SlowSignal *signal, const Plan *plan, SlowPin pin) {
    const Schedule *schedule = &plan->schedule;
    const Goal *range = request_goal(&plan->request, supply_quantity(pin, SUPPLY_IN_USE));
    const Goal *absolute = request_goal(&plan->request, supply_quantity(pin, SUPPLY_ABSOLUTE));
    const Goal *ripple = request_goal(&plan->request, supply_quantity(pin, SUPPLY_RIPPLE));
    const int64_t valid_ps = schedule->event_ps[supply_valid(pin)][true];
    const int64_t *use_ps = schedule->event_ps[panel_use_of(plan->request.panel, pin)];
    const int64_t level_ps = use_ps[true] + 2 * EXCURSION_DELAY_PS;
    if (ripple)
        add_excursion(signal, schedule, use_ps[true] + EXCURSION_DELAY_PS, RIPPLE_PS,
                      signal->levels[true] + ripple->value);
    if (range)
        add_excursion(signal, schedule, level_ps, use_ps[false] - level_ps, range->value);
    if (absolute && absolute->value / signal->levels[true] < 1)
        add_step(signal, schedule, 0, absolute->value);
    else if (absolute)
        add_excursion(signal, schedule, valid_ps, RIPPLE_PS, absolute->value);
}

/* A ramp is three steps. Each passes its threshold by more than noise, so the crossing is there. */
static void shape_supply(SlowSignal *signal, const Plan *plan, SlowPin pin) {
    const Schedule *schedule = &plan->schedule;
    const Supply *supply = &plan->request.panel->electrical.supplies[pin];
    const int64_t *on_ps = schedule->event_ps[supply_on(pin)];
    const int64_t *valid_ps = schedule->event_ps[supply_valid(pin)];
    const double third = (supply->valid_volts - supply->starts_volts) / 3;
    const double low = supply->sign * (supply->starts_volts + third);
    const double high = supply->sign * (supply->valid_volts - third);
    const bool comes_first = pin == PIN_VIN && schedule->vin_comes_first;
    *signal = (SlowSignal){signal->role, true, {0, supply->sign * supply->nominal_volts}, .step_count = 0};
    add_step(signal, schedule, 0, signal->levels[comes_first]);
    if (!comes_first) {
        add_in_each_cycle(signal, schedule, on_ps[true], low);
        add_in_each_cycle(signal, schedule, (on_ps[true] + valid_ps[true]) / 2, high);
        add_in_each_cycle(signal, schedule, valid_ps[true], signal->levels[true]);
    }
    add_in_each_cycle(signal, schedule, valid_ps[false], high);
    add_in_each_cycle(signal, schedule, (on_ps[false] + valid_ps[false]) / 2, low);
    add_in_each_cycle(signal, schedule, on_ps[false], 0);
    add_supply_goals(signal, plan, pin);
}

/* While which the pin is high in the power sequence. CONDITION_COUNT if it is not part of it. */
static Condition condition_of(const Plan *plan, Role role) {
    if (role < ROLE_SLOW)
        return role >= ROLE_STRAP && plan->straps_are_signals ? VDD_VALID : CONDITION_COUNT;
    switch ((SlowPin)(role - ROLE_SLOW)) {

    case PIN_VIDEO:
        return VIDEO_RUNS;
    case PIN_LED:
        return electrical_has(&plan->request.panel->electrical, PIN_BLEN) ? CONDITION_COUNT : BACKLIGHT_ON;
    default:
        return switch_high((SlowPin)(role - ROLE_SLOW));
    }
}

/* A given voltage stands for the level that the panel reads it as. Returns whether that is high. */
static bool take_voltage(SlowSignal *signal, const Panel *panel, double volts) {
    const InputLevels *levels = role_levels(panel, signal->role);
    const double supply = panel->electrical.supplies[levels->supply].nominal_volts;
    const bool high =
        volts >= (voltage_at(levels->low_max, supply) + voltage_at(levels->high_min, supply)) / 2;
    signal->analog = true;
    signal->levels[true] = supply;
    signal->levels[high] = volts;
    return high;
}

static void add_pwm(SlowSignal *signal, const Plan *plan) {
    const StimulusRequest *request = &plan->request;
    const Schedule *schedule = &plan->schedule;
    const int64_t *lit_ps = schedule->event_ps[PWM_RUNS];
    const double lines = request->line_limit > 0 ? request->line_limit
                                                 : (double)request->frames * axis_total(&plan->usual.mode.v);
    const int64_t video_ps =
        request->form == FORM_NONE
            ? 0
            : llround(fmin(lines * timing_line_ps(&plan->usual), request->frames * schedule->frame_ps));
    const int64_t end_ps = request->power ? lit_ps[false] : MAX(schedule->end_ps, video_ps);
    signal->pwm_start_ps = request->power ? lit_ps[true] : PS_PER_MS;
    signal->pwm_edge_count = (end_ps - signal->pwm_start_ps) / schedule->pwm_period_ps * 2;
    signal->pwm_stop_ps = request->power && panel_follows(request->panel, PWM_RUNS) ? end_ps : 0;
}

bool slow_signal(SlowSignal *signal, const Plan *plan, Role role) {
    const StimulusRequest *request = &plan->request;
    const Schedule *schedule = &plan->schedule;
    *signal = (SlowSignal){role, false, {STRAP_LOW, STRAP_HIGH}, .step_count = 0};
    if (!role_on_panel(request->panel, role) || (role_is_video(role) && request->form != FORM_NONE))
        return false;
    if (role >= ROLE_SLOW && role < ROLE_SLOW + SUPPLY_COUNT) {
        if (request->power)
            shape_supply(signal, plan, (SlowPin)(role - ROLE_SLOW));
        return request->power;
    }
    const Condition condition = condition_of(plan, role);
    const bool is_strap = role >= ROLE_STRAP && role < ROLE_SLOW;
    const bool has_pwm = role == ROLE_SLOW + PIN_BLBRT && schedule->pwm_period_ps > 0;
    double working = is_strap ? request->straps.of[role - ROLE_STRAP] : STRAP_HIGH;
    if (!isnan(request->pin_volts[role]))
        working = signal->levels[take_voltage(signal, request->panel, request->pin_volts[role]) ||
                                 (request->power && !is_strap)];
    else if (!has_pwm && role != schedule->early_role &&
             (condition == CONDITION_COUNT || !(is_strap || request->power)))
        return false;
    const bool is_switched = request->power && (signal->analog || working == STRAP_HIGH);
    add_step(signal, schedule, 0, is_switched || has_pwm ? signal->levels[false] : working);
    if (role == schedule->early_role) {
        add_step(signal, schedule, schedule->early_ps, signal->steps[0].value);
        add_step(signal, schedule, 0, signal->levels[true]);
    }
    if (has_pwm) {
        add_pwm(signal, plan);
    } else if (is_switched && condition != CONDITION_COUNT) {
        add_in_each_cycle(signal, schedule, schedule->event_ps[condition][true], working);
        add_in_each_cycle(signal, schedule, schedule->event_ps[condition][false], signal->levels[false]);
        const int64_t pulse_end_ps = schedule->event_ps[condition][false] - PULSE_LEAD_PS;
        if (schedule->pulses_ps[condition] > 0) {
            add_step(signal, schedule, pulse_end_ps - schedule->pulses_ps[condition], signal->levels[false]);
            add_step(signal, schedule, pulse_end_ps, working);
        }
    }
    return true;
}

SlowStep slow_step(const SlowSignal *signal, const Schedule *schedule, int64_t index) {
    const int64_t edge = index - (int64_t)signal->step_count;
    if (edge < 0)
        return signal->steps[index];
    if (edge >= signal->pwm_edge_count)
        return (SlowStep){INT64_MAX, 0};
    if (edge + 1 == signal->pwm_edge_count && signal->pwm_stop_ps > 0)
        return (SlowStep){signal->pwm_stop_ps, signal->levels[false]};
    return (SlowStep){signal->pwm_start_ps + edge / 2 * schedule->pwm_period_ps +
                          edge % 2 * schedule->pwm_on_ps,
                      signal->levels[edge % 2 == 0]};
}

bool slow_check(const Plan *plan, Error *error) {
    const StimulusRequest *request = &plan->request;
    bool has_content = request->form != FORM_NONE || request->power || plan->schedule.pwm_period_ps > 0;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (isnan(request->pin_volts[role]))
            continue;
        if (role_is_video(role) && (request->form != FORM_NONE || request->power))
            return FAIL(error, "%s can be held at a voltage only with no link and no power sequence",
                        role_name(request->panel, role).text);
        has_content = true;
    }
    return has_content || FAIL(error, "with no link there is nothing to send; ask for power, PWM or a level");
}

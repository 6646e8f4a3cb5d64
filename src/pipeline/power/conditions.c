#include "pipeline/power/conditions.h"

#include "pipeline/power/coverage.h"
#include "pipeline/power/pwm.h"

#include <string.h>

/* The backlight is on while `led` is high, or while BLEN is high and VIN, if it is traced, is valid. */
static Truth backlight_truth(const Conditions *conditions, const Truth *truths, Truth vin_valid) {
    const Truth led = pin_is_wired(conditions->wiring, PIN_LED) ? truths[BACKLIGHT_ON] : TRUTH_FALSE;
    const Truth vin = pin_is_wired(conditions->wiring, PIN_VIN) ? vin_valid : TRUTH_TRUE;
    const Truth blen = pin_is_wired(conditions->wiring, PIN_BLEN) ? truths[BLEN_HIGH] : TRUTH_FALSE;
    const Truth driven = blen == TRUTH_FALSE || vin == TRUTH_FALSE ? TRUTH_FALSE : MIN(blen, vin);
    if (!condition_is_traced(conditions->wiring, BACKLIGHT_ON))
        return TRUTH_UNKNOWN;
    return led == TRUTH_TRUE || driven == TRUTH_TRUE ? TRUTH_TRUE : MIN(led, driven);
}

/* While they wait, changes of BACKLIGHT_ON are those of `led` alone. */
static void release_first_time(Conditions *conditions) {
    ConditionChange changes[CONDITION_COUNT];
    const int64_t time_ps = conditions->waiting[0].moment.time_ps;
    Truth *released = conditions->released;
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++)
        changes[condition] = (ConditionChange){{time_ps, 0, 0}, condition, .truth = released[condition]};
    size_t taken = 0;
    for (; taken < conditions->waiting_count && conditions->waiting[taken].moment.time_ps == time_ps;
         taken++) {
        const ConditionChange *waiting = &conditions->waiting[taken];
        /* What happens at the recording's very last time is an event still, so its end comes after it. */
        if (waiting->truth == TRUTH_UNKNOWN && time_ps == conditions->end_ps && taken > 0 &&
            conditions->waiting[taken - 1].truth != TRUTH_UNKNOWN)
            break;
        changes[waiting->condition] = *waiting;
        released[waiting->condition] = waiting->truth;
    }
    conditions->waiting_count -= taken;
    memmove(conditions->waiting, conditions->waiting + taken, conditions->waiting_count * sizeof *changes);
    changes[BACKLIGHT_ON].truth = backlight_truth(conditions, released, released[VIN_VALID]);
    if (released[VIN_VALID] != conditions->sequencer.truths[VIN_VALID]) {
        changes[BACKLIGHT_ON].moment = changes[VIN_VALID].moment;
        const double *resolution_ps = conditions->sequencer.intervals.resolution_ps;
        changes[BACKLIGHT_ON].moment.earlier_ps +=
            fmax(resolution_ps[VIN_VALID] - resolution_ps[BACKLIGHT_ON], 0);
    }
    size_t count = 0;
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++) {
        if (changes[condition].truth != conditions->sequencer.truths[condition])
            changes[count++] = changes[condition];
    }
    if (count > 0)
        sequencer_take(&conditions->sequencer, changes, count);
}

static void take_change(void *context, const ConditionChange *change) {
    Conditions *conditions = context;
    if (conditions->latest[change->condition] == change->truth)
        return;
    conditions->latest[change->condition] = change->truth;
    if (conditions->waiting_count == WAITING_LIMIT)
        release_first_time(conditions);
    size_t place = conditions->waiting_count++;
    for (; place > 0 && conditions->waiting[place - 1].moment.time_ps > change->moment.time_ps; place--)
        conditions->waiting[place] = conditions->waiting[place - 1];
    conditions->waiting[place] = *change;
}

static void change(Conditions *conditions, Condition condition, Truth truth, int64_t time_ps) {
    if (conditions->latest[condition] != truth)
        take_change(conditions, &(ConditionChange){{time_ps, 0, 0}, condition, .truth = truth});
}

void conditions_init(Conditions *conditions, const Wiring *wiring, const MeasurementSink *sink,
                     FrameClock frame_clock, const Digitiser *const digitisers[SUPPLY_COUNT]) {
    const Panel *panel = wiring->panel;
    Intervals *intervals = &conditions->sequencer.intervals;
    double *resolution_ps = intervals->resolution_ps;
    conditions->wiring = wiring;
    conditions->end_ps = INT64_MIN;
    conditions->video_by_clock = !pin_is_wired(wiring, PIN_VIDEO) && clock_shows_video(wiring);
    conditions->clock =
        (ActivityMonitor){VIDEO_RUNS, .pause_ps = conditions->video_by_clock ? CLOCK_STOP_PS : 0};
    conditions->pwm = (ActivityMonitor){
        PWM_RUNS, .lost = true,
        .pause_ps =
            pin_is_wired(wiring, PIN_BLBRT) && panel_follows(panel, PWM_RUNS) ? pwm_pause_ps(panel) : 0};
    conditions->sequencer.panel = panel;
    intervals->electrical = &panel->electrical;
    intervals->sink = sink;
    intervals->frame_clock = frame_clock;
    intervals->nominal_frame_ps = panel->electrical.nominal_frame_ps;
    intervals->may_show_frames =
        wiring_has_control(wiring, panel->placement.type == PLACED_BY_DE_ONLY ? DE : VSYNC);
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++)
        resolution_ps[condition] = role_resolution_ps(wiring, role_at(ROLE_SLOW, condition_pin(condition)));
    if (conditions->video_by_clock)
        resolution_ps[VIDEO_RUNS] = role_resolution_ps(wiring, ROLE_CLK);
    if (pin_is_wired(wiring, PIN_BLEN))
        resolution_ps[BACKLIGHT_ON] = fmax(resolution_ps[BACKLIGHT_ON], resolution_ps[BLEN_HIGH]);
    for (SlowPin pin = PIN_VDD; pin < SUPPLY_COUNT; pin++) {
        crossings_init(&conditions->supplies[pin], panel, pin, digitisers[pin],
                       (ChangeSink){conditions, take_change});
        conditions->supply_end = digitisers[pin] ? pin + 1 : conditions->supply_end;
    }
}

/* Returns the time from which the signal may still turn out to have stopped, or to have been running. */
static int64_t monitor_activity(Conditions *conditions, ActivityMonitor *monitor, int64_t time_ps) {
    if (monitor->pause_ps == 0 || monitor->lost || conditions->latest[monitor->condition] == TRUTH_FALSE)
        return time_ps;
    if (!monitor->recording || monitor->is_held)
        monitor->last_ps = time_ps;
    monitor->recording = true;
    if (time_ps - monitor->last_ps <= monitor->pause_ps)
        return monitor->last_ps;
    change(conditions, monitor->condition, TRUTH_FALSE, monitor->last_ps);
    return time_ps;
}

/* A signal that is active within a pause of the recording's start was so before it. */
static void take_activity(Conditions *conditions, ActivityMonitor *monitor, int64_t time_ps) {
    if (monitor->pause_ps > 0 && !monitor->lost)
        change(conditions, monitor->condition, TRUTH_TRUE,
               conditions->latest[monitor->condition] == TRUTH_UNKNOWN ? monitor->last_ps : time_ps);
    monitor->last_ps = time_ps;
}

/* A signal that was active this near the end may go on beyond it, or may have stopped: nothing can fail by
 * it. */
static void stop_monitoring(Conditions *conditions, ActivityMonitor *monitor, int64_t time_ps) {
    const bool runs = conditions->latest[monitor->condition] == TRUTH_TRUE;
    const double idle_ps = runs ? (double)(time_ps - monitor->last_ps) : 0;
    if (monitor->pause_ps > 0)
        take_change(conditions,
                    &(ConditionChange){{time_ps, idle_ps, 0}, monitor->condition, .truth = TRUTH_UNKNOWN});
    monitor->recording = monitor->is_held = false;
}

static void set_lost(Conditions *conditions, ActivityMonitor *monitor, int64_t time_ps, bool lost) {
    if (monitor->pause_ps == 0 || lost == monitor->lost)
        return;
    stop_monitoring(conditions, monitor, time_ps);
    monitor->lost = lost;
    monitor->recording = !lost;
    monitor->last_ps = time_ps;
}

static void follow_pwm(Conditions *conditions, Truth level, int64_t time_ps) {
    set_lost(conditions, &conditions->pwm, time_ps, level == TRUTH_UNKNOWN);
    conditions->pwm.is_held = level == TRUTH_TRUE;
    if (level == TRUTH_TRUE)
        take_activity(conditions, &conditions->pwm, time_ps);
}

void conditions_advance(Conditions *conditions, int64_t time_ps) {
    const int64_t pwm_open_ps = monitor_activity(conditions, &conditions->pwm, time_ps);
    const int64_t clock_open_ps = monitor_activity(conditions, &conditions->clock, time_ps);
    int64_t open_from_ps = MIN(pwm_open_ps, clock_open_ps);
    for (Crossings *supply = conditions->supplies; supply < conditions->supplies + conditions->supply_end;
         supply++) {
        if (!supply->digitiser)
            continue;
        if (conditions->waiting_count > WAITING_LIMIT / 2)
            crossings_catch_up(supply);
        const int64_t supply_open_ps = crossings_advance(supply, time_ps);
        open_from_ps = MIN(open_from_ps, supply_open_ps);
    }
    while (conditions->waiting_count > 0 && conditions->waiting[0].moment.time_ps < open_from_ps)
        release_first_time(conditions);
}

void conditions_take_volts(Conditions *conditions, SlowPin supply, int64_t time_ps, double volts) {
    crossings_take(&conditions->supplies[supply], time_ps,
                   volts * conditions->wiring->panel->electrical.supplies[supply].sign);
}

static Truth follow_flag(Conditions *conditions, Truth truth, int64_t time_ps) {
    if (conditions_flag_toggles(conditions))
        return TRUTH_UNKNOWN;
    if (truth != conditions->latest[VIDEO_RUNS] && !conditions->wiring->given[ROLE_SLOW + PIN_VIDEO]) {
        const bool is_quick = time_ps - conditions->flag_edge_ps < CLOCK_STOP_PS;
        conditions->quick_flag_edges = is_quick ? conditions->quick_flag_edges + 1 : 0;
        conditions->flag_edge_ps = time_ps;
    }
    return conditions_flag_toggles(conditions) ? TRUTH_UNKNOWN : truth;
}

void conditions_take_pins(Conditions *conditions, int64_t time_ps, uint32_t slow_level,
                          uint32_t slow_unknown) {
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++) {
        const SlowPin pin = condition_pin(condition);
        if (!pin_is_wired(conditions->wiring, pin) ||
            (pin < SUPPLY_COUNT && pin_is_voltage(conditions->wiring, role_at(ROLE_SLOW, pin))))
            continue;
        const Truth truth = slow_pin_truth(slow_level, slow_unknown, pin);
        if (condition == PWM_RUNS)
            follow_pwm(conditions, truth, time_ps);
        else
            change(conditions, condition, pin == PIN_VIDEO ? follow_flag(conditions, truth, time_ps) : truth,
                   time_ps);
    }
    if (conditions->wiring->table->time_base == TIME_ROWS && !pin_is_wired(conditions->wiring, PIN_VIDEO))
        change(conditions, VIDEO_RUNS, TRUTH_TRUE, time_ps);
}

void conditions_take_clock_edge(Conditions *conditions, int64_t time_ps) {
    take_activity(conditions, &conditions->clock, time_ps);
}

void conditions_set_clock_lost(Conditions *conditions, int64_t time_ps, bool lost) {
    set_lost(conditions, &conditions->clock, time_ps, lost);
}

void conditions_end(Conditions *conditions, int64_t time_ps) {
    conditions->end_ps = time_ps;
    conditions_advance(conditions, time_ps);
    for (SlowPin pin = PIN_VDD; pin < SUPPLY_COUNT; pin++)
        crossings_catch_up(&conditions->supplies[pin]);
    for (SlowPin pin = PIN_VDD; pin < SUPPLY_COUNT; pin++)
        crossings_take(&conditions->supplies[pin], time_ps, NAN);
    stop_monitoring(conditions, &conditions->clock, time_ps);
    set_lost(conditions, &conditions->pwm, time_ps, true);
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++)
        change(conditions, condition, TRUTH_UNKNOWN, time_ps);
    while (conditions->waiting_count > 0)
        release_first_time(conditions);
}

Truth conditions_supply_is_valid(const Conditions *conditions, SlowPin supply) {
    const Crossings *crossings = &conditions->supplies[supply];
    if (!crossings->digitiser || isnan(crossings->volts))
        return conditions->latest[supply_valid(supply)];
    const double band_volts = fmax(NOISE_VOLTS, doubt_volts(crossings->digitiser->doubt));
    return crossings->volts < crossings->valid.volts - band_volts ? TRUTH_FALSE : TRUTH_TRUE;
}

Truth conditions_backlight(const Conditions *conditions) {
    return backlight_truth(conditions, conditions->latest, conditions_supply_is_valid(conditions, PIN_VIN));
}

#include "power/conditions.h"

#include "power/coverage.h"

#include <string.h>

void conditions_init(Conditions *conditions, const Wiring *wiring, const MeasurementSink *sink,
                     FrameClock frame_clock) {
    Sequencer *sequencer = &conditions->sequencer;
    conditions->wiring = wiring;
    conditions->video_by_clock = !pin_is_wired(wiring, PIN_VIDEO) && wiring_has(wiring, ROLE_CLK);
    sequencer->panel = wiring->panel;
    sequencer->sink = sink;
    sequencer->frame_clock = frame_clock;
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++)
        sequencer->resolution_ps[condition] =
            role_resolution_ps(wiring, role_at(ROLE_SLOW, condition_pin(condition)));
    if (conditions->video_by_clock)
        sequencer->resolution_ps[VIDEO_RUNS] = role_resolution_ps(wiring, ROLE_CLK);
    if (pin_is_wired(wiring, PIN_BLEN))
        sequencer->resolution_ps[BACKLIGHT_ON] =
            fmax(sequencer->resolution_ps[BACKLIGHT_ON], sequencer->resolution_ps[BLEN_HIGH]);
    for (SlowPin pin = PIN_VDD; pin < SUPPLY_COUNT; pin++) {
        const Supply *supply = &wiring->panel->electrical.supplies[pin];
        conditions->thresholds[supply_on(pin)].volts = supply->starts_volts;
        conditions->thresholds[supply_valid(pin)] =
            (Threshold){.volts = supply->valid_volts, .settles_above = true};
    }
}

/* The backlight is on while `led` is high, or while BLEN is high and VIN, if it is traced, is valid. */
static Truth backlight_truth(const Conditions *conditions, const Truth *truths) {
    const Truth led = pin_is_wired(conditions->wiring, PIN_LED) ? truths[BACKLIGHT_ON] : TRUTH_FALSE;
    const Truth vin = pin_is_wired(conditions->wiring, PIN_VIN) ? truths[VIN_VALID] : TRUTH_TRUE;
    const Truth blen = pin_is_wired(conditions->wiring, PIN_BLEN) ? truths[BLEN_HIGH] : TRUTH_FALSE;
    const Truth driven = blen == TRUTH_FALSE || vin == TRUTH_FALSE ? TRUTH_FALSE : MIN(blen, vin);
    if (!condition_is_traced(conditions->wiring, BACKLIGHT_ON))
        return TRUTH_UNKNOWN;
    return led == TRUTH_TRUE || driven == TRUTH_TRUE ? TRUTH_TRUE : MIN(led, driven);
}

/* While they wait, changes of BACKLIGHT_ON are those of `led` alone. */
static void release_first_time(Conditions *conditions) {
    ConditionChange changes[CONDITION_COUNT];
    const int64_t time_ps = conditions->waiting[0].time_ps;
    size_t taken = 0;
    for (; taken < conditions->waiting_count && conditions->waiting[taken].time_ps == time_ps; taken++)
        conditions->released[conditions->waiting[taken].condition] = conditions->waiting[taken].truth;
    conditions->waiting_count -= taken;
    memmove(conditions->waiting, conditions->waiting + taken, conditions->waiting_count * sizeof *changes);
    size_t count = 0;
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++) {
        const Truth truth = condition == BACKLIGHT_ON ? backlight_truth(conditions, conditions->released)
                                                      : conditions->released[condition];
        if (truth != conditions->sequencer.truths[condition])
            changes[count++] = (ConditionChange){time_ps, condition, truth};
    }
    if (count > 0)
        sequencer_take(&conditions->sequencer, changes, count);
}

static void change(Conditions *conditions, Condition condition, Truth truth, int64_t time_ps) {
    if (conditions->latest[condition] == truth)
        return;
    conditions->latest[condition] = truth;
    if (conditions->waiting_count == WAITING_LIMIT)
        release_first_time(conditions);
    size_t place = conditions->waiting_count++;
    for (; place > 0 && conditions->waiting[place - 1].time_ps > time_ps; place--)
        conditions->waiting[place] = conditions->waiting[place - 1];
    conditions->waiting[place] = (ConditionChange){time_ps, condition, truth};
}

static void take_crossing(Conditions *conditions, Condition condition) {
    const Threshold *threshold = &conditions->thresholds[condition];
    change(conditions, condition, threshold->above, threshold->crossing_ps);
}

/* Returns the time from which the clock may still turn out to have stopped, or to have been running. */
static int64_t watch_clock(Conditions *conditions, int64_t time_ps) {
    ClockWatch *clock = &conditions->clock;
    if (!conditions->video_by_clock || clock->lost || conditions->latest[VIDEO_RUNS] == TRUTH_FALSE)
        return time_ps;
    if (!clock->recording)
        *clock = (ClockWatch){.recording = true, .last_edge_ps = time_ps};
    if (time_ps - clock->last_edge_ps <= CLOCK_STOP_PS)
        return clock->last_edge_ps;
    change(conditions, VIDEO_RUNS, TRUTH_FALSE, clock->last_edge_ps);
    return time_ps;
}

void conditions_advance(Conditions *conditions, int64_t time_ps) {
    int64_t open_from_ps = watch_clock(conditions, time_ps);
    for (Condition condition = 0; condition < COUNT_OF(conditions->thresholds); condition++) {
        Threshold *threshold = &conditions->thresholds[condition];
        if (threshold->crossing && threshold_wait(threshold, time_ps))
            take_crossing(conditions, condition);
        if (threshold->crossing)
            open_from_ps = MIN(open_from_ps, threshold->crossing_ps);
    }
    while (conditions->waiting_count > 0 && conditions->waiting[0].time_ps < open_from_ps)
        release_first_time(conditions);
}

void conditions_take_volts(Conditions *conditions, SlowPin supply, int64_t time_ps, double volts) {
    for (Condition condition = supply_on(supply); condition <= supply_valid(supply); condition++) {
        if (isnan(volts) && threshold_confirm(&conditions->thresholds[condition]))
            take_crossing(conditions, condition);
        if (threshold_take(&conditions->thresholds[condition], time_ps, volts))
            take_crossing(conditions, condition);
    }
}

void conditions_take_pins(Conditions *conditions, int64_t time_ps, uint32_t slow_level,
                          uint32_t slow_unknown) {
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++) {
        const SlowPin pin = condition_pin(condition);
        if (pin_is_wired(conditions->wiring, pin) &&
            !(pin < SUPPLY_COUNT && pin_is_voltage(conditions->wiring, role_at(ROLE_SLOW, pin))))
            change(conditions, condition, slow_pin_truth(slow_level, slow_unknown, pin), time_ps);
    }
    if (conditions->wiring->table->time_base == TIME_ROWS && !pin_is_wired(conditions->wiring, PIN_VIDEO))
        change(conditions, VIDEO_RUNS, TRUTH_TRUE, time_ps);
}

/* A clock that runs within a millisecond of the recording's start was running before it. */
void conditions_take_clock_edge(Conditions *conditions, int64_t time_ps) {
    ClockWatch *clock = &conditions->clock;
    if (conditions->video_by_clock && !clock->lost)
        change(conditions, VIDEO_RUNS, TRUTH_TRUE,
               conditions->latest[VIDEO_RUNS] == TRUTH_UNKNOWN ? clock->last_edge_ps : time_ps);
    clock->last_edge_ps = time_ps;
}

void conditions_set_clock_lost(Conditions *conditions, int64_t time_ps, bool lost) {
    if (!conditions->video_by_clock || lost == conditions->clock.lost)
        return;
    change(conditions, VIDEO_RUNS, TRUTH_UNKNOWN, time_ps);
    conditions->clock = (ClockWatch){.lost = lost, .recording = !lost, .last_edge_ps = time_ps};
}

void conditions_end(Conditions *conditions, int64_t time_ps) {
    conditions_advance(conditions, time_ps);
    for (Condition condition = 0; condition < COUNT_OF(conditions->thresholds); condition++) {
        if (threshold_confirm(&conditions->thresholds[condition]))
            take_crossing(conditions, condition);
        conditions->thresholds[condition].above = TRUTH_UNKNOWN;
    }
    while (conditions->waiting_count > 0)
        release_first_time(conditions);
    conditions->clock.recording = false;
    for (Condition condition = 0; condition < CONDITION_COUNT; condition++)
        change(conditions, condition, TRUTH_UNKNOWN, time_ps);
    while (conditions->waiting_count > 0)
        release_first_time(conditions);
}

Truth conditions_backlight(const Conditions *conditions) {
    return backlight_truth(conditions, conditions->latest);
}

/* Walks the pin states and the voltages together, one timestamp at a time. */
#include "pipeline/power/power.h"

#include "pipeline/link/cycles.h"
#include "pipeline/power/conditions.h"
#include "pipeline/power/coverage.h"
#include "pipeline/power/levels.h"
#include "pipeline/power/pwm.h"
#include "pipeline/power/supply.h"
#include "pipeline/power/switch_off.h"
#include "pipeline/power/unpowered.h"

#include <stdlib.h>

struct Power {
    const Wiring *wiring;
    double clock_hz;
    bool has_work;
    Conditions conditions;
    SwitchOff switch_off;
    Pwm pwm;
    Unpowered unpowered;
    SupplyMonitor supplies[SUPPLY_COUNT]; /* Those that are traced as voltages. */
    size_t supply_count;
    Levels levels;

    PinState pins;
    bool has_pins;
    int64_t time_ps;
    bool has_new_volts; /* Since the last state. */
    Lighting lighting;  /* As it was when the recording last ended. */
};

static const PinState no_pins = {.unknown = {UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX}};

static int64_t time_in_ps(const Power *power, int64_t time) {
    return power->wiring->table->time_base == TIME_ROWS ? row_time_ps(time, power->clock_hz) : time;
}

static SupplyState state_of(const Power *power, SlowPin supply) {
    const double volts = power->levels.supply_volts[supply];
    if (isnan(volts)) {
        const Truth on = power->conditions.latest[supply_on(supply)];
        return on == TRUTH_UNKNOWN || power->levels.supply_digitisers[supply] ? SUPPLY_NOT_KNOWN
               : on == TRUTH_TRUE                                             ? SUPPLY_ON
                                                                              : SUPPLY_OFF;
    }
    const Supply *levels = &power->wiring->panel->electrical.supplies[supply];
    const double over = volts * levels->sign - levels->starts_volts;
    const double doubt = doubt_volts(power->levels.supply_digitisers[supply]->doubt);
    return over > doubt ? SUPPLY_ON : over > -doubt ? SUPPLY_PERHAPS_OFF : SUPPLY_OFF;
}

static Use use_by(Truth in_use) {
    return in_use == TRUTH_UNKNOWN ? USE_NOT_SHOWN : in_use == TRUTH_TRUE ? USE_SURE : USE_NONE;
}

static void monitor_supplies(Power *power, int64_t time_ps, bool clock_edge) {
    const Conditions *conditions = &power->conditions;
    const Use by_video = use_by(conditions->latest[VIDEO_RUNS]);
    const bool awaits_edge = by_video == USE_SURE && conditions->video_by_clock && !clock_edge;
    for (SupplyMonitor *supply = power->supplies; supply < power->supplies + power->supply_count; supply++)
        supply_take(supply, time_ps, power->levels.supply_volts[supply->pin],
                    supply->pin == PIN_VIN
                        ? use_by(conditions->latest[panel_use_of(power->wiring->panel, PIN_VIN)])
                    : awaits_edge ? USE_PERHAPS
                                  : by_video);
}

static void take_volts(Power *power, int64_t time_ps) {
    levels_settle(&power->levels, time_ps);
    for (SlowPin supply = PIN_VDD; supply < SUPPLY_COUNT; supply++)
        conditions_take_volts(&power->conditions, supply, time_ps, power->levels.supply_volts[supply]);
    power->has_new_volts = false;
}

static void take_slow_pins(Power *power, const PinState *state, int64_t time_ps) {
    const uint32_t level = state->level[SLOW_WORD];
    const uint32_t unknown = state->unknown[SLOW_WORD];
    conditions_take_pins(&power->conditions, time_ps, level, unknown);
    conditions_set_clock_lost(&power->conditions, time_ps, level & VIDEO_NOT_RECORDED);
    if (pin_is_wired(power->wiring, PIN_BLBRT))
        pwm_take(&power->pwm, time_ps, slow_pin_truth(level, unknown, PIN_BLBRT));
}

static void take_state(Power *power, const PinState *state) {
    const PinState *before = &power->pins;
    const int64_t time_ps = power->time_ps = time_in_ps(power, state->time);
    const bool clock_edge =
        (state->level[0] ^ before->level[0]) & ~(state->unknown[0] | before->unknown[0]) & PIN_CLOCK;

    conditions_advance(&power->conditions, time_ps);
    /* The clock may just have turned out to have stopped. */
    for (SupplyMonitor *supply = power->supplies; supply < power->supplies + power->supply_count; supply++) {
        if (power->conditions.latest[VIDEO_RUNS] == TRUTH_FALSE && supply->pin != PIN_VIN)
            supply_take(supply, time_ps, supply->volts, USE_NONE);
    }
    if (clock_edge && ((state->level[0] & PIN_CLOCK) != 0) != power->wiring->panel->link.samples_on_fall)
        levels_sample(&power->levels, time_ps);
    const bool has_new_volts = power->has_new_volts;
    const bool has_new_slow_pins = !power->has_pins || state->level[SLOW_WORD] != before->level[SLOW_WORD] ||
                                   state->unknown[SLOW_WORD] != before->unknown[SLOW_WORD];
    if (has_new_volts)
        take_volts(power, time_ps);
    if (has_new_slow_pins)
        take_slow_pins(power, state, time_ps);
    if (has_new_volts || has_new_slow_pins || power->switch_off.is_off)
        switch_off_take(&power->switch_off, &power->conditions, time_ps);
    if (clock_edge)
        conditions_take_clock_edge(&power->conditions, time_ps);
    monitor_supplies(power, time_ps, clock_edge);
    SupplyState supplies[SUPPLY_COUNT];
    for (const Exposure *exposure = power->unpowered.exposures;
         exposure < power->unpowered.exposures + power->unpowered.count; exposure++)
        supplies[exposure->supply] = state_of(power, exposure->supply);
    unpowered_take(&power->unpowered, time_ps, state, supplies);
    power->pins = *state;
    power->has_pins = true;
}

static void end_recording(Power *power, int64_t time) {
    static const SupplyState not_known[SUPPLY_COUNT] = {SUPPLY_NOT_KNOWN};
    const int64_t time_ps = power->time_ps = MAX(time_in_ps(power, time), power->time_ps);
    conditions_advance(&power->conditions, time_ps);
    power->lighting = power_lighting(power);
    levels_end(&power->levels, time_ps);
    conditions_end(&power->conditions, time_ps);
    for (size_t i = 0; i < power->supply_count; i++)
        supply_end(&power->supplies[i], time_ps);
    pwm_take(&power->pwm, time_ps, TRUTH_UNKNOWN);
    unpowered_take(&power->unpowered, time_ps, &no_pins, not_known);
    power->pins = no_pins;
    power->has_pins = false;
    power->has_new_volts = false;
}

void power_take(Power *power, const PinBatch *batch) {
    if (!power->has_work)
        return;
    const AnalogSample *samples = batch->samples;
    for (size_t i = 0, next = 0; i <= batch->state_count; i++) {
        for (; next < batch->sample_count &&
               (i == batch->state_count || samples[next].time <= batch->states[i].time);
             next++) {
            levels_set(&power->levels, samples[next].input, samples[next].volts);
            power->has_new_volts = true;
        }
        if (i < batch->state_count)
            take_state(power, &batch->states[i]);
    }
    if (batch->gap_follows && power->has_pins)
        end_recording(power, batch->gap_time);
    intervals_catch_up(&power->conditions.sequencer.intervals, false);
}

void power_finish(Power *power, int64_t end_time) {
    if (power->has_pins)
        end_recording(power, end_time);
}

void power_conclude(Power *power) {
    intervals_catch_up(&power->conditions.sequencer.intervals, true);
    if (power_flag_toggles(power))
        intervals_drop_condition(&power->conditions.sequencer.intervals, VIDEO_RUNS);
}

bool power_flag_toggles(const Power *power) {
    return conditions_flag_toggles(&power->conditions);
}

bool power_was_switched_off(const Power *power, int64_t from_ps, int64_t to_ps) {
    return switch_off_overlaps(&power->switch_off, from_ps, to_ps);
}

const Timeline *power_timeline(const Power *power) {
    return &power->conditions.sequencer.intervals.timeline;
}

Lighting power_lighting(const Power *power) {
    if (!power->has_pins)
        return power->lighting;
    const Truth *latest = power->conditions.latest;
    const bool dark = conditions_backlight(&power->conditions) == TRUTH_FALSE;
    return (Lighting){conditions_supply_is_valid(&power->conditions, PIN_VDD) != TRUTH_FALSE,
                      latest[DISP_HIGH] == TRUTH_FALSE,
                      dark ? 0 : pwm_brightness(&power->pwm, power->time_ps)};
}

Power *power_create(const Wiring *wiring, const AnalogInput *inputs, size_t input_count, double clock_hz,
                    const MeasurementSink *sink, FrameClock frame_clock, Error *error) {
    Power *power = allocate(1, sizeof *power, error);
    if (!power)
        return NULL;
    power->wiring = wiring;
    power->clock_hz = clock_hz;
    power->has_work = input_count > 0;
    for (Role role = ROLE_SLOW; role < ROLE_COUNT; role++)
        power->has_work |= wiring_has(wiring, role);
    power->has_work &= wiring->table->time_base != TIME_UNSCALED;
    power->pins = no_pins;
    power->time_ps = -TIME_LIMIT_PS;
    power->lighting = (Lighting){.powered = true, .backlight = 1};
    levels_init(&power->levels, wiring->panel, sink, inputs, input_count);
    const Digitiser *const *digitisers = power->levels.supply_digitisers;
    conditions_init(&power->conditions, wiring, sink, frame_clock, digitisers);
    pwm_init(&power->pwm, wiring->panel, sink, role_resolution_ps(wiring, ROLE_SLOW + PIN_BLBRT));
    unpowered_init(&power->unpowered, wiring, sink);
    for (SlowPin pin = PIN_VDD; pin < SUPPLY_COUNT; pin++) {
        if (digitisers[pin])
            supply_init(&power->supplies[power->supply_count++], wiring->panel, pin, digitisers[pin], sink);
    }
    return power;
}

void power_free(Power *power) {
    free(power);
}

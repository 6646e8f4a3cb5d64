#include "inspect/tap.h"

#include "link/cycles.h"

#include <stdlib.h>

/* A PWM input that rests for longer than this has become a steady level. */
#define PWM_REST_PS (51 * PS_PER_MS)

/* Until its first period has ended, a PWM input looks like a light that is switched on and off. */
#define PWM_START_PS (6 * PS_PER_MS)

/* A smaller change of the backlight is only jitter of the PWM. */
#define LEAST_DIMMING 0.02

static const Lighting fully_lit = {.powered = true, .backlight = 1};

static int64_t time_in_ps(const Tap *tap, int64_t time) {
    return tap->wiring->table->time_base == TIME_ROWS ? row_time_ps(time, tap->clock_hz) : time;
}

static void note_lighting(Tap *tap, int64_t time_ps) {
    Lighting now = power_lighting(tap->power);
    now = now.powered ? now : (Lighting){0};
    LightingChange *last = &tap->lighting[(tap->lighting_count + LIGHTING_LIMIT - 1) % LIGHTING_LIMIT];
    const Lighting was = last->lighting;
    const bool only_dims =
        tap->lighting_count > 0 && now.powered == was.powered && now.disp_low == was.disp_low;
    if (only_dims && (now.backlight == 0) == (was.backlight == 0) &&
        fabs(now.backlight - was.backlight) < LEAST_DIMMING)
        return;
    if (only_dims && tap->backlight_is_new && time_ps - last->time_ps < PWM_START_PS) {
        last->lighting = now;
        return;
    }
    tap->backlight_is_new = now.backlight > 0 && was.backlight == 0;
    tap->lighting[tap->lighting_count++ % LIGHTING_LIMIT] = (LightingChange){time_ps, now};
}

/* Times are in the trace's own unit, as the power stage takes them. */
static void show_power(Tap *tap, const PinState *state, const AnalogSample *samples, size_t sample_count) {
    power_take(tap->power, &(PinBatch){state, 1, samples, .sample_count = sample_count});
    tap->power_ps = time_in_ps(tap, state->time);
    note_lighting(tap, tap->power_ps);
}

static void let_power_rest(Tap *tap, int64_t until_ps) {
    if (tap->lighting_count == 0 || until_ps - tap->power_ps <= PWM_REST_PS || !tap_has_pins(tap))
        return;
    PinState rested = tap->last;
    rested.time = tap->power_ps + PWM_REST_PS;
    show_power(tap, &rested, NULL, 0);
}

static void log_slow_pins(Tap *tap, const PinState *state, int64_t time_ps) {
    for (size_t i = 0; i < tap->log_count; i++) {
        SignalLog *log = tap->logs[i];
        if (log->is_voltage || log == tap->clock_runs)
            continue;
        const unsigned bit = log->role - ROLE_STRAP;
        log_add(log, time_ps,
                state->unknown[SLOW_WORD] >> bit & 1 ? NAN : (float)(state->level[SLOW_WORD] >> bit & 1));
    }
}

static void follow_clock(Tap *tap, bool has_edge, int64_t time_ps) {
    if (time_ps - tap->clock_edge_ps > CLOCK_STOP_PS)
        log_add(tap->clock_runs, tap->clock_runs->count > 0 ? tap->clock_edge_ps : time_ps, 0);
    if (has_edge) {
        log_add(tap->clock_runs, time_ps, 1);
        tap->clock_edge_ps = time_ps;
    }
}

static void take_state(Tap *tap, const PinState *state, const AnalogSample *samples, size_t sample_count) {
    const PinState *last = &tap->last;
    const int64_t time_ps = tap->now_ps = time_in_ps(tap, state->time);
    if (tap->power) {
        let_power_rest(tap, time_ps);
        if (sample_count > 0 || tap->lighting_count == 0 ||
            state->level[SLOW_WORD] != last->level[SLOW_WORD] ||
            state->unknown[SLOW_WORD] != last->unknown[SLOW_WORD]) {
            log_slow_pins(tap, state, time_ps);
            show_power(tap, state, samples, sample_count);
        }
    }
    if (tap->clock_runs)
        follow_clock(tap,
                     (state->level[0] ^ last->level[0]) & ~(state->unknown[0] | last->unknown[0]) & PIN_CLOCK,
                     time_ps);
    if (tap->wiring->table->time_base != TIME_ROWS)
        tap->states[tap->state_count++ % PIN_STATE_LIMIT] = *state;
    tap->last = *state;
}

static void take_pins(void *context, const PinBatch *batch) {
    Tap *tap = context;
    for (size_t i = 0; i < batch->sample_count; i++)
        log_add(tap->logs[batch->samples[i].input], time_in_ps(tap, batch->samples[i].time),
                (float)batch->samples[i].volts);
    size_t first = 0;
    for (const PinState *state = batch->states; state < batch->states + batch->state_count; state++) {
        size_t end = first;
        while (end < batch->sample_count && batch->samples[end].time <= state->time)
            end++;
        take_state(tap, state, batch->samples + first, end - first);
        first = end;
    }
    if (first < batch->sample_count) { /* Their state comes with the next batch. */
        PinState early = tap->last;
        early.time = batch->samples[first].time;
        let_power_rest(tap, time_in_ps(tap, early.time));
        show_power(tap, &early, batch->samples + first, batch->sample_count - first);
    }
}

static void ignore_measurement(void *context, const Measurement *measurement) {
    (void)context;
    (void)measurement;
}

static double no_frame_time(void *context) {
    (void)context;
    return NAN;
}

static SignalLog *add_log(Tap *tap, Role role, const AnalogInput *input, Error *error) {
    SignalLog *log = allocate(1, sizeof *log, error);
    if (!log)
        return NULL;
    log->role = role;
    log->is_voltage = input != NULL;
    const Label name = role_name(tap->wiring->panel, role);
    if (input && role_is_colour(role))
        format_into(log->name, sizeof log->name, "%s%u", name.text, input->bit);
    else
        format_into(log->name, sizeof log->name, "%s", name.text);
    return tap->logs[tap->log_count++] = log;
}

static bool add_logs(Tap *tap, Error *error) {
    const Wiring *wiring = tap->wiring;
    size_t input_count;
    const AnalogInput *inputs = router_analog_inputs(tap->router, &input_count);
    for (size_t i = 0; i < input_count; i++) {
        if (!add_log(tap, inputs[i].role, &inputs[i], error))
            return false;
    }
    for (Role role = ROLE_STRAP; role < ROLE_COUNT; role++) {
        if (wiring_has(wiring, role) && !bit_is_voltage(wiring->wires[role].bits) &&
            !add_log(tap, role, NULL, error))
            return false;
    }
    if (tap->log_count == 0 || wiring_has(wiring, ROLE_SLOW + PIN_VIDEO) || !wiring_has(wiring, ROLE_CLK))
        return true;
    tap->clock_runs = add_log(tap, ROLE_SLOW + PIN_VIDEO, NULL, error);
    return tap->clock_runs != NULL;
}

static bool add_power(Tap *tap, Error *error) {
    static const MeasurementSink nowhere = {.measure = ignore_measurement};
    size_t input_count;
    const AnalogInput *inputs = router_analog_inputs(tap->router, &input_count);
    if (tap->log_count > 0)
        tap->power = power_create(tap->wiring, inputs, input_count, tap->clock_hz, &nowhere,
                                  (FrameClock){NULL, no_frame_time}, error);
    return tap->power || tap->log_count == 0;
}

Tap *tap_create(const Wiring *wiring, double clock_hz, Error *error) {
    Tap *tap = allocate(1, sizeof *tap, error);
    if (!tap)
        return NULL;
    tap->wiring = wiring;
    tap->clock_hz = clock_hz;
    tap->now_ps = tap->clock_edge_ps = -TIME_LIMIT_PS;
    tap->last = (PinState){.unknown = {UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX}};
    tap->router = router_create(wiring, (PinSink){tap, take_pins}, error);
    if (!tap->router || !add_logs(tap, error) || !add_power(tap, error)) {
        tap_free(tap);
        return NULL;
    }
    return tap;
}

void tap_free(Tap *tap) {
    if (!tap)
        return;
    for (size_t i = 0; i < tap->log_count; i++)
        free(tap->logs[i]);
    power_free(tap->power);
    router_free(tap->router);
    free(tap);
}

void tap_take(Tap *tap, const TraceBatch *batch) {
    const TimeBase base = tap->wiring->table->time_base;
    if (base == TIME_UNSCALED || (base == TIME_ROWS && (tap->log_count == 0 || tap->clock_hz == 0)))
        return;
    if (batch->change_count > 0)
        router_feed(tap->router, batch->changes, batch->change_count);
    if (!batch->last)
        return;
    router_finish(tap->router);
    if (batch->end_time > 0)
        tap->now_ps = MAX(tap->now_ps, time_in_ps(tap, batch->end_time));
    let_power_rest(tap, tap->now_ps);
    if (tap->clock_runs)
        follow_clock(tap, false, tap->now_ps);
}

const LightingChange *tap_lighting_change(const Tap *tap, size_t index) {
    const uint64_t number = tap->lighting_count - MIN(tap->lighting_count, LIGHTING_LIMIT) + index;
    return number < tap->lighting_count ? &tap->lighting[number % LIGHTING_LIMIT] : NULL;
}

Lighting tap_lighting_at(const Tap *tap, int64_t time_ps) {
    Lighting lighting = fully_lit;
    const LightingChange *change;
    for (size_t i = 0; (change = tap_lighting_change(tap, i)) && change->time_ps <= time_ps; i++)
        lighting = change->lighting;
    return lighting;
}

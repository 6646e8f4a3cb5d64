#include "analysis/inspect/pin_recorder.h"

#include "pipeline/link/cycles.h"

#include <stdlib.h>

/* A PWM input that rests for longer than this has become a steady level. */
#define PWM_REST_PS (51 * PS_PER_MS)

/* Until its first period has ended, a PWM input looks like a light that is switched on and off. */
#define PWM_START_PS (6 * PS_PER_MS)

/* A smaller change of the backlight is only jitter of the PWM. */
#define LEAST_DIMMING 0.02

static const Lighting fully_lit = {.powered = true, .backlight = 1};

static int64_t time_in_ps(const PinRecorder *recorder, int64_t time) {
    return recorder->wiring->table->time_base == TIME_ROWS ? row_time_ps(time, recorder->clock_hz) : time;
}

static void note_lighting(PinRecorder *recorder, int64_t time_ps) {
    Lighting now = power_lighting(recorder->power);
    now = now.powered ? now : (Lighting){0};
    LightingChange *last =
        &recorder->lighting[(recorder->lighting_count + LIGHTING_LIMIT - 1) % LIGHTING_LIMIT];
    const Lighting was = last->lighting;
    const bool only_dims =
        recorder->lighting_count > 0 && now.powered == was.powered && now.disp_low == was.disp_low;
    if (only_dims && (now.backlight == 0) == (was.backlight == 0) &&
        fabs(now.backlight - was.backlight) < LEAST_DIMMING)
        return;
    if (only_dims && recorder->backlight_is_new && time_ps - last->time_ps < PWM_START_PS) {
        last->lighting = now;
        return;
    }
    recorder->backlight_is_new = now.backlight > 0 && was.backlight == 0;
    recorder->lighting[recorder->lighting_count++ % LIGHTING_LIMIT] = (LightingChange){time_ps, now};
}

/* Times are in the trace's own unit, as the power stage takes them. */
static void show_power(PinRecorder *recorder, const PinState *state, const AnalogSample *samples,
                       size_t sample_count) {
    power_take(recorder->power, &(PinBatch){state, 1, samples, .sample_count = sample_count});
    recorder->power_ps = time_in_ps(recorder, state->time);
    note_lighting(recorder, recorder->power_ps);
}

static void let_power_rest(PinRecorder *recorder, int64_t until_ps) {
    if (recorder->lighting_count == 0 || until_ps - recorder->power_ps <= PWM_REST_PS ||
        !recorder_has_pins(recorder))
        return;
    PinState rested = recorder->last;
    rested.time = recorder->power_ps + PWM_REST_PS;
    show_power(recorder, &rested, NULL, 0);
}

static void log_slow_pins(PinRecorder *recorder, const PinState *state, int64_t time_ps) {
    for (size_t i = 0; i < recorder->log_count; i++) {
        SignalLog *log = recorder->logs[i];
        if (log->is_voltage || log == recorder->clock_runs)
            continue;
        const unsigned bit = log->role - ROLE_STRAP;
        log_add(log, time_ps,
                state->unknown[SLOW_WORD] >> bit & 1 ? NAN : (float)(state->level[SLOW_WORD] >> bit & 1));
    }
}

static void follow_clock(PinRecorder *recorder, bool has_edge, int64_t time_ps) {
    if (time_ps - recorder->clock_edge_ps > CLOCK_STOP_PS)
        log_add(recorder->clock_runs, recorder->clock_runs->count > 0 ? recorder->clock_edge_ps : time_ps, 0);
    if (has_edge) {
        log_add(recorder->clock_runs, time_ps, 1);
        recorder->clock_edge_ps = time_ps;
    }
}

static void take_state(PinRecorder *recorder, const PinState *state, const AnalogSample *samples,
                       size_t sample_count) {
    const PinState *last = &recorder->last;
    const int64_t time_ps = recorder->now_ps = time_in_ps(recorder, state->time);
    if (recorder->power) {
        let_power_rest(recorder, time_ps);
        if (sample_count > 0 || recorder->lighting_count == 0 ||
            state->level[SLOW_WORD] != last->level[SLOW_WORD] ||
            state->unknown[SLOW_WORD] != last->unknown[SLOW_WORD]) {
            log_slow_pins(recorder, state, time_ps);
            show_power(recorder, state, samples, sample_count);
        }
    }
    if (recorder->clock_runs)
        follow_clock(recorder,
                     (state->level[0] ^ last->level[0]) & ~(state->unknown[0] | last->unknown[0]) & PIN_CLOCK,
                     time_ps);
    if (recorder->wiring->table->time_base != TIME_ROWS)
        recorder->states[recorder->state_count++ % PIN_STATE_LIMIT] = *state;
    recorder->last = *state;
}

static void take_pins(void *context, const PinBatch *batch) {
    PinRecorder *recorder = context;
    for (size_t i = 0; i < batch->sample_count; i++)
        log_add(recorder->logs[batch->samples[i].input], time_in_ps(recorder, batch->samples[i].time),
                (float)batch->samples[i].volts);
    size_t first = 0;
    for (const PinState *state = batch->states; state < batch->states + batch->state_count; state++) {
        size_t end = first;
        while (end < batch->sample_count && batch->samples[end].time <= state->time)
            end++;
        take_state(recorder, state, batch->samples + first, end - first);
        first = end;
    }
    if (first < batch->sample_count) { /* Their state comes with the next batch. */
        PinState early = recorder->last;
        early.time = batch->samples[first].time;
        let_power_rest(recorder, time_in_ps(recorder, early.time));
        show_power(recorder, &early, batch->samples + first, batch->sample_count - first);
    }
}

static void ignore_measurement(UNUSED void *context, UNUSED const Measurement *measurement) {}

static double no_frame_time(UNUSED void *context) {
    return NAN;
}

static SignalLog *add_log(PinRecorder *recorder, Role role, const AnalogInput *input, Error *error) {
    SignalLog *log = allocate(1, sizeof *log, error);
    if (!log)
        return NULL;
    log->role = role;
    log->is_voltage = input != NULL;
    const Label name = role_name(recorder->wiring->panel, role);
    if (input && role_is_colour(role))
        format_into(log->name, sizeof log->name, "%s%u", name.text, input->bit);
    else
        format_into(log->name, sizeof log->name, "%s", name.text);
    return recorder->logs[recorder->log_count++] = log;
}

static bool add_logs(PinRecorder *recorder, Error *error) {
    const Wiring *wiring = recorder->wiring;
    size_t input_count;
    const AnalogInput *inputs = router_analog_inputs(recorder->router, &input_count);
    for (size_t i = 0; i < input_count; i++) {
        if (!add_log(recorder, inputs[i].role, &inputs[i], error))
            return false;
    }
    for (Role role = ROLE_STRAP; role < ROLE_COUNT; role++) {
        if (wiring_has(wiring, role) && !bit_is_voltage(wiring->wires[role].bits) &&
            !add_log(recorder, role, NULL, error))
            return false;
    }
    if (recorder->log_count == 0 || wiring_has(wiring, ROLE_SLOW + PIN_VIDEO) ||
        !wiring_has(wiring, ROLE_CLK))
        return true;
    recorder->clock_runs = add_log(recorder, ROLE_SLOW + PIN_VIDEO, NULL, error);
    return recorder->clock_runs != NULL;
}

static bool add_power(PinRecorder *recorder, Error *error) {
    static const MeasurementSink nowhere = {.measure = ignore_measurement};
    size_t input_count;
    const AnalogInput *inputs = router_analog_inputs(recorder->router, &input_count);
    if (recorder->log_count > 0)
        recorder->power = power_create(recorder->wiring, inputs, input_count, recorder->clock_hz, &nowhere,
                                       (FrameClock){NULL, no_frame_time}, error);
    return recorder->power || recorder->log_count == 0;
}

PinRecorder *recorder_create(const Wiring *wiring, double clock_hz, Error *error) {
    PinRecorder *recorder = allocate(1, sizeof *recorder, error);
    if (!recorder)
        return NULL;
    recorder->wiring = wiring;
    recorder->clock_hz = clock_hz;
    recorder->now_ps = recorder->clock_edge_ps = -TIME_LIMIT_PS;
    recorder->last = (PinState){.unknown = {UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX}};
    recorder->router = router_create(wiring, (PinSink){recorder, take_pins}, error);
    if (!recorder->router || !add_logs(recorder, error) || !add_power(recorder, error)) {
        recorder_free(recorder);
        return NULL;
    }
    return recorder;
}

void recorder_free(PinRecorder *recorder) {
    if (!recorder)
        return;
    for (size_t i = 0; i < recorder->log_count; i++)
        free(recorder->logs[i]);
    power_free(recorder->power);
    router_free(recorder->router);
    free(recorder);
}

void recorder_take(PinRecorder *recorder, const TraceBatch *batch) {
    const TimeBase base = recorder->wiring->table->time_base;
    if (base == TIME_UNSCALED || (base == TIME_ROWS && (recorder->log_count == 0 || recorder->clock_hz == 0)))
        return;
    if (batch->change_count > 0)
        router_feed(recorder->router, batch->changes, batch->change_count);
    if (!batch->last)
        return;
    router_finish(recorder->router);
    if (batch->end_time > 0)
        recorder->now_ps = MAX(recorder->now_ps, time_in_ps(recorder, batch->end_time));
    let_power_rest(recorder, recorder->now_ps);
    if (recorder->clock_runs)
        follow_clock(recorder, false, recorder->now_ps);
}

const LightingChange *recorder_lighting_change(const PinRecorder *recorder, size_t index) {
    const uint64_t number = recorder->lighting_count - MIN(recorder->lighting_count, LIGHTING_LIMIT) + index;
    return number < recorder->lighting_count ? &recorder->lighting[number % LIGHTING_LIMIT] : NULL;
}

Lighting recorder_lighting_at(const PinRecorder *recorder, int64_t time_ps) {
    Lighting lighting = fully_lit;
    const LightingChange *change;
    for (size_t i = 0; (change = recorder_lighting_change(recorder, i)) && change->time_ps <= time_ps; i++)
        lighting = change->lighting;
    return lighting;
}

/* A second look at a trace's batches, for what cycles do not show: the pins between the clock's edges, the
 * slow signals, the voltages, and when the lighting changed. The checker itself keeps none of that. */
#pragma once

#include "analysis/inspect/signal_log.h"
#include "pipeline/power/power.h"
#include "pipeline/wiring/router.h"

/* More than a batch brings, together with what the link holds back while it tests the clock. */
#define PIN_STATE_LIMIT 32768
#define LIGHTING_LIMIT 1024
#define LOG_LIMIT (ANALOG_INPUT_LIMIT + STRAP_LIMIT + SLOW_PIN_COUNT)

typedef struct {
    int64_t time_ps;
    Lighting lighting;
} LightingChange;

typedef struct {
    const Wiring *wiring;
    double clock_hz; /* For a trace with one row per cycle. */
    Router *router;
    int64_t now_ps;

    PinState states[PIN_STATE_LIMIT]; /* A ring. */
    uint64_t state_count;
    PinState last;

    SignalLog *logs[LOG_LIMIT]; /* First one for each analog input, in their order. */
    size_t log_count;
    SignalLog *clock_runs; /* Stands in for a `video` that is not wired. May be NULL. */
    int64_t clock_edge_ps;

    Power *power; /* Sees only the slow changes, and is asked for the lighting after each. */
    int64_t power_ps;
    LightingChange lighting[LIGHTING_LIMIT]; /* A ring. */
    uint64_t lighting_count;
    bool backlight_is_new; /* It came on with the last change. */
} PinRecorder;

/* `clock_hz` gives the times of a trace with one row per cycle. */
PinRecorder *recorder_create(const Wiring *wiring, double clock_hz, Error *error);
void recorder_free(PinRecorder *recorder);

void recorder_take(PinRecorder *recorder, const TraceBatch *batch);

/* Whether it has the pins between the clock's edges. */
static inline bool recorder_has_pins(const PinRecorder *recorder) {
    return recorder->state_count > 0;
}

/* The states that it still has are those from this number up to `state_count`. */
static inline uint64_t recorder_oldest_state(const PinRecorder *recorder) {
    return recorder->state_count - MIN(recorder->state_count, PIN_STATE_LIMIT);
}

static inline const PinState *recorder_state(const PinRecorder *recorder, uint64_t number) {
    return &recorder->states[number % PIN_STATE_LIMIT];
}

/* The changes of the lighting that it still has, oldest first. NULL is the end. */
const LightingChange *recorder_lighting_change(const PinRecorder *recorder, size_t index);

Lighting recorder_lighting_at(const PinRecorder *recorder, int64_t time_ps);

/* What the link hands on: batches of clock cycles, each with the pins that its edge sampled. */
#pragma once

#include "pipeline/wiring/pins.h"

#include <math.h>

#define CYCLE_BATCH 2048

/* In the arrays of times: there is nothing to measure. */
#define NO_TIME (-1)

/* Spare bits of a cycle's first word, in a sampled trace: the control changed in the same sample as the
 * clock, so the cycle before may already have seen it. */
#define CYCLE_DOUBT(control) (UINT32_C(1) << (WORD_BITS + (unsigned)(control)))

/* A change of a parallel control pin. It lies between the edge of its cycle and the next. */
typedef struct {
    uint32_t cycle; /* In its batch. */
    Control control;
    bool rising;
    int32_t hold_ps; /* Since the cycle's edge. */
} ControlChange;

typedef enum {
    BREAK_NONE,
    BREAK_GAP,        /* The recording was interrupted. */
    BREAK_CLOCK_STOP, /* For longer than CLOCK_STOP_PS. */
    BREAK_CLOCK_LOST, /* The capture is so coarse that it may have missed a clock pulse. */
} Break;

/* The period that broke a run of cycles. */
typedef struct {
    int64_t from_ps;
    int64_t length_ps;
    int64_t high_ps;    /* Or NO_TIME. */
    bool count_is_lost; /* Cycles may be missing beside it, so it cannot be shown to be a stall. */
    bool switched_off;  /* The trace shows the panel being switched off meanwhile. */
} ClockStop;

typedef struct {
    size_t count;        /* 0 only with a clock stop that lasts to the end of the recording. */
    int64_t first_cycle; /* Counted from the start of the trace. */
    const uint32_t *words[WORD_LIMIT];
    const uint32_t *unknown[WORD_LIMIT]; /* NULL if all is known. An unknown bit is 0 in `words`. */
    uint32_t slow_level;                 /* PinState's slow word, the same for the whole batch. */
    uint32_t slow_unknown;

    Break break_before;
    ClockStop stop;

    /* With one row per cycle these are NULL, and cycle n is at n / clock_hz. */
    double clock_hz;
    const int64_t *time_ps;
    const int32_t *period_ps; /* To the next edge. */
    const int32_t *high_ps;

    /* Parallel RGB only. A setup time is stored as SETUP_IN_DOUBT(time) if the change shared the last edge's
     * sample. */
    const int32_t *setup_ps; /* Of the colour pins. */
    const int32_t *hold_ps;
    const ControlChange *changes;
    size_t change_count;

    /* Serial LVDS only: how far the word's worst data edge is from its place, times seven. */
    const int32_t *skew_sevenths_ps;
} CycleBatch;

/* Its own inverse. */
#define SETUP_IN_DOUBT(time_ps) (-2 - (time_ps))

typedef struct {
    void *context;
    void (*take)(void *context, const CycleBatch *batch);
} CycleSink;

static inline int64_t row_time_ps(int64_t row, double clock_hz) {
    const long double time_ps = (long double)row * (long double)PS_PER_SECOND / (long double)clock_hz;
    return time_ps < (long double)TIME_LIMIT_PS ? (int64_t)(time_ps + 0.5L) : TIME_LIMIT_PS;
}

static inline int64_t cycle_time_ps(const CycleBatch *batch, size_t index) {
    return batch->time_ps ? batch->time_ps[index]
                          : row_time_ps(batch->first_cycle + (int64_t)index, batch->clock_hz);
}

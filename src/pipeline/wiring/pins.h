/* What the wiring hands on: the state of all the panel's pins at each time that one of them changes. */
#pragma once

#include "pipeline/wiring/role.h"

/* The first words are laid out as in word.h, with the clock in the spare bits of word 0. */
#define PIN_CLOCK (UINT32_C(1) << 31)
#define PIN_CLOCK_N (UINT32_C(1) << 30)
#define PIN_CLOCK_ENABLE (UINT32_C(1) << 29)

/* Serial LVDS has a bit for each plus wire from bit 0, and for each minus wire from here. */
#define SERIAL_MINUS_SHIFT LANE_LIMIT

/* The last word has a bit for each strap, and then for each SlowPin. */
#define SLOW_WORD WORD_LIMIT
#define PIN_WORDS (WORD_LIMIT + 1)
#define SLOW_BIT(pin) (UINT32_C(1) << (STRAP_LIMIT + (pin)))

/* In the slow word's level: an instrument that holds a video pin was not recording. */
#define VIDEO_NOT_RECORDED (UINT32_C(1) << 31)

/* A pin that is not wired is 0. Where `unknown` is set, a level of 0 is x and 1 is z. */
typedef struct {
    int64_t time;
    uint32_t level[PIN_WORDS];
    uint32_t unknown[PIN_WORDS];
} PinState;

/* A pin that the trace gives as a voltage. */
typedef struct {
    Role role;
    unsigned bit; /* Of a colour. */
    uint32_t channel;
    bool inverted;
    double resolution_ps;
    unsigned word; /* Where its logic level goes. */
    uint32_t mask;
    int partner; /* The input that is the other wire of its pair, or -1. */
} AnalogInput;

#define ANALOG_INPUT_LIMIT 128

typedef struct {
    int64_t time;
    double volts; /* NaN where it is not known. */
    unsigned input;
} AnalogSample;

/* Each list is in time order. Every sample comes no later, in batches, than the state of its time. */
typedef struct {
    const PinState *states;
    size_t state_count;
    const AnalogSample *samples;
    size_t sample_count;
    bool gap_follows; /* The recording stops at `gap_time`, for an unknown time. */
    int64_t gap_time;
} PinBatch;

typedef struct {
    void *context;
    void (*take)(void *context, const PinBatch *batch);
} PinSink;

/* Reading logic levels from pins that the trace gives as voltages. */
#pragma once

#include "pipeline/wiring/digitiser.h"
#include "pipeline/wiring/pins.h"

/* A pair reads 1 above this difference and 0 below its negative. */
#define PAIR_THRESHOLD_VOLTS 0.1

typedef struct {
    const Panel *panel;
    AnalogInput inputs[ANALOG_INPUT_LIMIT];
    size_t count;
    double volts[ANALOG_INPUT_LIMIT];
    Digitiser digitisers[ANALOG_INPUT_LIMIT];
    bool high[ANALOG_INPUT_LIMIT];
    bool in_noise[ANALOG_INPUT_LIMIT]; /* It has switched, and is still near the threshold. */
    double supply_volts[SUPPLY_COUNT];
    bool changed; /* Since the last comparators_settle. */
} Comparators;

void comparators_init(Comparators *comparators, const Panel *panel);
void comparators_add(Comparators *comparators, AnalogInput input);
void comparators_set(Comparators *comparators, unsigned input, double volts);

/* Sets the pins from the voltages of a whole timestamp. */
void comparators_settle(Comparators *comparators, PinState *state);

/* The supply that the input is, or SUPPLY_COUNT. */
static inline unsigned analog_supply(const AnalogInput *input) {
    return input->role >= ROLE_SLOW ? MIN(input->role - ROLE_SLOW, SUPPLY_COUNT) : SUPPLY_COUNT;
}

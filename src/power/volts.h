/* Voltages against the levels that a panel states. */
#pragma once

#include "panel/electrical.h"
#include "panel/measurement.h"

/* Instruments store volts in single precision. */
#define ROUNDING_VOLTS 1e-6

static inline Reading reading_volts(double volts) {
    return (Reading){volts, volts - ROUNDING_VOLTS, volts + ROUNDING_VOLTS, .exact = true};
}

/* Whether an input is neither low nor high. */
static inline bool input_is_between(const InputLevels *levels, double volts, double supply_volts) {
    return volts > voltage_at(levels->low_max, supply_volts) + ROUNDING_VOLTS &&
           volts < voltage_at(levels->high_min, supply_volts) - ROUNDING_VOLTS;
}

/* A limit at 0 V or at the supply allows for noise. */
static inline double slack_volts(Voltage limit) {
    return (limit.volts == 0 ? NOISE_VOLTS : 0) + ROUNDING_VOLTS;
}

/* Whether it is outside its absolute range. */
static inline bool input_is_outside(const InputLevels *levels, double volts, double supply_volts) {
    return volts < voltage_at(levels->absolute_min, supply_volts) - slack_volts(levels->absolute_min) ||
           volts > voltage_at(levels->absolute_max, supply_volts) + slack_volts(levels->absolute_max);
}

/* Voltages against the levels that a panel states. */
#pragma once

#include "panel/electrical.h"
#include "panel/measurement.h"

/* Instruments store volts in single precision. */
#define ROUNDING_VOLTS 1e-6

static inline Reading reading_volts(double volts) {
    return (Reading){volts, volts - ROUNDING_VOLTS, volts + ROUNDING_VOLTS, .exact = true};
}

/* A voltage that may truly be up to `less` lower or `more` higher. */
static inline Reading reading_within(double volts, double less, double more) {
    return less + more == 0 ? reading_volts(volts)
                            : (Reading){volts, volts - less, volts + more, .exact = false};
}

/* How far an input is from both low and high. It is neither if that is above 0. */
static inline double depth_between(const InputLevels *levels, double volts, double supply_volts) {
    return fmin(volts - voltage_at(levels->low_max, supply_volts),
                voltage_at(levels->high_min, supply_volts) - volts) -
           ROUNDING_VOLTS;
}

/* A limit at 0 V or at the supply allows for noise. */
static inline double slack_volts(Voltage limit) {
    return (limit.volts == 0 ? NOISE_VOLTS : 0) + ROUNDING_VOLTS;
}

/* How far it is outside its absolute range. */
static inline double depth_outside(const InputLevels *levels, double volts, double supply_volts) {
    return fmax(voltage_at(levels->absolute_min, supply_volts) - slack_volts(levels->absolute_min) - volts,
                volts - voltage_at(levels->absolute_max, supply_volts) - slack_volts(levels->absolute_max));
}

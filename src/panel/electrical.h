/* A panel's supplies, its slow control pins, and the voltages that its logic inputs take. */
#pragma once

#include "base/json_read.h"

typedef enum {
    PIN_VDD, /* The supplies come first. */
    PIN_VIN,
    PIN_TX_VDD,
    PIN_DISP,
    PIN_BLEN,
    PIN_BLBRT,
    PIN_LED,   /* Not a pin: high while the backlight is lit. */
    PIN_VIDEO, /* Not a pin: high while video runs. */
    SLOW_PIN_COUNT,
} SlowPin;

#define SUPPLY_COUNT 3

/* What an instrument may add to a voltage that sits at 0 V, at a supply or at a threshold. */
#define NOISE_VOLTS 0.1

/* Indexed by SlowPin, in lower case, and ending with NULL. */
extern const char *const slow_pin_names[];

typedef struct {
    double nominal_volts;
    double starts_volts; /* Below this it is off. */
    double valid_volts;
} Supply;

/* `volts` plus a share of the input's supply. */
typedef struct {
    double volts;
    double of_supply;
} Voltage;

typedef enum { INPUT_VIDEO, INPUT_STRAPS, INPUT_DISP, INPUT_BLEN, INPUT_BLBRT, INPUT_GROUP_COUNT } InputGroup;

typedef struct {
    bool stated;       /* Otherwise these are plain 3.3 V levels, used to decode and never to judge. */
    bool needs_supply; /* It must not be high while its supply is off. */
    SlowPin supply;
    Voltage low_max;
    Voltage high_min;
    Voltage absolute_min;
    Voltage absolute_max;
} InputLevels;

/* For an input whose levels the panel does not state. */
extern const InputLevels plain_levels;

typedef struct {
    unsigned pins; /* A bit for each SlowPin that the panel has. */
    Supply supplies[SUPPLY_COUNT];
    InputLevels inputs[INPUT_GROUP_COUNT];
    double nominal_frame_ps; /* For limits in frames, where the trace shows no frame. */
} Electrical;

/* Reads a panel's "supplies", "controls", "inputs" and "nominal_frame_ms". */
bool electrical_read(Electrical *electrical, JsonNode panel);

static inline bool electrical_has(const Electrical *electrical, SlowPin pin) {
    return electrical->pins >> pin & 1;
}

static inline double voltage_at(Voltage voltage, double supply_volts) {
    return voltage.volts + voltage.of_supply * supply_volts;
}

/* The supply voltage that an input's thresholds follow: the nominal one unless `seen_volts` is valid. */
static inline double working_volts(const Supply *supply, double seen_volts) {
    return seen_volts >= supply->valid_volts ? seen_volts : supply->nominal_volts;
}

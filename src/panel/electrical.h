/* A panel's supplies, its slow control pins, and the voltages that its logic inputs take. */
#pragma once

#include "panel/layers.h"

#define SUPPLY_COUNT 8
#define SWITCH_COUNT 7
#define PIN_NAME_SIZE 16

/* A panel file names its pins. Those with a function that the checks know have a place of their own here, and
 * the others fill the gaps. */
typedef enum {
    PIN_VDD,                           /* The supply of the logic. */
    PIN_VIN,                           /* Of the backlight. */
    PIN_TX_VDD,                        /* Of the transmitter. */
    PIN_DISP = SUPPLY_COUNT,           /* The picture shows while it is high. */
    PIN_BLEN,                          /* Switches the backlight on. */
    PIN_BLBRT,                         /* Dims it. */
    PIN_RESET,                         /* Active low. */
    PIN_LED = PIN_DISP + SWITCH_COUNT, /* Not a pin: high while the backlight is lit. */
    PIN_VIDEO,                         /* Not a pin: high while video runs. */
    SLOW_PIN_COUNT,
} SlowPin;

/* What an instrument may add to a voltage that sits at 0 V, at a supply or at a threshold. */
#define NOISE_VOLTS 0.1

/* The voltages are sizes, which `sign` turns into the rail's own. */
typedef struct {
    double nominal_volts;
    double starts_volts; /* Below this it is off. */
    double valid_volts;
    double sign;
} Supply;

/* `volts` plus a share of the input's supply. */
typedef struct {
    double volts;
    double of_supply;
} Voltage;

typedef enum {
    INPUT_VIDEO,
    INPUT_STRAPS,
    INPUT_SWITCH, /* Plus a control pin's distance from PIN_DISP. */
    INPUT_GROUP_COUNT = INPUT_SWITCH + SWITCH_COUNT,
} InputGroup;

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
    unsigned pins;       /* A bit for each SlowPin that the panel has. */
    unsigned active_low; /* Likewise. */
    char names[SLOW_PIN_COUNT]
              [PIN_NAME_SIZE];            /* In lower case. A pin that it lacks has its usual name, or "". */
    const cJSON *aliases[SLOW_PIN_COUNT]; /* Lists of further names for a signal; any may be NULL. */
    Supply supplies[SUPPLY_COUNT];
    InputLevels inputs[INPUT_GROUP_COUNT];
    double nominal_frame_ps; /* For limits in frames, where the trace shows no frame. */
} Electrical;

/* Reads a panel's "supplies", "controls", "inputs" and "nominal_frame_ms". */
void electrical_read(Electrical *electrical, const Layers *layers);

/* The pin with this name, or SLOW_PIN_COUNT. */
SlowPin electrical_find(const Electrical *electrical, const char *name);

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

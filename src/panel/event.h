/* The events that sequence rules run between: each is a condition that starts or stops to hold. */
#pragma once

#include "base/units.h"
#include "panel/electrical.h"

typedef enum {
    VDD_ON, /* For each supply in turn: above its start threshold, then valid. */
    VDD_VALID,
    VIN_ON,
    VIN_VALID,
    TX_VDD_ON,
    TX_VDD_VALID,
    VIDEO_RUNS = 2 * SUPPLY_COUNT,
    BACKLIGHT_ON,
    DISP_HIGH, /* For each control pin in turn. */
    BLEN_HIGH,
    PWM_RUNS, /* Its pin is high, or was so a moment ago and will be again. */
    RESET_HIGH,
    CONDITION_COUNT = DISP_HIGH + SWITCH_COUNT,
} Condition;

typedef struct {
    Condition condition;
    bool holds;
} Event;

static inline Condition supply_on(SlowPin supply) {
    return (Condition)(VDD_ON + 2 * supply);
}

static inline Condition supply_valid(SlowPin supply) {
    return (Condition)(VDD_VALID + 2 * supply);
}

static inline Condition switch_high(SlowPin pin) {
    return (Condition)(DISP_HIGH + (pin - PIN_DISP));
}

/* As panel files and JSON reports name it: "vdd-valid". */
Label event_id(const Electrical *electrical, Event event);

/* As a sentence has it: "VDD is valid". */
Label event_phrase(const Electrical *electrical, Event event);

/* The signal that shows the condition. */
SlowPin condition_pin(Condition condition);

/* Refuses an event of a pin that the panel lacks. */
bool event_read(Event *event, JsonNode node, const Electrical *electrical);

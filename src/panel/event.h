/* The events that sequence rules run between: each is a condition that starts or stops to hold. */
#pragma once

#include "panel/electrical.h"

typedef enum {
    VDD_ON, /* For each supply in turn: above its start threshold, then valid. */
    VDD_VALID,
    VIN_ON,
    VIN_VALID,
    TX_VDD_ON,
    TX_VDD_VALID,
    VIDEO_RUNS,
    BACKLIGHT_ON,
    DISP_HIGH,
    BLEN_HIGH,
    CONDITION_COUNT,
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

/* As panel files and JSON reports name it: "vdd-valid". */
const char *event_id(Event event);

/* As a sentence has it: "VDD is valid". */
const char *event_phrase(Event event);

/* The signal that shows the condition. */
SlowPin condition_pin(Condition condition);

/* Refuses an event of a pin that the panel lacks. */
bool event_read(Event *event, JsonNode node, const Electrical *electrical);

/* Inputs that are driven high while their supply is off. */
#pragma once

#include "pipeline/power/power.h"

typedef enum { SUPPLY_NOT_KNOWN, SUPPLY_OFF, SUPPLY_PERHAPS_OFF, SUPPLY_ON } SupplyState;

/* One group of inputs against one supply. */
typedef struct {
    Quantity quantity;
    SlowPin supply;
    uint32_t video_mask; /* In the first pin word. */
    uint32_t slow_mask;
    double resolution_ps;
    bool judged; /* A time with no exposure has been reported. */
    bool driven;
    int64_t driven_since_ps;
    int64_t perhaps_powered_ps; /* Of that time, how long the supply may have been on after all. */
    bool is_in_doubt;
    Role first_role; /* The first that was high. */
} Exposure;

typedef struct {
    const Wiring *wiring;
    const MeasurementSink *sink;
    Exposure exposures[SUPPLY_COUNT + 1];
    size_t count;
    int64_t time_ps;
} Unpowered;

void unpowered_init(Unpowered *unpowered, const Wiring *wiring, const MeasurementSink *sink);

void unpowered_take(Unpowered *unpowered, int64_t time_ps, const PinState *pins,
                    const SupplyState supplies[SUPPLY_COUNT]);

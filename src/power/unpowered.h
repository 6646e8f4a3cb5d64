/* Inputs that are driven high while their supply is off. */
#pragma once

#include "power/sequence.h"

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
    Role first_role; /* The first that was high. */
} Exposure;

typedef struct {
    const Wiring *wiring;
    const MeasurementSink *sink;
    Exposure exposures[SUPPLY_COUNT + 1];
    size_t count;
} Unpowered;

void unpowered_init(Unpowered *unpowered, const Wiring *wiring, const MeasurementSink *sink);

/* `powered` says for each supply whether it is above its start threshold. */
void unpowered_take(Unpowered *unpowered, int64_t time_ps, const PinState *pins,
                    const Truth powered[SUPPLY_COUNT]);

/* A supply's voltage: its absolute range at any time, and its working range and ripple while it is in use. */
#pragma once

#include "panel/measurement.h"
#include "power/ripple.h"

typedef enum {
    USE_NONE,
    USE_SURE,
    USE_PERHAPS, /* Since the clock's last edge: only another edge shows that video was still running. */
} Use;

typedef struct {
    bool is_set;
    double value;
    int64_t time_ps;
} Extreme;

typedef struct {
    const MeasurementSink *sink;
    Quantity range; /* SUPPLY_VDD or SUPPLY_VIN. */
    double volts;
    Use use;
    Ripple ripple;
    Extreme lowest; /* Of the values that wait for the next clock edge. */
    Extreme highest;
    Extreme worst_ripple;
} SupplyWatch;

void supply_init(SupplyWatch *supply, const MeasurementSink *sink, Quantity range);

/* Gives the voltage and the use from this time on. */
void supply_take(SupplyWatch *supply, int64_t time_ps, double volts, Use use);

/* A clock edge has come: the values that waited were in use. */
void supply_confirm_use(SupplyWatch *supply);

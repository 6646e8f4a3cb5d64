/* A supply's voltage: its absolute range at any time, and its working range and ripple while it is in use. */
#pragma once

#include "panel/panel.h"
#include "pipeline/power/gauge.h"
#include "pipeline/power/ripple.h"

typedef enum {
    USE_NONE,
    USE_SURE,
    USE_PERHAPS,   /* Since the clock's last edge: only another edge shows that video was still running. */
    USE_NOT_SHOWN, /* The trace does not have video, or BLEN. */
} Use;

typedef struct {
    const MeasurementSink *sink;
    const Digitiser *digitiser;
    SlowPin pin;
    Supply levels;
    double volts;
    int64_t time_ps;
    bool use_is_not_shown;
    bool is_up; /* It became valid at `up_since_ps`, and has not collapsed. */
    int64_t up_since_ps;
    Use use; /* USE_NOT_SHOWN only once it has been up for long enough. */
    Ripple ripple;
    Extremes unconfirmed_volts; /* They wait for the next clock edge. */
    Extremes unconfirmed_ripple;
    Gauge at_any_time;
    Gauge in_use;
    Gauge while_up;
    Extremes ripple_in_use;
} SupplyMonitor;

/* `supply` must be zeroed. */
void supply_init(SupplyMonitor *supply, const Panel *panel, SlowPin pin, const Digitiser *digitiser,
                 const MeasurementSink *sink);

/* Gives the voltage and the use from this time on. */
void supply_take(SupplyMonitor *supply, int64_t time_ps, double volts, Use use);

/* The recording ends or is interrupted. */
void supply_end(SupplyMonitor *supply, int64_t time_ps);

/* What is in a capture, with no panel given: its signals, its video mode, and the panels that fit. */
#pragma once

#include "check/checker.h"
#include "probe/pins.h"

#define PROBED_PANEL_LIMIT 16

typedef struct {
    Panel *panel;
    bool same_link;
    bool fits;
    char objection[160]; /* The first thing that does not fit. */
} PanelFit;

typedef struct {
    Activity activity;
    FoundPin pins[FOUND_COUNT];
    double ps_per_tick; /* NaN if the trace's times are not known. */
    double resolution_ps;

    /* LVDS lanes are decoded as a built-in panel would, because their syncs are inside the symbols. */
    Checker *lvds_decoder;

    /* Filled by probe_conclude. */
    bool has_mode;
    bool is_lvds;
    bool clock_in_doubt;            /* It does not keep step with the lines, as an alias would not. */
    double mode[QUANTITY_COUNT];    /* NaN where it is not known. */
    bool active_low[CONTROL_COUNT]; /* For the controls that were found. */
    PanelFit fits[PROBED_PANEL_LIMIT];
    size_t fit_count;
} Probe;

/* `clock_hz` may be 0. Free it with probe_free, also when this fails. */
bool probe_init(Probe *probe, SignalTable *table, const WiringRequest *request, double clock_hz,
                Error *error);
void probe_take(Probe *probe, const TraceBatch *batch);
bool probe_conclude(Probe *probe, Error *error);
void probe_free(Probe *probe);

/* The mean frequency of a bit, or NaN. */
double probe_frequency_hz(const Probe *probe, const BitActivity *bit);

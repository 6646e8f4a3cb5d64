/* What is in a capture, with no panel given: its signals, its video mode, and the panels that fit. */
#pragma once

#include "analysis/probe/lanes.h"
#include "analysis/probe/pins.h"

/* Of the panels that fit. Those that nearly do are shown until there are the second number in all. */
#define SHOWN_FIT_LIMIT 5
#define SHOWN_MISS_LIMIT 3

typedef struct {
    Panel *panel;
    bool is_compared;   /* It has the same link, and enough was measured to say something. */
    unsigned met_count; /* Of its rules on the clock, the totals and the size. */
    unsigned objection_count;
    double distance;     /* From its typical figures, as the mean of their shares. */
    char objection[160]; /* The first thing that does not fit. */
} PanelFit;

static inline bool panel_fits(const PanelFit *fit) {
    return fit->is_compared && fit->objection_count == 0;
}

/* What `vpanel check` needs beside the options that `probe` was given. */
typedef struct {
    const Panel *panel; /* The first that fits, or else one that nearly does; or NULL. */
    WiringRequest added;
    Text unwired;       /* The roles that `added` sets to none, since the check would be refused. */
    double clock_hz;    /* For a trace with no clock, or 0. */
    double line_clocks; /* What that clock gives a line. */
    bool clock_is_from_de;
} NextCheck;

typedef struct {
    SignalTable *table;
    const WiringRequest *request;
    double given_clock_hz;
    Activity activity;
    FoundPin pins[FOUND_COUNT];
    const BitActivity *enable; /* What is wired as `ce`, or NULL. */
    double ps_per_tick;        /* NaN if the trace's times are not known. */
    double resolution_ps;
    Lanes lanes;
    Panel *usual_panels[2]; /* By LinkType. Their pins and framing are those of most panels. */

    /* Filled by probe_conclude. */
    bool has_mode;
    bool is_lvds;
    bool clock_in_doubt;         /* It does not keep step with the lines, as an alias would not. */
    double mode[QUANTITY_COUNT]; /* NaN where it is not known. */
    PanelFit *fits;              /* The best first: those that fit, and then those that nearly do. */
    size_t fit_count;
    NextCheck next;
} Probe;

/* `clock_hz` may be 0. The table and the request must outlive the probe. Free it with probe_free, also when
 * this fails. */
bool probe_init(Probe *probe, SignalTable *table, const WiringRequest *request, double clock_hz,
                Error *error);
bool probe_take(Probe *probe, const TraceBatch *batch, Error *error);
bool probe_conclude(Probe *probe, Error *error);
void probe_free(Probe *probe);

/* For a control that was found, as the panel would get it. */
static inline bool probe_is_active_low(const Probe *probe, Control control) {
    return probe->pins[control].active_high == probe->pins[control].inverted;
}

/* The mean frequency of a bit, or NaN. */
double probe_frequency_hz(const Probe *probe, const BitActivity *bit);

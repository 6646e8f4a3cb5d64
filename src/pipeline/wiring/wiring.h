/* The second stage: which bits of the trace drive which of the panel's pins. */
#pragma once

#include "base/json_write.h"
#include "pipeline/wiring/bus.h"
#include "pipeline/wiring/request.h"
#include "pipeline/wiring/role.h"

typedef struct {
    const Panel *panel;
    const SignalTable *table;
    Bus wires[ROLE_COUNT];  /* A width of 0 is not wired. A colour is at most as wide as the panel's input. */
    bool given[ROLE_COUNT]; /* By the user, who may also have said "none". */
    bool serial;            /* LVDS lanes of one bit, not symbols. */

    StrapLevels straps;    /* For those that are not wired: as given, or the defaults. */
    unsigned straps_given; /* A bit for each. */

    const Signal *unsure_video; /* Named `video`, but it may be a pixel pin. */
    const Signal *outer_clock;  /* Beside the video pins, and passed over for a pixel clock further in. */

    Text notes; /* One a line: pins that the trace lacks, signals that are not wired, and the flags to add. */
} Wiring;

/* The panel and the table must outlive the wiring. Marks the table's wired channels as wanted.
 * `trace_name` is for messages. */
Wiring *wiring_create(const Panel *panel, SignalTable *table, const WiringRequest *request,
                      const char *trace_name, Error *error);
void wiring_free(Wiring *wiring);

/* The same, but with no complaint about pins that are missing. */
Wiring *wiring_guess(const Panel *panel, const SignalTable *table, const WiringRequest *request,
                     Error *error);

void wiring_want_channels(const Wiring *wiring, SignalTable *table);

/* Reads a request's straps over `levels`, and sets a bit in `given` for each. */
bool wiring_read_straps(const Panel *panel, const WiringRequest *request, StrapLevels *levels,
                        unsigned *given, Error *error);

static inline bool wiring_has(const Wiring *wiring, Role role) {
    return wiring->wires[role].width > 0;
}

/* Whether a role from `first` up to but not including `end` is wired. */
bool wiring_has_any(const Wiring *wiring, Role first, Role end);

/* Whether a signal of the trace, and not only a constant, drives it. */
bool wiring_is_traced(const Wiring *wiring, Role role);

/* Whether a pin or a lane carries it. */
bool wiring_has_control(const Wiring *wiring, Control control);

bool wiring_has_serial_lane(const Wiring *wiring);
bool wiring_uses_bit(const Wiring *wiring, const Bit *bit);

/* Whether it uses either end of the signal, under any name. */
bool wiring_uses_signal(const Wiring *wiring, const Signal *signal);

/* Whether a clock that the user states could be locked to HSYNC, in place of the clk that is not wired. */
static inline bool wiring_can_recover_clock(const Wiring *wiring) {
    return !wiring_has(wiring, ROLE_CLK) && wiring_is_traced(wiring, ROLE_CONTROL + HSYNC) &&
           wiring->table->time_base < TIME_ROWS;
}

/* The coarsest resolution among the roles from `first` up to but not including `end`. */
double wiring_resolution_ps(const Wiring *wiring, Role first, Role end);

/* The straps' levels while a PinState has this slow word. */
StrapLevels wiring_straps_at(const Wiring *wiring, uint32_t slow_level, uint32_t slow_unknown);

/* The straps that are neither given nor wired, a bit for each. */
unsigned wiring_assumed_straps(const Wiring *wiring);

/* Whether the trace has a strap that sets the timing mode, the clock edge, a polarity or a rule. */
bool wiring_traces_selection(const Wiring *wiring);

/* Adds each role with its expression. */
void wiring_add_signals(const Wiring *wiring, JsonOut object);

/* Adds the text of a wiring file that gives this wiring again. */
void wiring_to_json(const Wiring *wiring, Text *text);

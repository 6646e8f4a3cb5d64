/* LVDS lanes, found by their names or by the pattern of their clock. Their syncs are inside the symbols, so
 * they are decoded as a built-in panel would. */
#pragma once

#include "analysis/check/checker.h"
#include "analysis/probe/activity.h"

typedef struct {
    const Panel *panel;
    SignalTable *table;
    const WiringRequest *request;
    double clock_hz;

    Checker *decoder;    /* NULL if there are no lanes. */
    BitActivity *clock;  /* If it was found by its pattern; else NULL. */
    WiringRequest found; /* What that added to the request. */
    unsigned tries_left;
} Lanes;

/* With no panel it finds nothing. Free it with lanes_free, also when this fails. */
bool lanes_init(Lanes *lanes, const Panel *panel, SignalTable *table, const WiringRequest *request,
                double clock_hz, Error *error);
void lanes_free(Lanes *lanes);

/* Takes each batch after the activity has. */
bool lanes_take(Lanes *lanes, const Activity *activity, const TraceBatch *batch, Error *error);

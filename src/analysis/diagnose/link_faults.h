/* What the searches for a rewiring that mends the timing share. */
#pragma once

#include "analysis/diagnose/causes.h"

typedef struct {
    const Evidence *evidence;
    const Panel *panel;
    const Mapping *mapping;
    const Trial *present;
    Trial *mended; /* The latest trial. */
    Hints *hints;
} Repair;

/* Runs the trial. False if memory ran out, or if the panel found no lines. */
bool repair_try(const Repair *repair, const Rewiring *rewiring);

/* Whether the latest trial is legal, or at least has the DE pulses of the panel's width that were missing. */
bool repair_has_worked(const Repair *repair);

/* Adds "the timing is legal", or what still is not. */
void repair_describe_outcome(Text *text, const Repair *repair);

bool find_inverted_de(const Repair *repair);
bool find_inverted_syncs(const Repair *repair);

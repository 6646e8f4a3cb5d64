/* A check reads only the wired signals, so `clock-enable` learns afterwards which other one would serve. */
#pragma once

#include "analysis/diagnose/hint.h"
#include "pipeline/wiring/wiring.h"

/* The `clock-enable` hint, if the trace may hold a signal for it to name; else NULL. */
Hint *hint_seeking_enable(Hint *hints, size_t count, const Wiring *wiring);

/* Rewrites the hint with the bit that fits as `role`, which is ROLE_CE or ROLE_CLK. A bit with no signal says
 * that the trace has none. */
bool hint_name_enable(Hint *hint, const Wiring *wiring, Role role, Bit bit, Error *error);

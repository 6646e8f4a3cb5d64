/* Meets a plan's goals while breaking as few rules as it can. */
#pragma once

#include "harness/stimulus/plan.h"

/* Moves the porches, the syncs and the clock of the odd timing, but none that the user gave for the same
 * lines. It fails if a goal cannot be met. */
bool fit_timing(Plan *plan, Error *error);

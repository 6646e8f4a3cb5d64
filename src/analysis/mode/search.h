/* The search for the legal mode nearest to a wanted one. */
#pragma once

#include "analysis/mode/bounds.h"

/* Whether times and frequencies may lie on their limits, or keep clear of them where they can. */
typedef enum { UP_TO_LIMITS, CLEAR_OF_LIMITS } Clearance;

/* Each is false if there is none. The first keeps the wanted clock; the second would rather move the clock
 * than the counts. */
bool search_with_clock(const Panel *panel, const Mode *wanted, Clearance clearance, Mode *mode);
bool search_any_clock(const Panel *panel, const Mode *wanted, Clearance clearance, Mode *mode);

/* The lowest and highest clock of any legal mode; empty if there is none. */
Range search_clock_range(const Panel *panel);

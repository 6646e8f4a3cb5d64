/* Which rules an input cannot show, and why. */
#pragma once

#include "verdict/judge.h"
#include "wiring/wiring.h"

/* Rules out what the wired signals and the kind of trace cannot show. `has_seconds` is whether its times are
 * known. */
bool rule_out_unwired(Judge *judge, const Wiring *wiring, bool has_seconds, Error *error);

/* Rules out all that needs the clock, because it may be an alias or because it never ran. */
void rule_out_aliased(Judge *judge, const Wiring *wiring, double safe_rate_hz);
void rule_out_clockless(Judge *judge, const Wiring *wiring);

/* Which power rules a trace's signals can show. */
#pragma once

#include "wiring/wiring.h"

/* Whether the wiring shows the condition at all. */
bool condition_is_traced(const Wiring *wiring, Condition condition);

bool pin_is_voltage(const Wiring *wiring, Role role);

/* Adds to `reason` which signal is needed for the rule. Adds nothing if the trace has them all. */
void power_explain_lack(const Wiring *wiring, const Rule *rule, Text *reason);

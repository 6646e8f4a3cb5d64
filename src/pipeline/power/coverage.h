/* Which power rules a trace's signals can show. */
#pragma once

#include "pipeline/wiring/wiring.h"

static inline bool pin_is_wired(const Wiring *wiring, SlowPin pin) {
    return wiring_has(wiring, role_at(ROLE_SLOW, pin));
}

static inline double role_resolution_ps(const Wiring *wiring, Role role) {
    return wiring_resolution_ps(wiring, role, role + 1);
}

/* Whether the wiring shows the condition at all. */
bool condition_is_traced(const Wiring *wiring, Condition condition);

bool pin_is_voltage(const Wiring *wiring, Role role);

/* Adds to `reason` which signal is needed for the rule. Adds nothing if the trace has them all. */
void power_explain_lack(const Wiring *wiring, const Rule *rule, Text *reason);

/* A clock that has an enable is the design's own, and runs whether or not video does. */
static inline bool clock_shows_video(const Wiring *wiring) {
    return wiring_has(wiring, ROLE_CLK) && !wiring_has(wiring, ROLE_CE);
}

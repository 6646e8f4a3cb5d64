/* Measured values as they are shown beside their limits. Where a label's six digits would make a value read
 * as its limit, and so contradict its status, it has the difference too: "10 ms - 3 ps". */
#pragma once

#include "pipeline/verdict/findings.h"

/* Any value of a rule whose limits are plain numbers. `status` is that value's own. */
Label figure_of_value(const Rule *rule, double value, Status status);

/* `value` is the violation's first or its worst. */
Label figure_of_violation(const Violation *violation, double value);

/* All that was measured for a rule: "55..65 us", "10 ms - 3 ps to 12 ms", or "" if nothing was. */
Label figure_of_finding(const RuleFinding *finding);

/* Any time that an input is high without its supply is too long, so no limit is shown beside that. */
static inline bool figure_needs_limit(const Rule *rule) {
    return rule->quantity != INPUT_UNPOWERED && rule->quantity != CONTROL_UNPOWERED;
}

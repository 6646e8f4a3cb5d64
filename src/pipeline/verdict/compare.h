/* The one place where a measurement meets a limit. */
#pragma once

#include "panel/measurement.h"
#include "panel/panel.h"

typedef enum {
    WITHIN_LIMITS,
    UNDECIDED,    /* The truth may be on either side of a limit. */
    NOT_COMPARED, /* It breaks no limit, but the trace does not show enough to hold it against both. */
    TOO_LOW,
    TOO_HIGH,
} Comparison;

static inline bool is_violation(Comparison comparison) {
    return comparison >= TOO_LOW;
}

/* Against the rule's limits alone. */
Comparison compare_reading(const Rule *rule, Reading reading);

/* Also allows for a limit's origin, and for a change that may have come before the clock's edge. */
Comparison compare_measurement(const Panel *panel, const Rule *rule, const Measurement *measurement);

/* Whether a clock, a line time or a refresh rate is so far from what is known to work that nothing is known.
 */
bool compare_is_far_from_known(const Rule *rule, double value);

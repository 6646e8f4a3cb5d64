/* The commonest lengths of the compared bits' pulses, and their distances, from their first edges. */
#pragma once

#include "analysis/probe/activity.h"

#include <math.h>

/* After the trace is read: fills each compared bit's `usual`. A period that was never seen from the one edge
 * is taken from the other. */
void pulses_measure(Activity *activity);

/* The commonest time to an edge of `to` from the latest edge of `from`, or NaN. */
double pulses_delay(const Activity *activity, const BitActivity *from, bool from_rise, const BitActivity *to,
                    bool to_rise);

/* Whether the bit's short phase, which for a sync is its pulse, is the high one. */
static inline bool pulse_is_high(const BitActivity *bit) {
    return isnan(bit->usual[WHILE_LOW]) || bit->usual[WHILE_HIGH] < bit->usual[WHILE_LOW];
}

/* A panel's rules, turned into ranges for the fields of a mode. They steer the search; the verdict has the
 * last word on what it finds. */
#pragma once

#include "analysis/mode/mode.h"

/* Inclusive; empty if low is above high. */
typedef struct {
    double low;
    double high;
} Range;

typedef struct {
    int active;
    Range total;
    Range front_porch;
    Range sync;
    Range back_porch;
    Range start;       /* The sync and the back porch together. */
    double sync_spare; /* Two sync pulses and this many clocks must fit in the total. */
} AxisBounds;

typedef struct {
    Range clock_hz;
    Range line_ps;
    Range refresh_hz;
    AxisBounds h;
    AxisBounds v;
} Bounds;

/* Which of the rules that only warn are to be met. */
typedef enum { HEED_ALL_WARNINGS, HEED_COUNT_WARNINGS, HEED_NO_WARNINGS, HEED_COUNT } Heed;

bool rule_is_heeded(const Rule *rule, Heed heed);
Bounds bounds_of(const Panel *panel, Heed heed);

/* Brings each limit on a time or a frequency in by this share of it, where that leaves it a range. */
void bounds_keep_margin(Bounds *bounds, double margin);

/* Shares out `total` among the porches and the sync, as near to `wanted` as the bounds allow. */
bool bounds_share(const AxisBounds *bounds, int total, const Axis *wanted, Axis *axis);

static inline Range range_meet(Range first, Range second) {
    return (Range){fmax(first.low, second.low), fmin(first.high, second.high)};
}

static inline bool range_is_empty(Range range) {
    return range.low > range.high;
}

static inline double range_clamp(Range range, double value) {
    return fmin(fmax(value, range.low), range.high);
}

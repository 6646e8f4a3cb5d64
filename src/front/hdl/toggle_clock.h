/* Makes a clock of a bit that toggles at each of its rises. No rule measures the falls of an LVDS symbol
 * clock, so each is put halfway to the next change. */
#pragma once

#include "pipeline/trace/batch.h"

/* Start with {0}. */
typedef struct {
    uint32_t word; /* The last one of port 0, as it came. */
    bool is_high;
    int64_t rise_time;
} ToggleClock;

/* `unfolded` needs room for twice as many changes. Returns how many it got. */
size_t toggle_clock_unfold(ToggleClock *toggles, const Change *changes, size_t count, Change *unfolded);

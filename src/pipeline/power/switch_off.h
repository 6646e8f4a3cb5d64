/* Remembers when the panel was being switched off, which is a good reason for its clock to stop. */
#pragma once

#include "pipeline/power/conditions.h"

#define OFF_SPAN_LIMIT 256

typedef struct {
    int64_t from_ps;
    int64_t to_ps; /* INT64_MAX while it lasts. */
} OffSpan;

/* Start with {0}. */
typedef struct {
    bool
        was_on[4]; /* DISP, the reset pin, the backlight and the role `video`, since each was last unknown. */
    bool is_off;
    OffSpan spans[OFF_SPAN_LIMIT]; /* A ring of the latest. */
    uint64_t span_count;
} SwitchOff;

/* Call this whenever a condition may have changed. */
void switch_off_take(SwitchOff *switch_off, const Conditions *conditions, int64_t time_ps);

bool switch_off_overlaps(const SwitchOff *switch_off, int64_t from_ps, int64_t to_ps);

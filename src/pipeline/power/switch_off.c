#include "pipeline/power/switch_off.h"

void switch_off_take(SwitchOff *switch_off, const Conditions *conditions, int64_t time_ps) {
    const bool has_video_role = !conditions->video_by_clock;
    const Truth truths[] = {conditions->latest[DISP_HIGH], conditions->latest[RESET_HIGH],
                            conditions_backlight(conditions),
                            has_video_role ? conditions->latest[VIDEO_RUNS] : TRUTH_UNKNOWN};
    bool is_off = conditions_supply_is_valid(conditions, PIN_VDD) == TRUTH_FALSE;
    for (size_t i = 0; i < COUNT_OF(truths); i++) {
        switch_off->was_on[i] = truths[i] == TRUTH_FALSE ? switch_off->was_on[i] : truths[i] == TRUTH_TRUE;
        is_off |= switch_off->was_on[i] && truths[i] == TRUTH_FALSE;
    }
    if (is_off == switch_off->is_off)
        return;
    switch_off->is_off = is_off;
    if (is_off)
        switch_off->spans[switch_off->span_count++ % OFF_SPAN_LIMIT] = (OffSpan){time_ps, INT64_MAX};
    else
        switch_off->spans[(switch_off->span_count - 1) % OFF_SPAN_LIMIT].to_ps = time_ps;
}

bool switch_off_overlaps(const SwitchOff *switch_off, int64_t from_ps, int64_t to_ps) {
    for (size_t i = 0; i < MIN(switch_off->span_count, OFF_SPAN_LIMIT); i++) {
        if (switch_off->spans[i].from_ps <= to_ps && switch_off->spans[i].to_ps > from_ps)
            return true;
    }
    return false;
}

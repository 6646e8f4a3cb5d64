#include "pipeline/power/crossings.h"

void crossings_init(Crossings *crossings, const Panel *panel, SlowPin supply, const Digitiser *digitiser,
                    ChangeSink sink) {
    const Supply *levels = &panel->electrical.supplies[supply];
    *crossings = (Crossings){supply,
                             digitiser,
                             sink,
                             .on = {.volts = levels->starts_volts},
                             .half = {.volts = levels->valid_volts / 2},
                             .valid = {.volts = levels->valid_volts, .settles_above = true},
                             .volts = NAN};
}

static void hand_on(Crossings *crossings, const Threshold *threshold) {
    const bool is_valid = threshold == &crossings->valid;
    const ConditionChange change = {
        threshold->changed, is_valid ? supply_valid(crossings->supply) : supply_on(crossings->supply),
        threshold->above, is_valid && threshold->above == TRUTH_TRUE && crossings->has_collapsed,
        crossings->perhaps_off_ps};
    crossings->has_collapsed &= !change.skipped_off;
    crossings->sink.take(crossings->sink.context, &change);
}

static bool crosses(const Crossings *crossings, Threshold *threshold, TimedVolts value) {
    return threshold_take(threshold, value.time_ps, value.volts,
                          doubt_volts(digitiser_doubt(crossings->digitiser, threshold->volts)));
}

static void follow(Crossings *crossings, TimedVolts value) {
    const bool was_above_half = crossings->half.above == TRUTH_TRUE;
    if (threshold_wait(&crossings->valid, value.time_ps))
        hand_on(crossings, &crossings->valid);
    if (crossings->has_collapsed && crossings->on.perhaps_past &&
        digitiser_doubt(crossings->digitiser, 0).steps_volts > 0)
        crossings->perhaps_off_ps =
            fmax(crossings->perhaps_off_ps, (double)(value.time_ps - crossings->on.perhaps_ps));
    if (crosses(crossings, &crossings->half, value) && was_above_half && !crossings->has_collapsed) {
        crossings->has_collapsed = true;
        crossings->perhaps_off_ps = 0;
    }
    if (crosses(crossings, &crossings->on, value))
        hand_on(crossings, &crossings->on);
    crossings->has_collapsed &= crossings->on.above == TRUTH_TRUE;
    if (crosses(crossings, &crossings->valid, value))
        hand_on(crossings, &crossings->valid);
}

void crossings_catch_up(Crossings *crossings) {
    const size_t count = crossings->early_count;
    crossings->early_count = 0;
    for (size_t i = 0; i < count; i++)
        follow(crossings, crossings->early[i]);
}

void crossings_take(Crossings *crossings, int64_t time_ps, double volts) {
    if (!crossings->digitiser || volts == crossings->volts)
        return;
    crossings->volts = volts;
    crossings->early[crossings->early_count++] = (TimedVolts){volts, time_ps};
    if (isnan(volts) || !digitiser_is_learning(crossings->digitiser) ||
        crossings->early_count == COUNT_OF(crossings->early))
        crossings_catch_up(crossings);
}

int64_t crossings_advance(Crossings *crossings, int64_t time_ps) {
    if (crossings->early_count > 0)
        time_ps = crossings->early[0].time_ps;
    if (threshold_wait(&crossings->valid, time_ps))
        hand_on(crossings, &crossings->valid);
    time_ps = crossings->on.past ? MIN(time_ps, crossings->on.past_ps) : time_ps;
    return crossings->valid.past ? MIN(time_ps, crossings->valid.past_ps) : time_ps;
}

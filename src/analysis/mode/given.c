#include "analysis/mode/given.h"

#include "pipeline/verdict/judge.h"

bool mode_from_pixels(const Panel *panel, Mode *mode, Error *error) {
    const int pixels = (int)panel->link.pixels_per_clock;
    const Axis h = mode->h;
    if (h.active % pixels != 0 || axis_total(&h) % pixels != 0)
        return FAIL(error,
                    "%s takes two pixels a clock, so the width and the total must be even, not %d and %d",
                    panel->name, h.active, axis_total(&h));
    if (panel->link.clocks_per_pixel > 1 && h.active == (int)panel->width)
        return FAIL(error,
                    "in serial RGB %s takes three clocks a pixel; give the line in clocks, with %u active",
                    panel->name, panel_line_clocks(panel));
    mode->clock_hz /= pixels;
    mode->h = (Axis){h.active / pixels, 0, (h.sync + pixels - 1) / pixels, h.back_porch / pixels};
    mode->h.front_porch = axis_total(&h) / pixels - axis_total(&mode->h);
    return true;
}

bool polarity_is_wrong(const Panel *panel, const Polarities *polarities, Control control) {
    return panel->link.control_mask[control] && !link_leaves_open(&panel->link, control) &&
           polarities->active[control] == (panel->link.active_low[control] ? LEVEL_HIGH : LEVEL_LOW);
}

/* The panel takes the rest of the period for the pulse, so the picture falls inside it. */
static Axis with_sync_inverted(Axis axis, bool starts_at_sync_end) {
    const int total = axis_total(&axis);
    const int back_porch = axis.sync + axis.back_porch - (starts_at_sync_end ? 0 : total);
    return (Axis){axis.active, axis.sync - axis.active - back_porch, total - axis.sync, back_porch};
}

static Mode as_seen(const Panel *panel, Mode mode, const Polarities *polarities) {
    if (polarity_is_wrong(panel, polarities, HSYNC))
        mode.h = with_sync_inverted(mode.h, panel->placement.line_starts_at_sync_end);
    if (polarity_is_wrong(panel, polarities, VSYNC))
        mode.v = with_sync_inverted(mode.v, false);
    if (polarity_is_wrong(panel, polarities, DE)) {
        const Axis h = mode.h;
        mode.h = (Axis){axis_total(&h) - h.active, -h.sync - h.back_porch, h.sync, h.back_porch + h.active};
    }
    return mode;
}

/* As a check would find it: a sync is wrong if the panel sees it active for most of its period. */
static void measure_polarity(Judge *judge, const Rule *rule, const Mode *seen, const Polarities *polarities) {
    const Axis *const axes[] = {[HSYNC] = &seen->h, [VSYNC] = &seen->v};
    bool any_wrong = false;
    for (Control sync = HSYNC; sync <= VSYNC; sync++) {
        const bool is_wrong = 2 * axes[sync]->sync > axis_total(axes[sync]);
        char detail[80];
        format_into(detail, sizeof detail, "%s is active for most of its period", control_title(sync));
        sink_condition(judge_sink(judge), SYNC_POLARITY, is_wrong, NO_PLACE, 0, control_title(sync),
                       is_wrong ? detail : NULL);
        any_wrong |= is_wrong;
    }
    if (!any_wrong &&
        (polarities->active[HSYNC] == LEVEL_NOT_STATED || polarities->active[VSYNC] == LEVEL_NOT_STATED))
        judge_withhold_pass(judge, rule, "the mode does not state both polarities");
}

bool mode_judge(const Panel *panel, const Mode *mode, const Polarities *polarities, const Policy *policy,
                Findings *findings, Error *error) {
    Judge *judge = judge_create(panel, policy, (JudgeListener){0}, error);
    if (!judge)
        return false;
    const MeasurementSink *sink = judge_sink(judge);
    const Mode seen = as_seen(panel, *mode, polarities);
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule->quantity == SYNC_POLARITY)
            measure_polarity(judge, rule, &seen, polarities);
        else if (isnan(mode_value(panel, &seen, rule->quantity)))
            judge_rule_out(judge, rule, STATUS_UNCHECKED, "a mode does not show it; check a trace");
    }
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
        Measurement measurement;
        if (mode_measurement(panel, &seen, quantity, &measurement))
            sink->measure(sink->context, &measurement);
    }
    const bool concluded = judge_conclude(judge, true, findings, error);
    judge_free(judge);
    return concluded;
}
